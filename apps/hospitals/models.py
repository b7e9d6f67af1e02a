from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.categories import Category, category_choices
from apps.common.deletable import Deletable, Owned
from apps.common.errors import InputError
from apps.common.fields import Named, OrderedJSONField
from apps.common.geo import MOST_LATITUDE, Position
from apps.hospitals.distribution.terms import MOST_PLACES, WaitingPatient
from apps.hospitals.osm.found import FoundHospital
from apps.hospitals.roads.graph import ImportReport
from apps.jobs.models import Job
from apps.scenarios.cards import Speciality

PLACES = [MaxValueValidator(MOST_PLACES)]
LATITUDE = [MinValueValidator(-MOST_LATITUDE), MaxValueValidator(MOST_LATITUDE)]
LONGITUDE = [MinValueValidator(-180), MaxValueValidator(180)]
LEAST_FACTOR, MOST_FACTOR = 0.2, 5
FLYING_KMH = (50, 600)


speciality_choices = Speciality.choices


class Placed(models.Model):
    lat = models.FloatField(validators=LATITUDE)
    lon = models.FloatField(validators=LONGITUDE)

    class Meta:
        abstract = True

    @property
    def position(self) -> Position:
        return Position(self.lat, self.lon)


class Hospital(Placed, Deletable, Named):  # noqa: DJ008
    """An entry in the directory, placed at its ambulance entrance. No exercise changes it."""

    class Level(models.IntegerChoices):
        ONE = 1, _("Level 1")
        TWO = 2, _("Level 2")
        THREE = 3, _("Level 3")
        FOUR = 4, _("Level 4")
        __empty__ = _("Not a trauma centre")

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="hospitals")
    name = models.CharField(_("name"), max_length=100)
    phone = models.CharField(_("phone"), max_length=40, blank=True)
    trauma_level = models.PositiveSmallIntegerField(
        _("trauma level"), choices=Level, null=True, blank=True
    )
    specialities = OrderedJSONField(default=list, blank=True)
    has_helipad = models.BooleanField(_("has a helipad"), default=False)
    red = models.PositiveSmallIntegerField(_("red patients"), default=0, validators=PLACES)
    yellow = models.PositiveSmallIntegerField(_("yellow patients"), default=0, validators=PLACES)
    green = models.PositiveSmallIntegerField(_("green patients"), default=0, validators=PLACES)
    operating_rooms = models.PositiveSmallIntegerField(
        _("operating rooms"), default=0, validators=PLACES
    )
    map_key = models.CharField(max_length=24, blank=True, help_text="If it was found on the map.")
    is_at_centre = models.BooleanField(
        default=False, help_text="Still where the map has its centre, and not at its entrance."
    )
    is_simulated = models.BooleanField(default=False)

    class Meta(Deletable.Meta):
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "name"],
                condition=models.Q(deleted_at=None),
                name="unique_hospital_name",
            )
        ]

    def get_absolute_url(self) -> str:
        return reverse("hospitals:hospital", args=[self.pk])

    @property
    def speciality_labels(self) -> list[str]:
        return [each.label for each in Speciality if each in self.specialities]

    @property
    def is_major_trauma_centre(self) -> bool:
        return self.trauma_level in {1, 2}


class Region(models.Model):
    """An organisation's settings for routes and maps."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="+")
    driving = OrderedJSONField(default=dict, help_text="Where they differ from `Driving`.")
    factor = models.FloatField(
        _("overall factor"),
        default=1,
        validators=[MinValueValidator(LEAST_FACTOR), MaxValueValidator(MOST_FACTOR)],
        help_text=_("Every drive time is multiplied by this. Real trips can suggest it."),
    )
    flying_kmh = models.FloatField(default=220)
    take_off_minutes = models.PositiveSmallIntegerField(
        _("minutes for take-off and landing"), default=5, validators=[MaxValueValidator(120)]
    )
    tiles_url = models.CharField(_("address of online map tiles"), max_length=500, blank=True)
    awaited_extract = models.CharField(
        max_length=255, blank=True, help_text="The latest upload, until it has been read."
    )
    import_job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.organisation)


class Network(Named):
    """The roads in use. An import replaces it only when all of the new one is stored."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200, help_text="Of the file that was uploaded.")
    is_simulated = models.BooleanField(default=False)
    imported_at = models.DateTimeField()
    extract = models.CharField(max_length=255)
    base_map = models.CharField(max_length=255)
    graph = models.CharField(max_length=255)
    table = models.CharField(max_length=255)
    driving = OrderedJSONField(help_text="What the graph was built with.")
    entrances = OrderedJSONField(help_text="What the table was built for.")
    report_values = OrderedJSONField()
    found_values = OrderedJSONField()

    @property
    def files(self) -> set[str]:
        return {self.extract, self.base_map, self.graph, self.table}

    @cached_property
    def report(self) -> ImportReport:
        return ImportReport(**self.report_values)

    @property
    def found(self) -> list[FoundHospital]:
        return [FoundHospital(**each) for each in self.found_values]

    @property
    def credit(self) -> str:
        if self.is_simulated:
            return gettext("Simulated map of a made-up town")
        return gettext("© OpenStreetMap contributors")


