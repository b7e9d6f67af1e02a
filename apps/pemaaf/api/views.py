from functools import partial
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.accounts.api_views import (
    FILE,
    PDF,
    AddRemoveViewSet,
    ApiView,
    EditViewSet,
    OrganisationScoped,
    endpoint,
)
from apps.accounts.models import Link
from apps.accounts.permissions import OnlyCoordinatorsDelete, OnlyCoordinatorsWrite
from apps.accounts.serializers import LinkSerializer
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.web.api import apply_changes
from apps.common.web.imports import SheetResultSerializer, SheetUploadSerializer, import_response
from apps.deletions.domain.discarding import discard
from apps.hospitals.models import Hospital
from apps.pemaaf.api import serializers
from apps.pemaaf.domain import answers, dispatching, exercises, reference
from apps.pemaaf.domain.dispatch_facts import Calendar, list_classes
from apps.pemaaf.domain.exercises import calculator_link, hospital_links
from apps.pemaaf.domain.past_incidents import past_importer, remove_past, score_past
from apps.pemaaf.domain.report import ExerciseSummary
from apps.pemaaf.domain.results import result_download
from apps.pemaaf.domain.study import Criterion, Study, study_exercises
from apps.pemaaf.models import Alert, AnswerChannel, Call, Exercise, Holiday
from apps.pemaaf.score.rules import AlertScore, score
from apps.pemaaf.score.terms import AlertLevel, Facts, HospitalClass, ScoreVersion
from apps.scenarios.content.generator import generate_script

_summary = partial(endpoint, detail=True, answer=serializers.PemaafReportSerializer)


class ExerciseViewSet(OrganisationScoped, viewsets.ModelViewSet[Exercise]):
    """A PEMAAF exercise. Its casualties come from a `scenario` or the `generator`."""

    queryset = Exercise.objects.all()
    serializer_class = serializers.PemaafExerciseSerializer
    permission_classes = [OnlyCoordinatorsDelete]
    delete_instance = staticmethod(discard)

    def perform_update(self, serializer: BaseSerializer[Exercise]) -> None:
        values, before = serializer.validated_data, serializer.instance
        assert isinstance(before, Exercise)
        hospitals, scenario, order = (
            values.pop(name, None) for name in ("hospitals", "scenario", "generator")
        )
        if hospitals is None:
            hospitals = Hospital.objects.filter(pk__in=before.alerts.values("hospital"))
        if order and not serializers.PemaafGeneratorSerializer(data=order).is_valid():
            raise InputError(_("The generator needs a mechanism, a size and a seed."))
        with organisation_language():
            script = scenario.script if scenario else generate_script(**order) if order else None
        exercises.save_exercise(apply_changes(serializer), hospitals, script)

    @_summary("get")
    def report(self, exercise: Exercise) -> ExerciseSummary:
        """Every hospital's answers and indexes, and where each casualty goes, as they stand.

        An alert's `is_scored_rightly` and `reaction` are null while they cannot be judged.
        """
        return ExerciseSummary(exercise)

    @_summary("post", body=serializers.PemaafCallSerializer)
    def call(self, exercise: Exercise, call: int, alerts: Any = None) -> ExerciseSummary:
        """Make the first, second or third call. The first starts the exercise."""
        dispatching.make_call(exercise, Call(call), alerts)
        return ExerciseSummary(exercise)

    @_summary("post")
    def propose(self, exercise: Exercise) -> ExerciseSummary:
        """Distribute the patients as the router proposes."""
        dispatching.propose_distribution(exercise)
        return ExerciseSummary(exercise)

    @_summary("post", body=serializers.PemaafMoveSerializer)
    def move(self, exercise: Exercise, numbers: list[int], alert: int | None) -> ExerciseSummary:
        """Send the patients with these numbers to another hospital, or to none."""
        dispatching.move_casualties(exercise, numbers, alert)
        return ExerciseSummary(exercise)

    @_summary("post")
    def finish(self, exercise: Exercise) -> ExerciseSummary:
        """End it, and have its PDF and spreadsheet built."""
        dispatching.finish_exercise(exercise)
        return ExerciseSummary(exercise)

    @endpoint("post", detail=True, answer=serializers.PemaafExerciseSerializer, code=201)
    def repeat(self, exercise: Exercise) -> Exercise:
        """A new exercise with the same incident, casualties and hospitals."""
        return exercises.repeat_exercise(exercise)

    @endpoint("get", detail=True, responses=PDF)
    def pdf(self, exercise: Exercise) -> HttpResponse:
        """The result. It is a 400 until it has been built."""
        return result_download(exercise, "pdf")

    @endpoint("get", detail=True, responses=FILE)
    def xlsx(self, exercise: Exercise) -> HttpResponse:
        """The result as a spreadsheet. It is a 400 until it has been built."""
        return result_download(exercise, "xlsx")


