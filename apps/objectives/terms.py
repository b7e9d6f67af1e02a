"""The fixed words of objectives and their evaluation. Ratings and capabilities are HSEEP's."""

from django.db import models
from django.utils.functional import lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.categories import category_words
from apps.common.text import fingerprint, fold
from apps.common.text.translation import by_language
from apps.common.triage_systems import TriageSystem, using_system

MOST_CAPABILITIES = 6
LONGEST_CAPABILITY = 120

COORDINATION = _("Operational Coordination")
COMMUNICATIONS = _("Operational Communications")
MEDICAL = _("Public Health, Healthcare, and Emergency Medical Services")
TRANSPORTATION = _("Critical Transportation")
SAFETY = _("Environmental Response/Health and Safety")
INFORMATION = _("Public Information and Warning")
MASS_CARE = _("Mass Care Services")
CAPABILITIES = [
    *(COORDINATION, COMMUNICATIONS, MEDICAL, TRANSPORTATION, SAFETY, INFORMATION, MASS_CARE),
    _("Situational Assessment"),
    _("Mass Search and Rescue Operations"),
    _("On-scene Security, Protection, and Law Enforcement"),
    _("Fatality Management Services"),
    _("Logistics and Supply Chain Management"),
]
"""Those that a mass-casualty exercise is likely to test. Any other can be typed."""


class Rating(models.TextChoices):
    NO_CHALLENGES = "P", _("Performed without challenges (P)")
    SOME_CHALLENGES = "S", _("Performed with some challenges (S)")
    MAJOR_CHALLENGES = "M", _("Performed with major challenges (M)")
    UNABLE = "U", _("Unable to be performed (U)")
    NOT_OBSERVED = "N", _("Not observed")


class TaskMark(models.TextChoices):
    DONE = "done", _("Done")
    PARTLY = "partly", _("Partly")
    NOT_DONE = "not_done", _("Not done")


class Topic(models.TextChoices):
    """What an objective is about. All but the alert are also topics of findings."""

    COMMAND = "command", _("Take command, and keep everyone informed")
    TRIAGE = "triage", _("Find every patient, and tag each one rightly")
    TREATMENT = "treatment", _("Treat the most urgent first, and triage again")
    TRANSPORT = "transport", _("Get patients away in order of urgency")
    HOSPITALS = "hospitals", _("Send patients to hospitals that can take them")
    ALERT = "alert", _("Alert the hospitals, and react in proportion")
    OTHER = "other", _("Work safely and together on the scene")

    @property
    def capability(self) -> str:
        if self in {Topic.COMMAND, Topic.OTHER}:
            return str(COORDINATION)
        return str(TRANSPORTATION if self is Topic.TRANSPORT else MEDICAL)


def _fill_in(label: object) -> str:
    return str(label) % category_words()


# A label that names a category is worked out when it is shown, as the protocol varies.
_named = lazy(_fill_in, str)


class Figure(models.TextChoices):
    """What a run measures, and a target can be tied to. Each label ends in its limit's unit."""

    FIRST_RED_GONE = "first_red_gone", _named(_("First %(red)s patient gone, within minutes"))
    LAST_RED_GONE = "last_red_gone", _named(_("Last %(red)s patient gone, within minutes"))
    LAST_GONE = "last_gone", _named(_("Last %(red)s or %(yellow)s patient gone, within minutes"))
    LAST_RED_ARRIVED = (
        "last_red_arrived",
        _named(_("Last %(red)s patient at hospital, within minutes")),
    )
    ALL_TAGGED = "all_tagged", _("Every patient tagged, within minutes")
    REDS_MISSED = "reds_missed", _named(_("%(Red)s patients missed, at most"))
    RIGHT_TAGS = "right_tags", _("Right first tags, at least %")
    OVER_TRIAGE = "over_triage", _("Over-triage, at most %")
    UNDER_TRIAGE = "under_triage", _("Under-triage, at most %")
    OVERLOADED = "overloaded", _("Hospitals sent too many, at most")
    CHECKLISTS = "checklists", _("Leaders' checklist points, at least %")

    @property
    def topic(self) -> Topic:
        if self is Figure.CHECKLISTS:
            return Topic.COMMAND
        if self is Figure.OVERLOADED:
            return Topic.HOSPITALS
        is_of_tags = self.is_share or self in {Figure.ALL_TAGGED, Figure.REDS_MISSED}
        return Topic.TRIAGE if is_of_tags else Topic.TRANSPORT

    @property
    def is_share(self) -> bool:
        return self.is_floor or self in {Figure.OVER_TRIAGE, Figure.UNDER_TRIAGE}

    @property
    def is_floor(self) -> bool:
        """More is better."""
        return self in {Figure.RIGHT_TAGS, Figure.CHECKLISTS}

    def wording(self, limit: int) -> str:
        """The target as a sentence."""
        if not limit and self is Figure.REDS_MISSED:
            return gettext("No %(red)s patient is missed.") % category_words()
        if not limit and self is Figure.OVERLOADED:
            return gettext("No hospital is sent more patients than it can take.")
        return _WORDINGS[self] % {**category_words(), "limit": limit}

    def every_wording(self, limit: int) -> set[str]:
        """In each language and under each protocol, for recognising one that was stored."""
        found: set[str] = set()
        for system in (None, *TriageSystem):
            with using_system(system):
                found.update(by_language(lambda: self.wording(limit)).values())
        return found


_WORDINGS = {
    Figure.FIRST_RED_GONE: _("The first %(red)s patient has left within %(limit)d minutes."),
    Figure.LAST_RED_GONE: _("The last %(red)s patient has left within %(limit)d minutes."),
    Figure.LAST_GONE: _("All %(red)s and %(yellow)s patients have left within %(limit)d minutes."),
    Figure.LAST_RED_ARRIVED: _("All %(red)s patients reach a hospital within %(limit)d minutes."),
    Figure.ALL_TAGGED: _("Every patient has a tag within %(limit)d minutes."),
    Figure.REDS_MISSED: _("%(Red)s patients who are missed number at most %(limit)d."),
    Figure.RIGHT_TAGS: _("At least %(limit)d%% of the first tags are right."),
    Figure.OVER_TRIAGE: _("At most %(limit)d%% of the first tags are too urgent."),
    Figure.UNDER_TRIAGE: _("At most %(limit)d%% of the first tags are not urgent enough."),
    Figure.OVERLOADED: _("Hospitals that are sent too many patients number at most %(limit)d."),
    Figure.CHECKLISTS: _("The leaders earn at least %(limit)d%% of their checklists' points."),
}


def aim_origin(aim: str) -> str:
    """What an objective keeps of the scenario's aim that it began as."""
    return f"aim:{fingerprint(fold(aim))}"
