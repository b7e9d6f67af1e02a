"""Filling in evaluation guides. Answers are only added, and the latest for a line counts."""

import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text import one_line, tidy
from apps.drills.domain.locking import as_stored, lock_day
from apps.drills.models import Drill
from apps.objectives.domain.objectives import Subject, numbered_guides
from apps.objectives.models import Guide, GuideAnswer, Objective, Target, Task
from apps.objectives.terms import Rating, TaskMark
from apps.runs.models import Run

_DONE = {TaskMark.DONE, TaskMark.PARTLY}


@dataclass(frozen=True)
class GuideEntry:
    """What an evaluator says of one line."""

    mark: str = ""
    note: str = ""
    seen_at: datetime | None = None


def marks_for(subject: Subject) -> list[tuple[str, str]]:
    marks = TaskMark if isinstance(subject, Task) else Rating
    return [(each.value, str(each.label)) for each in marks if each != Rating.NOT_OBSERVED]


def guides_of(drill: Drill) -> QuerySet[Guide]:
    return drill.guides.select_related("run").defer("run__scenario")


def latest_answers(guides: Iterable[Guide]) -> list[GuideAnswer]:
    """What the guides say now. What a phone recorded before the call was a trial."""
    by_id = {each.pk: each for each in guides}
    is_real = Q(is_typed=True) | Q(made_at__gte=F("guide__run__call"))
    latest = {}
    for answer in GuideAnswer.objects.filter(is_real, guide__in=list(by_id), is_withdrawn=False):
        answer.guide = by_id[answer.guide_id]
        latest[answer.guide_id, answer.key] = answer
    return [each for each in latest.values() if each.mark or each.note]


def answers_in(guide: Guide | None) -> dict[str, GuideAnswer]:
    """By the key of what each answers."""
    return {each.key: each for each in latest_answers([guide])} if guide and guide.pk else {}


@transaction.atomic
def save_guide(guide: Guide, entries: Mapping[str, GuideEntry]) -> None:
    """Type a guide in, or correct it. Lines that are not among `entries` stay as they are."""
    lock_day(guide.drill)
    guide.role = one_line(guide.role)
    if guide.pk and (stored := as_stored(guide)).author and stored.run_id != guide.run_id:
        raise InputError(_("A guide from a phone stays with the run that it was filled in for."))
    guide.save()
    subjects = _subjects(guide.drill)
    # A correction comes last, whatever the clocks said of what it corrects.
    made_at = max([timezone.now(), *guide.answers.values_list("made_at", flat=True)])
    for key, entry in entries.items():
        _add_answer(guide, _find(subjects, key), entry, made_at=made_at, is_typed=True)


def phone_guide(run: Run, author: str) -> Guide | None:
    return run.guides.filter(author=author).first()


def take_answer(
    run: Run, author: str, role: str, key: str, entry: GuideEntry, *, uid: uuid.UUID, at: datetime
) -> None:
    """From a phone, under the run's lock. One that is sent twice is stored once."""
    if GuideAnswer.objects.filter(guide__run=run, uid=uid).exists():
        return
    subject = _find(_subjects(run.drill), key)
    guide = phone_guide(run, author) or Guide(drill=run.drill, run=run, author=author)
    guide.role = role
    guide.save()
    before = answers_in(guide).get(key)
    # A note that is added later is no second doing, and after the end it may be of any time.
    if entry.mark in _DONE and before and before.mark in _DONE:
        entry = GuideEntry(entry.mark, entry.note, before.seen_at)
    elif entry.mark in _DONE and (run.is_live or at <= run.end):
        entry = GuideEntry(entry.mark, entry.note, at)
    _add_answer(guide, subject, entry, uid=uid, made_at=at)


def _subjects(drill: Drill) -> dict[str, Subject]:
    return {line.subject.key: line.subject for lines in numbered_guides(drill) for line in lines}


def _find(subjects: Mapping[str, Subject], key: str) -> Subject:
    if key not in subjects:
        raise InputError(_("This day's guides no longer have that line. Tell the coordinator."))
    return subjects[key]


def _add_answer(guide: Guide, subject: Subject, entry: GuideEntry, **more: object) -> None:
    if entry.mark and entry.mark not in (marks := dict(marks_for(subject))):
        words = {"line": subject, "marks": ", ".join(marks)}
        raise InputError(_("The mark for “%(line)s” is one of these: %(marks)s.") % words)
    if entry.seen_at and entry.mark not in _DONE:
        raise InputError(_("“%s” has a time, so mark it as done or partly done.") % subject)
    guide.answers.create(
        objective=subject if isinstance(subject, Objective) else subject.objective,
        target=subject if isinstance(subject, Target) else None,
        task=subject if isinstance(subject, Task) else None,
        mark=entry.mark,
        note=tidy(entry.note.replace("\r\n", "\n")),
        seen_at=entry.seen_at,
        **more,
    )
