"""The "Get connected" poster, and the page on which a phone's owner sees what works."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from apps.accounts.access import MemberRequest, coordinator_required
from apps.accounts.domain.links import public_address, reaches_phones
from apps.common.documents.pdf import document_response
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.messages import reporting_refusal
from apps.tracking.connecting import domain
from apps.tracking.connecting.forms import NetworkForm


@coordinator_required
def network(request: MemberRequest) -> HttpResponse:
    form = NetworkForm(request.POST or None, instance=domain.network_of(request.user.organisation))
    guard(form)
    if saved(form, lambda: domain.save_network(form.instance)):
        if "print" in request.POST:
            return redirect("tracking:poster")
        messages.success(request, _("Saved. Posters and set-up sheets now follow it."))
        return redirect("tracking:network")
    context = {"form": form, "reaches_phones": reaches_phones(public_address(request))}
    return render(request, "tracking/connecting/network.html", context)


@coordinator_required
def poster(request: MemberRequest) -> HttpResponse:
    with reporting_refusal(request):
        document = domain.poster(request.user.organisation, public_address(request))
        return document_response(document)
    return redirect("tracking:network")


@login_not_required
@never_cache
def check(request: HttpRequest) -> HttpResponse:
    context = {
        "now_ms": round(timezone.now().timestamp() * 1000),
        "is_local": domain.is_local(public_address(request)),
    }
    return render(request, "tracking/connecting/check.html", context)
