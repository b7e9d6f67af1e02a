"""Tags and filters that every template has without loading them."""

from functools import cache, lru_cache
from pathlib import Path

import segno
from django import template
from django.contrib.staticfiles import finders
from django.template.base import FilterExpression, Parser, Token
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from apps.common.categories import Category
from apps.common.documents.charts import Drawing
from apps.common.text.durations import format_duration
from apps.common.text.translation import format_number, in_sentence
from apps.common.triage_systems import using_system

register = template.Library()
register.filter(in_sentence)


@cache
def _read_static(name: str) -> str:
    return Path(str(finders.find(name))).read_text(encoding="utf-8")


@register.simple_tag
def inline_css(*names: str) -> SafeString:
    """Our own stylesheets inside the page, for documents that must stand alone."""
    return mark_safe("<style>" + "\n".join(map(_read_static, names)) + "</style>")


@lru_cache(maxsize=2048)
def _qr_image(text: str, mask: int | None) -> str:
    """A PDF draws a picture far faster than SVG. The stylesheets keep its edges sharp."""
    code = segno.make_qr(text, error="m", mask=mask, encoding="utf-8")
    return code.png_data_uri(border=3, scale=4)


@register.simple_tag
def qr_code(text: str, label: str, mask: int | None = None) -> SafeString:
    """Finding the best `mask` takes most of the time. Any of the eight can be read."""
    return format_html('<img class="qr" src="{}" alt="{}">', _qr_image(text, mask), label)


@register.simple_tag
def chart(drawing: Drawing) -> SafeString:
    return mark_safe(drawing.svg())


@register.filter
def percent(share: float | None) -> str:
    """Rounded towards the middle, so that 0% means none and 100% means all."""
    if share is None:
        return "–"
    return format_number(min(max(share, 0.01), 0.99) if 0 < share < 1 else share, ".0%")


@register.filter
def duration(seconds: float | None, exact: str = "") -> str:
    """`|duration:"exact"` keeps the seconds."""
    return (
        "–" if seconds is None else format_duration(seconds, exact=bool(exact)).replace(" ", "\xa0")
    )


@register.filter
def category_badge(value: str | None) -> SafeString:
    """A triage colour together with its name, so that it survives a grey printer."""
    if not value:
        return mark_safe("")
    return format_html('<span class="triage triage-{}">{}</span>', value, Category(value).label)


@register.filter
def category_label(value: str) -> str:
    return Category(value).label


@register.filter
def category_word(value: str) -> str:
    """Within a sentence."""
    return Category(value).word


class _TriageSystemNode(template.Node):
    def __init__(self, system: FilterExpression, nodelist: template.NodeList) -> None:
        self.system, self.nodelist = system, nodelist

    def render(self, context: template.Context) -> str:
        with using_system(self.system.resolve(context)):
            return self.nodelist.render(context)


@register.tag
def triagesystem(parser: Parser, token: Token) -> template.Node:
    """`{% triagesystem script.system %}` names categories its way, until `endtriagesystem`."""
    _name, system = token.split_contents()
    nodelist = parser.parse(("endtriagesystem",))
    parser.delete_first_token()
    return _TriageSystemNode(parser.compile_filter(system), nodelist)
