from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.utils.translation import gettext_lazy as _

from apps.admissions.domain import logs
from apps.common.errors import InputError
from apps.common.web.edits import guard
from apps.common.web.forms import TimeInput
from apps.hospitals.models import Hospital
from apps.runs.domain.changes import locked_clock
from apps.runs.domain.typed_times import moment_in
from apps.runs.models import Run
from apps.runs.records import EventKind, EventRecord
from apps.runs.records.admissions import Admission
from apps.runs.records.events import LONGEST_SUBJECT

PATIENTS_ON_A_PAGE = 200
_BLANK_LINES = 6
_CELLS = {
    EventKind.ARRIVED: "arrived",
    EventKind.HOSPITAL_TRIAGED: "triage",
    EventKind.PLACED: "went_to",
}


class PressForm(forms.Form):
    """One button of a hospital's page."""

    kind = forms.ChoiceField(choices=[(each.value, each.value) for each in logs.LOGGED_KINDS])
    patient = forms.CharField(max_length=40, required=False)
    detail = forms.CharField(max_length=LONGEST_SUBJECT, required=False)


@dataclass(frozen=True)
class PatientLine:
    label: str
    """Blank on a line in which the number is typed."""
    admission: Admission | None
    cells: dict[str, forms.BoundField]


class LogForm(forms.Form):
    """A hospital's whole log, laid out as on paper. Only the cells that were changed are saved."""

    def __init__(self, run: Run, hospital: Hospital, data: Any, page: str | None) -> None:
        super().__init__(data)
        self._run, self._hospital = run, hospital
        self._log = log = logs.read_log(run, hospital)
        self._add_time("told", _("We were told at"), log.told)
        self.activations = [
            (
                self._add_time(f"plan-{place}", _("Plan activated at"), each),
                self._add_text(f"level-{place}", _("Level"), each, "levels"),
            )
            for place, each in enumerate([*log.activations, None, None])
        ]
        ids = dict(run.patients.values_list("label", "pk"))
        self.page = Paginator(log.admissions, PATIENTS_ON_A_PAGE).get_page(page)
        listed = [each.patient for each in self.page]
        # The scene may have taken back a departure since this form was opened.
        listed += [x for x, pk in ids.items() if f"{pk}-arrived" in self.data and x not in listed]
        self.lines = [self._add_line(str(ids[label]), label) for label in listed]
        self.lines += [self._add_line(f"new{place}", "") for place in range(1, _BLANK_LINES + 1)]
        guard(self, merges=True)

    @cached_property
    def _changed(self) -> set[str]:
        """A box that was not sent was not emptied."""
        return {name for name in self.changed_data if name in self.data}

    def save(self) -> None:
        """All of it, or nothing."""
        with locked_clock(self._run):
            self._save_alert()
            for line in self.lines:
                if any(cell.name in self._changed for cell in line.cells.values()):
                    self._save_line(line)

    def _add_line(self, key: str, label: str) -> PatientLine:
        admission = self._log.find(label)
        own = admission.own_entries if admission else {}
        who = _("Patient %s") % label if label else _("Blank line %s") % key[3:]
        triaged = own.get(EventKind.HOSPITAL_TRIAGED)
        tag = triaged.subject if triaged else ""
        self.fields[f"{key}-triage"] = forms.ChoiceField(
            label=_("%s: our triage") % who,
            choices=[("", "–"), *self._run.category_choices(tag)],
            initial=tag,
            required=False,
        )
        cells = {
            "arrived": self._add_time(
                f"{key}-arrived", _("%s: arrived at") % who, own.get(EventKind.ARRIVED)
            ),
            "triage": self[f"{key}-triage"],
            "went_to": self._add_text(
                f"{key}-went_to", _("%s: went to") % who, own.get(EventKind.PLACED), "places"
            ),
        }
        if not label:
            name = f"{key}-patient"
            self.fields[name] = forms.CharField(
                label=_("%s: patient's number") % who, max_length=40, required=False
            )
            cells["patient"] = self[name]
        return PatientLine(label, admission, cells)

    def _add_time(self, name: str, label: Any, entry: EventRecord | None) -> forms.BoundField:
        local = entry.time.astimezone(self._run.zone) if entry else None
        self.fields[name] = forms.TimeField(
            label=label,
            initial=local and time(local.hour, local.minute),
            widget=TimeInput(),
            required=False,
        )
        return self[name]

    def _add_text(
        self, name: str, label: Any, entry: EventRecord | None, offered: str
    ) -> forms.BoundField:
        self.fields[name] = forms.CharField(
            label=label,
            initial=entry.subject if entry else "",
            max_length=LONGEST_SUBJECT,
            widget=forms.TextInput({"list": offered}),
            required=False,
        )
        return self[name]

    def _moment(self, cell: forms.BoundField, entry: EventRecord | None) -> datetime | None:
        """An untouched time keeps its seconds."""
        if entry and cell.name not in self._changed:
            return entry.time
        clock = self.cleaned_data[cell.name]
        return None if clock is None else moment_in(self._run, clock)

    def _save_alert(self) -> None:
        run, hospital, log = self._run, self._hospital, self._log
        if "told" in self._changed:
            if at := self._moment(self["told"], None):
                logs.note_entry(run, hospital, EventKind.HOSPITAL_TOLD, at=at)
            else:
                logs.undo_entry(run, hospital, EventKind.HOSPITAL_TOLD)
        noted = []
        for cells, entry in zip(self.activations, [*log.activations, None, None], strict=True):
            at, level = self._moment(cells[0], entry), self.cleaned_data[cells[1].name]
            if not any(cell.name in self._changed for cell in cells):
                continue
            if level and not at:
                raise InputError(_("Say when the plan was activated at “%s”.") % level)
            if entry:
                logs.undo_entry(run, hospital, EventKind.PLAN_ACTIVATED, detail=entry.subject)
            noted += [(level, at)] if at else []
        for level, at in noted:
            logs.note_entry(run, hospital, EventKind.PLAN_ACTIVATED, detail=level, at=at)

    def _save_line(self, line: PatientLine) -> None:
        run, hospital = self._run, self._hospital
        values = {name: self.cleaned_data[cell.name] for name, cell in line.cells.items()}
        label = line.label or logs.find_patient(run, values["patient"])
        if not line.label and not any(values[name] for name in _CELLS.values()):
            raise InputError(_("Say when patient %s arrived.") % label)
        own = line.admission.own_entries if line.admission else {}
        arrived = self._moment(line.cells["arrived"], own.get(EventKind.ARRIVED))
        left = line.admission.left.time if line.admission and line.admission.left else run.call
        # Paper has no seconds, and nobody arrives before they have left.
        if arrived == left.replace(second=0, microsecond=0):
            arrived = left
        for kind, name in _CELLS.items():
            entry = own.get(kind)
            if line.cells[name].name not in self._changed:
                continue
            if values[name] not in {None, ""}:
                detail = "" if kind == EventKind.ARRIVED else values[name]
                at = entry.time if entry and detail else arrived or left
                logs.note_entry(run, hospital, kind, label, detail, at)
            elif entry:
                logs.undo_entry(run, hospital, kind, label, entry.subject)
