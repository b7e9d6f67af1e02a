"""A role, from the words that people write for it in a spreadsheet."""

import re
from collections.abc import Iterable
from functools import lru_cache

from apps.common.text import fold
from apps.common.text.translation import by_language
from apps.drills.roles.posts import FURTHER_POSTS, MANUAL_POSTS, STAFF_POSTS, Post
from apps.drills.roles.qualifications import has_words
from apps.drills.roles.vocabulary import FIELD_EVALUATOR, OBSERVER, RESPONDER, Place, Role

# In each table the first that fits holds.
_POSTS = {
    Post.DIRECTOR: r"(exercise|drill) (director|lead|leader|coordinator|manager)|^director$",
    Post.SIMULATION: r"sim(ulation)? ?cell|simulator",
    Post.CONTROLLER: r"controll?ers?|(exercise|drill) control|^control$|excon|facilitator|^c e$",
    Post.SAFETY: r"(?<!public )safety|^i?so$",
    Post.PHOTOGRAPHER: r"photo\w*|foto\w*|video\w*|camera\w*",
    Post.INFORMATION: (
        r"pio|public (information|info|affairs)|(press|media|information) (officer|liaison)"
        r"|spokes\w+"
    ),
    Post.BASE_HOSPITAL: r"base (hospital|station|physician|nurse)|micn|med(ical)? control",
    Post.STAGING: r"staging",
    Post.TRIAGE_EXTRICATION: r"triage (and )?extrication",
    Post.TREATMENT_TRANSPORT: r"treatment (and )?transport(ation)?",
    Post.TRIAGE: r"triage",
    Post.EXTRICATION: r"extrication|rescue (group|officer|leader)",
    Post.TREATMENT: r"treatment",
    Post.TRANSPORT: r"transport(ation)?",
    Post.DISPATCH: r"dispatch(er)?|telecommunicator|call taker",
    Post.COMMAND: r"i ?c|(incident|scene|unified) command(er)?|^command(er)?$|einsatzleit\w+",
}
_EVALUATOR = r"evaluat\w+|eval|assessor|grader|examiner|umpire"
_SHADOW = r"shadow(ing)?|understudy"
_IN_A_TEAM = r"(team|crew|unit)(?! (lead\w*|officer|supervisor))|member|assistant|asst|aide|deputy"
_ROLES = {
    Role.BYSTANDER: r"bystanders?|relative|family member|witness|onlooker",
    Role.PATIENT: (
        r"patients?(?! (care|track\w+))|pt|victims?|casualty|casualties|actors?|actress|survivor"
        r"|role ?players?|walking wounded|mime|darsteller\w*|verletzte\w*"
    ),
    Role.OBSERVER: r"observ\w+|vips?|guests?|visitors?|spectators?|media|press",
    Role.LEADER: r"^(team |group )?lead(er)?$|(group|branch|section) (supervisor|director|chief)",
    Role.RESPONDER: (
        r"responders?|responding|players?|participants?|crew|providers?|rescuers?|driver|bearer"
        r"|patient care|(them|him|her)sel(f|ves)|self|einsatzkraft"
    ),
}

# The same in German and Italian, without accents.
_FOREIGN: dict[Post | Role, str] = {
    Post.DIRECTOR: r"ubungsleiter\w*|(dirett|coordinat)\w+ (di |dell )?esercitazione",
    Post.SIMULATION: r"gegenstelle|cell[au]\w* (di )?simulazione",
    Post.CONTROLLER: r"ubungsleitung|ubungssteuerung|einspieler\w*"
    r"|controllor[ei]|regia|facilitat\w+",
    Post.SAFETY: r"sicherheit\w*|(?<!pubblica )sicurezza",
    Post.INFORMATION: r"presse(sprecher|stelle|arbeit)\w*|(addett[oa]|ufficio) stampa|portavoce",
    Post.BASE_HOSPITAL: r"ospedale di riferimento",
    Post.STAGING: r"bereitstellungsraum|ammassamento",
    Post.TRIAGE: r"(vor)?sichtung\w*",
    Post.EXTRICATION: r"technische rettung|recupero|estricazione",
    Post.TREATMENT: r"behandlung\w*|bhp|patientenablage|pma|trattamento",
    Post.TRANSPORT: r"transportorganisation|trasport[oi]|evacuazione",
    Post.DISPATCH: r"leitstelle|\w*disponent(in)?|centrale( operativa)?",
    Post.COMMAND: r"lna|orgl|elrd|leitende\w* notar\w+|organisatorische\w* leit\w+|dss"
    r"|dirett\w+ dei soccorsi",
    Role.BYSTANDER: r"passant\w*|angehorige\w*|schaulustige\w*|zeug(e|in)|astant[ei]|familiar[ei]"
    r"|parente|testimone",
    Role.PATIENT: r"patient(in|en)|mimin|mimen|\w+darsteller\w*|rud|rnd|pazient[ei]|vittim[ae]"
    r"|ferit[oaie]|simulat(ore|ori|rice)|figurant[ei]|attore|attrice",
    Role.OBSERVER: r"gast|gaste|besucher\w*|zuschauer\w*|presse|osservat\w+|ospit[ei]|stampa",
    Role.LEADER: r"fuhrungskraft|(gruppen|zug)fuhrer\w*|\w*abschnittsleit\w+|capo ?squadra",
    Role.RESPONDER: r"einsatzkrafte|helfer\w*|ubende\w*|teilnehme\w+|besatzung|soccorrit\w+"
    r"|partecipant[ei]|equipaggio",
    Role.EVALUATOR: r"\w*beobachter\w*|bewerter\w*|auswerter\w*|schiedsrichter\w*|valutat\w+",
    Role.SHADOW: r"hospitant\w*|affiancamento",
}
_FOREIGN_TEAM = r"\w*helfer\w*|\w*trupp|assistent\w*|stellv\w*|vice|aiuto|^squadra"


