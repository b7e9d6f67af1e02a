"""Giving a person all that is stored about them."""

import io
import json
import zipfile
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

from apps.common.storage.files import read_stored
from apps.drills.models import Participant, Person
from apps.letters.domain.mailing import mail_record
from apps.letters.domain.waivers import waiver_returned_on
from apps.objectives.models import TeamMember
from apps.runs.domain.photos import photos_of
from apps.stations.domain.results import TraineeResult
from apps.tracking.domain.erasure import tracks_of
from apps.tracking.logs import write_gpx
from apps.training.domain.records import training_record

_DETAILS = [
    *("id", "name", "qualification", "licence", "licence_expires"),
    *("experience", "role", "contact", "is_child", "birth_year", "consent"),
]


def person_data(person: Person) -> dict[str, Any]:
    record = training_record(person)
    hours = {each.participant.pk: each.hours for each in record.attendances}
    return {
        **{name: getattr(person, name) for name in _DETAILS},
        **person.affiliation,
        "hours": float(record.hours),
        "topics": {topic: float(hours) for topic, hours in record.topic_hours},
        "days": [
            _day(each, float(hours.get(each.pk, 0)))
            for each in person.participations.select_related("drill").order_by("drill__date")
        ],
        "planning_teams": [
            {"day": each.drill.name, "date": each.drill.date, "role": each.role}
            for each in TeamMember.objects.filter(person=person).select_related("drill")
        ],
        "mail": mail_record(person),
        "triage": [
            {
                "drill": each.drill.name,
                "date": each.drill.held_on,
                "stations": _tags(each.stations),
                "practice": _tags(each.practice),
            }
            for each in record.triage
        ],
        "field_triage": [
            {
                "day": each.run.drill.name,
                "date": each.run.drill.date,
                "by_crew": each.by_crew,
                "tags": [{"pathway": x.pathway, "right": x.right, "tag": x.tag} for x in each.tags],
            }
            for each in record.field_triage
        ],
    }


def export_person(person: Person) -> bytes:
    """A zip of `record.json`, their photos, and a GPX file for each run with a logger."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as files:
        data = json.dumps(person_data(person), cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)
        files.writestr("record.json", data)
        for wearer, track in tracks_of(person):
            files.writestr(f"tracks/{wearer.run.drill.date}-{wearer.pk}.gpx", write_gpx(track))
        for participant in person.participations.all():
            for event in photos_of(participant):
                files.writestr(f"photos/{event.pk}.jpg", read_stored(event.photo))
    return archive.getvalue()


def _day(participant: Participant, hours: float) -> dict[str, Any]:
    assignments = participant.assignments.select_related("session").order_by("session")
    return {
        "day": participant.drill.name,
        "date": participant.drill.date,
        "status": participant.status,
        "listed_as": participant.role,
        "hours": hours,
        "licence": participant.licence[0],
        "waiver_returned_on": waiver_returned_on(participant),
        "roles": [{"session": each.session.title, "role": str(each)} for each in assignments],
        "loggers": list(participant.wearers.exclude(logger="").values_list("logger", flat=True)),
    }


def _tags(result: TraineeResult) -> list[dict[str, Any]]:
    return [
        {"pathway": mark.pathway, "right": mark.right, "tag": mark.tag} for mark in result.marks
    ]
