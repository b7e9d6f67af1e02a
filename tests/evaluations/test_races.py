from contextlib import suppress
from functools import partial
from uuid import UUID

import pytest

from apps.common.errors import InputError
from apps.evaluations.domain.questions import save_question
from apps.evaluations.domain.responses import open_sealed_forms, send_form
from apps.evaluations.domain.results import results_of
from apps.evaluations.models import Question
from tests.evaluations.conftest import counts_of
from tests.races import at_once, overlapping

pytestmark = pytest.mark.django_db(transaction=True)


def sending(drill, key, **answers):
    return partial(send_form, drill, UUID(int=key), answers or {"overall": ["5"]})


def test_forms_that_arrive_together_each_count_once(drill):
    assert overlapping(sending(drill, 0), sending(drill, 1)) == [True, True]
    assert sum(at_once(*(sending(drill, key) for key in (2, 2, 3, 3, 4, 5)))) == 4
    open_sealed_forms(drill)
    assert counts_of(drill, "overall") == {"5": 6}


def test_a_form_that_arrives_as_the_seal_is_opened_stays_sealed(drill):
    for key in range(3):
        sending(drill, key)()
    overlapping(partial(open_sealed_forms, drill), sending(drill, 3, overall=["1"]))
    assert (results_of(drill).forms, counts_of(drill, "overall")) == (4, {"5": 3})


@pytest.mark.parametrize("is_answer_first", [True, False])
def test_a_question_never_changes_under_its_answer(drill, is_answer_first):
    save_question(question := Question(drill=drill, text="Lunch?", kind="text"))
    question.kind = "scale"

    def unless_refused(call):
        with suppress(InputError):
            call()

    calls = [sending(drill, 0, **{question.key: ["Cold"]}), partial(save_question, question)]
    overlapping(*(partial(unless_refused, x) for x in calls[:: 1 if is_answer_first else -1]))
    found = (Question.objects.get().kind, results_of(drill).forms)
    assert found == (("text", 1) if is_answer_first else ("scale", 0))
