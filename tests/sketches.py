"""Drills small enough to draw: waypoints in metres and seconds from the call."""

from datetime import UTC, datetime, timedelta

import numpy as np

from apps.common.categories import Category
from apps.common.geo import Projection
from apps.debriefs.analysis.evidence import Evidence, FileEvidence
from apps.debriefs.analysis.standards import Standards
from apps.debriefs.report.compose import compose_report
from apps.runs.records import AreaKind, AreaRecord, EventRecord, RunRecord, match_events
from apps.tracking import logs
from apps.tracking.files.reading import FileReading
from apps.tracking.loggers.roster import RosterEntry, WearerKind
from apps.tracking.track import Track

CALL = datetime(2026, 5, 16, 8, tzinfo=UTC)
HERE = Projection(51.4, 7.0)


def box(name, kind, x, y=0, half=50, **more):
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * half + (x, y)
    lats, lons = HERE.to_degrees(*corners.T)
    geometry = {"type": "Polygon", "coordinates": [np.column_stack([lons, lats]).tolist()]}
    return AreaRecord(name, AreaKind(kind), geometry, **more)


SCENE = box("Site", "scene", 0)
HOSPITAL = box("General", "hospital", 2000)


def walk(*waypoints, every=1, silent=()):
    """A track through (time, x) or (time, x, y), without the fixes in the `silent` spans."""
    at, xs, ys = np.array([(*point, 0)[:3] for point in waypoints], dtype=float).T
    times = np.arange(at[0], at[-1] + 0.5, every)
    for start, end in silent:
        times = times[(times <= start) | (times >= end)]
    lats, lons = HERE.to_degrees(np.interp(times, at, xs), np.interp(times, at, ys))
    return Track(times + CALL.timestamp(), lats, lons)


def ride(leaves_s, **options):
    """From the site to the hospital at 10 m/s: inside it 195 s after leaving."""
    return walk((-60, 0), (leaves_s, 0), (leaves_s + 200, 2000), (3700, 2000), **options)


def ride_gpx(leaves_s):
    return logs.write_gpx(ride(leaves_s, every=5))


def patient(label, category="red", **more):
    logger = more.pop("logger", label)
    return RosterEntry(logger, WearerKind.PATIENT, "", label, Category(category), **more)


def responder(logger, group):
    return RosterEntry(logger, WearerKind.RESPONDER, group)


def noted(time_s, kind, *cells):
    return EventRecord(CALL + timedelta(seconds=time_s), kind, *cells)


def run_record(areas=(SCENE, HOSPITAL), **more):
    end = CALL + timedelta(hours=1)
    return match_events(RunRecord("Sketch", "Europe/Berlin", CALL, end, areas=tuple(areas), **more))


def report_of(cast, standards=None, **run):
    """`cast` maps each roster entry to its track, or to None."""
    record = run_record(**run)
    files = [
        FileEvidence("file", entry.logger, FileReading(track, fixes=len(track))).cropped_to(record)
        for entry, track in cast.items()
        if track is not None
    ]
    return compose_report(Evidence(record, list(cast), files, standards=standards or Standards()))


def limitations(report):
    return {each["kind"]: each["text"] for each in report["limitations"]}
