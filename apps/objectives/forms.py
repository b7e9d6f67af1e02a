import re
from collections.abc import Sequence
from copy import copy
from datetime import time
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.common.web.edits import guard
from apps.common.web.forms import DateInput, TimeInput, limit_choices, set_choices, text_area
from apps.drills.domain.days import save_drill
from apps.drills.domain.schedule import moment_near, moment_on
from apps.drills.models import Drill, Person
from apps.objectives.domain.guides import GuideEntry, answers_in, marks_for, save_guide
from apps.objectives.domain.meetings import all_meetings, save_meeting
from apps.objectives.domain.objectives import (
    Numbered,
    evaluators_for,
    numbered_guides,
    save_objective,
    scenarios_for,
)
from apps.objectives.models import Guide, Meeting, Objective, Target, Task, TeamMember
from apps.objectives.models.guides import LONGEST_NOTE
from apps.objectives.terms import CAPABILITIES, LONGEST_CAPABILITY, Topic

_ANSWER = re.compile(r"(objective|target|task)-\d+-(mark|time|note)")
_NOON = time(12)
_SPARE_LINES = {Target: 2, Task: 3}


class GuideLineForm(forms.ModelForm[Any]):
    """One of an objective's targets or tasks, or room for another."""

    remove = forms.BooleanField(label=_("Remove"), required=False)

    def __init__(self, data: Any, line: Target | Task, prefix: str) -> None:
        super().__init__(data, instance=copy(line), prefix=prefix, use_required_attribute=False)
        self.fields["text"].required = False
        if not line.pk:
            del self.fields["remove"]

    @property
    def is_kept(self) -> bool:
        """A line that is left blank, or is emptied, is none."""
        values = self.cleaned_data
        return not values.get("remove") and any(values.values())


class TargetForm(GuideLineForm):
    class Meta:
        model = Target
        fields = ["text", "figure", "limit", "source"]
        labels = {"text": _("Target")}

    def __init__(self, data: Any, line: Target, prefix: str) -> None:
        super().__init__(data, line, prefix)
        figure: Any = self.fields["figure"]
        figure.choices = [("", _("Judged by an evaluator")), *figure.choices[1:]]

    def clean(self) -> None:
        values = self.cleaned_data
        is_new_limit = values.get("limit") is not None and "limit" in self.changed_data
        if is_new_limit and not (values.get("figure") or values.get("remove")):
            self.add_error("figure", _("Choose the figure that this limit is for."))


class TaskForm(GuideLineForm):
    class Meta:
        model = Task
        fields = ["text", "source"]
        labels = {"text": _("Task")}


class ObjectiveForm(forms.ModelForm[Objective]):
    capabilities = forms.MultipleChoiceField(
        label=_("Core capabilities"), widget=forms.CheckboxSelectMultiple, required=False
    )
    other_capability = forms.CharField(
        label=_("Another capability"), max_length=LONGEST_CAPABILITY, required=False
    )

    class Meta:
        model = Objective
        fields = [
            "title",
            "description",
            "capabilities",
            "scenario",
            "topic",
            "evaluator",
            "is_confidential",
        ]
        widgets = {"description": text_area(2)}
        help_texts = {
            "scenario": _("Only its runs are measured, and only its evaluators' phones show this."),
            "topic": _("The report lists the debrief's findings on this under the objective."),
            "evaluator": _("From the day's list. This guide comes first on their phone."),
        }

    def __init__(self, data: Any, objective: Objective) -> None:
        super().__init__(data, instance=copy(objective))
        names = dict.fromkeys([*map(str, CAPABILITIES), *objective.capabilities])
        limit_choices(self, "evaluator", evaluators_for(objective))
        limit_choices(self, "scenario", scenarios_for(objective))
        fields: Any = self.fields
        fields["capabilities"].choices = [(name, name) for name in names]
        fields["scenario"].empty_label = _("Every scenario of the day")
        fields["evaluator"].empty_label = _("Any")
        fields["topic"].choices = [("", _("Those of its measured targets")), *Topic.choices]
        self.targets = _line_forms(data, TargetForm, Target, objective)
        self.tasks = _line_forms(data, TaskForm, Task, objective)
        if objective.pk:
            guard(self, *self.targets, *self.tasks)

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(x.is_valid() for x in (*self.targets, *self.tasks))])

    def store(self) -> None:
        values = self.cleaned_data
        self.instance.capabilities = [*values["capabilities"], values["other_capability"]]
        # A copy, since a refusal must not leave a new objective with the id that it briefly had.
        objective = copy(self.instance)
        save_objective(objective, _kept(self.targets), _kept(self.tasks))
        self.instance = objective


def _line_forms(
    data: Any, form: type[GuideLineForm], model: type[Target | Task], objective: Objective
) -> list[GuideLineForm]:
    stored = model.objects.filter(objective=objective.pk or 0)
    spare = [f"new-{model._meta.model_name}-{place}" for place in range(_SPARE_LINES[model])]
    return [
        *(form(data, line, line.key) for line in stored),
        *(form(data, model(), prefix) for prefix in spare),
    ]


