import io
import json
import re
import zipfile
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.deletions.models import Deletion
from apps.demo.domain.pemaaf import add_pemaaf_exercise
from apps.demo.domain.town import add_town
from apps.documents.domain import Recipe, make_document
from apps.drills.domain.attendance import check_everyone_in, mark_attendance, remove_participant
from apps.drills.domain.casting import assign_roles
from apps.overview.erasure.people import erase_person
from apps.overview.pack.parts import PackPart
from apps.overview.pack.printing import Printing, was_printed
from apps.overview.retention.recently_deleted import bring_back
from apps.pemaaf.models import Alert
from apps.runs.domain.changes import add_events
from apps.stations.domain.answers import NewAnswer, record_answers
from apps.stations.domain.drills import set_up_for_day
from apps.stations.domain.results import score_stations
from apps.tracking.domain.erasure import erase_tracks
from apps.tracking.files.domain.uploads import Upload, add_logs
from apps.tracking.loggers.domain.lending import lend, open_run
from apps.tracking.logs import read_log, write_gpx
from apps.tracking.track import Track
from apps.training.domain.records import not_drilled_for, training_record
from tests.backups import everything_stored
from tests.days import field, holder, plan
from tests.files import zipped
from tests.furnished import contents
from tests.pdfs import page_texts
from tests.sketches import noted


@pytest.fixture
def drill(organisation):
    drill = plan(organisation, 20, day=timezone.localdate() - timedelta(days=240))
    # An only paramedic would command every scenario.
    organisation.people.filter(qualification="EMT").update(qualification="Paramedic")
    assign_roles(drill)
    check_everyone_in(drill)
    return drill


@pytest.mark.slow
def test_the_record_and_certificate_have_hours_roles_and_triage(drill, web):
    commander = holder(field(drill), "leader:command")
    rapid = set_up_for_day(drill)
    trainee = rapid.trainees.get(person=commander.person)
    answers = [NewAnswer(trainee.pk, card.number, "red") for card in rapid.cards.all()]
    record_answers(rapid, answers)
    record = training_record(commander.person)
    assert (record.hours, record.triage[0].stations.score.tagged) == (7, 16)
    assert "Incident Commander" in record.attendances[0].roles
    url = commander.person.get_absolute_url()
    assert "9 / 16" in page_texts(web.get(f"{url}record.pdf").content)[0]
    [page] = page_texts(web.get(f"{url}certificates/{drill.pk}.pdf").content)
    assert str(commander) in page
    assert "Hours of training: 7 " in page


@pytest.mark.slow
def test_leaving_early_and_not_coming_count_as_they_were(drill, web):
    early, absent = drill.participants.exclude(person__experience="none")[:2]
    early.status, early.left_at = "left", field(drill).ends_at
    early.save()
    mark_attendance(absent, "absent")
    [attendance] = training_record(early.person).attendances
    assert attendance.hours == 4
    assert {each.session.title for each in attendance.assignments} <= {"Tabletop", "Scenario 1"}
    assert web.get(f"/people/{absent.person_id}/certificates/{drill.pk}.pdf").status_code == 404
    assert len(page_texts(web.get(f"/days/{drill.pk}/print/certificates.pdf").content)) == 19
    assert list(not_drilled_for(drill.organisation, 12)) == [absent.person]
    assert not_drilled_for(drill.organisation, 6).count() == 13


@pytest.mark.slow
@pytest.mark.parametrize("is_read", [True, False])
def test_erasing_spares_a_wearer_between_two_of_their_runs(is_read, drill, work, blank_pdfs):
    runs = [open_run(field(drill, number)) for number in (1, 2, 3)]
    times = np.arange(runs[0].call.timestamp(), runs[2].end.timestamp(), 20)
    whole_day = write_gpx(Track(times, np.full_like(times, 51.4), np.full_like(times, 7)))
    for run in runs:
        lend(run, {"leader:command": "7"})
        add_logs(run, [Upload("all.zip", ContentFile(zipped({"007.gpx": whole_day})))])
    theirs = runs[0].wearers.get(logger="7").participant
    runs[2].wearers.filter(logger="7").update(participant=theirs)
    if is_read:
        work()
    erase_tracks(theirs.person)
    work()
    assert [run.log_files.count() for run in runs] == [0, 1, 0]
    kept = runs[1].log_files.get().reading().track.times
    assert runs[0].end.timestamp() < kept[0] <= runs[1].call.timestamp()
    assert runs[1].end.timestamp() <= kept[-1] < runs[2].call.timestamp()


