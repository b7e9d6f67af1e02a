"""Setting a rapid triage drill up, and taking it down."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.domain import links
from apps.accounts.models import Link
from apps.common.storage.rows import set_values
from apps.common.text.active_language import organisation_language
from apps.common.triage_systems import TriageSystem
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill
from apps.stations.domain.trainees import add_names, add_people, add_unnamed, list_trainees
from apps.stations.models import Card, RapidDrill, Trainee
from apps.stations.rounds.cards import draw_cards
from apps.stations.rounds.rotation import Rotation, plan_rotation

EDUCATOR_LINK = "stations:educator"
PRACTICE_LINK = "stations:practice"


@transaction.atomic
def set_up_drill(
    drill: RapidDrill, *, trainees: int = 0, names: Sequence[str] = (), seed: int | None = None
) -> RapidDrill:
    """Save a new drill with its cards. It gets `trainees` places, or more if `names` need them."""
    drill.save()
    with organisation_language():
        cards = draw_cards(seed, drill.protocol)
    Card.objects.bulk_create(Card(drill=drill, **card) for card in cards)
    add_unnamed(drill, trainees)
    add_names(drill, names)
    return drill


def change_drill(drill: RapidDrill, **settings: Any) -> None:
    """The others keep their values."""
    set_values(drill, settings).save(update_fields=list(settings))


@transaction.atomic
@organisation_language()
def repeat_drill(drill: RapidDrill) -> RapidDrill:
    """The same people, protocol and timing today, with new cards and no answers."""
    again = RapidDrill(
        organisation=drill.organisation,
        name=_("%(name)s, again") % {"name": drill.name[:100]},
        protocol=drill.protocol,
        educators=drill.educators,
        seconds_per_card=drill.seconds_per_card,
        group_size=drill.group_size,
    )
    set_up_drill(again)
    Trainee.objects.bulk_create(
        Trainee(drill=again, number=each.number, name=each.name, person=each.person)
        for each in drill.trainees.all()
    )
    return again


@transaction.atomic
@organisation_language()
def set_up_for_day(day: Drill) -> RapidDrill:
    """The day's rapid triage drill, made if need be, with every responder who is coming."""
    lock_day(day)
    coming = [each.person for each in day.participants.coming()]
    drill = RapidDrill.objects.filter(day=day).first() or set_up_drill(
        RapidDrill(
            organisation=day.organisation,
            day=day,
            name=_("Rapid triage at %(day)s") % {"day": day.name[:90]},
            held_on=day.date,
            protocol=day.protocol or TriageSystem.START,
        )
    )
    add_people(drill, [person for person in coming if person.responds_on(day.date)])
    return drill


def rotation_of(drill: RapidDrill) -> Rotation[Trainee]:
    return plan_rotation(
        drill.educators,
        list_trainees(drill),
        seconds_per_card=drill.seconds_per_card,
        group_size=drill.group_size,
    )


@organisation_language()
def educator_link(drill: RapidDrill) -> Link:
    return links.ensure_link(drill, EDUCATOR_LINK, _("Educators of %(drill)s") % {"drill": drill})


@organisation_language()
def practice_link(drill: RapidDrill) -> Link:
    """For guests. It names nobody, and counts for nobody."""
    label = _("Drilling alone for %(drill)s") % {"drill": drill}
    return links.ensure_link(drill, PRACTICE_LINK, label)


@transaction.atomic
@organisation_language()
def trainee_links(drill: RapidDrill) -> dict[Trainee, Link]:
    """Each trainee's own link for drilling alone. Its subject is the drill's id, then theirs."""
    drill.lock()
    trainees, label = list_trainees(drill), _("Drilling alone as trainee %(number)d of %(drill)s")
    wanted = [
        Link(
            subject=f"{drill.pk}:{each.pk}",
            label=label % {"number": each.number, "drill": drill},
            scope=each.storage_folder,
        )
        for each in trainees
    ]
    own = links.save_missing_links(drill.organisation, PRACTICE_LINK, wanted)
    return dict(zip(trainees, own, strict=True))
