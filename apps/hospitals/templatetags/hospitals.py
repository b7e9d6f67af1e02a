from typing import Any

from django import template
from django.utils.html import json_script
from django.utils.safestring import SafeString, mark_safe

from apps.accounts.models import Organisation
from apps.common.geo import format_distance
from apps.common.text.durations import format_duration
from apps.hospitals.domain.backgrounds import base_map_options, tiles_origin
from apps.hospitals.middleware import TILES_ORIGIN

register = template.Library()


@register.simple_tag(takes_context=True)
def base_map(context: Any) -> SafeString:
    """Tells map.js where the member's organisation has its base map."""
    request = context["request"]
    if not request.user.is_authenticated:
        return mark_safe("")
    options = base_map_options(request.user.organisation)
    run = context.get("run")
    if run and options.get("is_made_up") and not (run.is_simulated or run.drill.is_simulated):
        # A real run was not played in the demo's town.
        options = {name: options[name] for name in options.keys() & {"online"}}
    if "online" in options:
        request.META[TILES_ORIGIN] = tiles_origin(options["online"]["url"])
    return json_script(options, "base-map")


@register.filter
def drive_time(seconds: float | None) -> str:
    """In whole minutes, since a model promises no more."""
    return "–" if seconds is None else format_duration(max(seconds, 60))


@register.filter
def distance(metres: float, units: str) -> str:
    return format_distance(metres, in_miles=units == Organisation.Units.MILES)
