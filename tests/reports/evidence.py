"""Runs whose debriefs say what a test needs them to."""

from datetime import UTC, date, datetime, timedelta
from uuid import uuid4

from apps.debriefs.models import Debrief
from apps.evaluations.domain.responses import type_in_form
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.editing import save_part
from apps.reports.domain.reviewing import approve
from apps.reports.domain.status import ReportStatus
from apps.reports.models import Action, Observation, Report
from tests.factories import RunFactory
from tests.sketches import noted, patient, report_of

ASSIGNED = {"contact": "Training officer", "start_on": date(2026, 6, 1), "due_on": date(2026, 7, 1)}


def finding(key, text, topic="transport"):
    rest = {"kind": key, "patients": [], "at_s": None, "drafted": None, "is_outdated": False}
    return {"key": key, "topic": topic, "text": text, "evidence": "Seen at the tent.", **rest}


def tags(right, over=0, under=0, critical=0, reds_missed=0, untagged=0):
    tagged = right + over + under
    counts = {"tagged": tagged, "right": right, "over": over, "under": under, "critical": critical}
    counts |= {"reds": 8, "reds_missed": reds_missed}
    return counts | {"accuracy": right / tagged, "untagged": list(map(str, range(untagged)))}


def command(*items):
    """Each item is its mark, and the seconds that it took against a target of 120, or None."""
    listed = [
        {
            "text": f"Report {number}",
            "mark": mark,
            "target_s": 120,
            "taken_s": taken,
            "in_time": None if taken is None else taken <= 120,
        }
        for number, (mark, taken) in enumerate(items, 1)
    ]
    marks = [mark for mark, _taken in items if mark is not None]
    points = {"score": sum(marks), "most": 2 * len(marks)}
    checklist = {"post": "command", "label": "Commander", "items": listed, **points}
    return {"checklists": [checklist], "is_first_arrival_known": True}


def debriefed(drill, name="Bus crash", *, seconds=1200, event="arrived", **says):
    """One red patient, of whom `event` was noted after `seconds`."""
    call = datetime(*drill.date.timetuple()[:3], 8 + drill.runs.count(), tzinfo=UTC)
    run = RunFactory(drill=drill, name=name, call=call, end=call + timedelta(hours=1))
    report = report_of({patient("P1"): None}, areas=(), events=(noted(seconds, event, "P1"),))
    report["run"]["name"] = name
    Debrief.objects.create(
        run=run,
        revision=run.revision,
        report=report | {"findings": [], "strengths": []} | says,
    )
    return run


def rebuild(run, **says):
    debrief = Debrief.objects.get(run=run)
    debrief.report |= says
    debrief.save()


def fill_forms(drill, *forms):
    for answers in forms:
        type_in_form(drill, uuid4(), answers)


def status_of(report):
    return ReportStatus(Report.objects.get(pk=report.pk))


def approved(report, member):
    for action in status_of(report).outline.proposed_actions:
        save_part(action, ASSIGNED)
    now = status_of(report)
    return approve(now.report, member, digest=now.digest, names_checked=True)


def furnish_report(drill, evaluator, name):
    """A report with two versions. Gives one part of each kind, by what the URLs call it."""
    report = draft_report(drill)
    objective, observation, action = (
        report.objectives.first(),
        Observation(report=report),
        Action(report=report),
    )
    save_part(observation, {"objective": objective, "text": name})
    approved(report, evaluator)
    save_part(action, ASSIGNED | {"text": name})
    approved(report, evaluator)
    passage = report.passages.first()
    return {
        "passage": passage,
        "objective": objective,
        "observation": observation,
        "action": action,
    }
