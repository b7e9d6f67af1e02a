"""What a day is meant to test."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.common.deletable import Deletable
from apps.common.fields import OrderedJSONField
from apps.drills.models import Drill, Person, Session
from apps.objectives.terms import Figure, Topic
from apps.runs.models import Run
from apps.scenarios.models import Scenario


class Objective(Deletable):
    drill = models.ForeignKey(Drill, models.CASCADE, related_name="objectives")
    title = models.CharField(_("objective"), max_length=200)
    description = models.TextField(_("details"), max_length=6100, blank=True)
    capabilities = OrderedJSONField(default=list, blank=True, help_text="Their names.")
    scenario = models.ForeignKey(
        Scenario,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("tested in"),
    )
    topic = models.CharField(_("debrief's findings"), max_length=10, choices=Topic, blank=True)
    evaluator = models.ForeignKey(
        Person,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("evaluator"),
    )
    is_confidential = models.BooleanField(
        _("keep its wording from players"),
        default=False,
        help_text=_("The exercise plan then gives only its capabilities."),
    )
    origin = models.CharField(
        max_length=40, blank=True, editable=False, help_text="The suggestion that it began as."
    )
    position = models.PositiveIntegerField(default=0, editable=False)

    class Meta(Deletable.Meta):
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"{reverse('objectives:list', args=[self.drill_id])}#{self.key}"

    @property
    def key(self) -> str:
        return f"objective-{self.pk}"

    @property
    def capability(self) -> str:
        """All of them, on one line. Some have commas in their names."""
        return "; ".join(self.capabilities)

    def is_tested_in(self, run: Run) -> bool:
        sessions = self.own_sessions()
        return not sessions or run.session in sessions

    def own_sessions(self) -> list[Session]:
        """Of its scenario, or else of an edited copy. With none, it is the whole day's."""
        if self.scenario is None:
            return []
        played, script = self.drill.sessions.played(), self.scenario.script
        return [each for each in played if each.scenario_id == self.scenario_id] or [
            each for each in played if each.scenario and each.scenario.script.is_version_of(script)
        ]


class Line(Deletable):
    """A line of an objective's evaluation guide."""

    objective = models.ForeignKey(Objective, models.CASCADE, related_name="%(class)ss")
    text = models.CharField(_("wording"), max_length=300)
    source = models.CharField(_("plan or policy"), max_length=200, blank=True)

    class Meta(Deletable.Meta):
        abstract = True
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        return self.objective.get_absolute_url()

    @property
    def key(self) -> str:
        return f"{self._meta.model_name}-{self.pk}"


class Target(Line):
    """How well something is to be done. With a figure and its limit, the runs judge it."""

    figure = models.CharField(_("measured as"), max_length=20, choices=Figure, blank=True)
    limit = models.PositiveSmallIntegerField(
        _("limit"), null=True, blank=True, validators=[MaxValueValidator(24 * 60)]
    )

    @property
    def standard(self) -> str:
        """What is measured, as a sentence. Blank if nothing is."""
        return "" if self.limit is None else Figure(self.figure).wording(self.limit)

    def is_standard(self, text: str) -> bool:
        """Whether that is its `standard`, perhaps in another language or protocol's words."""
        return self.limit is not None and text in Figure(self.figure).every_wording(self.limit)


class Task(Line):
    """A critical task: something that an evaluator can see done."""
