"""What `serve` does while it runs: it tends its processes, and carries out the pages' orders."""

import logging
import os
import shutil
import threading
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import DatabaseError, connections
from django.utils import translation
from django.utils.translation import gettext as _

import mcidrill
from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.progress import no_progress
from apps.common.storage.disk import DISK_IS_FULL, is_disk_full
from apps.jobs.domain import queue_job
from apps.upkeep.backups import copies
from apps.upkeep.backups.erasing import keep_clean_backup
from apps.upkeep.backups.keeping import Occasion
from apps.upkeep.laptop import orders
from apps.upkeep.laptop.orders import Order, OrderAction, OrderOutcome
from apps.upkeep.laptop.password_codes import withdraw_codes
from apps.upkeep.laptop.phones import LaptopNetwork
from mcidrill.installation import make_private_folder
from mcidrill.serving import children, running
from mcidrill.serving.supervisor import Child, Supervisor
from mcidrill.serving.web_servers import WebServers

logger = logging.getLogger(__name__)

_SLOW_START_S = 300  # the first time, a virus scanner reads every file that is loaded
_TICK_S = 0.25
_LOOK_AROUND_S = 2.0
_ANSWER_S = 0.5  # for the page that gave an order to get its answer


class ServeSession:
    def __init__(self, web: WebServers, report: Callable[[str], None]) -> None:
        self.stopping = threading.Event()
        self._web = web
        self._uploads = running.run_folder() / "uploads"
        self._background = [*_broker(), *children.workers()]
        self._had_backup_folder = False
        self._supervisor = Supervisor(
            [], environment=self._environment(), run_dir=running.run_folder(), report=report
        )

    def run(self, once_up: Callable[[], None]) -> None:
        """Until `stopping` is set."""
        orders.drop_order()  # nobody is waiting for one that a kill cut off
        self._clear_up()
        try:
            if self._come_up():
                running.note_port(self._web.port)
                once_up()
            elif not self.stopping.is_set():
                raise CommandError(
                    f"mcidrill did not start. The logs in {running.run_folder()} say why."
                )
            looked_at = 0.0
            while not self.stopping.wait(_TICK_S):
                if order := orders.waiting_order():
                    with translation.override(order.language):
                        self._carry_out(order)
                elif self._web.is_laptop and time.monotonic() - looked_at > _LOOK_AROUND_S:
                    self._look_around()
                    looked_at = time.monotonic()
                self._supervisor.tend()
        finally:
            running.note_port(None)
            self._supervisor.stop()
            shutil.rmtree(self._uploads, ignore_errors=True)

    def _come_up(self) -> bool:
        """False if it was stopped first, or takes too long."""
        connections.close_all()
        self._choose_children()
        patience_ends = time.monotonic() + _SLOW_START_S
        self._supervisor.tend()
        while not running.is_healthy(self._web.port):
            if self.stopping.wait(_TICK_S) or time.monotonic() > patience_ends:
                return False
            self._supervisor.tend()
        return True

    def _choose_children(self) -> None:
        self._supervisor.change([*self._background, *self._web.children()])

    def _look_around(self) -> None:
        """For the chosen network and the backups' stick, which come and go."""
        self._web.follow_networks()
        self._choose_children()
        has_folder = bool(copies.backup_folder().find())
        with suppress(DatabaseError):  # tried again at the next look
            if has_folder and not self._had_backup_folder:
                if organisation := Organisation.objects.order_by("pk").first():
                    queue_job(copies.COPY_BACKUPS, organisation.pk)
                connections.close_all()
            self._had_backup_folder = has_folder

    def _carry_out(self, order: Order) -> None:
        """Whatever goes wrong, mcidrill comes up again: there may be no window to say it in."""
        time.sleep(_ANSWER_S)
        try:
            outcome = OrderOutcome(order.id, False, self._obey(order))
        except InputError as error:
            outcome = OrderOutcome(order.id, True, str(error))
        except Exception as error:
            logger.exception("The order to %s failed", order.action)
            problem = _("That did not work: %(cause)s") % {"cause": error}
            outcome = OrderOutcome(
                order.id, True, str(DISK_IS_FULL) if is_disk_full(error) else problem
            )
        if not self.stopping.is_set():
            self._come_up()
            running.note_port(self._web.port)
            with suppress(OSError):
                orders.finish_order(outcome)

    def _obey(self, order: Order) -> str:
        """Gives what to say, where the next page does not show it."""
        match OrderAction(order.action):
            case OrderAction.LET_PHONES_IN:
                self._web.choose(LaptopNetwork(**order.details))
            case OrderAction.KEEP_PHONES_OUT:
                self._web.choose(None)
            case OrderAction.RESTORE:
                return self._restore(**order.details)
            case OrderAction.QUIT:
                if order.details["back_up"]:
                    _back_up_to_folder()
                self.stopping.set()
        return ""

    def _restore(self, path: str, name: str) -> str:
        # It loads most of the project, which would delay every start.
        from mcidrill.restoring import restore_installation

        running.note_port(None)  # so that a second start waits
        self._supervisor.change([])
        try:
            restore_installation(Path(path), force=True)
        except InputError as error:
            raise InputError(str(error).replace(path, name)) from error
        finally:
            self._clear_up()
        return _("%(file)s has been restored. Sign in with the password that you had then.") % {
            "file": name
        }

    def _clear_up(self) -> None:
        withdraw_codes()
        # Uploads that were cut off are people's tracks. Unfinished jobs are sent from their rows.
        for folder in filter(None, [self._uploads, settings.BROKER_FOLDER]):
            shutil.rmtree(folder, ignore_errors=True)
            make_private_folder(folder)

    def _environment(self) -> dict[str, str]:
        str(settings.SECRET_KEY)  # made now, while a failure can still be shown
        package_parent = str(Path(mcidrill.__file__).parent.parent)
        python_path = filter(None, [package_parent, os.environ.get("PYTHONPATH")])
        return {
            **os.environ,
            "PYTHONPATH": os.pathsep.join(python_path),
            "MCIDRILL_DATA": str(settings.DATA_DIR),
            "MCIDRILL_BACKUPS": str(settings.BACKUP_DIR),
            "MCIDRILL_UPLOADS": str(self._uploads),
            "MCIDRILL_PUBLIC_URL": self._web.public_url,
            "MCIDRILL_SERVING_ID": uuid.uuid4().hex,
            "MCIDRILL_LAPTOP": "",
        }


def _back_up_to_folder() -> None:
    keep_clean_backup(Occasion.ON_REQUEST, no_progress)
    copies.copy_backups()
    if copies.backup_folder().path:
        is_copied, finding = copies.check_copies()
        if not is_copied:
            raise InputError(_("The backup was not copied, so mcidrill has not quit."), finding)


def _broker() -> list[Child]:
    socket = settings.BROKER_SOCKET
    if socket is None:
        return []
    make_private_folder(socket.parent)
    if socket.parent.stat().st_uid != os.getuid():
        raise CommandError(f"{socket.parent} belongs to another user. Remove it and try again.")
    return [children.broker(socket)]
