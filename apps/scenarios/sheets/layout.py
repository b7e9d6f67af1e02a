import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from apps.common.sheets import YES_NO, Cell, Choice, Column, Layout, Number, Sheet, Text
from apps.common.sheets.cells import means_nothing
from apps.common.text.translation import by_language
from apps.common.text.translation import gettext as _
from apps.scenarios.cards import Card, CardRole, Sex
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.scripts import Script
from apps.scenarios.scripts.fields import Field
from apps.scenarios.scripts.schema import (
    CHANGES,
    DETAILS,
    IDENTITY,
    INCIDENTS,
    INJECTS,
    PATIENTS,
    RESOURCES,
    PartKind,
)
from apps.scenarios.scripts.values import values_of
from apps.scenarios.sheets.findings import (
    FILLERS,
    PATIENT_NUMBER_HEADINGS,
    list_finding_columns,
    make_category_column,
)
from apps.scenarios.sheets.msel import msel_layout, write_minutes
from apps.scenarios.sheets.times import TimeCell

# What the first column may say. A row that leaves it blank is a patient.
ROW_KINDS: dict[str, PartKind] = {
    "scenario": DETAILS,
    "incident": INCIDENTS,
    **{role.value: PATIENTS for role in CardRole},
    "resource": RESOURCES,
    "inject": INJECTS,
}
CHANGE_PLACES = range(1, CHANGES.most + 1)

_LONGEST_CELL = 5000
_EXAMPLE = "two-incidents"
_PATIENTS_EXAMPLE = "cyclists-and-car"
# Fields of an inject whose columns come last, and are named apart from the row's own kind.
_LAST = {"reference": "reference", "kind": "inject_type", "controller": "controller"}
_ALIASES = {
    "acting": ("role play", "acting instructions", "actor instructions"),
    "moulage": ("make-up",),
    "injuries": ("injury", "diagnosis"),
    "diastolic_pressure": ("diastolic", "dbp"),
    "place": ("location",),
    "sex": ("gender",),
    "history": ("PMH", "past medical history", "past history"),
    "relation": ("relationship",),
}
_SEXES = {
    Sex.FEMALE: ["female", "f", "w", "woman", "girl", "weiblich"],
    Sex.MALE: ["male", "m", "man", "boy", "männlich"],
    Sex.OTHER: ["other", "x", "d", "non-binary", "divers"],
    None: ["unknown", "u", "?", "any", "either", "m/f"],
}


def _read_part_number(text: str) -> int | str | None:
    """4, #4, P04 or Victim 4. Anything else stays text, which only an inject may have."""
    if found := re.fullmatch(r"(?:[^\W\d]+\.?[ -]*)?#? ?(\d{1,9})(?:[.,]0*)?", text):
        return int(found[1])
    return None if means_nothing(text) else text[:60]


class _RowKind(Choice[str]):
    """A list of injects may have a column "kind" too, which holds each inject's own."""

    def read(self, text: str) -> str | None:
        is_inject = re.search(r"(?i)\b(?:inject|contingen\w+|contextual|action|event)\b", text)
        return "inject" if is_inject else super().read(text)


def _read_several(choice: Choice[Any], text: str) -> list[Any]:
    found = (choice.read(each.strip()) for each in re.split(r"[,;/\n]", text))
    return [each for each in found if each is not None]


def card_column(field: Field) -> str:
    """A list's own "name" may be the actor's, so it is not taken for the patient's unasked."""
    return "invented_name" if field.name == "name" else field.name


def change_column(place: int, name: str) -> str:
    return f"change_{place}_{name}"


def layout(*, with_examples: bool = False) -> Layout:
    """A whole scenario. Without its first column, it is a list of patients."""
    columns = {
        "kind": _kind_column(_RowKind({name: [name] for name in ROW_KINDS})),
        "number": Column(
            "number",
            _read_part_number,
            aliases=PATIENT_NUMBER_HEADINGS,
            help=_("Blank gets the next free one."),
        ),
        "title": Column("title", help=_("The scenario's.")),
        "category": make_category_column(),
    }
    findings = {column.name: column for column in list_finding_columns()}
    for kind in (PATIENTS, DETAILS, INCIDENTS, RESOURCES, INJECTS):
        for field in kind.fields:
            if field.name not in {"role", *_LAST} and field not in IDENTITY:
                columns.setdefault(field.name, _column(field, findings.pop(field.name, None)))
        for place in CHANGE_PLACES if kind is PATIENTS else ():
            for field in CHANGES.fields:
                name = change_column(place, field.name)
                columns[name] = replace(
                    _column(field), name=name, aliases=(), titles=_titles(field, place)
                )
    # Not aliases: a list of injects has a description too.
    columns["story"] = replace(columns["story"], hints=("description", "presentation", "narrative"))
    columns["minute"] = replace(columns["minute"], cell=TimeCell())
    for field in (each for each in INJECTS.fields if each.name in _LAST):
        columns[_LAST[field.name]] = replace(_column(field), name=_LAST[field.name], titles={})
    identity = {card_column(field): field for field in IDENTITY}
    columns |= {name: replace(_column(field), name=name) for name, field in identity.items()}
    shared = {"number", "place", "category", "incident", *identity}
    return Layout(
        _("Patients or a whole scenario"),
        [*columns.values(), *findings.values()],
        examples=rows_of(built_in_scripts()[_EXAMPLE]) if with_examples else (),
        fillers=FILLERS,
        marks=sorted(columns_of(PATIENTS) - shared),
    )


