"""Why a patient goes where they do, or nowhere."""

from collections import Counter
from collections.abc import Sequence

from apps.common.categories import Category, category_words
from apps.common.text.durations import format_duration
from apps.common.text.translation import gettext as _
from apps.common.text.translation import in_sentence
from apps.hospitals.distribution.costs import level_cost
from apps.hospitals.distribution.terms import Receiver, WaitingPatient
from apps.scenarios.cards import Speciality

_MOST_PASSED_OVER = 3


def explain_placed(
    needs: WaitingPatient,
    chosen: Receiver,
    nearest_first: Sequence[Receiver],
    planned: Counter[int],
    operations: Counter[int],
) -> str:
    """What speaks for the hospital, and against those that are nearer or of a better level."""
    nearer = nearest_first[: nearest_first.index(chosen)]
    is_red = needs.category is Category.RED
    sentences = [] if nearer else [_("The nearest hospital that is taking patients.")]
    if is_red and chosen.trauma_level in {1, 2}:
        sentences.append(_("A level %(level)d trauma centre.") % {"level": chosen.trauma_level})
    if wants := _wants(needs):
        sentences.append(_("It has what is needed: %(needs)s.") % {"needs": wants})
    if needs.needs_surgery and (count := operations[chosen.key]) > chosen.operating_rooms:
        message = _("Some will wait for surgery (patients: %(count)d, operating rooms: %(rooms)d).")
        sentences.append(message % {"count": count, "rooms": chosen.operating_rooms})
    if nearer:
        causes = (
            f"{other.name} ({_cause(needs, other, chosen, planned, operations)})"
            for other in nearer[:_MOST_PASSED_OVER]
        )
        sentences.append(_("Nearer: %(hospitals)s.") % {"hospitals": "; ".join(causes)})
    better = [
        other
        for other in nearest_first[len(nearer) :]
        if is_red and level_cost(other, Category.RED) < level_cost(chosen, Category.RED)
    ]
    for other in better[:1]:
        further = format_duration(60 * max(other.minutes - chosen.minutes, 1))
        cause = _bar(needs, other, planned) or _("%(time)s further") % {"time": further}
        words = {"name": other.name, "cause": cause}
        sentences.append(_("Of a higher level: %(name)s (%(cause)s).") % words)
    return " ".join(sentences)


def explain_unplaced(needs: WaitingPatient, receivers: Sequence[Receiver]) -> str:
    if needs.category is Category.BLACK:
        return _("%(Black)s patients are not taken to hospital.") % category_words()
    if needs.category is Category.SILVER:
        return _("Patients who are not breathing stay at the scene, to be assessed again.")
    if needs.category is Category.GREY:
        return _("Expectant patients wait at the scene until the others have left.")
    if not receivers:
        return _("No hospital is included and taking patients.")
    known = [each for each in receivers if needs.category in each.capacity]
    if not known:
        return _("No hospital's capacity is given yet. Enter it in the hospital list.")
    sentences = [_shortage(needs, known)]
    if unknown := [each.name for each in receivers if each not in known]:
        sentences.append(_("No capacity is given for: %(names)s.") % {"names": ", ".join(unknown)})
    return " ".join(sentences)


def _shortage(needs: WaitingPatient, receivers: Sequence[Receiver]) -> str:
    able = [each for each in receivers if each.can_treat(needs)]
    if not able:
        return _("No hospital has all that is needed: %(needs)s.") % {"needs": _wants(needs)}
    cut_off = [each.name for each in able if each.seconds is None and each.free(needs.category)]
    if cut_off:
        names = ", ".join(cut_off)
        return _("There is room only where no road leads: %(names)s.") % {"names": names}
    if wants := _wants(needs):
        return _("No place is left in a hospital with %(needs)s.") % {"needs": wants}
    return _("No hospital has a place left for this colour.")


def _wants(needs: WaitingPatient, beyond: Receiver | None = None) -> str:
    """The patient's needs in words, or only those that `beyond` does not meet."""
    lacking = needs.specialities - (beyond.specialities if beyond else frozenset())
    words = [in_sentence(each.label) for each in Speciality if each in lacking]
    if needs.needs_surgery and not (beyond and beyond.operating_rooms):
        words.append(_("an operating room"))
    return ", ".join(words)


def _bar(needs: WaitingPatient, other: Receiver, planned: Counter[int]) -> str:
    """What rules a hospital out, if anything."""
    if needs.category not in other.capacity:
        return _("no capacity given")
    if not other.can_treat(needs):
        return _("lacks %(needs)s") % {"needs": _wants(needs, other)}
    if not other.capacity[needs.category]:
        return _("takes none of this colour")
    if planned[other.key] >= other.free(needs.category):
        return _("filled by this plan") if planned[other.key] else _("full")
    return _("busy") if other.is_busy else ""


def _cause(
    needs: WaitingPatient,
    other: Receiver,
    chosen: Receiver,
    planned: Counter[int],
    operations: Counter[int],
) -> str:
    if bar := _bar(needs, other, planned):
        return bar
    suits_less = level_cost(other, needs.category) > level_cost(chosen, needs.category)
    if suits_less and not planned[other.key]:
        if (other.trauma_level or 5) < (chosen.trauma_level or 5):
            return _("kept for the more badly injured")
        return _("a lower trauma level") if other.trauma_level else _("not a trauma centre")
    if needs.needs_surgery and operations[other.key] >= other.operating_rooms:
        return _("operating rooms taken")
    return _("has its share")
