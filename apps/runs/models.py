import uuid
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.agencies.models import Unit
from apps.common.categories import Category, category_choices
from apps.common.deletable import Deletable, Owned, VisibleManager
from apps.common.errors import InputError
from apps.common.fields import Named, OrderedJSONField
from apps.common.text import label_key
from apps.common.triage_systems import TriageSystem
from apps.common.zones import parse_zone, zone_choices
from apps.drills.models import Drill, Participant, Session
from apps.hospitals.models import Hospital, Situation
from apps.runs import records
from apps.runs.records.events import (
    LATE_AFTER,
    LONGEST_ROLE,
    LONGEST_SUBJECT,
    LONGEST_VALUE,
    WITHDRAWN,
)
from apps.runs.records.kinds import TURNS_THE_CLOCK
from apps.runs.records.matches import CATALOGUE_OF, OTHER, TYPED, hospital_match, unlisted_match
from apps.runs.records.run import (
    LEAST_COMPRESSION,
    LONGEST_RUN,
    MOST_COMPRESSION,
    USUAL_COMPRESSION,
)
from apps.runs.records.units import LONGEST_UNIT, UnitRecord
from apps.scenarios.models import stored_script
from apps.scenarios.scripts import Script
from apps.scenarios.triage import Protocol

cascade_with_situations = models.CASCADE  # the first migration imports it


