"""The shape of `debrief.json`, as docs/formats.md describes it.

Times are seconds from the call, without pauses: a patient's from their own call, all others from
the run's first.
"""

import json
from collections.abc import Mapping
from typing import Any, NotRequired, TypedDict

FORMAT = 1
RULES = 2
"""Raise it when the same evidence would give another report. Stored ones are then built again."""


class IncidentFacts(TypedDict):
    name: str
    call: str
    call_s: int


class PauseFacts(TypedDict):
    start: str
    end: str
    at_s: int
    length_s: int


class RunFacts(TypedDict):
    name: str
    place: str
    time_zone: str
    call: str
    end: str
    length_s: int
    paused_s: int
    pauses: list[PauseFacts]
    simulated: bool
    incidents: list[IncidentFacts]
    protocol: NotRequired[str]
    """Whose names its sentences give the categories. Without it, they go by their colours."""


class StayFigures(TypedDict):
    area: str
    kind: str
    start_s: int
    end_s: int
    duration_s: int


class StepFigures(TypedDict):
    at_s: int
    kind: str
    source: str
    text: str
    category: str | None
    is_fatal: bool


class PatientTimes(TypedDict):
    category: str
    arrived_s: int | None
    censored_s: int | None


class PatientFigures(PatientTimes):
    patient: str
    incident: str | None
    loggers: list[str]
    source: str | None
    noted_s: int | None
    destination: str | None
    after_silence: bool
    estimated: bool
    radius_m: float | None
    observed_s: int
    coverage: float
    unknown: list[list[int]]
    stays: list[StayFigures]
    time_in_areas_s: dict[str, int]
    noted_stays: list[StayFigures]
    on_scene_s: int | None
    left_s: int | None
    got_worse: bool
    steps: list[StepFigures]


class CategoryFigures(TypedDict):
    count: int
    arrived: int
    not_arrived: list[str]
    first_s: float | None
    lower_quartile_s: float | None
    median_s: float | None
    km_median_s: float | None
    upper_quartile_s: float | None
    last_s: float | None
    curve: list[list[float]]


class Comparison(TypedDict):
    a: str
    b: str
    n_a: int
    n_b: int
    p: float
    sooner: str | None
    count_a: int
    count_b: int
    log_rank_p: float | None
    log_rank_sooner: str | None


class RegionFigures(TypedDict):
    category: str | None
    group: str
    area: str | None
    lat: float
    lon: float
    x_m: float
    y_m: float
    person_s: int


class MapArea(TypedDict):
    name: str
    kind: str
    rings_m: list[list[list[float]]]


class HeatMap(TypedDict):
    group: str
    category: str | None
    tracked: int
    bounds_m: list[int]
    cells: list[list[int]]


class MapFigures(TypedDict):
    origin: list[float]
    cell_m: int
    areas: list[MapArea]
    heat: list[HeatMap]


class GroupFigures(TypedDict):
    group: str
    category: str | None
    members: int
    behaviour: str
    tested_frames: int
    aligned_frames: int
    aligned_frames_corrected: int
    longest_aligned_s: int
    within_deg: list[float | None]
    across_deg: list[float | None]
    aligned: list[list[int]]
    aligned_corrected: list[list[int]]


class LoggerFigures(TypedDict):
    logger: str
    wearer: str
    files: int
    readings: int
    fixes: int
    dropped: int
    coverage: float
    warnings: list[str]


class EventFacts(TypedDict):
    time: str
    at_s: int
    event: str
    patient: str
    value: str
    subject: str
    by: str
    flags: list[str]
    text: str
    right_category: str | None
    received: str | None


class Limitation(TypedDict):
    kind: str
    text: str


class Finding(TypedDict):
    key: str
    kind: str
    topic: str
    patients: list[str]
    at_s: int | None
    text: str
    evidence: str
    drafted: str | None
    goes_first: bool
    is_outdated: bool


class TagFigures(TypedDict):
    patient: str
    at_s: int
    tag: str
    right: str
    verdict: str
    is_first: bool
    is_reported: bool
    missed_step: str | None
    reasoning: str | None


class TriageCounts(TypedDict):
    tagged: int
    right: int
    over: int
    under: int
    critical: int
    reds: int
    reds_missed: int
    accuracy: float
    over_rate: float
    under_rate: float
    last_tag_s: int | None


class TriageFigures(TriageCounts):
    matrix: dict[str, dict[str, int]]
    tags: list[TagFigures]
    untagged: list[str]


class ItemFigures(TypedDict):
    text: str
    mark: int | None
    at_s: int | None
    target_s: int | None
    taken_s: int | None
    in_time: bool | None


