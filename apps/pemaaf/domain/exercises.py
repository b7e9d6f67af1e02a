"""Setting an exercise up, repeating it and deleting it, and the links to it and the calculator."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from apps.accounts.domain.links import save_missing_links
from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Link, Organisation
from apps.common.categories import NOT_BREATHING
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.drills.models import Session
from apps.hospitals.models import Hospital
from apps.pemaaf.domain.changes import changing, check_year, require_planned
from apps.pemaaf.domain.dispatch_facts import update_facts
from apps.pemaaf.models import Alert, Casualty, Exercise
from apps.scenarios.cards import Card
from apps.scenarios.scripts import Script
from apps.scenarios.triage import FindingsError, triage_sort

_REPEATED = (
    *("organisation", "name", "place", "lat", "lon", "setting", "is_traumatic", "occurs_at"),
    *("time_zone", "version", "is_unannounced", "casualty_count", "casualty_source"),
    "is_model_written",
)
_REPEATED_OF_ALERT = (
    *("hospital_id", "name", "phone", "lat", "lon", "hospital_class", "trauma_level"),
    *("specialities", "declared", "contact"),
)
HOSPITAL_LINK = "pemaaf:hospital"
CALCULATOR_LINK = "pemaaf:shared-calculator"


def free_sessions(exercise: Exercise) -> QuerySet[Session]:
    """The hospital alerts on the organisation's schedules that this one could be."""
    is_free = Q(kind=Session.Kind.HOSPITAL_ALERT, pemaaf_exercise=None)
    sessions = Session.objects.filter(drill__organisation=exercise.organisation)
    return sessions.filter(is_free | Q(pemaaf_exercise=exercise.pk or 0)).select_related("drill")


@transaction.atomic
def save_exercise(
    exercise: Exercise, hospitals: Iterable[Hospital], script: Script | None = None
) -> None:
    """`hospitals` are those of the directory that take part. With no `script`, casualties stay."""
    check_year(exercise.occurs_at)
    lock_organisation(exercise.organisation_id)
    if exercise.session_id and not free_sessions(exercise).filter(pk=exercise.session_id).exists():
        raise InputError(_("That session is not a hospital alert, or has an exercise already."))
    exercise.time_zone = exercise.organisation.time_zone
    if exercise.pk is None:
        exercise.save()
    with changing(exercise):
        require_planned(exercise)
        if script:
            _replace_casualties(exercise, script)
        if not exercise.casualty_count:
            raise InputError(_("Choose a scenario with injured people, or generate some."))
        exercise.save()
        _choose_hospitals(exercise, list(hospitals))


def name_contacts(exercise: Exercise, contacts: Mapping[int, str]) -> None:
    """By the alert's id: the one person there who knows beforehand."""
    with changing(exercise):
        alerts = list(exercise.alerts.filter(pk__in=contacts))
        for alert in alerts:
            alert.contact = contacts[alert.pk]
        Alert.objects.bulk_update(alerts, ["contact"])


@transaction.atomic
def repeat_exercise(source: Exercise) -> Exercise:
    """The same incident, casualties and hospitals, to play again at another time."""
    lock_organisation(source.organisation_id)
    exercise = Exercise.objects.create(
        is_simulated=source.is_simulated, **{name: getattr(source, name) for name in _REPEATED}
    )
    Alert.objects.bulk_create(
        Alert(exercise=exercise, **values) for values in source.alerts.values(*_REPEATED_OF_ALERT)
    )
    casualties = list(source.casualties.all())
    for each in casualties:
        each.pk, each.exercise, each.alert, each.reason = None, exercise, None, ""
    Casualty.objects.bulk_create(casualties)
    update_facts(exercise)
    return exercise


def take_up_exercise(exercise: Exercise) -> None:
    """After it was brought back, or the classes or holidays changed."""
    with changing(exercise):
        if exercise.is_planned:
            update_facts(exercise)


def _replace_casualties(exercise: Exercise, script: Script) -> None:
    casualties = sort_casualties(script)
    for each in casualties:
        each.exercise = exercise
    exercise.casualties.all().delete()
    Casualty.objects.bulk_create(casualties)
    exercise.casualty_count, exercise.casualty_source = len(casualties), script.title[:200]
    exercise.is_model_written = script.model_written


def _choose_hospitals(exercise: Exercise, hospitals: list[Hospital]) -> None:
    """Those that have since left the directory stay."""
    for alert in exercise.alerts.exclude(hospital=None).exclude(hospital__in=hospitals):
        Link.objects.within(_scope(alert)).delete()
        alert.delete()
    present = set(exercise.alerts.values_list("hospital", flat=True))
    if not present and not hospitals:
        raise InputError(_("Choose at least one hospital."))
    update_facts(exercise, [each for each in dict.fromkeys(hospitals) if each.pk not in present])


def sort_casualties(script: Script) -> list[Casualty]:
    """The injured of its first incident, unsaved."""
    return [_casualty(card, script) for card in script.injured if card.incident == 1]


@organisation_language()
def hospital_links(exercise: Exercise, alerts: list[Alert]) -> list[Link]:
    """The label is read out with the QR code, so it gives nothing of the incident away."""
    label = _("%(hospital)s: its part in a PEMAAF exercise")
    wanted = [
        Link(subject=str(each.pk), label=label % {"hospital": each.name}, scope=_scope(each))
        for each in alerts
    ]
    return save_missing_links(exercise.organisation, HOSPITAL_LINK, wanted)


@organisation_language()
def calculator_link(organisation: Organisation) -> Link:
    wanted = Link(label=_("The PEMAAF calculator"))
    return save_missing_links(organisation, CALCULATOR_LINK, [wanted])[0]


def _casualty(card: Card, script: Script) -> Casualty:
    result, is_sorted = card.assess(script.rules), False
    # Sort is a second look at the living, and does not bring back those found dead.
    if result.category not in NOT_BREATHING:
        findings = card.findings
        if card.secondary_respiratory_rate is not None:
            findings = replace(findings, respiratory_rate=card.secondary_respiratory_rate)
        with suppress(FindingsError):
            result, is_sorted = triage_sort(findings), True
    return Casualty(
        number=card.number,
        age=card.findings.age,
        injuries=card.injuries or card.story,
        category=result.category,
        sorting=result.reasoning,
        is_sorted=is_sorted,
        needs_surgery=card.needs_surgery,
        specialities=list(card.specialities),
    )


def _scope(alert: Alert) -> str:
    return f"{alert.exercise.storage_folder}/alerts/{alert.pk}"
