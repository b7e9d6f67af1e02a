"""A column of times as minutes of play. The column as a whole shows how its cells are meant."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median_low

from apps.common.errors import InputError
from apps.common.sheets import Row, Sheet, UnknownValueError
from apps.common.sheets.cells import Ask, means_nothing
from apps.common.text.translation import gettext as _
from apps.scenarios.scripts.schema import MONTH
from apps.scenarios.sheets.clock import (
    DAY,
    BareNumber,
    ClockTime,
    Offset,
    Time,
    read_time,
    says_no_time,
)
from apps.scenarios.sheets.days import count_days

_EARLIEST_CLOCK = 500  # Play seldom starts before five, and seldom waits 500 minutes.
_SLIP = 2 * 60  # So far back, a row is merely out of order.
_NIGHT = 6 * 60  # So close across midnight, play has run through it.
_FEW_HOURS = 4
_LONGEST = 80
_MINUTES, _HOURS = "mins?|minut(?:es?|en|[oi])", "hours?|stunden?"
_START_OF_PLAY = re.compile(r"(?i)\W*(start ?ex|übungsbeginn|inizio (dell.)?esercitazione)\b")


@dataclass
class CellTime:
    """A cell's time, and then the minute that it comes to."""

    text: str
    time: Time
    minute: int | None = None

    def __str__(self) -> str:
        if self.minute is None or self.text == str(self.minute):
            return self.text
        return _("%(text)s → minute %(minute)d") % {"text": self.text, "minute": self.minute}


class TimeCell:
    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], CellTime | None]:
        # "0.00, 5.00, 20.00" are numbers that were given decimals, or else whole hours.
        is_padded = all(re.fullmatch(r"\d{1,5}[.,]00", text) for text in column)
        pads_minutes = is_padded and any(not 5 <= int(text[:-3]) < 24 for text in column)

        def read(text: str) -> CellTime | None:
            if says_no_time(text) or means_nothing(text):
                return None
            if len(text) <= _LONGEST and (time := read_time(text[:-3] if pads_minutes else text)):
                return CellTime(text, time)
            problem = _("“%s” is not a time. Write it like 15, 09:15, 0915 or H+15.")
            raise UnknownValueError(problem % text[:60], {})

        return read


def could_be_clock(numbers: Sequence[float]) -> bool:
    """Whether these might be 0900, 0910 and so on, once a spreadsheet has dropped the zeros."""
    is_late = bool(numbers) and numbers[0] >= _EARLIEST_CLOCK
    return is_late and all(BareNumber(each).as_clock for each in numbers)


def settle_minutes(sheet: Sheet, rows: Sequence[Row], stored: Mapping[int, int]) -> None:
    """Gives each row's `CellTime` its minute. Raises `UnansweredError` while a question is open.

    `stored` has, by row number, the minutes of those that the scenario has already.
    """
    rows = [row for row in rows if row["minute"]]
    times = _settle_bare_numbers(sheet, rows)
    clocks = [(row, time) for row, time in times if isinstance(time, ClockTime)]
    offsets = [(row, time) for row, time in times if isinstance(time, Offset)]
    minutes = _count_offsets(sheet, offsets) | _count_from_start(sheet, clocks, stored)
    for row in rows:
        minute = minutes.get(row.number)
        if minute is not None and abs(minute) > MONTH:
            sheet.refuse(row, "minute", _("It is more than a month from the start of play."))
        else:
            row["minute"].minute = minute


def _heading_has(sheet: Sheet, pattern: str) -> bool:
    return bool(re.search(rf"(?i)(?<![a-z])(?:{pattern})(?![a-z])", sheet.headers["minute"]))


def _settle_bare_numbers(sheet: Sheet, rows: Sequence[Row]) -> list[tuple[Row, Time | None]]:
    times = [row["minute"].time for row in rows]
    numbers = [each.value for each in times if isinstance(each, BareNumber)]
    has_clocks = any(isinstance(each, ClockTime) for each in times)
    are_clocks = has_clocks or (bool(numbers) and _are_clocks(sheet, numbers))

    def settle(row: Row, time: Time) -> Time | None:
        if not isinstance(time, BareNumber):
            return time
        if not are_clocks:
            return Offset(time.value, has_unit=not _heading_has(sheet, _HOURS))
        if time.as_clock is None or (has_clocks and time.value < 100):
            problem = _("The other rows give times of day. Write this like 09:15 or H+15.")
            sheet.refuse(row, "minute", problem)
            return None
        return time.as_clock

    return [(row, settle(row, time)) for row, time in zip(rows, times, strict=True)]


def _are_clocks(sheet: Sheet, numbers: list[float]) -> bool:
    says_minutes = _heading_has(sheet, f"{_MINUTES}|offset|elapsed")
    if says_minutes and not could_be_clock(numbers):
        return False
    if could_be_clock(numbers) and not says_minutes:
        return True
    if numbers[0] < 100:
        return False
    first = int(numbers[0])
    question = _("Is “%d” a number of minutes or a time of day?") % first
    options = {"minutes": _("Minute %d") % first, "clock": f"{first // 100:02}:{first % 100:02}"}
    return sheet.require_answer("times", question, options) == "clock"


