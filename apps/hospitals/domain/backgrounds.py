"""The base map, as tiles for pages and as pictures for documents."""

import re
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.hospitals.basemap.background import Backdrop
from apps.hospitals.domain.network_cache import load_base_map, network_of, region_of
from apps.hospitals.models import Network

_TILES_URL = re.compile(r"(https?://(?:\{s\}\.)?[\w.-]+(?::\d{1,5})?)/[^\s<>\"']*", re.ASCII)


def base_map_version(organisation: Organisation) -> str:
    """It changes when the base map does, and is blank while there is none."""
    names = Network.objects.filter(organisation=organisation).values_list("base_map", flat=True)
    return _version(names.first() or "")


def grey_backdrop(organisation: Organisation) -> Backdrop | None:
    """For figures whose own blues would be lost on water."""
    network = network_of(organisation)
    return Backdrop(load_base_map(network), network.credit, is_grey=True) if network else None


def base_map_options(organisation: Organisation) -> dict[str, Any]:
    """What `createMap` in map.js needs."""
    options: dict[str, Any] = {}
    if network := network_of(organisation):
        options["offline"] = {
            "url": f"{tile_template('hospitals:tile')}?v={_version(network.base_map)}",
            "credit": network.credit,
        }
        options["bounds"] = network.report.bounds
        options["is_made_up"] = network.is_simulated
    if url := region_of(organisation).tiles_url:
        options["online"] = {"url": url, "credit": _("© OpenStreetMap contributors")}
    return options


def tile_template(url_name: str) -> str:
    return reverse(url_name, args=[0, 0, 0]).replace("/0/0/0", "/{z}/{x}/{y}")


def tiles_origin(url: str) -> str:
    """The source that a page's security policy must allow for online tiles at `url`."""
    match = _TILES_URL.fullmatch(url)
    names = set(re.findall(r"\{([^}]*)\}", url))
    if not match or not {"z", "x", "y"} <= names <= {"z", "x", "y", "s", "r"}:
        raise InputError(_("Give an address like https://tiles.example.org/{z}/{x}/{y}.png."))
    return match[1].replace("{s}", "*")


def _version(stored_name: str) -> str:
    return stored_name[-12:]
