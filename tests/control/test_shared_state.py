"""Many pages share one working-out of a run's state."""

import threading
from types import SimpleNamespace

import time_machine

from apps.control.domain.shared_state import shared_state
from apps.runs.domain.changes import raise_revision
from tests.factories import RunFactory


@time_machine.travel("2026-05-16T08:00Z", tick=False)
def test_it_is_worked_out_once_for_each_revision(db):
    run, revisions = RunFactory(), []

    def work_out(snapshot):
        revisions.append(snapshot.run.revision)
        return {}

    first = shared_state("board", run, work_out)
    assert shared_state("board", run, work_out) == first
    raise_revision(run)
    run.refresh_from_db()
    second = shared_state("board", run, work_out)
    assert first["stamp"] != second["stamp"]
    assert revisions == [run.revision - 1, run.revision]


def test_a_poll_during_the_work_gets_the_state_before_and_does_no_work(db):
    run, meanwhile = RunFactory(), []
    before = shared_state("board", run, lambda snapshot: {"edition": 1})
    raise_revision(run)
    run.refresh_from_db()

    def poll():
        meanwhile.append(shared_state("board", run, lambda snapshot: {"edition": "twice"}))

    def work_out(snapshot):
        other = threading.Thread(target=poll)
        other.start()
        other.join(10)
        return {"edition": 2}

    assert shared_state("board", run, work_out)["edition"] == 2
    assert meanwhile == [before]


@time_machine.travel("2026-05-16T08:00Z", tick=False)
def test_an_urgent_poll_during_the_work_waits_for_it_and_does_none(db):
    run, meanwhile = RunFactory(), []
    before = shared_state("board", run, lambda snapshot: {"edition": 1})
    raise_revision(run)
    run.refresh_from_db()

    def poll():
        meanwhile.append(shared_state("board", run, None, before["stamp"], is_urgent=True))

    other = threading.Thread(target=poll)

    def work_out(snapshot):
        other.start()
        other.join(0.1)
        return {"edition": 2}

    latest = shared_state("board", run, work_out)
    other.join(10)
    assert meanwhile == [latest]


@time_machine.travel("2026-05-16T08:00Z", tick=False)
def test_a_state_that_is_a_moment_old_serves_the_pages_to_which_it_is_news(db, monkeypatch):
    run, clock = RunFactory(), SimpleNamespace(monotonic=lambda: 100)
    monkeypatch.setattr("apps.control.domain.shared_state.time", clock)

    def after_a_tap(seen):
        raise_revision(run)
        run.refresh_from_db()
        state = shared_state("board", run, lambda x: {"revision": x.run.revision}, seen)
        return state["stamp"], run.revision - state["revision"]

    first, _ = after_a_tap("")
    second, behind = after_a_tap(first)
    assert behind == 0
    assert after_a_tap(first) == (second, 1)
    assert after_a_tap("")[1] == 0
    clock.monotonic = lambda: 101
    assert after_a_tap(first)[1] == 0
