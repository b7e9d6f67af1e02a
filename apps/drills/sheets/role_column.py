"""The column `role` of a list of people."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.common import sheets
from apps.common.sheets.cells import Ask, means_nothing
from apps.common.sheets.people import SOMEONE_ELSES
from apps.common.sheets.values import BLANK
from apps.common.text import fold, one_line
from apps.common.text.translation import quoted
from apps.drills.domain.posts import Posts
from apps.drills.roles import Place, Post
from apps.drills.roles.qualifications import read_qualification
from apps.drills.roles.vocabulary import RESPONDER
from apps.drills.roles.words import listed_title, read_role

_MOST_ASKED = 20
_LONGEST = 80
_LAY_TRADES = {"volunteer", "lay", "layperson", "laie", "volontario", "volontaria"}
_OPEN = {
    "any",
    "anything",
    "either",
    "tbd",
    "tba",
    "tbc",
    "open",
    "unassigned",
    "nopreference",
    "egal",
    "beliebig",
    "offen",
    "indifferente",
    "qualsiasi",
    "dadefinire",
}


@dataclass(frozen=True)
class RoleCell:
    """What one cell says."""

    text: str
    place: Place | None
    is_trade: bool = False
    """It is a job, such as paramedic."""

    def __str__(self) -> str:
        return listed_title(self.place) if self.place else self.text


@dataclass(frozen=True)
class _RoleReader:
    posts: Sequence[Place]

    def reader(self, column: Sequence[str], ask: Ask) -> Callable[[str], RoleCell | None]:
        places = {text: read_role(text, self.posts) for text in set(column)}
        trades = {text for text, place in places.items() if _is_trade(text, place)}
        # Beside "evaluator" and "patient", "paramedic" means that they respond.
        has_roles = any(places[text] for text in places.keys() - trades)

        def read(text: str) -> RoleCell | None:
            if means_nothing(text) or fold(text) in _OPEN:
                return None
            place = places.get(text)
            if text in trades and not has_roles:
                place = None
            elif text in trades and fold(text) not in _LAY_TRADES:
                place = place or RESPONDER
            return RoleCell(one_line(text)[:_LONGEST], place, text in trades)

        return read


def _is_trade(text: str, place: Place | None) -> bool:
    could_be = place in {None, RESPONDER} or (place is not None and place.post == Post.DISPATCH)
    return could_be and (read_qualification(text).is_known or fold(text) in _LAY_TRADES)


def role_column(posts: Posts | None) -> sheets.Column:
    """Without `posts`, it knows only the standard names."""
    return sheets.Column(
        "role",
        _RoleReader([each.place for each in posts or ()]),
        aliases=[
            *("roles", "exercise role", "drill role", "assigned role", "assignment", "position"),
            *("ICS position", "ICS role", "post", "function", "part"),
        ],
        help=_("Such as incident commander, responder, patient, evaluator or controller."),
        hints=["role", "assignment"],
        unless=[*SOMEONE_ELSES, "previous", "last", "name"],
    )


def settle_roles(sheet: sheets.Sheet, posts: Posts) -> None:
    """Ask what the words that name no role mean. Unanswered, they leave the role open."""
    places = {listed_title(each): each for each in posts.listable}
    options = {BLANK: _("Nothing: leave their role open"), **{title: title for title in places}}
    answers: dict[str, str | None] = {}
    for row in sheet.rows:
        cell = row["role"]
        if cell is None or cell.place or cell.is_trade:
            continue
        if (key := f"role:{cell.text.casefold()}") not in answers and len(answers) < _MOST_ASKED:
            question = _("“%s” is no role that we know. Which is meant?") % cell.text
            answers[key] = sheet.ask(key, question, options, default=BLANK, remember=True)
        row.values["role"] = RoleCell(cell.text, places.get(answers.get(key) or ""))


def note_roles(sheet: sheets.Sheet) -> None:
    cells = [row["role"] for row in sheet.rows if row["role"]]
    if counts := Counter(x.place.role.label for x in cells if x.place):
        said = ", ".join(f"{label} × {count}" for label, count in counts.most_common())
        sheet.notes.append(_("Roles: %s.") % said)
    if unknown := dict.fromkeys(quoted(x.text) for x in cells if not (x.place or x.is_trade)):
        message = _(
            "These name no role, so those people get whatever suits them: %s. "
            "For a post of your own, add it under Roles, Posts, and import the file again."
        )
        sheet.notes.append(message % ", ".join(list(unknown)[:_MOST_ASKED]))
