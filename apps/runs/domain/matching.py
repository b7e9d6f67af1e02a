"""A stored run's vocabulary, and keeping its events matched to it as its lists change."""

from collections.abc import Container
from dataclasses import replace

from django.db.models import QuerySet

from apps.accounts.models import Organisation
from apps.drills.domain.checklists import checklists_of
from apps.hospitals.models import Hospital
from apps.runs.models import Area, Event, Run
from apps.runs.records import Catalogue, RunRecord, Vocabulary
from apps.runs.records.matches import area_match, hospital_match, item_match


def hospitals_of(organisation: Organisation, *, is_simulated: bool) -> QuerySet[Hospital]:
    """The demo's made-up hospitals are offered to no real drill."""
    hospitals = organisation.hospitals.all()
    return hospitals if is_simulated else hospitals.filter(is_simulated=False)


def vocabulary_of(
    run: Run, record: RunRecord | None = None, catalogues: Container[Catalogue] = tuple(Catalogue)
) -> Vocabulary:
    """Give its `record` if that is at hand, and the `catalogues` if only some are needed."""
    listed = hospitals_of(run.drill.organisation, is_simulated=run.is_simulated)
    hospitals = [hospital_match(each.name, each.pk) for each in listed]
    items = [
        item_match(checklist.post, item.text, item.key)
        for checklist in (checklists_of(run.drill) if Catalogue.ITEMS in catalogues else ())
        for item in checklist.items
    ]
    if record is None:
        events = tuple(each.record() for each in run.events.current().one_per_wording())
        record = replace(run.setup_record(), events=events)
    return Vocabulary(record, hospitals, items)


def match_log(run: Run) -> bool:
    """Match what was not matched yet, or points at nothing now. Whether any event changed."""
    rows, has_changed = list(run.events.one_per_wording()), False
    matched = vocabulary_of(run).match_all(row.record() for row in rows) if rows else ()
    for row, event in zip(rows, matched, strict=True):
        if (row.match and row.match.id) != (event.match and event.match.id):
            alike = run.events.filter(**{name: getattr(row, name) for name in Event.WORDING})
            row.point_at(event.match)
            alike.update(match_id=row.match_id, match_name=row.match_name)
            has_changed = True
    return has_changed


def follow_renamed_area(area: Area) -> None:
    """Call it before the area is saved."""
    for former in Area.objects.filter(pk=area.pk or 0).exclude(name=area.name):
        for match_of in (area_match, hospital_match):
            now = match_of(area.name)
            events = area.run.events.filter(match_id=match_of(former.name).id)
            events.update(match_id=now.id, match_name=now.name)
