"""The extract, its settings and its base map."""

import io

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from PIL import Image

from apps.accounts.access import MemberRequest, coordinator_required, or_404
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.hospitals.basemap.drawing import draw_view
from apps.hospitals.basemap.viewport import MOST_ZOOM, Viewport
from apps.hospitals.domain.network import change_settings, update_job, upload_extract
from apps.hospitals.domain.network_cache import load_base_map, network_of, region_of
from apps.hospitals.forms.places import ExtractForm, RegionForm
from apps.hospitals.osm.reading import MOST_BYTES


def overview(request: MemberRequest, form: ExtractForm | None = None) -> HttpResponse:
    organisation = request.user.organisation
    context = {
        "form": form or ExtractForm(),
        "network": network_of(organisation),
        "import_job": region_of(organisation).import_job,
        "update_job": update_job(organisation),
        "has_hospitals": organisation.hospitals.filter(is_simulated=False).exists(),
        "most_megabytes": MOST_BYTES // 2**20,
    }
    return render(request, "hospitals/roads.html", context)


@coordinator_required
def upload(request: MemberRequest) -> HttpResponse:
    if request.method == "POST":
        form = ExtractForm(request.POST, request.FILES)
        organisation = request.user.organisation
        if not saved(form, lambda: upload_extract(organisation, form.cleaned_data["file"])):
            return overview(request, form)
    return redirect("hospitals:roads")


@coordinator_required
def settings(request: MemberRequest) -> HttpResponse:
    form = RegionForm(request.POST or None, region_of(request.user.organisation))
    guard(form)
    if saved(form, lambda: change_settings(request.user.organisation, **form.settings())):
        messages.success(request, _("Saved the settings."))
        return redirect("hospitals:roads")
    return render(request, "hospitals/settings.html", {"form": form})


def tile(request: MemberRequest, zoom: int, x: int, y: int) -> HttpResponse:
    network = or_404(network_of(request.user.organisation))
    return tile_response(draw_view(load_base_map(network), tile_view(zoom, x, y)))


def tile_view(zoom: int, x: int, y: int) -> Viewport:
    if zoom > MOST_ZOOM or max(x, y) >= 2**zoom:
        raise Http404
    return Viewport.of_tile(zoom, x, y)


def tile_response(picture: Image.Image) -> HttpResponse:
    """A tile's address names what it was drawn from, so a browser may keep it."""
    file = io.BytesIO()
    picture.save(file, "PNG", compress_level=1)
    headers = {"Cache-Control": "private, max-age=604800"}
    return HttpResponse(file.getvalue(), content_type="image/png", headers=headers)
