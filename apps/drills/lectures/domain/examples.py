"""The patients that the lectures work through."""

from collections import Counter
from dataclasses import dataclass, replace
from textwrap import shorten
from typing import Any

from django.utils.translation import gettext as _

from apps.drills.models import Drill
from apps.scenarios.cards import Card, Rules, age_in_words, answers, vital_signs
from apps.scenarios.scripts import Script
from apps.scenarios.triage import Avpu, Findings, Protocol, TriageOutcome, scenario_protocol

MOST_EXAMPLES = 8
# What can still be read from the back of a room.
_LONGEST_STORY = 320
_LONGEST_SCENE = 480
_WELL: dict[str, Any] = {
    "walks": False,
    "breathing": True,
    "respiratory_rate": 20,
    "pulse": True,
    "obeys": True,
    "avpu": Avpu.ALERT,
    "gcs": 15,
    "heart_rate": 88,
    "systolic_pressure": 120,
}
_NOT_BREATHING: dict[str, Any] = {
    **_WELL,
    "breathing": False,
    "breathes_after_airway": False,
    "respiratory_rate": 0,
    "obeys": False,
    "avpu": Avpu.UNRESPONSIVE,
    "gcs": 3,
    "heart_rate": None,
    "systolic_pressure": 60,
}


@dataclass(frozen=True)
class Example:
    card: Card
    result: TriageOutcome

    @property
    def age(self) -> str:
        return age_in_words(self.card.findings.age)

    @property
    def story(self) -> str:
        return _cut(self.card.story, _LONGEST_STORY)

    @property
    def findings(self) -> list[tuple[str, str]]:
        if self.result.protocol is Protocol.SORT:
            return vital_signs(self.card)
        return answers(self.card.findings, self.result.protocol)


@dataclass(frozen=True)
class Examples:
    scene: str
    source: str  # a sentence that says whose patients they are
    is_taught: bool
    rules: Rules
    patients: list[Example]

    @property
    def protocols(self) -> list[Protocol]:
        used = {each.result.protocol for each in self.patients}
        return [protocol for protocol in Protocol if protocol in used]


def examples_of(drill: Drill) -> Examples:
    """From the first taught scenario or, with none, patients who are in no scenario."""
    sessions = drill.sessions.in_the_field()
    scripts = [(each.scenario.script, each.is_taught) for each in sessions if each.scenario]
    for script, is_taught in scripts:
        if is_taught and (everyone := _assess(script)):
            chosen = _choose(everyone)
            words = {"title": script.title, "chosen": len(chosen), "all": len(everyone)}
            source = (
                _("The patients are those of “%(title)s”.")
                if len(chosen) == len(everyone)
                else _("The patients are %(chosen)d of the %(all)d in “%(title)s”.")
            )
            scene = _cut(script.story or script.dispatch or script.title, _LONGEST_SCENE)
            return Examples(scene, source % words, True, script.rules, chosen)
    rules = scripts[0][0].rules if scripts else Rules()
    protocol = scenario_protocol(drill.protocol) or rules.protocol
    script = stand_in_script(replace(rules, protocol=protocol))
    source = _("These patients are for the lecture only. They are in none of today's scenarios.")
    return Examples(script.story, source, False, script.rules, _assess(script))


def stand_in_script(rules: Rules) -> Script:
    """Patients for a day that teaches no scenario. Model-written, and not reviewed by a clinician.

    They are not drawn from the bank of cases, since a generated scenario may use every case in it.
    Each has the findings that any of the protocols asks for.
    """
    chest_wound = {"respiratory_distress": True, "penetrating_injury": True}
    patients = (
        (
            _("A stallholder with blood all down her face comes over, shouting for help."),
            {**_WELL, "age": 52, "walks": True, "minor_injuries": True},
        ),
        (
            _("A man sits with a splinter in his chest. He speaks two words at a time."),
            {**_WELL, "age": 34, "respiratory_rate": 36, **chest_wound},
        ),
        (
            _("A woman lies beside a tent pole, her shin bent. She is screaming."),
            {**_WELL, "age": 27, "respiratory_rate": 22},
        ),
        (
            _("A man lies under the main beam, grey and still."),
            {**_NOT_BREATHING, "age": 66, "pulse": False, "systolic_pressure": 0},
        ),
        (
            _("A girl is pulled from under the wet canvas, limp and blue at the lips."),
            {**_NOT_BREATHING, "age": 5, "breathes_after_rescue_breaths": True},
        ),
        (
            _("A boy sobs for his father, and will not stand on a swollen knee."),
            {**_WELL, "age": 4, "respiratory_rate": 34, "systolic_pressure": 100},
        ),
        (
            _("A boy was struck by the falling lights. He does not move."),
            {**_NOT_BREATHING, "age": 7, "breathes_after_rescue_breaths": False},
        ),
    )
    return Script(
        title=_("A marquee blows down"),
        story=_(
            "A gust brings down a marquee at a village fair. Seven people are hurt. A generator "
            "is still running, and parked cars have narrowed the only lane."
        ),
        protocol=rules.protocol,
        child_age_limit=rules.child_age_limit,
        model_written=True,
        patients=tuple(
            Card(number=number, story=story, findings=Findings(**findings))
            for number, (story, findings) in enumerate(patients, 1)
        ),
    )


def _assess(script: Script) -> list[Example]:
    return [
        Example(card.as_found(script.rules), result)
        for card in script.patients
        if (result := script.assess(card))
    ]


def _choose(everyone: list[Example]) -> list[Example]:
    """Every colour, then every protocol, then different ways through; the longer ways first."""
    left = list(everyone)
    chosen: list[Example] = []
    seen: Counter[object] = Counter()

    def traits(example: Example) -> tuple[object, ...]:
        result = example.result
        way = (result.protocol, result.category, *(step.question for step in result.steps))
        return result.category, result.protocol, way

    def staleness(example: Example) -> tuple[int, ...]:
        colour, protocol, way = (seen[trait] for trait in traits(example))
        return colour > 0, protocol > 0, way, colour, protocol, -len(example.result.steps)

    while left and len(chosen) < MOST_EXAMPLES:
        chosen.append(best := min(left, key=staleness))
        left.remove(best)
        seen.update(traits(best))
    return sorted(chosen, key=lambda example: example.card.number)


def _cut(text: str, longest: int) -> str:
    """At a space if one is near, since not every script has them."""
    text = " ".join(text.split())
    short = shorten(text, longest, placeholder="…")
    return short if len(text) <= longest or len(short) > longest / 2 else f"{text[:longest]}…"
