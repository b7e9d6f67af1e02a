from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.fields import OrderedJSONField


class Job(models.Model):
    """A piece of background work. This row is the record; the message carries only its id."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Working")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    organisation = models.ForeignKey(
        Organisation,
        models.CASCADE,
        null=True,
        related_name="jobs",
        help_text="None for work on the whole installation.",
    )
    name = models.CharField(max_length=100)
    arguments = OrderedJSONField(default=dict)
    key = models.CharField(max_length=64, db_index=True, help_text="A hash of name and arguments.")
    day = models.DateField(null=True, db_index=True, help_text="Only for a daily job.")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)
    step = models.CharField(max_length=200, blank=True)
    error = models.TextField(blank=True)
    result_path = models.CharField(max_length=255, blank=True, help_text="The page to show after.")
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["key", "day"], name="once_a_day")]

    def __str__(self) -> str:
        return f"{self.name} #{self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.pk])

    @property
    def is_finished(self) -> bool:
        return self.state in {self.State.DONE, self.State.FAILED}
