"""What a page asks of `serve`, which alone can start and stop processes. One order at a time."""

import uuid
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from filelock import FileLock

from apps.common.errors import InputError
from apps.common.storage.notes import delete_note, read_note, write_note
from apps.common.text.translation import get_language

_ORDER, _OUTCOME = "run/order", "run/outcome"


class OrderAction(StrEnum):
    LET_PHONES_IN = "let-phones-in"
    KEEP_PHONES_OUT = "keep-phones-out"
    RESTORE = "restore"
    QUIT = "quit"


@dataclass(frozen=True)
class Order:
    action: str
    details: dict[str, Any]
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    language: str = field(default_factory=get_language)
    """That of the page that waits for the outcome."""


@dataclass(frozen=True)
class OrderOutcome:
    id: str
    """The order's."""
    has_failed: bool
    message: str


def place_order(action: OrderAction, **details: Any) -> Order:
    order = Order(action, details)
    with FileLock(settings.DATA_DIR / "order.lock"):
        if waiting := waiting_order():
            if (waiting.action, waiting.details) == (action, details):
                return waiting
            raise InputError(_("mcidrill is still busy with the last button. Try again shortly."))
        write_note(_ORDER, asdict(order))
    return order


def waiting_order() -> Order | None:
    """It waits until it has been carried out."""
    return Order(**values) if (values := read_note(_ORDER)) else None


def finish_order(outcome: OrderOutcome) -> None:
    try:
        write_note(_OUTCOME, asdict(outcome))
    finally:
        drop_order()


def drop_order() -> None:
    delete_note(_ORDER)


def last_outcome() -> OrderOutcome | None:
    return OrderOutcome(**values) if (values := read_note(_OUTCOME)) else None


def ask_to_quit(*, back_up: bool) -> Order:
    return place_order(OrderAction.QUIT, back_up=back_up)
