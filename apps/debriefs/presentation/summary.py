"""The first page's figures. One that the evidence cannot give is left out."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.common.categories import Category, category_words
from apps.common.text.durations import format_duration
from apps.debriefs.analysis.movers import Measure
from apps.debriefs.report.shape import DebriefReport

_MOST_FIGURES = 6
KeyFigure = tuple[str, str]  # its label and its value


def can_tell_times(report: DebriefReport) -> bool:
    """Whether "nobody arrived" would be a result, and not just a lack of evidence."""
    patients = report["patients"]
    is_watched = bool(report["maps"]["areas"]) and any(each["coverage"] for each in patients)
    return is_watched or any(each["arrived_s"] is not None for each in patients)


def key_figures(report: DebriefReport) -> list[KeyFigure]:
    return [*_triage(report), *_times(report), *_rest(report)][:_MOST_FIGURES]


def summarise_categories(report: DebriefReport) -> list[dict[str, Any]]:
    if not (report["triage"] or can_tell_times(report)):
        return []
    tags = report["triage"]["tags"] if report["triage"] else []
    categories = {each["patient"]: each["category"] for each in report["patients"]}
    rows = []
    for category, figures in report["categories"].items():
        firsts = [x for x in tags if x["is_first"] and categories[x["patient"]] == category]
        right = sum(tag["verdict"] == "right" for tag in firsts)
        rows.append({"category": category, **figures, "tagged": len(firsts), "right": right})
    return rows


def _of(part: int, whole: int) -> str:
    return _("%(part)d of %(whole)d") % {"part": part, "whole": whole}


def _triage(report: DebriefReport) -> Iterator[KeyFigure]:
    if triage := report["triage"]:
        yield _("First tag right"), _of(triage["right"], triage["tagged"])
        yield _("Under-triaged"), _of(triage["under"], triage["tagged"])
        if triage["reds"]:
            label = _("%(Red)s patients missed") % category_words()
            yield label, _of(triage["reds_missed"], triage["reds"])


def _times(report: DebriefReport) -> Iterator[KeyFigure]:
    if not can_tell_times(report):
        return
    to_hospital = report["measure"] == Measure.HOSPITAL
    arrived = sum(each["arrived"] for each in report["categories"].values())
    label = _("Seen to reach hospital") if to_hospital else _("Seen to leave the scene")
    yield label, _of(arrived, len(report["patients"]))
    red = report["categories"].get(Category.RED)
    if red and red["first_s"] is not None and red["last_s"] is not None:
        first = _("First %(red)s at hospital") if to_hospital else _("First %(red)s to leave")
        last = _("Last %(red)s at hospital") if to_hospital else _("Last %(red)s to leave")
        if red["not_arrived"] and to_hospital:
            first = _("First %(red)s seen to arrive")
            last = _("Last %(red)s seen to arrive (%(seen)s)")
        elif red["not_arrived"]:
            first = _("First %(red)s seen to leave")
            last = _("Last %(red)s seen to leave (%(seen)s)")
        words = category_words() | {"seen": _of(red["arrived"], red["count"])}
        yield first % words, format_duration(red["first_s"])
        if red["count"] > 1:
            yield last % words, format_duration(red["last_s"])


def _rest(report: DebriefReport) -> Iterator[KeyFigure]:
    items = (item for each in report["command"]["checklists"] for item in each["items"])
    if timed := [item["in_time"] for item in items if item["in_time"] is not None]:
        yield _("Time targets met"), _of(sum(timed), len(timed))
    labels = {"all_tagged": _("Last patient tagged"), "last_tag_noted": _("Last first tag noted")}
    for moment in (each for each in report["moments"] if each["kind"] in labels):
        yield labels[moment["kind"]], format_duration(moment["at_s"])
    if tracked := sum(bool(logger["coverage"]) for logger in report["loggers"]):
        yield _("Loggers with a track"), _of(tracked, len(report["loggers"]))
