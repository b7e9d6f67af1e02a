"""Each kind of finding: when it must be raised, and when it must not."""

from dataclasses import replace

import pytest

from apps.common.categories import Category
from apps.debriefs.analysis.standards import Duty, HospitalRecord, Standards
from apps.drills.roles import Post
from apps.runs.records import IncidentRecord, Thresholds
from apps.scenarios.cards import Card, Change, Decline
from apps.scenarios.scripts import Script
from apps.scenarios.triage import Findings
from apps.tracking.loggers.roster import RosterEntry, WearerKind
from tests.sketches import (
    CALL,
    HOSPITAL,
    SCENE,
    box,
    limitations,
    noted,
    patient,
    report_of,
    responder,
    ride,
    walk,
)

LOADING = box("Gate", "loading", 150, half=20)
LANDING = box("Field", "landing", 150, 100, half=20)
RED_TENT = box("Red tent", "treatment", 0, 150, half=20, categories=(Category.RED,))
AREAS = (SCENE, LOADING, LANDING, RED_TENT, HOSPITAL)
WELL = Findings(age=40, walks=False, breathing=True, respiratory_rate=18, pulse=True, obeys=True)
YELLOW_CARD = Card(number=1, findings=WELL)
RED_CARD = YELLOW_CARD.with_findings(respiratory_rate=36)


def found(kind, cast, *events, **run):
    report = report_of(
        cast, events=tuple(noted(*each) for each in events), **{"areas": AREAS} | run
    )
    return [x for x in (*report["findings"], *report["strengths"]) if x["kind"] == kind]


def named(*arguments, **run):
    return [label for finding in found(*arguments, **run) for label in finding["patients"]]


def lying(x=0, y=0, **options):
    return walk((-60, x, y), (3700, x, y), **options)


def visiting(*stops):
    """At the site, then at each (start, seconds, x, y), and back at the site in between."""
    points = [(-60, 0, 0)]
    for start, seconds, x, y in stops:
        end = start + seconds
        points += [(start - 2, 0, 0), (start - 1, x, y), (end - 1, x, y), (end, 0, 0)]
    return walk(*points, (3700, 0, 0))


def script(*cards):
    return Script(title="Sketch", patients=cards)


def declining(card, decline, minute=10, unless=""):
    return script(replace(card, changes=(Change(minute=minute, decline=decline, unless=unless),)))


@pytest.mark.parametrize(
    ("right", "tag", "kind"),
    [
        ("red", "red", None),
        ("red", "yellow", "under_triage"),
        ("yellow", "green", "under_triage"),
        ("green", "black", "under_triage"),
        ("grey", "black", "under_triage"),
        ("green", "red", "over_triage"),
        ("black", "green", "over_triage"),
    ],
)
def test_a_wrong_tag(right, tag, kind):
    report = report_of({patient("P1", right): None}, events=(noted(70, "triaged", "p-01", tag),))
    expected = [(kind, ["P1"], 70)] if kind else []
    assert [(x["kind"], x["patients"], x["at_s"]) for x in report["findings"]] == expected
    assert report["triage"]["matrix"][right][tag] == 1


def test_giving_up_on_a_living_patient_comes_first_and_is_called_critical():
    cast = {patient("P1"): None, patient("P2", "yellow"): None}
    tags = [(60, "triaged", "P1", "yellow"), (90, "triaged", "P2", "black")]
    findings = found("under_triage", cast, *tags)
    assert [(x["patients"], "critical" in x["text"]) for x in findings] == [
        (["P2"], True),
        (["P1"], False),
    ]


@pytest.mark.parametrize(("at_s", "expected"), [(599, []), (600, ["1"])])
def test_a_tag_is_judged_by_the_state_at_that_moment(at_s, expected):
    scenario = declining(YELLOW_CARD, Decline.LOSES_PULSE)
    cast = {patient("1", "yellow"): None}
    assert (
        named("under_triage", cast, (at_s, "triaged", "1", "yellow"), scenario=scenario) == expected
    )


