import secrets
from datetime import date
from functools import reduce
from typing import Any, ClassVar, Self, cast

from django.contrib.auth.models import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.common.countries import country_choices, country_of_zone
from apps.common.deletable import Deletable, VisibleManager, path_to
from apps.common.fields import Named, OrderedJSONField
from apps.common.text.languages import LANGUAGES, language_of_country
from apps.common.triage_systems import TriageSystem, system_choices
from apps.common.zones import parse_zone, zone_choices

# No 0, O, 1, I or L: a code is read off paper and typed with gloves on.
_CODE_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"


class Organisation(Named):
    class Paper(models.TextChoices):
        LETTER = "letter", pgettext_lazy("paper size", "Letter")
        A4 = "a4", _("A4")

    class Units(models.TextChoices):
        MILES = "miles", _("Miles and feet")
        KILOMETRES = "kilometres", _("Kilometres and metres")

    class Retention(models.IntegerChoices):
        MONTH = 30, _("After 30 days")
        QUARTER = 90, _("After 90 days")
        HALF_YEAR = 183, _("After 6 months")
        YEAR = 365, _("After a year")
        TWO_YEARS = 730, _("After two years")

        __empty__ = _("Never")

    name = models.CharField(_("organisation"), max_length=200)
    time_zone = models.CharField(_("time zone"), max_length=64, choices=zone_choices, default="UTC")
    country = models.CharField(
        _("country"),
        max_length=2,
        choices=country_choices,
        blank=True,
        help_text=_(
            "For its public holidays, and the letters in older CSV files. "
            "If left blank, it is the time zone's."
        ),
    )
    chosen_language = models.CharField(
        max_length=5, choices=LANGUAGES, blank=True, help_text="If blank, it is the country's."
    )
    protocol = models.CharField(
        _("triage protocol"),
        max_length=10,
        choices=system_choices,
        default=TriageSystem.START.value,
        help_text=_(
            "New days, scenarios and drills follow it, and use its names for the categories. "
            "Those that you already have keep theirs."
        ),
    )
    paper = models.CharField(_("paper size"), max_length=10, choices=Paper, default=Paper.LETTER)
    units = models.CharField(_("distances"), max_length=10, choices=Units, default=Units.KILOMETRES)
    retention_days = models.PositiveSmallIntegerField(
        _("erase positions and photos"),
        choices=Retention,
        null=True,
        blank=True,
        help_text=_(
            "Counted from each run's end. Older runs lose theirs for good within two days, or once "
            "the date is confirmed. Debriefs and reports stay as they are."
        ),
    )
    is_demo = models.BooleanField(default=False, editable=False)

    @property
    def today(self) -> date:
        """In its own zone, also for a script, whose times are in UTC."""
        return timezone.localdate(timezone=parse_zone(self.time_zone))

    @property
    def country_code(self) -> str:
        return self.country or country_of_zone(self.time_zone)

    @property
    def language(self) -> str:
        """Of its papers and of all that it stores, and of pages unless their reader has chosen."""
        return self.chosen_language or language_of_country(self.country_code)

    @language.setter
    def language(self, language: str) -> None:
        self.chosen_language = language


def organisation_of(row: Any) -> Organisation:
    """Whose it is, by way of whatever it hangs on."""
    steps = path_to(type(row), Organisation).split("__")[:-1]
    return cast(Organisation, reduce(getattr, steps, row))


