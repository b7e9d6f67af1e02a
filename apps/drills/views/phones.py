"""What participants open with no account: the sign-up form, and their own page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django_htmx.http import HttpResponseClientRedirect

from apps.accounts.access import MemberRequest, link_required
from apps.accounts.models import Link
from apps.common.text import fingerprint
from apps.common.triage_systems import activate_system
from apps.common.web.forms import saved
from apps.common.web.paging import page_of
from apps.common.web.polling import stop_if_seen
from apps.drills.domain import directory, personal_links
from apps.drills.domain.calendar import calendar_download
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.papers import note_roles_out
from apps.drills.forms.people import SignUpForm
from apps.drills.lectures.domain.attachments import attachment_download, policy_of
from apps.drills.models import Drill, Participant, Person, Session
from apps.drills.roles import Place

_PATIENTS_TO_A_PAGE = 100


def linked_participant(link: Link) -> Participant:
    """It also turns the clock to the day's zone, until `link_required` turns it back."""
    participants = Participant.objects.select_related("drill__organisation", "person")
    participant = get_object_or_404(
        participants, pk=link.subject, drill__organisation=link.organisation
    )
    timezone.activate(participant.drill.zone)
    activate_system(participant.drill.system)
    return participant


@link_required(personal_links.SIGN_UP_LINK)
def sign_up(request: HttpRequest, link: Link) -> HttpResponse:
    drill = get_object_or_404(Drill, pk=link.subject, organisation=link.organisation)
    timezone.activate(drill.zone)
    person = Person(organisation=drill.organisation)
    form = SignUpForm(request.POST or None, instance=person)
    if saved(form, lambda: directory.sign_up(drill, person)):
        return redirect(f"{link.get_absolute_url()}?done")
    context = {"drill": drill, "form": form, "first": drill.sessions.first(), "link": link}
    return render(request, "drills/phone/sign_up.html", context)


@link_required(personal_links.PERSONAL_LINK)
def own_day(request: MemberRequest, link: Link) -> HttpResponse:
    participant = linked_participant(link)
    drill, places = participant.drill, personal_links.places_of(participant)
    lines = [
        (session, places.get(session.pk)) for session in drill.sessions.select_related("scenario")
    ]
    plan, live = _stamp(participant, lines), personal_links.sessions_under_way(drill)
    stop_if_seen(request, f"{plan}-{fingerprint(live)}")
    _note_looking(request, participant)
    context = {
        "link": link,
        "drill": drill,
        "participant": participant,
        "lines": lines,
        "under_way": [(session, place) for session, place in lines if place and session.pk in live],
        "policy": policy_of(drill),
        # That a scenario starts or ends is no change of plan.
        "has_changed": not request.GET.get("seen", plan).startswith(plan),
    }
    return render(request, "drills/phone/day.html", context)


@link_required(personal_links.PERSONAL_LINK)
def own_scenario(request: MemberRequest, link: Link, session_id: int) -> HttpResponse:
    participant = linked_participant(link)
    sessions = participant.drill.sessions.played().filter(pk=session_id)
    place = personal_links.places_of(participant).get(session_id)
    stop_if_seen(request, _stamp(participant, [(session, place) for session in sessions]))
    if request.htmx:
        # Back to their day, since a new role's card or answers must not open by themselves.
        return HttpResponseClientRedirect(f"{link.get_absolute_url()}?seen")
    session = get_object_or_404(sessions)
    briefing = personal_links.brief(participant, session)
    _note_looking(request, participant)
    if briefing.gives_answers and not session.is_taught and not request.user.is_authenticated:
        personal_links.note_seen(participant, session)
    context = {"link": link, "participant": participant, "session": session, "briefing": briefing}
    page = page_of(request, briefing.entries, _PATIENTS_TO_A_PAGE)
    return render(request, "drills/phone/scenario.html", context | {"page": page})


@link_required(personal_links.PERSONAL_LINK)
def own_calendar(request: HttpRequest, link: Link) -> HttpResponse:
    participant = linked_participant(link)
    _note_looking(request, participant)
    roles = {pk: place.title for pk, place in personal_links.places_of(participant).items()}
    return calendar_download(participant.drill, roles)


@link_required(personal_links.PERSONAL_LINK)
def own_policy(request: HttpRequest, link: Link) -> HttpResponse:
    policy = policy_of(linked_participant(link).drill)
    return attachment_download(policy) if policy else redirect(link)


def _note_looking(request: HttpRequest, participant: Participant) -> None:
    """A coordinator who looks at someone's page has given nothing away."""
    is_first = participant.known_roles is None and not request.user.is_authenticated
    if is_first and participant.assignments.exists():
        note_roles_out(DayCast(participant.drill), [participant])


def _stamp(participant: Participant, lines: list[tuple[Session, Place | None]]) -> str:
    drill = participant.drill
    content: list[object] = [participant.person.name, participant.is_coming, drill.name, drill.date]
    content += [drill.place, drill.emergency_phrase, *drill.checklists.values_list("items")]
    content += drill.organisation.posts.values_list("name", "items")
    for each, place in lines:
        content += [
            each.title_for_players,
            each.starts_at,
            each.minutes,
            each.place,
            each.notes,
            each.is_taught,
        ]
        content += [place, each.scenario and (each.scenario.pk, each.scenario.updated_at)]
    return fingerprint(repr(content))
