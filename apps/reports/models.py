from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, ClassVar, Self

from django.db import models, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.common.deletable import Owned, VisibleManager
from apps.common.fields import OrderedJSONField
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.drills.models import Drill, Person
from apps.objectives.terms import Rating
from apps.reports.terms import ActionStatus, Element, ObservationKind, PassageKey

LONGEST_COMMENT = 2000


class Report(Owned):
    """A day's after-action report as it is being written. What was approved is a `Version`."""

    drill = models.OneToOneField(Drill, models.CASCADE, related_name="report")
    names_individuals = models.BooleanField(_("name individuals"), default=False)
    figures = OrderedJSONField(default=list, help_text="Each run's, as they were when drafted.")
    hospitals = OrderedJSONField(
        default=dict, help_text="Those with an annex: by id, their names when it was drafted."
    )
    is_simulated = models.BooleanField(default=False)
    drafted_from = models.CharField(max_length=64, help_text="A hash of the latest drafting.")
    language = models.CharField(
        max_length=5, default=SOURCE_LANGUAGE, help_text="Of that drafting."
    )

    def __str__(self) -> str:
        return f"After-action report of {self.drill}"

    def get_absolute_url(self) -> str:
        return reverse("reports:report", args=[self.drill_id])

    @property
    def storage_folder(self) -> str:
        return f"{self.drill.storage_folder}/report"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """A transaction in which nobody else changes or approves this report."""
        with transaction.atomic():
            self.refresh_from_db(from_queryset=Report.objects.select_for_update())
            yield


class Review(Owned):
    """One step on the way to approval."""

    class Kind(models.TextChoices):
        SENT = "sent", _("Sent for review")
        RETURNED = "returned", _("Sent back")
        APPROVED = "approved", _("Approved")

    report = models.ForeignKey(Report, models.CASCADE, related_name="reviews")
    kind = models.CharField(max_length=10, choices=Kind)
    comment = models.TextField(max_length=LONGEST_COMMENT, blank=True)
    member = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.get_kind_display()


class VersionQuerySet(models.QuerySet["Version"]):
    def in_force(self) -> Self:
        return self.filter(withdrawn_at=None)


class Version(models.Model):
    """A report as it was approved. Its files are final `Document`s."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    content = OrderedJSONField(help_text="Empty once withdrawn.")
    digest = models.CharField(max_length=64, help_text="Of the draft that was approved.")
    approved_at = models.DateTimeField()
    paper = models.CharField(max_length=10)
    withdrawn_at = models.DateTimeField(null=True, help_text="When someone it named was erased.")

    objects = VisibleManager.from_queryset(VersionQuerySet)()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["report", "number"], name="unique_version")]

    def __str__(self) -> str:
        return f"{self.report}, version {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("An approved version never changes.")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("reports:version", args=[self.report.drill_id, self.number])

    @property
    def storage_folder(self) -> str:
        return f"{self.report.storage_folder}/versions/{self.number}"


class DraftedPart(models.Model):
    """A field follows its source until someone writes in it. From then on it is theirs."""

    key = models.CharField(max_length=64, blank=True, help_text="Blank if added by hand.")
    position = models.PositiveIntegerField(null=True, help_text="In the latest drafting.")
    drafted = OrderedJSONField(default=dict, help_text="By field. Empty without evidence.")
    written = OrderedJSONField(default=list, help_text="The fields that someone has written.")
    has_news = models.BooleanField(
        default=False, help_text="The evidence has changed under what was written."
    )
    is_left_out = models.BooleanField(default=False)

    class Meta:
        abstract = True
        ordering = [models.F("position").asc(nulls_last=True), "id"]

    def locked(self) -> AbstractContextManager[None]:
        """A transaction in which nobody else changes its document."""
        raise NotImplementedError

    @property
    def has_lapsed(self) -> bool:
        """Its source has gone. The row stays, since someone may have it open to edit."""
        return not (self.drafted or self.written)

    @property
    def is_included(self) -> bool:
        return not (self.is_left_out or self.has_lapsed)


class Part(DraftedPart):
    """Of a report, where the source is the evidence."""

    TEXTS: ClassVar[tuple[str, ...]]

    report = models.ForeignKey(Report, models.CASCADE, related_name="%(class)ss")

    class Meta(DraftedPart.Meta):
        abstract = True
        constraints = [
            models.UniqueConstraint(
                fields=["report", "key"], condition=~models.Q(key=""), name="unique_%(class)s"
            )
        ]

    def get_absolute_url(self) -> str:
        return f"{self.report.get_absolute_url()}#{self.anchor}"

    @property
    def anchor(self) -> str:
        return f"{self._meta.model_name}-{self.pk}"

    @property
    def edit_url(self) -> str:
        return reverse(f"reports:{self._meta.model_name}", args=[self.report.drill_id, self.pk])

    @property
    def include_url(self) -> str:
        name = f"reports:include-{self._meta.model_name}"
        return reverse(name, args=[self.report.drill_id, self.pk])

    def locked(self) -> AbstractContextManager[None]:
        return self.report.locked()


class Passage(Part):
    TEXTS = ("text",)

    text = models.TextField(_("text"), max_length=50_000, blank=True)

    def __str__(self) -> str:
        return str(PassageKey(self.key).label)


class Objective(Part):
    TEXTS = ("title", "capability", "analysis")

    title = models.CharField(_("objective"), max_length=200)
    capability = models.CharField(_("core capability"), max_length=750)
    rating = models.CharField(
        _("rating"), max_length=1, choices=Rating, default=Rating.NOT_OBSERVED
    )
    analysis = models.TextField(_("analysis"), max_length=20_000, blank=True)

    def __str__(self) -> str:
        return self.title


class Point(Part):
    """It can be in hospitals' annexes too."""

    hospitals = OrderedJSONField(default=list, blank=True, help_text="Of the report's, by id.")

    class Meta(Part.Meta):
        abstract = True

    @property
    def hospital_names(self) -> list[str]:
        return [name for key, name in self.report.hospitals.items() if key in self.hospitals]


