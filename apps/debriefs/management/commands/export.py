from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.common.commands import InstallationCommand
from apps.common.errors import InputError
from apps.common.text.active_language import using_language
from apps.debriefs.domain.archive import export_run
from apps.debriefs.folders import write_folder
from apps.runs.models import Run


class Command(InstallationCommand):
    help = "Write a run as a run folder."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("run", help="the number after /runs/ in the address of its page")
        parser.add_argument("folder", type=Path, help="a new or empty folder")

    def handle(self, *args: Any, run: str, folder: Path, **options: Any) -> None:
        found = Run.objects.filter(pk=run).first() if run.isdecimal() else None
        if found is None:
            raise InputError(f"There is no run {run}. Its number is in the address of its page.")
        with using_language(found.drill.organisation.language):
            write_folder(export_run(found), folder)
        self.stdout.write(str(folder))
