"""The things to settle before a drill day that no program can settle."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.drills.models import Drill

TOPICS: dict[str, tuple[StrOrPromise, StrOrPromise]] = {
    "season": (
        _("Season"),
        _(
            "Pick a date when most responders can come, clear of deep snow and great heat. A day "
            "added to a refresher course finds them there already. Start late to drill in the "
            "cool or the dark."
        ),
    ),
    "clashes": (
        _("Clashes"),
        _("Check the training calendars of the fire service and the police."),
    ),
    "mutual_aid": (
        _("Mutual aid"),
        _(
            "Invite the neighbours who would come to a real incident, or join their drill. One "
            "long scenario needs the numbers; alternate it with short ones from year to year."
        ),
    ),
    "site": (
        _("Site"),
        _(
            "You need a room with a projector, a large car park and some rough ground; somewhere "
            "out of sight for responders to wait; and an area for observers."
        ),
    ),
    "safety": (
        _("Safety"),
        _(
            "Name a safety officer, walk the ground, and keep one crew free for real injuries. "
            "See to water, toilets and shade, and to an adult for every child."
        ),
    ),
    "dispatch": (
        _("Dispatch"),
        _(
            "Have your own dispatchers take part and stay for the debrief. Use the usual radios, "
            "and warn whoever else listens to the channel."
        ),
    ),
    "base_hospital": (
        _("Base hospital"),
        _("Ask for a nurse or physician who knows of the drill to answer the radio."),
    ),
    "media": (
        _("Media"),
        _(
            "Tell the local news beforehand. They like moulage, which takes time and money: do "
            "it in the meal break. Ask a spare volunteer to film."
        ),
    ),
}


@dataclass(frozen=True)
class PlanningTopic:
    topic: str
    title: StrOrPromise
    advice: StrOrPromise
    is_done: bool
    note: str


def planning_points(drill: Drill) -> list[PlanningTopic]:
    stored = {each.topic: (each.is_done, each.note) for each in drill.planning_points.all()}
    return [
        PlanningTopic(topic, *TOPICS[topic], *stored.get(topic, (False, ""))) for topic in TOPICS
    ]


def save_point(drill: Drill, topic: str, *, is_done: bool, note: str) -> None:
    drill.planning_points.update_or_create(topic=topic, defaults={"is_done": is_done, "note": note})


def find_point(drill: Drill, topic: str) -> PlanningTopic | None:
    return next((each for each in planning_points(drill) if each.topic == topic), None)
