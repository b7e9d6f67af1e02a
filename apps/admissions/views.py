"""A hospital's log through its own link, and the day's page on which paper logs are typed in."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, link_required
from apps.accounts.models import Link
from apps.admissions.access import get_hospital, get_linked
from apps.admissions.domain import logs
from apps.admissions.domain.expected_times import expected_times
from apps.admissions.domain.paper import list_places, paper_log
from apps.admissions.forms import PATIENTS_ON_A_PAGE, LogForm, PressForm
from apps.common.categories import Category
from apps.common.errors import InputError
from apps.common.text import fingerprint
from apps.common.web.forms import problems_of, saved
from apps.common.web.messages import reporting_refusal
from apps.common.web.paging import page_of
from apps.common.web.polling import polled, stop_if_seen
from apps.drills.access import drill_view
from apps.drills.models import Drill
from apps.hospitals.domain.situations import CAPACITY_LINK
from apps.hospitals.models import Hospital
from apps.runs.access import run_view
from apps.runs.domain.matching import hospitals_of
from apps.runs.domain.routing import situation_of
from apps.runs.models import Run
from apps.runs.records.admissions import HospitalLog


def _stamp_of(drill: Drill) -> str:
    hospitals = drill.organisation.hospitals.values_list("pk", "name")
    return fingerprint([*drill.runs.values_list("pk", "name", "revision"), *hospitals])


@drill_view
@polled(_stamp_of)
def overview(request: MemberRequest, drill: Drill) -> HttpResponse:
    if drill.is_quick:
        raise Http404
    by_run = {run: logs.list_logs(run) for run in drill.runs.all()}
    is_simulated = drill.is_simulated or any(run.is_simulated for run in by_run)
    hospitals = [
        (hospital, [(run, found.get(hospital.pk)) for run, found in by_run.items()])
        for hospital in hospitals_of(drill.organisation, is_simulated=is_simulated)
    ]
    hospitals.sort(key=lambda each: not any(log for _run, log in each[1]))
    context = {"drill": drill, "hospitals": hospitals, "runs": list(by_run)}
    return render(request, "admissions/overview.html", context)


@drill_view
def paper(request: MemberRequest, drill: Drill, hospital_id: int) -> HttpResponse:
    return paper_log(drill, get_hospital(drill, hospital_id)).pdf_response()


@run_view
def links(request: MemberRequest, run: Run) -> HttpResponse:
    return redirect("hospitals:links", situation_of(run).pk)


@run_view
def type_in(request: MemberRequest, run: Run, hospital_id: int) -> HttpResponse:
    back = reverse("admissions:overview", args=[run.drill_id])
    hospital = get_hospital(run.drill, hospital_id, run)
    return _log_form(request, run, hospital, "admissions/type_in.html", back)


@link_required(CAPACITY_LINK)
def own_log(request: HttpRequest, link: Link) -> HttpResponse:
    run, hospital = get_linked(link)
    with timezone.override(run.zone):
        return _log_form(request, run, hospital, "admissions/own_log.html", link.get_absolute_url())


@link_required(CAPACITY_LINK)
def patients(request: HttpRequest, link: Link) -> HttpResponse:
    door = present_log(request, link, *get_linked(link))
    stop_if_seen(request, door["stamp"])
    return render(request, "admissions/_news.html", {"door": door, "is_news": True})


@link_required(CAPACITY_LINK)
@require_POST
def press(request: HttpRequest, link: Link) -> HttpResponse:
    run, hospital = get_linked(link)
    form = PressForm(request.POST)
    with reporting_refusal(request), timezone.override(run.zone):
        if not form.is_valid():
            raise InputError(*problems_of(form))
        change = logs.undo_entry if "undo" in request.POST else logs.note_entry
        change(run, hospital, **form.cleaned_data)
        if typed := form.cleaned_data["patient"]:
            place = _place_of(logs.find_patient(run, typed), logs.read_log(run, hospital))
            return redirect(link.get_absolute_url() + place)
    return redirect(link)


def _place_of(patient: str, log: HospitalLog) -> str:
    """The page and the anchor of their line."""
    index = next((n for n, each in enumerate(log.admissions) if each.patient == patient), 0)
    query = f"?page={index // PATIENTS_ON_A_PAGE + 1}" if index >= PATIENTS_ON_A_PAGE else ""
    return f"{query}#patient-{slugify(patient)}"


def present_log(request: HttpRequest, link: Link, run: Run, hospital: Hospital) -> dict[str, Any]:
    """For a hospital's own page. It has no course and no card, so it cannot show an answer."""
    log = logs.read_log(run, hospital)
    expected = expected_times(run, hospital, log)
    page = page_of(request, log.admissions, PATIENTS_ON_A_PAGE)
    awaited = [each.tag for each in log.awaited]
    return {
        "link": link,
        "zone": run.zone,
        "has_begun": run.phase != Run.Phase.NOT_STARTED or log.is_kept,
        "log": log,
        "lines": [
            (each, expected.get(each.patient), next(reversed(each.own_entries.values()), None))
            for each in page
        ],
        "page": page,
        "awaited": [(x, awaited.count(x)) for x in (*Category, None) if x in awaited],
        "categories": run.categories,
        "places": list_places(),
        "stamp": fingerprint(repr([run.phase, log, expected])),
    }


def _log_form(
    request: HttpRequest, run: Run, hospital: Hospital, template: str, back: str
) -> HttpResponse:
    form = LogForm(run, hospital, request.POST or None, request.GET.get("page"))
    if saved(form, form.save):
        messages.success(request, _("The log of %s is saved.") % hospital)
        return redirect(request.get_full_path() if "more" in request.POST else back)
    context: dict[str, Any] = {"run": run, "hospital": hospital, "form": form, "back": back}
    return render(request, template, context | {"places": list_places()})
