"""What the data cannot show, in plain sentences. Silence is not evidence."""

from collections.abc import Sequence

import shapely
from more_itertools import map_reduce

from apps.common.text.durations import format_duration
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.cases import Case
from apps.debriefs.analysis.movers import Measure, Movers
from apps.debriefs.report.log_limitations import (
    Notes,
    about_incidents,
    about_silent_phones,
    about_stray_notes,
    about_the_end,
    about_unmatched_words,
    name_in_note,
)
from apps.debriefs.report.shape import DebriefReport, Limitation, PatientFigures
from apps.debriefs.report.times import FEW_PATIENTS
from apps.runs.records import AreaKind

_NOTABLE_GAP_S = 120
_FAR_FROM_AREAS_M = 500


def find_limitations(
    report: DebriefReport, cases: Sequence[Case], movers: Movers
) -> list[Limitation]:
    notes = [
        *about_the_end(movers),
        *_about_conflicts(movers),
        *_about_the_list(cases),
        *about_silent_phones(movers),
        *about_unmatched_words(movers),
        *about_incidents(movers),
    ]
    if movers.is_from_events_alone:
        notes += [
            *_about_events_alone(report),
            *about_stray_notes(movers),
            *_about_the_test(report),
        ]
    else:
        notes += [
            *_about_areas(cases, movers),
            *_about_patients(report),
            *_about_tags(report, movers),
            *_about_noted_times(report, movers),
            *about_stray_notes(movers),
            *_about_files(report, movers),
            *_about_the_test(report),
            *_about_loggers(),
        ]
    return [Limitation(kind=kind, text=text) for kind, text in notes]


def _about_conflicts(movers: Movers) -> Notes:
    if conflicts := movers.evidence.conflicts:
        advice = _(
            "Choose on the run's Logger files page. In a run folder, take the wrong file away or "
            "set left_out = true for it in run.toml."
        )
        yield "conflicting_files", " ".join([*(each.message for each in conflicts), advice])


def _about_the_list(cases: Sequence[Case]) -> Notes:
    if not cases:
        yield "no_patients", _("No patient is listed, so there are no times to report.")
    elif not any(case.tags for case in cases):
        yield "no_tags", _("No tag was noted, so the triage cannot be judged.")


def _about_events_alone(report: DebriefReport) -> Notes:
    yield (
        "events_only",
        _("This rests on what was noted. What nobody noted may still have happened."),
    )
    if report["loggers"]:
        yield "missing_files", _("No logger's file has been added, so there are no tracks.")


def _about_areas(cases: Sequence[Case], movers: Movers) -> Notes:
    ground = movers.ground
    if not ground.zones:
        yield "no_areas", _("No area is drawn, so the tracks cannot show arrivals or stays.")
        return
    if not ground.hospitals and movers.measure is Measure.LEFT_SCENE:
        yield (
            "no_hospital",
            _("No hospital area is drawn, so the times are to leaving the scene, not to hospital."),
        )
    elif not ground.hospitals:
        yield "no_hospital", _("No hospital area is drawn, so only noted arrivals have a time.")
    yield from name_in_note(
        "undrawn_area",
        _(
            "A halt within a walk of the site and outside every area is not counted as leaving, as "
            "it may be a treatment area. Draw it if it is one. That holds for:"
        ),
        (case.label for case in cases if case.story.halts.known.any()),
    )
    near = shapely.union_all([zone.shape for zone in ground.zones]).buffer(_FAR_FROM_AREAS_M)
    paths = [path for group in movers.groups for path in group.paths if path.known.any()]
    if paths and not any(shapely.intersects_xy(near, path.xs, path.ys).any() for path in paths):
        yield (
            "areas_elsewhere",
            _(
                "No track comes near any area. Check where the areas are; "
                "in a file, longitude comes before latitude."
            ),
        )
    yield from name_in_note(
        "other_hospital",
        _("Stayed at a hospital that is meant for other categories, which is not counted:"),
        (
            case.label
            for case in cases
            if case.story.arrived_s is None
            and any(
                visit.kind is AreaKind.HOSPITAL and visit.start_s > case.story.call_s
                for visit in case.visits
                if visit.categories and case.story.category not in visit.categories
            )
        ),
    )


def _about_patients(report: DebriefReport) -> Notes:
    untracked = [each for each in report["patients"] if not each["coverage"]]
    tracked = [each for each in report["patients"] if each["coverage"]]
    yield from name_in_note(
        "untracked",
        _("There is no track, and nothing was noted, so nothing can be said of:"),
        (each["patient"] for each in untracked if not each["steps"]),
    )
    yield from name_in_note(
        "untimed",
        _("With no track and no noted arrival, the time to hospital is unknown for:")
        if report["measure"] == Measure.HOSPITAL
        else _("With no track and no noted leaving, the time to leave the scene is unknown for:"),
        (each["patient"] for each in untracked if each["steps"] and each["arrived_s"] is None),
    )
    yield from name_in_note(
        "fell_silent",
        _("The logger stopped before any arrival, so what happened next is unknown for:"),
        (
            _("%(patient)s (last heard at %(time)s)")
            % {"patient": each["patient"], "time": format_duration(each["unknown"][-1][0])}
            for each in tracked
            if each["arrived_s"] is None and _ends_unknown(each)
        ),
    )
    yield from name_in_note(
        "after_silence",
        _("The logger was silent just before, so the true time may be earlier for:"),
        (each["patient"] for each in report["patients"] if each["after_silence"]),
    )
    yield from name_in_note(
        "gaps",
        _("For part of the time there is no position (indoors, say), and no stay is counted, for:"),
        (
            f"{each['patient']} ({format_duration(seconds)})"
            for each in tracked
            if (seconds := _unknown_before_last_heard(each)) >= _NOTABLE_GAP_S
        ),
    )


