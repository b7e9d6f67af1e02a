"""Settling which of a file's columns is which of the layout's."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from xlrd.book import colname

from apps.common.sheets._workbook_reader import MOST_COLUMNS
from apps.common.sheets.cells import ANONYMOUS, SheetQuestion, Text, means_nothing
from apps.common.sheets.glossary import replace_false_friends
from apps.common.sheets.headings import Confidence, Headings
from apps.common.sheets.layouts import Column
from apps.common.sheets.sheet import FileColumn, Sheet
from apps.common.text import fingerprint, fold, one_line
from apps.common.text.translation import gettext as _

UNUSED, NO_COLUMN = "unused", "none"
_VALUES_SHOWN, _VALUES_JUDGED = 3, 100


@dataclass(frozen=True, eq=False)
class Source:
    """One of the file's columns."""

    index: int
    heading: str
    identity: str
    """The same wherever it stands in the next file."""
    texts: list[str]
    whose: str = ""
    """The label above the header, such as "Next of kin", if it is someone else's."""

    @property
    def letter(self) -> str:
        return str(colname(self.index))

    @property
    def title(self) -> str:
        heading = self.heading or _("Column %s") % self.letter
        return f"{self.whose}: {heading}" if self.whose else heading

    def first_values(self, count: int) -> list[str]:
        said = (t for t in dict.fromkeys(self.texts) if not means_nothing(t) and t not in ANONYMOUS)
        return list(islice(said, count))

    @cached_property
    def values(self) -> list[str]:
        return [one_line(text)[:40] for text in self.first_values(_VALUES_SHOWN)]

    @property
    def is_yes_or_no(self) -> bool:
        return set(map(fold, self.values)) <= {"yes", "no", "ja", "nein", "si"}


def map_columns(
    sheet: Sheet, header: list[str], above: list[str], width: int
) -> dict[str, Source | None]:
    """Where each column that is used stands. None is for a needed one that the file lacks."""
    sources = list(_sources(sheet, header, above, min(width, MOST_COLUMNS)))
    chosen, unused = _chosen(sheet, sources)
    candidates = _candidates(sheet, sources)
    taken = unused | set(chosen.values())
    places = dict(chosen)
    doubts = {}
    for column in sheet.layout.columns:
        found = candidates.get(column.name, {})
        # Whoever picks an unforeseen column as the whole does not mean the parts beside it.
        if (whole := chosen.get(column.name)) and found.get(whole, 0) <= Confidence.HINTED:
            places |= {part: None for part in column.parts if part not in chosen}
        if column.name not in places:
            found = {source: sure for source, sure in found.items() if source not in taken}
        likely, is_sure = _likeliest(column, found)
        if likely and not is_sure:
            doubts[column.name] = likely
        elif likely:
            places.setdefault(column.name, likely[0])
    for column in sheet.layout.columns:
        is_found = any(places.get(each) or each in doubts for each in column.parts)
        is_missing = column.is_needed and not is_found and column.name not in places
        if column.name in doubts or is_missing or (column.is_needed and column.name in chosen):
            _ask_which(sheet, column, doubts.get(column.name, []), sources, places)
    _list_columns(sheet, sources, places)
    needed = {each.name for each in sheet.layout.columns if each.is_needed}
    return {name: source for name, source in places.items() if source or name in needed}


def _sources(sheet: Sheet, header: list[str], above: list[str], width: int) -> Iterator[Source]:
    seen: Counter[str] = Counter()
    headings, whose = Headings(sheet.layout), ""
    for index in range(width):
        if label := one_line(above[index]) if index < len(above) else "":
            is_spanning = not any(above[index + 1 : index + 2])
            whose = label[:60] if is_spanning and headings.is_someone_elses(label) else ""
        heading = one_line(header[index])[:200] if index < len(header) else ""
        texts = [row.cells[index] if index < len(row.cells) else "" for row in sheet.all_rows]
        seen[fold(heading)] += 1
        # Excel heads the spare columns of a table itself, to the sheet's edge if it runs so far.
        if any(texts) or not re.fullmatch(r"((Column|Spalte|Colonna) ?\d+)?", heading):
            identity = fingerprint([fold(heading), seen[fold(heading)]])
            yield Source(index, heading, identity, texts, "" if whose == heading else whose)


def _chosen(sheet: Sheet, sources: list[Source]) -> tuple[dict[str, Source | None], set[Source]]:
    """What the user has said, now or for an earlier file; and the columns they want unused."""
    memory, names = sheet.memory, [column.name for column in sheet.layout.columns]
    earlier: dict[str | None, Source | None] = {each.identity: each for each in sources}
    earlier[NO_COLUMN] = None
    recalled = {name: memory.recall(f"column:{name}") for name in names}
    chosen = {name: earlier[each] for name, each in recalled.items() if each in earlier}
    unused = {each for each in sources if memory.recall(each.identity)}
    for name, source in _answers(sheet, sources, names):
        chosen = {other: each for other, each in chosen.items() if not source or each is not source}
        if name != UNUSED:
            chosen[name] = source
            unused -= {source}
        elif source:
            unused.add(source)
    for key in (*(f"column:{name}" for name in names), *(each.identity for each in sources)):
        memory.forget(key)
    for name, source in chosen.items():
        memory.keep(f"column:{name}", source.identity if source else NO_COLUMN)
    for source in unused:
        memory.keep(source.identity, UNUSED)
    return chosen, unused


