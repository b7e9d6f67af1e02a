"""What has changed since people were given their roles, and which papers are out of date."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.drills.domain.casting import Move
from apps.drills.domain.checklists import all_checklists, checklists_of
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.locking import lock_day
from apps.drills.domain.personal_links import PERSONAL_LINK
from apps.drills.lectures.domain.attachments import policy_of
from apps.drills.models import Participant, Printout, Session
from apps.drills.roles import Place, Post, Role

PACKETS, EVALUATOR_PACKETS = "participant-packets", "evaluator-packets"
COVER, SCHEDULE, REFERENCE, ANSWERS = "cover", "schedule", "reference", "answers"
RESOURCE_LOG, TRANSPORT_LOG, ALGORITHMS = "resource-log", "transport-log", "algorithms"
_LEADERS_TOOLS = {
    Post.COMMAND: RESOURCE_LOG,
    Post.TRANSPORT: TRANSPORT_LOG,
    Post.TRIAGE: ALGORITHMS,
}
_AT_WORK = {Role.LEADER, Role.STAFF}
_WHOLE_PART = ""

Selection = dict[tuple[str, str], list[str]]
"""Sections of papers, by each paper's part and name."""


@dataclass(frozen=True)
class CurrentPaper:
    """A paper as it would be printed now."""

    part: str
    name: str
    digests: Mapping[str, str]
    """A fingerprint of each section."""
    participant: Participant | None = None

    @property
    def key(self) -> tuple[str, str]:
        return self.part, self.name


@dataclass(frozen=True)
class PersonChange:
    participant: Participant
    moves: list[Move]
    needs_paper: bool
    has_packet: bool

    @property
    def key(self) -> str:
        return fingerprint([str(move) for move in self.moves])


def packet_name(session: Session, evaluator: Participant | None = None) -> str:
    """Of an evaluator's packet or, with none, of the coordinator's."""
    return f"{session.pk}-{evaluator.pk}" if evaluator else str(session.pk)


def working_papers(cast: DayCast, participant: Participant) -> list[str]:
    """What their roles need: the posts whose checklists they work from, and a leader's tools."""
    needed: list[str] = []
    for _session, place in cast.roles_of(participant):
        duties = place.post.duties if place.post and place.role in _AT_WORK else ()
        needed += duties
        if place.role is Role.LEADER:
            needed += [_LEADERS_TOOLS[each] for each in duties if each in _LEADERS_TOOLS]
    return list(dict.fromkeys(needed))


def shadowed_posts(cast: DayCast, participant: Participant) -> list[Post]:
    """A shadow writes nothing on their leader's checklist, so it goes on their own page."""
    places = (place for _session, place in cast.roles_of(participant) if place.role is Role.SHADOW)
    return list(dict.fromkeys(x for place in places if place.post for x in place.post.duties))


class Changes:
    """The plan, compared with what has been printed or seen."""

    def __init__(self, cast: DayCast) -> None:
        self.cast = cast
        self._printed = {(each.part, each.name): each for each in cast.drill.printouts.all()}

    @cached_property
    def people(self) -> list[PersonChange]:
        """Those who must be told or given new paper. Those whose role has changed come first."""
        if self.cast.is_day_over or not (self._printed or self._moves):
            return []
        unprinted = {each.participant for each in self.packets if self.outdated(each)}
        changes = [
            PersonChange(each, self._moves.get(pk, []), each in unprinted, self._has_packet(each))
            for pk, each in self.cast.participants.items()
            if pk in self._moves or each in unprinted
        ]
        return sorted(changes, key=lambda change: (not change.moves, change.has_packet))

    @property
    def needs_paper(self) -> bool:
        return any(change.needs_paper for change in self.people)

    @property
    def last_printed(self) -> Selection:
        return {key: each.reprinted for key, each in self._printed.items() if each.reprinted}

    @cached_property
    @organisation_language()
    def packets(self) -> list[CurrentPaper]:
        return list(_packets(self.cast))

    def was_printed(self, part: str) -> bool:
        return (part, _WHOLE_PART) in self._printed

    def outdated(self, paper: CurrentPaper) -> list[str]:
        """Its sections that have to be printed. A packet's cover says whose the rest is."""
        holder = paper.participant
        if self.cast.is_day_over or (holder and holder.status == Participant.Status.LEFT):
            return []
        if printed := self._printed.get(paper.key):
            changed = {k for k, digest in paper.digests.items() if printed.digests.get(k) != digest}
            return [k for k in paper.digests if k in changed or (changed and k == COVER)]
        has_no_paper = holder and holder.pk in self._moves and not self._has_packet(holder)
        return list(paper.digests) if has_no_paper or self.was_printed(paper.part) else []

    @transaction.atomic
    def note_printed(
        self, papers: Collection[CurrentPaper], whole_parts: Iterable[str] = ()
    ) -> None:
        """What was out of date among them is remembered, in case the printer jams."""
        drill = self.cast.drill
        lock_day(drill)
        # Someone may have been taken off the list while the pages were laid out.
        listed = {None, *drill.participants.all()}
        papers = [paper for paper in papers if paper.participant in listed]
        reprinted = {paper.key: self.outdated(paper) for paper in papers}
        if is_reprint := any(reprinted.values()):
            drill.printouts.update(reprinted=[])
        printouts = [
            Printout(
                drill=drill,
                part=paper.part,
                name=paper.name,
                participant=paper.participant,
                digests=paper.digests,
                reprinted=reprinted[paper.key],
            )
            for paper in papers
        ]
        Printout.objects.bulk_create(
            printouts + [Printout(drill=drill, part=x, name=_WHOLE_PART) for x in whole_parts],
            update_conflicts=True,
            unique_fields=["drill", "part", "name"],
            update_fields=["digests", "reprinted"] if is_reprint else ["digests"],
        )
        participants = [
            each.participant for each in papers if each.part == PACKETS and each.participant
        ]
        _note_known(self.cast, participants)

    def _has_packet(self, participant: Participant) -> bool:
        return (PACKETS, str(participant.pk)) in self._printed

    @cached_property
    def _moves(self) -> dict[int, list[Move]]:
        """From the roles that each participant knows of, by their id."""
        moves = defaultdict(list)
        for pk, each in self.cast.participants.items():
            for session in self.cast.sessions:
                if each.known_roles is None or not each.is_there_for(session):
                    continue
                known = each.known_roles.get(str(session.pk))
                held = self.cast.holdings[session.pk].get(pk)
                before, after = self.cast.posts.place(known or ""), held.place if held else None
                if before != after:
                    moves[pk].append(Move(session, each, before, after))
        return dict(moves)


