from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.common.web.forms import TimeInput, text_area
from apps.letters.models import LetterText

TEXT_FIELDS = [
    *("meeting_point", "report_time", "actors_report_time", "parking", "clothing"),
    *("actors_clothing", "notes", "contact", "reply_to", "waiver"),
]


class LetterTextForm(forms.ModelForm[LetterText]):
    class Meta:
        model = LetterText
        fields = TEXT_FIELDS
        widgets: dict[str, Any] = {
            "report_time": TimeInput(),
            "actors_report_time": TimeInput(),
            "waiver": text_area(22),
            **dict.fromkeys(("parking", "clothing", "actors_clothing", "notes"), text_area(3)),
        }
        help_texts = {
            "meeting_point": _("For example: the check-in table at the north gate."),
            "report_time": _("Left blank, when the first session starts."),
            "actors_report_time": _("Left blank, with everyone else."),
            "notes": _("Everyone reads this, so give no scenario away."),
            "contact": _("A post and a phone number."),
            "waiver": _(
                "Each line becomes a paragraph. Lines for allergies, an emergency contact and the "
                "signature are added. Left blank, it is our model-written sample."
            ),
        }


class AddressForm(forms.Form):
    address = forms.EmailField(label=_("Their e-mail address"), max_length=254)
