"""The training record: days, hours, roles and triage results."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from django.db.models import Count, Max, Prefetch, Q, QuerySet
from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.drills.domain.attendance import is_after_the_day, is_trainee
from apps.drills.models import Assignment, Drill, Participant, Person, Session
from apps.drills.models.people import AFFILIATION
from apps.drills.roles import Experience
from apps.runs.models import Run
from apps.scenarios.triage import Score, score_tag, tally_verdicts
from apps.scenarios.triage.pathways import BRANCHES, Branch
from apps.stations.domain.results import TraineeResult, results_of
from apps.stations.models import RapidDrill
from apps.training.domain.courses import Accreditation, accreditation_of, provider_of
from apps.training.domain.credit import earned_time, hours_by_topic, sessions_to_credit
from apps.training.models import GivenTag, Provider

_DAYS_IN_A_MONTH = 365.25 / 12


@dataclass(frozen=True)
class Attendance:
    participant: Participant
    accreditation: Accreditation
    by_topic: dict[str, Decimal]
    """Hours with no topic are under a blank one."""
    assignments: list[Assignment]
    topics: list[str]
    """The titles of what was taught."""
    instructors: list[Person]
    lacks_leaving_time: bool

    @property
    def hours(self) -> Decimal:
        return sum(self.by_topic.values(), Decimal())

    @property
    def topic_hours(self) -> list[tuple[str, Decimal]]:
        """None unless a topic is named."""
        named = any(self.by_topic)
        return [(topic or _("Other"), x) for topic, x in self.by_topic.items()] if named else []

    @property
    def roles(self) -> list[str]:
        return [
            _("%s at the tabletop") % each
            if each.session.kind == Session.Kind.TABLETOP
            else str(each)
            for each in self.assignments
        ]


@dataclass(frozen=True)
class TriageResult:
    drill: RapidDrill
    stations: TraineeResult
    practice: TraineeResult

    @property
    def by_way(self) -> list[tuple[str, TraineeResult]]:
        ways = [(_("at the stations"), self.stations), (_("alone"), self.practice)]
        return [(way, result) for way, result in ways if result.marks]


@dataclass(frozen=True)
class FieldTriage:
    """Someone's tags in one run."""

    run: Run
    tags: list[GivenTag]

    @property
    def score(self) -> Score:
        verdicts = (score_tag(Category(x.tag), right=Category(x.right)) for x in self.tags)
        return tally_verdicts(verdicts)

    @property
    def by_crew(self) -> bool:
        return any(each.by_crew for each in self.tags)

    @property
    def missed(self) -> list[Branch]:
        codes = {each.pathway for each in self.tags if each.tag != each.right}
        return [each for each in BRANCHES if each in codes]


@dataclass(frozen=True)
class PersonHours:
    person: Person
    attendances: list[Attendance]

    @property
    def hours(self) -> Decimal:
        return sum((each.hours for each in self.attendances), Decimal())

    @property
    def drills(self) -> int:
        return len(self.attendances)

    @property
    def by_topic(self) -> dict[str, Decimal]:
        return add_by_topic(self.attendances)

    @property
    def topic_hours(self) -> list[tuple[str, Decimal]]:
        return sorted(self.by_topic.items())


@dataclass(frozen=True)
class TrainingRecord(PersonHours):
    triage: list[TriageResult]
    field_triage: list[FieldTriage]


def add_by_topic(attendances: Iterable[Attendance]) -> dict[str, Decimal]:
    """A topic is one however it is capitalised. Hours with none are left out."""
    spellings: dict[str, str] = {}
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for attendance in attendances:
        for topic, hours in attendance.by_topic.items():
            if topic:
                totals[spellings.setdefault(topic.casefold(), topic)] += hours
    return dict(totals)


def training_record(person: Person) -> TrainingRecord:
    trainees = person.traineeships.select_related("drill").order_by("-drill__held_on", "-id")
    triage = [TriageResult(trainee.drill, *results_of(trainee)) for trainee in trainees]
    return TrainingRecord(
        person,
        attendances_of(person.participations.order_by("-drill__date", "-id")),
        [each for each in triage if each.by_way],
        _field_triage(person),
    )


def _field_triage(person: Person) -> list[FieldTriage]:
    tags = GivenTag.objects.filter(participant__person=person).select_related("run__drill")
    by_run = map_reduce(tags.order_by("-run__call", "patient"), lambda tag: tag.run)
    return [FieldTriage(run, given) for run, given in by_run.items()]


def people_with_last_drill(organisation: Organisation) -> QuerySet[Person]:
    """Each has `days`, how many they attended, and `last_drill`, a date or None."""
    attended = Q(
        participations__status__in=Participant.ATTENDED, participations__drill__deleted_at=None
    )
    people = organisation.people.annotate(
        days=Count("participations", filter=attended),
        last_drill=Max("participations__drill__date", filter=attended),
    )
    return people.order_by(*Person._meta.ordering or ())


def not_drilled_for(organisation: Organisation, months: int) -> QuerySet[Person]:
    """Responders only: nobody is waiting for an actor to drill."""
    day = organisation.today - timedelta(days=round(months * _DAYS_IN_A_MONTH))
    responders = people_with_last_drill(organisation).exclude(experience=Experience.NONE)
    return responders.filter(Q(last_drill=None) | Q(last_drill__lt=day))


def attendances_of(participants: QuerySet[Participant]) -> list[Attendance]:
    """Of those who came, among one organisation's."""
    held = Assignment.objects.select_related("session").order_by("session")
    days = Drill.objects.select_related("organisation", "course__instructor")
    attended = list(
        participants.filter(status__in=Participant.ATTENDED)
        .select_related(*AFFILIATION, *(f"person__{kind}" for kind in AFFILIATION))
        .prefetch_related(
            Prefetch("drill", days),
            Prefetch("drill__sessions", sessions_to_credit()),
            "former_roles",
            Prefetch("assignments", held),
        )
    )
    if not attended:
        return []
    provider = provider_of(attended[0].drill.organisation)
    return [_attendance(each, provider) for each in attended]


def _attendance(participant: Participant, provider: Provider) -> Attendance:
    """It has the roles that were held for half the session or more, and topics heard to the end."""
    sessions, left_at = list(participant.drill.sessions.all()), participant.left_at
    is_unknown = is_after_the_day(left_at, sessions)

    def stayed_for(session: Session, share: float) -> bool:
        moment = session.starts_at + timedelta(minutes=session.minutes * share)
        return not is_unknown and (left_at is None or left_at >= moment)

    taught = {Session.Kind.LECTURE, Session.Kind.TABLETOP, Session.Kind.RAPID_TRIAGE}
    topics = [each.title for each in sessions if each.kind in taught and stayed_for(each, 1)]
    accreditation = accreditation_of(participant.drill, provider)
    earned = earned_time(participant, sessions, accreditation)
    return Attendance(
        participant,
        accreditation,
        hours_by_topic(participant, earned, accreditation),
        [each for each in participant.assignments.all() if stayed_for(each.session, 0.5)],
        topics if is_trainee(participant) else [],
        accreditation.instructors_of(earned),
        lacks_leaving_time=is_unknown,
    )
