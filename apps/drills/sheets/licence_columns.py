"""A licence's number and expiry in a list of people."""

import calendar
import re
from collections.abc import Callable, Sequence
from datetime import date

from django.utils.translation import gettext as _

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.sheets.cells import Ask, means_nothing
from apps.common.sheets.people import SOMEONE_ELSES
from apps.common.sheets.people_rows import text_in

KINDS_OF_LICENCE = [f"{a} {b}" for a in ("licence", "license", "cert") for b in ("level", "type")]
_LONGEST_LICENCE = 40
_KINDS = ("licence", "license", "lic", "cert", "certificate", "certification", "credential")
_REGISTRIES = ("NREMT", "registry", "national registry", "state EMS", "EMS", "EMT")
_NUMBER_WORDS = ("number", "no", "nr", "num", "ID")
_EXPIRY_WORDS = ("expires", "expiry", "expiration", "exp", "valid until", "valid to", "renewal")
_OTHER_PAPERS = (
    *("driver", "drivers", "driving", "DL", "CDL", "plate", "vehicle", "card"),
    *("CPR", "BLS", "ACLS", "PALS", "PHTLS", "ticket", "order"),
)
_MONTHS = {
    word.casefold(): month
    for month in range(1, 13)
    for word in (str(month), calendar.month_abbr[month], calendar.month_name[month])
} | {"sept": 9}
_NUMBERED_KIND = re.compile(
    r"(?i)\b(emt|ff|firefighter|paramedic|level|class)\W*\d\b|\b(emt\W*)?i\W?(85|99)\b"
)


class _ExpiryCell:
    """A date, or a month, which lasts to its end. Words such as "pending" stay text."""

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], date | str | None]:
        read_day = sheets.Day().reader(column, ask)

        def read(text: str) -> date | str | None:
            if found := re.fullmatch(
                rf"(0?(?:{'|'.join(_MONTHS)}))[ ,/.-]+(20\d\d)", text.casefold()
            ):
                month, year = _MONTHS[found[1].lstrip("0")], int(found[2])
                return date(year, month, calendar.monthrange(year, month)[1])
            try:
                return read_day(text)
            except InputError:
                return text[:60]

        return read


def licence_columns() -> list[sheets.Column]:
    numbered = [f"{kind} {word}" for kind in _KINDS for word in _NUMBER_WORDS]
    registered = [f"{x} {word}" for x in _REGISTRIES for word in _NUMBER_WORDS]
    return [
        sheets.Column(
            "licence",
            sheets.Text(80),
            aliases=["license", "lic", "NREMT", *numbered, *registered],
            help=_("Its number. Leading zeros are kept."),
            hints=[*numbered, *registered, "state licence", "state license"],
            unless=[*SOMEONE_ELSES, *_OTHER_PAPERS, *_EXPIRY_WORDS, "date", "level", "type"],
        ),
        sheets.Column(
            "licence expires",
            _ExpiryCell(),
            aliases=[
                *(f"{kind} {word}".strip() for kind in ("", *_KINDS) for word in _EXPIRY_WORDS),
                *(f"{word} date" for word in ("expiry", "expiration", "exp")),
            ],
            help=_("A date, or a month such as 03/2028."),
            hints=["expires", "expiry", "expiration", "exp"],
            unless=[*SOMEONE_ELSES, *_OTHER_PAPERS],
        ),
    ]


def settle_licence(sheet: sheets.Sheet, row: sheets.Row) -> None:
    """Under "Licence", some lists have its kind, such as Paramedic: that is a qualification."""
    text = text_in(row, "licence")
    digits = len(re.findall(r"\d", text))
    is_number = digits >= 3 or (digits and not _NUMBERED_KIND.search(text))
    if not is_number or len(text) > _LONGEST_LICENCE:
        row.values["licence"] = None
        if not (means_nothing(text) or text_in(row, "qualification")):
            row.values["qualification"] = text
        elif not means_nothing(text):
            sheet.note(row, _("“%s” is no licence number, and is not kept.") % text)
    if isinstance(unread := row["licence expires"], str):
        row.values["licence expires"] = None
        sheet.note(row, _("“%s” is no date, so the licence's expiry stays as it is.") % unread)
