"""An organisation that has one of everything, for the tests that walk the whole product."""

from datetime import time

from django.apps import apps

from apps.accounts.domain.links import ensure_link
from apps.accounts.models import MemberRole
from apps.debriefs.domain.archive import import_run
from apps.debriefs.folders import FolderLog, RunFolder
from apps.demo.domain.answers import add_rapid_drill
from apps.demo.domain.pemaaf import add_pemaaf_exercise
from apps.demo.domain.plan import add_people
from apps.demo.domain.town import add_town
from apps.demo.models import Playback
from apps.drills.domain.attendance import add_participants, check_everyone_in
from apps.drills.domain.casting import assign_roles
from apps.drills.domain.planners import invite_planner
from apps.drills.domain.schedule import lay_out_schedule
from apps.drills.domain.timetable import Afternoon
from apps.drills.lectures.domain.attachments import attach_policy
from apps.hospitals.domain.closures import add_closure
from apps.runs.domain.photos import attach_photo
from apps.runs.records import IncidentRecord
from apps.scenarios.domain.library import copy_scenario, discard_scenario, scenarios_of
from apps.stations.domain.answers import start_practice
from apps.tracking.live.domain.devices import ensure_devices
from tests.admissions.furnished import furnish_log
from tests.agencies.furnished import furnish_units
from tests.conftest import do_queued_jobs
from tests.factories import UserFactory
from tests.objectives.furnished import furnish_objectives
from tests.quick.furnished import furnish_quick_drill
from tests.reports.evidence import furnish_report
from tests.sketches import CALL, noted, patient, ride_gpx, run_record


def furnish(organisation, name="Classified"):
    """Gives one thing of each kind, by what the URLs call it. `name` is what they are called."""
    evaluator = UserFactory(organisation=organisation, role=MemberRole.EVALUATOR)
    record = run_record(incidents=(IncidentRecord("Fire", CALL),), events=(noted(9, "left", "P1"),))
    log = FolderLog("7.gpx", "7", lambda: ride_gpx(60))
    run = import_run(RunFolder(record, [patient("P1", logger="7")], [log]), organisation)
    do_queued_jobs()
    drill = run.drill
    scenarios = scenarios_of(organisation)
    lay_out_schedule(drill, time(9), Afternoon.ONE, [scenarios.get(built_in="deck-collapse")])
    participant, *_others = add_participants(drill, add_people(organisation, 6))
    assign_roles(drill)
    check_everyone_in(drill)
    add_rapid_drill(drill, finished=False)
    rapid_drill = organisation.rapid_drills.get()
    scenario = copy_scenario(scenarios_of(organisation).get(built_in="two-incidents"))
    for things in (organisation.drills, run.drill.runs, organisation.rapid_drills):
        things.update(name=name)
    organisation.scenarios.update(title=name)
    organisation.people.update(name=name)
    Playback.objects.create(run=run, played_until=run.call)
    link = ensure_link(run, "debriefs:shared", name)
    add_town(organisation)
    situation = organisation.situations.get(is_simulated=True)
    for things in (organisation.situations, organisation.sites):
        things.update(name=name)
    organisation.hospitals.update(phone=name)
    organisation.trips.update(label=name)
    attach_photo(run.events.get(), b"JPEG")
    add_pemaaf_exercise(organisation, drill.date)
    organisation.pemaaf_exercises.update(name=name)
    organisation.past_incidents.create(name=name)
    furnish_log(run)
    drill.planners.add(planner := UserFactory(organisation=organisation, role=MemberRole.PLANNER))
    quick = furnish_quick_drill(organisation, name)
    return {
        **quick,
        **furnish_objectives(participant.person, drill, name),
        **furnish_units(organisation, name),
        **furnish_report(drill, evaluator, name),
        "deletion": discard_scenario(copy_scenario(scenario)),
        "exercise": (exercise := organisation.pemaaf_exercises.get()),
        "alert": exercise.alerts.first(),
        "holiday": organisation.holidays.create(name=name, day=drill.date),
        "situation": situation,
        "closure": add_closure(situation, {"type": "Point", "coordinates": [-110.4, 46.9]}),
        "hospital": organisation.hospitals.first(),
        "site": organisation.sites.first(),
        "trip": organisation.trips.first(),
        "member": evaluator,
        "training_target": organisation.training_targets.create(amount=2, topic=name),
        "planner": planner,
        "invitation": invite_planner(drill),
        "search": organisation.name_searches.create(digests=[]),
        "session": drill.sessions.in_the_field().get(),
        "participant": participant,
        "person": participant.person,
        "item": drill.packing_items.create(name=name),
        "logger": organisation.loggers.create(label=name),
        "link": link,
        "device": ensure_devices(drill)[0],
        "job": organisation.jobs.first(),
        "drill": run.drill,
        "run": run,
        "source": run,
        "incident": run.incidents.get(),
        "area": run.areas.first(),
        "event": run.events.get(),
        "wearer": run.wearers.get(),
        "file": run.log_files.get(),
        "scenario": scenario,
        "rapid_drill": rapid_drill,
        "practice": start_practice(rapid_drill, None),
        "edit": run.finding_edits.create(key="own:1", text=name),
        "remark": run.remarks.create(speaker="Patients", text=name),
        "trainee": rapid_drill.trainees.first(),
        "question": run.drill.evaluation_questions.create(text=name),
        "attachment": attach_policy(run.drill, b"Policy", "policy.txt").attachment,
    }


def contents(but=()):
    """Every row of the product's own tables, by model."""
    models = [each for each in apps.get_models(True) if each.__module__.startswith("apps.")]
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for model in models
        if model._meta.label not in but
    }
