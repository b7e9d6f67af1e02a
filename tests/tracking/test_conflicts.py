"""Files that put one wearer in two places."""

import numpy as np
import pytest

from apps.debriefs.analysis.evidence import FileEvidence
from apps.tracking import logs
from apps.tracking.files.conflicts import find_conflicts
from apps.tracking.files.reading import FileReading, FileSettings, read_for_run
from apps.tracking.track import Track
from tests.files import zipped
from tests.sketches import CALL, HERE, patient, responder, ride, run_record, walk

OWN = ride(1800, every=5)


def part(track, start_s, end_s):
    return track.between(CALL.timestamp() + start_s, CALL.timestamp() + end_s)


def noisy(track, metres):
    xs, ys = HERE.to_metres(track.lats, track.lons)
    east, north = np.random.default_rng(4).normal(0, metres, (2, len(track)))
    return Track(track.times + 0.4, *HERE.to_degrees(xs + east, ys + north))


def conflicts_among(*tracks, loggers="44444", roster=None):
    files = [
        FileEvidence(f"{n}.gpx", logger, FileReading(track))
        for n, (track, logger) in enumerate(zip(tracks, loggers, strict=False))
    ]
    return find_conflicts(files, roster or [patient("P4", logger="4")], run_record())


AGREEING = {
    "a copy": (OWN, OWN),
    "one after the other": (part(OWN, 0, 1900), part(OWN, 1901, 3600)),
    "after a change of battery on the road": (part(OWN, 0, 1790), part(OWN, 2010, 3600)),
    "overlapping": (part(OWN, 0, 2400), part(OWN, 1200, 3600)),
    "a phone beside the logger": (noisy(OWN, 4), noisy(ride(1800), 20)),
    "in GPS time": (OWN, OWN.shifted(18)),
    "a fix every two minutes": (OWN, ride(1800, every=120)),
    "both sparse": (ride(1800, every=150), ride(1800, every=120)),
    "one fills the other's gap": (
        walk((0, 0), (3600, 0), silent=[(1000, 1300)]),
        walk((1000, 0), (1100, 150), (1200, 150), (1300, 0)),
    ),
    "a stale first fix": (
        part(OWN, 0, 900),
        Track.merged([walk((901, 9000), (901, 9000)), part(OWN, 905, 3600)]),
    ),
    "apart before the run": (OWN, walk((-3000, 5000), (-100, 5000))),
    "a single fix": (OWN, part(OWN, 600, 600)),
}
CONTRADICTING = {
    "one leaves earlier": (OWN, ride(600)),
    "two minutes earlier": (OWN, ride(1680)),
    "a short piece of another's": (OWN, part(ride(600), 1000, 1120)),
    "both sparse": (ride(1800, every=150), ride(600, every=120)),
    "in another treatment area": (walk((0, 0), (3600, 0)), walk((0, 35), (3600, 35))),
    "goes on from somewhere else": (part(OWN, 0, 900), walk((901, 9000), (3600, 9000))),
    "a copy with another zone": (OWN, OWN.shifted(-1500)),
}


@pytest.mark.parametrize("case", AGREEING)
def test_files_that_tell_one_story_agree(case):
    assert conflicts_among(*AGREEING[case]) == conflicts_among(*AGREEING[case][::-1]) == []


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("case", CONTRADICTING)
def test_files_that_put_the_wearer_in_two_places_conflict(case, order):
    [conflict] = conflicts_among(*CONTRADICTING[case][::order])
    assert [file.name for file in conflict.files] == ["0.gpx", "1.gpx"]


def test_a_conflict_names_only_the_files_in_dispute_and_the_time():
    stranger = part(ride(600), 500, 3600)
    pieces = part(OWN, 0, 400), part(OWN, 401, 1200), part(OWN, 1201, 3600)
    [conflict] = conflicts_among(*pieces, stranger)
    assert conflict.message.startswith("1.gpx, 2.gpx and 3.gpx contradict each other: from 10:10 ")
    first, second, third = conflict.files
    assert (conflict.rivals_of(first), conflict.rivals_of(third)) == ([third], [first, second])


def test_a_patients_two_loggers_must_agree_but_a_teams_need_not():
    two = [patient("P4", logger="4"), patient("P4", logger="5")]
    [conflict] = conflicts_among(OWN, ride(600), loggers="45", roster=two)
    assert conflict.loggers == ["4", "5"]
    team = [responder("4", "Team 1"), responder("5", "Team 1")]
    assert conflicts_among(OWN, ride(600), loggers="45", roster=team) == []


def test_a_zip_read_as_one_log_gives_no_track_if_its_files_conflict():
    def read(other):
        data = zipped({"a.gpx": logs.write_gpx(OWN), "b.gpx": logs.write_gpx(other)})
        return read_for_run(data, run_record(), FileSettings())

    assert len(read(part(OWN, 0, 900)).track) == len(OWN)
    refused = read(ride(600, every=5))
    assert refused.track is None
    assert refused.error.startswith("a.gpx and b.gpx in this zip contradict each other")
