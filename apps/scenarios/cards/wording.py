"""A card's findings in words, for an actor or an educator to read out."""

from collections.abc import Iterator
from dataclasses import replace

from apps.common.text.translation import format_number, ngettext
from apps.common.text.translation import gettext as _
from apps.scenarios.cards.card import Card, Change, Decline
from apps.scenarios.triage import Findings, Protocol, finding_label
from apps.scenarios.triage.nhs_checks import INFANT_AGE_LIMIT
from apps.scenarios.triage.prior_checks import breathes_abnormally, is_confused_or_drowsy

Line = tuple[str, str]

_SORTED_BY = ("systolic_pressure", "gcs")


def age_in_words(age: float | None) -> str:
    if age is None:
        return ""
    if age < 2:
        months = min(round(age * 12), int(age) * 12 + 11)  # Never rounded up to a birthday.
        if not months:
            return _("Newborn")
        return ngettext("%(count)d month", "%(count)d months", months) % {"count": months}
    return ngettext("%(count)d year", "%(count)d years", int(age)) % {"count": age}


def change_in_words(change: Change, before: Card) -> str:
    """What the actor is to do, coming from the state `before`."""
    declines = [change.decline]
    if before.findings.walks and change.decline not in {Decline.CANNOT_WALK, Decline.DIES}:
        declines.append(Decline.CANNOT_WALK)
    return " ".join([*(f"{each.label}." for each in declines), change.acting]).strip()


def answers(findings: Findings, protocol: Protocol) -> list[Line]:
    """All that the protocol asks, in the order asked. Take `findings` from `Card.as_found`."""
    own = {Protocol.TST: _for_tst, Protocol.MITT: _for_mitt, Protocol.PRIOR: _for_prior}
    lines = own[protocol](findings) if protocol in own else _for_others(findings, protocol)
    return [line for line in lines if line[1]]


def _for_tst(f: Findings) -> Iterator[Line]:
    yield _("Can walk"), _yes_or_no(f.walks)
    yield finding_label("severe_bleeding"), _yes_or_no(f.bleeds_severely)
    yield finding_label("talks"), _yes_or_no(f.found_talking)
    yield _line(f, "penetrating_injury")
    uncounted = replace(f, breathing=_is_breathing(f), respiratory_rate=None)
    yield from _breathing(uncounted, Protocol.TST)


def _for_mitt(f: Findings) -> Iterator[Line]:
    yield _("Catastrophic bleeding"), _yes_or_no(f.bleeds_severely)
    yield _("Can walk"), _yes_or_no(f.walks)
    yield from _breathing(replace(f, breathing=_is_breathing(f)), Protocol.MITT)
    if _is_breathing(f) or f.breathes_with_help:
        is_infant = f.age is not None and f.age < INFANT_AGE_LIMIT
        yield _("Responds to voice"), _yes_or_no(f.responds_to_voice)
        yield _("Under 2 years old"), _yes_or_no(is_infant)
        yield finding_label("heart_rate"), _figure(f.heart_rate)


def _for_prior(f: Findings) -> Iterator[Line]:
    is_awake = f.responds_to_voice is not False
    yield finding_label("severe_bleeding"), _yes_or_no(f.bleeds_severely)
    yield _("Unconscious"), _yes_or_no(not is_awake)
    yield from _breathing(replace(f, breathing=_is_breathing(f)), Protocol.PRIOR)
    if is_awake:
        # PRIOR has no limits, so a responder cannot be expected to know those used here.
        yield _("Clearly abnormal breathing"), _yes_or_no(breathes_abnormally(f))
    yield _("Radial pulse"), _yes_or_no(f.pulse)
    if is_awake:
        yield _refill(f)
        yield _("Confused or drowsy"), _yes_or_no(is_confused_or_drowsy(f))
        yield _("Obeys commands"), _yes_or_no(f.obeys)
        yield _line(f, "severe_pain")
    yield _("Can walk"), _yes_or_no(f.walks)


def _is_breathing(f: Findings) -> bool | None:
    """As found. Whoever responds does, and whoever has an answer about the airway did not."""
    if f.found_breathing is not None:
        return f.found_breathing
    was_helped = f.breathes_after_airway is not None or f.breathes_with_help
    return f.responds_to_voice or (False if was_helped else None)


