from dataclasses import fields, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.categories import Category, category_choices
from apps.common.deletable import Deletable, Owned
from apps.common.fields import Named, OrderedJSONField
from apps.common.triage_systems import TriageSystem
from apps.drills.models import Session
from apps.hospitals.distribution.terms import TRANSPORTED
from apps.hospitals.domain.capacity import known_capacity
from apps.hospitals.models import Hospital, Placed
from apps.pemaaf.choices import (
    class_choices,
    crowding_choices,
    level_choices,
    setting_choices,
    version_choices,
)
from apps.pemaaf.past_incidents.sheet import IncidentRow
from apps.pemaaf.score.form import level_of
from apps.pemaaf.score.rules import AlertScore, ScoreLine, score, slot_of
from apps.pemaaf.score.statistics import Reaction
from apps.pemaaf.score.terms import (
    LOCAL_ITEMS,
    AlertLevel,
    Facts,
    HospitalClass,
    ScoreItem,
    ScoreVersion,
    Setting,
    Slot,
)
from apps.scenarios.cards import Speciality, age_in_words


class Phase(models.IntegerChoices):
    PLANNED = 0, _("Planned")
    ALERTING = 1, _("Alert and score")
    CONFIRMING = 2, _("Level and capacity")
    DISTRIBUTING = 3, _("Sort and distribute")
    NOTIFYING = 4, _("Tell the hospitals")
    FINISHED = 5, _("Finished")


class Exercise(Placed, Deletable, Named):
    """One made-up incident, put to a network of hospitals."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="pemaaf_exercises")
    session = models.OneToOneField(
        Session, models.SET_NULL, null=True, blank=True, related_name="pemaaf_exercise"
    )
    name = models.CharField(_("what happened"), max_length=120)
    place = models.CharField(_("name of the place"), max_length=120, blank=True)
    setting = models.CharField(max_length=5, choices=setting_choices, default=Setting.METRO.value)
    is_traumatic = models.BooleanField(default=True)
    occurs_at = models.DateTimeField(help_text="In the story. It need not be when it is played.")
    time_zone = models.CharField(max_length=64, editable=False)
    holiday = models.CharField(max_length=200, editable=False, help_text="Its name, if it is one.")
    version = models.CharField(
        max_length=8, choices=version_choices, default=ScoreVersion.REVISED.value
    )
    is_unannounced = models.BooleanField(_("unannounced"), default=False)
    casualty_count = models.PositiveSmallIntegerField(default=0, editable=False)
    casualty_source = models.CharField(max_length=200, editable=False)
    is_model_written = models.BooleanField(default=False, editable=False)
    is_simulated = models.BooleanField(default=False, editable=False)

    phase = models.PositiveSmallIntegerField(choices=Phase, default=Phase.PLANNED, editable=False)
    started_at = models.DateTimeField(null=True, editable=False)
    distributed_at = models.DateTimeField(null=True, editable=False)
    finished_at = models.DateTimeField(null=True, editable=False)
    revision = models.PositiveIntegerField(default=0, editable=False)

    class Meta(Deletable.Meta):
        ordering = ["-id"]

    def get_absolute_url(self) -> str:
        return reverse("pemaaf:exercise", args=[self.pk])

    @property
    def storage_folder(self) -> str:
        return f"pemaaf/{self.pk}"

    @property
    def is_planned(self) -> bool:
        return self.phase == Phase.PLANNED

    @property
    def is_finished(self) -> bool:
        return self.phase == Phase.FINISHED

    @property
    def score_version(self) -> ScoreVersion:
        return ScoreVersion(self.version)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def system(self) -> TriageSystem:
        return TriageSystem(self.organisation.protocol)

    @property
    def local_time(self) -> datetime:
        return self.occurs_at.astimezone(self.zone)

    @property
    def facts(self) -> Facts:
        """Those that are the same for every hospital."""
        local = self.local_time
        return Facts(
            setting=Setting(self.setting),
            is_traumatic=self.is_traumatic,
            casualties=self.casualty_count,
            day=local.date(),
            clock=local.time(),
            is_holiday=bool(self.holiday),
        )

    @property
    def slot(self) -> Slot | None:
        return slot_of(self.facts, self.score_version)


class Call(models.IntegerChoices):
    FIRST = 1, _("First call")
    SECOND = 2, _("Second call")
    THIRD = 3, _("Third call")

    @property
    def fields(self) -> tuple[str, str]:
        """The names of an alert's times for it: when it was made, and when answered."""
        return {
            Call.FIRST: ("alerted_at", "scored_at"),
            Call.SECOND: ("asked_at", "decided_at"),
            Call.THIRD: ("told_at", "acknowledged_at"),
        }[self]


