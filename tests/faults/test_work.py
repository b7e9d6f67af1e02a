"""Each job finishes once, whatever happens to the worker, the broker or the message."""

import signal
import uuid
from concurrent.futures import ThreadPoolExecutor

from tests.faults.coordinator import Coordinator, arrivals, logs
from tests.files import zipped
from tests.installation import kill_all, wait_until

_UNFINISHED = "SELECT state FROM jobs_job WHERE finished_at IS NULL"


def outcomes(installation, name):
    """How they ended, and after how many attempts."""
    wait_until(lambda: not installation.query(_UNFINISHED), "the worker is idle")
    return set(installation.query(f"SELECT state, attempts FROM jobs_job WHERE name = '{name}'"))


def test_a_job_whose_worker_is_killed_is_done_again(installation, organiser):
    worker = installation.child("celery")
    processes = [worker, *worker.children()]
    making_the_pdf = "SELECT id FROM jobs_job WHERE state = 'running' AND step = 'Making the PDF'"
    organiser.upload(logs(1))
    [(job_id,)] = wait_until(lambda: installation.query(making_the_pdf), "the PDF is being made")
    kill_all(processes)
    assert organiser.get(f"jobs/{job_id}")["state"] == "running"

    finished = f"SELECT attempts FROM jobs_job WHERE id = {job_id} AND state = 'done'"
    assert wait_until(lambda: installation.query(finished), "the job is done") == [(2,)]
    assert organiser.arrivals() == arrivals(1)
    assert outcomes(installation, "tracking.read") == {("done", 1)}


def test_uploads_are_taken_while_the_broker_is_dead_and_read_once_it_is_back(
    installation, organiser
):
    if installation.redis:
        installation.redis.kill()
    else:
        broker = installation.child("valkey")
        installation.process.send_signal(signal.SIGSTOP)  # or it would be back at once
        kill_all([broker])
    organiser.upload({"all.zip": zipped(logs(3))})
    assert not installation.is_healthy()
    assert installation.query(f"{_UNFINISHED} AND name = 'tracking.read'") == [("queued",)]
    if installation.redis:
        installation.redis.start()
    else:
        installation.process.send_signal(signal.SIGCONT)
    assert organiser.arrivals() == arrivals(3)
    assert outcomes(installation, "tracking.read") == {("done", 1)}


def test_every_message_and_request_sent_twice_counts_once(installation):
    installation.environment["DJANGO_SETTINGS_MODULE"] = "tests.faults.echo"
    organiser = Coordinator(installation.serve().set_up_url)
    event = {"uid": str(uuid.uuid4()), "kind": "left", "patient": "P1"}
    event["happened_at"] = "2026-05-16T08:01:00Z"
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(organiser.upload, [logs(3)] * 2))
        list(pool.map(organiser.post, [f"{organiser.run}/events"] * 2, [event] * 2))

    assert organiser.arrivals() == arrivals(3)
    assert organiser.file_names() == list(logs(3))
    assert len(organiser.get(f"{organiser.run}/events")) == 1
    assert outcomes(installation, "tracking.read") == {("done", 1)}
    assert installation.query("SELECT max(attempts) FROM jobs_job") == [(1,)]
    assert installation.messages_taken("tracking.read")[0] >= 6
