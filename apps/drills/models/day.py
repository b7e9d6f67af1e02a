from datetime import datetime, timedelta, tzinfo
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation, User
from apps.common.deletable import Deletable, VisibleManager
from apps.common.errors import InputError
from apps.common.fields import Named, OrderedJSONField
from apps.common.text.active_language import organisation_language
from apps.common.triage_systems import TriageSystem, system_choices
from apps.common.zones import parse_zone, zone_choices
from apps.drills.roles import Casting, Staffing
from apps.scenarios.models import Scenario
from apps.scenarios.scripts.spoilers import quotes_title


@organisation_language()
def usual_emergency_phrase() -> str:
    return gettext("Real emergency")


class VestColour(models.TextChoices):
    """None of them is a triage colour."""

    BLUE = "blue", _("Blue")
    ORANGE = "orange", _("Orange")
    WHITE = "white", _("White")
    PURPLE = "purple", _("Purple")
    PINK = "pink", _("Pink")
    BROWN = "brown", _("Brown")


class Drill(Deletable, Named):
    """A drill day."""

    class Kind(models.TextChoices):
        SEMINAR = "seminar", _("Seminar")
        WORKSHOP = "workshop", _("Workshop")
        TABLETOP = "tabletop", _("Tabletop exercise")
        GAME = "game", _("Game")
        DRILL = "drill", _("Drill")
        FUNCTIONAL = "functional", _("Functional exercise")
        FULL_SCALE = "full_scale", _("Full-scale exercise")

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="drills")
    name = models.CharField(_("name"), max_length=200)
    date = models.DateField(_("date"))
    place = models.CharField(_("place"), max_length=200, blank=True)
    time_zone = models.CharField(_("time zone"), max_length=64, choices=zone_choices)
    is_simulated = models.BooleanField(default=False, editable=False)
    is_quick = models.BooleanField(
        default=False, editable=False, help_text="One scenario for one crew, with no programme."
    )
    kind = models.CharField(
        _("kind of exercise"), max_length=12, choices=Kind, default=Kind.FULL_SCALE
    )
    protocol = models.CharField(
        _("triage protocol"),
        max_length=10,
        choices=system_choices,
        blank=True,
        default="",
        help_text="Of its lectures and its rapid drill. Empty if made by 0.1.0: START, by colour.",
    )
    sponsor = models.CharField(_("sponsor"), max_length=200, blank=True)
    grant = models.CharField(_("grant"), max_length=200, blank=True)

    emergency_phrase = models.CharField(
        _("phrase for a real emergency"), max_length=60, default=usual_emergency_phrase
    )
    radio_notes = models.TextField(_("channels and numbers"), max_length=300, blank=True)
    leader_vest = models.CharField(
        _("leaders' vests"), max_length=10, choices=VestColour, default=VestColour.ORANGE
    )
    evaluator_vest = models.CharField(
        _("evaluators' vests"), max_length=10, choices=VestColour, default=VestColour.BLUE
    )
    shadow_vest = models.CharField(
        _("shadows' vests"), max_length=10, choices=VestColour, default=VestColour.WHITE
    )
    staff_vest = models.CharField(
        _("staff's vests"), max_length=10, choices=VestColour, default=VestColour.PURPLE
    )
    casting = models.CharField(
        _("how roles are given"), max_length=10, choices=Casting.choices, default="rotation"
    )
    responders_play_patients = models.BooleanField(_("responders may play patients"), default=False)
    minors_play_up_to = models.PositiveSmallIntegerField(
        _("oldest patient that a minor may play"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(120)],
        help_text="In years. Without it, they play children of about their own age.",
    )
    prints_both_sides = models.BooleanField(_("the printer prints on both sides"), default=False)
    has_full_packets = models.BooleanField(
        default=False, help_text="Everyone gets the full course packet, whatever their role."
    )
    calendar_key = models.UUIDField(
        null=True, editable=False, help_text="Its events' ids come from it. Empty if made by 0.1.0."
    )
    last_retiming = OrderedJSONField(
        default=dict, editable=False, help_text="The last change to its times, to undo it."
    )
    planners = models.ManyToManyField(User, editable=False, related_name="planned_days")

    class Meta(Deletable.Meta):
        ordering = ["-date", "-id"]

    def get_absolute_url(self) -> str:
        return reverse("quick:drill" if self.is_quick else "overview:drill", args=[self.pk])

    def deleted_with(self) -> list[models.QuerySet[Any]]:
        situations = self.organisation.situations.filter(run__drill=self)
        return [self.runs.all(), self.sessions.all(), situations]

    def link_scopes(self) -> list[str]:
        """Of every link that its pages and its pack show."""
        situations = self.organisation.situations.filter(run__drill=self)
        rapid_drills = self.organisation.rapid_drills.filter(day=self)
        holders: list[Any] = [self, *situations, *rapid_drills]
        return [each.storage_folder for each in holders]

    @property
    def zone(self) -> tzinfo:
        return parse_zone(self.time_zone)

    @property
    def system(self) -> TriageSystem | None:
        """Whose names its categories go by."""
        return TriageSystem(self.protocol) if self.protocol else None

    @property
    def storage_folder(self) -> str:
        return f"drills/{self.pk}"


