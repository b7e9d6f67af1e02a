"""The table of events and the pauses, laid out for reading."""

from datetime import datetime, timedelta
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.text.durations import format_duration
from apps.debriefs.report.shape import DebriefReport, EventFacts
from apps.runs.records import Flag
from apps.runs.records.kinds import WITH_A_COLOUR

_PAUSES_NAMED = 6
# An entry that comes later than this was typed in afterwards, and not held up.
_LONGEST_DELAY = timedelta(hours=3)


def lay_out_event(event: EventFacts, call: str) -> dict[str, Any]:
    time, received = datetime.fromisoformat(event["time"]), event["received"]
    is_on_the_day = time.date() == datetime.fromisoformat(call).date()
    pattern = "H:i:s" if is_on_the_day else "SHORT_MONTH_DAY_SECONDS_FORMAT"
    text, tag, after_tag = event["text"], None, ""
    if event["event"] in WITH_A_COLOUR and event["value"] in set(Category):
        # The badge takes the place of the category's word, if that is still what it is called.
        category = Category(event["value"])
        before, word, after = text.rpartition(category.word)
        if word:
            text, tag, after_tag = before, category, after
    return {
        **event,
        "time_of_day": date_format(time, pattern),
        "text": text,
        "tag": tag,
        "after_tag": after_tag,
        "doubts": doubts_of(event),
        "late": received and _format_lateness(time, datetime.fromisoformat(received)),
    }


def doubts_of(event: EventFacts) -> list[str]:
    return [Flag(flag).label for flag in event["flags"] if flag != Flag.LATE]


def _format_lateness(time: datetime, received: datetime) -> str:
    if received - time < _LONGEST_DELAY:
        return _("came in %s late") % format_duration((received - time).total_seconds())
    return _("entered on %s") % date_format(received, "SHORT_DATE_FORMAT")


def list_pauses(report: DebriefReport) -> list[dict[str, Any]]:
    """Where there are many, the table of events names them."""
    pauses = report["run"]["pauses"]
    return [
        {**pause, **{edge: datetime.fromisoformat(pause[edge]) for edge in ("start", "end")}}
        for pause in (pauses if len(pauses) <= _PAUSES_NAMED else [])
    ]
