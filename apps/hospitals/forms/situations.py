"""An incident: its map, its patients and each hospital's capacity in it."""

from collections import Counter
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.categories import Category, category_choices
from apps.common.web.category_labels import CAPACITY_LABELS, name_label
from apps.common.web.edits import guard
from apps.hospitals.distribution.terms import TRANSPORTED, WaitingPatient
from apps.hospitals.domain.capacity import CAPACITIES, HospitalCapacity
from apps.hospitals.domain.situations import Sent
from apps.hospitals.forms.places import PositionField, count_field
from apps.hospitals.models import Availability, Situation, Status, speciality_choices
from apps.scenarios.cards import Speciality
from apps.scenarios.models import Scenario


class NameForm(forms.ModelForm[Situation]):
    class Meta:
        model = Situation
        fields = ["name"]


class ClickForm(forms.Form):
    """A click on the map, typed coordinates, or a drawn area."""

    action = forms.ChoiceField(
        label=_("A click on the map"),
        choices=[
            ("incident", _("Places the incident")),
            ("close", _("Closes a road")),
            ("slow", _("Slows a road")),
        ],
        initial="incident",
        widget=forms.RadioSelect,
    )
    position = PositionField(required=False)
    area = forms.JSONField(required=False, widget=forms.HiddenInput)
    on_motorway = forms.BooleanField(label=_("It is on a motorway or in a tunnel"), required=False)
    slowdown = forms.TypedChoiceField(
        label=_("It takes"),
        choices=[
            (1.5, _("half as long again")),
            (2, _("twice as long")),
            (4, _("4 times as long")),
            (10, _("10 times as long")),
        ],
        coerce=float,
        initial=2,
    )

    def clean(self) -> None:
        values = self.cleaned_data
        has_area = values.get("area") and values.get("action") != "incident"
        if not self.errors and not values["position"] and not has_area:
            raise forms.ValidationError(_("Click the map, or type coordinates."))

    def geometry(self) -> Any:
        values = self.cleaned_data
        return values["area"] or {"type": "Point", "coordinates": values["position"][::-1]}


class CountsForm(forms.Form):
    red = count_field(name_label(Category.RED))
    yellow = count_field(name_label(Category.YELLOW))
    green = count_field(name_label(Category.GREEN))

    def __init__(self, situation: Situation, data: Any = None) -> None:
        waiting = Counter(each.category for each in situation.patients)
        super().__init__(data, initial={each.value: waiting[each] for each in TRANSPORTED})
        guard(self, merges=True)

    def counts(self) -> dict[Category, int]:
        return {each: self.cleaned_data[each] for each in TRANSPORTED}


