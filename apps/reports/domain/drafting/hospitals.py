"""Which hospital a debrief means, whatever it has been called since."""

from collections.abc import Mapping

from apps.debriefs.report.findings.keys import finding_key
from apps.debriefs.report.shape import DebriefReport, Finding
from apps.runs.models import Run
from apps.runs.records.matches import Match, hospital_match

Hospitals = Mapping[str, Match]
"""By the name that one debrief has for each. The match has its id and its name today."""


def hospitals_in(run: Run, debrief: DebriefReport) -> Hospitals:
    """Those that get an annex."""
    if not (admissions := debrief["admissions"]):
        return {}
    listed = [hospital_match(x.name, x.pk) for x in run.drill.organisation.hospitals.all()]
    by_id = {each.id: each for each in listed}
    noted = run.events.filter(match_id__startswith="hospital:").order_by("pk")
    known = {
        name: by_id.get(key, Match(key, name))
        for key, name in noted.values_list("match_id", "match_name")
    }
    known |= {each.name: each for each in listed}
    names = (log["name"] for log in admissions["hospitals"])
    return {name: known.get(name, hospital_match(name)) for name in names}


def hospitals_about(finding: Finding, hospitals: Hospitals) -> list[Match]:
    """By what the finding was drafted about, so that rewording it changes nothing."""
    return [
        match
        for name, match in hospitals.items()
        if finding["key"] == finding_key(finding["kind"], name, finding["patients"])
    ]
