"""Which rows of a list of people are somebody, and which are the same person."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from more_itertools import map_reduce

from apps.common.sheets import Row, Sheet
from apps.common.sheets.cells import ANONYMOUS, means_nothing
from apps.common.sheets.people import LONGEST_NAME
from apps.common.sheets.sheet import NO, YES
from apps.common.text import fold
from apps.common.text.translation import gettext as _

_NAMES = ("name", "first name", "last name")
_NOBODY = re.compile(
    r"(?i)\W*(tb[acd]|vacant|open|empty|available|unfilled|unassigned|n/a|need \w+|(\w+ )?needed"
    r"|n\. ?n\.|(noch )?offen|unbesetzt|da (definire|assegnare)|vacante)"
    r"( slot| position)?\W*"
)
_DITTO = {'"', "”", "〃", "''", "ditto", "same", "same as above", "dito", "s. o.", "s.o.", "idem"}


def name_in(row: Row) -> str:
    first, last, name = (text_in(row, column) for column in ("first name", "last name", "name"))
    if first and last:
        return f"{first} {last}"
    if set(f"{first} {last}".split()) <= set(name.replace(",", " ").split()):
        return name
    # Beside a column of first names, "Name" holds the last name, and the other way round.
    return f"{first} {name} {last}".strip()


def text_in(row: Row, column: str) -> str:
    text: str = row.values.get(column) or ""
    # Na and Nan are names.
    is_blank = not fold(text) if column in _NAMES else means_nothing(text) or text in ANONYMOUS
    return "" if is_blank else text


def people_rows(sheet: Sheet) -> list[Row]:
    """The rows that are somebody, each person once. The rest are left out, or refused."""
    _resolve_dittos(sheet)
    for row in sheet.rows:
        name = name_in(row)
        # A slot is described first, and then has room for a name.
        is_slot = not name and row.cells[0] and not _ways_to_reach(row) and row.is_sound
        if (is_slot or _NOBODY.fullmatch(name)) and sheet.leave_out(row, _("an empty slot")):
            continue
        if len(name) > LONGEST_NAME:
            sheet.refuse(row, "name", _("It is longer than %d characters.") % LONGEST_NAME)
        elif not name and row.is_sound:
            column = next(each for each in _NAMES if each in sheet.headers)
            sheet.refuse(row, column, _("It must be filled in."))
    _sift_headings(sheet)
    _join_repeats(sheet)
    _ask_about_missing_ticks(sheet)
    _ask_about_changes_of_mind(sheet)
    return [row for row in sheet.rows if 0 < len(name_in(row)) <= LONGEST_NAME]


def _resolve_dittos(sheet: Sheet) -> None:
    for above, row in pairwise(sheet.all_rows):
        for column in ("agency", "station", "unit", "shift", "qualification"):
            if (row.values.get(column) or "").casefold() in _DITTO:
                row.values[column] = above[column] or above.texts[column]


def _ways_to_reach(row: Row) -> set[str]:
    return {fold(text_in(row, column)) for column in ("contact", "phone")} - {""}


def _sift_headings(sheet: Sheet) -> None:
    """A lone cell among full rows may head a group, if it is not shaped like their names."""
    lone = [row for row in sheet.rows if sum(map(bool, row.cells)) == 1 and name_in(row)]
    full = [row for row in sheet.rows if sum(map(bool, row.cells)) > 1]
    agencies = {fold(text_in(row, "agency")) for row in full}
    shapes = {_shape(name_in(row)) for row in full}
    for row in lone if len(full) >= len(lone) else ():
        if fold(name_in(row)) in agencies:
            sheet.leave_out(row, _("a heading"))
        elif _shape(name_in(row)) not in shapes:
            question = _("Row %(row)d has only “%(name)s”. Is that a person?")
            options = {YES: _("Yes"), NO: _("No, leave it out")}
            sheet.ask(row.key, question % {"row": row.number, "name": name_in(row)}, options)


def _shape(name: str) -> tuple[bool, ...]:
    of_a_group = (
        r"(?i)\b(ems|fire|police|rescue|ambulance|hospital|department|dept|station|team|crew|group"
        r"|shift|staff|actors|volunteers|responders|patients|evaluators|observers|list"
        r"|feuerwehr|rettungsdienst|polizei|wache|gruppe|mimen|darsteller|beobachter|einsatzkräfte"
        r"|squadra|volontari|soccorritori|simulatori|osservatori|valutatori|vigili)\b"
    )
    has_words = (bool(re.search(each, name)) for each in (r"\d", r"\s", of_a_group))
    return name.isupper(), *has_words


def _namesakes(rows: Sequence[Row]) -> Iterator[list[Row]]:
    by_name = map_reduce(rows, lambda row: fold(" ".join(sorted(_name_words(row)))))
    return (each for name, each in by_name.items() if name and len(each) > 1)


def _name_words(row: Row) -> set[str]:
    """From the texts, since a row that is left out has no values."""
    return set(re.findall(r"\w+", " ".join(row.texts.get(each, "") for each in _NAMES).casefold()))


def _join_repeats(sheet: Sheet) -> None:
    """The later row holds, and its blanks are filled from the earlier."""
    for rows in _namesakes([row for row in sheet.rows if row.is_sound]):
        for place, row in enumerate(rows):
            later = next((each for each in rows[place + 1 :] if _is_same(row, each)), None)
            if later and sheet.leave_out(row, _("listed again further down")):
                blanks = (name for name in later.values.keys() - _NAMES if later[name] is None)
                later.values |= {name: row[name] for name in blanks}


def _is_same(one: Row, other: Row) -> bool:
    """A parent and a child may share both a name and an address."""
    both = [x for x in one.values.keys() - _NAMES if one[x] is not None and other[x] is not None]
    differing = {name for name in both if fold(str(one[name])) != fold(str(other[name]))}
    if _ways_to_reach(one) & _ways_to_reach(other):
        return not differing & {"child", "adult", "age", "date of birth"}
    return bool(both) and not differing


def _ask_about_missing_ticks(sheet: Sheet) -> None:
    """In a column that never says no, a blank may be how it does."""
    question = _("Under “%(heading)s” some rows say yes and the rest are blank. Is a blank a no?")
    options = {YES: _("Yes, a blank means no"), NO: _("No, a blank says nothing")}
    for column in (each for each in ("attending", "adult") if each in sheet.headers):
        blank = [row for row in sheet.rows if not row.texts[column]]
        said = {row[column] for row in sheet.all_rows if row.texts[column]}
        if not blank or said != {True}:
            continue
        words = {"heading": sheet.headers[column]}
        if sheet.ask(f"blank:{column}", question % words, options, remember=True) == YES:
            for row in blank:
                row.values[column] = False
                if column == "attending":
                    sheet.leave_out(row, _("“%(heading)s” is blank") % words)


def _ask_about_changes_of_mind(sheet: Sheet) -> None:
    for rows in _namesakes(sheet.all_rows):
        last = rows[-1]
        if last.left_out and (last["attending"] is False or last["cancelled"]):
            question = _(
                "%(name)s signed up in row %(row)d, but row %(last)d says no. Which holds?"
            )
            options = {YES: _("They are coming"), NO: _("They are not coming")}
            for row in (each for each in rows if not each.left_out):
                words = {"name": name_in(row), "row": row.number, "last": last.number}
                sheet.ask(row.key, question % words, options)
