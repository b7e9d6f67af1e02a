"""A run's timeline: everything that was recorded, and what is added from paper or corrected."""

from typing import Any

from django.core.files.storage import default_storage
from django.core.paginator import Page, Paginator
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.text import fold
from apps.common.text.active_language import organisation_language
from apps.common.web.forms import saved
from apps.common.web.imports import import_page
from apps.common.web.messages import reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.deletions.messages import delete_and_redirect
from apps.runs.access import run_view
from apps.runs.domain.importers import event_importer
from apps.runs.domain.photos import discard_photo
from apps.runs.domain.settling import MatchChooser, settle_events
from apps.runs.domain.timeline import (
    TimelineLine,
    match_waiting_events,
    note_event,
    restore_event,
    timeline_of,
    withdraw_event,
    withdrawal_of,
)
from apps.runs.forms import EventForm
from apps.runs.models import Run
from apps.runs.records.matches import CATALOGUE_OF

_PAGE_SIZE = 100


@run_view
def timeline(request: MemberRequest, run: Run, event_id: int | None = None) -> HttpResponse:
    stop_if_seen(request, run.revision)
    if request.htmx:
        return render(request, "runs/_log.html", _log(request, run, event_id))
    corrects = None if event_id is None else get_object_or_404(run.events, pk=event_id)
    # A sheet of paper holds one kind of entry after another.
    form = EventForm(run, corrects, request.POST or None, initial={"kind": request.GET.get("kind")})
    if saved(form, lambda: note_event(run, form.event(), uid=form.event_uid(), corrects=corrects)):
        query = {} if corrects else {"kind": form.cleaned_data["kind"]}
        return _back_to(run, run.events.get(uid=form.event_uid()).pk, **query)
    log = _log(request, run, event_id)
    edited = [line for line in log["lines"] if line.event == corrects and line.record.name]
    context = {
        "form": form,
        "corrects": corrects,
        "words": log["chooser"].all_choices().items(),
        "meaning": log["chooser"].doubt_about(edited) if edited else None,
    }
    return render(request, "runs/events.html", log | context)


def _log(request: MemberRequest, run: Run, event_id: int | None) -> dict[str, Any]:
    match_waiting_events(run)
    run.refresh_from_db(fields=["revision"])
    (lines, withdrawn), chooser = timeline_of(run), MatchChooser(run)
    found, find = lines, request.GET.get("find", "")
    if words := [fold(word) for word in find.split()]:
        found = [line for line in lines if _holds(line.searched_text, words)]
        withdrawn = [event for event in withdrawn if _holds(f"{event.text} {event.by}", words)]
    page = _page(request, run, found, str(event_id or request.GET.get("entry")))
    return {
        "run": run,
        "lines": lines,
        "find": find,
        "page": page,
        "page_numbers": page.paginator.get_elided_page_range(
            page.number, on_each_side=2, on_ends=1
        ),
        "withdrawn": withdrawn,
        "chooser": chooser,
        "doubts": chooser.doubts(lines),
    }


def _holds(text: str, words: list[str]) -> bool:
    return all(word in fold(text) for word in words)


def _page(
    request: MemberRequest, run: Run, lines: list[TimelineLine], event_id: str
) -> Page[TimelineLine]:
    """The one that is asked for, or else that of the entry, or else a live run's latest."""
    pages = Paginator(lines, _PAGE_SIZE, orphans=_PAGE_SIZE // 4)
    places = {str(line.event.pk): place for place, line in enumerate(lines)}
    place = places.get(event_id, len(lines) if run.is_live else 0)
    return pages.get_page(request.GET.get("page") or place // _PAGE_SIZE + 1)


def _back_to(run: Run, event_id: int | None, **query: str) -> HttpResponse:
    """To the page of the timeline that has this entry."""
    return redirect(reverse("runs:events", args=[run.pk], query={**query, "entry": event_id or ""}))


@require_POST
@run_view
def settle(request: MemberRequest, run: Run, event_id: int) -> HttpResponse:
    event, also = get_object_or_404(run.events, pk=event_id), set(request.POST.getlist("also"))
    events = [
        event,
        *(each for each in run.events.filter(kind__in=CATALOGUE_OF) if str(each.pk) in also),
    ]
    with reporting_refusal(request):
        return _back_to(run, settle_events(run, events, request.POST.get("match", ""))[0].pk)
    return redirect("runs:events", run.pk)


@require_POST
@run_view
def restore(request: MemberRequest, run: Run, event_id: int) -> HttpResponse:
    with reporting_refusal(request):
        withdrawal = withdrawal_of(get_object_or_404(run.events, pk=event_id))
        return _back_to(run, restore_event(withdrawal).pk)
    return redirect("runs:events", run.pk)


@require_POST
@run_view
@organisation_language()
def withdraw(request: MemberRequest, run: Run, event_id: int) -> HttpResponse:
    event = get_object_or_404(run.events, pk=event_id)
    with reporting_refusal(request):
        withdraw_event(event, by=_("Correction"))
    before = run.events.current().filter(happened_at__lte=event.happened_at).last()
    return _back_to(run, before.pk if before else None)


@run_view
def photo(request: MemberRequest, run: Run, event_id: int) -> FileResponse:
    event = get_object_or_404(run.events.current().exclude(photo=""), pk=event_id)
    return FileResponse(default_storage.open(event.photo), content_type="image/jpeg")


@require_POST
@run_view
def delete_photo(request: MemberRequest, run: Run, event_id: int) -> HttpResponse:
    event = get_object_or_404(run.events, pk=event_id)
    return delete_and_redirect(request, discard_photo, event, "runs:events", run.pk)


@run_view
def import_sheet(request: MemberRequest, run: Run) -> HttpResponse:
    return import_page(
        request,
        event_importer(run),
        heading=_("Noted times, from a spreadsheet"),
        intro=_(
            "They are added to those that the run has. None is added twice, and what you have "
            "corrected or withdrawn stays so."
        ),
        back=reverse("runs:events", args=[run.pk]),
    )
