"""Findings with their moments: the time of day, and where in the report to look."""

from datetime import UTC, datetime, timedelta
from typing import Any

from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.text.durations import format_duration
from apps.common.zones import parse_zone
from apps.debriefs.presentation.paging import Paging
from apps.debriefs.report.findings.keys import basis_of
from apps.debriefs.report.findings.kinds import FindingKind
from apps.debriefs.report.moments import call_s_of
from apps.debriefs.report.review import OWN, FindingTopic
from apps.debriefs.report.shape import DebriefReport, Finding, PatientFigures

_STRENGTHS_ON_THE_FIRST_PAGE = 4


def lay_out_findings(
    report: DebriefReport, patients: list[PatientFigures], paging: Paging
) -> dict[str, Any]:
    """`patients` are in the order of their table."""

    def lay_out(finding: Finding) -> dict[str, Any]:
        return {**_lay_out(finding, report), "link": _link(finding, report, patients, paging)}

    by_key = {each["key"]: each for each in report["findings"]}
    first = max(_STRENGTHS_ON_THE_FIRST_PAGE, sum(x["goes_first"] for x in report["strengths"]))
    return {
        "findings": paging.rows("findings", report["findings"], lay_out),
        "headlines": [lay_out(by_key[key]) for key in report["headlines"]],
        "strengths": paging.rows("strengths", report["strengths"], lay_out),
        "first_strengths": report["strengths"][:first],
        "struck_out": paging.rows("struck_out", report["struck_out"], lay_out),
    }


def replay_events_of(report: DebriefReport) -> list[tuple[int, str]]:
    return [(each["at_s"], each["text"]) for each in report["events"] if each["at_s"] >= 0]


def present_replay(report: DebriefReport) -> dict[str, Any]:
    moments = [x for x in (*report["findings"], *report["strengths"]) if x["at_s"] is not None]
    return {
        "moments": [_lay_out(x, report) for x in sorted(moments, key=lambda x: x["at_s"] or 0)],
        "length_s": report["run"]["length_s"],
        "story": {
            "findings": {x["key"]: _at_its_moment(x) for x in moments},
            "declines": {
                patient["patient"]: [
                    [step["at_s"] + call_s_of(patient, report), step["category"]]
                    for step in patient["steps"]
                    if step["kind"] == "got_worse"
                ]
                for patient in report["patients"]
                if patient["got_worse"]
            },
            "groups": {x: _("%(category)s patients") % {"category": x.label} for x in Category},
        },
    }


def _at_its_moment(finding: Finding) -> dict[str, Any]:
    most = 1 if finding["kind"] == FindingKind.LEFT_EARLY else None
    return {"at": finding["at_s"], "patients": finding["patients"][:most]}


def _lay_out(finding: Finding, report: DebriefReport) -> dict[str, Any]:
    at_s, is_own = finding["at_s"], finding["kind"] == OWN
    return {
        **finding,
        "label": (FindingTopic(finding["topic"]) if is_own else FindingKind(finding["kind"])).label,
        "is_own": is_own,
        "basis": basis_of(finding),
        "after": None if at_s is None else format_duration(at_s, exact=True),
        "time": None if at_s is None else _time_of_day(at_s, report),
    }


def _time_of_day(at_s: int, report: DebriefReport) -> str:
    run = report["run"]
    paused_s = sum(pause["length_s"] for pause in run["pauses"] if pause["at_s"] < at_s)
    time = datetime.fromisoformat(run["call"]).astimezone(UTC) + timedelta(seconds=at_s + paused_s)
    return f"{time.astimezone(parse_zone(run['time_zone'])):%H:%M}"


def _link(
    finding: Finding, report: DebriefReport, patients: list[PatientFigures], paging: Paging
) -> str:
    """To the first patient's timeline, or else the event nearest in time."""
    for index, patient in enumerate(patients):
        if patient["patient"] in finding["patients"][:1]:
            return f"{paging.address_of_row('patients', index)}#patient-{index}"
    at_s, events = finding["at_s"], report["events"]
    if at_s is None or not events:
        return ""
    index = min(range(len(events)), key=lambda n: abs(events[n]["at_s"] - at_s))
    return f"{paging.address_of_row('events', index)}#event-{index}"
