from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.common.web.forms import DateInput, limit_choices, text_area
from apps.reports.models import LONGEST_COMMENT, Action, Objective, Observation, Part, Passage


class ReportPartForm(forms.ModelForm[Any]):
    heading: Any
    new_heading: Any

    def __init__(self, data: Any, part: Part, member: User, initial: Any = None) -> None:
        super().__init__(data, instance=part, initial=initial)
        if "objective" in self.fields:
            limit_choices(self, "objective", part.report.objectives.all())
        if "owner" in self.fields and member.is_coordinator:
            limit_choices(self, "owner", member.organisation.people.filter(is_child=False))
        else:
            self.fields.pop("owner", None)  # the directory is for coordinators
        if "hospitals" in self.fields and part.report.hospitals:
            self.fields["hospitals"] = forms.MultipleChoiceField(
                label=_("Also in the annex of"),
                choices=part.report.hospitals.items(),
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
        else:
            self.fields.pop("hospitals", None)


class PassageForm(ReportPartForm):
    class Meta:
        model = Passage
        fields = ["text"]
        widgets = {"text": text_area(10)}
        help_texts = {"text": _("Each line becomes a paragraph, or an item of the list.")}

    @property
    def heading(self) -> str:
        return str(self.instance)


class ReportObjectiveForm(ReportPartForm):
    heading, new_heading = _("Objective"), _("Add an objective")

    class Meta:
        model = Objective
        fields = ["title", "capability", "rating", "analysis"]
        widgets = {"rating": forms.RadioSelect, "analysis": text_area(7)}


class ObservationForm(ReportPartForm):
    heading = _("Strength or area for improvement")
    new_heading = _("Add a strength or an area for improvement")

    class Meta:
        model = Observation
        fields = ["text", "evidence", "kind", "objective", "hospitals"]
        widgets = {"kind": forms.RadioSelect, "text": text_area(3), "evidence": text_area(3)}


class ActionForm(ReportPartForm):
    heading, new_heading = _("Corrective action"), _("Add a corrective action")

    class Meta:
        model = Action
        fields = [
            *("issue", "text", "capability", "element", "responsible", "contact", "owner"),
            *("start_on", "due_on", "hospitals", "status", "progress"),
        ]
        widgets = {
            **{name: text_area(3) for name in ("issue", "text", "progress")},
            **{name: DateInput() for name in ("start_on", "due_on")},
        }
        help_texts = {"progress": _("Neither this nor the status changes the approved report.")}


class ReviewForm(forms.Form):
    digest = forms.CharField(widget=forms.HiddenInput, required=False)
    comment = forms.CharField(
        label=_("Comment"), max_length=LONGEST_COMMENT, widget=text_area(3), required=False
    )
    names_checked = forms.BooleanField(label=_("I have checked these names"), required=False)
