"""The bus crash as a run in progress. It moves on only when a page that is watching asks."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import chain

import numpy as np
from django.db.models import F
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.common.geo import Floats
from apps.common.text.active_language import organisation_language
from apps.control.domain.timekeeping import shift_of
from apps.demo.domain.bus_crash import direct, note_in_own_words, treat_in_time
from apps.demo.models import Playback
from apps.demo.simulation.tags import with_tags
from apps.demo.simulation.tracks import LENGTH_S, Conditions, Simulation, simulate
from apps.runs.domain.changes import add_events, locked
from apps.runs.domain.live import start_run
from apps.runs.domain.routing import follow_transport, situation_of
from apps.runs.models import Run
from apps.runs.records import EventRecord
from apps.runs.records.clock import Clock
from apps.runs.records.kinds import STOPS_THE_CLOCK, EventKind
from apps.tracking.live.domain.devices import ensure_devices
from apps.tracking.live.domain.receiving import Delivery, receive_reports
from apps.tracking.live.messages import PositionMessage, ReportedFix
from apps.tracking.tags.domain.estimating import update_estimates
from apps.tracking.tags.domain.receiving import add_readings

# By then the tents are filling, and the first patient is about to leave.
_BEGUN = timedelta(minutes=31)
_FIX_EVERY_S = 10
_ACCURACY_M = 5
_LOW_ON_BATTERY = {"027", "052"}


def begin_playback(run: Run) -> None:
    start_run(run, timezone.now() - _BEGUN)
    situation_of(run)
    _direct_so_far(run)
    ensure_devices(run.drill)
    Playback.objects.create(run=run, played_until=run.call)
    play_on(run)
    update_estimates(run)


def _direct_so_far(run: Run) -> None:
    record, until_s = run.live_record(), _BEGUN.total_seconds()
    notes = (each(record, until_s) for each in (direct, treat_in_time, note_in_own_words))
    add_events(run, chain(*notes))
    run.events.update(received_at=F("happened_at"))


@organisation_language()
def play_on(run: Run) -> None:
    """Add all that has happened since it was last asked, however long ago that was."""
    with locked(run):
        playback = Playback.objects.filter(run=run, is_over=False).select_related("run").first()
        now = timezone.now().replace(microsecond=0)
        if playback is None or not playback.run.is_live:
            return
        # It is stored as if the computer's clock had never been changed.
        shift = shift_of(run)
        if now <= playback.played_until + shift:
            return
        turns = run.events.current().filter(kind__in=[*STOPS_THE_CLOCK, EventKind.RESUMED])
        clock = Clock.of(playback.run.call, (event.record() for event in turns))
        first, last = (playback.played_until + shift).timestamp(), now.timestamp()
        moments = np.r_[np.arange(first, last, _FIX_EVERY_S), last]
        seconds = np.array([clock.seconds_at(moment) for moment in moments.tolist()])
        # Through a pause, one position is enough.
        is_due = (np.diff(seconds, append=np.inf) > 0) & (seconds <= LENGTH_S) & (moments > first)
        receive_reports(list(_reports(run, moments[is_due], seconds[is_due])))
        _hear_tags(playback.run, moments, seconds)
        _note_events(run, moments, seconds)
        playback.played_until, playback.is_over = now - shift, bool(seconds[-1] > LENGTH_S)
        playback.save()


@cache
def _script(language: str | None) -> Simulation:
    """Its call is at zero, so its times are seconds of drill time. Its names are translated."""
    return with_tags(simulate(Conditions(datetime.fromtimestamp(0, UTC), has_mishaps=False)))


def _reports(run: Run, moments: Floats, seconds: Floats) -> Iterator[Delivery]:
    for device in run.drill.devices.select_related("link"):
        track = _script(get_language()).tracks.get(device.logger)
        if track and device.link and len(moments):
            lats, lons = (np.interp(seconds, track.times, x) for x in (track.lats, track.lons))
            rows = np.column_stack([moments, lats, lons]).round(7).tolist()
            positions = tuple(ReportedFix(time, lat, lon, _ACCURACY_M) for time, lat, lon in rows)
            full = 24 if device.logger in _LOW_ON_BATTERY else 100 - int(device.logger) % 30
            battery = full - round(seconds[-1] / 420)
            yield Delivery(device.link.token, PositionMessage(positions, battery))


def _hear_tags(run: Run, moments: Floats, seconds: Floats) -> None:
    due = _script(get_language()).folder.readings.between(seconds[0], seconds[-1])
    add_readings(run, replace(due, times=np.interp(due.times, seconds, moments).round(3)))


def _note_events(run: Run, moments: Floats, seconds: Floats) -> None:
    script, by = _script(get_language()), _("Simulated evaluator")
    due = [each for each in script.seen if seconds[0] < each.time.timestamp() <= seconds[-1]]
    if not due:
        return
    worn_by = dict(run.wearers.values_list("logger", "patient__label"))
    cards = {entry.patient: worn_by.get(entry.logger) for entry in script.folder.roster}

    def in_this_run(event: EventRecord) -> EventRecord:
        moment = round(float(np.interp(event.time.timestamp(), seconds, moments)))
        time = datetime.fromtimestamp(moment, UTC)
        return replace(event, time=time, patient=cards[event.patient] or "", by=by)

    add_events(run, [in_this_run(event) for event in due if cards[event.patient]])
    follow_transport(run)
    # Or they would be flagged as having come in late.
    run.events.filter(by=by).update(received_at=F("happened_at"))
