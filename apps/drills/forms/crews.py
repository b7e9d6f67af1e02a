from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.agencies.models import Unit
from apps.common.text import fingerprint
from apps.common.web.edits import guard
from apps.common.web.forms import typed_choice
from apps.drills.domain.crews import Crew, Filling
from apps.drills.models import Drill, Session


def unit_field(crews: Mapping[int, Crew], label: Any, blank: Any, **options: Any) -> forms.Field:
    """Units that have a crew on the day come first."""
    ordered = sorted(crews.values(), key=lambda crew: not crew.members)
    units = [(crew.unit.pk, crew.label) for crew in ordered]
    return typed_choice(label, blank, units, lambda pk: crews[int(pk)].unit, **options)


class ResourcesForm(forms.Form):
    """Which unit fills each of these resources."""

    def __init__(
        self, rows: Iterable[tuple[Session, Filling]], crews: Mapping[int, Crew], data: Any = None
    ) -> None:
        super().__init__(data)
        self._fillings: dict[Session, dict[str, Filling]] = {}
        for session, each in rows:
            # By name, since a resource's number may be another's by the time that the form is sent.
            key = fingerprint([session.pk, each.name])
            self._fillings.setdefault(session, {})[key] = each
            initial = each.crew.unit.pk if each.crew else ""
            self.fields[key] = unit_field(crews, each.name, _("No real unit"), initial=initial)
        guard(self, merges=True)

    def by_session(self) -> list[tuple[Session, list[tuple[forms.BoundField, Filling]]]]:
        return [
            (session, [(self[key], each) for key, each in fillings.items()])
            for session, fillings in self._fillings.items()
        ]

    def chosen(self) -> dict[Session, dict[str, Unit | None]]:
        changed = set(self.changed_data)
        return {
            session: {
                x.name: self.cleaned_data[key] for key, x in fillings.items() if key in changed
            }
            for session, fillings in self._fillings.items()
        }


class AddCrewForm(forms.Form):
    def __init__(self, drill: Drill, crews: Mapping[int, Crew], data: Any = None) -> None:
        super().__init__(data, prefix="add")
        self.fields["unit"] = unit_field(crews, _("Unit"), _("Choose …"), required=True)
        self.fields["shift"] = _shift_field(drill, _("Every shift"))


class SeatForm(forms.Form):
    def __init__(self, drill: Drill, crews: Mapping[int, Crew], data: Any = None) -> None:
        super().__init__(data, prefix="seat")
        self.fields["participant"] = forms.ModelChoiceField(
            drill.participants.coming(), label=_("Who"), empty_label=_("Choose …")
        )
        self.fields["unit"] = unit_field(crews, _("Rides with"), _("No unit"))
        self.fields["shift"] = _shift_field(drill, _("Their own"))


def _shift_field(drill: Drill, blank: Any) -> forms.Field:
    shifts = drill.organisation.shifts.all()
    if not drill.organisation.is_demo:
        shifts = shifts.filter(is_simulated=drill.is_simulated)
    return forms.ModelChoiceField(shifts, label=_("Shift"), empty_label=blank, required=False)
