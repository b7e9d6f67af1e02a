"""What a responder finds on a patient."""

from dataclasses import dataclass

from apps.common.errors import InputError
from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop, quoted

WALKING_AGE = 1
_HIGHEST_GCS_IN_COMA = 8
LOWEST_GCS_AWAKE = 13


class Avpu(Labelled):
    ALERT = "A", gettext_noop("Alert")
    VOICE = "V", gettext_noop("Responds to voice")
    PAIN = "P", gettext_noop("Responds appropriately to pain")
    PAIN_INAPPROPRIATE = (
        "P-inappropriate",
        gettext_noop("Responds inappropriately to pain (posturing)"),
    )
    UNRESPONSIVE = "U", gettext_noop("Unresponsive")


@dataclass(frozen=True, kw_only=True, slots=True)
class Findings:
    """None means not assessed. A special finding that is left out is absent."""

    age: float | None = None  # years; six months is 0.5
    walks: bool | None = None
    breathing: bool | None = None  # as found, before any help
    breathes_after_airway: bool | None = None
    breathes_after_rescue_breaths: bool | None = None
    respiratory_rate: float | None = None  # breaths a minute
    pulse: bool | None = None  # radial or other peripheral pulse
    capillary_refill: float | None = None  # seconds
    obeys: bool | None = None
    avpu: Avpu | None = None
    # JumpSTART. Left out, a child walks when well from the first birthday.
    walks_when_well: bool | None = None
    significant_external_injury: bool = False
    # mSTaRT, and the bleeding for SALT too.
    fatal_injury: bool = False
    stridor: bool = False
    uncontrolled_bleeding: bool = False
    # SALT.
    purposeful_movement: bool = False
    respiratory_distress: bool = False
    minor_injuries: bool = False
    unlikely_to_survive: bool = False
    # Triage Sort.
    systolic_pressure: float | None = None  # mmHg
    gcs: int | None = None
    # Ten Second Triage, and the bleeding for MITT and PRIOR too.
    severe_bleeding: bool = False  # as found, whether or not it can be stopped
    talks: bool | None = None
    penetrating_injury: bool = False  # of the neck or trunk
    # MITT.
    heart_rate: float | None = None
    submersion_or_smoke: bool | None = None  # Left out, an answer about rescue breaths implies it.
    # PRIOR.
    severe_pain: bool = False  # in the chest, abdomen or pelvis

    @property
    def found_breathing(self) -> bool | None:
        """`breathing` or, where only the rate is given, what the rate implies."""
        if self.breathing is not None or self.respiratory_rate is None:
            return self.breathing
        if self.respiratory_rate > 0 and self.breathes_with_help:
            return None  # The rate may have been counted before the help or after it.
        return self.respiratory_rate > 0

    @property
    def usually_walks(self) -> bool:
        """`walks_when_well` or, where that is left out, what the age implies."""
        if self.walks_when_well is not None:
            return self.walks_when_well
        return self.age is None or self.age >= WALKING_AGE

    @property
    def breathes_with_help(self) -> bool:
        return bool(self.breathes_after_airway or self.breathes_after_rescue_breaths)

    @property
    def bleeds_severely(self) -> bool:
        return self.severe_bleeding or self.uncontrolled_bleeding

    @property
    def responds_to_voice(self) -> bool | None:
        """What AVPU says or, where that is left out, what the other findings settle."""
        if self.avpu is not None:
            return self.avpu in {Avpu.ALERT, Avpu.VOICE}
        if self.talks or self.obeys or self.walks or (self.gcs or 0) >= LOWEST_GCS_AWAKE:
            return True
        is_in_coma = self.gcs is not None and self.gcs <= _HIGHEST_GCS_IN_COMA
        needs_help = self.breathing is None and self.breathes_with_help
        return False if is_in_coma or needs_help or self.found_breathing is False else None

    @property
    def found_talking(self) -> bool | None:
        """`talks` or, where that is left out, no for someone who is unconscious."""
        return False if self.talks is None and self.responds_to_voice is False else self.talks


class FindingsError(InputError):
    """Findings that cannot be triaged. `fields` names the attributes of `Findings` at fault."""

    def __init__(self, *problems: str, fields: tuple[str, ...]) -> None:
        super().__init__(*problems)
        self.fields = fields


class MissingFindingError(FindingsError):
    """The patient's path needs a finding that was not given."""


class ImpossibleFindingsError(FindingsError):
    """Findings contradict each other, or one is beyond what a body can do."""


_LABELS = {
    "age": gettext_noop("Age"),
    "walks": gettext_noop("Walks"),
    "breathing": gettext_noop("Breathing"),
    "breathes_after_airway": gettext_noop("Breathes after the airway is opened"),
    "breathes_after_rescue_breaths": gettext_noop("Breathes after rescue breaths"),
    "respiratory_rate": gettext_noop("Respiratory rate"),
    "pulse": gettext_noop("Pulse"),
    "capillary_refill": gettext_noop("Capillary refill"),
    "obeys": gettext_noop("Obeys commands"),
    "avpu": gettext_noop("AVPU"),
    "walks_when_well": gettext_noop("Walks when well"),
    "significant_external_injury": gettext_noop("Significant external injury"),
    "fatal_injury": gettext_noop("Fatal injury"),
    "stridor": gettext_noop("Inhalation injury with stridor"),
    "uncontrolled_bleeding": gettext_noop("Bleeding that cannot be stopped"),
    "purposeful_movement": gettext_noop("Moves purposefully"),
    "respiratory_distress": gettext_noop("Respiratory distress"),
    "minor_injuries": gettext_noop("Minor injuries only"),
    "unlikely_to_survive": gettext_noop("Unlikely to survive"),
    "systolic_pressure": gettext_noop("Systolic pressure"),
    "gcs": gettext_noop("Glasgow Coma Scale"),
    "severe_bleeding": gettext_noop("Severe bleeding"),
    "talks": gettext_noop("Talks"),
    "penetrating_injury": gettext_noop("Penetrating injury of the neck or trunk"),
    "heart_rate": gettext_noop("Heart rate"),
    "submersion_or_smoke": gettext_noop("Was under water or in smoke"),
    "severe_pain": gettext_noop("Severe pain in the chest, abdomen or pelvis"),
}


def finding_label(field: str) -> str:
    """What forms and messages call an attribute of `Findings`."""
    return _(_LABELS[field])


def missing(*fields: str) -> MissingFindingError:
    """The refusal of a path that needs any one of `fields`."""
    names = _(" or ").join(quoted(finding_label(field)) for field in fields)
    problem = _("%(names)s is missing, and this patient cannot be triaged without it.")
    return MissingFindingError(problem % {"names": names}, fields=fields)
