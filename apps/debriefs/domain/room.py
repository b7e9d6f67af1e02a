"""The room at a hot debrief: its link, which opens nothing else, and who speaks in what order."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.accounts.domain.links import ensure_link, find_link
from apps.accounts.models import Link
from apps.common.text.active_language import organisation_language
from apps.drills.domain.checklists import checklists_of
from apps.drills.models import Assignment
from apps.drills.roles import Place, Post, Role
from apps.runs.models import Run

SHARED_DEBRIEF = "debriefs:shared"


@dataclass(frozen=True)
class Speaker:
    title: str
    prompt: str
    posts: tuple[Post, ...] = ()
    """Whose checklists to show meanwhile."""


@organisation_language()
def share_debrief(run: Run) -> Link:
    return ensure_link(run, SHARED_DEBRIEF, _("Debrief: %(run)s") % {"run": run.name})


def debrief_link(run: Run) -> Link | None:
    return find_link(run.drill.organisation, SHARED_DEBRIEF, run.pk)


def speaking_order(run: Run) -> list[Speaker]:
    """Leaders, the commander first; then evaluators, shadows, patients, observers and staff.

    A role that nobody held in the run's session is left out.
    """
    held = {each.place for each in Assignment.objects.filter(session=run.session_id or 0)}
    places = sorted(held, key=lambda place: place.order)
    posts = [x.post for x in places if x.post and x.role is Role.LEADER] or [
        each.post for each in checklists_of(run.drill)
    ]
    own_critique = _("What went well at your post, and what would you do differently?")
    order = [Speaker(Place(Role.LEADER, x).title, own_critique, x.duties) for x in posts]
    groups = {
        Role.EVALUATOR: Speaker(_("Evaluators"), _("What was complete, and what was timely?")),
        Role.SHADOW: Speaker(_("Shadows"), _("What did you see that your leader could not?")),
        Role.PATIENT: Speaker(_("Patients"), _("How were you found, tagged and looked after?")),
        Role.OBSERVER: Speaker(_("Observers"), _("How did it look from outside?")),
    }
    roles = {place.role for place in held}
    order += [speaker for role, speaker in groups.items() if role in roles or not roles]
    staff_prompt = _("What did you see from your post, and was everyone safe?")
    order += [Speaker(x.title, staff_prompt) for x in places if x.role is Role.STAFF]
    return [*order, Speaker(_("Anyone else"), _("What should change before the next one?"))]
