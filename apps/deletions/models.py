from datetime import datetime, timedelta
from typing import Any, ClassVar

from django.apps import apps
from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation
from apps.common.fields import Named, OrderedJSONField

KEPT_FOR = timedelta(days=30)
CLEAN_BACKUPS = "upkeep.clean_backups"
"""The job to queue with each `Erasure`."""


class _WaitingManager(models.Manager["Deletion"]):
    def get_queryset(self) -> models.QuerySet["Deletion"]:
        return super().get_queryset().filter(is_removed=False)


class Deletion(Named):
    """A line of Recently deleted: something that can still be brought back."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="deletions")
    kind = models.CharField(max_length=60, help_text="Its model, such as drills.drill.")
    thing_id = models.BigIntegerField()
    name = models.CharField(max_length=500)
    folders = OrderedJSONField(help_text="In the storage, its own first. They stay meanwhile.")
    flagged = OrderedJSONField(
        default=dict, help_text="The ids, by model, of the thing and what went along with it."
    )
    loose_ends = OrderedJSONField(default=list, help_text="Each is a `LooseEnd`.")
    deleted_at = models.DateTimeField(default=timezone.now)
    is_removed = models.BooleanField(
        default=False, help_text="Its rows are being deleted for good."
    )

    objects = _WaitingManager()
    with_removed: ClassVar[models.Manager["Deletion"]] = models.Manager()

    class Meta:
        ordering = ["-deleted_at", "-id"]

    @property
    def kept_until(self) -> datetime:
        return self.deleted_at + KEPT_FOR

    @property
    def thing(self) -> Any:
        return apps.get_model(self.kind)._base_manager.filter(pk=self.thing_id).first()

    def flagged_rows(self) -> list[models.QuerySet[Any]]:
        return [
            apps.get_model(label)._base_manager.filter(pk__in=ids)
            for label, ids in self.flagged.items()
        ]

    def holds(self, row: models.Model) -> bool:
        return row.pk in self.flagged.get(row._meta.label_lower, ())


class KnownTime(models.Model):
    """What an organisation's readings of the clock add up to: see `trusted_clock`."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="+")
    read_at = models.DateTimeField(help_text="What the clock said when it was last read.")
    reached = models.DateTimeField(help_text="The same, less the gaps that nobody has confirmed.")

    def __str__(self) -> str:
        return f"At least {self.reached}"


class Erasure(models.Model):
    """Someone who was erased, and whom no backup may keep or bring back. It names nobody."""

    uid = models.UUIDField(unique=True, help_text="The person's.")

    def __str__(self) -> str:
        return str(self.uid)
