"""For this app's pages, and for the pages of others that show a little of it."""

from django import template

from apps.accounts.models import Organisation, User
from apps.common.directions import is_right_to_left
from apps.drills.models import Drill
from apps.reports.actions import open_actions
from apps.reports.models import Action, Report
from apps.reports.reviewing import awaiting_review
from apps.reports.trends.series import Unit

register = template.Library()


@register.simple_tag
def actions_to_plan_for(organisation: Organisation, drill: Drill | None = None) -> list[Action]:
    return list(open_actions(organisation, drill))


@register.simple_tag
def reports_to_review(member: User) -> list[Report]:
    return awaiting_review(member)


@register.filter
def direction(text: str) -> str:
    return "rtl" if is_right_to_left(text) else "ltr"


@register.filter
def spelled(value: float | None, unit: Unit) -> str:
    return "–" if value is None else unit.spell(value)


@register.filter
def spelled_change(change: float, unit: Unit) -> str:
    return unit.spell_change(change)
