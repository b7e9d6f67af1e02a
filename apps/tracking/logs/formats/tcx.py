"""Garmin's Training Center XML."""

import re

import numpy as np

from apps.tracking.logs.formats.markup import Elements, Markup
from apps.tracking.logs.formats.plain_xml import is_cut_off, plain_xml
from apps.tracking.logs.formats.track_points import PointCells, read_points
from apps.tracking.logs.records import ReadOptions, Recording

_ROOT, _POINT = "TrainingCenterDatabase", "Trackpoint"
_WITHIN = ("Activity", "Track")
_COURSE = re.compile(rb"<Course[\s>]")


def read(data: bytes, options: ReadOptions) -> Recording:
    data = plain_xml(data, _ROOT, _POINT)
    course = _COURSE.search(data)  # courses come after all activities
    activities = data[: course.start()] if course else data
    recording = read_points(activities, _POINT, _find_cells, options, _WITHIN)
    if course and not len(recording.times):
        recording = read_points(data, _POINT, _find_cells, options, _WITHIN)
        recording.is_course = True
    recording.cut_off = is_cut_off(data, _ROOT)
    return recording


def _find_cells(markup: Markup, points: Elements) -> PointCells:
    names = ("Time", "LatitudeDegrees", "LongitudeDegrees", "AltitudeMeters")
    times, lats, lons, heights = (markup.child_texts(points, name) for name in names)
    return PointCells(times, lats, lons, heights, kinds=np.zeros(len(points), "S1"))
