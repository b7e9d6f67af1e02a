from datetime import timedelta

import pytest
from celery import current_app
from django.db import transaction
from django.utils import timezone
from django.utils.translation import get_language

from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.common.errors import InputError
from apps.jobs import domain
from apps.jobs.domain import is_superseded, job, latest_job, queue_daily_jobs, queue_job, sweep
from apps.jobs.models import Job
from tests.conftest import signed_in
from tests.races import at_once, overlapping

calls = []


@job("tests.note")
def note(progress, word):
    progress(0.4, "Noting")
    calls.append((word, Job.objects.values_list("percent", "step").last()))
    return "/noted/"


@job("tests.refuse")
def refuse(progress):
    raise InputError("Row 3 has no logger.")


@job("tests.crash")
def crash(progress):
    calls.append("crash")
    raise KeyError("secret detail")


@job("tests.overtaken")
def overtaken(progress):
    Job.objects.update(attempts=2)


@job("tests.quote")
def quote(progress, word):
    progress(0, word)
    raise InputError(word)


@job("tests.ask")
def ask(progress):
    calls.append(is_superseded())
    if len(calls) == 1:
        queue_job("tests.ask", Organisation.objects.get().pk)
    calls.append(is_superseded())


@job("tests.read")
def read(progress):
    calls.append(Organisation.objects.get().name)


@job("tests.look")
def look(progress):
    calls.append((timezone.get_current_timezone_name(), get_language(), Category.RED.label))


@pytest.fixture
def sent(monkeypatch):
    calls.clear()
    messages = []
    monkeypatch.setattr(domain, "send", lambda job: messages.append(job.pk))
    return messages


def test_runs_in_its_organisations_zone_language_and_protocol(organisation, sent, work):
    Organisation.objects.update(time_zone="Europe/Rome", chosen_language="it", protocol="TST")
    queue_job("tests.look", organisation.pk)
    work()
    assert calls == [("Europe/Rome", "it", "P1")]
    assert (timezone.get_current_timezone_name(), Category.RED.label) == ("UTC", "Red")


