import io
import json
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime
from itertools import chain
from multiprocessing import get_context

import pypdfium2
import pytest
from django.core.management import CommandError, call_command

from apps.common.documents.pdf import PdfUnavailableError, render_pdf
from apps.debriefs.folders import FolderLog, RunFolder, open_folder, write_folder
from apps.debriefs.report.compose import compose_report
from apps.demo.simulation.tracks import Conditions, simulate
from mcidrill.cli import FILE_COMMANDS
from tests.files import zipped
from tests.installation import ROOT
from tests.pdfs import page_size_mm, page_texts
from tests.sketches import HOSPITAL, SCENE, box, noted, patient, responder, ride_gpx, run_record


def debrief(folder, out, *options):
    call_command(
        "debrief", folder, "--out", out, *options, stdout=io.StringIO(), stderr=io.StringIO()
    )
    return json.loads((out / "debrief.json").read_text()), (out / "debrief.pdf").read_bytes()


def assert_arrivals(report, expected):
    found = {each["patient"]: each["arrived_s"] for each in report["patients"]}
    assert found == {label: s and pytest.approx(s, abs=20) for label, s in expected.items()}


@pytest.fixture(autouse=True)
def _in_one_process(monkeypatch):
    """The tests that start the command as a program have its real processes."""
    pool = "apps.debriefs.management.commands.debrief.ProcessPoolExecutor"
    monkeypatch.setattr(pool, lambda *count, **start: ThreadPoolExecutor(1))


@pytest.fixture
def folder(tmp_path):
    log = FolderLog("7.gpx", "7", lambda: ride_gpx(600))
    write_folder(RunFolder(run_record(), [patient("P1", logger="7")], [log]), tmp_path / "run")
    return tmp_path / "run"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["herd", "bus-crash"])
def test_runs_with_known_answers(samples, tmp_path, name):
    expected = json.loads((samples / "runs" / f"{name}.expected.json").read_text())
    report, pdf = debrief(samples / "runs" / name, tmp_path, "--annex")
    assert_arrivals(report, expected["arrived_s"])
    arrived = sum(time is not None for time in expected["arrived_s"].values())
    pages = page_texts(pdf)
    assert f"{arrived} of {len(expected['arrived_s'])}" in pages[0]
    annex = page_texts((tmp_path / "annex.pdf").read_bytes())
    assert "Team 1" in next(page for page in annex if "Where the teams were" in page)
    if "findings" in expected:
        # Whoever was never reached lay outside every area, and is still shown to have waited.
        waits = {each["patient"]: each["on_scene_s"] for each in report["patients"]}
        assert [waits[each] for each in expected["findings"]["not_reached"]] == [9000]
        named = [(each["kind"], each["patients"]) for each in report["findings"]]
        assert sorted(named) == sorted(expected["findings"].items())
        assert all(each["text"] in " ".join(pages[1].split()) for each in report["findings"])
    for category, area in expected.get("busiest_area", {}).items():
        assert next(r["area"] for r in report["regions"] if r["category"] == category) == area
    behaviours = {group["group"]: group["behaviour"] for group in report["groups"]}
    for behaviour in ("behavioural", "trait"):
        assert all(behaviours[group] == behaviour for group in expected.get(behaviour, []))


