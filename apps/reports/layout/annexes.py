"""Each hospital's annex of the report, and its letter of participation."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.categories import Category
from apps.common.documents import blocks
from apps.common.documents.blocks import Block, Bullet, Paragraph, Table, Title, lines_of
from apps.common.text import fingerprint, label_key, one_line
from apps.debriefs.presentation.admissions import (
    describe_activations,
    describe_fate,
    describe_told,
    time_of_day,
)
from apps.debriefs.report.admissions import Fate
from apps.debriefs.report.shape import AdmissionFigures, HospitalLogFigures
from apps.reports.domain.content import ActionContent, Content, ObservationContent
from apps.reports.terms import PassageKey

NOTHING = "–"


@dataclass(frozen=True)
class RunAtHospital:
    name: str
    log: HospitalLogFigures
    patients: list[AdmissionFigures]

    @property
    def arrivals(self) -> int:
        here = (each for each in self.patients if each["hospital"] == self.log["name"])
        return sum(each["fate"] == Fate.ARRIVED for each in here)


@dataclass(frozen=True)
class Annex:
    hospital: str
    runs: list[RunAtHospital]

    @property
    def key(self) -> str:
        return fingerprint(self.hospital)

    @property
    def took_part(self) -> bool:
        """Being named as a destination is no proof of that."""
        return any(run.log["kept_log"] for run in self.runs)


def list_annexes(content: Content) -> list[Annex]:
    """Of the hospitals that kept a log, and of those that were sent patients in the same runs."""
    annexes: dict[str, Annex] = {}
    for run in content["runs"]:
        if admissions := run.get("admissions"):
            for log in admissions["hospitals"]:
                name = log["name"]
                own = [x for x in admissions["patients"] if name in {x["hospital"], x["sent_to"]}]
                annex = annexes.setdefault(name, Annex(name, []))
                annex.runs.append(RunAtHospital(run["name"], log, own))
    return [annexes[name] for name in sorted(annexes)]


def annex_blocks(annex: Annex, content: Content) -> list[Block]:
    return [*(block for run in annex.runs for block in _run(run)), *_lessons(annex, content)]


def letter_blocks(annex: Annex, content: Content) -> list[Block]:
    """It says only what the hospital's own log shows."""
    words = {**content, "hospital": annex.hospital, "date": format_day(content["date"])}
    opening = _(
        "%(hospital)s took part in “%(name)s”, a mass-casualty exercise that %(organisation)s "
        "held on %(date)s."
    )
    rows = [
        [
            run.name,
            time_of_day(run.log["told"]),
            "\n".join(f"{time_of_day(x)} {x['level']}" for x in run.log["activations"]) or NOTHING,
            str(run.arrivals) if run.log["logged_patients"] else NOTHING,
        ]
        for run in annex.runs
        if run.log["kept_log"]
    ]
    header = [_("Scenario"), _("Told"), _("Plan activated"), _("Patients received")]
    closing = _(
        "All patients were simulated. The hospital's annex of the after-action report has the "
        "details. This letter confirms that it took part, and is no proof of compliance with any "
        "rule. We thank its staff."
    )
    signing = [_("Name and post"), _("Signature"), _("Date")]
    return [
        Paragraph(_("To whom it may concern,")),
        Paragraph(opening % words),
        Paragraph(_("Its log of the exercise shows the following.")),
        Table("part", (42, 14, 26, 18), header, rows),
        Paragraph(closing),
        Paragraph(_("For %(organisation)s:") % words),
        Table("signing", (24, 76), (), [[each, ""] for each in signing], row_mm=11),
    ]


def _run(run: RunAtHospital) -> Iterator[Block]:
    log = run.log
    yield Title(run.name)
    if log["kept_log"]:
        counts = _("%(sent)d sent from the scene, %(arrived)d arrived") % {
            "sent": sum(each["sent_to"] == log["name"] for each in run.patients),
            "arrived": run.arrivals,
        }
        rows = [
            (_("Told"), describe_told(log)),
            (_("Plan activated"), "\n".join(describe_activations(log))),
            *([(_("Patients"), counts)] if log["logged_patients"] else []),
        ]
        yield Table("response", (24, 76), (), rows)
    else:
        yield Paragraph(_("We have no log from this hospital, so this is what the scene noted."))
    if run.patients:
        times = pgettext("heading of a time", "Left"), pgettext("heading of a time", "Arrived")
        header = [_("Patient"), _("Tag"), _("Unit"), *times, _("Own triage"), _("Went to")]
        lines = [_patient(each, log["name"]) for each in run.patients]
        yield Table("admissions", (10, 14, 14, 11, 11, 14, 26), header, lines)


def _patient(patient: AdmissionFigures, hospital: str) -> list[str]:
    def colour(value: str | None) -> str:
        return Category(value).label if value else NOTHING

    scene = [patient["patient"], colour(patient["tag"]), patient["unit"] or NOTHING]
    scene.append(time_of_day(patient["left"]))
    if patient["hospital"] not in {None, hospital}:
        return [*scene, NOTHING, NOTHING, _("Arrived at %s") % patient["hospital"]]
    outcome = "\n".join(filter(None, [patient["went_to"], describe_fate(patient)])) or NOTHING
    return [*scene, time_of_day(patient["arrived"]), colour(patient["triage"]), outcome]


def _lessons(annex: Annex, content: Content) -> Iterator[Block]:
    """The report's points that are tied to this hospital, so that each is written once."""
    own = annex.hospital

    def points(observations: Iterator[ObservationContent]) -> list[Bullet]:
        tied = (x for x in observations if own in x.get("hospitals", ()))
        return list(dict.fromkeys(Bullet(x["text"], x["evidence"]) for x in tied))

    objectives = content["objectives"]
    found = [x for run in content["runs"] for x in run.get("hospital_findings", ())]
    further = [
        Bullet(line)
        for line in lines_of(content["passages"].get(PassageKey.FINDINGS, ""))
        if any(each["hospital"] == own and one_line(each["text"]) in line for each in found)
    ]
    actions = [
        Bullet(each["text"], _owner(each))
        for each in content["actions"]
        if own in each.get("hospitals", ()) or label_key(each["responsible"]) == label_key(own)
    ]
    sides = {
        _("Strengths"): points(x for each in objectives for x in each["strengths"]),
        _("Areas for improvement"): points(x for each in objectives for x in each["improvements"]),
        _("Further findings"): further,
        _("Corrective actions"): actions,
    }
    for title, items in sides.items():
        yield from blocks.under(title, blocks.listed(items))


def _owner(action: ActionContent) -> str:
    if action["due_on"] is None:
        return action["responsible"]
    return _("%(responsible)s, by %(date)s") % {**action, "date": format_day(action["due_on"])}


def format_day(iso: str, pattern: str = "DATE_FORMAT") -> str:
    return date_format(date.fromisoformat(iso), pattern)
