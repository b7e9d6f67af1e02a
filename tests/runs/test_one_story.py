"""One true story gives one debrief, however it was recorded. Less evidence says less, not more."""

import io
import json
import sys
import uuid
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cache

import pytest
from django.db import transaction
from django.test import Client
from django.utils import timezone
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from apps.control.domain.phone_users import evaluators_link
from apps.debriefs.analysis.evidence import Evidence
from apps.debriefs.analysis.standards import HospitalRecord, Standards
from apps.debriefs.folders import open_zip
from apps.debriefs.report.compose import compose_report
from apps.drills.roles import Post
from apps.drills.standard_checklists import standard_items
from apps.runs.records import EventRecord, IncidentRecord, RunRecord
from tests.runs import stage
from tests.runs.stage import GENERAL, RIVERSIDE, SCRIPT
from tests.sketches import CALL as TEN_O_CLOCK
from tests.sketches import patient

CALL, END = TEN_O_CLOCK + timedelta(seconds=25), TEN_O_CLOCK + timedelta(minutes=50)
TIMED_ITEM = f"command: {standard_items(Post.COMMAND)[0][0]}"
UNTIMED_ITEM = "triage: Report that triage is complete"


@dataclass(frozen=True)
class Fact:
    minute: int
    """Past ten, as paper has it."""
    kind: str
    patient: str = ""
    value: str = ""
    subject: str = ""

    @property
    def time(self):
        return max(TEN_O_CLOCK + timedelta(minutes=self.minute), CALL)

    @property
    def cells(self):
        return {name: getattr(self, name) for name in ("kind", "patient", "value", "subject")}

    def spelled(self, way):
        def other(words):
            spellings = [words, *SPELLINGS.get(words, ())]
            return spellings[way % len(spellings)]

        return replace(self, value=other(self.value), subject=other(self.subject))


STORY = (
    Fact(0, "requested", subject="Ambulance 1"),
    Fact(2, "released", subject="Ambulance 1"),
    Fact(3, "triaged", "1", "red"),
    Fact(4, "treated", "1", "Tourniquet"),
    Fact(4, "triaged", "2", "green"),
    Fact(5, "triaged", "4", "yellow"),
    Fact(6, "triaged", "5", "yellow"),
    Fact(7, "triaged", "6", "red"),
    Fact(9, "triaged", "4", "red"),
    Fact(10, "treated", "2", "Oxygen"),
    Fact(12, "checked", value="2", subject=TIMED_ITEM),
    Fact(13, "checked", value="0", subject=UNTIMED_ITEM),
    Fact(16, "left", "5", GENERAL),
    Fact(20, "left", "1", RIVERSIDE),
    Fact(21, "fired", subject="inject 2"),
    Fact(22, "left", "4", RIVERSIDE),
    Fact(24, "left", "6", RIVERSIDE),
    Fact(28, "left", "2", GENERAL),
    Fact(30, "skipped", subject="incident 2"),
    Fact(35, "arrived", "1", RIVERSIDE),
)
SPELLINGS = {
    "Tourniquet": ["tourniquet applied", "TQ left leg"],
    "Oxygen": ["O2 given"],
    "Ambulance 1": ["ambulance 1", "Amb 1"],
    RIVERSIDE: ["Riverside", "riverside methodist"],
    GENERAL: ["county general hospital"],
    "inject 2": ["2", "Inject #2"],
    "incident 2": ["Incident 2"],
}
SLIPS = {"red": "green", "yellow": "black", "green": "red", "2": "0", "0": "2"}
SLIPS |= {
    "Tourniquet": "Splint",
    "Oxygen": "Airway secured",
    RIVERSIDE: GENERAL,
    GENERAL: RIVERSIDE,
}
STRAYS = (
    Fact(8, "triaged", "1", "green"),
    Fact(8, "left", "2", RIVERSIDE),
    Fact(11, "treated", "2", "Airway secured"),
    Fact(14, "checked", value="0", subject=TIMED_ITEM),
    Fact(31, "fired", subject="incident 2"),
)
FROM_PHONES = {"triaged", "treated", "left", "arrived", "checked"}
WAYS = st.sampled_from(["phone", "room", "form", "sheet"])
FIGURES = (
    *("findings", "strengths", "headlines", "patients", "categories", "comparisons"),
    *("triage", "command", "resources", "injects", "hospitals"),
)