@pytest.mark.slow
@pytest.mark.parametrize(
    "setting",
    [
        Conditions(datetime(2026, 4, 4, 15, tzinfo=UTC), "Australia/Sydney", -33.9, 151.2, seed=2),
        Conditions(
            datetime(2026, 3, 8, 9, tzinfo=UTC), "America/Los_Angeles", 47.6, -122.3, seed=3
        ),
        Conditions(datetime(2026, 12, 31, 23, tzinfo=UTC), "Pacific/Fiji", -16.8, 179.99, seed=4),
        Conditions(datetime(2026, 6, 1, 9, tzinfo=UTC), "Arctic/Longyearbyen", 78.2, 15.6, seed=5),
    ],
    ids=[
        "south, clocks go back",
        "west, clocks go forward",
        "180th meridian, new year",
        "far north",
    ],
)
def test_any_place_and_time(tmp_path, setting):
    simulation = simulate(replace(setting, every_s=10))
    folder = replace(simulation.folder, logs=simulation.folder.logs[:43])
    write_folder(folder, tmp_path)
    report = compose_report(open_folder(tmp_path).evidence())
    assert_arrivals(report, simulation.arrivals_s)
    assert report["run"]["length_s"] == 9000
    # One red patient is kept at the loading point, and three others go before the last red one.
    named = {each["kind"]: len(each["patients"]) for each in report["findings"]}
    assert named == {"long_wait": 1, "left_early": 3}
    assert (report["regions"][0]["category"], report["regions"][0]["area"]) == (
        "red",
        "Red treatment",
    )


@pytest.mark.slow
def test_a_single_patient_on_letter_paper(folder, tmp_path):
    report, pdf = debrief(folder, tmp_path / "out", "--paper=letter", "--units=miles")
    assert (report["categories"]["red"]["median_s"], report["comparisons"]) == (800, [])
    assert page_size_mm(pdf) == (216, 279)
    text = " ".join(page_texts(pdf))
    for words in (
        "Red 1 of 1 13 min 13 min 13 min",
        "Site (10 min) → 10:20 left → 13:20 arrived at General",
        " ft",
    ):
        assert words in text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("areas", "words"),
    [
        ([SCENE, box("Elsewhere", "hospital", 0, 900)], "No patient was seen to reach a hospital"),
        ([SCENE], "Time to leave the scene"),
        ([HOSPITAL], "Time to hospital"),
        ([], "This cannot be told without both areas"),
    ],
)
def test_whatever_is_missing_the_pdf_says_so(tmp_path, areas, words):
    log = FolderLog("P1.gpx", "P1", lambda: ride_gpx(600))
    write_folder(RunFolder(run_record(areas), [patient("P1")], [log]), tmp_path / "run")
    assert words in " ".join(page_texts(debrief(tmp_path / "run", tmp_path / "out")[1]))


@pytest.mark.slow
def test_users_text_stays_text(tmp_path):
    name = '<img src="file:///x"> $a_b$ & Пункт'
    areas = [replace(SCENE, name="</text><b>"), HOSPITAL]
    run = replace(run_record(areas), name=name)
    log = FolderLog("1.gpx", "1", lambda: ride_gpx(900))
    write_folder(RunFolder(run, [patient("=1+1", logger="1")], [log]), tmp_path / "run")
    report, pdf = debrief(tmp_path / "run", tmp_path / "out")
    assert report["patients"][0]["patient"] == "=1+1"
    text = " ".join(page_texts(pdf))
    assert name in text
    assert text.count("</text><b>") == 4  # map, regions, timeline, stays


@pytest.mark.slow
def test_a_bad_log_costs_nothing_else(folder, tmp_path):
    (folder / "roster.csv").write_text(
        "logger,kind,patient,category\n7,patient,P1,red\n8,patient,P2,red"
    )
    (folder / "logs" / "008.gpx").write_bytes(b"\x00\x01 not a log")
    report, _pdf = debrief(folder, tmp_path / "out")
    assert [each["arrived_s"] for each in report["patients"]] == [800, None]
    assert (report["loggers"][1]["fixes"], len(report["loggers"][1]["warnings"])) == (0, 1)


