import io
from uuid import uuid4

import openpyxl
from django.urls import reverse
from django.utils.html import escape

from apps.demo.domain.answers import add_responses
from apps.drills.models import Person
from apps.evaluations.domain.responses import changing_responses, open_sealed_forms
from apps.evaluations.domain.results import results_of
from apps.evaluations.models import Evaluation
from apps.evaluations.prompts import standard_prompts
from tests.conftest import with_token
from tests.evaluations.conftest import counts_of
from tests.large import MOST_BYTES


def test_the_rate_is_of_those_who_attended_or_else_of_those_expected(drill, web):
    def page():
        return web.get(reverse("evaluations:results", args=[drill.pk])).text

    def enrol(*statuses):
        for status in statuses:
            person = Person.objects.create(organisation=drill.organisation, name=status)
            drill.participants.create(person=person, status=status)

    add_responses(drill, 3)
    assert "no response rate" in page()
    enrol(*["expected"] * 6, "absent")
    assert "<strong>50%</strong> of the 6 expected" in page()
    enrol("present", "left")
    assert "<strong>150%</strong> of the 2 who attended" in page()
    assert "more forms than people" in page()


def test_answers_are_added_up_and_exported_as_text(drill, send, web):
    send(overall=10, disasters="flood\nFire", other="=1+1")
    send(overall=5, disasters="Flood.")
    send(roles=["leader", "shadow"])
    open_sealed_forms(drill)
    [overall] = results_of(drill).scales
    assert (overall.mean, overall.answered, overall.counts[9].share) == (7.5, 2, 0.5)
    assert list(counts_of(drill, "disasters").items()) == [("Flood.", 2), ("Fire", 1)]
    sheet = web.get(reverse("evaluations:results-sheet", args=[drill.pk])).content
    rows = [row for row in openpyxl.load_workbook(io.BytesIO(sheet)).active if row[0].value]
    assert ["2. How was the day as a whole?", 10, 1, 2] in [[c.value for c in row] for row in rows]
    assert (rows[-1][1].value, rows[-1][1].data_type) == ("=1+1", "s")


def test_the_api_does_what_the_pages_do(drill, api, evaluator):
    def post(path, body=None, client=api):
        return client.post(f"/api/v1/days/{drill.pk}/evaluation/{path}/", body)

    key = post("questions", {"text": "Radios?", "kind": "scale"}).json()["key"]
    forms = [{"key": uuid4(), "answers": {key: n, "roles": ["leader"]}} for n in (2, 4, 6, 10)]
    assert [post("type-in", form).status_code for form in (*forms, forms[0])] == [*[201] * 4, 200]
    assert [post("take-back", forms[3]).status_code for _try in range(2)] == [204, 404]
    for answers in ({"nonsense": 1}, {key: 11}, {key: [1]}, {"other": ["a"]}, {"roles": 3}, {}):
        assert post("type-in", {"key": uuid4(), "answers": answers}).status_code == 400, answers
    results = post("open").json()
    assert (results["forms"], results["questions"][-2]["mean"]) == (3, 4)
    assert "/evaluate/" in post("link").json()["url"]
    for path in ("questions", "open", "link", "type-in", "take-back"):
        assert post(path, client=with_token(evaluator)).status_code == 403


def test_a_comment_can_be_removed(drill, send, web, api, evaluator):
    for words in ("Ann was\r\nrude.", "ann was\r\nrude", "Good day"):
        send(other=words, overall=5)
    open_sealed_forms(drill)
    send(other="Sealed")
    url = reverse("evaluations:remove-comment", args=[drill.pk])
    for _press in range(2):
        page = web.post(url, {"question": "other", "answer": "Ann was\r\nrude."}, follow=True)
    assert "no longer" in page.text
    assert "rude" not in str(Evaluation.objects.values().get())
    assert counts_of(drill, "other") == {"Good day": 1}

    def remove(question, answer, client=api):
        body = {"question": question, "answer": answer}
        return client.post(f"/api/v1/days/{drill.pk}/evaluation/remove-comment/", body).status_code

    assert remove("other", "Good day", with_token(evaluator)) == 403
    assert [remove("overall", "5"), remove("other", "Sealed"), remove("no", "x")] == [400] * 3
    assert (remove("other", "Good day"), counts_of(drill, "other")) == (200, {})
    assert (results_of(drill).forms, counts_of(drill, "overall")) == (4, {"5": 3})


def test_many_comments_are_read_and_removed_a_page_at_a_time(drill, web):
    with changing_responses(drill) as responses:
        for form in range(600):
            words = [f"Comment {form:03}, which is about as long as people write."]
            keys = (each.key for each in standard_prompts() if each.kind == "text")
            responses.opened.add(str(form), dict.fromkeys([*keys, "other"], words))
    url, query = reverse("evaluations:results", args=[drill.pk]), "?question=other&page=6"
    page = web.get(url)
    assert len(page.content) < MOST_BYTES
    assert "Read all 600 answers" in page.text
    remove = reverse("evaluations:remove-comment", args=[drill.pk]) + query
    assert escape(remove) in web.get(url + query).text
    after = web.post(remove, {"question": "other", "answer": words[0]}, follow=True).text
    assert ("Comment 598" in after, "Comment 599" in after) == (True, False)
