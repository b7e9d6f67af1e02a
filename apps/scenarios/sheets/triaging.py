"""Triages a spreadsheet of findings, a patient to a row."""

from apps.common.sheets import Column, Layout, Sheet
from apps.scenarios.sheets.completion import make_findings
from apps.scenarios.sheets.findings import (
    FILLERS,
    PATIENT_NUMBER_HEADINGS,
    list_finding_columns,
    make_category_column,
    read_findings,
)
from apps.scenarios.sheets.gaps import compare_category, fill_gaps, find_column
from apps.scenarios.sheets.phrases import CardValues
from apps.scenarios.triage import FindingsError, TriageOutcome, triage


def triage_layout() -> Layout:
    patient = Column("patient", aliases=(*PATIENT_NUMBER_HEADINGS, "number"), required=True)
    columns = [patient, *list_finding_columns(), make_category_column()]
    return Layout("triage", columns, fillers=FILLERS)


def triage_rows(sheet: Sheet, child_age_limit: int) -> list[tuple[str, TriageOutcome]]:
    """Each patient's label and result. Faults and questions go to the sheet."""

    def assess(said: CardValues) -> TriageOutcome:
        return triage(make_findings(said), said.get("protocol"), child_age_limit=child_age_limit)

    patients = []
    for row in (each for each in sheet.rows if each.is_sound):
        try:
            said = fill_gaps(sheet, row, read_findings(row), assess)
        except FindingsError as error:
            columns = dict.fromkeys(find_column(sheet, field) for field in error.fields)
            headings = "”, “".join(sheet.headers.get(each, each) for each in columns)
            sheet.refuse(row, headings, " ".join(error.problems))
            continue
        if said is not None:
            patients.append((row["patient"], result := assess(said)))
            compare_category(sheet, row, result)
    return patients
