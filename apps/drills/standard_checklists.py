"""The checklists that a day starts with. Model-written; docs/planning.md credits the targets."""

from functools import cache, lru_cache

from apps.common.categories import category_words
from apps.common.text import fingerprint, fold
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.common.text.translation import by_language
from apps.common.text.translation import gettext as _
from apps.common.triage_systems import TriageSystem, active_system, using_system
from apps.drills.roles import CHECKLIST_POSTS, Post

_Item = tuple[str, int | None]


@lru_cache(maxsize=1024)
def item_key(text: str) -> str:
    """A digest, so that a name which is erased from an item does not live on in its key.

    A standard item has the same one in every language, and under every protocol.
    """
    return fingerprint(fold(source_wording(text)) or text)


def source_wording(text: str) -> str:
    """A standard item in British English, by colours. Any other stays as it is."""
    return _source_wordings().get(fold(text), text)


@cache
def _source_wordings() -> dict[str, str]:
    posts = (*CHECKLIST_POSTS, *_further())
    with using_system(None):
        listed = by_language(lambda: [x for post in posts for x, _time in standard_items(post)])
    source = listed[SOURCE_LANGUAGE]
    found = {fold(x): y for each in listed.values() for x, y in zip(each, source, strict=True)}
    for system in TriageSystem:
        with using_system(system):
            for each in by_language(_in_category_names).values():
                found |= {fold(name): found[fold(colour)] for colour, name in each.items()}
    return found


def item_name(post: Post, text: str) -> str:
    """As a run's log has it."""
    return f"{post.name or post}: {text}"


def standard_items(post: Post) -> list[_Item]:
    """Each with its time target in minutes, if it has one."""
    if post == Post.COMMAND:
        return _command()
    if post not in CHECKLIST_POSTS:
        return [(text, None) for text in _further().get(post, [])]
    own = {
        Post.TRIAGE: [
            _("Call the walking wounded to one named spot"),
            _("Sweep the whole scene, including where nobody can be seen"),
            _("Stop only to open an airway or control severe bleeding"),
            _("Tag every patient, the walking and the dead too"),
            _("Give command the count by colour, and how many are trapped"),
            _("Report that triage is complete"),
        ],
        Post.EXTRICATION: [
            _("Form carrying teams, and name who leads each"),
            _("Gather tools, boards and litters at one point"),
            _("Have vehicles and structures made safe before anyone enters"),
            _("Move red patients first, then yellow"),
            _("Hand each patient over at the treatment area"),
            _("Report that everyone is out"),
        ],
        Post.TREATMENT: [
            _("Choose a safe site with a clear way to the loading point"),
            _("Mark separate areas for red, yellow and green"),
            _("Triage each patient again on arrival, and at intervals"),
            _("Put the most skilled staff with the red patients"),
            _("Have someone stay with the green patients"),
            _("Agree the order of transport with the transport leader"),
        ],
        Post.TRANSPORT: [
            _("Set up a loading point with one-way traffic"),
            _("Ask the base hospital what each hospital can take"),
            _("Choose each destination, and spread the red patients"),
            _("Send red patients first, by the fastest suitable means"),
            _("Log every patient's tag, vehicle, destination and time"),
            _("Give the base hospital the patient report"),
            _("Tell command when the last red patient has left"),
        ],
        Post.DISPATCH: [
            _("Send the planned response for a mass-casualty incident"),
            _("Read the first report back"),
            _("Assign command and working channels"),
            _("Call for mutual aid as asked, and give arrival times"),
            _("Notify the base hospital and the receiving hospitals"),
            _("Keep cover for other calls"),
            _("Note the time of every request, arrival and departure"),
        ],
    }[post]
    opening = [
        _("Put on the vest"),
        _("Get a briefing from command"),
        _("Check that you and your team can work safely"),
        _("Tell command what people and equipment you need"),
    ]
    closing = [_("Report progress to command at intervals"), _("Keep a log, and hand it in")]
    named = _in_category_names() if active_system() else {}
    return [(named.get(text, text), None) for text in opening + own + closing]


