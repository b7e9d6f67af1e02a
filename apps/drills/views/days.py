"""Starting a day, and its settings."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.edits import guard
from apps.common.web.forms import saved, showing_refusal
from apps.deletions.messages import delete_and_redirect
from apps.drills.access import drill_view, get_drill, locks_day, planner_view, require_right_to_edit
from apps.drills.domain.days import discard_drill, save_drill
from apps.drills.forms.days import DrillForm, DrillSettingsForm, TimetableForm
from apps.drills.models import Drill, Session


def create(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    drill = Drill(
        organisation=organisation, date=timezone.localdate(), time_zone=organisation.time_zone
    )
    form = DrillForm(request.POST or None, instance=drill)
    timetable = TimetableForm(drill, request.POST or None)
    if timetable.is_valid() and form.is_valid():
        with showing_refusal(form), transaction.atomic():
            save_drill(drill)
            if request.user.is_coordinator:
                timetable.save(drill)
            return redirect(drill)
    earlier = organisation.drills.filter(pk__in=Session.objects.values("drill"), is_quick=False)[:3]
    context = {"form": form, "timetable": timetable, "earlier": earlier}
    return render(request, "drills/new.html", context)


@drill_view
@locks_day
def edit(request: MemberRequest, drill: Drill) -> HttpResponse:
    require_right_to_edit(request.user, drill)
    # The form works on a copy, so that the page's heading never shows refused values.
    form = DrillSettingsForm(request.POST or None, instance=get_drill(drill.organisation, drill.pk))
    guard(form)
    if saved(form, lambda: save_drill(form.instance)):
        messages.success(request, _("Saved."))
        return redirect(drill)
    return render(request, "drills/settings.html", {"form": form, "drill": drill})


@require_POST
@planner_view
def delete(request: MemberRequest, drill: Drill) -> HttpResponse:
    return delete_and_redirect(request, discard_drill, drill, "/")
