"""A quick drill's own copy of a scenario, and fresh patients for it."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import cache
from random import Random

from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.scenarios.cards import Card, CardRole
from apps.scenarios.content.bank import cases, mechanisms
from apps.scenarios.content.drawing import pathways_of, play_case
from apps.scenarios.content.identities import with_identities
from apps.scenarios.scripts import Script
from apps.scenarios.triage import FindingsError, Protocol

_LEAST_WEIGHT_OF_A_MAIN_CAUSE = 3


def without_control_room(script: Script) -> Script:
    """Nobody is there to act or to call anything in, so every patient is there from the start."""
    cards = tuple(replace(card, incident=1) for card in script.patients if card.is_triaged)
    if not cards:
        raise InputError(_("“%s” has no patients yet.") % script.title)
    calls = [script.dispatch, *(incident.dispatch for incident in script.incidents)]
    dispatch = " ".join(filter(None, calls))[:2000]
    return replace(
        script, dispatch=dispatch, patients=cards, incidents=(), resources=(), injects=()
    )


@organisation_language()
def with_fresh_patients(script: Script, *, seed: str) -> Script:
    """As many of each category, children among them, with other injuries and other numbers.

    A patient for whom the bank has no like case stays, under another number.
    """
    random, causes, used = Random(seed), _causes_in(script), Counter[str]()
    stories = "\n".join(card.story for card in script.patients)
    bank = [
        (case.name, play_case(case, pathway, random))
        for case in cases()
        if not causes.isdisjoint(case.causes)
        for pathway in pathways_of(case)
    ]
    random.shuffle(bank)

    @cache
    def like(kind: object, protocol: Protocol | None) -> list[tuple[str, Card]]:
        cards = ((name, replace(card, protocol=protocol)) for name, card in bank)
        return [(name, card) for name, card in cards if _kind_of(card, script) == kind]

    def draw(old: Card) -> Card:
        choices = like(_kind_of(old, script), old.protocol)
        if old.role is not CardRole.PATIENT or not choices:
            return replace(old, place="", name="", family="", relation="")
        name, card = min(
            choices,
            key=lambda each: (
                used[each[0]],
                each[1].story in stories,
                bool(each[1].changes) != bool(old.changes),
            ),
        )
        used[name] += 1
        return card

    cards = [draw(card) for card in script.patients]
    random.shuffle(cards)
    numbered = (replace(card, number=number) for number, card in enumerate(cards, 1))
    return replace(script, patients=with_identities(numbered, seed=seed), model_written=True)


def _kind_of(card: Card, script: Script) -> object:
    with suppress(FindingsError):
        age = card.findings.age
        is_child = age is not None and age <= script.child_age_limit
        return card.assess(script.rules).category, is_child
    return None


def _causes_in(script: Script) -> set[str]:
    """Of the kind of incident that its title names, or else its story. Blunt injuries fit any."""
    for text in (script.title, script.story):
        scene = max(mechanisms().values(), key=lambda each: each.count_mentions(text))
        if scene.count_mentions(text):
            causes = scene.causes.items()
            return {name for name, x in causes if x.weight >= _LEAST_WEIGHT_OF_A_MAIN_CAUSE}
    return {"blunt"}
