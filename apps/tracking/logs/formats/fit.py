"""Garmin's FIT. Decoded here because libraries stop at the first damaged message."""

import re
import struct
from array import array
from contextlib import suppress

import numpy as np

from apps.common.text.translation import gettext as _
from apps.tracking.logs import limits
from apps.tracking.logs.formats import fit_messages
from apps.tracking.logs.formats.fit_messages import DamageError, MessageLayout
from apps.tracking.logs.records import Fault, ReadOptions, Recording

_EPOCH = 631_065_600  # 1989-12-31, from which FIT counts its seconds
_FIRST_DATED = 0x1000_0000  # smaller times count from when the device was switched on
_NO_TIME, _NO_POSITION = 0xFFFF_FFFF, 0x7FFF_FFFF
_FILE_ID, _RECORD, _COURSE_FILE = 0, 20, 6
_LONGEST_PAUSE_S = 30 * 86_400
_MESSAGES_PER_FIX = 4
_FURTHEST_LOOK_BACK = 4096
_HEADER = re.compile(rb"[\x0c\x0e].{7}\.FIT", re.DOTALL)
_RECORD_DEFINITION = rb"[\x40-\x4f\x60-\x6f]\0(?:\0\x14\0|\x01\0\x14)"


def is_fit(data: bytes) -> bool:
    return bool(_HEADER.match(data))


def read(data: bytes, options: ReadOptions) -> Recording:
    decoder, start = _Decoder(data), 0
    while header := _HEADER.search(data, start):  # files may be chained
        start = decoder.read_file(header.start())
    stamps, lats, lons = np.array(decoder.records, np.float64).reshape(-1, 3).T
    lats, lons = (np.where(x == _NO_POSITION, np.nan, x * 180 / 2**31) for x in (lats, lons))
    times = np.where(stamps < _FIRST_DATED, np.nan, stamps + _EPOCH)
    breaks = np.array(decoder.breaks, np.intp)
    recording = Recording(times, lats, lons, breaks=breaks, cut_off=decoder.cut_off)
    recording.is_course = decoder.is_course
    recording.mark((stamps == _NO_TIME) & ~np.isnan(lats), Fault.NO_TIME)
    if decoder.unchecked and not decoder.breaks and not decoder.cut_off:
        recording.notes.append(
            _(
                "Its length or checksum is missing or wrong, as when a device loses power. "
                "Every whole fix was kept."
            )
        )
    return recording


class _Decoder:
    def __init__(self, data: bytes) -> None:
        self.records = array("q")
        """Time, latitude and longitude of each record in turn."""
        self.breaks: list[int] = []
        self.cut_off = self.unchecked = self.is_course = False
        self._data = data
        self._layouts: dict[int, MessageLayout] = {}
        self._time = _NO_TIME
        self._messages = 0
        self._sound_until = 0
        self._wary = False

    def read_file(self, start: int) -> int:
        """Read the file whose header is here, and tell where it ends."""
        data = self._data
        place = start + data[start]
        end = place + int.from_bytes(data[start + 4 : start + 8], "little")
        following = _HEADER.search(data, start + 12)
        room = following.start() if following else len(data)
        fits = place < end <= room - 2
        # Some devices leave the header out of the checksum.
        self._wary = not fits or all(
            fit_messages.checksum(data[first : end + 2]) for first in (start, place)
        )
        self.unchecked |= self._wary
        if self._wary and end + 2 != room:
            self.cut_off, end = end > room, room
        self._count_message()
        self._layouts, self._time, self._sound_until = {}, _NO_TIME, place
        while place < end:
            self._count_message()
            try:
                place = self._read_message(place, end)
            except (DamageError, EOFError) as error:
                place = self._recover(place, end, ran_out=isinstance(error, EOFError))
        limits.check_fixes(len(self.records) // 3)
        return max(end, start + 12)

    def _count_message(self) -> None:
        self._messages += 1
        limits.check_fixes(self._messages // _MESSAGES_PER_FIX)

    def _read_message(self, place: int, end: int) -> int:
        header = self._data[place]
        if header & 0xC0 == 0x40:
            defined, after = fit_messages.read_definition(self._data, place, end)
            self._layouts[header & 0x0F] = defined
            self._sound_until = after
            return after
        compressed = header & 0x80
        layout = self._layouts.get(header >> 5 & 3 if compressed else header)
        if layout is None:
            raise DamageError
        after = place + 1 + layout.size
        if after > end:
            raise EOFError
        time = layout.value(self._data, place, fit_messages.TIME, _NO_TIME)
        if compressed and layout.has(fit_messages.TIME) and self._wary and time != _NO_TIME:
            raise DamageError
        if compressed and self._time != _NO_TIME:
            time = self._time + (header - self._time) % 32
        if time != _NO_TIME:
            self._keep_time(time, is_record=layout.message == _RECORD)
            self._sound_until = after
        self._keep(layout, place, time)
        return after

    def _keep_time(self, time: int, *, is_record: bool) -> None:
        is_set = _FIRST_DATED <= self._time < _NO_TIME
        if self._wary and is_set and abs(time - self._time) > _LONGEST_PAUSE_S:
            if is_record or time == 0:
                raise DamageError
        elif is_record or not self._wary or is_set:
            self._time = time

    def _keep(self, layout: MessageLayout, place: int, time: int) -> None:
        if layout.message == _RECORD:
            lat = layout.value(self._data, place, fit_messages.LAT, _NO_POSITION)
            lon = layout.value(self._data, place, fit_messages.LON, _NO_POSITION)
            self.records.extend((time, lat, lon))
        elif layout.message == _FILE_ID and not self.records:
            file_type = layout.value(self._data, place, fit_messages.FILE_TYPE, 0)
            self.is_course = file_type == _COURSE_FILE

    def _recover(self, place: int, end: int, *, ran_out: bool) -> int:
        """Where sound messages begin again."""
        start = max(self._sound_until + (self._sound_until == place), place - _FURTHEST_LOOK_BACK)
        resumed = (
            end if len(self.breaks) >= limits.MOST_DAMAGED_PLACES else self._search(start, end)
        )
        if resumed < end or not (ran_out or self.cut_off or end - place <= 2):
            self.breaks.append(len(self.records) // 3)
        # What is left may be only the checksum of a file that states no length.
        self.cut_off |= resumed == end and ran_out and end - place > 2
        self._sound_until = resumed
        return resumed

    def _search(self, start: int, end: int) -> int:
        """A definition of records, or a known kind of message whose time follows on."""
        timed = {key: each for key, each in self._layouts.items() if each.has(fit_messages.TIME)}
        known = self._time != _NO_TIME
        beginnings = [each.beginning(key, self._time) for key, each in timed.items() if known]
        pattern = re.compile(b"(?=%s)" % b"|".join([_RECORD_DEFINITION, *beginnings]), re.DOTALL)
        for match in pattern.finditer(self._data, start, end):
            place = match.start()
            self._count_message()
            with suppress(DamageError, EOFError, struct.error):
                if layout := timed.get(self._data[place]):
                    time = layout.value(self._data, place, fit_messages.TIME, _NO_TIME)
                    if -60 <= time - self._time <= 86_400:
                        return place
                else:
                    fit_messages.read_definition(self._data, place, end)
                    return place
        return end