def test_rates_are_of_first_tags_and_every_later_one_is_kept():
    cast = {patient("1"): None, patient("P2", "green"): None, patient("P3", "green"): None}
    tags = [(60, "1", "yellow"), (65, "1", "yellow"), (300, "1", "red"), (80, "P2", "green")]
    events = tuple(noted(at_s, "triaged", *cells) for at_s, *cells in tags)
    report = report_of(cast, events=events, scenario=script(RED_CARD))
    triage = report["triage"]
    assert (triage["tagged"], triage["accuracy"], triage["under_rate"]) == (2, 0.5, 0.5)
    assert triage["untagged"] == ["P3"]
    assert [(x["tag"], x["missed_step"]) for x in triage["tags"]] == [
        ("yellow", "36 breaths a minute is more than 30."),
        ("green", None),
        ("red", None),
    ]
    assert "put right 4 min later" in report["findings"][0]["evidence"]
    assert [x["patients"] for x in report["strengths"] if x["kind"] == "tag_corrected"] == [["1"]]


@pytest.mark.parametrize(
    ("colours", "worst", "evidence"),
    [
        ("yellow red green", "green", "No right tag was noted afterwards."),
        ("black red yellow", "black", "The last tag was wrong again: yellow."),
    ],
)
def test_a_relapse_is_not_called_put_right(colours, worst, evidence):
    tags = [(300 * n, "triaged", "P1", colour) for n, colour in enumerate(colours.split(), 1)]
    [finding] = found("under_triage", {patient("P1"): None}, *tags)
    assert f"tagged {worst}" in finding["text"]
    assert finding["evidence"].endswith(evidence)


def test_triage_is_not_praised_for_tagging_all_red_or_hardly_anyone():
    cast = {patient("1", "yellow"): None, patient("2", "green"): None, patient("3", "green"): None}
    assert found("accurate_triage", cast, *[(60, "triaged", n, "red") for n in "123"]) == []
    assert found("accurate_triage", cast, (60, "triaged", "2", "green")) == []
    greens = [(60, "triaged", n, "green") for n in "23"]
    assert found("accurate_triage", cast, *greens) == []
    assert found("accurate_triage", cast, *greens, (60, "triaged", "1", "yellow"))


def test_an_actors_account_stands_in_only_where_no_tag_was_noted():
    cast, told = {patient("P1"): None}, (3700, "reported", "P1", "green")
    assert "actor's own account" in found("under_triage", cast, told)[0]["evidence"]
    assert named("under_triage", cast, (60, "triaged", "P1", "red"), told) == []


def test_a_tag_from_before_the_call_is_no_evidence():
    assert named("under_triage", {patient("P1"): None}, (-60, "triaged", "P1", "green")) == []


@pytest.mark.parametrize(("tag", "count"), [("red", 1), ("green", 0)])
def test_accurate_triage_is_praised(tag, count):
    assert len(found("accurate_triage", {patient("P1"): None}, (60, "triaged", "P1", tag))) == count
    assert found("tag_corrected", {patient("P1"): None}, (60, "triaged", "P1", tag)) == []


def coming_near(metres, seconds):
    return walk(
        (-60, 300),
        (595, 300),
        (596, metres),
        (596 + seconds, metres),
        (597 + seconds, 300),
        (3700, 300),
    )


@pytest.mark.parametrize(
    ("metres", "seconds", "expected"), [(9, 20, []), (11, 600, ["P1"]), (2, 9, ["P1"])]
)
def test_not_reached_unless_a_responder_stayed_near(metres, seconds, expected):
    cast = {patient("P1"): lying(), responder("R", "Team"): coming_near(metres, seconds)}
    assert named("not_reached", cast) == expected


@pytest.mark.parametrize(
    ("decline", "colour"), [(Decline.LOSES_PULSE, "red"), (Decline.DIES, "yellow")]
)
def test_whoever_was_not_reached_has_the_last_colour_of_their_life(decline, colour):
    cast = {patient("1", "yellow"): lying(), responder("R", "Team"): lying(300)}
    (finding,) = found("not_reached", cast, scenario=declining(YELLOW_CARD, decline))
    assert finding["text"] == f"Patient 1 ({colour}) was not reached in 60 min."


def test_a_bystander_reaches_nobody():
    bystander = RosterEntry("B", WearerKind.OTHER, "Crowd")
    cast = {patient("P1"): lying(), responder("R", "Team"): lying(300), bystander: lying(1)}
    assert named("not_reached", cast) == ["P1"]


@pytest.mark.parametrize("event", [(60, "triaged", "P1", "red"), (60, "found", "P1")])
def test_whoever_was_noted_was_reached(event):
    cast = {patient("P1"): lying(), responder("R", "Team"): lying(300)}
    assert named("not_reached", cast, event) == []


