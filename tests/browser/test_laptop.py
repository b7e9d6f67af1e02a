"""Every button of the laptop, on real processes with Windows' broker and pool."""

import json
import re
import sys
import zipfile
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from apps.common.storage.atomic_write import writing_whole
from tests.browser.steps import (
    PHONE,
    assert_accessible,
    call_api,
    create_day,
    create_first_account,
    go_to,
)
from tests.installation import ROOT, Installation, survivors, wait_until

pytestmark = pytest.mark.laptop
ROUTER, OFFICE = ("Wi-Fi", "127.0.0.2"), ("Ethernet", "127.0.0.3")
NEW_PASSWORD = "a wholly new password"


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def sees(page, words):
    expect(page.locator("main")).to_contain_text(words, use_inner_text=True, timeout=120_000)


def join(installation, *networks):
    with writing_whole(installation.data.parent / "networks.json") as file:
        file.write(json.dumps(networks).encode())


def start(installation, *networks):
    join(installation, *networks)
    listed = str(installation.data.parent / "networks.json")
    installation.program = [sys.executable, "-m", "tests.made_up_networks", listed]
    installation.environment |= {"MCIDRILL_BROKER": "files", "PYTHONPATH": str(ROOT)}
    return installation.serve()


def listening(installation):
    try:
        sockets = [each for x in installation.family() for each in x.net_connections("tcp")]
    except psutil.Error:
        return None  # one ended meanwhile
    return {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN}


def sign_in(page, password):
    page.get_by_label("User name").fill("coordinator")
    page.get_by_label("Password").fill(password)
    press(page, "Sign in")
    expect(page.locator("#menu").get_by_text("This laptop")).to_be_attached()


def people(page):
    return [each["name"] for each in call_api(page, "get", "people")]


def test_no_terminal_after_the_start(installation, migrated, page, tmp_path):
    page.on("dialog", lambda dialog: dialog.accept())
    create_first_account(page, start(installation, ROUTER, OFFICE))
    call_api(page, "post", "people", name="Ana Quiroga")
    go_to(page, "This laptop")
    let_phones_in(page, installation)
    (stick := tmp_path / "stick").mkdir()
    back_up_to(page, stick)
    call_api(page, "post", "people", name="Bo Lind")
    restore_and_get_back_in(page)

    go_to(page, "This laptop")
    sees(page, "Phones cannot connect, because")
    press(page, "Stop letting phones connect")
    sees(page, "Phones cannot connect. Put them")
    call_api(page, "post", "people", name="Cy Young")
    processes = installation.family()
    press(page, "Back up and quit")
    sees(page, "mcidrill has quit")
    assert installation.process.wait(60) == 0
    assert survivors(processes) == []

    page.goto("about:blank")
    with Installation(tmp_path / "new") as new_laptop:
        new_laptop.copy_database(migrated)
        page.goto(new_laptop.serve().set_up_url)
        press(page, "Restore a backup", "link")
        page.get_by_label("Backup file").set_input_files(max(stick.glob("*/*.zip")))
        press(page, "Restore this file")
        sees(page, "has been restored")
        sign_in(page, NEW_PASSWORD)
        assert people(page) == ["Ana Quiroga", "Cy Young"]
        get_ready_for_the_drill(page)
        go_to(page, "This laptop")
        call_api(page, "post", "laptop/backup-folder", folder=str(stick))
        press(page, "Stop copying")
        sees(page, "no longer looks after the copies in")
        with page.expect_popup() as manual:
            press(page, "Help", "link")
        expect(manual.value.get_by_role("heading", name="On the laptop")).to_be_visible()
        press(page, "Quit mcidrill")
        sees(page, "mcidrill has quit")
        assert new_laptop.process.wait(60) == 0


def let_phones_in(page, installation):
    assert listening(installation) == {"127.0.0.1"}
    page.get_by_role("button", name="Let phones connect").last.dblclick()
    sees(page, f"Phones can connect, at http://{OFFICE[1]}:{installation.port}")
    press(page, "Use this network")
    sees(page, f"Phones can connect, at {(address := f'http://{ROUTER[1]}:{installation.port}')}")
    wait_until(lambda: listening(installation) == {"127.0.0.1", ROUTER[1]}, "only it is let in")
    assert page.request.get(f"{address}/join/").ok
    assert page.request.get(f"{address}/laptop/locked-out/").status == 403
    page.context.clear_cookies(domain=ROUTER[1])
    assert_accessible(page)

    join(installation, OFFICE)
    sees(page, "this laptop is not on the network that you chose")
    wait_until(lambda: listening(installation) == {"127.0.0.1"}, "it has closed")


def back_up_to(page, stick):
    press(page, "Choose a stick or folder", "link")
    page.get_by_label("Folder").fill(str(stick))
    press(page, "Back up here")
    sees(page, "The newest backup is in")
    away = stick.rename(stick.with_name("pocket"))
    sees(page, "is not there")
    copied = len(list(away.glob("*/*.zip")))
    with page.expect_navigation(url="**/laptop/"):
        press(page, "Back up now")
    away.rename(stick)
    wait_until(lambda: len(list(stick.glob("*/*.zip"))) > copied, "the stick has caught up")


def restore_and_get_back_in(page):
    press(page, "Restore a backup", "link")
    wrong = {"name": "photos.zip", "mimeType": "application/zip", "buffer": b"PK"}
    page.get_by_label("Backup file").set_input_files(wrong)
    page.get_by_label("Replace everything here").check()
    press(page, "Restore this file")
    sees(page, "photos.zip is not a backup")
    press(page, "Restore")
    sees(page, "Restoring")
    sees(page, "has been restored")

    press(page, "Set a new password on this laptop", "link")
    press(page, "Make the file")
    codes = Path(page.get_by_label("The file with the code").input_value()).read_text()
    page.get_by_label("Code", exact=True).fill(re.search(r"(\S+)\tcoordinator", codes)[1])
    press(page, "Go on")
    for field in ("#id_new_password1", "#id_new_password2"):
        page.locator(field).fill(NEW_PASSWORD)
    page.locator("main").get_by_role("button").click()
    sees(page, "Your password has been changed.")
    assert people(page) == ["Ana Quiroga"]


def get_ready_for_the_drill(page):
    def line(title):
        return page.get_by_role("listitem").filter(has=page.get_by_role("heading", name=title))

    go_to(page, "Readiness")
    expect(line("Background work")).to_contain_text("(ready)")
    expect(line("Address for phones")).to_contain_text("Let phones connect")
    with page.expect_navigation(url="**/readiness/"):
        page.get_by_role("button", name="Back up now").click()
    expect(line("Last backup")).to_contain_text("Made just now")
    create_day(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Back up and download").click()
    with zipfile.ZipFile(download.value.path()) as backup:
        assert b"Lakeside EMS" in backup.read("tables/accounts_organisation.jsonl")
        assert b"Spring drill" in backup.read("tables/drills_drill.jsonl")
    expect(page.get_by_role("heading", name="Ready")).to_be_visible()
    assert_accessible(page)
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    assert_accessible(page)
    page.set_viewport_size(size)