def _answers(
    sheet: Sheet, sources: list[Source], names: list[str]
) -> Iterator[tuple[str, Source | None]]:
    """`heading:C` says what a column is, and `column:name` says where something is."""
    by_letter = {each.letter: each for each in sources}
    by_index = {NO_COLUMN: None} | {str(each.index): each for each in sources}
    for key, answer in sheet.answers.items():
        kind, _colon, subject = key.partition(":")
        if kind == "heading" and subject in by_letter and answer in {*names, UNUSED}:
            yield answer, by_letter[subject]
        elif kind == "column" and subject in names and answer in by_index:
            yield subject, by_index[answer]


def _candidates(sheet: Sheet, sources: list[Source]) -> dict[str, dict[Source, Confidence]]:
    headings = Headings(sheet.layout)
    texts = {each.name for each in sheet.layout.columns if isinstance(each.cell, Text)}
    careful = {each.name for each in sheet.layout.columns if each.careful}
    candidates: dict[str, dict[Source, Confidence]] = {}
    meant = dict(zip(sources, replace_false_friends([x.heading for x in sources]), strict=True))
    matches = {source: headings.known(meant[source]) for source in sources}
    known = {match.column for source, match in matches.items() if match and source.values}
    for source, match in matches.items():
        if not match and (values := source.first_values(_VALUES_JUDGED)):
            match = headings.hinted(meant[source])
            # Beside a column "Agency", "Company" is free to mean something else.
            if not match or match.column in known - careful:
                match = headings.resembled(meant[source], values, known) or match
        if not match or (source.whose and match.column not in careful):
            continue
        name, confidence = match
        if source.whose:
            confidence = Confidence.HINTED  # nothing says where the label's columns end
        elif name in texts and name in careful:
            # Text has no unit, so the brackets of "Name (partner)" may change whose it is.
            if confidence is Confidence.WITHOUT_BRACKETS:
                confidence = Confidence.HINTED
        elif name in texts and confidence is Confidence.HINTED and source.is_yes_or_no:
            continue  # "May we e-mail you?" holds no address
        candidates.setdefault(name, {})[source] = confidence
    return candidates


def _likeliest(column: Column, found: dict[Source, Confidence]) -> tuple[list[Source], bool]:
    """The columns that could be it, the likeliest first, and whether that one can be taken."""
    if not found:
        return [], False
    ranked = sorted(found, key=lambda source: -found[source])
    first, *others = [each for each in ranked if each.values] or ranked[:1]
    rivals = [each for each in others if each.texts != first.texts]
    is_hinted = found[first] is Confidence.HINTED
    if column.careful:
        return [first, *rivals], not rivals and not is_hinted
    rivals = [each for each in rivals if found[each] is found[first]]
    return [first, *rivals], not rivals or found[first] < Confidence.ALIAS


def _ask_which(
    sheet: Sheet,
    column: Column,
    likely: list[Source],
    sources: list[Source],
    places: dict[str, Source | None],
) -> None:
    words = {"name": column.label, "heading": likely[0].title if likely else ""}
    if len(likely) > 1:
        text = _("Several columns could be “%(name)s”. Which one is meant?")
    elif likely:
        text = _("“%(heading)s” looks as if it matters. Is it the column for “%(name)s”?")
    else:
        text = _("The header has no column “%(name)s”. Which one holds it?")
    place = places.get(column.name)
    offered = [*likely, *(sources if column.is_needed else filter(None, [place]))]
    options = {str(each.index): f"{each.title}: {', '.join(each.values)}" for each in offered}
    options[NO_COLUMN] = _("The file has no such column")
    answer = str(place.index) if place else NO_COLUMN if column.name in places else None
    question = SheetQuestion(f"column:{column.name}", text % words, options, answer)
    if not answer or question.key in sheet.answers:
        sheet.questions.append(question)


def _list_columns(sheet: Sheet, sources: list[Source], places: dict[str, Source | None]) -> None:
    names = {source: name for name, source in places.items() if source}
    options = {UNUSED: _("Not used")} | {each.name: each.label for each in sheet.layout.columns}
    is_open = not names and not any(each.key.startswith("column:") for each in sheet.open_questions)
    sheet.columns = [
        FileColumn(
            f"heading:{source.letter}",
            _("What does “%s” hold?") % source.title,
            options,
            None if is_open else names.get(source, UNUSED),
            heading=source.title,
            values=source.values,
        )
        for source in sources
    ]
    if is_open:
        sheet.questions += sheet.columns
    elif names and (
        unused := [each.title for each in sources if each.heading and each not in names]
    ):
        sheet.notes.append(_("Columns not used: %(names)s.") % {"names": ", ".join(unused)[:300]})
