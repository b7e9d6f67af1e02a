"""The distribution as an integer programme, solved for red, then yellow, then green."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
from more_itertools import map_reduce
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from apps.common.categories import Category
from apps.hospitals.distribution import costs
from apps.hospitals.distribution.reasons import explain_placed, explain_unplaced
from apps.hospitals.distribution.terms import (
    TRANSPORTED,
    PatientGroup,
    Plan,
    Receiver,
    WaitingPatient,
)

# Dearer than any placement, so that as many as possible are placed.
_UNPLACED_MINUTES = 1e6

_Counts = dict[tuple[WaitingPatient, int], int]
"""How many patients with these needs go to the receiver with this key."""


def distribute(patients: Sequence[WaitingPatient], receivers: Sequence[Receiver]) -> Plan:
    reachable = sorted((x for x in receivers if x.seconds is not None), key=lambda x: x.minutes)
    plan = Plan([], [])
    operations = Counter({each.key: each.operations for each in receivers})
    for category in Category:
        own = (each for each in patients if each.category is category)
        alike = map_reduce(own, lambda patient: replace(patient, label=""))
        wanted = {needs: len(group) for needs, group in alike.items()}
        counts = _solve(wanted, reachable, operations) if category in TRANSPORTED else {}
        planned: Counter[int] = Counter()
        for (needs, key), count in counts.items():
            planned[key] += count
            operations[key] += count * needs.needs_surgery
        queues = {needs: iter(group) for needs, group in alike.items()}
        for receiver in reachable:
            for needs, queue in queues.items():
                if going := tuple(islice(queue, counts.get((needs, receiver.key), 0))):
                    reason = explain_placed(needs, receiver, reachable, planned, operations)
                    plan.placed.append(PatientGroup(going, receiver, reason))
        for needs, queue in queues.items():
            if left := tuple(queue):
                plan.unplaced.append(PatientGroup(left, None, explain_unplaced(needs, receivers)))
    return plan


def _solve(
    wanted: dict[WaitingPatient, int], receivers: Sequence[Receiver], operations: Counter[int]
) -> _Counts:
    """Patients flow to hospitals, where each takes a place and perhaps a turn in surgery.

    Places and turns are variables of their own, each dearer than the one before.
    """
    if not wanted:
        return {}
    category, total = next(iter(wanted)).category, sum(wanted.values())
    surgical = sum(count for needs, count in wanted.items() if needs.needs_surgery)
    programme = _Programme(wanted)
    flows = {}
    for needs in wanted:
        programme.add(_UNPLACED_MINUTES, total, {needs: 1})
    for receiver in receivers:
        places, turns = ("places", receiver.key), ("turns", receiver.key)
        room = min(receiver.free(category), total)
        for needs in filter(receiver.can_treat, wanted):
            uses = {needs: 1, places: 1, turns: int(needs.needs_surgery)}
            cost = costs.journey_cost(receiver, category)
            flows[needs, receiver.key] = programme.add(cost, room, uses)
        for ahead in range(room):
            programme.add(costs.crowding_cost(receiver, category, ahead), 1, {places: -1})
        for ahead in range(min(room, surgical) if receiver.operating_rooms else 0):
            cost = costs.surgery_cost(receiver, operations[receiver.key] + ahead)
            programme.add(cost, 1, {turns: -1})
    values = programme.minimise()
    return {flow: values[variable] for flow, variable in flows.items()}


class _Programme:
    """Whole numbers from 0 to a limit, whose weighted sums must equal their totals, or else 0."""

    def __init__(self, totals: dict[WaitingPatient, int]) -> None:
        self._totals = list(totals.values())
        self._sums: dict[object, int] = {key: row for row, key in enumerate(totals)}
        self._costs: list[float] = []
        self._limits: list[int] = []
        self._terms: list[tuple[int, int, int]] = []

    def add(self, cost: float, limit: int, weights: dict[object, int]) -> int:
        variable = len(self._costs)
        self._costs.append(cost)
        self._limits.append(limit)
        for key, weight in weights.items():
            self._terms.append((weight, self._sums.setdefault(key, len(self._sums)), variable))
        return variable

    def minimise(self) -> list[int]:
        weights, rows, columns = np.array(self._terms).T
        totals = np.pad(self._totals, (0, len(self._sums) - len(self._totals)))
        result = milp(
            self._costs,
            integrality=np.ones(len(self._costs)),
            bounds=Bounds(0, self._limits),
            constraints=LinearConstraint(coo_array((weights, (rows, columns))), totals, totals),
            options={"mip_rel_gap": 0, "presolve": False},
        )
        return [round(value) for value in result.x]
