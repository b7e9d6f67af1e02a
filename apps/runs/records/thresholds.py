"""The numbers that the analysis depends on. A run may change any of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from apps.common.errors import InputError
from apps.common.text.translation import format_number, gettext_noop
from apps.common.text.translation import gettext as _


def _setting(default: float, least: float, most: float, label: str) -> Any:
    return field(default=default, metadata={"least": least, "most": most, "label": label})


@dataclass(frozen=True)
class Thresholds:
    wild_speed_m_s: float = _setting(
        100, 10, 1000, gettext_noop("A lone fix is dropped if reached and left faster than (m/s)")
    )
    longest_gap_s: float = _setting(
        60, 10, 900, gettext_noop("Positions are filled in across a gap of up to (s)")
    )
    shortest_stay_s: float = _setting(
        30, 10, 900, gettext_noop("Being somewhere counts as a stay, or an arrival, from (s)")
    )
    scene_margin_m: float = _setting(
        50, 0, 5000, gettext_noop("A patient has left the scene when beyond its areas by (m)")
    )
    noted_tolerance_s: float = _setting(
        120, 0, 3600, gettext_noop("A noted time and a track disagree when further apart than (s)")
    )
    hot_cell_s: float = _setting(
        30, 10, 3600, gettext_noop("A 3 m cell is hot from this much person-time (s)")
    )
    smallest_region_s: float = _setting(
        300, 10, 36_000, gettext_noop("Hot cells make a region of interest from (s)")
    )
    shortest_step_m: float = _setting(
        3, 0.1, 100, gettext_noop("A 10 s step has a direction from (m)")
    )
    reach_m: float = _setting(
        10, 1, 100, gettext_noop("A responder has reached a patient by staying within (m)")
    )
    long_wait_s: float = _setting(
        600, 30, 36_000, gettext_noop("A red patient's wait for transport is long from (s)")
    )
    wrong_area_s: float = _setting(
        300, 30, 36_000, gettext_noop("Time in an area for other categories is raised from (s)")
    )

    @classmethod
    def from_changes(cls, changes: Mapping[str, object]) -> Self:
        """The defaults with these changed. Raises `InputError` for an unknown or absurd one."""
        limits = {each.name: each.metadata for each in fields(cls)}
        values, problems = {}, []
        for name, value in changes.items():
            words = {"name": name, "names": ", ".join(limits)}
            if name not in limits:
                problems.append(_("“%(name)s” is not a threshold. They are: %(names)s.") % words)
            elif (
                isinstance(value, int | float)
                and limits[name]["least"] <= value <= limits[name]["most"]
            ):
                values[name] = float(value)
            else:
                words |= {end: format_number(limits[name][end]) for end in ("least", "most")}
                problems.append(_("%(name)s must be a number from %(least)s to %(most)s.") % words)
        if problems:
            raise InputError(*problems)
        return cls(**values)

    def changes(self) -> dict[str, float]:
        values = ((each, getattr(self, each.name)) for each in fields(self))
        return {each.name: value for each, value in values if value != each.default}

    @classmethod
    def labels(cls) -> dict[str, str]:
        return {each.name: _(each.metadata["label"]) for each in fields(cls)}
