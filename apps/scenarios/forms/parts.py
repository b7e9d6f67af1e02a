"""Forms made from the schema. They turn text into values; the script's own checks judge those."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.web.edits import Guard, guard
from apps.common.web.forms import DecimalInput, text_area
from apps.scenarios.scripts.fields import Field, FieldsError
from apps.scenarios.scripts.schema import PartKind

REFUSED = "refused"
_CHARACTERS_TO_A_ROW = 600


class SchemaForm(forms.Form):
    def __init__(self, kind: PartKind, data: Any = None, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.kind = kind
        self.fields.update({field.name: _form_field(field) for field in kind.fields})

    def values(self) -> dict[str, Any]:
        names = (field.name for field in self.kind.fields)
        return {name: self.cleaned_data[name] for name in names if name in self.fields}


class PartForm(SchemaForm):
    def guard_edit(self) -> Guard:
        return guard(self)

    @contextmanager
    def showing_refusal(self) -> Iterator[None]:
        """An `InputError` ends the block, and shows beside the field that it is about."""
        try:
            yield
        except InputError as error:
            values, unnamed = dict(self.cleaned_data), [("", each) for each in error.problems]
            for name, problem in error.faults if isinstance(error, FieldsError) else unnamed:
                field = name if name in self.fields else None
                self.add_error(field, ValidationError(problem, REFUSED))
            # `add_error` drops a field's value, which the editor still has to review.
            self.cleaned_data.update(values)


def _form_field(field: Field) -> forms.Field:
    common: dict[str, Any] = {
        "label": field.label,
        "help_text": field.help,
        "required": field.required,
    }
    if field.many:
        return forms.MultipleChoiceField(
            choices=field.choices, widget=forms.CheckboxSelectMultiple, **common
        )
    if field.choices:
        blank = _("By age: START or JumpSTART") if field.name == "protocol" else "–"
        has_default = field.name in {"role", "type"}
        return forms.ChoiceField(
            choices=field.choices if has_default else [("", blank), *field.choices], **common
        )
    if field.may_be_unknown:
        return forms.TypedChoiceField(
            choices=[(True, _("Yes")), (False, _("No")), ("", _("Not given"))],
            coerce=lambda answer: answer == "True",
            empty_value=None,
            widget=forms.RadioSelect,
            **common,
        )
    if field.kind is bool:
        return forms.BooleanField(**common)
    if field.kind is str:
        # No `maxlength`: a browser would cut pasted text short without a word.
        rows = min(2 + field.most // _CHARACTERS_TO_A_ROW, 5)
        widget = text_area(rows) if field.multiline else forms.TextInput({"dir": "auto"})
        return forms.CharField(widget=widget, **common)
    common |= {"min_value": field.least, "max_value": field.most}
    if field.kind is int:
        return forms.IntegerField(**common)
    return forms.FloatField(widget=DecimalInput, **common)
