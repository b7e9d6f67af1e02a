"""Each scenario's roles as they stand, with what could not be filled and why."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.drills.domain.casting import cast_scenario
from apps.drills.domain.day_cast import DayCast
from apps.drills.models import Participant, Session
from apps.drills.roles import (
    Candidate,
    Casting,
    Experience,
    Holding,
    Objection,
    Opening,
    Place,
    Role,
    can_be_cast,
    objection_to,
)
from apps.drills.roles.vocabulary import COMMANDER, FIELD_EVALUATOR, OBSERVER
from apps.drills.roles.words import listed_title


@dataclass(frozen=True, slots=True)
class RoleLine:
    place: Place
    participant: Participant
    is_pinned: bool


@dataclass(frozen=True)
class Gap:
    places: Sequence[Place]
    reason: str

    @property
    def titles(self) -> str:
        counts = Counter(place.title for place in self.places)
        return ", ".join(f"{title} × {n}" if n > 1 else title for title, n in counts.items())


@dataclass(frozen=True)
class RoleSheet:
    cast: DayCast
    session: Session
    lines: Sequence[RoleLine]
    lineup: Sequence[Opening]
    warnings: Sequence[str]
    vacancies: Sequence[Opening] = ()
    has_clashes: bool = False

    @cached_property
    def gaps(self) -> list[Gap]:
        places = defaultdict(list)
        candidates = self.cast.candidates(self.session) if self.vacancies else []
        for opening in self.vacancies:
            if opening in self._fillable:
                why = _("Moving someone would fill it.")
            else:
                why = _why_unfilled(opening, self.session, candidates, self.cast)
            places[why].append(opening.place)
        return [Gap(sorted(x, key=lambda place: place.order), why) for why, x in places.items()]

    @property
    def can_be_filled(self) -> bool:
        """Whether moving people would fill a gap."""
        return self.has_clashes or bool(self._fillable)

    @property
    def lacks_experienced(self) -> bool:
        """Whether marking more people as experienced could fill a gap."""
        is_chosen = self.cast.drill.casting == Casting.ROTATION
        return any(
            _needs_experience(each, self.session) and (is_chosen or each.place == COMMANDER)
            for each in self.vacancies
        )

    @cached_property
    def _fillable(self) -> set[Opening]:
        """It takes the solver, so it is left until a page explains the gaps."""
        if not self.vacancies or self.session not in self.cast.open_sessions:
            return set()
        held = self.cast.holdings[self.session.pk]
        mended = [each.place for each in cast_scenario(self.cast, self.session, held).values()]
        still_open = _unfilled(self.lineup, mended)
        return set(Counter(self.vacancies) - Counter(still_open))

    @property
    def leaders(self) -> list[RoleLine]:
        return self.holding(Role.LEADER)

    @property
    def by_role(self) -> list[tuple[Role, list[RoleLine]]]:
        return [(role, lines) for role in Role if (lines := self.holding(role))]

    @property
    def staff(self) -> list[RoleLine]:
        return self.holding(Role.STAFF)

    def holding(self, *wanted: Role) -> list[RoleLine]:
        return [line for line in self.lines if line.place.role in wanted]


def role_sheets(cast: DayCast) -> list[RoleSheet]:
    return [role_sheet(cast, session) for session in cast.sessions]


def role_sheet(cast: DayCast, session: Session) -> RoleSheet:
    held = cast.holdings[session.pk]
    lines = [
        RoleLine(held[pk].place, participant, held[pk].is_pinned)
        for pk, participant in cast.participants.items()
        if pk in held and participant.is_coming
    ]
    lines.sort(key=lambda line: line.place.order)
    lineup, candidates = cast.lineup(session, held), cast.candidates(session)
    if cast.is_played(session) and cast.may_be_played(session):
        return RoleSheet(cast, session, lines, lineup, list(_no_shows(cast, session, lineup)))
    if not (held or any(cast.holdings.values())):
        return RoleSheet(cast, session, lines, lineup, [])
    if not candidates:
        alone = _("Everyone is in another group at that time. Assign again to share them out.")
        warnings = [alone] if cast.parallels[session.pk] else []
        return RoleSheet(cast, session, lines, lineup, warnings)
    clashes = list(_clashes(cast, session))
    warnings = [
        *clashes,
        *_warnings(cast, session, lineup, candidates),
        *_not_as_listed(cast, session, candidates),
        *_leavers(lines),
    ]
    vacancies = list(_unfilled(lineup, [line.place for line in lines]))
    return RoleSheet(cast, session, lines, lineup, warnings, vacancies, has_clashes=bool(clashes))


def places_on_offer(cast: DayCast, session: Session) -> list[Place]:
    """Those that someone can be given by hand."""
    places = {opening.place for opening in cast.lineup(session, cast.holdings[session.pk])}
    if session.kind == Session.Kind.SCENARIO:
        places |= {FIELD_EVALUATOR, *(each for each in cast.posts.listable if each.is_shared)}
    return sorted(places, key=lambda place: place.order)


def _unfilled(lineup: Sequence[Opening], places: Sequence[Place]) -> Iterator[Opening]:
    held = Counter(places)
    for opening in lineup:
        held[opening.place] -= 1
        if held[opening.place] < 0 and opening.is_essential:
            yield opening


def _no_shows(cast: DayCast, session: Session, lineup: Sequence[Opening]) -> Iterator[str]:
    """In a scenario that was played, only the coordinator knows who stood in."""
    essential = {each.place for each in lineup if each.is_essential and not each.place.is_shared}
    message = _("%(role)s: %(name)s did not come. Give the role to whoever took it.")
    for pk, holding in cast.holdings[session.pk].items():
        participant = cast.participants[pk]
        if holding.place in essential and not participant.is_there_for(session):
            yield message % {"role": holding.place.title, "name": participant}


def _clashes(cast: DayCast, session: Session) -> Iterator[str]:
    """Only a day that was cast by an earlier version can have any."""
    for other in cast.parallels[session.pk]:
        if both := cast.holdings[session.pk].keys() & cast.holdings[other.pk].keys():
            message = _("People who are also in “%(session)s” at that time: %(count)d.")
            yield message % {"session": other, "count": len(both)}


def _not_as_listed(
    cast: DayCast, session: Session, candidates: Sequence[Candidate]
) -> Iterator[str]:
    held, names = cast.holdings[session.pk], defaultdict(list)
    for each in candidates if session.kind == Session.Kind.SCENARIO else ():
        listed, holding = each.listed_as, held.get(each.id)
        if not (listed and holding) or holding.is_pinned or each.is_listed_for(holding.place):
            continue
        # A responder may be called on to lead, and an actor to take any card.
        is_led = listed.role is Role.RESPONDER and holding.place.role is Role.LEADER
        if not is_led and not (holding.place.card and listed == Place(Role.PATIENT)):
            names[listed_title(listed)].append(str(cast.participants[each.id]))
    for title, people in names.items():
        message = _("Listed as %(role)s, but it is taken or not open to them: %(names)s.")
        yield message % {"role": title, "names": ", ".join(people)}


def _leavers(lines: Sequence[RoleLine]) -> Iterator[str]:
    """Those who left after its planned start keep their role, since it may have been played."""
    message = _(
        "%(role)s: %(name)s has left. If this is still to be played, shift it on the schedule, "
        "and the role is covered."
    )
    for line in lines:
        left_at = line.participant.left_at
        if left_at and left_at < timezone.now() and not line.place.is_shared:
            yield message % {"role": line.place.title, "name": line.participant}


def _needs_experience(opening: Opening, session: Session) -> bool:
    """A tabletop's one role is its commander."""
    return opening.place.role is Role.EVALUATOR or session.kind == Session.Kind.TABLETOP


