"""A table's latitudes and longitudes."""

from collections.abc import Mapping

import numpy as np

from apps.common.geo import Floats
from apps.common.text.translation import gettext as _
from apps.tracking.logs.arrays import Cells
from apps.tracking.logs.cells.coordinates import MANGLED, from_degrees_and_minutes, read_coordinates
from apps.tracking.logs.cells.shapes import cells_of
from apps.tracking.logs.formats.csv.columns import BOTH_COORDINATES, Columns, initials
from apps.tracking.logs.formats.csv.table import LogColumn


def read_positions(columns: Columns, cells: Mapping[LogColumn, Cells]) -> tuple[Floats, Floats]:
    if columns.lat is columns.lon:
        return _read_together(columns, cells[columns.lat])
    lats, lons = (_read(column, columns, cells) for column in (columns.lat, columns.lon))
    known = np.isfinite(lats) & np.isfinite(lons) & ((lats != 0) | (lons != 0))
    too_large = known & ((np.abs(lats) > 90) | (np.abs(lons) > 180))
    if not too_large.any():
        return lats, lons
    # Whole numbers this large have lost their decimal point to a spreadsheet.
    whole = [(np.abs(each) >= 1000) & (each == np.round(each)) for each in (lats, lons)]
    mangled = too_large & (whole[0] | whole[1])
    if (too_large & ~mangled).sum() > 0.9 * known.sum():
        packed = [from_degrees_and_minutes(np.where(known, each, np.nan)) for each in (lats, lons)]
        fits = (np.abs(packed[0]) <= 90) & (np.abs(packed[1]) <= 180)
        is_swapped = np.median(np.abs(lats[known])) <= 180 and np.median(np.abs(lons[known])) <= 90
        if fits.sum() > 0.99 * known.sum() and not is_swapped:
            columns.notes.append(_("Its coordinates were read as degrees and minutes (ddmm.mmmm)."))
            return np.where(known, packed[0], lats), np.where(known, packed[1], lons)
    return np.where(mangled, MANGLED, lats), lons


def _read_together(columns: Columns, cells: Cells) -> tuple[Floats, Floats]:
    matches = [BOTH_COORDINATES.fullmatch(cell.strip()) for cell in cells.tolist()]
    first, second = (
        read_coordinates(cells_of([match[part] if match else b"" for match in matches]))
        for part in ("first", "second")
    )
    example = next(filter(None, matches), None)
    if not example or example["first"].strip(b"NS") != example["first"]:
        return first, second
    if example["wkt"] or columns.lat.name.whole.startswith("lon"):
        return second, first
    if not columns.lat.name.whole.startswith("lat"):
        columns.notes.append(
            _("Its positions were read as latitude and then longitude. Check the track on the map.")
        )
    return first, second


def _read(column: LogColumn, columns: Columns, cells: Mapping[LogColumn, Cells]) -> Floats:
    degrees = read_coordinates(cells[column])
    words = column.name.words
    is_scaled = np.abs(degrees[np.isfinite(degrees)]).max(initial=0) > 18_000
    if is_scaled and words & {"semicircles", "position"}:
        degrees *= 180 / 2**31
    elif is_scaled and "e" in words:  # Google's latitudeE7
        degrees /= 1e7
    if hemisphere := columns.hemispheres.get(column):
        letters = initials(cells[hemisphere])
        negative, positive = np.isin(letters, [b"S", b"W"]), np.isin(letters, [b"N", b"E", b""])
        if negative.any() and hemisphere.name.words and not hemisphere.name.role:
            columns.notes.append(
                _("The letters in column %(column)d were taken as hemispheres.")
                % {"column": hemisphere.place + 1}
            )
        # O is east in German (O/W) and west in the Romance languages (E/O).
        if {"o", "w"} <= hemisphere.name.words:
            positive |= letters == b"O"
        elif {"e", "o"} <= hemisphere.name.words:
            negative |= letters == b"O"
        return np.where(negative, -np.abs(degrees), np.where(positive, degrees, np.nan))
    return degrees
