"""What changed on the laptop, at the office or on both."""

import io
import zipfile
from datetime import date, timedelta
from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone, translation

from apps.accounts.domain.links import ensure_link
from apps.common.storage.files import read_stored
from apps.control.domain import directing
from apps.debriefs.domain.archive import import_run
from apps.debriefs.domain.building import find_debrief
from apps.debriefs.domain.reviewing import change_finding
from apps.debriefs.folders import RunFolder
from apps.debriefs.models import Edit
from apps.drills.domain.attendance import add_participants, check_everyone_in
from apps.drills.domain.own_posts import add_post
from apps.drills.domain.personal_links import personal_links
from apps.drills.models import Person
from apps.evaluations.models import Evaluation
from apps.handovers.access import DayIsOutError
from apps.handovers.contents import carried_models
from apps.handovers.domain.differences import note_differences
from apps.handovers.domain.labels import name_of_thing
from apps.handovers.domain.matching import retire_known_ids
from apps.handovers.domain.merging import Clash
from apps.handovers.domain.sending import take_back
from apps.handovers.models import Absence, Handover, Identity
from apps.overview.domain.merging_people import merge_people
from apps.overview.erasure.people import erase_person
from apps.quick.domain.drills import set_up_quick_drill
from apps.reports.domain.drafting.draft import draft_report
from apps.runs.domain.changes import record_event
from apps.runs.domain.photos import attach_photo
from apps.runs.records import EventRecord
from apps.scenarios.models import Scenario
from apps.tracking.files.domain.uploads import Upload, add_logs
from apps.tracking.loggers.domain.lending import open_run
from apps.tracking.models import Fix, LogFile
from apps.training.domain.records import training_record
from apps.training.models import GivenTag
from tests.conftest import signed_in
from tests.days import field, plan
from tests.factories import RunFactory
from tests.furnished import contents
from tests.handovers.computers import Computer, a_laptop, altered, members_of
from tests.quick.crews import DECK, add_crew
from tests.sketches import noted, patient, ride_gpx, run_record

pytestmark = pytest.mark.slow


def first(drill):
    return drill.participants.order_by("pk").first()


def differences(drill):
    return list(drill.differences.values_list("about", "here", "there"))


def sides(row, field, here, there):
    return {"name": str(row), field: here}, {"name": str(row), field: there}, [field]


def edit(row, **values):
    type(row).objects.filter(pk=row.pk).update(**values)


def test_twice_is_as_once_and_an_older_file_undoes_nothing(office, drill):
    out = office.take(drill)
    assert office.take(drill) == out
    assert office.send(out).json()["outcome"] == "unchanged"
    assert office.api.patch(f"/api/v1/days/{drill.pk}/", {"place": "Quay"}).status_code == 409
    with a_laptop() as laptop:
        copy = laptop.read(out)
        check_everyone_in(copy)
        edit(copy, place="Harbour")
        older = laptop.take(copy)
        assert laptop.api.patch(f"/api/v1/days/{copy.pk}/", {"place": "Pier"}).status_code == 200
        add_participants(copy, [laptop.organisation.people.create(name="Wanda Walkin")])
        copy.packing_items.first().delete()
        assert laptop.read(out) == copy
        newer = laptop.take(copy)
    items = drill.packing_items.count()

    assert office.read(newer).place == "Pier"
    once = contents()
    assert [office.send(each).json()["outcome"] for each in (newer, older)] == ["unchanged"] * 2
    assert contents() == once
    assert (office.organisation.drills.count(), office.organisation.people.count()) == (1, 5)
    assert drill.participants.filter(status="present").count() == 4
    assert drill.packing_items.count() == items - 1
    assert office.api.patch(f"/api/v1/days/{drill.pk}/", {"place": "Quay"}).status_code == 200


