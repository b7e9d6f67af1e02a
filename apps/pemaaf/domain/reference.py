"""Changing the classes and the holidays. Exercises that have not begun follow."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from django.db import transaction

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.domain.organisations import save_organisation
from apps.accounts.models import Organisation
from apps.hospitals.models import Hospital
from apps.pemaaf.domain.exercises import take_up_exercise
from apps.pemaaf.models import Classification, Holiday, HolidayRegion, Phase
from apps.pemaaf.score.terms import HospitalClass


def classify(organisation: Organisation, classes: Mapping[Hospital, HospitalClass]) -> None:
    """One that its trauma level implies is not stored, and so goes on following that level."""
    with _changing(organisation):
        Classification.objects.filter(hospital__in=list(classes)).delete()
        Classification.objects.bulk_create(
            Classification(hospital=hospital, hospital_class=chosen)
            for hospital, chosen in classes.items()
            if chosen != HospitalClass.of_trauma_level(hospital.trauma_level)
        )


def choose_calendar(organisation: Organisation, country: str, region: str) -> None:
    with _changing(organisation):
        organisation.country = country
        save_organisation(organisation, ["country"])
        HolidayRegion.objects.update_or_create(organisation=organisation, defaults={"code": region})


def add_holiday(holiday: Holiday) -> None:
    with _changing(holiday.organisation):
        holiday.save()


def delete_holiday(holiday: Holiday) -> None:
    with _changing(holiday.organisation):
        holiday.delete()


@contextmanager
def _changing(organisation: Organisation) -> Iterator[None]:
    with transaction.atomic():
        lock_organisation(organisation.pk)
        yield
        for exercise in organisation.pemaaf_exercises.filter(phase=Phase.PLANNED):
            take_up_exercise(exercise)
