"""Setting up an exercise, the hospitals' classes and the holidays."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.countries import country_choices
from apps.common.errors import InputError
from apps.common.web.forms import CountrySelect, DateInput, limit_choices, set_choices
from apps.drills.models import Session
from apps.hospitals.forms.places import PlacedForm, PositionField
from apps.hospitals.models import Hospital
from apps.pemaaf import choices
from apps.pemaaf.domain.dispatch_facts import Calendar, list_classes
from apps.pemaaf.domain.exercises import free_sessions, save_exercise
from apps.pemaaf.domain.reference import choose_calendar
from apps.pemaaf.models import Alert, Exercise, Holiday
from apps.pemaaf.public_holidays import region_choices
from apps.pemaaf.score.terms import HospitalClass
from apps.scenarios.domain.library import scenarios_of
from apps.scenarios.forms.library import GeneratorForm
from apps.scenarios.models import Scenario
from apps.scenarios.scripts import Script

_KEEP, _SCENARIO, _GENERATOR = "keep", "scenario", "generator"


class MomentField(forms.DateTimeField):
    """A date and a time of day, in the zone that the page is shown in."""

    def __init__(self, *, with_seconds: bool = False, **options: Any) -> None:
        widget = forms.DateTimeInput(
            {"type": "datetime-local", "step": 1 if with_seconds else 60},
            format="%Y-%m-%dT%H:%M:%S" if with_seconds else "%Y-%m-%dT%H:%M",
        )
        super().__init__(widget=widget, **options)


class _SessionField(forms.ModelChoiceField[Session]):
    def label_from_instance(self, session: Session) -> str:
        start = timezone.localtime(session.starts_at, session.drill.zone)
        return f"{session.drill.name}: {session.title}, {start:%Y-%m-%d %H:%M}"


class SetUpForm(PlacedForm):
    instance: Exercise
    position = PositionField(
        label=_("Where"), help_text=_("Click it on the map, or type its latitude and longitude.")
    )
    setting = forms.ChoiceField(
        label=_("It lies"),
        choices=choices.setting_choices,
        widget=forms.RadioSelect,
        help_text=_("A hospital is near within 5 km in the city, and within 10 km outside it."),
    )
    is_traumatic = forms.TypedChoiceField(
        label=_("Kind of event"),
        choices=[(True, _("Traumatic")), (False, _("Non-traumatic"))],
        coerce=lambda value: value == "True",
        widget=forms.RadioSelect,
        help_text=_("Smoke, poisoning and the like are non-traumatic."),
    )
    occurs_at = MomentField(
        label=_("When it happens"), help_text=_("In the story. You can play it at any time.")
    )
    source = forms.ChoiceField(label=_("Casualties"), widget=forms.RadioSelect)
    scenario = forms.ModelChoiceField(Scenario.objects.none(), label=_("Scenario"), required=False)
    hospitals = forms.ModelMultipleChoiceField(
        Hospital.objects.none(),
        label=_("Hospitals"),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    version = forms.ChoiceField(label=_("Version"), choices=choices.version_choices)
    session = _SessionField(
        Session.objects.none(),
        label=_("Session of a drill day"),
        empty_label=_("None: it stands alone"),
        required=False,
    )

    class Meta:
        model = Exercise
        fields = ["name", "place", "position", "setting", "is_traumatic", "occurs_at", "version"]
        fields += ["is_unannounced", "session"]
        help_texts = {
            "name": _("As dispatch will say it: a train has derailed."),
            "is_unannounced": _("Only one contact at each hospital is told beforehand."),
        }

    def __init__(self, data: Any, exercise: Exercise) -> None:
        super().__init__(data, instance=exercise)
        organisation = exercise.organisation
        self.generator = GeneratorForm(data, prefix="generator", initial={"size": 60})
        # Its fields are hidden while another source is chosen.
        self.generator.use_required_attribute = False
        limit_choices(self, "scenario", scenarios_of(organisation).only("title"))
        limit_choices(self, "hospitals", organisation.hospitals.all())
        limit_choices(self, "session", free_sessions(exercise))
        sources: list[tuple[str, Any]] = [
            (_GENERATOR, _("Generate them")),
            (_SCENARIO, _("From a scenario")),
        ]
        self.initial["hospitals"] = list(organisation.hospitals.values_list("pk", flat=True))
        self.unlisted: list[Alert] = []
        if exercise.pk:
            alerts = list(exercise.alerts.all())
            self.initial["hospitals"] = [each.hospital_id for each in alerts if each.hospital_id]
            self.unlisted = [each for each in alerts if not each.hospital_id]
            keep = _("Keep these %(count)d") % {"count": exercise.casualty_count}
            sources.insert(0, (_KEEP, keep))
        set_choices(self, "source", sources)
        self.initial["source"] = sources[0][0]
        self.has_sessions = free_sessions(exercise).exists()

    def set_up(self) -> None:
        save_exercise(self.instance, self.cleaned_data["hospitals"], self._script())

    def _script(self) -> Script | None:
        source, scenario = self.cleaned_data["source"], self.cleaned_data["scenario"]
        if source == _GENERATOR:
            if not self.generator.is_valid():
                raise InputError(str(_("Check the figures for the casualties.")))
            return self.generator.generate()
        if source == _SCENARIO and not scenario:
            raise InputError(str(_("Choose the scenario that the casualties come from.")))
        return scenario.script if source == _SCENARIO else None


class ContactsForm(forms.Form):
    def __init__(self, data: Any, alerts: list[Alert]) -> None:
        super().__init__(data)
        for alert in alerts:
            self.fields[f"contact-{alert.pk}"] = forms.CharField(
                label=alert.name, max_length=120, required=False, initial=alert.contact
            )

    @property
    def contacts(self) -> dict[int, str]:
        return {int(key.removeprefix("contact-")): name for key, name in self.cleaned_data.items()}


class ClassesForm(forms.Form):
    def __init__(self, data: Any, organisation: Organisation) -> None:
        super().__init__(data)
        self._listed = list_classes(organisation)
        for hospital, current in self._listed.items():
            self.fields[f"class-{hospital.pk}"] = forms.ChoiceField(
                label=hospital.name, choices=choices.class_choices(), initial=current.value
            )

    @property
    def classes(self) -> dict[Hospital, HospitalClass]:
        return {each: HospitalClass(self.cleaned_data[f"class-{each.pk}"]) for each in self._listed}


class CalendarForm(forms.Form):
    country = forms.ChoiceField(
        label=_("Country"),
        choices=lambda: [("", _("The time zone's")), *country_choices()],
        required=False,
        widget=CountrySelect,
    )

    def __init__(self, data: Any, organisation: Organisation, calendar: Calendar) -> None:
        super().__init__(data, initial={"country": calendar.country, "region": calendar.region})
        self._organisation = organisation
        if regions := region_choices(calendar.country):
            self.fields["region"] = forms.ChoiceField(
                label=_("Region"), choices=[("", _("The whole country")), *regions], required=False
            )

    def save(self) -> None:
        values = self.cleaned_data
        choose_calendar(self._organisation, values["country"], values.get("region", ""))


class HolidayForm(forms.ModelForm[Holiday]):
    class Meta:
        model = Holiday
        fields = ["name", "day", "is_yearly"]
        widgets = {"day": DateInput()}
