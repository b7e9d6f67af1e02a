"""A run's tags and their readings, as they are stored."""

from typing import Any

import numpy as np
from django.db.models import Count, F, Max, Min, Q, QuerySet
from django.db.models.functions import Floor
from more_itertools import map_reduce

from apps.common.categories import Category
from apps.common.text import natural_order
from apps.runs.models import Run
from apps.tracking.files.coverage import Span, covered_spans
from apps.tracking.files.domain.sources import track_of
from apps.tracking.files.matching import logger_key
from apps.tracking.live.domain.windows import window_of
from apps.tracking.loggers.domain.wearers import pins_of
from apps.tracking.models import Logger, TagReading, Wearer
from apps.tracking.radio.readings import RadioReading, Readings
from apps.tracking.radio.smoothing import smooth
from apps.tracking.track import Track

_SLOT_S = 10


def owned_tags(organisation_id: int) -> dict[str, str]:
    """The address of each tag in the inventory, by its `logger_key`."""
    tags = Logger.objects.filter(organisation=organisation_id).exclude(address="")
    return {logger_key(label): address for label, address in tags.values_list("label", "address")}


def addresses_of(wearers: QuerySet[Wearer], organisation_id: int) -> dict[str, str]:
    """Whatever the patients among them wear, each with its address if that is known."""
    owned = owned_tags(organisation_id)
    worn = wearers.exclude(patient=None).exclude(logger="").values_list("logger", flat=True)
    return {number: owned.get(logger_key(number), "") for number in worn}


def categories_of(run: Run) -> dict[str, Category]:
    worn = run.wearers.exclude(patient=None).values_list("logger", "patient__category")
    return {number: Category(category) for number, category in worn if number}


def readings_in(run: Run) -> QuerySet[TagReading]:
    """Those within the run, of tags that are still on its roster."""
    worn = run.wearers.exclude(patient=None).values("logger")
    return run.tag_readings.filter(time__range=window_of(run), tag__in=worn)


def as_readings(rows: QuerySet[TagReading]) -> Readings:
    return Readings.of(rows.values_list(*RadioReading._fields))


def readings_of(run: Run) -> Readings:
    """As they are used: a pinned reader's have the position of its pin."""
    return as_readings(readings_in(run)).pinned(pins_of(run))


def estimated_track(run: Run, tag: str) -> Track:
    """From this tag's readings alone, so it may differ a little from the debrief's."""
    readings = as_readings(readings_in(run).filter(tag=tag)).pinned(pins_of(run))
    carriers = readings.unplaced_readers()
    placed = readings.placed_by({reader: track_of(run, reader) for reader in carriers})
    found = smooth(placed, categories=categories_of(run))
    return Track.merged([each.track for each in found.values()])


def tally(run: Run, column: str) -> list[dict[str, Any]]:
    """For each "tag" or each "reader": its readings, those with no position, the first and last."""
    rows = readings_in(run).values(name=F(column))
    counted = rows.annotate(
        count=Count("pk"),
        unplaced=Count("pk", filter=Q(lat=None)),
        first=Min("time"),
        last=Max("time"),
    )
    return sorted(map(dict, counted), key=lambda row: natural_order(row["name"]))


def heard_spans(run: Run) -> dict[str, list[Span]]:
    """When each tag was heard."""
    slots = readings_in(run).annotate(slot=Floor(F("time") / _SLOT_S))
    heard = slots.values_list("tag", "slot").distinct().order_by("slot")
    times = map_reduce(heard, lambda row: row[0], lambda row: row[1] * _SLOT_S)
    record = run.settings_record()
    return {
        tag: covered_spans(Track(np.array(own, float), *np.zeros((2, len(own)))), record)
        for tag, own in times.items()
    }
