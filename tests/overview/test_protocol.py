"""An organisation's triage protocol, from its set-up to what is made under it."""

from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse

from apps.accounts.forms import OrganisationForm
from apps.common.categories import Category
from apps.common.sheets.cells import CATEGORY
from apps.common.triage_systems import TriageSystem, using_system
from apps.control.domain.phone_users import evaluators_link
from apps.debriefs.analysis.evidence import Evidence
from apps.debriefs.folders.manifest import Manifest, read_manifest, write_manifest
from apps.debriefs.presentation.layout import render_printable
from apps.debriefs.report.compose import compose_report
from apps.demo.domain.days import DemoStage, add_demo_day, remove_demo
from apps.drills.domain.days import copy_drill
from apps.drills.lectures.decks import deck_of
from apps.drills.models import Lecture
from apps.overview.pack.parts import PackPart
from apps.overview.pack.printing import Printing
from apps.scenarios.domain.library import copy_scenario, scenarios_of
from apps.scenarios.triage import Protocol, protocols_in, scenario_protocol
from apps.tracking.loggers.domain.lending import open_run
from apps.tracking.loggers.roster import RosterEntry, WearerKind
from tests import sketches
from tests.days import plan
from tests.factories import DrillFactory


def follow(organisation, protocol):
    organisation.protocol = protocol
    organisation.save()


@pytest.mark.parametrize(
    ("typed", "protocol"),
    [
        ({"time_zone": "Europe/London"}, "TST"),
        ({"time_zone": "UTC", "country": "DE"}, "mSTaRT"),
        ({"time_zone": "America/Denver"}, "START"),
        ({"time_zone": "Europe/Berlin", "protocol": "PRIOR"}, "PRIOR"),
    ],
)
def test_a_new_organisation_starts_with_its_countrys(db, typed, protocol):
    typed = {"name": "EMS", "paper": "a4", "units": "miles", **typed}
    form = OrganisationForm({f"organisation-{name}": value for name, value in typed.items()})
    assert form.save().protocol == protocol


@pytest.mark.parametrize("protocol", list(TriageSystem))
def test_every_name_that_is_shown_is_read_back(protocol):
    with using_system(protocol):
        for category in Protocol(protocol).categories:
            assert CATEGORY.read(category.label) is category
            assert CATEGORY.read(category.label_with_colour) is category


@pytest.mark.parametrize("protocol", list(TriageSystem))
def test_the_ready_made_scenarios_and_the_lecture_follow_it(organisation, protocol):
    follow(organisation, protocol)
    for scenario in list(scenarios_of(organisation)):
        script = copy_scenario(scenario).script  # which is checked when it is saved
        assert script.protocol is scenario_protocol(protocol)
        assert script.categories == list(Protocol(protocol).categories)
    slides = deck_of(DrillFactory(organisation=organisation, protocol=protocol), Lecture.TRIAGE)
    assert tuple(each.chart.protocol for each in slides if each.chart) == protocols_in(protocol)
    shown = {each.example.result.category for each in slides if each.example}
    assert shown >= {"red", "yellow", "green"}
    said = str([(each.title, each.points, each.notes, each.rows) for each in slides])
    assert ("JumpSTART" in said) is (protocol is TriageSystem.START)


def test_what_was_planned_keeps_its_protocol_when_the_organisation_changes(organisation, web):
    follow(organisation, "TST")
    day = plan(organisation)
    follow(organisation, "PRIOR")
    assert {x.script.protocol for x in scenarios_of(organisation).exclude(built_in="")} == {"PRIOR"}
    run = open_run(day.sessions.exclude(scenario=None).first())
    assert (run.system, run.categories[-1]) == ("TST", "silver")
    for url in (
        reverse("lectures:slides", args=[day.pk, "triage"]),
        evaluators_link(run).get_absolute_url(),
    ):
        page = web.get(url).text
        assert (">P1<" in page, "SK I" in page) == (True, False)
    assert copy_drill(day, name="Next", day=date(2030, 1, 1), with_people=False).protocol == "PRIOR"


@pytest.mark.slow
def test_the_demo_is_simulated_under_start_whatever_the_organisation_follows(organisation):
    follow(organisation, "PRIOR")
    run = add_demo_day(organisation, stage=DemoStage.PLANNED)
    assert (run.system, run.script.protocol) == ("START", None)
    remove_demo(organisation)
    assert all(scenario.built_in for scenario in organisation.scenarios.all())


def test_the_transport_log_names_the_first_to_go_as_the_day_does(organisation):
    drill = DrillFactory(organisation=organisation, protocol="TST")
    [logs] = Printing(drill, PackPart.LOGS, "").documents
    assert "then, P1 first" in logs.html


def test_a_generated_scenario_follows_it_unless_told_otherwise(organisation, api):
    follow(organisation, "SALT")
    order = {"mechanism": "road", "size": 4, "seed": 1}
    made = [
        api.post("/api/v1/scenarios/generate/", order | more, format="json").json()
        for more in ({}, {"protocol": None})
    ]
    assert [each["protocol"] for each in made] == ["SALT", None]


@pytest.mark.parametrize(
    ("system", "tag", "right"), [(TriageSystem.MSTART, "SK III", "SK I"), (None, "green", "red")]
)
def test_a_debrief_is_written_and_printed_in_its_runs_names_alone(system, tag, right):
    tagged = replace(sketches.noted(60, "triaged", "1"), value="green")
    run = sketches.run_record(events=(tagged,), system=system)
    assert read_manifest(write_manifest(Manifest(run, {}))).run.system is system
    roster = [RosterEntry("", WearerKind.PATIENT, patient="1", category=Category.RED)]
    with using_system("TST"):
        report = compose_report(Evidence(run, roster, []))
        paper = render_printable(report, "a4", "kilometres")
    assert f"tagged {tag}" in report["findings"][0]["text"]
    assert report["triage"]["matrix"]["red"]["green"] == 1
    assert (f'triage-red">{right}<'.lower() in paper.lower(), ">P1<" in paper) == (True, False)
