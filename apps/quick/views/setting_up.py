"""The forms: a new quick drill, its crew, its repeats and its tally sheet."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import MemberRequest, coordinator_required
from apps.accounts.domain.locking import lock_organisation
from apps.common.web.forms import saved, showing_refusal
from apps.common.web.paging import page_of
from apps.quick import forms
from apps.quick.access import quick_view
from apps.quick.domain.drills import change_crew, repeat_quick_drill, set_up_quick_drill
from apps.quick.domain.tally_sheet import type_in_sheet
from apps.quick.models import QuickDrill

_LINES_ON_A_PAGE = 50


@coordinator_required
def new(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    form = forms.NewForm(organisation, request.POST or None)
    if form.is_valid():
        with showing_refusal(form), transaction.atomic():
            lock_organisation(organisation.pk)
            script, people = form.cleaned_data["scenario"].script, form.picked_people()
            return redirect(set_up_quick_drill(organisation, script, people, timezone.localdate()))
    return render(request, "quick/new.html", {"form": form})


@coordinator_required
@quick_view
def crew(request: MemberRequest, quick: QuickDrill) -> HttpResponse:
    form = forms.CrewForm(quick, request.POST or None)
    if form.is_valid():
        with showing_refusal(form), transaction.atomic():
            present, hours = form.cleaned_data["present"], form.cleaned_data.get("hours")
            change_crew(quick, present=present, added=form.picked_people(), hours=hours)
            messages.success(request, _("Saved."))
            return redirect(quick)
    return render(request, "quick/crew.html", {"quick": quick, "form": form})


@coordinator_required
@quick_view
def repeat(request: MemberRequest, quick: QuickDrill) -> HttpResponse:
    form = forms.RepeatForm(quick, request.POST or None)
    if form.is_valid():
        with showing_refusal(form), transaction.atomic():
            lock_organisation(quick.drill.organisation_id)
            fresh = form.cleaned_data["patients"] == "fresh"
            repeat_quick_drill(quick, form.picked_crews(), timezone.localdate(), fresh=fresh)
            return redirect("quick:shifts", quick.pk)
    return render(request, "quick/repeat.html", {"quick": quick, "form": form})


@quick_view
def sheet(request: MemberRequest, quick: QuickDrill) -> HttpResponse:
    page = page_of(request, quick.script.patients, _LINES_ON_A_PAGE)
    form = forms.SheetForm(quick, page, request.POST or None)
    if saved(form, lambda: type_in_sheet(quick, form.lines, form.played)):
        return redirect(f"{request.path}?page={page.number + 1}" if page.has_next() else quick)
    by_phone = quick.run.events.current().filter(is_imported=False).exclude(patient="")
    context = {"quick": quick, "form": form, "page": page, "has_other_entries": by_phone.exists()}
    return render(request, "quick/sheet.html", context)
