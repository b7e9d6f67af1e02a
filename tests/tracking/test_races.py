"""What two people, or a person and a phone, do at the same moment."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Event

import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.utils import timezone

from apps.accounts.domain.locking import lock_organisation
from apps.common.errors import InputError
from apps.drills.domain.locking import lock_day
from apps.runs.domain.changes import locked
from apps.runs.domain.live import start_run
from apps.runs.models import Run
from apps.tracking.files.domain.uploads import Upload, add_logs
from apps.tracking.live.domain import receiving, tracks
from apps.tracking.live.domain.clock_correction import move_positions
from apps.tracking.live.domain.devices import ensure_devices, replace_link
from apps.tracking.live.domain.receiving import (
    Delivery,
    DeliveryStatus,
    receive_report,
    receive_reports,
)
from apps.tracking.live.messages import PositionMessage, ReportedFix
from apps.tracking.loggers.domain import inventory, lending, wearers
from apps.tracking.models import Fix, FixBatch, Wearer
from apps.tracking.radio.readings import RadioReading, Readings
from apps.tracking.tags.domain.receiving import add_readings
from apps.upkeep.backups.writing import stored_files
from tests.factories import RunFactory
from tests.races import at_once, overlapping
from tests.sketches import CALL, patient, responder, ride_gpx

pytestmark = pytest.mark.django_db(transaction=True)
T = CALL.timestamp()


def device_of(run):
    wearers.replace_roster(run, [patient("P1", logger="1")])
    return ensure_devices(run.drill)[0]


def report(device, time=T):
    return receive_report(device.link.token, PositionMessage((ReportedFix(time, 51.4, 7),)))


@pytest.mark.server
def test_a_fix_takes_no_lock_on_its_organisation_or_its_day(run):
    device = device_of(run)
    with transaction.atomic():
        lock_organisation(run.drill.organisation_id)
        lock_day(run.drill)
        assert at_once(lambda: report(device)) == [DeliveryStatus.TAKEN]


@pytest.mark.server
@pytest.mark.parametrize("held", ["device", "run"])
def test_a_phone_that_must_wait_holds_up_no_other_organisations(run, monkeypatch, held):
    ours, theirs = device_of(run), device_of(RunFactory())
    is_out_of_the_batch, note = Event(), receiving.note_new_positions
    monkeypatch.setattr(
        receiving, "note_new_positions", lambda runs: is_out_of_the_batch.set() or note(runs)
    )
    with ThreadPoolExecutor(1) as pool:
        with locked(run):
            revision = Run.objects.get(pk=run.pk).revision
            if held == "device":
                tracks.lock_devices(run.drill_id)
            waiting = pool.submit(at_once, lambda: report(ours))
            assert is_out_of_the_batch.wait(20)
            assert at_once(lambda: report(theirs)) == [DeliveryStatus.TAKEN]
            assert not waiting.done()
        assert waiting.result() == [DeliveryStatus.TAKEN]
    assert ours.fixes.count() == theirs.fixes.count() == 1
    assert Run.objects.get(pk=run.pk).revision > revision


def test_a_link_that_is_being_replaced_takes_no_more(run):
    device = device_of(run)
    old = type(device).objects.select_related("link").get()
    assert (
        overlapping(lambda: replace_link(device), lambda: report(old))[1] is DeliveryStatus.CLOSED
    )
    assert not Fix.objects.exists()


def test_packing_waits_for_a_fix_that_was_begun_before_the_newest(run):
    wearers.replace_roster(run, [patient("P1", logger="1"), responder("2", "Engine 1")])
    slow, quick = ensure_devices(run.drill)
    start_run(run, timezone.now().replace(microsecond=0) - timedelta(minutes=1))
    message = PositionMessage((ReportedFix(round(timezone.now().timestamp()), 51.4, 7),))

    def overtake_and_pack():
        quick.fixes.create(**message.positions[0]._asdict())
        tracks.pack_fixes(run.pk)

    overlapping(lambda: receive_reports([Delivery(slow.link.token, message)]), overtake_and_pack)
    assert len(FixBatch.objects.get().rows) == 2 * 8 * len(tracks.FIELDS)


def test_moved_fixes_pass_each_other_and_give_way_to_the_phones_own(run):
    device = device_of(run)
    for second in (0.123, 60.123, 120.123, 180.123):
        device.fixes.create(time=T + second, lat=second, lon=7, is_by_our_clock=second < 180)
    move_positions(run, 60)
    assert list(device.fixes.order_by("time").values_list("time", "lat")) == [
        (T + 60.123, 0.123),
        (T + 120.123, 60.123),
        (T + 180.123, 180.123),
    ]


def test_readings_do_not_outlive_an_erasure_under_way(run):
    device_of(run)
    readings = Readings.of([RadioReading(T, "1", "2", -60, 51.4, 7, 5)])
    overlapping(
        lambda: Run.objects.filter(pk=run.pk).update(positions_erased_at=timezone.now()),
        lambda: add_readings(run, readings),
    )
    assert not run.tag_readings.exists()


def test_nor_does_a_file_that_was_being_uploaded(run):
    def uploads():
        yield Upload("1.gpx", ContentFile(ride_gpx(60)))
        Run.objects.filter(pk=run.pk).update(positions_erased_at=timezone.now())

    with pytest.raises(InputError, match="have been erased"):
        add_logs(run, uploads())
    assert (run.log_files.exists(), stored_files()) == (False, {})


def test_a_logger_and_its_device_are_made_once(run, organisation):
    overlapping(
        lambda: inventory.add_loggers(organisation, ["007"]),
        lambda: inventory.add_loggers(organisation, ["7"]),
    )
    assert organisation.loggers.get().label == "007"
    wearers.replace_roster(run, [patient("P1", logger="1")])
    first, second = overlapping(*[lambda: ensure_devices(run.drill)] * 2)
    assert first == second


def test_a_logger_is_out_with_one_wearer_at_a_time(run):
    later = RunFactory(drill=run.drill)
    for each in (run, later):
        wearers.replace_roster(each, [patient("P1", logger="1")])
    overlapping(
        lambda: lending.hand_out(run.wearers.all()), lambda: lending.hand_out(later.wearers.all())
    )
    assert lending.loggers_out(run.drill).get().run == later


def test_an_edit_keeps_a_hand_out_and_does_not_bring_a_removed_line_back(run):
    wearers.replace_roster(run, [responder("1", "Engine 1")])
    opened = Wearer.objects.get()

    def edit():
        wearers.save_wearer(opened, responder("1", "Engine 2"))

    overlapping(lambda: lending.hand_out(run.wearers.all()), edit)
    assert [(each.group, each.is_out) for each in run.wearers.all()] == [("Engine 2", True)]
    with pytest.raises(InputError, match="removed"):
        overlapping(lambda: wearers.delete_wearer(Wearer.objects.get()), edit)


def test_an_import_notices_a_line_that_is_being_added(run, web):
    url = f"/runs/{run.pk}/roster/import/"
    preview = web.post(url, {"file": SimpleUploadedFile("a.csv", b"logger,group\n2,Engine 2\n")})
    form = {key: preview.context[key] for key in ("content", "stamp")} | {"confirm": ""}
    _, answer = overlapping(
        lambda: wearers.save_wearer(Wearer(run=run), responder("1", "Engine 1")),
        lambda: web.post(url, form),
    )
    assert (answer.status_code, run.wearers.get().logger) == (200, "1")