def test_what_changed_on_both_sides_is_shown_and_stays(office, drill, web):
    out, person = office.take(drill), first(drill).person
    with a_laptop() as laptop:
        copy = laptop.read(out)
        edit(first(copy).person, contact="laptop@example.org", licence="L-1")
        edit(copy, place="Harbour")
        used, other, *_rest = copy.packing_items.order_by("pk")
        used.delete()
        edit(other, name="Stilts")
        open_run(field(copy))
        back = laptop.take(copy)
    edit(person, contact="office@example.org", qualification="Paramedic, senior")
    assert office.api.post(f"/api/v1/days/{drill.pk}/take-back/").status_code == 204
    used, other, *_rest = drill.packing_items.order_by("pk")
    edit(used, is_packed=True)
    other.delete()
    open_run(field(drill))

    answer = office.send(back).json()
    person.refresh_from_db()
    assert (person.contact, person.licence) == ("office@example.org", "L-1")
    assert person.qualification == "Paramedic, senior"
    assert office.read(back).place == "Harbour"
    assert drill.runs.count() == 1
    assert drill.packing_items.filter(pk=used.pk).exists()
    assert not drill.packing_items.filter(name="Stilts").exists()
    shown = {each["there"]: each["here"] for each in answer["differences"]}
    assert shown == {
        "laptop@example.org": "office@example.org",
        "It was deleted.": "It was changed or used, so it stays.",
        "item: Stilts": "It was deleted, or no longer fits.",
    }
    url = f"/days/{drill.pk}/along/"
    assert "laptop@example.org" in web.get(url).text
    web.post(url, {"difference": [each["id"] for each in answer["differences"]]})
    assert differences(drill) == []


def test_differences_are_in_the_readers_words_and_show_only_what_differs(office, drill):
    person = first(drill).person
    document = {"title": "Bus", "patients": [{"story": "Calm."}, {"story": "Pale."}]}
    scenario = Scenario.objects.create(organisation=drill.organisation, title="Bus", document={})
    clashes = [
        Clash(Person, *sides(person, "licence_expires", date(2029, 5, 6), date(2028, 3, 4))),
        Clash(Scenario, *sides(scenario, "document", document, document | {"patients": [{}]})),
    ]
    with translation.override("it"):
        note_differences(drill, SimpleNamespace(clashes=clashes))
    (about, *dates), (_about, *documents) = differences(drill)
    assert about.startswith("Persona ")
    assert [each.lower() for each in dates] == ["6 maggio 2029", "4 marzo 2028"]
    assert documents == ["patients / 1 / story: Calm.\npatients / 2 / story: Pale.", ""]
    assert all(name_of_thing(model) for model in carried_models())


def test_differences_show_no_technical_names(drill):
    finding = {"text": "Late.", "is_struck": True, "basis": "3fa9"}
    other = finding | {"is_struck": False, "basis": "77c0"}
    clashes = [
        Clash(Edit, finding, other, ["is_struck", "basis"]),
        Clash(Edit, None, finding, list(finding)),
    ]
    note_differences(drill, SimpleNamespace(clashes=clashes))
    assert [(about, there) for about, _here, there in differences(drill)] == [
        ("Debrief “Late.”: Struck out", "No"),
        ("Debrief “Late.”: details", "77c0"),
        ("Debrief “Late.”", "text: Late.\nStruck out: Yes"),
    ]


def test_the_file_that_took_it_along_does_not_pass_for_its_return(office, drill, web):
    file = ContentFile(office.take(drill), name="along.zip")
    page = web.post("/days/import/", {"file": file}, follow=True)
    assert [each.level_tag for each in page.context["messages"]] == ["warning"]
    assert "is still out" in page.text


def test_unique_values_can_be_swapped_but_not_taken_from_the_office(office, drill):
    run = RunFactory(drill=drill)
    for logger in "123":
        run.wearers.create(logger=logger, kind="responder", group=f"was {logger}")
    out = office.take(drill)
    with a_laptop() as laptop:
        one, two, three = (copy := laptop.read(out)).runs.get().wearers.order_by("pk")
        for wearer, logger in ((one, "9"), (two, "1"), (one, "2"), (three, "4")):
            edit(wearer, logger=logger)
        back = laptop.take(copy)
    run.wearers.create(logger="4", kind="responder", group="new")
    office.read(back)
    worn = dict(run.wearers.values_list("group", "logger"))
    assert worn == {"was 1": "2", "was 2": "1", "was 3": "3", "new": "4"}
    assert [each[1:] for each in differences(drill)] == [("3", "4")]


