"""What a quick drill adds to its crew's records. Entering it again replaces it."""

import math
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal

from django.db import transaction
from django.db.models import Q, QuerySet
from more_itertools import unique_everseen

from apps.drills.domain.attendance import check_everyone_in, is_trainee
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, Participant
from apps.runs.domain.changes import locked_with_day
from apps.runs.domain.live_state import courses_of
from apps.runs.domain.scoring import scored_tags
from apps.runs.models import Run
from apps.training.models import QUARTER_HOUR, Course, GivenTag

_MOST_HOURS = Decimal(48)


def enter_quick_drill(run: Run) -> None:
    """As it ends. The hours are the drill clock's, unless they have been set by hand."""
    with locked_with_day(run):
        enter_clocked_hours(run.drill, timedelta(seconds=run.record().length_s))
        enter_triage_results(run)


def enter_triage_results(run: Run) -> None:
    """Again whenever a phone sends entries late, or one is corrected."""
    with locked_with_day(run):
        if run.phase != Run.Phase.ENDED:
            return
        tags = scored_tags(run, courses_of(run, run.record()))
        given = (
            GivenTag(
                participant=participant,
                patient=tag.state.number,
                tag=tag.tag,
                right=tag.right.category,
                pathway=tag.right.pathway or "",
                by_crew=tag.participant_id is None,
            )
            for participant in run.drill.participants.attended()
            for tag in tags
            if tag.counts_for(participant)
        )
        enter_tags(run, given)


def take_out_quick_drill(run: Run) -> None:
    """As it is started over."""
    with locked_with_day(run):
        attended = run.drill.participants.attended()
        attended.update(status=Participant.Status.EXPECTED, hours=None, left_at=None)
        enter_tags(run, [])


@transaction.atomic
def enter_clocked_hours(drill: Drill, length: timedelta) -> Decimal:
    """To the nearest quarter, and at least one. Hours that were set by hand stay."""
    lock_day(drill)
    quarters = max(1, math.floor(length / timedelta(minutes=15) + 0.5))
    hours = min(quarters * QUARTER_HOUR, _MOST_HOURS)
    course = Course.objects.get_or_create(drill=drill)[0]
    not_by_hand = Q(hours=None) | Q(hours=course.clocked_hours)
    _check_trainees_in(drill).filter(not_by_hand).update(hours=hours)
    course.clocked_hours = hours
    course.save(update_fields=["clocked_hours"])
    return hours


@transaction.atomic
def enter_hours(drill: Drill, hours: Decimal) -> None:
    """By hand, for all the trainees."""
    lock_day(drill)
    _check_trainees_in(drill).update(hours=hours)


@transaction.atomic
def enter_tags(run: Run, tags: Iterable[GivenTag]) -> None:
    """All of the run's, unsaved. Of someone's tags for one patient, the first counts."""
    lock_day(run.drill)
    firsts = list(unique_everseen(tags, lambda tag: (tag.participant_id, tag.patient)))
    for tag in firsts:
        tag.run = run
    run.given_tags.all().delete()
    GivenTag.objects.bulk_create(firsts)


def _check_trainees_in(drill: Drill) -> QuerySet[Participant]:
    """Check in all but the no-shows. Gives those of them who earn hours."""
    check_everyone_in(drill)
    present = drill.participants.attended().select_related("person").prefetch_related("assignments")
    trainees = [each.pk for each in present if is_trainee(each)]
    return drill.participants.filter(pk__in=trainees)
