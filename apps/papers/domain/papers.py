"""A day's papers as they stand, and their files."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.documents.blocks import DocumentLayout
from apps.common.text.active_language import organisation_language
from apps.documents.domain import Recipe
from apps.documents.rendering import Rendering
from apps.jobs.models import Job
from apps.papers.domain.plan import DayPlan
from apps.papers.layout import conduct, ics, plans
from apps.papers.layout.writer import Writer, joined
from apps.papers.terms import PaperName

BUILD_PAPER = "papers.build"

_WRITERS: dict[PaperName, Callable[[Writer], None]] = {
    PaperName.EXPLAN: plans.write_explan,
    PaperName.HANDBOOK: plans.write_handbook,
    PaperName.MSEL: conduct.write_msel,
    PaperName.EEG: conduct.write_guides,
    PaperName.BRIEFING: ics.write_briefing,
    PaperName.RADIO_PLAN: ics.write_radio_plan,
    PaperName.MEDICAL_PLAN: ics.write_medical_plan,
    PaperName.CHECK_IN: ics.write_check_in,
    PaperName.ACTIVITY_LOG: ics.write_activity_log,
}
_FOR_PLAYERS = {PaperName.EXPLAN, PaperName.RADIO_PLAN, PaperName.MEDICAL_PLAN, PaperName.CHECK_IN}


@dataclass(frozen=True)
class ExercisePaper:
    plan: DayPlan
    name: PaperName

    def get_absolute_url(self) -> str:
        return reverse("papers:paper", args=[self.plan.drill.pk, self.name])

    @property
    def title(self) -> str:
        return str(self.name.label)

    @property
    def is_for_players(self) -> bool:
        """An activity log is, for as long as it is blank."""
        is_blank_log = self.name is PaperName.ACTIVITY_LOG and not self.plan.logged_runs
        return self.name in _FOR_PLAYERS or is_blank_log

    @cached_property
    @organisation_language()
    def written(self) -> Writer:
        writer = Writer(self.plan, self.is_for_players)
        _WRITERS[self.name](writer)
        writer.own_sections(self.name)
        return writer

    @cached_property
    @organisation_language()
    def layout(self) -> DocumentLayout:
        drill, is_for_players = self.plan.drill, self.is_for_players
        readers = _("For all participants") if is_for_players else _("Staff only, not for players")
        marks = (_("EXERCISE"), readers, drill.is_simulated and _("Simulated data"))
        return DocumentLayout(
            kicker=self.title,
            title=drill.name,
            subtitle=joined(drill.organisation, drill.get_kind_display(), self.plan.day, by=" · "),
            stamp=self.stamp,
            mark=joined(*marks, by=" · "),
            has_heading=not self.name.is_form,
            has_cover=self.name in {PaperName.EXPLAN, PaperName.HANDBOOK},
            sections=[each.section for each in self.written.chapters if each.section.blocks],
        )

    @property
    def recipe(self) -> Recipe:
        return self.rendering.recipe(self.plan.drill.storage_folder, f"paper-{self.name}.pdf")

    def pdf_or_job(self) -> HttpResponse | Job:
        arguments: dict[str, int | str] = {"drill_id": self.plan.drill.pk, "paper": self.name.value}
        return self.rendering.pdf_or_job(self.recipe, BUILD_PAPER, **arguments)

    @cached_property
    def rendering(self) -> Rendering:
        return Rendering(self.layout, self.plan.drill.organisation)

    @property
    def stamp(self) -> str:
        """Who may read it."""
        if self.is_for_players:
            return _("Everyone who takes part may read this. It does not describe the scenario.")
        sentences = [_("For controllers and evaluators only. It reveals the scenario.")]
        if self.plan.has_staff_who_play:
            sentences.append(_("Give those who play in another scenario only their own pages."))
        return " ".join(sentences)
