from collections.abc import Sequence
from dataclasses import asdict

from apps.common.progress import Progress, no_progress
from apps.common.text.translation import get_language
from apps.common.text.translation import gettext as _
from apps.common.triage_systems import using_system
from apps.debriefs.analysis.cases import Case
from apps.debriefs.analysis.evidence import Evidence
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.report import events, groups, limitations, loggers, patients, places
from apps.debriefs.report.admissions import describe_admissions
from apps.debriefs.report.command import describe_command
from apps.debriefs.report.findings import admissions, areas, decline, leaders, loads, order, tags
from apps.debriefs.report.findings.editing import apply_review
from apps.debriefs.report.findings.kinds import FindingCollector
from apps.debriefs.report.hospitals import describe_hospitals, list_transports
from apps.debriefs.report.moments import list_key_moments
from apps.debriefs.report.resources import describe_injects, describe_resources
from apps.debriefs.report.review import DebriefReview
from apps.debriefs.report.shape import FORMAT, RULES, DebriefReport, Finding, RunFacts
from apps.debriefs.report.splits import describe_splits
from apps.debriefs.report.times import compare_categories
from apps.debriefs.report.triage import describe_triage


def compose_report(evidence: Evidence, progress: Progress = no_progress) -> DebriefReport:
    """With the findings as they are drafted. `review_report` lays an evaluator's edits over it."""
    return report_on(Movers(evidence), progress)


def review_report(report: DebriefReport, review: DebriefReview) -> DebriefReport:
    return apply_review(report, drafted_in(report), review)


def drafted_in(report: DebriefReport) -> list[Finding]:
    """Of a report that has not been reviewed."""
    return [*report["findings"], *report["strengths"]]


def report_on(movers: Movers, progress: Progress = no_progress) -> DebriefReport:
    with using_system(movers.run.system):
        return _compose(movers, progress)


def _compose(movers: Movers, progress: Progress) -> DebriefReport:
    evidence = movers.evidence
    progress(0.0, _("Finding arrivals and stays"))
    cases = [Case(story, movers) for story in movers.patients]
    patient_figures = [patients.describe_patient(case) for case in cases]
    followed_s = {x.label: round(x.followed_s - x.story.call_s) for x in cases if x.followed_s}
    progress(0.2, _("Making heat maps"))
    regions, maps = places.describe_places(movers)
    progress(0.4, _("Seeing who moved together"))
    report = DebriefReport(
        format=FORMAT,
        rules=RULES,
        language=get_language(),
        run=_facts(movers),
        measure=movers.measure.value,
        patients=patient_figures,
        categories=patients.describe_categories(patient_figures),
        comparisons=compare_categories(patient_figures, followed_s),
        regions=[region for region in regions if region["category"]],
        team_regions=[region for region in regions if not region["category"]],
        groups=groups.describe_groups(movers),
        events=events.describe_events(movers, cases),
        moments=[],
        triage=describe_triage(cases),
        command=describe_command(movers),
        resources=describe_resources(evidence.run),
        injects=describe_injects(evidence.run),
        hospitals=describe_hospitals(list_transports(cases, movers), evidence.standards.hospitals),
        admissions=describe_admissions(cases, movers),
        findings=[],
        headlines=[],
        strengths=[],
        struck_out=[],
        discussion=[],
        limitations=[],
        loggers=loggers.describe_loggers(evidence),
        thresholds={name: float(value) for name, value in asdict(evidence.run.thresholds).items()},
        maps=maps,
    )
    if evidence.run.system:
        report["run"]["protocol"] = evidence.run.system.value
    report["moments"] = list_key_moments(report)
    if splits := describe_splits(evidence.run, cases, patient_figures):
        report["splits"] = splits
    found = _draw_findings(report, cases, movers)
    report["limitations"] = limitations.find_limitations(report, cases, movers)
    # At a tabletop nobody is reached and nobody leaves, so those questions do not arise.
    if movers.has_tracks or any(case.story.notes for case in cases):
        report["limitations"] = [*found.open_questions, *report["limitations"]]
    return apply_review(report, found.in_order(), DebriefReview())


def _draw_findings(
    report: DebriefReport, cases: Sequence[Case], movers: Movers
) -> FindingCollector:
    found = FindingCollector()
    tags.judge_tags(found, cases, report["triage"])
    tags.judge_reach(found, cases, movers)
    order.judge_order(found, cases)
    areas.judge_waits(found, cases, movers)
    areas.judge_areas(found, cases, movers)
    decline.judge_declines(found, cases)
    leaders.judge_command(found, report["command"], movers.evidence.standards)
    loads.judge_loads(found, cases, movers)
    admissions.judge_admissions(found, report["admissions"])
    return found


def _facts(movers: Movers) -> RunFacts:
    run = movers.run
    return RunFacts(
        name=run.name,
        place=run.place,
        time_zone=run.time_zone,
        call=run.call.astimezone(run.zone).isoformat(),
        end=run.end.astimezone(run.zone).isoformat(),
        length_s=round(run.length_s),
        paused_s=round((run.end - run.call).total_seconds() - run.length_s),
        pauses=events.describe_pauses(run),
        simulated=run.is_simulated,
        incidents=[
            {
                "name": name,
                "call": call.astimezone(run.zone).isoformat(),
                "call_s": round(run.seconds_at(call)),
            }
            for name, call in movers.calls.items()
        ],
    )
