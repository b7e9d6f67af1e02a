"""The columns of each list."""

import re
from dataclasses import replace

from apps.common import sheets
from apps.common.sheets.cells import YesOrWhen, yes_or_no_about
from apps.common.sheets.layouts import status_column
from apps.common.text.translation import gettext as _
from apps.hospitals.distribution.terms import MOST_PLACES
from apps.hospitals.sheets import cells

LONGEST_TRIP_S = 12 * 3600

_PLACES = sheets.Number(0, MOST_PLACES, whole=True)
_LON_NAMES = ["longitude", "lng", "long"]
_CLOSED = re.compile(
    r"(?i)(^|[(\[-] ?)closed\b(?! (at|on|for|to|overnight|weekends))|permanently.closed"
    r"|\bdecommissioned|\bclosed.(permanently|down|since|(in )?\d{4})|\bgeschlossen"
    r"|\b(chius|dismess)[oa]\b"
)


def _position(prefix: str = "", *others: str, required: bool = True) -> list[sheets.Column]:
    def spellings(names: list[str]) -> list[str]:
        return [f"{start} {name}" for start in (prefix, *others) for name in names]

    return [
        sheets.Column(
            f"{prefix}_{name}".lstrip("_"),
            cell,
            spellings([name, *names]),
            required,
            help=help_text,
            hints=[] if prefix else [name, names[0]],
        )
        for name, cell, names, help_text in (
            ("lat", cells.LATITUDE, ["latitude"], _("Degrees north, like 46.9012.")),
            ("lon", cells.LONGITUDE, _LON_NAMES, _("Degrees east, like -110.4034.")),
        )
    ]


def _name() -> sheets.Column:
    return sheets.Column(
        "name",
        sheets.Text(100),
        [
            *("hospital", "hospital name", "facility", "facility name", "organisation name"),
            *("organization name", "receiving hospital", "receiving facility"),
        ],
        required=True,
        hints=["name"],
        unless=[
            *("parent", "trust", "owner", "system", "alt", "former", "contact", "county", "city"),
            *("state", "region", "street"),
        ],
        careful=True,
    )


def _status() -> list[sheets.Column]:
    return [
        status_column(
            "open",
            cells.OPEN,
            ["status", "organisation status"],
            help=_("A closed hospital is left out."),
            hints=["status", "active", "operating status"],
            unless=["trauma", "teaching", "tax", "profit"],
            looks_like=yes_or_no_about(r"(?i)operational|in.service|(still|is|currently).open"),
            leave_out_if=False,
        ),
        status_column(
            "closed",
            YesOrWhen(sheets.YES_NO.names),
            help=_("yes, or the day on which it closed, leaves it out."),
            hints=["closed", "close date", "closure"],
            leave_out_if=True,
        ),
    ]


def _kind() -> list[sheets.Column]:
    return [
        status_column(
            "emergency_department",
            sheets.YES_NO,
            ["emergency services", "emergency room", "A&E"],
            help=_("no leaves it out."),
            looks_like=yes_or_no_about(r"\b(ER|ED|A&E)\b|(?i:emergency|notaufnahme)"),
            said_by=["emergency_department"],
            leave_out_if=False,
        ),
        sheets.Column(
            "acute_care",
            cells.takes_emergencies,
            ["type", "hospital type", "facility type", "sub type"],
            help=_("Its type. Psychiatric, rehabilitation and long-term care are left out."),
            leave_out_if=False,
            in_template=False,
        ),
    ]


def entrances_layout() -> sheets.Layout:
    return sheets.Layout(_("Hospitals"), [_name(), *_position("", "entrance"), *_status()])


def origins_layout() -> sheets.Layout:
    return sheets.Layout(_("Origins"), _position("", "origin"))


def directory_layout() -> sheets.Layout:
    places = [
        sheets.Column(
            colour,
            _PLACES,
            [f"{colour} patients", f"{colour} capacity", f"capacity {colour}", *others],
            help=_("How many patients of this colour it can take."),
        )
        for colour, *others in (
            ("red", "red beds", "immediate", "rot", "P1", "T1", "SK1"),
            ("yellow", "yellow beds", "delayed", "gelb", "P2", "T2", "SK2"),
            ("green", "green beds", "minor", "grün", "P3", "T3", "SK3"),
        )
    ]
    return sheets.Layout(
        _("Hospitals"),
        [
            _name(),
            *(
                replace(each, required=False, expected=True, parts=["coordinates"])
                for each in _position("", "entrance")
            ),
            sheets.Column(
                "trauma_level",
                cells.LEVELS,
                [
                    "level",
                    "trauma",
                    "trauma center level",
                    "trauma centre level",
                    "trauma designation",
                ],
                help=_("1 to 4, or blank."),
                hints=["trauma"],
                careful=True,
            ),
            sheets.Column(
                "specialities",
                cells.read_specialities,
                ["specialties", "speciality", "specialty", "services"],
                help=_("Any of: intensive care, neurosurgery, orthopaedics, plastic surgery."),
            ),
            sheets.Column(
                "helipad", sheets.YES_NO, ["has helipad", "heliport"], help=_("yes or no.")
            ),
            *places,
            sheets.Column(
                "operating_rooms", _PLACES, ["OR", "ORs", "theatres", "operating theatres"]
            ),
            sheets.Column(
                "phone",
                sheets.Text(40),
                ["telephone", "tel", "phone number", "telephone number"],
            ),
            *_status(),
            *_kind(),
            sheets.Column(
                "coordinates",
                cells.read_coordinates,
                [
                    "lat/lon",
                    "lat/long",
                    "lat/lng",
                    "latitude/longitude",
                    "GPS",
                    "GPS coordinates",
                    "WKT",
                ],
                help=_("The latitude and the longitude in one cell, in place of lat and lon."),
                in_template=False,
            ),
        ],
        examples=[
            [
                "City General",
                46.9512,
                -110.3034,
                1,
                "intensive care, neurosurgery",
                True,
                6,
                12,
                30,
                4,
            ],
            ["Lakeside Clinic", 46.8833, -110.4521, None, "", False, 0, 3, 15, 0],
        ],
        off_the_list=_CLOSED,
    )


def trips_layout() -> sheets.Layout:
    return sheets.Layout(
        _("Real trips"),
        [
            *_position("origin", "", "from", "start", "scene"),
            sheets.Column(
                "hospital",
                sheets.Text(100),
                ["destination", "to"],
                help=_("Its name in the hospital list. Or give the destination's position."),
            ),
            *_position("destination", "to", "end", required=False),
            sheets.Column(
                "minutes",
                sheets.Number(0.1, LONGEST_TRIP_S / 60, units=["min", "mins", "minutes"]),
                ["min", "drive minutes", "duration min", "time min"],
                help=_("How long the drive took. Or give it in seconds."),
            ),
            sheets.Column(
                "seconds",
                sheets.Number(1, LONGEST_TRIP_S, units=["s", "sec"]),
                ["duration s", "time s"],
            ),
            sheets.Column("label", sheets.Text(), ["trip", "note", "unit", "ambulance"]),
        ],
        examples=[[46.9012, -110.4034, "City General", None, None, 11, None, "Medic 2"]],
    )
