from collections.abc import Sequence
from typing import Any
from uuid import uuid4

from django import forms
from django.utils.translation import gettext as _

from apps.common.text import tidy
from apps.evaluations.domain.tally import Answers
from apps.evaluations.models import Question
from apps.evaluations.prompts import SCALE, AnswerKind, Prompt

LONGEST_ANSWER = 2_000


class QuestionForm(forms.ModelForm[Question]):
    class Meta:
        model = Question
        fields = ["text", "kind", "low", "high", "choices"]
        widgets = {"choices": forms.Textarea({"rows": 4})}


class _WordsField(forms.CharField):
    def to_python(self, value: Any) -> str:
        if isinstance(value, list | dict):
            raise forms.ValidationError(_("Give this answer as text."))
        # A browser counts a line break as one character, and sends two.
        return tidy(str(super().to_python(value)).replace("\r\n", "\n"))


class AnswersForm(forms.Form):
    """The participant form. Any question may be skipped, but not all of them."""

    key = forms.UUIDField(initial=uuid4, widget=forms.HiddenInput)

    def __init__(self, prompts: Sequence[Prompt], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.prompts = prompts
        for prompt in prompts:
            field = self.fields[prompt.key] = self._field(prompt)
            field.label, field.required = prompt.label, False

    def clean(self) -> None:
        if not self.errors and not self.answers:
            raise forms.ValidationError(_("The form is empty. Answer at least one question."))

    @property
    def rows(self) -> list[tuple[Prompt, forms.BoundField]]:
        return [(prompt, self[prompt.key]) for prompt in self.prompts]

    @property
    def answers(self) -> Answers:
        answers = {each.key: _values(each, self.cleaned_data[each.key]) for each in self.prompts}
        return {key: values for key, values in answers.items() if values}

    def _field(self, prompt: Prompt) -> forms.Field:
        if prompt.kind is AnswerKind.TEXT:
            return _WordsField(max_length=LONGEST_ANSWER, widget=forms.Textarea({"rows": 2}))
        if prompt.kind is AnswerKind.SEVERAL:
            return forms.MultipleChoiceField(
                choices=prompt.options, widget=forms.CheckboxSelectMultiple
            )
        return forms.ChoiceField(choices=prompt.options, widget=forms.RadioSelect)


class PaperForm(AnswersForm):
    """The same for a keyboard: a scale is a number to type, and a choice can be unmade."""

    def _field(self, prompt: Prompt) -> forms.Field:
        if prompt.kind is AnswerKind.SCALE:
            return forms.IntegerField(min_value=SCALE[0], max_value=SCALE[-1])
        if prompt.kind is AnswerKind.CHOICE:
            return forms.ChoiceField(choices=[("", _("Not answered")), *prompt.options])
        return super()._field(prompt)


def as_typed(prompts: Sequence[Prompt], answers: Answers) -> dict[str, Any]:
    """The values that would give `answers` again."""
    return {
        each.key: answers[each.key]
        if each.kind is AnswerKind.SEVERAL
        else "\n".join(answers[each.key])
        for each in prompts
        if each.key in answers
    }


def _values(prompt: Prompt, cleaned: Any) -> list[str]:
    if not cleaned:
        return []
    if prompt.is_list:
        cleaned = list(filter(None, map(str.strip, cleaned.splitlines())))
    return sorted(set(cleaned)) if isinstance(cleaned, list) else [str(cleaned)]
