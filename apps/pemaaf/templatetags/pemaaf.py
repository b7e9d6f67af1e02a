from django import template
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.text.durations import format_duration
from apps.common.text.translation import format_number
from apps.hospitals.domain.capacity import ROOMS
from apps.pemaaf.models import Exchange
from apps.pemaaf.score.rules import AlertScore
from apps.pemaaf.score.statistics import Band, SaturationIndex, Share
from apps.pemaaf.score.terms import AlertLevel, HospitalClass

register = template.Library()


@register.simple_tag
def alert_levels() -> list[AlertLevel]:
    return list(AlertLevel)


@register.simple_tag
def hospital_classes() -> list[HospitalClass]:
    return list(HospitalClass)


@register.filter
def level_badge(level: AlertLevel | None) -> SafeString:
    """In shades of blue, since the level's own colour would be taken for triage."""
    if not level:
        return mark_safe("–")
    return format_html('<span class="level level-{}">{}</span>', level.value, level.label)


@register.filter
def score_cell(score: AlertScore) -> SafeString:
    """Its total and level, or what they can be while items are missing."""
    if not score.missing:
        return format_html("<b>{}</b> {}", score.total, level_badge(score.level))
    level = level_badge(score.level) if score.certain_level else ""
    return format_html("<b>{}–{}</b> {}", score.total, score.highest.total, level)


@register.filter
def excesses(indexes: dict[str, SaturationIndex]) -> str:
    names = {each.value: each.word for each in Category} | {ROOMS: _("operating rooms")}
    words = _("%(what)s %(used)d (it can take %(available)d)")
    return ", ".join(
        words % {"what": names[name], "used": index.used, "available": index.available}
        for name, index in indexes.items()
    )


@register.filter
def tally(counts: list[tuple[Category, int]]) -> SafeString:
    """Each count inside its colour, so that it cannot be read with the one before."""
    badges = ((category.value, count, category.label) for category, count in counts if count)
    return format_html_join(" ", '<span class="triage triage-{}">{} {}</span>', badges)


@register.filter
def exchange_cell(exchange: Exchange) -> SafeString:
    """How long the answer took, and between which times."""
    if not exchange.called_at:
        return mark_safe("–")
    times = " → ".join(f"{timezone.localtime(each):%H:%M:%S}" for each in exchange if each)
    seconds = exchange.seconds
    taken = _("No answer") if seconds is None else format_duration(seconds, exact=True)
    return format_html('{} <span class="soft small nowrap">{}</span>', taken, times)


@register.filter
def fraction(index: SaturationIndex) -> SafeString:
    kind = "over" if index.is_exceeded else ""
    return format_html(
        '<span class="nowrap {}">{} / {}</span>', kind, index.used, _available(index)
    )


@register.filter
def index_cell(index: SaturationIndex) -> SafeString:
    """The ratio, what it is a ratio of, and its band."""
    ratio = "–" if index.ratio is None else format_number(index.ratio, ".2f")
    band = index.band
    return format_html(
        '<span class="nowrap"><b>{}</b> <span class="soft">({}/{})</span></span>'
        '<div class="small {}">{}</div>',
        *(ratio, index.used, _available(index)),
        "over" if band is Band.OVER_SATURATED else "soft",
        band.label if band else _("None declared") if index.is_known else _("No capacity given"),
    )


@register.filter
def share_cell(share: Share) -> SafeString:
    if share.value is None or share.interval is None:
        return mark_safe("–")
    figures = (f"{100 * each:.0f}" for each in (share.value, *share.interval))
    return format_html('<b>{}%</b> <span class="soft small">({}–{})</span>', *figures)


def _available(index: SaturationIndex) -> int | str:
    return index.available if index.is_known else "?"
