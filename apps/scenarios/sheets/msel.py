"""A list of injects, or master scenario events list (MSEL), as planners head its columns."""

from collections.abc import Sequence

from apps.common.sheets import Column, Layout, Text
from apps.common.text.translation import gettext as _
from apps.scenarios.scripts.script import Inject
from apps.scenarios.sheets.times import TimeCell, could_be_clock

# The fields check their own limits.
_TEXT = Text(20_000, multiline=True)
_REMARKS = ("notes", "note", "comments", "comment", "remarks", "instructions")


def msel_layout(examples: Sequence[Inject] = ()) -> Layout:
    columns = [
        Column(
            "number",
            aliases=(
                *("no", "nr", "num", "id", "serial", "ser", "item", "seq", "msel"),
                *(
                    f"{what} {number}"
                    for what in ("inject", "event", "msel", "item", "serial")
                    for number in ("number", "no", "nr", "id")
                ),
            ),
            help=_("Your own, such as 7 or INJ-07. Blank gets the next free one."),
        ),
        Column(
            "reference",
            aliases=("ref", "source reference", "your own number"),
            help=_("Your own number, if the first column holds mcidrill's."),
        ),
        Column(
            "day",
            aliases=("date", "exercise day", "Tag"),
            help=_("A date, a weekday or Day 2, if play lasts several days."),
            in_template=False,
        ),
        Column(
            "minute",
            TimeCell(),
            aliases=(
                *("minutes", "min", "time", "when", "dtg", "date time", "offset", "elapsed"),
                *("scheduled time", "real time", "delivery time", "t min"),
            ),
            help=_("Minutes, a time of day, 0900 or H+15."),
            hints=("time", "minutes", "min", "dtg", "hour", "hours"),
            unless=("actual", "response", "end", "duration", "completed"),
            careful=True,
            expected=True,
        ),
        Column(
            "inject_type",
            aliases=("type", "category", "Art"),
            help=_("In your words, such as contingency inject."),
            # Not an alias: a sheet with a column "kind" is likelier to be a whole scenario.
            hints=("kind",),
        ),
        Column("sender", _TEXT, aliases=("from", "send from", "sent from", "source", "originator")),
        Column(
            "recipient",
            _TEXT,
            aliases=(
                "to",
                "send to",
                "sent to",
                "target",
                "recipients",
                "receiver",
                "player",
                "an",
            ),
        ),
        Column(
            "method",
            _TEXT,
            aliases=("mode", "delivery", "delivery method", "delivery mode", "means", "via"),
            help=_("Radio, telephone or in person."),
        ),
        Column(
            "subject",
            _TEXT,
            aliases=("title",),
            help=_("Stands in for a message that is blank."),
            in_template=False,
        ),
        Column(
            "message",
            _TEXT,
            aliases=(
                *("inject", "event", "description", "summary", "script", "text", "details"),
                *("content", "description script", "Einlage", "Ereignis"),
            ),
            hints=("message", "description"),
            expected=True,
            parts=("subject",),
        ),
        Column(
            "expected_action",
            _TEXT,
            aliases=("expected actions", "expected outcome", "expected outcomes"),
            hints=("expected", "anticipated", "erwartete"),
        ),
        Column("objective", _TEXT, aliases=("objectives",), hints=("objective",)),
        Column(
            "controller",
            _TEXT,
            aliases=("responsible", "assigned to", "delivered by", "injected by", "owner"),
            help=_("Who delivers it: a post, or someone on the day's list."),
            hints=("controller",),
            unless=_REMARKS,
        ),
        Column("notes", _TEXT, hints=_REMARKS),
        Column(
            "status",
            help=_("A row that is omitted, deleted or cancelled is left out."),
            in_template=False,
        ),
    ]
    return Layout(
        _("Injects"),
        columns,
        examples=list_msel_rows(examples),
        fillers=("inject", "event", "msel", "exercise"),
        marks=("minute", "message", "sender", "recipient", "expected_action"),
    )


def list_msel_rows(injects: Sequence[Inject]) -> list[list[object]]:
    """In the order of play."""
    injects = sorted(injects, key=lambda inject: inject.minute)
    minutes = write_minutes([inject.minute for inject in injects])
    return [
        [
            *(each.number, each.reference, minute, each.kind, each.sender, each.recipient),
            *(each.method, each.message, each.expected_action, each.objective),
            *(each.controller, each.notes),
        ]
        for each, minute in zip(injects, minutes, strict=True)
    ]


def write_minutes(minutes: Sequence[int]) -> Sequence[object]:
    """With their unit where they would otherwise look like times of day."""
    return [f"{each} min" for each in minutes] if could_be_clock(minutes) else minutes
