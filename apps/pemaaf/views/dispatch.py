"""The dispatcher's pages while an exercise runs, its result, and the study across exercises."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import MemberRequest
from apps.accounts.domain.links import share
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.documents.domain import read_document
from apps.pemaaf.access import exercise_view, polled_exercise
from apps.pemaaf.domain import dispatching, results
from apps.pemaaf.domain.answers import Heard, acknowledge
from apps.pemaaf.domain.changes import now
from apps.pemaaf.domain.charts import draw_roc
from apps.pemaaf.domain.exercises import hospital_links
from apps.pemaaf.domain.report import ExerciseSummary, HospitalSummary
from apps.pemaaf.domain.study import study_exercises
from apps.pemaaf.forms.scoring import DecisionForm, ScoreForm, StudyForm
from apps.pemaaf.models import AnswerChannel, Call, Exercise, Phase
from apps.pemaaf.score.statistics import FEWEST_CASES

_CALLS = {call.name.lower(): call for call in Call}


@require_GET
@exercise_view
@polled_exercise
def board(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    context = {
        "exercise": exercise,
        "report": ExerciseSummary(exercise),
        "phases": list(Phase)[1:-1],
        "lacks_contacts": exercise.is_unannounced and exercise.alerts.filter(contact="").exists(),
    }
    return render(request, "pemaaf/board.html", context)


@require_POST
@exercise_view
def call(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    """The button is named for the call, and its value is one hospital's alert or `all`."""
    with reporting_refusal(request):
        for name in _CALLS.keys() & request.POST.keys():
            chosen = None if request.POST[name] == "all" else [posted_id(request, name)]
            dispatching.make_call(exercise, _CALLS[name], chosen)
            if chosen and "stay" in request.GET:
                return redirect("pemaaf:telephone", exercise.pk, chosen[0])
    return redirect(exercise)


@require_POST
@exercise_view
def propose(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    with reporting_refusal(request):
        dispatching.propose_distribution(exercise)
    return redirect("pemaaf:patients", exercise.pk)


@exercise_view
@polled_exercise
def patients(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    if request.method == "POST":
        ticked = request.POST.getlist("patient")
        numbers = [int(each) for each in ticked if each.isdecimal() and len(each) < 10]
        to = None if request.POST.get("to") == "nowhere" else posted_id(request, "to")
        with reporting_refusal(request):
            dispatching.move_casualties(exercise, numbers, to)
            messages.success(request, _("Patients moved: %(count)d.") % {"count": len(numbers)})
        return redirect("pemaaf:patients", exercise.pk)
    context = {"exercise": exercise, "report": ExerciseSummary(exercise)}
    return render(request, "pemaaf/patients.html", context)


@require_POST
@exercise_view
def finish(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    with reporting_refusal(request):
        dispatching.finish_exercise(exercise)
    return redirect("pemaaf:result", exercise.pk)


@exercise_view
def telephone(request: MemberRequest, exercise: Exercise, alert_id: int) -> HttpResponse:
    """One hospital: its link, what to say to it in a call, and a form for what it says."""
    alert = get_object_or_404(exercise.alerts, pk=alert_id)
    unanswered = (each for each in Call if not alert.exchange(each).answered_at)
    open_call = _CALLS.get(request.GET.get("call", "")) or next(unanswered, Call.THIRD)
    part = HospitalSummary.of(alert)
    stop_if_seen(request, part.mark(open_call))
    if request.htmx:
        return render(request, "pemaaf/parts/changed.html", {"open_call": open_call})
    form_class = {Call.FIRST: ScoreForm, Call.SECOND: DecisionForm}.get(open_call)
    form = form_class(request.POST or None, alert, AnswerChannel.TELEPHONE) if form_class else None
    if form:
        guard(form, ignoring=["called_at"])
    if form and saved(form, form.record):
        return redirect(exercise)
    if not form and request.method == "POST":
        with reporting_refusal(request):
            heard = Heard(AnswerChannel.TELEPHONE, called_at=alert.told_at or now())
            acknowledge(alert, heard, patients=request.POST.get("patients"))
            return redirect(exercise)
        return redirect(request.get_full_path())
    context = {
        "exercise": exercise,
        "alert": alert,
        "part": part,
        "calls": list(_CALLS.items()),
        "open_call": open_call,
        "form": form,
        "shared": share(request, hospital_links(exercise, [alert])[0]),
    }
    return render(request, "pemaaf/telephone.html", context)


@exercise_view
@polled_exercise
def result(request: MemberRequest, exercise: Exercise) -> HttpResponse:
    if not exercise.is_finished:
        return redirect(exercise)
    if request.method == "POST":
        results.request_result(exercise)
        return redirect(request.path)
    # In this order, a job that ends between the two still shows as working, and reloads the page.
    job, drawn = results.result_job(exercise), read_document(results.ResultFiles(exercise).map)
    context = {
        "exercise": exercise,
        "report": ExerciseSummary(exercise),
        # Drawn by `Drawing`, which escapes every text.
        "map": drawn and mark_safe(drawn.decode()),
        "job": None if drawn else job or results.request_result(exercise),
    }
    return render(request, "pemaaf/result.html", context)


@require_GET
@exercise_view
def download(request: MemberRequest, exercise: Exercise, extension: str) -> HttpResponse:
    with reporting_refusal(request):
        return results.result_download(exercise, extension)
    return redirect("pemaaf:result", exercise.pk)


@require_GET
def study(request: MemberRequest) -> HttpResponse:
    form = StudyForm(request.GET)
    found = study_exercises(request.user.organisation, form.chosen_version, form.chosen_criterion)
    context = {"form": form, "study": found, "curve": draw_roc(found.roc), "fewest": FEWEST_CASES}
    return render(request, "pemaaf/study.html", context)
