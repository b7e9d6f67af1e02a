"""An organisation's past incidents, to score against what was decided then."""

from dataclasses import asdict, replace
from functools import partial

from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common import sheets
from apps.common.errors import InputError
from apps.common.web.imports import Importer
from apps.pemaaf.domain.dispatch_facts import Calendar
from apps.pemaaf.models import PastIncident
from apps.pemaaf.past_incidents.matching import Matches, match_incidents
from apps.pemaaf.past_incidents.sheet import (
    IncidentRow,
    ScoredIncident,
    incidents_layout,
    read_incidents,
    score_incidents,
)
from apps.pemaaf.score.terms import ScoreVersion

_MOST_INCIDENTS = 1000
_CORRECTIONS, _OTHER_HOSPITALS = "corrections", "other-hospitals"


def score_past(organisation: Organisation, version: ScoreVersion) -> list[ScoredIncident]:
    return score_incidents(_listed(organisation), version, Calendar(organisation))


def remove_past(organisation: Organisation, incident_id: int | None = None) -> None:
    """One, or else all."""
    incidents = organisation.past_incidents.all()
    (incidents if incident_id is None else incidents.filter(pk=incident_id)).delete()


def past_importer(organisation: Organisation) -> Importer:
    """A row replaces the one of the same incident and hospital, and is otherwise added."""
    read = partial(_read, organisation)

    def save(sheet: sheets.Sheet) -> None:
        for each in read(sheet):
            facts = {name: value for name, value in asdict(each.facts).items() if value is not None}
            PastIncident(
                pk=each.key,
                organisation=organisation,
                name=each.name,
                hospital=each.hospital,
                decided=each.decided or "",
                **facts,
            ).save()

    return Importer(incidents_layout(), read, save, organisation.past_incidents.all())


def _listed(organisation: Organisation) -> list[IncidentRow]:
    return [each.incident for each in organisation.past_incidents.all()]


def _read(organisation: Organisation, sheet: sheets.Sheet) -> list[IncidentRow]:
    """Each has the key of the listed one that it replaces, if any."""
    rows, listed = read_incidents(sheet), _listed(organisation)
    replaced, doubtful = match_incidents(rows, listed)
    if doubtful and _are_corrections(sheet, replaced, doubtful):
        replaced |= doubtful
    if len(listed) - len(replaced) + len(rows) > _MOST_INCIDENTS:
        message = _("At most %(most)d past incidents are kept. Leave the oldest out.")
        raise InputError(message % {"most": _MOST_INCIDENTS})
    if replaced:
        note = _("Already listed, and will be replaced: %(count)d.")
        sheet.notes.append(note % {"count": len(replaced)})
    for index, old in replaced.items():
        row = rows[index]
        rows[index] = replace(row, key=old.key, hospital=row.hospital or old.hospital)
    return rows


def _are_corrections(sheet: sheets.Sheet, certain: Matches, doubtful: Matches) -> bool:
    """Unless told, they are if the sheet is mostly one that was uploaded before."""
    question = _(
        "Some rows have the name and time of a listed incident, and may be for another hospital "
        "(%(names)s). What are they?"
    )
    names = ", ".join(dict.fromkeys(each.name for each in doubtful.values()))[:200]
    options = {
        _OTHER_HOSPITALS: _("Other hospitals: add them"),
        _CORRECTIONS: _("Corrections: replace the listed ones"),
    }
    likely = _CORRECTIONS if len(certain) >= len(doubtful) else _OTHER_HOSPITALS
    return sheet.ask("alike", question % {"names": names}, options, default=likely) == _CORRECTIONS
