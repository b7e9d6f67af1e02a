"""What a controller's phone is told: the injects that are theirs, and what has come of each."""

from typing import Any

from apps.control.domain.phone_states import common_state
from apps.control.domain.phone_users import PhoneUser
from apps.control.domain.snapshot import Snapshot
from apps.objectives.msel.reading import MselLine, read_part
from apps.runs.records.matches import inject_match


def controller_state(snapshot: Snapshot, phone_user: PhoneUser) -> dict[str, Any]:
    """All their injects at once, so that the phone can bring each up with no signal."""
    session = snapshot.run.session
    lines = read_part(session).lines if session and phone_user.participant else []
    own = [_inject(line) for line in lines if line.controller == phone_user.participant]
    return {**common_state(snapshot, snapshot.run.name), "injects": own}


def controllers_by_cue(snapshot: Snapshot) -> dict[str, str]:
    """For the control room, by each cue's subject. Its own injects are left out."""
    run = snapshot.run
    if run.session is None or run.is_quick or not snapshot.cues:
        return {}
    lines = read_part(run.session, snapshot.record).lines
    return {inject_match(x.inject.number).name: name for x in lines if (name := x.named_controller)}


def _inject(line: MselLine) -> dict[str, Any]:
    inject, match = line.inject, inject_match(line.inject.number)
    parties = " → ".join(filter(None, [inject.sender, inject.recipient]))
    return {
        "subject": match.name,
        "match": match.id,
        "due_s": 60 * inject.minute,
        "is_only_watched": line.is_only_watched,
        "texts": {
            "number": inject.own_number,
            "kind": inject.kind,
            "route": " · ".join(filter(None, [parties, inject.method])),
            "message": inject.message,
            "notes": inject.notes,
            "expected": inject.expected_action,
        },
        "entries": [
            {"kind": each.kind, "at": each.time.timestamp() * 1000}
            for each in ((line.cue.outcome, line.cue.response) if line.cue else ())
            if each
        ],
    }
