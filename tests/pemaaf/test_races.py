import lxml.html
import pytest
from django.test import Client

from apps.common.errors import InputError
from apps.pemaaf.domain.answers import BY_LINK, Heard, record_score
from apps.pemaaf.domain.dispatching import (
    finish_exercise,
    make_call,
    move_casualties,
    propose_distribution,
)
from apps.pemaaf.models import AnswerChannel, Call, Exercise
from apps.pemaaf.score.terms import ScoreItem
from tests.pemaaf.conftest import alert_of, link_of
from tests.races import overlapping

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.server]


@pytest.fixture
def answer(exercise):
    """Near's own answer to the first call, from a page that is already open."""
    make_call(exercise, Call.FIRST)
    near = alert_of(Exercise.objects.get(pk=exercise.pk), "Near")
    return lambda: record_score(near, {ScoreItem.CROWDING: 1}, BY_LINK)


def test_a_hospitals_answer_does_not_replace_what_dispatch_has_just_heard(exercise, answer):
    near = alert_of(exercise, "Near")
    with pytest.raises(InputError, match="answered already"):
        overlapping(
            lambda: record_score(near, {}, Heard(AnswerChannel.TELEPHONE), total=12), answer
        )
    assert alert_of(exercise, "Near").own_total == 12


def test_a_hospitals_answer_does_not_undo_the_next_call(exercise, answer):
    overlapping(lambda: make_call(exercise, Call.SECOND), answer)
    near = alert_of(exercise, "Near")
    assert (bool(near.asked_at), near.own_points) == (True, {"crowding": 1})


def test_a_hospitals_answer_does_not_reopen_the_exercise(exercise, answer):
    with pytest.raises(InputError, match="is over"):
        overlapping(lambda: finish_exercise(exercise), answer)
    assert Exercise.objects.get().is_finished


def test_a_hospital_confirms_only_the_patients_that_it_saw(exercise):
    make_call(exercise, Call.FIRST)
    propose_distribution(exercise)
    make_call(exercise, Call.THIRD)
    phone, url = Client(), link_of(exercise, "Near")
    (seen,) = lxml.html.fromstring(phone.get(url).text).xpath("//*[@name='acknowledge']/@value")

    def send_all_and_call_again():
        move_casualties(exercise, range(1, 7), alert_of(exercise, "Near").pk)
        make_call(exercise, Call.THIRD)

    overlapping(send_all_and_call_again, lambda: phone.post(url, {"acknowledge": seen}))
    assert alert_of(exercise, "Near").acknowledged_at is None
    assert "nothing is confirmed" in phone.get(url).text
