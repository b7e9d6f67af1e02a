"""Words that matched nothing, and a person's say on what they mean."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from more_itertools import map_reduce

from apps.common.errors import InputError
from apps.common.text import one_line
from apps.runs.domain.matching import vocabulary_of
from apps.runs.domain.timeline import TimelineLine, point_events_at
from apps.runs.models import Event, Run
from apps.runs.records import Catalogue, Flag, Match, RunRecord
from apps.runs.records.injects import list_cues
from apps.runs.records.matches import OTHER, item_parts

_LONGEST_MESSAGE = 50


@dataclass(frozen=True)
class MatchChoice:
    id: str
    name: str
    label: str


@dataclass(frozen=True)
class UnmatchedWords:
    """Entries with the same words, and what those might mean, the likeliest first."""

    lines: list[TimelineLine]
    choices: list[MatchChoice]

    @property
    def events(self) -> list[Event]:
        return [line.event for line in self.lines]

    @property
    def words(self) -> str:
        return self.events[0].record().words


class MatchChooser:
    """A run's own words, as a form offers them."""

    def __init__(self, run: Run, record: RunRecord | None = None) -> None:
        self._vocabulary = vocabulary_of(run, record)
        cues = list_cues(record or run.setup_record())
        self._messages = {cue.subject: cue.message for cue in cues}

    def choices(self, catalogue: Catalogue, words: str = "") -> list[MatchChoice]:
        matches = self._vocabulary.suggestions(catalogue, words)
        return [MatchChoice(each.id, each.name, self._label(each)) for each in matches]

    def all_choices(self) -> dict[str, list[MatchChoice]]:
        return {catalogue.value: self.choices(catalogue) for catalogue in Catalogue}

    def doubt_about(self, lines: list[TimelineLine]) -> UnmatchedWords:
        record = lines[0].event.record()
        choices = self.choices(record.catalogue, record.words) if record.catalogue else []
        return UnmatchedWords(lines, choices)

    def doubts(self, lines: Iterable[TimelineLine]) -> list[UnmatchedWords]:
        """Treatments that were not named may all differ, so each of those stands alone."""
        groups = map_reduce(
            (each for each in lines if Flag.UNMATCHED in each.flags),
            lambda x: (x.record.catalogue, one_line(x.record.words).casefold() or x.event.pk),
        )
        return [self.doubt_about(group) for group in groups.values()]

    def _label(self, match: Match) -> str:
        if match.type == "item" and (post := item_parts(match)[0]):
            return f"{post.label}: {item_parts(match)[1]}"
        if match.type in {"inject", "incident"} and (message := self._messages.get(match.name)):
            return f"{match.name}: {Truncator(message).chars(_LONGEST_MESSAGE)}"
        return match.name


def settle_events(run: Run, events: Iterable[Event], meant: str) -> list[Event]:
    """Correct each to name what was `meant`: a choice's id or name, or `other` for none of them."""
    vocabulary, matches = vocabulary_of(run), {}
    for event in events:
        if (catalogue := event.record().catalogue) is None:
            raise InputError(_("That entry names nothing that could be matched."))
        choices = [Match(OTHER), *vocabulary.choices(catalogue)]
        match = next((each for each in choices if meant and meant in {each.id, each.name}), None)
        if match is None:
            raise InputError(_("That is not among this run's choices. Choose again."))
        matches[event] = match
    return point_events_at(run, matches)
