"""Finding whose phone is calling, by the link in its address."""

from collections.abc import Callable
from functools import wraps

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone

from apps.accounts.access import View, link_required
from apps.accounts.models import Link
from apps.common.triage_systems import using_system
from apps.control.domain.phone_users import PHONE_LINK, PhoneUser
from apps.drills.domain.personal_links import PERSONAL_LINK
from apps.drills.roles import Place, Role
from apps.drills.roles.vocabulary import OBSERVER, SCENE_EVALUATOR
from apps.drills.views.phones import linked_participant
from apps.runs.access import get_run
from apps.runs.models import Run
from apps.tracking.loggers.domain.lending import open_run


def by_run_link(view: Callable[..., HttpResponseBase]) -> View:
    @link_required(PHONE_LINK)
    @wraps(view)
    def with_phone_user(request: HttpRequest, link: Link) -> HttpResponseBase:
        run_id, _colon, card = link.subject.partition(":")
        place = Place(Role.PATIENT, card=int(card)) if card else SCENE_EVALUATOR
        run = get_run(link.organisation, run_id)
        with timezone.override(run.zone), using_system(run.system):
            return view(request, PhoneUser(run, place, link.get_absolute_url()))

    return with_phone_user


def by_personal_link(view: Callable[..., HttpResponseBase]) -> View:
    """Their role is looked up each time, since it can change while the page is open."""

    @link_required(PERSONAL_LINK)
    @wraps(view)
    def with_phone_user(request: HttpRequest, link: Link, session_id: int) -> HttpResponseBase:
        participant = linked_participant(link)
        runs = Run.objects.filter(drill=participant.drill_id, session=session_id)
        run = runs.select_related("drill__organisation").first()
        if run is None:
            sessions = participant.drill.sessions.played().exclude(scenario=None)
            run = open_run(get_object_or_404(sessions, pk=session_id))
        held = participant.assignments.filter(session=session_id).first()
        place = held.place if held else OBSERVER
        path = reverse("control:own-phone", args=[link.token, session_id])
        with timezone.override(run.zone), using_system(run.system):
            return view(request, PhoneUser(run, place, path, participant))

    return with_phone_user
