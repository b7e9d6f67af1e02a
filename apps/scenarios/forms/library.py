import secrets
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.text.active_language import organisation_language
from apps.scenarios.cards import Rules
from apps.scenarios.content.bank import USUAL_AGES, mechanisms
from apps.scenarios.content.generator import OLDEST, USUAL_MIX, generate_script
from apps.scenarios.scripts import Script
from apps.scenarios.scripts.schema import PATIENTS
from apps.scenarios.triage import CHILD_AGE_LIMIT, Protocol

MOST_SEED = 999_999_999


def mechanism_choices() -> list[tuple[str, str]]:
    return [(key, gettext(mechanism.name)) for key, mechanism in mechanisms().items()]


class GeneratorForm(forms.Form):
    mechanism = forms.ChoiceField(label=_("What happened"), choices=mechanism_choices)
    size = forms.IntegerField(
        label=_("Number of patients"), min_value=1, max_value=PATIENTS.most, initial=20
    )
    children = forms.IntegerField(
        label=_("Children, in per cent"),
        help_text=_("Aged 8 or under."),
        min_value=0,
        max_value=100,
        initial=20,
    )
    seed = forms.IntegerField(
        label=_("Seed"),
        help_text=_("Any number. The same one gives the same patients again."),
        min_value=0,
        max_value=MOST_SEED,
        initial=lambda: secrets.randbelow(10_000),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for category, share in USUAL_MIX.items():
            self.fields[category] = forms.IntegerField(
                label=category.label, min_value=0, max_value=PATIENTS.most, initial=share
            )

    def shares(self) -> list[forms.BoundField]:
        return [self[category] for category in USUAL_MIX]

    @organisation_language()
    def generate(self) -> Script:
        return generate_script(self.cleaned_data["mechanism"], **self.order())

    def order(self) -> dict[str, Any]:
        typed = self.cleaned_data
        return {
            "size": typed["size"],
            "mix": {category: typed[category] for category in USUAL_MIX},
            "child_share": None if typed["children"] is None else typed["children"] / 100,
            "seed": typed["seed"],
        }


class ScenarioGeneratorForm(GeneratorForm):
    """For cards that people will act and triage, so it asks for ages and rules too."""

    youngest = forms.IntegerField(
        label=_("Youngest age"),
        min_value=0,
        max_value=OLDEST,
        initial=USUAL_AGES[0],
        required=False,
    )
    oldest = forms.IntegerField(
        label=_("Oldest age"), min_value=0, max_value=OLDEST, initial=USUAL_AGES[1], required=False
    )
    children = forms.IntegerField(
        label=_("Children, in per cent"),
        help_text=_("Those under 16. Left blank, all the ages are mixed."),
        min_value=0,
        max_value=100,
        required=False,
    )
    protocol = forms.TypedChoiceField(
        label=_("Triage protocol"),
        choices=[("", _("START or JumpSTART, by age")), *((x.value, x.label) for x in Protocol)],
        coerce=Protocol,
        empty_value=None,
        required=False,
    )
    child_age_limit = forms.IntegerField(
        label=_("JumpSTART up to age"),
        min_value=0,
        max_value=17,
        initial=CHILD_AGE_LIMIT,
        required=False,
    )

    def order(self) -> dict[str, Any]:
        typed = {name: value for name, value in self.cleaned_data.items() if value is not None}
        return super().order() | age_and_rules_order(typed)


def age_and_rules_order(typed: Mapping[str, Any]) -> dict[str, Any]:
    """The generator's `ages` and `rules`. An age left out is the usual one, if that fits."""
    youngest = typed.get("youngest", min(USUAL_AGES[0], typed.get("oldest", OLDEST)))
    oldest = typed.get("oldest", max(USUAL_AGES[1], youngest))
    rules = {name: typed[name] for name in ("protocol", "child_age_limit") if name in typed}
    has_ages = "youngest" in typed or "oldest" in typed
    return {"ages": (youngest, oldest) if has_ages else None, "rules": Rules(**rules)}


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("Scenario file"),
        help_text=_("A .json file that mcidrill exported, here or at another agency."),
    )
