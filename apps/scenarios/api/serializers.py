"""The shapes in the API's schema. A scenario's own checks judge what is sent in them."""

from typing import Any

from rest_framework import serializers

from apps.common.categories import Category
from apps.common.text import fingerprint
from apps.scenarios.cards import Card
from apps.scenarios.content.bank import BankCase
from apps.scenarios.content.drawing import pathways_of
from apps.scenarios.content.generator import OLDEST, USUAL_MIX
from apps.scenarios.forms.library import MOST_SEED, age_and_rules_order
from apps.scenarios.models import Scenario
from apps.scenarios.printing.entries import Entry
from apps.scenarios.scripts import Script, missing_pathways, tally
from apps.scenarios.scripts.fields import Field
from apps.scenarios.scripts.files import FORMAT, VERSION, version_of
from apps.scenarios.scripts.schema import (
    CHANGES,
    DETAILS,
    INCIDENTS,
    INJECTS,
    KINDS,
    PATIENTS,
    RESOURCES,
    PartKind,
)
from apps.scenarios.scripts.values import values_of
from apps.scenarios.triage import Protocol, scenario_protocol

_REVISION = "Send it back with a change, and the change is refused if someone else's came first."


class SchemaSerializer(serializers.Serializer[Any]):
    kind: PartKind

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return {**{field.name: _field(field) for field in self.kind.fields}, **super().get_fields()}


class RevisedSerializer(SchemaSerializer):
    revision = serializers.CharField(required=False, help_text=_REVISION)


class ScenarioChangeSerializer(SchemaSerializer):
    kind = CHANGES


class ScenarioStageSerializer(serializers.Serializer[Any]):
    minute = serializers.IntegerField(source="change.minute")
    category = serializers.CharField(source="result.category")


class ScenarioStageAnswerSerializer(ScenarioStageSerializer):
    pathway = serializers.CharField(source="result.pathway", allow_null=True)
    steps = serializers.ListField(source="result.steps", child=serializers.CharField())
    findings = serializers.CharField(help_text="As they are printed on the card.")


class CardAnswerSerializer(serializers.Serializer[Any]):
    protocol = serializers.CharField(source="result.protocol")
    category = serializers.CharField(source="result.category")
    pathway = serializers.CharField(source="result.pathway", allow_null=True)
    steps = serializers.ListField(source="result.steps", child=serializers.CharField())
    if_untreated = ScenarioStageSerializer(source="stages", many=True)
    stages = ScenarioStageAnswerSerializer(many=True, help_text="The same, with the reasons.")
    doubts = serializers.ListField(child=serializers.CharField())


class ScenarioPatientSerializer(RevisedSerializer):
    kind = PATIENTS
    changes = ScenarioChangeSerializer(many=True, required=False)
    answer = CardAnswerSerializer(read_only=True, allow_null=True)


class ScenarioIncidentSerializer(RevisedSerializer):
    kind = INCIDENTS


class ScenarioResourceSerializer(RevisedSerializer):
    kind = RESOURCES


class ScenarioInjectSerializer(RevisedSerializer):
    kind = INJECTS


class ScenarioSummarySerializer(RevisedSerializer):
    kind = DETAILS
    id = serializers.IntegerField(read_only=True)
    built_in = serializers.BooleanField(read_only=True)
    updated_at = serializers.DateTimeField(read_only=True)
    tally = serializers.DictField(child=serializers.IntegerField(), read_only=True)
    missing_pathways = serializers.ListField(child=serializers.CharField(), read_only=True)


class ScenarioSerializer(ScenarioSummarySerializer):
    format = serializers.CharField(default=FORMAT)
    version = serializers.IntegerField(default=VERSION)
    incidents = ScenarioIncidentSerializer(many=True, required=False)
    patients = ScenarioPatientSerializer(many=True, required=False)
    resources = ScenarioResourceSerializer(many=True, required=False)
    injects = ScenarioInjectSerializer(many=True, required=False)


