"""Everyone's hours between two dates, as rows and as a spreadsheet."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.agencies.models import Agency, Shift
from apps.common import sheets
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.web.imports import sheet_download
from apps.drills.domain.namesakes import real_people
from apps.drills.models import Participant, Person
from apps.drills.models.people import AFFILIATION
from apps.training.domain.records import Attendance, PersonHours, add_by_topic, attendances_of

_WHO = ("name", "licence", "licence expires", "qualification", "agency", "station", "unit", "shift")
_DAY = ("date", "course", "course number", "provider", "provider number", "instructor", "roles")


@dataclass(frozen=True, kw_only=True)
class HoursSelection:
    """Both dates count. So do the days on which someone was with that agency and shift."""

    first: date | None = None
    last: date | None = None
    agency: Agency | None = None
    shift: Shift | None = None

    def __post_init__(self) -> None:
        if self.first and self.last and self.first > self.last:
            raise InputError(_("The first date is after the last."))

    @property
    def title(self) -> str:
        said = [_("Hours"), self.agency, self.shift, self.first, self.last]
        return " ".join(map(str, filter(None, said)))


def list_hours(organisation: Organisation, selection: HoursSelection) -> list[PersonHours]:
    """Every responder who belongs there now, with hours or not, and whoever else earned some."""
    lines = {"agency": selection.agency, "shift": selection.shift}
    lines = {kind: line for kind, line in lines.items() if line}
    people, earned = real_people(organisation), defaultdict(list)
    for each in attendances_between(people, selection.first, selection.last):
        if all(each.participant.line_of(kind) == line for kind, line in lines.items()):
            earned[each.participant.person_id].append(each)
    today = organisation.today
    return [
        PersonHours(person, earned[person.pk])
        for person in people
        if person.pk in earned
        or (person.responds_on(today) and all(getattr(person, x) == lines[x] for x in lines))
    ]


def attendances_between(
    people: QuerySet[Person], first: date | None, last: date | None
) -> list[Attendance]:
    """Those that earned hours, oldest first."""
    participants = Participant.objects.filter(
        person__in=people.order_by(), drill__date__range=(first or date.min, last or date.max)
    )
    return [x for x in attendances_of(participants.order_by("drill__date", "id")) if x.hours]


@organisation_language()
def hours_download(
    organisation: Organisation, selection: HoursSelection, *, extension: str, by_day: bool = False
) -> HttpResponse:
    """A row for each person or, `by_day`, for each day of theirs. Each topic has a column."""
    everyone = list_hours(organisation, selection)
    topics = sorted(
        add_by_topic(each for row in everyone for each in row.attendances), key=str.casefold
    )
    texts = [*_WHO, *_DAY] if by_day else _WHO
    numbers = ["hours", *(() if by_day else ["drills"]), *(f"hours: {each}" for each in topics)]
    columns = [sheets.Column(name) for name in texts]
    columns += [sheets.Column(name, sheets.Number()) for name in numbers]
    rows = _day_rows(everyone, topics) if by_day else _person_rows(everyone, topics)
    is_simulated = any(row.person.is_simulated for row in everyone)
    title = _("%s (simulated)") % selection.title if is_simulated else selection.title
    return sheet_download(sheets.Layout(title, columns), rows, title=title, extension=extension)


def _person_rows(everyone: list[PersonHours], topics: list[str]) -> Iterator[list[object]]:
    for row in everyone:
        by_topic = _topic_cells(row.attendances, topics)
        yield [*_who(row.person), float(row.hours), row.drills, *by_topic]


def _day_rows(everyone: list[PersonHours], topics: list[str]) -> Iterator[list[object]]:
    for row in everyone:
        for each in row.attendances:
            terms = each.accreditation
            yield [
                *(*_who_then(each.participant), each.participant.drill.date, terms.course),
                *(terms.course.number, terms.provider_name, terms.provider_number),
                *(", ".join(map(str, each.instructors)), ", ".join(each.roles)),
                *(float(each.hours), *_topic_cells([each], topics)),
            ]


def _who(person: Person) -> list[object]:
    details = [person.name, person.licence, person.licence_expires, person.qualification]
    return [*details, *person.affiliation.values()]


def _who_then(participant: Participant) -> list[object]:
    person, lines = participant.person, map(participant.line_of, AFFILIATION)
    details = [person.name, *participant.licence, person.qualification]
    return [*details, *(line.name if line else "" for line in lines)]


def _topic_cells(attendances: list[Attendance], topics: list[str]) -> list[float]:
    hours = {topic.casefold(): each for topic, each in add_by_topic(attendances).items()}
    return [float(hours.get(topic.casefold(), 0)) for topic in topics]
