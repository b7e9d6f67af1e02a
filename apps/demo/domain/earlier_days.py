"""Two earlier playings of the bus crash, from paper entries alone, so that there is a trend."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import cycle
from random import Random

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.common.text.translation import in_every_language
from apps.debriefs.domain.building import build_debrief
from apps.demo.domain.answers import add_responses, add_trial_of_another_protocol
from apps.demo.domain.plan import add_simulated_day
from apps.demo.domain.reports import add_report
from apps.demo.domain.units import credit_units, list_units
from apps.drills.domain.checklists import checklists_for
from apps.drills.domain.days import delete_drill
from apps.drills.domain.schedule import moment_on
from apps.drills.models import Drill
from apps.drills.roles import Post
from apps.reports.models import Action
from apps.reports.terms import Element
from apps.runs.domain.changes import create_run
from apps.runs.records import EventKind, EventRecord, RunRecord
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.scripts import Script
from apps.tracking.loggers.domain.wearers import replace_roster
from apps.tracking.loggers.roster import RosterEntry, WearerKind

_LENGTH = timedelta(hours=3)
_FIRST_ARRIVAL_MIN = 6
_FIRST_LEAVES_BY_MIN = 15  # the checklist's target
_DRIVE_MIN = 14
_MISTAKEN_FOR = {
    Category.RED: Category.YELLOW,
    Category.YELLOW: Category.RED,
    Category.GREEN: Category.YELLOW,
}
_LEAVES_FROM_MIN = {Category.RED: 42, Category.YELLOW: 56, Category.GREEN: 72}


@dataclass(frozen=True)
class _EarlierDay:
    """How well the crews did that day."""

    weeks_ago: int
    wrong_tags: int
    slowness: float
    rating_shift: float
    still_open: int


_DAYS = (_EarlierDay(52, 6, 1.5, -1.2, 0), _EarlierDay(26, 4, 1.25, -0.5, 2))


def add_earlier_days(organisation: Organisation, day: date) -> None:
    """An organisation gets them only once."""
    name = _("Earlier demo day")
    names = in_every_language("Earlier demo day")
    if organisation.drills.filter(is_simulated=True, name__in=names).exists():
        return
    for past in _DAYS:
        held_on, place = day - timedelta(weeks=past.weeks_ago), _("A made-up country road")
        drill = add_simulated_day(organisation, name=name, date=held_on, place=place)
        try:
            build_debrief(_play(drill, past), with_pdf=False)
            add_report(drill, _radio_check(organisation), still_open=past.still_open)
            if past is _DAYS[-1]:
                add_trial_of_another_protocol(drill)
        except BaseException:
            delete_drill(drill)
            raise


def _radio_check(organisation: Organisation) -> Action:
    """One that someone added by hand."""
    return Action(
        capability=_("Operational Communications"),
        issue=_("Crews from two agencies could not hear each other."),
        text=_("Put the shared channel into every radio, and test it at the next drill."),
        element=Element.EQUIPMENT,
        responsible=organisation.name,
    )


@transaction.atomic
def _play(drill: Drill, past: _EarlierDay) -> int:
    script = built_in_scripts()["bus-crash"]
    call, random = moment_on(drill.date, time(13), drill.zone), Random(past.weeks_ago)
    colours = {str(card.number): card.assess(script.rules).category for card in script.injured}
    entries = list(_patients(colours, past, random))
    first_left = min(minute for minute, kind, *_cells in entries if kind is EventKind.LEFT)
    entries += _command(drill, script, past, random, first_left)
    record = RunRecord(
        name=script.title,
        place=drill.place,
        time_zone=drill.time_zone,
        call=call,
        end=call + _LENGTH,
        is_simulated=True,
        scenario=script,
        events=credit_units(_noted(call, *entry) for entry in sorted(entries)),
        units=tuple(list_units()),
    )
    run = create_run(drill, record)
    roster = [RosterEntry("", WearerKind.PATIENT, "", *each) for each in colours.items()]
    replace_roster(run, roster)
    add_responses(drill, 30, past.rating_shift)
    return run.pk


_Entry = tuple[float, EventKind, str, str, str]
"""The minute, the kind, the patient, the value and the subject."""


def _noted(call: datetime, minute: float, *cells: str) -> EventRecord:
    kind, patient, value, subject = cells
    moment = call + timedelta(seconds=round(minute * 60))
    return EventRecord(moment, kind, patient, value, subject, _("Simulated evaluator"))


def _patients(colours: dict[str, Category], past: _EarlierDay, random: Random) -> Iterator[_Entry]:
    living = [patient for patient, colour in colours.items() if colour in _MISTAKEN_FOR]
    mistaken = random.sample(living, past.wrong_tags)
    hospitals = cycle((_("Valley Hospital"), _("Southbrook General")))
    for place, (patient, colour) in enumerate(colours.items()):
        tag = _MISTAKEN_FOR[colour] if patient in mistaken else colour
        tagged = _FIRST_ARRIVAL_MIN + (2 + place / 2) * past.slowness
        yield tagged, EventKind.TRIAGED, patient, tag, ""
        if tag in _LEAVES_FROM_MIN:
            left = (_LEAVES_FROM_MIN[tag] + random.uniform(0, 14)) * past.slowness
            hospital = next(hospitals)
            yield left, EventKind.LEFT, patient, hospital, ""
            yield left + _DRIVE_MIN, EventKind.ARRIVED, patient, hospital, ""


def _command(
    drill: Drill, script: Script, past: _EarlierDay, random: Random, first_left: float
) -> Iterator[_Entry]:
    yield _FIRST_ARRIVAL_MIN, EventKind.RELEASED, "", "", script.resources[0].name
    (checklist,) = checklists_for(drill, Post.COMMAND)
    for place, item in enumerate(checklist.items, 1):
        taken = (item.target_minutes or place) * past.slowness * random.uniform(0.6, 1.1)
        if item.target_minutes == _FIRST_LEAVES_BY_MIN:
            taken = first_left - _FIRST_ARRIVAL_MIN
        mark = "1" if random.random() < past.slowness - 1 else "2"
        yield _FIRST_ARRIVAL_MIN + taken, EventKind.CHECKED, "", mark, checklist.subject(item)
