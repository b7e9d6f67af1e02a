"""An evaluator's or an actor's page, and the calls of any phone. A link is its only credential."""

import json
from collections.abc import Container
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import IO, Any
from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.contrib.staticfiles import finders
from django.core.exceptions import BadRequest
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST

from apps.accounts.access import link_required
from apps.accounts.models import Link
from apps.common.categories import Category
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.control.api.serializers import PhoneCallSerializer, PhoneEntrySerializer
from apps.control.domain import phone_states
from apps.control.domain.controllers import controller_state
from apps.control.domain.entries import receive_entry, role_of
from apps.control.domain.guides import guide_for, own_answers
from apps.control.domain.phone_users import PhoneUser, note_recorder
from apps.control.domain.safety import Sighting, check_in
from apps.control.domain.shared_state import shared_state
from apps.control.domain.snapshot import Snapshot
from apps.control.domain.timekeeping import shift_of
from apps.control.views.cards import remember_recorder
from apps.drills.domain.checklists import checklists_of
from apps.drills.domain.personal_links import PERSONAL_LINK, note_seen
from apps.drills.domain.posts import Posts
from apps.drills.models import Participant
from apps.drills.roles import Place, Role
from apps.drills.views.phones import linked_participant
from apps.runs.models import Run
from apps.runs.records.kinds import PATIENT_STAGES
from apps.runs.records.matches import Catalogue, treatment_match
from apps.scenarios.printing.entries import Entry
from apps.tracking.live.domain.devices import DEVICE_LINK, device_path
from apps.tracking.models import Device


def page(request: HttpRequest, phone_user: PhoneUser) -> HttpResponse:
    run, participant, card = phone_user.run, phone_user.participant, phone_user.card
    if not (phone_user.is_evaluator or phone_user.is_controller or card):
        return redirect(phone_user.path.removesuffix("live/") if participant else "accounts:join")
    if participant and run.session and not request.user.is_authenticated:
        note_seen(participant, run.session)
    note_recorder(phone_user)
    snapshot = Snapshot(run)
    context = {
        "run": run,
        "phone_user": phone_user,
        "state": phone_state(phone_user, snapshot),
        "categories": [each.category for each in snapshot.counts],
        "own_day": phone_user.path.rsplit("/", 3)[0] + "/" if participant else "",
        "position_url": participant and device_path(participant, run),
    }
    if phone_user.is_controller:
        return render(request, "control/phone/controller.html", context)
    if card and run.script:
        named = (treatment_match(change.unless) for change in card.changes if change.unless)
        treatments = {each.id: each for each in named}
        context |= {"entry": Entry(card, run.script), "treatments": treatments.values()}
        return render(request, "control/phone/actor.html", context)
    ids = {each.name: each.id for each in snapshot.vocabulary.choices(Catalogue.ITEMS)}
    checklists = checklists_of(run.drill)
    in_play = {phone_user.place.post, *(each.post for each in checklists)}
    posts = [
        x.post for x in Posts(run.drill.organisation_id) if not x.is_optional or x.post in in_play
    ]
    context |= {
        "places": [Place(Role.EVALUATOR, post) for post in (None, *posts)],
        "checklists": [
            (each, [(each.subject(x), ids.get(each.subject(x), ""), x) for x in each.items])
            for each in checklists
        ],
        "guide": guide_for(phone_user),
        "words": {
            "patient": _("Patient"),
            "stages": {kind: kind.label for kind in PATIENT_STAGES},
            "categories": {each: each.label for each in Category},
        },
    }
    return remember_recorder(
        request, render(request, "control/phone/evaluator.html", context), phone_user
    )


