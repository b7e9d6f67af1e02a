import io
import json
import re
from datetime import timedelta
from pathlib import Path
from unittest.mock import Mock

import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from apps.common.documents.pdf import PdfUnavailableError
from apps.debriefs.domain import building
from apps.debriefs.folders import open_folder
from apps.debriefs.models import Debrief
from apps.debriefs.report.compose import compose_report
from apps.deletions.domain.discarding import remove
from apps.deletions.models import Deletion
from apps.drills.models import Drill
from apps.runs.domain import changes
from apps.runs.models import Incident, Run
from apps.tracking import logs
from apps.tracking.files.domain.uploads import Upload, add_logs
from apps.tracking.files.reading import FileSettings
from apps.tracking.loggers.domain.wearers import save_wearer
from apps.tracking.models import Wearer
from tests.conftest import signed_in
from tests.files import zipped
from tests.pdfs import page_size_mm, page_texts
from tests.sketches import CALL, patient, ride, ride_gpx

pytestmark = pytest.mark.usefixtures("pdfs_on_request")


def arrivals(client, run):
    report = client.get(f"/runs/{run.pk}/debrief.json").json()
    return [each["arrived_s"] for each in report["patients"]]


@pytest.mark.usefixtures("real_pdfs")
def test_page_pdf_and_json_show_the_same_figures(web, played):
    assert arrivals(web, played) == [800, 1500]
    page = web.get(f"/runs/{played.pk}/debrief/").text
    pdf = " ".join(page_texts(web.get(f"/runs/{played.pk}/debrief.pdf").content))
    for figure in ("2 of 2", "13:20", "25:00"):
        assert figure in page
        assert figure in pdf
    assert "debrief is out of date" not in page


