"""A scenario talked through at a table, step by step."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.control.domain.snapshot import Snapshot
from apps.runs.records import EventKind, EventRecord
from apps.scenarios.scripts import Script


@dataclass(frozen=True)
class TabletopStep:
    title: str
    instruction: str
    to_read: list[str]
    done: EventRecord | None


def tabletop_steps(snapshot: Snapshot) -> list[TabletopStep]:
    script = snapshot.record.scenario or Script(title="")
    drill = _("This is a drill.")
    steps = [
        (
            _("Dispatch call"),
            _("Start the clock, and read this out. The commander answers, and arrives."),
            [f"{drill} {script.dispatch} {drill}"] if script.dispatch else [],
        ),
        (
            _("The scene"),
            _("Describe what the commander sees."),
            [script.story] * bool(script.story),
        ),
        (
            _("First report"),
            _(
                "Listen for: major incident declared, exact place, type, hazards, access, number "
                "of casualties, and services. Note each request in the resource log."
            ),
            [],
        ),
        (
            _("Arrivals"),
            _("Announce each resource as it falls due. The commander gives it a role."),
            [],
        ),
        (
            _("Triage"),
            _("Choose a patient on the board, answer what is asked, and record the tag."),
            [],
        ),
        (
            _("Patient report"),
            _("The transport leader reports to the base hospital. By the log, it should say:"),
            _patient_report(snapshot),
        ),
    ]
    done = {each.subject: each for each in snapshot.record.counted if each.kind == EventKind.STEP}
    return [TabletopStep(*step, done.get(step[0])) for step in steps]


def _patient_report(snapshot: Snapshot) -> list[str]:
    counts = [f"{each.tagged} {each.category.word}" for each in snapshot.counts if each.tagged]
    if not counts:
        return [_("Nobody has been tagged yet.")]
    lines = [_("We have %(counts)s.") % {"counts": ", ".join(counts)}]
    for patient in snapshot.transports:
        course, left = patient.course, patient.course.last(EventKind.LEFT)
        facts = [course.tag and course.tag.word, left and left.subject, patient.destination]
        words = {"label": course.label, "facts": ", ".join(str(each) for each in facts if each)}
        lines.append(_("Patient %(label)s: %(facts)s.") % words)
    return lines