@transaction.atomic
def note_told(participant: Participant, seen: str | None = None) -> None:
    """The coordinator has told them their roles. `seen` is the key of the change that was shown."""
    lock_day(participant.drill)
    cast = DayCast(participant.drill)
    for change in Changes(cast).people:
        if change.participant == participant and change.moves and seen not in {None, change.key}:
            message = _("The roles of %(name)s have changed again. Tell them the new ones.")
            raise InputError(message % {"name": participant})
    _note_known(cast, [participant])


@transaction.atomic
def note_roles_out(cast: DayCast, participants: Iterable[Participant]) -> None:
    """They can have learnt their roles, so from now on a change is listed."""
    lock_day(cast.drill)
    unaware = set(cast.drill.participants.filter(known_roles__isnull=True))
    _note_known(cast, [each for each in participants if each in unaware])


def _note_known(cast: DayCast, participants: list[Participant]) -> None:
    for each in participants:
        each.known_roles = {str(session.pk): place.key for session, place in cast.roles_of(each)}
    Participant.objects.bulk_update(participants, ["known_roles"], batch_size=200)


def _packets(cast: DayCast) -> Iterator[CurrentPaper]:
    drill = cast.drill
    links = drill.organisation.links.usable().filter(purpose=PERSONAL_LINK)
    codes = dict(links.filter(scope=drill.storage_folder).values_list("subject", "code"))

    def cover(holder: Participant, roles: list[tuple[Session, Place]], *more: object) -> str:
        lines = [(session.title, session.starts_at, _as_printed(place)) for session, place in roles]
        day = drill.name, drill.date, drill.place
        return _digest(holder.person.name, codes.get(str(holder.pk)), day, lines, more)

    policy, checklists = policy_of(drill), [each.as_text for each in checklists_of(drill)]
    reference = _digest(policy and policy.printable, checklists)
    schedule = _digest(
        *drill.sessions.values_list("title", "starts_at", "minutes", "place", "notes")
    )
    texts: dict[str, str] = {each.post: each.as_text for each in all_checklists(drill)}
    for each in cast.participants.values():
        if each.is_coming:
            digests = {COVER: cover(each, cast.roles_of(each)), SCHEDULE: schedule}
            if not drill.has_full_packets:
                needed = [*working_papers(cast, each), *shadowed_posts(cast, each)]
                digests[SCHEDULE] = _digest(schedule, drill.emergency_phrase)
                digests[REFERENCE] = _digest([(str(x), texts.get(x)) for x in needed])
            elif each.person.responds_on(drill.date):
                digests[REFERENCE] = reference
            yield CurrentPaper(PACKETS, str(each.pk), digests, each)
    for session in cast.sessions:
        if session.kind != Session.Kind.SCENARIO or not (scenario := session.scenario):
            continue
        answers = _digest(scenario.built_in, scenario.document)
        own = {COVER: _digest(session.title), ANSWERS: answers}
        yield CurrentPaper(EVALUATOR_PACKETS, packet_name(session), own)
        holders = [
            (held.place, cast.participants[pk])
            for pk, held in cast.holdings[session.pk].items()
            if cast.participants[pk].is_coming
        ]
        by_place = dict(holders)
        for place, each in holders:
            if place.role is Role.EVALUATOR:
                leader = str(by_place.get(Place(Role.LEADER, place.post), ""))
                digests = {
                    COVER: cover(each, [(session, place)], leader, drill.emergency_phrase),
                    REFERENCE: _digest(place.key, checklists),
                    ANSWERS: answers,
                }
                yield CurrentPaper(EVALUATOR_PACKETS, packet_name(session, each), digests, each)


def _as_printed(place: Place) -> str:
    """It changes when the organisation renames the post."""
    return place.key + (place.post.name if place.post else "")


def _digest(*values: object) -> str:
    return fingerprint(repr(values))
