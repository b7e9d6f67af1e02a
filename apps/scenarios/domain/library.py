"""An organisation's scenarios, and every change that can be made to them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain, count
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import require_unchanged
from apps.deletions.domain.discarding import discard
from apps.deletions.models import Deletion
from apps.scenarios.content.bank import with_wounds_from_the_bank
from apps.scenarios.content.identities import with_identities
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.models import Scenario
from apps.scenarios.scripts import Script, check_script
from apps.scenarios.scripts.editing import put_part, remove_part, with_details
from apps.scenarios.scripts.schema import DETAILS, PartKind
from apps.scenarios.scripts.values import values_of
from apps.scenarios.triage import Protocol

_LONGEST_TITLE = 200
_BY_AGE = (Protocol.START, Protocol.JUMPSTART)


def scenarios_of(organisation: Organisation) -> QuerySet[Scenario]:
    """The whole library. The built-in scenarios are entered the first time it is asked for."""
    language, built_in = organisation.language, organisation.scenarios.exclude(built_in="")
    wanted = {"language": language, "protocol": organisation.protocol}
    present = {key: rest for key, *rest in built_in.values_list("built_in", *wanted)}
    if any(rest != list(wanted.values()) for rest in present.values()):
        _follow(organisation, wanted)
        present = {key: rest for key, *rest in built_in.values_list("built_in", *wanted)}
    Scenario.objects.bulk_create(
        [
            Scenario(organisation=organisation, built_in=key, title=script.title, **wanted)
            for key, script in built_in_scripts(language).items()
            if key not in present
        ],
        ignore_conflicts=True,
    )
    return organisation.scenarios.all()


@transaction.atomic
def _follow(organisation: Organisation, wanted: dict[str, str]) -> None:
    """One that a day uses becomes the organisation's own, with the words and rules it had then."""
    lock_organisation(organisation.pk)
    for scenario in organisation.scenarios.exclude(built_in="").exclude(**wanted):
        with including_deleted():
            is_used = scenario.session_set.exists()
        if is_used:
            script = scenario.script
            if scenario.protocol != wanted["protocol"]:  # Its successor has the same title.
                script = replace(script, title=f"{script.title} ({scenario.protocol})")
            scenario.script, scenario.built_in = script, ""
        else:
            scenario.language, scenario.protocol = wanted["language"], wanted["protocol"]
            scenario.title = scenario.script.title
        scenario.save()


def add_scenario(organisation: Organisation, script: Script) -> Scenario:
    check_script(script)
    scenario = Scenario(organisation=organisation)
    scenario.script = script
    scenario.save()
    return scenario


def add_variant(organisation: Organisation, script: Script) -> Scenario:
    """Numbered, if the library has that title already."""
    titles = set(organisation.scenarios.values_list("title", flat=True))
    numbered = (f"{script.title[: _LONGEST_TITLE - 8]} ({number})" for number in count(2))
    title = next(each for each in chain([script.title], numbered) if each not in titles)
    return add_scenario(organisation, replace(script, title=title))


def copy_scenario(scenario: Scenario) -> Scenario:
    with organisation_language():
        wording = _("%(title)s (copy)")
    room = _LONGEST_TITLE - len(wording % {"title": ""})
    title = wording % {"title": scenario.title[:room]}
    return add_scenario(scenario.organisation, replace(scenario.script, title=title))


def discard_scenario(scenario: Scenario) -> Deletion:
    require_editable(scenario)
    return discard(scenario)


def require_editable(scenario: Scenario) -> None:
    if scenario.built_in:
        raise InputError(_("A built-in scenario stays as it is. Make a copy, and edit that."))


@transaction.atomic
def change_script(scenario: Scenario, change: Callable[[Script], Script]) -> None:
    """Apply `change` to the newest script, so that edits to different parts never collide."""
    require_editable(scenario)
    # A page's form is checked for crossed edits under this lock, so a program's edit needs it too.
    lock_organisation(scenario.organisation_id)
    try:
        scenario.refresh_from_db(from_queryset=Scenario.objects.select_for_update(no_key=True))
    except Scenario.DoesNotExist:
        raise InputError(_("The scenario has been deleted.")) from None
    script = change(scenario.script)
    check_script(script)
    _forget_inject_plans(scenario, script)
    scenario.script = script
    scenario.save()


def _forget_inject_plans(scenario: Scenario, changed: Script) -> None:
    """A new inject may take a deleted one's number, but not its controller and objective."""
    new = {x.number for x in changed.injects} - {x.number for x in scenario.script.injects}
    # A run keeps its own copy of the injects, once anything is logged in it.
    played = scenario.session_set.filter(run__deleted_at=None, run__events__isnull=False)
    with including_deleted():
        for session in scenario.session_set.exclude(pk__in=played) if new else ():
            session.inject_plans.filter(number__in=new).delete()


def save_details(scenario: Scenario, values: Mapping[str, Any], *, seen: str | None = None) -> None:
    """`seen` is the fingerprint of the values that the editor started from."""

    def change(script: Script) -> Script:
        require_unchanged(values_of(DETAILS, script), seen)
        changed = with_details(script, values)
        is_switched = changed.protocol is not script.protocol and not changed.uses_pathways
        return _with_cards_to_match(changed) if is_switched else changed

    change_script(scenario, change)


def _with_cards_to_match(script: Script) -> Script:
    """A card names START or JumpSTART only to overrule its age, which no longer chooses."""
    cards = [
        replace(card, protocol=None) if card.protocol in _BY_AGE else card
        for card in script.patients
    ]
    return replace(script, patients=with_wounds_from_the_bank(cards))


def invent_identities(scenario: Scenario) -> None:
    """For the cards that have no name."""

    @organisation_language()
    def change(script: Script) -> Script:
        return replace(script, patients=with_identities(script.patients, seed=scenario.pk))

    change_script(scenario, change)


def save_part(
    scenario: Scenario,
    kind: PartKind,
    values: Mapping[str, Any],
    *,
    replaces: int | None = None,
    seen: str | None = None,
) -> Any:
    """Add a part or, with `replaces`, change those values of the part that has that number."""
    saved = None

    def change(script: Script) -> Script:
        nonlocal saved
        if replaces is not None:
            require_unchanged(current_values(script, kind, replaces), seen)
        script, saved = put_part(script, kind, values, replaces=replaces)
        return script

    change_script(scenario, change)
    return saved


def delete_part(
    scenario: Scenario, kind: PartKind, number: int, *, seen: str | None = None
) -> None:
    def change(script: Script) -> Script:
        if current := current_values(script, kind, number):
            require_unchanged(current, seen)
        return remove_part(script, kind, number)

    change_script(scenario, change)


def current_values(script: Script, kind: PartKind, number: int | None) -> dict[str, Any] | None:
    part = kind.find(script, number)
    return values_of(kind, part) if part else None
