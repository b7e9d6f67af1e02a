"""The text of a Word document: headings, paragraphs, lists and tables."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import docx
from django.utils.translation import gettext as _
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn

from apps.common.errors import InputError
from apps.common.storage.archives import zip_members
from apps.drills.lectures.policy.limits import MOST_CHARACTERS, MOST_LINES, make_breakable, too_long
from apps.drills.lectures.policy.markup import LEVELS, Numbering, find, value

_MOST_XML_BYTES = 16 * 2**20
_MOST_STYLE_DEPTH = 10
_WRAPPERS = {qn("w:sdt"), qn("w:sdtContent"), qn("w:customXml")}
# Tracked changes count as accepted.
_RUNS = ".//w:r[not(ancestor::w:del | ancestor::w:moveFrom | ancestor::w:txbxContent)]"


@dataclass(frozen=True)
class Span:
    text: str
    is_bold: bool
    is_italic: bool


@dataclass(frozen=True)
class WordParagraph:
    spans: list[Span]
    heading: int  # its level, or 0
    marker: str  # a bullet or a number
    depth: int
    is_table = False


@dataclass(frozen=True)
class WordCell:
    blocks: list["WordParagraph | WordTable"]
    columns: int


@dataclass(frozen=True)
class WordTable:
    rows: list[list[WordCell]]
    is_table = True


def read_word(data: bytes) -> tuple[list[WordParagraph | WordTable], tuple[str, ...]]:
    """Its blocks, and what it holds that is left out."""
    for member in zip_members(data):
        if member.path.suffix == ".xml":
            member.read(_MOST_XML_BYTES)
    try:
        return _Reader(docx.Document(io.BytesIO(data))).read()
    except InputError:
        raise
    except Exception as error:  # python-docx meets damage with errors of every kind
        raise InputError(
            _("It is not a Word .docx file, or is damaged. Save it as a PDF, and attach that.")
        ) from error


class _Reader:
    def __init__(self, document: Any) -> None:
        self._body = document.element.body
        self._styles = {each.style_id: each.element for each in document.styles}
        self._parts = [each for each in document.part.rels.values() if not each.is_external]
        self._numbering = Numbering(next(self._parts_of(RELATIONSHIP_TYPE.NUMBERING), None))

    def read(self) -> tuple[list[WordParagraph | WordTable], tuple[str, ...]]:
        characters = sum(map(len, find(self._body, ".//w:t/text()")))
        if characters > MOST_CHARACTERS or len(find(self._body, ".//w:p")) > MOST_LINES:
            raise too_long()
        if not "".join(find(self._body, f"{_RUNS}/w:t/text()")).strip():
            raise InputError(_("It has no text to print. Save it as a PDF, and attach that."))
        return self._blocks(self._body), self._left_out()

    def _parts_of(self, *kinds: str) -> Iterator[Any]:
        return (each.target_part.element for each in self._parts if each.reltype in kinds)

    def _blocks(self, parent: Any) -> list[WordParagraph | WordTable]:
        blocks = [
            self._table(each) if each.tag == qn("w:tbl") else self._paragraph(each)
            for each in _children(parent, "w:p", "w:tbl")
        ]
        return [each for each in blocks if isinstance(each, WordTable) or each.spans]

    def _table(self, table: Any) -> WordTable:
        def cell(element: Any) -> WordCell:
            return WordCell(self._blocks(element), int(value(element, "w:tcPr/w:gridSpan", "1")))

        return WordTable([[*map(cell, _children(row, "w:tc"))] for row in _children(table, "w:tr")])

    def _paragraph(self, paragraph: Any) -> WordParagraph:
        spans = [
            Span(make_breakable(run.text), _is_set(run, "b"), _is_set(run, "i"))
            for run in find(paragraph, _RUNS)
            if run.text and not _is_set(run, "vanish")
        ]
        lineage = [paragraph, *self._lineage(value(paragraph, "w:pPr/w:pStyle"))]

        def inherited(path: str) -> str:
            return next(filter(None, (value(each, path) for each in lineage)), "")

        depth = min(max(int(inherited("w:pPr/w:numPr/w:ilvl") or 0), 0), LEVELS - 1)
        list_id = inherited("w:pPr/w:numPr/w:numId")
        marker = self._numbering.next_marker(list_id, depth) if list_id else ""
        levels = (_heading_level(value(style, "w:name")) for style in lineage)
        return WordParagraph(spans, next(filter(None, levels), 0), marker, depth)

    def _lineage(self, style_id: str) -> Iterator[Any]:
        """The style, and those that it is based on."""
        for _step in range(_MOST_STYLE_DEPTH):
            if style_id not in self._styles:
                return
            yield self._styles[style_id]
            style_id = value(self._styles[style_id], "w:basedOn")

    def _left_out(self) -> tuple[str, ...]:
        margins = self._parts_of(RELATIONSHIP_TYPE.HEADER, RELATIONSHIP_TYPE.FOOTER)
        found = {
            _("pictures and drawings"): find(self._body, ".//w:drawing | .//w:pict | .//w:object"),
            _("text boxes"): find(self._body, ".//w:txbxContent"),
            _("footnotes"): find(self._body, ".//w:footnoteReference | .//w:endnoteReference"),
            _("formulas and special symbols"): find(self._body, ".//m:oMath | .//w:sym"),
            _("embedded documents"): find(self._body, ".//w:altChunk"),
            _("comments"): find(self._body, ".//w:commentReference"),
            _("text deleted with tracked changes"): find(self._body, ".//w:delText"),
            _("headers and footers"): [each for each in margins if find(each, ".//w:t")],
        }
        return tuple(what for what, elements in found.items() if elements)


def _children(parent: Any, *tags: str) -> Iterator[Any]:
    """Looking through the content controls that may be wrapped round them."""
    for child in parent:
        if child.tag in _WRAPPERS:
            yield from _children(child, *tags)
        elif child.tag in map(qn, tags):
            yield child


def _is_set(run: Any, switch: str) -> bool:
    return bool(find(run, f"w:rPr/w:{switch}[not(@w:val='0' or @w:val='false' or @w:val='off')]"))


def _heading_level(style_name: str) -> int:
    """Word stores these names in English, whatever language it shows them in."""
    if heading := re.fullmatch(r"heading (\d)", style_name.lower()):
        return min(int(heading[1]) + 1, 4)
    return int(style_name.lower() == "title")
