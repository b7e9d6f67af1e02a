from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.categories import Category
from apps.common.web.forms import set_choices
from apps.runs.forms import limit_to_incidents
from apps.runs.models import Incident
from apps.tracking.loggers.domain.inventory import add_loggers, add_tags, read_labels
from apps.tracking.loggers.roster import RosterEntry, WearerKind
from apps.tracking.models import Logger, Wearer, wearer_kind_choices


class AddLoggersForm(forms.Form):
    labels = forms.CharField(
        label=_("Their numbers"),
        max_length=5000,
        help_text=_(
            "For example: 001-040, or A1, A2, B7. Name each logger's file after its number."
        ),
    )
    model = forms.CharField(label=_("Make and model"), max_length=100, required=False)

    def save(self, organisation: Organisation) -> None:
        data = self.cleaned_data
        add_loggers(organisation, read_labels(data["labels"]), data["model"])


class LoggerForm(forms.ModelForm[Logger]):
    class Meta:
        model = Logger
        fields = ["label", "model", "note", "address", "is_usable"]


class AddTagsForm(forms.Form):
    tags = forms.CharField(
        label=_("Their numbers and addresses"),
        max_length=100_000,
        widget=forms.Textarea(attrs={"rows": 4}),
        help_text=_("One on each line. For example: T1 C3:00:00:1A:2B:3C"),
    )

    def save(self, organisation: Organisation) -> None:
        add_tags(organisation, self.cleaned_data["tags"])


class WearerForm(forms.Form):
    kind = forms.ChoiceField(label=_("Worn by"), choices=wearer_kind_choices)
    logger = forms.CharField(
        label=_("Logger"), max_length=40, required=False, help_text=_("The number on the device.")
    )
    patient = forms.CharField(label=_("Patient number"), max_length=40, required=False)
    category = forms.ChoiceField(label=_("Right category"), required=False)
    incident = forms.ModelChoiceField(Incident.objects.none(), label=_("Incident"), required=False)
    group = forms.CharField(label=_("Team or crew"), max_length=100, required=False)

    def __init__(self, wearer: Wearer, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit_to_incidents(self, wearer.run)
        if wearer.pk:
            incident = wearer.patient.incident if wearer.patient else None
            self.initial = {**vars(wearer.entry()), "incident": incident}
        categories = wearer.run.category_choices(self.initial.get("category"))
        set_choices(self, "category", [("", "–"), *categories])

    def entry(self) -> RosterEntry:
        data = self.cleaned_data
        kind = WearerKind(data["kind"])
        if kind is not WearerKind.PATIENT:
            return RosterEntry(data["logger"], kind, data["group"])
        category = Category(data["category"]) if data["category"] else None
        incident = str(data.get("incident") or "")
        return RosterEntry(data["logger"], kind, data["group"], data["patient"], category, incident)
