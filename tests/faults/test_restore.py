"""A real restore, on an installation that then serves."""

from tests.faults.coordinator import arrivals, logs
from tests.installation import wait_until


def test_a_backup_made_while_serving_brings_back_what_was_deleted(installation, organiser):
    backups = installation.data / "backups"
    [daily] = wait_until(lambda: list(backups.glob("*-daily.zip")), "the daily backup is made")
    organiser.upload(logs(2))
    assert organiser.arrivals() == arrivals(2)
    pdf = organiser.ask("GET", f"{organiser.run}/debrief/pdf").content
    assert installation.command("backup", "copy.zip").stdout == "copy.zip\n"
    assert organiser.ask("DELETE", organiser.run).ok
    refused = installation.command("restore", "copy.zip", "--force")
    assert (refused.returncode, "Stop it first" in refused.stderr) == (1, True)
    installation.kill()

    refused = installation.command("restore", "copy.zip")
    assert (refused.returncode, "--force" in refused.stderr) == (1, True)
    assert installation.command("restore", "copy.zip", "--force").returncode == 0
    installation.serve()
    assert organiser.ask("GET", f"{organiser.run}/debrief/pdf").content == pdf
    organiser.upload(logs(3))
    assert organiser.arrivals() == arrivals(3)
    if not installation.redis:
        installation.stop()
        check_that_it_replaces_a_damaged_database(installation, daily)


def check_that_it_replaces_a_damaged_database(installation, backup):
    for path in installation.data.glob("mcidrill.sqlite3*"):
        path.write_bytes(b"not a database" * 1000)
    refused = installation.command("serve", "--port", installation.port)
    assert ("cannot be used" in refused.stderr, "Traceback" in refused.stderr) == (True, False)
    assert installation.command("restore", backup, "--force").returncode == 0
    assert installation.query("SELECT name FROM accounts_organisation") == [("EMS",)]
    assert next(backup.parent.glob("*-damaged.sqlite3")).read_bytes().startswith(b"not a database")
