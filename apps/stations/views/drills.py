"""The coordinator's list of rapid triage drills, and each one's plan."""

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.accounts.domain import links
from apps.accounts.models import Link
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import guard
from apps.common.web.forms import showing_refusal
from apps.common.web.messages import reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.deletions.domain.discarding import discard
from apps.deletions.messages import delete_and_redirect
from apps.drills.access import drill_view
from apps.drills.models import Drill
from apps.stations.access import find_drill
from apps.stations.domain import drills
from apps.stations.forms import NewDrillForm, RapidDrillForm
from apps.stations.models import RapidDrill
from apps.stations.views import polling


def drill_list(request: MemberRequest) -> HttpResponse:
    counted = request.user.organisation.rapid_drills.annotate(
        trainee_count=Count("trainees", filter=Q(trainees__deleted_at=None), distinct=True),
        answer_count=Count(
            "trainees__answers", filter=Q(trainees__deleted_at=None, trainees__answers__tag__gt="")
        ),
    )
    return render(request, "stations/list.html", {"drills": counted.order_by("-held_on", "-id")})


def new_drill(request: MemberRequest) -> HttpResponse:
    with organisation_language():
        organisation, name = request.user.organisation, _("Rapid triage drill")
    drill = RapidDrill(organisation=organisation, name=name, protocol=organisation.protocol)
    form = NewDrillForm(request.POST or None, instance=drill)
    if form.is_valid():
        trainees, names = form.cleaned_data["trainees"], form.cleaned_data["names"]
        with showing_refusal(form, "names"):
            return redirect(drills.set_up_drill(drill, trainees=trainees, names=names))
    return render(request, "stations/new.html", {"form": form})


@require_POST
@drill_view
def set_up_for_day(request: MemberRequest, day: Drill) -> HttpResponse:
    with reporting_refusal(request):
        return redirect(drills.set_up_for_day(day))
    return redirect(day)


def drill_plan(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    # The links first, since making them changes the version.
    educators, practice = drills.educator_link(drill), drills.practice_link(drill)
    own = Link.objects.within(drill.storage_folder).filter(scope=drill.storage_folder)
    stop_if_seen(request, polling.version_of(drill, list(own.values_list())))
    outdated = links.outdated_on_paper(request, drill.organisation)
    context = {
        "drill": drill,
        "rotation": drills.rotation_of(drill),
        "educators": links.share(request, educators),
        "practice": links.share(request, practice),
        "outdated": outdated.filter(printed_from__startswith=drill.get_absolute_url()),
    }
    return render(request, "stations/plan.html", context)


def edit_drill(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    if notice := polling.outdated_notice(request, polling.version_of(drill)):
        return notice
    # The form gets its own copy, so that a refused name does not show in the heading.
    form = RapidDrillForm(request.POST or None, instance=find_drill(request, rapid_drill_id))
    guard(form)
    if form.is_valid():
        drills.change_drill(drill, **form.cleaned_data)
        messages.success(request, _("Saved."))
        return redirect(drill)
    return render(request, "stations/settings.html", {"drill": drill, "form": form})


@require_POST
def repeat_drill(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    again = drills.repeat_drill(find_drill(request, rapid_drill_id))
    messages.success(request, _("Here is a new drill for the same trainees, with new cards."))
    return redirect(again)


@require_POST
@coordinator_required
def delete_drill(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    return delete_and_redirect(request, discard, drill, "stations:list")


def clock(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    return render_clock(request, drill, back=drill.get_absolute_url())


def render_clock(request: HttpRequest, drill: RapidDrill, *, back: str) -> HttpResponse:
    rotation = drills.rotation_of(drill)
    version = fingerprint([rotation.rounds, rotation.cards_per_round, rotation.seconds_per_card])
    if notice := polling.outdated_notice(request, version):
        return notice
    context = {"drill": drill, "rotation": rotation, "back": back}
    return render(request, "stations/clock.html", context)
