"""Changing a situation, and its hospitals' links. Nothing here touches the directory."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.domain.links import ensure_links
from apps.accounts.models import Link, LinkQuerySet, Organisation
from apps.common.categories import Category
from apps.common.errors import InputError
from apps.common.geo import Position
from apps.common.storage.rows import set_values
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.deletions.domain.discarding import discard
from apps.deletions.models import Deletion
from apps.hospitals.distribution.terms import MOST_PLACES, Plan, WaitingPatient
from apps.hospitals.domain.capacity import capacity_of
from apps.hospitals.domain.ranking import plan_distribution, rank_situation
from apps.hospitals.models import Availability, Hospital, Load, Situation
from apps.scenarios.scripts import Script

MOST_PATIENTS = 3000
CAPACITY_LINK = "hospitals:report"


class Sent(NamedTuple):
    """Patients of one colour who went to one hospital, and how many of them need surgery."""

    hospital_id: int
    category: Category
    patients: int
    surgical: int = 0


def create_situation(
    organisation: Organisation,
    name: str,
    position: Position | None = None,
    *,
    owner_path: str = "",
    is_simulated: bool = False,
) -> Situation:
    """With `owner_path` it is a run's: its page links back there, and leaves the loads to it."""
    lat, lon = position or (None, None)
    return organisation.situations.create(
        name=name[:200], lat=lat, lon=lon, owner_path=owner_path, is_simulated=is_simulated
    )


def discard_situation(situation: Situation) -> Deletion:
    require_stand_alone(situation)
    return discard(situation)


def require_stand_alone(situation: Situation) -> None:
    if situation.owner_path:
        raise InputError(_("This incident belongs to a run, so that is done in the run."))


@transaction.atomic
def save_situation(
    situation: Situation,
    *,
    patients: Iterable[WaitingPatient] | None = None,
    loads: Iterable[Sent] | None = None,
    **changes: Any,
) -> None:
    """`changes` are its own fields. Whatever is left out keeps its value."""
    set_values(situation, changes).save(update_fields=list(changes) if situation.pk else None)
    if patients is not None:
        replace_patients(situation, patients)
    if loads is not None:
        require_stand_alone(situation)
        replace_loads(situation, loads)


def move_incident(situation: Situation, position: Position, *, on_motorway: bool = False) -> None:
    save_situation(situation, lat=position.lat, lon=position.lon, on_motorway=on_motorway)


def change_availability(
    situation: Situation, hospital: Hospital, *, loads: Iterable[Sent] = (), **changes: Any
) -> Availability:
    """`loads` correct what it was sent, and `changes` are fields of `Availability`."""
    with situation.locked():
        for sent in loads:
            require_stand_alone(situation)
            counts = {"count": sent.patients, "surgical": min(sent.surgical, sent.patients)}
            situation.loads.update_or_create(
                hospital=hospital, category=sent.category, defaults=counts
            )
        return situation.availabilities.update_or_create(hospital=hospital, defaults=changes)[0]


def report_availability(
    situation: Situation,
    hospital: Hospital,
    *,
    more: Mapping[str, int],
    known_used: Mapping[str, int],
    **changes: Any,
) -> None:
    """A hospital can take `more`, beyond those that it knew to have been sent when it said so.

    "No more" never raises its capacity, since that would hide that it was sent too many.
    """
    with situation.locked():
        before = capacity_of(situation, hospital).totals
        for name, count in more.items():
            most = MOST_PLACES if count else before.get(name, MOST_PLACES)
            changes[name] = min(known_used[name] + count, most)
        change_availability(situation, hospital, reported_at=timezone.now(), **changes)


def replace_loads(situation: Situation, loads: Iterable[Sent]) -> None:
    """Like ones add up.

    Those of a hospital that is not in the directory, as after its deletion, are passed over.
    """
    rows: dict[tuple[int, Category], Load] = {}
    for hospital_id, category, patients, surgical in loads:
        new = Load(situation=situation, hospital_id=hospital_id, category=category, count=0)
        row = rows.setdefault((hospital_id, category), new)
        row.count += patients
        row.surgical += surgical
    with situation.locked() as locked:
        listed = set(situation.organisation.hospitals.values_list("pk", flat=True))
        locked.loads.all().delete()
        Load.objects.bulk_create(x for x in rows.values() if x.hospital_id in listed and x.count)


