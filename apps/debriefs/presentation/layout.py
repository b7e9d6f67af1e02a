from datetime import datetime
from functools import partial
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from more_itertools import chunked

from apps.common.categories import Category
from apps.common.documents.charts import Drawing
from apps.common.documents.fonts import unprintable
from apps.common.documents.pdf import render_document
from apps.common.triage_systems import using_system
from apps.common.zones import parse_zone
from apps.debriefs.analysis.movers import Measure
from apps.debriefs.figures.arrivals import draw_arrival_curves, draw_box_plots
from apps.debriefs.figures.heat import draw_heat_legend
from apps.debriefs.figures.minutes import in_both_widths
from apps.debriefs.figures.story import ROWS_HEIGHT, draw_story
from apps.debriefs.figures.timeline import draw_timeline
from apps.debriefs.presentation import movement
from apps.debriefs.presentation.admissions import lay_out_admissions
from apps.debriefs.presentation.events import doubts_of, lay_out_event, list_pauses
from apps.debriefs.presentation.findings import lay_out_findings
from apps.debriefs.presentation.folds import arrange_folds
from apps.debriefs.presentation.paging import Paging
from apps.debriefs.presentation.story import rows_height_on_paper, tell_story
from apps.debriefs.presentation.summary import can_tell_times, key_figures, summarise_categories
from apps.debriefs.presentation.tables import lay_out_checklists, lay_out_hospitals, lay_out_triage
from apps.debriefs.report.shape import RULES, DebriefReport, PatientFigures
from apps.hospitals.basemap.background import Backdrop
from apps.runs.records import Thresholds
from apps.runs.records.units import Split

_PATIENTS_IN_A_TIMELINE = 30
_EVENTS_ON_PAPER = 2000
_WHOLE = Paging()


def render_printable(
    report: DebriefReport,
    paper: str,
    units: str,
    backdrop: Backdrop | None = None,
    *,
    is_annex: bool = False,
    is_outdated: bool = False,
) -> str:
    system = report["run"].get("protocol")
    with using_system(system):
        context = (present_annex if is_annex else present_debrief)(report, units, backdrop)
    title = _("Debrief of simulated data: %s") if report["run"]["simulated"] else _("Debrief: %s")
    title %= report["run"]["name"]
    title = _("Annex. %s") % title if is_annex else title
    title = _("Out of date. %s") % title if is_outdated else title
    context |= {"on_paper": True, "is_outdated": is_outdated, "title": title}
    context |= {key: datetime.fromisoformat(report["run"][key]) for key in ("call", "end")}
    with timezone.override(parse_zone(report["run"]["time_zone"])), using_system(system):
        return render_document("debriefs/document.html", context, paper=paper)


def present_to_the_room(report: DebriefReport, paging: Paging = _WHOLE) -> dict[str, Any]:
    """The sections that the presenter view has too."""
    patients = sorted(report["patients"], key=_urgency_then_time)
    listed = paging.rows("patients", patients)
    arrived = sum(patient["arrived_s"] is not None for patient in patients)
    to_hospital = report["measure"] == Measure.HOSPITAL
    findings, story = lay_out_findings(report, patients, paging), tell_story(report)
    height: float = ROWS_HEIGHT
    if paging is _WHOLE:
        height = rows_height_on_paper(report, findings["first_strengths"])
    return {
        **findings,
        **lay_out_triage(report, paging),
        **lay_out_checklists(report),
        **lay_out_hospitals(report),
        "report": report,
        "story": story and in_both_widths(partial(draw_story, story, rows_height=height)),
        "key_figures": key_figures(report),
        "by_category": summarise_categories(report),
        "has_steps": any(patient["steps"] or patient["coverage"] for patient in patients),
        "got_worse": [patient["patient"] for patient in patients if patient["got_worse"]],
        "pauses": list_pauses(report),
        "events_only": any(each["kind"] == "events_only" for each in report["limitations"]),
        "has_times": can_tell_times(report),
        "to_hospital": to_hospital,
        "patients": listed,
        "arrived": arrived,
        "tracked_loggers": sum(bool(logger["coverage"]) for logger in report["loggers"]),
        "curves": arrived and in_both_widths(partial(draw_arrival_curves, report)),
        "box_plots": arrived and in_both_widths(partial(draw_box_plots, report)),
        "timelines": _timelines(report, listed, _("Arrived") if to_hospital else _("Left")),
    }


def present_debrief(
    report: DebriefReport,
    units: str,
    backdrop: Backdrop | None = None,
    paging: Paging = _WHOLE,
    *,
    is_editing: bool = False,
) -> dict[str, Any]:
    events = report["events"][: _EVENTS_ON_PAPER if paging is _WHOLE else None]
    context = {
        **present_to_the_room(report, paging),
        "splits": [(Split(x).label, parts) for x, parts in report.get("splits", {}).items()],
        "door": lay_out_admissions(report, paging),
        "has_old_rules": report["rules"] < RULES,
        "events": paging.rows("events", events, partial(lay_out_event, call=report["run"]["call"])),
        "events_left_off": len(report["events"]) - len(events),
        "doubtful_events": sum(bool(doubts_of(event)) for event in report["events"]),
        "heat_legend": in_both_widths(draw_heat_legend),
        "patient_places": [
            movement.draw_place(place, report, backdrop, units)
            for place in movement.patient_places(report)
        ],
        "logger_remarks": paging.rows(
            "repairs", list(movement.logger_remarks(report).items()), tuple
        ),
        "thresholds": [
            (label, report["thresholds"][name])
            for name, label in Thresholds.labels().items()
            if name in report["thresholds"]
        ],
    }
    return context | {"folds": arrange_folds(context, is_editing=is_editing), "editing": is_editing}


def present_annex(
    report: DebriefReport,
    units: str,
    backdrop: Backdrop | None = None,
    paging: Paging = _WHOLE,
) -> dict[str, Any]:
    draw = partial(movement.draw_place, report=report, backdrop=backdrop, units=units)
    return {
        "is_annex": True,
        "report": report,
        "heat_legend": in_both_widths(draw_heat_legend),
        "team_places": paging.rows("teams", movement.team_places(report), draw),
        "groups": paging.rows("groups", report["groups"], partial(movement.lay_out_group, report)),
        "any_group_tested": any(group["tested_frames"] for group in report["groups"]),
        "loggers": paging.rows("loggers", report["loggers"]),
    }


def unprintable_words(report: DebriefReport) -> list[str]:
    """Of the users' own, those that this computer has no font for."""
    written = (*report["findings"], *report["strengths"], *report["events"], *report["discussion"])
    texts = [report["run"]["name"], *(area["name"] for area in report["maps"]["areas"])]
    texts += [each["patient"] for each in report["patients"]]
    texts += [*(x["group"] for x in report["groups"]), *(x["text"] for x in written)]
    return unprintable(dict.fromkeys(" ".join(texts).split()))


def _urgency_then_time(patient: PatientFigures) -> tuple[int, bool, int]:
    urgency = Category(patient["category"]).rank
    return urgency, patient["arrived_s"] is None, patient["arrived_s"] or 0


def _timelines(
    report: DebriefReport, patients: list[PatientFigures], done_label: str
) -> list[Drawing]:
    if not any(patient["coverage"] or patient["steps"] for patient in patients):
        return []
    parts = chunked(patients, _PATIENTS_IN_A_TIMELINE)
    return [draw_timeline(each, report["run"]["length_s"], done_label) for each in parts]