def figures(report):
    return json.loads(json.dumps({name: report[name] for name in FIGURES}))


def report_on(facts):
    """Straight from the facts, past every way in."""
    events = (EventRecord(CALL, "started"), *(EventRecord(x.time, **x.cells) for x in facts))
    incidents = (IncidentRecord("Incident 2", CALL + timedelta(minutes=30), 2),)
    run = RunRecord("Story", "Europe/Berlin", CALL, END, incidents=incidents, events=events)
    roster = [
        patient(
            str(card.number),
            SCRIPT.assess(card).category,
            logger="",
            incident="Incident 2" if card.incident == 2 else "",
        )
        for card in SCRIPT.patients
    ]
    hospitals = tuple(HospitalRecord(name, (2, 3, 5)) for name in (GENERAL, RIVERSIDE))
    run, standards = replace(run, scenario=SCRIPT), Standards(hospitals=hospitals)
    return compose_report(Evidence(run, roster, [], standards=standards))


def claims(report):
    """Each accusation and each piece of praise, and whom it is about."""
    return {
        (finding["kind"], label)
        for finding in (*report["findings"], *report["strengths"])
        for label in finding["patients"] or [""]
    }


def test_the_story_has_its_faults_and_its_merits():
    assert claims(report_on(STORY)) == {
        *[("under_triage", "4"), ("left_early", "5"), ("got_worse", "2")],
        *[("overloaded", ""), ("not_done", "")],
        *[("decline_prevented", "1"), ("tag_corrected", "4"), ("everyone_reached", "")],
    }