def test_ids_inside_texts_follow_their_rows(office, drill):
    def add_things(day, name):
        post = add_post(day.organisation, name, is_staff=True).post
        question = day.evaluation_questions.create(text=name)
        tally = Evaluation.objects.get_or_create(drill=day)[0]
        edit(tally, opened={"answered": {**tally.opened.get("answered", {}), question.key: 3}})
        edit(first(day), role=f"staff:{post}", known_roles={str(field(day).pk): f"staff:{post}"})

    def check(day, *names):
        key = f"staff:{day.organisation.posts.get(name=names[-1]).key}"
        assert (first(day).role, first(day).known_roles) == (key, {str(field(day).pk): key})
        keys = [day.evaluation_questions.get(text=name).key for name in names]
        assert list(Evaluation.objects.get(drill=day).opened["answered"]) == keys

    add_things(drill, "Cook")
    objective = drill.objectives.create(title="Of another day", origin="action:7", position=1)
    out = office.take(drill)
    with a_laptop() as laptop:
        check(copy := laptop.read(out), "Cook")
        add_things(copy, "Driver")
        back = laptop.take(copy)
    add_post(office.organisation, "Porter", is_staff=True)
    check(office.read(back), "Cook", "Driver")
    objective.refresh_from_db()
    assert objective.origin.startswith("action:")


def test_people_who_were_merged_meanwhile_stay_one(office, drill):
    twin = office.organisation.people.create(name="Kept Entry")
    out = office.take(drill)
    with a_laptop() as laptop:
        check_everyone_in(copy := laptop.read(out))
        back = laptop.take(copy)
    merge_people(twin, first(drill).person)
    office.read(back)
    assert office.organisation.people.count() == 4
    assert (first(drill).person.name, first(drill).status) == ("Kept Entry", "present")


def test_a_second_day_brings_the_same_people_up_to_date(office, drill):
    person, second = first(drill).person, plan(office.organisation)
    add_participants(second, [person])
    one = office.take(drill)
    edit(person, contact="new@example.org")
    two = office.take(second)
    with a_laptop() as laptop:
        laptop.organisation.people.create(name="Only Here")
        laptop.organisation.hospitals.create(name="Only Here", lat=1, lon=1)
        laptop.read(one)
        copy = laptop.read(two)
        assert (first(copy).person.contact, differences(copy)) == ("new@example.org", [])
        assert laptop.organisation.people.count() == 5
        assert b"Only Here" not in members_of(laptop.take(copy))["day.json"]


def test_a_file_from_before_it_was_taken_along_again_leaves_it_out(office, drill):
    out = office.take(drill)
    with a_laptop() as laptop:
        back = laptop.take(laptop.read(out))
    take_back(drill)
    office.take(drill)
    office.read(back)
    assert office.api.get(f"/api/v1/days/{drill.pk}/whereabouts/").json()["out_since"]


def test_no_code_is_made_that_the_laptop_would_not_know(office, drill):
    [known] = personal_links(drill, [first(drill)])
    office.take(drill)
    assert personal_links(drill, [first(drill)]) == [known]
    with pytest.raises(DayIsOutError):
        personal_links(drill, list(drill.participants.all()))


def track(drill, name):
    """The first person wears a logger, with a file, live positions and a note that names them."""
    run = drill.runs.get()
    run.wearers.update_or_create(logger="7", kind="responder", participant=first(drill))
    add_logs(run, [Upload("7.gpx", ContentFile(ride_gpx(60)), "7")])
    device = drill.devices.get_or_create(logger="7")[0]
    device.fixes.create(time=run.call.timestamp() + 5, lat=1, lon=2)
    run.remarks.create(speaker="Patients", text=f"{name} was cold.")
    attach_photo(record_event(run, noted(9, "note", "", "Seen"), participant=first(drill)), b"J")


@pytest.mark.parametrize("where", ["office", "laptop"])
def test_someone_erased_meanwhile_stays_erased(office, drill, where, work):
    edit(person := first(drill).person, name="Zelda Quorn")
    run = RunFactory(drill=drill)
    track(drill, "Zelda Quorn")
    out, files = office.take(drill), []
    assert b"Zelda Quorn" in members_of(out)["day.json"]
    with a_laptop() as laptop:
        copy = laptop.read(out)
        for number in (1, 2):
            copy.runs.get().remarks.create(speaker="All", text=f"Zelda Quorn, note {number}")
            if number == 1:
                Fix.objects.filter(device__drill=copy).update(time=run.call.timestamp() + 6)
            if where == "laptop" and number == 2:
                erase_person(first(copy).person)
            files.append(laptop.take(copy))
    if where == "office":
        erase_person(person)
        assert office.api.get(f"/api/v1/days/{drill.pk}/take-along/").status_code == 202
        assert b"Quorn" not in b"".join(members_of(office.take(drill)).values())

    for each in files:
        office.read(each)
    work()
    assert "Quorn" not in str(contents())
    assert (Person.objects.count(), drill.participants.count()) == (3, 3)
    assert (Fix.objects.count(), LogFile.objects.count()) == (0, 0)
    assert not run.events.exclude(photo="").exists()
    assert run.remarks.last().text == "[name removed], note 2"
    assert differences(drill) == []


