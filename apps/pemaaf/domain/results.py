"""A finished exercise's spreadsheet, PDF and map."""

from collections.abc import Callable
from functools import cached_property

from django.http import HttpResponse
from django.utils import timezone
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from apps.common import sheets
from apps.common.documents import pdf
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.web.downloads import download
from apps.documents import domain as documents
from apps.jobs.models import Job
from apps.pemaaf.domain.changes import BUILD_RESULT
from apps.pemaaf.domain.charts import draw_map
from apps.pemaaf.domain.report import ExerciseSummary, HospitalSummary, Saturation, count_needs
from apps.pemaaf.models import Call, Casualty, Exercise
from apps.pemaaf.score.terms import ScoreItem, Slot

_Cells = dict[str, object]


class ResultFiles:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        self.title = _("EXERCISE: %(name)s") % {"name": exercise.name}
        self.xlsx = self._recipe("result.xlsx", lambda: write_workbook(self._report))
        self.pdf = self._recipe("result.pdf", lambda: pdf.render_pdf(self.printable()))
        self.map = self._recipe("map.svg", lambda: self._map_svg.encode())

    @property
    def recipes(self) -> list[documents.Recipe]:
        """The map is last, so that the page can take it as the sign that all are made."""
        return [self.xlsx, *([self.pdf] if pdf.can_make_pdfs() else []), self.map]

    @organisation_language()
    def printable(self) -> str:
        exercise = self._exercise
        context = {"exercise": exercise, "report": self._report, "title": self.title}
        with timezone.override(exercise.time_zone):
            return pdf.render_document(
                "pemaaf/print/result.html",
                context | {"map": mark_safe(self._map_svg)},
                paper=exercise.organisation.paper,
            )

    @cached_property
    def _report(self) -> ExerciseSummary:
        return ExerciseSummary(self._exercise)

    @cached_property
    @organisation_language()
    def _map_svg(self) -> str:
        return draw_map(self._report).svg()

    def _recipe(self, name: str, write: Callable[[], bytes]) -> documents.Recipe:
        exercise, organisation = self._exercise, self._exercise.organisation
        source = f"{exercise.revision} {organisation.paper} {organisation.language}"
        return documents.Recipe(
            organisation.pk, exercise.storage_folder, name, source, lambda _progress: write()
        )


def build_result(exercise_id: int) -> None:
    """Here and now, with no worker."""
    for recipe in ResultFiles(Exercise.objects.get(pk=exercise_id)).recipes:
        documents.make_document(recipe)


def result_job(exercise: Exercise) -> Job | None:
    """The latest, unless it is done."""
    job = documents.documents_job(BUILD_RESULT, exercise=exercise.pk)
    return job if job and job.state != Job.State.DONE else None


def request_result(exercise: Exercise) -> Job:
    return documents.request_documents(BUILD_RESULT, exercise.organisation_id, exercise=exercise.pk)


@organisation_language()
def result_download(exercise: Exercise, extension: str) -> HttpResponse:
    """As `pdf` or `xlsx`. One that no worker is making, as after an erasure, is made now."""
    files = ResultFiles(exercise)
    recipe = files.xlsx if extension == "xlsx" else files.pdf
    if not exercise.is_finished or (result_job(exercise) and not documents.is_made(recipe)):
        raise InputError(_("The result is built once the exercise is over, and is not ready yet."))
    if extension == "xlsx":
        return download(documents.make_document(recipe), title=files.title, extension=extension)
    if not pdf.can_make_pdfs():
        return pdf.printable_response(files.printable())
    return pdf.pdf_download(documents.make_document(recipe), title=files.title)


def write_workbook(report: ExerciseSummary) -> bytes:
    rows = [
        _hospital(each) | _indexes(report, each) | _numbers(each.casualties)
        for each in report.alerted
    ]
    network = _("The network (simulated)") if report.exercise.is_simulated else _("The network")
    rows.append({"hospital": network} | _indexes(report, report))
    if report.unplaced:
        rows.append(_unplaced(report.unplaced))
    if report.staying:
        rows.append({"hospital": _("Not taken to a hospital")} | _numbers(report.staying))
    header = list(dict.fromkeys(name for row in rows for name in row))
    return sheets.write_xlsx(header, [[row.get(name) for name in header] for row in rows])


def _unplaced(casualties: list[Casualty]) -> _Cells:
    needs = Saturation.of(count_needs(casualties), {})
    reasons = dict.fromkeys(each.reason for each in casualties if each.reason)
    cells: _Cells = {"hospital": _("No hospital"), "reason": " ".join(reasons)}
    cells |= {f"{name}_declared_used": index.used for name, index in needs._asdict().items()}
    return cells | _numbers(casualties)


def _numbers(casualties: list[Casualty]) -> _Cells:
    return {"patient_numbers": ", ".join(map(str, sorted(each.number for each in casualties)))}


def _hospital(part: HospitalSummary) -> _Cells:
    alert, right = part.alert, part.alert.right_score
    cells: _Cells = {
        "hospital": alert.name,
        "class": alert.hospital_class,
        "distance_km": alert.distance_km,
        "nearest": alert.is_nearest,
        "own_score": alert.own_total,
        "right_score": None if right.missing else right.total,
        "missing": " ".join(right.missing),
        "suggested_level": right.certain_level,
        "chosen_level": alert.level,
        "choice_was": alert.reaction,
        "reason": alert.reason,
    }
    for item in ScoreItem:
        cells |= {f"own_{item}": alert.own_points.get(item), f"right_{item}": right.known.get(item)}
    for call, exchange in zip(Call, alert.exchanges, strict=True):
        for name, moment in zip(call.fields, exchange, strict=True):
            cells[name] = moment and moment.astimezone(alert.exercise.zone)
        cells[f"{call.name.lower()}_call_seconds"] = exchange.seconds
    for slot, score in zip(Slot, part.slots, strict=True):
        total = None if score.missing else score.total
        cells |= {f"{slot}_score": total, f"{slot}_level": score.certain_level}
    return cells


def _indexes(report: ExerciseSummary, of: HospitalSummary | ExerciseSummary) -> _Cells:
    cells: _Cells = {}
    if report.exercise.distributed_at is None:
        return cells
    for basis, saturation in (("declared", of.declared), ("stated", of.stated)):
        for name in Saturation._fields:
            index = getattr(saturation, name, None)
            cells |= {
                f"{name}_{basis}_used": index and index.used,
                f"{name}_{basis}_available": index.available if index and index.is_known else None,
                f"{name}_{basis}_index": index and index.ratio and round(index.ratio, 3),
                f"{name}_{basis}_band": index and index.band,
            }
    return cells
