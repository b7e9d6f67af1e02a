"""The questions of PRIOR. It has no numeric limits, so those for a card's figures are ours."""

from apps.common.text.translation import format_number, gettext_noop
from apps.common.text.translation import gettext as _
from apps.scenarios.triage.checks import POOR_PERFUSION, yes_or_no
from apps.scenarios.triage.findings import Avpu, Findings, MissingFindingError, missing
from apps.scenarios.triage.protocols import CHILD_AGE_LIMIT
from apps.scenarios.triage.tree import Answer, Check

# Breaths a minute that are not clearly abnormal. A child's are JumpSTART's, an adult's mSTaRT's.
_BREATHS_BELOW_AGE = {1: (20, 60), CHILD_AGE_LIMIT + 1: (15, 45)}
_BREATHS_OF_ADULTS = (10, 30)
_FULL_GCS = 15


def _is_unconscious(findings: Findings) -> Answer:
    if findings.responds_to_voice is False:
        return True, _("Is unconscious.")
    return False, _("Shows no sign of unconsciousness or of a blocked airway.")


UNCONSCIOUS = Check(gettext_noop("Unconscious, or a blocked airway?"), _is_unconscious)


def _breathes_badly(findings: Findings) -> Answer:
    if findings.stridor:
        return True, _("Has an inhalation injury with stridor.")
    if findings.respiratory_distress:
        return True, _("Is in respiratory distress.")
    rate, age = findings.respiratory_rate, findings.age
    if rate is None:
        if not (findings.breathing or findings.responds_to_voice):
            raise missing("breathing")
        return False, _("Breathes without difficulty.")
    low, high = next(
        (span for limit, span in _BREATHS_BELOW_AGE.items() if age is not None and age < limit),
        _BREATHS_OF_ADULTS,
    )
    values = {"rate": format_number(rate)}
    if low <= rate <= high:
        return False, _("%(rate)s breaths a minute is not clearly abnormal.") % values
    return True, _("%(rate)s breaths a minute is clearly abnormal.") % values


def breathes_abnormally(findings: Findings) -> bool | None:
    try:
        return _breathes_badly(findings)[0]
    except MissingFindingError:
        return None


DISTURBED_BREATHING = Check(
    gettext_noop("No breathing, or a clearly abnormal rate or sound?"), _breathes_badly
)
DISTURBED_CIRCULATION = Check(
    gettext_noop("No radial pulse, or a clearly slow capillary refill?"), POOR_PERFUSION.answer
)


def is_confused_or_drowsy(findings: Findings) -> bool:
    return findings.avpu == Avpu.VOICE or (findings.gcs or _FULL_GCS) < _FULL_GCS


def _thinks_badly(findings: Findings) -> Answer:
    if is_confused_or_drowsy(findings):
        return True, _("Is confused or drowsy.")
    if findings.obeys is False:
        return True, _("Does not obey simple commands.")
    if not (findings.obeys or findings.avpu or findings.gcs):
        raise missing("obeys", "avpu")
    return False, _("Is alert, and obeys simple commands.")


DISTURBED_CONSCIOUSNESS = Check(
    gettext_noop("Confused, drowsy, or not obeying simple commands?"), _thinks_badly
)
SEVERE_PAIN = yes_or_no(
    "severe_pain",
    gettext_noop("Severe pain in the chest, abdomen or pelvis?"),
    yes=gettext_noop("Has severe pain in the chest, abdomen or pelvis."),
    no=gettext_noop("Has no severe pain in the chest, abdomen or pelvis."),
)
