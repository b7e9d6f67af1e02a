"""A document as a .docx, with Word's own styles so that it can be restyled and navigated."""

import io
import re
from datetime import UTC, datetime
from itertools import zip_longest

import docx
from docx.document import Document as WordFile
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_ROW_HEIGHT_RULE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.section import Section as WordSection
from docx.shared import Emu, Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph as WordParagraph

from apps.common.documents.blocks import (
    Block,
    Bullets,
    DocumentLayout,
    Paragraph,
    Picture,
    Table,
    Title,
)
from apps.common.documents.charts import BRAND, INK, INK_SOFT
from apps.common.text.directions import is_right_to_left
from apps.common.text.translation import gettext as _

_PAPER_MM = {"letter": (215.9, 279.4), "a4": (210, 297)}
_WORD_LANGUAGES = {"en-gb": "en-GB", "en-us": "en-US", "de": "de-DE", "it": "it-IT"}
_MARGIN_MM = 18
_SHORT_ROWS = 8  # a table of no more is kept on one page
_SHADED = {qn("w:val"): "clear", qn("w:fill"): "E6EEF7"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Each style's size in points and its colour, and the points above and below it.
_STYLES = {
    "Normal": (10, INK, 0, 6),
    "Title": (22, INK, 0, 8),
    "Heading 1": (14, BRAND, 18, 6),
    "Heading 2": (11.5, INK, 14, 3),
    "Heading 3": (10, BRAND, 8, 3),
    "Kicker": (12, BRAND, 0, 4),
    "Header": (9, INK, 0, 0),
    "Footer": (8, INK_SOFT, 0, 0),
    "Note": (8.5, INK_SOFT, 3, 6),
    "Table Text": (8.5, INK, 2, 2),
    "After Table": (3, INK, 0, 0),
    "Contents Heading": (14, BRAND, 24, 6),
    "Contents": (10, INK, 0, 2),
}


def write_docx(document: DocumentLayout, paper: str, logo: Picture | None = None) -> bytes:
    file, is_wide = docx.Document(), document.starts_wide
    _describe(file, document)
    _set_styles(file)
    _set_page(file.sections[0], paper, is_wide=is_wide)
    _mark_pages(file.sections[0], document, logo)
    if document.has_heading:
        _add_heading(file, document)
    for number, section in enumerate(document.sections):
        starts_page = section.starts_page if number else document.has_cover
        if section.is_wide != is_wide:
            is_wide, starts_page = section.is_wide, False
            _set_page(file.add_section(), paper, is_wide=is_wide)
        heading = _styled(file.add_paragraph(), "Heading 1")
        heading.paragraph_format.page_break_before = starts_page or None
        _write(heading, section.title)
        _add_bookmark(heading, number)
        for block, following in zip_longest(section.blocks, section.blocks[1:]):
            _add_block(file, block)
            if isinstance(block, Table) and not isinstance(following, Title | None):
                _styled(file.add_paragraph(), "After Table")  # or Word would join two tables
    output = io.BytesIO()
    file.save(output)
    return output.getvalue()


def _add_heading(file: WordFile, document: DocumentLayout) -> None:
    kicker = _styled(file.add_paragraph(), "Kicker")
    _write(kicker, document.kicker.upper(), is_bold=True)
    _write(_styled(file.add_paragraph(), "Title"), document.title)
    if document.subtitle:
        _write(file.add_paragraph(), document.subtitle)
    if document.stamp:
        _write(file.add_paragraph(), document.stamp, is_bold=True)
    if document.has_cover:
        kicker.paragraph_format.space_before = Mm(20)
        _write(_styled(file.add_paragraph(), "Contents Heading"), _("Contents"))
        stops = file.styles["Contents"].paragraph_format.tab_stops
        stops.add_tab_stop(_room(file), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        for number, section in enumerate(document.sections):
            line = _styled(file.add_paragraph(), "Contents")
            _write(line, f"{section.title}\t")
            _add_field(line, rf"PAGEREF section{number} \h")


def _add_field(paragraph: WordParagraph, instruction: str) -> None:
    paragraph._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): instruction}))


def _add_bookmark(paragraph: WordParagraph, number: int) -> None:
    named = {qn("w:id"): str(number), qn("w:name"): f"section{number}"}
    paragraph._p.append(OxmlElement("w:bookmarkStart", named))
    paragraph._p.append(OxmlElement("w:bookmarkEnd", {qn("w:id"): str(number)}))


def _room(file: WordFile) -> Emu:
    return Emu((file.sections[-1].page_width or 0) - 2 * Mm(_MARGIN_MM))