@pytest.mark.slow
def test_a_stale_debrief_says_so_until_it_is_rebuilt(
    web, played, work, settings, django_capture_on_commit_callbacks
):
    played.call += timedelta(minutes=5)
    changes.save_run(played)
    assert "This debrief is out of date" in web.get(f"/runs/{played.pk}/debrief/").text
    assert "out-of-date" in web.get(f"/runs/{played.pk}/debrief.pdf")["Content-Disposition"]
    poll = re.search(r'hx-get="([^"]*seen=[^"]*)', web.get(f"/runs/{played.pk}/debrief/").text)[1]
    assert "HX-Refresh" not in web.get(poll, headers={"HX-Request": "true"})
    with django_capture_on_commit_callbacks(execute=True):
        work()
    assert web.get(poll, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert arrivals(web, played) == [500, 1200]
    assert len(list(settings.MEDIA_ROOT.rglob("debriefs/*"))) == 1  # the replay
    assert len(list(settings.MEDIA_ROOT.rglob("documents/*"))) == 1


@pytest.mark.slow
@pytest.mark.usefixtures("real_pdfs")
def test_another_paper_size_rebuilds_it(web, played, organisation, work):
    organisation.paper = "a4"
    organisation.save()
    assert "Making the PDF" in web.get(f"/runs/{played.pk}/debrief/").text
    assert web.get(f"/runs/{played.pk}/debrief.pdf").status_code == 202
    work()
    assert page_size_mm(web.get(f"/runs/{played.pk}/debrief.pdf").content) == (210, 297)


@pytest.mark.slow
def test_a_slow_build_never_replaces_a_later_one(played):
    def change_and_build_meanwhile(fraction, step):
        if fraction == 0:
            changes.discard_area(played.areas.get(kind="hospital"))
            building.build_debrief(played.pk)

    changes.raise_revision(played)
    done = []
    building.build_debrief(
        played.pk, lambda *a: done or done.append(change_and_build_meanwhile(*a))
    )
    assert Debrief.objects.get().report["measure"] == "left_scene"


@pytest.mark.slow
def test_a_failed_build_is_shown_and_can_be_tried_again(web, played, work, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(building, "report_on", lambda *arguments: 1 / 0)
        changes.raise_revision(played)
        work()
    assert "Try again" in web.get(f"/runs/{played.pk}/debrief/").text
    web.post(f"/runs/{played.pk}/debrief/rebuild/")
    work()
    assert not Debrief.objects.get().is_stale


@pytest.mark.slow
def test_without_pango_the_printable_page_is_offered(web, played, work, monkeypatch):
    monkeypatch.setattr(
        "apps.common.documents.pdf._engine", Mock(side_effect=PdfUnavailableError("No Pango."))
    )
    changes.raise_revision(played)
    work()
    assert "Open to print" in web.get(f"/runs/{played.pk}/debrief/").text
    assert "Time to hospital" in web.get(f"/runs/{played.pk}/debrief.pdf").text
    assert "Each logger" in web.get(f"/runs/{played.pk}/debrief/annex.pdf").text


@pytest.mark.slow
@pytest.mark.usefixtures("real_pdfs")
def test_a_shared_link_opens_that_debrief_until_withdrawn(web, client, played, organisation):
    web.post(f"/runs/{played.pk}/debrief/share/")
    link = organisation.links.get()
    assert (
        link.spaced_code in page_texts(web.get(f"/runs/{played.pk}/debrief/poster.pdf").content)[0]
    )
    assert "13:20" in client.get(link.get_absolute_url()).text
    assert client.get(f"{link.get_absolute_url()}debrief.pdf")["Content-Type"] == "application/pdf"
    assert client.get(f"/runs/{played.pk}/debrief/").status_code == 302
    web.post(f"/organisation/links/{link.pk}/revoke/")
    assert client.get(f"{link.get_absolute_url()}debrief.pdf").status_code == 404


@pytest.fixture
def untidy(played, work):
    """With everything that a user can say about a run and its files."""
    changes.save_incident(Incident(run=played, name="Fire", call=CALL + timedelta(minutes=5)))
    save_wearer(Wearer(run=played), patient("P3", logger="A/3", incident="Fire"))
    played.thresholds = {"shortest_stay_s": 40}
    changes.save_run(played)
    late = logs.write_nmea(ride(1200, every=5).shifted(3600))
    add_logs(
        played,
        [
            Upload("odd name.txt", ContentFile(late), "A/3", FileSettings(shift_s=-3600)),
            Upload("7/wrong.gpx", ContentFile(ride_gpx(100)), settings=FileSettings(left_out=True)),
            Upload("stranger.gpx", ContentFile(ride_gpx(50))),
        ],
    )
    work()
    return played


def export(run, folder):
    call_command("export", str(run.pk), folder, stdout=io.StringIO())
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.slow
def test_an_export_gives_the_same_bytes_and_the_same_debrief(untidy, tmp_path):
    files = export(untidy, tmp_path / "a")
    assert files == export(untidy, tmp_path / "b") == export(untidy, tmp_path / "a")
    assert files[Path("logs/7/007.gpx")] == ride_gpx(600)
    stored = Debrief.objects.get().report
    assert [each["arrived_s"] for each in stored["patients"]] == [800, 1500, 1100]
    assert json.loads(json.dumps(compose_report(open_folder(tmp_path / "a").evidence()))) == stored


def test_an_export_never_overwrites_other_files(played, tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "run.toml").write_text("my own")
    with pytest.raises(CommandError, match="holds other files"):
        export(played, tmp_path / "mine")
    assert (tmp_path / "mine" / "run.toml").read_text() == "my own"


@pytest.mark.slow
def test_a_downloaded_run_opens_whole_in_another_organisation(web, untidy, outsider, work):
    archive = web.get(f"/runs/{untidy.pk}/run.zip").getvalue()
    signed_in(outsider).post("/runs/import/", {"file": SimpleUploadedFile("run.zip", archive)})
    work()
    copy = Debrief.objects.get(run__drill__organisation=outsider.organisation)
    assert copy.report == Debrief.objects.get(run=untidy).report


def test_importrun(played, coordinator, tmp_path):
    export(played, tmp_path / "a")
    output = io.StringIO()
    call_command(
        "importrun", tmp_path / "a", user=coordinator.username, stdout=output, stderr=io.StringIO()
    )
    assert Run.objects.get(pk=output.getvalue().strip()).record() == played.record()


def test_a_refused_import_leaves_nothing(web, played, tmp_path, monkeypatch):
    files = {str(path): content for path, content in export(played, tmp_path / "a").items()}
    monkeypatch.setattr(logs, "MOST_BYTES", 10)
    for broken, words in ((files, "larger than"), ({"a.txt": b""}, "no run.toml")):
        response = web.post(
            "/runs/import/", {"file": SimpleUploadedFile("run.zip", zipped(broken))}
        )
        assert words in response.text
        assert Drill.objects.count() == 1


def test_removing_a_deleted_day_for_good_deletes_its_files(
    web, played, settings, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        web.post(f"/days/{played.drill_id}/delete/")
        remove(Deletion.objects.get())
    assert [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()] == []
