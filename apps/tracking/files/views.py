"""Dropping logger files, and dealing with the ones that need a person."""

from django.contrib import messages
from django.core.files.storage import default_storage
from django.db.models import Q
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.errors import InputError
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.paging import page_of
from apps.common.web.polling import polled
from apps.deletions.messages import delete_and_redirect
from apps.runs.access import get_run, run_view
from apps.runs.models import Run
from apps.runs.views.areas import map_areas
from apps.tracking.drives.domain import request_drives
from apps.tracking.files.domain import sources, uploads
from apps.tracking.files.domain.sketches import sketch_tracks
from apps.tracking.files.domain.status import upload_status
from apps.tracking.files.forms import LogFileForm
from apps.tracking.live.domain.tracks import live_logs
from apps.tracking.models import LogFile

_LOGGERS_ON_A_PAGE = 100
_MOST_OPTIONS = 2_500


def posted_uploads(request: HttpRequest) -> list[uploads.Upload]:
    """The request's `files`. Browsers drop a file's folders, so `paths` may give them in order."""
    files, paths = request.FILES.getlist("files"), request.POST.getlist("paths")
    if len(paths) != len(files):
        paths = [file.name or "" for file in files]
    return [uploads.Upload(path, file) for path, file in zip(paths, files, strict=True)]


def original_response(file: LogFile) -> FileResponse:
    return FileResponse(
        default_storage.open(file.original),
        as_attachment=True,
        filename=file.name,
        content_type="application/octet-stream",
    )


@run_view
@polled(lambda run: run.revision)  # sending it again would undo a half-made choice
def file_list(request: MemberRequest, run: Run) -> HttpResponse:
    status = upload_status(run)
    context = {
        "run": run,
        "status": status,
        "page": page_of(request, status.loggers, _LOGGERS_ON_A_PAGE),
        # Each of these offers every logger.
        "unmatched": status.unmatched[: max(_MOST_OPTIONS // max(len(status.loggers), 50), 1)],
        "most_bytes": uploads.MOST_UPLOAD_BYTES,
    }
    template = "tracking/status.html" if request.htmx else "tracking/files.html"
    return render(request, template, context)


@require_POST
@run_view
def upload(request: MemberRequest, run: Run) -> HttpResponse:
    try:
        receipt = uploads.add_logs(run, posted_uploads(request))
    except InputError as error:
        receipt = uploads.UploadReceipt([], 0, list(error.problems))
    return JsonResponse(
        {"added": len(receipt.added), "known": receipt.known, "refused": receipt.refused}
    )


@run_view
def detail(request: MemberRequest, run: Run, file_id: int) -> HttpResponse:
    file = get_object_or_404(run.log_files, pk=file_id)
    if file.state == LogFile.State.UNPACKED:
        message = _("%(name)s holds several tracks or files, which are listed one by one.")
        messages.info(request, message % {"name": file.name})
        return redirect("tracking:files", run.pk)
    form = LogFileForm(request.POST if request.method == "POST" else None, instance=file)
    guard(form)
    if saved(form, lambda: uploads.save_log_settings(file)):
        messages.success(request, _("Saved."))
        return redirect(file)
    context = {"run": run, "file": file, "form": form, "map_areas": map_areas(run)}
    return render(request, "tracking/file.html", context)


@require_POST
@run_view
def settle(request: MemberRequest, run: Run, file_id: int) -> HttpResponse:
    """The quick ways to deal with a file from the list: match it, or leave it out."""
    file = get_object_or_404(run.log_files.listed(), pk=file_id)
    if "leave-out" in request.POST:
        file.left_out = True
    else:
        file.logger = request.POST.get("logger", "")
    with reporting_refusal(request):
        uploads.save_log_settings(file)
    return redirect("tracking:files", run.pk)


@require_POST
@run_view
def choose(request: MemberRequest, run: Run) -> HttpResponse:
    with reporting_refusal(request):
        if "live" in request.POST:
            sources.choose_live(run, request.POST["live"])
        else:
            file = get_object_or_404(run.log_files.listed(), pk=posted_id(request, "file"))
            sources.choose_file(file)
        messages.success(request, _("Chosen. To use a file that is left out after all, open it."))
    return redirect("tracking:files", run.pk)


@require_POST
@run_view
def shift_all(request: MemberRequest, run: Run) -> HttpResponse:
    for offer in upload_status(run).shifts:
        if str(offer.seconds) == request.POST.get("seconds"):
            uploads.accept_suggested_shifts(run, offer.seconds)
    return redirect("tracking:files", run.pk)


@require_POST
@run_view
def shift_one(request: MemberRequest, run: Run, file_id: int) -> HttpResponse:
    file = get_object_or_404(run.log_files.listed(), pk=file_id)
    uploads.accept_suggested_shift(file)
    return redirect(file)


@require_POST
@run_view
def delete(request: MemberRequest, run: Run, file_id: int) -> HttpResponse:
    file = get_object_or_404(run.log_files.listed(), pk=file_id)
    return delete_and_redirect(request, uploads.discard_log, file, "tracking:files", run.pk)


@run_view
def original(request: MemberRequest, run: Run, file_id: int) -> FileResponse:
    return original_response(get_object_or_404(run.log_files, pk=file_id))


@gzip_page
@run_view
def tracks(request: MemberRequest, run: Run, file_id: int | None = None) -> HttpResponse:
    if file_id is None:
        files = run.log_files.listed().filter(left_out=False)
        sketch = sketch_tracks(run, list(files), live_logs(run))
    else:
        sketch = sketch_tracks(run, [get_object_or_404(run.log_files, pk=file_id)], whole=True)
    return JsonResponse(sketch, json_dumps_params={"separators": (",", ":")})


@coordinator_required
def drives(request: MemberRequest) -> HttpResponse:
    """Choose the run whose drives to hospital become real trips."""
    organisation = request.user.organisation
    if request.method == "POST":
        return redirect(request_drives(get_run(organisation, posted_id(request, "run"))))
    played = Q(log_files__isnull=False, log_files__deleted_at=None) | Q(phase=Run.Phase.ENDED)
    runs = Run.objects.filter(played, drill__organisation=organisation).distinct()
    return render(request, "tracking/drives.html", {"runs": runs.select_related("drill").reverse()})
