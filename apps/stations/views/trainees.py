"""A drill's list of trainees."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.forms import LinesForm, showing_refusal
from apps.common.web.imports import import_page
from apps.common.web.messages import posted_id
from apps.deletions.messages import announce_deletion
from apps.stations.access import find_drill
from apps.stations.domain import trainees
from apps.stations.forms import NamesForm
from apps.stations.models import RapidDrill
from apps.stations.views import polling


def trainee_list(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    notice = polling.outdated_notice(request, polling.version_of(drill))
    return notice or _page(request, drill, NamesForm(), _name_fields(drill))


@require_POST
def change_trainees(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    """Save all that was typed, whichever button was pressed; then add or remove, if asked."""
    drill = find_drill(request, rapid_drill_id)
    if "remove" in request.POST and not request.user.is_coordinator:
        raise PermissionDenied
    names, form = _name_fields(drill, request.POST), NamesForm(request.POST)
    if form.is_valid() and names.is_valid():
        with showing_refusal(names), transaction.atomic():
            typed = {int(key.removeprefix("name-")): new for key, new in names.changes().items()}
            trainees.rename_trainees(drill, typed)
            pasted = form.cleaned_data["names"]
            added = len(trainees.add_names(drill, pasted))
            if "add" in request.POST:
                trainees.add_unnamed(drill, 1)
            removed = drill.trainees.filter(pk=posted_id(request, "remove")).first()
            if deletion := removed and trainees.remove_trainee(removed):
                announce_deletion(request, deletion)
            _report_names(request, added, known=len(pasted) - added)
            return redirect("stations:trainees", drill.pk)
    request.stamp = polling.version_of(drill)
    return _page(request, drill, form, names)


def import_trainees(request: MemberRequest, rapid_drill_id: int) -> HttpResponse:
    drill = find_drill(request, rapid_drill_id)
    return import_page(
        request,
        trainees.trainee_importer(drill),
        heading=_("Import trainees"),
        intro=_("Only names are read. They go to unnamed trainees first."),
        back=reverse("stations:trainees", args=[drill.pk]),
    )


def _report_names(request: MemberRequest, added: int, *, known: int) -> None:
    report = ngettext("Added %d name.", "Added %d names.", added) % added
    messages.success(request, report if added else _("Saved."))
    if known:
        note = _("Already on the list, and not added again: %d. For a namesake, add a place.")
        messages.info(request, note % known)


def _name_fields(drill: RapidDrill, data: QueryDict | None = None) -> LinesForm:
    label = _("Name of trainee %d")
    listed = drill.trainees.all()
    return LinesForm([(f"name-{each.pk}", label % each.number, each.name) for each in listed], data)


def _page(
    request: MemberRequest, drill: RapidDrill, form: NamesForm, names: LinesForm
) -> HttpResponse:
    lines = list(zip(trainees.list_trainees(drill), names, strict=False))
    context = {"drill": drill, "form": form, "names": names, "trainees": lines}
    return render(request, "stations/trainees.html", context)
