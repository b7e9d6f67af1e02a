"""Getting phones on to the drill's network."""

import re
from ipaddress import ip_address
from urllib.parse import urlsplit

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.domain.links import reaches_phones
from apps.accounts.models import Organisation
from apps.common.documents.pdf import render_document
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.tracking.models import FieldNetwork

# As ZXing defines the format. Segno's helper leaves the comma bare.
_RESERVED = re.compile(r'[\\;,:"]')
_LOCAL_NAMES = (".local", ".lan", ".internal", ".home.arpa")


def network_of(organisation: Organisation) -> FieldNetwork:
    saved = FieldNetwork.objects.filter(organisation=organisation).first()
    return saved or FieldNetwork(organisation=organisation)


def save_network(network: FieldNetwork) -> None:
    if network.wifi_password and not network.wifi_name:
        raise InputError(_("Give the Wi-Fi's name too, or leave its password blank."))
    values = {x: getattr(network, x) for x in ("wifi_name", "wifi_password", "has_internet")}
    FieldNetwork.objects.update_or_create(organisation=network.organisation, defaults=values)


def is_local(address: str) -> bool:
    """Whether only a phone on the same network can reach it."""
    host = urlsplit(address).hostname or ""
    try:
        return not ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith(_LOCAL_NAMES)


def has_internet(organisation: Organisation, address: str) -> bool:
    """Whether a phone that reaches this address has."""
    return not is_local(address) or network_of(organisation).has_internet


def wifi_code(network: FieldNetwork) -> str:
    """What a camera reads to join it. `WPA` stands for all of its versions."""
    name, password = (
        _RESERVED.sub(r"\\\g<0>", x) for x in (network.wifi_name, network.wifi_password)
    )
    return f"WIFI:T:WPA;S:{name};P:{password};;" if password else f"WIFI:T:nopass;S:{name};;"


@organisation_language()
def poster(organisation: Organisation, address: str) -> str:
    if not reaches_phones(address):
        raise InputError(_("Let phones connect first, so that the poster has an address for them."))
    return render_poster(organisation, address)


def render_poster(organisation: Organisation, address: str) -> str:
    network = network_of(organisation)
    context = {
        "title": _("Get connected"),
        "network": network,
        "wifi_code": wifi_code(network) if network.wifi_name else "",
        "is_local": is_local(address),
        "check_url": address + reverse("tracking:check"),
    }
    return render_document("tracking/connecting/poster.html", context, paper=organisation.paper)
