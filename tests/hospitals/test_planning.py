import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from apps.hospitals.basemap.viewport import to_world
from apps.hospitals.domain.network_cache import region_of
from apps.hospitals.domain.routing_table import routing_document
from apps.hospitals.domain.trips import RealTrip, add_trips, calibrate


def test_sites_stand_side_by_side(web, town):
    for name, letter in (("Market", "w"), ("Ford", "f")):
        web.post("/hospitals/planning/", {"name": name, "position": str(town.at(letter))})
    page = web.get("/hospitals/planning/", {"unit": str(town.at("g"))})
    figures = [
        (
            each.nearest.seconds,
            each.nearest_trauma_centre.seconds,
            each.unit_seconds,
            each.reaches[15].places["red"],
        )
        for _letter, each in page.context["sites"]
    ]
    assert figures == [
        pytest.approx(each, abs=0.5) for each in ((0, 300, 600, 4), (420, 420, 120, 4))
    ]


def test_a_mobile_unit_changes_the_figures_and_the_map(web, api, town):
    def band(**query):
        (x, left), (y, top) = (divmod(each, 1) for each in to_world(*town.at("f")) * 2**15)
        tile = Image.open(
            io.BytesIO(web.get(f"/hospitals/planning/15/{x:.0f}/{y:.0f}.png", query).content)
        )
        return tile.getpixel((int(left * tile.width), int(top * tile.height)))

    unit = {"unit": str(town.at("f"))}
    before, after = (api.get("/api/v1/roads/coverage/", query).json() for query in ({}, unit))
    # Of 10.2 km, 1.2 km along the ford and as much on its western approach are over 5 minutes away.
    assert before["shares"]["5"] == pytest.approx(1 - 2.4 / 10.2, abs=0.02)
    assert after["shares"]["5"] == 1
    assert after["mean_seconds"] < before["mean_seconds"]
    assert (band(), band(**unit)) == (2, 1)
    assert "off the map" in web.get("/hospitals/planning/", {"unit": "1, 1"}).text


def test_real_trips_suggest_a_factor_that_one_slow_trip_does_not_spoil(
    web, api, organisation, town, work
):
    """The minutes are those of Amram and others, on a route that their model put at 13."""
    origin = town.at("f")  # 7 minutes from East
    rows = [
        f"{origin},east,{minutes * 7 / 13}"
        for minutes in (10, 12, 11, 12, 8, 27, 10, 13, 9, 10, 11)
    ]
    content = "\n".join(["lat,lon,hospital,minutes", *rows, "1,1,East,5"]).encode()
    for _twice in range(2):
        api.post(
            "/api/v1/trips/import/",
            {"file": SimpleUploadedFile("t.csv", content)},
            format="multipart",
        )
    work()
    page = web.get("/hospitals/trips/").text
    assert (organisation.trips.count(), page.count("<circle"), "Left out: 1." in page) == (
        12,
        11,
        True,
    )
    web.post("/hospitals/trips/factor/")
    assert region_of(organisation).factor == round(11 / 13, 2)
    assert api.get("/api/v1/trips/factor/").json()["factor"] == 0.85


def test_a_trip_added_again_replaces_itself(organisation, town, work):
    for seconds in (100, 150):
        add_trips(organisation, [RealTrip("run:1:7", town.at("a"), town.at("e"), seconds)])
    work()
    trip = organisation.trips.get()
    assert (trip.seconds, round(trip.model_seconds), calibrate([trip]).factor) == (150, 120, None)


def test_a_trip_needs_a_known_end_and_a_time(api, town):
    content = b"lat,lon,hospital,minutes\n50,8,North,5\n50,8,East,\n"
    answer = api.post(
        "/api/v1/trips/import/", {"file": SimpleUploadedFile("t.csv", content)}, format="multipart"
    )
    assert [problem.split(":")[0] for problem in answer.json()["problems"]] == [
        "row 2, column “hospital”",
        "row 3, column “minutes”",
    ]


def test_a_place_far_from_any_road_is_compared_with_a_warning(web, api, organisation, town):
    far = town.at("a", 0, 3500)
    site = organisation.sites.create(name="Moor", **far._asdict())
    organisation.sites.create(name="Market", **town.at("a")._asdict())
    warning = "3.5 km from the nearest road"
    assert web.get("/hospitals/planning/").text.count(warning) == 1
    assert web.get("/hospitals/planning/", {"unit": str(far)}).text.count(warning) == 2
    assert warning in api.get(f"/api/v1/sites/{site.pk}/table/?as=csv").text
    assert warning in routing_document(organisation, far, "Moor")
    assert warning in api.get("/api/v1/roads/ranking/", far._asdict()).json()["warning"]
    assert warning in api.get("/api/v1/roads/coverage/", {"unit": str(far)}).json()["warning"]


def test_an_entrance_far_from_any_road_is_marked(api, organisation, town):
    organisation.hospitals.create(name="Moor", **town.at("a", 0, 3500)._asdict(), red=1)
    ranking = api.get("/api/v1/roads/ranking/", town.at("a")._asdict()).json()
    remarks = {each["name"]: each["remarks"] for each in ranking["destinations"]}
    assert remarks == {"Moor": ["Its entrance is far from a road"], "East": [], "West": []}


def test_a_trip_from_far_off_the_roads_does_not_count(organisation, town, work):
    add_trips(organisation, [RealTrip("moor", town.at("a", 0, 3500), town.east, 1500)])
    work()
    assert organisation.trips.get().model_seconds is None


def test_trips_are_not_doubled_after_their_hospital_is_renamed(api, organisation, town):
    for name in ("East", "Eastern General"):
        organisation.hospitals.filter(pk=town.east.pk).update(name=name)
        content = f"lat,lon,hospital,minutes\n50,8,{name},5\n50,8,{name},5\n".encode()
        file = SimpleUploadedFile("t.csv", content)
        api.post("/api/v1/trips/import/", {"file": file}, format="multipart")
    assert organisation.trips.count() == 2


@pytest.mark.slow
def test_an_evaluator_reads_the_sites_and_changes_none(web, api, evaluator, organisation, town):
    site = organisation.sites.create(name="Market", **town.at("a")._asdict())
    web.force_login(evaluator)
    api.force_authenticate(evaluator)
    page = web.get("/hospitals/planning/").text
    assert ("Market" in page, "Add the site" in page, "Remove" in page) == (True, False, False)
    answers = [
        web.post("/hospitals/planning/", {"name": "Ford", "position": "50, 8"}),
        web.post(f"/hospitals/sites/{site.pk}/delete/"),
        api.delete(f"/api/v1/sites/{site.pk}/"),
    ]
    assert [each.status_code for each in answers] == [403] * 3
