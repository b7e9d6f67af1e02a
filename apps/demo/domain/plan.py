"""The demo's plan: made-up people, and a three-scenario day that ends with a long bus crash."""

from contextlib import suppress
from dataclasses import replace
from datetime import date, time
from itertools import cycle, islice

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import Organisation
from apps.agencies.domain.standing_list import StandingList, typed
from apps.agencies.models import Agency
from apps.common.documents.pdf import PdfUnavailableError
from apps.common.triage_systems import TriageSystem
from apps.demo.domain.answers import add_responses
from apps.demo.domain.units import form_crews
from apps.demo.simulation.tracks import LENGTH_S
from apps.drills.domain import attendance
from apps.drills.domain.casting import assign_roles
from apps.drills.domain.crews import fill_day
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.days import save_drill
from apps.drills.domain.papers import note_roles_out
from apps.drills.domain.planning_points import TOPICS, save_point
from apps.drills.domain.schedule import lay_out_schedule, save_session
from apps.drills.domain.timetable import Afternoon
from apps.drills.lectures.domain.attachments import attach_policy
from apps.drills.models import Drill, Participant, Person, Session
from apps.drills.roles import Experience, Place, Post, Role
from apps.scenarios.cards import fit_to_age
from apps.scenarios.content.generator import generate_script
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.domain.library import add_scenario, scenarios_of
from apps.scenarios.models import Scenario
from apps.scenarios.scripts import Script
from apps.tracking.loggers.domain.inventory import add_loggers, read_labels

_GIVEN = (
    *("Amara", "Ben", "Carmen", "Dev", "Erin", "Farid", "Grace", "Hugo", "Inês", "Jonas"),
    *("Keiko", "Luis", "Maya", "Noor", "Owen", "Priya", "Quinn", "Rosa", "Søren"),
)
_FAMILY = (
    *("Okafor", "Lindqvist", "Ruiz", "Patel", "Walsh", "Haddad", "Kim", "Martin", "Costa"),
    *("Weber", "Tanaka", "O'Brien", "Nguyen", "Begay", "Novak", "Müller", "Diallo"),
)
_AGENCIES = (
    gettext_noop("Valley EMS"),
    gettext_noop("North Fire District"),
    gettext_noop("Lakeshore Rangers"),
)
_MIX = (
    (gettext_noop("Paramedic"), Experience.EXPERIENCED),
    (gettext_noop("EMT"), Experience.NEW),
    (gettext_noop("EMT"), Experience.SOME),
    (gettext_noop("Volunteer"), Experience.NONE),
    (gettext_noop("Firefighter"), Experience.SOME),
    (gettext_noop("Nurse"), Experience.EXPERIENCED),
    (gettext_noop("EMT"), Experience.NEW),
    (gettext_noop("Dispatcher"), Experience.SOME),
    (gettext_noop("Volunteer"), Experience.NONE),
    (gettext_noop("First responder"), Experience.NEW),
)
_CHILDREN = (6, 8, 7)
TITLES = (
    gettext_noop("Storm at the campsite (simulated)"),
    gettext_noop("Cyclists on Mill Hill, for actors aged 8 (simulated)"),
)
_CHILD_ACTORS_AGE = 8
_PEOPLE = 60
_FORMS = 47
_SCENARIOS = ("cyclists-and-car", "deck-collapse", "bus-crash")
_NOTES = {
    "site": gettext_noop("Station 2 and the gravel pit"),
    "base_hospital": gettext_noop("Charge nurse, on channel 4"),
}
_POLICY = gettext_noop("""MCI policy (simulated)

This stands in for your agency's own policy. It is model-written, and is not guidance.

1. Five or more patients, or more than the first crew can manage, make a mass-casualty incident.
2. The first responder on scene takes command, and keeps it until relieved face to face.
3. Triage is by START, and by JumpSTART for children.
4. Only the transport leader speaks to the base hospital.
""")


def add_people(organisation: Organisation, count: int) -> list[Person]:
    """The first three are children, a fifth only act, and a fifth are experienced."""
    people, standing = [], StandingList(organisation, is_simulated=True)
    for number, (qualification, experience) in enumerate(islice(cycle(_MIX), count)):
        name = f"{_GIVEN[number % len(_GIVEN)]} {_FAMILY[number % len(_FAMILY)]}"
        person = Person(
            organisation=organisation, name=name, experience=Experience.NONE, is_simulated=True
        )
        if number < len(_CHILDREN):
            person.is_child, person.age, person.consent = True, _CHILDREN[number], _("A parent")
        else:
            person.qualification, person.experience = _(qualification), experience
            if experience is not Experience.NONE:
                person.agency = typed(Agency, _(_AGENCIES[number % len(_AGENCIES)]))
                standing.look_up(person)
        people.append(person)
    standing.save()
    return Person.objects.bulk_create(people)


