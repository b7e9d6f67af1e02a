"""A day's form: its questions, its link and the blank paper."""

from dataclasses import replace

from django.utils.translation import gettext as _

from apps.accounts.domain.links import SharedLink, ensure_link, find_link
from apps.accounts.models import Link
from apps.common.documents.pdf import render_document
from apps.common.errors import InputError
from apps.common.text import one_line
from apps.common.text.active_language import organisation_language
from apps.drills.models import Drill
from apps.evaluations.domain.responses import changing_responses
from apps.evaluations.models import Question
from apps.evaluations.prompts import AnswerKind, Prompt, closing_prompt, standard_prompts

MOST_QUESTIONS = 20
MOST_CHOICES = 12
FORM_LINK = "evaluations:form"


def prompts_of(drill: Drill) -> list[Prompt]:
    """Every question in order, numbered."""
    added = [question.prompt for question in drill.evaluation_questions.all()]
    prompts, number = [], 0
    for prompt in (*standard_prompts(), *added, closing_prompt()):
        number += not prompt.is_follow_up
        prompts.append(replace(prompt, number=number))
    return prompts


def save_question(question: Question) -> None:
    with changing_responses(question.drill) as responses:
        if question.pk and question.key in responses.answered:
            raise InputError(
                _("People have answered this question, so it can no longer be changed.")
            )
        if not question.pk and question.drill.evaluation_questions.count() >= MOST_QUESTIONS:
            raise InputError(
                _("A day can add %(count)d questions at most.") % {"count": MOST_QUESTIONS}
            )
        _clean(question)
        question.save()
        # The forms that lie sealed did not answer it, so they cannot hide an answer to it.
        if responses.sealed:
            responses.late[question.key] = 0


def delete_question(question: Question) -> None:
    """Its answers go with it."""
    with changing_responses(question.drill) as responses:
        responses.sealed.forget(question.key)
        responses.opened.forget(question.key)
        responses.late.pop(question.key, None)
        question.delete()


def copy_questions(source: Drill, target: Drill) -> None:
    """Give `target` the questions that `source` added, without their answers."""
    fields = source.evaluation_questions.values("text", "kind", "low", "high", "choices")
    Question.objects.bulk_create(Question(drill=target, **each) for each in fields)


@organisation_language()
def form_link(drill: Drill) -> Link:
    """Made if there is none, or if the last was withdrawn."""
    return ensure_link(drill, FORM_LINK, form_title(drill))


def find_form_link(drill: Drill) -> Link | None:
    return find_link(drill.organisation, FORM_LINK, drill.pk)


def form_title(drill: Drill) -> str:
    return _("Evaluation form: %(drill)s") % {"drill": drill.name}


@organisation_language()
def form_document(drill: Drill, shared: SharedLink) -> str:
    """The blank paper form, for `render_pdf`."""
    context = {
        "drill": drill,
        "shared": shared,
        "prompts": prompts_of(drill),
        "title": form_title(drill),
    }
    return render_document("evaluations/print/form.html", context, paper=drill.organisation.paper)


def _clean(question: Question) -> None:
    question.text = one_line(question.text)
    if not question.text:
        raise InputError(_("Write the question."))
    has_choices = question.kind in {AnswerKind.CHOICE, AnswerKind.SEVERAL}
    question.choices = _checked_choices(question.choices) if has_choices else ""
    is_scale = question.kind == AnswerKind.SCALE
    question.low = one_line(question.low) if is_scale else ""
    question.high = one_line(question.high) if is_scale else ""


def _checked_choices(typed: str) -> str:
    lines = dict.fromkeys(filter(None, map(one_line, typed.splitlines())))
    if not 2 <= len(lines) <= MOST_CHOICES:
        raise InputError(
            _("Give from 2 to %(most)d different choices, one to a line.") % {"most": MOST_CHOICES}
        )
    return "\n".join(lines)
