"""Measurements as cards give them: a number, a bound such as `>30`, or a range."""

import math
import re
import unicodedata
from dataclasses import dataclass

from apps.common.text.translation import format_number

_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_ABOUT = r"(?:~|ca\.?|c\.|circa|about|approx\.?|approximately|around|etwa)"
_NUMBER_WORDS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS_WORDS = "twenty thirty forty fifty sixty seventy eighty ninety"
_ONES = {word: value for value, word in enumerate(_NUMBER_WORDS.split())}
_TENS = {word: 10 * value for value, word in enumerate(_TENS_WORDS.split(), 2)}


@dataclass(frozen=True)
class Range:
    """Any value from `low` to `high`, with both."""

    low: float = 0
    high: float = math.inf
    usual: float | None = None
    """The one to put on a card, where the words suggest one."""

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high

    def __str__(self) -> str:
        low, high = format_number(self.low), format_number(self.high)
        if self.high == math.inf:
            return f"≥ {low}"
        return f"{low}–{high}" if self.low else f"≤ {high}"


def simplify(text: str) -> str:
    """In lower case, with no accents or apostrophes, and with digits for number words."""
    letters = unicodedata.normalize("NFKD", text.replace("≤", "<=").replace("≥", ">=")).casefold()
    text = "".join(each for each in letters if not unicodedata.combining(each))
    text = " ".join(re.sub(r"['’]", "", re.sub(r"[–—−]", "-", text)).split())
    ones, tens = "|".join(_ONES), "|".join(_TENS)
    return re.sub(
        rf"\b(?:({tens})(?:[ -]({ones}))?|({ones}))\b",
        lambda found: str(_TENS.get(found[1], 0) + _ONES.get(found[2] or found[3], 0)),
        text,
    )


def read_measure(text: str, step: float = 1) -> float | Range | None:
    """`text` is simplified, and has no unit. `step` is how far past a bound the next value is."""

    def numbers(pattern: str) -> list[float]:
        found = re.fullmatch(pattern.replace("N", _NUMBER), text.strip())
        groups = found.groups() if found else ()
        return [float(each.replace(",", ".")) for each in groups if each]

    if found := numbers(rf"{_ABOUT}? ?N"):
        return found[0]
    if found := numbers(r"(?:>|over|above|more than|greater than|uber) ?N|N ?\+"):
        return Range(low=found[0] + step)
    if found := numbers(r"(?:>=|at least) ?N|N or more"):
        return Range(low=found[0])
    if found := numbers(r"(?:<|under|below|less than|fewer than|unter) ?N"):
        return Range(high=max(found[0] - step, 0))
    if found := numbers(r"(?:<=|at most|up to) ?N|N or less"):
        return Range(high=found[0])
    if found := numbers(rf"{_ABOUT}? ?N ?(?:-|to|bis) ?N"):
        return Range(min(found), max(found))
    return None
