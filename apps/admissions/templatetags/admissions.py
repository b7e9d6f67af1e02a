from typing import Any

from django import template

from apps.accounts.models import Link
from apps.admissions.access import find_linked
from apps.admissions.views import present_log

register = template.Library()


@register.simple_tag(takes_context=True)
def hospital_log(context: template.RequestContext, link: Link) -> dict[str, Any] | None:
    """For the page of a hospital's link, if its incident is a run's."""
    found = find_linked(link)
    return present_log(context.request, link, *found) if found else None
