"""The form on phones and on paper, its questions, and its results."""

from collections.abc import Iterator, Sequence
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, link_required
from apps.accounts.domain.links import share, share_on_paper
from apps.accounts.models import Link, User
from apps.common.documents.pdf import document_response
from apps.common.sheets import Column, Layout
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import guard
from apps.common.web.forms import saved, showing_refusal
from apps.common.web.imports import sheet_download
from apps.common.web.messages import reporting_refusal
from apps.common.web.paging import page_of
from apps.documents.rendering import pdf_response
from apps.drills.access import drill_view, planner_view
from apps.drills.models import Drill
from apps.evaluations.domain import responses
from apps.evaluations.domain.questions import (
    FORM_LINK,
    delete_question,
    find_form_link,
    form_document,
    form_link,
    form_title,
    prompts_of,
    save_question,
)
from apps.evaluations.domain.results import EvaluationResults, remove_comment, results_of
from apps.evaluations.domain.tally import Answers
from apps.evaluations.forms import AnswersForm, PaperForm, QuestionForm, as_typed
from apps.evaluations.models import Question
from apps.evaluations.prompts import AnswerKind

# The last few forms typed wait in the typist's session, so that one can be taken back.
_MOST_REMEMBERED = 10
_COMMENTS_ON_A_PAGE = 100
_EXPORT = Layout("evaluation", [*map(Column, ("question", "answer", "count", "out_of"))])


@csrf_exempt  # The link is the only credential, and another site does not have it.
@link_required(FORM_LINK)
def fill_in(request: HttpRequest, link: Link) -> HttpResponse:
    """It sets no cookie, and stores nothing about the sender."""
    drill = Drill.objects.filter(pk=link.subject, organisation=link.organisation).first()
    if drill is None:
        return render(request, "accounts/link_closed.html", status=404)
    form = AnswersForm(prompts_of(drill), request.POST if request.method == "POST" else None)
    if form.is_valid():
        with showing_refusal(form):
            # A coordinator may well type the paper forms in here.
            is_typist = isinstance(request.user, User) and request.user.can_plan
            responses.send_form(drill, form.cleaned_data["key"], form.answers, is_seen=is_typist)
            return redirect("evaluations:thanks", link.token)
    context = {"drill": drill, "form": form}
    return render(request, "evaluations/form.html", context, status=400 if form.errors else 200)


@link_required(FORM_LINK)
def thanks(request: HttpRequest, link: Link) -> HttpResponse:
    return render(request, "evaluations/thanks.html", {"link": link})


@planner_view
@organisation_language()
def blank_form(request: MemberRequest, drill: Drill) -> HttpResponse:
    [shared] = share_on_paper(request, [form_link(drill)])
    return document_response(form_document(drill, shared))


@planner_view
@organisation_language()
def poster(request: MemberRequest, drill: Drill) -> HttpResponse:
    [shared] = share_on_paper(request, [form_link(drill)])
    context = {"drill": drill, "shared": shared}
    return pdf_response(request, "evaluations/print/poster.html", form_title(drill), **context)


@planner_view
def type_in(request: MemberRequest, drill: Drill) -> HttpResponse:
    prompts = prompts_of(drill)
    correcting = request.session.pop(_slot(drill, "correcting"), {})
    form = PaperForm(prompts, request.POST or None, initial=as_typed(prompts, correcting))
    if form.is_valid():
        with showing_refusal(form):
            if responses.type_in_form(drill, key := form.cleaned_data["key"], form.answers):
                latest_first = [(key.hex, form.answers), *_remembered(request, drill)]
                request.session[_slot(drill, "typed")] = latest_first[:_MOST_REMEMBERED]
            messages.success(request, _("Saved. Type the next one."))
            return redirect("evaluations:type-in", drill.pk)
    recent = [
        {
            "key": key,
            "answers": [(each, answers[each.key]) for each in prompts if each.key in answers],
        }
        for key, answers in _remembered(request, drill)
    ]
    context = {
        "drill": drill,
        "form": form,
        "recent": recent,
        "count": responses.response_count(drill),
    }
    return render(request, "evaluations/type_in.html", context)


@require_POST
@planner_view
def take_back(request: MemberRequest, drill: Drill) -> HttpResponse:
    remembered, key = dict(_remembered(request, drill)), request.POST.get("key", "")
    answers = remembered.pop(key, None)
    if answers and responses.take_back_form(drill, UUID(key), answers):
        request.session[_slot(drill, "correcting")] = answers
        messages.success(request, _("Taken back. Correct it below and save it, or leave it out."))
    else:
        messages.warning(request, _("That form was taken back already, or is no longer listed."))
    request.session[_slot(drill, "typed")] = list(remembered.items())
    return redirect("evaluations:type-in", drill.pk)


