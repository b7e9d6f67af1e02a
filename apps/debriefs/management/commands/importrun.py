from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.accounts.models import User
from apps.common.commands import InstallationCommand, add_answer_option, add_encoding_option
from apps.common.countries import code_page_of
from apps.common.errors import InputError
from apps.common.text.active_language import using_language
from apps.debriefs.domain.archive import import_run
from apps.debriefs.folders import open_folder


class Command(InstallationCommand):
    help = "Add a run folder as a new drill day, and print the run's number."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="a run folder, or a zip of one")
        parser.add_argument(
            "--user", required=True, help="a member of the organisation to add it to"
        )
        add_encoding_option(parser)
        add_answer_option(parser)

    def handle(self, *args: Any, folder: Path, user: str, **options: Any) -> None:
        member = User.objects.filter(username=User.normalize_username(user)).first()
        if member is None:
            raise InputError(f"Nobody has the user name {user}.")
        encoding = options["encoding"] or code_page_of(member.organisation.country_code)
        with using_language(member.organisation.language):
            contents = open_folder(folder, encoding, dict(options["answers"]))
            for note in contents.notes:
                self.stderr.write(note)
            run = import_run(contents, member.organisation, progress=self.progress())
        self.stdout.write(str(run.pk))
