"""Where the patients who wear a tag are thought to be now."""

from dataclasses import dataclass

from django.utils import timezone

from apps.common.text import label_key
from apps.runs.domain.live_state import right_colours, unfound_patients
from apps.runs.models import Run
from apps.runs.records import Clock, EventKind
from apps.runs.records.kinds import STOPS_THE_CLOCK
from apps.tracking.files.matching import logger_key
from apps.tracking.live.domain.windows import window_of
from apps.tracking.loggers.roster import WearerKind
from apps.tracking.models import TagFilter
from apps.tracking.radio.motion import radius_after_silence
from apps.tracking.tags.domain.estimating import LastKnown
from apps.tracking.tags.domain.readings import owned_tags, readings_in
from apps.tracking.tags.domain.receiving import retry_waiting

_UNATTENDED_AFTER_S = 300


@dataclass(frozen=True)
class TagWhereabouts:
    logger: str
    name: str
    patient: str
    category: str | None
    alone_s: int
    """Since a reader was last near, or else since the call of their incident, less pauses."""
    is_unattended: bool
    lat: float | None = None
    lon: float | None = None
    radius_m: float | None = None
    age_s: int | None = None
    """Since it was last heard."""
    kind: str = WearerKind.PATIENT.value


def tag_whereabouts(run: Run, *, with_answers: bool) -> list[TagWhereabouts]:
    """Of every tag on the roster, heard or not."""
    saved = TagFilter.objects.filter(run=run).values_list("estimates", flat=True).first() or {}
    owned = owned_tags(run.drill.organisation_id)
    retry_waiting(run)
    if not (saved or owned):
        return []
    turns = run.events.current().filter(kind__in=[*STOPS_THE_CLOCK, EventKind.RESUMED])
    clock = Clock.of(run.call, (each.record() for each in turns))
    legs = run.events.current().filter(kind__in=[EventKind.LEFT, EventKind.ARRIVED])
    gone = set(map(label_key, legs.values_list("patient", flat=True)))
    now = min(timezone.now().timestamp(), window_of(run).end)
    patients = run.wearers.exclude(patient=None).exclude(logger="")
    if not with_answers:
        patients = patients.exclude(patient__label__in=unfound_patients(run))
    # WiGLE falls silent while its carrier kneels beside the patient.
    unknown = set(readings_in(run).filter(is_sparse=True).values_list("tag", flat=True))
    everyone = []
    colours = right_colours(run) if with_answers else {}
    worn = patients.values_list("logger", "patient__label", "patient__incident__call")
    for tag, patient, own_call in worn:
        known = LastKnown(*saved[tag]) if tag in saved else None
        if known is None and logger_key(tag) not in owned:
            continue
        call = (own_call or run.call).timestamp()
        near = max(known.near if known else call, call)
        alone_s = max(round(clock.seconds_at(now) - clock.seconds_at(near)), 0)
        is_waiting = run.is_live and label_key(patient) not in gone
        age_s = max(round(now - known.heard), 0) if known else 0
        # A circle that grew by the right category would give the answer away.
        grown = radius_after_silence(age_s, colours.get(patient))
        everyone.append(
            TagWhereabouts(
                logger=tag,
                name=f"{WearerKind.PATIENT.label} {patient}",
                patient=patient,
                category=colours.get(patient),
                alone_s=alone_s,
                is_unattended=is_waiting and tag not in unknown and alone_s > _UNATTENDED_AFTER_S,
                lat=known.lat if known else None,
                lon=known.lon if known else None,
                radius_m=round(max(known.radius_m, grown), 1) if known else None,
                age_s=age_s if known else None,
            )
        )
    return everyone