class Logo(models.Model):
    """For the head of an organisation's papers. It is apart, so that no other page loads it."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="logo")
    png = models.BinaryField()
    width_mm = models.FloatField(help_text="At which it fits the head of a page.")

    def __str__(self) -> str:
        return f"Logo of {self.organisation}"


class ImportChoices(models.Model):
    """How a spreadsheet was corrected, for the next one with those headings.

    It holds nothing personal: see `apps.common.sheets.memory`.
    """

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="import_choices")
    headings = models.CharField(max_length=12, editable=False, help_text="Their fingerprint.")
    choices = OrderedJSONField(editable=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "headings"], name="one_per_headings")
        ]

    def __str__(self) -> str:
        return self.headings


class MemberRole(models.TextChoices):
    COORDINATOR = "coordinator", _("Coordinator")
    EVALUATOR = "evaluator", _("Evaluator")
    PLANNER = "planner", _("Planner")


class _UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=User.normalize_username(username or ""))


class User(AbstractBaseUser):
    """Someone with an account. An account belongs to exactly one organisation."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="members")
    username = models.CharField(
        _("user name"),
        max_length=150,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        error_messages={"unique": _("That user name is taken.")},
    )
    name = models.CharField(_("your name"), max_length=200, blank=True)
    role = models.CharField(_("role"), max_length=20, choices=MemberRole)
    language = models.CharField(
        _("language"),
        max_length=5,
        choices=LANGUAGES,
        blank=True,
        help_text=_("For the pages that you read. Papers and reports stay in the organisation's."),
    )
    is_active = models.BooleanField(default=True)
    removed_at = models.DateTimeField(
        null=True, editable=False, help_text="When they last lost the right to sign in."
    )
    was_coordinator = models.BooleanField(
        default=False, editable=False, help_text="So they may have copied a coordinator's links."
    )

    objects: ClassVar[_UserManager] = _UserManager()

    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["username"]

    def __str__(self) -> str:
        return self.name or self.username

    @classmethod
    def normalize_username(cls, username: Any) -> Any:
        # Phones capitalise the first letter of whatever is typed.
        return super().normalize_username(username).lower()

    @property
    def is_coordinator(self) -> bool:
        return self.role == MemberRole.COORDINATOR

    @property
    def is_planner(self) -> bool:
        return self.role == MemberRole.PLANNER

    @property
    def can_plan(self) -> bool:
        """Whether they may edit the plan of any day that they may open."""
        return self.is_coordinator or self.is_planner

    def may_open_day(self, drill_id: int | str) -> bool:
        """Of their own organisation's."""
        return not self.is_planner or self.planned_days.filter(pk=drill_id).exists()

    def get_session_auth_hash(self) -> str:
        """A session from before they were removed stays dead if they are let in again."""
        removal = str(self.removed_at.timestamp()) if self.removed_at else ""
        return super().get_session_auth_hash() + removal


class ApiToken(models.Model):
    member = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    digest = models.CharField(max_length=64, unique=True, help_text="The key's SHA-256.")

    def __str__(self) -> str:
        return f"Token of {self.member}"


def new_token() -> str:
    return secrets.token_urlsafe(18)


def new_code() -> str:
    return "".join(secrets.choice(_CODE_ALPHABET) for _i in range(8))


class LinkQuerySet(models.QuerySet["Link"]):
    def usable(self) -> Self:
        unexpired = models.Q(expires_at=None) | models.Q(expires_at__gt=timezone.now())
        return self.filter(unexpired, revoked_at=None)

    def within(self, scope: str) -> Self:
        return self.filter(models.Q(scope=scope) | models.Q(scope__startswith=f"{scope}/"))


class Link(Deletable):
    """A secret address that lets whoever holds it do one thing, with no account."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, null=True, related_name="links")
    purpose = models.CharField(max_length=64, help_text="The URL name of the page it opens.")
    subject = models.CharField(max_length=64, blank=True, help_text="What it is for, often an id.")
    scope = models.CharField(
        max_length=64, blank=True, help_text="The path of what it is deleted with: drills/3/runs/8."
    )
    label = models.CharField(max_length=255)
    token = models.CharField(max_length=32, unique=True, default=new_token)
    code = models.CharField(max_length=8, blank=True, default=new_code)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)
    renewed_at = models.DateTimeField(null=True)
    is_replaced = models.BooleanField(
        default=False, help_text="Its address is new, and has not been printed or handed out."
    )
    printed_address = models.CharField(max_length=255, blank=True)
    printed_from = models.CharField(max_length=255, blank=True, help_text="Where to reprint it.")

    objects = VisibleManager.from_queryset(LinkQuerySet)()  # type: ignore[misc]

    class Meta(Deletable.Meta):
        ordering = ["-id"]
        indexes = [*Deletable.Meta.indexes, models.Index(fields=["purpose", "subject"])]
        constraints = [
            models.UniqueConstraint(
                fields=["code"], condition=~models.Q(code=""), name="unique_code"
            )
        ]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return reverse(self.purpose, kwargs={"token": self.token})

    @property
    def drill_scope(self) -> str:
        """The day, rapid drill, exercise or incident that it belongs to: drills/3."""
        return "/".join(self.scope.split("/")[:2])

    @property
    def spaced_code(self) -> str:
        return f"{self.code[:4]} {self.code[4:]}"
