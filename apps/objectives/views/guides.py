"""The guides that evaluators have filled in, and typing one in from paper."""

from collections import Counter

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.forms import saved
from apps.deletions.domain.discarding import discard
from apps.deletions.messages import delete_and_redirect
from apps.drills.access import locks_day
from apps.drills.models import Drill
from apps.objectives.access import exercise_view
from apps.objectives.domain.guides import guides_of, latest_answers
from apps.objectives.forms import GuideForm
from apps.objectives.models import Guide
from apps.objectives.views.polling import follows_exercise


@exercise_view
@follows_exercise
def listing(request: MemberRequest, drill: Drill) -> HttpResponse:
    guides = list(guides_of(drill))
    answered = Counter(each.guide_id for each in latest_answers(guides))
    context = {"drill": drill, "guides": [(each, answered[each.pk]) for each in guides]}
    return render(request, "objectives/guides.html", context)


@exercise_view
@locks_day
def edit(request: MemberRequest, drill: Drill, guide_id: int | None = None) -> HttpResponse:
    guide = Guide(drill=drill) if guide_id is None else get_object_or_404(drill.guides, pk=guide_id)
    form = GuideForm(request.POST or None, guide)
    if saved(form, form.store):
        messages.success(request, _("Saved."))
        return redirect("objectives:guides", drill.pk)
    return render(request, "objectives/guide.html", {"drill": drill, "guide": guide, "form": form})


@require_POST
@exercise_view
def delete(request: MemberRequest, drill: Drill, guide_id: int) -> HttpResponse:
    guide = get_object_or_404(drill.guides, pk=guide_id)
    return delete_and_redirect(request, discard, guide, "objectives:guides", drill.pk)