@pytest.mark.slow
@pytest.mark.parametrize("is_deleted", [False, True])
def test_erasing_leaves_no_name_or_track_but_spares_the_next_wearer(
    is_deleted, drill, web, work, settings, blank_pdfs, django_capture_on_commit_callbacks
):
    first, second = field(drill), field(drill, 2)
    person = holder(first, "leader:command").person
    assert holder(second, "leader:command").person != person
    times = np.arange(first.starts_at.timestamp(), second.ends_at.timestamp(), 20)
    whole_day = write_gpx(Track(times, np.full_like(times, 51.4), np.full_like(times, 7)))
    for session in (first, second):
        run = open_run(session)
        lend(run, {"leader:command": "7"})
        add_logs(run, [Upload("all.zip", ContentFile(zipped({"007.gpx": whole_day})))])
    rapid = set_up_for_day(drill)
    record_answers(rapid, [NewAnswer(rapid.trainees.get(person=person).pk, 1, "red")])
    work()
    web.get(f"/days/{drill.pk}/print/participant-packets.pdf")
    assert any(person.name in document for document in blank_pdfs)
    papers = settings.MEDIA_ROOT / drill.storage_folder / "documents"
    assert any(papers.iterdir())

    export = zipfile.ZipFile(io.BytesIO(web.get(f"/people/{person.pk}/export/").content))
    record, track = (export.read(name) for name in export.namelist())
    assert json.loads(record)["name"] == person.name
    assert read_log(track).track.times[-1] < second.starts_at.timestamp()

    assert (settings.MEDIA_ROOT / first.run.storage_folder / "debriefs").exists()
    if is_deleted:
        for url in (f"/runs/{first.run.pk}/", rapid.get_absolute_url(), drill.get_absolute_url()):
            web.post(f"{url}delete/")
    waiting = list(Deletion.objects.values_list("name", "deleted_at"))
    assert len(waiting) == 3 * is_deleted
    with django_capture_on_commit_callbacks(execute=True):
        web.post(f"/people/{person.pk}/erase/")
    assert list(Deletion.objects.values_list("name", "deleted_at")) == waiting
    assert not (settings.MEDIA_ROOT / first.run.storage_folder / "debriefs").exists()
    for deletion in Deletion.objects.all():
        bring_back(deletion)
    work()
    assert rapid.trainees.filter(person=None, answers__tag="red").exists()
    assert person.name not in everything_stored()
    assert not first.run.log_files.exists()
    kept = second.run.log_files.get().reading().track
    assert first.ends_at.timestamp() < kept.times[0] <= second.starts_at.timestamp()
    stored = [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]
    assert sum(path.parent.name == "originals" for path in stored) == 1
    assert not any(papers.iterdir())
    assert score_stations(rapid).score.tagged == 1


@pytest.mark.parametrize(
    "path",
    [
        *("/people/", "/days/{day}/", "/days/{day}/people/", "/days/{day}/roles/"),
        *("/days/{day}/roles/{session}/", "/days/{day}/roles/{session}/change/"),
        *("/days/{day}/packing/", "/api/v1/days/{day}/participants/"),
    ],
)
def test_a_list_costs_the_same_queries_for_few_as_for_many(organisation, web, path):
    counts = []
    for people in (8, 40):
        drill = plan(organisation, people, cast=True)
        with CaptureQueriesContext(connection) as queries:
            assert web.get(path.format(day=drill.pk, session=field(drill, 2).pk)).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.slow
def test_erasing_reaches_a_name_that_was_typed(organisation, run, web, work, blank_pdfs):
    person = organisation.people.create(name="Inês Costa")
    add_events(run, [replace(noted(60, "note", "", "Costa, Ines froze."), by="Inês Costa")])
    add_town(organisation)
    add_pemaaf_exercise(organisation, run.drill.date)
    Alert.objects.update(contact="Dr Inês Costa, 555 0100")
    work()
    erase_person(person)
    assert "[name removed] froze." in web.get(f"/runs/{run.pk}/debrief/").text
    assert not re.search("Costa|555 0100", str(contents()))


@pytest.mark.slow
def test_erasing_reaches_the_papers_of_a_day_that_they_were_taken_off(
    organisation, web, blank_pdfs, settings, django_capture_on_commit_callbacks
):
    drill = plan(organisation, 2)
    dropped = drill.participants.first()
    make_document(Printing(drill, PackPart.SIGN_IN, "").recipe)
    assert any(dropped.person.name in document for document in blank_pdfs)
    name = dropped.person.name.encode()
    make_document(
        Recipe(organisation.pk, drill.storage_folder, "bound-everything", "", lambda _: name)
    )
    folder = settings.MEDIA_ROOT / drill.storage_folder / "documents"
    assert len(list(folder.iterdir())) == 3
    remove_participant(dropped)
    with django_capture_on_commit_callbacks(execute=True):
        web.post(f"/people/{dropped.person_id}/erase/")
    assert list(folder.iterdir()) == []
    assert was_printed(drill)