class ChecklistFigures(TypedDict):
    post: str
    label: str
    score: int
    most: int
    items: list[ItemFigures]


class CommandFigures(TypedDict):
    first_arrival_s: int | None
    first_arrival_source: str | None
    is_first_arrival_known: bool
    checklists: list[ChecklistFigures]


class ResourceFigures(TypedDict):
    name: str
    requested_s: int | None
    released_s: int | None


class InjectFigures(TypedDict):
    subject: str
    # Reports that 0.1.0 stored lack these two.
    number: NotRequired[str]
    kind: NotRequired[str]
    message: str
    expected_action: str
    due_s: int
    fired_s: int | None
    skipped: str | None
    # These three are there only if someone said whether the expected action happened.
    happened: NotRequired[bool]
    happened_s: NotRequired[int | None]
    remark: NotRequired[str]


class LoadFigures(TypedDict):
    category: str
    sent: int
    capacity: int | None
    proposed: int | None


class HospitalFigures(TypedDict):
    name: str
    drive_s: int | None
    loads: list[LoadFigures]


class PartFigures(TypedDict):
    """Of one unit, shift or station."""

    name: str
    is_whole: bool
    """Nobody else played, so all the run's figures are its own."""
    tagged: int
    right: int
    over: int
    under: int
    reds: int
    reds_missed: int
    treated: int
    carried: list[PatientTimes]
    median_s: float | None


class MomentFacts(TypedDict):
    time: str
    at_s: int


class ActivationFigures(MomentFacts):
    level: str


class HospitalLogFigures(TypedDict):
    name: str
    kept_log: bool
    logged_patients: bool
    told: MomentFacts | None
    activations: list[ActivationFigures]


class AdmissionFigures(TypedDict):
    patient: str
    fate: str
    tag: str | None
    unit: str
    left: MomentFacts | None
    sent_to: str | None
    hospital: str | None
    arrived: MomentFacts | None
    triage: str | None
    went_to: str


class AdmissionsFigures(TypedDict):
    hospitals: list[HospitalLogFigures]
    patients: list[AdmissionFigures]


class KeyMoment(TypedDict):
    kind: str
    at_s: int


class RemarkFacts(TypedDict):
    speaker: str
    text: str


class DebriefReport(TypedDict):
    format: int
    rules: int
    language: str
    run: RunFacts
    measure: str
    patients: list[PatientFigures]
    categories: dict[str, CategoryFigures]
    comparisons: list[Comparison]
    regions: list[RegionFigures]
    team_regions: list[RegionFigures]
    groups: list[GroupFigures]
    events: list[EventFacts]
    moments: list[KeyMoment]
    triage: TriageFigures | None
    command: CommandFigures
    resources: list[ResourceFigures]
    injects: list[InjectFigures]
    hospitals: list[HospitalFigures]
    admissions: AdmissionsFigures | None
    findings: list[Finding]
    headlines: list[str]
    strengths: list[Finding]
    struck_out: list[Finding]
    discussion: list[RemarkFacts]
    limitations: list[Limitation]
    loggers: list[LoggerFigures]
    thresholds: dict[str, float]
    maps: MapFigures
    splits: NotRequired[dict[str, list[PartFigures]]]


def report_json(report: DebriefReport) -> bytes:
    """A line for each patient, region and so on: readable, without a line for every number."""

    def dump(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def section(value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n    " + ",\n    ".join(map(dump, value)) + "\n  ]"
        return dump(value)

    lines = (f"  {dump(key)}: {section(value)}" for key, value in report.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


class TrendFigures(TypedDict):
    """The little of a report that trends use, under the same keys."""

    scenario: str
    """Its title, or blank."""
    rules: int
    language: str
    measure: str
    patients: list[PatientTimes]
    triage: TriageCounts | None
    command: CommandFigures
    splits: NotRequired[dict[str, list[PartFigures]]]


def narrowed(shape: type, figures: Mapping[str, object]) -> Any:
    """With only the keys that `shape` has."""
    return {key: value for key, value in figures.items() if key in shape.__annotations__}


def trend_figures(report: DebriefReport, scenario: Mapping[str, Any]) -> TrendFigures:
    return TrendFigures(
        scenario=scenario.get("title") or "",
        rules=report["rules"],
        language=report["language"],
        measure=report["measure"],
        patients=[narrowed(PatientTimes, each) for each in report["patients"]],
        triage=narrowed(TriageCounts, report["triage"]) if report["triage"] else None,
        command=report["command"],
        splits=report.get("splits", {}),
    )
