"""A day's list of people, and checking them in."""

from collections import Counter
from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.accounts.domain import links
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import guard
from apps.common.web.forms import saved, showing_refusal
from apps.common.web.imports import import_page, sheet_download
from apps.common.web.messages import posted_id, reporting_refusal
from apps.documents.rendering import pdf_response
from apps.drills.access import locks_day, planner_view
from apps.drills.domain import attendance, directory, papers, personal_links
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.locking import lock_day
from apps.drills.domain.namesakes import MOST_PAIRS_LISTED, possible_duplicates, real_people
from apps.drills.domain.people_import import people_importer
from apps.drills.domain.posts import Posts
from apps.drills.forms.people import LeavingForm, NewPersonForm, ParticipantForm
from apps.drills.models import Drill, Participant, Person
from apps.drills.sheets.people_layout import people_layout, person_cells
from apps.drills.views.changes import (
    announce_moves,
    changes_context,
    follows_plan,
    go_back,
    plan_stamp,
)
from apps.drills.views.directory import people_page

Status = Participant.Status


@planner_view
@follows_plan
def listing(request: MemberRequest, drill: Drill) -> HttpResponse:
    """Polled, it gives each row's buttons anew, and adds or removes no row under the pointer."""
    context = _list_context(request, drill)
    if request.htmx:
        context["is_outdated"] = request.GET.get("listed") != context["listed"]
        return render(request, "drills/parts/marked.html", context)
    context["has_directory"] = request.user.is_coordinator and _not_listed(drill).exists()
    return render(request, "drills/participants.html", context)


@require_POST
@planner_view
def mark(request: MemberRequest, drill: Drill) -> HttpResponse:
    """The button's name is the status, and its value the participant. `was` is what it showed."""
    status = next((each for each in Status if each in request.POST), None)
    if status is None:
        return _mark_everyone(request, drill)
    with transaction.atomic():
        lock_day(drill)
        participant = get_object_or_404(drill.participants, pk=posted_id(request, status))
        if status is Status.LEFT:
            return redirect("drills:left", drill.pk, participant.pk)
        was_current = request.POST.get("seen") == plan_stamp(drill)
        if participant.status in {status, request.GET.get("was", participant.status)}:
            announce_moves(request, attendance.mark_attendance(participant, status))
        else:
            message = _("Someone else has just marked %(name)s: %(status)s. Nothing was changed.")
            words = {"name": participant, "status": participant.get_status_display()}
            messages.warning(request, message % words)
        request.stamp = plan_stamp(drill)
    if not request.htmx:
        return redirect("drills:participants", drill.pk)
    context = _list_context(request, drill)
    context["is_outdated"] = request.POST.get("listed") != context["listed"]
    if was_current:
        context["participants"] = [participant]
    return render(request, "drills/parts/marked.html", context)


@transaction.atomic
def _mark_everyone(request: MemberRequest, drill: Drill) -> HttpResponse:
    lock_day(drill)
    listed = _list_digest(drill.participants.with_people())
    if request.POST.get("listed", listed) != listed:
        messages.warning(request, _("The list had changed, so nobody was checked in. Look again."))
    else:
        count = attendance.check_everyone_in(drill) if "everyone" in request.POST else 0
        messages.success(request, _("Checked in: %(count)d.") % {"count": count})
    return redirect("drills:participants", drill.pk)


@planner_view
def left(request: MemberRequest, drill: Drill, participant_id: int) -> HttpResponse:
    participant = get_object_or_404(drill.participants, pk=participant_id)
    form = LeavingForm(request.POST or None, instance=participant)
    form.suggest_now()
    if form.is_valid():
        with showing_refusal(form):
            moves = attendance.mark_attendance(participant, Status.LEFT, participant.left_at)
            announce_moves(request, moves)
            return redirect("drills:participants", drill.pk)
    context = {"drill": drill, "participant": participant, "form": form}
    return render(request, "drills/left.html", context)


@require_POST
@planner_view
def told(request: MemberRequest, drill: Drill, participant_id: int) -> HttpResponse:
    participant = get_object_or_404(drill.participants, pk=participant_id)
    with reporting_refusal(request):
        papers.note_told(participant, request.POST.get("seen"))
    return go_back(request, reverse("drills:roles", args=[drill.pk]))


@planner_view
@follows_plan
@locks_day
def detail(request: MemberRequest, drill: Drill, participant_id: int) -> HttpResponse:
    participant = get_object_or_404(drill.participants, pk=participant_id)
    form = ParticipantForm(request.POST or None, instance=participant)
    guard(form)
    if saved(form, lambda: announce_moves(request, attendance.save_participant(participant))):
        return redirect("drills:participants", drill.pk)
    context = {
        "drill": drill,
        "participant": participant,
        "form": form,
        "assignments": participant.assignments.select_related("session").order_by("session"),
        "shared": links.share(request, *personal_links.personal_links(drill, [participant])),
    }
    return render(request, "drills/participant.html", context)