class NeedsForm(forms.Form):
    prefix = "needs"

    count = forms.IntegerField(label=_("How many"), min_value=1, max_value=100, initial=1)
    category = forms.ChoiceField(label=_("Category"), choices=lambda: category_choices(TRANSPORTED))
    specialities = forms.MultipleChoiceField(
        label=_("The hospital must have"),
        choices=speciality_choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    needs_surgery = forms.BooleanField(label=_("Needs surgery"), required=False)

    def patients(self) -> list[WaitingPatient]:
        values = self.cleaned_data
        needs = frozenset(map(Speciality, values["specialities"]))
        patient = WaitingPatient("", Category(values["category"]), needs, values["needs_surgery"])
        return [patient] * int(values["count"])


class ScenarioForm(forms.Form):
    def __init__(self, scenarios: QuerySet[Scenario], data: Any = None) -> None:
        super().__init__(data)
        self.fields["scenario"] = forms.ModelChoiceField(
            scenarios.only("title", "organisation"), label=_("Scenario"), empty_label=None
        )


class OverrideForm(forms.ModelForm[Availability]):
    """The coordinator's view of one hospital in one situation."""

    class Meta:
        model = Availability
        fields = ["status", "red", "yellow", "green", "operating_rooms", "note"]
        labels = CAPACITY_LABELS
        widgets = {"status": forms.RadioSelect}

    def __init__(self, data: Any, capacity: HospitalCapacity, *, with_sent: bool) -> None:
        super().__init__(data, instance=capacity.availability)
        self._hospital = capacity.hospital
        for name in CAPACITIES:
            self.fields[name].widget.attrs["placeholder"] = getattr(capacity.hospital, name)
        for places in capacity.places if with_sent else ():
            category, words = places.category, {"colour": places.category.label}
            self.fields[f"sent_{category}"] = count_field(
                gettext("%(colour)s sent") % words, initial=places.sent
            )
            self.fields[f"surgical_{category}"] = count_field(
                gettext("%(colour)s, for surgery") % words,
                initial=capacity.surgical.get(category, 0),
                required=False,
            )

    @property
    def sent(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("sent_")]

    @property
    def surgical(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("surgical_")]

    def clean(self) -> dict[str, Any] | None:
        for sent in self.loads() if not self.errors else ():
            name = f"surgical_{sent.category}"
            if name in self.changed_data and sent.surgical > sent.patients:
                self.add_error(name, gettext("That is more than were sent."))
        return super().clean()

    def changes(self) -> dict[str, Any]:
        """To the hospital's availability."""
        changed = (name for name in self.changed_data if name in self.Meta.fields)
        return {name: self.cleaned_data[name] for name in changed}

    def loads(self) -> list[Sent]:
        """Those that were corrected."""
        values = self.cleaned_data
        return [
            Sent(self._hospital.pk, each, values[f"sent_{each}"], values[f"surgical_{each}"] or 0)
            for each in TRANSPORTED
            if {f"sent_{each}", f"surgical_{each}"} & set(self.changed_data)
        ]


class ReportForm(forms.Form):
    """What a hospital says of itself."""

    status = forms.ChoiceField(label=_("We are"), choices=Status, widget=forms.RadioSelect)
    red = count_field(CAPACITY_LABELS["red"])
    yellow = count_field(CAPACITY_LABELS["yellow"])
    green = count_field(CAPACITY_LABELS["green"])
    operating_rooms = count_field(_("Operating rooms free"))
    note = forms.CharField(label=_("Note for the scene"), max_length=200, required=False)

    def __init__(self, data: Any, capacity: HospitalCapacity) -> None:
        availability = capacity.availability
        initial = {"status": availability.status, "note": availability.note, **capacity.spare}
        super().__init__(data, initial=initial)
        for name, used in capacity.used.items():
            self.fields[name].required = name in capacity.totals
            self.fields[f"sent_{name}"] = forms.IntegerField(
                min_value=0, initial=used, widget=forms.HiddenInput, required=False
            )
        guard(self, merges=True, ignoring=self.fields.keys() - {"status", "note"})

    @property
    def known_used(self) -> dict[str, int]:
        """What the page showed as sent when it was answered."""
        return {name: self.cleaned_data[f"sent_{name}"] or 0 for name in CAPACITIES}

    def report(self) -> dict[str, Any]:
        values = self.cleaned_data
        return {
            "more": {name: values[name] for name in CAPACITIES if values[name] is not None},
            "known_used": self.known_used,
            **{name: values[name] for name in ("status", "note")},
        }


class RunReportForm(ReportForm):
    """A run's loads go by the cards, so what is left of each capacity would give answers away."""

    sent = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, capacity: HospitalCapacity) -> None:
        super().__init__(data, capacity)
        self._capacity = capacity
        self.fields["sent"].initial = sum(capacity.sent.values())
        for name in CAPACITIES:
            self.fields[name].required = False
            self.initial = {**self.initial, name: None}
            del self.fields[f"sent_{name}"]

    def clean(self) -> None:
        now = self.fields["sent"].initial
        if self.cleaned_data.get("sent") not in {None, now}:
            self.data = {**{name: self.data[name] for name in self.data}, "sent": now}
            raise forms.ValidationError(
                _("Your patients changed while you were answering. Check the list, and send again.")
            )

    @property
    def known_used(self) -> dict[str, int]:
        return self._capacity.used
