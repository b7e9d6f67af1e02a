"""A debrief and its annex as documents."""

from dataclasses import dataclass

from apps.common.documents.pdf import render_pdf
from apps.common.text.active_language import using_language
from apps.debriefs.models import Debrief
from apps.debriefs.presentation.layout import render_printable
from apps.documents.domain import Recipe, documents_job, request_documents
from apps.hospitals.basemap.background import Backdrop
from apps.hospitals.domain.backgrounds import base_map_version, grey_backdrop
from apps.hospitals.domain.network_cache import network_of
from apps.jobs.models import Job
from apps.runs.models import Run

ANNEX = "debriefs.annex"


@dataclass(frozen=True)
class PrintedDebrief:
    debrief: Debrief
    is_annex: bool = False
    is_outdated: bool = False
    """It then says so on every page, since paper has no file name."""

    @property
    def recipe(self) -> Recipe:
        debrief, organisation = self.debrief, self.debrief.organisation
        name = "annex" if self.is_annex else "outdated" if self.is_outdated else "debrief"
        # The annex has no findings, so their edits leave it as it is.
        content = (debrief.pk, self.is_annex or debrief.edition, self.is_outdated)
        look = (organisation.paper, organisation.units, base_map_version(organisation))
        folder, source = debrief.run.storage_folder, repr((content, look))
        return Recipe(
            organisation.pk, folder, f"{name}.pdf", source, lambda _: render_pdf(self.html())
        )

    def html(self) -> str:
        # Read again, since a name may have been erased from it meanwhile.
        debrief = Debrief.objects.filter(pk=self.debrief.pk).first() or self.debrief
        paper, units = self.debrief.organisation.paper, self.debrief.organisation.units
        marks = {"is_annex": self.is_annex, "is_outdated": self.is_outdated}
        with using_language(debrief.language):
            backdrop = backdrop_of(self.debrief.run)
            return render_printable(debrief.report, paper, units, backdrop, **marks)


def backdrop_of(run: Run) -> Backdrop | None:
    """A real run was not played in the demo's made-up town."""
    network = network_of(run.drill.organisation)
    if network and network.is_simulated and not (run.is_simulated or run.drill.is_simulated):
        return None
    return grey_backdrop(run.drill.organisation)


def annex_of(debrief: Debrief) -> PrintedDebrief:
    return PrintedDebrief(debrief, is_annex=True, is_outdated=debrief.is_stale)


def request_annex(run: Run) -> Job | None:
    """Have it made, unless that is under way. Gives the attempt before this one, if any."""
    job = documents_job(ANNEX, run_id=run.pk)
    if job is None or job.is_finished:
        request_documents(ANNEX, run.drill.organisation_id, run_id=run.pk)
    return job
