import uuid
from datetime import date
from typing import Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.agencies.models import Agency, Listed, Shift, Station, Unit
from apps.common.deletable import Deletable, Owned, VisibleManager
from apps.common.fields import Named, OrderedJSONField
from apps.drills.models.day import Drill, Session
from apps.drills.roles import MANUAL_POSTS, Experience, Place, Post, Role
from apps.drills.roles.candidates import ADULT_AGE
from apps.scenarios.models import Scenario

experience_choices = Experience.choices
role_choices = Role.choices


def post_choices() -> list[tuple[str, str]]:
    """The first migration imports it."""
    return [(post.value, post.label) for post in MANUAL_POSTS]


AFFILIATION = ("agency", "station", "unit", "shift")
"""A person's lines of the standing list."""


class _PersonManager(VisibleManager["Person"]):
    def get_queryset(self) -> models.QuerySet["Person"]:
        return super().get_queryset().select_related(*AFFILIATION)


class Person(Deletable, Named):
    """An entry in the directory: the one place that holds a name. Everything else points here."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="people")
    name = models.CharField(_("name"), max_length=120)
    agency = models.ForeignKey(
        Agency, models.SET_NULL, "people", null=True, blank=True, verbose_name=_("agency")
    )
    station = models.ForeignKey(
        Station, models.SET_NULL, "people", null=True, blank=True, verbose_name=_("station")
    )
    unit = models.ForeignKey(
        Unit, models.SET_NULL, "people", null=True, blank=True, verbose_name=_("unit")
    )
    shift = models.ForeignKey(
        Shift, models.SET_NULL, "people", null=True, blank=True, verbose_name=_("shift")
    )
    qualification = models.CharField(_("qualification"), max_length=80, blank=True)
    licence = models.CharField(_("licence number"), max_length=40, blank=True)
    licence_expires = models.DateField(_("licence expires"), null=True, blank=True)
    experience = models.CharField(
        _("experience"), max_length=12, choices=experience_choices, default="new"
    )
    role = models.CharField(
        _("usual role"), max_length=40, blank=True, help_text="A role's key, for days to come."
    )
    contact = models.CharField(_("phone or e-mail"), max_length=200, blank=True)
    is_child = models.BooleanField(_("a child, under 18"), default=False)
    birth_year = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="Kept for children only, to match them to patients."
    )
    consent = models.CharField(
        _("consent"), max_length=200, blank=True, help_text=_("Who gave it, and when.")
    )
    offered_consent = models.CharField(
        max_length=200, blank=True, editable=False, help_text="From a sign-up, to be confirmed."
    )
    offered_birth_year = models.PositiveSmallIntegerField(null=True, editable=False)
    is_simulated = models.BooleanField(default=False, editable=False)
    distinct_from = models.ManyToManyField(
        "self", editable=False, help_text="Namesakes who are known to be someone else."
    )
    uid = models.UUIDField(
        default=uuid.uuid4, editable=False, help_text="The same in every backup."
    )
    merged_uids = OrderedJSONField(
        default=list, editable=False, help_text="Of the entries that were merged into this one."
    )
    merged_names = OrderedJSONField(
        default=list, editable=False, help_text="Their spellings, which erasing looks for too."
    )
    is_being_erased = models.BooleanField(
        default=False, editable=False, help_text="An erasure that was cut off is finished later."
    )

    objects = _PersonManager()  # type: ignore[misc]

    class Meta(Deletable.Meta):
        ordering = [Lower("name"), "id"]

    def get_absolute_url(self) -> str:
        return reverse("overview:person", args=[self.pk])

    @property
    def agency_name(self) -> str:
        return self.agency.name if self.agency else ""

    @property
    def affiliation(self) -> dict[str, str]:
        """The names of their agency, station, unit and shift, or blanks."""
        lines = {kind: getattr(self, kind) for kind in AFFILIATION}
        return {kind: line.name if line else "" for kind, line in lines.items()}

    @property
    def summary(self) -> str:
        experience = "" if self.is_child else Experience(self.experience).label
        said = [self.agency, self.unit or self.station, self.shift, self.qualification, experience]
        return " · ".join(map(str, filter(None, said)))

    @property
    def details(self) -> str:
        """Enough to tell namesakes apart."""
        word = _("Child")
        child = f"{word} {'' if self.age is None else self.age}".strip() * self.is_child
        return " · ".join(filter(None, [child, self.summary, self.contact]))

    @property
    def offered_age(self) -> int | None:
        return self.offered_birth_year and timezone.localdate().year - self.offered_birth_year

    @property
    def age(self) -> int | None:
        return self.age_on(timezone.localdate())

    @age.setter
    def age(self, years: int | None) -> None:
        self.birth_year = None if years is None else timezone.localdate().year - years

    def age_on(self, day: date) -> int | None:
        """To within a year."""
        return None if self.birth_year is None else max(0, day.year - self.birth_year)

    def is_child_on(self, day: date) -> bool:
        """The age may be a year too high, so a child stays one until that cannot matter."""
        return self.is_child and (self.age_on(day) or 0) <= ADULT_AGE

    def responds_on(self, day: date) -> bool:
        return self.experience != Experience.NONE and not self.is_child_on(day)


class ParticipantQuerySet(models.QuerySet["Participant"]):
    def with_people(self) -> Self:
        return self.select_related("unit", "shift", *(f"person__{kind}" for kind in AFFILIATION))

    def coming(self) -> Self:
        """Everyone but the no-shows."""
        return self.exclude(status=Participant.Status.ABSENT).with_people()

    def attended(self) -> Self:
        return self.filter(status__in=Participant.ATTENDED)


class Participant(models.Model):
    """A person on one day's list."""

    class Status(models.TextChoices):
        EXPECTED = "expected", _("Expected")
        PRESENT = "present", _("Checked in")
        ABSENT = "absent", _("No-show")
        LEFT = "left", _("Left early")

    ATTENDED = (Status.PRESENT, Status.LEFT)

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="participants")
    person = models.ForeignKey(Person, models.CASCADE, related_name="participations")
    # On that day, so that a later transfer does not rewrite it.
    agency = models.ForeignKey(
        Agency, models.SET_NULL, "participants", null=True, blank=True, verbose_name=_("agency")
    )
    unit = models.ForeignKey(
        Unit, models.SET_NULL, "participants", null=True, blank=True, verbose_name=_("unit")
    )
    shift = models.ForeignKey(
        Shift, models.SET_NULL, "participants", null=True, blank=True, verbose_name=_("shift")
    )
    station = models.ForeignKey(
        Station, models.SET_NULL, "participants", null=True, blank=True, verbose_name=_("station")
    )
    former_licence = models.CharField(
        max_length=40, blank=True, editable=False, help_text="Theirs then, if it has changed since."
    )
    former_licence_expires = models.DateField(null=True, editable=False)
    status = models.CharField(_("attendance"), max_length=10, choices=Status, default="expected")
    role = models.CharField(
        _("listed as"), max_length=40, blank=True, help_text="A role's key. Blank leaves it open."
    )
    left_at = models.DateTimeField(null=True, editable=False)
    hours = models.DecimalField(
        _("hours to credit"),
        max_digits=4,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(48)],
        help_text=_("Left blank, they follow the schedule."),
    )
    signed_up = models.BooleanField(default=False, editable=False, help_text="By the link.")
    scenarios_seen = models.ManyToManyField(
        Scenario, blank=True, editable=False, related_name="+", help_text="Cards or answers."
    )
    known_roles = OrderedJSONField(
        null=True, editable=False, help_text="As printed, first seen or told, by session's id."
    )

    objects = VisibleManager.from_queryset(ParticipantQuerySet)()

    class Meta:
        ordering = [Lower("person__name"), "id"]
        constraints = [
            models.UniqueConstraint(fields=["drill", "person"], name="unique_participant")
        ]

    def __str__(self) -> str:
        return self.person.name

    @property
    def licence(self) -> tuple[str, date | None]:
        """Its number and expiry on that day."""
        if self.former_licence:
            return self.former_licence, self.former_licence_expires
        return self.person.licence, self.person.licence_expires

    def line_of(self, kind: str) -> Listed | None:
        """Their agency, station, unit or shift on that day, or today's if it was not known."""
        line: Listed | None = getattr(self, kind) or getattr(self.person, kind)
        return line

    @property
    def is_coming(self) -> bool:
        return self.status != self.Status.ABSENT

    @property
    def has_attended(self) -> bool:
        return self.status in self.ATTENDED

    def is_there_for(self, session: Session) -> bool:
        return self.is_coming and (self.left_at is None or self.left_at > session.starts_at)


