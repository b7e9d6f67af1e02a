import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time
from typing import Any

from django import forms
from django.db import transaction
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.common.errors import InputError
from apps.common.web.edits import guard
from apps.common.web.forms import TimeInput, typed_choice
from apps.drills.domain.schedule import moment_near
from apps.drills.models import Drill
from apps.objectives.msel import domain
from apps.objectives.msel.reading import MselLine, MselPart
from apps.runs.domain.typed_times import moment_in
from apps.runs.records.events import LONGEST_VALUE

_LONGEST_CHOICE = 70
_CELL = re.compile(r"\d+-\w+-\d+-\w+")


@dataclass(frozen=True)
class MselRow:
    line: MselLine
    cells: dict[str, forms.BoundField]


class _RowsForm(forms.Form):
    def add_row(self, line: MselLine, **fields: forms.Field) -> MselRow:
        """Named for the scenario too, so that an old page sets nothing of another's injects."""
        start = f"{line.session.pk}-{line.session.scenario_id}-{line.inject.number}"
        for name, field in fields.items():
            field.required = False
            field.label = _("No. %(number)s: %(what)s") % {
                "number": line.inject.own_number,
                "what": field.label,
            }
            self.fields[f"{start}-{name}"] = field
        return MselRow(line, {name: self[f"{start}-{name}"] for name in fields})

    def clean(self) -> None:
        if any(_CELL.fullmatch(name) and name not in self.fields for name in self.data):
            raise forms.ValidationError(
                _("Someone changed the injects while this page was open. Check it, and save again.")
            )

    def changes_in(self, row: MselRow) -> dict[str, Any]:
        changed = (x for x in row.cells.items() if x[1].name in self.changed_data)
        return {name: self.cleaned_data[x.name] for name, x in changed if x.name in self.data}


class MselForm(_RowsForm):
    """Each inject's controller and objective."""

    def __init__(self, drill: Drill, parts: Sequence[MselPart], data: Any = None) -> None:
        super().__init__(data)
        objectives = [
            (each.pk, Truncator(f"{number}. {each}").chars(_LONGEST_CHOICE))
            for number, each in enumerate(drill.objectives.all(), 1)
        ]
        self.parts = [self._add_part(part, objectives) for part in parts]
        guard(self, merges=True, ignoring=[rest.name for _part, _rows, rest in self.parts])

    def _add_part(
        self, part: MselPart, objectives: Sequence[tuple[int, str]]
    ) -> tuple[MselPart, list[MselRow], forms.BoundField]:
        people = [(x.pk, f"{x} ({post.label})") for x, post in part.controllers.items()]
        no_objective = pgettext("no objective", "None")
        rows = [
            self.add_row(
                line,
                controller=_choice(_("controller"), _("Control room"), people, line.controller),
                objective=_choice(_("objective"), no_objective, objectives, line.objective),
            )
            for line in part.lines
        ]
        rest = f"{part.session.pk}-rest"
        self.fields[rest] = _choice(_("Give those with no controller to"), "–", people, None)
        return part, rows, self[rest]

    @transaction.atomic
    def save(self) -> None:
        for part, rows, rest in self.parts:
            for row in rows:
                chosen = self.changes_in(row)
                if row.line.controller is None and self.cleaned_data[rest.name]:
                    chosen.setdefault("controller", self.cleaned_data[rest.name])
                if chosen:
                    domain.plan_inject(part, row.line, **chosen)


def _choice(label: str, blank: str, choices: Sequence[tuple[int, str]], now: Any) -> forms.Field:
    return typed_choice(label, blank, choices, initial=now.pk if now else None)


class OutcomesForm(_RowsForm):
    """What controllers wrote on the paper MSEL of one scenario."""

    _ANSWERS = {"": None, "yes": True, "no": False}

    def __init__(self, part: MselPart, data: Any = None) -> None:
        super().__init__(data)
        self._part = part
        self._zone = (part.run or part.session.drill).zone
        words = {said: word for word, said in self._ANSWERS.items()}
        self.rows = [
            self.add_row(
                line,
                delivered=self._time(_("delivered at"), line.delivered_at),
                happened=forms.ChoiceField(
                    label=_("did it happen?"),
                    choices=[("", "–"), ("yes", _("Yes")), ("no", _("No"))],
                    initial=words[line.has_happened],
                ),
                at=self._time(_("happened at"), line.happened_at),
                remark=forms.CharField(
                    label=_("note"), max_length=LONGEST_VALUE, initial=line.remark
                ),
            )
            for line in part.lines
        ]
        guard(self, merges=True)

    def _time(self, label: str, moment: datetime | None) -> forms.Field:
        local = moment and moment.astimezone(self._zone)
        initial = local and time(local.hour, local.minute)
        return forms.TimeField(label=label, initial=initial, widget=TimeInput())

    def _moment(self, clock: time | None) -> datetime | None:
        if clock is None:
            return None
        run, session = self._part.run, self._part.session
        return moment_in(run, clock) if run else moment_near(session.starts_at, clock, self._zone)

    @transaction.atomic
    def save(self) -> None:
        for row in self.rows:
            try:
                self._save_row(row.line, self.changes_in(row))
            except InputError as error:
                words = {"number": row.line.inject.own_number, "what": error}
                raise InputError(_("No. %(number)s: %(what)s") % words) from error

    def _save_row(self, line: MselLine, changes: dict[str, Any]) -> None:
        if "delivered" in changes:
            domain.note_delivery(line, self._moment(changes.pop("delivered")))
        if not changes:
            return
        at = self._moment(changes["at"]) if "at" in changes else line.happened_at
        if "happened" in changes:
            has_happened = self._ANSWERS[changes["happened"]]
        else:  # a time says that it did
            has_happened = True if changes.get("at") else line.has_happened
        if has_happened is None and changes.get("remark"):
            raise InputError(_("Say whether the expected action happened."))
        domain.note_response(line, has_happened, at, changes.get("remark", line.remark))
