"""A quick drill's debrief. It is read from the log each time, so it is never out of date."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from more_itertools import map_reduce

from apps.agencies.models import Unit
from apps.common.categories import Category
from apps.runs.domain.live_state import courses_of
from apps.runs.domain.scoring import ScoredTag, first_tags, scored_tags
from apps.runs.models import Run
from apps.runs.records import EventKind, RunRecord
from apps.runs.records.courses import PatientCourse
from apps.runs.records.matches import treatment_match
from apps.scenarios.cards import Card, Change, Rules
from apps.scenarios.triage import Score, TriageOutcome, Verdict, tally_verdicts

_MOST_POINTS = 3
_ROWS_ON_A_PAGE = 24


@dataclass(frozen=True)
class PatientResult:
    course: PatientCourse
    card: Card
    rules: Rules
    tags: list[ScoredTag]
    length_s: float

    @property
    def label(self) -> str:
        return self.course.label

    @property
    def first(self) -> ScoredTag | None:
        return self.tags[0] if self.tags else None

    @property
    def is_wrong(self) -> bool:
        return self.first is not None and self.first.verdict is not Verdict.RIGHT

    @property
    def has_no_tag(self) -> bool:
        first = self.course.first(EventKind.TRIAGED)
        return first is None or first.time > self.course.run.end

    @property
    def right(self) -> TriageOutcome:
        """When they were first tagged, or else at the call."""
        return self.first.right if self.first else self.card.assess(self.rules)

    @property
    def retag(self) -> ScoredTag | None:
        return self.tags[-1] if self.first and self.tags[-1].tag is not self.first.tag else None

    @property
    def missed(self) -> str:
        """What should have led to another tag."""
        if not (self.first and self.is_wrong):
            return ""
        steps = self.first.state.missed_steps(self.first.tag, self.rules)
        return steps[0].answer if len(steps) == 1 else self.first.right.reasoning

    @cached_property
    def needs(self) -> list[Change]:
        """For each treatment that matters, the first change that it prevents."""
        changes = sorted(self.card.changes, key=lambda change: -change.minute)
        first = {treatment_match(x.unless).id: x for x in changes if x.unless}
        return sorted(first.values(), key=lambda change: change.minute)

    @property
    def unmet(self) -> list[Change]:
        return [each for each in self.needs if self.has_happened(each)]

    @property
    def was_helped(self) -> bool:
        return not self.unmet and any(map(self.course.prevention, self.needs))

    @property
    def care(self) -> list[str]:
        return [self._describe(change) for change in self.needs]

    def has_happened(self, change: Change) -> bool:
        due_s = self.course.due_s(change)
        is_due = due_s <= self.length_s and self.course.is_known_at(due_s)
        return is_due and not self.course.prevention(change)

    def _describe(self, change: Change) -> str:
        words = {"care": change.unless, "minute": change.minute, "what": change.decline.label}
        if self.course.prevention(change):
            return _("%(care)s: in time.") % words
        if self.has_happened(change):
            return _("%(care)s: missed. %(what)s at minute %(minute)d.") % words
        return _("%(care)s: needed before minute %(minute)d.") % words


@dataclass(frozen=True)
class Results:
    """The figures are of each patient's first tag, as in any debrief."""

    run: Run

    @cached_property
    def record(self) -> RunRecord:
        return self.run.record()

    @cached_property
    def tags(self) -> list[ScoredTag]:
        return scored_tags(self.run, self._courses)

    @cached_property
    def patients(self) -> list[PatientResult]:
        script, length_s = self.record.scenario, self.record.length_s
        tags = map_reduce(self.tags, lambda tag: tag.label)
        return [
            PatientResult(course, course.card, script.rules, tags.get(course.label, []), length_s)
            for course in self._courses
            if course.card and script
        ]

    @cached_property
    def score(self) -> Score:
        return tally_verdicts(tag.verdict for tag in self._firsts)

    @property
    def reds(self) -> int:
        """Of those who were tagged."""
        return sum(tag.right.category is Category.RED for tag in self._firsts)

    @property
    def reds_missed(self) -> int:
        return sum(x.right.category is Category.RED and x.is_wrong for x in self.patients)

    @property
    def untagged(self) -> list[str]:
        return [line.label for line in self.patients if line.has_no_tag]

    @property
    def untagged_reds(self) -> int:
        return sum(x.has_no_tag and x.right.category is Category.RED for x in self.patients)

    @property
    def last_tag_s(self) -> float | None:
        return max((tag.seconds for tag in self._firsts), default=None)

    @property
    def helped(self) -> int:
        return sum(line.was_helped for line in self.patients)

    @property
    def worsened(self) -> int:
        """For lack of treatment."""
        return sum(bool(line.unmet) for line in self.patients)

    @property
    def by_unit(self) -> list[tuple[Unit, Score]]:
        """Less a unit of one, whose score would be a person's."""
        crew = list(self.run.drill.participants.coming().values_list("unit", flat=True))
        units = Unit.objects.filter(pk__in={tag.unit_id for tag in self.tags})
        firsts = ((x, first_tags(t for t in self.tags if t.unit_id == x.pk)) for x in units)
        return [
            (unit, tally_verdicts(tag.verdict for tag in tags.values()))
            for unit, tags in firsts
            if crew.count(unit.pk) > 1
        ]

    @property
    def points(self) -> list[str]:
        """To talk about, the gravest first."""
        return list(self._points())[:_MOST_POINTS]

    @property
    def on_paper(self) -> list[PatientResult]:
        """As many as fit on one page, and first those with something to learn from."""
        lines = sorted(self.patients, key=lambda x: not (x.is_wrong or x.unmet or x.has_no_tag))
        chosen = {line.label for line in lines[:_ROWS_ON_A_PAGE]}
        return [line for line in self.patients if line.label in chosen]

    @property
    def silent_phones(self) -> int:
        """Out of reach since before the end, so they may still hold entries."""
        return sum(event.kind == EventKind.UNHEARD for event in self.record.counted)

    @cached_property
    def _courses(self) -> list[PatientCourse]:
        return courses_of(self.run, self.record)

    @cached_property
    def _firsts(self) -> list[ScoredTag]:
        return list(first_tags(self.tags).values())

    def _points(self) -> Iterator[str]:
        yield from self._wrong_tags(Verdict.CRITICAL)
        yield from self._wrong_tags(Verdict.UNDER)
        if untagged := self.untagged:
            listed = Truncator(", ".join(untagged)).words(_ROWS_ON_A_PAGE)
            question = ngettext(
                "Patient %s was never tagged. How do you know that you have seen everyone?",
                "Patients %s were never tagged. How do you know that you have seen everyone?",
                len(untagged),
            )
            yield question % listed
        for line in self.patients:
            for change in line.unmet[:1]:
                words = {"label": line.label, "minute": change.minute, "care": change.unless}
                point = _("Patient %(label)s got worse at minute %(minute)d. Needed: %(care)s.")
                yield point % words
        yield from self._wrong_tags(Verdict.OVER)

    def _wrong_tags(self, verdict: Verdict) -> Iterator[str]:
        for line in self.patients:
            if line.first and line.first.verdict is verdict:
                yield _("Patient %(label)s was tagged %(tag)s instead of %(right)s. %(why)s") % {
                    "label": line.label,
                    "right": line.right.category.word,
                    "tag": line.first.tag.word,
                    "why": line.missed,
                }