def patient_layout(*, with_examples: bool = False) -> Layout:
    whole, used = layout(), columns_of(PATIENTS)
    columns = [_kind_column(Choice({role.value: [role.value] for role in CardRole}))]
    columns += [each for each in whole.columns if each.name in used - {"kind"}]
    marks = [each for each in whole.marks if each != "kind"]
    examples = list_patient_rows(built_in_scripts()[_PATIENTS_EXAMPLE]) if with_examples else ()
    return replace(whole, title=_("Patients"), columns=columns, examples=examples, marks=marks)


def lists_injects(sheet: Sheet) -> bool:
    return "kind" not in (column.name for column in sheet.layout.columns)


@cache
def columns_of(kind: PartKind) -> frozenset[str]:
    """Those that a row of this kind may fill."""
    names = {"kind", *(field.name for field in kind.fields)} - {"role"}
    if kind is PATIENTS:
        names = names - {"name"} | set(map(card_column, IDENTITY))
        names |= {"category", *(column.name for column in list_finding_columns())}
        names |= {change_column(at, field.name) for at in CHANGE_PLACES for field in CHANGES.fields}
    if kind is INJECTS:
        names |= {column.name for column in msel_layout().columns}
    return frozenset(names)


def rows_of(script: Script) -> list[list[object]]:
    rows = list(_cells_of(script))
    timed = [cells for cells in rows if "minute" in cells]
    for cells, minute in zip(timed, write_minutes([x["minute"] for x in timed]), strict=True):
        cells["minute"] = minute
    whole = layout()
    return [_in_order(whole, cells) for cells in rows]


def list_patient_rows(script: Script) -> list[list[object]]:
    found = patient_layout()
    return [_in_order(found, _card_cells(card, script)) for card in script.patients]


def _in_order(found: Layout, cells: dict[str, Any]) -> list[object]:
    return [_plain(cells.get(name)) for name in found.header]


def _cells_of(script: Script) -> Iterator[dict[str, Any]]:
    yield {"kind": "scenario", **values_of(DETAILS, script)}
    yield from ({"kind": "incident", **values_of(INCIDENTS, each)} for each in script.incidents)
    yield from (_card_cells(card, script) for card in script.patients)
    yield from ({"kind": "resource", **values_of(RESOURCES, each)} for each in script.resources)
    for each in script.injects:
        yield {**values_of(INJECTS, each), "kind": "inject", "inject_type": each.kind}


def _card_cells(card: Card, script: Script) -> dict[str, Any]:
    values = values_of(PATIENTS, card)
    cells = {card_column(field): values[field.name] for field in PATIENTS.fields}
    for field in PATIENTS.fields:
        if values[field.name] is False and not field.may_be_unknown:
            cells[field.name] = None
    for place, change in enumerate(values["changes"], 1):
        cells |= {change_column(place, name): value for name, value in change.items()}
    result = script.assess(card)
    return {**cells, "kind": card.role, "category": result and result.category}


def _plain(value: object) -> object:
    text = ", ".join(value) if isinstance(value, list) else value
    return None if text == "" else text


def _column(field: Field, finding: Column | None = None) -> Column:
    """Findings are read exactly as the `triage` command reads them."""
    column = finding or Column(field.name, _cell(field), aliases=_ALIASES.get(field.name, ()))
    values = ", ".join(value for value, _label in field.choices)
    if field.kind is bool:
        values = _("yes or no")
    words = [f"{field.label}: {values}." if values else f"{field.label}.", field.help]
    return replace(column, titles=_titles(field), help=" ".join(words).strip())


@cache
def _titles(field: Field, change: int = 0) -> dict[str, str]:
    if change:
        return by_language(lambda: f"{CHANGES.label} {change}: {field.label}")
    return by_language(lambda: field.label)


def _kind_column(kinds: Choice[str]) -> Column:
    help_text = _("%(names)s. Blank is a patient.") % {"names": ", ".join(kinds.names)}
    return Column("kind", kinds, help=help_text, titles=by_language(lambda: _("Kind of row")))


def _cell(field: Field) -> Cell | Callable[[str], Any]:
    if field.kind is Sex:
        return Choice(_SEXES)
    if field.choices:
        labels = by_language(lambda: dict(field.choices)).values()
        choice = Choice({x: [x, *(each[x] for each in labels)] for x, _label in field.choices})
        return partial(_read_several, choice) if field.many else choice
    if field.kind is str:
        # Kinds of row share a column and differ in their limits, which the fields check.
        return Text(_LONGEST_CELL, multiline=True)
    if field.kind is bool:
        return YES_NO
    return Number(
        field.least, field.most, whole=field.kind is int, units=("min", "minutes", "bpm", "mmHg")
    )
