"""Sensor Logger, pinned readers, and WiGLE's few readings."""

import json

import numpy as np
import pytest
from django.core.files.base import ContentFile
from django.test import Client

from apps.common.documents.pdf import render_pdf
from apps.debriefs.analysis.evidence import Evidence
from apps.debriefs.domain.gathering import gather_evidence
from apps.debriefs.report.compose import compose_report
from apps.tracking.live.app_setup import setup_sheets, setups_for
from apps.tracking.live.domain.devices import ensure_devices
from apps.tracking.live.messages import read_report
from apps.tracking.loggers.domain.wearers import pins_of, replace_roster, roster_of
from apps.tracking.models import Fix, TagReading
from apps.tracking.radio.files import read_readings, write_readings
from apps.tracking.radio.pathloss import Radio
from apps.tracking.radio.readings import RadioReading
from apps.tracking.radio.smoothing import smooth
from apps.tracking.tags.domain.receiving import add_readings_file
from bench import tag_scenes
from tests.pdfs import page_texts
from tests.sketches import HERE, SCENE, limitations, patient, responder, run_record
from tests.tracking.tags.scenes import ADDRESS, STRANGER, T, circling, metres_from, record
from tests.tracking.tags.test_live import miss, on_map


def entry(name, time, **values):
    return {"name": name, "time": round(time * 1000) * 10**6, "values": values}


def push(run, path, rows):
    """As in Sensor Logger's PUSHING.md, with the sketch's times moved to this run's call."""
    payload, shift = [], run.call.timestamp() - T
    for row in rows:
        place = {"latitude": row.lat, "longitude": row.lon, "horizontalAccuracy": row.accuracy}
        payload.append(entry("location", row.time + shift, **place))
        for address in (ADDRESS, STRANGER):
            payload.append(entry("bluetooth", row.time + shift, id=address, rssi=row.rssi))
    message = {"messageId": 0, "sessionId": "s", "deviceId": "d", "payload": payload}
    return Client().post(path, message, "application/json")


def pin(api, run, reader, spot, **more):
    lat, lon = map(float, HERE.to_degrees(*spot))
    body = {"reader": reader, "lat": lat, "lon": lon, **more}
    return api.post(f"/api/v1/runs/{run.pk}/tags/pins/", body)


@pytest.mark.slow
def test_sensor_logger_gives_the_tags_and_its_carriers_track(live, reader, web, work):
    rows = circling((10, 5), 1100, 1190)
    # Out of order, again, and to either address.
    for path, part in (("", rows[20:]), ("readings/", rows[:20]), ("", rows[20:])):
        assert push(live, reader.path + path, part).status_code == 200
    assert set(TagReading.objects.values_list("tag", "reader")) == {("T1", "2")}
    assert TagReading.objects.count() == Fix.objects.count() == len(rows)
    work()
    assert miss(web, live, (10, 5)) < 3


def test_sensor_loggers_other_entries_cost_nothing():
    payload = [
        entry("bluetooth-C300001A2B3C", T + 0.1, id=ADDRESS, rssi="-70"),
        entry("bluetooth", T + 0.2, id=ADDRESS, rssi=-60),
        entry("bluetooth", T + 1, id=ADDRESS, rssi=None),
        entry("bluetooth", T + 2, id=ADDRESS, rssi=127),
        entry("bluetoothmetadata", T, id=ADDRESS),
        entry("location", T, latitude=51, longitude=7, horizontalAccuracy=-1),
        entry("battery", T, batteryLevel=0.4),
        entry("accelerometer", T, x=1),
        *(None, "test", {"name": "location", "time": "soon"}, {"name": "bluetooth", "time": 1}),
    ]
    report = read_report("", json.dumps({"payload": payload}).encode(), T)
    assert (report.beacons, report.positions) == (((T + 0.1, ADDRESS, -70),), ())
    assert report.battery == 40


@pytest.mark.slow
def test_pinned_phones_find_a_patient_in_a_cellar_and_attend_to_nobody(live, web, api, work):
    spot, corners = (22, 3), {"R1": (20, 0), "R2": (32, 0), "R3": (20, 12), "R4": (32, 12)}
    for number, corner in corners.items():
        assert pin(api, live, number, corner, place="Cellar").status_code == 200
    devices = {each.logger: each for each in ensure_devices(live.drill)}
    wrong = HERE.to_degrees(300.0, 0.0)  # where their GPS says that they are
    for number, corner in corners.items():
        rssi = round(-59 - 24 * np.log10(np.hypot(*np.subtract(spot, corner))))
        rows = [RadioReading(T + s, "", "", rssi, *wrong, 10) for s in range(1100, 1190, 2)]
        push(live, devices[number].path, rows)
    work()
    assert miss(web, live, spot) < on_map(web, live)["radius_m"] < 12
    assert on_map(web, live)["is_unattended"]
    phone = next(x for x in api.get(f"/api/v1/runs/{live.pk}/positions/").json() if x["name"])
    assert metres_from(corners[phone["logger"]], phone["lat"], phone["lon"]) < 0.1
    track = gather_evidence(live, lambda *_args: None).tags["T1"].track
    assert metres_from(spot, track.lats[-1], track.lons[-1]) < 6

    for number in corners:
        api.delete(f"/api/v1/runs/{live.pk}/tags/pins/?reader={number}")
    work()
    assert miss(web, live, spot) > 200