def test_a_reworded_report_is_not_drafted_twice(office, drill, work):
    events = (noted(600, "arrived", "P1", "General"), noted(1800, "arrived", "P2", "General"))
    events += (noted(30, "triaged", "P1", "green"), noted(40, "triaged", "P2", "green"))
    roster = [patient("P1", "green"), patient("P2")]
    import_run(RunFolder(run_record(events=events), roster, []), drill.organisation, drill)
    work()
    observations = draft_report(drill).observations
    assert observations.update(text="In our words", written=["text"])
    out = office.take(drill)
    with a_laptop() as laptop:
        copy = laptop.read(out)
        work()
        texts = draft_report(copy).observations.values_list("text", flat=True)
        assert list(texts) == ["In our words"] * observations.count()
        assert copy.report.observations.exclude(key__in=observations.values("key")).exists()


def test_a_finding_edited_in_another_language_is_not_marked_for_checking(office, drill, work):
    def findings(day):
        work()
        found = find_debrief(day.runs.get()).report["findings"]
        return {each["key"]: (each["text"], each["is_outdated"]) for each in found}

    events = (noted(30, "triaged", "P1", "green"), noted(40, "triaged", "P2", "yellow"))
    roster = [patient("P1", logger=""), patient("P2", logger="")]
    run = import_run(RunFolder(run_record(events=events), roster, []), drill.organisation, drill)
    one, other, *_rest = findings(drill)
    change_finding(run, one, text="From the office.")
    out = office.take(drill)
    with a_laptop() as laptop:
        edit(laptop.organisation, chosen_language="de")
        copy = laptop.read(out)
        assert findings(copy)[one] == ("From the office.", False)
        change_finding(copy.runs.get(), other, text="Vom Laptop.")
        back = laptop.take(copy)
    found = findings(office.read(back))
    assert (found[one], found[other]) == (("From the office.", False), ("Vom Laptop.", False))
    assert differences(drill) == []


def _row(manifest, label):
    return next(iter(manifest["tables"][label].values()))


def _setting(label, **values):
    return lambda out: altered(out, lambda manifest: _row(manifest, label).update(values))


def _with_a_flipped_byte(out):
    place = out.index(b"files/") + 200
    return out[:place] + bytes([out[place] ^ 255]) + out[place + 1 :]