class Situation(Deletable, Named):
    """One incident: where it is, what is closed, and how the hospitals stand.

    It lies over the directory and never changes it. The pages call it an incident.
    """

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="situations")
    name = models.CharField(_("name"), max_length=200)
    lat = models.FloatField(null=True, blank=True, validators=LATITUDE)
    lon = models.FloatField(null=True, blank=True, validators=LONGITUDE)
    on_motorway = models.BooleanField(default=False)
    patient_values = OrderedJSONField(default=list, help_text="Those who have yet to be sent.")
    owner_path = models.CharField(
        max_length=255, blank=True, help_text="The page of the run that keeps its loads, if any."
    )
    is_simulated = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta(Deletable.Meta):
        ordering = ["-id"]

    def get_absolute_url(self) -> str:
        return reverse("hospitals:situation", args=[self.pk])

    @property
    def storage_folder(self) -> str:
        return f"situations/{self.pk}"

    @contextmanager
    def locked(self) -> Iterator["Situation"]:
        """A transaction in which nobody else changes it. Gives it as it is now."""
        with transaction.atomic():
            locked = Situation.objects.select_for_update(no_key=True).filter(pk=self.pk).first()
            if locked is None:
                raise InputError(gettext("The incident has been deleted."))
            yield locked

    @property
    def position(self) -> Position | None:
        return None if self.lat is None or self.lon is None else Position(self.lat, self.lon)

    @property
    def patients(self) -> list[WaitingPatient]:
        return [
            WaitingPatient(
                label, Category(category), frozenset(map(Speciality, needs)), needs_surgery
            )
            for label, category, needs, needs_surgery in self.patient_values
        ]

    @patients.setter
    def patients(self, patients: list[WaitingPatient]) -> None:
        self.patient_values = [
            [each.label, each.category, sorted(each.specialities), each.needs_surgery]
            for each in patients
        ]


class Closure(Owned, Named):
    situation = models.ForeignKey(Situation, models.CASCADE, related_name="closures")
    geometry = OrderedJSONField(help_text="A GeoJSON point on a road, or a polygon.")
    slowdown = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(20)],
        help_text="How many times as long it takes. Null if it is closed.",
    )
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["id"]


class Status(models.TextChoices):
    OPEN = "open", _("Taking patients")
    BUSY = "busy", _("Busy")
    CLOSED = "closed", _("Not taking patients")


class Availability(Owned):
    """How a hospital stands in one situation. A null number means the directory's."""

    situation = models.ForeignKey(Situation, models.CASCADE, related_name="availabilities")
    hospital = models.ForeignKey(Hospital, models.CASCADE, related_name="+")
    is_included = models.BooleanField(default=True)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.OPEN)
    red = models.PositiveSmallIntegerField(
        _("red patients"), null=True, blank=True, validators=PLACES
    )
    yellow = models.PositiveSmallIntegerField(
        _("yellow patients"), null=True, blank=True, validators=PLACES
    )
    green = models.PositiveSmallIntegerField(
        _("green patients"), null=True, blank=True, validators=PLACES
    )
    operating_rooms = models.PositiveSmallIntegerField(
        _("operating rooms"), null=True, blank=True, validators=PLACES
    )
    note = models.CharField(_("note"), max_length=200, blank=True)
    reported_at = models.DateTimeField(null=True, help_text="When the hospital itself last spoke.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["situation", "hospital"], name="unique_availability")
        ]

    def __str__(self) -> str:
        return f"{self.hospital} in {self.situation}"


class Load(Owned):
    """How many patients of one category have been sent to a hospital."""

    situation = models.ForeignKey(Situation, models.CASCADE, related_name="loads")
    hospital = models.ForeignKey(Hospital, models.CASCADE, related_name="+")
    category = models.CharField(max_length=10, choices=category_choices)
    count = models.PositiveIntegerField()
    surgical = models.PositiveIntegerField(default=0, help_text="How many of them need surgery.")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["situation", "hospital", "category"], name="unique_load"
            )
        ]

    def __str__(self) -> str:
        return f"{self.count} {self.category} to {self.hospital}"


class Site(Placed, Named):  # noqa: DJ008
    """A place where an event might be held."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="sites")
    name = models.CharField(_("name"), max_length=100)

    class Meta:
        ordering = ["id"]


class Trip(Placed):
    """A drive that was really made, from its position to a hospital or another place."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="trips")
    source = models.CharField(max_length=200, help_text="Given again, it names the same trip.")
    label = models.CharField(max_length=200, blank=True)
    hospital = models.ForeignKey(Hospital, models.SET_NULL, null=True, related_name="+")
    end_lat = models.FloatField()
    end_lon = models.FloatField()
    seconds = models.FloatField()
    model_seconds = models.FloatField(
        null=True, help_text="Before the overall factor. Null if the model has no route for it."
    )
    is_simulated = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "source"], name="unique_trip_source")
        ]

    def __str__(self) -> str:
        return self.label or self.source

    @property
    def destination(self) -> Position:
        """A hospital's entrance may have been corrected since."""
        return self.hospital.position if self.hospital else Position(self.end_lat, self.end_lon)
