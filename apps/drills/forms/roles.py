"""How roles are given, and changing them by hand."""

import re
from copy import copy
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.common.text import fingerprint
from apps.common.web.edits import guard
from apps.common.web.forms import typed_choice
from apps.drills.domain.day_cast import DayCast
from apps.drills.domain.role_sheets import RoleSheet, places_on_offer
from apps.drills.domain.role_table import RoleEdit, RoleTable
from apps.drills.models import Drill
from apps.drills.roles import Place
from apps.drills.roles.candidates import ADULT_AGE, ANY_AGE
from apps.drills.roles.vocabulary import FIELD_EVALUATOR, SCENE_EVALUATOR
from apps.scenarios.forms.library import mechanism_choices

_CELL = re.compile(r"role:([0-9]{1,18}):([0-9]{1,18}):(.*)")
_OPEN = "open"


class CastingForm(forms.ModelForm[Drill]):
    class Meta:
        model = Drill
        fields = ["casting", "responders_play_patients", "minors_play_up_to"]
        widgets = {"casting": forms.RadioSelect, "minors_play_up_to": forms.Select}
        labels = {"minors_play_up_to": _("Minors with consent may play")}
        help_texts = {
            "casting": _(
                "As themselves, every crew responds, the most senior commands, "
                "and only those whom you list evaluate."
            ),
            "responders_play_patients": _("If not, a card that has no actor goes on a manikin."),
            "minors_play_up_to": "",
        }

    def __init__(self, data: Any, drill: Drill) -> None:
        # On a copy, so that the page never shows refused values as if they held.
        super().__init__(data, instance=copy(drill))
        ages = {ADULT_AGE - 1, 25, 40, self.instance.minors_play_up_to or ANY_AGE} - {ANY_AGE}
        self.fields["minors_play_up_to"].widget.choices = [
            ("", _("Children of about their own age")),
            *((age, _("Patients aged up to %d") % age) for age in sorted(ages)),
            (ANY_AGE, _("Patients of any age")),
        ]
        guard(self)


class RoleTableForm(forms.Form):
    """Its fields are for the ticked rows. Each cell is sent as `role:COLUMN:PARTICIPANT:BEFORE`."""

    def __init__(self, table: RoleTable, data: Any = None) -> None:
        super().__init__(data)
        roles = [(key or _OPEN, title) for key, title in table.columns[0].options]
        self.fields["role"] = typed_choice(_("Make the ticked"), _("Choose …"), roles, str)
        self.fields["column"] = forms.TypedChoiceField(
            label=_("For"),
            choices=[(x.id, x.title if x.id else _("The whole day")) for x in table.columns],
            coerce=int,
        )
        cells = ((_CELL.fullmatch(name), value) for name, value in self.data.items())
        self._cells = [RoleEdit(int(x[1]), int(x[2]), x[3], value) for x, value in cells if x]
        self.ticked = {int(x) for x in data.getlist("ticked") if x.isdecimal()} if data else set()
        self.typed = {
            (x.column, x.participant): x.after for x in self._cells if x.after != x.before
        }

    def clean(self) -> None:
        if self.cleaned_data.get("role") and not self.ticked:
            raise forms.ValidationError(_("Tick the people who are to have that role."))
        if self.ticked and self.cleaned_data.get("role", "") is None:
            raise forms.ValidationError(_("Choose a role for those whom you ticked."))

    def edits(self) -> list[RoleEdit]:
        column, role = self.cleaned_data["column"], self.cleaned_data["role"]
        if role == _OPEN:
            role = ""
        elif column and role == SCENE_EVALUATOR.key and len(self.ticked) > 1:
            role = FIELD_EVALUATOR.key
        return [
            replace(each, after=role) if is_ticked else each
            for each in self._cells
            if (is_ticked := each.column == column and each.participant in self.ticked)
            or each.after != each.before
        ]


class FittingForm(forms.Form):
    mechanism = forms.ChoiceField(
        label=_("Add patients for them, with injuries as from"),
        choices=lambda: [*mechanism_choices(), ("", _("Add no patients"))],
        required=False,
    )


class ChangeRoleForm(forms.Form):
    """Give someone a role, or swap theirs with another person's."""

    def __init__(self, cast: DayCast, sheet: RoleSheet, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.digest = fingerprint([(x.participant.pk, x.place.key) for x in sheet.lines])
        titles = {line.participant.pk: line.place.title for line in sheet.lines}
        people = [
            (str(pk), f"{each} ({titles[pk]})" if pk in titles else str(each))
            for pk, each in cast.participants.items()
            if each.is_there_for(sheet.session)
        ]
        by_id, blank = {str(pk): each for pk, each in cast.participants.items()}, _("Choose …")
        self.fields = {
            "participant": typed_choice(_("Person"), blank, people, by_id.get, required=True),
            "place": typed_choice(_("New role"), blank, _places(cast, sheet), Place.from_key),
            "other": typed_choice(_("Or swap with"), blank, people, by_id.get),
        }

    def clean(self) -> None:
        data = self.cleaned_data
        if self.data.get("seen", self.digest) != self.digest:
            raise forms.ValidationError(
                _("The roles have changed since this page opened. Check them, and try again.")
            )
        if not self.errors and bool(data["place"]) == bool(data["other"]):
            raise forms.ValidationError(_("Choose either a new role or someone to swap with."))


def _places(cast: DayCast, sheet: RoleSheet) -> list[tuple[str, str]]:
    by_place = {line.place: line.participant for line in sheet.lines if not line.place.is_shared}
    return [
        (place.key, f"{place.title} ({by_place[place]})" if place in by_place else place.title)
        for place in places_on_offer(cast, sheet.session)
    ]
