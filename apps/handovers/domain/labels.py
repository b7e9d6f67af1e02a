"""What a coordinator calls the tables and fields that travel, for the list of differences."""

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from apps.handovers.contents import Model, fields_of

# By an app's label, unless a model's own is listed.
_THINGS = {
    "accounts": _("Link"),
    "accounts.Logo": _("Logo"),
    "agencies": _("Agency"),
    "agencies.Shift": _("Shift"),
    "agencies.Station": _("Station"),
    "agencies.Unit": _("Unit"),
    "control": _("Run"),
    "debriefs": _("Debrief"),
    "documents": _("File"),
    "drills": _("Drill day"),
    "drills.Assignment": _("Roles"),
    "drills.Attachment": _("File"),
    "drills.Checklist": _("Checklist"),
    "drills.Deployment": _("Unit"),
    "drills.FormerRole": _("Roles"),
    "drills.OwnPost": _("Post"),
    "drills.PackingItem": _("Packing list"),
    "drills.Participant": _("Participant"),
    "drills.Participant_scenarios_seen": _("Participant"),
    "drills.Person": _("Person"),
    "drills.Session": _("Session"),
    "evaluations": _("Evaluation"),
    "hospitals": _("Hospital"),
    "hospitals.Closure": _("Map"),
    "hospitals.Network": _("Map"),
    "hospitals.Region": _("Region"),
    "hospitals.Situation": _("Incident"),
    "letters": _("Letter"),
    "letters.ReturnedWaiver": _("Waiver"),
    "objectives": _("Objective"),
    "objectives.Guide": _("Evaluation guide"),
    "objectives.GuideAnswer": _("Evaluation guide"),
    "objectives.InjectPlan": _("Inject"),
    "objectives.Meeting": _("Meeting"),
    "objectives.TeamMember": _("Planning team"),
    "papers": _("Papers"),
    "pemaaf": _("PEMAAF exercise"),
    "pemaaf.Classification": _("Hospital"),
    "pemaaf.Holiday": _("Holidays"),
    "pemaaf.HolidayRegion": _("Holidays"),
    "quick": _("Quick drill"),
    "reports": _("After-action report"),
    "reports.Action": _("Corrective action"),
    "runs": _("Run"),
    "runs.Area": _("Area"),
    "runs.Event": _("Event"),
    "runs.Incident": _("Incident"),
    "runs.Patient": _("Patient"),
    "scenarios": _("Scenario"),
    "stations": _("Rapid triage drill"),
    "tracking": _("Logger"),
    "tracking.Device": _("Phone"),
    "tracking.LogFile": _("File"),
    "training": _("Course"),
    "training.GivenTag": _("Tag"),
    "training.Provider": _("Provider"),
}
# Those that people change, and whose models give them no name because no form shows it.
_FIELDS = {
    **dict.fromkeys(("lat", "pin_lat"), _("latitude")),
    **dict.fromkeys(("lon", "pin_lon"), _("longitude")),
    **dict.fromkeys(("document", "items", "scenario", "sealed", "png"), _("contents")),
    **dict.fromkeys(("text", "written", "comment", "story"), _("text")),
    **dict.fromkeys(("name", "label"), _("name")),
    **dict.fromkeys(("role", "post", "post_name"), _("role")),
    **dict.fromkeys(("happened_at", "imported_at", "left_at", "held_on"), _("when")),
    "birth_year": _("year of birth"),
    "geometry": _("outline on the map"),
    "kind": _("kind"),
    "language": _("language"),
    "note": _("note"),
    "number": _("number"),
    "specialities": _("specialities"),
    "title": _("title"),
    "topic": _("topic"),
}


def name_of_thing(model: Model) -> str:
    options = model._meta
    return str(_THINGS.get(options.label) or _THINGS[options.app_label])


def name_of_field(model: Model, name: str) -> str:
    """One that only mcidrill itself writes keeps its technical name."""
    field = fields_of(model)[name]
    if isinstance(field.verbose_name, Promise):
        return str(field.verbose_name)
    if name not in _FIELDS and field.is_relation:
        return name_of_thing(field.related_model)
    return str(_FIELDS.get(name, field.verbose_name))