class AlertViewSet(OrganisationScoped, EditViewSet):
    """One hospital's part. Answers given here count as heard on the telephone."""

    queryset = Alert.objects.select_related("exercise")
    serializer_class = serializers.PemaafAlertSerializer

    def perform_update(self, serializer: BaseSerializer[Alert]) -> None:
        alert = apply_changes(serializer)
        exercises.name_contacts(alert.exercise, {alert.pk: alert.contact})

    @endpoint("post", detail=True, answer=LinkSerializer, code=201)
    def link(self, alert: Alert) -> Link:
        """The hospital's own link."""
        return hospital_links(alert.exercise, [alert])[0]

    @endpoint("post", detail=True, body=serializers.PemaafOwnScoreSerializer)
    def score(self, alert: Alert, **values: Any) -> None:
        """Its answer to the first call: points by item, a total, or both."""
        answers.record_score(alert, values["points"], _heard(values), total=values.get("total"))

    @endpoint("post", detail=True, body=serializers.PemaafDecisionSerializer)
    def decision(self, alert: Alert, level: str, reason: str, **values: Any) -> None:
        """Its answer to the second call."""
        answers.record_decision(alert, AlertLevel(level), values, _heard(values), reason=reason)

    @endpoint("post", detail=True, body=serializers.PemaafHeardSerializer)
    def acknowledge(self, alert: Alert, **values: Any) -> None:
        """Its answer to the third call."""
        answers.acknowledge(alert, _heard(values))


def _heard(values: dict[str, Any]) -> answers.Heard:
    return answers.Heard(
        AnswerChannel.TELEPHONE, values.get("called_at"), values.get("answered_at")
    )


class ScoreView(ApiView):
    @endpoint(body=serializers.PemaafFactsSerializer, answer=serializers.PemaafScoreSerializer)
    def post(self, version: str, **facts: Any) -> AlertScore:
        """Score one alert, and store nothing. What is left out scores its minimum."""
        if facts.get("is_holiday") is None:
            facts["is_holiday"] = facts.get("day") in Calendar(self.organisation)
        return score(Facts.of(facts), ScoreVersion(version))


class CalculatorLinkView(ApiView):
    @endpoint(answer=LinkSerializer, code=201)
    def post(self) -> Link:
        """The link that opens the calculator with no account, made if there is none."""
        return calculator_link(self.organisation)


class PastView(ApiView):
    permission_classes = [OnlyCoordinatorsWrite]

    @endpoint(
        query=serializers.PemaafVersionSerializer,
        answer=serializers.PemaafPastSerializer,
        many=True,
    )
    def get(self, version: str) -> object:
        """Past incidents, scored."""
        return score_past(self.organisation, ScoreVersion(version))

    @extend_schema(request=SheetUploadSerializer, responses=SheetResultSerializer)
    def post(self, request: Request) -> Response:
        """Add a spreadsheet's incidents, and replace those of the same name, time and hospital."""
        return import_response(request, past_importer(self.organisation))

    @endpoint(query=serializers.PemaafPastQuerySerializer, code=204)
    def delete(self, **query: int) -> None:
        """Remove the past incident with this `id`. Without `id`, remove them all."""
        remove_past(self.organisation, query.get("id"))


class StudyView(ApiView):
    @endpoint(
        query=serializers.PemaafStudyQuerySerializer, answer=serializers.PemaafStudySerializer
    )
    def get(self, version: str, criterion: str) -> Study:
        """Sensitivity, specificity and Spearman's rho across the finished exercises."""
        return study_exercises(self.organisation, ScoreVersion(version), Criterion(criterion))


class HolidayViewSet(OrganisationScoped, AddRemoveViewSet):
    """Holidays that were added to the country's."""

    queryset = Holiday.objects.all()
    serializer_class = serializers.HolidaySerializer
    permission_classes = [OnlyCoordinatorsWrite]
    save_instance = staticmethod(reference.add_holiday)
    delete_instance = staticmethod(reference.delete_holiday)


class ClassesView(ApiView):
    permission_classes = [OnlyCoordinatorsWrite]

    @endpoint(answer=serializers.PemaafClassSerializer, many=True)
    def get(self) -> object:
        """The class of each hospital in the directory."""
        classes = list_classes(self.organisation).items()
        return [{"hospital": each, "hospital_class": kind} for each, kind in classes]

    @endpoint(
        body=serializers.PemaafClassSerializer, answer=serializers.PemaafClassSerializer, many=True
    )
    def post(self, hospital: Hospital, hospital_class: str) -> object:
        """Set one hospital's class."""
        reference.classify(self.organisation, {hospital: HospitalClass(hospital_class)})
        return self.get(self.request)


class CalendarView(ApiView):
    """Whose public holidays count."""

    permission_classes = [OnlyCoordinatorsWrite]

    @endpoint(answer=serializers.HolidayCalendarSerializer)
    def get(self) -> Calendar:
        return Calendar(self.organisation)

    @endpoint(
        body=serializers.HolidayCalendarSerializer, answer=serializers.HolidayCalendarSerializer
    )
    def put(self, country: str, region: str) -> Calendar:
        reference.choose_calendar(self.organisation, country, region)
        return Calendar(self.organisation)
