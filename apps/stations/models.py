import uuid
from functools import cached_property
from typing import cast

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.categories import Category, category_choices
from apps.common.deletable import Deletable, Owned, VisibleManager
from apps.common.fields import Named, OrderedJSONField
from apps.common.triage_systems import TriageSystem, system_choices
from apps.drills.models import Drill, Person
from apps.scenarios.cards import age_in_words, answers
from apps.scenarios.triage import (
    Avpu,
    Branch,
    Findings,
    Protocol,
    TriageOutcome,
    Verdict,
    missed_steps,
    protocols_in,
    scenario_protocol,
    score_tag,
    triage,
)
from apps.stations.rounds.lessons import Mistake, lesson_for, teaching_point

MOST_TRAINEES = 300


tag_choices = category_choices


class RapidDrill(Deletable, Named):
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="rapid_drills")
    day = models.OneToOneField(
        Drill, models.SET_NULL, null=True, editable=False, related_name="rapid_drill"
    )
    name = models.CharField(_("name"), max_length=120)
    held_on = models.DateField(_("date"), default=timezone.localdate)
    protocol = models.CharField(
        _("triage protocol"),
        max_length=10,
        choices=system_choices,
        default=TriageSystem.START.value,
    )
    educators = models.PositiveSmallIntegerField(
        _("educators"),
        default=8,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
        help_text=_("Those who hold cards. Do not count the timer."),
    )
    seconds_per_card = models.PositiveSmallIntegerField(
        _("seconds for each card"),
        default=30,
        validators=[MinValueValidator(5), MaxValueValidator(300)],
    )
    group_size = models.PositiveSmallIntegerField(
        _("most trainees at one station"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(MOST_TRAINEES)],
        help_text=_("Left blank, trainees go alone unless that would take over 20 minutes."),
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta(Deletable.Meta):
        ordering = ["-held_on", "-id"]

    def get_absolute_url(self) -> str:
        return reverse("stations:drill", args=[self.pk])

    @property
    def storage_folder(self) -> str:
        return f"rapid-drills/{self.pk}"

    @property
    def tags(self) -> tuple[Category, ...]:
        return Protocol(self.protocol).categories

    @property
    def charts(self) -> tuple[Protocol, ...]:
        return protocols_in(self.protocol)

    def lock(self) -> None:
        """Until the transaction ends. Every change to its trainees and answers takes this lock."""
        RapidDrill.objects.select_for_update(no_key=True).filter(pk=self.pk).first()


class _TraineeManager(VisibleManager["Trainee"]):
    def get_queryset(self) -> models.QuerySet["Trainee"]:
        return super().get_queryset().select_related("person")


class Trainee(Deletable):
    """Someone in the directory, or else just a name or a number."""

    drill = models.ForeignKey(RapidDrill, models.CASCADE, related_name="trainees")
    number = models.PositiveIntegerField()
    name = models.CharField(_("name"), max_length=120, blank=True)
    person = models.ForeignKey(
        Person, models.SET_NULL, null=True, editable=False, related_name="traineeships"
    )

    objects = _TraineeManager()  # type: ignore[misc]

    has_namesake = False  # `list_trainees` sets it

    class Meta(Deletable.Meta):
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["drill", "number"], name="unique_trainee_number")
        ]

    def __str__(self) -> str:
        if not self.known_as:
            return gettext("Trainee %(number)d") % {"number": self.number}
        if not self.has_namesake:
            return self.known_as
        # The number comes first, since a long name is cut short on sheets and phones.
        agency = f" ({self.person.agency})" if self.person and self.person.agency else ""
        return f"#{self.number} {self.known_as}{agency}"

    def get_absolute_url(self) -> str:
        return reverse("stations:trainees", args=[self.drill_id])

    @property
    def storage_folder(self) -> str:
        return f"rapid-drills/{self.drill_id}/trainees/{self.pk}"

    @property
    def known_as(self) -> str:
        return self.person.name if self.person else self.name


