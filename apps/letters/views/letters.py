"""A day's letters: their wording, their files, and the waivers that come back."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, choice_or_404
from apps.common.documents.fonts import unprintable
from apps.common.text import fingerprint
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.drills.models import Drill
from apps.drills.views.changes import announce_moves
from apps.jobs.access import file_or_wait
from apps.letters.access import get_letter
from apps.letters.domain import samples
from apps.letters.domain.files import Grouping, LetterFiles, fetch_merge_sheet, fetch_own_letter
from apps.letters.domain.letters import DayLetters, letter_text, save_letter_text
from apps.letters.domain.mailing import mail_needing_a_look
from apps.letters.domain.waivers import mark_waiver
from apps.letters.forms import LetterTextForm
from apps.objectives.access import exercise_planner_view


@exercise_planner_view
def overview(request: MemberRequest, drill: Drill) -> HttpResponse:
    day = DayLetters(drill)
    shown = [(x.participant.pk, x.name, x.agency, x.is_minor) for x in day.letters]
    waivers = [(x.needs_waiver, x.waiver_returned_on) for x in day.letters]
    mail_news = mail_needing_a_look(day)
    heading = drill.name, drill.date, drill.place
    stop_if_seen(request, fingerprint(repr([heading, shown, waivers, day.gaps, mail_news])))
    asked = [each for each in day.letters if each.needs_waiver]
    context = {
        "drill": drill,
        "day": day,
        "mail_news": mail_news,
        "waivers_asked": len(asked),
        "waivers_returned": sum(bool(each.waiver_returned_on) for each in asked),
        "unprintable": unprintable(each.name for each in day.letters),
    }
    return render(request, "letters/overview.html", context)


@exercise_planner_view
def edit_text(request: MemberRequest, drill: Drill) -> HttpResponse:
    form = LetterTextForm(request.POST or None, instance=letter_text(drill))
    guard(form)
    if saved(form, lambda: save_letter_text(form.instance)):
        messages.success(request, _("Saved."))
        return redirect("letters:overview", drill.pk)
    context = {"drill": drill, "form": form, "sample": samples.WAIVER}
    return render(request, "letters/text.html", context)


@require_POST
@exercise_planner_view
def tick_waiver(request: MemberRequest, drill: Drill) -> HttpResponse:
    """The button's name is what to do, and its value the participant."""
    is_returned = "returned" in request.POST
    chosen = posted_id(request, "returned" if is_returned else "undo")
    with reporting_refusal(request):
        for participant in drill.participants.filter(pk=chosen):
            announce_moves(request, mark_waiver(participant, is_returned=is_returned))
    return redirect("letters:overview", drill.pk)


@exercise_planner_view
def files(request: MemberRequest, drill: Drill, grouping: str) -> HttpResponse:
    with reporting_refusal(request):
        fetched = LetterFiles(DayLetters(drill), choice_or_404(Grouping, grouping)).fetch()
        return file_or_wait(fetched)
    return redirect("letters:overview", drill.pk)


@exercise_planner_view
def sheet(request: MemberRequest, drill: Drill) -> HttpResponse:
    with reporting_refusal(request):
        return fetch_merge_sheet(DayLetters(drill), request.GET.get("format", "xlsx"))
    return redirect("letters:overview", drill.pk)


@exercise_planner_view
def own_letter(request: MemberRequest, drill: Drill, participant_id: int) -> HttpResponse:
    return fetch_own_letter(get_letter(drill, participant_id))
