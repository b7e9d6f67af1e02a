"""What any policy asks of a responder. The deck cannot know what the agency's own one says."""

from collections.abc import Mapping

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.categories import Category, category_words
from apps.drills.lectures.decks.slides import Slide, table
from apps.drills.models import Attachment
from apps.drills.roles import Post


def policy_slides(
    policy: Attachment | None, emergency_phrase: str, labels: Mapping[Post, str]
) -> list[Slide]:
    where = (
        _("Open “%(name)s”, in your packet.") % {"name": policy.name.rpartition(".")[0]}
        if policy
        else _("Your coordinator will tell you where our policy is kept.")
    )
    return [
        Slide(
            _("Our policy has the last word"),
            (
                where,
                _("These slides teach common practice. They do not quote our policy."),
                _("Where the two differ, follow the policy."),
            ),
            _("Say where the copies live: which vehicle, which bag, which desk at dispatch."),
        ),
        Slide(
            _("Find these in the policy"),
            (
                _("How many patients make an MCI, and who may declare it?"),
                _("What does dispatch send without being asked?"),
                _("Whom do we call for mutual aid, and on which channel?"),
                _("Who talks to the hospitals, and who to the media?"),
                _("Where are the tags, vests and checklists?"),
            ),
            _(
                "Look up the answers beforehand. Give each table one question and two minutes. "
                "Write down any that the policy does not answer: that is the day's first finding."
            ),
        ),
        table(
            _("What each post must report"),
            _("A report that nobody had to ask for is the sign of a post well run."),
            (_("Post"), _("Says, without being asked")),
            (labels[Post.COMMAND], _("The first report, then an update as things change")),
            (labels[Post.TRIAGE], _("The count by colour, and that the whole scene is swept")),
            (labels[Post.EXTRICATION], _("Who is trapped, and when everyone is out")),
            (labels[Post.TREATMENT], _("Who is ready to leave, and who has got worse")),
            (
                labels[Post.TRANSPORT],
                _("Who went where, and when the last %(red)s has left") % category_words(),
            ),
            (labels[Post.DISPATCH], _("What is coming, when, and what cannot be had")),
        ),
        Slide(
            _("Work from the checklist"),
            (
                _("Take the vest, the checklist and a briefing together."),
                _("Read it through once before you start. Under stress, people forget."),
                _("Tick each line, and write the time."),
                _("When you hand over the post, hand over the sheet."),
            ),
            _("Have everyone find the six checklists. Evaluators mark from these same sheets."),
        ),
        table(
            _("The resource log"),
            _("The entries are invented. Ask what the commander should do about the last line."),
            (
                _("Resource"),
                _("Asked for"),
                _("Due"),
                pgettext("heading of a time", "Arrived"),
                _("Task given"),
            ),
            (_("Engine 3"), "13:04", "13:12", "13:11", labels[Post.EXTRICATION]),
            (_("Ambulance 2"), "13:04", "13:20", "13:22", labels[Post.TRANSPORT]),
            (_("Helicopter"), "13:06", "13:30", "", ""),
            point=_("Command keeps it. A gap under “Arrived” is a question for dispatch."),
        ),
        table(
            _("The transport log"),
            _(
                "The entries are invented. This log answers the family's question: where is she? "
                "Read the hospital's report straight from it. All keep one at the tabletop."
            ),
            (
                pgettext("heading of its number", "Tag"),
                _("Category"),
                _("Injury"),
                _("Vehicle"),
                pgettext("destination", "To"),
                pgettext("heading of a time", "Left"),
            ),
            ("0412", Category.RED.label, _("Chest"), _("Ambulance 2"), _("Trauma centre"), "13:29"),
            ("0415", Category.YELLOW.label, _("Thigh"), _("Ambulance 5"), _("General"), "13:41"),
            point=_("Transport keeps it. Nobody leaves without a line."),
        ),
        table(
            _("Frequent mistakes"),
            _("Spend the most time here. Ask for a story of each from a real call."),
            (_("Mistake"), _("Instead")),
            (_("Declaring late"), _("Declare early. Help can be turned back")),
            (_("The commander treats a patient"), _("Stand back, where you can be found")),
            (_("Triage stops to treat"), _("Airway, bleeding, tag, next")),
            (_("A patient is never found"), _("Sweep twice, and ask who else was there")),
            (_("Vehicles block the way out"), _("Name a staging area in the first minutes")),
            (_("Everyone goes to one hospital"), _("Ask what each can take, then spread them")),
            (_("Everyone talks on the radio"), _("Leaders only, briefly, and repeat back")),
        ),
        Slide(
            _("Today's rules"),
            (
                _("Begin and end every message with “This is a drill.”"),
                _("If someone is really hurt, say “%(phrase)s”. Everything stops.")
                % {"phrase": emergency_phrase},
                _("Mistakes made today are free. Bring them to the debrief."),
            ),
            _("Have the room say both phrases aloud."),
        ),
    ]
