from collections import Counter
from dataclasses import dataclass

from apps.common.categories import Category
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext_noop
from apps.common.triage_systems import TriageSystem
from apps.scenarios.cards import Card, CardRole, Rules
from apps.scenarios.triage import CHILD_AGE_LIMIT, Protocol, TriageOutcome


@dataclass(frozen=True, kw_only=True, slots=True)
class ScriptedIncident:
    """A further incident, elsewhere and later. The scenario itself is incident 1."""

    number: int = 2
    minute: int = 0  # drill minutes from the first call
    place: str = ""
    story: str = ""
    dispatch: str = ""


class ResourceType(Labelled):
    AMBULANCE = "ambulance", gettext_noop("Ambulance")
    HELICOPTER = "helicopter", gettext_noop("Helicopter")
    FIRE = "fire", gettext_noop("Fire and rescue")
    POLICE = "police", gettext_noop("Police")
    PERSONNEL = "personnel", gettext_noop("Personnel")
    OTHER = "other", gettext_noop("Other")


@dataclass(frozen=True, kw_only=True, slots=True)
class Resource:
    number: int = 1
    name: str
    type: ResourceType = ResourceType.AMBULANCE
    arrival_minutes: int  # real minutes from being asked for
    crew: int | None = None
    carries: int | None = None  # patients at a time
    notes: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Inject:
    number: int = 1
    reference: str = ""  # the planners' own number, such as INJ-07, where `number` cannot hold it
    kind: str = ""  # in the planners' words
    minute: int  # drill minutes from the first call; below 0 before it
    sender: str = ""
    recipient: str = ""
    method: str = ""
    message: str
    expected_action: str = ""
    objective: str = ""
    controller: str = ""  # in the planners' words. Each day settles who that is.
    notes: str = ""

    @property
    def own_number(self) -> str:
        """What people know it by. Events point at `number`."""
        return self.reference or str(self.number)


@dataclass(frozen=True, kw_only=True, slots=True)
class Script:
    title: str
    place: str = ""
    story: str = ""
    dispatch: str = ""
    hazards: str = ""  # one to a line
    objectives: str = ""  # one to a line
    protocol: Protocol | None = None
    child_age_limit: int = CHILD_AGE_LIMIT
    model_written: bool = False  # and not reviewed by a clinician
    incidents: tuple[ScriptedIncident, ...] = ()
    patients: tuple[Card, ...] = ()  # everyone with a card, the uninjured and bystanders too
    resources: tuple[Resource, ...] = ()
    injects: tuple[Inject, ...] = ()

    @property
    def rules(self) -> Rules:
        return Rules(protocol=self.protocol, child_age_limit=self.child_age_limit)

    @property
    def system(self) -> TriageSystem:
        """Whose names its categories go by."""
        return TriageSystem.of(self.protocol)

    @property
    def categories(self) -> list[Category]:
        """By its protocols, so that a phone's buttons say nothing of who is among the patients."""
        used = {self.protocol or Protocol.START, *(card.protocol for card in self.patients)}
        given = {each for protocol in used if protocol for each in protocol.categories}
        return [each for each in Category if each in given]

    @property
    def resources_by_name(self) -> dict[str, Resource]:
        """As a run's log knows them: a second of one name is numbered."""
        seen: Counter[str] = Counter()
        named = {}
        for resource in self.resources:
            seen[resource.name] += 1
            count = seen[resource.name]
            named[f"{resource.name} ({count})" if count > 1 else resource.name] = resource
        return named

    @property
    def uses_pathways(self) -> bool:
        return self.protocol in {None, Protocol.START, Protocol.JUMPSTART}

    @property
    def injured(self) -> list[Card]:
        return [card for card in self.patients if card.role is CardRole.PATIENT]

    @property
    def hazard_list(self) -> list[str]:
        return _lines(self.hazards)

    @property
    def objective_list(self) -> list[str]:
        return _lines(self.objectives)

    def is_version_of(self, other: "Script") -> bool:
        """As an edited copy is, while it still has the story or the call."""
        pairs = ((self.story, other.story), (self.dispatch, other.dispatch))
        return any(own and own == others for own, others in pairs)

    def assess(self, card: Card) -> TriageOutcome | None:
        """The card's right answer in this scenario. A bystander has none."""
        return card.assess(self.rules) if card.is_triaged else None


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]
