"""The files in a gzip or a zip, which together keep to the limit on size."""

from collections.abc import Iterator
from dataclasses import dataclass

from apps.common.errors import InputError
from apps.common.storage import archives
from apps.common.text.translation import gettext as _
from apps.tracking.logs import limits
from apps.tracking.logs.formats import csv
from apps.tracking.logs.formats.csv.sensors import clock_path
from apps.tracking.logs.records import LogError

_PICTURES = {".png", ".jpg", ".jpeg", ".gif", ".bmp"}
_PROBE_BYTES = 2**16


@dataclass(frozen=True)
class File:
    name: str
    data: bytes
    whole: bool = True
    zipped: bool = False
    clock: bytes = b""
    """The file beside it that says when its count of seconds began."""


def unpack(data: bytes, failures: dict[str, InputError]) -> Iterator[File]:
    """A plain file gives itself. What cannot be taken out of a zip is put in `failures`."""
    room = limits.MOST_BYTES
    for file in _files(File("", *_gunzip(data)), failures, zips_left=2):  # a KMZ may be zipped
        # Each file counts for something, and a failed one may have cost much to unpack.
        least = limits.MOST_BYTES // archives.MOST_FILES
        room -= max(len(file.data), least) if file else limits.MOST_BYTES // 16
        if room < 0:
            raise archives.too_large(limits.MOST_BYTES)
        if file:
            yield file


def _files(file: File, failures: dict[str, InputError], zips_left: int) -> Iterator[File | None]:
    if not zips_left or not archives.is_zip(file.data) or csv.is_workbook(file.data):
        yield file
        return
    members = archives.zip_members(file.data)
    if not members:
        raise LogError(_("The zip is empty."))
    by_path = {str(member.path): member for member in members}
    wanted = [each for each in members if each.path.suffix.lower() not in _PICTURES]
    for member in wanted or members:
        name = f"{file.name}/{member.path}".removeprefix("/")
        try:
            beside = by_path.get(clock_path(str(member.path)))
            clock = beside.read(_PROBE_BYTES) if beside else b""
            inner = File(name, *_gunzip(member.read(limits.MOST_BYTES)), zipped=True, clock=clock)
            yield from _files(inner, failures, zips_left - 1)
        except InputError as error:
            failures[name] = error
            yield None


def _gunzip(data: bytes) -> tuple[bytes, bool]:
    if len(data) > limits.MOST_BYTES:
        raise archives.too_large(limits.MOST_BYTES)
    if not archives.is_gzip(data):
        return data, True
    archives.gunzip(data[:_PROBE_BYTES], limits.MOST_BYTES)  # a bomb shows in its beginning
    data, whole = archives.gunzip(data, limits.MOST_BYTES)
    if not data and not whole:
        raise LogError(_("The gzip is damaged or cut off. Copy it again."))
    return data, whole
