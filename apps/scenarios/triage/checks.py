"""The questions of START, JumpSTART, mSTaRT and SALT, and those that several protocols share."""

from apps.common.text.translation import format_number, gettext_noop
from apps.common.text.translation import gettext as _
from apps.scenarios.triage.findings import Avpu, Findings, missing
from apps.scenarios.triage.tree import Answer, Check

_REFILL_LIMIT_S = 2


def yes_or_no(field: str, question: str, *, yes: str, no: str, read: str = "") -> Check:
    """`read` is the property that answers for `field`, where other findings can settle it."""

    def answer(findings: Findings) -> Answer:
        found = getattr(findings, read or field)
        if found is None:
            raise missing(field)
        return found, _(yes if found else no)

    return Check(question, answer)


WALKS = yes_or_no(
    "walks",
    gettext_noop("Able to walk?"),
    yes=gettext_noop("Walks."),
    no=gettext_noop("Cannot walk."),
)
BREATHING = yes_or_no(
    "breathing",
    gettext_noop("Breathing?"),
    yes=gettext_noop("Is breathing."),
    no=gettext_noop("Is not breathing."),
    read="found_breathing",
)
BREATHES_AFTER_AIRWAY = yes_or_no(
    "breathes_after_airway",
    gettext_noop("Open the airway. Breathing now?"),
    yes=gettext_noop("Starts to breathe when the airway is opened."),
    no=gettext_noop("Does not breathe when the airway is opened."),
)
BREATHES_AFTER_RESCUE_BREATHS = yes_or_no(
    "breathes_after_rescue_breaths",
    gettext_noop("Give 5 rescue breaths. Breathing now?"),
    yes=gettext_noop("Starts to breathe after 5 rescue breaths."),
    no=gettext_noop("Does not breathe after 5 rescue breaths."),
)
PALPABLE_PULSE = yes_or_no(
    "pulse",
    gettext_noop("Palpable pulse?"),
    yes=gettext_noop("Has a palpable pulse."),
    no=gettext_noop("Has no palpable pulse."),
)
RADIAL_PULSE = yes_or_no(
    "pulse",
    gettext_noop("Radial pulse?"),
    yes=gettext_noop("Has a radial pulse."),
    no=gettext_noop("Has no radial pulse."),
)
OBEYS = yes_or_no(
    "obeys",
    gettext_noop("Obeys simple commands?"),
    yes=gettext_noop("Obeys simple commands."),
    no=gettext_noop("Does not obey simple commands."),
)
FATAL_INJURY = yes_or_no(
    "fatal_injury",
    gettext_noop("Fatal injury?"),
    yes=gettext_noop("Has a fatal injury."),
    no=gettext_noop("Has no fatal injury."),
)
SPURTING_BLEED = yes_or_no(
    "uncontrolled_bleeding",
    gettext_noop("Spurting bleed that cannot be stopped?"),
    yes=gettext_noop("Has a spurting bleed that cannot be stopped."),
    no=gettext_noop("Has no uncontrolled bleeding."),
)
SEVERE_BLEEDING = yes_or_no(
    "severe_bleeding",
    gettext_noop("Severe bleeding?"),
    yes=gettext_noop("Is bleeding severely."),
    no=gettext_noop("Is not bleeding severely."),
    read="bleeds_severely",
)
STRIDOR = yes_or_no(
    "stridor",
    gettext_noop("Inhalation injury with stridor?"),
    yes=gettext_noop("Has an inhalation injury with stridor."),
    no=gettext_noop("Has no stridor."),
)
MINOR_INJURIES = yes_or_no(
    "minor_injuries",
    gettext_noop("Minor injuries only?"),
    yes=gettext_noop("Has only minor injuries."),
    no=gettext_noop("Has more than minor injuries."),
)


