"""The fixed words of an after-action report. The elements are HSEEP's."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class ObservationKind(models.TextChoices):
    STRENGTH = "strength", _("Strength")
    IMPROVEMENT = "improvement", _("Area for improvement")


class Element(models.TextChoices):
    PLANNING = "planning", _("Planning")
    ORGANISATION = "organisation", _("Organisation")
    EQUIPMENT = "equipment", _("Equipment")
    TRAINING = "training", pgettext_lazy("capability element", "Training")
    EXERCISE = "exercise", _("Exercise")


class ActionStatus(models.TextChoices):
    OPEN = "open", _("Not started")
    UNDER_WAY = "under_way", _("Under way")
    DONE = "done", _("Done")
    DROPPED = "dropped", _("Dropped")


class PassageKey(models.TextChoices):
    """A report's passages. Only a day with objectives of its own has `FINDINGS`."""

    SUMMARY = "summary", _("Summary")
    SCOPE = "scope", _("Scope")
    MISSION = "mission", _("Mission area")
    THREAT = "threat", _("Threat or hazard")
    SCENARIO = "scenario", _("Scenario")
    SPONSOR = "sponsor", _("Sponsor")
    CONTACT = "contact", _("Point of contact")
    PARTICIPANTS = "participants", _("What participants thought")
    ORGANISATIONS = "organisations", _("Participating organisations")
    DISCUSSION = "discussion", _("Said in the hot debriefs")
    FINDINGS = "findings", _("Findings outside the objectives")