class Run(Deletable, Named):
    """One playing of one scenario."""

    class Phase(models.TextChoices):
        """Of the live clock. A run that is only debriefed from files is never started."""

        NOT_STARTED = "not_started", _("Not started")
        RUNNING = "running", _("Running")
        PAUSED = "paused", _("Paused")
        ENDED = "ended", _("Ended")

    LIVE_PHASES = (Phase.RUNNING, Phase.PAUSED)

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="runs")
    session = models.OneToOneField(
        Session, models.SET_NULL, null=True, editable=False, related_name="run"
    )
    situation = models.OneToOneField(
        Situation, models.SET_NULL, null=True, editable=False, related_name="run"
    )
    scenario = OrderedJSONField(
        default=dict, editable=False, help_text="Its own copy, as in a scenario file, or empty."
    )
    units = OrderedJSONField(
        default=list, editable=False, help_text="Its own copy: each `UnitRecord`, with its `id`."
    )
    follows_schedule = models.BooleanField(
        default=False, editable=False, help_text="Until its times are set by hand or by the clock."
    )
    compression = models.FloatField(
        _("drill minutes for 10 real ones"),
        default=USUAL_COMPRESSION,
        validators=[MinValueValidator(LEAST_COMPRESSION), MaxValueValidator(MOST_COMPRESSION)],
    )
    phase = models.CharField(max_length=12, choices=Phase, default="not_started", editable=False)
    name = models.CharField(_("name"), max_length=200)
    place = models.CharField(_("place"), max_length=200, blank=True)
    time_zone = models.CharField(_("time zone"), max_length=64, choices=zone_choices)
    call = models.DateTimeField(_("emergency call"))
    end = models.DateTimeField(_("end"))
    log_time_zone = models.CharField(_("time zone of the loggers"), max_length=64, blank=True)
    thresholds = OrderedJSONField(default=dict, blank=True, help_text="Only those changed.")
    is_simulated = models.BooleanField(default=False, editable=False)
    revision = models.PositiveIntegerField(default=0, editable=False)
    positions_erased_at = models.DateTimeField(
        null=True, editable=False, help_text="From then on its debrief cannot be rebuilt."
    )

    class Meta(Deletable.Meta):
        ordering = ["call", "id"]

    def get_absolute_url(self) -> str:
        return reverse("overview:run", args=[self.pk])

    def require_deletable(self) -> None:
        if self.is_quick:
            raise InputError(gettext("A quick drill has just this run. Delete the drill instead."))

    def deleted_with(self) -> list[models.QuerySet[Any]]:
        return [Situation.objects.filter(run=self)]

    @property
    def zone(self) -> tzinfo:
        return parse_zone(self.time_zone)

    @property
    def storage_folder(self) -> str:
        return f"{self.drill.storage_folder}/runs/{self.pk}"

    @property
    def script(self) -> Script | None:
        return stored_script(self.scenario) if self.scenario else None

    @property
    def system(self) -> TriageSystem | None:
        """Whose names its categories go by: its scenario's, or else its day's."""
        of_the_day = self.drill.system
        if of_the_day and self.scenario:
            return TriageSystem.of(self.scenario.get("protocol"))
        return of_the_day

    @property
    def categories(self) -> list[Category]:
        """Those that its phones and forms offer."""
        if script := self.script:
            return script.categories
        return list(Protocol(self.drill.protocol or Protocol.START).categories)

    def category_choices(self, *stored: str | None) -> list[tuple[str, str]]:
        """For a form: its own categories, and any other that was `stored`, as by an import."""
        offered = {*self.categories, *stored}
        if not self.drill.protocol:  # A day from 0.1.0 does not say whether it followed SALT.
            offered.add(Category.GREY)
        return category_choices(each for each in Category if each in offered)

    @property
    def is_quick(self) -> bool:
        """What a quick drill had recorded before it was started over is an ordinary run."""
        return self.session_id is not None and self.drill.is_quick

    @property
    def is_live(self) -> bool:
        return self.phase in self.LIVE_PHASES

    @property
    def latest_end(self) -> datetime:
        """While it is being played, `end` is only a plan."""
        return self.call + LONGEST_RUN if self.is_live else self.end

    def unit_records(self) -> tuple[UnitRecord, ...]:
        names = UnitRecord.__dataclass_fields__
        return tuple(UnitRecord(*(row[name] for name in names)) for row in self.units)

    def settings_record(self) -> records.RunRecord:
        """The record without its scenario, incidents, areas and events, which take time to load."""
        return records.RunRecord(
            name=self.name,
            place=self.place,
            time_zone=self.time_zone,
            call=self.call.astimezone(UTC),
            end=self.end.astimezone(UTC),
            log_time_zone=self.log_time_zone,
            is_simulated=self.is_simulated,
            compression=self.compression,
            thresholds=records.Thresholds.from_changes(self.thresholds),
        )

    def setup_record(self) -> records.RunRecord:
        """With its scenario, incidents and areas, but not its events."""
        incidents = self.incidents.all()
        return replace(
            self.settings_record(),
            scenario=self.script,
            system=self.system,
            units=self.unit_records(),
            incidents=tuple(records.IncidentRecord(i.name, i.call, i.number) for i in incidents),
            areas=tuple(area.record() for area in self.areas.select_related("incident")),
        )

    def live_record(self, kinds: Collection[str] = ()) -> records.RunRecord:
        """With each hospital under the name that it has now."""
        record = self.record(kinds)
        return replace(record, events=self.with_current_names(record.events))

    def with_current_names(
        self, events: Iterable[records.EventRecord]
    ) -> tuple[records.EventRecord, ...]:
        events = list(events)
        ids = {pk for event in events if event.match and (pk := event.match.hospital_id)}
        listed = Hospital.objects.filter(pk__in=ids, organisation__drills=self.drill_id)
        now = {each.id: each for each in (hospital_match(x.name, x.pk) for x in listed)}
        return tuple(
            replace(event, match=now[event.match.id])
            if event.match and event.match.id in now
            else event
            for event in events
        )

    def records_of(self, log: Collection["Event"]) -> dict["Event", records.EventRecord]:
        """Whatever was stored before the call was a trial, whichever time it claims."""
        start = min((e.pk for e in log if e.kind == records.EventKind.STARTED), default=0)
        second = timedelta(seconds=1)

        def record(event: Event) -> records.EventRecord:
            came_before_start = event.pk < start and event.received_at < self.call + second
            is_trial = came_before_start or max(event.happened_at, event.received_at) < self.call
            # A run folder does not say when an entry came in, unless that was late.
            if not is_trial or (event.is_imported and event.received_at == event.happened_at):
                return event.record()
            received = min(event.received_at.replace(microsecond=0), self.call - second)
            return replace(event.record(), time=min(event.happened_at, received), received=received)

        return {event: record(event) for event in log}

    def record(self, kinds: Collection[str] = ()) -> records.RunRecord:
        """With `kinds`, only those events and the clock's are read, however long the log is."""
        rows = self.events.all()
        if kinds:
            kinds = {*kinds, *TURNS_THE_CLOCK}
            rows = rows.filter(models.Q(kind__in=kinds) | models.Q(corrects__kind__in=kinds))
        log = self.records_of(list(rows))
        replaced = {event.corrects_id for event in log}
        history = [e for e in log if e.pk in replaced or e.kind == Event.WITHDRAWN]
        history.sort(key=lambda event: event.pk)
        places: dict[int | None, int] = {e.pk: place for place, e in enumerate(history, 1)}

        def linked(event: Event) -> records.EventRecord:
            place = places.get(event.corrects_id)
            return replace(log[event], corrects=place) if place else log[event]

        current = (e for e in log if e.pk not in places and (not kinds or e.kind in kinds))
        return replace(
            self.setup_record(),
            events=tuple(map(linked, current)),
            history=tuple(map(linked, history)),
        )