@require_POST
def sync(request: HttpRequest, phone_user: PhoneUser) -> HttpResponse:
    """Store the entries, each on its own. A call that brings none learns what has changed."""
    call = _read_call(request)
    photo = request.FILES.get("photo")
    picture = photo if isinstance(photo, UploadedFile) and len(call["entries"]) == 1 else None
    results = {
        str(entry.get("uid")): _receive(phone_user, call["phone"], entry, picture)
        for entry in call["entries"]
    }
    run = phone_user.run
    if results:
        run.refresh_from_db(fields=["revision", "phase", "call", "end"])
    snapshot = Snapshot(run)
    is_current = call["stamp"] == f"{snapshot.stamp}.{phone_user.place.key}"
    sighting = _sighting_of(call, role_of(phone_user, call["post"]), phone_user.participant)
    # A responder's phone may lose its signal before its first entry.
    sighting = replace(
        sighting,
        is_recording=phone_user.is_evaluator or phone_user.is_responder,
        run_id=run.pk if results or phone_user.is_responder else None,
    )
    # The state takes the whole log to work out, and a tap does not wait for that.
    state = None
    if not (is_current or results):
        state = phone_state(phone_user, snapshot, call["stamp"], call["known"], call["phone"])
    return _answer_call(
        run.drill_id,
        sighting,
        results=results,
        state=state,
        now=snapshot.time.timestamp() * 1000,
        shift=shift_of(run) // timedelta(milliseconds=1),
        **(phone_states.log_position(run) if results else {}),
    )


@link_required(PERSONAL_LINK)
@require_POST
@organisation_language()
def from_participant(request: HttpRequest, link: Link) -> HttpResponse:
    """A page that records nothing calls in too, to learn of a safety stop."""
    participant = linked_participant(link)
    held = participant.assignments.filter(session__run__phase__in=Run.LIVE_PHASES).first()
    role = held.place.title if held else _("Participant")
    return _answer_call(participant.drill_id, _sighting_of(_read_call(request), role, participant))


@link_required(DEVICE_LINK)
@require_POST
@organisation_language()
def from_device(request: HttpRequest, link: Link) -> HttpResponse:
    device = get_object_or_404(Device, link=link)
    role = _("Device %(logger)s") % {"logger": device.logger}
    return _answer_call(device.drill_id, _sighting_of(_read_call(request), role, None))


@login_not_required
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, since a worker can only look after pages below its own address."""
    script = Path(str(finders.find("js/phone/worker.js"))).read_bytes()
    return HttpResponse(script, content_type="text/javascript")


def _read_call(request: HttpRequest) -> dict[str, Any]:
    try:
        call = PhoneCallSerializer(data=json.loads(request.POST.get("call", "")))
    except (ValueError, RecursionError) as error:
        raise BadRequest from error
    if not call.is_valid():
        raise BadRequest
    return dict(call.validated_data)


def _sighting_of(call: dict[str, Any], role: str, participant: Participant | None) -> Sighting:
    said = {name: call[name] for name in ("waiting", "acknowledges", "clock")}
    return Sighting(call["phone"], role, participant, **said)


def _answer_call(drill_id: int, sighting: Sighting, **more: object) -> HttpResponse:
    reply = {"results": {}, "stop": check_in(drill_id, sighting)}
    return JsonResponse({**reply, "now": timezone.now().timestamp() * 1000, **more})


def _receive(
    phone_user: PhoneUser, phone: UUID, sent: object, photo: IO[bytes] | None
) -> str | None:
    """Gives the reason, if the entry is refused."""
    entry = PhoneEntrySerializer(data=sent)
    if not entry.is_valid():
        faults = (f"{name}: {errors[0]}" for name, errors in entry.errors.items())
        return _("It cannot be read (%(faults)s)") % {"faults": "; ".join(faults)}
    try:
        receive_entry(phone_user, entry.validated_data | {"phone": phone}, photo)
    except InputError as error:
        return str(error)
    return None


def phone_state(
    phone_user: PhoneUser,
    snapshot: Snapshot,
    seen: str = "",
    known: Container[str] = (),
    phone: UUID | None = None,
) -> dict[str, Any]:
    place = phone_user.place.key
    state: dict[str, Any] = {}
    if phone_user.is_evaluator:
        seen = seen.removesuffix(f".{place}")
        state = shared_state("evaluators", snapshot.run, phone_states.evaluator_state, seen)
        state = phone_states.without_known(state, known)
        state |= {"answers": own_answers(phone_user, phone)}
    elif phone_user.is_controller:
        state = controller_state(snapshot, phone_user)
    elif card := phone_user.card:
        state = phone_states.actor_state(snapshot, card, phone_user.place.title)
    else:
        state = phone_user.own_state(snapshot, known)
    return {**state, "stamp": f"{state.get('stamp', snapshot.stamp)}.{place}", "place": place}
