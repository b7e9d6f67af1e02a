"""Heat maps, groups and loggers, laid out for reading."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from operator import itemgetter
from string import ascii_uppercase
from typing import Any

from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.common.categories import Category
from apps.common.text import fold
from apps.debriefs.analysis.alignment import Behaviour
from apps.debriefs.figures.alignment import draw_alignment
from apps.debriefs.figures.heat import draw_heat_map
from apps.debriefs.report.shape import DebriefReport, GroupFigures, HeatMap, RegionFigures
from apps.hospitals.basemap.background import Backdrop
from apps.runs.records.areas import AreaKind

_REGIONS_OF_A_CATEGORY = 6
_REGIONS_OF_A_TEAM = 3


@dataclass(frozen=True)
class GroupMovement:
    """Where one group was, or all the ambulances."""

    name: str
    heat: list[HeatMap]
    regions: list[RegionFigures]
    """The most used first."""
    of_patients: bool = False
    teams: tuple["GroupMovement", ...] = ()


def patient_places(report: DebriefReport) -> list[GroupMovement]:
    return [place for place in _places(report) if place.of_patients]


def team_places(report: DebriefReport) -> list[GroupMovement]:
    """Each ambulance leaves much the same two spots on a map, so they share one."""
    teams = [place for place in _places(report) if not place.of_patients]
    hospitals = {x["name"] for x in report["maps"]["areas"] if x["kind"] == AreaKind.HOSPITAL}
    ambulances = [
        team
        for team in teams
        if fold(_("Ambulance")) in fold(team.name)
        or (team.heat and any(region["area"] in hospitals for region in team.regions))
    ]
    if len(ambulances) < 2:
        return teams
    together = GroupMovement(_("All ambulances"), _summed(ambulances), [], teams=tuple(ambulances))
    return [*(team for team in teams if team not in ambulances), together]


def draw_place(
    place: GroupMovement, report: DebriefReport, backdrop: Backdrop | None, units: str
) -> dict[str, Any]:
    most = _REGIONS_OF_A_CATEGORY if place.of_patients else _REGIONS_OF_A_TEAM
    marks = list(zip(ascii_uppercase[:most], place.regions, strict=False))
    maps = [
        draw_heat_map(
            heat,
            report["maps"],
            marks,
            width=420 if place.of_patients else 330,
            in_feet=units == "miles",
            description=_("Heat map: %(group)s") % {"group": place.name},
            backdrop=backdrop,
        )
        for heat in place.heat
    ]
    return {
        "name": place.name,
        "maps": maps,
        "regions": marks,
        "more_regions": len(place.regions) - len(marks),
        "teams": [(team.name, team.regions[:most]) for team in place.teams],
    }


def _places(report: DebriefReport) -> Iterator[GroupMovement]:
    all_regions = report["regions"] + report["team_regions"]
    for group in report["groups"]:
        key = group["group"], group["category"]
        heat = [x for x in report["maps"]["heat"] if (x["group"], x["category"]) == key]
        regions = [x for x in all_regions if (x["group"], x["category"]) == key]
        if heat or regions:
            yield GroupMovement(_name(group), heat, regions, of_patients=bool(group["category"]))


def _summed(places: list[GroupMovement]) -> list[HeatMap]:
    """One map for each site."""
    sites: dict[tuple[int, ...], tuple[HeatMap, Counter[tuple[int, int]]]] = {}
    for heat in (heat for place in places for heat in place.heat):
        _first, cells = sites.setdefault(tuple(heat["bounds_m"]), (heat, Counter()))
        cells.update({(column, row): seconds for column, row, seconds in heat["cells"]})
    return [
        {**first, "cells": [[*cell, seconds] for cell, seconds in cells.items()]}
        for first, cells in sites.values()
    ]


def _name(group: GroupFigures) -> str:
    if group["category"]:
        return _("%(category)s patients") % {"category": Category(group["category"]).label}
    return group["group"]


def lay_out_group(report: DebriefReport, group: GroupFigures) -> dict[str, Any]:
    verdicts = {
        Behaviour.BEHAVIOURAL: _("Moved together (behavioural)"),
        Behaviour.TRAIT: _("Did not (trait)"),
        Behaviour.UNDETERMINED: _("Too little to tell"),
    }
    behaviour, name, chart = Behaviour(group["behaviour"]), _name(group), None
    if behaviour is not Behaviour.UNDETERMINED:
        description = _("Angles between directions of movement: %(group)s") % {"group": name}
        chart = draw_alignment(group, report["run"]["length_s"], description)
    return {**group, "name": name, "verdict": verdicts[behaviour], "chart": chart}


def logger_remarks(report: DebriefReport) -> dict[str, list[str]]:
    """Each remark once, with the loggers that it is about."""
    said = ((warning, each["logger"]) for each in report["loggers"] for warning in each["warnings"])
    return map_reduce(said, itemgetter(0), itemgetter(1))