class Lecture(models.TextChoices):
    COMMAND = "command", _("Incident command")
    POLICY = "policy", _("Our MCI policy")
    TRIAGE = "triage", _("Triage and triage tags")


staffing_choices = Staffing.choices


unless_scheduled = models.SET_NULL  # the first migration imports it


class SessionQuerySet(models.QuerySet["Session"]):
    def in_the_field(self) -> Self:
        return self.filter(kind=Session.Kind.SCENARIO).select_related("scenario")

    def played(self) -> Self:
        """Those in which a scenario is played, in the field or at the table."""
        return self.filter(kind__in=Session.PLAYED_KINDS).select_related("scenario")

    def with_evidence(self) -> Self:
        """Those whose run has a noted time or a logger's file."""
        noted = self.filter(run__events__isnull=False)
        logged = self.filter(run__log_files__isnull=False, run__log_files__deleted_at=None)
        return self.filter(models.Q(pk__in=noted) | models.Q(pk__in=logged))


class Session(Deletable):
    """A line of the schedule. Participants see its title and notes, never its scenario's."""

    class Kind(models.TextChoices):
        WELCOME = "welcome", _("Welcome")
        LECTURE = "lecture", _("Lecture")
        TABLETOP = "tabletop", _("Tabletop")
        RAPID_TRIAGE = "rapid_triage", _("Rapid triage drill")
        HOSPITAL_ALERT = "hospital_alert", _("Hospital alert (PEMAAF)")
        BREAK = "break", _("Break")
        SCENARIO = "scenario", _("Field scenario")
        DEBRIEF = "debrief", _("Debrief")
        WRAP_UP = "wrap_up", _("Wrap-up")
        OTHER = "other", _("Other")

    PLAYED_KINDS = (Kind.SCENARIO, Kind.TABLETOP)

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="sessions")
    kind = models.CharField(_("kind"), max_length=20, choices=Kind, default=Kind.OTHER)
    title = models.CharField(_("title"), max_length=120)
    starts_at = models.DateTimeField(_("start"))
    minutes = models.PositiveSmallIntegerField(
        _("minutes"), validators=[MinValueValidator(1), MaxValueValidator(24 * 60)]
    )
    place = models.CharField(_("place"), max_length=120, blank=True)
    notes = models.CharField(_("note for participants"), max_length=300, blank=True)
    lecture = models.CharField(_("slides"), max_length=10, choices=Lecture, blank=True)

    scenario = models.ForeignKey(
        Scenario, models.SET_NULL, null=True, blank=True, verbose_name=_("scenario")
    )
    is_taught = models.BooleanField(_("taught beforehand"), default=False)
    staffing = models.CharField(
        _("leaders' posts"), max_length=10, choices=staffing_choices, default="by_numbers"
    )
    responders = models.PositiveSmallIntegerField(
        _("most responders"), null=True, blank=True, validators=[MaxValueValidator(1000)]
    )
    has_begun = models.BooleanField(
        default=False, editable=False, help_text="Its run was started, so its roles stand."
    )

    objects = VisibleManager.from_queryset(SessionQuerySet)()  # type: ignore[misc]

    class Meta(Deletable.Meta):
        ordering = ["starts_at", "id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("drills:schedule", args=[self.drill_id])

    def require_deletable(self) -> None:
        if self.drill.is_quick:
            raise InputError(gettext("A quick drill needs its session. Delete the drill instead."))

    @property
    def title_for_players(self) -> str:
        """Only its kind, if the title names a scenario that is to be a surprise."""
        scenario = None if self.is_taught else self.scenario
        is_spoiler = scenario and quotes_title(self.title, scenario.title)
        return self.get_kind_display() if is_spoiler else self.title

    @property
    def ends_at(self) -> datetime:
        return self.starts_at + timedelta(minutes=self.minutes)

    def overlaps(self, other: "Session") -> bool:
        return self.starts_at < other.ends_at and other.starts_at < self.ends_at

    def is_beside(self, other: "Session") -> bool:
        """Whether they are two groups in the field at the same time."""
        return (
            self != other and self.kind == other.kind == self.Kind.SCENARIO and self.overlaps(other)
        )

    @property
    def is_over(self) -> bool:
        """By the schedule. On a day that runs late, it may not even have begun."""
        return self.ends_at < timezone.now()
