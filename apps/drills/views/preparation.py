"""Checklists, planning points and the packing list."""

from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import retarget

from apps.accounts.access import MemberRequest, or_404
from apps.common.text import tidy
from apps.common.web.edits import guard
from apps.common.web.forms import saved, showing_refusal
from apps.common.web.messages import posted_id
from apps.drills.access import drill_view, locks_day, planner_view
from apps.drills.domain import checklists, packing, planning_points
from apps.drills.domain.day_cast import DayCast
from apps.drills.forms.preparation import ChecklistForm, PackingItemForm, PointForm
from apps.drills.models import Drill, PackingItem
from apps.drills.views.changes import follows_plan


@drill_view
def checklist_overview(request: MemberRequest, drill: Drill) -> HttpResponse:
    context = {"drill": drill, "checklists": checklists.all_checklists(drill)}
    return render(request, "drills/checklists.html", context)


@planner_view
@locks_day
def edit_checklist(request: MemberRequest, drill: Drill, post: str) -> HttpResponse:
    checklist = or_404(checklists.find_checklist(drill, post))
    form = ChecklistForm(request.POST or None, initial={"items": checklist.as_text})
    guard(form)
    if form.is_valid():
        with showing_refusal(form):
            items = checklists.read_items(form.cleaned_data["items"])
            checklists.save_checklist(drill, checklist.post, items)
            messages.success(request, _("Saved."))
            return redirect("drills:checklists", drill.pk)
    context = {"drill": drill, "checklist": checklist, "form": form}
    return render(request, "drills/checklist.html", context)


@require_POST
@planner_view
@locks_day
def save_point(request: MemberRequest, drill: Drill, topic: str) -> HttpResponse:
    """Saved, it answers with its new guard alone, so that the typing is not disturbed."""
    point = or_404(planning_points.find_point(drill, topic))
    form = PointForm(point, request.POST)
    if not form.is_valid():
        refused = render(request, "drills/parts/point.html", {"drill": drill, "form": form})
        return retarget(refused, "this")
    is_done, note = form.cleaned_data["is_done"], tidy(form.cleaned_data["note"])
    planning_points.save_point(drill, topic, is_done=is_done, note=note)
    saved_form = PointForm(replace(point, is_done=is_done, note=note))
    return render(request, "drills/parts/point_guard.html", {"form": saved_form})


@planner_view
@follows_plan
@locks_day
def packing_list(request: MemberRequest, drill: Drill, item_id: int | None = None) -> HttpResponse:
    item = PackingItem(drill=drill)
    if item_id is not None:
        item = get_object_or_404(drill.packing_items, pk=item_id)
        item.each = item.each.normalize() + 0
    form = PackingItemForm(request.POST or None, instance=item)
    if item.pk:
        guard(form)
    if saved(form, form.save):
        return redirect("drills:packing", drill.pk)
    lines = packing.packing_list(DayCast(drill))
    context = {"drill": drill, "lines": lines, "form": form, "editing": item_id}
    return render(request, "drills/packing.html", context)


@require_POST
@planner_view
def change_packing(request: MemberRequest, drill: Drill) -> HttpResponse:
    """Tick one item, remove one, or bring the standard list back."""
    packing.tick_item(drill, posted_id(request, "item"), is_packed="packed" in request.POST)
    packing.remove_item(drill, posted_id(request, "remove"))
    if "standard" in request.POST:
        packing.add_standard_items(drill)
    return HttpResponse(status=204) if request.htmx else redirect("drills:packing", drill.pk)
