from django.conf import settings
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from apps.accounts.access import MemberRequest
from apps.accounts.domain.links import outdated_on_paper, public_address, reaches_phones
from apps.upkeep.backups.access import backup_download, may_have_backups, request_backup
from apps.upkeep.domain.readiness import check_readiness, members_address


@never_cache
def readiness(request: MemberRequest) -> HttpResponse:
    organisation, address = request.user.organisation, public_address(request)
    checks = check_readiness(request, organisation)
    context = {
        "checks": checks,
        "unready": sum(not check.is_ready for check in checks),
        "address": address if reaches_phones(address) else "",
        "outdated": outdated_on_paper(request, organisation),
        "members_address": members_address(request),
        "fingerprint": settings.HTTPS_FINGERPRINT,
        "may_have_backups": may_have_backups(request.user),
    }
    return render(request, "upkeep/readiness.html", context)


@require_http_methods(["GET", "POST"])
def backup(request: MemberRequest) -> HttpResponseBase:
    if request.method == "POST":
        download, laptop = "download" in request.POST, "from_laptop" in request.POST
        return redirect(request_backup(request.user, to_download=download, from_laptop=laptop))
    return backup_download(request.user)