def _describe(file: WordFile, document: DocumentLayout) -> None:
    """In place of what the library's template says of itself."""
    about = file.core_properties
    about.title = _NOT_IN_XML.sub("", document.full_title)[:255]
    about.author = about.last_modified_by = about.comments = ""
    about.language = document.language
    # Or Word would check its spelling as American.
    for spelling in file.styles.element.xpath("w:docDefaults//w:lang"):
        spelling.set(qn("w:val"), _WORD_LANGUAGES[document.language])
    about.created = about.modified = datetime.now(UTC)


def _set_styles(file: WordFile) -> None:
    for name, (size, colour, above, below) in _STYLES.items():
        if name not in file.styles:
            added = file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            added.base_style = file.styles["Normal"]
        style = file.styles[name]
        # A theme's font would win over a named one.
        for fonts in style.element.xpath("w:rPr/w:rFonts"):
            fonts.getparent().remove(fonts)
        style.font.name, style.font.size = "Arial", Pt(size)
        style.font.color.rgb = RGBColor.from_string(colour.lstrip("#"))
        style.paragraph_format.space_before = Pt(above)
        style.paragraph_format.space_after = Pt(below)
    file.styles["Table Text"].paragraph_format.line_spacing = 1


def _set_page(section: WordSection, paper: str, *, is_wide: bool) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if is_wide else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = map(Mm, sorted(_PAPER_MM[paper], reverse=is_wide))
    section.left_margin = section.right_margin = Mm(_MARGIN_MM)
    section.top_margin = section.bottom_margin = Mm(_MARGIN_MM + 4)


def _mark_pages(section: WordSection, document: DocumentLayout, logo: Picture | None) -> None:
    """Later sections take these over."""
    section.header_distance = section.footer_distance = Mm(8)
    header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
    if logo:
        _add_picture(header, logo)
        header = section.header.add_paragraph(style="Header")
    header.paragraph_format.space_after = Pt(8)
    header.alignment = footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    _write(header, document.mark, is_bold=True)
    _write(footer, f"{document.full_title[:100]} · ")
    _add_field(footer, "PAGE")


def _add_block(file: WordFile, block: Block) -> None:
    match block:
        case Title():
            _write(_styled(file.add_paragraph(), f"Heading {block.level}"), block.text)
        case Paragraph():
            _write(_styled(file.add_paragraph(), "Note" if block.is_note else "Normal"), block.text)
        case Bullets():
            for item in block.items:
                paragraph = _styled(file.add_paragraph(), "List Bullet")
                _write(paragraph, item.text)
                if item.note:
                    _write(paragraph, f"\n{item.note}", is_soft=True)
        case Table():
            _add_table(file, block)
        case Picture():
            _add_picture(file.add_paragraph(), block)


def _add_picture(paragraph: WordParagraph, picture: Picture) -> None:
    shape = paragraph.add_run().add_picture(io.BytesIO(picture.png), width=Mm(picture.width_mm))
    shape._inline.docPr.set("descr", _NOT_IN_XML.sub("", picture.description))


def _add_table(file: WordFile, block: Table) -> None:
    table = file.add_table(0, len(block.widths), "Table Grid")
    table.autofit = False
    for column, width in zip(table.columns, block.widths, strict=True):
        column.width = Emu(_room(file) * width // 100)
    for texts in filter(None, [block.header, *block.rows]):
        row, is_header = table.add_row(), texts is block.header
        row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader" if is_header else "w:cantSplit"))
        is_kept = is_header or (len(block.rows) <= _SHORT_ROWS and texts is not block.rows[-1])
        if block.row_mm and not is_header:
            row.height, row.height_rule = Mm(block.row_mm), WD_ROW_HEIGHT_RULE.AT_LEAST
        for place, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            if is_header:
                cell._tc.get_or_add_tcPr().append(OxmlElement("w:shd", _SHADED))
            for number, line in enumerate(text.splitlines() or [""]):
                paragraph = cell.add_paragraph() if number else cell.paragraphs[0]
                _styled(paragraph, "Table Text")
                paragraph.paragraph_format.keep_with_next = is_kept or None
                _write(paragraph, line, is_bold=is_header or not (block.header or place))


def _styled(paragraph: WordParagraph, style: str) -> WordParagraph:
    """By the style's id. Looking it up by name takes most of the time of a long table."""
    paragraph._p.style = style.replace(" ", "")
    return paragraph


def _write(
    paragraph: WordParagraph, text: str, *, is_bold: bool = False, is_soft: bool = False
) -> None:
    is_first, run = not paragraph.runs, paragraph.add_run(_NOT_IN_XML.sub("", text))
    run.bold = is_bold or None
    if is_soft:
        run.font.size, run.font.color.rgb = Pt(8.5), RGBColor.from_string(INK_SOFT.lstrip("#"))
    if is_first and is_right_to_left(text):
        properties = paragraph._p.get_or_add_pPr()
        properties.insert_element_before(OxmlElement("w:bidi"), "w:spacing", "w:ind", "w:jc")