@require_POST
@planner_view
def finish(request: MemberRequest, drill: Drill) -> HttpResponse:
    request.session.pop(_slot(drill, "typed"), None)
    return redirect("evaluations:results", drill.pk)


def _remembered(request: HttpRequest, drill: Drill) -> list[tuple[str, Answers]]:
    return list(request.session.get(_slot(drill, "typed"), ()))


def _slot(drill: Drill, name: str) -> str:
    return f"evaluations.{drill.pk}.{name}"


@planner_view
def questions(request: MemberRequest, drill: Drill, question_id: int | None = None) -> HttpResponse:
    """The form's questions, beside one to change or a new one."""
    added = drill.evaluation_questions.all()
    question = get_object_or_404(added, pk=question_id) if question_id else Question(drill=drill)
    form = QuestionForm(request.POST or None, instance=question)
    if question.pk:
        guard(form)
    if saved(form, lambda: save_question(question)):
        messages.success(request, _("Saved. If you have printed the paper form, print it again."))
        return redirect("evaluations:questions", drill.pk)
    by_key = {each.key: each for each in added}
    context = {
        "drill": drill,
        "form": form,
        "rows": [(prompt, by_key.get(prompt.key)) for prompt in prompts_of(drill)],
        "answered": responses.responses_of(drill).answered,
    }
    return render(request, "evaluations/questions.html", context)


@require_POST
@planner_view
def remove_question(request: MemberRequest, drill: Drill, question_id: int) -> HttpResponse:
    delete_question(get_object_or_404(drill.evaluation_questions, pk=question_id))
    messages.success(request, _("Deleted the question."))
    return redirect("evaluations:questions", drill.pk)


@drill_view
def results_page(request: MemberRequest, drill: Drill) -> HttpResponse:
    link = find_form_link(drill) if request.user.can_plan else None
    results = results_of(drill)
    chosen = [each for each in results.questions if each.prompt.key == request.GET.get("question")]
    if chosen and chosen[0].prompt.kind is AnswerKind.TEXT:
        comments = page_of(request, chosen[0].counts, _COMMENTS_ON_A_PAGE)
        shown = {"drill": drill, "prompt": chosen[0].prompt, "page": comments}
        return render(request, "evaluations/comments.html", shown)
    context = {
        "drill": drill,
        "results": results,
        "shared": link and share(request, link),
        "fewest": responses.FEWEST_TO_SHOW,
    }
    return render(request, "evaluations/results.html", context)


@drill_view
@organisation_language()
def results_pdf(request: MemberRequest, drill: Drill) -> HttpResponse:
    context = {"drill": drill, "results": results_of(drill)}
    return pdf_response(request, "evaluations/print/results.html", _title(drill), **context)


@drill_view
@organisation_language()
def results_sheet(request: MemberRequest, drill: Drill) -> HttpResponse:
    return sheet_download(_EXPORT, _rows(results_of(drill)), title=_title(drill))


@require_POST
@planner_view
def open_sealed(request: MemberRequest, drill: Drill) -> HttpResponse:
    with reporting_refusal(request):
        responses.open_sealed_forms(drill)
    return redirect("evaluations:results", drill.pk)


@require_POST
@planner_view
def remove(request: MemberRequest, drill: Drill) -> HttpResponse:
    question = request.POST.get("question", "")
    with reporting_refusal(request):
        remove_comment(drill, question, request.POST.get("answer", ""))
        messages.success(request, _("Removed the comment."))
    return redirect(reverse("evaluations:results", args=[drill.pk], query=request.GET))


@require_POST
@planner_view
def make_link(request: MemberRequest, drill: Drill) -> HttpResponse:
    form_link(drill)
    return redirect("evaluations:results", drill.pk)


def _title(drill: Drill) -> str:
    title = (
        _("Evaluation (simulated): %(drill)s") if drill.is_simulated else _("Evaluation: %(drill)s")
    )
    return title % {"drill": drill.name}


def _rows(results: EvaluationResults) -> Iterator[Sequence[object]]:
    """A row for each answer, and never one for each form."""
    yield _("Forms"), _("Received"), results.forms, results.people or None
    yield _("Forms"), _("In these results"), results.forms_visible, results.forms
    for summary in results.questions:
        question = f"{summary.prompt.number}. {summary.prompt.text}"
        for each in summary.counts:
            answer = each.answer if summary.mean is None else int(each.answer)
            yield question, answer, each.count, summary.answered
