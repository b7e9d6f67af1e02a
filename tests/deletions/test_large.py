"""Deleting does not grow with the day, and what does is done in batches that can be cut off."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.common.errors import InputError
from apps.common.storage import rows as common_rows
from apps.deletions.models import Deletion
from apps.drills.domain.attendance import add_participants
from apps.drills.domain.days import discard_drill
from apps.drills.models import Drill, Person
from apps.overview.erasure.people import erase_person, erase_restored_people
from apps.overview.retention.recently_deleted import bring_back, remove_expired, remove_for_good
from apps.runs.domain.changes import discard_run
from apps.runs.models import Run
from apps.tracking.models import Fix
from tests.races import overlapping


class PowerCutError(Exception):
    pass


@pytest.fixture
def wearer(run, monkeypatch):
    """Of a phone that has sent 50 fixes, which is five batches here."""
    monkeypatch.setattr(common_rows, "BATCH_SIZE", 10)
    person = run.drill.organisation.people.create(name="Inês Costa")
    run.wearers.create(
        logger="7", kind="responder", participant=add_participants(run.drill, [person])[0]
    )
    device = run.drill.devices.create(logger="7")
    Fix.objects.bulk_create(
        Fix(device=device, time=run.call.timestamp() + second, lat=51, lon=7)
        for second in range(50)
    )
    return person


def cut_off_after_two_batches(work):
    seen = []

    def watch(execute, sql, *arguments):
        if sql.startswith('DELETE FROM "tracking_fix"'):
            seen.append(sql)
            if len(seen) > 2:
                raise PowerCutError
        return execute(sql, *arguments)

    with connection.execute_wrapper(watch), pytest.raises(PowerCutError):
        work()
    assert Fix.objects.count() == 30


def test_deleting_and_bringing_back_touch_no_fix(run, wearer):
    with CaptureQueriesContext(connection) as queries:
        bring_back(discard_drill(run.drill))
    assert not any("tracking_fix" in each["sql"] for each in queries)
    assert run.drill.devices.get().fixes.count() == 50


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_a_removal_that_was_cut_off_cannot_be_undone_and_is_finished(run, wearer):
    deletion = discard_drill(run.drill)
    cut_off_after_two_batches(lambda: remove_for_good(deletion))
    with pytest.raises(InputError, match="removed it"):
        bring_back(deletion)
    remove_expired(deletion.organisation_id, timezone.now())
    assert not any(each._base_manager.exists() for each in (Fix, Drill, Deletion))


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_an_erasure_that_was_cut_off_is_finished_and_the_day_stays_deleted(run, wearer):
    deletion = discard_drill(run.drill)
    cut_off_after_two_batches(lambda: erase_person(wearer))
    assert erase_restored_people() == 1
    assert not any(each.objects.exists() for each in (Fix, Drill, Person))
    assert not bring_back(deletion).participants.exists()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("first", "second", "problem"),
    [
        ("delete the day", "delete the day", "deleted already"),
        ("delete the day", "bring back", "part of"),
        ("bring back", "bring back", "Someone else"),
        ("bring back", "remove", "Someone else"),
        ("remove", "bring back", "Someone else"),
    ],
)
def test_of_two_at_once_the_second_is_told(run, first, second, problem):
    pk = discard_run(run).pk
    deletions = [Deletion.objects.get(pk=pk) for _each in range(2)]
    steps = {
        "delete the day": lambda: discard_drill(run.drill),
        "bring back": lambda: bring_back(deletions.pop()),
        "remove": lambda: remove_for_good(deletions.pop()),
    }
    with pytest.raises(InputError, match=problem):
        overlapping(steps[first], steps[second])
    assert Run.objects.exists() == (first == "bring back")
