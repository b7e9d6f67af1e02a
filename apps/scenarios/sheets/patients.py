"""A row of a sheet as the values of a patient's card."""

from contextlib import suppress

from apps.common.categories import Category
from apps.common.sheets import Row, Sheet
from apps.common.text.translation import gettext as _
from apps.scenarios.cards import Card, CardRole
from apps.scenarios.scripts import Script
from apps.scenarios.scripts.fields import FieldsError
from apps.scenarios.scripts.schema import CHANGES, FINDINGS, PATIENTS
from apps.scenarios.sheets.completion import Assess, list_completions, make_findings
from apps.scenarios.sheets.findings import CellFindings, read_findings
from apps.scenarios.sheets.gaps import fill_gaps, find_column, find_implied
from apps.scenarios.sheets.layout import CHANGE_PLACES, card_column, change_column
from apps.scenarios.sheets.merging import Values, merge_changes, merge_values
from apps.scenarios.sheets.ranges import Range
from apps.scenarios.triage import FindingsError, TriageOutcome

_NO_FINDINGS = dict.fromkeys(
    [field.name for field in FINDINGS if field.name != "age"]
    + ["heart_rate", "diastolic_pressure", "secondary_respiratory_rate"]
)


def read_patient(sheet: Sheet, row: Row, stored: Values, script: Script) -> Values | None:
    """`stored` is the patient whom the row changes, if any. None while a question is open."""

    def assess(values: Values) -> TriageOutcome | None:
        role = values.get("role") or CardRole.PATIENT
        card = Card(role=role, protocol=values.get("protocol"), findings=make_findings(values))
        return script.assess(card)

    try:
        given = _read_cells(sheet, row, stored)
        values = merge_values(sheet, row, PATIENTS, stored, given)
        alone = values | {name: given.get(name) for name in _NO_FINDINGS}
        if stored and _is_overruled(row, alone, values, assess):
            question = _(
                "For some patients, first in row %d, findings that the scenario has and the sheet "
                "lacks would change the colour. Which findings count?"
            )
            options = {"sheet": _("Only the sheet's"), "both": _("The scenario's too")}
            if (answer := sheet.ask("findings", question % row.number, options)) is None:
                return None
            values = alone if answer == "sheet" else values
        return fill_gaps(sheet, row, _filled(values), assess)
    except FindingsError as error:
        column = find_column(sheet, error.fields[0]) if len(error.problems) == 1 else ""
        raise FieldsError([(column, problem) for problem in error.problems]) from error


def _read_cells(sheet: Sheet, row: Row, stored: Values) -> Values:
    given = {
        field.name: row[column]
        for field in PATIENTS.fields
        if (column := card_column(field)) in sheet.headers
        and not isinstance(row[column], CellFindings)
    }
    if "kind" in sheet.headers:
        given["role"] = row["kind"] and CardRole(row["kind"])
    for name, value in read_findings(row).items():
        old = stored.get(name)
        # ">30" says nothing against the 34 that is stored.
        agrees = isinstance(value, Range) and old is not None and old in value
        given[name] = old if agrees else value
    if changes := _read_changes(sheet, row, stored.get("changes", [])):
        given["changes"] = changes
    return given


def _read_changes(sheet: Sheet, row: Row, stored: list[Values]) -> list[Values]:
    cells = {
        place: {
            field.name: row[column]
            for field in CHANGES.fields
            if (column := change_column(place, field.name)) in sheet.headers
        }
        for place in CHANGE_PLACES
    }
    changes, keeps_a_blank_one = merge_changes(
        stored, {place: each for place, each in cells.items() if each}
    )
    if keeps_a_blank_one:
        note = _("A change is blank, so the patient keeps it. To remove it, edit the patient.")
        sheet.note(row, note)
    return changes


def _is_overruled(row: Row, alone: Values, merged: Values, assess: Assess) -> bool:
    """Whether the row settles a colour by itself, and what is stored would make it another."""

    def colours(values: Values) -> set[Category | None]:
        with suppress(FindingsError):
            completions = list_completions(_filled(values), find_implied(row), assess)
            return {each.category for each in completions}
        return set()

    gives_findings = any(alone[name] is not None for name in _NO_FINDINGS)
    return gives_findings and len(own := colours(alone)) == 1 and own != colours(merged)


def _filled(values: Values) -> Values:
    return {name: value for name, value in values.items() if value is not None}