class Recording(RuleBasedStateMachine):
    """People record the story in any order, by any way, with slips that they put right."""

    def __init__(self, organisation, web, api, work, clock):
        super().__init__()
        self.organisation, self.web, self.api = organisation, web, api
        self.work, self.clock = work, clock
        self.pending, self.requests, self.rows = list(STORY), [], []
        self.run, self.is_over = None, False
        self.undoing = transaction.atomic()
        self.undoing.__enter__()

    @initialize(is_live=st.booleans(), was_tried=st.booleans(), is_started_over=st.booleans())
    def begin(self, is_live, was_tried, is_started_over):
        self.clock.move_to(CALL - timedelta(minutes=20), tick=False)
        self.run = stage.staged_run(self.organisation, call=CALL, end=END)
        self.is_live = is_live
        if is_live and is_started_over:
            self.press("start")
            for fact in STRAYS[:4]:
                self.clock.shift(60)
                self.by_phone(fact, time=CALL - timedelta(minutes=20))
            self.press("end")
            self.press("start-over")
        if was_tried:
            self.clock.move_to(TEN_O_CLOCK, tick=False)
            for fact in STRAYS[:4]:
                self.by_phone(fact, time=TEN_O_CLOCK)
        if is_started_over:
            self.requests.clear()
        self.clock.move_to(CALL, tick=False)
        if is_live:
            self.press("start")

    @precondition(lambda self: self.pending)
    @rule(which=st.integers(0, len(STORY)), way=WAYS, spelling=st.integers(0, 2))
    def note(self, which, way, spelling):
        self.send(self.take(which).spelled(spelling), way)

    @precondition(lambda self: self.pending)
    @rule(which=st.integers(0, len(STORY)), ways=st.tuples(WAYS, WAYS))
    def note_twice(self, which, ways):
        fact = self.take(which)
        for spelling, way in enumerate(ways):
            self.send(fact.spelled(spelling), way)

    @precondition(lambda self: self.pending)
    @rule(which=st.integers(0, len(STORY)), way=WAYS, in_the_room=st.booleans())
    def slip_and_correct(self, which, way, in_the_room):
        fact = self.take(which)
        if fact.value not in SLIPS:
            self.send(fact, way)
            return
        slip = self.send(replace(fact, value=SLIPS[fact.value]), way)
        if in_the_room:
            self.post("events/", **fact.cells, corrects=slip.pk, uid=uuid.uuid4())
        else:
            self.fill_in(fact, slip)

    @precondition(lambda self: any(fact.value in SPELLINGS for fact in self.pending))
    @rule(way=WAYS)
    def scrawl_and_settle(self, way):
        fact = next(each for each in self.pending if each.value in SPELLINGS)
        self.pending.remove(fact)
        scrawl = self.send(replace(fact, value="illegible"), way)
        self.post(f"events/{scrawl.pk}/settle/", match=fact.value)

    @rule(fact=st.sampled_from(STRAYS), way=WAYS)
    def slip_and_undo(self, fact, way):
        slip = self.send(fact, way)
        if way == "phone" and fact.kind in FROM_PHONES:
            self.by_phone(Fact(fact.minute, "withdrawn"), corrects=str(slip.uid))
        else:
            self.web.post(f"/runs/{self.run.pk}/timeline/{slip.pk}/withdraw/")

    @precondition(lambda self: self.requests)
    @rule(which=st.integers(0, 99))
    def send_again(self, which):
        self.clock.shift(1)
        self.requests[which % len(self.requests)]()

    @precondition(lambda self: not self.is_over)
    @rule()
    def end(self):
        """Whatever is noted after this comes late."""
        self.wait_until(END)
        self.is_over = True
        if self.is_live:
            self.press("end", at=END.isoformat())

    def teardown(self):
        try:
            if self.run and sys.exception() is None:
                self.finish_and_compare()
        finally:
            transaction.set_rollback(True)
            self.undoing.__exit__(None, None, None)

    def finish_and_compare(self):
        self.rows += map(self.row, self.pending)
        stage.import_rows(self.api, self.run, *self.rows)
        if not self.is_over:
            self.end()
        truth, url = figures(report_on(STORY)), f"/api/v1/runs/{self.run.pk}/"
        self.work()
        assert figures(self.api.get(f"{url}debrief/").json()["report"]) == truth
        folder = open_zip(io.BytesIO(self.api.get(f"{url}export/").getvalue()))
        assert figures(compose_report(folder.evidence())) == truth
        self.run.refresh_from_db()
        assert stage.places_taken(self.run) == {
            (RIVERSIDE, "red"): 3,
            (GENERAL, "yellow"): 1,
            (GENERAL, "green"): 1,
        }

    def take(self, which):
        return self.pending.pop(which % len(self.pending))

    def wait_until(self, time):
        self.clock.move_to(max(time, timezone.now()), tick=False)

    def send(self, fact, way):
        """Gives the entry that it made."""
        self.wait_until(fact.time)
        before = set(self.run.events.all())
        if way == "phone" and fact.kind in FROM_PHONES:
            self.by_phone(fact)
        elif way == "form":
            self.fill_in(fact)
        elif way == "sheet":
            self.rows.append(self.row(fact))
            stage.import_rows(self.api, self.run, *self.rows)
        else:
            time = fact.time.isoformat()
            self.post("events/", **fact.cells, happened_at=time, by="Room", uid=uuid.uuid4())
        (entry,) = set(self.run.events.all()) - before
        return entry

    def by_phone(self, fact, time=None, **more):
        at = (time or fact.time).timestamp() * 1000
        entry = {"uid": str(uuid.uuid4()), "at": at, **fact.cells, **more}
        call = {"call": json.dumps({"phone": str(uuid.uuid4()), "entries": [entry]})}
        url = f"{evaluators_link(self.run).get_absolute_url()}sync/"

        def request():
            assert Client().post(url, call).json()["results"] == {entry["uid"]: None}

        self.make(request)

    def fill_in(self, fact, corrects=None):
        fields = {"colour": fact.value} if fact.kind == "triaged" else {}
        fields |= {"mark": fact.value, "item": fact.subject} if fact.kind == "checked" else {}
        fields |= {**fact.cells, "uid": uuid.uuid4(), "time": f"10:{fact.minute:02}"}
        url = f"/runs/{self.run.pk}/timeline/" + (f"{corrects.pk}/" if corrects else "")

        def request():
            assert self.web.post(url, fields).status_code == 302

        self.make(request)

    def post(self, path, **body):
        def request():
            response = self.api.post(f"/api/v1/runs/{self.run.pk}/{path}", body, format="json")
            assert response.status_code < 300, response.text

        self.make(request)

    def make(self, request):
        request()
        self.requests.append(request)

    def press(self, button, **body):
        response = self.api.post(f"/api/v1/runs/{self.run.pk}/control/{button}/", body)
        assert response.status_code < 300, response.text
        self.run.refresh_from_db()

    @staticmethod
    def row(fact):
        return f'10:{fact.minute:02},{fact.kind},{fact.patient},{fact.value},"{fact.subject}"'


