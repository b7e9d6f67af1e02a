"""The form as a hospital sees it: what each item can score, and what a total means."""

from typing import NamedTuple

from apps.common.text.translation import gettext as _
from apps.pemaaf.score.terms import AlertLevel, ScoreItem, ScoreVersion

_LOWEST_TOTALS = {
    ScoreVersion.REVISED: {
        AlertLevel.GREEN: 6,
        AlertLevel.YELLOW: 8,
        AlertLevel.ORANGE: 10,
        AlertLevel.RED: 12,
    },
    ScoreVersion.ORIGINAL: {AlertLevel.GREEN: 5, AlertLevel.YELLOW: 7, AlertLevel.RED: 10},
}
_HIGHEST_TOTAL = {ScoreVersion.REVISED: 17, ScoreVersion.ORIGINAL: 12}


class LevelBand(NamedTuple):
    level: AlertLevel
    low: int
    high: int


def totals(version: ScoreVersion) -> range:
    return range(_LOWEST_TOTALS[version][AlertLevel.GREEN], _HIGHEST_TOTAL[version] + 1)


def level_bands(version: ScoreVersion) -> list[LevelBand]:
    lowest = _LOWEST_TOTALS[version]
    ends = [*list(lowest.values())[1:], totals(version).stop]
    return [
        LevelBand(level, low, end - 1)
        for (level, low), end in zip(lowest.items(), ends, strict=True)
    ]


def level_of(total: int, version: ScoreVersion) -> AlertLevel:
    return next(level for level, low in reversed(_LOWEST_TOTALS[version].items()) if total >= low)


def options(version: ScoreVersion) -> dict[ScoreItem, dict[int, str]]:
    """For each item, its points and what earns them, the most first."""
    multitude = {2: _("More than 50 casualties"), 1: _("50 casualties or fewer")}
    closed, open_ = _("Yes, wards are closed or merged"), _("No, all wards are open")
    if version is ScoreVersion.ORIGINAL:
        return {
            ScoreItem.PROXIMITY: {2: _("Within 10 km"), 1: _("Further away")},
            ScoreItem.EVENT: {2: _("Non-traumatic"), 1: _("Traumatic")},
            ScoreItem.MULTITUDE: multitude,
            ScoreItem.CROWDING: {
                2: _("50 or more patients in the emergency department"),
                1: _("Fewer than 50 patients there"),
            },
            ScoreItem.WARDS_REDUCED: {2: closed, 0: open_},
            ScoreItem.TIME_SLOT: {
                2: _("Evening, night, weekend or holiday"),
                1: _("Weekday, 08:00 to 17:00"),
            },
        }
    return {
        ScoreItem.PROXIMITY: {
            3: _("The nearest hospital"),
            2: _("Within 10 km, or 5 km if it is in the city"),
            1: _("Further away"),
        },
        ScoreItem.EVENT: {
            4: _("Traumatic at a CTS, or non-traumatic at a PST"),
            3: _("Traumatic at a CTZ-NCH, or non-traumatic at a CTZ"),
            2: _("Traumatic at a CTZ, or non-traumatic at a CTZ-NCH"),
            1: _("Traumatic at a PST, or non-traumatic at a CTS"),
        },
        ScoreItem.MULTITUDE: multitude,
        ScoreItem.CROWDING: {
            3: _("Overcrowded (code red or black)"),
            2: _("Busy or crowded (code yellow or orange)"),
            1: _("Normal (code green)"),
        },
        ScoreItem.WARDS_REDUCED: {2: closed, 1: open_},
        ScoreItem.TIME_SLOT: {
            3: _("Night, 20:00 to 07:00, or a weekend or holiday"),
            2: _("Weekday evening, 17:00 to 20:00"),
            1: _("Weekday, 07:00 to 17:00"),
        },
    }
