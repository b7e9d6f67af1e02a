"""Checklists and their posts, the packing list and the things to settle."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.common.web.edits import guard
from apps.common.web.forms import DecimalInput
from apps.drills.domain.checklists import checklist_of
from apps.drills.domain.planning_points import PlanningTopic
from apps.drills.domain.posts import PostEntry
from apps.drills.models import PackingItem
from apps.drills.models.posts import LONGEST_POST_NAME, MOST_PLACES


class ChecklistForm(forms.Form):
    items = forms.CharField(
        label=_("Items"),
        required=False,
        max_length=20_000,
        widget=forms.Textarea(attrs={"rows": 18}),
        help_text=_(
            "One to a line. For a time target, counted from the first arrival, end the line like "
            "this: (5 min). Empty the box to get the standard list back."
        ),
    )


class PostForm(ChecklistForm):
    name = forms.CharField(label=_("Name"), max_length=LONGEST_POST_NAME)
    is_staff = forms.TypedChoiceField(
        label=_("Whoever has it"),
        choices=[
            ("no", _("Plays: they lead a part of the response, and can be evaluated")),
            ("yes", _("Is staff: they help to run the exercise")),
        ],
        coerce=lambda value: value == "yes",
        widget=forms.RadioSelect,
        initial="no",
    )
    places = forms.IntegerField(
        label=_("How many to cast in each scenario"),
        min_value=0,
        max_value=MOST_PLACES,
        initial=0,
        required=False,
        help_text=_(
            "With 0, a day has the post only if you or the spreadsheet give it to someone."
        ),
    )

    field_order = ["name", "is_staff", "places", "items"]

    def __init__(self, entry: PostEntry | None, data: Any = None) -> None:
        super().__init__(data)
        self.fields["items"].label = _("Checklist")
        self.fields["items"].widget.attrs["rows"] = 10
        if entry is None or entry.post.is_own:
            self.fields["items"].help_text = _(
                "One item to a line. For a time target, end the line like this: (5 min)."
            )
        if entry is None:
            return
        del self.fields["is_staff"]
        self.initial = {"name": entry.post.label, "places": entry.places}
        if not entry.post.is_own:
            self.fields["name"].required = False
            self.fields["name"].help_text = _("Empty the box to get the standard name back.")
        if not entry.is_optional:
            del self.fields["places"]
        if entry.has_checklist:
            self.initial["items"] = checklist_of(entry).as_text
        else:
            del self.fields["items"]
        guard(self)


class PackingItemForm(forms.ModelForm[PackingItem]):
    class Meta:
        model = PackingItem
        fields = ["name", "each", "basis"]
        widgets = {"each": DecimalInput}
        help_texts = {"each": _("0.5 means one for every two. Totals are rounded up.")}


class PointForm(forms.Form):
    is_done = forms.BooleanField(label=_("Settled"), required=False)
    note = forms.CharField(label=_("Note"), max_length=300, required=False)

    def __init__(self, point: PlanningTopic, data: Any = None) -> None:
        super().__init__(data, initial={"is_done": point.is_done, "note": point.note})
        self.point = point
        guard(self)
