"""The days of a list of injects: dates, weekdays, or a count such as `Day 2` or `D+1`."""

import re
from collections.abc import Sequence
from functools import partial

from apps.common.errors import InputError
from apps.common.sheets import Day, Row, Sheet
from apps.common.sheets.cells import means_nothing
from apps.common.text.translation import gettext as _
from apps.scenarios.sheets.ranges import simplify

# How each begins in English, German and Italian.
_WEEKDAYS = {
    start: number
    for number, starts in enumerate(
        [
            *("mon lun", "tue dien marte", "wed mitt mer", "thu donn gio", "fri frei ven"),
            *("sat sam sab sonnab", "sun sonnt dom"),
        ]
    )
    for start in starts.split()
}
_COUNT = re.compile(
    r"(?:(?:day|tag|giorno|d) ?)?([+-]? ?\d{1,2})(?:\.0)?(?: ?\(.*\))?|d(?:[ -]?day)?"
)
_WEEKDAY = re.compile(rf"({'|'.join(_WEEKDAYS)})[a-z]*\.?(?:,? \d\d?:\d\d.*)?")
_WITHOUT_YEAR = re.compile(r"\D*[a-z]{3}\D*\d\d?\D*|\D*\d\d?\D*[a-z]{3}\D*")
_ANY_YEAR = "2001"


def count_days(sheet: Sheet, rows: Sequence[tuple[Row, str]]) -> dict[int, int]:
    """By row number, for the rows that name a day: a number that is one more on the next day.

    Each row comes with what its time says of the day, which counts before its `day` column.
    """
    named = [(row, own or row.values.get("day") or "") for row, own in rows]
    named = [(row, simplify(text)) for row, text in named if not means_nothing(text)]
    years = (found[0] for _row, text in named if (found := re.search(r"\b20\d\d\b", text)))
    year = next(years, _ANY_YEAR)

    def dated(text: str) -> str:
        return f"{text} {year}" if _WITHOUT_YEAR.fullmatch(text) else text

    ask = partial(sheet.require_answer, "dates", remember=True)
    read_date = Day().reader([dated(text) for _row, text in named], ask)
    days: dict[int, int] = {}
    ways = []
    for row, text in named:
        try:
            if found := _COUNT.fullmatch(text):
                way, day = "count", int((found[1] or "0").replace(" ", ""))
            elif found := _WEEKDAY.fullmatch(text):
                first = next(iter(days.values()), 0)
                way, day = "weekday", first + (_WEEKDAYS[found[1]] - first) % 7
            else:
                date = read_date(dated(text))
                way, day = "date", date.toordinal() if date else 0
            ways.append(way)
            if way != ways[0]:
                raise InputError(_("Give the day in the way that the first row does."))
            days[row.number] = day
        except InputError as error:
            sheet.refuse(row, "day" if row.values.get("day") else "minute", str(error))
    return days
