"""The manual: the Markdown files of `docs/`, as pages of the product."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from urllib.parse import urlsplit

from django.conf import settings
from django.templatetags.static import static
from django.urls import reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
# What is wider than a phone scrolls, and so must take the keyboard's focus.
_SCROLLING = {
    "<table>": '<div class="scroll" tabindex="0"><table>',
    "</table>": "</table></div>",
    "<pre>": '<pre tabindex="0">',
}


@dataclass(frozen=True)
class ManualSection:
    title: str
    anchor: str
    level: int
    text: str


@dataclass(frozen=True)
class Page:
    name: str
    html: str
    sections: list[ManualSection]

    @property
    def title(self) -> str:
        return self.sections[0].title


def page_names() -> list[str]:
    return sorted(path.stem for path in settings.MANUAL_DIR.glob("*.md"))


def address_of(part: str) -> str:
    """Of a page's name, which may have `#anchor` after it."""
    name, _mark, anchor = part.partition("#")
    return reverse("manual:page", args=[name], fragment=anchor or None)


@cache
def read_page(name: str) -> Page:
    tokens = _MARKDOWN.parse((settings.MANUAL_DIR / f"{name}.md").read_text(encoding="utf-8"))
    starts = [index for index, token in enumerate(tokens) if token.type == "heading_open"]
    sections: list[ManualSection] = []
    for start, end in pairwise([*starts, len(tokens)]):
        heading, title, *body = tokens[start:end]
        words = _plain([title])
        # As GitHub makes them, so that the files' own links work in both places.
        heading.attrs["id"] = anchor = re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-")
        sections.append(ManualSection(words, anchor, int(heading.tag[1]), _plain(body)))
    for token in tokens:
        token.attrs.pop("style", None)  # a column's alignment, which no page may set inline
        _redirect_links(token.children or [])
        _redirect_pictures(token.children or [])
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    for tag, scrolling in _SCROLLING.items():
        html = html.replace(tag, scrolling)
    return Page(name, html, sections)


def search_manual(query: str) -> list[tuple[Page, ManualSection]]:
    """The sections that have every word, and first those that have them in their heading."""
    words = query.casefold().split()
    found = [
        (page, section)
        for page in map(read_page, page_names())
        for section in page.sections
        if all(word in f"{page.title} {section.title} {section.text}".casefold() for word in words)
    ]
    return sorted(found, key=lambda each: -sum(word in each[1].title.casefold() for word in words))


def _plain(tokens: list[Token]) -> str:
    texts = (
        "".join(" " if child.type == "softbreak" else child.content for child in token.children)
        for token in tokens
        if token.children
    )
    return " ".join(texts)


def _redirect_pictures(tokens: list[Token]) -> None:
    """`docs/pictures/` is among the static files."""
    for token in tokens:
        if token.type == "image":
            token.attrs["src"] = static(f"manual/{token.attrs['src']}")


def _redirect_links(tokens: list[Token]) -> None:
    """A link to a file that the product does not carry becomes plain text."""
    links = [token for token in tokens if token.type in {"link_open", "link_close"}]
    for opening, closing in zip(links[::2], links[1::2], strict=True):
        target = urlsplit(str(opening.attrs["href"]))
        if target.scheme or not target.path:
            continue
        if (name := target.path.removesuffix(".md")) in page_names():
            opening.attrs["href"] = address_of(f"{name}#{target.fragment}")
        else:
            opening.hidden = closing.hidden = True
