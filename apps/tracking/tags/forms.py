from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.common.web.forms import set_choices
from apps.hospitals.forms.places import PositionField
from apps.runs.models import Run
from apps.tracking.files.forms import logger_choices


class _ManyFiles(forms.FileInput):
    allow_multiple_selected = True


class ReadingsForm(forms.Form):
    """Its files are taken from the request one by one, so that a bad one costs only itself."""

    logs = forms.Field(label=_("The readers' logs"), widget=_ManyFiles)
    reader = forms.ChoiceField(
        label=_("Who carried the reader"),
        required=False,
        help_text=_("Readings that have no position take it from this person's track."),
    )

    def __init__(self, run: Run, *args: Any) -> None:
        super().__init__(*args)
        carriers = logger_choices(run.wearers.filter(patient=None))
        set_choices(self, "reader", [("", _("As each file, or its name, says")), *carriers])


class PinForm(forms.Form):
    reader = forms.CharField(
        label=_("The phone's number"),
        max_length=40,
        help_text=_("Make one up, such as R1. To move a pin, give its number again."),
    )
    place = forms.CharField(label=_("Name of the place"), max_length=100, required=False)
    position = PositionField()
