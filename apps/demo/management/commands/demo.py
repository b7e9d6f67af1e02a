import json
from argparse import ArgumentParser
from typing import Any

from apps.common.commands import InstallationCommand
from apps.common.progress import part_of
from apps.common.text.active_language import using_language
from apps.common.text.languages import LANGUAGES, SOURCE_LANGUAGE
from apps.demo.domain.days import DemoStage, add_demo_day, create_demo_account, print_demo
from apps.tracking.live.domain.devices import devices_of


class Command(InstallationCommand):
    help = "Add a simulated drill day in an organisation of its own, and print how to sign in."

    def add_arguments(self, parser: ArgumentParser) -> None:
        stages = [stage.value for stage in DemoStage]
        parser.add_argument("--stage", choices=stages, default=DemoStage.FINISHED.value)
        parser.add_argument("--language", choices=LANGUAGES, default=SOURCE_LANGUAGE)
        parser.add_argument("--json", action="store_true", help="print the details as JSON")

    def handle(self, *args: Any, stage: str, language: str, **options: Any) -> None:
        with using_language(language):
            self._add_demo(stage, language, as_json=options["json"])

    def _add_demo(self, stage: str, language: str, *, as_json: bool) -> None:
        member, password = create_demo_account(language)
        progress, is_finished = self.progress(), stage == DemoStage.FINISHED
        adding = part_of(progress, 0, 0.7) if is_finished else progress
        run = add_demo_day(member.organisation, DemoStage(stage), adding)
        if is_finished:  # here, since there may be no worker to print on request
            print_demo(run, part_of(progress, 0.7, 1))
        if as_json:
            details = {"username": member.username, "password": password, "run": run.pk}
            paths = {device.logger: device.path for device in devices_of(run.drill)}
            self.stdout.write(json.dumps({**details, "tracking_paths": paths}))
        else:
            self.stdout.write(
                "A simulated drill day was added. Start mcidrill, and sign in with:\n\n"
                f"    User name: {member.username}\n    Password:  {password}"
            )
