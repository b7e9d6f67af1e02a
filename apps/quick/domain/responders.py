"""How a responder's phone joins, and what it is told."""

import zlib
from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.domain.links import ensure_link
from apps.accounts.models import Link
from apps.agencies.models import Unit
from apps.common.text.active_language import organisation_language
from apps.control.domain.phone_states import UID_START, common_state, with_versions, without_known
from apps.control.domain.phone_users import PhoneUser
from apps.control.domain.snapshot import PatientStatus, Snapshot
from apps.drills.models import Participant
from apps.drills.roles.vocabulary import RESPONDER
from apps.quick.domain.results import Results
from apps.quick.models import QuickDrill
from apps.runs.domain.scoring import counted_entries, first_tags
from apps.runs.models import Run
from apps.runs.records import Match
from apps.runs.records.events import LONGEST_ROLE
from apps.runs.records.matches import treatment_match
from apps.runs.records.vocabulary import list_treatments
from apps.scenarios.cards import Card, Change, worsen
from apps.scenarios.printing.entries import Entry
from apps.scenarios.scripts import Script
from apps.scenarios.triage import Verdict

JOIN_LINK = "quick:join"


@dataclass(frozen=True)
class Responder(PhoneUser):
    """One person or, with no participant, a whole unit."""

    name: str = ""

    @property
    def title(self) -> str:
        return super().title if self.participant else self.name[:LONGEST_ROLE]

    @property
    def scope(self) -> str:
        """What waits on a phone stays theirs when it is handed to someone else."""
        return f"{super().scope}:{self.participant and self.participant.pk}:{self.unit_id}"

    def own_state(self, snapshot: Snapshot, known: Container[str]) -> dict[str, Any]:
        """Findings, and no category, reasoning or diagnosis until the run has ended."""
        run, script = snapshot.run, snapshot.record.scenario
        assert script is not None
        state = common_state(snapshot, run.name)
        if run.phase == Run.Phase.ENDED:
            return state | {"review": _review(self), "patients": []}
        entries = defaultdict(list)
        for event, course in counted_entries(run, [x.course for x in snapshot.patients]):
            entry = {"key": event.uid.hex[:UID_START], "kind": event.kind, "value": event.value}
            seconds = snapshot.record.seconds_at(event.happened_at)
            entries[course.label].append(entry | {"match": event.match_id, "seconds": seconds})
        patients = [
            _patient(each, script) | {"entries": entries[each.course.label]}
            for each in snapshot.patients
        ]
        return state | without_known(with_versions(snapshot, patients), known)


@organisation_language()
def join_link(quick: QuickDrill) -> Link:
    return ensure_link(quick.drill, JOIN_LINK, _("Responders of %s") % quick)


def units_of(quick: QuickDrill) -> list[Unit]:
    return list(Unit.objects.filter(pk__in=quick.drill.participants.values("unit")))


def as_person(quick: QuickDrill, link: Link, participant: Participant) -> Responder:
    path = reverse("quick:person", args=[link.token, participant.pk])
    return Responder(quick.run, RESPONDER, path, participant, participant.unit_id, str(participant))


def as_unit(quick: QuickDrill, link: Link, unit: Unit) -> Responder:
    path = reverse("quick:unit", args=[link.token, unit.pk])
    return Responder(quick.run, RESPONDER, path, unit_id=unit.pk, name=str(unit))


def treatments_in(script: Script) -> list[Match]:
    """The same for every patient, and in the alphabet's order, so that they give nothing away."""
    needed = {treatment_match(x.unless).id for card in script.patients for x in card.changes}
    offered = {each.id: each for each in list_treatments(script)}
    # Beside a tourniquet it would be tapped for the same wound, and would prevent nothing.
    vague = treatment_match(_("Bleeding controlled")).id
    if treatment_match(_("Tourniquet")).id in needed and vague not in needed:
        offered.pop(vague, None)
    return sorted(offered.values(), key=lambda each: each.name.casefold())


def implied_by(treatment: Match, offered: Sequence[Match]) -> Match | None:
    """What cannot be left undone by whoever gives it, and so is noted along with it."""
    need_an_airway = (_("Airway secured"), _("Rescue breaths"), _("Recovery position"))
    if treatment.id not in {treatment_match(name).id for name in need_an_airway}:
        return None
    return next((x for x in offered if x.id == treatment_match(_("Airway opened")).id), None)


def _patient(patient: PatientStatus, script: Script) -> dict[str, Any]:
    """`findings` runs ahead, so that the phone can follow the patient with no signal.

    It has them for each set of changes that may have happened: "10" for the first of two alone.
    """
    course, card = patient.course, patient.course.card
    assert card is not None
    changes = sorted(card.changes, key=lambda change: change.minute)
    findings = {}
    for flags in product("01", repeat=len(changes)):
        state = card
        for change, flag in zip(changes, flags, strict=True):
            state = worsen(state, change.decline, script.rules) if flag == "1" else state
        findings["".join(flags)] = _findings(state, script)
    entry = Entry(card, script)
    return {
        "label": course.label,
        "who": " · ".join(filter(None, [entry.identity, entry.age, _("Trapped") * card.trapped])),
        "story": " ".join(filter(None, [entry.story, entry.history])),
        "changes": [
            {"from_s": course.due_s(x), "unless": _checksum(course.label, index, x)}
            for index, x in enumerate(changes)
        ],
        "findings": findings,
    }


def _checksum(label: str, index: int, change: Change) -> int:
    """A phone can try a treatment against it, but it names none, nor says that there is one."""
    treatment = treatment_match(change.unless).id if change.unless else ""
    return zlib.crc32(f"{label}:{index}:{treatment}".encode())


def _findings(state: Card, script: Script) -> dict[str, Any]:
    entry = Entry(replace(state, changes=()), script)
    return {"lines": entry.answers, "vital_signs": entry.vital_signs}


def _review(responder: Responder) -> dict[str, Any]:
    results, participant = Results(responder.run), responder.participant
    own = first_tags(
        tag
        for tag in results.tags
        if (tag.counts_for(participant) if participant else tag.unit_id == responder.unit_id)
    )
    rights = sum(tag.verdict is Verdict.RIGHT for tag in own.values())
    words = {"right": rights, "tagged": len(own)}
    patients = []
    for line in results.patients:
        tag = own.get(line.label)
        result = tag.right if tag else line.right
        patients.append(
            {
                "label": line.label,
                "tag": tag.tag if tag else None,
                "right": result.category,
                "verdict": tag.verdict.label if tag else "",
                "why": " ".join([result.reasoning, *line.care]),
            }
        )
    summary = _("Your right tags: %(right)d of %(tagged)d.") % words
    return {"summary": summary if own else _("You tagged nobody."), "patients": patients}