class Assignment(Owned):
    """A participant's role in one scenario."""

    session = models.ForeignKey(Session, models.CASCADE, related_name="assignments")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="assignments")
    role = models.CharField(max_length=10, choices=role_choices)
    post = models.CharField(max_length=20, blank=True)
    post_name = models.CharField(
        max_length=100, blank=True, help_text="The organisation's own, as it was on the day."
    )
    card = models.PositiveSmallIntegerField(null=True, blank=True)
    is_pinned = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["session", "participant"], name="one_role_each")
        ]

    def __str__(self) -> str:
        return self.place.title

    @property
    def place(self) -> Place:
        post = Post(self.post, self.post_name) if self.post else None
        return Place(Role(self.role), post, self.card)

    @place.setter
    def place(self, place: Place) -> None:
        self.role, self.post, self.card = place.role.value, str(place.post or ""), place.card
        self.post_name = place.post.name if place.post else ""


class Deployment(Owned):
    """A real unit fills one of the resources of a session's scenario."""

    session = models.ForeignKey(Session, models.CASCADE, related_name="deployments")
    resource = models.CharField(max_length=240, help_text="Its name, by which events know it too.")
    unit = models.ForeignKey(Unit, models.CASCADE, related_name="deployments")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["session", "resource"], name="one_unit_each"),
            models.UniqueConstraint(fields=["session", "unit"], name="one_resource_each"),
        ]

    def __str__(self) -> str:
        return self.resource


class FormerRole(Owned):
    """A role that someone gave up because `absentee` is away. The absentee's own is one too."""

    session = models.ForeignKey(Session, models.CASCADE, related_name="former_roles")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="former_roles")
    absentee = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    place = models.CharField(max_length=40, blank=True, help_text="Its key, or blank for none.")
    is_pinned = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.place