def test_a_folder_as_people_keep_it(folder, tmp_path):
    (folder / "logs" / "Logger 007").mkdir()
    shutil.move(folder / "logs" / "7.gpx", folder / "logs" / "Logger 007" / "1.GPX")
    (folder / "roster.csv").unlink()
    (folder / "Roster.CSV").write_bytes("Liste\nGPS;Patient;Triage\n7;P1;T1\n".encode("utf-16"))
    (folder / "run.toml").write_text(
        '\ufeffname = "A"\r\ntime_zone = "Europe/Berlin"\r\n'
        'call = 2026-05-16 10:00:00\r\nend = "16.05.2026 11:00"'
    )
    files = {f"My run/{p.relative_to(folder)}": p.read_bytes() for p in folder.rglob("*.*")}
    (tmp_path / "run.zip").write_bytes(zipped({**files, "__MACOSX/My run/._run.toml": b""}))
    for path in (folder, tmp_path / "run.zip"):
        assert compose_report(open_folder(path).evidence())["patients"][0]["arrived_s"] == 800


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("run.toml", "Europe/Berlin", "Mars", "run.toml: time_zone: “Mars” is not a time zone"),
        ("run.toml", "T11:", "T09:", "run.toml: The end must come after"),
        ("run.toml", "format = 1", "format = 2", "from a later mcidrill"),
        ("run.toml", "call =", "cal =", "run.toml: “call” is missing"),
        ("run.toml", '"Sketch"', "Sketch", "run.toml: It is not valid TOML.*line 2"),
        ("run.toml", "format = 1", "longest_gap_s = -1", "longest_gap_s must be a number from 10"),
        ("roster.csv", "red", "pink", "roster.csv, row 2, column “category”: “pink” is not one"),
        ("areas.geojson", '"scene"', '"pub"', r"areas.geojson, shape 1 \(“Site”\): .*“pub”"),
        ("areas.geojson", "]}\n", "", "areas.geojson: It is not valid GeoJSON: see line"),
    ],
)
def test_bad_input_is_named(folder, tmp_path, file, old, new, message):
    (folder / file).write_text((folder / file).read_text().replace(old, new))
    with pytest.raises(CommandError, match=message):
        debrief(folder, tmp_path / "out")


@pytest.mark.parametrize("content", ["", "\r\n", "logger,kind,patient\n", "logger;kind\n;\n7;\n"])
def test_a_roster_that_lists_nobody_is_refused(folder, tmp_path, content):
    (folder / "roster.csv").write_text(content)
    with pytest.raises(CommandError, match=r"^roster\.csv lists nobody"):
        debrief(folder, tmp_path / "out")


def test_a_sheets_question_is_answered_by_an_option(folder, tmp_path, blank_pdfs):
    roster = folder / "roster.csv"
    roster.write_text(roster.read_text().replace("red", "pink"))
    option = "roster.csv:value:category:pink=yellow"
    with pytest.raises(CommandError, match=f"--answer {option}"):
        debrief(folder, tmp_path / "out")
    report, _pdf = debrief(folder, tmp_path / "out", "--answer", option)
    assert [each["category"] for each in report["patients"]] == ["yellow"]


def test_a_run_exported_before_anyone_was_listed_opens_again(tmp_path):
    write_folder(RunFolder(run_record(), [], []), tmp_path)
    opened = open_folder(tmp_path)
    assert (opened.roster, len(opened.run.areas), opened.notes) == ([], 2, [])


def test_a_guessed_encoding_of_run_toml_is_told(folder):
    text = (folder / "run.toml").read_text().replace("Sketch", "公交车")
    (folder / "run.toml").write_bytes(text.encode("gbk"))
    opened = open_folder(folder)
    [note] = opened.notes
    assert opened.run.name == "公交车"
    assert note.startswith("run.toml: Its encoding was taken to be gbk.")


def test_without_pango_there_is_a_page_to_print(folder, tmp_path, monkeypatch):
    def unavailable(document):
        raise PdfUnavailableError("No Pango.")

    monkeypatch.setattr("apps.debriefs.management.commands.debrief.render_pdf", unavailable)
    with pytest.raises(CommandError, match=r"No Pango\. Print debrief\.html"):
        debrief(folder, tmp_path / "out")
    assert "Time to hospital" in (tmp_path / "out" / "debrief.html").read_text()


