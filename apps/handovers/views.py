from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.errors import InputError
from apps.common.web.downloads import download
from apps.common.web.messages import reporting_refusal
from apps.drills.access import drill_view
from apps.drills.models import Drill
from apps.handovers.domain import sending
from apps.handovers.domain.differences import dismiss_differences
from apps.handovers.domain.receiving import Outcome, Receipt, receive_day


@coordinator_required
@drill_view
def day_page(request: MemberRequest, drill: Drill) -> HttpResponse:
    if request.method == "POST":
        with reporting_refusal(request):
            _act(request, drill)
        return redirect("handovers:day", drill.pk)
    file = sending.ready_file(drill)
    context = {
        "drill": drill,
        "absence": sending.absence_of(drill),
        "is_copy": sending.is_copy(drill),
        "file": file,
        "is_behind": sending.is_file_behind(drill),
        "job": None if file else sending.pending_job(drill),
        "differences": drill.differences.all(),
    }
    return render(request, "handovers/day.html", context)


@coordinator_required
@drill_view
def day_file(request: MemberRequest, drill: Drill) -> HttpResponse:
    content = sending.fetch_day_file(drill)
    if isinstance(content, bytes) and not sending.is_file_behind(drill):
        return file_response(drill, content)
    return redirect("handovers:day", drill.pk)


@coordinator_required
def import_day(request: MemberRequest) -> HttpResponse:
    problems: tuple[str, ...] = ()
    if isinstance(file := request.FILES.get("file"), UploadedFile):
        try:
            receipt = receive_day(request.user.organisation, file.open())
        except InputError as error:
            problems = error.problems
        else:
            return _after_import(request, receipt)
    return render(request, "handovers/import.html", {"problems": problems})


def file_response(drill: Drill, content: bytes) -> HttpResponse:
    """Its name tells the way back from the way out, and one download from the next."""
    way = _("back") if sending.is_copy(drill) else _("along")
    title = f"{drill.name[:50]} {way} {timezone.localtime(timezone=drill.zone):%Y-%m-%d %H%M}"
    return download(content, title=title, extension="zip")


def _act(request: MemberRequest, drill: Drill) -> None:
    if "take_along" in request.POST:
        sending.take_along(drill)
    elif "take_back" in request.POST:
        sending.take_back(drill)
        messages.success(request, _("The day can be changed here again."))
    else:
        shown = request.POST.getlist("difference")
        dismiss_differences(drill, [int(x) for x in shown if x.isdecimal() and len(x) < 19])


def _after_import(request: MemberRequest, receipt: Receipt) -> HttpResponse:
    drill = receipt.drill
    said = {
        Outcome.ADDED: _("“%(day)s” is now on this computer."),
        Outcome.UPDATED: _("“%(day)s” has been brought up to date."),
        Outcome.UNCHANGED: _("Nothing changed: “%(day)s” already has what this file holds."),
    }
    if sending.absence_of(drill):
        # Most likely it is the file that took the day along, which lies in the same folder.
        problem = _(
            "“%(day)s” is still out, because this is not the laptop's newest file. On the laptop, "
            "choose “Bring it back”, and read that file in."
        )
        messages.warning(request, problem % {"day": drill})
        if receipt.outcome is Outcome.UNCHANGED:
            return redirect("handovers:day", drill.pk)
    messages.success(request, said[receipt.outcome] % {"day": drill})
    if receipt.searches:
        return redirect("overview:leftover-names", receipt.searches[0].pk)
    if drill.differences.exists():
        return redirect("handovers:day", drill.pk)
    return redirect(drill)
