"""The columns that hold a patient's findings, for a scenario and the `triage` command alike."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from apps.common.errors import InputError
from apps.common.sheets import CATEGORY, YES_NO, Choice, Column, Number, Row, UnknownValueError
from apps.common.sheets.cells import Ask, means_nothing
from apps.common.sheets.glossary import list_readings
from apps.common.text import fold
from apps.common.text.translation import format_number
from apps.common.text.translation import gettext as _
from apps.scenarios.scripts.schema import FINDINGS, PATIENTS
from apps.scenarios.sheets import phrases
from apps.scenarios.sheets.phrases import CardValues
from apps.scenarios.triage import Avpu, FindingsError, Protocol
from apps.scenarios.triage.consistency import LIMITS

PATIENT_NUMBER_HEADINGS = (
    *(
        f"{who} {number}"
        for who in ("patient", "victim", "casualty", "card", "pat", "pt")
        for number in ("", "number", "no", "nr", "id")
    ),
    *("id", "no", "nr"),
)
FILLERS = ("patient", "victim", "casualty", "initial")

# The columns in which each finding may be written, where there are several.
SOURCES = {
    "breathing": ("breathing", "respiratory_rate"),
    "respiratory_rate": ("respiratory_rate", "breathing"),
    "pulse": ("pulse", "radial_pulse", "perfusion", "capillary_refill"),
    "capillary_refill": ("capillary_refill", "perfusion"),
    "heart_rate": ("heart_rate", "pulse"),
    "obeys": ("obeys", "mental_status"),
    "avpu": ("avpu", "mental_status"),
    "systolic_pressure": ("systolic_pressure", "blood_pressure"),
    "diastolic_pressure": ("diastolic_pressure", "blood_pressure"),
}

_FIELDS = {field.name: field for field in PATIENTS.fields}
_OLDEST_IN_MONTHS = 24
_PROTOCOL = Choice(
    {
        Protocol.START: ["START"],
        Protocol.JUMPSTART: ["JumpSTART"],
        Protocol.MSTART: ["mSTaRT", "modified START"],
        Protocol.SALT: ["SALT"],
        Protocol.SORT: ["Sort", "Triage Sort"],
        Protocol.TST: [
            *("TST", "Ten Second Triage", "Ten Seconds Triage", "Ten Second Triage Tool"),
            *("Ten Second", "10 Second Triage", "10 s Triage", "10 sec Triage", "NHS TST"),
        ],
        Protocol.MITT: [
            *("MITT", "Major Incident Triage Tool", "NHS MITT", "NHS Major Incident Triage Tool"),
        ],
        Protocol.PRIOR: ["PRIOR", "PRIOR-Algorithmus", "PRIOR-Schema"],
    }
)
_YES_NO_FINDINGS = (
    *("breathes_after_rescue_breaths", "walks_when_well", "significant_external_injury"),
    *("fatal_injury", "stridor", "purposeful_movement", "respiratory_distress", "minor_injuries"),
    "unlikely_to_survive",
)
_CARD_FIELDS = {"protocol", *(field.name for field in FINDINGS)}
# A heading with one of these is about something else, or means the opposite.
_OTHERWISE = ("no", "not", "non", "unable", "cannot", "after", "secondary", "later", "notes")


@dataclass(frozen=True)
class CellFindings:
    """What one cell says, which may be several findings."""

    column: str
    said: CardValues

    def __str__(self) -> str:
        if self.said.keys() == {self.column}:
            return format_value(self.said[self.column])
        return format_findings(self.said)


@dataclass(frozen=True)
class _Words:
    """A finding as a word, a phrase, a number or a bound."""

    column: str
    understand: Callable[[str], CardValues | None]
    options: Mapping[str, str]
    """What an unknown value may be said to mean. With none, it is typed."""
    yes_means: str = ""
    """The finding that a plain yes or no is about, if the heading is such a question."""

    def __call__(self, text: str) -> CellFindings | None:
        with suppress(InputError):
            if self.yes_means and (answer := YES_NO.read(text)) is not None:
                return CellFindings(self.column, {self.yes_means: answer})
        readings = list_readings(phrases.without_german_rr(text))
        for reading in readings if len(text) <= phrases.LONGEST else ():
            if said := self.understand(reading):
                return CellFindings(self.column, said)
        if means_nothing(text) and text != "+":
            return None
        words = {"text": text[:60], "choices": ", ".join(self.options)}
        problem = (
            _("“%(text)s” is not one of: %(choices)s.")
            if self.options
            else _("“%(text)s” is not understood. Write it more plainly.")
        )
        raise UnknownValueError(problem % words, self.options)


class _Age:
    """`18 m` is a baby, but `34 M` is a man, and so is `18 M` in a column that has a `20 F`."""

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], CellFindings | None]:
        has_women = any(re.search(r"(?i)\d\W*[fw]$", text) for text in column)
        words = _Words("age", phrases.read_age, {})

        def read(text: str) -> CellFindings | None:
            found = re.fullmatch(r"(\d{1,3}) ?([mM])\.?", text)
            if not found or has_women or int(found[1]) > _OLDEST_IN_MONTHS:
                return words(text)
            if found[2] == "m":
                return words(f"{found[1]} months")
            options = {
                f"{found[1]} months": _("%s months old") % found[1],
                f"{found[1]} years": _("%s years old, and male") % found[1],
            }
            raise UnknownValueError(_("“%s” could be months or years.") % text, options)

        return read


def _read_rate(text: str) -> CardValues | None:
    # Under a heading such as "RR (over 30?)", a no does not mean that nobody breathes.
    return None if fold(text) in {"yes", "no"} else phrases.read_breathing(text)


def list_finding_columns() -> list[Column]:
    yes_no = {"yes": _("Yes"), "no": _("No")}
    breathing = {
        "breathing": _("Breathes, at a rate that is not given"),
        "normal": _("Breathes at a normal rate"),
        ">45": _("Breathes much too fast"),
        "<10": _("Breathes much too slowly"),
        "breathes after airway opened": _("Breathes only once the airway is opened"),
        "apnoeic after airway opened": _("Does not breathe, even with the airway open"),
    }
    refill = {"<2 s": _("A refill under 2 s"), ">2 s": _("A refill over 2 s")}
    pulse = {"present": _("Has a radial pulse"), "absent": _("Has no radial pulse")}
    avpu = {each.value: each.label for each in Avpu}
    mind = {"obeys": _("Obeys commands"), "does not obey": _("Does not obey commands"), **avpu}
    return [
        Column("age", _Age(), aliases=("age sex", "age gender", "age group", "years")),
        Column("protocol", _PROTOCOL, aliases=("algorithm",)),
        Column(
            "walks",
            _Words("walks", phrases.read_walking, yes_no, "walks"),
            aliases=(
                *("walking", "walk", "can walk", "able to walk", "ambulatory", "ambulation"),
                *("walking wounded", "mobility", "mobile", "Mobilität"),
            ),
            hints=("walk", "walks", "walking", "ambulatory", "ambulate"),
            unless=_OTHERWISE,
            careful=True,
        ),
        Column(
            "breathing",
            _Words("breathing", phrases.read_breathing, breathing, "breathing"),
            aliases=("breathes", "spontaneous breathing"),
        ),
        Column(
            "breathes_after_airway",
            YES_NO,
            aliases=("after airway", "breathing after airway", "breathes after airway opened"),
        ),
        Column(
            "respiratory_rate",
            _Words("respiratory_rate", _read_rate, breathing),
            aliases=(
                *("rr", "resp", "resps", "resp rate", "respiration", "respirations", "breaths"),
                *("respiration rate", "breathing rate", "breaths per minute", "breaths min"),
                "rr min",
            ),
            hints=("rr", "resp", "respirations"),
            unless=_OTHERWISE,
        ),
        Column("pulse", _Words("pulse", phrases.read_pulse, pulse, "pulse")),
        Column(
            "radial_pulse",
            _Words("pulse", phrases.read_pulse, pulse, "pulse"),
            aliases=(
                *("radial", "radial pulse present", "palpable pulse", "pulse present"),
                *("peripheral pulse", "distal pulse"),
            ),
            hints=("radial",),
            unless=_OTHERWISE,
            careful=True,
            in_template=False,
        ),
        Column(
            "heart_rate",
            _Words("heart_rate", phrases.read_heart_rate, {}),
            aliases=("hr", "pulse rate"),
        ),
        Column(
            "capillary_refill",
            _Words("capillary_refill", phrases.read_refill, refill),
            aliases=("cap refill", "refill", "crt", "cap refill time", "capillary refill time"),
            hints=("refill", "crt", "rekap"),
            unless=_OTHERWISE,
        ),
        Column(
            "perfusion",
            _Words("perfusion", phrases.read_perfusion, pulse | refill),
            aliases=("circulation", "pulse cap refill", "pulse perfusion"),
            help=_("A pulse or a refill, in words."),
            in_template=False,
        ),
        Column(
            "obeys",
            _Words("obeys", phrases.read_mental_status, yes_no, "obeys"),
            aliases=("obeys commands", "follows commands", "follows simple commands", "commands"),
            hints=("commands", "obey", "obeys"),
            unless=_OTHERWISE,
            careful=True,
        ),
        Column("avpu", _Words("avpu", phrases.read_mental_status, avpu)),
        Column(
            "mental_status",
            _Words("mental_status", phrases.read_mental_status, mind),
            aliases=(
                *("mental", "mental state", "mentation", "consciousness", "loc", "neuro"),
                *("level of consciousness", "responsiveness"),
            ),
            help=_("Obeying or AVPU, in words."),
            in_template=False,
        ),
        Column(
            "vital_signs",
            _Words("vital_signs", phrases.read_vital_signs, {}),
            aliases=("vitals",),
            help=_("Several findings in one cell, such as RR 36, HR 120, obeys commands."),
            in_template=False,
        ),
        *(Column(name, YES_NO) for name in _YES_NO_FINDINGS),
        Column("uncontrolled_bleeding", YES_NO, aliases=("spurting bleed",)),
        Column(
            "severe_bleeding",
            YES_NO,
            aliases=(
                *("catastrophic bleeding", "catastrophic haemorrhage", "catastrophic hemorrhage"),
                *("heavy bleeding", "major bleeding", "lebensbedrohliche Blutung"),
            ),
        ),
        Column("talks", YES_NO, aliases=("talking", "can talk", "speaks")),
        Column(
            "penetrating_injury",
            YES_NO,
            aliases=("penetrating", "penetrating wound", "penetrating trauma"),
        ),
        Column("severe_pain", YES_NO, aliases=("starke Schmerzen am Körperstamm",)),
        Column("submersion_or_smoke", YES_NO),
        Column("likely_to_survive", YES_NO, in_template=False),
        Column(
            "systolic_pressure",
            Number(*LIMITS["systolic_pressure"], units=("mmHg",)),
            aliases=("systolic", "systolic bp", "sbp"),
        ),
        Column(
            "blood_pressure",
            _Words("blood_pressure", phrases.read_pressure, {}),
            aliases=("bp",),
            help=_("Such as 120/80."),
            in_template=False,
        ),
        Column("gcs", Number(*LIMITS["gcs"], whole=True), aliases=("glasgow coma scale",)),
    ]


def make_category_column() -> Column:
    return Column(
        "category",
        CATEGORY,
        aliases=(
            *("triage", "triage category", "triage colour", "triage color", "triage level"),
            *("triage tag", "tag", "tag colour", "tag color", "colour", "color", "priority"),
            *("correct triage", "expected triage", "answer"),
        ),
        hints=("category", "colour", "color"),
        unless=(*_OTHERWISE, "skin", "hair", "eye", "age", "injury"),
        help=_("Only compared: it is always derived from the findings."),
    )


def read_findings(row: Row) -> CardValues:
    """The fields of a card that the row's findings fill. Raises where two cells disagree."""
    said: CardValues = {}
    for column, value in row.values.items():
        if isinstance(value, CellFindings):
            more = value.said
        elif column == "likely_to_survive" and value is not None:
            more = {"unlikely_to_survive": not value}
        elif column in _CARD_FIELDS and value is not None:
            more = {column: value}
        else:
            continue
        if (merged := phrases.merge(said, more)) is None:
            other = next(name for name in more if said.get(name, more[name]) != more[name])
            problem = _("It contradicts “%s”.") % format_findings({other: said[other]})
            raise FindingsError(problem, fields=(column,))
        said = merged
    return said


def format_findings(said: CardValues) -> str:
    return ", ".join(f"{_FIELDS[name].label}: {format_value(said[name])}" for name in said)


def format_value(value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if value is phrases.NORMAL_RATE:
        return _("normal")
    if isinstance(value, float):
        return format_number(value, ".3g")
    return str(getattr(value, "label", value))