def _count_offsets(sheet: Sheet, offsets: list[tuple[Row, Offset]]) -> dict[int, int]:
    unit = _choose_unit(sheet, [(row, each) for row, each in offsets if not each.has_unit])
    minutes = {
        row.number: round(each.minutes * (1 if each.has_unit else unit)) for row, each in offsets
    }
    in_order = list(minutes.values())
    if in_order == sorted(in_order):
        return minutes
    # The count starts afresh each day.
    days = count_days(sheet, [(row, "") for row, _each in offsets])
    day = first = min(days.values(), default=0)
    for number in minutes:
        day = days.get(number, day)
        minutes[number] += (day - first) * DAY
    return minutes


def _choose_unit(sheet: Sheet, unitless: list[tuple[Row, Offset]]) -> int:
    """How many minutes the 1 of `H+1` is."""
    sizes = [abs(each.minutes) for _row, each in unitless]
    if not any(sizes) or _heading_has(sheet, _MINUTES):
        return 1
    # Minutes come in fives. Hours are few, or come in halves or in sixes.
    in_sixes = not any(size % 6 for size in sizes) and any(size % 5 for size in sizes)
    may_be_hours = max(sizes) <= _FEW_HOURS or in_sixes or any(size % 1 for size in sizes)
    if not (may_be_hours or _heading_has(sheet, _HOURS)):
        return 1
    example = next(row["minute"].text for row, each in unitless if each.minutes)
    question = _("Does “%s” count minutes or hours?") % example
    options = {"minutes": _("Minutes"), "hours": _("Hours")}
    return 60 if sheet.require_answer("unit", question, options) == "hours" else 1


def _count_from_start(
    sheet: Sheet, clocks: list[tuple[Row, ClockTime]], stored: Mapping[int, int]
) -> dict[int, int]:
    moments = _place_on_days(sheet, clocks)
    if not moments:
        return {}
    likely = _find_likely_start(clocks, moments)
    # Part of a list does not show when play starts, and its injects would all move.
    earlier = Counter(moments[row] - stored[row] for row in moments.keys() & stored.keys())
    if len(earlier) == 1 and earlier.total() > 1:
        [likely] = earlier
    default = _format_clock(likely) if not earlier or likely in earlier else None
    question = _("At what time of day does play start? That is minute 0.")
    answer = sheet.require_answer("start", question, {}, default=default)
    start = read_time(answer)
    if isinstance(start, BareNumber):
        start = start.as_clock if start.value >= 100 else None
    if not isinstance(start, ClockTime):
        raise InputError(_("“%s” is not a time of day. Write it like 09:15.") % answer[:60])
    zero = likely + _nearest(start.minutes - likely)
    return {number: moment - zero for number, moment in moments.items()}


def _find_likely_start(clocks: list[tuple[Row, ClockTime]], moments: Mapping[int, int]) -> int:
    for row, _clock in clocks:
        said = (row.texts.get(name, "") for name in ("inject_type", "subject", "message"))
        if row.number in moments and any(_START_OF_PLAY.match(each) for each in said):
            return moments[row.number]
    middle = median_low(moments.values())
    earliest = min(each for each in moments.values() if middle - each <= MONTH)
    # "0:05, 0:20" is the time since the start.
    return earliest - earliest % DAY if earliest % DAY < 60 else earliest


def _place_on_days(sheet: Sheet, clocks: list[tuple[Row, ClockTime]]) -> dict[int, int]:
    """Minutes since some midnight. A row that names no day follows the row above."""
    days = count_days(sheet, [(row, clock.day) for row, clock in clocks])
    moments: dict[int, int] = {}
    previous = None
    for row, clock in clocks:
        day = days.get(row.number, next(iter(days.values()), 0))
        moment = day * DAY + clock.minutes
        # Even on a day that is named, 1:15 after 12:30 may be in the afternoon.
        is_doubtful = _may_be_afternoon(clock) and previous is not None and previous // DAY == day
        if previous is not None and (row.number not in days or is_doubtful):
            moment = previous + _choose_step(sheet, row, clock, previous % DAY)
        moments[row.number] = previous = moment
    return moments


def _choose_step(sheet: Sheet, row: Row, clock: ClockTime, above: int) -> int:
    """How long it comes after the row above, whose clock shows `above`."""
    step = clock.minutes - above
    if abs(_nearest(step)) <= _NIGHT and abs(step) > _NIGHT:
        return _nearest(step)
    if step >= -_SLIP:
        return step
    question = _("Row %(row)d goes back from %(above)s to %(time)s. When is such a row meant?")
    options = {"same": _("Earlier on the same day"), "next": _("On the next day")}
    if _may_be_afternoon(clock):
        options["afternoon"] = _("In the afternoon")
    words = {"row": row.number, "above": _format_clock(above), "time": _format_clock(clock.minutes)}
    key = "back:early" if _may_be_afternoon(clock) else "back"
    answer = sheet.require_answer(key, question % words, options)
    return step + {"same": 0, "next": DAY, "afternoon": DAY // 2}[answer]


def _may_be_afternoon(clock: ClockTime) -> bool:
    return not (clock.has_half or clock.day) and 60 <= clock.minutes < 7 * 60


def _format_clock(minutes: int) -> str:
    return f"{minutes % DAY // 60:02}:{minutes % 60:02}"


def _nearest(minutes: int) -> int:
    """The same difference on the clock, within half a day either way."""
    return (minutes + DAY // 2) % DAY - DAY // 2
