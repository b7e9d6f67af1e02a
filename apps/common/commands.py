"""What the management commands share."""

import io
import sys
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, call_command
from django.db import DatabaseError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from apps.common import sheets
from apps.common.errors import InputError
from apps.common.progress import Progress


class FileCommand(BaseCommand):
    """Works on files alone. Bad input ends in a sentence and exit status 1, not a traceback."""

    # The checks load every view, which would take longer than most commands do.
    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> Any:
        self.stderr.style_func = None
        # Results may be in any script, whatever the terminal's locale.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
        try:
            self.prepare()
            return super().execute(*args, **options)
        except InputError as error:
            raise CommandError(str(error)) from error
        except BrokenPipeError:
            sys.exit(1)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise CommandError(f"{place}{error.strerror or error}.") from error
        except DatabaseError as error:
            # These two mean damaged, full or out of reach. The rest are bugs, and need a traceback.
            if type(error) not in {DatabaseError, OperationalError}:
                raise
            name = connection.settings_dict["NAME"]
            raise CommandError(f"The database {name} cannot be used: {error}") from error

    def prepare(self) -> None:
        """Runs before `handle`."""

    def progress(self) -> Progress:
        """Names each step on standard error, and again for every further tenth of the work."""
        last = None

        def report(fraction: float, step: str) -> None:
            nonlocal last
            if last != (last := (int(fraction * 10), step)):
                self.stderr.write(f"{fraction:4.0%} {step}")

        return report


class SheetCommand(FileCommand):
    """Reads spreadsheets. Its options stand in for the preview."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_encoding_option(parser)
        add_answer_option(parser)
        parser.add_argument(
            "--show-columns", action="store_true", help="say what each column is taken for"
        )

    def read_sheet(
        self, path: Path, layout: sheets.Layout, options: dict[str, Any]
    ) -> sheets.Sheet:
        """Check its rows, and then call `accept`."""
        with path.open("rb") as file:
            data = file.read(sheets.MOST_BYTES + 1)
        answers = dict(options["answers"])
        sheet = sheets.read_sheet(data, str(path), layout, answers, options["encoding"])
        if options["show_columns"]:
            self._show_columns(sheet)
        if not sheet.is_mapped:
            sheet.raise_for_problems(in_command=True)
        sheet.require_rows()
        return sheet

    def accept(self, sheet: sheets.Sheet) -> None:
        """Stops at a problem or an open question, and otherwise gives the notes."""
        sheet.raise_for_problems(in_command=True)
        for note in sheet.all_notes:
            self.stderr.write(f"{sheet.name}: {note}")

    def _show_columns(self, sheet: sheets.Sheet) -> None:
        for column in sheet.columns:
            said = f"{column.heading}: {', '.join(column.values)}"
            self.stderr.write(f"{sheet.name}: {column.key}={column.answer or '?'}  {said}")
        for choice in sheet.choices:
            self.stderr.write(f"{sheet.name}: {choice.key}={choice.answer}  {choice.text}")


def add_encoding_option(parser: ArgumentParser) -> None:
    help_text = "for files that are not Unicode, such as cp1250; otherwise it is guessed"
    parser.add_argument("--encoding", type=_encoding_named, metavar="NAME", help=help_text)


def _encoding_named(name: str) -> str:
    try:
        b"\xe9".decode(name, "replace")
    except (LookupError, ValueError):
        raise ArgumentTypeError(f"“{name}” is not an encoding. Write it like cp1250.") from None
    return name


def add_answer_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--answer",
        dest="answers",
        type=_key_and_answer,
        action="append",
        default=[],
        metavar="KEY=ANSWER",
        help="answer a question about a sheet, or correct how it is read: see docs/spreadsheets.md",
    )


def _key_and_answer(text: str) -> tuple[str, str]:
    # The key of a value's question holds the value, which may well be ">=30".
    key, equals, answer = text.rpartition("=") if "value:" in text else text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"“{text}” has no answer. Write it like heading:C=name.")
    return key, answer


class InstallationCommand(FileCommand):
    """Works on the installation's database, which it first creates or brings up to date."""

    def prepare(self) -> None:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            self.stderr.write("Preparing the database ...")
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