@pytest.mark.slow
def test_every_way_of_recording_it_gives_the_same_debrief(
    organisation, web, api, work, time_machine, blank_pdfs
):
    stage.add_hospitals(organisation)
    run_state_machine_as_test(
        lambda: Recording(organisation, web, api, work, time_machine),
        settings=settings(max_examples=8, stateful_step_count=25, phases=[Phase.generate]),
    )


def without(lost):
    """Two gaps, if nothing marks them, leave the very log of another story, so more goes too.

    With a patient's first tag lost, the second is their first. With one treatment lost while
    the others were noted, that patient went untreated.
    """

    def goes_with(fact, gone):
        if fact.kind == gone.kind == "triaged":
            return fact.patient == gone.patient and fact.minute > gone.minute
        return fact.kind == gone.kind == "treated"

    return [x for x in STORY if not any(x == gone or goes_with(x, gone) for gone in lost)]


def scrawled(fact):
    cell = "subject" if fact.subject else "value"
    return fact if fact.kind == "triaged" else replace(fact, **{cell: "illegible"})


@cache
def true_claims():
    return claims(report_on(STORY))


@pytest.mark.slow
@given(
    lost=st.sets(st.sampled_from(STORY)),
    illegible=st.sets(st.sampled_from(STORY)),
    unwatched=st.sets(st.sampled_from("12456"), max_size=2),
)
@example(lost={Fact(9, "triaged", "4", "red")}, illegible=set(), unwatched=set())
def test_less_evidence_brings_no_new_accusation_and_no_new_praise(lost, illegible, unwatched):
    left = [scrawled(x) if x in illegible else x for x in without(lost)]
    assert claims(report_on(x for x in left if x.patient not in unwatched)) <= true_claims()


@pytest.mark.slow
@given(lost=st.sets(st.sampled_from([x for x in STORY if x.kind in FROM_PHONES]), min_size=1))
@example(lost={Fact(4, "treated", "1", "Tourniquet")})
@example(lost={Fact(5, "triaged", "4", "yellow")})
def test_whatever_a_silent_phone_holds_brings_no_new_accusation_and_no_new_praise(lost):
    silence = Fact(min(each.minute for each in lost) - 1, "unheard")
    assert claims(report_on([silence, *(x for x in STORY if x not in lost)])) <= true_claims()


def test_a_slip_in_a_patients_number_brings_no_new_accusation_and_no_new_praise():
    for slip in (fact for fact in STORY if fact.patient):
        noted = [replace(fact, patient="99") if fact == slip else fact for fact in STORY]
        assert claims(report_on(noted)) <= true_claims(), slip
