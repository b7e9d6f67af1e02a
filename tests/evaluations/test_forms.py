from concurrent.futures import ThreadPoolExecutor
from uuid import UUID, uuid4

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse

from apps.accounts.domain.links import SharedLink, revoke
from apps.common.documents.pdf import render_pdf
from apps.common.errors import InputError
from apps.evaluations.domain.questions import (
    copy_questions,
    delete_question,
    form_document,
    form_link,
    prompts_of,
    save_question,
)
from apps.evaluations.domain.responses import (
    open_sealed_forms,
    response_count,
    responses_of,
    send_form,
)
from apps.evaluations.models import Question
from tests.evaluations.conftest import counts_of
from tests.factories import DrillFactory
from tests.pdfs import page_texts


def test_a_form_sent_again_counts_once_even_after_the_opening(drill, send):
    key = uuid4()
    for each in (key, key, None, None):
        assert send(each, overall=8).status_code == 302
    open_sealed_forms(drill)
    assert send(key, overall=2).status_code == 302
    assert (response_count(drill), counts_of(drill, "overall")) == (3, {"8": 3})


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_a_room_that_sends_at_once_loses_nothing(drill):
    def send(number):
        try:
            return send_form(drill, UUID(int=number // 2), {"overall": ["7"]})
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(send, range(40))) == 20
    open_sealed_forms(drill)
    assert counts_of(drill, "overall") == {"7": 20}


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ({"other": " \u200b "}, "The form is empty"),
        ({"overall": 11, "other": "Kept"}, "not one of the available choices"),
        ({"other": "Kept" * 501}, "at most 2000 characters"),
    ],
)
def test_a_bad_form_comes_back_with_the_cause(drill, send, answers, cause):
    response = send(**answers)
    assert (response.status_code, response_count(drill)) == (400, 0)
    assert cause in response.text
    assert answers["other"] in response.text


def test_a_full_box_says_so(send, monkeypatch):
    monkeypatch.setattr("apps.evaluations.domain.responses.MOST_FORMS", 1)
    send(overall=1)
    assert "limit of 1 forms" in send(overall=1).text


def test_a_withdrawn_link_stays_withdrawn_and_dies_with_its_day(drill, web):
    first = form_link(drill)
    revoke(first)
    assert Client().get(first.get_absolute_url()).status_code == 404
    assert "Make the link" in web.get(reverse("evaluations:results", args=[drill.pk])).text
    second = form_link(drill).get_absolute_url()
    assert Client().get(second).status_code == 200
    drill.delete()
    assert Client().get(second).status_code == 404


def test_a_mistyped_paper_form_is_taken_back_to_be_corrected(drill, web):
    url, wrong = reverse("evaluations:type-in", args=[drill.pk]), uuid4()
    mistyped = {"key": wrong, "overall": 1, "roles": ["leader"], "disasters": "Flood\r\nFire"}
    for form in (mistyped, mistyped, *({"key": uuid4(), "overall": 9} for _form in range(3))):
        web.post(url, form)
    assert counts_of(drill, "disasters") == {"Fire": 1, "Flood": 1}

    take_back = reverse("evaluations:take-back", args=[drill.pk])
    form = web.post(take_back, {"key": wrong.hex}, follow=True).context["form"]
    assert form.initial == {"overall": "1", "roles": ["leader"], "disasters": "Fire\nFlood"}
    assert "already" in web.post(take_back, {"key": wrong.hex}, follow=True).text
    assert (counts_of(drill, "overall"), counts_of(drill, "disasters")) == ({"9": 3}, {})

    web.post(reverse("evaluations:finish", args=[drill.pk]))
    assert not any(key.startswith("evaluations") for key in web.session.keys())  # noqa: SIM118


def test_added_questions_are_asked_counted_and_copied(drill, web, send):
    url = reverse("evaluations:questions", args=[drill.pk])
    lunch = {"text": "Lunch?", "kind": "choice"}
    assert "from 2 to 12" in web.post(url, {**lunch, "choices": "Soup\nSoup"}).text
    web.post(url, {**lunch, "choices": " Soup \r\n\r\n<b>Pie</b>"})
    question = Question.objects.get()
    assert [each.label for each in prompts_of(drill)][-2] == "9. Lunch?"
    for answer in ("Soup", "Soup", "<b>Pie</b>"):
        send(**{question.key: answer})
    with pytest.raises(InputError, match="no longer be changed"):
        save_question(question)
    open_sealed_forms(drill)
    assert counts_of(drill, question.key) == {"Soup": 2, "<b>Pie</b>": 1}
    assert "&lt;b&gt;Pie" in web.get(reverse("evaluations:results", args=[drill.pk])).text

    copy_questions(drill, next_year := DrillFactory())
    delete_question(question)
    assert not responses_of(drill).opened.counts
    assert next_year.evaluation_questions.get().choices == "Soup\n<b>Pie</b>"
    assert response_count(next_year) == 0


@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_the_paper_form_has_every_question_on_two_pages(drill, web, paper):
    drill.organisation.paper, drill.name = paper, "Long name " * 20
    link = form_link(drill)
    pages = page_texts(render_pdf(form_document(drill, SharedLink(link, "http://localhost"))))
    assert len(pages) == 2
    assert link.spaced_code in pages[0]
    assert all(prompt.label in " ".join(pages) for prompt in prompts_of(drill))


def test_the_poster_is_one_page_and_its_address_is_remembered(drill, web):
    [page] = page_texts(web.get(reverse("evaluations:poster", args=[drill.pk])).content)
    assert form_link(drill).spaced_code in page
    assert form_link(drill).printed_address == "http://testserver"
