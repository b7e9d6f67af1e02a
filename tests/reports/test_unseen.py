"""What was not seen is not judged: in comparisons, trends and the drafted report."""

from dataclasses import replace
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.urls import reverse
from scipy.stats import logrank

from apps.debriefs.analysis.evidence import Evidence, FileEvidence
from apps.debriefs.report.compose import compose_report
from apps.demo.domain.answers import add_rapid_drill
from apps.demo.domain.pemaaf import add_pemaaf_exercise
from apps.drills.models import Session
from apps.pemaaf.domain.report import ExerciseSummary
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.layout.sections import run_figures
from apps.reports.trends.comparing import compare_runs
from apps.reports.trends.series import History
from apps.tracking.files.reading import FileReading
from tests.days import plan
from tests.factories import DrillFactory
from tests.reports.evidence import command, debriefed, finding, status_of, tags
from tests.sketches import CALL, patient, ride, run_record

RED_MEDIAN = "Time to hospital, median of Immediate patients"


def eight_reds(minutes=60, quicker_s=0, tracked=8):
    """They leave every five minutes from minute 5. The run is cut off after `minutes`."""
    run = replace(run_record(), end=CALL + timedelta(minutes=minutes))
    roster = [patient(f"P{n}") for n in range(1, 9)]
    files = [
        FileEvidence("file", f"P{n}", FileReading(ride(300 * n - quicker_s, every=10)))
        for n in range(1, tracked + 1)
    ]
    report = compose_report(Evidence(run, roster, files))
    return {key: report[key] for key in ("run", "patients", "categories", "measure")}


def rows(api, one, other):
    answer = api.get(f"/api/v1/progress/compare/?run={one.pk}&run={other.pk}").json()
    return {each["title"]: each for each in answer["rows"]}


def objective(drill, key):
    content = status_of(draft_report(drill)).content
    return next(each for each in content["objectives"] if each["key"] == key)


@pytest.mark.parametrize("cut", [{"minutes": m} for m in (20, 25, 30, 40)] + [{"tracked": 5}])
def test_the_same_tracks_cut_off_are_neither_better_nor_worse(api, organisation, drill, cut):
    whole, short, again = (debriefed(drill, **eight_reds(**each)) for each in ({}, cut, {}))
    for pair in ((whole, short), (short, again)):
        assert {row["is_better"] for row in rows(api, *pair).values()} == {None}
    for trend in History(organisation, simulated=False).trends:
        assert len({reading.value for reading in trend.readings}) == 1


def test_how_many_arrived_is_always_shown(web, api, drill):
    whole, short = debriefed(drill, **eight_reds()), debriefed(drill, **eight_reds(20))
    row = rows(api, whole, short)[RED_MEDIAN]
    assert (row["earlier"], row["later"]) == (1550, None)
    assert (row["earlier_of"], row["later_of"]) == ({"count": 8, "of": 8}, {"count": 3, "of": 8})
    page = web.get(f"{reverse('reports:compare')}?run={whole.pk}&run={short.pk}").text
    assert all(each in page for each in ("8 of 8 arrived", "3 of 8 arrived", "60 min and 20 min"))
    trend = api.get("/api/v1/progress/trends/").json()["trends"][0]
    assert [(x["arrived"], x["count"]) for x in trend["readings"]] == [(8, 8)]
    assert [(x["arrived"], x["count"]) for x in trend["without_median"]] == [(3, 8)]
    assert "3 of 8 arrived" in web.get(reverse("reports:trends")).text
    table = run_figures(draft_report(drill).figures)[0]
    assert [row[-2] for row in table.rows] == ["26 min\n(8 of 8)", "–\n(3 of 8)"]
    assert "Red no median (3 of 8)" in objective(drill, "transport")["analysis"]


