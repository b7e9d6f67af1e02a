"""Form rendering, and the widgets that Django lacks."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, cast

from django import forms
from django.db.models import QuerySet
from django.forms.renderers import TemplatesSetting
from django.utils.formats import get_format, sanitize_separators

from apps.common.errors import InputError
from apps.common.web.edits import guard


class Renderer(TemplatesSetting):
    form_template_name = "components/form.html"
    field_template_name = "components/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class TimeInput(forms.TimeInput):
    input_type = "time"

    def __init__(self) -> None:
        super().__init__(format="%H:%M")


class DecimalInput(forms.NumberInput):
    """Takes "1,5" in a language that writes it so.

    It is then a text box, since a number box drops the comma unless the browser expects one too.
    """

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        if get_format("DECIMAL_SEPARATOR") != ".":
            context["widget"]["type"] = "text"
            if float(self.attrs.get("min", -1)) >= 0:  # that keypad has no minus sign
                context["widget"]["attrs"]["inputmode"] = "decimal"
        return context

    def format_value(self, value: Any) -> str | None:
        text: str | None = super().format_value(value)
        return text and text.replace(".", get_format("DECIMAL_SEPARATOR"))

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return sanitize_separators(super().value_from_datadict(data, files, name))


class CountrySelect(forms.Select):
    """The browser knows the countries' names in every language."""

    template_name = "components/country_select.html"


@contextmanager
def showing_refusal(form: forms.BaseForm, field: str | None = None) -> Iterator[None]:
    """An `InputError` ends the block, and shows on the form or beside one of its fields."""
    try:
        yield
    except InputError as error:
        for problem in error.problems:
            form.add_error(field, problem)


def saved(form: forms.BaseForm, save: Callable[[], object]) -> bool:
    """Whether the form was valid and `save` went through."""
    if form.is_valid():
        with showing_refusal(form):
            save()
    return form.is_valid()


def problems_of(form: forms.BaseForm) -> list[str]:
    """For a form that is not shown again."""
    return [str(problem) for problems in form.errors.values() for problem in problems]


def limit_choices(form: forms.BaseForm, name: str, queryset: QuerySet[Any]) -> None:
    cast("forms.ModelChoiceField[Any]", form.fields[name]).queryset = queryset


def set_choices(form: forms.BaseForm, name: str, choices: Iterable[tuple[Any, Any]]) -> None:
    cast(forms.ChoiceField, form.fields[name]).choices = choices


def typed_choice(
    label: Any, blank: Any, choices: Iterable[tuple[Any, Any]], coerce: Any = int, **options: Any
) -> forms.Field:
    """It begins with `blank`, which gives None, and is allowed unless the field is `required`."""
    options = {"label": label, "coerce": coerce, "empty_value": None, "required": False} | options
    return forms.TypedChoiceField(choices=[("", blank), *choices], **options)


def text_area(rows: int) -> forms.Textarea:
    return forms.Textarea({"rows": rows, "dir": "auto"})


class LinesForm(forms.Form):
    """A box for each line of a list that a template lays out: its name, label and value."""

    def __init__(self, boxes: Iterable[tuple[str, str, str]], data: Any = None) -> None:
        super().__init__(data)
        for name, label, value in boxes:
            self.fields[name] = forms.CharField(label=label, initial=value, required=False)
        guard(self, merges=True)

    def changes(self) -> dict[str, str]:
        """The boxes that were sent with another value, by name."""
        return {name: self.cleaned_data[name] for name in self.changed_data if name in self.data}
