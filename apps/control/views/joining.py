"""How phones get in: the codes to scan, on a page and on paper."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from apps.accounts.access import MemberRequest
from apps.accounts.domain import links
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.common.web.polling import has_seen, no_change
from apps.control.domain.phone_users import actor_links, evaluators_link, replace_links
from apps.documents.rendering import pdf_response
from apps.runs.access import run_view
from apps.runs.models import Run


@run_view
def phones(request: MemberRequest, run: Run) -> HttpResponse:
    if request.method == "POST":
        replace_links(run)
        messages.success(request, _("The old codes no longer work. Here are new ones."))
        return redirect("control:phones", run.pk)
    evaluators, actors = evaluators_link(run), actor_links(run)
    stamp = fingerprint([evaluators.token, *(link.token for _card, link in actors)])
    if request.htmx:
        return no_change() if has_seen(request, stamp) else HttpResponseClientRefresh()
    outdated = links.outdated_on_paper(request, run.drill.organisation)
    context = {
        "run": run,
        "shared": links.share(request, evaluators),
        "actors": actors,
        "stamp": stamp,
        "outdated": outdated.filter(scope=run.storage_folder),
    }
    return render(request, "control/phones.html", context)


@run_view
@organisation_language()
def codes(request: MemberRequest, run: Run) -> HttpResponse:
    actors = actor_links(run)
    shared, *slips = links.share_on_paper(request, [evaluators_link(run), *(x for _c, x in actors)])
    cards = zip([card for card, _x in actors], slips, strict=True)
    title = _("Codes for phones: %(run)s") % {"run": run}
    return pdf_response(request, "control/codes.html", title, run=run, shared=shared, slips=cards)
