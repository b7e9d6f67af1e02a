"""The organisation's loggers, who wore which, and handing them out."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.text import tidy
from apps.common.web.edits import guard
from apps.common.web.forms import LinesForm, saved, showing_refusal
from apps.common.web.imports import import_page, sheet_download
from apps.common.web.messages import posted_id, reporting_refusal
from apps.drills.access import planner_view
from apps.drills.models import Drill
from apps.runs.access import run_view
from apps.runs.models import Run
from apps.tracking.loggers.domain import inventory, lending, wearers
from apps.tracking.loggers.forms import AddLoggersForm, AddTagsForm, LoggerForm, WearerForm
from apps.tracking.loggers.roster import roster_layout
from apps.tracking.models import Wearer


@coordinator_required
def logger_list(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    are_tags = "tags" in request.POST
    form = AddLoggersForm(None if are_tags else request.POST or None)
    tag_form = AddTagsForm(request.POST if are_tags else None)
    posted = tag_form if are_tags else form
    if saved(posted, lambda: posted.save(organisation)):
        return redirect("tracking:inventory")
    context = {"loggers": inventory.inventory_of(organisation), "form": form, "tag_form": tag_form}
    return render(request, "tracking/inventory.html", context)


@coordinator_required
def edit_logger(request: MemberRequest, logger_id: int) -> HttpResponse:
    logger = get_object_or_404(request.user.organisation.loggers, pk=logger_id)
    if "remove" in request.POST:
        inventory.delete_logger(logger)
        return redirect("tracking:inventory")
    form = LoggerForm(request.POST or None, instance=logger)
    guard(form)
    if saved(form, lambda: inventory.save_logger(logger)):
        return redirect("tracking:inventory")
    return render(request, "tracking/logger.html", {"form": form})


@coordinator_required
def import_inventory(request: MemberRequest) -> HttpResponse:
    return import_page(
        request,
        inventory.inventory_importer(request.user.organisation),
        heading=_("Loggers from a spreadsheet"),
        back=reverse("tracking:inventory"),
    )


@run_view
def roster(request: MemberRequest, run: Run, wearer_id: int | None = None) -> HttpResponse:
    listed = wearers.wearers_of(run)
    wearer = Wearer(run=run) if wearer_id is None else get_object_or_404(listed, pk=wearer_id)
    # Loggers are handed out team by team, so the next line is probably like the last.
    last = listed.last()
    initial = {"kind": last.kind, "group": last.group} if last else {}
    form = WearerForm(wearer, request.POST or None, initial=initial)
    if wearer.pk:
        guard(form)
    if saved(form, lambda: wearers.save_wearer(wearer, form.entry())):
        messages.success(request, _("Saved %(wearer)s.") % {"wearer": wearer})
        return redirect("tracking:roster", run.pk)
    context = {"run": run, "form": form, "wearers": listed, "editing": wearer_id}
    return render(request, "tracking/roster.html", context)


@require_POST
@run_view
def delete_wearer(request: MemberRequest, run: Run, wearer_id: int) -> HttpResponse:
    wearers.delete_wearer(get_object_or_404(run.wearers, pk=wearer_id))
    return redirect("tracking:roster", run.pk)


@run_view
def import_roster(request: MemberRequest, run: Run) -> HttpResponse:
    return import_page(
        request,
        wearers.roster_importer(run),
        heading=_("Who wore which logger, from a spreadsheet"),
        intro=_("One row for each logger, and one for each patient who has none."),
        back=reverse("tracking:roster", args=[run.pk]),
    )


@run_view
def export_roster(request: MemberRequest, run: Run) -> HttpResponse:
    return sheet_download(
        roster_layout(),
        [entry.cells() for entry in wearers.roster_of(run)],
        title=_("%(run)s loggers") % {"run": run.name},
        extension=request.GET.get("format", "xlsx"),
    )


@planner_view
def day_loans(request: MemberRequest, drill: Drill) -> HttpResponse:
    organisation = drill.organisation
    form = AddLoggersForm(request.POST if "labels" in request.POST else None)
    if request.method == "POST" and (
        not form.is_bound or saved(form, lambda: form.save(organisation))
    ):
        with reporting_refusal(request):
            lending.assign_loggers(drill)
            messages.success(request, _("The loggers are assigned, and on each run's roster."))
        return redirect("tracking:loans", drill.pk)
    runs = [(run, lending.loans_of(run)) for run in drill.runs.all()]
    context = {
        "drill": drill,
        "form": form,
        "usable": organisation.loggers.filter(is_usable=True).count(),
        "runs": [
            (run, lending.summarise(loans)) for run, loans in runs if any(x.logger for x in loans)
        ],
        "out": lending.loggers_out(drill).select_related("participant__person", "patient"),
    }
    return render(request, "tracking/loans.html", context)


@coordinator_required
@run_view
def run_loans(request: MemberRequest, run: Run) -> HttpResponse:
    """The button's name says what happens, and its value to which line, or to `all`."""
    for button, act in (("out", lending.hand_out), ("back", lending.take_back)):
        if button in request.POST:
            one = None if request.POST[button] == "all" else posted_id(request, button)
            act(run.wearers.all() if one is None else run.wearers.filter(pk=one))
            return redirect(f"{request.path}#wearer-{one}" if one else request.path)
    loans = [loan for loan in lending.loans_of(run) if loan.logger]
    return render(request, "tracking/run_loans.html", {"run": run, "loans": loans})


@coordinator_required
@run_view
def change_loans(request: MemberRequest, run: Run) -> HttpResponse:
    loans = {f"seat-{loan.seat.key}": loan for loan in lending.loans_of(run) if loan.seat}
    fields = [(name, loan.title, loan.logger) for name, loan in loans.items()]
    form = LinesForm(fields, request.POST or None)
    if form.is_valid():
        with showing_refusal(form):
            # A seat that has gone since the page opened is passed on too, to be refused by name.
            sent = [name for name in form.data if name.startswith("seat-")]
            lending.lend(run, {name.removeprefix("seat-"): tidy(form.data[name]) for name in sent})
            return redirect("tracking:run-loans", run.pk)
    context = {"run": run, "form": form, "lines": [(loans[field.name], field) for field in form]}
    return render(request, "tracking/change_loans.html", context)
