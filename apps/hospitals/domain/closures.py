"""Closing and slowing roads in a situation."""

import json
from typing import Any

import shapely
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.geo import MOST_LATITUDE
from apps.common.text.active_language import organisation_language
from apps.hospitals.domain.network_cache import load_router, network_of
from apps.hospitals.models import Closure, Situation
from apps.hospitals.roads.closures import CLOSED, Obstacle, segments_under
from apps.hospitals.roads.router import Router
from apps.hospitals.roads.tags import Trait

_MOST_CLOSURES = 200
_MOST_CORNERS = 1000


def add_closure(situation: Situation, geometry: Any, slowdown: float | None = None) -> Closure:
    """At a GeoJSON point or polygon. With no `slowdown` it is closed. Given twice, it is one."""
    if (network := network_of(situation.organisation)) is None:
        raise InputError(_("There are no roads yet. Upload a map extract first."))
    closure = Closure(situation=situation, geometry=_checked(geometry), slowdown=slowdown)
    router = load_router(network)
    segments = obstacle_of(router, closure).segments
    if not len(segments):
        raise InputError(_("There is no road there. Zoom in, and click on the road itself."))
    name = _name(router, segments[0], is_area=closure.geometry["type"] != "Point")
    with situation.locked() as locked:
        others = list(locked.closures.all())
        if len(others) >= _MOST_CLOSURES:
            message = _("An incident can have %(most)d closures.")
            raise InputError(message % {"most": _MOST_CLOSURES})
        twins = (each.pk for each in others if each.geometry == closure.geometry)
        closure.pk, closure.name = next(twins, None), name[:200]
        closure.save()
    return closure


def remove_closure(situation: Situation, closure_id: int) -> None:
    situation.closures.filter(pk=closure_id).delete()


def obstacle_of(router: Router, closure: Closure) -> Obstacle:
    whole_road = closure.slowdown is not None
    segments = segments_under(router.graph, router.snapper, closure.geometry, whole_road=whole_road)
    return Obstacle(segments, closure.slowdown or CLOSED)


@organisation_language()
def _name(router: Router, segment: int, *, is_area: bool) -> str:
    road = router.graph.name_of(segment) or _("a road with no name")
    if is_area:
        return _("The area round %(road)s") % {"road": road}
    if router.graph.traits[segment] & Trait.BRIDGE.value:
        return _("The bridge on %(road)s") % {"road": road}
    return road[0].upper() + road[1:]


def _checked(geometry: Any) -> dict[str, Any]:
    refusal = InputError(_("Give a point on a road, or an area with three corners or more."))
    try:
        shape = shapely.force_2d(shapely.geometry.shape(geometry))
    except (AttributeError, LookupError, TypeError, ValueError, shapely.errors.ShapelyError):
        raise refusal from None
    corners = shapely.get_coordinates(shape)
    is_on_earth = (abs(corners) <= (180, MOST_LATITUDE)).all()
    if shape.geom_type not in {"Point", "Polygon"} or shape.is_empty or not is_on_earth:
        raise refusal
    if len(corners) > _MOST_CORNERS:
        raise InputError(_("An area can have %(most)d corners.") % {"most": _MOST_CORNERS})
    if not shape.is_valid:
        raise InputError(_("The area's outline crosses itself. Draw it again."))
    return dict(json.loads(shapely.to_geojson(shape)))
