"""A simulated PEMAAF exercise: twelve made-up hospitals round the demo's town, and 78 patients.

The hospitals belong to the exercise alone, so the directory stays as it is.
"""

from collections import Counter
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from random import Random

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.common.zones import parse_zone
from apps.demo.domain.town import position_of
from apps.demo.simulation.tracks import STATION, Spot
from apps.hospitals.domain.capacity import CAPACITIES
from apps.pemaaf.domain.answers import Heard, acknowledge, record_decision, record_score
from apps.pemaaf.domain.dispatching import finish_exercise, make_call, propose_distribution
from apps.pemaaf.domain.exercises import save_exercise, sort_casualties
from apps.pemaaf.domain.results import build_result
from apps.pemaaf.models import Alert, AnswerChannel, Call, Exercise
from apps.pemaaf.score.terms import AlertLevel, HospitalClass, ScoreItem
from apps.scenarios.cards import Speciality
from apps.scenarios.content.generator import generate_script
from apps.scenarios.scripts import Script

_SEED = 4
_COLOURS = {Category.RED: 5, Category.YELLOW: 9, Category.GREEN: 64}
_SPECIALITIES = {
    1: list(Speciality),
    2: [Speciality.INTENSIVE_CARE, Speciality.NEUROSURGERY, Speciality.ORTHOPAEDICS],
    3: [Speciality.INTENSIVE_CARE, Speciality.ORTHOPAEDICS],
    4: [],
}
# Its entrance, trauma level, and red, yellow, green and operating rooms.
_HOSPITALS: dict[str, tuple[Spot, int, tuple[int, ...]]] = {
    gettext_noop("Station Road Hospital"): ((-300, 700), 3, (1, 3, 12, 4)),
    gettext_noop("Westfield Infirmary"): ((-3600, 1680), 4, (0, 2, 12, 0)),
    gettext_noop("Ridge Road Clinic"): ((-3000, -700), 4, (0, 1, 10, 0)),
    gettext_noop("Mill Lane Hospital"): ((-200, 2400), 2, (2, 4, 10, 3)),
    gettext_noop("Sampleton Trauma Centre"): ((3260, 2820), 1, (5, 8, 12, 8)),
    gettext_noop("Sampleton East Hospital"): ((3980, 1740), 2, (2, 4, 12, 7)),
    gettext_noop("Quarry Road Hospital"): ((100, -3000), 3, (1, 3, 10, 4)),
    gettext_noop("Southbrook Memorial"): ((880, -4780), 4, (0, 2, 12, 1)),
    gettext_noop("South Road Hospital"): ((3700, -800), 3, (1, 3, 12, 4)),
    gettext_noop("Lakeside Hospital"): ((5600, 2900), 2, (2, 4, 12, 7)),
    gettext_noop("Highport Royal"): ((9500, 6560), 1, (6, 10, 20, 7)),
    gettext_noop("Highport West Clinic"): ((7400, 5200), 4, (0, 2, 14, 0)),
}
_SILENT = "Southbrook Memorial"


def add_pemaaf_exercise(organisation: Organisation, day: date) -> None:
    """Played to its end on the last Thursday up to `day`. An organisation gets only one."""
    if organisation.pemaaf_exercises.filter(is_simulated=True).exists():
        return
    thursday = day - timedelta(days=(day.weekday() - 3) % 7)
    start = datetime.combine(thursday, time(17, 40), parse_zone(organisation.time_zone))
    with transaction.atomic():
        exercise = _set_up(organisation, start)
        _play(exercise, start)
    build_result(exercise.pk)


def _set_up(organisation: Organisation, start: datetime) -> Exercise:
    exercise = organisation.pemaaf_exercises.create(
        name=_("A commuter train has derailed"),
        place=_("Sampleton station"),
        occurs_at=start,
        is_simulated=True,
        **position_of(STATION)._asdict(),
    )
    for name, (spot, level, numbers) in _HOSPITALS.items():
        exercise.alerts.create(
            name=_(name),
            trauma_level=level,
            hospital_class=HospitalClass.of_trauma_level(level),
            specialities=_SPECIALITIES[level],
            declared=dict(zip(CAPACITIES, numbers, strict=True)),
            **position_of(spot)._asdict(),
        )
    save_exercise(exercise, [], _script())
    return exercise


def _script() -> Script:
    """Drawn from a larger crowd, until Triage Sort has enough of each colour."""
    mix = {Category.RED: 30, Category.YELLOW: 3, Category.GREEN: 67}
    crowd = generate_script("road", size=160, mix=mix, seed=_SEED)
    wanted = Counter[str](_COLOURS)
    cards = []
    for card, casualty in zip(crowd.patients, sort_casualties(crowd), strict=True):
        if wanted[casualty.category]:
            wanted[casualty.category] -= 1
            cards.append(card)
    numbered = tuple(replace(card, number=number) for number, card in enumerate(cards, 1))
    return replace(crowd, title=_("Generated for the demo"), patients=numbered)


def _play(exercise: Exercise, start: datetime) -> None:
    random = Random(_SEED)

    def at(minutes: float) -> datetime:
        return start + timedelta(seconds=round(60 * minutes))

    def heard(earliest: float, latest: float) -> Heard:
        return Heard(AnswerChannel.LINK, answered_at=at(random.uniform(earliest, latest)))

    make_call(exercise, Call.FIRST, at=start)
    answering = list(exercise.alerts.exclude(name=_(_SILENT)))
    for alert in answering:
        record_score(alert, _own_points(alert, random), heard(1, 8))
    make_call(exercise, Call.SECOND, at=at(10))
    for alert in answering:
        level, reason = _choice(alert, random)
        capacity = {name: round(n * random.uniform(0.6, 1.1)) for name, n in alert.declared.items()}
        record_decision(alert, level, capacity, heard(11, 17), reason=reason)
    propose_distribution(exercise, at=at(20))
    make_call(exercise, Call.THIRD, at=at(24))
    for alert in answering:
        acknowledge(alert, heard(24.2, 27))
    finish_exercise(exercise, at=at(30))


def _own_points(alert: Alert, random: Random) -> dict[ScoreItem, int]:
    """Some forget that the evening starts at 17:00."""
    return {
        **alert.right_score.points,
        ScoreItem.CROWDING: random.choice([1, 1, 2, 2, 3]),
        ScoreItem.WARDS_REDUCED: random.choice([1, 1, 1, 2]),
        **({ScoreItem.TIME_SLOT: 1} if random.random() < 0.12 else {}),
    }


def _choice(alert: Alert, random: Random) -> tuple[AlertLevel, str]:
    suggested, chance = alert.own_level or AlertLevel.GREEN, random.random()
    if suggested is not AlertLevel.RED and chance < 0.4:
        return AlertLevel.RED, _("Our plan is either on or off.")
    if suggested is AlertLevel.RED and chance < 0.2:
        return AlertLevel.ORANGE, _("The day shift has not left yet.")
    return suggested, ""
