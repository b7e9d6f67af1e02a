"""The simulated bus crash as a run, with what its control room and its evaluators note."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from typing import Any

import shapely
from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.geo import Position
from apps.common.progress import Progress, part_of
from apps.debriefs.analysis.standards import Standards
from apps.debriefs.domain.archive import import_run
from apps.debriefs.domain.references import renew_standards
from apps.debriefs.folders import RunFolder
from apps.debriefs.report.review import DebriefReview, EditRecord, FindingTopic, RemarkRecord
from apps.demo.domain.conduct import with_conduct, with_transports
from apps.demo.domain.units import credit_units
from apps.demo.simulation.tags import PINNED_READER, with_tags
from apps.demo.simulation.tracks import Conditions, simulate
from apps.drills.models import Drill, Session
from apps.drills.roles import Place, Post, Role
from apps.runs.domain.changes import follow_units
from apps.runs.models import Run
from apps.runs.records import AreaKind, EventKind, EventRecord, RunRecord
from apps.runs.records.injects import list_cues
from apps.runs.records.resources import offered_resources
from apps.scenarios.scripts import Script, to_document
from apps.tracking.files.domain.processing import process_log
from apps.tracking.loggers.domain.seats import seats_of
from apps.tracking.radio.readings import Readings
from apps.tracking.tags.domain.pins import pin_reader

_ASKED_AT_S = 150
_FIRST_ARRIVAL_S = 300
_IN_THE_NICK_OF_TIME_S = 30
# Seconds taken, by the target in minutes.
_COMMAND_TIMES_S = {2: 85, 3: 150, 5: 410, 10: 540, 15: 1960, 30: 1500}


def add_bus_crash(drill: Drill, progress: Progress, *, is_played: bool) -> Run:
    *_earlier, session = drill.sessions.in_the_field()
    script = session.scenario.script if session.scenario else Script(title="")
    progress(0, _("Simulating the drill"))
    simulation = simulate(Conditions(session.starts_at, drill.time_zone))
    loading = next(x for x in simulation.folder.run.areas if x.kind is AreaKind.LOADING)
    middle = shapely.geometry.shape(loading.geometry).centroid
    pin = (round(middle.y, 7), round(middle.x, 7))
    simulation = with_tags(simulation, pin if is_played else None)
    folder = with_card_numbers(with_transports(simulation), script)
    if is_played:
        record = with_conduct(with_all_notes(replace(folder.run, scenario=script)))
        folder = replace(folder, run=record, review=review())
    else:
        record = replace(folder.run, events=())
        folder = replace(folder, run=record, logs=(), readings=Readings.of(()))
    run = import_run(folder, drill.organisation, drill, part_of(progress, 0.1, 0.5))
    _join_to_plan(run, session, script)
    if is_played:
        pin_reader(run, PINNED_READER, Position(*pin), loading.name)
    renew_standards(run)
    files = list(run.log_files.values_list("pk", flat=True))
    for done, file_id in enumerate(files):
        progress(0.5 + 0.5 * done / len(files), _("Reading the loggers' files"))
        process_log(file_id)
    return run


def with_card_numbers(folder: RunFolder, script: Script) -> RunFolder:
    """Each simulated patient becomes a card of their colour."""
    cards = {card.number: card.assess(script.rules).category for card in script.injured}
    numbers = {"": ""}
    for entry in folder.roster:
        if entry.patient:
            number = next(number for number in cards if cards[number] is entry.category)
            numbers[entry.patient] = str(number)
            del cards[number]
    events = tuple(replace(each, patient=numbers[each.patient]) for each in folder.run.events)
    roster = [replace(entry, patient=numbers[entry.patient]) for entry in folder.roster]
    return replace(folder, run=replace(folder.run, events=events), roster=roster)


def direct(run: RunRecord, until_s: float) -> Iterator[EventRecord]:
    """Most resources are asked for and sent. One is still on its way, and one is forgotten."""
    by = _("Simulated control room")
    *sent, (on_its_way, _resource), _not_asked_for = offered_resources(run).items()
    yield _noted(run, until_s - 30, EventKind.REQUESTED, subject=on_its_way, by=by)
    for name, resource in sent:
        due_s = max(_ASKED_AT_S + 6 * resource.arrival_minutes * run.compression, _FIRST_ARRIVAL_S)
        yield _noted(run, _ASKED_AT_S, EventKind.REQUESTED, subject=name, by=by)
        yield _noted(run, due_s, EventKind.RELEASED, subject=name, by=by)
    for cue in list_cues(run):
        if cue.due_s < until_s - 360:
            cells = {"subject": cue.subject, "value": cue.message, "by": by}
            yield _noted(run, cue.due_s, EventKind.FIRED, **cells)


def treat_in_time(run: RunRecord, until_s: float) -> Iterator[EventRecord]:
    for card in run.scenario.patients if run.scenario else ():
        for change in card.changes[:1]:
            if change.unless and (at_s := change.minute * 60) < until_s:
                at_s -= _IN_THE_NICK_OF_TIME_S
                cells = {"patient": str(card.number), "value": change.unless}
                yield _noted(run, at_s, EventKind.TREATED, **cells)


def note_in_own_words(run: RunRecord, until_s: float) -> Iterator[EventRecord]:
    """A treatment that matches nothing on the list, so that the control room is asked about it."""
    steady = [card for card in run.scenario.injured if not card.changes] if run.scenario else []
    for card in steady[:1]:
        cells = {"patient": str(card.number), "value": _("Foil sheet")}
        yield _noted(run, until_s - 90, EventKind.TREATED, **cells)


def with_all_notes(run: RunRecord) -> RunRecord:
    """As if it had been played to the end, with the slips that a debrief is there to find."""
    forgotten, *treatments = treat_in_time(run, run.length_s)
    late = replace(forgotten, time=forgotten.time + timedelta(minutes=6))
    events = [*_with_slips(run), late, *treatments, *direct(run, run.length_s), *_marks(run)]
    return replace(run, events=credit_units(sorted(events, key=lambda event: event.time)))


def review() -> DebriefReview:
    radio = _("Triage and transport shared one radio channel, and talked over each other.")
    remarks = [
        (Place(Role.LEADER, Post.COMMAND).title, _("I called fire and police too late.")),
        (_("Evaluators"), _("Nobody kept a list of which red patients were ready to go.")),
        (_("Patients"), _("It was cold at the loading point, and nobody said why we waited.")),
    ]
    return DebriefReview(
        (EditRecord("own:radio", radio, topic=FindingTopic.COMMAND, at_s=1500),),
        tuple(RemarkRecord(*each) for each in remarks),
    )


def _join_to_plan(run: Run, session: Session, script: Script) -> None:
    run.session, run.scenario = session, to_document(script)
    run.save(update_fields=["session", "scenario"])
    follow_units(run)
    for seat in seats_of(run):
        if seat.entry.patient:
            lines = run.wearers.filter(patient__label=seat.entry.patient)
            lines.update(seat=seat.key, participant=seat.participant)


def _with_slips(run: RunRecord) -> Iterator[EventRecord]:
    """The last red and the last green patient get a yellow tag. The red one's is put right."""
    tags = {each.value: each for each in run.events if each.kind == EventKind.TRIAGED}
    for event in run.events:
        noted = replace(event, by=event.by or _("Simulated evaluator"))
        is_slip = event is tags[Category.RED] or event is tags[Category.GREEN]
        yield replace(noted, value=Category.YELLOW.value) if is_slip else noted
        if event is tags[Category.RED]:
            yield replace(noted, time=event.time + timedelta(minutes=4))


def _marks(run: RunRecord) -> Iterator[EventRecord]:
    duties = Standards().duties_in_force()
    for post in (Post.COMMAND, Post.TRIAGE, Post.TRANSPORT):
        for place, duty in enumerate(each for each in duties if each.post is post):
            taken_s = _COMMAND_TIMES_S.get(duty.target_minutes or 0, 40 + 75 * place)
            mark = {(Post.COMMAND, 8): "1", (Post.TRANSPORT, 5): "0"}.get((post, place), "2")
            cells = {"subject": f"{post}: {duty.item}", "value": mark}
            yield _noted(run, _FIRST_ARRIVAL_S + taken_s, EventKind.CHECKED, **cells)


def _noted(run: RunRecord, at_s: float, kind: EventKind, **cells: Any) -> EventRecord:
    cells.setdefault("by", _("Simulated evaluator"))
    return EventRecord(run.call + timedelta(seconds=round(at_s)), kind, **cells)
