from typing import Any

from django import forms
from django.db.models import BLANK_CHOICE_DASH
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.accounts.models import Organisation
from apps.agencies.models import Agency, Shift
from apps.common.errors import InputError
from apps.common.web.edits import guard
from apps.common.web.forms import DateInput, DecimalInput, limit_choices, set_choices
from apps.drills.domain.namesakes import real_people
from apps.drills.models import Drill, Person
from apps.drills.roles import Role
from apps.training.domain.courses import course_of, save_course, save_provider
from apps.training.domain.hours import HoursSelection
from apps.training.models import Course, Provider, SessionCredit, TrainingTarget

_TOPIC = forms.TextInput(attrs={"list": "topics"})


class CrewFilterForm(forms.Form):
    agency = forms.ModelChoiceField(
        Agency.objects.none(), label=_("Agency"), required=False, empty_label=_("All")
    )
    shift = forms.ModelChoiceField(
        Shift.objects.none(), label=_("Shift"), required=False, empty_label=_("All")
    )

    def __init__(self, organisation: Organisation, data: Any) -> None:
        super().__init__(data)
        limit_choices(self, "agency", organisation.agencies.all())
        limit_choices(self, "shift", organisation.shifts.all())


class HoursFilterForm(CrewFilterForm):
    """Until it is sent, it asks for this year so far."""

    def __init__(self, organisation: Organisation, data: Any) -> None:
        today = timezone.localdate()
        this_year = {"from": today.replace(month=1, day=1).isoformat(), "to": today.isoformat()}
        super().__init__(organisation, data if this_year.keys() & data else this_year | data.dict())
        for name, label in (
            ("from", pgettext_lazy("first date", "From")),
            ("to", pgettext_lazy("last date", "To")),
        ):
            self.fields[name] = forms.DateField(label=label, widget=DateInput(), required=False)

    def clean(self) -> None:
        typed = dict(self.cleaned_data)
        try:
            self.selection = HoursSelection(
                first=typed.pop("from", None), last=typed.pop("to", None), **typed
            )
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class ProviderForm(forms.ModelForm[Provider]):
    is_correction = forms.BooleanField(
        label=_("Put all this on the certificates of past days too"),
        help_text=_("Tick it to correct a mistake. Otherwise they keep what they said."),
        required=False,
    )

    class Meta:
        model = Provider
        fields = ["name", "number", "topic", "statement", "signer", "signer_title"]
        widgets = {"topic": _TOPIC, "statement": forms.Textarea(attrs={"rows": 3})}
        help_texts = {
            "name": _("Left blank, it is your organisation's."),
            "topic": _("For the hours of days that name none. For example: Operations."),
            "statement": _("What your state wants a certificate to say, in its own words."),
            "signer": _("Their name goes under the signature line."),
            "signer_title": _("For example: Training officer."),
        }

    def __init__(self, data: Any, provider: Provider) -> None:
        super().__init__(data, instance=provider)
        _offer_people(self, "signer", _adults(provider.organisation, [provider.signer]))
        guard(self, ignoring=["is_correction"])

    def store(self) -> None:
        save_provider(self.instance, is_correction=self.cleaned_data["is_correction"])


class TrainingTargetForm(forms.ModelForm[TrainingTarget]):
    class Meta:
        model = TrainingTarget
        fields = ["subject", "amount", "measure", "months", "qualification", "topic"]
        widgets = {
            "topic": _TOPIC,
            "qualification": forms.TextInput(attrs={"list": "qualifications"}),
        }
        help_texts = {"qualification": _("For units, their level, such as ALS.")}


class _SessionCreditForm(forms.ModelForm[SessionCredit]):
    class Meta:
        model = SessionCredit
        fields = ["topic", "hours", "instructor"]
        widgets = {"topic": _TOPIC, "hours": DecimalInput(attrs={"step": "0.25", "min": 0})}
        error_messages = {"hours": {"step_size": _("Give quarters of an hour, such as 1.25.")}}


class CourseForm(forms.ModelForm[Course]):
    """With a line for each session, and a share for each role. A quick drill has neither."""

    class Meta:
        model = Course
        fields = [
            *("title", "number", "topic", "instructor", "is_instructor_led"),
            *("provider_name", "provider_number"),
        ]
        widgets = {"topic": _TOPIC}
        help_texts = {"title": _("Left blank, it is the day's name.")}

    def __init__(self, data: Any, drill: Drill) -> None:
        course = course_of(drill)
        super().__init__(data, instance=course)
        sessions = [] if drill.is_quick else course.session_credits
        self.lines = [
            _SessionCreditForm(data, instance=each, prefix=f"session{each.session_id}")
            for each in sessions
        ]
        every: list[forms.ModelForm[Any]] = [self, *self.lines]
        chosen = [form.instance.instructor for form in every]
        people = _adults(drill.organisation, chosen)
        for form in every:
            _offer_people(form, "instructor", people)
        self.roles = list(Role) if sessions else []
        for role in self.roles:
            self.fields[role] = forms.IntegerField(
                label=role.label,
                min_value=0,
                max_value=100,
                required=False,
                initial=course.role_shares.get(role),
            )
        guard(self, *self.lines)
        for line in self.lines:
            _borrow_options(line["instructor"], self["instructor"])

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(line.is_valid() for line in self.lines)])

    def shares(self) -> list[forms.BoundField]:
        return [self[role] for role in self.roles]

    def store(self) -> None:
        typed = {role.value: self.cleaned_data[role] for role in self.roles}
        self.instance.role_shares = {role: x for role, x in typed.items() if x is not None}
        save_course(self.instance, [line.instance for line in self.lines if line.has_changed()])


def _adults(organisation: Organisation, chosen: list[Person | None]) -> list[Person]:
    today = timezone.localdate()
    adults = [each for each in real_people(organisation) if not each.is_child_on(today)]
    return list(dict.fromkeys([*adults, *filter(None, chosen)]))


def _offer_people(form: forms.BaseForm, name: str, people: list[Person]) -> None:
    """The directory is read once, however many lists offer it."""
    limit_choices(form, name, Person.objects.filter(pk__in=[each.pk for each in people]))
    labels = [(x.pk, " · ".join(filter(None, [x.name, x.agency_name]))) for x in people]
    set_choices(form, name, [*BLANK_CHOICE_DASH, *labels])


def _borrow_options(field: forms.BoundField, source: forms.BoundField) -> None:
    """The page has the directory once. static/js/lazy-options.js copies it to the other lists."""
    widget, kept = field.field.widget, {"", str(field.value())}
    widget.choices = [each for each in widget.choices if str(each[0]) in kept]
    widget.attrs["data-options"] = source.auto_id
