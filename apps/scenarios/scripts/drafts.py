"""What the editor says about a card that is still being written. Imports no Django."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from apps.common.text.translation import gettext as _
from apps.scenarios.cards import Card, doubts_about, fit_to_age
from apps.scenarios.scripts import Script, check_part
from apps.scenarios.scripts.editing import with_parts
from apps.scenarios.scripts.fields import FieldsError
from apps.scenarios.scripts.schema import PATIENTS
from apps.scenarios.scripts.values import from_values, values_of
from apps.scenarios.triage import FindingsError


@dataclass(frozen=True)
class CardDraft:
    script: Script  # with the card in it, once the card is sound
    card: Card | None = None  # None until it is sound
    problems: tuple[str, ...] = ()
    doubts: list[str] = field(default_factory=list)
    offer: Card | None = None  # the same patient with plausible vital signs
    offered_changes: list[str] = field(default_factory=list)  # all that taking it would alter
    age_changed: bool = False


def review_draft(
    script: Script,
    values: Mapping[str, Any],
    *,
    replaces: int | None = None,
    written_for_age: float | None = None,
) -> CardDraft:
    """`written_for_age` is the age that the findings were written for, if it has since changed."""
    try:
        number = values.get("number") or replaces or PATIENTS.next_number(script)
        card: Card = from_values(PATIENTS, {**values, "number": number})
    except FieldsError as error:
        return CardDraft(script, problems=error.problems)
    age_changed = written_for_age is not None and written_for_age != card.findings.age
    is_wanted = age_changed or card.heart_rate is None
    offer = _offer(card, script, written_for_age) if is_wanted else None
    changes = list(_differences(card, offer)) if offer else []
    draft = CardDraft(script, offer=offer, offered_changes=changes, age_changed=age_changed)
    try:
        check_part(card, script)
    except FieldsError as error:
        return replace(draft, problems=error.problems)
    others = (each for each in script.patients if each.number != replaces)
    script = with_parts(script, PATIENTS, (*others, card))
    return replace(draft, script=script, card=card, doubts=doubts_about(card, script.rules))


def _offer(card: Card, script: Script, written_for_age: float | None) -> Card | None:
    age = card.findings.age
    if age is None or not card.is_triaged:
        return None
    written = card.with_findings(age=age if written_for_age is None else written_for_age)
    try:
        return fit_to_age(written, age, script.rules)
    except FindingsError:
        return None


def _differences(card: Card, offer: Card) -> Iterator[str]:
    old, new = values_of(PATIENTS, card), values_of(PATIENTS, offer)
    for each in PATIENTS.fields:
        before, after = old[each.name], new[each.name]
        if before != after:
            values = [after] if before is None else [before, after]
            yield f"{each.label}: {' → '.join(map(_in_words, values))}"


def _in_words(value: object) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    return _("blank") if value is None else str(getattr(value, "label", value))
