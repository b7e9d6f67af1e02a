"""A large run, built in two or three seconds: 450 patients with cards, and 5,000 events."""

from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import chain, count, cycle, islice

from django.utils import timezone

from apps.runs.domain.changes import add_events
from apps.runs.domain.routing import situation_of
from apps.runs.models import Patient, Run
from apps.runs.records import EventRecord
from apps.scenarios.content.generator import generate_script, mechanisms
from apps.scenarios.scripts import to_document
from apps.tracking.models import Wearer
from tests.factories import RunFactory

MOST_BYTES = 500_000
"""No page or poll may be larger at this size."""

_HOSPITALS = ("Riverside Methodist Hospital", "County General")
_LENGTH = timedelta(hours=2)


def large_run(organisation, *, patients=450, events=5000, injects=None, is_live=False, **fields):
    """It has ended or, with `is_live`, has been running for two hours. Nobody wore a logger.

    `fields` go to `RunFactory`, such as `drill` or `call`.
    """
    script = large_script(patients, injects)
    if is_live:
        fields["call"] = timezone.now().replace(microsecond=0) - _LENGTH
    if "drill" not in fields:
        fields["drill__organisation"] = organisation
    call = fields.pop("call", RunFactory.call)
    phase = Run.Phase.RUNNING if is_live else Run.Phase.ENDED
    run = RunFactory(
        scenario=to_document(script), phase=phase, call=call, end=call + _LENGTH, **fields
    )
    for name in _HOSPITALS:
        organisation.hospitals.get_or_create(name=name, lat=51.4, lon=7.0, red=2, yellow=3, green=5)
    parts = Patient.objects.bulk_create(
        Patient(run=run, label=str(card.number), category=script.assess(card).category)
        for card in script.patients
    )
    Wearer.objects.bulk_create(Wearer(run=run, kind="patient", patient=each) for each in parts)
    clock = [EventRecord(run.call, "started")] + [EventRecord(run.end, "ended")] * (not is_live)
    add_events(run, islice(chain(clock, ways_to_hospital(run, parts), _notes(run, parts)), events))
    situation_of(run)
    run.refresh_from_db()
    return run


@cache
def large_script(patients, injects=None):
    script = generate_script(next(iter(mechanisms())), size=patients, seed=1)
    numbered = enumerate(islice(cycle(script.injects), injects or len(script.injects)), 1)
    return replace(script, injects=tuple(replace(each, number=n) for n, each in numbered))


def ways_to_hospital(run, patients):
    """Eight entries each. Every tenth is tagged yellow, rightly or not."""
    for index, patient in enumerate(patients):
        tag, hospital = patient.category if index % 10 else "yellow", _HOSPITALS[index % 2]
        found = run.call + timedelta(minutes=1 + 70 * index / len(patients))
        for minute, *cells in (
            (0, "found"),
            (1, "triaged", tag),
            (2, "reported", tag),
            (3, "treated", "Bleeding controlled"),
            (5, "treated", "Oxygen"),
            (8, "moved", "Treatment area"),
            (20, "left", hospital, f"Ambulance {index % 20 + 1}"),
            (35, "arrived", hospital),
        ):
            time = (found + timedelta(minutes=minute)).replace(microsecond=0)
            yield EventRecord(time, cells[0], patient.label, *cells[1:], by="Scene Evaluator")


def _notes(run, patients):
    for number in count(1):
        time = run.call + timedelta(seconds=number * 5 % (_LENGTH.seconds - 60))
        words = f"Note {number}: waited at the loading point with nobody beside them."
        patient = patients[number % len(patients)].label
        yield EventRecord(time, "note", patient, words, by="Scene Evaluator")