@pytest.mark.slow
def test_the_command_leaves_an_installation_untouched(new_installation, folder, tmp_path):
    done = new_installation.command("debrief", folder, "--out", tmp_path / "out")
    assert done.stdout.split() == [str(tmp_path / "out" / f"debrief.{e}") for e in ("json", "pdf")]
    refused = new_installation.command("debrief", tmp_path / "nowhere", "--out", tmp_path / "out")
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
    assert not new_installation.data.exists()


@pytest.mark.slow
def test_a_name_with_no_space_stays_on_the_page(tmp_path):
    areas = [replace(SCENE, name="W" * 100), replace(HOSPITAL, name="M" * 100)]
    run = run_record(areas, events=(noted(9, "requested", "", "", "W" * 200),))
    logs = [FolderLog(f"{name}.gpx", name, lambda: ride_gpx(900)) for name in ("P1", "R")]
    write_folder(RunFolder(run, [patient("P1"), responder("R", "W" * 40)], logs), tmp_path / "run")
    debrief(tmp_path / "run", tmp_path, "--annex")
    for page in chain(
        *(pypdfium2.PdfDocument(tmp_path / f"{x}.pdf") for x in ("debrief", "annex"))
    ):
        text = page.get_textpage()
        rights = [text.get_rect(index)[2] for index in range(text.count_rects())]
        assert max(rights) < page.get_width() - 36


@pytest.mark.slow
def test_another_loggers_file_beside_a_patients_own_gets_nobody_blamed(
    samples, tmp_path, blank_pdfs
):
    folder = shutil.copytree(samples / "runs/bus-crash", tmp_path / "run")
    shutil.copy(folder / "logs/002.nmea", folder / "logs/004.nmea")
    warnings = io.StringIO()
    call_command("debrief", folder, "--out", tmp_path, stdout=io.StringIO(), stderr=warnings)
    report = json.loads((tmp_path / "debrief.json").read_text())
    assert [x["arrived_s"] for x in report["patients"] if x["patient"] == "P04"] == [None]
    assert [x["patients"] for x in report["findings"] if x["kind"] == "left_early"] == [["P02"]]
    assert "004.gpx and 004.nmea contradict each other" in warnings.getvalue()


@pytest.mark.slow
def test_processes_that_start_afresh_as_on_windows_can_read_and_print(folder, tmp_path):
    zipped_run = shutil.make_archive(tmp_path / "zipped", "zip", folder)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for contents in map(open_folder, (folder, tmp_path / zipped_run)):
            evidence = contents.evidence(reading=contents.read_logs(pool.map))
            assert_arrivals(compose_report(evidence), {"P1": 800})
        assert page_texts(pool.submit(render_pdf, "Words").result()) == ["Words"]


@pytest.mark.slow
@pytest.mark.parametrize("command", ["--help", "--version", *sorted(FILE_COMMANDS)])
def test_a_command_loads_only_what_it_uses(command, folder, tmp_path):
    arguments = [folder, "--out", tmp_path] if command == "debrief" else ["--help"]
    is_option = command.startswith("--")
    manage = [sys.executable, "-X", "importtime", ROOT / "manage.py", command]
    done = subprocess.run(manage + arguments * (not is_option), capture_output=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "mcidrill.cli" in loaded
    assert ("django" in loaded) != is_option
    assert not loaded & {"celery", "kombu", "rest_framework", "psycopg", "apps.accounts.models"}


def test_an_encoding_that_is_named_is_not_guessed(folder, tmp_path, blank_pdfs):
    roster = "logger,kind,patient,category\n7,patient,Ł1,red"
    (folder / "roster.csv").write_bytes(roster.encode("cp1250"))
    report, _pdf = debrief(folder, tmp_path, "--encoding", "cp1250")
    assert_arrivals(report, {"Ł1": 800})