def _about_tags(report: DebriefReport, movers: Movers) -> Notes:
    yield from name_in_note(
        "estimated",
        _(
            "A radio tag gives an estimate with a circle, and only while a reader is in range. A "
            "stay or an arrival counts only once the whole circle is inside the area, so stays may "
            "be short and times late, for:"
        ),
        (
            _("%(patient)s (usually within %(radius).0f m)")
            % {"patient": each["patient"], "radius": each["radius_m"]}
            if each["radius_m"]
            else each["patient"]
            for each in report["patients"]
            if each["estimated"]
        ),
    )
    tags = movers.evidence.tags
    yield from name_in_note(
        "sparse_readings",
        _(
            "WiGLE logs a tag only a few times, even while its reader stays beside it. So a "
            "silence says nothing, and stays and times are mostly unknown, for:"
        ),
        (
            entry.patient
            for entry in movers.evidence.roster
            if entry.logger in tags and tags[entry.logger].is_sparse
        ),
    )
    if count := movers.evidence.unplaced_readings:
        sentence = _("Tags' readings not used, since the reader's position is unknown: %(count)d.")
        yield "unplaced_readings", sentence % {"count": count}


def _ends_unknown(patient: PatientFigures) -> bool:
    start, end = patient["unknown"][-1] if patient["unknown"] else (0, 0)
    return end >= patient["observed_s"] and end - start >= _NOTABLE_GAP_S


def _unknown_before_last_heard(patient: PatientFigures) -> int:
    is_lost = patient["arrived_s"] is None and _ends_unknown(patient)
    return sum(end - start for start, end in patient["unknown"][: -1 if is_lost else None])


def _about_noted_times(report: DebriefReport, movers: Movers) -> Notes:
    yield from name_in_note(
        "noted_time",
        _("No track shows the time, so the one that an evaluator noted is used for:"),
        (each["patient"] for each in report["patients"] if each["source"] == "noted"),
    )
    yield from name_in_note(
        "times_disagree",
        _("The track and the noted time disagree, and the track is used, for:"),
        (
            _("%(patient)s (track %(track)s, noted %(noted)s)")
            % {"patient": each["patient"], "track": format_duration(a), "noted": format_duration(b)}
            for each in report["patients"]
            if (a := each["arrived_s"]) is not None
            and (b := each["noted_s"]) is not None
            and abs(a - b) > movers.run.thresholds.noted_tolerance_s
        ),
    )


def _about_files(report: DebriefReport, movers: Movers) -> Notes:
    loggers, evidence = report["loggers"], movers.evidence
    disputed = {logger for conflict in evidence.conflicts for logger in conflict.loggers}
    yield from name_in_note(
        "missing_files",
        _("No file came from these loggers:"),
        (each["logger"] for each in loggers if not (each["files"] or each["readings"])),
    )
    unusable = (each["logger"] for each in loggers if each["files"] and not each["coverage"])
    yield from name_in_note(
        "unusable_files",
        _("These loggers' files give no track within the run (“Repairs and warnings” says why):"),
        (logger for logger in unusable if logger not in disputed),
    )
    worn = {each["logger"] for each in loggers}
    yield from name_in_note(
        "unmatched_files",
        _("These files belong to no listed logger, and are not used:"),
        sorted(x.name for x in evidence.files if x.logger not in worn and not x.left_out),
    )
    tracked = (each["logger"] for each in loggers if each["coverage"])
    owners = map_reduce(tracked, lambda logger: hash(evidence.track_of(logger).to_bytes()))
    yield from name_in_note(
        "identical_tracks",
        _("These loggers have the very same track, so one file may have been copied twice:"),
        (" = ".join(twins) for twins in owners.values() if len(twins) > 1),
    )


def _about_the_test(report: DebriefReport) -> Notes:
    if any(min(each["n_a"], each["n_b"]) < FEW_PATIENTS for each in report["comparisons"]):
        yield (
            "few_patients",
            _(
                "With fewer than four times in a category, the test can hardly find a difference "
                "even where there is one."
            ),
        )


def _about_loggers() -> Notes:
    yield (
        "positions_only",
        _(
            "Loggers show where people were, to within a few metres. They do not show what was "
            "done, said or decided, nor where anyone without a logger was."
        ),
    )
