"""All that is known of each patient: the events, the card and the track together."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, takewhile

import numpy as np

from apps.common.categories import NOT_BREATHING, Category
from apps.debriefs.analysis.frames import FRAME_S
from apps.debriefs.analysis.leaving import Leaving, find_leaving
from apps.debriefs.analysis.movers import Measure, Movers, PatientStory
from apps.debriefs.analysis.visits import Visit, find_visits
from apps.runs.records import EventKind
from apps.runs.records.courses import PatientCourse
from apps.scenarios.cards import Card, Change
from apps.scenarios.cards.decline import has_died, worsen
from apps.scenarios.triage import Verdict, score_tag

# Two notes of one colour this close together are two evaluators who saw the same tag.
_SAME_TAG_S = 60


@dataclass(frozen=True)
class Tag:
    at_s: float
    colour: Category
    is_reported: bool = False
    """Only the actor told of it, so it was given at some time before `at_s`."""
    unit: str = ""


@dataclass(frozen=True, kw_only=True)
class JudgedTag(Tag):
    """One that was given while the patient's right category is known."""

    right: Category
    state: Card | None

    @property
    def verdict(self) -> Verdict:
        return score_tag(self.colour, right=self.right)


@dataclass(frozen=True)
class Turn:
    """A change on the card that fell due before the patient is known to have gone."""

    at_s: float
    change: Change
    before: Category
    after: Category
    state: Card
    """As it left them."""
    was_prevented: bool
    is_doubtful: bool
    """They may have been treated unseen, or have gone already."""

    @property
    def is_fatal(self) -> bool:
        """PRIOR leaves the dead red, so the category alone does not tell."""
        return self.after in NOT_BREATHING or has_died(self.state)