class BaseCard(Owned):
    """A copy of a patient, so that a change to the bank of cases never changes a result."""

    number = models.PositiveSmallIntegerField()
    protocol = models.CharField(
        max_length=10, choices=system_choices, default=TriageSystem.START.value
    )
    story = models.TextField()
    findings = OrderedJSONField()

    class Meta:
        abstract = True
        ordering = ["number"]

    def __str__(self) -> str:
        return gettext("Card %(number)d") % {"number": self.number}

    @cached_property
    def result(self) -> TriageOutcome:
        return triage(self._findings, scenario_protocol(self.protocol))

    @property
    def pathway(self) -> Branch:
        return cast(Branch, self.result.branch)  # Only Triage Sort has none.

    @property
    def age_in_words(self) -> str:
        return age_in_words(self.findings["age"])

    @property
    def findings_in_words(self) -> list[tuple[str, str]]:
        return answers(self._findings, self.result.protocol)

    @property
    def teaching_point(self) -> str:
        return teaching_point(self.pathway)

    @property
    def mistakes(self) -> list[Mistake]:
        tags = self.result.protocol.categories
        return [self.explain(tag) for tag in tags if tag is not self.result.category]

    def explain(self, wrong_tag: Category) -> Mistake:
        steps = missed_steps(self._findings, self.result, wrong_tag)
        return Mistake(wrong_tag, tuple(map(str, steps)), lesson_for(self.pathway, wrong_tag))

    @property
    def _findings(self) -> Findings:
        avpu = self.findings.get("avpu")
        return Findings(**self.findings | {"avpu": avpu and Avpu(avpu)})


class Card(BaseCard):
    drill = models.ForeignKey(RapidDrill, models.CASCADE, related_name="cards")

    class Meta(BaseCard.Meta):
        constraints = [
            models.UniqueConstraint(fields=["drill", "number"], name="unique_station_card")
        ]


class Answer(Owned):
    """A trainee's tag for a card. One that was taken back stays, blank, to outrank late copies."""

    trainee = models.ForeignKey(Trainee, models.CASCADE, related_name="answers")
    card = models.ForeignKey(Card, models.CASCADE, related_name="answers")
    tag = models.CharField(max_length=10, choices=tag_choices, blank=True)
    cleared_tag = models.CharField(
        max_length=10,
        choices=tag_choices,
        blank=True,
        help_text="What it was before it was cleared.",
    )
    given_at = models.DateTimeField()

    class Meta:
        ordering = ["trainee_id", "card_id"]
        constraints = [models.UniqueConstraint(fields=["trainee", "card"], name="unique_answer")]

    def __str__(self) -> str:
        return self.tag


class Practice(Owned):
    """One go through every pathway, alone on a phone. A guest's has no trainee."""

    drill = models.ForeignKey(RapidDrill, models.CASCADE, related_name="practices")
    trainee = models.ForeignKey(Trainee, models.CASCADE, null=True, related_name="practices")
    key = models.UUIDField(unique=True, default=uuid.uuid4)
    started_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.trainee or gettext("Guest"))


class PracticeCard(BaseCard):
    practice = models.ForeignKey(Practice, models.CASCADE, related_name="cards")
    tag = models.CharField(max_length=10, choices=tag_choices, blank=True)
    seconds = models.FloatField(null=True, help_text="Null until answered or out of time.")

    class Meta(BaseCard.Meta):
        constraints = [
            models.UniqueConstraint(fields=["practice", "number"], name="unique_practice_card")
        ]

    @property
    def verdict(self) -> Verdict | None:
        return score_tag(Category(self.tag), right=self.result.category) if self.tag else None

    @property
    def mistake(self) -> Mistake | None:
        is_wrong = self.tag and self.tag != self.result.category
        return self.explain(Category(self.tag)) if is_wrong else None