class ScenarioOrderSerializer(serializers.Serializer[Any]):
    mechanism = serializers.CharField(help_text="A key from /scenarios/mechanisms/.")
    size = serializers.IntegerField()
    mix = serializers.DictField(
        child=serializers.IntegerField(min_value=0, max_value=PATIENTS.most),
        default={category.value: share for category, share in USUAL_MIX.items()},
        help_text="Each colour's share. Counts that add up to `size` are met exactly.",
    )
    youngest = serializers.IntegerField(min_value=0, max_value=OLDEST, required=False)
    oldest = serializers.IntegerField(min_value=0, max_value=OLDEST, required=False)
    child_share = serializers.FloatField(
        required=False,
        help_text="From 0 to 1. With `youngest` or `oldest`, the share under 16. Without, the "
        "share aged 8 or under, and the others are 16 or over.",
    )
    protocol = serializers.CharField(
        required=False,
        allow_null=True,
        help_text="The mix is met under it. Left out, it is the organisation's. With null, age "
        "decides between START and JumpSTART.",
    )
    child_age_limit = serializers.IntegerField(min_value=0, max_value=17, required=False)
    seed = serializers.IntegerField(min_value=0, max_value=MOST_SEED)

    def validate_protocol(self, name: str | None) -> Protocol | None:
        choice = serializers.ChoiceField(list(Protocol))
        return Protocol(choice.run_validation(name)) if name else None

    def validate(self, typed: dict[str, Any]) -> dict[str, Any]:
        if request := self.context.get("request"):
            typed.setdefault("protocol", scenario_protocol(request.user.organisation.protocol))
        plain = ("mechanism", "size", "mix", "child_share", "seed")
        return {name: typed.get(name) for name in plain} | age_and_rules_order(typed)

    def validate_mix(self, mix: dict[str, int]) -> dict[Category, int]:
        colour = serializers.ChoiceField(list(Category))
        return {Category(colour.run_validation(name)): share for name, share in mix.items()}


class ScenarioCoverageSerializer(serializers.Serializer[Any]):
    counts = serializers.DictField(child=serializers.IntegerField())
    missing_pathways = serializers.ListField(child=serializers.CharField())


def summary_body(scenario: Scenario) -> dict[str, Any]:
    script = scenario.script
    return {
        "id": scenario.pk,
        "built_in": bool(scenario.built_in),
        "updated_at": scenario.updated_at,
        **part_body(DETAILS, script, script),
        "tally": tally(script),
        "missing_pathways": missing_pathways([script]),
    }


def scenario_body(scenario: Scenario) -> dict[str, Any]:
    script = scenario.script
    parts = {
        kind.name: [part_body(kind, part, script) for part in kind.parts_of(script)]
        for kind in KINDS
    }
    return {"format": FORMAT, "version": version_of(script), **summary_body(scenario), **parts}


def part_body(kind: PartKind, part: object, script: Script) -> dict[str, Any]:
    values = values_of(kind, part)
    body = {**values, "revision": fingerprint(values)}
    if isinstance(part, Card):
        body["answer"] = CardAnswerSerializer(Entry(part, script)).data if part.is_triaged else None
    return body


def _field(field: Field) -> serializers.Field[Any, Any, Any, Any]:
    common: dict[str, Any] = {
        "required": field.required,
        "allow_null": not field.required,
        "help_text": f"{field.label}. {field.help}".strip(),
    }
    if field.choices:
        # Not a ChoiceField: the schema would name its enum after the field, as other apps' are.
        values = ", ".join(value for value, _label in field.choices)
        common["help_text"] = f"{field.label}: {values}."
        text = serializers.CharField
        return serializers.ListField(child=text(), **common) if field.many else text(**common)
    if field.kind is str:
        return serializers.CharField(
            max_length=field.most, allow_blank=not field.required, **common
        )
    if field.kind is bool:
        return serializers.BooleanField(**common)
    number = serializers.IntegerField if field.kind is int else serializers.FloatField
    return number(min_value=field.least, max_value=field.most, **common)


class ScenarioCaseSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    story = serializers.CharField()
    injuries = serializers.CharField()
    acting = serializers.CharField()
    moulage = serializers.CharField()
    pathways = serializers.SerializerMethodField()

    def get_pathways(self, case: BankCase) -> list[str]:
        return [pathway.value for pathway in pathways_of(case)]


class ScenarioIdeaSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    story = serializers.CharField()
    dispatch = serializers.CharField()
    practises = serializers.CharField()
    mechanism = serializers.CharField()


class ScenarioMechanismSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    story = serializers.CharField()


class AgeQuerySerializer(serializers.Serializer[None]):
    age = serializers.FloatField(min_value=0, max_value=120)


class MomentQuerySerializer(serializers.Serializer[None]):
    minute = serializers.FloatField(min_value=0)
    treatment = serializers.CharField(default="", help_text="A treatment that was given.")
    treated_at = serializers.FloatField(default=0, help_text="The minute at which it was given.")
