"""For this app's pages, and for the pages of others that show a little of it."""

from django import template
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.common.text.directions import is_right_to_left
from apps.debriefs.report.formatting import format_p_value
from apps.drills.models import Drill
from apps.objectives.domain.suggestions import Suggestion, not_yet_taken
from apps.reports.domain.figures import FigureUnit
from apps.reports.domain.follow_up import suggest_actions
from apps.reports.domain.status import actions_of, open_actions
from apps.reports.models import Report, Version

register = template.Library()


@register.simple_tag
def report_lost_with(drill: Drill) -> str:
    """What the question before deleting a day must say of its report. Blank if it has none."""
    if not Report.objects.filter(drill=drill).exists():
        return ""
    sentences = [_("The draft of its after-action report goes with it.")]
    if Version.objects.in_force().filter(report__drill=drill).exists():
        sentences = [_("Its approved after-action report goes with it.")]
    if count := actions_of(drill.organisation).open().filter(report__drill=drill).count():
        lost = ngettext(
            "So does %d open corrective action, which nobody will be reminded of.",
            "So do %d open corrective actions, which nobody will be reminded of.",
            count,
        )
        sentences.append(lost % count)
    return " ".join(sentences)


@register.simple_tag
def actions_to_take_up(drill: Drill) -> list[Suggestion]:
    return not_yet_taken(drill, suggest_actions(drill))


@register.filter
def direction(text: str) -> str:
    return "rtl" if is_right_to_left(text) else "ltr"


@register.filter
def in_unit(value: float | None, unit: FigureUnit) -> str:
    return "–" if value is None else unit.format_value(value)


register.simple_tag(open_actions, name="actions_to_plan_for")
register.filter("change_in_unit", lambda change, unit: unit.format_change(change))
register.filter("p_value", format_p_value)
