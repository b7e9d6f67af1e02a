"""Each job finishes once, whatever happens to the worker, the broker or the message."""

import signal
import uuid
from concurrent.futures import ThreadPoolExecutor

import psutil

from tests.faults.coordinator import Coordinator, arrivals, logs
from tests.files import zipped
from tests.installation import kill_all, wait_until
from tests.pdfs import page_texts

_UNFINISHED = "SELECT state FROM jobs_job WHERE finished_at IS NULL"
_RUNNING = "WHERE state = 'running'"


def outcomes(installation, name):
    """How they ended, and after how many attempts."""
    wait_until(lambda: not installation.query(_UNFINISHED), "the worker is idle")
    return set(installation.query(f"SELECT state, attempts FROM jobs_job WHERE name = '{name}'"))


def check_that_a_job_whose_worker_is_killed_is_done_again(installation, organiser):
    workers = installation.child("workers")
    processes = [workers, *workers.children(recursive=True)]
    making_the_pdf = "SELECT id FROM jobs_job WHERE state = 'running' AND step = 'Making the PDF'"
    organiser.upload(logs(1))
    [(job_id,)] = wait_until(lambda: installation.query(making_the_pdf), "the PDF is being made")
    kill_all(processes)
    assert organiser.get(f"jobs/{job_id}")["state"] == "running"
    # Its heartbeat has stopped. This spares the wait until the last one is old.
    installation.query(f"UPDATE jobs_job SET heartbeat_at = '2020-01-01' {_RUNNING} RETURNING id")

    finished = f"SELECT attempts FROM jobs_job WHERE id = {job_id} AND state = 'done'"
    assert wait_until(lambda: installation.query(finished), "the job is done") == [(2,)]
    assert organiser.arrivals() == arrivals(1)
    assert outcomes(installation, "tracking.read") == {("done", 1)}


def check_that_uploads_wait_for_a_dead_broker(installation, organiser):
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


def check_that_the_debrief_does_not_wait_for_printing(installation, organiser):
    day = f"days/{organiser.get(organiser.run)['drill']}"
    wait_until(
        lambda: installation.query("SELECT 1 FROM jobs_job WHERE day IS NOT NULL"), "a sweep"
    )
    wait_until(lambda: not installation.query(_UNFINISHED), "the workers are idle")
    pids = installation.worker_stats()["celery"]["pool"]["processes"]
    printing = [psutil.Process(pid) for pid in pids]
    for process in printing:
        process.suspend()  # as if each were in the middle of an endless pack
    pack = f"jobs/{organiser.post(f'{day}/print/everything')['id']}"

    organiser.upload(logs(4))
    assert organiser.arrivals() == arrivals(4)
    pdf = f"{organiser.run}/debrief/pdf"
    wait_until(lambda: organiser.ask("GET", pdf).content[:4] == b"%PDF", "it is printed")
    assert "4 of 8" in page_texts(organiser.ask("GET", pdf).content)[0]
    assert organiser.get(pack)["state"] == "queued"
    for process in printing:
        process.resume()
    wait_until(lambda: organiser.get(pack)["state"] != "queued", "the pack is begun")


def test_work_outlasts_a_killed_worker_a_dead_broker_and_endless_printing(installation, organiser):
    check_that_a_job_whose_worker_is_killed_is_done_again(installation, organiser)
    check_that_uploads_wait_for_a_dead_broker(installation, organiser)
    check_that_the_debrief_does_not_wait_for_printing(installation, organiser)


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
    assert installation.worker_stats()["debriefs"]["total"]["tracking.read"] >= 6