def test_a_quicker_run_is_better_unless_fewer_arrived(api, drill):
    first = debriefed(drill, **eight_reds())
    quicker = rows(api, first, debriefed(drill, **eight_reds(quicker_s=240)))[RED_MEDIAN]
    assert (quicker["change"], quicker["is_better"]) == (-240, True)
    times = [300 * n + 200 for n in range(1, 9)]
    assert quicker["p"] == pytest.approx(logrank(times, [time - 240 for time in times]).pvalue)
    fewer = rows(api, first, debriefed(drill, **eight_reds(30, quicker_s=240)))[RED_MEDIAN]
    assert (fewer["change"], fewer["is_better"]) == (-240, None)
    assert "fewer" in fewer["why_no_verdict"]


@pytest.mark.parametrize("later", [tags(22, under=1, reds_missed=1), tags(5, untagged=18)])
def test_triage_is_not_better_with_a_red_missed_or_fewer_tagged(api, drill, later):
    first = debriefed(drill, triage=tags(17, over=2, under=4, reds_missed=2))
    found = rows(api, first, debriefed(drill, triage=later))
    assert found["Under-triage"]["change"] < 0
    assert found["Immediate patients missed"]["earlier"] == 0.25
    assert True not in {row["is_better"] for row in found.values()}


def test_checklist_points_are_not_better_on_fewer_marks(api, drill):
    first = debriefed(drill, command=command((2, None), (0, None)))
    second = debriefed(drill, command=command((2, None), (None, None)))
    assert rows(api, first, second)["Checklist points: Commander"]["is_better"] is None


@pytest.mark.parametrize(
    ("seconds", "expected"),
    [((629, 571), "none"), ((631, 629), "−1 min"), ((689, 511), "−2 min"), ((90, 45), "−75 s")],
)
def test_a_change_is_that_of_the_rounded_figures(drill, seconds, expected):
    comparison = compare_runs(*(debriefed(drill, seconds=each) for each in seconds))
    [row] = [
        each for each in comparison.rows if each.figure.title.endswith("median of red patients")
    ]
    assert row.figure.unit.format_change(row.change) == expected
    assert row.is_better is (None if expected == "none" else True)


def test_a_change_in_points_is_that_of_the_rounded_shares(web, drill):
    one, other = (debriefed(drill, triage=tags(right, over=3 - right)) for right in (1, 2))
    page = web.get(f"{reverse('reports:compare')}?run={one.pk}&run={other.pk}").text
    assert all(each in page for each in ("33%", "67%", "+34 points"))


def test_any_two_runs_are_offered_and_compared(web, api, drill):
    first = debriefed(drill, "Bus crash, first run", seconds=1500)
    second = debriefed(drill, "Bus crash, second run", seconds=900)
    assert web.get(reverse("reports:trends")).text.count("Bus crash, second run (") == 2
    answer = api.get(f"/api/v1/progress/compare/?run={first.pk}&run={second.pk}").json()
    assert answer["differences"] == []
    assert rows(api, first, second)[RED_MEDIAN]["is_better"] is True


def test_what_differs_between_two_runs_is_said(organisation, drill):
    one = debriefed(drill, **eight_reds(30))
    other = debriefed(DrillFactory(organisation=organisation, is_simulated=True), event="left")
    one.scenario, one.place, other.place = {"title": "Fire"}, "Quarry", "Harbour"
    comparison = compare_runs(one, other)
    said = " ".join(comparison.differences)
    expected = (
        "simulated",
        "“Fire”",
        "8 red",
        "30 min and 60 min",
        "leaving the scene",
        "Quarry",
    )
    assert [each for each in expected if each not in said] == []
    assert comparison.is_simulated


def test_a_tabletop_is_no_better_than_the_field(organisation):
    drill = plan(organisation, people=4)
    field, table = debriefed(drill, seconds=1500), debriefed(drill, seconds=600)
    table.session = drill.sessions.filter(kind=Session.Kind.TABLETOP).first()
    comparison = compare_runs(field, table)
    assert "tabletop" in " ".join(comparison.differences)
    assert {row.is_better for row in comparison.rows} == {None}


