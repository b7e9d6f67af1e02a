import io
import signal
import sys
from argparse import ArgumentParser
from typing import Any, NoReturn
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.core.management import CommandError

from apps.accounts.domain.members import first_visit_link
from apps.accounts.models import Organisation
from apps.common.commands import InstallationCommand
from apps.common.operating_system import STOP_SIGNALS, allow_open_files
from apps.upkeep.domain.orphan_files import delete_leftovers
from mcidrill.serving import network, running
from mcidrill.serving.running import LOOPBACK
from mcidrill.serving.session import ServeSession
from mcidrill.serving.supervisor import end_leftovers, holding_lock
from mcidrill.serving.web_servers import EVERY_ADDRESS, WebServers

_OPEN_FILES = 8192  # every phone keeps a connection open


class Command(InstallationCommand):
    help = "Run the broker, the worker and the web server until stopped."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--lan", action="store_true", help="let phones on any network connect")

    def prepare(self) -> None:
        """Put off until the lock is held: an older version may be serving this database."""

    def handle(self, *args: Any, port: int, lan: bool, **options: Any) -> None:
        run_dir = running.run_folder()
        host = EVERY_ADDRESS if lan else LOOPBACK
        with holding_lock(run_dir) as has_lock:
            if not has_lock:
                self._refuse_second_start(host, port)
            running.note_port(None)
            end_leftovers(run_dir)
            if problem := network.port_problem(host, port):
                raise CommandError(problem)
            super().prepare()
            for organisation in Organisation.objects.all():
                delete_leftovers(organisation, spare_recent=False)
            web = WebServers(port, lan=lan)
            if lan and not settings.PUBLIC_URL:
                self._tell_of_networks(web)
            greeting = _greeting(web)
            allow_open_files(_OPEN_FILES)
            session = ServeSession(web, report=self.stderr.write)
            for number in STOP_SIGNALS:
                signal.signal(number, lambda *_: session.stopping.set())
            self.stderr.write("Starting ...")
            session.run(once_up=lambda: self._greet(greeting))
        self.stderr.write("Stopped.")

    def _greet(self, greeting: str) -> None:
        self.stdout.write(greeting)
        self.stdout.flush()

    def _refuse_second_start(self, host: str, port: int) -> NoReturn:
        in_use = f", and port {port} is in use" if network.port_problem(host, port) else ""
        problem = f"mcidrill is already running on {settings.DATA_DIR}{in_use}."
        if noted := running.noted_port():
            is_watched = sys.stdin and sys.stdin.isatty()
            address = running.open_in_browser(noted) if is_watched else running.local_url(noted)
            problem += f" It is at {address}"
        raise CommandError(problem)

    def _tell_of_networks(self, web: WebServers) -> None:
        if not web.networks:
            self.stderr.write("This computer is on no network. Join the Wi-Fi, then start again.")
        elif others := [each.address for each in web.networks[1:]]:
            self.stderr.write(
                f"This computer also has {', '.join(others)}. If phones are on one of those "
                "networks, choose it under “This laptop”, or set MCIDRILL_PUBLIC_URL."
            )


def _greeting(web: WebServers) -> str:
    local_url = running.local_url(web.port)
    lines = ["", f"mcidrill is running at {local_url}/"]
    if web.public_url:
        code = io.StringIO()
        segno.make_qr(f"{web.public_url}/").terminal(out=code, compact=True)
        lines += [f"Phones on this network: {web.public_url}/", code.getvalue()]
    if web.https_port:
        name = urlsplit(web.public_url).hostname or LOOPBACK
        lines += [
            f"Members on other computers sign in at https://{name}:{web.https_port}/",
            "Their browser warns of the certificate once. Its SHA-256 fingerprint is",
            f"    {web.fingerprint}",
        ]
    if link := first_visit_link():
        lines += ["", "Open this link to create the first account. It works once:"]
        address = web.public_url if settings.SECURE_SSL_REDIRECT else local_url
        lines.append(f"    {address}{link.get_absolute_url()}")
    lines += ["", f"Your data is in {settings.DATA_DIR}", "Press Ctrl-C to stop."]
    return "\n".join(lines)
