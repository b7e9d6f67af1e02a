"""A hospital's answers, the calculator, and the choice of a version."""

from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from apps.common.web.category_labels import CAPACITY_LABELS
from apps.common.web.forms import DateInput, DecimalInput, TimeInput
from apps.hospitals.domain.capacity import CAPACITIES
from apps.hospitals.forms.places import count_field
from apps.pemaaf import choices
from apps.pemaaf.domain.answers import BY_LINK, Heard, record_decision, record_score
from apps.pemaaf.domain.changes import now
from apps.pemaaf.domain.dispatch_facts import Calendar
from apps.pemaaf.domain.study import Criterion
from apps.pemaaf.forms.setup import MomentField
from apps.pemaaf.models import Alert, AnswerChannel, Call
from apps.pemaaf.past_incidents.sheet import MOST_KM, MOST_PEOPLE
from apps.pemaaf.score.form import level_bands, options
from apps.pemaaf.score.rules import AlertScore, score
from apps.pemaaf.score.terms import AlertLevel, Facts, ScoreItem, ScoreVersion


class _AnswerForm(forms.Form):
    call: Call

    def __init__(self, data: Any, alert: Alert, channel: AnswerChannel) -> None:
        super().__init__(data)
        self.alert, self.channel = alert, channel
        if channel is AnswerChannel.TELEPHONE:
            called, answered = alert.exchange(self.call)
            self.fields["called_at"] = MomentField(
                label=_("Called at"), with_seconds=True, initial=called or now()
            )
            self.fields["answered_at"] = MomentField(
                label=_("Answered at"),
                help_text=_("Leave it blank for now."),
                with_seconds=True,
                required=False,
                initial=answered,
            )

    @property
    def heard(self) -> Heard:
        if self.channel is AnswerChannel.LINK:
            return BY_LINK
        return Heard(self.channel, self.cleaned_data["called_at"], self.cleaned_data["answered_at"])

    def record(self) -> None:
        raise NotImplementedError


class ScoreForm(_AnswerForm):
    call = Call.FIRST

    def __init__(self, data: Any, alert: Alert, channel: AnswerChannel) -> None:
        super().__init__(data, alert, channel)
        for item, wording in options(alert.exercise.score_version).items():
            listed = [(str(points), _option(points, text)) for points, text in wording.items()]
            self.fields[item] = forms.TypedChoiceField(
                label=item.label,
                choices=[*listed, ("unknown", str(_("Not known")))],
                coerce=lambda value: int(value) if value.isdecimal() else None,
                empty_value=None,
                widget=forms.RadioSelect,
                required=channel is AnswerChannel.LINK,
                initial=alert.own_points.get(item),
            )
        if channel is AnswerChannel.TELEPHONE:
            differs = not alert.own_points or alert.own_total != alert.own_sum
            self.fields["total"] = forms.IntegerField(
                label=_("Its own total"),
                help_text=_("If it gives only a total, or adds up differently."),
                required=False,
                initial=alert.own_total if differs else None,
            )

    def items(self) -> list[forms.BoundField]:
        return [self[item] for item in ScoreItem]

    def record(self) -> None:
        values = self.cleaned_data
        points = {item: values[item] for item in ScoreItem if values[item] is not None}
        record_score(self.alert, points, self.heard, total=values.get("total"))


class DecisionForm(_AnswerForm):
    call = Call.SECOND

    reason = forms.CharField(
        label=_("Why"),
        help_text=_("Needed if it is not the level that the score suggests."),
        max_length=300,
        required=False,
    )
    red = count_field(CAPACITY_LABELS["red"])
    yellow = count_field(CAPACITY_LABELS["yellow"])
    green = count_field(CAPACITY_LABELS["green"])
    operating_rooms = count_field(_("Operating rooms"))

    def __init__(self, data: Any, alert: Alert, channel: AnswerChannel) -> None:
        super().__init__(data, alert, channel)
        levels = [band.level for band in level_bands(alert.exercise.score_version)]
        self.fields["level"] = forms.ChoiceField(
            label=_("Level chosen"),
            choices=[
                (each.value, format_html("<span><b>{}</b>: {}</span>", each.label, each.action))
                for each in levels
            ],
            widget=forms.RadioSelect,
        )
        self.initial = {"level": alert.level, "reason": alert.reason, **alert.stated}

    def record(self) -> None:
        values = self.cleaned_data
        capacity = {name: values[name] for name in CAPACITIES}
        level = AlertLevel(values["level"])
        record_decision(self.alert, level, capacity, self.heard, reason=values["reason"])


def _choice(label: Any, listed: Any) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=lambda: [("", _("Not known")), *listed()], required=False
    )


def _either(label: Any, yes: Any = None, no: Any = None) -> forms.NullBooleanField:
    """Yes, no, or not known."""
    choices = [("", _("Not known")), ("true", yes or _("Yes")), ("false", no or _("No"))]
    return forms.NullBooleanField(label=label, widget=forms.Select(choices=choices), required=False)


def _people(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0, max_value=MOST_PEOPLE, required=False)


class CalculatorForm(forms.Form):
    version = forms.ChoiceField(label=_("Version"), choices=choices.version_choices, required=False)
    distance_km = forms.FloatField(
        label=_("Distance, in km"),
        min_value=0,
        max_value=MOST_KM,
        required=False,
        widget=DecimalInput,
    )
    is_nearest = _either(_("Is yours the nearest hospital?"))
    setting = _choice(_("The incident is"), choices.setting_choices)
    is_traumatic = _either(_("Kind of event"), _("Traumatic"), _("Non-traumatic"))
    hospital_class = _choice(_("Your hospital's class"), choices.class_choices)
    casualties = _people(_("Casualties"))
    crowding = _choice(_("Crowding in the emergency department"), choices.crowding_choices)
    er_patients = _people(_("Patients in the emergency department"))
    wards_reduced = _either(_("Are wards closed or merged?"))
    day = forms.DateField(label=_("Date"), widget=DateInput(), required=False)
    clock = forms.TimeField(label=_("Time"), widget=TimeInput(), required=False)
    is_holiday = forms.BooleanField(label=_("Count it as a holiday"), required=False)

    def score(self, calendar: Calendar) -> AlertScore:
        """What could not be read counts as missing."""
        self.is_valid()
        values = dict(self.cleaned_data)
        values["is_holiday"] = values["is_holiday"] or values.get("day") in calendar
        return score(Facts.of(values), ScoreVersion(values.get("version") or ScoreVersion.REVISED))


class VersionForm(forms.Form):
    """Chooses what a page shows. Anything unknown means the default."""

    version = forms.ChoiceField(
        label=_("Version"),
        choices=choices.version_choices,
        widget=forms.Select({"data-submit": True}),
    )

    def __init__(self, query: Any) -> None:
        super().__init__(initial=query.dict())
        self.query = query

    @property
    def chosen_version(self) -> ScoreVersion:
        is_original = self.query.get("version") == ScoreVersion.ORIGINAL
        return ScoreVersion.ORIGINAL if is_original else ScoreVersion.REVISED


class StudyForm(VersionForm):
    criterion = forms.ChoiceField(
        label=_("A hospital needed to activate if"),
        choices=Criterion.choices,
        widget=forms.Select({"data-submit": True}),
    )

    @property
    def chosen_criterion(self) -> Criterion:
        chosen = self.query.get("criterion")
        return Criterion(chosen) if chosen in Criterion.values else Criterion.SATURATION


def _option(points: int, text: str) -> str:
    label = ngettext("%d point", "%d points", points) % points
    return format_html('<span>{}</span> <b class="points">{}</b>', text, label)
