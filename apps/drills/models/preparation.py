"""What is prepared for a day, and what has been given out, to compare the plan with."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.common.deletable import Owned
from apps.common.fields import Named, OrderedJSONField
from apps.drills.models.day import Drill, Lecture
from apps.drills.models.people import Participant


class Checklist(Owned):
    """A day's own wording of a post's checklist. A post with none uses the standard one."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="checklists")
    post = models.CharField(max_length=20)
    items = OrderedJSONField(default=list, help_text="Each has `text` and `target_minutes`.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["drill", "post"], name="unique_checklist")]

    def __str__(self) -> str:
        return self.post


class PlanningPoint(Owned):
    """What has been done about one of the things to settle before the day."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="planning_points")
    topic = models.CharField(max_length=20)
    is_done = models.BooleanField(_("settled"), default=False)
    note = models.CharField(_("note"), max_length=300, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["drill", "topic"], name="unique_point")]

    def __str__(self) -> str:
        return self.topic


class PackingItem(Owned, Named):
    class Basis(models.TextChoices):
        DAY = "day", _("for the day")
        PARTICIPANT = "participant", _("for each participant")
        TRAINEE = "trainee", _("for each responder on the list")
        SCENARIO = "scenario", _("for each field scenario")
        CARD = "card", _("for each patient of the day")
        PATIENT = "patient", _("for each patient of the largest scenario")
        LYING = "lying", _("for each patient who cannot walk, at one time")
        LEADER = "leader", _("for each leader")
        EVALUATOR = "evaluator", _("for each evaluator")
        SHADOW = "shadow", _("for each shadow")
        STAFF = "staff", _("for each member of the staff")

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="packing_items")
    name = models.CharField(_("item"), max_length=120)
    each = models.DecimalField(
        _("how many"),
        max_digits=6,
        decimal_places=2,
        default=1,
        validators=[MinValueValidator(0), MaxValueValidator(9999)],
    )
    basis = models.CharField(_("counted"), max_length=12, choices=Basis, default=Basis.DAY)
    is_packed = models.BooleanField(_("packed"), default=False)

    class Meta:
        ordering = ["id"]


class Attachment(Owned, Named):
    """The agency's own file: slides for a lecture or, with no lecture, its MCI policy."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="attachments")
    lecture = models.CharField(max_length=10, choices=Lecture, blank=True)
    name = models.CharField(max_length=200)
    original = models.CharField(max_length=200, help_text="Its name in the storage.")
    printable = models.CharField(
        max_length=200, blank=True, help_text="The policy as a PDF for the packets, in the storage."
    )
    size = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["drill"], condition=models.Q(lecture=""), name="one_policy"
            )
        ]


class Printout(Owned):
    """What a paper said when it was last printed."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="printouts")
    part = models.CharField(max_length=40, help_text="Of the pack.")
    name = models.CharField(max_length=40, help_text="Which paper of that part.")
    participant = models.ForeignKey(Participant, models.CASCADE, null=True, related_name="+")
    digests = OrderedJSONField(default=dict, help_text="A fingerprint of each of its sections.")
    reprinted = OrderedJSONField(
        default=list, help_text="Its sections that were among the changes printed last."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["drill", "part", "name"], name="unique_printout")
        ]

    def __str__(self) -> str:
        return f"{self.part} {self.name}"


class CalendarEvent(Owned):
    """An event as a calendar file last gave it. It outlasts its session, to be cancelled."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="calendar_events")
    subject = models.CharField(max_length=40, help_text="`day`, or `session` and its id.")
    uid = models.UUIDField()
    sequence = models.PositiveIntegerField(default=0)
    digest = models.CharField(max_length=12, blank=True)
    starts_at = models.DateTimeField(null=True, help_text="Empty for the whole day.")
    revised_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["drill", "subject"], name="unique_calendar_event")
        ]

    def __str__(self) -> str:
        return self.subject
