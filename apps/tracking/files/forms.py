from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.common.storage.files import read_stored
from apps.common.text import natural_order
from apps.common.web.forms import DecimalInput, typed_choice
from apps.runs.forms import zone_field
from apps.tracking import logs
from apps.tracking.files.reading import LONGEST_SHIFT_S
from apps.tracking.models import LogFile, Wearer


def logger_choices(wearers: Iterable[Wearer]) -> list[tuple[str, str]]:
    ordered = sorted(wearers, key=lambda wearer: natural_order(wearer.logger))
    return [(each.logger, f"{each.logger}: {each}") for each in ordered]


class LogFileForm(forms.ModelForm[LogFile]):
    """What the user can say about a file. It offers only what applies to this one."""

    _COLUMNS = {
        "date": _("Date (if apart)"),
        "time": _("Time"),
        "lat": _("Latitude"),
        "lon": _("Longitude"),
    }

    shift_minutes = forms.FloatField(
        label=_("Shift its times by (minutes)"),
        required=False,
        min_value=-LONGEST_SHIFT_S / 60,
        max_value=LONGEST_SHIFT_S / 60,
        help_text=_("For a wrong clock: 60 is an hour later, -60 an hour earlier."),
        widget=DecimalInput,
    )

    class Meta:
        model = LogFile
        fields = ["logger", "zone", "day_first", "shift_minutes", "left_out", "replaces_live"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        file = self.instance
        loggers = logger_choices(file.run.wearers.exclude(logger="").select_related("patient"))
        self.fields["logger"] = typed_choice(_("Logger"), _("None"), loggers, str, empty_value="")
        self.initial["shift_minutes"] = round(file.shift_s / 60, 3) or None
        self.fields["zone"] = zone_field(
            _("Time zone of its clock"),
            file.zone,
            blank=_("As set for the run"),
            help_text=_("It states its own zone, so this changes nothing: shift it instead.")
            if file.states_zone and not file.problem
            else _("Its times state no zone."),
        )
        if not file.replaces_live:
            del self.fields["replaces_live"]
        self.sample = logs.sample_rows(read_stored(file.original)) if file.format == "csv" else []
        if self.sample:
            self._add_table_fields()
        else:
            del self.fields["day_first"]

    def _add_table_fields(self) -> None:
        self.fields["day_first"] = forms.NullBooleanField(
            label=_("Dates like 03/04 mean"),
            widget=forms.Select(
                choices=[(None, _("Work it out")), (True, _("3 April")), (False, _("March 4"))]
            ),
            required=False,
        )
        choices = [(i, f"{i + 1}: {text[:30]}") for i, text in enumerate(self.sample[0])]
        for name, label in self._COLUMNS.items():
            chosen = self.instance.columns.get(name)
            self.fields[f"column_{name}"] = typed_choice(label, "–", choices, initial=chosen)

    def own_fields(self) -> list[forms.BoundField]:
        return [field for field in self if not field.name.startswith("column_")]

    def column_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("column_")]

    def clean(self) -> None:
        data = self.cleaned_data
        self.instance.shift_s = round((data.get("shift_minutes") or 0) * 60)
        if self.sample:
            named = {name: data.get(f"column_{name}") for name in self._COLUMNS}
            self.instance.columns = {name: i for name, i in named.items() if i is not None}
