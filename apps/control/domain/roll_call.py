"""Counting the actors in when a run has ended."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.common.text import label_key
from apps.control.domain.snapshot import Snapshot
from apps.drills.models import Assignment, Participant
from apps.runs.domain.changes import locked_clock
from apps.runs.domain.timeline import withdraw_event
from apps.runs.models import Event, Run
from apps.runs.records import EventKind


@dataclass(frozen=True)
class Actor:
    label: str
    title: str
    place: str
    is_hidden: bool
    was_found: bool
    participant: Participant | None
    is_accounted_for: bool


def roll_call(snapshot: Snapshot) -> list[Actor]:
    """The hidden first, since they may not have heard; then others whom nobody found."""
    record = snapshot.record
    cast = Assignment.objects.filter(session=snapshot.run.session_id or 0).exclude(card=None)
    cast = cast.exclude(participant__status=Participant.Status.ABSENT)
    players = {str(x.card): x.participant for x in cast.select_related("participant__person")}
    counted = {label_key(each.patient) for each in _counted(snapshot.run)}
    courses = {label_key(each.course.label): each.course for each in snapshot.patients}
    found = {label_key(each.course.label) for each in snapshot.patients if each.stage}
    cards = {str(card.number): card for card in record.scenario.patients} if record.scenario else {}
    bystanders = [label for label, card in cards.items() if not card.is_triaged]
    actors = []
    for label in [*(course.label for course in courses.values()), *bystanders]:
        key = label_key(label)
        card, course = cards.get(key), courses.get(key)
        actors.append(
            Actor(
                label=label,
                title=" ".join([card.role.label if card else _("Patient"), label]),
                place=card.place if card else "",
                is_hidden=bool(card and card.hidden),
                was_found=course is None or key in found,
                participant=players.get(key),
                is_accounted_for=key in counted,
            )
        )
    return sorted(actors, key=lambda actor: (not actor.is_hidden, actor.was_found))


def uncount(run: Run, patient: str, *, by: str = "") -> None:
    """Take back a wrong "Here", however many rooms pressed it."""
    with locked_clock(run):
        for event in _counted(run):
            if label_key(event.patient) == label_key(patient):
                withdraw_event(event, by=by)


def _counted(run: Run) -> list[Event]:
    """Since End was last pressed. Whoever was counted before that has been playing since."""
    turn = EventKind.RESUMED if run.is_live else EventKind.ENDED
    last = run.events.filter(kind=turn, corrects=None).order_by("pk").last()
    counted = run.events.current().filter(kind=EventKind.ACCOUNTED_FOR)
    if last is None:
        return list(counted)
    # A correction of an earlier count has a later id too.
    later = counted.filter(pk__gt=last.pk)
    return [each for each in later if not each.corrects_id or each.happened_at >= last.happened_at]
