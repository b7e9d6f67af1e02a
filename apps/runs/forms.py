import dataclasses
import uuid
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.common.errors import InputError
from apps.common.sheets import Moment
from apps.common.text import natural_order, one_line
from apps.common.web.forms import DateInput, DecimalInput, TimeInput, set_choices
from apps.common.zones import parse_zone, zone_choices
from apps.drills.domain.checklists import checklists_of
from apps.runs import records
from apps.runs.domain.typed_times import moment_in
from apps.runs.models import Area, Event, Incident, Run
from apps.runs.records import Catalogue, EventKind
from apps.runs.records.events import LONGEST_SUBJECT, LONGEST_VALUE
from apps.runs.records.kinds import (
    ABOUT_A_PATIENT,
    HOSPITAL_KINDS,
    PATIENT_STAGES,
    WITH_A_COLOUR,
    WITH_A_SUBJECT,
    find_kind,
)
from apps.runs.records.matches import CATALOGUE_OF
from apps.runs.records.units import LONGEST_UNIT

_TIME_FIELDS = {"day", "call_time", "call_second", "end_time", "time_zone"}
_FROM_PAPER = (
    *PATIENT_STAGES,
    *(EventKind.REPORTED, EventKind.CHECKED, EventKind.REQUESTED, EventKind.RELEASED),
    *(EventKind.FIRED, EventKind.SKIPPED, EventKind.ACTED, EventKind.NOT_ACTED),
    *(EventKind.PAUSED, EventKind.RESUMED, EventKind.NOTE),
)
_MAY_HAVE_A_SUBJECT = {*WITH_A_SUBJECT, *HOSPITAL_KINDS, EventKind.LEFT, EventKind.UNHEARD}
_MAY_HAVE_A_PATIENT = {*ABOUT_A_PATIENT, EventKind.NOTE, EventKind.PHOTO, EventKind.UNHEARD}

_THRESHOLDS_WITHOUT_LOGGERS = ("long_wait_s", "wrong_area_s")


def zone_field(label: Any, current: str, *, blank: Any, help_text: Any) -> forms.ChoiceField:
    """A zone that may be left open. A run folder may have set it to an offset, which stays."""
    choices = dict([("", blank), ("UTC", "UTC"), *zone_choices()])
    choices.setdefault(current, current)
    return forms.ChoiceField(
        label=label, choices=list(choices.items()), required=False, help_text=help_text
    )


def limit_to_incidents(form: forms.BaseForm, run: Run) -> None:
    """Offer the run's further incidents in the field `incident`, or drop it if there are none."""
    field = form.fields["incident"]
    if isinstance(field, forms.ModelChoiceField) and run.incidents.exists():
        field.queryset = run.incidents.all()
        field.empty_label = _("The first incident")
    else:
        del form.fields["incident"]