@require_POST
@planner_view
def replace_link(request: MemberRequest, drill: Drill, participant_id: int) -> HttpResponse:
    participant = get_object_or_404(drill.participants, pk=participant_id)
    links.revoke(*personal_links.personal_links(drill, [participant]))
    messages.success(request, _("The old link no longer works. Here is a new one."))
    return redirect("drills:participant", drill.pk, participant.pk)


@require_POST
@planner_view
def remove(request: MemberRequest, drill: Drill, participant_id: int) -> HttpResponse:
    participant = get_object_or_404(drill.participants, pk=participant_id)
    announce_moves(request, attendance.remove_participant(participant))
    return redirect("drills:participants", drill.pk)


@planner_view
def add_new(request: MemberRequest, drill: Drill) -> HttpResponse:
    typed = Person(organisation=drill.organisation)
    # People are typed in crew by crew.
    initial = {kind: request.GET.get(kind, "") for kind in typed.affiliation}
    is_planner = request.user.is_planner
    within = drill if is_planner else None
    form = NewPersonForm(request.POST or None, instance=typed, initial=initial, within=within)
    if form.is_valid():
        with showing_refusal(form):
            person, moves = directory.add_person(
                typed, form.known, drill, is_for_planner=is_planner
            )
            messages.success(request, _("%(name)s is on the list.") % {"name": person})
            announce_moves(request, moves)
            if "another" in request.POST:
                crew = {kind: name for kind, name in typed.affiliation.items() if name}
                return redirect(reverse("drills:new-participant", args=[drill.pk], query=crew))
            return redirect("drills:participants", drill.pk)
    return render(request, "drills/new_participant.html", {"drill": drill, "form": form})


@planner_view
def add_known(request: MemberRequest, drill: Drill) -> HttpResponse:
    people = _not_listed(drill)
    if request.method == "POST":
        chosen = set(request.POST.getlist("person"))
        with reporting_refusal(request):
            attendance.add_participants(drill, [each for each in people if str(each.pk) in chosen])
        return redirect("drills:participants", drill.pk)
    return render(
        request, "drills/known_people.html", {"drill": drill, "page": people_page(request, people)}
    )


@planner_view
def import_sheet(request: MemberRequest, drill: Drill) -> HttpResponse:
    return import_page(
        request,
        people_importer(
            drill.organisation,
            drill,
            on_moves=partial(announce_moves, request),
            is_for_planner=request.user.is_planner,
        ),
        heading=_("People for %(day)s, from a spreadsheet") % {"day": drill},
        intro=_("Only the name is needed. Everyone is added to your directory too."),
        back=reverse("drills:participants", args=[drill.pk]),
    )


@planner_view
@organisation_language()
def export_sheet(request: MemberRequest, drill: Drill) -> HttpResponse:
    posts = Posts(drill.organisation_id)
    rows = [
        person_cells(each.person, posts.place(each.role)) for each in drill.participants.coming()
    ]
    title = _("People of %(day)s") % {"day": drill}
    return sheet_download(people_layout(), rows, title=title)


@planner_view
def sign_up_link(request: MemberRequest, drill: Drill) -> HttpResponse:
    if request.method == "POST":
        links.revoke(personal_links.sign_up_link(drill))
        messages.success(request, _("Sign-up is closed: that link no longer works."))
        return redirect("drills:participants", drill.pk)
    context = {"drill": drill, "shared": links.share(request, personal_links.sign_up_link(drill))}
    return render(request, "drills/sign_up_link.html", context)


@planner_view
@organisation_language()
def sign_up_poster(request: MemberRequest, drill: Drill) -> HttpResponse:
    [shared] = links.share_on_paper(request, [personal_links.sign_up_link(drill)])
    title = _("Sign up for %(day)s") % {"day": drill}
    return pdf_response(request, "print/poster.html", title, shared=shared)


def _not_listed(drill: Drill) -> QuerySet[Person]:
    return real_people(drill.organisation).exclude(participations__drill=drill)


def _list_context(request: MemberRequest, drill: Drill) -> dict[str, Any]:
    cast = DayCast(drill)
    participants, sessions = list(cast.participants.values()), list(drill.sessions.all())
    people = [each.person for each in participants]
    listed = set(people)
    pairs = (pair for pair in possible_duplicates(drill.organisation) if listed & {*pair})
    counts = Counter(each.status for each in participants)
    return {
        "drill": drill,
        "participants": participants,
        "listed": _list_digest(participants),
        "counts": [(str(status.label), counts[status]) for status in Status if counts[status]],
        "untimed": [x for x in participants if attendance.is_after_the_day(x.left_at, sessions)],
        **changes_context(request, papers.Changes(cast)),
        "consents": [person for person in people if person.offered_consent],
        "duplicates": [] if request.user.is_planner else list(islice(pairs, MOST_PAIRS_LISTED)),
    }


def _list_digest(participants: Iterable[Participant]) -> str:
    """Of who is in the list, and what their rows say of them."""
    people = [each.person for each in participants]
    return fingerprint([(p.pk, p.name, p.summary, p.age, bool(p.consent)) for p in people])