BAD_FILES = {
    "not a day": [
        lambda out: b"name,agency\n",
        lambda out: altered(out, lambda manifest: manifest.update(format="other")),
    ],
    "damaged": [
        lambda out: out[: len(out) // 2],
        _with_a_flipped_byte,
        lambda out: altered(out, lambda manifest: manifest["tables"].pop("drills.Drill")),
        lambda out: altered(out, lambda manifest: manifest.update(uids=[])),
        _setting("drills.Drill", date="soon"),
        _setting("drills.Drill", time_zone="Nowhere"),
        _setting("tracking.LogFile", original="../../secret.key"),
        _setting("accounts.Link", purpose="accounts:password-reset"),
        _setting("accounts.Link", printed_from="https://example.org/"),
    ],
    "newer mcidrill": [
        lambda out: altered(out, lambda manifest: manifest.update(version=99)),
        lambda out: altered(out, lambda manifest: manifest["tables"].update({"accounts.User": {}})),
        _setting("drills.Drill", organisation=1),
    ],
}


def test_a_bad_file_is_refused_and_changes_nothing(office, drill, outsider, settings):
    RunFactory(drill=drill)
    track(drill, "Somebody")
    personal_links(drill, [first(drill)])
    out, neighbour = office.take(drill), Computer(outsider)
    before = contents()
    assert "another organisation" in neighbour.send(out).json()["problems"][0]
    assert contents() == before
    with a_laptop() as laptop:
        before = contents()
        for words, makers in BAD_FILES.items():
            for number, make in enumerate(makers):
                answer = laptop.send(make(out))
                assert (answer.status_code, words in answer.text) == (400, True), (words, number)
        assert contents() == before
        assert [each for each in settings.MEDIA_ROOT.rglob("*") if each.is_file()] == []


def test_ids_in_a_file_never_lead_to_another_organisation(office, drill):
    run = RunFactory(drill=drill)
    track(drill, "Somebody")
    ensure_link(run, "debriefs:shared", "L")
    out = office.take(drill)
    with a_laptop() as laptop:
        theirs = RunFactory()
        attach_photo(event := record_event(theirs, noted(9, "note", "", "Theirs")), b"THEIRS")

        def point_at_theirs(manifest):
            _row(manifest, "runs.Event")["photo"] = event.photo
            _row(manifest, "debriefs.Remark")["run"] = theirs.pk
            _row(manifest, "accounts.Link")["subject"] = str(10**12 + theirs.pk)

        copy = laptop.read(altered(out, point_at_theirs))
        assert not copy.runs.get().events.get().photo.startswith(theirs.drill.storage_folder + "/")
        assert (read_stored(event.photo), theirs.remarks.count()) == (b"THEIRS", 0)
        link = laptop.organisation.links.get()
        assert link.subject != str(theirs.pk)
        assert Client().get(link.get_absolute_url()).status_code == 404


def test_a_run_that_is_being_played_keeps_the_day_here(office, drill):
    RunFactory(drill=drill, phase="running")
    url = f"/api/v1/days/{drill.pk}/take-along/"
    assert "End it first" in office.api.post(url).json()["problems"][0]
    assert office.api.get(url).status_code == 404


def test_a_day_from_an_earlier_backup_is_not_doubled(office, drill):
    out = office.take(drill)
    for model in (Absence, Handover, Identity):
        model.objects.all().delete()
    assert "came here in a backup" in office.send(out).json()["problems"][0]
    assert office.organisation.drills.count() == 1


def test_after_a_restore_a_new_row_is_not_taken_for_a_deleted_one(organisation):
    Identity.objects.create(
        organisation=organisation, kind="drills.drill", row_id=10**6, uid=uuid4()
    )
    retire_known_ids()
    assert RunFactory().drill_id > 10**6


def test_the_laptop_offers_no_file_that_lacks_later_changes(office, drill):
    out = office.take(drill)
    with a_laptop() as laptop:
        copy, web = laptop.read(out), signed_in(laptop.member)
        laptop.take(copy)
        url = f"/days/{copy.pk}/along/day.zip"
        assert web.get(url)["Content-Type"] == "application/zip"
        check_everyone_in(copy)
        assert "has changed since its file was made" in web.get(url, follow=True).text


def test_a_file_that_was_unzipped_and_zipped_again_is_read(office, drill):
    with zipfile.ZipFile(again := io.BytesIO(), "w") as archive:
        for name, data in members_of(office.take(drill)).items():
            archive.writestr(f"Spring drill/{name}", data)
    with a_laptop() as laptop:
        assert laptop.read(again.getvalue()).participants.count() == 4


def test_a_quick_drill_counts_once_with_its_positions(office, work):
    crew = add_crew(office.organisation, "A", Ada="Medic 3")
    quick = set_up_quick_drill(office.organisation, DECK, crew, timezone.localdate())
    out, files = office.take(quick.drill), []
    with a_laptop() as laptop:
        run = (copy := laptop.read(out)).runs.get()
        directing.start(run, timezone.now() - timedelta(minutes=25))
        tagged = EventRecord(run.call + timedelta(minutes=2), "triaged", "1", "red")
        record_event(run, tagged, participant=first(copy), unit=first(copy).unit)
        directing.end(run, None)
        device = copy.devices.create(logger="7")
        for second in (1, 2):
            device.fixes.create(time=run.call.timestamp() + second, lat=51.4, lon=7)
            files.append(laptop.take(copy))
        hours = training_record(first(copy).person).hours
    for each in files:
        office.read(each)
        work()
    assert training_record(crew[0]).hours == hours > 0
    assert GivenTag.objects.get().participant.person == crew[0]
    assert quick.run.events.get(kind="triaged").unit == crew[0].unit
    assert list(Fix.objects.values_list("device__drill", "lat")) == [(quick.pk, 51.4)] * 2
    assert differences(quick.drill) == []