@dataclass(frozen=True, eq=False)
class Case:
    """Times are on the drill clock, from the run's first call."""

    story: PatientStory
    movers: Movers

    @property
    def label(self) -> str:
        return self.story.label

    @property
    def course(self) -> PatientCourse:
        return self.story.course

    @property
    def is_estimated(self) -> bool:
        return any(logger in self.movers.evidence.tags for logger in self.story.loggers)

    @property
    def is_living(self) -> bool:
        """As they are first found."""
        return self.story.category not in NOT_BREATHING

    @property
    def may_have_been_red(self) -> bool:
        return Category.RED in {self.story.category, *(turn.after for turn in self.turns)}

    @cached_property
    def leaving(self) -> Leaving:
        return find_leaving(self.story, self.movers)

    @property
    def sent_off_s(self) -> float | None:
        """By when they had left for hospital. Words that match nothing may mean any place."""
        legs = self.story.noted(EventKind.LEFT, EventKind.ARRIVED)
        is_open = legs and not self.story.tracked and all(x.event.is_unmatched for x in legs)
        return None if is_open else self.leaving.gone_by_s

    @cached_property
    def followed_s(self) -> float | None:
        """The last moment at which someone with no time is known not to have arrived yet."""
        story, movers = self.story, self.movers
        known = [] if self.leaving.there_until_s is None else [self.leaving.there_until_s]
        if movers.measure is Measure.HOSPITAL and movers.ground.hospitals:
            known += story.path.times[story.path.known][-1:].tolist()
        last_s = max(known, default=None)
        return movers.length_s if last_s and last_s + FRAME_S >= movers.length_s else last_s

    @property
    def censored_s(self) -> float | None:
        """How long they were followed without arriving. None with a time, or with no evidence."""
        if self.story.arrived_s is not None or self.followed_s is None:
            return None
        return self.movers.length_s if self._stays_in_the_log else self.followed_s

    @property
    def on_scene_s(self) -> float | None:
        """The last moment at which the evidence has them on the scene."""
        until_s = self.leaving.there_until_s
        if until_s is None and self._lay_apart:
            return self.followed_s
        return self.movers.length_s if until_s is not None and self._stays_in_the_log else until_s

    @property
    def _lay_apart(self) -> bool:
        """Outside every area, at one spot that is no hospital: perhaps nobody found them."""
        path, ground = self.story.path, self.movers.ground
        if self.leaving.gone_by_s is not None or not (ground.hospitals and path.known.any()):
            return False
        spread_m = max(np.ptp(path.xs[path.known]), np.ptp(path.ys[path.known]))
        return bool(spread_m <= self.movers.run.thresholds.scene_margin_m)

    @property
    def _stays_in_the_log(self) -> bool:
        """Where the times are taken by hand, the log follows whoever it has on the scene."""
        is_in_the_log = self.movers.are_times_noted and not self.story.path.known.any()
        return is_in_the_log and self.leaving.gone_by_s is None

    @property
    def unseen_s(self) -> int:
        """For how much of their time on the scene the track has no position."""
        path = self.story.path
        on_scene = (path.times >= self.story.call_s) & (path.times < self._state_fixed_s)
        return FRAME_S * int((on_scene & ~path.known).sum())

    def may_lack_notes(self, by_s: float) -> bool:
        """Whether an evaluator's phone, or their own, had fallen silent by then for good."""
        run = self.movers.run
        return any(
            run.seconds_at(each.time) < by_s and (not each.patient or each in self.course.events)
            for each in self.movers.silences
        )

    def may_lack_tags(self, by_s: float) -> bool:
        """As `may_lack_notes`, or a tag was noted by then under a number that nobody has."""
        strays = (each for each in self.course.strays if each.kind == EventKind.TRIAGED)
        seconds_at = self.movers.run.seconds_at
        return self.may_lack_notes(by_s) or any(seconds_at(x.time) <= by_s for x in strays)

    def is_there_at(self, at_s: float) -> bool:
        """Whether they are known to have been on the scene still."""
        until_s = self.leaving.there_until_s
        return until_s is not None and self.story.call_s <= at_s <= until_s

    @cached_property
    def visits(self) -> list[Visit]:
        return find_visits(self.story, self.movers, self.leaving)

    @cached_property
    def turns(self) -> list[Turn]:
        state, script = self.course.card, self.movers.run.scenario
        if state is None or script is None:
            return []
        turns, before = [], self.story.category
        for change in sorted(state.changes, key=lambda each: each.minute):
            at_s = self.course.due_s(change)
            if at_s > self._state_fixed_s or before in NOT_BREATHING:
                break
            after: Category = before
            was_prevented = self.course.prevention(change) is not None
            if not was_prevented:
                state = worsen(state, change.decline, script.rules)
                after = state.assess(script.rules).category
            is_doubtful = not was_prevented and not self._surely_came(change, at_s)
            turns.append(Turn(at_s, change, before, after, state, was_prevented, is_doubtful))
            before = after
        return turns

    @cached_property
    def declines(self) -> list[Turn]:
        """The turns for the worse that are known to have come."""
        known = takewhile(lambda turn: self.right_at(turn.at_s) is not None, self.turns)
        return [turn for turn in known if not (turn.was_prevented or turn.is_doubtful)]

    def right_at(self, at_s: float) -> Category | None:
        """None after a doubtful turn that would have changed it."""
        past = [turn for turn in self.turns if turn.at_s <= at_s]
        if any(turn.is_doubtful and turn.after is not turn.before for turn in past):
            return None
        return past[-1].after if past else self.story.category

    @cached_property
    def tags(self) -> list[Tag]:
        tags: list[Tag] = []
        for note in self.story.noted(EventKind.TRIAGED):
            colour = Category(note.event.value)
            is_recent = tags and note.at_s - tags[-1].at_s <= _SAME_TAG_S
            if not is_recent or tags[-1].colour is not colour:
                tags.append(Tag(note.at_s, colour, unit=note.event.unit))
            elif not tags[-1].unit:
                tags[-1] = replace(tags[-1], unit=note.event.unit)
        if not tags and (report := self.course.last(EventKind.REPORTED)):
            at_s = min(self.movers.run.seconds_at(report.time), self.movers.length_s)
            tags.append(Tag(at_s, Category(report.value), is_reported=True))
        return tags

    @cached_property
    def judged_tags(self) -> list[JudgedTag]:
        return [judged for tag in self.tags if (judged := self.judge(tag))]

    def judge(self, tag: Tag) -> JudgedTag | None:
        """An actor's account is right if it was so at any time before they told of it."""
        at_s = tag.at_s
        if tag.is_reported:
            states = [(self.story.call_s, self.story.category)]
            states += [(turn.at_s, turn.after) for turn in self.turns if turn.at_s <= tag.at_s]
            at_s = next((when for when, colour in states if colour is tag.colour), states[0][0])
        if (right := self.right_at(at_s)) is None:
            return None
        state = self._state_at(at_s)
        return JudgedTag(tag.at_s, tag.colour, tag.is_reported, tag.unit, right=right, state=state)

    def tag_at(self, at_s: float) -> Category | None:
        """Before the first tag it is that one, which may have been noted late."""
        colours = (tag.colour for tag in reversed(self.tags) if tag.at_s <= at_s)
        return next(colours, self.tags[0].colour if self.tags else None)

    def spells(self, visit: Visit) -> Iterator[tuple[float, float]]:
        """The start and length of each part of a visit in which neither tag nor state changed."""
        changes = [*(tag.at_s for tag in self.tags), *(turn.at_s for turn in self.turns)]
        within = sorted(at_s for at_s in changes if visit.start_s < at_s < visit.end_s)
        return ((a, b - a) for a, b in pairwise([visit.start_s, *within, visit.end_s]))

    @property
    def _state_fixed_s(self) -> float:
        """Nobody gets worse after leaving the scene."""
        gone_by_s = self.leaving.gone_by_s
        return self.movers.length_s if gone_by_s is None else gone_by_s

    def _state_at(self, at_s: float) -> Card | None:
        past = [turn for turn in self.turns if turn.at_s <= at_s]
        if any(turn.is_doubtful for turn in past):
            return None
        return past[-1].state if past else self.course.card

    def _surely_came(self, change: Change, at_s: float) -> bool:
        """Not if nobody noted treatments, or if one of theirs has no name that matches."""
        legs = [*self.course.all(EventKind.LEFT), *self.course.all(EventKind.ARRIVED)]
        # The actor was told to get no worse from then on, wherever it was that they went.
        has_gone = any(self.movers.run.seconds_at(x.time) < at_s for x in legs)
        if has_gone or not self.is_there_at(at_s):
            return False
        earlier = [note for note in self.story.noted(EventKind.TREATED) if note.at_s < at_s]
        are_all_named = all(note.event.match for note in earlier)
        if self.course.may_be_prevented(change) or (change.unless and self.may_lack_notes(at_s)):
            return False
        return not change.unless or (self.movers.are_treatments_noted and are_all_named)