def test_the_dead_need_not_be_reached():
    assert (
        named("not_reached", {patient("P1", "black"): lying(), responder("R", ""): lying(300)})
        == []
    )


@pytest.mark.parametrize(
    ("track", "responders"),
    [
        (None, [lying(300)]),
        (walk((-60, 0), (900, 0)), [lying(300)]),
        (lying(), []),
        (lying(), [lying(300), None, None]),
        (lying(), [walk((-60, 300), (600, 300))]),
        (lying(silent=[(550, 750)]), [coming_near(30, 100)]),
    ],
    ids=["no logger", "flat battery", "no responders", "few tracked", "theirs flat", "cellar"],
)
def test_silence_is_not_evidence_of_not_being_reached(track, responders):
    cast = {patient("P1"): track, patient("P2"): ride(600)}
    cast |= {responder(f"R{n}", "Team"): each for n, each in enumerate(responders)}
    report = report_of(cast)
    assert report["findings"] == []
    assert "P1" in limitations(report)["not_reached_unknown"]
    assert "everyone_reached" not in [each["kind"] for each in report["strengths"]]


def test_a_gap_far_from_every_responder_hides_no_visit():
    cast = {patient("P1"): lying(silent=[(550, 750)]), responder("R", "Team"): lying(300)}
    assert named("not_reached", cast) == ["P1"]


def test_everyone_reached_is_praised():
    cast = {patient("P1"): lying(), patient("P2"): None, responder("R", ""): coming_near(3, 60)}
    assert len(found("everyone_reached", cast, (60, "found", "P2"))) == 1


RED_TAG = (60, "triaged", "1", "red")


@pytest.mark.parametrize(
    ("red_leaves_s", "colour", "expected"),
    [
        (1200, "green", ["2"]),
        (1200, "yellow", ["2"]),
        (1200, "red", []),
        (300, "green", []),
        (620, "green", []),
    ],
    ids=["green", "yellow", "red", "after", "together"],
)
@pytest.mark.parametrize("source", ["tracks", "paper"])
def test_leaving_before_a_red_patient(source, red_leaves_s, colour, expected):
    cast = {patient("1"): ride(red_leaves_s), patient("2", colour): ride(600)}
    log = []
    if source == "paper":
        cast, log = dict.fromkeys(cast), [(red_leaves_s, "left", "1"), (600, "left", "2")]
    assert named("left_early", cast, RED_TAG, *log) == expected
    assert len(found("reds_first", cast, RED_TAG, *log)) == (red_leaves_s == 300)


def test_only_a_tagged_free_red_patient_of_the_same_incident_is_waiting():
    cast = {patient("1"): ride(1200), patient("2", "green"): ride(600)}
    trapped = script(replace(RED_CARD, trapped=True))
    assert named("left_early", cast) == []
    assert named("left_early", cast, (900, "triaged", "1", "red")) == []
    assert named("left_early", cast, (60, "triaged", "1", "green")) == ["2"]
    assert named("left_early", cast, RED_TAG, scenario=trapped) == []
    assert named("left_early", cast, RED_TAG, (200, "moved", "1", "Tent"), scenario=trapped) == [
        "2"
    ]
    apart = {patient("1", incident="Fire"): ride(1200), patient("2", "green"): ride(600)}
    assert named("left_early", apart, RED_TAG, incidents=(IncidentRecord("Fire", CALL),)) == []


def test_with_loggers_alone_a_red_patient_in_the_tent_is_waiting():
    cast = {patient("1"): lying(0, 150), patient("2", "green"): ride(600)}
    assert named("left_early", cast) == ["2"]


def test_arrivals_alone_leave_the_order_open():
    events = (noted(*RED_TAG), noted(600, "arrived", "2"), noted(2000, "arrived", "1"))
    report = report_of({patient("1"): None, patient("2", "green"): None}, events=events)
    assert report["findings"] == []
    assert "order of leaving cannot be judged" in limitations(report)["left_early_unknown"]