def sent(*capacities):
    loads = ({"category": "red", "sent": 2, "capacity": each} for each in capacities)
    return [{"name": f"H{n}", "loads": [load]} for n, load in enumerate(loads)]


UNMARKED = [(None, None)] * 4


@pytest.mark.parametrize(
    ("topic", "says", "rating"),
    [
        ("hospitals", {"hospitals": sent(None)}, "N"),
        ("hospitals", {"hospitals": sent(3, None)}, "N"),
        ("hospitals", {"hospitals": sent(3, 2)}, "P"),
        (
            "hospitals",
            {"hospitals": sent(1, None), "findings": [finding("a", "a", "hospitals")]},
            "S",
        ),
        ("hospitals", {"hospitals": sent(3), "limitations": [{"kind": "overloaded_unknown"}]}, "N"),
        ("transport", eight_reds(), "P"),
        ("transport", eight_reds(20), "N"),
        ("transport", eight_reds(tracked=7), "N"),
        ("transport", eight_reds(20) | {"findings": [finding("a", "a")]}, "S"),
        ("triage", {"triage": tags(2, untagged=21)}, "N"),
        ("triage", {"triage": tags(1, over=1, untagged=21)}, "S"),
        ("command", {"command": command((2, 100), *UNMARKED)}, "N"),
        ("command", {"command": command((0, 200), *UNMARKED)}, "S"),
    ],
)
def test_what_was_not_seen_earns_neither_a_p_nor_an_m(drill, topic, says, rating):
    debriefed(drill, **says)
    assert objective(drill, topic)["rating"] == rating


def test_missed_reds_stand_beside_under_triage(drill):
    debriefed(drill, triage=tags(22, under=1, reds_missed=1))
    assert "Red patients missed: 1 of 8." in objective(drill, "triage")["analysis"]
    assert run_figures(drill.report.figures)[0].rows[0][4] == "1\n(red missed: 1 of 8)"


def test_the_stations_are_not_praised_while_a_red_card_was_missed(organisation, monkeypatch):
    monkeypatch.setattr("apps.reports.domain.drafting.assessments.TEACH_AGAIN_BELOW", 0.5)
    drill = plan(organisation, people=12)
    add_rapid_drill(drill, finished=True)
    triage = objective(drill, "triage")
    assert "Immediate cards missed" in triage["analysis"]
    assert triage["strengths"] == []


def test_people_who_were_only_expected_are_not_said_to_have_taken_part(organisation):
    passages = status_of(draft_report(plan(organisation, people=4))).content["passages"]
    assert "were expected" in passages["organisations"]


def test_figures_that_an_earlier_release_stored_are_still_laid_out():
    counts = {"patients": 23, "tagged": 23, "right": 22, "over": 0, "under": 1, "critical": 0}
    times = {"measure": "hospital", "arrived": 3, "median_s": 600, "red_median_s": 540}
    table, note = run_figures([{"name": "Bus crash", **counts, **times}])
    assert table.rows[0][-4:] == ["1", "Time to hospital", "9 min", "10 min\n(3 of 23)"]
    assert "only patients who got there" in note.text


def test_command_times_from_an_unknown_first_arrival_are_not_compared(api, organisation, drill):
    first = debriefed(drill, command=command((2, 100)))
    second = debriefed(drill, command=command((2, 0)) | {"is_first_arrival_known": False})
    assert rows(api, first, second)["Report 1"]["later"] is None
    assert "Report 1" not in [each.title for each in History(organisation, simulated=False).trends]


@pytest.mark.slow
def test_a_hospital_whose_score_cannot_be_checked_is_not_counted_as_wrong(organisation):
    drill = plan(organisation, people=4, day=CALL.date())
    add_pemaaf_exercise(organisation, drill.date)
    organisation.pemaaf_exercises.update(session=drill.sessions.first())
    with patch.multiple(ExerciseSummary, scored_rightly=0, scores_judged=0):
        alert = objective(drill, "alert")
    assert "wrong PEMAAF score" not in str(alert)
    assert "Scores that could not be checked: 11." in alert["analysis"]