class Incident(Owned, Named):
    """A further incident within a run. Patients and areas with none belong to the first."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="incidents")
    name = models.CharField(_("name"), max_length=100)
    call = models.DateTimeField(_("emergency call"))
    number = models.PositiveSmallIntegerField(
        null=True, editable=False, help_text="Its number in the run's scenario."
    )

    class Meta:
        ordering = ["call", "id"]


area_kind_choices = records.AreaKind.choices


class Area(Deletable, Named):
    run = models.ForeignKey(Run, models.CASCADE, related_name="areas")
    name = models.CharField(_("name"), max_length=100)
    kind = models.CharField(_("kind"), max_length=20, choices=area_kind_choices)
    categories = OrderedJSONField(default=list, blank=True, help_text="Empty means all.")
    incident = models.ForeignKey(
        Incident, models.SET_NULL, null=True, blank=True, verbose_name=_("incident")
    )
    geometry = OrderedJSONField(help_text="A GeoJSON Polygon or MultiPolygon.")

    class Meta(Deletable.Meta):
        ordering = ["id"]

    def get_absolute_url(self) -> str:
        return reverse("runs:areas", args=[self.run_id])

    def record(self) -> records.AreaRecord:
        return records.AreaRecord(
            name=self.name,
            kind=records.AreaKind(self.kind),
            geometry=self.geometry,
            categories=tuple(category for category in Category if category in self.categories),
            incident=self.incident.name if self.incident else "",
        )


class Patient(Owned):
    """A patient's part in a run. It holds a number, never the actor's name."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="patients")
    label = models.CharField(_("patient"), max_length=40)
    category = models.CharField(_("right category"), max_length=10, choices=category_choices)
    incident = models.ForeignKey(Incident, models.SET_NULL, null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "label"], name="unique_patient")]

    def __str__(self) -> str:
        return self.label


class EventQuerySet(models.QuerySet["Event"]):
    def current(self) -> "EventQuerySet":
        """The events that no later one has corrected or withdrawn."""
        return self.filter(corrections=None).exclude(kind=Event.WITHDRAWN)

    def one_per_wording(self) -> "EventQuerySet":
        """Of the events that name something, the first of each lot that are worded alike."""
        lots = self.filter(kind__in=CATALOGUE_OF).order_by().values(*Event.WORDING)
        return self.filter(pk__in=lots.annotate(first=models.Min("pk")).values("first"))