@pytest.mark.parametrize(("place", "expected"), [("General", ["2"]), ("red tent", [])])
def test_leaving_for_a_treatment_area_is_not_leaving_for_hospital(place, expected):
    cast = {patient("1"): None, patient("2", "green"): None}
    log = [RED_TAG, (300, "left", "2", place), (2000, "left", "1")]
    assert named("left_early", cast, *log) == expected
    report = report_of(cast, events=tuple(noted(*each) for each in log), areas=AREAS)
    assert len(report["hospitals"]) == len(expected)


def test_wandering_off_is_not_leaving_for_hospital():
    wanderer = walk((-60, 0), (600, 0), (900, -500), (3700, -500))
    assert (
        named("left_early", {patient("1"): lying(), patient("2", "green"): wanderer}, RED_TAG) == []
    )


def test_a_red_patient_who_died_waits_no_more_and_one_who_turned_red_does():
    cast = {patient("1"): lying(), patient("2", "green"): ride(900)}
    assert named("left_early", cast, RED_TAG, scenario=declining(RED_CARD, Decline.DIES)) == []
    cast = {patient("1", "yellow"): lying(), patient("2", "green"): ride(900)}
    worse = declining(YELLOW_CARD, Decline.LOSES_PULSE)
    assert named("left_early", cast, (60, "triaged", "1", "yellow"), scenario=worse) == ["2"]


@pytest.mark.parametrize("track", [None, walk((-60, 0), (300, 0))])
def test_a_red_patient_of_whom_nothing_more_is_known_was_not_kept_waiting(track):
    report = report_of(
        {patient("1"): track, patient("2", "green"): ride(600)}, events=(noted(*RED_TAG),)
    )
    assert report["findings"] == []
    assert "Patient 1" in limitations(report)["left_early_unknown"]


def test_an_actor_who_stays_after_a_pretended_transport_has_left():
    cast = {patient("1"): lying(150), patient("2", "green"): lying()}
    log = [RED_TAG, (300, "left", "1"), (900, "left", "2")]
    assert named("left_early", cast, *log) == named("long_wait", cast, *log) == []


@pytest.mark.parametrize(
    ("colour", "stops", "expected"),
    [
        ("red", [(600, 600, 150, 0)], ["P1"]),
        ("red", [(600, 590, 150, 0)], []),
        ("red", [(600, 300, 150, 0), (1500, 300, 150, 100)], ["P1"]),
        ("red", [(600, 2000, 0, 150)], []),
        ("yellow", [(600, 2000, 150, 0)], []),
    ],
    ids=["ten minutes", "just under", "summed", "in the tent", "yellow"],
)
def test_a_long_wait(colour, stops, expected):
    assert named("long_wait", {patient("P1", colour): visiting(*stops)}) == expected


def test_a_wait_leaves_out_pauses_and_follows_the_runs_threshold():
    cast = {patient("P1"): visiting((600, 700, 150, 0))}
    assert named("long_wait", cast, (700, "paused"), (900, "resumed")) == []
    assert named("long_wait", cast, thresholds=Thresholds(long_wait_s=900)) == []


@pytest.mark.parametrize(("area", "areas"), [("gate", AREAS), ("Loading point", ())])
def test_a_long_wait_on_paper(area, areas):
    cast, moved = {patient("P1"): None}, (600, "moved", "P1", area)
    assert named("long_wait", cast, moved, (1200, "left", "P1"), areas=areas) == ["P1"]
    assert named("long_wait", cast, moved, areas=areas) == []
    assert found("quick_loading", cast, moved, (1200, "left", "P1"), areas=areas) == []
    (quick,) = found("quick_loading", cast, moved, (740, "left", "P1"), areas=areas)
    assert quick["text"] == "No red patient waited over 3 min to be loaded."


@pytest.mark.parametrize(
    ("right", "tag", "seconds", "expected"),
    [
        ("yellow", "yellow", 300, ["P1"]),
        ("yellow", "yellow", 290, []),
        ("yellow", "red", 900, []),
        ("red", "yellow", 900, []),
    ],
)
def test_the_wrong_area(right, tag, seconds, expected):
    cast = {patient("P1", right): visiting((600, seconds, 0, 150))}
    assert named("wrong_area", cast, (60, "triaged", "P1", tag)) == expected


