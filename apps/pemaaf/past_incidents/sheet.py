"""Past incidents as a spreadsheet, in and out. Imports no Django."""

import re
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.sheets.cells import Ask
from apps.common.sheets.grid import StoredNumber
from apps.common.text.translation import gettext as _
from apps.pemaaf.score.rules import AlertScore, score, slot_of
from apps.pemaaf.score.statistics import Reaction
from apps.pemaaf.score.terms import (
    AlertLevel,
    Crowding,
    Facts,
    HospitalClass,
    ScoreVersion,
    Setting,
    Slot,
)

MOST_KM = 20_000
MOST_PEOPLE = 1_000_000
SCORED_HEADER = ["alert", "score", "level", "missing"]
COMPARED_HEADER = [*SCORED_HEADER, "decided", "decision_was"]
# The columns that hold one fact each, and the name of that fact.
_FACTS = {
    "holiday": "is_holiday",
    "setting": "setting",
    "distance_km": "distance_km",
    "nearest": "is_nearest",
    "traumatic": "is_traumatic",
    "hospital_class": "hospital_class",
    "casualties": "casualties",
    "crowding": "crowding",
    "er_patients": "er_patients",
    "wards_reduced": "wards_reduced",
}
FULL_HEADER = [*COMPARED_HEADER, "hospital", "date", "time", *_FACTS, "time_slot"]

_NO_DAY = datetime(1800, 1, 2, tzinfo=UTC)
_EXCEL_FIRST_YEAR = 1900
_SECONDS_A_DAY = 86_400
_HAS_CLOCK = re.compile(r"\d[:h]\d\d|^\d{5}[.,]\d+$", re.IGNORECASE)
_OFFSET = re.compile(
    r"(\d[:h]\d\d[\d:.,]*(?:\s*[ap]\.?\s?m\.?)?)\s*(?:Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)$",
    re.IGNORECASE,
)
_PEOPLE = sheets.Number(0, MOST_PEOPLE, whole=True)
_ITALIAN = {"green": "verde", "yellow": "giallo", "orange": "arancione", "red": "rosso"}
_CROWDING = sheets.Choice({each: [each, _ITALIAN.get(each, "nero")] for each in Crowding})
_LEVEL = sheets.Choice({each: [each, f"{each} alert", _ITALIAN[each]] for each in AlertLevel})
_SETTING = sheets.Choice(
    {
        Setting.CITY: ["city", "in the city", "urban"],
        Setting.METRO: ["metro", "metropolitan", "metropolitan area", "outside the city"],
    }
)
_CLASS = sheets.Choice(
    {
        HospitalClass.CTS: ["CTS", "1", "level 1"],
        HospitalClass.CTZ_NCH: ["CTZ-NCH", "2", "level 2"],
        HospitalClass.CTZ: ["CTZ", "3", "level 3"],
        HospitalClass.PST: ["PST", "4", "level 4"],
    }
)
_TRAUMATIC = sheets.Choice(
    {
        True: [*sheets.YES_NO.names[True], "traumatic", "trauma"],
        False: [*sheets.YES_NO.names[False], "non-traumatic", "non-trauma", "no-traumatic"],
    }
)


@dataclass(frozen=True)
class _LocalTime:
    day: date | None = None
    clock: time | None = None

    def __str__(self) -> str:
        return f"{self.day or ''} {self.clock.isoformat('minutes') if self.clock else ''}".strip()


class _LocalTimeCell:
    """A date, a time of day or both, as the clock on the wall showed it: an offset is ignored."""

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], _LocalTime | None]:
        bare = [_OFFSET.sub(r"\1", text) for text in column]
        read_moment = sheets.Moment(UTC, (_NO_DAY, _NO_DAY)).reader(bare, ask)
        read_day = sheets.Day().reader(bare, ask)

        def read(text: str) -> _LocalTime | None:
            # A time whose cell has lost its format is a fraction of a day.
            if isinstance(text, StoredNumber) and 0 <= float(text) < 1:
                since = timedelta(seconds=round(float(text) * _SECONDS_A_DAY))
                return _LocalTime(clock=(_NO_DAY + since).time())
            if not _HAS_CLOCK.search(text):
                return _LocalTime(day) if (day := read_day(text)) else None
            if (moment := read_moment(_OFFSET.sub(r"\1", text))) is None:
                return None
            day = moment.date() if moment.year > _EXCEL_FIRST_YEAR else None
            return _LocalTime(day, moment.time())

        return read


@dataclass(frozen=True)
class IncidentRow:
    name: str
    facts: Facts
    """`is_holiday` is the sheet's own word, and None where that leaves it to the calendar."""
    decided: AlertLevel | None = None
    hospital: str = ""
    key: int | None = None
    """Its id, once it is stored."""


