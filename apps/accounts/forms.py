from typing import Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm, UsernameField
from django.utils.translation import gettext_lazy as _

from apps.accounts.domain.members import ORGANISATION_ROLES
from apps.accounts.models import MemberRole, Organisation, User
from apps.common.countries import country_choices, country_of_zone
from apps.common.text.languages import LANGUAGES
from apps.common.triage_systems import TriageSystem
from apps.common.web.edits import guard
from apps.common.web.forms import CountrySelect, set_choices


class AccountForm(BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ["name", "username"]
        field_classes = {"username": UsernameField}
        help_texts = {"username": _("What you sign in with. Letters and digits, no spaces.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.fields["password1"].help_text = _("At least 8 characters, and not a common one.")
        self.fields["password2"].label = _("Password again")
        self.fields["password2"].help_text = ""


class OrganisationForm(forms.ModelForm[Organisation]):
    prefix = "organisation"
    field_order = ["name", "time_zone", "country", "language"]

    language = forms.ChoiceField(
        label=_("Language"),
        choices=[("", _("The country's")), *LANGUAGES.items()],
        required=False,
        help_text=_("For papers, reports and e-mail. A member or a phone may read in another."),
    )

    class Meta:
        model = Organisation
        fields = ["name", "time_zone", "country", "protocol", "paper", "units"]
        widgets = {"country": CountrySelect}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["language"] = self.instance.chosen_language
        set_choices(self, "country", [("", _("The time zone's")), *country_choices()])
        protocol: Any = self.fields["protocol"]
        protocol.required = False
        if self.instance.pk is None:
            protocol.choices = [("", _("The country's usual one")), *protocol.choices]
            protocol.help_text, self.initial["protocol"] = _("You can change it later."), ""

    def clean_protocol(self) -> str:
        """The country's is taken once, so that a change of country never changes the rules."""
        typed = self.cleaned_data
        if typed["protocol"] or self.instance.pk:
            return str(typed["protocol"] or self.instance.protocol)
        country = typed.get("country") or country_of_zone(typed.get("time_zone", ""))
        return TriageSystem.usual_in(country).value

    def save(self, commit: bool = True) -> Organisation:
        if self.add_prefix("language") in self.data:
            self.instance.language = self.cleaned_data["language"]
        return super().save(commit)


class SettingsForm(OrganisationForm):
    class Meta(OrganisationForm.Meta):
        fields = [*OrganisationForm.Meta.fields, "retention_days"]


class LanguageForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["language"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["language"].widget.choices = [("", _("The organisation's")), *LANGUAGES.items()]


class LogoForm(forms.Form):
    file = forms.FileField(
        label=_("Picture"),
        help_text=_("A PNG, JPEG, GIF or WebP file."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/gif,image/webp"}),
    )


class InvitationForm(forms.Form):
    role = forms.ChoiceField(choices=ORGANISATION_ROLES)


class MemberForm(forms.Form):
    role = forms.ChoiceField(choices=MemberRole.choices)
    is_active = forms.BooleanField(required=False)

    def __init__(self, member: User, data: Any = None) -> None:
        super().__init__(data, initial={"role": member.role, "is_active": member.is_active})
        guard(self)


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code"),
        max_length=20,
        help_text=_("The eight letters and digits printed beside the QR code."),
        widget=forms.TextInput(
            {"autocapitalize": "characters", "autocomplete": "off", "autofocus": True}
        ),
    )