def test_is_sent_only_on_commit_and_never_runs_inline(
    organisation, sent, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        queued = queue_job("tests.note", organisation.pk, word="a")
        assert sent == []
    assert (sent, calls) == ([queued.pk], [])


def test_a_message_sent_twice_runs_once_and_shows_progress(organisation, sent):
    queued = queue_job("tests.note", organisation.pk, word="a")
    current_app.tasks["tests.note"].run(queued.pk)
    current_app.tasks["tests.note"].run(queued.pk)
    queued.refresh_from_db()
    assert calls == [("a", (40, "Noting"))]
    assert (queued.state, queued.percent, queued.result_path) == ("done", 100, "/noted/")


def test_the_same_work_waits_only_once(organisation, work):
    first = queue_job("tests.note", organisation.pk, word="a")
    assert queue_job("tests.note", organisation.pk, word="a") == first
    assert queue_job("tests.note", organisation.pk, word="b") != first
    work()
    again = queue_job("tests.note", organisation.pk, word="a")
    assert first != again == latest_job("tests.note", word="a")


def test_bad_input_fails_at_once_with_its_sentence(organisation, work):
    queue_job("tests.refuse", organisation.pk)
    work()
    assert Job.objects.values_list("state", "attempts", "error").get() == (
        "failed",
        1,
        "Row 3 has no logger.",
    )


def test_a_crash_is_tried_three_times(organisation, work, sent):
    queue_job("tests.crash", organisation.pk)
    work()
    failed = Job.objects.get()
    assert (failed.state, calls) == ("failed", ["crash"] * 3)
    assert "KeyError" in failed.error
    assert "secret" not in failed.error


def test_an_attempt_taken_for_dead_cannot_finish_the_job(organisation, work):
    queue_job("tests.overtaken", organisation.pk)
    work()
    assert Job.objects.get().state == "running"


@pytest.mark.parametrize(
    ("state", "attempts", "age_s", "after", "is_sent"),
    [
        ("running", 1, 5, "running", False),
        ("running", 1, 60, "queued", True),
        ("running", 3, 60, "failed", False),
        ("running", 1, -3600, "queued", True),
        ("queued", 0, -3600, "queued", True),
        ("queued", 0, 5, "queued", False),
        ("queued", 0, 60, "queued", True),
    ],
)
def test_sweep(organisation, sent, state, attempts, age_s, after, is_sent):
    then = timezone.now() - timedelta(seconds=age_s)
    row = organisation.jobs.create(state=state, attempts=attempts, heartbeat_at=then, sent_at=then)
    sweep()
    row.refresh_from_db()
    assert (row.state, sent == [row.pk]) == (after, is_sent)


def test_without_a_broker_the_job_is_kept_for_the_sweep(organisation):
    queued = queue_job("tests.note", organisation.pk, word="a")
    domain.send(queued)
    queued.refresh_from_db()
    assert (queued.state, queued.sent_at) == ("queued", None)


def test_health_names_what_is_down(client, db):
    response = client.get("/health/")
    assert response.status_code == 503
    assert response.json() == {"database": True, "broker": False, "worker": False}


def test_the_progress_bar_follows_the_row(web, organisation, outsider):
    row = organisation.jobs.create(state="running", percent=40, step="Reading", result_path="/x/")
    assert 'value="40"' in web.get(f"/work/{row.pk}/progress/").text
    assert signed_in(outsider).get(f"/work/{row.pk}/progress/").status_code == 404
    organisation.jobs.update(state="done")
    assert web.get(f"/work/{row.pk}/progress/").headers["HX-Refresh"] == "true"
    assert web.get(f"/work/{row.pk}/").url == "/x/"


def test_nul_in_a_refusal_is_no_reason_to_try_again(organisation, work):
    queue_job("tests.quote", organisation.pk, word="a\0b")
    work()
    assert Job.objects.values_list("attempts", "step", "error").get() == (1, "a�b", "a�b")


def test_only_a_job_that_starts_later_supersedes(organisation, work, sent):
    """Ids are given out before the commit, so the job with the lower one may be the later."""
    first = queue_job("tests.ask", organisation.pk)
    organisation.jobs.create(name=first.name, key=first.key, state="done")
    work()
    assert calls == [False, True, False, False]


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_queueing_and_sweeping_wait_for_nobody_and_a_worker_waits_for_the_commit(
    organisation, sent
):
    def change():
        queued = queue_job("tests.read", organisation.pk)
        Organisation.objects.update(name="Changed")
        return queued

    waiting = queue_job("tests.read", organisation.pk)
    overlapping(change, lambda: current_app.tasks["tests.read"].run(waiting.pk))
    assert calls == ["Changed"]

    def queue_both(*words):
        with transaction.atomic():
            for word in words * 20:
                queue_job("tests.note", organisation.pk, word=word)

    queue_both("a", "b")
    Job.objects.update(sent_at=None)
    at_once(lambda: queue_both("a", "b"), lambda: queue_both("b", "a"), sweep, sweep)
    sweep()
    queued = Job.objects.filter(state="queued").values_list("pk", flat=True)
    assert set(queued) <= set(sent)


@pytest.mark.django_db(transaction=True)
def test_of_several_workers_one_claims_a_job_and_one_queues_each_daily_job(organisation, sent):
    queued = queue_job("tests.note", organisation.pk, word="a")
    at_once(*[lambda: current_app.tasks["tests.note"].run(queued.pk)] * 4)
    assert len(calls) == 1
    current_app.autodiscover_tasks(force=True)
    overlapping(queue_daily_jobs, queue_daily_jobs)
    assert Job.objects.filter(name="upkeep.daily").count() == 1


def test_each_routed_job_exists(settings):
    current_app.autodiscover_tasks(force=True)
    assert set(settings.CELERY_TASK_ROUTES) <= set(current_app.tasks)