def add_scenarios(organisation: Organisation) -> None:
    present = {scenario.title for scenario in scenarios_of(organisation)}
    generated = generate_script("storm", size=14, child_share=0.3, seed=7)
    for title, script in zip(map(_, TITLES), (generated, _local_variant()), strict=True):
        if title not in present:
            add_scenario(organisation, replace(script, title=title))


def start_copies(organisation: Organisation) -> dict[str, Script]:
    scripts = built_in_scripts(organisation.language).items()
    return {key: replace(script, title=f"{script.title} (START)") for key, script in scripts}


def under_start(organisation: Organisation, key: str) -> Scenario:
    """A ready-made scenario as the demo simulates it, whatever the organisation's protocol."""
    scenario = scenarios_of(organisation).get(built_in=key)
    if scenario.protocol == TriageSystem.START:
        return scenario
    script = start_copies(organisation)[key]
    copies = organisation.scenarios.filter(title=script.title)
    unchanged = (each for each in copies if each.script == script)
    return next(unchanged, None) or add_scenario(organisation, script)


def add_simulated_day(organisation: Organisation, **fields: object) -> Drill:
    drill = Drill(organisation=organisation, time_zone=organisation.time_zone, **fields)
    drill.protocol, drill.is_simulated = TriageSystem.START, True
    save_drill(drill)
    return drill


@transaction.atomic
def plan_day(organisation: Organisation, day: date) -> Drill:
    drill = add_simulated_day(
        organisation,
        name=_("Demo drill day"),
        date=day,
        place=_("A made-up country road"),
        radio_notes=_("Drill: channel 7\nSafety officer: channel 2"),
        responders_play_patients=True,
    )
    scenarios = [under_start(organisation, key) for key in _SCENARIOS]
    lay_out_schedule(drill, time(8), Afternoon.THREE, scenarios)
    *_earlier, last = drill.sessions.in_the_field()
    last.minutes = LENGTH_S // 60
    save_session(last, move_later=True)
    attendance.add_participants(drill, form_crews(organisation, add_people(organisation, _PEOPLE)))
    controller = drill.participants.filter(person__qualification=_("Firefighter"))[0]
    controller.role = Place(Role.STAFF, Post.CONTROLLER).key
    controller.save(update_fields=["role"])
    assign_roles(drill)
    fill_day(drill)
    for topic, note in _NOTES.items():
        save_point(drill, topic, is_done=True, note=_(note))
    with suppress(PdfUnavailableError):
        attach_policy(drill, _(_POLICY).encode(), _("MCI policy (simulated)") + ".txt")
    if organisation.is_demo:
        add_loggers(organisation, read_labels("001-080"), _("Simulated logger"))
    return drill


@transaction.atomic
def lose_a_commander(drill: Drill) -> None:
    """Once the roles are out, so that the day has changes to tell and papers to print."""
    note_roles_out(DayCast(drill), drill.participants.all())
    first = drill.sessions.in_the_field()[0]
    commander = first.assignments.get(role=Role.LEADER, post=Post.COMMAND).participant
    attendance.mark_attendance(commander, Participant.Status.ABSENT)


@transaction.atomic
def finish_day(drill: Drill) -> None:
    """All was settled and packed, one did not come, one left early, and most filled in the form."""
    for topic in TOPICS:
        save_point(drill, topic, is_done=True, note=_(_NOTES.get(topic, "")))
    drill.packing_items.update(is_packed=True)
    if no_show := drill.participants.filter(assignments__role="shadow").last():
        attendance.mark_attendance(no_show, Participant.Status.ABSENT)
    attendance.check_everyone_in(drill)
    wrap_up = drill.sessions.filter(kind=Session.Kind.WRAP_UP).first()
    early = drill.participants.attended().filter(person__qualification=_("EMT")).last()
    if wrap_up and early:
        attendance.mark_attendance(early, Participant.Status.LEFT, wrap_up.starts_at)
    add_responses(drill, _FORMS)


def _local_variant() -> Script:
    """The first scenario, with every child's card fitted to actors of one age."""
    script = built_in_scripts()["cyclists-and-car"]
    patients = tuple(
        (fit_to_age(card, _CHILD_ACTORS_AGE) or card) if (card.findings.age or 0) < 16 else card
        for card in script.patients
    )
    return replace(script, place=_("The bend below Mill Hill"), patients=patients)
