"""The questions of Ten Second Triage and of the Major Incident Triage Tool (MITT)."""

from apps.common.text.translation import format_number, gettext_noop
from apps.common.text.translation import gettext as _
from apps.scenarios.triage.checks import SEVERE_BLEEDING, yes_or_no
from apps.scenarios.triage.consistency import contradiction
from apps.scenarios.triage.findings import Findings, missing
from apps.scenarios.triage.tree import Answer, Check

INFANT_AGE_LIMIT = 2
HEART_RATE_LIMIT = 100

CATASTROPHIC_BLEEDING = Check(gettext_noop("Catastrophic bleeding?"), SEVERE_BLEEDING.answer)
TALKS = yes_or_no(
    "talks",
    gettext_noop("Talking?"),
    yes=gettext_noop("Talks."),
    no=gettext_noop("Does not talk."),
    read="found_talking",
)
PENETRATING_INJURY = yes_or_no(
    "penetrating_injury",
    gettext_noop("Penetrating injury of the neck or trunk, front or back?"),
    yes=gettext_noop("Has a penetrating injury of the neck or trunk."),
    no=gettext_noop("Has no penetrating injury of the neck or trunk."),
)
RESPONDS_TO_VOICE = yes_or_no(
    "avpu",
    gettext_noop("Responds to voice?"),
    yes=gettext_noop("Responds to voice."),
    no=gettext_noop("Does not respond to voice."),
    read="responds_to_voice",
)


def _breathes_with_airway_open(findings: Findings) -> Answer:
    if findings.found_breathing or findings.responds_to_voice:
        return True, _("Is breathing.")
    if findings.breathes_after_airway:
        return True, _("Starts to breathe when the airway is opened.")
    if findings.breathes_after_rescue_breaths:
        return True, _("Starts to breathe after rescue breaths.")
    if findings.breathes_after_airway is None:
        raise missing("breathing" if findings.found_breathing is None else "breathes_after_airway")
    return False, _("Does not breathe when the airway is opened.")


BREATHES_WITH_AIRWAY_OPEN = Check(
    gettext_noop("Breathing? Open the airway if need be."), _breathes_with_airway_open
)


def _is_infant(findings: Findings) -> Answer:
    if findings.age is None:
        raise missing("age")
    is_infant = findings.age < INFANT_AGE_LIMIT
    words = _("Is under %(limit)d years old.") if is_infant else _("Is %(limit)d or older.")
    return is_infant, words % {"limit": INFANT_AGE_LIMIT}


INFANT = Check(gettext_noop("Under %(limit)d years old?"), _is_infant, {"limit": INFANT_AGE_LIMIT})


def _has_fast_heart(findings: Findings) -> Answer:
    rate = findings.heart_rate
    if rate is None:
        raise missing("heart_rate")
    if not rate:
        raise contradiction(findings, "heart_rate", "respiratory_rate")
    is_fast = rate >= HEART_RATE_LIMIT
    words = (
        _("A heart rate of %(rate)s is %(limit)d or more.")
        if is_fast
        else _("A heart rate of %(rate)s is under %(limit)d.")
    )
    return is_fast, words % {"rate": format_number(rate), "limit": HEART_RATE_LIMIT}


FAST_HEART = Check(
    gettext_noop("Heart rate of %(limit)d or more?"), _has_fast_heart, {"limit": HEART_RATE_LIMIT}
)
