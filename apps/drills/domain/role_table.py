"""Everyone's roles in one table, and changing many of them at a time."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.drills.domain import casting
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.locking import changing_plan
from apps.drills.domain.role_sheets import places_on_offer
from apps.drills.models import Drill, Participant, Session
from apps.drills.roles import Place, Role
from apps.drills.roles.words import listed_title

WHOLE_DAY = 0
"""In place of a session's id: the column of what the list has people down for."""


@dataclass(frozen=True)
class RoleTableColumn:
    id: int
    title: str
    options: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class RoleTableCell:
    column: RoleTableColumn
    key: str
    title: str


@dataclass(frozen=True)
class RoleEdit:
    column: int
    participant: int
    before: str
    """The key of the role that the table showed."""
    after: str


class RoleTable:
    def __init__(self, cast: DayCast) -> None:
        self._cast = cast
        self.sessions = {
            each.pk: each
            for each in cast.sessions
            if each.kind == Session.Kind.SCENARIO and each.scenario and any(cast.holdings.values())
        }
        self.people = [each for each in cast.participants.values() if each.is_coming]
        listable = [(each.key, listed_title(each)) for each in cast.posts.listable]
        self.columns = [
            RoleTableColumn(WHOLE_DAY, _("Listed as"), [("", _("Whatever suits")), *listable]),
            *(RoleTableColumn(pk, x.title, self._options(x)) for pk, x in self.sessions.items()),
        ]

    def cells(self, participant: Participant) -> list[RoleTableCell]:
        return [self._cell(column, participant.pk) for column in self.columns]

    def _cell(self, column: RoleTableColumn, pk: int) -> RoleTableCell:
        if column.id == WHOLE_DAY:
            listed = self._cast.listed_places[pk]
            return RoleTableCell(
                column, *((listed.key, listed_title(listed)) if listed else column.options[0])
            )
        if holding := self._cast.holdings[column.id].get(pk):
            return RoleTableCell(column, holding.place.key, holding.place.title)
        is_elsewhere = any(pk in self._cast.holdings[x.pk] for x in self._cast.parallels[column.id])
        return RoleTableCell(column, "", _("In another group") if is_elsewhere else _("No role"))

    def _options(self, session: Session) -> list[tuple[str, str]]:
        any_card = Place(Role.PATIENT).key, _("Patient, any free card")
        places = places_on_offer(self._cast, session)
        crowds = sorted(places, key=lambda place: not place.role.is_crowd)
        options = [(place.key, place.title) for place in crowds]
        return [*options[:2], any_card, *options[2:]]


def edit_roles(drill: Drill, edits: Iterable[RoleEdit]) -> list[casting.Move]:
    """All of them or none. A role for one scenario is pinned."""
    with changing_plan(drill):
        cast = DayCast(drill)
        table = RoleTable(cast)
        wanted: dict[int, dict[Participant, Place | None]] = defaultdict(dict)
        for edit in edits:
            participant, place = _checked(cast, table, edit)
            for other in cast.parallels.get(edit.column, ()):
                if participant in wanted.get(other.pk, {}):
                    message = _("%(name)s cannot be in two groups at the same time.")
                    raise InputError(message % {"name": participant})
            wanted[edit.column][participant] = place
        casting.list_roles(drill, wanted.pop(WHOLE_DAY, {}))
        for pk, places in wanted.items():
            casting.give_roles(table.sessions[pk], {x: y for x, y in places.items() if y})
        return casting.moves_between(cast, DayCast(drill))


def _checked(cast: DayCast, table: RoleTable, edit: RoleEdit) -> tuple[Participant, Place | None]:
    participant = cast.participants.get(edit.participant)
    if participant is None or edit.column not in {WHOLE_DAY, *table.sessions}:
        raise InputError(
            _("Someone else has just removed a person or a scenario. Check the table.")
        )
    cell = next(each for each in table.cells(participant) if each.column.id == edit.column)
    if cell.key not in {edit.before, edit.after}:
        message = _(
            "Someone else has just changed %(name)s to %(role)s. Save again to overrule it."
        )
        raise InputError(message % {"name": participant, "role": cell.title})
    if edit.after not in {cell.key, *dict(cell.column.options)}:
        message = _("“%(column)s” does not have the role that you chose for %(name)s.")
        raise InputError(message % {"column": cell.column.title, "name": participant})
    return participant, cast.posts.place(edit.after)