def _kept(lines: Sequence[GuideLineForm]) -> list[Any]:
    return [copy(each.instance) for each in lines if each.is_kept]


class ExerciseForm(forms.ModelForm[Drill]):
    """What kind of exercise a day is, who pays for it, and its meetings."""

    class Meta:
        model = Drill
        fields = ["kind", "sponsor", "grant"]
        help_texts = {
            "sponsor": _("If left blank, the papers name your organisation."),
            "grant": _("Its programme and number."),
        }

    def __init__(self, data: Any, drill: Drill) -> None:
        super().__init__(data, instance=copy(drill))
        self.meetings = [MeetingForm(data, each) for each in all_meetings(drill)]
        guard(self, *self.meetings, merges=True)

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(each.is_valid() for each in self.meetings)])

    @transaction.atomic
    def store(self) -> None:
        save_drill(self.instance)
        for form in self.meetings:
            if form.has_changed():
                save_meeting(self.instance, form.meeting.kind, **form.cleaned_data)


class MeetingForm(forms.Form):
    day = forms.DateField(label=_("Date"), widget=DateInput(), required=False)
    place = forms.CharField(label=_("Time and place"), max_length=200, required=False)
    is_held = forms.BooleanField(label=pgettext_lazy("of a meeting", "Held"), required=False)

    def __init__(self, data: Any, meeting: Meeting) -> None:
        initial = {"day": meeting.day, "place": meeting.place, "is_held": meeting.is_held}
        super().__init__(data, initial=initial, prefix=meeting.kind)
        self.meeting = meeting


class TeamMemberForm(forms.ModelForm[TeamMember]):
    class Meta:
        model = TeamMember
        fields = ["person", "role"]
        help_texts = {"role": _("Such as exercise director, lead evaluator or hospital liaison.")}

    def __init__(self, data: Any, people: QuerySet[Person]) -> None:
        super().__init__(data)
        limit_choices(self, "person", people)
        person: Any = self.fields["person"]
        person.label_from_instance = lambda each: " · ".join(
            filter(None, [each.name, each.summary])
        )


class AnswerForm(forms.Form):
    """One line of a guide."""

    mark = forms.ChoiceField(required=False)
    time = forms.TimeField(label=_("Time"), widget=TimeInput(), required=False)
    note = forms.CharField(
        label=_("Notes"), max_length=LONGEST_NOTE, widget=text_area(2), required=False
    )

    def __init__(self, data: Any, line: Numbered, stored: Any) -> None:
        self.line, self.seen_at = line, stored and stored.seen_at
        local = self.seen_at and timezone.localtime(self.seen_at)
        clock = local and time(local.hour, local.minute)
        initial = {"mark": stored.mark, "note": stored.note, "time": clock} if stored else {}
        super().__init__(data, initial=initial, prefix=line.subject.key)
        self.fields["mark"].label = _("Observed") if line.kind == "task" else _("Rating")
        set_choices(self, "mark", [("", _("Not observed")), *marks_for(line.subject)])
        if line.kind != "task":
            del self.fields["time"]

    def entry(self, guide: Guide) -> GuideEntry:
        values, seen_at = self.cleaned_data, self.seen_at
        if "time" in self.changed_data:
            day = guide.drill
            near = guide.run.call if guide.run else moment_on(day.date, _NOON, day.zone)
            seen_at = values["time"] and moment_near(near, values["time"], day.zone)
        return GuideEntry(values["mark"], values["note"], seen_at)


class GuideForm(forms.ModelForm[Guide]):
    class Meta:
        model = Guide
        fields = ["role", "run"]
        help_texts = {"role": _("Such as “Triage evaluator”. The report gives it, so use no name.")}

    def __init__(self, data: Any, guide: Guide) -> None:
        super().__init__(data, instance=copy(guide))
        limit_choices(self, "run", guide.drill.runs.all())
        run: Any = self.fields["run"]
        run.empty_label, run.disabled = _("The whole day"), bool(guide.author)
        stored = answers_in(guide)
        self.objectives = [
            [AnswerForm(data, line, stored.get(line.subject.key)) for line in lines]
            for lines in numbered_guides(guide.drill)
        ]
        self._lines = [line for lines in self.objectives for line in lines]
        if guide.pk:
            guard(self, *self._lines, merges=True)

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(each.is_valid() for each in self._lines)])

    def clean(self) -> None:
        """What was typed for a line that has since been deleted must not vanish unseen."""
        shown = {field.html_name for line in self._lines for field in line}
        gone = (name for name in self.data if _ANSWER.fullmatch(name) and name not in shown)
        if typed := [self.data[name] for name in gone if self.data[name]]:
            problem = _("Someone has deleted a line for which you had: %s. Save again without it.")
            self.add_error(None, problem % "; ".join(typed))

    def store(self) -> None:
        changed = (each for each in self._lines if each.has_changed())
        entries = {each.line.subject.key: each.entry(self.instance) for each in changed}
        save_guide(copy(self.instance), entries)
