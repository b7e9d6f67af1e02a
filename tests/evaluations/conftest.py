from uuid import uuid4

import pytest
from django.test import Client

from apps.evaluations.domain.questions import form_link
from apps.evaluations.domain.results import results_of
from tests.factories import DrillFactory


@pytest.fixture
def drill(organisation):
    return DrillFactory(organisation=organisation)


@pytest.fixture
def send(drill):
    """Posts a form as a phone does."""

    def post(key=None, **answers):
        phone = Client(enforce_csrf_checks=True)
        return phone.post(form_link(drill).get_absolute_url(), {"key": key or uuid4(), **answers})

    return post


def counts_of(drill, key):
    """A question's answers in the results, with their counts."""
    summary = next(each for each in results_of(drill).questions if each.prompt.key == key)
    return {each.answer: each.count for each in summary.counts if each.count}
