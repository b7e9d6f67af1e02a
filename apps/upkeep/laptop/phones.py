"""Whether phones are let in, and on which network. `serve` does it, and says how things stand."""

from dataclasses import asdict, dataclass

from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.storage.notes import read_note, write_note
from apps.upkeep.laptop.orders import Order, OrderAction, place_order

_STATUS = "run/phones"


@dataclass(frozen=True)
class LaptopNetwork:
    """The same adapter with the same address counts as the same network."""

    name: str
    address: str

    def __str__(self) -> str:
        return f"{self.name} ({self.address})"


@dataclass(frozen=True)
class PhoneStatus:
    networks: list[LaptopNetwork]
    """Those that the laptop is on now, the likeliest first."""
    chosen: LaptopNetwork | None = None
    is_on_every_network: bool = False
    """As `serve --lan` has it, until a button is pressed."""

    @property
    def can_connect(self) -> bool:
        return self.is_on_every_network or self.chosen in self.networks


def note_phone_status(status: PhoneStatus) -> None:
    write_note(_STATUS, asdict(status))


def read_phone_status() -> PhoneStatus:
    values = read_note(_STATUS)
    return PhoneStatus(
        [LaptopNetwork(**each) for each in values.get("networks", [])],
        LaptopNetwork(**values["chosen"]) if values.get("chosen") else None,
        values.get("is_on_every_network", False),
    )


def let_phones_in(address: str) -> Order:
    for network in read_phone_status().networks:
        if network.address == address:
            return place_order(OrderAction.LET_PHONES_IN, **asdict(network))
    raise InputError(_("This laptop is not on that network now. Choose one that it is on."))


def keep_phones_out() -> Order:
    return place_order(OrderAction.KEEP_PHONES_OUT)
