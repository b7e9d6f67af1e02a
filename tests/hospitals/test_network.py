"""Importing roads, and keeping the table current."""

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.hospitals.domain import network
from apps.hospitals.domain.directory import save_hospital
from apps.hospitals.domain.network_cache import network_of, region_of
from apps.hospitals.domain.ranking import Ranker
from apps.hospitals.forms.places import RegionForm
from apps.hospitals.roads.search import Search
from tests.hospitals.conftest import river_town, upload
from tests.hospitals.maps import Sketch


def times(organisation, position):
    ranking = Ranker(organisation).rank(position)
    return {each.hospital.name: round(each.seconds) for each in ranking.reachable}


def stored(organisation):
    folder = f"roads/{organisation.pk}"
    return {f"{folder}/{name}" for name in default_storage.listdir(folder)[1]}


def settings(organisation, **changes):
    form = RegionForm(None, region_of(organisation))
    return {field.name: field.value() for field in form if field.value()} | changes


def test_an_upload_shows_progress_and_then_its_report(web, work):
    content = river_town().road("wa", maxspeed="brisk").xml()
    page = web.post(
        "/hospitals/roads/upload/", {"file": SimpleUploadedFile("a.osm", content)}, follow=True
    )
    assert "<progress" in page.text
    work()
    assert "<code>maxspeed=brisk</code>" in web.get("/hospitals/roads/").text


def test_a_click_is_answered_from_the_table(organisation, town, monkeypatch):
    monkeypatch.delattr(Search, "outward")
    assert times(organisation, town.at("a")) == {"East": 120, "West": 180}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (river_town().xml()[:300], "damaged or cut short"),
        (Sketch("a b").way("ab", waterway="river").xml(), "holds no roads"),
        (b"%PDF-1.7", "is not an OpenStreetMap extract"),
    ],
)
def test_a_bad_file_leaves_the_old_network_in_place(web, organisation, town, work, content, cause):
    page = web.post("/hospitals/roads/upload/", {"file": SimpleUploadedFile("new.osm", content)})
    work()
    assert cause in page.text + web.get("/hospitals/roads/").text
    assert times(organisation, town.at("a")) == {"East": 120, "West": 180}
    assert stored(organisation) == network_of(organisation).files


def test_the_latest_upload_wins_and_old_files_go(
    organisation, town, django_capture_on_commit_callbacks
):
    jobs = [
        upload(organisation, river_town().road("wa", maxspeed=kmh).xml()) for kmh in ("9", "18")
    ]
    with django_capture_on_commit_callbacks(execute=True):
        for job in (jobs[1], jobs[0], jobs[1]):
            network.import_roads(organisation, job.arguments["stored"], "new.osm")
    assert times(organisation, town.at("a"))["West"] == 360
    assert stored(organisation) == network_of(organisation).files


def test_an_extract_sent_twice_is_stored_and_read_once(organisation):
    content = river_town().xml()
    assert upload(organisation, content) == upload(organisation, content)
    assert len(stored(organisation)) == 1


def test_an_extract_sent_again_just_as_its_old_copy_goes_is_read(
    organisation, town, work, monkeypatch, django_capture_on_commit_callbacks
):
    slower = upload(organisation, river_town().road("wa", maxspeed="18").xml())
    with django_capture_on_commit_callbacks() as tidying_up:
        network.import_roads(organisation, slower.arguments["stored"], "slower.osm")
    keep = network.keep

    def keep_while_the_worker_tidies_up(*arguments):
        name = keep(*arguments)
        while tidying_up:
            tidying_up.pop()()
        return name

    monkeypatch.setattr(network, "keep", keep_while_the_worker_tidies_up)
    upload(organisation, river_town().xml())
    work()
    assert times(organisation, town.at("a"))["West"] == 180


def test_a_moved_entrance_is_right_at_once_and_updates_the_table(
    organisation, town, work, monkeypatch
):
    town.east.lat, town.east.lon = town.at("c")
    save_hospital(town.east)
    assert times(organisation, town.at("a"))["East"] == 60
    assert not network.is_current(network_of(organisation))
    work()
    monkeypatch.delattr(Search, "outward")
    assert times(organisation, town.at("a"))["East"] == 60


def test_an_update_keeps_its_table_when_another_worker_drops_the_same_one(
    organisation, town, monkeypatch, django_capture_on_commit_callbacks
):
    def move_east(letter):
        town.east.lat, town.east.lon = town.at(letter)
        save_hospital(town.east)

    with django_capture_on_commit_callbacks() as tidying_up:
        move_east("c")
        network.update_table(organisation)
    move_east("e")
    build = network._build_table

    def build_while_the_other_tidies_up(*arguments):
        values = build(*arguments)
        for step in tidying_up:
            step()
        return values

    monkeypatch.setattr(network, "_build_table", build_while_the_other_tidies_up)
    with django_capture_on_commit_callbacks(execute=True):
        network.update_table(organisation)
    assert stored(organisation) == network_of(organisation).files
    assert times(organisation, town.at("a"))["East"] == 120


def test_a_changed_setting_updates_the_times(web, organisation, town, work):
    changed = settings(organisation, factor=0.5, uses_limits="", residential=18)
    assert web.post("/hospitals/settings/", changed).status_code == 302
    work()
    assert times(organisation, town.at("a")) == {"East": 120, "West": 180}
    web.post("/hospitals/settings/", settings(organisation, factor=1))
    assert times(organisation, town.at("a")) == {"East": 240, "West": 360}


def test_speeds_in_miles_are_converted_only_where_they_were_edited(web, organisation):
    organisation.units = "miles"
    organisation.save()
    web.post("/hospitals/settings/", settings(organisation, primary=50))
    assert region_of(organisation).driving == {"speeds_kmh": {"primary": 80.5}}


@pytest.mark.parametrize("content", [b"%PDF-1.7", b""])
def test_a_refused_file_is_named_first_and_an_older_failure_is_gone(web, town, work, content):
    def send(name, data):
        return web.post("/hospitals/roads/upload/", {"file": SimpleUploadedFile(name, data)})

    send("older.osm", town.xml()[:600])
    work()
    assert "older.osm" in web.get("/hospitals/roads/").text
    page = send("newer.osm", content).text
    assert "older.osm" not in page
    assert page.index("newer.osm") < page.index("Imported ")