class Exchange(NamedTuple):
    """One call to one hospital."""

    called_at: datetime | None
    answered_at: datetime | None

    @property
    def seconds(self) -> float | None:
        called, answered = self
        return (answered - called).total_seconds() if called and answered else None


class AnswerChannel(models.TextChoices):
    LINK = "link", _("By its link")
    TELEPHONE = "telephone", _("By telephone")


class Alert(Placed, Owned, Named):
    """One hospital's part in an exercise.

    It keeps its own copy of the directory's entry, so that later changes never alter a result.
    """

    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="alerts")
    hospital = models.ForeignKey(Hospital, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(max_length=100)
    phone = models.CharField(max_length=40, blank=True)
    hospital_class = models.CharField(max_length=7, choices=class_choices)
    trauma_level = models.PositiveSmallIntegerField(null=True)
    specialities = OrderedJSONField(default=list)
    declared = OrderedJSONField(help_text="What the directory says that it can take.")
    contact = models.CharField(max_length=120, blank=True, help_text="Who is forewarned.")

    distance_km = models.FloatField(default=0)
    drive_seconds = models.FloatField(default=0)
    is_by_road = models.BooleanField(default=False, help_text="Otherwise in a straight line.")
    is_nearest = models.BooleanField(default=False)

    alerted_at = models.DateTimeField(null=True)
    scored_at = models.DateTimeField(null=True)
    scored_by = models.CharField(max_length=9, choices=AnswerChannel, blank=True)
    own_points = OrderedJSONField(default=dict, help_text="For the items that it scored.")
    own_total = models.PositiveSmallIntegerField(null=True)

    asked_at = models.DateTimeField(null=True)
    decided_at = models.DateTimeField(null=True)
    decided_by = models.CharField(max_length=9, choices=AnswerChannel, blank=True)
    level = models.CharField(max_length=6, choices=level_choices, blank=True)
    reason = models.CharField(max_length=300, blank=True)
    stated = OrderedJSONField(default=dict, help_text="What it said that it can take now.")

    told_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["distance_km", "name"]
        constraints = [
            models.UniqueConstraint(fields=["exercise", "hospital"], name="unique_pemaaf_alert")
        ]

    @cached_property
    def right_score(self) -> AlertScore:
        """From what dispatch knows, and the hospital's word for what only it can know."""
        facts = replace(
            self.exercise.facts,
            distance_km=self.distance_km,
            is_nearest=self.is_nearest,
            hospital_class=HospitalClass(self.hospital_class),
        )
        local = {item: self.own_points[item] for item in LOCAL_ITEMS if item in self.own_points}
        return score(facts, self.exercise.score_version).with_points(local)

    @property
    def own_sum(self) -> int:
        """What its own points add up to, which a total given on the telephone may not."""
        return AlertScore(self.exercise.score_version, self.own_points).total

    @property
    def own_level(self) -> AlertLevel | None:
        return level_of(self.own_total, self.exercise.score_version) if self.own_total else None

    @property
    def comparison(self) -> list[tuple[ScoreLine, int | None]]:
        """Each item's right points, and the hospital's own."""
        return [(line, self.own_points.get(line.item)) for line in self.right_score.lines]

    @property
    def mistakes(self) -> list[ScoreItem]:
        """The items that it scored, and scored wrongly."""
        right = self.right_score.points
        return [item for item in ScoreItem if self.own_points.get(item, right[item]) != right[item]]

    @property
    def is_scored_rightly(self) -> bool | None:
        """A total cannot be checked until the hospital has given its crowding and wards."""
        if self.mistakes:
            return False
        return None if self.right_score.missing else self.own_total == self.right_score.total

    @property
    def chosen_level(self) -> AlertLevel | None:
        return AlertLevel(self.level) if self.level else None

    @property
    def reaction(self) -> Reaction | None:
        chosen = self.chosen_level
        return Reaction.of(chosen, self.right_score) if chosen else None

    @property
    def capacity(self) -> dict[str, int]:
        """The latest figures: the second call's, or else those that the directory gives."""
        return dict(self.stated or known_capacity(self.declared))

    @property
    def exchanges(self) -> list[Exchange]:
        return [self.exchange(call) for call in Call]

    def exchange(self, call: Call) -> Exchange:
        return Exchange(*(getattr(self, name) for name in call.fields))


class Casualty(Owned):
    """A copy of a patient's card, with its colour by Triage Sort."""

    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="casualties")
    number = models.PositiveIntegerField()
    age = models.FloatField(null=True)
    injuries = models.TextField(blank=True)
    category = models.CharField(max_length=10, choices=category_choices)
    sorting = models.TextField(help_text="How the colour was reached.")
    is_sorted = models.BooleanField(help_text="Otherwise it has its scenario's colour.")
    needs_surgery = models.BooleanField()
    specialities = OrderedJSONField(default=list)
    alert = models.ForeignKey(Alert, models.SET_NULL, null=True, related_name="casualties")
    reason = models.TextField(blank=True, help_text="Why it goes there, or nowhere.")

    class Meta:
        ordering = ["number"]
        verbose_name_plural = "casualties"

    def __str__(self) -> str:
        return str(self.number)

    @property
    def description(self) -> str:
        return ": ".join(filter(None, [age_in_words(self.age), self.injuries]))

    @property
    def needs_a_hospital(self) -> bool:
        return Category(self.category) in TRANSPORTED

    @property
    def needs(self) -> list[str]:
        surgery = [str(_("Surgery"))] if self.needs_surgery else []
        return surgery + [Speciality(each).label for each in self.specialities]