def test_the_wrong_area_on_paper_and_praise_for_the_right_ones():
    def log(label):
        return [(600, "moved", label, "Red tent"), (1000, "left", label)]

    reds = {patient("P1"): None, patient("P2"): None}
    mixed = {patient("P1"): None, patient("P2", "green"): None}
    tags = [(60, "triaged", "P1", "red"), (60, "triaged", "P2", "green")]
    assert named("wrong_area", mixed, *tags, *log("P1"), *log("P2")) == ["P2"]
    assert named("wrong_area", mixed, *tags, *log("P1"), *log("P2"), areas=()) == ["P2"]
    untagged = report_of(mixed, events=tuple(noted(*each) for each in log("P2")))
    assert untagged["findings"] == []
    assert limitations(untagged)["wrong_area_unknown"].startswith("P2 spent long")
    street = [(600, "moved", "P1", "Green Street"), (1000, "left", "P1")]
    assert named("wrong_area", mixed, *tags, *street, areas=()) == []
    for for_anyone in ("Red Cross tent", "red-crescent area"):
        stay = [(600, "moved", "P2", for_anyone), (1000, "left", "P2")]
        assert named("wrong_area", mixed, *tags, *stay, areas=()) == []
    as_tagged = [(60, "triaged", "P2", "red"), *log("P1"), *log("P2")]
    assert found("wrong_area", mixed, *as_tagged) == found("right_areas", mixed, *as_tagged) == []
    assert found("right_areas", mixed, *log("P1"), *log("P2")) == []
    assert len(found("right_areas", reds, *log("P1"), *log("P2"))) == 1


def test_a_short_time_in_the_wrong_area_is_neither_raised_nor_praised():
    cast = {patient("P1"): None, patient("P2", "green"): None}
    log = [(600, "moved", "P1", "Red tent"), (600, "moved", "P2", "Red tent")]
    log += [(800, "left", "P1"), (800, "left", "P2")]
    assert found("wrong_area", cast, *log) == found("right_areas", cast, *log) == []


@pytest.mark.parametrize(
    ("kind", "decline"), [("died_waiting", Decline.DIES), ("got_worse", Decline.LOSES_PULSE)]
)
def test_a_decline_that_treatment_or_leaving_would_have_prevented(kind, decline):
    scenario, waiting = declining(RED_CARD, decline, unless="Tourniquet"), {patient("1"): lying()}

    def outcome(cast, *events):
        both = (kind, "decline_prevented")
        return [named(each, cast, *events, scenario=scenario) for each in both]

    assert outcome(waiting, (700, "treated", "1", "Tourniquet")) == [["1"], []]
    assert outcome(waiting, (100, "treated", "1", "Oxygen")) == [["1"], []]
    assert outcome(waiting, (500, "treated", "1", "tourniquet")) == [[], ["1"]]
    assert outcome({patient("1"): ride(300)}, (100, "treated", "1", "Oxygen")) == [[], []]
    # Nobody noted treatments, or which one it was, or whether the patient was still there.
    assert outcome(waiting) == outcome(waiting, (100, "treated", "1")) == [[], []]
    assert outcome({patient("1"): None}, (100, "treated", "1", "Oxygen")) == [[], []]


def test_a_decline_that_nothing_prevents_is_raised_only_if_it_went_unseen():
    scenario, cast = declining(YELLOW_CARD, Decline.LOSES_PULSE), {patient("1", "yellow"): lying()}
    first = (60, "triaged", "1", "yellow")
    assert named("got_worse", cast, first, scenario=scenario) == ["1"]
    events = (noted(*first), noted(700, "triaged", "1", "red"))
    report = report_of(cast, events=events, scenario=scenario)
    assert (report["findings"], report["patients"][0]["got_worse"]) == ([], True)
    assert [(x["at_s"], x["kind"], x["source"]) for x in report["patients"][0]["steps"]] == [
        (0, "stay", "track"),
        (60, "tagged", "noted"),
        (600, "got_worse", "card"),
        (700, "tagged", "noted"),
    ]


def test_of_two_unseen_declines_the_graver_is_told():
    changes = (
        Change(minute=10, decline=Decline.CANNOT_WALK),
        Change(minute=20, decline=Decline.LOSES_PULSE),
    )
    scenario = script(replace(YELLOW_CARD.with_findings(walks=True), changes=changes))
    cast, tag = {patient("1", "green"): lying()}, (60, "triaged", "1", "green")
    [finding] = found("got_worse", cast, tag, scenario=scenario)
    assert "to red after 20 min" in finding["text"]


DUTIES = Standards((Duty(Post.COMMAND, "First report", 2), Duty(Post.COMMAND, "Vest")))
ARRIVAL = (300, "released", "", "", "Engine 1")


