from dataclasses import fields
from typing import Any, Self

from django.db import models

from apps.accounts.models import Organisation
from apps.common.deletable import VisibleManager
from apps.common.fields import OrderedJSONField
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.debriefs.report import review
from apps.debriefs.report.shape import RULES, trend_figures
from apps.runs.models import Run


class ReportField(OrderedJSONField):
    """Gives today's keys to a report that an earlier version stored, however it came back."""

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        # Imported here because it loads the analysis, which most commands do without.
        from apps.debriefs.report.upgrading import upgrade_report

        stored = super().from_db_value(value, expression, connection)
        return stored and upgrade_report(stored)


class DebriefQuerySet(models.QuerySet["Debrief"]):
    def without_report(self) -> Self:
        """For lists and polls: a large run's report is megabytes."""
        return self.defer("report", "drafted")


class Debrief(models.Model):
    """A run's latest report, and the revision of the run that it shows."""

    run = models.OneToOneField(Run, models.CASCADE, related_name="debrief")
    revision = models.PositiveIntegerField()
    report = ReportField(help_text="With the evaluator's edits.")
    drafted = OrderedJSONField(default=list, help_text="Its findings without them.")
    figures = OrderedJSONField(default=dict, help_text="The part of the report that trends use.")
    edition = models.PositiveIntegerField(default=0, help_text="Raised by each edit.")
    replay = models.CharField(max_length=200, blank=True, help_text="Blank without tracks.")
    built_at = models.DateTimeField(auto_now_add=True)

    objects = VisibleManager.from_queryset(DebriefQuerySet)()

    def __str__(self) -> str:
        return f"Debrief of {self.run}"

    def save(self, **options: Any) -> None:
        self.figures = trend_figures(self.report, self.run.scenario)
        super().save(**options)

    @property
    def organisation(self) -> Organisation:
        return self.run.drill.organisation

    @property
    def has_old_rules(self) -> bool:
        return bool(self.figures["rules"] < RULES)

    @property
    def language(self) -> str:
        return str(self.figures.get("language", SOURCE_LANGUAGE))

    @property
    def needs_rewriting(self) -> bool:
        """Though its evidence may be the same."""
        return self.has_old_rules or self.language != self.organisation.language

    @property
    def is_stale(self) -> bool:
        """Once the positions are erased, it is all that is left of them and stays as it is."""
        is_behind = self.revision != self.run.revision or self.needs_rewriting
        return is_behind and not self.run.positions_erased_at


class Reference(models.Model):
    """A run's own copy of the checklists and hospitals, so that next year's do not judge it."""

    run = models.OneToOneField(Run, models.CASCADE, related_name="reference")
    duties = OrderedJSONField(default=list)
    hospitals = OrderedJSONField(default=list)
    follows_until = models.DateTimeField(help_text="Each build until then takes them afresh.")

    def __str__(self) -> str:
        return f"Reference of {self.run}"


topic_choices = review.FindingTopic.choices


class Edit(models.Model):
    """A change to a finding, or an evaluator's own. It belongs to the run, so outlasts a build."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="finding_edits")
    key = models.CharField(max_length=review.LONGEST_KEY)
    text = models.CharField(max_length=review.LONGEST_TEXT, blank=True)
    is_struck = models.BooleanField(default=False)
    goes_first = models.BooleanField(default=False)
    went_well = models.BooleanField(default=False)
    topic = models.CharField(max_length=12, choices=topic_choices, default="other")
    at_s = models.PositiveIntegerField(null=True, blank=True)
    basis = models.CharField(
        max_length=review.LONGEST_BASIS, blank=True, help_text="The figures that it was made on."
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["run", "key"], name="one_edit_a_finding")]

    def __str__(self) -> str:
        return self.key

    def record(self) -> review.EditRecord:
        return review.EditRecord(*(getattr(self, each.name) for each in fields(review.EditRecord)))


class Remark(models.Model):
    """Something that was said in the room."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="remarks")
    speaker = models.CharField(max_length=review.LONGEST_SPEAKER, help_text="A role, not a name.")
    text = models.CharField(max_length=review.LONGEST_TEXT)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.speaker}: {self.text}"

    def record(self) -> review.RemarkRecord:
        return review.RemarkRecord(self.speaker, self.text)
