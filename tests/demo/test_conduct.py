from dataclasses import replace

import pytest

from apps.debriefs.analysis.evidence import Evidence
from apps.debriefs.report.compose import compose_report
from apps.demo.domain.bus_crash import with_all_notes, with_card_numbers
from apps.demo.domain.conduct import with_conduct, with_transports
from apps.demo.simulation.tracks import Conditions, simulate
from apps.scenarios.content.ready_made import built_in_scripts
from tests.sketches import CALL


@pytest.mark.slow
def test_the_demos_hospital_keeps_a_log_and_its_controller_answers():
    script = built_in_scripts()["bus-crash"]
    folder = with_card_numbers(with_transports(simulate(Conditions(CALL, "UTC"))), script)
    run = with_conduct(with_all_notes(replace(folder.run, scenario=script)))
    report = compose_report(Evidence(run, folder.roster, []))
    (hospital,) = report["admissions"]["hospitals"]
    assert [each["level"] for each in hospital["activations"]] == ["Standby", "Full"]
    assert {(x["fate"], bool(x["went_to"])) for x in report["admissions"]["patients"]} == {
        ("arrived", True)
    }
    assert {each.get("happened") for each in report["injects"]} >= {True, False}
