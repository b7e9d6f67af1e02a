"""Filling the gaps in a row's findings: where the colour is certain, or else as the user says."""

from collections.abc import Iterable

from apps.common.categories import Category
from apps.common.sheets import Row, Sheet
from apps.common.text.translation import gettext as _
from apps.scenarios.sheets.completion import (
    Assess,
    Completion,
    find_deciding_gap,
    list_completions,
    values_for,
)
from apps.scenarios.sheets.findings import SOURCES, CellFindings, format_findings, format_value
from apps.scenarios.sheets.phrases import CardValues
from apps.scenarios.triage import FindingsError, TriageOutcome, finding_label
from apps.scenarios.triage.findings import missing

_EACH, _NORMAL = "each", "normal"


def fill_gaps(sheet: Sheet, row: Row, said: CardValues, assess: Assess) -> CardValues | None:
    """`said` with a value for every gap. None while a question is open. Raises `FindingsError`."""
    completions = list_completions(said, find_implied(row), assess)
    note = _("The colour is certain, so this was filled in: %s.")
    # An age has no normal value, and chooses the protocol.
    lacks_age = "age" in completions[0].filled and "age" not in said
    while gap := "age" if lacks_age else find_deciding_gap(completions):
        if not lacks_age and (fitting := _fit_category(sheet, row, completions)) is not None:
            completions, note = fitting, _("Filled in to fit the sheet's own category: %s.")
        elif gap in said:
            problem = _("The colour could be %(colours)s. Give “%(name)s” as one number.")
            words = {"colours": _name_colours(completions), "name": finding_label(gap)}
            raise FindingsError(problem % words, fields=(gap,))
        else:
            completions = _ask_for(sheet, row, gap, completions)
            note, lacks_age = _("Filled in, with your answers: %s."), False
        if not completions:
            return None
    filled = completions[0].filled
    noted = dict(filled)
    if "age" in said and "age" in filled:
        words = {"text": row.texts["age"], "age": format_value(noted.pop("age"))}
        sheet.note(row, _("The age “%(text)s” is taken as %(age)s.") % words)
    if noted:
        sheet.note(row, note % format_findings(noted))
    return said | filled


def find_implied(row: Row) -> CardValues:
    """A pulse that was counted could be felt, unless another cell says otherwise."""
    pulses = (row["pulse"], row["radial_pulse"], row["perfusion"])
    is_counted = any(
        isinstance(each, CellFindings) and "heart_rate" in each.said for each in pulses
    )
    return {"pulse": True} if is_counted else {}


def compare_category(sheet: Sheet, row: Row, result: TriageOutcome | None) -> None:
    """The preview then shows the category that the patient will have."""
    stated = _stated_category(row)
    if result and stated and stated is not result.category:
        note = _("The sheet says %(stated)s, but the findings make it %(right)s (%(by)s): %(why)s")
        words = {"stated": stated.label, "right": result.category.label, "why": result.reasoning}
        sheet.note(row, note % {**words, "by": result.protocol.label})
    row.values["category"] = result and result.category
    sheet.headers.setdefault("category", "category")


def find_column(sheet: Sheet, field: str) -> str:
    """The one in which the sheet gives this field of a card."""
    return next((each for each in SOURCES.get(field, ()) if each in sheet.headers), field)


def _stated_category(row: Row) -> Category | None:
    # Kept apart, since a sheet is checked again when it is saved.
    stated: Category | None = row.values.setdefault("stated_category", row["category"])
    return stated


def _fit_category(sheet: Sheet, row: Row, completions: list[Completion]) -> list[Completion] | None:
    """Those of the row's own category, if the user wants that. Empty until they have said."""
    fitting = [each for each in completions if each.category is _stated_category(row)]
    if not fitting:
        return None
    question = _(
        "The findings of some patients, first in row %d, leave their colour open. "
        "Shall what is missing be filled in to fit the sheet's own category?"
    )
    options = {"yes": _("Yes, fill it in"), "no": _("No, I will give the findings")}
    answer = sheet.ask("fit", question % row.number, options)
    return None if answer == "no" else fitting if answer else []


def _ask_for(sheet: Sheet, row: Row, gap: str, completions: list[Completion]) -> list[Completion]:
    """Those that agree with the answer. A blank cell is not asked about: it can be filled in."""
    if any(row[each] is None for each in SOURCES.get(gap, (gap,)) if each in sheet.headers):
        raise missing(gap)
    words = {"row": row.number, "name": finding_label(gap), "colours": _name_colours(completions)}
    values = {
        _key(each.filled[gap]): each.filled[gap] for each in completions if gap in each.filled
    }
    options = {key: format_value(value) for key, value in values.items()}
    question = _(
        "“%(name)s” is missing for some patients who cannot be triaged without it, "
        "first in row %(row)d. What is it for them?"
    )
    for_all = {_key(each): format_value(each) for each in values_for(gap, {})}
    if gap in {"respiratory_rate", "systolic_pressure"}:
        for_all = {_NORMAL: _("Normal for their age")}
    for_all[_EACH] = _("It differs: ask for each")
    answer = sheet.ask(f"missing:{gap}", question % words, for_all)
    if answer == _NORMAL:
        answer = next(iter(options))
    if answer and answer not in options:
        question = _("Row %(row)d could be %(colours)s. What is “%(name)s” there?")
        answer = sheet.ask(f"missing:{gap}:{row.number}", question % words, options)
    if answer is None:
        return []
    return [each for each in completions if each.filled.get(gap) in {None, values[answer]}]


def _key(value: object) -> str:
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def _name_colours(completions: Iterable[Completion]) -> str:
    colours = {each.category for each in completions}
    return _(" or ").join(each.label for each in Category if each in colours)
