"""Vital signs in health. Children's are those of PALS 2015."""

from dataclasses import dataclass

Span = tuple[int, int]

ADULT_AGE = 35  # taken for a card that gives none


@dataclass(frozen=True)
class Vitals:
    heart_rate: Span
    breaths: Span
    systolic: Span


_BELOW_AGE = {
    1: Vitals((100, 190), (30, 53), (72, 104)),
    3: Vitals((98, 140), (22, 37), (86, 106)),
    6: Vitals((80, 120), (20, 28), (89, 112)),
    10: Vitals((75, 118), (18, 25), (97, 115)),
    12: Vitals((75, 118), (18, 25), (102, 120)),
    16: Vitals((60, 100), (12, 20), (110, 131)),
    60: Vitals((60, 100), (12, 20), (110, 140)),
}
_ELDERLY = Vitals((60, 96), (12, 20), (120, 156))


def normal_for(age: float | None) -> Vitals:
    years = ADULT_AGE if age is None else age
    return next((normal for limit, normal in _BELOW_AGE.items() if years < limit), _ELDERLY)


def low_pressure_for(age: float | None) -> int:
    """The systolic pressure under which a patient is hypotensive."""
    return min(70 + 2 * int(ADULT_AGE if age is None else age), 90)
