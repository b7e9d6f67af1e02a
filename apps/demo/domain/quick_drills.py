"""The demo's quick drills: the shifts of one station play one scenario, and the last is to come."""

from datetime import date, time, timedelta
from itertools import cycle

from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.drills.domain.schedule import moment_on
from apps.quick.domain.crews import ShiftCrew, crews_of
from apps.quick.domain.drills import repeat_quick_drill, set_up_quick_drill
from apps.quick.domain.tally_sheet import TallyLine, type_in_sheet
from apps.quick.models import QuickDrill
from apps.scenarios.content.ready_made import built_in_scripts

_SHIFTS = 3
# For each shift that has played: its minutes for a patient, and the wrong tags that it gave.
_PLAYED = ((2, {5: Category.GREEN}), (1, {3: Category.RED}))


def add_quick_drills(organisation: Organisation, day: date) -> None:
    """In the days before `day`. An organisation gets them only once."""
    crews = [crew for crew in crews_of(organisation) if crew.is_simulated]
    if organisation.drills.filter(is_simulated=True, is_quick=True).exists() or not crews:
        return
    first, *others = _shifts_of_one_station(crews)
    script = built_in_scripts()["deck-collapse"]
    quick = set_up_quick_drill(organisation, script, first.people, day)
    copies = repeat_quick_drill(quick, [crew.people for crew in others], day, fresh=False)
    for place, (each, (pace, wrong)) in enumerate(zip([quick, *copies], _PLAYED, strict=False)):
        _play(each, day - timedelta(days=_SHIFTS - place), pace, wrong)


def _shifts_of_one_station(crews: list[ShiftCrew]) -> list[ShiftCrew]:
    bases = [crew.base for crew in crews]
    fullest = max(bases, key=bases.count)
    return sorted(crews, key=lambda crew: crew.base != fullest)[:_SHIFTS]


def _play(quick: QuickDrill, day: date, pace: int, wrong: dict[int, Category]) -> None:
    """They go by the numbers, give what is needed, and tag by how each was at the call."""
    script, lines = quick.script, {}
    crew = cycle(quick.drill.participants.all())
    for card, responder in zip(script.patients, crew, strict=False):
        tag = wrong.get(card.number) or card.assess(script.rules).category
        care = tuple({change.unless for change in card.changes if change.unless})
        minute = card.number * pace
        lines[str(card.number)] = TallyLine(minute, tag, care, responder.pk, responder.unit_id)
    length = timedelta(minutes=pace * len(lines) + 5)
    type_in_sheet(quick, lines, (moment_on(day, time(10), quick.zone), length))