class Event(models.Model):
    """Something that happened in a run. Events are only ever added: a correction is a new one."""

    WITHDRAWN = WITHDRAWN
    WORDING = ("kind", "value", "subject", "match_id", "match_name")

    run = models.ForeignKey(Run, models.CASCADE, related_name="events")
    uid = models.UUIDField(default=uuid.uuid4, help_text="Made by the sender.")
    kind = models.CharField(max_length=40)
    patient = models.CharField(max_length=40, blank=True)
    value = models.CharField(max_length=LONGEST_VALUE, blank=True)
    subject = models.CharField(max_length=LONGEST_SUBJECT, blank=True)
    match_id = models.TextField(
        blank=True, default="", help_text="What its words name. Empty until they are matched."
    )
    match_name = models.TextField(blank=True, default="", help_text="Its name at that time.")
    is_imported = models.BooleanField(default=False, help_text="From a sheet, so never late.")
    by = models.CharField(max_length=LONGEST_ROLE, blank=True, help_text="A role, never a name.")
    participant = models.ForeignKey(
        Participant, models.SET_NULL, null=True, related_name="+", help_text="Who recorded it."
    )
    unit = models.ForeignKey(
        Unit, models.SET_NULL, null=True, related_name="events", help_text="The one that did it."
    )
    unit_name = models.CharField(
        max_length=LONGEST_UNIT, blank=True, default="", help_text="Or words that name none."
    )
    photo = models.CharField(max_length=200, blank=True, help_text="Its name in the storage.")
    happened_at = models.DateTimeField()
    received_at = models.DateTimeField(auto_now_add=True)
    corrects = models.ForeignKey("self", models.CASCADE, null=True, related_name="corrections")

    objects = VisibleManager.from_queryset(EventQuerySet)()

    class Meta:
        ordering = ["happened_at", "id"]
        constraints = [models.UniqueConstraint(fields=["run", "uid"], name="unique_event")]
        indexes = [models.Index(fields=["run", "kind"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.patient}"

    @property
    def text(self) -> str:
        return records.describe_event(self.record())

    @property
    def noter(self) -> str:
        return records.describe_noter(self.by)

    def record(self) -> records.EventRecord:
        cells = (self.happened_at, self.kind, self.patient, self.value, self.subject, self.by)
        received = self.received_at.replace(microsecond=0)
        is_late = received - self.happened_at > LATE_AFTER and not self.is_imported
        return records.EventRecord(
            *cells, received=received if is_late else None, match=self.match, unit=self.unit_name
        )

    def point_at(self, match: records.Match | None) -> None:
        """Typed words are not copied here, so that erasing a name from them leaves none behind."""
        if match is None or match.is_listed:
            self.match_id, self.match_name = (match.id, match.name) if match else ("", "")
        else:
            is_as_typed = label_key(match.name) == label_key(self._words)
            self.match_id, self.match_name = match.type, "" if is_as_typed else match.name

    @property
    def _words(self) -> str:
        catalogue = CATALOGUE_OF.get(self.kind)
        return str(getattr(self, catalogue.cell)) if catalogue else ""

    @property
    def match(self) -> records.Match | None:
        if self.match_id in {OTHER, TYPED}:
            return unlisted_match(self.match_id, self.match_name or self._words)
        return records.Match(self.match_id, self.match_name) if self.match_id else None


class DeletedPhoto(Deletable):
    """An entry's photo while it waits under Recently deleted."""

    event = models.ForeignKey(Event, models.CASCADE, related_name="deleted_photos")

    def __str__(self) -> str:
        time = self.event.happened_at.astimezone(self.event.run.zone)
        return _("Photo of %(time)s") % {"time": f"{time:%H:%M:%S}"}

    def get_absolute_url(self) -> str:
        return reverse("runs:events", args=[self.event.run_id])

    @property
    def storage_folder(self) -> str:
        """Not its run's, since starting over moves the entry to another run."""
        return f"deleted-photos/{self.pk}"

    @property
    def file(self) -> str:
        return f"{self.storage_folder}/photo.jpg"
