"""No page that shows a scenario's patients grows past what a weak signal can carry."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.hospitals.domain.situations import take_patients
from apps.hospitals.roads.router import Route
from apps.pemaaf.domain.dispatching import finish_exercise, make_call, propose_distribution
from apps.pemaaf.domain.exercises import hospital_links
from apps.pemaaf.models import Call
from apps.scenarios.content.generator import generate_script
from apps.scenarios.domain.library import add_scenario
from tests.hospitals.conftest import situation, town  # noqa: F401
from tests.pemaaf.conftest import set_up

pytestmark = pytest.mark.laptop  # a page's size is the same on any database


@pytest.mark.slow
def test_no_page_is_over_500_kb_with_450_patients(web, organisation, situation):  # noqa: F811
    script = generate_script("road", size=450, seed=1)
    scenario = add_scenario(organisation, script).get_absolute_url()
    organisation.hospitals.update(red=200, yellow=200, green=200)
    take_patients(situation, script)
    exercise = set_up(organisation, organisation.hospitals.all(), script)
    make_call(exercise, Call.FIRST)
    propose_distribution(exercise)
    make_call(exercise, Call.THIRD)
    alerts, played = list(exercise.alerts.all()), exercise.get_absolute_url()
    urls = [
        reverse("scenarios:list"),
        *(scenario + page for page in ("", "cases/", "patients/450/", "patients/450/edit/")),
        *(situation.get_absolute_url() + page for page in ("", "patients/", "distribution/")),
        *(played + page for page in ("", "patients/")),
        *(f"{played}hospitals/{each.pk}/?call=third" for each in alerts),
        *(each.get_absolute_url() for each in hospital_links(exercise, alerts)),
    ]
    pages = {url: web.get(url) for url in urls}
    sheet = SimpleUploadedFile("big.csv", web.get(f"{scenario}export.csv").content)
    pages["preview"] = web.post(reverse("scenarios:import-sheet"), {"file": sheet})
    finish_exercise(exercise)
    pages["result"] = web.get(f"{played}result/")
    assert {page.status_code for page in pages.values()} == {200}
    sizes = {url: len(page.content) for url, page in pages.items()}
    assert {url: size for url, size in sizes.items() if size > 500_000} == {}
    assert 'id="patients-450"' in pages[scenario].text


def test_long_routes_are_sent_for_the_nearest_hospitals(web, situation, monkeypatch):  # noqa: F811
    winding = [(51 + step / 1e4, 7 + step % 2 / 1e3) for step in range(8000)]
    monkeypatch.setattr(Route, "line", lambda route: winding)
    hospitals = web.get(situation.get_absolute_url()).context["drawn"]["hospitals"]
    drawn = [(each["label"], len(each.get("route", ()))) for each in hospitals]
    assert drawn == [("1", 8000), ("2", 0)]
