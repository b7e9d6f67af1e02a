"""This machine's addresses and ports. No other host is ever contacted."""

import errno
import re
import socket
from ipaddress import IPv4Address
from itertools import chain

import psutil

from apps.common.operating_system import claim_port
from apps.upkeep.laptop.phones import LaptopNetwork

# Containers, virtual machines and VPNs have addresses that no phone on the Wi-Fi can reach.
_VIRTUAL = re.compile(
    r"^(br-|docker|tap|u?tun|vbox|veth|virbr|vmnet|wg)|bluetooth|tailscale|virtual|vmware|vpn", re.I
)
# The last is the hotspot that Windows itself offers.
_WIRELESS = re.compile(r"^(wl|en0|wi-?fi)|\* ?\d+$", re.I)


def find_networks() -> list[LaptopNetwork]:
    """Those on which phones may find this machine, the likeliest first."""
    status = psutil.net_if_stats()
    found = [
        (name, IPv4Address(address.address))
        for name, addresses in psutil.net_if_addrs().items()
        for address in addresses
        if address.family == socket.AF_INET and name in status and status[name].isup
    ]
    ranked = sorted(
        (bool(_VIRTUAL.search(name)), ip.is_link_local, not _WIRELESS.search(name), ip, name)
        for name, ip in found
        if not ip.is_loopback
    )
    return [LaptopNetwork(name, str(ip)) for *_, ip, name in ranked]


def port_problem(host: str, port: int) -> str | None:
    """Why the web server could not listen here, or None if it can."""
    with socket.socket() as probe:
        claim_port(probe)
        try:
            probe.bind((host, port))
        except OverflowError:
            return f"There is no port {port}. Choose one from 1024 to 65535."
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                return (
                    f"Port {port} is already in use by another program. "
                    f"Stop that program, or choose another port: --port {port + 1}"
                )
            return f"Port {port} cannot be used: {error.strerror}. Try --port 8000"
    return None


def https_port(host: str, port: int) -> int:
    """The first free one from 443 above the plain one: 8443 for 8000."""
    ports = chain(range(port + 443, 2**16), range(8443, port))
    return next(each for each in ports if not port_problem(host, each))


def is_free(port: int) -> bool:
    """On every address, since phones may be let in later."""
    return not (port_problem("127.0.0.1", port) or port_problem("0.0.0.0", port))
