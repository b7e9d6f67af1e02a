import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.text.durations import format_clock
from apps.debriefs.models import topic_choices
from apps.debriefs.report import review


class DrillClockField(forms.CharField):
    """Minutes, or minutes and seconds, as seconds."""

    def prepare_value(self, value: Any) -> Any:
        return format_clock(value) if isinstance(value, int) else value

    def clean(self, value: Any) -> int | None:
        text = super().clean(value)
        parts = re.fullmatch(r"(\d{1,4})(?::([0-5]\d))?(?: ?min)?", text)
        if text and not parts:
            raise forms.ValidationError(gettext("Type minutes from the call, like 12 or 12:30."))
        return 60 * int(parts[1]) + int(parts[2] or 0) if parts else None


class FindingForm(forms.Form):
    text = forms.CharField(
        label=_("Finding"),
        max_length=review.LONGEST_TEXT,
        widget=forms.Textarea(attrs={"rows": 3}),
        help_text=_("Write about the response, and name no one: the room will read it."),
    )
    goes_first = forms.BooleanField(label=_("Put it on the first page"), required=False)


class OwnFindingForm(FindingForm):
    went_well = forms.TypedChoiceField(
        label=_("It is something"),
        choices=[(False, _("to improve")), (True, _("that went well"))],
        coerce=lambda value: value == "True",
        initial=False,
        widget=forms.RadioSelect,
    )
    topic = forms.ChoiceField(label=_("About"), choices=topic_choices, initial="other")
    at_s = DrillClockField(
        label=_("When, on the drill clock"), required=False, help_text=_("Like 12 or 12:30.")
    )

    field_order = ["text", "went_well", "topic", "at_s", "goes_first"]

    def __init__(self, length_s: int, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._length_s = length_s

    def clean_at_s(self) -> int | None:
        at_s: int | None = self.cleaned_data["at_s"]
        if at_s is not None and at_s > self._length_s:
            ended = gettext("The run ended at %s.") % format_clock(self._length_s)
            raise forms.ValidationError(ended)
        return at_s


class RemarkForm(forms.Form):
    speaker = forms.CharField(max_length=review.LONGEST_SPEAKER)
    text = forms.CharField(max_length=review.LONGEST_TEXT)
