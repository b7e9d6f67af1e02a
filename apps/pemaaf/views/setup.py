"""The list of exercises, what is done before one begins, and the classes and holidays."""

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.accounts.domain.links import share_on_paper
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.messages import reporting_refusal
from apps.deletions.domain.discarding import discard
from apps.deletions.messages import delete_and_redirect
from apps.documents.rendering import pdf_response
from apps.drills.access import drill_view
from apps.drills.models import Drill, Session
from apps.hospitals.domain.charts import marker
from apps.hospitals.domain.directory import lack_specialities
from apps.pemaaf.access import exercise_view
from apps.pemaaf.domain import exercises, reference
from apps.pemaaf.domain.changes import require_planned
from apps.pemaaf.domain.dispatch_facts import Calendar
from apps.pemaaf.domain.exercises import hospital_links
from apps.pemaaf.forms.setup import CalendarForm, ClassesForm, ContactsForm, HolidayForm, SetUpForm
from apps.pemaaf.models import Exercise, Holiday


@require_GET
def home(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    listed = organisation.pemaaf_exercises.annotate(hospitals=Count("alerts")).order_by("-id")
    context = {"exercises": listed, "has_hospitals": organisation.hospitals.exists()}
    return render(request, "pemaaf/home.html", context)


def new_exercise(request: MemberRequest) -> HttpResponse:
    exercise = Exercise(organisation=request.user.organisation, occurs_at=timezone.now())
    return _set_up(request, exercise)


@drill_view
def for_session(request: MemberRequest, drill: Drill, session_id: int) -> HttpResponse:
    """The session's exercise, or the form that sets it up."""
    session = get_object_or_404(drill.sessions, pk=session_id)
    if exercise := Exercise.objects.filter(session=session).first():
        return redirect(exercise)
    if session.kind != Session.Kind.HOSPITAL_ALERT:
        return redirect(drill)
    exercise = Exercise(
        organisation=drill.organisation, session=session, occurs_at=session.starts_at
    )
    with timezone.override(drill.organisation.time_zone):
        return _set_up(request, exercise)


@exercise_view
def edit(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    with reporting_refusal(request), timezone.override(exercise.organisation.time_zone):
        require_planned(exercise)
        return _set_up(request, exercise)
    return redirect(exercise)


@exercise_view
def contacts(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    form = ContactsForm(request.POST or None, list(exercise.alerts.all()))
    guard(form, merges=True)
    if saved(form, lambda: exercises.name_contacts(exercise, form.contacts)):
        return redirect(exercise)
    return render(request, "pemaaf/contacts.html", {"exercise": exercise, "form": form})


@require_GET
@exercise_view
@organisation_language()
def print_links(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    alerts = list(exercise.alerts.order_by("name"))
    shared = share_on_paper(request, hospital_links(exercise, alerts))
    title, slips = _("EXERCISE: hospitals' links"), list(zip(alerts, shared, strict=True))
    return pdf_response(request, "pemaaf/print/links.html", title, exercise=exercise, slips=slips)


@require_POST
@exercise_view
def repeat(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    messages.success(request, _("This is a new exercise, with new links. Choose its time."))
    return redirect("pemaaf:edit", exercises.repeat_exercise(exercise).pk)


@coordinator_required
@require_POST
@exercise_view
def delete(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    return delete_and_redirect(request, discard, exercise, "pemaaf:home")


@coordinator_required
def classes(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    form = ClassesForm(request.POST or None, organisation)
    guard(form, merges=True)
    if saved(form, lambda: reference.classify(organisation, form.classes)):
        messages.success(request, _("Saved."))
        return redirect(request.path)
    return render(request, "pemaaf/classes.html", {"form": form})


@coordinator_required
def holidays(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    calendar, year = Calendar(organisation), timezone.localdate().year
    place = CalendarForm(
        request.POST if "country" in request.POST else None, organisation, calendar
    )
    guard(place)
    new = HolidayForm(
        request.POST if "day" in request.POST else None, instance=Holiday(organisation=organisation)
    )
    if saved(place, place.save) or saved(new, lambda: reference.add_holiday(new.instance)):
        return redirect(request.path)
    public = sorted(calendar.public_in(year).items())
    context = {"place": place, "new": new, "calendar": calendar, "year": year, "public": public}
    return render(request, "pemaaf/holidays.html", context)


@coordinator_required
@require_POST
def delete_holiday(request: MemberRequest, holiday_id: int) -> HttpResponse:
    reference.delete_holiday(get_object_or_404(request.user.organisation.holidays, pk=holiday_id))
    return redirect("pemaaf:holidays")


def _set_up(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    back = exercise.get_absolute_url() if exercise.pk else ""
    form = SetUpForm(request.POST or None, exercise)
    if exercise.pk:
        guard(form)
    if saved(form, form.set_up):
        return redirect(exercise)
    hospitals = list(exercise.organisation.hospitals.all())
    context = {
        "form": form,
        "back": back,
        "markers": [marker(each) for each in hospitals],
        "lack_specialities": lack_specialities(hospitals),
    }
    return render(request, "pemaaf/set_up.html", context)
