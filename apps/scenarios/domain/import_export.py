"""Spreadsheets into the library, and files out of it, for the page and the API alike."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.sheets import Sheet, write_csv
from apps.common.text.active_language import organisation_language
from apps.common.web.downloads import download
from apps.common.web.imports import Importer, sheet_download
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.domain import library
from apps.scenarios.models import Scenario
from apps.scenarios.scripts import Script, read_file, write_file
from apps.scenarios.scripts.files import is_json
from apps.scenarios.scripts.schema import INJECTS, PATIENTS, PartKind
from apps.scenarios.sheets.layout import (
    layout,
    list_patient_rows,
    lists_injects,
    patient_layout,
    rows_of,
)
from apps.scenarios.sheets.msel import list_msel_rows, msel_layout
from apps.scenarios.sheets.reading import script_from_sheet
from apps.scenarios.triage import scenario_protocol

EXTENSIONS = ("json", "xlsx", "csv")


@dataclass(frozen=True)
class _ScenarioImporter(Importer):
    """It takes a scenario file too, as the sheet that the scenario would be exported to."""

    kind: PartKind | None = None

    def read(self, data: bytes, name: str, *args: Any, **kwargs: Any) -> Sheet:
        if not is_json(data):
            return super().read(data, name, *args, **kwargs)
        script = read_file(data, name)
        if self.kind is INJECTS:
            rows = list_msel_rows(script.injects)
        else:
            rows = list_patient_rows(script) if self.kind else rows_of(script)
        sheet = super().read(write_csv(self.layout.header, rows), name, *args, **kwargs)
        sheet.notes.insert(0, _("This is a scenario file, of “%s”.") % script.title)
        return sheet


def importer_of_new(organisation: Organisation, added: list[Scenario]) -> Importer:
    """The scenario that it makes is appended to `added`."""
    protocol = scenario_protocol(organisation.protocol)

    def check(sheet: Sheet) -> None:
        _note_list(sheet)
        script_from_sheet(sheet, protocol=protocol)

    def save(sheet: Sheet) -> None:
        script = script_from_sheet(sheet, protocol=protocol)
        added.append(library.add_scenario(organisation, script))

    return _ScenarioImporter(layout(with_examples=True), check, save, alternatives=[msel_layout()])


def importer_into(scenario: Scenario, kind: PartKind | None = None) -> Importer:
    """Of patients, of injects or, with no `kind`, of whichever it is given."""
    library.require_editable(scenario)

    def check(sheet: Sheet) -> None:
        if kind is PATIENTS and lists_injects(sheet):
            raise InputError(_("It is a list of injects, not of patients. Use “Import injects”."))
        if kind is None:
            _note_list(sheet)
        script_from_sheet(sheet, scenario.script)

    def save(sheet: Sheet) -> None:
        def change(newest: Script) -> Script:
            script = script_from_sheet(sheet, newest)
            sheet.raise_for_problems()
            return script

        library.change_script(scenario, change)

    if kind is INJECTS:
        first, others = msel_layout(built_in_scripts()["bus-crash"].injects), []
    else:
        first = patient_layout(with_examples=True) if kind else layout(with_examples=True)
        others = [msel_layout()]
    overwrites = Scenario.objects.filter(pk=scenario.pk)
    return _ScenarioImporter(first, check, save, overwrites, alternatives=others, kind=kind)


@organisation_language()
def export_download(script: Script, extension: str) -> HttpResponse:
    if extension == "json":
        return download(write_file(script), title=script.title, extension="json")
    return sheet_download(layout(), rows_of(script), title=script.title, extension=extension)


@organisation_language()
def msel_download(script: Script, extension: str) -> HttpResponse:
    title = _("%s MSEL") % script.title
    rows = list_msel_rows(script.injects)
    return sheet_download(msel_layout(), rows, title=title, extension=extension)


def _note_list(sheet: Sheet) -> None:
    if lists_injects(sheet):
        sheet.notes.append(_("This is taken for a list of injects. No patient is changed."))
    elif "kind" not in sheet.headers:
        sheet.notes.append(_("This is taken for a list of patients."))
