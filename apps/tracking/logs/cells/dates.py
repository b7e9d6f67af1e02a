"""A column of dates, and how their order of day, month and year is settled."""

import numpy as np

from apps.common.geo import Floats
from apps.common.text import dates
from apps.common.text.translation import gettext as _
from apps.tracking.logs.arrays import Indices
from apps.tracking.logs.cells.shapes import CellShape
from apps.tracking.logs.days import DAY_S, ROLLOVER_DAYS, day_number, day_numbers, format_day
from apps.tracking.logs.records import AmbiguousDateError, ReadOptions


class Dates:
    """A column of dates as days from 1970, under each order that its cells allow."""

    def __init__(self, count: int) -> None:
        self._certain = np.full(count, np.nan)
        self._by_order: dict[str, Floats] = {}
        self._run_together = False
        self.written = False
        """Whether any cell held something besides a time of day."""

    @property
    def readable(self) -> int:
        readings = self._readings().values() or [self._certain]
        return max(int(np.isfinite(days).sum()) for days in readings)

    def set(self, rows: Indices | slice, days: Floats) -> None:
        self._certain[rows] = days
        self.written = True

    def read(self, shape: CellShape, date: str) -> None:
        """`date` is the shape's text with anything else blanked out."""
        self.written = True
        self._run_together |= dates.is_run_together(date)
        orders = {} if "?" in shape.text else dates.find_dates(date, shape.number)
        for order, parts in orders.items():
            if order != dates.CERTAIN and order not in self._by_order:
                self._by_order[order] = np.full(len(self._certain), np.nan)
            self._by_order.get(order, self._certain)[shape.rows] = day_numbers(*parts)

    def settle(self, options: ReadOptions, notes: list[str]) -> Floats:
        """Go by the user's answer, the drill's date, then the other rows. Failing all, ask."""
        readings = self._readings()
        if not readings:
            return self._certain
        counts = {order: np.isfinite(days).sum() for order, days in readings.items()}
        orders = [order for order in readings if counts[order] * 100 >= max(counts.values())]
        answer = {True: dates.DAY_FIRST, False: dates.MONTH_FIRST, None: ""}[options.day_first]
        if answer in orders and counts[answer] * 2 >= max(counts.values()):
            return readings[answer]
        if day := options.drill_day:
            orders = [each for each in orders if _meets(readings[each], day_number(day))] or orders
        # One damaged date must not decide for a thousand sound ones.
        most = max(counts[order] for order in orders)
        orders = [order for order in orders if counts[order] >= most - (most > 100)]
        spans = {order: _span(readings[order]) for order in orders}
        orders = [order for order in orders if spans[order] <= min(spans.values()) + 20]
        return self._choose({order: readings[order] for order in orders}, notes)

    def _choose(self, readings: dict[str, Floats], notes: list[str]) -> Floats:
        if _agree(*readings.values()):
            return next(iter(readings.values()))
        # Loggers run yymmdd together, and spreadsheets put a short year last.
        orders = [each for each in readings if (each == dates.YEAR_FIRST) == self._run_together]
        usual = [readings[each] for each in orders or readings]
        first_days = [format_day(days[np.isfinite(days)][0] * DAY_S) for days in usual]
        if not _agree(*usual):
            raise AmbiguousDateError(
                _(
                    "Its day and month could be either way round: it begins on %(one)s or on "
                    "%(other)s. Say which comes first, or give the drill's date."
                )
                % {"one": first_days[0], "other": first_days[1]}
            )
        notes.append(
            _("Its years have two digits, and its first date was read as %(day)s.")
            % {"day": first_days[0]}
        )
        return usual[0]

    def _readings(self) -> dict[str, Floats]:
        return {
            order: np.fmax(self._certain, days)
            for order, days in self._by_order.items()
            if np.isfinite(days).any()
        }


def _meets(days: Floats, day: int) -> bool:
    """Whether a date is within a day of the drill's, rollovers aside."""
    early = day - days[np.isfinite(days)] + 1
    return bool(((early >= 0) & (early % ROLLOVER_DAYS <= 2)).any())


def _span(days: Floats) -> float:
    """The wrong order makes a month or a year of each midnight. A lone damaged date is ignored."""
    known = np.sort(days[np.isfinite(days)])
    spare = int(len(known) > 100)
    return float(known[-1 - spare] - known[spare])


def _agree(first: Floats, *others: Floats) -> bool:
    return all(np.array_equal(first, other, equal_nan=True) for other in others)
