"""What one cell says about when an inject is due."""

import re
from dataclasses import dataclass

from apps.common.sheets.grid import StoredNumber
from apps.scenarios.sheets.ranges import simplify

DAY = 24 * 60

_START = r"(?:startex|start|[hte][ -]?hour|t0|[htesxz])"
_HOURS, _MINUTES = (
    r"(?:h|hrs?|hours?|std|stunden?|or[ae])\.?",
    r"(?:m|mins?|minutes?|minuten|minut[oi])\.?",
)
_ZONE = r"(?: ?(?:hrs?|hours|h|uhr|local|[lz]|utc|gmt|[ecmp][sd]?t|ces?t|bst)\.?)?"
_CLOCK = re.compile(
    r"(?P<day>.*?)(?:^|[ ,]+|(?<=\d)t)(?:"
    r"(?P<hours>\d\d?)(?:[:.h](?P<minutes>\d\d)(?::\d\d(?:\.\d+)?)?|(?= ?(?:[ap]\.?m|uhr)))"
    r"|(?P<digits>\d{3,4}))"
    rf"(?: ?(?P<half>[ap])\.?m\.?)?{_ZONE}"
)
# The military date-time group: 210900AUG2011 or 210900Z AUG 11.
_GROUP = re.compile(r"(\d\d) ?(\d{4}) ?[a-z]?? ?([a-z]{3}) ?(\d\d|\d{4})")
_ENDS_IN_A_YEAR = re.compile(r"(?!day)(?:\D*\d\d?\W*[a-z]{3,}|\D*[a-z]{3}\W*\d\d?),? 20\d\d")
_NO_TIME = re.compile(
    r"tb[adc]|as (?:needed|required)|if needed|on call|any ?time|[\W_]*|n/?a"
    r"|(?:bei|nach) bedarf|auf abruf|offen|da definire|al bisogno|se necessario"
)


@dataclass(frozen=True)
class Offset:
    """So long after play starts."""

    minutes: float
    has_unit: bool = True
    """False for `H+2`, which some planners mean as hours."""


@dataclass(frozen=True)
class ClockTime:
    minutes: int
    """Since midnight."""
    day: str = ""
    has_half: bool = False
    """Whether it says AM or PM."""


@dataclass(frozen=True)
class BareNumber:
    """A number alone: 905 is a count of minutes or five past nine, as its column shows."""

    value: float

    @property
    def as_clock(self) -> ClockTime | None:
        return _clock(*divmod(int(self.value), 100)) if self.value % 1 == 0 else None


Time = Offset | ClockTime | BareNumber


def says_no_time(text: str) -> bool:
    return bool(_NO_TIME.fullmatch(simplify(text)))


def read_time(text: str) -> Time | None:
    """None if it is not understood."""
    if re.fullmatch(r"(?:0|[2-6]\d{4})[.,]\d{3,}|[2-6]\d{4}[.,](?:[1-9]|\d\d)", text):
        # A time whose cell has lost its format is a share of a day.
        day, share = divmod(float(text.replace(",", ".")), 1)
        return ClockTime(round(share * DAY), f"{day:.0f}" if day else "")
    if isinstance(text, StoredNumber) and 0 < float(text) < 1:
        return ClockTime(round(float(text) * DAY))
    text = re.sub(r"^(?:~|ca\.|approx\.?|nlt|um |ab |(?:alle )?ore ) ?", "", simplify(text))
    text = {"noon": "12:00", "midnight": "00:00"}.get(text, text)
    # Of a span such as 09:00-09:15, the beginning.
    text = re.sub(r"^(\d\d?:?\d\d(?: ?[ap]m)?) ?(?:-|to) ?\d\d?:?\d\d(?: ?[ap]m)?$", r"\1", text)
    if re.fullmatch(r"[1-9]\d?[, ]\d{3}", text):
        return Offset(int(re.sub(r"\D", "", text)))
    if re.fullmatch(r"-?(?!0\d{3}$)\d{1,5}(?:[.,]0)?", text):
        return BareNumber(float(text.replace(",", ".")))
    if group := _GROUP.fullmatch(text):
        text = f"{group[1]} {group[3]} {group[4]} {group[2]}"
    return _read_offset(text) or _read_clock(text)


def _read_offset(text: str) -> Offset | None:
    if re.fullmatch(rf"{_START} ?0?", text):
        return Offset(0)
    signed = re.fullmatch(rf"(?:{_START} ?)?([+-]) ?(.+)", text)
    sign, length = (-1 if signed[1] == "-" else 1, signed[2]) if signed else (1, text)
    number = r"(\d+(?:[.,]\d+)?)"
    lengths = [
        rf"(?:(\d\d?(?:[.,]\d+)?) ?{_HOURS})? ?(?:{number} ?{_MINUTES})?",
        r"()min(?:ut[eo])? (\d+)",
        r"(2[4-9]|[3-9]\d|\d{3}):([0-5]\d):00",  # how a workbook gives a day or more
    ]
    if signed:
        lengths += [r"(\d+)[:h]([0-5]\d)(?::\d\d)?", r"(0\d)([0-5]\d)"]
    for pattern in lengths:
        if (found := re.fullmatch(pattern, length)) and any(found.groups()):
            hours, minutes = (float((each or "0").replace(",", ".")) for each in found.groups())
            return Offset(sign * (60 * hours + minutes))
    if signed and re.fullmatch(number, length):
        return Offset(sign * float(length.replace(",", ".")), has_unit=False)
    return None


def _read_clock(text: str) -> ClockTime | None:
    found = _CLOCK.fullmatch(text)
    if found is None:
        return None
    digits = found["digits"]
    if _ENDS_IN_A_YEAR.fullmatch(text):
        return None
    hours, minutes = (
        divmod(int(digits), 100) if digits else (int(found["hours"]), int(found["minutes"] or 0))
    )
    if found["half"] and hours <= 12:
        hours = hours % 12 + 12 * (found["half"] == "p")
    return _clock(hours, minutes, found["day"], has_half=bool(found["half"]))


def _clock(hours: int, minutes: int, day: str = "", *, has_half: bool = False) -> ClockTime | None:
    is_valid = minutes < 60 and 0 <= 60 * hours + minutes <= DAY
    return ClockTime(60 * hours + minutes, day, has_half) if is_valid else None
