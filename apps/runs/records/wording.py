"""One event, and who noted it, in plain words."""

from dataclasses import replace

from apps.agencies.names import spelling_key
from apps.common.categories import Category
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop
from apps.drills.roles.vocabulary import RESPONDER
from apps.runs.records.admissions import BY_HOSPITAL
from apps.runs.records.events import EventRecord
from apps.runs.records.kinds import WITH_A_COLOUR, EventKind
from apps.runs.records.matches import Catalogue
from apps.runs.records.spelling import split_words

_PLAIN: dict[str, str] = {
    EventKind.FOUND: gettext_noop("%(patient)s found"),
    EventKind.TREATED: gettext_noop("%(patient)s treated"),
    EventKind.LEFT: gettext_noop("%(patient)s left the scene"),
    EventKind.ARRIVED: gettext_noop("%(patient)s arrived at hospital"),
    EventKind.ACCOUNTED_FOR: gettext_noop("%(patient)s accounted for"),
    EventKind.REQUESTED: gettext_noop("%(subject)s requested"),
    EventKind.HELD: gettext_noop("%(subject)s held"),
    EventKind.RELEASED: gettext_noop("%(subject)s released"),
    EventKind.FIRED: gettext_noop("Fired %(subject)s"),
    EventKind.SKIPPED: gettext_noop("Skipped %(subject)s"),
    EventKind.ACTED: gettext_noop("The action expected of %(subject)s happened"),
    EventKind.NOT_ACTED: gettext_noop("The action expected of %(subject)s did not happen"),
    EventKind.CHECKED: gettext_noop("Checklist, %(subject)s"),
    EventKind.STEP: gettext_noop("Tabletop, %(subject)s"),
    EventKind.UNHEARD: gettext_noop("Phone %(subject)s not heard since, and may hold entries"),
}
_WITH_VALUE: dict[str, str] = {
    EventKind.TRIAGED: gettext_noop("%(patient)s tagged %(value)s"),
    EventKind.REPORTED: gettext_noop("%(patient)s reports being tagged %(value)s"),
    EventKind.MOVED: gettext_noop("%(patient)s moved to %(value)s"),
    EventKind.LEFT: gettext_noop("%(patient)s left for %(value)s"),
    EventKind.ARRIVED: gettext_noop("%(patient)s arrived at %(value)s"),
    EventKind.HOSPITAL_TOLD: gettext_noop("%(value)s was told"),
    EventKind.PLAN_ACTIVATED: gettext_noop("%(value)s activated its plan"),
    EventKind.HOSPITAL_TRIAGED: gettext_noop("%(patient)s triaged %(subject)s at %(value)s"),
    EventKind.PLACED: gettext_noop("%(patient)s went on at %(value)s: %(subject)s"),
}
_WITH_MINUTES: dict[str, str] = {
    EventKind.REQUESTED: gettext_noop("%(subject)s requested, %(value)s real min away"),
    EventKind.RESCHEDULED: gettext_noop("%(subject)s now due in %(value)s drill min"),
}


def describe_event(event: EventRecord) -> str:
    """Every cell but the time and who noted it. It is text, and needs escaping like any other."""
    if event.unit:
        is_the_vehicle = spelling_key(event.subject) == spelling_key(event.unit)
        what = replace(event, unit="", subject="" if is_the_vehicle else event.subject)
        return f"{event.unit}: {describe_event(what)}"
    patient = _("Patient %s") % event.patient if event.patient.isdecimal() else event.patient
    cells = {"patient": patient, "subject": event.subject, "value": _value(event)}
    if event.kind == EventKind.HOSPITAL_TRIAGED and event.subject in set(Category):
        cells["subject"] = Category(event.subject).word
    if event.catalogue:
        cells[event.catalogue.cell] = _named(event)
    wording = _wording(event)
    text = wording % (cells | {"kind": event.kind})
    # What the wording has no place for is added, so that nothing that was noted goes unseen.
    rest = {name: cell for name, cell in cells.items() if f"%({name})s" not in wording}
    if about := ", ".join(filter(None, (rest.get("patient"), rest.get("subject")))):
        text += f" ({about})"
    return f"{text}: {rest['value']}" if rest.get("value") else text


def describe_noter(by: str) -> str:
    """A hospital's entries are marked with the same word in every language."""
    return _("Hospital") if by == BY_HOSPITAL else by


def players_title(*, is_one_person: bool) -> str:
    """What an entry is `by` when responders make it themselves, in a quick drill."""
    return RESPONDER.title if is_one_person else _("Crew")


def is_by_players(by: str) -> bool:
    return by in {players_title(is_one_person=True), players_title(is_one_person=False)}


def _named(event: EventRecord) -> str:
    """By its own name, and with the typed words where they say anything else."""
    name = event.name
    if event.catalogue is Catalogue.CUES:
        # Files know these by their English names.
        kind, _space, number = name.partition(" ")
        names = {"inject": _("inject %s"), "incident": _("incident %s")}
        name = names[kind] % number if kind in names and number.isdecimal() else name
    if set(split_words(event.words)) <= {*split_words(event.name), *split_words(name)}:
        return name
    return _("%(name)s (“%(words)s”)") % {"name": name, "words": event.words}


def _value(event: EventRecord) -> str:
    if event.kind in WITH_A_COLOUR and event.value in set(Category):
        return Category(event.value).word
    if event.kind == EventKind.CHECKED:
        marks = {"2": _("done"), "1": _("partly done"), "0": _("not done")}
        return marks.get(event.value, event.value)
    return event.value


def _wording(event: EventRecord) -> str:
    is_number = event.value.replace(".", "", 1).isdecimal()
    for wordings, fits in ((_WITH_MINUTES, is_number), (_WITH_VALUE, event.value), (_PLAIN, True)):
        if fits and event.kind in wordings:
            return _(wordings[event.kind])
    return EventKind(event.kind).label if event.kind in set(EventKind) else "%(kind)s"
