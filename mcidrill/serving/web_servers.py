"""Which web servers run, and so who can connect.

The laptop's own listens on loopback. Letting phones in adds two on the chosen network's address
alone: plain HTTP for phones, and HTTPS for members. With `--lan`, they listen on every address.
"""

from contextlib import suppress
from dataclasses import asdict
from urllib.parse import urlsplit

from django.conf import settings
from django.db import connection
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.storage.notes import delete_note, read_note, write_note
from apps.upkeep.laptop.phones import LaptopNetwork, PhoneStatus, note_phone_status
from mcidrill.serving import children, network
from mcidrill.serving.certificate import ensure_certificate
from mcidrill.serving.running import LOOPBACK
from mcidrill.serving.supervisor import Child

EVERY_ADDRESS = "0.0.0.0"

_CHOICE = "phones"


class WebServers:
    def __init__(self, port: int, *, lan: bool) -> None:
        self.port = port
        # PostgreSQL, or an address that only a proxy can answer at, means a region's server.
        has_proxy = settings.SECURE_SSL_REDIRECT or (settings.PUBLIC_URL and not lan)
        self.is_laptop = connection.vendor == "sqlite" and not has_proxy
        self.networks = network.find_networks() if lan else []
        self._is_on_every_network = lan
        remembered = read_note(_CHOICE) if self.is_laptop and not lan else {}
        self._chosen = LaptopNetwork(**remembered) if remembered else None
        self._noted: PhoneStatus | None = None
        self.https_port: int | None = None
        self._set_address(self.networks[0] if lan and self.networks else None)
        self.follow_networks()

    @property
    def status(self) -> PhoneStatus:
        return PhoneStatus(self.networks, self._chosen, self._is_on_every_network)

    def choose(self, chosen: LaptopNetwork | None) -> None:
        """It is remembered, but holds only while the laptop is on that very network."""
        is_ours = self._is_on_every_network or chosen == self._chosen
        if chosen and not is_ours and network.port_problem(chosen.address, self.port):
            problem = _(
                "Phones cannot be let in on %s. Either the laptop has left that network, or "
                "another program is in the way. Quit mcidrill, start it again and try once more."
            )
            raise InputError(problem % chosen)
        if chosen:
            write_note(_CHOICE, asdict(chosen))
        else:
            delete_note(_CHOICE)
        if self._is_on_every_network or chosen != self._chosen:
            self._chosen, self._is_on_every_network = chosen, False
            self._set_address(chosen)
        self.follow_networks()

    def follow_networks(self) -> None:
        """Links keep their address through a gap in the Wi-Fi, so the laptop's pages stay up."""
        # The disk may be full, or an adapter may vanish while it is read. This is called again.
        with suppress(OSError):
            self.networks = network.find_networks()
            if self._chosen in self.networks and not self._has_address:
                self._set_address(self._chosen)
            if self.status != self._noted:
                note_phone_status(self.status)
                self._noted = self.status

    def children(self) -> list[Child]:
        shared = {
            "MCIDRILL_PUBLIC_URL": self.public_url,
            "MCIDRILL_HTTPS_PORT": str(self.https_port or ""),
            "MCIDRILL_HTTPS_FINGERPRINT": self.fingerprint,
        }
        if self._is_on_every_network:
            shared["MCIDRILL_HOSTS"] = "*"  # a laptop's name and address change with its network
        own = shared | {"MCIDRILL_LAPTOP": "1" if self.is_laptop else ""}
        host = EVERY_ADDRESS if self._is_on_every_network else LOOPBACK
        servers = [children.web_server("web server", host, self.port, own)]
        if self._chosen and self._chosen in self.networks:
            host = self._chosen.address
            shared["MCIDRILL_HOSTS"] = "*"
            servers.append(children.web_server("phones server", host, self.port, shared))
        if self.https_port and host != LOOPBACK:
            servers.append(
                children.web_server("HTTPS server", host, self.https_port, shared, is_secure=True)
            )
        return servers

    def _set_address(self, used: LaptopNetwork | None) -> None:
        public_url = settings.PUBLIC_URL or (f"http://{used.address}:{self.port}" if used else "")
        https_port, fingerprint = None, ""
        if (used or self._is_on_every_network) and not settings.SECURE_SSL_REDIRECT:
            host = used.address if used and not self._is_on_every_network else EVERY_ADDRESS
            https_port = self.https_port or network.https_port(host, self.port)
            names = [urlsplit(public_url).hostname or LOOPBACK, LOOPBACK, "localhost"]
            fingerprint = ensure_certificate(children.certificate_file(), names)
        self.public_url, self.https_port, self.fingerprint = public_url, https_port, fingerprint
        self._has_address = used is not None
