"""A quick drill's one page, from printing to its debrief, and its shifts side by side."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import reswap

from apps.accounts.access import MemberRequest
from apps.accounts.domain import links
from apps.common.text import fingerprint
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.control.domain import directing
from apps.control.domain.safety import recent_phones, stop_in_force
from apps.control.domain.snapshot import Snapshot
from apps.control.domain.starting_over import start_over
from apps.control.models import Phone
from apps.debriefs.figures.minutes import in_both_widths
from apps.debriefs.figures.story import draw_story
from apps.quick.access import quick_view
from apps.quick.domain.drills import end_quick_drill, hours_credited, start_quick_drill
from apps.quick.domain.responders import join_link
from apps.quick.domain.results import Results
from apps.quick.domain.story import tell_story
from apps.quick.models import QuickDrill
from apps.quick.views.printing import debrief_response
from apps.runs.domain.live import lift_stop
from apps.runs.models import Run


@never_cache
@quick_view
def drill(request: MemberRequest, quick: QuickDrill) -> HttpResponse:
    """Until the end it shows no answer, since the crew gathers round it to scan the code."""
    run, day, link = quick.run, quick.drill, join_link(quick)
    has_ended = run.phase == Run.Phase.ENDED
    crew, phones = list(day.participants.coming()), [] if has_ended else _phones(quick)
    outdated = links.outdated_on_paper(request, day.organisation).filter(pk=link.pk)
    facts = {
        "has_repeats": quick.shifts.count() > 1,
        "last_turn": directing.last_turn(run),
        "is_printed": bool(link.printed_address),
    }
    people = [(str(each), str(each.unit), str(each.hours)) for each in crew]
    state = [day.name, str(day.date), run.phase, has_ended and run.revision, outdated.exists()]
    frame = fingerprint([state, link.token, facts, people])
    stop_if_seen(request, f"{frame}-{fingerprint([run.revision, phones])}")
    context = {"quick": quick, "run": run, "snapshot": Snapshot(run), "phones": phones, **facts}
    if request.htmx and request.GET.get("seen", "").startswith(frame):
        news = render(request, "quick/parts/news.html", {**context, "is_news": True})
        return reswap(news, "none")
    context |= {"crew": crew, "stop": stop_in_force(day.pk)}
    if has_ended:
        results = Results(run)
        story = tell_story(results)
        context |= {"results": results, "hours": hours_credited(quick)}
        context["story"] = story and in_both_widths(partial(draw_story, story))
    else:
        context |= {"shared": links.share(request, link), "outdated": outdated}
    return render(request, "quick/drill.html", context)


@require_POST
@quick_view
def clock(request: MemberRequest, quick: QuickDrill) -> HttpResponse:
    def end() -> None:
        if last_entry := end_quick_drill(quick):
            ended = _("It had been left running, so it ended with its last entry, at %s.")
            messages.warning(request, ended % f"{timezone.localtime(last_entry):%H:%M}")

    run, action = quick.run, request.POST.get("do", "")
    actions: dict[str, Callable[[], None]] = {
        "start": lambda: start_quick_drill(quick),
        "pause": lambda: directing.pause(run),
        "stop": lambda: directing.stop(run),
        "resume": lambda: directing.resume(run, posted_id(request, "seen")),
        "lift": lambda: lift_stop(run, by=directing.control_room()),
        "end": end,
        "start-over": lambda: start_over(run),
    }
    if action not in actions:
        raise BadRequest
    if action == "start-over" and not request.user.is_coordinator:
        raise PermissionDenied
    with reporting_refusal(request):
        actions[action]()
    return redirect(quick)


@quick_view
def debrief_pdf(request: MemberRequest, quick: QuickDrill) -> HttpResponse:
    with reporting_refusal(request):
        return debrief_response(request, quick)
    return redirect(quick)


@never_cache
@quick_view
def shifts(request: MemberRequest, quick: QuickDrill) -> HttpResponse:
    series = [(each, each.drill.participants.coming().count()) for each in quick.shifts]
    stop_if_seen(request, fingerprint([(x.pk, x.run.revision, str(x), size) for x, size in series]))
    played = [(x, size, Results(x.run)) for x, size in series if x.run.phase == Run.Phase.ENDED]
    context: dict[str, Any] = {
        "quick": quick,
        "played": played,
        "waiting": [each for each, _size in series if each.run.phase != Run.Phase.ENDED],
        "by_patient": [],
    }
    if len({each.script.patients for each, _size, _results in played}) == 1:
        context["by_patient"] = list(zip(*(x.patients for _q, _size, x in played), strict=False))
    return render(request, "quick/shifts.html", context)


def _phones(quick: QuickDrill) -> list[tuple[str, bool]]:
    """Who holds each, and whether it has fallen quiet."""
    quiet_since = timezone.now() - Phone.QUIET_AFTER
    return [
        (str(x.participant or x.role), x.seen_at < quiet_since) for x in recent_phones(quick.pk)
    ]
