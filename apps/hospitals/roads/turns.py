"""Which arc may follow which."""

from dataclasses import dataclass

import numpy as np

from apps.hospitals.osm.arrays import Flags, Ints, offsets_of, ranges
from apps.hospitals.roads.restrictions import Manoeuvre, Restrictions
from apps.hospitals.roads.segments import Segments


@dataclass(frozen=True)
class Turns:
    """The fields are described on `Graph`."""

    originals: Ints
    turn_from: Ints
    turn_to: Ints


def list_turns(
    segments: Segments, is_open: Flags, is_barred: Flags, restrictions: Restrictions
) -> Turns:
    """`is_barred` is for each arc, and says that a barrier stands at its end."""
    arcs = np.flatnonzero(is_open)
    tails, heads = segments.tails, segments.heads
    leaving = arcs[np.argsort(tails[arcs], kind="stable")]
    exits = np.bincount(tails[arcs], minlength=tails.max() + 1)
    places, owners = ranges(offsets_of(exits)[heads[arcs]], exits[heads[arcs]])
    before, after = arcs[owners], leaving[places]
    # An ambulance turns round only at a barrier, or where the two-way road ends.
    turns_round = after == before ^ 1
    is_alone = np.bincount(tails[arcs], is_open[arcs ^ 1])[heads[before]] == 1
    keep = np.where(turns_round, is_alone | is_barred[before], ~is_barred[before])
    return _restrict(before[keep], after[keep], len(tails), restrictions)


def _restrict(before: Ints, after: Ints, count: int, restrictions: Restrictions) -> Turns:
    """Take out the forbidden turns.

    Whether a turn is allowed may depend on several arcs before it. Each such history gets a copy
    of its last arc, and a turn leads to the longest history that the driver has then made.
    """
    watched = {arcs[:-1] for arcs in restrictions.forbidden} | restrictions.required.keys()
    histories = sorted({arcs[:length] for arcs in watched for length in range(1, len(arcs) + 1)})
    copies = [arcs for arcs in histories if len(arcs) > 1]
    numbers = {arcs: count + index for index, arcs in enumerate(copies)}
    turns = []
    for history in histories:
        first, end = np.searchsorted(before, [history[-1], history[-1] + 1])
        endings = [history[start:] for start in range(len(history))]
        onwards = set(after[first:end].tolist())
        onwards.update(restrictions.required.get(history, ()))  # perhaps a U-turn
        for onward in sorted(onwards):
            if all(_allows(restrictions, ending, onward) for ending in endings):
                made = (numbers.get((*ending, onward)) for ending in endings)
                turns.append((numbers.get(history, history[-1]), next(filter(None, made), onward)))
    untouched = ~np.isin(before, [history[0] for history in histories])
    added = np.array(turns, dtype=np.int64).reshape(-1, 2)
    before = np.concatenate([before[untouched], added[:, 0]])
    after = np.concatenate([after[untouched], added[:, 1]])
    order = np.argsort(before, kind="stable")
    originals = np.concatenate([np.arange(count), [arcs[-1] for arcs in copies]])
    return Turns(*(each.astype(np.int32) for each in (originals, before[order], after[order])))


def _allows(restrictions: Restrictions, history: Manoeuvre, onward: int) -> bool:
    is_forbidden = (*history, onward) in restrictions.forbidden
    return not is_forbidden and onward in restrictions.required.get(history, (onward,))