class Classification(Owned):
    """A hospital's class, where it is not the one that its trauma level implies."""

    hospital = models.OneToOneField(Hospital, models.CASCADE, related_name="+")
    hospital_class = models.CharField(max_length=7, choices=class_choices)

    def __str__(self) -> str:
        return f"{self.hospital}: {self.hospital_class}"


class HolidayRegion(models.Model):
    organisation = models.OneToOneField(Organisation, models.CASCADE, related_name="+")
    code = models.CharField(max_length=64, blank=True, help_text="With its country: IT-MI.")

    def __str__(self) -> str:
        return self.code


class Holiday(Named):
    """One that the country's list lacks."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="holidays")
    day = models.DateField(_("date"))
    name = models.CharField(_("name"), max_length=100)
    is_yearly = models.BooleanField(_("every year"), default=False)

    class Meta:
        ordering = ["day"]


class PastIncident(Named):
    """The fields of `Facts`, and the level that was decided then."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="past_incidents")
    name = models.CharField(max_length=200)
    hospital = models.CharField(max_length=100, blank=True, help_text="As the sheet names it.")
    setting = models.CharField(max_length=5, choices=setting_choices, blank=True)
    distance_km = models.FloatField(null=True)
    is_nearest = models.BooleanField(null=True)
    is_traumatic = models.BooleanField(null=True)
    hospital_class = models.CharField(max_length=7, choices=class_choices, blank=True)
    casualties = models.PositiveIntegerField(null=True)
    crowding = models.CharField(max_length=6, choices=crowding_choices, blank=True)
    er_patients = models.PositiveIntegerField(null=True)
    wards_reduced = models.BooleanField(null=True)
    day = models.DateField(null=True)
    clock = models.TimeField(null=True)
    is_holiday = models.BooleanField(null=True, help_text="Null leaves it to the calendar.")
    decided = models.CharField(max_length=6, choices=level_choices, blank=True)

    class Meta:
        ordering = ["id"]

    @property
    def incident(self) -> IncidentRow:
        values = {field.name: getattr(self, field.name) for field in fields(Facts)}
        decided = AlertLevel(self.decided) if self.decided else None
        return IncidentRow(self.name, Facts.of(values), decided, self.hospital, self.pk)
