"""The real units that played a run, and the spreadsheet that holds them."""

from collections.abc import Sequence
from dataclasses import dataclass

from apps.agencies.names import spelling_key
from apps.common import sheets
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop

LONGEST_UNIT = 250
"""Its name may have its agency's after it."""


class Split(Labelled):
    """What figures can be split by. None of them is a person."""

    UNIT = "unit", gettext_noop("Unit")
    SHIFT = "shift", gettext_noop("Shift")
    STATION = "station", gettext_noop("Station")


@dataclass(frozen=True)
class UnitRecord:
    unit: str
    """Its name, which events give. Blank stands for the responders who had no unit."""
    agency: str = ""
    station: str = ""
    shift: str = ""
    """Of its crew on that day."""
    resource: str = ""
    """The scenario's resource that it filled."""


def find_unit(units: Sequence[UnitRecord], words: str) -> UnitRecord | None:
    """By its name, or else by the resource that it filled."""
    wanted = spelling_key(words)
    names = [(x.unit, x) for x in units] + [(x.resource, x) for x in units]
    return next((unit for name, unit in names if words and spelling_key(name) == wanted), None)


def credited(units: Sequence[UnitRecord], unit: str, split: Split) -> str:
    """The unit, shift or station that an event counts for. Blank if that is not known.

    One that names no unit counts for whichever all who played have in common.
    """
    if unit:
        return str(getattr(find_unit(units, unit) or UnitRecord(unit), split))
    names = {getattr(each, split) for each in units}
    return names.pop() if len(names) == 1 else ""


def unit_layout() -> sheets.Layout:
    names = UnitRecord.__dataclass_fields__
    return sheets.Layout(_("Units"), [sheets.Column(x, sheets.Text(LONGEST_UNIT)) for x in names])


def read_units(sheet: sheets.Sheet) -> list[UnitRecord]:
    units: dict[str, UnitRecord] = {}
    for row in (row for row in sheet.rows if row.is_sound):
        unit = UnitRecord(*(row[name] or "" for name in sheet.layout.header))
        if units.setdefault(spelling_key(unit.unit), unit) is not unit:
            sheet.refuse(row, "unit", _("Another row has this unit."))
    return list(units.values())