@dataclass(frozen=True)
class ScoredIncident:
    incident: IncidentRow
    score: AlertScore
    slot: Slot | None

    @property
    def reaction(self) -> Reaction | None:
        decided = self.incident.decided
        return Reaction.of(decided, self.score) if decided else None

    @property
    def row(self) -> list[object]:
        """Under `FULL_HEADER`, which can be read again."""
        incident, result, facts = self.incident, self.score, self.incident.facts
        return [
            *(incident.name, result.total, result.level, " ".join(result.missing)),
            *(incident.decided, self.reaction, incident.hospital, facts.day),
            facts.clock and facts.clock.isoformat("auto" if facts.clock.second else "minutes"),
            *(getattr(facts, name) for name in _FACTS.values()),
            self.slot,
        ]


def incidents_layout() -> sheets.Layout:
    column, yes_no = sheets.Column, sheets.YES_NO
    return sheets.Layout(
        _("Past incidents"),
        [
            column("alert", aliases=["incident", "name"], required=True, help=_("Its name.")),
            column(
                "hospital",
                sheets.Text(100),
                ["hospital name"],
                help=_("Which one, if several were alerted."),
            ),
            column(
                "date",
                _LocalTimeCell(),
                ["day", "incident date", "alert date"],
                help=_("Like 2026-05-16."),
            ),
            column(
                "time",
                _LocalTimeCell(),
                ["local time", "date and time", "date time", "when", "time of day"],
                help=_("Local, like 14:05. It may hold the date too."),
            ),
            column(
                "holiday",
                yes_no,
                ["public holiday"],
                help=_("yes or no. If blank, your holidays decide."),
            ),
            column("setting", _SETTING, help=_("city or metro.")),
            column(
                "distance_km", sheets.Number(0, MOST_KM, units=["km"]), ["km", "distance in km"]
            ),
            column("nearest", yes_no, ["nearest hospital"], help=_("yes or no.")),
            column("traumatic", _TRAUMATIC, ["trauma", "event"], help=_("yes or no.")),
            column(
                "hospital_class",
                _CLASS,
                ["class"],
                help=_("CTS, CTZ-NCH, CTZ or PST, or a trauma level from 1 to 4 in that order."),
            ),
            column("casualties", _PEOPLE, ["multitude"]),
            column(
                "crowding",
                _CROWDING,
                ["overcrowding"],
                help=_("green, yellow, orange, red or black, for the revised score."),
            ),
            column(
                "er_patients",
                _PEOPLE,
                ["ED patients"],
                help=_("Patients in the emergency department, for the original score."),
            ),
            column("wards_reduced", yes_no, ["reduced wards"], help=_("yes or no.")),
            column(
                "decided",
                _LEVEL,
                ["decided then", "decision", "chosen level"],
                help=_("The level chosen then: green, yellow, orange or red."),
            ),
        ],
        examples=[
            [
                *("Warehouse fire", "City General", "2025-03-12", "18:40", None, "city", 3.5),
                *(False, False, "CTZ", 14, "yellow", 42, False, "red"),
            ]
        ],
    )


def read_incidents(sheet: sheets.Sheet) -> list[IncidentRow]:
    if sheet.headers.keys() <= {"alert", "hospital", "decided"}:
        message = _("%(name)s has nothing to score. The header should be: %(names)s.")
        names = ", ".join(incidents_layout().header)
        raise InputError(message % {"name": sheet.name, "names": names})
    # A column of plain dates is often saved with 00:00 on each.
    dates_have_times = any(
        row["date"] and row["date"].clock not in {None, time.min} for row in sheet.rows
    )
    incidents = []
    for row in (each for each in sheet.rows if each.is_sound):
        when = _when(sheet, row, dates_have_times=dates_have_times)
        values = {name: row[column] for column, name in _FACTS.items()}
        facts = Facts(day=when.day, clock=when.clock, **values)
        incidents.append(IncidentRow(row["alert"], facts, row["decided"], row["hospital"] or ""))
    return incidents


def score_incidents(
    incidents: Iterable[IncidentRow], version: ScoreVersion, holidays: Container[date]
) -> list[ScoredIncident]:
    """`holidays` decide where the `holiday` cell was blank."""
    scored = []
    for incident in incidents:
        facts = incident.facts
        if facts.is_holiday is None and facts.day:
            facts = replace(facts, is_holiday=facts.day in holidays)
        scored.append(ScoredIncident(incident, score(facts, version), slot_of(facts, version)))
    return scored


def _when(sheet: sheets.Sheet, row: sheets.Row, *, dates_have_times: bool) -> _LocalTime:
    """Either column may hold a date, a time or both."""
    dated, timed = (row[name] or _LocalTime() for name in ("date", "time"))
    if dated.day and timed.day and dated.day != timed.day:
        message = _("The date is %(one)s, but the time is on %(other)s.")
        sheet.refuse(row, "date", message % {"one": dated.day, "other": timed.day})
    return _LocalTime(
        dated.day or timed.day, timed.clock or (dated.clock if dates_have_times else None)
    )
