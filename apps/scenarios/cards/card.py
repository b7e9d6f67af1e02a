from dataclasses import dataclass, field, replace
from typing import Any, Self

from apps.common.categories import Category
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext_noop
from apps.scenarios.cards.normal import ADULT_AGE
from apps.scenarios.triage import (
    CHILD_AGE_LIMIT,
    Avpu,
    Findings,
    FindingsError,
    Protocol,
    Step,
    TriageOutcome,
    missed_steps,
    settle_rescue_breaths,
    triage,
)

_TALKING_AGE = 2


class CardRole(Labelled):
    PATIENT = "patient", gettext_noop("Patient")
    UNINJURED = "uninjured", gettext_noop("Uninjured person")  # was involved, and so is triaged
    BYSTANDER = "bystander", gettext_noop("Bystander")  # was not involved, and is not


class Sex(Labelled):
    FEMALE = "female", gettext_noop("Female")
    MALE = "male", gettext_noop("Male")
    OTHER = "other", gettext_noop("Other")


class Speciality(Labelled):
    INTENSIVE_CARE = "intensive_care", gettext_noop("Intensive care")
    NEUROSURGERY = "neurosurgery", gettext_noop("Neurosurgery")
    ORTHOPAEDICS = "orthopaedics", gettext_noop("Orthopaedics")
    PLASTIC_SURGERY = "plastic_surgery", gettext_noop("Plastic surgery")


class Decline(Labelled):
    """A way to get worse. The new findings follow from it, so they cannot contradict it."""

    CANNOT_WALK = "cannot_walk", gettext_noop("Can no longer walk")
    BREATHES_FAST = "breathes_fast", gettext_noop("Breathes very fast")
    LOSES_PULSE = "loses_pulse", gettext_noop("Loses the radial pulse")
    STOPS_RESPONDING = "stops_responding", gettext_noop("Stops responding")
    AIRWAY_BLOCKS = "airway_blocks", gettext_noop("Breathes only with the airway open")
    DIES = "dies", gettext_noop("Dies")


@dataclass(frozen=True, kw_only=True, slots=True)
class Change:
    minute: int  # drill minutes from the call for the patient's incident
    decline: Decline
    unless: str = ""  # the treatment that prevents it, if there is one
    acting: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Rules:
    """How a scenario triages the cards that name no protocol of their own."""

    protocol: Protocol | None = None
    child_age_limit: int = CHILD_AGE_LIMIT


USUAL_RULES = Rules()


@dataclass(frozen=True, kw_only=True, slots=True)
class Card:
    number: int = 1
    role: CardRole = CardRole.PATIENT
    incident: int = 1
    place: str = ""
    hidden: bool = False
    trapped: bool = False
    story: str = ""  # what a responder sees and is told
    protocol: Protocol | None = None
    findings: Findings = field(default_factory=Findings)
    # With the findings' systolic pressure and Glasgow Coma Scale, the secondary survey.
    heart_rate: int | None = None
    diastolic_pressure: int | None = None
    secondary_respiratory_rate: int | None = None  # if it differs from the first count
    acting: str = ""
    moulage: str = ""
    injuries: str = ""  # the diagnosis, which responders are not told
    needs_surgery: bool = False
    specialities: tuple[Speciality, ...] = ()
    changes: tuple[Change, ...] = ()
    name: str = ""  # invented: never the actor's
    sex: Sex | None = None
    history: str = ""  # illnesses, medicines and allergies
    family: str = ""  # cards with the same one are relatives
    relation: str = ""  # their place in that family, such as "mother"

    @property
    def is_triaged(self) -> bool:
        return self.role is not CardRole.BYSTANDER

    def assess(self, rules: Rules = USUAL_RULES) -> TriageOutcome:
        """The right category and the way to it. Raises `FindingsError` if there is none."""
        protocol = self.protocol or rules.protocol
        return triage(self._assessed(rules), protocol, child_age_limit=rules.child_age_limit)

    def as_found(self, rules: Rules = USUAL_RULES) -> Self:
        """The card as responders who follow its protocol find it. This is what is printed."""
        if not self.is_triaged:
            return self
        result = self.assess(rules)
        found = replace(self, findings=replace(self._settled(rules), age=self.findings.age))
        later = self.secondary_respiratory_rate
        if later is None or found._keeps_category_at(later, result.category, rules):
            return found
        return replace(found, secondary_respiratory_rate=None)

    def missed_steps(self, tag: Category, rules: Rules = USUAL_RULES) -> list[Step]:
        return missed_steps(self._settled(rules), self.assess(rules), tag)

    def _settled(self, rules: Rules) -> Findings:
        protocol, limit = self.assess(rules).protocol, rules.child_age_limit
        return settle_rescue_breaths(self._assessed(rules), protocol, child_age_limit=limit)

    def _assessed(self, rules: Rules) -> Findings:
        """With what goes without saying. It is printed too, so the actor plays what is scored."""
        findings = self.findings
        if self.role is CardRole.UNINJURED:
            findings = replace(findings, minor_injuries=True)
        unsaid = {
            name: value
            for name, value in self._taken_for_granted(rules).items()
            if getattr(findings, name) is None
        }
        return replace(findings, **unsaid) if unsaid else findings

    def _taken_for_granted(self, rules: Rules) -> dict[str, Any]:
        f, protocol = self.findings, self.protocol or rules.protocol
        # A card may have no age. Only a child gets rescue breaths, so with them it is a child's.
        if protocol is Protocol.SALT and f.breathes_after_rescue_breaths:
            return {"age": rules.child_age_limit}
        if protocol is Protocol.MITT:
            age = CHILD_AGE_LIMIT if f.breathes_after_rescue_breaths else ADULT_AGE
            return {"age": age, "heart_rate": self.heart_rate}
        if protocol is Protocol.TST and f.responds_to_voice:
            if f.age is not None and f.age < _TALKING_AGE:
                return {"talks": False}
            return {"talks": True} if f.obeys is not False or f.avpu is Avpu.ALERT else {}
        if protocol is Protocol.PRIOR and f.walks:
            # Nobody need say more of a patient than that they walk.
            return {"breathing": True, "pulse": True, "obeys": True}
        return {}

    def _keeps_category_at(self, rate: int, category: Category, rules: Rules) -> bool:
        try:
            return self.with_findings(respiratory_rate=rate).assess(rules).category is category
        except FindingsError:
            return False

    def with_findings(self, **findings: Any) -> Self:
        return replace(self, findings=replace(self.findings, **findings))
