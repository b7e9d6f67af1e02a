"""What a day counts as: its course, its provider and each session's credit."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass

from django.db import transaction

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common.deletable import including_deleted
from apps.common.storage.rows import save_copy, set_values
from apps.drills.domain.locking import as_stored, lock_day
from apps.drills.models import Drill, Person, Session
from apps.training.models import Course, Provider, SessionCredit, credit_of

_KEPT_BY_PAST_DAYS = ("name", "number", "topic", "statement")
"""Not who signs, since a certificate that is printed again is signed again."""


@dataclass(frozen=True)
class Accreditation:
    """A day's course, with what it leaves blank taken from the provider."""

    course: Course
    provider: Provider

    @property
    def provider_name(self) -> str:
        return self.course.provider_name or str(self.provider)

    @property
    def provider_number(self) -> str:
        """Another provider never gets the organisation's own number."""
        is_own = self.course.provider_name in {"", str(self.provider)}
        return self.course.provider_number or (self.provider.number if is_own else "")

    @property
    def topic(self) -> str:
        return self.course.topic or self.provider.topic

    def topic_of(self, session: Session) -> str:
        return credit_of(session).topic or self.topic

    def instructors_of(self, sessions: Iterable[Session]) -> list[Person]:
        named = [self.course.instructor, *(credit_of(each).instructor for each in sessions)]
        return list(dict.fromkeys(filter(None, named)))


def provider_of(organisation: Organisation) -> Provider:
    """Unsaved until something is filled in, as is a course."""
    stored = Provider.objects.filter(organisation=organisation).select_related("signer").first()
    return stored or Provider(organisation=organisation)


def course_of(drill: Drill) -> Course:
    return getattr(drill, "course", None) or Course(drill=drill)


def accreditation_of(drill: Drill, provider: Provider) -> Accreditation:
    """With the organisation's `provider` as it was on that day."""
    course = course_of(drill)
    return Accreditation(course, set_values(copy(provider), course.former_provider))


@transaction.atomic
def save_provider(provider: Provider, *, is_correction: bool = False) -> None:
    """Past days keep what was filled in before, unless this is a correction of them too."""
    organisation = provider.organisation
    lock_organisation(organisation.pk)
    before = provider_of(organisation)
    provider.pk = before.pk
    provider.save()
    former = {name: getattr(before, name) for name in _KEPT_BY_PAST_DAYS}
    former = {name: x for name, x in former.items() if x and x != getattr(provider, name)}
    with including_deleted():
        if is_correction:
            Course.objects.filter(drill__organisation=organisation).update(former_provider={})
        elif former:
            for drill in organisation.drills.filter(date__lt=organisation.today):
                lock_day(drill)
                course = Course.objects.get_or_create(drill=drill)[0]
                course.former_provider = former | course.former_provider
                course.save(update_fields=["former_provider"])


@transaction.atomic
def save_course(course: Course, session_credits: Iterable[SessionCredit] = ()) -> None:
    lock_day(course.drill)
    course.pk = Course.objects.filter(drill=course.drill).values_list("pk", flat=True).first()
    course.save()
    for credit in session_credits:
        values = {name: getattr(credit, name) for name in ("topic", "hours", "instructor")}
        SessionCredit.objects.update_or_create(session=as_stored(credit.session), defaults=values)


def copy_course(source: Drill, drill: Drill) -> None:
    """To a copy of the day, which has the same sessions. Who teaches it then is not known yet."""
    for course in Course.objects.filter(drill=source):
        save_copy(
            course,
            drill=drill,
            instructor=None,
            is_instructor_led=None,
            former_provider={},
            clocked_hours=None,
        )
    stored = {each.session_id: each for each in SessionCredit.objects.filter(session__drill=source)}
    for session, twin in zip(source.sessions.all(), drill.sessions.all(), strict=False):
        if credit := stored.get(session.pk):
            save_copy(credit, session=twin, instructor=None)


def known_topics(organisation: Organisation) -> list[str]:
    courses = Course.objects.filter(drill__organisation=organisation)
    sessions = SessionCredit.objects.filter(session__drill__organisation=organisation)
    used = [*courses.values_list("topic", flat=True), *sessions.values_list("topic", flat=True)]
    return sorted({provider_of(organisation).topic, *used} - {""}, key=str.casefold)
