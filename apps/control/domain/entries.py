"""Taking in what a phone has recorded."""

import uuid
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import IO, Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.control.domain.guides import GUIDE, store_answer, withdraw_answer
from apps.control.domain.phone_users import PhoneUser
from apps.control.domain.timekeeping import go_on, shift_of
from apps.drills.domain.posts import Posts
from apps.drills.roles import Place, Role
from apps.runs.domain.changes import locked_clock
from apps.runs.domain.live_state import CLOCKS_MAY_DIFFER_BY, time_in
from apps.runs.domain.photos import attach_photo, shrink_photo
from apps.runs.domain.timeline import UsedIdError, note_event, restore_event
from apps.runs.models import Event, Run
from apps.runs.records import EventKind, EventRecord, Match, make_event
from apps.runs.records.kinds import CUE_KINDS, PATIENT_STAGES, RESPONSE_KINDS
from apps.runs.records.wording import players_title

_BY_EVALUATORS = {*PATIENT_STAGES, EventKind.CHECKED, EventKind.NOTE, EventKind.PHOTO}
_BY_ACTORS = {EventKind.REPORTED, EventKind.TREATED}
_BY_RESPONDERS = {EventKind.TRIAGED, EventKind.TREATED}
_BY_CONTROLLERS = {*CUE_KINDS, *RESPONSE_KINDS}
_MARKS = {"0", "1", "2"}
_RESTORED = "restored"


@organisation_language()
def role_of(phone_user: PhoneUser, post: str) -> str:
    """An evaluator says on the phone whom they are watching."""
    return _evaluator_title(phone_user, post) if phone_user.is_evaluator else phone_user.title


@organisation_language()
def _evaluator_title(phone_user: PhoneUser, post: str) -> str:
    entry = Posts(phone_user.run.drill.organisation_id).find(post) if post else None
    return Place(Role.EVALUATOR, entry.post if entry else None).title


def receive_entry(
    phone_user: PhoneUser, entry: dict[str, Any], photo: IO[bytes] | None = None
) -> None:
    """Returns once it is stored. Raises `InputError` with a reason for the phone to show."""
    run = phone_user.run
    jpeg = shrink_photo(photo) if photo and entry["kind"] == EventKind.PHOTO else None
    with locked_clock(run):
        if stored := run.events.filter(uid=entry["uid"]).first():
            _require_repeat(phone_user, entry, stored)
        elif phone_user.is_responder and _is_after_the_end(phone_user, entry):
            raise InputError(_("The drill had ended, so this does not count."))
        elif entry["kind"] in {Event.WITHDRAWN, _RESTORED}:
            _undo(phone_user, entry)
        elif entry["kind"] == GUIDE and phone_user.may_record:
            at = min(_moment(phone_user, entry), time_in(run, timezone.now()))
            store_answer(phone_user, entry, _evaluator_title(phone_user, entry["post"]), at)
        else:
            _store(phone_user, entry, jpeg)


def _is_after_the_end(phone_user: PhoneUser, entry: dict[str, Any]) -> bool:
    """From then on a responder has been shown the answers."""
    run = phone_user.run
    return run.phase == Run.Phase.ENDED and _moment(phone_user, entry) > run.end


def _store(phone_user: PhoneUser, entry: dict[str, Any], jpeg: bytes | None) -> None:
    run = phone_user.run
    _check(phone_user, entry, has_photo=jpeg is not None)
    if run.is_live:
        go_on(run)
    event, now = _event(phone_user, entry), timezone.now()
    if event.time > now + CLOCKS_MAY_DIFFER_BY:  # nothing happens after it is heard of
        event = replace(event, time=now.replace(microsecond=0))
    # A mark replaces no other: the latest counts, and undoing it uncovers the one before.
    is_mark = event.kind == EventKind.CHECKED
    corrects = None if is_mark else _corrected(phone_user, entry["corrects"])
    participant_id = phone_user.participant.pk if phone_user.participant else None
    stored = note_event(
        run,
        event,
        uid=entry["uid"],
        corrects=corrects,
        participant_id=participant_id,
        unit_id=entry["unit_id"] if phone_user.may_record else phone_user.unit_id,
    )
    if jpeg:
        attach_photo(stored, jpeg)


