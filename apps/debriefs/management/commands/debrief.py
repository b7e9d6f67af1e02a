"""Three things go on at once: processes read the logs, one prints, and this one analyses.

So the slow imports are made inside the methods, once the other processes have work.
"""

from argparse import ArgumentParser
from concurrent.futures import Executor, ProcessPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any

import django

from apps.common.commands import FileCommand, add_answer_option, add_encoding_option
from apps.common.documents.pdf import PdfUnavailableError, render_pdf
from apps.common.progress import Progress, part_of
from apps.common.text.active_language import activate_language, using_language
from apps.common.text.languages import LANGUAGES, SOURCE_LANGUAGE
from apps.common.text.translation import get_language
from apps.debriefs.report.shape import DebriefReport, report_json

_FOR_THE_USER_TO_SETTLE = {"conflicting_files", "unmatched_files", "unmatched_words"}


def _processes(count: int | None = None) -> Executor:
    return ProcessPoolExecutor(count, initializer=_start_process, initargs=(get_language(),))


def _start_process(language: str) -> None:
    """On Windows and macOS, each starts with nothing loaded."""
    django.setup()
    activate_language(language)


class Command(FileCommand):
    help = "Turn a run folder into debrief.pdf and debrief.json."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="a run folder, or a zip of one")
        parser.add_argument("--out", type=Path, required=True, help="where to write them")
        parser.add_argument("--paper", choices=["letter", "a4"], default="a4")
        parser.add_argument("--units", choices=["miles", "kilometres"], default="kilometres")
        parser.add_argument(
            "--language", choices=LANGUAGES, help="unless it is run.toml's, or else en-gb"
        )
        parser.add_argument(
            "--annex",
            action="store_true",
            help="also write annex.pdf: the teams' maps, moving together and the loggers",
        )
        add_encoding_option(parser)
        add_answer_option(parser)

    def handle(self, *args: Any, folder: Path, out: Path, **options: Any) -> None:
        progress = self.progress()
        with using_language(options["language"] or SOURCE_LANGUAGE), _processes(1) as printer:
            printer.submit(render_pdf, "A first page loads the engine and its fonts.")
            report = self._analyse(folder, out, options, progress)
            progress(0.6, "Making the PDF")
            self._print(report, out, printer, options)
        for logger in report["loggers"]:
            for warning in logger["warnings"]:
                self.stderr.write(f"Logger {logger['logger']}: {warning}")
        for limitation in report["limitations"]:
            if limitation["kind"] in _FOR_THE_USER_TO_SETTLE:
                self.stderr.write(limitation["text"])

    def _analyse(
        self, folder: Path, out: Path, options: dict[str, Any], progress: Progress
    ) -> DebriefReport:
        from apps.debriefs.folders.reading import open_folder, read_language

        encoding = options["encoding"]
        activate_language(options["language"] or read_language(folder, encoding))
        contents = open_folder(folder, encoding, dict(options["answers"]))
        out.mkdir(parents=True, exist_ok=True)
        for note in contents.notes:
            self.stderr.write(note)
        with _processes() as readers:
            reading = contents.read_logs(readers.map, encoding)
            import_module("scipy.stats")
            from apps.debriefs.report.compose import compose_report, review_report

            evidence = contents.evidence(part_of(progress, 0, 0.4), reading)
        report = compose_report(evidence, part_of(progress, 0.4, 0.6))
        report = review_report(report, contents.review)
        self._write(out / "debrief.json", report_json(report))
        return report

    def _print(
        self, report: DebriefReport, out: Path, printer: Executor, options: dict[str, Any]
    ) -> None:
        from apps.debriefs.presentation.layout import render_printable, unprintable_words

        paper, units = options["paper"], options["units"]
        documents = {"debrief": render_printable(report, paper, units)}
        if options["annex"]:
            documents["annex"] = render_printable(report, paper, units, is_annex=True)
        try:
            for name, document in documents.items():
                self._write(out / f"{name}.pdf", printer.submit(render_pdf, document).result())
        except PdfUnavailableError as error:
            for name, document in documents.items():
                self._write(out / f"{name}.html", document.encode())
            raise PdfUnavailableError(f"{error} Print debrief.html from a browser.") from error
        for word in unprintable_words(report)[:1]:
            self.stderr.write(f"No font here has “{word}”, so the PDF lacks it. Install Noto's.")

    def _write(self, path: Path, content: bytes) -> None:
        path.write_bytes(content)
        self.stdout.write(str(path))
