"""The table of everyone's roles."""

from collections.abc import Iterator

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.accounts.access import MemberRequest
from apps.common.text import fingerprint
from apps.common.web.forms import saved
from apps.common.web.paging import page_of
from apps.common.web.polling import stop_if_seen
from apps.drills.access import locks_day, planner_view
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.role_table import RoleTable, RoleTableCell, edit_roles
from apps.drills.forms.roles import RoleTableForm
from apps.drills.models import Drill, Participant
from apps.drills.views.changes import announce_moves

_ROWS_TO_A_PAGE = 250


@planner_view
@locks_day
def table(request: MemberRequest, drill: Drill) -> HttpResponse:
    cast = DayCast(drill)
    # Checking someone in changes nothing here, so the plan's stamp would cry wolf.
    listed = [(pk, x.role, x.person.name) for pk, x in cast.participants.items() if x.is_coming]
    stop_if_seen(request, fingerprint(repr([listed, cast.holdings, cast.posts.names])))
    if request.htmx:
        return render(request, "drills/parts/table_outdated.html")
    roles = RoleTable(cast)
    form = RoleTableForm(roles, request.POST or None)
    if saved(form, lambda: announce_moves(request, edit_roles(drill, form.edits()))):
        messages.success(request, _("Saved."))
        return redirect(request.get_full_path())
    page = page_of(request, roles.people, _ROWS_TO_A_PAGE)
    rows = [(each, list(_shown(roles, form, each))) for each in page]
    context = {"drill": drill, "table": roles, "form": form, "page": page, "rows": rows}
    return render(request, "drills/role_table.html", context)


def _shown(
    roles: RoleTable, form: RoleTableForm, participant: Participant
) -> Iterator[tuple[RoleTableCell, RoleTableCell | None]]:
    """Each cell as it is stored, and as it was chosen if that was refused."""
    for cell in roles.cells(participant):
        key = form.typed.get((cell.column.id, participant.pk), cell.key)
        title = dict(cell.column.options).get(key) if key != cell.key else None
        yield cell, RoleTableCell(cell.column, key, title) if title else None