def replace_patients(situation: Situation, patients: Iterable[WaitingPatient]) -> None:
    """Give those who have yet to be sent. The others count among the loads."""
    waiting = list(patients)
    if len(waiting) > MOST_PATIENTS:
        message = _("At most %(most)d patients can be distributed at once.")
        raise InputError(message % {"most": MOST_PATIENTS})
    situation.patients = waiting
    situation.save(update_fields=["patient_values"])


def count_patients(situation: Situation, counts: Mapping[Category, int]) -> None:
    """Make it so many of each colour, by adding or dropping those with no label or needs first."""
    with situation.locked() as locked:
        patients = locked.patients
        waiting = [each for each in patients if each.category not in counts]
        for category, count in counts.items():
            plain = WaitingPatient("", category)
            known = [each for each in patients if each.category is category and each != plain]
            waiting += (known + [plain] * count)[:count]
        replace_patients(situation, waiting)


def add_patients(situation: Situation, patients: Iterable[WaitingPatient]) -> None:
    with situation.locked() as locked:
        replace_patients(situation, [*locked.patients, *patients])


def take_patients(situation: Situation, script: Script) -> None:
    """Replace them by a scenario's injured at its first incident, in their right categories."""
    patients = [
        WaitingPatient.of(str(card.number), result.category, card)
        for card in script.injured
        if card.incident == 1 and (result := script.assess(card))
    ]
    replace_patients(situation, patients)


def plan_stamp(plan: Plan) -> str:
    """It changes whenever who goes where does."""
    lines = [
        (each.receiver and each.receiver.key, each.category, len(each.patients), each.labels)
        for each in plan.placed
    ]
    return fingerprint(repr((lines, [each.needs for each in plan.placed])))


def send_patients(situation: Situation, *, seen: str | None = None, line: str = "all") -> Plan:
    """Move the distribution's patients, or one line's, from those waiting to the loads.

    `seen` is the `plan_stamp` of the distribution that the sender was looking at.
    """
    require_stand_alone(situation)
    # Planning is slow, so it holds no lock. What it went by is compared afterwards.
    basis = _plan_basis(situation)
    if (ranking := rank_situation(situation)).problem:
        raise InputError(ranking.problem)
    plan = plan_distribution(situation, ranking)
    with situation.locked() as locked:
        if _plan_basis(locked) != basis or seen not in {None, plan_stamp(plan)}:
            raise InputError(_("The distribution had just changed, so nobody was marked as sent."))
        waiting = locked.patients
        loads = [
            Sent(each.hospital_id, Category(each.category), each.count, each.surgical)
            for each in locked.loads.all()
        ]
        for index, group in enumerate(plan.placed):
            if group.receiver and line in {"all", str(index)}:
                for patient in group.patients:
                    waiting.remove(patient)
                    loads.append(Sent(group.receiver.key, group.category, 1, patient.needs_surgery))
        save_situation(situation, patients=waiting, loads=loads)
    return plan


@organisation_language()
def hospital_link(situation: Situation, hospital: Hospital) -> Link:
    label = _("%(hospital)s: its capacity in %(incident)s")
    label %= {"hospital": hospital.name, "incident": situation.name}
    return ensure_links(situation, CAPACITY_LINK, label, [f"{situation.pk}:{hospital.pk}"])[0]


def subject_of(link: Link) -> tuple[int, int]:
    """The ids of its situation and its hospital."""
    situation, hospital = map(int, link.subject.split(":"))
    return situation, hospital


def links_of(hospital: Hospital) -> LinkQuerySet:
    """One for each situation in which it was given one."""
    reports = Link.objects.filter(organisation=hospital.organisation_id, purpose=CAPACITY_LINK)
    return reports.filter(subject__endswith=f":{hospital.pk}")


def _plan_basis(situation: Situation) -> list[object]:
    tables = (situation.loads, situation.availabilities, situation.closures)
    rows = [list(each.order_by("pk").values_list()) for each in tables]
    return [situation.position, situation.patient_values, *rows]