def _for_others(f: Findings, protocol: Protocol) -> list[Line]:
    is_jumpstart = protocol is Protocol.JUMPSTART
    lines = [
        (_("Can walk"), _yes_or_no(f.walks)),
        *_breathing(f, protocol),
        (_("Palpable pulse") if is_jumpstart else _("Radial pulse"), _yes_or_no(f.pulse)),
    ]
    if protocol is Protocol.START:
        lines.append(_refill(f))
    if is_jumpstart:
        lines.append((_("AVPU"), f.avpu.label if f.avpu else ""))
        lines.append((_("Walks when well"), "" if f.usually_walks else _("No")))
    else:
        lines.append((_("Obeys commands"), _yes_or_no(f.obeys)))
    if protocol is Protocol.SORT:
        lines += [(finding_label(name), _figure(getattr(f, name))) for name in _SORTED_BY]
    lines += [
        _line(f, name)
        for name, is_asked in _special_findings(f, protocol).items()
        if is_asked or getattr(f, name)
    ]
    return lines


def _line(f: Findings, name: str) -> Line:
    return finding_label(name), _yes_or_no(getattr(f, name))


def _refill(f: Findings) -> Line:
    seconds = _figure(f.capillary_refill)
    return _("Capillary refill"), seconds and _("%(seconds)s s") % {"seconds": seconds}


def _breathing(f: Findings, protocol: Protocol) -> Iterator[Line]:
    yield _("Breathing"), _yes_or_no(f.found_breathing)
    needs_help = f.found_breathing is False
    if needs_help:
        yield _("Breathes with airway open"), _yes_or_no(f.breathes_after_airway)
    if needs_help and not f.breathes_after_airway and f.breathes_after_rescue_breaths is not None:
        yield _("A child"), _("Yes") if protocol is Protocol.SALT else ""
        yield _("A child after submersion or smoke"), _("Yes") if protocol is Protocol.MITT else ""
        yield _("Breathes after rescue breaths"), _yes_or_no(f.breathes_after_rescue_breaths)
    if needs_help and f.respiratory_rate:
        yield _("Breaths a minute, once helped"), _figure(f.respiratory_rate)
    elif not needs_help or protocol is Protocol.SORT:
        yield _("Breaths a minute"), _figure(f.respiratory_rate)


def _special_findings(f: Findings, protocol: Protocol) -> dict[str, bool]:
    """The protocol's own, and whether each is asked of this patient, so that "No" is printed."""
    breathes = bool(f.found_breathing or f.breathes_with_help)
    is_down = not f.walks
    return {
        Protocol.JUMPSTART: {"significant_external_injury": breathes and not f.usually_walks},
        Protocol.MSTART: {
            "fatal_injury": is_down,
            "uncontrolled_bleeding": is_down and breathes,
            "stridor": is_down and breathes,
        },
        Protocol.SALT: {
            "purposeful_movement": breathes and not f.obeys,
            "respiratory_distress": breathes,
            "uncontrolled_bleeding": breathes,
            "minor_injuries": breathes,
            "unlikely_to_survive": breathes,
        },
    }.get(protocol, {})


def vital_signs(card: Card) -> list[Line]:
    """The secondary survey, as far as the card gives it."""
    findings = card.findings
    pressure = _figure(findings.systolic_pressure)
    if findings.systolic_pressure and card.diastolic_pressure:
        pressure += f"/{card.diastolic_pressure}"
    breaths = card.secondary_respiratory_rate
    lines = [
        (_("BP"), pressure),
        (_("Pulse"), _figure(card.heart_rate)),
        (_("Breaths"), _figure(findings.respiratory_rate if breaths is None else breaths)),
        (_("GCS"), _figure(findings.gcs)),
    ]
    return [line for line in lines if line[1]]


def _yes_or_no(found: bool | None) -> str:
    return "" if found is None else _("Yes") if found else _("No")


def _figure(value: float | None) -> str:
    return "" if value is None else format_number(value, ".10g")
