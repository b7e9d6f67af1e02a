"""The standing list: an organisation's agencies, stations, shifts and units."""

from typing import Any, ClassVar

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.agencies.names import spelling_key
from apps.common.deletable import Deletable
from apps.common.fields import Named

LONGEST_NAME = 120
_LONGEST_CODE = 3


class Listed(Deletable, Named):
    """A line of the standing list."""

    name = models.CharField(_("name"), max_length=LONGEST_NAME)
    is_simulated = models.BooleanField(default=False, editable=False)

    organisation: "models.ForeignKey[Organisation, Organisation]"
    people: "models.Manager[Any]"

    fillers: ClassVar[frozenset[str]] = frozenset()
    """Words that add nothing to a name, as in "Shift A"."""

    class Meta(Deletable.Meta):
        abstract = True
        ordering = [Lower("name"), "id"]

    def get_absolute_url(self) -> str:
        return reverse(f"agencies:{self.kind}", args=[self.pk])

    @property
    def kind(self) -> str:
        return str(self._meta.model_name)

    @property
    def kind_label(self) -> str:
        return str(self._meta.verbose_name)

    @property
    def key(self) -> str:
        return spelling_key(self.name, self.fillers)


class Agency(Listed):
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="agencies")

    class Meta(Listed.Meta):
        verbose_name = _("agency")
        verbose_name_plural = _("agencies")


class Station(Listed):
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="agency_stations")
    agency = models.ForeignKey(
        Agency, models.SET_NULL, "stations", null=True, blank=True, verbose_name=_("agency")
    )

    fillers = frozenset({"station", "stn", "sta", "no", "wache", "nr", "postazione", "stazione"})

    class Meta(Listed.Meta):
        verbose_name = _("station")

    def __str__(self) -> str:
        return gettext("Station %s") % self.name if self.name.isdecimal() else self.name


class Shift(Listed):
    """All agencies share the shifts' names."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="shifts")

    fillers = frozenset({"shift", "platoon", "schicht", "wachabteilung", "turno"})

    class Meta(Listed.Meta):
        verbose_name = _("shift")

    def __str__(self) -> str:
        is_code = len(self.name) <= _LONGEST_CODE
        return gettext("Shift %s") % self.name if is_code else self.name


class Unit(Listed):
    """A vehicle or a team that responds as one, such as Medic 3."""

    class Type(models.TextChoices):
        """A scenario's resources have the same types."""

        AMBULANCE = "ambulance", _("Ambulance")
        HELICOPTER = "helicopter", _("Helicopter")
        FIRE = "fire", _("Fire and rescue")
        POLICE = "police", _("Police")
        PERSONNEL = "personnel", _("Personnel")
        OTHER = "other", _("Other")

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="agency_units")
    agency = models.ForeignKey(
        Agency, models.SET_NULL, "units", null=True, blank=True, verbose_name=_("agency")
    )
    station = models.ForeignKey(
        Station, models.SET_NULL, "units", null=True, blank=True, verbose_name=_("station")
    )
    type = models.CharField(_("type"), max_length=12, choices=Type, blank=True)
    level = models.CharField(
        _("level"), max_length=40, blank=True, help_text=_("Of care, such as BLS or ALS.")
    )
    places = models.PositiveSmallIntegerField(
        _("places for patients"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(200)],
        help_text=_("How many it can carry at a time."),
    )

    class Meta(Listed.Meta):
        verbose_name = _("unit")

    @property
    def capability(self) -> str:
        return ", ".join(filter(None, [self.get_type_display(), self.level]))
