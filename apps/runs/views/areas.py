"""Drawing, uploading and copying a run's areas."""

import base64

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.imports import posted_file
from apps.common.web.messages import reporting_refusal
from apps.deletions.messages import delete_and_redirect
from apps.runs.access import run_view
from apps.runs.domain import changes
from apps.runs.forms import AreaForm
from apps.runs.models import Area, Run
from apps.runs.records.areas import UnclearAreasError
from apps.runs.records.map_files import MOST_BYTES


def map_areas(run: Run) -> list[dict[str, object]]:
    """The areas as `static/js/map.js` takes them."""
    return [
        {
            "id": area.pk,
            "name": area.name,
            "kind": area.kind,
            "geometry": area.geometry,
            "url": reverse("runs:area", args=[run.pk, area.pk]),
        }
        for area in run.areas.all()
    ]


@run_view
def draw(request: MemberRequest, run: Run, area_id: int | None = None) -> HttpResponse:
    area = Area(run=run) if area_id is None else get_object_or_404(run.areas, pk=area_id)
    form = AreaForm(request.POST or None, instance=area)
    if area.pk:
        guard(form)
    if saved(form, lambda: changes.save_area(area)):
        return redirect("runs:areas", run.pk)
    context = {
        "run": run,
        "form": form,
        "editing": area_id,
        "areas": run.areas.select_related("incident"),
        "map_areas": map_areas(run),
        "other_runs": run.drill.runs.exclude(pk=run.pk).filter(pk__in=Area.objects.values("run")),
    }
    return render(request, "runs/areas.html", context)


@require_POST
@run_view
def delete(request: MemberRequest, run: Run, area_id: int) -> HttpResponse:
    area = get_object_or_404(run.areas, pk=area_id)
    return delete_and_redirect(request, changes.discard_area, area, "runs:areas", run.pk)


@require_POST
@run_view
def upload(request: MemberRequest, run: Run) -> HttpResponse:
    """A file that is clear is added at once. Any other rides in a page that asks about it."""
    with reporting_refusal(request):
        data, name = posted_file(request, MOST_BYTES)
        answers = {key.removeprefix("answer:"): request.POST.get(key, "") for key in request.POST}
        try:
            count, notes = changes.import_areas(run, data, name, answers)
        except UnclearAreasError as error:
            content = base64.b64encode(data).decode()
            context = {"run": run, "name": name, "content": content, "questions": error.questions}
            return render(request, "runs/import_areas.html", context)
        added = ngettext("Added %(count)d area.", "Added %(count)d areas.", count)
        messages.success(request, "\n".join([added % {"count": count}, *notes]))
    return redirect("runs:areas", run.pk)


@require_POST
@run_view
def copy(request: MemberRequest, run: Run, source_id: int) -> HttpResponse:
    changes.add_areas(run, get_object_or_404(run.drill.runs, pk=source_id).setup_record().areas)
    return redirect("runs:areas", run.pk)
