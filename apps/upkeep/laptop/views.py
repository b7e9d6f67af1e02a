"""The laptop's own buttons. Those that stop a process turn their page into one that waits."""

from collections.abc import Callable
from pathlib import Path

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from apps.accounts.access import MemberRequest, coordinator_required, link_required
from apps.accounts.domain.links import outdated_on_paper, public_address
from apps.accounts.domain.members import SET_UP, first_visit_link
from apps.accounts.models import Link
from apps.common.errors import InputError
from apps.common.operating_system import removable_drives
from apps.common.web.messages import reporting_refusal
from apps.common.web.polling import no_change, stop_if_seen
from apps.runs.models import Run
from apps.upkeep.backups import copies
from apps.upkeep.backups.access import may_have_backups
from apps.upkeep.backups.keeping import last_backed_up
from apps.upkeep.laptop import folders, orders, password_codes, phones
from apps.upkeep.laptop.access import is_at_laptop, laptop_required
from apps.upkeep.laptop.restoring import ask_to_restore, restorable_backups


@never_cache
@laptop_required
@coordinator_required
def laptop(request: MemberRequest) -> HttpResponse:
    """It polls, since networks and sticks come and go."""
    folder = copies.backup_folder()
    state = {
        "phones": phones.read_phone_status(),
        "address": public_address(request),
        "folder": folder,
        "copies": copies.check_copies() if folder.path else None,
        "is_in_reach": bool(folder.find()),
        "last_backup": last_backed_up(),
        "may_have_backups": may_have_backups(request.user),
        "is_run_live": Run.objects.filter(phase__in=Run.LIVE_PHASES).exists(),
    }
    stop_if_seen(request, salted_hmac(__name__, repr(state)).hexdigest())
    context = {"outdated": outdated_on_paper(request, request.user.organisation)}
    page = "upkeep/laptop/buttons.html" if request.htmx else "upkeep/laptop/page.html"
    return render(request, page, state | context)


@require_POST
@laptop_required
@coordinator_required
def change_phones(request: MemberRequest) -> HttpResponse:
    if "address" in request.POST:
        return _wait_for(request, lambda: phones.let_phones_in(request.POST["address"]))
    return _wait_for(request, phones.keep_phones_out)


@require_POST
@laptop_required
@coordinator_required
def quit_serving(request: MemberRequest) -> HttpResponse:
    return _wait_for(request, lambda: orders.ask_to_quit(back_up="back_up" in request.POST))


@never_cache
@laptop_required
@coordinator_required
def backup_folder(request: MemberRequest) -> HttpResponse:
    if not may_have_backups(request.user):
        raise PermissionDenied
    if "stop" in request.POST:
        copies.give_up_folder()
        messages.success(request, _("Backups are no longer copied. Those that are there stay."))
        return redirect("upkeep:laptop")
    typed, opened = request.POST.get("folder") or request.GET.get("folder", ""), None
    with reporting_refusal(request):
        if request.method == "POST":
            folders.back_up_to(request.user, typed)
            return redirect("upkeep:laptop")
        opened = folders.find_folder(typed) if typed else None
    context = {
        "typed": typed,
        "drives": removable_drives(),
        "opened": opened,
        "folders": folders.folders_in(opened) if opened else [Path.home()],
    }
    return render(request, "upkeep/laptop/folder.html", context)


@never_cache
@laptop_required
@coordinator_required
def restore(request: MemberRequest) -> HttpResponse:
    if not may_have_backups(request.user):
        raise PermissionDenied
    return _restore(request, is_first_visit=False)


@link_required(SET_UP)
def first_restore(request: HttpRequest, link: Link) -> HttpResponse:
    """A link for a further organisation gives no say over the others' data."""
    if not is_at_laptop(request) or link != first_visit_link():
        raise Http404
    return _restore(request, is_first_visit=True)


@login_not_required
@never_cache
@laptop_required
def progress(request: HttpRequest) -> HttpResponse:
    """It needs no account, since a restore ends every session. The order's id is the key."""
    order_id = request.GET.get("order")
    if (order := orders.waiting_order()) and order.id == order_id:
        return no_change()
    if (outcome := orders.last_outcome()) and outcome.id == order_id:
        level = messages.ERROR if outcome.has_failed else messages.SUCCESS
        messages.add_message(request, level, outcome.message)
        if outcome.has_failed:
            return HttpResponseClientRefresh()
        if not request.user.is_authenticated:
            link = first_visit_link()
            return HttpResponseClientRedirect(link.get_absolute_url() if link else "/")
    return HttpResponseClientRedirect(reverse("upkeep:laptop"))


@login_not_required
@never_cache
@laptop_required
def locked_out(request: HttpRequest) -> HttpResponse:
    if "code" in request.POST:
        with reporting_refusal(request):
            return redirect(password_codes.spend_code(request.POST["code"]))
    elif request.method == "POST":
        password_codes.write_codes()
        return redirect("upkeep:locked-out")
    path = password_codes.codes_file()
    return render(request, "upkeep/laptop/locked_out.html", {"path": path.exists() and path})


def _restore(request: HttpRequest, *, is_first_visit: bool) -> HttpResponse:
    if request.method == "POST":
        kept, file = request.POST.get("kept", ""), request.FILES.get("file")
        return _wait_for(request, lambda: ask_to_restore(kept, file))
    context = {"backups": restorable_backups(), "is_first_visit": is_first_visit}
    return render(request, "upkeep/laptop/restore.html", context)


def _wait_for(request: HttpRequest, ask: Callable[[], orders.Order]) -> HttpResponse:
    """A new page could not load its styles from a web server that is being stopped."""
    try:
        return render(request, "upkeep/laptop/waiting.html", {"order": ask()})
    except InputError as error:
        messages.error(request, str(error))
        return HttpResponseClientRefresh()
