"""The run of a session on the schedule. It follows the plan until it is played."""

from datetime import timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.drills.domain.locking import lock_day
from apps.drills.models import Session
from apps.jobs.domain import queue_job
from apps.runs.domain.changes import REREAD_LOGS, follow_units, raise_revision
from apps.runs.models import Run
from apps.scenarios.scripts import Script, to_document

_FOLLOWED = ["name", "place", "time_zone", "call", "end", "scenario"]


@transaction.atomic
def run_for(session: Session) -> Run:
    """The session's run, made if need be."""
    lock_day(session.drill)
    if run := Run.objects.filter(session=session).first():
        return run
    if session.scenario is None:
        raise InputError(_("Choose a scenario for “%(session)s” first.") % {"session": session})
    drill = session.drill
    run = Run(drill=drill, session=session, follows_schedule=True, is_simulated=drill.is_simulated)
    _copy_plan(run, session, session.scenario.script)
    run.save()
    _follow_incidents(run, session.scenario.script)
    follow_units(run)
    return run


def follow_session(run: Run) -> None:
    """Under its lock, take over the session's scenario and, unless set by hand, its times."""
    session = run.session
    if session is None or session.scenario is None:
        return
    before = [getattr(run, name) for name in _FOLLOWED]
    _copy_plan(run, session, session.scenario.script)
    if before != [getattr(run, name) for name in _FOLLOWED]:
        run.save(update_fields=_FOLLOWED)
        _follow_incidents(run, session.scenario.script)
        queue_job(REREAD_LOGS, run.drill.organisation_id, run_id=run.pk)
        raise_revision(run)


def _copy_plan(run: Run, session: Session, script: Script) -> None:
    if run.script is None or run.script.title != script.title:
        run.name = f"{session.title}: {script.title}"[:200]
    run.scenario = to_document(script)
    if run.follows_schedule:
        run.call, run.end = session.starts_at, session.ends_at
        run.place, run.time_zone = session.place or run.drill.place, run.drill.time_zone


@organisation_language()
def _follow_incidents(run: Run, script: Script) -> None:
    numbers = [incident.number for incident in script.incidents]
    run.incidents.exclude(number=None).exclude(number__in=numbers).delete()
    for incident in script.incidents:
        call = min(run.call + timedelta(minutes=incident.minute), run.end - timedelta(seconds=1))
        name = _("Incident %(number)d") % {"number": incident.number}
        run.incidents.update_or_create(
            number=incident.number, defaults={"name": name, "call": call}
        )