def abnormal_rate(*, low: int = 0, high: int) -> Check:
    """The limits themselves pass."""

    def answer(findings: Findings) -> Answer:
        rate = findings.respiratory_rate
        if rate is None:
            raise missing("respiratory_rate")
        if rate > high:
            words = _("%(rate)s breaths a minute is more than %(high)d.")
        elif rate < low:
            words = _("%(rate)s breaths a minute is fewer than %(low)d.")
        elif low:
            words = _("%(rate)s breaths a minute is within %(low)d to %(high)d.")
        else:
            words = _("%(rate)s breaths a minute is not more than %(high)d.")
        values = {"rate": format_number(rate), "low": low, "high": high}
        return not low <= rate <= high, words % values

    question = (
        gettext_noop("Fewer than %(low)d or more than %(high)d breaths a minute?")
        if low
        else gettext_noop("More than %(high)d breaths a minute?")
    )
    return Check(question, answer, {"low": low, "high": high})


def _poor_perfusion(findings: Findings) -> Answer:
    refill = findings.capillary_refill
    if findings.pulse is None and refill is None:
        raise missing("pulse", "capillary_refill")
    if findings.pulse is False:
        return True, _("Has no radial pulse.")
    if refill is None:
        return False, _("Has a radial pulse.")
    values = {"refill": format_number(refill), "limit": _REFILL_LIMIT_S}
    if refill > _REFILL_LIMIT_S:
        return True, _("Capillary refill of %(refill)s s is over %(limit)d s.") % values
    words = _("Capillary refill of %(refill)s s is not over %(limit)d s.") % values
    return False, " ".join([_("Has a radial pulse."), words]) if findings.pulse else words


POOR_PERFUSION = Check(
    gettext_noop("No radial pulse, or capillary refill over %(limit)d s?"),
    _poor_perfusion,
    {"limit": _REFILL_LIMIT_S},
)


def _poor_response(findings: Findings) -> Answer:
    if findings.avpu is None:
        raise missing("avpu")
    poor = findings.avpu in {Avpu.PAIN_INAPPROPRIATE, Avpu.UNRESPONSIVE}
    return poor, f"{findings.avpu.label}."


POOR_RESPONSE = Check(gettext_noop("AVPU: postures to pain, or unresponsive?"), _poor_response)


def _unhurt_infant(findings: Findings) -> Answer:
    if findings.usually_walks:
        return False, _("Can walk when well.")
    if findings.significant_external_injury:
        return False, _("Cannot walk even when well, but has a significant external injury.")
    return True, _("Cannot walk even when well, and has no significant external injury.")


UNHURT_INFANT = Check(
    gettext_noop("Cannot walk even when well, and no significant external injury?"), _unhurt_infant
)


def _breathes_after_help(findings: Findings) -> Answer:
    if BREATHING.answer(findings)[0]:
        return True, _("Is breathing.")
    if findings.breathes_with_help:
        return True, _("Starts to breathe after life-saving steps.")
    if findings.breathes_after_airway is None:
        raise missing("breathes_after_airway")
    return False, _("Does not breathe after life-saving steps.")


BREATHES_AFTER_HELP = Check(
    gettext_noop("Take life-saving steps. Breathing?"), _breathes_after_help
)


def _passes_salt_checks(findings: Findings) -> Answer:
    responds = findings.purposeful_movement or findings.obeys
    faults = [
        (responds is False, _("Neither obeys nor moves purposefully.")),
        (findings.pulse is False, _("Has no peripheral pulse.")),
        (findings.respiratory_distress, _("Is in respiratory distress.")),
        (findings.uncontrolled_bleeding, _("Has major bleeding that is not controlled.")),
    ]
    if failed := [words for found, words in faults if found]:
        return False, " ".join(failed)
    if responds is None:
        raise missing("obeys")
    if findings.pulse is None:
        raise missing("pulse")
    return True, _(
        "Obeys or moves purposefully, has a peripheral pulse, is not in respiratory distress "
        "and has no uncontrolled bleeding."
    )


PASSES_SALT_CHECKS = Check(
    gettext_noop(
        "All four? Obeys or moves purposefully; peripheral pulse; no respiratory distress; "
        "major bleeding controlled."
    ),
    _passes_salt_checks,
)


def _likely_to_survive(findings: Findings) -> Answer:
    if findings.unlikely_to_survive:
        return False, _("Is unlikely to survive with the resources at hand.")
    return True, _("Is likely to survive with the resources at hand.")


LIKELY_TO_SURVIVE = Check(
    gettext_noop("Likely to survive with the resources at hand?"), _likely_to_survive
)
