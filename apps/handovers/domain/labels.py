"""What a coordinator calls the tables and fields that travel, for the list of differences."""

from django.db import models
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
    **dict.fromkeys(("document", "items", "scenario", "sealed", "opened", "png"), _("contents")),
    **dict.fromkeys(("text", "written", "comment", "story", "value"), _("text")),
    **dict.fromkeys(("name", "label"), _("name")),
    **dict.fromkeys(("role", "post", "post_name"), _("role")),
    **dict.fromkeys(("category", "categories"), _("Category")),
    **dict.fromkeys(("count", "places"), _("how many")),
    **dict.fromkeys(("phase", "state"), _("status")),
    **dict.fromkeys(("time_zone", "zone"), _("time zone")),
    "age": _("Age"),
    "at_s": _("Minute"),
    "birth_year": _("year of birth"),
    "capabilities": _("Core capabilities"),
    "card": _("Card"),
    "casualty_count": _("Casualties"),
    "columns": _("Which columns are read"),
    "contact": _("Contact"),
    "crew": _("Crew"),
    "days_before": _("days before the exercise"),
    "distance_km": _("Distance, in km"),
    "driving": _("Speeds and map"),
    "findings": _("Findings"),
    "flying_kmh": _("Helicopter's speed"),
    "geometry": _("outline on the map"),
    "goes_first": _("Put it on the first page"),
    "handed_out_at": _("when it was handed out"),
    "has_full_packets": _("full packet for everyone"),
    "holiday": _("Count it as a holiday"),
    "hospital_class": _("class"),
    "hospitals": _("Hospitals"),
    "injuries": _("Injuries"),
    "is_included": _("takes patients"),
    "is_left_out": _("Left out"),
    "is_pinned": _("Pinned"),
    "is_staff": _("Staff"),
    "is_struck": _("Struck out"),
    "is_traumatic": _("Traumatic"),
    "kind": _("kind"),
    "language": _("language"),
    "lecture": _("Lecture"),
    "level": _("Level"),
    "logger": _("Logger"),
    "mark": _("Rating"),
    "needs_surgery": _("Needs surgery"),
    "note": _("note"),
    "number": _("number"),
    "on_motorway": _("Motorway"),
    "own_total": _("Its own score"),
    "patient": _("Patient"),
    "patient_values": _("Patients"),
    "phone": _("Phone"),
    "position": _("place in the order"),
    "protocol": _("Triage protocol"),
    "reason": _("Reasoning"),
    "resource": _("Resource"),
    "returned_at": _("when it came back"),
    "role_shares": _("credit by role"),
    "setting": _("Setting"),
    "shift_s": _("correction of its clock, in seconds"),
    "slowdown": _("Slows a road"),
    "speaker": _("Who"),
    "specialities": _("specialities"),
    "stated": _("what it can take"),
    "surgical": _("Needing surgery"),
    "tag": _("Tag"),
    "thresholds": _("thresholds of the analysis"),
    "title": _("title"),
    "topic": _("topic"),
    "trauma_level": _("trauma level"),
    "went_well": _("What went well"),
}


def name_of_thing(model: Model) -> str:
    options = model._meta
    return str(_THINGS.get(options.label) or _THINGS[options.app_label])


def name_of_field(model: Model, name: str) -> str:
    """Blank for one that only mcidrill itself writes."""
    field = fields_of(model)[name]
    if isinstance(field.verbose_name, Promise):
        return str(field.verbose_name)
    if name in _FIELDS:
        return str(_FIELDS[name])
    if field.is_relation:
        return name_of_thing(field.related_model)
    return str(_("when")) if isinstance(field, models.DateField) else ""