def test_a_pin_is_for_a_phone_that_nobody_carries_and_outlasts_a_new_roster(run, reader, web, api):
    assert "Engine 1, who moves about" in pin(api, run, "02", (0, 0)).json()["problems"][0]
    url = f"/runs/{run.pk}/tags/pins/"
    assert "in degrees" in web.post(url, {"reader": "R1", "position": "here"}).text
    for position in ("51.4, 7.1", "51.5, 7.2"):
        web.post(url, {"reader": "R1", "place": "Hall", "position": position})
    replace_roster(run, [*roster_of(run), responder("3", "Engine 2")])
    listed = api.get(f"/api/v1/runs/{run.pk}/tags/pins/").json()
    assert listed == [{"reader": "R1", "place": "Hall", "lat": 51.5, "lon": 7.2}]
    setups = setups_for(ensure_devices(run.drill), "http://192.168.8.2")
    apps = {device.logger: [app.name for app in own] for device, own in setups.items()}
    assert apps["R1"] == ["Sensor Logger"]
    assert {"Sensor Logger", "OsmAnd"} < set(apps["2"])
    replace_roster(run, [responder("R1", "Engine 2")])
    assert pins_of(run) == {}


@pytest.mark.slow
@pytest.mark.parametrize("address", ["http://192.168.100.200:8000", "https://drills.example.org"])
def test_the_longest_sheet_is_one_page(run, reader, address):
    run.drill.name = "A very long name " * 11
    [page] = page_texts(render_pdf(setup_sheets(run.drill, [reader], address)[0]))
    assert "Sensor Logger" in page


def wigle_log(run):
    time = f"{run.call:%Y-%m-%d %H:%M:%S}"
    header = "MAC,SSID,FirstSeen,RSSI,CurrentLatitude,CurrentLongitude,AccuracyMeters,Type"
    return f"WigleWifi-1.6\n{header}\n{ADDRESS},,{time},-70,51.4,7.0,5,BLE\n".encode()


def test_wigles_readings_stay_marked_in_a_run_folder(run):
    readings = read_readings(wigle_log(run), "2.csv", "2").readings
    mixed = record(readings.rows(), circling((0, 0), 10, 12))
    again = read_readings(write_readings(mixed), "readings.csv", "").readings
    assert list(again.rows()) == list(mixed.rows())
    assert again.is_sparse.sum() == 1
    assert b"sparse" not in write_readings(record(circling((0, 0), 10, 12)))


def test_wigles_silence_does_not_make_a_patient_unattended(live, web):
    assert on_map(web, live)["is_unattended"]
    assert add_readings_file(live, ContentFile(wigle_log(live), "2.csv")).kept == 1
    assert not on_map(web, live)["is_unattended"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "draw",
    [
        lambda: tag_scenes.as_wigle_logs(tag_scenes.patrol(seed=11, width_m=150)),
        lambda: tag_scenes.cellar(seed=11, phones=4),
    ],
    ids=["WiGLE", "pinned"],
)
def test_the_circles_hold_the_patients(draw):
    scene = draw()
    held = [
        scene.error(time, tag, lat, lon) <= radius
        for tag, found in smooth(scene.readings).items()
        for time, lat, lon, radius in zip(*vars(found.track).values(), found.radii, strict=True)
    ]
    assert np.mean(held) >= 0.85


def test_wigles_readings_are_taken_to_be_as_much_too_strong_as_they_are():
    scene = tag_scenes.as_wigle_logs(tag_scenes.patrol(seed=11))
    metres = [max(scene.error(*row[:2], row.lat, row.lon), 1) for row in scene.readings.rows()]
    surplus = Radio(-59, 2.5).losses(scene.readings) - 25 * np.log10(metres)
    assert abs(surplus.mean()) < 2


@pytest.mark.slow
def test_patients_who_lie_still_get_no_time_and_no_finding_from_wigle():
    scene = tag_scenes.as_wigle_logs(tag_scenes.patrol(seed=11))
    rows = []
    for row in scene.readings.rows():
        lat, lon = HERE.to_degrees(*np.subtract(tag_scenes.MAP.to_metres(row.lat, row.lon), 30))
        rows.append(row._replace(time=T + row.time, lat=lat, lon=lon))
    roster = [patient(tag, logger=tag) for tag in scene.patients]
    unheard = Evidence(run_record([SCENE]), roster, [])
    report = compose_report(unheard.with_tags(record(rows)))
    assert {each["arrived_s"] for each in report["patients"]} == {None}
    assert report["findings"] == compose_report(unheard)["findings"]
    assert "a silence says nothing" in limitations(report)["sparse_readings"]
