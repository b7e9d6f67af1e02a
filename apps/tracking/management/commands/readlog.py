import json
import re
import sys
from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from apps.common import sheets
from apps.common.commands import FileCommand, add_encoding_option
from apps.common.errors import InputError
from apps.common.storage import archives
from apps.common.text.decoding import decode
from apps.common.text.translation import gettext as _
from apps.common.zones import parse_zone
from apps.tracking.logs import MOST_BYTES, ReadOptions, UnknownColumnsError, read_logs
from apps.tracking.logs.days import format_iso
from apps.tracking.logs.formats.csv import sensors
from apps.tracking.logs.records import Log
from apps.tracking.track import Track


class Command(FileCommand):
    help = "Read logger files, and print a line of JSON about each wearer in them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE")
        parser.add_argument(
            "--time-zone",
            metavar="ZONE",
            help="for files that state none: a name like Europe/Berlin, or --time-zone=-07:00",
        )
        parser.add_argument("--date", metavar="DAY", help="the drill's date, like 2026-05-16")
        parser.add_argument(
            "--columns",
            metavar="LIST",
            help="for a table whose columns are unclear, counted from 0: time=1,lat=6,lon=7",
        )
        add_encoding_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        read_options = ReadOptions(
            zone=parse_zone(options["time_zone"]) if options["time_zone"] else None,
            day=_parse_day(options["date"]) if options["date"] else None,
            columns=_parse_columns(options["columns"]) if options["columns"] else {},
            encoding=options["encoding"],
        )
        failed = False
        for name in options["files"]:
            for report in self._reports(name, read_options):
                self.stdout.write(json.dumps(report))
                failed |= report["error"] is not None
        if failed:
            self.stdout.flush()
            sys.exit(1)

    def _reports(self, name: str, options: ReadOptions) -> list[dict[str, Any]]:
        report: dict[str, Any] = {"file": name, "format": None, "fixes": 0}
        report |= {"first": None, "last": None, "warnings": ()}
        try:
            data = _read(Path(name))
            if (clock := Path(sensors.clock_path(name))).is_file():
                data = sensors.with_clock(data, _read(clock))
            logs = read_logs(data, options)
        except OSError as error:
            return [report | {"error": f"{error.strerror}."}]
        except InputError as error:
            cause, found = " ".join(error.problems), getattr(error, "format", None)
            if isinstance(error, UnknownColumnsError):
                cause += " " + _("Give them with --columns, counted from 0: time=1,lat=6,lon=7.")
            return [report | {"format": found, "error": cause}]
        if logs[0].format == "csv" and not (sheets.is_workbook(data) or archives.is_gzip(data)):
            for note in decode(data, options.encoding).notes:
                self.stderr.write(f"{name}: {note}")
        return [report | _describe(log) for log in logs]


def _describe(log: Log) -> dict[str, Any]:
    return {
        "format": log.format,
        "fixes": len(log.track),
        "first": _fix(log.track, 0),
        "last": _fix(log.track, -1),
        "warnings": [*log.warnings, *filter(None, [log.contradiction])],
        "error": None,
    } | ({"track": log.wearer} if log.wearer else {})


def _parse_columns(text: str) -> dict[str, int]:
    pairs = [re.fullmatch(r" *(time|date|lat|lon) *= *(\d{1,3}) *", x) for x in text.split(",")]
    if not all(pairs):
        problem = _("“%(text)s” does not name columns. Write it like time=1,lat=6,lon=7.")
        raise InputError(problem % {"text": text})
    return {pair[1]: int(pair[2]) for pair in pairs if pair}


def _parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        problem = _("“%(text)s” is not a date. Write it like 2026-05-16.") % {"text": text}
        raise InputError(problem) from None


def _read(path: Path) -> bytes:
    if path.stat().st_size > MOST_BYTES:
        raise archives.too_large(MOST_BYTES)
    with path.open("rb") as file:
        return file.read(None if path.is_file() else MOST_BYTES + 1)


def _fix(track: Track, index: int) -> dict[str, Any]:
    return {
        "time": format_iso(track.times[index]).replace("+00:00", "Z"),
        "lat": round(track.lats[index], 7),
        "lon": round(track.lons[index], 7),
    }