def _undo(phone_user: PhoneUser, entry: dict[str, Any]) -> None:
    """Withdraw an entry or put it back, whatever the control room has made of it since."""
    latest = _corrected(phone_user, entry["corrects"])
    if latest is None:
        withdraw_answer(phone_user.run, entry["corrects"], is_withdrawn=entry["kind"] != _RESTORED)
        return
    while later := latest.corrections.first():
        latest = later
    is_withdrawn = latest.kind == Event.WITHDRAWN
    if entry["kind"] == _RESTORED and is_withdrawn:
        restore_event(latest, uid=entry["uid"])
    elif entry["kind"] == Event.WITHDRAWN and not is_withdrawn:
        note_event(
            phone_user.run,
            EventRecord(latest.happened_at, Event.WITHDRAWN, by=role_of(phone_user, entry["post"])),
            uid=entry["uid"],
            corrects=latest,
            participant_id=phone_user.participant.pk if phone_user.participant else None,
        )


def _require_repeat(phone_user: PhoneUser, entry: dict[str, Any], stored: Event) -> None:
    """A repeat is acknowledged even if it could not be recorded now. Anything else is not."""
    if entry["kind"] in {Event.WITHDRAWN, _RESTORED}:
        is_withdrawal = entry["kind"] == Event.WITHDRAWN
        replaced = stored.corrects
        while replaced and replaced.uid != entry["corrects"]:
            replaced = replaced.corrects
        if replaced is None or is_withdrawal != (stored.kind == Event.WITHDRAWN):
            raise UsedIdError
        return
    event = _event(phone_user, entry)
    was_early = event.time > stored.received_at
    is_same_time = was_early or abs(event.time - stored.happened_at) <= CLOCKS_MAY_DIFFER_BY
    note_event(phone_user.run, event, uid=stored.uid, has_own_time=not is_same_time)


def _allowed_kinds(phone_user: PhoneUser) -> set[EventKind]:
    if phone_user.is_responder:
        return _BY_RESPONDERS
    own = _BY_CONTROLLERS if phone_user.is_controller else _BY_ACTORS if phone_user.card else set()
    return own | (_BY_EVALUATORS if phone_user.may_record else set())


def _corrected(phone_user: PhoneUser, uid: uuid.UUID | None) -> Event | None:
    """Only the phone that made an entry knows its id. One that was refused is not there."""
    corrects = phone_user.run.events.filter(uid=uid).first() if uid else None
    if corrects and corrects.kind not in _allowed_kinds(phone_user):
        raise InputError(_("You cannot change that entry. Tell the control room."))
    return corrects


def _check(phone_user: PhoneUser, entry: dict[str, Any], *, has_photo: bool) -> None:
    kind, patient = entry["kind"], entry["patient"]
    if kind not in _allowed_kinds(phone_user):
        raise InputError(_("Your role cannot record this. Tell the control room."))
    names_patient = (phone_user.may_record or phone_user.is_responder) and patient
    if names_patient and not phone_user.run.patients.filter(label=patient).exists():
        raise InputError(_("This run has no patient %(label)s.") % {"label": patient})
    if kind == EventKind.CHECKED and entry["value"] not in _MARKS:
        raise InputError(_("A mark is 2, 1 or 0."))
    if kind == EventKind.PHOTO and not has_photo:
        raise InputError(_("The phone no longer has the picture."))


@organisation_language()
def _event(phone_user: PhoneUser, entry: dict[str, Any]) -> EventRecord:
    own = str(phone_user.place.card) if phone_user.card else None
    patient = entry["patient"] if own is None or phone_user.may_record else own
    is_own = patient == own or entry["kind"] in _BY_CONTROLLERS
    by = phone_user.place.title if is_own else _evaluator_title(phone_user, entry["post"])
    if phone_user.is_responder:
        by = players_title(is_one_person=phone_user.participant is not None)
    moment = _moment(phone_user, entry)
    event = make_event(moment, entry["kind"], patient, entry["value"], entry["subject"], by)
    event = replace(event, unit=entry["unit"] if phone_user.may_record else "")
    return replace(event, match=Match(entry["match"])) if entry["match"] else event


def _moment(phone_user: PhoneUser, entry: dict[str, Any]) -> datetime:
    moment = datetime.fromtimestamp(entry["at"] // 1000, UTC)
    if entry["shift"] is not None:
        moment += shift_of(phone_user.run) - timedelta(seconds=entry["shift"] // 1000)
    return moment
