from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.common.deletable import Owned
from apps.drills.models import Participant
from apps.runs.models import Patient, Run
from apps.tracking.loggers.roster import RosterEntry, WearerKind

wearer_kind_choices = WearerKind.choices


class Logger(models.Model):
    """An entry in the inventory. A roster names its loggers, and may name borrowed ones too."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="loggers")
    label = models.CharField(_("number"), max_length=40)
    model = models.CharField(_("make and model"), max_length=100, blank=True)
    note = models.CharField(_("note"), max_length=200, blank=True)
    address = models.CharField(
        _("Bluetooth address"),
        max_length=40,
        blank=True,
        help_text=_("Only for a radio tag. For example: C3:00:00:1A:2B:3C."),
    )
    is_usable = models.BooleanField(_("in working order"), default=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "label"], name="unique_logger_label")
        ]

    def __str__(self) -> str:
        return self.label


class Wearer(Owned):
    """Who wore a logger in one run: a line of the roster."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="wearers")
    logger = models.CharField(_("logger"), max_length=40, blank=True)
    kind = models.CharField(_("worn by"), max_length=10, choices=wearer_kind_choices)
    group = models.CharField(_("team"), max_length=100, blank=True)
    patient = models.ForeignKey(Patient, models.CASCADE, null=True, related_name="wearers")

    seat = models.CharField(
        max_length=40, blank=True, editable=False, help_text="Its key, if the plan made this line."
    )
    participant = models.ForeignKey(
        Participant, models.SET_NULL, null=True, editable=False, related_name="wearers"
    )
    handed_out_at = models.DateTimeField(null=True, editable=False)
    returned_at = models.DateTimeField(null=True, editable=False)
    pin_lat = models.FloatField(null=True, editable=False, help_text="Where this reader was left.")
    pin_lon = models.FloatField(null=True, editable=False)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["run", "logger"], condition=~models.Q(logger=""), name="unique_logger"
            )
        ]

    def __str__(self) -> str:
        return str(self.patient or self.group or self.get_kind_display())

    @property
    def is_out(self) -> bool:
        return self.handed_out_at is not None and self.returned_at is None

    def entry(self) -> RosterEntry:
        patient = self.patient
        return RosterEntry(
            logger=self.logger,
            kind=WearerKind(self.kind),
            group=self.group,
            patient=patient.label if patient else "",
            category=Category(patient.category) if patient else None,
            incident=patient.incident.name if patient and patient.incident else "",
        )
