"""Hospitals, sites and the roads between them."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.geo import MILE_M, Position, parse_position
from apps.common.web.category_labels import CAPACITY_LABELS
from apps.common.web.forms import DecimalInput
from apps.hospitals.distribution.terms import MOST_PLACES
from apps.hospitals.domain.backgrounds import tiles_origin
from apps.hospitals.domain.planning import TRAUMA_CENTRES
from apps.hospitals.models import FLYING_KMH, Hospital, Placed, Region, Site, speciality_choices
from apps.hospitals.roads.driving import LONGEST_WAIT_S, ROAD_CLASSES, SPEEDS_KMH, Driving


class PositionField(forms.CharField):
    """Typed, or filled in by a click on the map."""

    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput({"placeholder": "46.9012, -110.4034", "autocomplete": "off"})
        super().__init__(**{"label": _("Latitude, longitude"), "widget": widget, **options})

    def clean(self, value: Any) -> Position | None:
        text = super().clean(value)
        try:
            return parse_position(text) if text else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class PlacedForm(forms.ModelForm[Any]):
    """Shows `lat` and `lon` as one field."""

    position = PositionField()
    instance: Placed

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            self.initial["position"] = str(self.instance.position)

    def clean_position(self) -> Position:
        position: Position = self.cleaned_data["position"]
        # What is shown is rounded, which is no reason to move it.
        if str(position) != self.initial.get("position"):
            self.instance.lat, self.instance.lon = position
        return position


def count_field(label: Any, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0, max_value=MOST_PLACES, **options)


class HospitalForm(PlacedForm):
    position = PositionField(
        label=_("Ambulance entrance"),
        help_text=_("Click it on the map, or type its latitude and longitude."),
    )
    specialities = forms.MultipleChoiceField(
        label=_("Specialities"),
        choices=speciality_choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    class Meta:
        model = Hospital
        fields = ["name", "position", "trauma_level", "specialities", "has_helipad"]
        fields += ["red", "yellow", "green", "operating_rooms", "phone"]
        labels = CAPACITY_LABELS


class SiteForm(PlacedForm):
    class Meta:
        model = Site
        fields = ["name", "position"]


class CoverageForm(forms.Form):
    to = forms.ChoiceField(
        label=_("Drive time to"), required=False, widget=forms.Select({"data-submit": True})
    )
    unit = PositionField(label=_("Mobile unit's latitude, longitude"), required=False)

    def __init__(self, hospitals: Iterable[Hospital], data: Any) -> None:
        super().__init__(data)
        self.fields["to"].choices = [  # type: ignore[attr-defined]
            ("", _("The nearest hospital")),
            (TRAUMA_CENTRES, _("The nearest level 1 or 2 centre")),
            *((each.pk, each.name) for each in hospitals),
        ]


class ExtractForm(forms.Form):
    file = forms.FileField(
        label=_("Map extract"), help_text=_("A .osm.pbf or .osm file."), allow_empty_file=True
    )


class _SpeedField(forms.FloatField):
    """Shown in the organisation's units, and cleaned to km/h."""

    def __init__(self, name: str, kmh: float, limits: tuple[float, float], in_miles: bool) -> None:
        self._kmh, self._unit = kmh, MILE_M / 1000 if in_miles else 1
        least, most = (round(limit / self._unit) for limit in limits)
        unit = gettext("mph") if in_miles else gettext("km/h")
        super().__init__(
            label=f"{name} ({unit})",
            initial=round(kmh / self._unit),
            widget=DecimalInput,
            min_value=least,
            max_value=most,
        )

    def clean(self, value: Any) -> float:
        speed = super().clean(value)
        return self._kmh if speed == self.initial else round(speed * self._unit, 1)


class RegionForm(forms.ModelForm[Region]):
    stop_s = forms.FloatField(
        label=_("Seconds for a stop sign"),
        min_value=0,
        max_value=LONGEST_WAIT_S,
        widget=DecimalInput,
    )
    signal_s = forms.FloatField(
        label=_("Seconds for a traffic signal"),
        min_value=0,
        max_value=LONGEST_WAIT_S,
        widget=DecimalInput,
    )
    uses_limits = forms.BooleanField(label=_("Drive at the mapped speed limit"), required=False)
    obeys_one_way = forms.BooleanField(label=_("Obey one-way streets"), required=False)
    obeys_turns = forms.BooleanField(label=_("Obey turn restrictions"), required=False)
    uses_tracks = forms.BooleanField(label=_("Use farm and forest tracks"), required=False)
    uses_paths = forms.BooleanField(label=_("Use paths and pedestrian streets"), required=False)

    class Meta:
        model = Region
        fields = ["factor", "take_off_minutes", "tiles_url"]
        widgets = {"factor": DecimalInput}
        help_texts = {
            "tiles_url": _(
                "Like https://tiles.example.org/{z}/{x}/{y}.png, from a provider whose terms allow "
                "your use. It sees which places you look at. Without the internet, and in PDFs, "
                "the extract's own map shows."
            )
        }

    def __init__(self, data: Any, region: Region) -> None:
        driving = Driving(**region.driving)
        super().__init__(data, instance=region, initial=asdict(driving))
        in_miles = region.organisation.units == Organisation.Units.MILES
        helicopter = gettext("Helicopter's speed")
        self.fields["flying"] = _SpeedField(helicopter, region.flying_kmh, FLYING_KMH, in_miles)
        for key, (name, _kmh) in ROAD_CLASSES.items():
            self.fields[key] = _SpeedField(
                gettext(name), driving.speed_kmh(key), SPEEDS_KMH, in_miles
            )

    @property
    def speeds(self) -> list[forms.BoundField]:
        return [self[key] for key in ROAD_CLASSES]

    def clean_tiles_url(self) -> str:
        url: str = self.cleaned_data["tiles_url"]
        try:
            if url:
                tiles_origin(url)
        except InputError as error:
            raise forms.ValidationError(str(error)) from error
        return url

    def settings(self) -> dict[str, Any]:
        values = self.cleaned_data
        driving = {key: values.get(key) for key in asdict(Driving())}
        driving["speeds_kmh"] = {key: values[key] for key in ROAD_CLASSES}
        own = {name: values[name] for name in self.Meta.fields}
        return own | {"driving": driving, "flying_kmh": values["flying"]}
