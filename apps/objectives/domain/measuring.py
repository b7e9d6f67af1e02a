"""A target's figure in one run's debrief.

What nobody recorded could have gone either way, so a figure is a range. A target is met only if
all of that range meets it, and missed only if none of it does.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from django.utils.translation import gettext as _

from apps.common.categories import Category, category_words
from apps.common.templatetags.common import percent
from apps.common.text.durations import format_duration
from apps.debriefs.analysis.movers import Measure
from apps.debriefs.report.command import DONE
from apps.debriefs.report.formatting import format_patients
from apps.debriefs.report.shape import DebriefReport, PatientFigures, TagFigures
from apps.objectives.terms import Figure, Rating
from apps.runs.records import AreaKind

_NARROW_MISS = 0.2
"""Of the limit. A target that is missed by more is rated M."""
_TAGGED = ("tagged", "wrongly_tagged")
_ON_THE_SCENE = ("found", "treated", *_TAGGED)


@dataclass(frozen=True)
class Bounds:
    """The least and the most that a figure can have been, in the unit of its limit."""

    evidence: str
    least: float = -math.inf
    most: float = math.inf
    applies: bool = True
    """False if the run had nobody to whom it could happen."""


@dataclass(frozen=True)
class Measurement:
    evidence: str
    rating: Rating | None
    """None if the run cannot say. Never U, which is for a person to say."""
    is_gap: bool = False
    """There was something to measure, and too little was recorded."""


@dataclass(frozen=True)
class _Moment:
    """When something happened to a patient, in seconds from their call."""

    patient: str
    earliest: float
    latest: float = math.inf


def measure(figure: Figure, limit: int, debrief: DebriefReport) -> Measurement:
    bounds = _READERS[figure](debrief)
    direction = -1 if figure.is_floor else 1
    at_best, at_worst = sorted(direction * (end - limit) for end in (bounds.least, bounds.most))
    if at_worst <= 0:
        return Measurement(bounds.evidence, Rating.NO_CHALLENGES)
    if at_best <= 0:
        return Measurement(bounds.evidence, None, is_gap=bounds.applies)
    rating = Rating.SOME_CHALLENGES if at_best <= _NARROW_MISS * limit else Rating.MAJOR_CHALLENGES
    return Measurement(bounds.evidence, rating)


def _patients(debrief: DebriefReport, *categories: Category) -> list[PatientFigures]:
    return [each for each in debrief["patients"] if each["category"] in categories]


def _steps(patient: PatientFigures, *kinds: str) -> list[int]:
    return [step["at_s"] for step in patient["steps"] if step["kind"] in kinds]


def _leaving(patient: PatientFigures, debrief: DebriefReport) -> _Moment:
    left_s, arrived_s = patient["left_s"], patient["arrived_s"]
    if left_s is None and debrief["measure"] == Measure.LEFT_SCENE:
        left_s = arrived_s
    if left_s is not None:
        return _Moment(patient["patient"], left_s, left_s)
    there = _steps(patient, *_ON_THE_SCENE)
    there += [stay["end_s"] for stay in patient["stays"] if stay["kind"] != AreaKind.HOSPITAL]
    gone_by_s = min(_steps(patient, "arrived"), default=math.inf)
    return _Moment(patient["patient"], min(max(there, default=0), gone_by_s), gone_by_s)


def _arriving(patient: PatientFigures, debrief: DebriefReport) -> _Moment:
    if arrived := _steps(patient, "arrived"):
        return _Moment(patient["patient"], arrived[0], arrived[0])
    return _Moment(patient["patient"], _leaving(patient, debrief).earliest)


def _first_tags(debrief: DebriefReport) -> dict[str, TagFigures]:
    tags = debrief["triage"]["tags"] if debrief["triage"] else []
    return {tag["patient"]: tag for tag in tags if tag["is_first"]}


def _all_tagged(debrief: DebriefReport) -> Bounds:
    told = {label for label, tag in _first_tags(debrief).items() if tag["is_reported"]}
    moments = []
    for patient in debrief["patients"]:
        label, at_s = patient["patient"], min(_steps(patient, *_TAGGED), default=math.inf)
        # An actor tells of a tag some time after it was given.
        moments.append(_Moment(label, 0 if label in told or at_s == math.inf else at_s, at_s))
    return _timed(moments, max, _("Last to be tagged: %(patient)s, %(when)s."))


def _first_gone(debrief: DebriefReport) -> Bounds:
    moments = [_leaving(each, debrief) for each in _patients(debrief, Category.RED)]
    return _timed(moments, min, _("First to leave: %(patient)s, %(when)s."))


def _last_gone(debrief: DebriefReport, categories: Sequence[Category]) -> Bounds:
    moments = [_leaving(each, debrief) for each in _patients(debrief, *categories)]
    return _timed(moments, max, _("Last to leave: %(patient)s, %(when)s."))


def _last_arrived(debrief: DebriefReport) -> Bounds:
    moments = [_arriving(each, debrief) for each in _patients(debrief, Category.RED)]
    return _timed(moments, max, _("Last to arrive: %(patient)s, %(when)s."))


def _timed(moments: list[_Moment], pick: Callable[..., float], sentence: str) -> Bounds:
    """Of the first or the last of them, as `pick` is `min` or `max`."""
    if not moments:
        return Bounds(_("The run had no such patient."), applies=False)
    timed = [each for each in moments if each.latest < math.inf]
    untimed = [each for each in moments if each.latest == math.inf]
    said, known_s = [], pick((each.latest for each in timed), default=0)
    if decisive := next((each for each in timed if each.latest == known_s), None):
        is_exact = decisive.earliest == known_s
        when = _("%s after the call") if is_exact else _("at most %s after the call")
        patient = format_patients([decisive.patient])
        said.append(sentence % {"patient": patient, "when": when % _length(known_s)})
    if untimed:
        labels = format_patients([each.patient for each in untimed])
        said.append(_("No time was recorded for %s.") % (labels if timed else _("any of them")))
        if (waiting := max(untimed, key=lambda each: each.earliest)).earliest > known_s:
            patient = format_patients([waiting.patient])
            words = {"patient": patient, "time": _length(waiting.earliest)}
            said.append(_("%(patient)s was still on the scene after %(time)s.") % words)
    least, most = pick(x.earliest for x in moments), pick(x.latest for x in moments)
    return Bounds(" ".join(said), least / 60, most / 60)


def _length(seconds: float) -> str:
    """With its seconds, or a narrow miss would read as the limit itself."""
    return format_duration(seconds, exact=True)


def _reds_missed(debrief: DebriefReport) -> Bounds:
    tags = _first_tags(debrief)
    reds = [tag for tag in tags.values() if tag["right"] == Category.RED]
    if not reds:
        had_reds = bool(_patients(debrief, Category.RED))
        said = _("No %(red)s patient's tag was recorded.") % category_words()
        return Bounds(said, applies=had_reds)
    missed = [tag["patient"] for tag in reds if tag["tag"] != Category.RED]
    unseen = [x["patient"] for x in _patients(debrief, Category.RED) if x["patient"] not in tags]
    words = {**category_words(), "missed": len(missed), "reds": len(reds)}
    said = _("%(Red)s patients missed: %(missed)d of %(reds)d") % words
    said += f" ({format_patients(missed)})." if missed else "."
    if unseen:
        said += " " + _("No tag was recorded for %s.") % format_patients(unseen)
    return Bounds(said, len(missed), len(missed) + len(unseen))


def _tag_share(debrief: DebriefReport, figure: Figure) -> Bounds:
    if not (triage := debrief["triage"]):
        return Bounds(_("No tag was recorded."))
    count, name = {
        Figure.RIGHT_TAGS: (triage["right"], _("Right first tags")),
        Figure.OVER_TRIAGE: (triage["over"], _("Over-triage")),
        Figure.UNDER_TRIAGE: (triage["under"], _("Under-triage")),
    }[figure]
    unseen = len(triage["untagged"])
    gap = _("No tag was recorded for %s.") % format_patients(triage["untagged"]) if unseen else ""
    return _share(name, count, triage["tagged"], unseen, gap)


def _checklists(debrief: DebriefReport) -> Bounds:
    items = [item for each in debrief["command"]["checklists"] for item in each["items"]]
    marks = [item["mark"] for item in items if item["mark"] is not None]
    if not marks:
        return Bounds(_("No checklist was marked."))
    unmarked = len(items) - len(marks)
    gap = _("Items not marked: %d.") % unmarked if unmarked else ""
    return _share(_("Checklist points"), sum(marks), DONE * len(marks), DONE * unmarked, gap)


def _share(name: str, count: int, seen: int, unseen: int, gap: str) -> Bounds:
    words = {"name": name, "count": count, "seen": seen, "share": percent(count / seen)}
    said = " ".join([_("%(name)s: %(count)d of %(seen)d (%(share)s).") % words, gap]).strip()
    return Bounds(said, 100 * count / (seen + unseen), 100 * (count + unseen) / (seen + unseen))


def _overloaded(debrief: DebriefReport) -> Bounds:
    used = {
        each["name"]: loads
        for each in debrief["hospitals"]
        if (loads := [(load["sent"], load["capacity"]) for load in each["loads"] if load["sent"]])
    }
    if not used:
        return Bounds(_("No patient's hospital was recorded."))
    over, unknown = [], []
    for name, loads in used.items():
        if any(places is not None and sent > places for sent, places in loads):
            over.append(name)
        elif any(places is None for _sent, places in loads):
            unknown.append(name)
    said = _("Hospitals sent too many: %(over)d of %(all)d") % {"over": len(over), "all": len(used)}
    said += f" ({', '.join(over)})." if over else "."
    if unknown:
        said += " " + _("It is not known what these could take: %s.") % ", ".join(unknown)
    gaps = [each["text"] for each in debrief["limitations"] if each["kind"] == "overloaded_unknown"]
    return Bounds(" ".join([said, *gaps]), len(over), math.inf if gaps else len(over + unknown))


_READERS: dict[Figure, Callable[[DebriefReport], Bounds]] = {
    Figure.FIRST_RED_GONE: _first_gone,
    Figure.LAST_RED_GONE: partial(_last_gone, categories=[Category.RED]),
    Figure.LAST_GONE: partial(_last_gone, categories=[Category.RED, Category.YELLOW]),
    Figure.LAST_RED_ARRIVED: _last_arrived,
    Figure.ALL_TAGGED: _all_tagged,
    Figure.REDS_MISSED: _reds_missed,
    Figure.RIGHT_TAGS: partial(_tag_share, figure=Figure.RIGHT_TAGS),
    Figure.OVER_TRIAGE: partial(_tag_share, figure=Figure.OVER_TRIAGE),
    Figure.UNDER_TRIAGE: partial(_tag_share, figure=Figure.UNDER_TRIAGE),
    Figure.OVERLOADED: _overloaded,
    Figure.CHECKLISTS: _checklists,
}
