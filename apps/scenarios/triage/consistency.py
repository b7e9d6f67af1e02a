"""Refuses findings that no patient could have, whichever protocol is used."""

from collections.abc import Iterator

from apps.common.text.translation import format_number, quoted
from apps.common.text.translation import gettext as _
from apps.scenarios.triage.findings import Avpu, Findings, ImpossibleFindingsError, finding_label

LIMITS = {
    "age": (0, 120),
    "respiratory_rate": (0, 150),
    "capillary_refill": (0, 60),
    "systolic_pressure": (0, 300),
    "gcs": (3, 15),
    "heart_rate": (0, 300),
}

# Obeying scores 6 for movement, and eyes and speech score at least 1 each.
_LOWEST_GCS_OF_ONE_WHO_OBEYS = 8
_UNCONSCIOUS = {Avpu.PAIN, Avpu.PAIN_INAPPROPRIATE, Avpu.UNRESPONSIVE}


def check_findings(findings: Findings) -> None:
    """Raise `ImpossibleFindingsError` with every fault. Findings may be incomplete."""
    faults = list(_out_of_range(findings)) or [
        (pair, str(contradiction(findings, *pair))) for pair in _contradicting_pairs(findings)
    ]
    if faults:
        fields = dict.fromkeys(field for names, _problem in faults for field in names)
        problems = (problem for _names, problem in faults)
        raise ImpossibleFindingsError(*problems, fields=tuple(fields))


def contradiction(findings: Findings, first: str, second: str) -> ImpossibleFindingsError:
    problem = _("%(first)s contradicts %(second)s.")
    values = {"first": _quote(findings, first), "second": _quote(findings, second)}
    return ImpossibleFindingsError(problem % values, fields=(first, second))


def _out_of_range(findings: Findings) -> Iterator[tuple[tuple[str, ...], str]]:
    for field, (low, high) in LIMITS.items():
        value = getattr(findings, field)
        if value is not None and not low <= value <= high:
            problem = _("“%(name)s” is %(value)s, but must be from %(low)d to %(high)d.")
            values = {"name": finding_label(field), "value": format_number(value)}
            yield (field,), problem % {**values, "low": low, "high": high}


def _contradicting_pairs(f: Findings) -> Iterator[tuple[str, str]]:
    no_breath = {"breathing": f.breathing is False, "respiratory_rate": f.respiratory_rate == 0}
    no_pressure = {"systolic_pressure": f.systolic_pressure == 0}
    comatose = {
        "avpu": f.avpu in _UNCONSCIOUS,
        "gcs": f.gcs is not None and f.gcs < _LOWEST_GCS_OF_ONE_WHO_OBEYS,
    }
    never_walks = {"walks_when_well": f.walks_when_well is False}
    # A finding, whether it holds, and the findings that it then rules out.
    rules = [
        ("walks", f.walks, no_breath | no_pressure | comatose | never_walks),
        ("obeys", f.obeys, no_breath | no_pressure | comatose),
        ("talks", f.talks, no_breath | no_pressure | comatose),
        ("avpu", f.avpu in {Avpu.ALERT, Avpu.VOICE}, no_breath | no_pressure),
        ("avpu", f.avpu == Avpu.ALERT, {"gcs": comatose["gcs"]}),
        ("avpu", f.avpu == Avpu.UNRESPONSIVE, {"gcs": f.gcs is not None and not comatose["gcs"]}),
        ("purposeful_movement", f.purposeful_movement, {"avpu": f.avpu == Avpu.UNRESPONSIVE}),
        ("pulse", f.pulse, no_pressure),
        ("breathing", f.breathing, {"respiratory_rate": f.respiratory_rate == 0}),
        (
            "breathing",
            f.breathing is False and not f.breathes_with_help,
            {"respiratory_rate": bool(f.respiratory_rate)},
        ),
        (
            "minor_injuries",
            f.minor_injuries,
            {"fatal_injury": f.fatal_injury, "unlikely_to_survive": f.unlikely_to_survive},
        ),
    ]
    for field, holds, ruled_out in rules:
        if holds:
            yield from ((field, other) for other, found in ruled_out.items() if found)


def _quote(findings: Findings, field: str) -> str:
    value = getattr(findings, field)
    if isinstance(value, bool):
        value = _("yes") if value else _("no")
    elif isinstance(value, float):
        value = format_number(value)
    return quoted(f"{finding_label(field)}: {value}")
