import io
import logging
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.handovers.models import Absence
from apps.tracking.live import views
from apps.tracking.live.batching import Batcher
from apps.tracking.live.domain import receiving
from apps.tracking.live.domain.devices import replace_link
from apps.tracking.live.domain.receiving import Delivery, receive_reports
from apps.tracking.live.messages import PositionMessage, ReportedFix
from tests.sketches import CALL
from tests.tracking.live.phones import send, times

T = CALL.timestamp()


def test_a_run_has_the_positions_from_shortly_before_it_until_it_ends(run, device, api):
    for second in (3601, 3600, -901, 5, -900):
        assert send(device, T + second, batt=41).status_code == 200
    fixes = api.get(f"/api/v1/runs/{run.pk}/positions/fixes/?logger=1").json()
    assert [each["time"] for each in fixes] == [T - 900, T + 5, T + 3600]
    page = api.get(f"/api/v1/runs/{run.pk}/positions/fixes/?logger=1&limit=1&offset=1").json()
    assert (page["count"], page["results"]) == (3, fixes[1:2])
    held = api.get(f"/api/v1/days/{run.drill_id}/devices/held/").json()
    assert (held["count"], held["last"]) == (2, "2026-05-16T11:00:01+02:00")


def test_outside_a_run_a_device_is_heard_but_not_followed(run, device, api):
    send(device, T - 7200, batt=41)
    [seen] = api.get(f"/api/v1/runs/{run.pk}/positions/").json()
    assert (seen["battery"], seen["lat"], seen["is_quiet"]) == (41, None, False)


def test_a_replaced_link_is_refused_and_the_new_one_goes_on_with_the_track(device):
    old = device.path
    send(device, T)
    replace_link(device)
    assert Client().get(old, {"lat": 51, "lon": 7, "timestamp": T + 1}).status_code == 404
    assert Client().get(old).status_code == 404
    send(device, T + 2)
    assert times(device) == [T, T + 2]


@pytest.mark.slow
def test_a_flood_is_put_off_for_that_device_alone_and_taken_later(devices, monkeypatch):
    flooding, other = devices
    now = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now)
    backlog = [PositionMessage((ReportedFix(T + second, 51.4, 7),)) for second in range(3599)]
    receive_reports([Delivery(flooding.link.token, report) for report in backlog])
    assert flooding.fixes.count() == 3599
    refusal = [send(flooding, T - second) for second in (1, 2, 3)][-1]
    assert (refusal.status_code, refusal["Retry-After"]) == (503, "5")
    assert T - 3 not in times(flooding)
    assert send(other, T).status_code == 200
    now += timedelta(seconds=1)
    assert send(flooding, T - 3).status_code == 200
    assert T - 3 in times(flooding)


def test_setting_the_laptops_clock_back_shuts_nobody_out(device, monkeypatch):
    send(device, T)
    earlier = timezone.now() - timedelta(hours=1)
    monkeypatch.setattr(timezone, "now", lambda: earlier)
    assert [send(device, T + second).status_code for second in (1, 2)] == [200, 200]


def test_a_body_of_no_stated_length_is_read(device):
    stream = {"wsgi.input": io.BytesIO(f"lat=51&lon=7&timestamp={T}".encode())}
    Client().generic("POST", device.path, headers={"Transfer-Encoding": "chunked"}, **stream)
    assert times(device) == [T]


def test_a_report_needs_no_cookie_and_sets_none_whatever_its_form(device):
    client, kind = Client(enforce_csrf_checks=True), "application/x-www-form-urlencoded"
    for second, content_type in enumerate([kind, f"{kind}; charset=ISO-8859-1", "text/plain"]):
        body = f"lat=51&lon=7&timestamp={T + second}"
        response = client.generic("POST", device.path.rstrip("/"), body, content_type)
        assert (response.status_code, len(response.cookies)) == (200, 0)
    assert times(device) == [T, T + 1, T + 2]
    assert client.get("/t/a%00b/", {"lat": 51}).status_code == 404


def test_too_much_at_once_is_refused(device):
    response = Client().generic("POST", device.path, b" " * (views.MOST_BYTES + 1))
    assert response.status_code == 413


def test_a_fault_is_not_acknowledged_and_its_log_holds_no_token(device, monkeypatch, caplog):
    def fail(reported):
        raise OperationalError("disk I/O error")

    monkeypatch.setattr(receiving, "_store", fail)
    handler = next(each for each in logging.root.handlers if each.name == "stderr")
    monkeypatch.setattr(handler, "stream", caplog.handler.stream)
    monkeypatch.setattr(logging.root, "handlers", [handler])
    client = Client(raise_request_exception=False)
    assert client.get(device.path, {"lat": 51, "lon": 7, "timestamp": T}).status_code == 500
    assert "Internal Server Error: /t/…/" in caplog.text
    assert device.link.token not in caplog.text


def test_a_day_that_is_out_takes_no_fix_until_it_is_back(device):
    absence = Absence.objects.create(drill=device.drill)
    assert send(device, T).status_code == 409
    assert Client().get(device.path).status_code == 409
    absence.delete()
    assert send(device, T + 1).status_code == 200
    assert times(device) == [T + 1]


def test_many_reports_cost_the_same_queries_as_one(devices):
    def queries(senders):
        report = PositionMessage((ReportedFix(T, 51.4, 7),), phone_time=T)
        with CaptureQueriesContext(connection) as captured:
            receive_reports([Delivery(each.link.token, report) for each in senders])
        return len(captured)

    assert queries(devices[:1]) == queries(devices * 3)


def test_threads_share_batches_and_each_gets_its_own_answer():
    batches, all_there = [], threading.Barrier(16)

    def double(numbers):
        batches.append(list(numbers))
        threading.Event().wait(0.02)
        return [2 * number for number in numbers]

    def submit(number):
        all_there.wait()
        return batcher.submit(number)

    batcher = Batcher(double, rest_s=0.001)
    with ThreadPoolExecutor(16) as pool:
        assert list(pool.map(submit, range(64))) == list(range(0, 128, 2))
    assert sorted(number for batch in batches for number in batch) == list(range(64))
    assert len(batches) < 64


def test_a_failed_batch_does_not_stop_the_next():
    batcher = Batcher(lambda numbers: [1 / number for number in numbers], rest_s=0)
    with pytest.raises(ZeroDivisionError):
        batcher.submit(0)
    assert batcher.submit(2) == 0.5
