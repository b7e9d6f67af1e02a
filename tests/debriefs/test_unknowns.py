"""What was not seen, or not understood, is neither blamed nor praised."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from apps.debriefs.analysis.evidence import Evidence, FileEvidence
from apps.debriefs.analysis.standards import Duty, HospitalRecord, Standards
from apps.debriefs.presentation.layout import present_to_the_room, render_printable
from apps.debriefs.report.compose import compose_report
from apps.drills.roles import Post
from apps.runs.records import IncidentRecord
from apps.scenarios.cards import Change, Decline
from apps.scenarios.scripts import Resource, Script, ScriptedIncident
from apps.tracking.files.reading import FileReading
from tests.debriefs.test_findings import AREAS, RED_CARD, YELLOW_CARD, declining, lying
from tests.sketches import (
    CALL,
    HOSPITAL,
    SCENE,
    limitations,
    noted,
    patient,
    report_of,
    responder,
    ride,
    run_record,
    walk,
)


def debrief(cast, *events, **run):
    return report_of(cast, events=tuple(noted(*each) for each in events), **run)


def kinds(report):
    return {each["kind"] for each in (*report["findings"], *report["strengths"])}


def steps(report):
    return [step["text"] for step in report["patients"][0]["steps"]]


def key_figures(report):
    return dict(present_to_the_room(report)["key_figures"])


def printed(report):
    return " ".join(render_printable(report, "a4", "kilometres").split())


BLEEDS = declining(RED_CARD, Decline.DIES, unless="Tourniquet")


@pytest.mark.parametrize(
    ("words", "expected"),
    [("tourniquet applied", {"decline_prevented"}), ("the strap", set()), ("O2?", set())],
)
def test_a_treatment_counts_by_what_it_was_matched_to(words, expected):
    log = [(240, "triaged", "1", "red"), (300, "treated", "1", words), (1200, "left", "1")]
    report = debrief({patient("1"): None}, *log, scenario=BLEEDS)
    assert kinds(report) - {"accurate_triage"} == expected
    assert (words in limitations(report).get("unmatched_words", "")) == (not expected)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        *((typed, {"decline_prevented"}) for typed in ("Patient 1", "P01", "pt. #1", "1.0")),
        *((typed, set()) for typed in ("11", "the cyclist", "1 or 2")),
    ],
)
def test_a_treatment_noted_under_another_name_for_the_patient_accuses_nobody(typed, expected):
    log = [(240, "triaged", "1", "red"), (1200, "left", "1"), (250, "treated", "1", "Oxygen")]
    report = debrief({patient("1"): None}, *log, (300, "treated", typed, "TQ"), scenario=BLEEDS)
    assert kinds(report) - {"accurate_triage"} == expected
    assert ("stray_notes" in limitations(report)) == (not expected)


@pytest.mark.parametrize("treated", [[], [(300, "treated", "1", "the strap")]])
def test_a_tag_is_not_judged_by_a_decline_that_may_not_have_come(treated):
    scenario = declining(YELLOW_CARD, Decline.LOSES_PULSE, unless="Tourniquet")
    log = [*treated, (900, "triaged", "1", "yellow")]
    report = debrief({patient("1", "yellow"): None}, *log, scenario=scenario)
    assert (kinds(report), report["triage"]) == (set(), None)
    assert report["events"][-1]["right_category"] is None
    assert "Patient 1" in limitations(report)["under_triage_unknown"]
    assert "no_tags" not in limitations(report)


def test_a_treatment_and_a_move_that_were_noted_twice_show_once():
    log = [(300, "treated", "1", "Tourniquet"), (420, "treated", "1", "tourniquet applied")]
    log += [(480, "moved", "1", "Red tent"), (500, "moved", "1", "red tent"), (1200, "left", "1")]
    report = debrief({patient("1"): None}, *log, scenario=BLEEDS, areas=AREAS)
    assert steps(report) == ["treated: Tourniquet", "Red tent (12 min)", "left"]


RIVERSIDE = Standards(hospitals=(HospitalRecord("Riverside Methodist Hospital", (1, None, 5)),))


def sent(*legs):
    cast = {patient(str(n), colour): None for n, (colour, _to) in enumerate(legs)}
    log = [(60, "triaged", str(n), colour) for n, (colour, _to) in enumerate(legs)]
    log += [(600 + n, "left", str(n), to) for n, (_colour, to) in enumerate(legs)]
    return debrief(cast, *log, standards=RIVERSIDE, areas=())


def test_a_destination_counts_at_the_hospital_that_it_was_matched_to():
    report = sent(("red", "Riverside"), ("red", "riverside methodist"))
    assert [each["text"] for each in report["findings"]] == [
        "Riverside Methodist Hospital was sent more than it could take: 2 red for 1 place."
    ]
    assert "within_capacity" in kinds(sent(("red", "Riverside"), ("green", "Riverside")))


@pytest.mark.parametrize("second", [("red", "Mercy"), ("red", ""), ("yellow", "Riverside")])
def test_an_unknown_hospital_or_capacity_is_neither_exceeded_nor_kept_to(second):
    report = sent(("red", "Riverside"), second)
    assert not kinds(report) & {"overloaded", "within_capacity"}
    assert "Patient 1" in limitations(report)["overloaded_unknown"]


def test_loads_that_fit_only_by_a_wrong_tag_are_not_praised():
    log = [(60, "triaged", "1", "red"), (60, "triaged", "2", "green")]
    log += [(600, "left", label, "Riverside") for label in "12"]
    report = debrief({patient("1"): None, patient("2"): None}, *log, standards=RIVERSIDE)
    assert not kinds(report) & {"overloaded", "within_capacity"}


def test_no_resource_is_listed_as_unasked_while_a_request_is_unmatched():
    fleet = tuple(Resource(name=x, arrival_minutes=5) for x in ("Ambulance 1", "Helicopter"))
    scenario = Script(title="Sketch", resources=fleet)
    log = [(60, "requested", "", "", "Ambulance 1"), (200, "released", "", "", "ambulance 1")]

    def rows(*more):
        report = debrief({}, *log, *more, scenario=scenario)
        return [(each["name"], each["released_s"]) for each in report["resources"]]

    assert rows() == [("Ambulance 1", 200), ("Helicopter", None)]
    assert rows((90, "requested", "", "", "the chopper")) == [("Ambulance 1", 200)]


FIRE = {
    "scenario": Script(
        title="Sketch",
        patients=(RED_CARD, replace(RED_CARD, number=2, incident=2)),
        incidents=(ScriptedIncident(number=2, minute=20),),
    ),
    "incidents": (IncidentRecord("Fire", CALL + timedelta(minutes=20), 2),),
}
FIRED = (1500, "fired", "", "", "incident 2")


def with_a_second_incident(*events, **run):
    cast = {patient("1"): ride(600), patient("2", incident="Fire"): lying()}
    cast[responder("R", "Team")] = lying(300)
    return debrief(cast, (60, "triaged", "1", "red"), *events, **FIRE, **run)


@pytest.mark.parametrize(
    ("events", "history"),
    [
        ([(1200, "skipped", "", "", "incident 2")], []),
        ([(0, "started")], []),
        ([], [noted(*FIRED)]),
        ([], []),
    ],
    ids=["skipped", "never fired", "withdrawn", "only planned"],
)
def test_an_incident_that_was_not_called_in_counts_nowhere(events, history):
    report = with_a_second_incident(*events, history=tuple(history))
    assert (report["run"]["incidents"], report["findings"]) == ([], [])
    assert (report["categories"]["red"]["count"], report["triage"]["untagged"]) == (1, [])
    assert key_figures(report)["Seen to reach hospital"] == "1 of 1"
    assert limitations(report)["incident_not_called"].endswith(": 2.")
    assert "was called in after" not in printed(report)


def test_an_incident_that_was_fired_after_the_end_counts_nowhere():
    report = with_a_second_incident((3700, *FIRED[1:]))
    assert ([x["patient"] for x in report["patients"]], report["run"]["incidents"]) == (["1"], [])


def test_a_run_that_was_not_ended_says_how_far_it_goes():
    assert limitations(debrief({}, (0, "started")))["not_ended"].endswith("the first 60 min.")
    assert "not_ended" not in limitations(debrief({}, (0, "started"), (3600, "ended")))


def test_an_incident_counts_from_when_it_was_fired():
    report = with_a_second_incident(FIRED)
    assert [each["call_s"] for each in report["run"]["incidents"]] == [1500]
    assert report["findings"][0]["text"] == "Patient 2 (red) was not reached in 35 min."


def test_a_patient_who_was_seen_to_counts_though_nobody_fired_their_incident():
    report = with_a_second_incident((0, "started"), (900, "triaged", "2", "green"))
    assert (report["triage"]["under"], report["run"]["incidents"]) == (1, [])
    assert limitations(report)["call_unknown"].endswith(": 2.")


@pytest.mark.parametrize(("missed", "is_praised"), [("red", False), ("yellow", True)])
def test_triage_is_not_praised_while_a_red_patient_was_missed(missed, is_praised):
    colours = [missed, *["red"] * 7, *["green"] * 15]
    cast = {patient(str(n), colour): None for n, colour in enumerate(colours)}
    tags = [(60, "triaged", str(n), colour if n else "green") for n, colour in enumerate(colours)]
    report = debrief(cast, *tags)
    assert ("accurate_triage" in kinds(report)) == is_praised
    assert key_figures(report)["Red patients missed"] == ("0 of 7" if is_praised else "1 of 8")
    assert ("1 of 8 (12%)" in printed(report)) != is_praised


def test_a_tag_that_became_right_only_since_the_patient_got_worse_was_not_put_right():
    log = [(60, "triaged", "1", "red"), (900, "triaged", "1", "red")]
    scenario = declining(YELLOW_CARD, Decline.LOSES_PULSE)
    report = debrief({patient("1", "yellow"): None}, *log, scenario=scenario)
    assert kinds(report) == {"over_triage"}
    assert "put right" not in report["findings"][0]["evidence"]


def test_noted_arrivals_are_the_measure_where_the_tracks_show_no_leaving():
    cast = {patient(str(n)): lying() for n in range(12)}
    report = debrief(cast, *[(900 + n, "arrived", str(n)) for n in range(12)], areas=[SCENE])
    assert key_figures(report)["Seen to reach hospital"] == "12 of 12"


def test_one_noted_arrival_does_not_displace_the_tracks_times():
    cast = {patient(str(n)): ride(600) for n in range(3)}
    report = debrief(cast, (900, "arrived", "0"), areas=[SCENE])
    assert key_figures(report)["Seen to leave the scene"] == "3 of 3"


def by_an_undrawn_tent(leaves_s=None, **options):
    onward = [(leaves_s, 200), (leaves_s + 180, 2000), (3700, 2000)] if leaves_s else [(3700, 200)]
    return walk((-60, 0), (300, 0), (500, 200), *onward, **options)


@pytest.mark.parametrize("areas", [[SCENE], [SCENE, HOSPITAL]])
@pytest.mark.parametrize("silent", [[], [(510, 2000)]], ids=["outdoors", "indoors"])
def test_going_to_a_treatment_area_that_nobody_drew_is_not_leaving(areas, silent):
    cast = {
        patient("1"): ride(1200),
        patient("2", "green"): by_an_undrawn_tent(2400, silent=silent),
    }
    cast[patient("3", "green")] = by_an_undrawn_tent()
    report = debrief(cast, (60, "triaged", "1", "red"), areas=areas)
    assert [each["left_s"] for each in report["patients"]] == [1210, 2410, None]
    assert (report["findings"], report["patients"][2]["arrived_s"]) == ([], None)
    assert limitations(report)["undrawn_area"].endswith(": 2, 3.")


@pytest.mark.parametrize(
    ("reached_s", "silent", "left_s"),
    [(900, [], 2410), (900, [(950, 2000)], 2410), (380, [], 310)],
    ids=["on foot", "on foot and then indoors", "driven"],
)
def test_a_distant_halt_is_on_the_scene_if_it_was_reached_on_foot(reached_s, silent, left_s):
    way = (-60, 0), (300, 0), (reached_s, 700), (2400, 700), (2520, 2000), (3700, 2000)
    cast = {patient("1"): ride(1200), patient("2", "green"): walk(*way, silent=silent)}
    report = debrief(cast, (60, "triaged", "1", "red"), areas=[SCENE, HOSPITAL])
    assert report["patients"][1]["left_s"] == pytest.approx(left_s, abs=10)
    assert ("left_early" in kinds(report)) == (left_s < 1200)


@pytest.mark.parametrize(("silent_from_s", "has_left"), [(450, False), (315, True)])
def test_a_logger_that_falls_silent_close_by_has_left_only_in_a_vehicle(silent_from_s, has_left):
    track = walk((-60, 0), (300, 0), (silent_from_s, 200))
    (figures,) = debrief({patient("1"): track}, areas=[SCENE])["patients"]
    assert (figures["arrived_s"] is not None) == has_left


@pytest.mark.parametrize("place", ["Treatment area", "Green tent"])
def test_leaving_for_an_undrawn_treatment_area_on_paper_is_a_move(place):
    log = [(60, "triaged", "1", "red"), (300, "left", "2", place), (1200, "left", "1", "General")]
    log += [(1800, "left", "2", "General")]
    report = debrief({patient("1"): None, patient("2", "green"): None}, *log, areas=())
    assert [each["arrived_s"] for each in report["patients"]] == [1200, 1800]
    assert kinds(report) & {"left_early", "reds_first"} == {"reds_first"}


def test_something_can_be_said_of_a_patient_with_a_tag():
    cast = {patient("P1"): ride(600), patient("P2"): None, patient("P3"): None}
    said = limitations(debrief(cast, (60, "triaged", "P2", "green")))
    assert said["untracked"].endswith("nothing can be said of: P3.")
    assert said["untimed"].endswith("the time to hospital is unknown for: P2.")


def test_an_actor_who_waited_at_the_hospital_was_not_at_the_wrong_one():
    report = debrief({patient("P1"): walk((90, 2000), (3600, 2000))})
    assert "other_hospital" not in limitations(report)


def test_files_that_contradict_each_other_support_nothing_until_one_is_left_out():
    def report(left_out):
        tracks = [("1.gpx", "1", ride(1200), False), ("2.gpx", "2", ride(2400), False)]
        tracks += [("9.gpx", "2", ride(300), left_out)]
        files = [
            FileEvidence(x, to, FileReading(track, len(track)), out) for x, to, track, out in tracks
        ]
        run = run_record(events=(noted(60, "triaged", "1", "red"),))
        return compose_report(Evidence(run, [patient("1"), patient("2", "green")], files))

    disputed, chosen = report(False), report(True)
    assert (disputed["patients"][1]["arrived_s"], disputed["findings"]) == (None, [])
    assert "2.gpx and 9.gpx contradict" in limitations(disputed)["conflicting_files"]
    assert (disputed["loggers"][1]["fixes"], len(disputed["loggers"][1]["warnings"])) == (0, 1)
    assert chosen["patients"][1]["arrived_s"] == 2600
    assert "conflicting_files" not in limitations(chosen)


REPORT = Standards((Duty(Post.COMMAND, "First report", 2),))
RELEASED = (300, "released", "", "", "Engine 1")


@pytest.mark.parametrize(
    ("arrival", "marks", "expected"),
    [
        ([RELEASED], [(3700, "2")], (None, None)),
        ([RELEASED], [(400, "2"), (900, "2")], (100, True)),
        ([RELEASED], [(400, "2"), (900, "1")], (100, True)),
        ([RELEASED], [(400, "1"), (900, "2")], (600, False)),
        ([], [(900, "2")], (0, None)),
    ],
    ids=["after the end", "twice", "lowered", "finished later", "no arrival"],
)
def test_a_target_is_judged_only_on_times_that_are_known(arrival, marks, expected):
    log = [(at_s, "checked", "", mark, "command: First report") for at_s, mark in marks]
    report = debrief({}, *arrival, *log, standards=REPORT)
    (item,) = report["command"]["checklists"][0]["items"]
    assert (item["taken_s"], item["in_time"]) == expected


def test_an_arrival_before_the_leaving_supports_no_wait():
    log = [(60, "moved", "1", "Gate"), (300, "arrived", "1"), (1500, "left", "1")]
    assert kinds(debrief({patient("1"): None}, *log, areas=AREAS)) == set()


def test_a_moment_agrees_with_its_time_of_day():
    report = debrief({patient("1"): None}, (525, "triaged", "1", "green"))
    assert "After 8 min 45 s, at 10:08" in printed(report)


@pytest.mark.parametrize(
    ("delay", "words"),
    [(timedelta(minutes=9), "(came in 9 min late)"), (timedelta(days=229), "(entered on 31 Dec")],
)
def test_an_entry_that_was_typed_in_months_later_is_not_counted_in_minutes(delay, words):
    event = noted(60, "found", "1")
    report = report_of({patient("1"): None}, events=(replace(event, received=event.time + delay),))
    assert words in printed(report)


def _story(rng):
    """Six patients, with planted mistakes. Gives who wore what, the log, and the run's lists."""
    bleeds = (Change(minute=10, decline=Decline.LOSES_PULSE, unless="Tourniquet"),)
    cards = (RED_CARD, replace(YELLOW_CARD, number=2, changes=bleeds))
    cast, log = {}, [(300, "treated", "2", "Tourniquet")]
    for number, colour in enumerate(["red", "yellow", "red", "red", "green", "green"], 1):
        label, mistake = str(number), rng.random() < 0.2
        tag = rng.choice(["red", "yellow", "green"]) if mistake else colour
        leaves_s = 1200 + 600 * (rng.randrange(3) if rng.random() < 0.2 else tag != "red")
        loads_s = leaves_s - rng.choice([120, 120, 120, 700])
        tent = (0, 150) if tag == "red" or rng.random() < 0.1 else (0, 0)
        cast[patient(label, colour)] = walk(
            *[(-60, 0, 0), (200, 0, 0), (210, *tent), (loads_s - 10, *tent), (loads_s, 150, 0)],
            *[(leaves_s, 150, 0), (leaves_s + 185, 2000, 0), (3700, 2000, 0)],
            every=5,
        )
        log += [(100, "triaged", label, tag), (leaves_s, "left", label, "General")]
        log += [(700, "triaged", label, tag), (leaves_s + 185, "arrived", label, "General")]
    cast[responder("R", "Team")] = walk((-60, -900), (30, -900), (90, 0), (3700, 0), every=5)
    cast[responder("S", "Team")] = walk((-60, -900), (230, -900), (290, 40), (3700, 40), every=5)
    log += [(rng.choice([150, 330]), "checked", "", "2", "command: First report")]
    hospitals = (HospitalRecord("General", (rng.choice([2, 9]), 1, 9)),)
    run = {"scenario": Script(title="Sketch", patients=cards), "areas": AREAS}
    return cast, log, run | {"standards": replace(REPORT, hospitals=hospitals)}


def _claims(report):
    found = (*report["findings"], *report["strengths"])
    return {(each["kind"], label) for each in found for label in each["patients"] or [""]}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_taking_evidence_away_brings_no_new_accusation_or_praise(seed):
    rng = random.Random(seed)
    cast, log, run = _story(rng)
    whole = _claims(debrief(cast, *log, **run))
    assert whole
    for _round in range(8):
        lost_kinds = {each[1] for each in log if rng.random() < 0.05}
        lost_patients = set(rng.sample("123456", rng.randrange(3)))
        kept = [each for each in log if each[1] not in lost_kinds and each[2] not in lost_patients]
        tracks = {}
        for entry, track in cast.items():
            flat_at = CALL.timestamp() + rng.choice([-100, rng.randrange(3600), 9999, 9999])
            tracks[entry] = track[track.times < flat_at] or None
        assert _claims(debrief(tracks, *kept, **run)) <= whole, (lost_kinds, lost_patients)
