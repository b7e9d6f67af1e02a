"""A stored run's vocabulary, and keeping its events matched to it as its lists change."""

from collections.abc import Container
from dataclasses import replace

from apps.drills.domain.checklists import checklists_of
from apps.runs.models import Area, Event, Run
from apps.runs.records import Catalogue, RunRecord, Vocabulary
from apps.runs.records.matches import area_match, hospital_match, item_match


def vocabulary_of(
    run: Run, record: RunRecord | None = None, catalogues: Container[Catalogue] = tuple(Catalogue)
) -> Vocabulary:
    """Give its `record` if that is at hand, and the `catalogues` if only some are needed.

    No real run is offered the demo's made-up hospitals.
    """
    listed = run.drill.organisation.hospitals.all() if Catalogue.DESTINATIONS in catalogues else ()
    hospitals = [
        hospital_match(each.name, each.pk)
        for each in listed
        if run.is_simulated or not each.is_simulated
    ]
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