class RunForm(forms.ModelForm[Run]):
    day = forms.DateField(label=_("Date"), widget=DateInput())
    call_time = forms.TimeField(
        label=_("Emergency call"), widget=TimeInput(), help_text=_("Every time counts from here.")
    )
    end_time = forms.TimeField(
        label=pgettext_lazy("time of day", "End"),
        widget=TimeInput(),
        help_text=_("A guess will do until the run is over."),
    )

    # Apart, because a time field that takes seconds insists on them.
    call_second = forms.IntegerField(
        label=_("Seconds past the minute of the call"), min_value=0, max_value=59, required=False
    )

    class Meta:
        model = Run
        fields = ["name", "place", "time_zone", "log_time_zone"]
        help_texts = {"name": _("For example: Bus crash, first run.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        run = self.instance
        self.initial["day"] = run.drill.date
        if run.pk:
            call, end = (moment.astimezone(run.zone) for moment in (run.call, run.end))
            self.initial = {
                **self.initial,
                "day": call.date(),
                "call_time": time(call.hour, call.minute),
                "call_second": call.second or None,
                "end_time": time(end.hour, end.minute),
            }
        self.fields["log_time_zone"] = zone_field(
            _("Time zone of the loggers"),
            run.log_time_zone,
            blank=_("Work it out for each file"),
            help_text=_("Used only for files whose times state no zone."),
        )
        for each in dataclasses.fields(records.Thresholds):
            self.fields[each.name] = forms.FloatField(
                label=records.Thresholds.labels()[each.name],
                min_value=each.metadata["least"],
                max_value=each.metadata["most"],
                initial=run.thresholds.get(each.name, each.default),
                widget=DecimalInput,
            )

    def advanced_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("call_second", *_THRESHOLDS_WITHOUT_LOGGERS)]

    def logger_fields(self) -> list[forms.BoundField]:
        names = ("log_time_zone", *records.Thresholds.labels())
        return [self[name] for name in names if name not in _THRESHOLDS_WITHOUT_LOGGERS]

    def has_advanced_errors(self) -> bool:
        return any(field.errors for field in (*self.advanced_fields(), *self.logger_fields()))

    def clean(self) -> None:
        if self.errors:
            return
        data, run = self.cleaned_data, self.instance
        chosen = {name: data[name] for name in records.Thresholds.labels()}
        run.thresholds = records.Thresholds.from_changes(chosen).changes()
        # Untouched times stay as they are: a clock time cannot say all that an import can.
        if not run.pk or _TIME_FIELDS & set(self.changed_data):
            zone = parse_zone(data["time_zone"])
            call = data["call_time"].replace(second=data["call_second"] or data["call_time"].second)
            span = _span(data["day"], call, data["end_time"], zone)
            if run.pk and "end_time" not in self.changed_data:
                span = _with_same_end(span, run)
            run.call, run.end = span


def _span(day: date, start: time, end: time, zone: tzinfo) -> tuple[datetime, datetime]:
    """From `start` on `day` until the clock next shows `end`, which may be after midnight."""
    if not 1 < day.year < 9999:
        raise forms.ValidationError(_("Check the year of the call and the end."))
    end_day = day + timedelta(days=1) if end < start else day
    # Where the clocks go back and show a time twice, the run covers both.
    last = max(datetime.combine(end_day, end.replace(fold=f), zone).astimezone(UTC) for f in (0, 1))
    return datetime.combine(day, start, zone).astimezone(UTC), last


def _with_same_end(span: tuple[datetime, datetime], run: Run) -> tuple[datetime, datetime]:
    """The form shows neither the end's seconds nor its date, so it must not drop them."""
    call, end = span
    end += timedelta(seconds=run.end.second, microseconds=run.end.microsecond)
    further_days = round(((run.end - run.call) - (end - call)) / timedelta(days=1))
    return call, end + timedelta(days=max(further_days, 0))


class IncidentForm(forms.ModelForm[Incident]):
    prefix = "incident"
    call_time = forms.TimeField(label=_("Its own call"), widget=TimeInput())

    class Meta:
        model = Incident
        fields = ["name"]
        labels = {"name": _("What it is called")}

    def clean_call_time(self) -> datetime:
        run, clock = self.instance.run, self.cleaned_data["call_time"]
        try:
            self.instance.call = Moment(run.zone, (run.call, run.end)).at(clock)
        except InputError as error:
            raise forms.ValidationError(str(error)) from error
        return self.instance.call


class AreaForm(forms.ModelForm[Area]):
    categories = forms.MultipleChoiceField(
        label=_("Only for"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Tick none if it is for every patient."),
    )

    class Meta:
        model = Area
        fields = ["kind", "name", "categories", "incident", "geometry"]
        labels = {"geometry": _("Outline")}
        widgets = {"geometry": forms.HiddenInput}
        error_messages = {"geometry": {"required": _("Draw the outline on the map first.")}}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        area = self.instance
        limit_to_incidents(self, area.run)
        set_choices(self, "categories", area.run.category_choices(*area.categories))


class EventForm(forms.Form):
    """A new event or, with `corrects`, its replacement."""

    uid = forms.UUIDField(widget=forms.HiddenInput, initial=uuid.uuid4)
    time = forms.TimeField(label=_("Time"), widget=TimeInput())
    # Apart, because a time field that takes seconds insists on them.
    second = forms.IntegerField(label=_("Seconds"), min_value=0, max_value=59, required=False)
    colour = forms.ChoiceField(label=_("Category of the tag"), required=False)
    mark = forms.ChoiceField(
        label=_("Mark"),
        choices=[("2", _("2: done")), ("1", _("1: partly")), ("0", _("0: not done"))],
        required=False,
    )
    subject = forms.CharField(
        label=_("Vehicle, resource or inject"),
        max_length=LONGEST_SUBJECT,
        required=False,
        help_text=_("For example: Ambulance 1, inject 2, incident 2."),
    )
    unit = forms.CharField(
        label=_("Unit"),
        max_length=LONGEST_UNIT,
        required=False,
        help_text=_("The one that did it, such as Medic 3."),
        widget=forms.TextInput({"list": "words-units", "autocomplete": "off"}),
    )
    value = forms.CharField(
        label=_("Detail"),
        max_length=LONGEST_VALUE,
        required=False,
        help_text=_("The treatment, the area, the hospital or the note."),
    )

    def __init__(self, run: Run, corrects: Event | None, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._run, self._corrects = run, corrects
        kinds = {kind.value: kind.label for kind in _FROM_PAPER}
        labels = sorted(run.patients.values_list("label", flat=True), key=natural_order)
        patients = {"": "–"} | {label: label for label in labels}
        items = {
            each.subject(item): f"{each.post.label}: {item.text}"
            for each in checklists_of(run.drill)
            for item in each.items
        }
        if corrects:
            self._start_from(corrects)
            if "\n" in corrects.value:
                self.fields["value"].widget = forms.Textarea(attrs={"rows": 3})
            known = find_kind(corrects.kind)
            kinds.setdefault(corrects.kind, known.label if known else corrects.kind)
            patients.setdefault(corrects.patient, corrects.patient)
            items.setdefault(corrects.subject, corrects.subject)
        set_choices(self, "colour", [("", "–"), *run.category_choices(self.initial.get("colour"))])
        self.fields["kind"] = forms.ChoiceField(label=_("What happened"), choices=kinds.items())
        self.fields["patient"] = forms.ChoiceField(
            label=_("Patient"), choices=patients.items(), required=False
        )
        self.fields["item"] = forms.ChoiceField(
            label=_("Checklist item"), choices=items.items(), required=False
        )

    @staticmethod
    def word_lists() -> dict[str, dict[str, str]]:
        """By kind of event and field, the list of words to offer."""
        lists = {kind: {each.cell: each.value} for kind, each in CATALOGUE_OF.items()}
        lists[EventKind.LEFT]["subject"] = Catalogue.RESOURCES.value
        return lists

    def event_uid(self) -> uuid.UUID:
        """A page that is sent twice adds one entry. Sent again with other content, it adds that."""
        return uuid.uuid5(self.cleaned_data["uid"], repr(self.event()))

    def event(self) -> records.EventRecord:
        data, kind = self.cleaned_data, self.cleaned_data["kind"]
        is_foreign = kind not in set(EventKind)
        patient = data["patient"] if is_foreign or kind in _MAY_HAVE_A_PATIENT else ""
        value = data["colour"] if kind in WITH_A_COLOUR else data["value"]
        subject = data["subject"] if is_foreign or kind in _MAY_HAVE_A_SUBJECT else ""
        if kind == EventKind.CHECKED:
            subject, value = data["item"], data["mark"]
        by = _("Correction") if self._corrects else _("Paper")
        event = records.make_event(self._moment(), kind, patient, value, subject, str(by))
        has_unit = kind in PATIENT_STAGES or (self._corrects and self._corrects.kind == kind)
        return dataclasses.replace(event, unit=one_line(data["unit"]) if has_unit else "")

    def _start_from(self, event: Event) -> None:
        local = event.happened_at.astimezone(self._run.zone)
        self.initial = {
            **{name: getattr(event, name) for name in ("kind", "patient", "subject", "value")},
            "unit": event.unit_name,
            "colour": event.value,
            "mark": event.value,
            "item": event.subject,
            "time": time(local.hour, local.minute),
            "second": local.second,
        }
        if event.kind in {*WITH_A_COLOUR, EventKind.CHECKED}:
            self.initial = {**self.initial, "value": "", "subject": ""}

    def _moment(self) -> datetime:
        clock = self.cleaned_data["time"]
        clock = clock.replace(second=self.cleaned_data["second"] or clock.second)
        if self._corrects and not {"time", "second"} & set(self.changed_data) & set(self.data):
            return self._corrects.happened_at
        return moment_in(self._run, clock)
