"""A day and its schedule."""

from datetime import time
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.common.triage_systems import system_choices
from apps.common.web.forms import DateInput, TimeInput, limit_choices
from apps.drills.domain.schedule import lay_out_schedule, moment_near, moment_on
from apps.drills.domain.timetable import Afternoon
from apps.drills.models import Drill, Session
from apps.scenarios.domain.library import scenarios_of
from apps.scenarios.models import Scenario

_BASICS = ["name", "date", "place", "time_zone"]
_SCENARIO_FIELDS = ["first", "second", "third"]
_NO_SCHEDULE = "none"


class DrillForm(forms.ModelForm[Drill]):
    class Meta:
        model = Drill
        fields = _BASICS
        widgets = {"date": DateInput(), "radio_notes": forms.Textarea(attrs={"rows": 3})}
        help_texts = {"name": _("For example: Spring drill.")}


class DrillSettingsForm(DrillForm):
    class Meta(DrillForm.Meta):
        fields = [
            *_BASICS,
            *("emergency_phrase", "radio_notes", "leader_vest", "evaluator_vest", "shadow_vest"),
            *("staff_vest", "protocol"),
        ]
        help_texts = {
            "protocol": _("For the lectures and the charts. Each scenario has its own."),
            "date": _("The schedule moves with it."),
            "emergency_phrase": _("Said three times by radio, it stops the drill."),
            "radio_notes": _(
                "For the radio card: dispatch, the safety officer, the base hospital."
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        protocol: Any = self.fields["protocol"]
        by_colour = [("", _("START and JumpSTART, with categories by colour"))]
        protocol.choices = [*([] if self.instance.protocol else by_colour), *system_choices()]


class TimetableForm(forms.Form):
    start = forms.TimeField(
        label=pgettext_lazy("time of day", "Start"),
        widget=TimeInput(),
        initial=time(9),
        required=False,
    )
    afternoon = forms.ChoiceField(
        label=_("The afternoon"),
        choices=[
            *Afternoon.choices,
            (_NO_SCHEDULE, _("No schedule: I only have loggers' files to debrief")),
        ],
        widget=forms.RadioSelect,
        initial=Afternoon.THREE.value,
        required=False,
    )
    first_is_taught = forms.BooleanField(
        label=_("Teach the first scenario in the lecture and at the tabletop"),
        help_text=_("This eases the day's first commander in. The others stay a surprise."),
        initial=True,
        required=False,
    )

    def __init__(self, drill: Drill, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        library = scenarios_of(drill.organisation)
        standard = [scenario.pk for scenario in library.exclude(built_in="")]
        for number, name in enumerate(_SCENARIO_FIELDS):
            self.fields[name] = _ScenarioField(
                library,
                label=_("Scenario %d") % (number + 1),
                initial=standard[number],
                required=False,
                empty_label=_("Choose later"),
            )

    def save(self, drill: Drill) -> None:
        data = self.cleaned_data
        if data["afternoon"] in Afternoon.values:
            lay_out_schedule(
                drill,
                time(9) if data["start"] is None else data["start"],
                Afternoon(data["afternoon"]),
                [data[name] for name in _SCENARIO_FIELDS],
                first_is_taught=data["first_is_taught"],
            )


class _ScenarioField(forms.ModelChoiceField[Scenario]):
    def label_from_instance(self, obj: Scenario) -> str:
        words = {"title": obj.title, "count": len(obj.script.injured)}
        return _("%(title)s (patients: %(count)d)") % words


class SessionForm(forms.ModelForm[Session]):
    start = forms.TimeField(label=pgettext_lazy("time of day", "Start"), widget=TimeInput())
    move_later = forms.BooleanField(
        label=_("Move the later sessions to fit"), required=False, initial=True
    )

    class Meta:
        model = Session
        fields = [
            *("kind", "title", "minutes", "place", "notes"),
            *("lecture", "scenario", "is_taught", "staffing", "responders"),
        ]
        field_classes = {"scenario": _ScenarioField}
        labels = {"is_taught": _("Taught: everyone may see its patients beforehand")}
        help_texts = {
            "title": _("Everyone sees this, so give no scenario away."),
            "responders": _("Left blank, it follows the scenario's size. The rest observe."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        session, drill = self.instance, self.instance.drill
        limit_choices(self, "scenario", scenarios_of(drill.organisation))
        if not session.pk:
            last = drill.sessions.last()
            session.starts_at = last.ends_at if last else moment_on(drill.date, time(9), drill.zone)
        self.initial["start"] = session.starts_at.astimezone(drill.zone).time()

    def clean(self) -> None:
        session = self.instance
        # An untouched time stays as it is: the clock shows some times twice in one night.
        if "start" in self.changed_data and (start := self.cleaned_data.get("start")) is not None:
            near = session.drill.sessions.all()
            middle = near[len(near) // 2].starts_at if near else session.starts_at
            session.starts_at = moment_near(middle, start, session.drill.zone)


class ScheduleShiftForm(forms.Form):
    first = forms.ModelChoiceField(
        Session.objects.none(), label=_("Move"), required=False, empty_label=_("The whole day")
    )
    start = forms.TimeField(label=_("To start at"), widget=TimeInput())

    def __init__(self, drill: Drill, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit_choices(self, "first", drill.sessions.all())
        self.fields["first"].help_text = _("Later sessions move with it.")


class CopyForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    day = forms.DateField(label=_("Date"), widget=DateInput())
    with_people = forms.BooleanField(label=_("Expect the same people"), required=False)
