"""Adding to the directory, and changing it. `overview` lists it, with each person's record."""

from collections.abc import Iterable
from functools import partial

from django.contrib import messages
from django.core.paginator import Page
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required, planner_required
from apps.common.text import fold
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import guard
from apps.common.web.forms import saved, showing_refusal
from apps.common.web.imports import import_page, sheet_download
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.paging import page_of
from apps.drills.domain.directory import add_person, answer_consent, save_person, tell_apart
from apps.drills.domain.namesakes import real_people
from apps.drills.domain.people_import import people_importer
from apps.drills.domain.planners import people_seen_by
from apps.drills.domain.posts import Posts
from apps.drills.forms.people import EditPersonForm, NewPersonForm
from apps.drills.models import Person
from apps.drills.sheets.people_layout import people_layout, person_cells
from apps.drills.views.changes import announce_moves, go_back, next_page

_PEOPLE_TO_A_PAGE = 500


def people_page(request: MemberRequest, people: Iterable[Person]) -> Page[Person]:
    """Of those whom `?find=` fits, as `parts/find_people.html` sends it."""
    words = [fold(word) for word in request.GET.get("find", "").split()]
    found = [x for x in people if all(word in fold(f"{x.name} {x.summary}") for word in words)]
    return page_of(request, found, _PEOPLE_TO_A_PAGE)


@coordinator_required
def add(request: MemberRequest) -> HttpResponse:
    typed = Person(organisation=request.user.organisation)
    form = NewPersonForm(request.POST or None, instance=typed)
    if saved(form, lambda: announce_moves(request, add_person(typed, form.known)[1])):
        person = form.known or typed
        messages.success(request, _("Saved %(name)s.") % {"name": person})
        return redirect(person)
    return render(request, "drills/person.html", {"form": form, "back": reverse("overview:people")})


@planner_required
def edit(request: MemberRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(people_seen_by(request.user), pk=person_id)
    form = EditPersonForm(request.POST or None, instance=person)
    guard(form, ignoring=["corrects_licence"])
    day = request.GET.get("day", "")
    back = reverse("drills:participants", args=[day]) if day.isdecimal() else next_page(request)
    back = back or ("/" if request.user.is_planner else "")
    if form.is_valid():
        with showing_refusal(form):
            corrects = form.cleaned_data["corrects_licence"] and request.user.is_coordinator
            announce_moves(request, save_person(person, corrects_licence=corrects))
            messages.success(request, _("Saved %(name)s.") % {"name": person})
            return redirect(back or person)
    context = {"form": form, "editing": person_id, "back": back or reverse("overview:people")}
    return render(request, "drills/person.html", context)


@require_POST
@planner_required
def consent(request: MemberRequest, person_id: int) -> HttpResponse:
    child = get_object_or_404(people_seen_by(request.user), pk=person_id)
    is_confirmed, seen = "confirm" in request.POST, request.POST.get("seen", "")
    with reporting_refusal(request):
        announce_moves(request, answer_consent(child, is_confirmed=is_confirmed, seen=seen))
    return go_back(request, child.get_absolute_url())


@require_POST
@coordinator_required
def distinct(request: MemberRequest, person_id: int) -> HttpResponse:
    people = request.user.organisation.people
    person = get_object_or_404(people, pk=person_id)
    with reporting_refusal(request):
        if other := people.filter(pk=posted_id(request, "other")).first():
            tell_apart(person, other)
    return go_back(request, reverse("overview:people"))


@coordinator_required
def import_sheet(request: MemberRequest) -> HttpResponse:
    return import_page(
        request,
        people_importer(request.user.organisation, on_moves=partial(announce_moves, request)),
        heading=_("People from a spreadsheet"),
        intro=_("Only the name is needed. Those in the directory already are brought up to date."),
        back=reverse("overview:people"),
    )


@coordinator_required
@organisation_language()
def export_sheet(request: MemberRequest) -> HttpResponse:
    posts = Posts(request.user.organisation_id)
    rows = (person_cells(x, posts.place(x.role)) for x in real_people(request.user.organisation))
    extension = request.GET.get("format", "xlsx")
    return sheet_download(people_layout(), rows, title=_("People"), extension=extension)
