"""The slides. They are model-written, and have not been reviewed by a clinician."""

from django.utils.translation import gettext as _

from apps.drills.domain.posts import Posts
from apps.drills.lectures.decks.command import command_slides
from apps.drills.lectures.decks.policy import policy_slides
from apps.drills.lectures.decks.slides import Slide
from apps.drills.lectures.decks.triage import triage_objectives, triage_slides
from apps.drills.lectures.domain.attachments import policy_of
from apps.drills.lectures.domain.examples import examples_of
from apps.drills.models import Drill, Lecture
from apps.scenarios.triage import protocols_in

__all__ = ["Slide", "deck_of", "objectives_of"]


def objectives_of(drill: Drill, lecture: Lecture) -> tuple[str, ...]:
    return {
        Lecture.COMMAND: (
            _("Say why a scene with many patients needs one person in command"),
            _("Draw the command structure, and name each post's job"),
            _("Fill the posts as people arrive, even with few of them"),
        ),
        Lecture.POLICY: (
            _("Know what our policy settles, and where to look it up"),
            _("Work from a post's checklist, and keep both logs"),
            _("Spot the frequent mistakes before you make them"),
        ),
        Lecture.TRIAGE: triage_objectives(protocols_in(drill.protocol)),
    }[lecture]


def deck_of(drill: Drill, lecture: Lecture) -> list[Slide]:
    opening = Slide(
        str(lecture.label),
        objectives_of(drill, lecture),
        _("Allow 15 to 20 minutes. Read out the objectives: the afternoon will test them."),
        "opening",
    )
    labels = {each.post: each.post.label for each in Posts(drill.organisation_id)}
    match lecture:
        case Lecture.COMMAND:
            return [opening, *command_slides(examples_of(drill), labels)]
        case Lecture.POLICY:
            return [opening, *policy_slides(policy_of(drill), drill.emergency_phrase, labels)]
        case Lecture.TRIAGE:
            return [opening, *triage_slides(protocols_in(drill.protocol), examples_of(drill))]
