from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.agencies.domain.editing import discard_line, merge_lines, save_line
from apps.agencies.forms import FORMS, MergeForm
from apps.agencies.models import Agency, Listed, Shift, Station, Unit
from apps.common.text import fingerprint, natural_order
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.deletions.messages import delete_and_redirect


@coordinator_required
def listing(request: MemberRequest) -> HttpResponse:
    headcount = Count("people", filter=Q(people__deleted_at=None))
    rows: list[Any] = [
        model.objects.filter(organisation=request.user.organisation).annotate(headcount=headcount)
        for model in (Agency, Station, Unit, Shift)
    ]
    stop_if_seen(
        request, fingerprint(repr([list(each.order_by("pk").values_list()) for each in rows]))
    )
    rows[2] = rows[2].select_related("station")
    agencies, stations, units, shifts = (
        sorted(each, key=lambda line: natural_order(line.name)) for each in rows
    )
    of_agency: Any = defaultdict(lambda: {"stations": [], "units": []})
    for kind, lines in (("stations", stations), ("units", units)):
        for line in lines:
            of_agency[line.agency_id][kind].append(line)
    groups = [{"agency": agency, **of_agency[agency.pk]} for agency in agencies]
    if None in of_agency:
        groups.append({"agency": None, **of_agency[None]})
    return render(request, "agencies/list.html", {"groups": groups, "shifts": shifts})


@coordinator_required
def edit(request: MemberRequest, model: type[Listed], **ids: int) -> HttpResponse:
    line = _find(request, model, *ids.values()) if ids else model()
    line.organisation = request.user.organisation
    # Units are typed in station by station.
    initial = {} if ids else {kind: request.GET.get(kind, "") for kind in ("agency", "station")}
    form = FORMS[model](request.POST or None, instance=line, initial=initial)
    context: dict[str, object] = {"form": form, "line": line, "title": str(line)}
    if ids:
        guard(form)
        context |= {"merging": MergeForm(line), "people": line.people.all()}
    if saved(form, lambda: save_line(line)):
        messages.success(request, _("Saved %(name)s.") % {"name": line})
        if "another" in request.POST:
            query = {kind: request.POST.get(kind, "") for kind in initial}
            return redirect(reverse(f"agencies:new-{line.kind}", query=query))
        return redirect("agencies:list")
    return render(request, "agencies/line.html", context)


@require_POST
@coordinator_required
def merge(request: MemberRequest, model: type[Listed], **ids: int) -> HttpResponse:
    line = _find(request, model, *ids.values())
    try:
        kept = _find(request, model, posted_id(request, "kept"))
    except Http404:
        messages.error(request, _("What you chose to merge it with is gone. Choose again."))
        return redirect("agencies:list")
    with reporting_refusal(request):
        merge_lines(kept, line)
        messages.success(request, _("“%(one)s” is now “%(kept)s”.") % {"one": line, "kept": kept})
    return redirect("agencies:list")


@require_POST
@coordinator_required
def delete(request: MemberRequest, model: type[Listed], **ids: int) -> HttpResponse:
    line = _find(request, model, *ids.values())
    return delete_and_redirect(request, discard_line, line, "agencies:list")


def _find(request: MemberRequest, model: type[Listed], pk: int) -> Listed:
    return get_object_or_404(model, organisation=request.user.organisation, pk=pk)
