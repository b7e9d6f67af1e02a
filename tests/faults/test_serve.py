"""`serve` on real processes."""

import re
import socket
import sqlite3
import stat
import subprocess
from http.client import HTTPConnection

import psutil
import psycopg
import pytest

from tests.installation import Installation, survivors, wait_until


def listening(installation):
    return {
        connection.laddr.ip
        for process in installation.family()
        for connection in process.net_connections("tcp")
        if connection.status == psutil.CONN_LISTEN
    }


def request(installation, method, path, body=None, **headers):
    connection = HTTPConnection("127.0.0.1", installation.port, timeout=60)
    connection.request(method, path, body, {"Content-Type": "application/json", **headers})
    response = connection.getresponse()
    return response.status, response.read().decode()


def check_that_it_serves_privately(installation):
    assert f"running at {installation.url}/" in installation.output
    assert installation.is_healthy()
    assert listening(installation) == {"127.0.0.1"}
    assert stat.S_IMODE((installation.data / "secret-key").stat().st_mode) == 0o600
    status, page = request(installation, "GET", "/no-such-page/")
    assert (status, "DEBUG" in page) == (404, False)


def check_that_a_second_start_is_refused(installation):
    second = installation.command("serve", "--port", installation.port)
    assert (second.returncode, "already running" in second.stderr) == (1, True)
    assert installation.is_healthy()


def check_that_each_child_is_restarted(installation):
    children = [installation.child(word) for word in ("valkey", "workers", "granian")]
    doomed = installation.family()
    # Of the workers, one is enough for all to be started again.
    for process in (children[0], children[1].children()[0], children[2]):
        process.kill()
    wait_until(lambda: not survivors(doomed), "they are gone")
    wait_until(installation.is_healthy, "they are back")
    assert installation.output.count("is being restarted") == 3


def check_that_phones_are_let_in(installation):
    assert re.search(r"network: http://drill\.example:8000/\n[█▀▄ ]{25}", installation.output)
    assert listening(installation) == {"0.0.0.0"}
    assert request(installation, "GET", "/join/", Host="laptop.example")[0] == 200


def check_that_ctrl_c_stops_everything(installation):
    processes = installation.family()
    installation.stop()
    assert installation.process.returncode == 0
    wait_until(lambda: not survivors(processes), "every child has ended", timeout=10)


@pytest.mark.laptop
def test_from_a_first_start_in_a_long_odd_folder_through_a_hard_kill_to_ctrl_c(tmp_path):
    with Installation(tmp_path / ("Übung 100% #1 " * 8)) as installation:
        installation.serve()
        check_that_it_serves_privately(installation)
        check_that_a_second_start_is_refused(installation)
        check_that_each_child_is_restarted(installation)

        secret_key = installation.data / "secret-key"
        link, key, orphans = installation.set_up_url, secret_key.read_text(), installation.family()
        installation.process.kill()
        installation.process.wait()
        installation.environment["MCIDRILL_PUBLIC_URL"] = "http://drill.example:8000"
        installation.serve("--lan")
        assert survivors(orphans) == []
        assert (installation.set_up_url, secret_key.read_text()) == (link, key)
        check_that_phones_are_let_in(installation)
        check_that_ctrl_c_stops_everything(installation)


@pytest.mark.laptop
def test_a_port_in_use_gets_a_plain_message(installation):
    with socket.create_server(("127.0.0.1", installation.port)):
        refused = installation.command("serve", "--port", installation.port)
    assert refused.returncode == 1
    assert f"Port {installation.port} is already in use" in refused.stderr
    assert "Traceback" not in refused.stderr


def test_a_kill_in_the_first_start_leaves_no_half_made_database(new_installation):
    command = [*new_installation.program, "migrate", "--skip-checks"]
    with subprocess.Popen(
        command, env=new_installation.environment, stdout=subprocess.PIPE
    ) as first:
        next(line for line in first.stdout if b"Made the tables" in line)
        first.kill()
    with pytest.raises((sqlite3.OperationalError, psycopg.errors.UndefinedTable)):
        new_installation.query("SELECT * FROM accounts_user")
    assert "/setup/" in new_installation.command("addorganisation").stdout