def _why_unfilled(
    opening: Opening, session: Session, candidates: Sequence[Candidate], cast: DayCast
) -> str:
    held = cast.holdings[session.pk]
    adults = [each for each in candidates if not each.is_child]
    needs_experience = _needs_experience(opening, session)
    is_in_field = session.kind == Session.Kind.SCENARIO
    eligible = [x for x in adults if is_in_field or x.experience is Experience.EXPERIENCED]
    fits = partial(can_be_cast, place=opening.place, card_age=opening.card_age)
    if not session.scenario:
        return _("No scenario is chosen yet.")
    spare = Holding(OBSERVER)
    if any(fits(each) for each in eligible if held.get(each.id, spare) == spare):
        return _("Someone is free for it. Assign the roles again.")
    fit = list(filter(fits, eligible)) if needs_experience else []
    if opening.place.role is Role.EVALUATOR and cast.drill.casting == Casting.THEMSELVES:
        return _("Crews do not evaluate. List someone as an evaluator in the table of roles.")
    if needs_experience and not fit:
        return _("It takes an experienced responder, and nobody is marked as one.")
    if needs_experience and len(fit) < len(adults):
        return ngettext(
            "It takes an experienced responder, and the only one is needed elsewhere.",
            "It takes an experienced responder, and all %(count)d are needed elsewhere.",
            len(fit),
        ) % {"count": len(fit)}
    if opening.place.card and not cast.drill.responders_play_patients:
        return _(
            "There are too few actors. Lay each spare card on a manikin or a cone, "
            "or let responders play patients."
        )
    if opening.place.card:
        return _("There are too few people. Lay each spare card on a manikin or a cone.")
    if any(holding.place == OBSERVER for holding in held.values()):
        return _("Those left over are pinned, are not responders, or have seen its patients.")
    return _("There are too few people.")


def _warnings(
    cast: DayCast, session: Session, lineup: Sequence[Opening], candidates: Sequence[Candidate]
) -> Iterator[str]:
    held = cast.holdings[session.pk]
    ages = {opening.place: opening.card_age for opening in lineup}
    for candidate in candidates:
        name = str(cast.participants[candidate.id])
        if candidate.id not in held:
            if candidate.is_child and held and session.kind == Session.Kind.SCENARIO:
                yield _why_sitting_out(candidate, name)
            continue
        place = held[candidate.id].place
        if place.card and place not in ages:
            message = _("%(name)s holds card %(card)d, which has changed. Assign the roles again.")
            yield message % {"name": name, "card": place.card}
        elif objection := objection_to(candidate, place, ages.get(place)):
            # To give a responder a card by hand is to say that they may act.
            is_meant = objection is Objection.RESPONDER and held[candidate.id].is_pinned
            if not is_meant:
                yield f"{place.title}: {objection.about(name)}"


def _why_sitting_out(child: Candidate, name: str) -> str:
    objection = objection_to(child, Place(Role.PATIENT), child.age)
    if objection in {Objection.NO_CONSENT, Objection.NO_AGE}:
        return " ".join([objection.about(name), _("So they have no role.")])
    if child.listed_as and not child.listed_as.role.is_acted:
        return " ".join([Objection.CHILD.about(name), _("So they have no role.")])
    if child.oldest_part is not None:
        return _("%(name)s has no role: no card that they may play is free.") % {"name": name}
    message = _(
        "%(name)s (%(age)d) has no role: no patient near that age is free. "
        "To give them one, let minors play other ages, or fit the cards to your actors."
    )
    return message % {"name": name, "age": child.age}
