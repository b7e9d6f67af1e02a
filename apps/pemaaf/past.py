"""An organisation's past incidents, to score against what was decided then."""

from dataclasses import asdict

from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common import sheets
from apps.common.errors import InputError
from apps.common.sheet_views import Importer
from apps.pemaaf.calendars import Calendar
from apps.pemaaf.models import PastIncident
from apps.pemaaf.score import Version
from apps.pemaaf.sheet import (
    Incident,
    ScoredIncident,
    incidents_layout,
    read_incidents,
    score_incidents,
)

_MOST_INCIDENTS = 1000


def score_past(organisation: Organisation, version: Version) -> list[ScoredIncident]:
    return score_incidents((each.incident for each in organisation.past_incidents.all()), version)


def past_importer(organisation: Organisation) -> Importer:
    """A sheet replaces the incidents that have its names and times, and adds the rest."""

    def check(sheet: sheets.Sheet) -> tuple[list[Incident], list[int]]:
        incidents = read_incidents(sheet, Calendar(organisation))
        keys = {(each.name, each.facts.day, each.facts.clock) for each in incidents}
        stored = list(organisation.past_incidents.all())
        replaced = [each.pk for each in stored if (each.name, each.day, each.clock) in keys]
        if len(stored) - len(replaced) + len(incidents) > _MOST_INCIDENTS:
            message = _("At most %(most)d past incidents are kept. The pemaaf command scores more.")
            raise InputError(message % {"most": _MOST_INCIDENTS})
        if replaced:
            note = _("Already listed, and will be replaced: %(count)d.")
            sheet.notes.append(note % {"count": len(replaced)})
        return incidents, replaced

    def save(sheet: sheets.Sheet) -> None:
        incidents, replaced = check(sheet)
        organisation.past_incidents.filter(pk__in=replaced).delete()
        PastIncident.objects.bulk_create(
            PastIncident(
                organisation=organisation,
                name=each.name,
                decided=each.decided or "",
                **{name: value for name, value in asdict(each.facts).items() if value is not None},
            )
            for each in incidents
        )

    return Importer(incidents_layout(), check, save, organisation.past_incidents.all())
