"""The drive-time map, sites side by side, and the mobile unit."""

import hashlib
from string import ascii_uppercase
from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.errors import InputError
from apps.common.web.forms import saved
from apps.hospitals.domain.backgrounds import tile_template
from apps.hospitals.domain.charts import marker
from apps.hospitals.domain.planning import REACH_MINUTES, CoveragePlanner, delete_site, save_site
from apps.hospitals.domain.routing_table import routing_download
from apps.hospitals.forms.places import CoverageForm, SiteForm
from apps.hospitals.models import Site
from apps.hospitals.roads.coverage import BAND_MINUTES, draw_coverage
from apps.hospitals.views.roads import tile_response, tile_view


@require_http_methods(["GET", "HEAD", "POST"])
def page(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    if request.method == "POST" and not request.user.is_coordinator:
        raise PermissionDenied
    site = Site(organisation=organisation)
    site_form = SiteForm(request.POST or None, instance=site)
    if saved(site_form, lambda: save_site(site)):
        return redirect(request.get_full_path())
    form = CoverageForm(organisation.hospitals.all(), request.GET)
    context: dict[str, Any] = {"form": form, "site_form": site_form, "planner": None}
    try:
        planner = CoveragePlanner(organisation)
    except InputError:
        return render(request, "hospitals/planning.html", context)
    saved(form, lambda: planner.choose(form.cleaned_data["to"], form.cleaned_data["unit"]))
    sites = list(zip(ascii_uppercase, planner.compare_sites(), strict=False))
    coverages = [planner.coverage(with_unit=False)]
    if planner.unit:
        coverages.append(planner.coverage(with_unit=True))
    context |= {
        "planner": planner,
        "sites": sites,
        "bands": BAND_MINUTES,
        "shares": [
            (minutes, [each.shares[index] for each in coverages])
            for index, minutes in enumerate(BAND_MINUTES)
        ],
        "coverages": coverages,
        "reaches": [
            (minutes, [(each, *each.reaches[minutes]) for _letter, each in sites])
            for minutes in REACH_MINUTES
        ],
        "times": [
            (hospital, [each.destinations[index] for _letter, each in sites])
            for index, hospital in enumerate(planner.hospitals)
        ],
        "markers": [
            *map(marker, planner.hospitals),
            *(marker(each.site, label=letter, kind="site") for letter, each in sites),
        ],
        "tiles_url": _tiles_url(planner),
    }
    return render(request, "hospitals/planning.html", context)


def tile(request: MemberRequest, zoom: int, x: int, y: int) -> HttpResponse:
    try:
        planner = CoveragePlanner(request.user.organisation)
    except InputError:
        raise Http404 from None
    form = CoverageForm(planner.hospitals, request.GET)
    if not saved(form, lambda: planner.choose(form.cleaned_data["to"], form.cleaned_data["unit"])):
        raise Http404
    view = tile_view(zoom, x, y)
    return tile_response(draw_coverage(planner.router, planner.seconds_everywhere(), view))


@require_POST
@coordinator_required
def remove_site(request: MemberRequest, site_id: int) -> HttpResponse:
    delete_site(get_object_or_404(request.user.organisation.sites, pk=site_id))
    return redirect(f"{reverse('hospitals:planning')}?{request.GET.urlencode()}")


def site_table(request: MemberRequest, site_id: int) -> HttpResponse:
    site = get_object_or_404(request.user.organisation.sites, pk=site_id)
    extension = request.GET.get("format", "pdf")
    return routing_download(site.organisation, site.position, site.name, extension)


def _tiles_url(planner: CoveragePlanner) -> str:
    version = hashlib.sha256(planner.seconds_everywhere().tobytes()).hexdigest()[:12]
    query = {"to": planner.target, "unit": str(planner.unit or ""), "v": version}
    return f"{tile_template('hospitals:coverage-tile')}?{urlencode(query)}"