def marked(kind, *marks, arrival=ARRIVAL, cast=None):
    events = [(at_s, "checked", "", mark, f"command: {item}") for at_s, item, mark in marks]
    return found(kind, cast or {}, *filter(None, [arrival]), *events, standards=DUTIES)


@pytest.mark.parametrize(
    ("marks", "missed", "met"),
    [
        ([(420, "First report", "2")], 0, 1),
        ([(421, "First report", "2")], 1, 0),
        ([(310, "First report", "0")], 1, 0),
        ([(310, "First report", "0"), (400, "First report", "1")], 0, 1),
        ([(2000, "Vest", "2")], 0, 0),
    ],
    ids=["on time", "late", "not done", "marked again", "not marked"],
)
def test_a_time_target(marks, missed, met):
    assert (len(marked("missed_target", *marks)), len(marked("targets_met", *marks))) == (
        missed,
        met,
    )


def test_targets_count_from_the_first_responder_to_come_onto_the_site():
    arriving = walk((-60, -3000), (290, -3000), (295, 0), (3700, 0))
    cast = {responder("R", "Team"): arriving, responder("S", "Command"): lying()}
    assert marked("missed_target", (420, "First report", "2"), arrival=None, cast=cast) == []
    (late,) = marked("missed_target", (430, "First report", "2"), arrival=None, cast=cast)
    assert "took 2:10" in late["text"]


def test_with_no_arrival_known_a_target_is_not_praised():
    assert marked("targets_met", (900, "First report", "2"), arrival=None) == []


@pytest.mark.parametrize(("mark", "undone", "complete"), [("0", 1, 0), ("1", 0, 0), ("2", 0, 1)])
def test_a_checklist_item_with_no_target(mark, undone, complete):
    marks = [(310, "First report", "2"), (320, "Vest", mark)]
    assert len(marked("not_done", *marks)) == undone
    assert len(marked("checklist_done", *marks)) == complete


@pytest.mark.parametrize(
    ("places", "over", "within"), [((1, 5, 5), [700], 0), ((2, 0, 0), [], 1), ((0, 0, 0), [], 0)]
)
def test_a_hospital_over_capacity(places, over, within):
    cast = {patient("P1"): None, patient("P2"): None}
    log = [(600, "left", "P1", "general"), (700, "left", "P2", "General")]
    log += [(60, "triaged", label, "red") for label in ("P1", "P2")]
    standards = Standards(hospitals=(HospitalRecord("General", places),))
    assert [x["at_s"] for x in found("overloaded", cast, *log, standards=standards)] == over
    assert len(found("within_capacity", cast, *log, standards=standards)) == within


def test_loads_stand_beside_the_routers_proposal():
    hospitals = (HospitalRecord("Far", (5, 0, 0), 1500), HospitalRecord("General", (1, 0, 0), 200))
    hospitals += (HospitalRecord("Shut", (9, 9, 9), 60, is_receiving=False),)
    cast = {patient("P1"): ride(600), patient("P2"): ride(900)}
    report = report_of(cast, Standards(hospitals=hospitals))
    assert [(each["name"], each["loads"][0]) for each in report["hospitals"]] == [
        ("General", {"category": "red", "sent": 2, "capacity": 1, "proposed": 1}),
        ("Far", {"category": "red", "sent": 0, "capacity": 5, "proposed": 1}),
    ]


def test_resources_asked_for_and_sent():
    log = [(60, "requested", "", "", "Medic 1"), (90, "requested", "", "", "Helicopter")]
    log += [(200, "released", "", "", "Medic 1")]
    assert report_of({}, events=tuple(noted(*each) for each in log))["resources"] == [
        {"name": "Medic 1", "requested_s": 60, "released_s": 200},
        {"name": "Helicopter", "requested_s": 90, "released_s": None},
    ]


def test_the_first_page_takes_three_different_matters():
    cast = {patient(f"P{n}"): None for n in (1, 2, 3)} | {patient("P4", "green"): None}
    events = [noted(60 * n, "triaged", f"P{n}", "yellow") for n in (1, 2, 3, 4)]
    assert report_of(cast, events=tuple(events))["headlines"] == [
        "under_triage:p 1",
        "over_triage:p 4",
        "under_triage:p 2",
    ]
