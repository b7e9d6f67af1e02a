import json

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse

from apps.common.errors import InputError
from apps.documents.models import Document
from apps.drills.domain.days import discard_drill
from apps.overview.erasure.people import erase_person
from apps.overview.retention.recently_deleted import bring_back
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.editing import leave_out, save_part, set_naming
from apps.reports.domain.names import Names
from apps.reports.domain.reviewing import approve, send_for_review
from apps.reports.models import Version
from tests.pdfs import page_texts
from tests.reports.evidence import ASSIGNED, approved, finding, rebuild, status_of

DIRECTORY = ["Inês O'Brien", "Ann Marie Lee", "Cher", "Green", "Team 2", "山田 太郎", "Иван Петров"]


@pytest.mark.parametrize(
    ("text", "cleaned"),
    [
        ("Ask Inês O’Brien's crew.", "Ask X's crew."),
        ("ask ines o'brien", "ask X"),
        ("O'Brien, Inês led.", "X led."),
        ("Ann Lee and Ann Marie Lee", "X and X"),
        ("Cher, mon cher", "X, mon cher"),
        ("山田太郎さん", "Xさん"),
        ("ИВАН ПЕТРОВ", "X"),
        ("Green patients met Team 2 at Cherry Lane.", None),
        ("Ann\nLee", None),
    ],
)
def test_whole_names_are_found_however_they_are_written(text, cleaned):
    assert Names(DIRECTORY).removed_from(text).replace("[name removed]", "X") == (cleaned or text)


def test_part_of_a_name_is_only_doubted():
    assert Names(DIRECTORY).parts_in("Lee stood in the lee of it with Ann Marie Lee.") == ["Lee"]


def test_the_small_words_within_a_name_are_not_names():
    names = Names(["Käthe von der Heide", "Della Rossi"])
    assert names.parts_in("Der Trupp mit Heide und Della. Von dort weiter.") == ["Heide", "Della"]


@pytest.fixture
def person(organisation, report, area):
    """She owns the action, and is named in the text."""
    amara = organisation.people.create(name="Amara Okafor")
    save_part(report.actions.get(), ASSIGNED | {"owner": amara})
    save_part(area, {"text": "Amara Okafor forgot P1."})
    return amara


def test_nobody_is_named_unless_asked(report, person, evaluator):
    said = json.dumps(approved(report, evaluator).content)
    assert "[name removed] forgot P1." in said
    assert not any(name in said for name in ("Okafor", evaluator.username))
    set_naming(report, names_individuals=True)
    content = approved(report, evaluator).content
    assert content["actions"][0]["owner"] == "Amara Okafor"
    assert content["approval"]["name"] == evaluator.username


def test_names_must_be_checked_before_approval(report, area, person, evaluator):
    evaluator.name = "Ben Ruiz"
    evaluator.save()
    save_part(area, {"evidence": "Okafor told Ben Ruiz."})
    assert {(each.words, each.is_removed) for each in status_of(report).mentions} == {
        ("Amara Okafor", True),
        ("Okafor", False),
        ("Ben Ruiz", False),
    }
    with pytest.raises(InputError, match="Check these names first: Okafor"):
        approve(report, evaluator, digest=status_of(report).digest)
    leave_out(area)
    assert approve(report, evaluator, digest=status_of(report).digest).number == 1


def test_erasing_leaves_a_version_that_names_nobody_as_it_is(report, person, evaluator):
    version = approved(report, evaluator)
    erase_person(person)
    assert Version.objects.in_force().get().content == version.content
    assert status_of(report).is_approved
    assert report.actions.open().get().contact == "Training officer"


@pytest.mark.slow
def test_erasing_withdraws_a_named_version_and_issues_it_again(
    web, work, django_capture_on_commit_callbacks, report, person, coordinator, evaluator
):
    set_naming(report, names_individuals=True)
    send_for_review(report, coordinator, "Is it fair to Amara Okafor?")
    web.get(reverse("reports:draft-pdf", args=[report.drill_id]))
    approved(report, evaluator)
    work()
    named = Version.objects.get()
    made = list(Document.objects.values_list("file", flat=True))
    assert sum(map(default_storage.exists, made)) == 3
    with django_capture_on_commit_callbacks(execute=True):
        erase_person(person)
    work()

    assert not any(map(default_storage.exists, made))
    rows = (report.versions, report.observations, report.reviews)
    assert "Okafor" not in str([list(each.values()) for each in rows])
    assert web.get(named.get_absolute_url()).status_code == 404
    assert "Version 1 was withdrawn" in web.get(report.get_absolute_url()).text
    pdf = web.get(reverse("reports:version-pdf", args=[report.drill_id, 2])).content
    text = " ".join(page_texts(pdf))
    assert ("Okafor" in text, "It is version 1 without the name" in text) == (False, True)
    assert status_of(report).is_approved


@pytest.mark.slow
def test_drafting_again_does_not_bring_an_erased_name_back(organisation, drill, played):
    person = organisation.people.create(name="Amara Okafor")
    rebuild(played, findings=[finding("wait", "Amara Okafor forgot P1.")])
    draft_report(drill)
    erase_person(person)
    assert "Okafor" not in json.dumps(status_of(draft_report(drill)).content)


def test_erasing_reaches_the_report_of_a_deleted_day(drill, report, person, evaluator):
    set_naming(report, names_individuals=True)
    approved(report, evaluator)
    discard_drill(drill)
    erase_person(person)
    bring_back(person.organisation.deletions.get())
    assert "Okafor" not in str(list(Version.objects.values()))
    assert status_of(report).version.number == 2