def _in_category_names() -> dict[str, str]:
    """The items that go by colours, each with its wording under the active protocol."""
    wordings = {
        _("Move red patients first, then yellow"): _(
            "Move %(red)s patients first, then %(yellow)s"
        ),
        _("Mark separate areas for red, yellow and green"): _(
            "Mark separate areas for %(red)s, %(yellow)s and %(green)s"
        ),
        _("Put the most skilled staff with the red patients"): _(
            "Put the most skilled staff with the %(red)s patients"
        ),
        _("Have someone stay with the green patients"): _(
            "Have someone stay with the %(green)s patients"
        ),
        _("Choose each destination, and spread the red patients"): _(
            "Choose each destination, and spread the %(red)s patients"
        ),
        _("Send red patients first, by the fastest suitable means"): _(
            "Send %(red)s patients first, by the fastest suitable means"
        ),
        _("Tell command when the last red patient has left"): _(
            "Tell command when the last %(red)s patient has left"
        ),
    }
    words = category_words()
    return {by_colour: by_name % words for by_colour, by_name in wordings.items()}


def _command() -> list[_Item]:
    return [
        (_("Put on the vest, take command and say so by radio"), None),
        (_("Size up the scene and its hazards from a safe place"), None),
        (_("Declare a mass-casualty incident"), None),
        (_("First report: exact place, type, hazards, access, casualties, services"), 2),
        (_("Ask for resources early, and by number"), None),
        (_("Set the aims and safety rules for the response"), 3),
        (_("Contact higher command, fire and police"), 5),
        (_("Fill the leaders' posts, and brief each leader"), None),
        (_("Name a staging area, and the routes in and out"), None),
        (_("Choose a landing zone, and someone to run it"), None),
        (_("Second report, with the count by colour"), 10),
        (_("See that the first patient has left"), 15),
        (_("Inform the media"), 30),
        (_("Ask each leader for progress at intervals"), None),
        (_("Keep the resource log"), None),
        (_("Hand over command face to face, and announce it"), None),
    ]


def _further() -> dict[Post, list[str]]:
    return {
        Post.STAGING: [
            _("Put on the vest, and get a briefing from command"),
            _("Set up staging clear of the scene, with a way in and a way out"),
            _("Log each unit as it arrives, with its level and crew"),
            _("Keep drivers with their vehicles"),
            _("Send units forward only when they are asked for"),
            _("Tell command before you run out"),
        ],
        Post.INFORMATION: [
            _("Put on the vest, and get a briefing from command"),
            _("Name a place for the media, away from the patients"),
            _("Have command approve each statement"),
            _("Give out no patient's name"),
            _("Tell the public where relatives can ask"),
            _("Keep a log of what was released, and when"),
        ],
        Post.BASE_HOSPITAL: [
            _("Read the first notification back"),
            _("Ask each hospital what it can take, by colour"),
            _("Give those numbers to the transport leader"),
            _("Tell each hospital who is on the way"),
            _("Log every patient's tag and destination"),
            _("Tell the hospitals when the last patient has left"),
        ],
        Post.DIRECTOR: [
            _("Brief the controllers and evaluators"),
            _("Hear from the safety officer that the site is ready"),
            _("Tell dispatch and the neighbours that this is an exercise"),
            _("Start, pause and end the play"),
            _("Open the hot debrief"),
        ],
        Post.CONTROLLER: [
            _("Read your injects, and check your radio"),
            _("See that the actors and props of your area are in place"),
            _("Give each inject when it is due, and note the time"),
            _("Note whether the expected action happened"),
            _("Do not coach the players"),
            _("Stop the play if anyone is in danger"),
        ],
        Post.SIMULATION: [
            _("Check the numbers and channels of those whom you stand in for"),
            _("Begin and end every message with “This is an exercise”"),
            _("Answer as the absent agency would"),
            _("Log each call, with its time"),
        ],
        Post.SAFETY: [
            _("Walk the site, and remove or mark its hazards"),
            _("Tell everyone the phrase for a real emergency"),
            _("Keep a crew and a way out free for real injuries"),
            _("Watch the actors for heat, cold and distress"),
            _("Watch lifting, tools and moving vehicles"),
            _("Account for every actor at the end"),
        ],
        Post.PHOTOGRAPHER: [
            _("Find out who may not be photographed"),
            _("Set the camera's clock by the control room's"),
            _("Photograph the scene before the call, and each area during the play"),
            _("Stay out of the players' way"),
            _("Hand the pictures to the coordinator"),
        ],
    }
