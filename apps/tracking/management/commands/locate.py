import math
from argparse import ArgumentParser
from contextlib import suppress
from datetime import UTC
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from apps.common import sheets
from apps.common.commands import FileCommand, add_encoding_option
from apps.common.errors import InputError
from apps.common.storage import archives
from apps.common.text import natural_order
from apps.common.text.translation import gettext as _
from apps.common.zones import parse_zone
from apps.tracking.logs.days import format_iso
from apps.tracking.radio.addresses import Register
from apps.tracking.radio.calibration import Known
from apps.tracking.radio.files import read_readings
from apps.tracking.radio.readings import Estimate, Readings
from apps.tracking.radio.tables import MOST_BYTES
from apps.tracking.radio.tracker import follow

_MOST_TIMES = 100_000
_MOST_TAGS = 5_000


class Command(FileCommand):
    help = "Estimate where radio tags were, from the readings up to each moment, and print CSV."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "files",
            nargs="+",
            metavar="READINGS",
            help="time, tag, reader, rssi, lat, lon, accuracy; or a WiGLE or Network Survey log",
        )
        parser.add_argument("--every", default="10", metavar="SECONDS")
        parser.add_argument("--rssi-at-1m", metavar="DBM", help="estimated unless given")
        parser.add_argument("--exponent", metavar="N", help="of the path loss; likewise")
        parser.add_argument(
            "--tag", action="append", default=[], help="only this tag; may be repeated"
        )
        parser.add_argument(
            "--known",
            action="append",
            default=[],
            metavar="TAG=LAT,LON",
            help="a tag that lay at a known spot, to estimate the constants from",
        )
        parser.add_argument("--time-zone", metavar="ZONE", help="for times that state none (UTC)")
        add_encoding_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        every = _number("--every", options["every"], 0.1, 86_400) or 10
        rssi_at_1m = _number("--rssi-at-1m", options["rssi_at_1m"], -120, 20)
        exponent = _number("--exponent", options["exponent"], 1, 8)
        readings = self._read(options)
        spots = dict(_spot(text, readings) for text in options["known"])
        first, last = readings.times[[0, -1]]
        count = math.floor((last - first) / every + 1e-6) + 1
        if count > _MOST_TIMES:
            problem = _(
                "The readings go from %(first)s to %(last)s, which is more than %(most)d steps. "
                "Check their times, or give a longer --every."
            )
            words = {"first": format_iso(first), "last": format_iso(last), "most": _MOST_TIMES}
            raise InputError(problem % words)
        times = (first + every * np.arange(count)).round(3).tolist()
        self.stdout.write("time,tag,lat,lon,radius_m")
        progress = self.progress()
        for done, found in enumerate(follow(readings, times, Known(rssi_at_1m, exponent, spots))):
            progress(done / count, _("Locating the tags"))
            self.stdout.write(_lines(found), ending="")

    def _read(self, options: dict[str, Any]) -> Readings:
        zone = parse_zone(options["time_zone"]) if options["time_zone"] else UTC
        register = Register(dict.fromkeys(options["tag"], "")) if options["tag"] else None
        files = []
        for path in map(Path, options["files"]):
            if path.stat().st_size > MOST_BYTES:
                raise InputError(f"{path}: {archives.too_large(MOST_BYTES)}")
            data, name = path.read_bytes(), str(path)
            files.append(read_readings(data, name, name, register, zone, options["encoding"]))
            for note in files[-1].notes:
                self.stderr.write(note)
        readings = Readings.of(chain.from_iterable(file.readings.rows() for file in files))
        words = {"names": ", ".join(options["files"]), "most": _MOST_TAGS}
        if not len(readings):
            problem = _("%(names)s: no reading of a tag has a time and a strength below 0 dBm.")
            raise InputError(problem % words)
        if not readings.is_placed.any():
            problem = _("%(names)s: no reading of a tag has its reader's position (lat, lon).")
            raise InputError(problem % words)
        if len(np.unique(readings.tags)) > _MOST_TAGS:
            raise InputError(_("%(names)s: over %(most)d tags. Name yours with --tag.") % words)
        if unplaced := int((~readings.is_placed).sum()):
            self.stderr.write(_("Readings left out for want of a good position: %d.") % unplaced)
        return readings


def _number(option: str, text: str | None, least: float, most: float) -> float | None:
    if text is None:
        return None
    with suppress(ValueError):
        if least <= (value := float(text)) <= most:
            return value
    problem = _("%(option)s takes a number from %(least)g to %(most)g, not “%(text)s”.")
    raise InputError(problem % {"option": option, "least": least, "most": most, "text": text})


def _spot(text: str, readings: Readings) -> tuple[str, tuple[float, float]]:
    name, _equals, place = text.rpartition("=")
    lat, _comma, lon = place.partition(",")
    tag = Register(dict.fromkeys(np.unique(readings.tags).tolist(), "")).find(name)
    if tag is None:
        raise InputError(_("--known %s names no tag that was heard. Write TAG=LAT,LON.") % text)
    return tag, (_number("--known", lat, -90, 90) or 0, _number("--known", lon, -180, 180) or 0)


def _lines(estimates: list[Estimate]) -> str:
    rows = [
        (format_iso(time), tag, round(lat, 7), round(lon, 7), round(radius_m, 1))
        for time, tag, lat, lon, radius_m in sorted(estimates, key=lambda e: natural_order(e.tag))
    ]
    return sheets.write_csv([], rows, mark=False).decode().removeprefix("\n")
