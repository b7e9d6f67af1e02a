from uuid import UUID

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.urls import reverse

from apps.common.errors import InputError
from apps.common.sheets import read_grids
from apps.evaluations.domain.questions import form_link, save_question
from apps.evaluations.domain.responses import (
    open_sealed_forms,
    send_form,
    take_back_form,
    type_in_form,
)
from apps.evaluations.domain.results import results_of
from apps.evaluations.models import Evaluation, Question
from tests.conftest import signed_in
from tests.evaluations.conftest import counts_of
from tests.factories import DrillFactory
from tests.pdfs import page_texts


def test_what_is_stored_tells_neither_the_order_nor_who_said_what(drill):
    def stored(roles, words, keys):
        day = DrillFactory()
        for role, said, key in zip(roles, words, keys, strict=True):
            send_form(day, UUID(int=key), {"roles": [role], "other": [said]})
        return repr(Evaluation.objects.values("sealed", "opened").get(drill=day))

    roles = ["leader", "shadow", "patient"]
    assert stored(roles, "abc", (1, 2, 3)) == stored(roles[::-1], "bca", (2, 1, 3))
    assert {field.name for field in Evaluation._meta.fields} == {"drill", "sealed", "opened"}


def test_a_phone_gets_no_cookie_and_no_session(drill, send):
    assert not Client().get(form_link(drill).get_absolute_url()).cookies
    assert not send(overall=7).cookies
    assert not Session.objects.exists()


def test_results_never_move_by_fewer_than_three_forms_from_phones(drill, send):
    for first in (1, 4):
        before = counts_of(drill, "overall")
        for rating in (first, first + 1):
            send(overall=rating)
            with pytest.raises(InputError, match="Fewer than 3"):
                open_sealed_forms(drill)
        send(overall=first + 2)
        assert counts_of(drill, "overall") == before
        open_sealed_forms(drill)
    assert counts_of(drill, "overall") == dict.fromkeys("123456", 1)


@pytest.mark.slow
def test_sealed_words_are_in_no_page_paper_or_reply(drill, send, web, api):
    def everywhere():
        page, pdf, sheet = (
            web.get(reverse(f"evaluations:{name}", args=[drill.pk])).content
            for name in ("results", "results-pdf", "results-sheet")
        )
        reply = api.get(f"/api/v1/days/{drill.pk}/evaluation/results/").text
        return [page.decode(), *map(str, (page_texts(pdf), read_grids(sheet))), reply]

    for _form in range(3):
        send(other="Hopeless radios")
    assert not any("Hopeless" in text for text in everywhere())
    web.post(reverse("evaluations:open", args=[drill.pk]))
    assert all("Hopeless" in text for text in everywhere())


@pytest.mark.parametrize(("before", "after"), [(0, 2), (2, 0), (1, 1), (3, 2), (0, 5)])
def test_paper_never_helps_a_phones_form_out_of_the_seal(drill, send, before, after):
    for key in range(before):
        type_in_form(drill, UUID(int=key), {"overall": ["5"]})
    send(overall=1)
    for key in range(before, before + after):
        type_in_form(drill, UUID(int=key), {"overall": ["5"]})
    assert not results_of(drill).can_be_opened
    with pytest.raises(InputError, match="Fewer than 3"):
        open_sealed_forms(drill)
    assert counts_of(drill, "overall") == ({"5": before + after} if before + after >= 3 else {})


def test_nor_do_forms_that_a_coordinator_enters_through_the_phones_link(drill, send, web):
    send(overall=1)
    for key in range(2):
        web.post(form_link(drill).get_absolute_url(), {"key": UUID(int=key), "overall": 5})
    with pytest.raises(InputError, match="Fewer than 3"):
        open_sealed_forms(drill)
    send(overall=2)
    send(overall=3)
    open_sealed_forms(drill)
    assert counts_of(drill, "overall") == {"1": 1, "2": 1, "3": 1, "5": 2}


def test_a_question_added_late_stays_sealed_until_three_were_asked_it(drill, send):
    send(overall=1)
    send(overall=2)
    save_question(question := Question(drill=drill, text="The commander?", kind="text"))
    send(overall=3, **{question.key: "Hopeless"})
    open_sealed_forms(drill)
    assert (len(counts_of(drill, "overall")), counts_of(drill, question.key)) == (3, {})
    for _form in range(3):
        send(**{question.key: "Fine"})
    open_sealed_forms(drill)
    assert counts_of(drill, question.key) == {"Fine": 3, "Hopeless": 1}


def test_an_evaluator_reads_the_results_and_gets_no_link_to_add_forms(drill, evaluator):
    link = form_link(drill)
    page = signed_in(evaluator).get(reverse("evaluations:results", args=[drill.pk])).text
    assert link.token not in page


def test_a_form_from_a_phone_cannot_be_taken_back(drill):
    send_form(drill, UUID(int=1), {"overall": ["2"]})
    assert not take_back_form(drill, UUID(int=1), {"overall": ["2"]})


def test_a_role_is_not_shown_beside_a_form_until_three_have_given_theirs(drill, send):
    send(roles=["leader"], other="Hopeless radios")
    for _form in range(2):
        send(overall=5)
    open_sealed_forms(drill)
    assert (counts_of(drill, "roles"), counts_of(drill, "other")) == ({}, {"Hopeless radios": 1})
    assert results_of(drill).held_back == {"roles"}
    for _form in range(3):
        send(roles=["shadow"])
    open_sealed_forms(drill)
    assert counts_of(drill, "roles") == {"Leader": 1, "Shadow": 3}
