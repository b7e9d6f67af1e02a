"""Killing the server, and backing it up, in the middle of a run."""

from concurrent.futures import ThreadPoolExecutor
from uuid import UUID

from bench.load import Load
from tests.installation import Installation, wait_until


def test_nothing_that_was_acknowledged_is_lost(installation, tmp_path):
    load = Load(installation, devices=80, evaluators=20, control_rooms=1)

    def wait_for_more():
        fixes, entries = len(load.replies_s["fix"]), len(load.entries)
        wait_until(lambda: len(load.replies_s["fix"]) > fixes + 200, "fixes are taken")
        wait_until(lambda: len(load.entries) > entries + 10, "entries are taken")

    with ThreadPoolExecutor(1) as pool:
        playing = pool.submit(load.play, 300)
        try:
            wait_for_more()
            installation.kill()
            wait_until(lambda: load.errors, "the phones notice")
            installation.serve()
            wait_for_more()
            acknowledged = set(load.entries), sum(map(len, load.fixes.values()))
            load.errors.clear()
            assert installation.command("backup", tmp_path / "live.zip").returncode == 0
            # A phone that gives up waiting says how busy this machine is. None may be refused.
            assert [error for error in load.errors if "status" in error] == []
        finally:
            load.stop()
        playing.result()
    assert load.lost() == set()

    with Installation(tmp_path / "spare") as spare:
        assert spare.command("restore", tmp_path / "live.zip").returncode == 0
        assert entries_in(spare) >= acknowledged[0]
        phones = "SELECT device_id, time FROM tracking_fix"
        assert set(spare.query(phones)) <= set(installation.query(phones))
        assert len(spare.query(phones)) >= acknowledged[1]


def entries_in(installation):
    return {str(UUID(str(uid))) for (uid,) in installation.query("SELECT uid FROM runs_event")}