def listed_title(place: Place) -> str:
    """On a list, an evaluator with no post is any evaluator."""
    return place.title if place.post or place.card else place.role.label


def read_role(text: str, posts: Iterable[Place] = ()) -> Place | None:
    """`posts` has the place of each post's holder, under the organisation's names."""
    words, posts = _words(text), list(posts)
    named = tuple((x.role, x.post.value, x.post.name) for x in posts if x.post)
    place = _places_by_title(named).get(fold(text))
    if place and ("?" not in text or "?" in place.title):
        return place
    if re.search(r"\?|^(not?|non|nicht|keine?)\b", text, re.IGNORECASE):
        return None
    held = _post_in(words, posts)
    for role, pattern in ((Role.EVALUATOR, _EVALUATOR), (Role.SHADOW, _SHADOW)):
        if has_words(_or_foreign(role, pattern), words):
            return Place(role, held.post if held and held.role is Role.LEADER else None)
    if held:
        is_helper = held.role is Role.LEADER and not held.is_shared
        is_helper = is_helper and has_words(f"{_IN_A_TEAM}|{_FOREIGN_TEAM}", words)
        return RESPONDER if is_helper else held
    for role, pattern in _ROLES.items():
        if has_words(_or_foreign(role, pattern), words):
            number = re.search(r"^\D+ ([1-9][0-9]{0,3})$", words)
            has_card = role.is_acted and not has_words("aged?|alter|eta", words)
            return Place(role, card=int(number[1]) if number and has_card else None)
    return OBSERVER if has_words("watch(ing)?", words) else None


@lru_cache(maxsize=16)
def _places_by_title(posts: tuple[tuple[Role, str, str], ...]) -> dict[str, Place]:
    """Every title that an export can have, in every language. Each post comes with its name."""
    held = [Place(role, Post(key, name)) for role, key, name in posts]
    held += [Place(Role.LEADER, post) for post in (*MANUAL_POSTS, *FURTHER_POSTS)]
    held += [Place(Role.STAFF, post) for post in STAFF_POSTS]
    own = {place.key: place for place in reversed(held)}
    leaders = [place.post for place in held if place.role is Role.LEADER]
    beside = [Place(role, post) for role in (Role.EVALUATOR, Role.SHADOW) for post in leaders]
    places = [*held, FIELD_EVALUATOR, *(Place(x) for x in Role if x is not Role.STAFF), *beside]
    found: dict[str, Place] = {}
    for titles in by_language(lambda: list(map(listed_title, places))).values():
        for title, place in zip(titles, places, strict=True):
            found.setdefault(fold(title), own.setdefault(place.key, place))
    return found


def _or_foreign(thing: Post | Role, pattern: str) -> str:
    """A role's labels count too, as in "Paziente 4"."""
    labels = map(_words, thing.labels[1:]) if isinstance(thing, Role) else ()
    return "|".join(filter(None, [pattern, _FOREIGN.get(thing), *labels]))


def _post_in(words: str, posts: list[Place]) -> Place | None:
    """The organisation's own names come first, and the longest of them."""
    named = [(_words(x.post.name), x) for x in posts if x.post and _words(x.post.name)]
    for name, place in sorted(named, key=lambda each: -len(each[0])):
        if has_words(re.escape(name), words):
            return place
    if shortened := [x for name, x in named if _without_rank(name) == _without_rank(words) != ""]:
        return shortened[0] if len(shortened) == 1 else None
    fitting = (x for x, pattern in _POSTS.items() if has_words(_or_foreign(x, pattern), words))
    post = next(fitting, None)
    role = Role.STAFF if post in STAFF_POSTS else Role.LEADER
    return next((x for x in posts if x.post == post), Place(role, post)) if post else None


def _without_rank(words: str) -> str:
    return re.sub(r"\b(officer|lead|leader|manager|supervisor|unit|group)\b| ", "", words)


def _words(text: str) -> str:
    return " ".join(map(fold, re.findall(r"[^\W\d_]+|\d+", text)))
