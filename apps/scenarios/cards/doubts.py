"""What is possible on a card but probably not meant. The rules refuse what is impossible."""

from apps.common.text.translation import gettext as _
from apps.scenarios.cards.card import USUAL_RULES, Card, CardRole, Rules
from apps.scenarios.cards.decline import has_died
from apps.scenarios.cards.normal import low_pressure_for, normal_for
from apps.scenarios.triage import FindingsError, Protocol
from apps.scenarios.triage.findings import LOWEST_GCS_AWAKE


def doubts_about(card: Card, rules: Rules = USUAL_RULES) -> list[str]:
    return _implausible(card) + _passed_over(card, rules)


def _passed_over(card: Card, rules: Rules) -> list[str]:
    """What the author wrote and the card's protocol does not take as written."""
    try:
        found = card.as_found(rules)
    except FindingsError:
        return []
    is_salt = (card.protocol or rules.protocol) is Protocol.SALT
    doubts = [
        (
            has_died(found) and not has_died(card),
            _("The protocol gives this patient no rescue breaths, so breathing never starts."),
        ),
        (
            is_salt and card.findings.age is None and card.findings.breathes_after_rescue_breaths,
            _("Give the age. This is taken for a child, since SALT gives no adult rescue breaths."),
        ),
        (
            found.secondary_respiratory_rate != card.secondary_respiratory_rate,
            _(
                "The later respiratory rate does not fit the category, so it is left off the card. "
                "For a patient who gets worse, add a change."
            ),
        ),
    ]
    return [words for holds, words in doubts if holds]


def _implausible(card: Card) -> list[str]:
    findings = card.findings
    normal = normal_for(findings.age)
    systolic, rate = findings.systolic_pressure, findings.respiratory_rate
    low = low_pressure_for(findings.age)
    is_well = bool(findings.walks)
    doubts = [
        (
            findings.walks and findings.age is not None and findings.age < 1,
            _("A baby under one year does not walk."),
        ),
        (
            is_well and (findings.pulse is False or (systolic is not None and systolic < low)),
            _("Someone with so little blood pressure would hardly be walking."),
        ),
        (
            is_well and (findings.gcs or 15) < LOWEST_GCS_AWAKE,
            _("Someone with so low a Glasgow Coma Scale would hardly be walking."),
        ),
        (
            is_well and rate and rate < normal.breaths[0] - 4,
            _("That is very slow breathing for this age, in someone who walks."),
        ),
        (
            findings.pulse is False and systolic is not None and systolic >= low + 10,
            _("With this blood pressure, a pulse could usually be felt."),
        ),
        (
            findings.obeys is False and findings.gcs == 15,
            _("Someone with a Glasgow Coma Scale of 15 obeys commands."),
        ),
        (
            has_died(card) and not findings.pulse and card.heart_rate,
            _("There is a heart rate, but neither breathing nor a pulse."),
        ),
        (
            card.role is CardRole.UNINJURED and (card.injuries or card.needs_surgery),
            _("An uninjured person has injuries."),
        ),
    ]
    return [words for holds, words in doubts if holds]
