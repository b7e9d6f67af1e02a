from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.agencies.fields import NameField, suggest_names
from apps.agencies.models import Agency, Listed, Shift, Station, Unit
from apps.agencies.names import labels_of


class LineForm(forms.ModelForm[Any]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        named = {x: getattr(self.instance, x) for x in ("agency", "station") if x in self.fields}
        self.initial = {**self.initial, **{kind: x.name for kind, x in named.items() if x}}

    def suggestions(self) -> dict[str, list[str]]:
        return suggest_names(self.instance.organisation)


class AgencyForm(LineForm):
    class Meta:
        model = Agency
        fields = ["name"]


class ShiftForm(LineForm):
    class Meta:
        model = Shift
        fields = ["name"]
        help_texts = {"name": _("For example: A, Nights.")}


class StationForm(LineForm):
    agency = NameField(Agency)

    class Meta:
        model = Station
        fields = ["name", "agency"]


class UnitForm(LineForm):
    agency = NameField(Agency)
    station = NameField(Station)

    class Meta:
        model = Unit
        fields = ["name", "agency", "station", "type", "level", "places"]
        help_texts = {"name": _("As it is called on the radio: Medic 3, Engine 12.")}


FORMS: dict[type[Listed], type[LineForm]] = {
    Agency: AgencyForm,
    Station: StationForm,
    Shift: ShiftForm,
    Unit: UnitForm,
}


class MergeForm(forms.Form):
    def __init__(self, line: Listed, data: Any = None) -> None:
        super().__init__(data)
        model: Any = type(line)
        lines = model.objects.filter(organisation=line.organisation, is_simulated=line.is_simulated)
        self.others = {pk: label for pk, label in labels_of(lines).items() if pk != line.pk}
        choices = [("", _("Choose …")), *self.others.items()]
        self.fields["kept"] = forms.ChoiceField(label=_("It is the same as"), choices=choices)
