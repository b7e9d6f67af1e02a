"""A job's life: queued by name, claimed and kept alive by a worker, and recovered if it is lost.

Daily work is done once in each day on which a worker runs, since a laptop is off on most days.
"""

import hashlib
import json
import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import timedelta
from functools import partial
from typing import Any, TypeVar

from celery import current_app, shared_task
from django.conf import settings
from django.db import DatabaseError, DataError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from kombu.connection import Connection
from kombu.exceptions import OperationalError
from redis import RedisError

from apps.accounts.context import using_organisation
from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.fields import without_nul
from apps.common.progress import Progress
from apps.common.storage.disk import DISK_IS_FULL, is_disk_full
from apps.jobs.models import Job

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
HEARTBEAT_EVERY = timedelta(seconds=3)
_STALE_AFTER = timedelta(seconds=20)
_KEEP_FINISHED = timedelta(days=30)
Work = TypeVar("Work", bound=Callable[..., str | None])
CANNOT_BE_STORED = gettext_lazy(
    "A value cannot be stored: a text is too long or holds a NUL character, or a number is too "
    "large."
)
_successors: ContextVar[QuerySet[Job]] = ContextVar("successors")
_is_per_organisation: dict[str, bool] = {}
_TIMEOUT_S = 2.0


@transaction.atomic
def queue_job(name: str, organisation_id: int, **arguments: int | str) -> Job:
    """Have a worker run the job `name` once the current transaction commits.

    The same work is not queued again while it is still waiting. Transactions that overlap may each
    queue it, since waiting for one another here could deadlock them.
    """
    key = job_key(name, arguments)
    # The lock keeps a worker from starting the waiting job before our changes are visible.
    waiting = Job.objects.select_for_update(skip_locked=True).filter(
        key=key, organisation_id=organisation_id, state=Job.State.QUEUED
    )
    if job := waiting.first():
        return job
    job = Job.objects.create(
        name=name,
        organisation_id=organisation_id,
        arguments=arguments,
        key=key,
        sent_at=timezone.now(),
    )
    transaction.on_commit(partial(send, job))
    return job


def latest_job(name: str, **arguments: int | str) -> Job | None:
    return Job.objects.filter(key=job_key(name, arguments)).last()


def send(job: Job) -> None:
    """Tell the workers. If the broker is down the row stays queued, and `sweep` sends it later."""
    try:
        with current_app.connection_for_write(transport_options={"max_retries": 0}) as connection:
            current_app.send_task(job.name, args=[job.pk], connection=connection, retry=False)
    except (OperationalError, RedisError, OSError):
        logger.info("The broker is down; %s will be sent later.", job)
        Job.objects.filter(pk=job.pk).update(sent_at=None)


def sweep() -> None:
    """Requeue jobs whose worker died, and resend those whose message was lost."""
    now = timezone.now()
    # A time in the future was noted before the clock was set back, and may be any age.
    lately = (now - _STALE_AFTER, now + _STALE_AFTER)
    stale = Job.objects.filter(state=Job.State.RUNNING).exclude(heartbeat_at__range=lately)
    for each in stale.filter(attempts__gte=MOST_ATTEMPTS):
        with using_organisation(each.organisation):
            error = _("The work was cut off %(count)d times, so it was given up.")
        _finish(stale.filter(pk=each.pk), Job.State.FAILED, error=error % {"count": MOST_ATTEMPTS})
    stale.update(state=Job.State.QUEUED, sent_at=None)
    unsent = Job.objects.filter(state=Job.State.QUEUED).exclude(sent_at__range=lately)
    with transaction.atomic():
        lost = list(unsent.select_for_update(skip_locked=True))
        Job.objects.filter(pk__in=[job.pk for job in lost]).update(sent_at=now)
    for job in lost:
        send(job)
    # A failed one stays, since it is what says why a file was never read.
    recent = (now - _KEEP_FINISHED, now + _KEEP_FINISHED)
    Job.objects.filter(state=Job.State.DONE).exclude(finished_at__range=recent).delete()


def job_key(name: str, arguments: dict[str, int | str]) -> str:
    return hashlib.sha256(json.dumps([name, arguments], sort_keys=True).encode()).hexdigest()


def job(name: str) -> Callable[[Work], Work]:
    """Register `work(progress, **arguments)` in an app's `tasks.py` as the job `name`.

    The work must be safe to run twice. It may return the path of a page that shows its result.
    An `InputError` fails the job with that message; anything else is tried again.
    """

    def register(work: Work) -> Work:
        def task(job_id: int) -> None:
            if claimed := _claim(job_id):
                with using_organisation(claimed.organisation):
                    _attempt(claimed, work)

        shared_task(name=name)(task)
        return work

    return register


def is_superseded() -> bool:
    """Whether the same work is done again by a job that starts after the one that asks."""
    return _successors.get().exists()


