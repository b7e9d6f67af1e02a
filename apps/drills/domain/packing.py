"""The packing list. Its quantities are worked out from the plan each time that it is read."""

import math
from dataclasses import dataclass
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.text.active_language import organisation_language
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, PackingItem, Session
from apps.drills.roles import Role

Basis = PackingItem.Basis


@dataclass(frozen=True)
class PackingLine:
    item: PackingItem
    quantity: int


def packing_list(cast: DayCast) -> list[PackingLine]:
    counts = _counts(cast)
    return [
        PackingLine(item, math.ceil(item.each * counts[Basis(item.basis)]))
        for item in cast.drill.packing_items.all()
    ]


@transaction.atomic
@organisation_language()
def add_standard_items(drill: Drill) -> None:
    """Only to an empty list."""
    lock_day(drill)
    if drill.packing_items.exists():
        return
    items = [
        (_("Participant packets, with the evaluation form"), "1", Basis.TRAINEE),
        (_("Pens and clipboards"), "1", Basis.TRAINEE),
        (_("Sets of evaluator packets"), "1", Basis.SCENARIO),
        (_("Patient cards"), "1", Basis.CARD),
        (_("Wristbands"), "1", Basis.CARD),
        (_("Triage tags"), "1.25", Basis.CARD),
        (_("Leaders' vests"), "1", Basis.LEADER),
        (_("Evaluators' vests"), "1", Basis.EVALUATOR),
        (_("Shadows' vests"), "1", Basis.SHADOW),
        (_("Staff vests"), "1", Basis.STAFF),
        (_("Radios, charged"), "1", Basis.LEADER),
        (_("Children's length-based resuscitation tapes"), "2", Basis.DAY),
        (_("Backboards, litters and extrication devices"), "0.5", Basis.LYING),
        (_("Pads for patients to lie on"), "1", Basis.LYING),
        (_("Blankets"), "1", Basis.PATIENT),
        (_("Moulage kit"), "1", Basis.DAY),
        (_("Laptop and charger"), "1", Basis.DAY),
        (_("Projector, with its cable"), "1", Basis.DAY),
        (_("Wi-Fi router or hotspot, for the phones"), "1", Basis.DAY),
        (_("Tape, scissors and markers"), "1", Basis.DAY),
        (_("Sunscreen, shade or rain cover"), "1", Basis.DAY),
        (_("First-aid kit for real injuries"), "1", Basis.DAY),
        (_("Litres of water"), "2", Basis.PARTICIPANT),
        (_("Meals"), "1", Basis.PARTICIPANT),
    ]
    PackingItem.objects.bulk_create(
        PackingItem(drill=drill, name=name, each=Decimal(each), basis=basis)
        for name, each, basis in items
    )


def tick_item(drill: Drill, item_id: int, *, is_packed: bool) -> None:
    drill.packing_items.filter(pk=item_id).update(is_packed=is_packed)


def remove_item(drill: Drill, item_id: int) -> None:
    drill.packing_items.filter(pk=item_id).delete()


def _counts(cast: DayCast) -> dict[PackingItem.Basis, int]:
    drill = cast.drill
    field = [each for each in cast.sessions if each.kind == Session.Kind.SCENARIO]
    cards = {
        session: [card for card in session.scenario.script.patients if card.is_triaged]
        for session in field
        if session.scenario
    }
    patients = [[card for x in together for card in cards.get(x, [])] for together in cast.at_once]
    coming = [each.person for each in cast.participants.values() if each.is_coming]

    def most_at_once(role: Role) -> int:
        """As assigned or, until then, as the lineup would have it."""
        counts = {}
        for session in field:
            filled = cast.holdings[session.pk].values() or cast.lineup(session, {})
            counts[session] = sum(each.place.role is role for each in filled)
        return max((sum(map(counts.__getitem__, each)) for each in cast.at_once), default=0)

    return {
        Basis.DAY: 1,
        Basis.PARTICIPANT: len(coming),
        Basis.TRAINEE: sum(person.responds_on(drill.date) for person in coming),
        Basis.SCENARIO: len(field),
        Basis.CARD: sum(map(len, cards.values())),
        Basis.PATIENT: max(map(len, patients), default=0),
        Basis.LYING: max((sum(not c.findings.walks for c in each) for each in patients), default=0),
        Basis.LEADER: most_at_once(Role.LEADER),
        Basis.EVALUATOR: most_at_once(Role.EVALUATOR),
        Basis.SHADOW: most_at_once(Role.SHADOW),
        Basis.STAFF: most_at_once(Role.STAFF),
    }
