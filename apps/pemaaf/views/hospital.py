"""A hospital's own page. It shows that hospital's part and nothing of any other."""

from enum import StrEnum

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from apps.accounts.access import link_required
from apps.accounts.models import Link
from apps.common.web.forms import saved
from apps.common.web.messages import reporting_refusal
from apps.common.web.polling import no_change
from apps.pemaaf.domain.answers import BY_LINK, PATIENTS_CHANGED, acknowledge
from apps.pemaaf.domain.exercises import HOSPITAL_LINK
from apps.pemaaf.domain.report import HospitalSummary
from apps.pemaaf.forms.scoring import DecisionForm, ScoreForm
from apps.pemaaf.models import Alert, AnswerChannel, Call


class _Step(StrEnum):
    WAITING = "waiting"
    SCORING = "scoring"
    SCORED = "scored"
    DECIDING = "deciding"
    DECIDED = "decided"
    OVER = "over"


_FORMS: dict[_Step, type[ScoreForm | DecisionForm]] = {
    _Step.SCORING: ScoreForm,
    _Step.DECIDING: DecisionForm,
}


@link_required(HOSPITAL_LINK)
def hospital(request: HttpRequest, link: Link) -> HttpResponse:
    alerts = Alert.objects.select_related("exercise__organisation")
    alert = get_object_or_404(alerts, pk=link.subject, exercise__organisation=link.organisation)
    part = HospitalSummary.of(alert) if alert.told_at else HospitalSummary(0, alert, [])
    step, told, said = _step_of(alert), _told_mark(part), _said_mark(part)
    is_polling = "HX-Request" in request.headers
    if is_polling and request.GET.get("step") != step:
        return HttpResponseClientRedirect(request.path)
    if is_polling and (request.GET.get("told"), request.GET.get("said", "")) == (told, said):
        return no_change()
    if "acknowledge" in request.POST:
        with reporting_refusal(request):
            # What it confirms must be the list that it was looking at.
            if request.POST["acknowledge"] == told:
                acknowledge(alert, BY_LINK, patients=part.patients_mark)
            elif not alert.acknowledged_at:
                messages.warning(request, PATIENTS_CHANGED[AnswerChannel.LINK])
        return redirect(link)
    if request.method == "POST" and (step not in _FORMS or request.POST.get("step") != step):
        messages.error(request, _("That call has been answered already, or the exercise is over."))
        return redirect(link)
    form = _FORMS[step](request.POST or None, alert, AnswerChannel.LINK) if step in _FORMS else None
    if form and saved(form, form.record):
        return redirect(link)
    context = {
        "exercise": alert.exercise,
        "alert": alert,
        "part": part,
        "step": step.value,
        "told": told,
        "said": said,
        "form": form,
    }
    template = "pemaaf/phone/news.html" if is_polling else "pemaaf/phone/hospital.html"
    return render(request, template, context)


def _step_of(alert: Alert) -> _Step:
    steps = {
        _Step.OVER: alert.exercise.is_finished,
        _Step.WAITING: not alert.alerted_at,
        _Step.DECIDED: alert.decided_at,
        _Step.SCORING: not alert.scored_at,
        _Step.DECIDING: alert.asked_at,
    }
    return next((step for step, holds in steps.items() if holds), _Step.SCORED)


def _told_mark(part: HospitalSummary) -> str:
    """It changes whenever what the hospital was told does."""
    told, acknowledged = part.alert.exchange(Call.THIRD)
    return f"{part.patients_mark if told else 0}-{int(acknowledged is not None)}"


def _said_mark(part: HospitalSummary) -> str:
    """It changes whenever dispatch corrects one of its answers."""
    answered = (each for each in (Call.FIRST, Call.SECOND) if part.alert.exchange(each).answered_at)
    return "-".join(map(part.mark, answered))
