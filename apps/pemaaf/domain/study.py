"""Across exercises: does the score pick out the hospitals that needed to activate?"""

from dataclasses import dataclass

from django.db import models
from django.db.models import Count, Q
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.hospitals.distribution.terms import TRANSPORTED
from apps.hospitals.domain.capacity import known_capacity
from apps.pemaaf.domain.report import Saturation
from apps.pemaaf.models import Alert, Phase
from apps.pemaaf.score.form import totals
from apps.pemaaf.score.statistics import Correlation, Roc, correlate_ranks, trace_roc
from apps.pemaaf.score.terms import AlertLevel, ScoreVersion

_ADEQUATE = 0.5


class Criterion(models.TextChoices):
    """What counts as "activation was needed"."""

    SATURATION = (
        "saturation",
        _("its patients filled at least half its declared places or operating rooms"),
    )
    SERIOUS = "serious", _("it was sent a red or a yellow patient")
    ACTIVATED = "activated", _("it chose the red alert itself")


@dataclass(frozen=True)
class Study:
    version: ScoreVersion
    criterion: Criterion
    is_simulated: bool
    exercises: int
    left_out: int
    roc: Roc
    with_level: Correlation
    with_saturation: Correlation

    @property
    def cases(self) -> int:
        return self.roc.needed + self.roc.not_needed


def study_exercises(
    organisation: Organisation, version: ScoreVersion, criterion: Criterion
) -> Study:
    """A case is one hospital in one exercise that was played to the end.

    Simulated exercises count only while there is no other.
    """
    alerts = _alerts(organisation, version)
    alerts = [each for each in alerts if not each.exercise.is_simulated] or alerts
    judged: list[tuple[int, bool]] = []
    levels: list[tuple[float, float]] = []
    loads: list[tuple[float, float]] = []
    for alert in alerts:
        load = Saturation.of(vars(alert), known_capacity(alert.declared))
        score, needed = alert.right_score, _needed(criterion, alert, load)
        # Where the hospital's own items are missing, the score is too low by an unknown amount.
        if score.missing or needed is None:
            continue
        judged.append((score.total, needed))
        if level := alert.chosen_level:
            levels.append((score.total, level.rank))
        if load.patients.is_known:
            loads.append((score.total, load.patients.load))
    return Study(
        version,
        criterion,
        is_simulated=any(each.exercise.is_simulated for each in alerts),
        exercises=len({each.exercise_id for each in alerts}),
        left_out=len(alerts) - len(judged),
        roc=trace_roc(judged, totals(version)),
        with_level=correlate_ranks(levels),
        with_saturation=correlate_ranks(loads),
    )


def _alerts(organisation: Organisation, version: ScoreVersion) -> list[Alert]:
    """Each is annotated with what it was sent, under the names of its capacities."""
    sent = {each.value: Q(casualties__category=each) for each in TRANSPORTED}
    sent["operating_rooms"] = Q(casualties__needs_surgery=True)
    alerts = Alert.objects.filter(
        exercise__organisation=organisation,
        exercise__version=version,
        exercise__phase=Phase.FINISHED,
        exercise__distributed_at__isnull=False,
        alerted_at__isnull=False,
    )
    counts = {name: Count("casualties", filter=which) for name, which in sent.items()}
    return list(alerts.annotate(**counts).prefetch_related("exercise"))


def _needed(criterion: Criterion, alert: Alert, load: Saturation) -> bool | None:
    """None where what the criterion goes by is not known."""
    match criterion:
        case Criterion.SATURATION:
            fullest = max(load.patients.load, load.operating_rooms.load)
            return fullest >= _ADEQUATE if load.patients.is_known else None
        case Criterion.SERIOUS:
            return load.red.used + load.yellow.used > 0
        case Criterion.ACTIVATED:
            return alert.chosen_level is AlertLevel.RED if alert.level else None
