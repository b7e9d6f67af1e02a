"""A card with everything that pages and papers say about it."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.text.translation import in_sentence
from apps.scenarios.cards import (
    Card,
    CardRole,
    Change,
    age_in_words,
    answers,
    change_in_words,
    doubts_about,
    stages,
    treated_states,
    vital_signs,
)
from apps.scenarios.cards.wording import Line
from apps.scenarios.printing.fitting import Size, compact, fit
from apps.scenarios.scripts import Script
from apps.scenarios.scripts.families import relatives_of
from apps.scenarios.triage import TriageOutcome, choose_protocol

_MOST_RELATIVES_NAMED = 6


@dataclass(frozen=True)
class Variant:
    """A stage as it is when treatment has prevented some of the changes before it."""

    prevented: list[Change]
    result: TriageOutcome
    findings: str

    @property
    def condition(self) -> str:
        named = _(" and ").join(
            _("“%(what)s” (minute %(minute)d)")
            % {"what": each.decline.label, "minute": each.minute}
            for each in self.prevented
        )
        return _("With only %(changes)s prevented:") % {"changes": named}


@dataclass(frozen=True)
class Stage:
    """The state that a change leaves an untreated patient in."""

    change: Change
    what_happens: str
    result: TriageOutcome
    findings: str  # the protocol's answers, then the vital signs
    variants: list[Variant]

    @property
    def condition(self) -> str:
        words = {"minute": self.change.minute, "treatment": self.change.unless}
        if self.change.unless:
            return _("From minute %(minute)d, unless given first: %(treatment)s.") % words
        return _("From minute %(minute)d, whatever is done.") % words


@dataclass(frozen=True)
class Entry:
    card: Card
    script: Script

    @cached_property
    def result(self) -> TriageOutcome | None:
        return self.script.assess(self.card)

    @property
    def category(self) -> Category | None:
        return self.result.category if self.result else None

    @property
    def doubts(self) -> list[str]:
        return doubts_about(self.card, self.script.rules)

    @property
    def age(self) -> str:
        return age_in_words(self.card.findings.age)

    @property
    def identity(self) -> str:
        sex = in_sentence(self.card.sex.label) if self.card.sex else ""
        return ", ".join(filter(None, [self.card.name, sex]))

    @property
    def history(self) -> str:
        return self.card.history and _("History: %s") % compact(self.card.history)

    @cached_property
    def relatives(self) -> str:
        """Whom the actor asks after."""
        others = relatives_of(self.card, self.script)
        names = "; ".join(map(family_member, others[:_MOST_RELATIVES_NAMED]))
        more = "; …" if len(others) > _MOST_RELATIVES_NAMED else ""
        return names and _("Family here: %s") % (names + more)

    @property
    def about(self) -> str:
        """Who they are."""
        return " · ".join(filter(None, [self.identity, self.history, self.relatives]))

    @property
    def is_patient(self) -> bool:
        return self.card.role is CardRole.PATIENT

    @property
    def flags(self) -> list[str]:
        card = self.card
        flags = [
            (self.script.incidents, _("Incident %(number)d") % {"number": card.incident}),
            (card.trapped, _("Trapped")),
            (card.hidden, _("Hidden")),
        ]
        return [flag for holds, flag in flags if holds]

    @property
    def whereabouts(self) -> str:
        return " · ".join(filter(None, [self.card.place, *self.flags]))

    @property
    def needs(self) -> list[str]:
        surgery = [_("Surgery")] if self.card.needs_surgery else []
        return surgery + [speciality.label for speciality in self.card.specialities]

    @property
    def story(self) -> str:
        return compact(self.card.story)

    @property
    def acting(self) -> str:
        return compact(self.card.acting)

    @cached_property
    def answers(self) -> list[Line]:
        """Led by the protocol, unless it is the one that the age usually calls for."""
        if self.result is None:
            return []
        age, protocol = self.card.findings.age, self.result.protocol
        is_usual = age is not None and protocol is choose_protocol(age)
        lead = [] if is_usual else [(_("Triage by"), protocol.label)]
        return lead + answers(self._found.findings, protocol)

    @property
    def answers_on_paper(self) -> str:
        """A line each, or run together where later stages need the room."""
        lines = (f"{question}: {answer}" for question, answer in self.answers)
        return (" · " if self.stages else "\n").join(lines)

    @cached_property
    def vital_signs(self) -> str:
        return vital_signs_in_words(self._found) if self.result else ""

    @cached_property
    def stages(self) -> list[Stage]:
        """Less any that cannot happen, to a patient who never starts to breathe."""
        found, before = [], self.card
        for place, (change, state) in enumerate(stages(self.card, self.script.rules)):
            if state is not before:
                found.append(self._stage(place, change, before, state))
            before = state
        return found

    @property
    def new_categories(self) -> list[Stage]:
        """The stages at which the right tag changes."""
        results = [self.result, *(stage.result for stage in self.stages)]
        return [
            stage
            for before, stage in zip(results, self.stages, strict=False)
            if before and before.category is not stage.result.category
        ]

    @cached_property
    def size(self) -> Size:
        paragraphs = [self.whereabouts, self.story, self.vital_signs]
        if self.about:
            paragraphs.append(self.about)
        if self.acting:
            paragraphs.append("\n".join([_("How to act it"), self.acting]))
        for stage in self.stages:
            paragraphs.append(f"{stage.condition}\n{stage.what_happens}\n{stage.findings}")
            paragraphs += [f"{each.condition}\n{each.findings}" for each in stage.variants]
        return fit(paragraphs, bold=self.answers_on_paper)

    @cached_property
    def _found(self) -> Card:
        return self.card.as_found(self.script.rules)

    def _stage(self, place: int, change: Change, before: Card, state: Card) -> Stage:
        rules = self.script.rules
        result, findings = self._describe(state)
        variants = [
            Variant(prevented, *self._describe(treated))
            for prevented, treated in treated_states(self.card, place, rules)
        ]
        return Stage(
            change,
            change_in_words(change, before),
            result,
            findings,
            [each for each in variants if each.findings != findings],
        )

    def _describe(self, state: Card) -> tuple[TriageOutcome, str]:
        result, found = state.assess(self.script.rules), state.as_found(self.script.rules)
        lines = [f"{name}: {answer}" for name, answer in answers(found.findings, result.protocol)]
        return result, " · ".join(filter(None, [*lines, vital_signs_in_words(found)]))


def entries_of(script: Script) -> list[Entry]:
    return [Entry(card, script) for card in script.patients]


def family_member(card: Card) -> str:
    """Such as "Ana Reyes (daughter, 9 years)"."""
    name = card.name or f"{card.role.label} {card.number}"
    details = ", ".join(filter(None, [card.relation, age_in_words(card.findings.age)]))
    return f"{name} ({details})" if details else name


def vital_signs_in_words(card: Card) -> str:
    return " · ".join(f"{name}\N{NO-BREAK SPACE}{value}" for name, value in vital_signs(card))
