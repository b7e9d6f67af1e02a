"""Who wore which logger, as plain data and as a spreadsheet. Imports no Django."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from apps.common import sheets
from apps.common.categories import Category
from apps.common.errors import InputError
from apps.common.sheets.cells import means_nothing
from apps.common.text import label_key
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop
from apps.runs.records.areas import find_incident
from apps.tracking.files.matching import logger_key


class WearerKind(Labelled):
    PATIENT = "patient", gettext_noop("Patient")
    RESPONDER = "responder", gettext_noop("Responder")
    LEADER = "leader", gettext_noop("Leader")
    VEHICLE = "vehicle", gettext_noop("Vehicle")
    OTHER = "other", gettext_noop("Other")


@dataclass(frozen=True)
class RosterEntry:
    """A logger and its wearer. A patient may have no logger, or several entries with one each."""

    logger: str
    kind: WearerKind
    group: str = ""
    patient: str = ""
    category: Category | None = None
    incident: str = ""

    def cells(self) -> list[str]:
        return [value or "" for value in vars(self).values()]


_KINDS = sheets.Choice(
    {
        WearerKind.PATIENT: ["patient", "patients", "casualty", "victim", "actor", "Verletzter"],
        WearerKind.RESPONDER: [
            *("responder", "responders", "rescuer", "crew", "medic", "paramedic", "EMT"),
            *("firefighter", "nurse", "doctor", "Einsatzkraft", "Helfer"),
        ],
        WearerKind.LEADER: ["leader", "commander", "command", "officer", "chief", "IC", "Führung"],
        WearerKind.VEHICLE: ["vehicle", "ambulance", "helicopter", "engine", "truck", "Fahrzeug"],
        WearerKind.OTHER: ["other", "bystander", "observer", "evaluator", "Sonstige"],
    }
)


def roster_layout() -> sheets.Layout:
    label = sheets.Text(40)
    return sheets.Layout(
        _("Who wore which logger"),
        [
            sheets.Column(
                "logger",
                label,
                aliases=["logger id", "logger no", "logger number", "device", "tracker", "GPS"],
                help=_("The number on the logger, which its file is named after."),
            ),
            sheets.Column(
                "kind",
                _KINDS,
                aliases=["role", "type", "worn by", "wearer", "Art"],
                help=_("patient, responder, leader, vehicle or other."),
            ),
            sheets.Column(
                "group",
                sheets.Text(100),
                aliases=["team", "unit", "crew"],
                help=_("The team or crew. Each gets its own heat map."),
            ),
            sheets.Column(
                "patient",
                label,
                aliases=["patient id", "patient no", "patient number", "casualty", "card"],
                help=_("The patient's number. No names are needed."),
            ),
            sheets.Column(
                "category",
                sheets.CATEGORY,
                aliases=[
                    *("right category", "triage", "triage category", "colour", "color"),
                    "priority",
                ],
                help=_("The patient's right category: red, yellow, green, grey or black."),
            ),
            sheets.Column(
                "incident", sheets.Text(100), help=_("Only for the patients of a further incident.")
            ),
        ],
        examples=[
            ["001", "patient", "", "P01", "red"],
            ["", "patient", "", "P02", "green"],
            ["002", "responder", "Team 1"],
        ],
        reads_hidden_rows=True,
    )


class RosterCheck:
    """Takes entries one by one, and finds where each is incomplete or contradicts the others."""

    def __init__(self, entries: Iterable[RosterEntry] = ()) -> None:
        self.entries: list[RosterEntry] = []
        self._loggers: dict[str, str] = {}
        self._patients: dict[str, RosterEntry] = {}
        self._groups: dict[str, str] = {}
        for entry in entries:
            self.add(entry)

    def add(self, entry: RosterEntry) -> RosterEntry:
        """The entry with its patient and group spelled as they first were."""
        if entry.logger:
            self._loggers.setdefault(logger_key(entry.logger), entry.logger)
        if entry.patient:
            first = self._patients.setdefault(label_key(entry.patient), entry)
            entry = replace(entry, patient=first.patient)
        entry = replace(entry, group=self._groups.setdefault(label_key(entry.group), entry.group))
        self.entries.append(entry)
        return entry

    def problems(self, entry: RosterEntry) -> Iterator[tuple[str, str]]:
        """Each as the column it concerns and a sentence."""
        if entry.logger and (twin := self._loggers.get(logger_key(entry.logger))):
            yield "logger", _("Logger %(logger)s is listed already.") % {"logger": twin}
        if entry.kind is WearerKind.PATIENT:
            yield from self._patient_problems(entry)
            return
        if not entry.logger:
            yield "logger", _("Give the logger's number. Only patients can be listed without one.")
        if entry.patient or entry.category:
            yield "kind", _("Only a patient has a patient number and a category.")

    def _patient_problems(self, entry: RosterEntry) -> Iterator[tuple[str, str]]:
        if not entry.patient:
            yield "patient", _("Give the patient's number.")
        if not entry.category:
            yield "category", _("Give the patient's right category.")
        first = self._patients.get(label_key(entry.patient))
        if first and (first.category, first.incident) != (entry.category, entry.incident):
            message = _("Patient %(patient)s is listed already, with another category or incident.")
            yield "patient", message % {"patient": first.patient}


def read_roster(sheet: sheets.Sheet, incidents: Sequence[str]) -> list[RosterEntry]:
    """The sound rows as entries; the others are refused on the sheet."""
    check = RosterCheck()
    for row in sheet.rows:
        logger, group, patient, incident = (
            "" if means_nothing(row[name] or "") else row[name]
            for name in ("logger", "group", "patient", "incident")
        )
        try:
            incident = find_incident(incident, incidents)
        except InputError as error:
            sheet.refuse(row, "incident", str(error))
        is_patient = patient or row["category"]
        kind = row["kind"] or (WearerKind.PATIENT if is_patient else WearerKind.RESPONDER)
        if kind is WearerKind.PATIENT and "patient" not in sheet.headers:
            patient = logger
        entry = RosterEntry(logger, kind, group, patient, row["category"], incident)
        if not row["kind"] and not is_patient and not group:
            if row.is_sound:
                sheet.notes.append(
                    _("Row %(row)d names no wearer, so it was left out.") % {"row": row.number}
                )
            continue
        for column, message in check.problems(entry):
            if row.is_sound or column == "logger":
                sheet.refuse(row, column, message)
        check.add(entry)
    return check.entries
