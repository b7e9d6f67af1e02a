"""What logger software calls its columns, in several languages."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from apps.common.text import fold


class ColumnMeaning(Enum):
    LAT = auto()
    LON = auto()
    POSITION = auto()
    """Latitude and longitude in one cell."""
    TIME = auto()
    """A date, a time of day, or both: the cells tell which."""
    NORTH_SOUTH = auto()
    EAST_WEST = auto()
    STATUS = auto()
    HEIGHT = auto()
    ZONE = auto()
    LOGGER = auto()
    WEARER = auto()
    """Or else a place, a lap or the row itself: the cells tell which."""
    YEAR = auto()
    MONTH = auto()
    DAY = auto()
    HOUR = auto()
    MINUTE = auto()
    SECOND = auto()
    MILLISECOND = auto()


def _words(text: str) -> frozenset[str]:
    return frozenset(map(fold, text.split()))


# A whole name, units in brackets aside.
_NAMES = {
    ColumnMeaning.LAT: _words("y ycoord ycoordinate pointy"),
    ColumnMeaning.LON: _words("x xcoord xcoordinate pointx"),
    ColumnMeaning.POSITION: _words(
        "position location coordinates coords koordinaten wkt geometry latlon latlong latlng "
        "lonlat latitudelongitude longitudelatitude"
    ),
    ColumnMeaning.TIME: _words("t ts tst when recordedat"),
    ColumnMeaning.NORTH_SOUTH: _words("ns northsouth lathemisphere latdir latref latituderef"),
    ColumnMeaning.EAST_WEST: _words("ew ow eo eastwest lonhemisphere londir lonref longituderef"),
    ColumnMeaning.STATUS: _words(
        "valid validity fix fixmode fixtype fixstatus fixquality gpsfix gpsstatus gpsvalid status "
        "gültig"
    ),
    ColumnMeaning.HEIGHT: _words("height altitude alt ele elevation höhe"),
    ColumnMeaning.ZONE: _words("timezone tz zone utcoffset utcofst gmtoffset zeitzone"),
    ColumnMeaning.LOGGER: _words(
        "logger loggerid device deviceid devicename tracker trackerid imei unitid collarid "
        "individuallocalidentifier taglocalidentifier devicetag"
    ),
    ColumnMeaning.WEARER: _words(
        "id name title user username userid person wearer participant patient callsign team unit "
        "vehicle track trackid trackname tid uid"
    ),
    ColumnMeaning.YEAR: _words("year yr yyyy jahr"),
    ColumnMeaning.MONTH: _words("month mon monat"),
    ColumnMeaning.DAY: _words("day tag"),
    ColumnMeaning.HOUR: _words("hour hours hr hh stunde"),
    ColumnMeaning.MINUTE: _words("minute minutes min"),
    ColumnMeaning.SECOND: _words("second seconds sec ss sekunde"),
    ColumnMeaning.MILLISECOND: _words("ms msec millisecond milliseconds millis"),
}
# One word of a name.
_WORDS = {
    ColumnMeaning.LAT: _words(
        "lat latitude lattitude latitud latitudine breite breitengrad breedte breedtegraad "
        "breddegrad szerokość šířka leveysaste enlem широта πλάτος 纬度 緯度 위도 gpslat "
        "gpslatitude"
    ),
    ColumnMeaning.LON: _words(
        "lon long lng longitude longtitude longitud longitudine länge laenge längengrad "
        "laengengrad lengte lengtegraad lengdegrad længdegrad długość délka pituusaste boylam "
        "долгота μήκος 经度 經度 経度 경도 gpslon gpslongitude"
    ),
    ColumnMeaning.TIME: _words(
        "time timestamp datetime date day utc gmt epoch unix unixtime gpstime gpsdate localtime "
        "localdate utctime utcdate zeit uhrzeit ortszeit zeitstempel zeitpunkt datum heure temps "
        "horodatage fecha hora tiempo data ora orario tijd tijdstip tid dato czas godzina čas aika "
        "päivämäärä tarih saat время дата 时间 時間 時刻 日期 日付 日時 시간 날짜"
    ),
}
_AXES = _NAMES[ColumnMeaning.LAT] | _NAMES[ColumnMeaning.LON]
_COORDINATES = _WORDS[ColumnMeaning.LAT] | _WORDS[ColumnMeaning.LON]
# Words that make a column about something other than the fix itself.
_ASIDE = _words(
    "start starttimestamp end elapsed duration lap leg sleep moving total delta diff interval "
    "error err accuracy acc sigma std sd home target dest destination zone boot reboot ttf week"
)
_SECOND_BEST = _words("server received receive upload uploaded created logging system phone")
_DATE = _words("date day datum fecha data dato gpsdate utcdate localdate дата 日期 日付 날짜")
_UTC = _words("utc gmt utctime utcdate zulu")
_CLOCK = _WORDS[ColumnMeaning.TIME] - _DATE - _UTC
_LOCAL = _words("local lcl localtime localdate lokal lokale ortszeit locale lmt")
_OFFSET = re.compile(r"(?:utc|gmt) ?([+-]\d\d?(?::?\d\d)?)")


@dataclass(frozen=True)
class Name:
    role: ColumnMeaning | None = None
    whole: str = ""
    words: frozenset[str] = frozenset()
    zone: str | None = None
    """The zone that the name states, as in `UTC TIME` or `Time (GMT+2)`."""

    @property
    def is_local(self) -> bool:
        return bool(self.words & _LOCAL)

    @property
    def is_date(self) -> bool:
        return bool(self.words & _DATE) and not self.words & _CLOCK

    @property
    def is_axis(self) -> bool:
        """`x` and `y` are degrees in a GIS, but not in a phone's other sensors."""
        return self.whole in _AXES

    @property
    def is_plain_coordinate(self) -> bool:
        """`Latitude`, with no word to say whose it is."""
        return self.role is not None and self.whole in _COORDINATES

    @property
    def is_second_best(self) -> bool:
        return bool(self.words & _SECOND_BEST)


@lru_cache(maxsize=1024)
def read_name(text: str) -> Name:
    text = unicodedata.normalize("NFC", text[:80])
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    words = frozenset(map(fold, re.findall(r"[^\W\d_]+", spaced)))
    offset = _OFFSET.search(text.lower())
    zone = offset[1] if offset else "UTC" if words & _UTC and not words & _LOCAL else None
    whole = fold(re.sub(r"[(\[].*|(?i:m/s)", "", text))
    roles = [role for role, names in _NAMES.items() if whole in names]
    if not roles and not words & _ASIDE:
        roles = [role for role, known in _WORDS.items() if words & known]
        if ColumnMeaning.TIME in roles:  # GPSLogger's time_long is no longitude
            roles = [ColumnMeaning.TIME]
    return Name(roles[0] if len(roles) == 1 else None, whole, words, zone)
