"""The columns of a list of people, under the headings that forms give them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from apps.common.sheets import YES_NO, Choice, Column, Layout, Text
from apps.common.sheets.cells import YesOrWhen, yes_or_no_about
from apps.common.sheets.layouts import status_column
from apps.common.text import fold
from apps.common.text.translation import gettext as _

LONGEST_NAME = 120
_FILLERS = (
    *("attendee", "participant", "volunteer", "guest", "registrant", "ticket", "holder"),
    *("employee", "member", "staff", "trainee"),
)
SOMEONE_ELSES = (
    *("emergency", "kin", "ICE", "parent", "parents", "guardian", "mother", "father", "spouse"),
    *("buyer", "purchaser", "booker", "order", "billing", "supervisor", "manager", "doctor"),
)
"""Words in the heading of a column that is about another person."""
_NOT_COMING = re.compile(
    r"(?i)\b(cancell?(ed|ations?)|withdr[ae]wn?|declined(?! to)|dropped out|no.shows?|refunded"
    r"|wait(ing)?.?list(ed)?|(not|no longer) (attending|coming|going|participating)|abgesagt"
    r"|(can.?t|cannot|unable to|won.?t) (attend|come|go|make it|be there)"
    r"|absagen?|abgemeldet|storniert|warteliste|verhindert|kommt nicht|nimmt nicht teil"
    r"|ritirat[oaie]|annullat[oaie]|rinunci(a|e|ato)|lista d.attesa|non (partecipa|viene))\b"
    r"|^(example:|e\.g\.|beispiel:|esempio:)"
)

_NOT_THEIR_NAME = (
    *SOMEONE_ELSES,
    *("contact", "agency", "organisation", "organization", "company", "employer", "department"),
    *("team", "group", "unit", "station", "school", "hospital", "event", "course", "form", "file"),
    *("user", "nick", "preferred", "badge", "middle", "prefix", "suffix"),
    *("type", "slot", "item", "ticket name"),
)
_NOT_THEIR_CREW = (
    *SOMEONE_ELSES,
    *("address", "apt", "apartment", "suite", "price", "cost", "phone", "type", "level", "triage"),
    *("start", "end", "time", "date", "hours", "length", "preferred", "preference", "available"),
    *("leader", "officer", "captain", "commander", "chief", "role", "position"),
)
_ROLES = {*_FILLERS, "student", "actor", "responder", "cadet", "scout", "staffmember", "assignedto"}
_TAKES_PART = r"(?i)\b(confirmed|going|join|participat(e|ing)\b|availab|present\b)"


class FormAnswer(Choice[bool]):
    """A yes or a no, which a form may word as "Yes, I will be there"."""

    def read(self, text: str) -> bool | None:
        start = re.match(r"(?i)(yes|no|ja|nein|s[iì])\s*[,.!:(–-]", text)
        return super().read(start[1] if start else text)


_ATTENDING = FormAnswer(
    {
        True: [
            *("attending", "coming", "going", "confirmed", "accepted", "approved", "registered"),
            *("checked in", "attended", "present", "active", "valid", "paid", "complete"),
            *("completed", *YES_NO.names[True]),
        ],
        False: [
            *("not attending", "not coming", "not going", "declined", "cancelled", "canceled"),
            *("refunded", "withdrawn", "rejected", "deleted", "transferred", "inactive", "no-show"),
            *("absent", *YES_NO.names[False]),
        ],
    }
)


def _are_names_by_role(heading: str, values: Sequence[str]) -> bool:
    """No aliases, since these headings are just as often values, or head a column of ticks."""
    return fold(heading) in _ROLES and any(
        x[:1].isalpha() and x.partition(" ")[2][:1].isupper() for x in values
    )


def name_columns() -> list[Column]:
    def column(name: str, longest: int, aliases: Sequence[str], *hints: str) -> Column:
        return Column(
            name, Text(longest), aliases, hints=hints, unless=_NOT_THEIR_NAME, careful=True
        )

    return [
        Column(
            "name",
            Text(LONGEST_NAME),
            (
                *("full name", "names", "first and last name", "name and surname", "Name2"),
                *("name (last, first)", "name (first, last)", "name (first and last)"),
                *("trainee", "trainees", "participant", "person", "ticket holder"),
            ),
            help=_("The whole name, unless it is in the next two columns."),
            hints=["name"],
            unless=_NOT_THEIR_NAME,
            looks_like=_are_names_by_role,
            careful=True,
            expected=True,
            parts=("first name", "last name"),
        ),
        column(
            "first name",
            LONGEST_NAME // 2,
            ("given name", "forename", "first", "name: first", "name: first name"),
            *("first name", "name first", "given name", "forename"),
        ),
        column(
            "last name",
            LONGEST_NAME // 2 - 1,
            ("family name", "surname", "last", "name: last", "name: last name"),
            *("last name", "name last", "family name", "surname"),
        ),
    ]


def agency_column() -> Column:
    words = ["agency", "organisation", "organization", "department", "employer", "company"]
    return Column(
        "agency", Text(120), [*words[1:-1], "dept", "service"], hints=words, unless=SOMEONE_ELSES
    )


def _are_fire_companies(heading: str, values: Sequence[str]) -> bool:
    return fold(heading) == "company" and all(re.search(r"\d", each) for each in values)


def crew_columns() -> list[Column]:
    def column(name: str, example: str, aliases: Sequence[str], *hints: str) -> Column:
        text = _("Such as “%s”. A name that is new joins your agencies and units.") % example
        return Column(name, Text(120), aliases, help=text, hints=hints, unless=_NOT_THEIR_CREW)

    unit = column(
        "unit",
        "Medic 3",
        ("crew", "rig", "truck", "ambulance", "vehicle", "engine", "engine company"),
        *("unit", "apparatus", "call sign", "callsign", "assigned vehicle", "crew name"),
    )
    return [
        column(
            "station",
            "Station 4",
            ("stn", "sta", "base", "home base", "firehouse", "fire hall", "house", "quarters"),
            *("station", "stn", "firehouse"),
        ),
        replace(unit, looks_like=_are_fire_companies),
        column("shift", "B", ("tour", "watch", "rota"), "shift", "platoon"),
    ]


def contact_column(longest: int = 200) -> Column:
    aliases = ["email", "e-mail address", "phone or e-mail"]
    return Column(
        "contact", Text(longest), aliases, hints=["email", "e-mail"], unless=SOMEONE_ELSES
    )


def attendance_columns() -> list[Column]:
    return [
        status_column(
            "attending",
            _ATTENDING,
            ["attend", "attendee status", "RSVP", "coming", "can attend", "able to attend"],
            help=_("Whoever is not attending is left out."),
            hints=[
                *("status", "attend", "attending", "attendance", "RSVP", "coming", "approval"),
                *("active", "make it", "be there", "take part", "taking part", "Teilnahme"),
            ],
            unless=[
                *("marital", "payment", "employment", "vaccination", "licence", "license"),
                *("certification", "before", "previous", "previously", "last year"),
            ],
            looks_like=yes_or_no_about(_TAKES_PART),
            said_by=["attending"],
            leave_out_if=False,
        ),
        status_column(
            "cancelled",
            YesOrWhen({**YES_NO.names, True: [*YES_NO.names[True], "cancelled", "canceled"]}),
            ["canceled"],
            help=_("Whoever has cancelled is left out."),
            hints=[
                *("cancelled", "canceled", "withdrawn", "refunded", "not attending", "waitlist"),
                *("declined", "not coming", "unable to attend", "cannot attend", "can't attend"),
                *("cannot make it", "can't make it", "unavailable", "not available"),
            ],
            leave_out_if=True,
        ),
    ]


def layout_of_people(
    title: str, columns: Sequence[Column], examples: Sequence[Sequence[object]]
) -> Layout:
    return Layout(
        title,
        columns,
        examples,
        fillers=_FILLERS,
        off_the_list=_NOT_COMING,
        someone_elses=SOMEONE_ELSES,
    )