def daily_job(name: str, *, per_organisation: bool = True) -> Callable[[Work], Work]:
    """As `@job`, and queued daily: `work(progress, organisation)` gets each organisation's id.

    Without `per_organisation` it is `work(progress)`, once for the whole installation.
    """
    _is_per_organisation[name] = per_organisation
    return job(name)


def queue_daily_jobs() -> None:
    """Add the rows that today still lacks. The sweep sends them."""
    today = timezone.now().date()
    queued = set(Job.objects.filter(day=today).values_list("key", flat=True))
    missing = [
        Job(name=name, organisation_id=owner, arguments=arguments, key=key, day=today)
        for name, owner, arguments in _due()
        if (key := job_key(name, arguments)) not in queued
    ]
    # Another worker may be adding the same rows.
    Job.objects.bulk_create(missing, ignore_conflicts=True)


def check_health() -> dict[str, bool]:
    parts = {"database": False, "broker": False, "worker": False}
    with suppress(DatabaseError):
        Job.objects.exists()
        parts["database"] = True
    with (
        suppress(OperationalError, RedisError, OSError),
        current_app.connection_for_write(transport_options={"max_retries": 0}) as connection,
    ):
        connection.ensure_connection(max_retries=0)
        parts |= {"broker": True, "worker": _each_queue_has_a_worker(connection)}
    return parts


def _attempt(claimed: Job, work: Callable[..., str | None]) -> None:
    # A higher id alone says nothing: that job may have run before this one was committed.
    same_work = Job.objects.filter(key=claimed.key)
    is_later = Q(pk__gt=same_work.latest("pk").pk) | Q(state=Job.State.QUEUED)
    _successors.set(same_work.filter(is_later))
    # If this attempt is taken for dead and another begins, this one can no longer write.
    attempt = Job.objects.filter(pk=claimed.pk, state=Job.State.RUNNING, attempts=claimed.attempts)
    try:
        with _heartbeat(attempt):
            result_path = work(_progress(attempt), **claimed.arguments)
    except InputError as error:
        _finish(attempt, Job.State.FAILED, error=without_nul(str(error)))
    except Exception as error:
        logger.exception("%s failed on attempt %d", claimed, claimed.attempts)
        if claimed.attempts < MOST_ATTEMPTS:
            attempt.update(state=Job.State.QUEUED, sent_at=None)
        else:
            _finish(attempt, Job.State.FAILED, error=_explain(error))
    else:
        _finish(attempt, Job.State.DONE, percent=100, result_path=result_path or "")


@transaction.atomic
def _claim(job_id: int) -> Job | None:
    won = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(
        state=Job.State.RUNNING, attempts=F("attempts") + 1, heartbeat_at=timezone.now()
    )
    return Job.objects.select_related("organisation").get(pk=job_id) if won else None


def _finish(attempt: QuerySet[Job], state: Job.State, **fields: Any) -> None:
    attempt.update(state=state, finished_at=timezone.now(), **fields)


def _explain(error: Exception) -> str:
    if is_disk_full(error):
        return str(DISK_IS_FULL)
    if isinstance(error, DataError):
        return str(CANNOT_BE_STORED)
    return _("Something went wrong in mcidrill (%(kind)s). The worker's log has the details.") % {
        "kind": type(error).__name__
    }


def _progress(attempt: QuerySet[Job]) -> Progress:
    reported = None

    def report(fraction: float, step: str) -> None:
        nonlocal reported
        percent = round(100 * fraction)
        if (percent, step) != reported:
            reported = (percent, step)
            attempt.update(percent=percent, step=without_nul(step)[:200])

    return report


@contextmanager
def _heartbeat(attempt: QuerySet[Job]) -> Iterator[None]:
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(HEARTBEAT_EVERY.total_seconds()):
            try:
                attempt.update(heartbeat_at=timezone.now())
            except DatabaseError:
                connection.close()  # the next beat connects afresh
        connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _due() -> Iterator[tuple[str, int | None, dict[str, int | str]]]:
    owners = list(Organisation.objects.order_by("pk").values_list("pk", flat=True))
    for name, is_per_organisation in _is_per_organisation.items():
        if is_per_organisation:
            for owner in owners:
                yield name, owner, {"organisation": owner}
        elif owners:
            yield name, None, {}


def _each_queue_has_a_worker(connection: Connection) -> bool:
    """Asks for one answer more each time, since asking for all would wait out the timeout."""
    replies: list[dict[str, Any]] = []
    unserved, wanted = set(settings.CELERY_TASK_QUEUES), 0
    while unserved and len(replies) == wanted:
        wanted += 1
        replies = current_app.control.broadcast(
            "active_queues", reply=True, timeout=_TIMEOUT_S, limit=wanted, connection=connection
        )
        for reply in replies:
            unserved -= {queue["name"] for queues in reply.values() for queue in queues}
    return not unserved
