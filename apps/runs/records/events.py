"""What happened in a run, and the spreadsheet that holds it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta, tzinfo

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.text.translation import gettext as _
from apps.runs.records.kinds import (
    ABOUT_A_PATIENT,
    HOSPITAL_KINDS,
    WITH_A_COLOUR,
    WITH_A_SUBJECT,
    EventKind,
    find_kind,
)
from apps.runs.records.matches import CATALOGUE_OF, Catalogue, Match, read_match
from apps.runs.records.units import LONGEST_UNIT

LONGEST_ROLE = 80
LONGEST_VALUE = 2000
LONGEST_SUBJECT = 240
LATE_AFTER = timedelta(minutes=2)
WITHDRAWN = "withdrawn"
"""The kind of the event that takes another back."""


@dataclass(frozen=True)
class EventRecord:
    time: datetime
    kind: str
    patient: str = ""
    value: str = ""
    subject: str = ""
    """The resource, inject, checklist item or vehicle that it is about."""
    by: str = ""
    """The role of whoever recorded it, never their name."""
    received: datetime | None = None
    """When it reached the log, if that was late, or shows it to have been tried before the call."""
    corrects: int | None = None
    """The place in its run's `history`, from 1, of the event that it replaces."""
    match: Match | None = None
    """What its `words` name. Compare this, never the words."""
    unit: str = ""
    """The name of the unit that did it, such as the one that treated or carried the patient."""

    @property
    def catalogue(self) -> Catalogue | None:
        return CATALOGUE_OF.get(self.kind)

    @property
    def words(self) -> str:
        """Its treatment, area, destination, resource, inject or item, as that was typed."""
        return str(getattr(self, self.catalogue.cell)) if self.catalogue else ""

    @property
    def name(self) -> str:
        """The same thing, to show: by its own name if it was matched."""
        return self.match.name if self.match else self.words

    @property
    def is_unmatched(self) -> bool:
        """It then supports no finding. A destination or an area may be left unsaid."""
        return self.match is None and bool(self.words or self.kind == EventKind.TREATED)

    @property
    def is_late(self) -> bool:
        return self.received is not None and self.received - self.time > LATE_AFTER

    def bare(self) -> "EventRecord":
        """What happened, without how it came into the log."""
        return replace(self, received=None, corrects=None, match=None)

    def cells(self, zone: tzinfo) -> list[object]:
        """In the columns of `event_layout`, up to `by`."""
        time = self.time.astimezone(zone)
        return [time, self.kind, self.patient, self.value, self.subject, self.by]


def event_layout(zone: tzinfo, during: tuple[datetime, datetime]) -> sheets.Layout:
    call = during[0].astimezone(zone)
    return sheets.Layout(
        _("Noted times"),
        [
            sheets.Column(
                "time",
                sheets.Moment(zone, during),
                aliases=["when", "timestamp", "date time"],
                required=True,
                help=_("A time of day is enough."),
            ),
            sheets.Column(
                "event",
                sheets.Text(40),
                aliases=["what", "kind", "type"],
                required=True,
                help=_("found, triaged, treated, moved, left, arrived, paused, resumed or note."),
            ),
            sheets.Column(
                "patient",
                sheets.Text(40),
                aliases=["casualty", "patient id", "patient number"],
                help=_("The patient's number, as in the list of who wore which logger."),
            ),
            sheets.Column(
                "value",
                sheets.Text(LONGEST_VALUE, multiline=True),
                aliases=["tag", "colour", "color", "category", "detail"],
                help=_("The tag's colour, the treatment, the area, the hospital or the note."),
            ),
            sheets.Column(
                "subject",
                sheets.Text(LONGEST_SUBJECT),
                aliases=["vehicle", "resource"],
                help=_("For left, the vehicle if you like."),
            ),
            sheets.Column("by", sheets.Text(LONGEST_ROLE), help=_("The role of whoever noted it.")),
            sheets.Column(
                "unit",
                sheets.Text(LONGEST_UNIT),
                aliases=["crew", "apparatus", "call sign", "treated by", "carried by"],
                help=_("The unit that tagged, treated or carried the patient."),
            ),
        ],
        examples=[[f"{call:%H:%M}", "triaged", "P01", "red"], [f"{call:%H:%M}", "arrived", "P01"]],
        reads_hidden_rows=True,
    )


def make_event(
    time: datetime, kind: str, patient: str = "", value: str = "", subject: str = "", by: str = ""
) -> EventRecord:
    """An event with its kind and colour spelled our way. Raises `InputError` if it lacks either."""
    known = find_kind(kind)
    if known in ABOUT_A_PATIENT and not patient:
        raise InputError(_("Say which patient it was."))
    if known in WITH_A_SUBJECT and not subject:
        raise InputError(_("Say which resource, inject or item it was."))
    if known in WITH_A_COLOUR:
        value = sheets.CATEGORY.read(value) or ""
        if not value:
            raise InputError(_("Give the colour of the tag."))
    if known in HOSPITAL_KINDS and not value:
        raise InputError(_("Say which hospital it was."))
    if known == EventKind.HOSPITAL_TRIAGED:
        subject = sheets.CATEGORY.read(subject) or ""
        if not subject:
            raise InputError(_("Give the colour of the hospital's triage."))
    if known == EventKind.PLACED and not subject:
        raise InputError(_("Say where in the hospital the patient went."))
    return EventRecord(time, str(known or kind), patient, str(value), str(subject), by)


def read_events(sheet: sheets.Sheet) -> list[EventRecord]:
    """The sound rows as events; the others are refused on the sheet."""
    events = []
    for row, event in events_by_row(sheet):
        if event.kind == WITHDRAWN:
            sheet.refuse(row, "event", _("To take an event back, delete its row."))
        else:
            events.append(event)
    if unknown := sorted({event.kind for event in events} - set(EventKind)):
        sheet.notes.append(
            _("These kinds of event are kept, but the debrief only lists them: %(kinds)s.")
            % {"kinds": ", ".join(unknown)[:300]}
        )
    return events


def events_by_row(sheet: sheets.Sheet) -> Iterator[tuple[sheets.Row, EventRecord]]:
    for row in (each for each in sheet.rows if each.is_sound):
        try:
            cells = (row[name] or "" for name in ("patient", "value", "subject", "by"))
            event = replace(make_event(row["time"], row["event"], *cells), unit=row["unit"] or "")
            # Only a run folder's layouts have these three.
            received, corrects = row.values.get("received"), row.values.get("corrects")
            match = read_match(row.values.get("match") or "")
            yield row, replace(event, received=received, corrects=corrects, match=match)
        except InputError as error:
            sheet.refuse(row, _faulty_column(row), str(error))


def _faulty_column(row: sheets.Row) -> str:
    kind = find_kind(row["event"])
    if kind in ABOUT_A_PATIENT and not row["patient"]:
        return "patient"
    is_subject = kind in WITH_A_SUBJECT or (kind in HOSPITAL_KINDS and row["value"])
    return "subject" if is_subject else "value"