class Observation(Point):
    TEXTS = ("text", "evidence")

    objective = models.ForeignKey(
        Objective, models.CASCADE, related_name="observations", verbose_name=_("objective")
    )
    kind = models.CharField(
        _("kind"), max_length=12, choices=ObservationKind, default=ObservationKind.IMPROVEMENT
    )
    text = models.TextField(_("what was seen"), max_length=4000)
    evidence = models.TextField(_("evidence or cause"), max_length=4000, blank=True)

    def __str__(self) -> str:
        return self.text


class ActionQuerySet(models.QuerySet["Action"]):
    def assigned(self) -> Self:
        """Without those that are only proposed."""
        return self.filter(due_on__isnull=False)

    def followed(self) -> Self:
        """Leaving an action out of a draft does not take back what was approved."""
        return self.assigned().exclude(is_left_out=True, was_approved=False)

    def open(self) -> Self:
        return self.assigned().filter(status__in=Action.OPEN)


class Action(Point):
    """A line of the improvement plan. Its status and progress are no part of the report."""

    TEXTS = ("capability", "issue", "text", "responsible", "contact", "progress")
    OPEN = (ActionStatus.OPEN, ActionStatus.UNDER_WAY)

    capability = models.CharField(_("core capability"), max_length=120)
    issue = models.TextField(_("issue"), max_length=4000)
    text = models.TextField(_("corrective action"), max_length=2000)
    element = models.CharField(
        _("capability element"), max_length=12, choices=Element, default=Element.TRAINING
    )
    responsible = models.CharField(_("responsible organisation"), max_length=200)
    contact = models.CharField(
        _("owner's post"), max_length=120, help_text=_("Such as “Training officer”. Not a name.")
    )
    owner = models.ForeignKey(
        Person,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="corrective_actions",
        verbose_name=_("owner"),
        help_text=_("The report gives only the post, unless you ask it to name individuals."),
    )
    start_on = models.DateField(_("start date"), null=True)
    due_on = models.DateField(_("completion date"), null=True)
    status = models.CharField(
        _("status"), max_length=10, choices=ActionStatus, default=ActionStatus.OPEN
    )
    progress = models.TextField(_("progress so far"), max_length=2000, blank=True)
    was_approved = models.BooleanField(
        default=False, help_text="Whether the latest version has it."
    )

    objects = VisibleManager.from_queryset(ActionQuerySet)()

    def __str__(self) -> str:
        return self.text

    @property
    def is_proposed(self) -> bool:
        """Drafted, and still without an owner and dates."""
        return self.due_on is None

    @property
    def is_open(self) -> bool:
        return self.status in self.OPEN

    @property
    def is_overdue(self) -> bool:
        today = timezone.localdate(timezone=self.report.drill.zone)
        return self.is_open and self.due_on is not None and self.due_on < today
