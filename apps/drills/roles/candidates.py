"""Who may hold which role."""

from dataclasses import dataclass, field

from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext_noop
from apps.drills.roles.posts import Post
from apps.drills.roles.qualifications import Qualification
from apps.drills.roles.vocabulary import FIELD_EVALUATOR, OBSERVER, RESPONDER, Place, Role

ADULT_AGE = 18
FITTING_YEARS = 3
ANY_AGE = 120


class Experience(Labelled):
    NONE = "none", gettext_noop("Not a responder")
    NEW = "new", gettext_noop("New")
    SOME = "some", gettext_noop("Some experience")
    EXPERIENCED = "experienced", gettext_noop("Experienced")


@dataclass(frozen=True, slots=True)
class Candidate:
    """Someone at the drill, as one scenario sees them."""

    id: int
    experience: Experience = Experience.NEW
    is_child: bool = False
    age: int | None = None
    has_consent: bool = False
    oldest_part: int | None = None
    """The oldest patient that the coordinator lets a child play, beside those of their own age."""
    qualification: Qualification = field(default_factory=Qualification)
    unit_id: int | None = None
    listed_as: Place | None = None
    """On the day's list. With no post or card, any of that role is meant."""
    may_act: bool = True
    """Whether the coordinator lets a responder play a patient."""
    rotates: bool = True
    """If not, they play as themselves."""
    knows_answers: bool = False
    times_led: int = 0
    """On earlier days."""
    other_places: tuple[Place, ...] = ()
    """In the day's other scenarios."""

    def is_listed_for(self, place: Place) -> bool:
        listed = self.listed_as
        if listed is None or listed.role is not place.role:
            return False
        if listed.post and place.post:
            return listed.post == place.post or bool({*listed.post.duties} & {*place.post.duties})
        return listed.post is None and listed.card in {None, place.card}

    @property
    def has_own_place(self) -> bool:
        """Whether the list has them down for one post or card that is for one person."""
        listed = self.listed_as
        return bool(listed and (listed.post or listed.card) and not listed.is_shared)


class Objection(Labelled):
    NO_CONSENT = "no_consent", gettext_noop("%(name)s is a child, and no consent is noted.")
    CHILD = "child", gettext_noop("%(name)s is a child, and children only play patients.")
    NO_AGE = "no_age", gettext_noop("%(name)s is a child whose age is not noted.")
    AGE = "age", gettext_noop("%(name)s is a child, and not of that patient's age.")
    NOT_A_RESPONDER = "not_a_responder", gettext_noop("%(name)s is not a responder.")
    INEXPERIENCED = "inexperienced", gettext_noop("%(name)s is not marked as experienced.")
    KNOWS_ANSWERS = "knows_answers", gettext_noop("%(name)s has seen this scenario's patients.")
    RESPONDER = (
        "responder",
        gettext_noop("%(name)s is a responder, and responders do not act today."),
    )

    @property
    def is_final(self) -> bool:
        """A coordinator can overrule the others."""
        return self in {Objection.NO_CONSENT, Objection.CHILD}

    def about(self, name: str) -> str:
        return self.label % {"name": name}


def objection_to(candidate: Candidate, place: Place, card_age: float | None) -> Objection | None:
    if candidate.is_child:
        return _objection_to_child(candidate, place, card_age)
    listed = candidate.listed_as
    if place.role.is_acted:
        is_actor = candidate.experience is Experience.NONE or (listed and listed.role.is_acted)
        return None if is_actor or candidate.may_act else Objection.RESPONDER
    if place.role in {Role.OBSERVER, Role.STAFF}:
        return None
    if place.role.is_tested and candidate.knows_answers:
        return Objection.KNOWS_ANSWERS
    if listed and (listed.role is place.role or (listed.role.is_tested and place.role.is_tested)):
        return None
    if candidate.experience is Experience.NONE:
        return Objection.NOT_A_RESPONDER
    if place.role is Role.EVALUATOR and candidate.experience is not Experience.EXPERIENCED:
        return Objection.INEXPERIENCED
    return None


def can_be_cast(candidate: Candidate, place: Place, card_age: float | None) -> bool:
    """Without the coordinator's hand."""
    if objection_to(candidate, place, card_age):
        return False
    listed = candidate.listed_as
    if candidate.is_child:
        return listed is None or listed.role.is_acted
    if candidate.is_listed_for(place) and candidate.has_own_place:
        return True
    if place.post == Post.DISPATCH and place.role is Role.LEADER and not candidate.rotates:
        is_free = listed in {None, RESPONDER, Place(Role.LEADER)}
        return is_free and candidate.qualification.is_dispatcher
    if candidate.is_listed_for(place):
        return True
    if listed is None:
        if place.role is Role.STAFF:
            return candidate.experience is not Experience.NONE
        return candidate.rotates or place.role is not Role.EVALUATOR
    if listed.post and listed.is_shared:
        return False
    one, other = listed.role, place.role
    return one is other or (one.is_acted and other.is_acted) or (one.is_tested and other.is_tested)


def spare_place(candidate: Candidate) -> Place:
    """What they do if the lineup has nothing for them."""
    listed = candidate.listed_as
    if listed is None:
        return OBSERVER
    nearest = {
        Role.LEADER: RESPONDER,
        Role.EVALUATOR: FIELD_EVALUATOR,
        Role.SHADOW: Place(Role.SHADOW),
    }
    place = listed if listed.is_shared else nearest.get(listed.role, OBSERVER)
    return OBSERVER if objection_to(candidate, place, None) else place


def _objection_to_child(child: Candidate, place: Place, card_age: float | None) -> Objection | None:
    if not child.has_consent:
        return Objection.NO_CONSENT
    if place.role is not Role.PATIENT:
        return Objection.CHILD
    part_age = min(ADULT_AGE if card_age is None else card_age, ANY_AGE)
    if child.oldest_part is not None and part_age < child.oldest_part + 1:
        return None
    if child.age is None:
        return Objection.NO_AGE
    fits = card_age is not None and card_age < ADULT_AGE
    return None if fits and abs((card_age or 0) - child.age) <= FITTING_YEARS else Objection.AGE
