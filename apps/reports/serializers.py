from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied

from apps.accounts.permissions import IdField, OwnField
from apps.drills.models import Person
from apps.reports.access import get_status
from apps.reports.domain.drafting.draft import has_new_evidence
from apps.reports.domain.drafting.sources import Sources
from apps.reports.domain.figures import Seen
from apps.reports.domain.status import Mention, ReportStatus
from apps.reports.layout.annexes import Annex
from apps.reports.models import (
    LONGEST_COMMENT,
    Action,
    Objective,
    Observation,
    Passage,
    Review,
    Version,
)
from apps.reports.trends.comparing import ComparisonRow, RunComparison
from apps.reports.trends.parts import PartTotals
from apps.reports.trends.series import History, RatedDay, Trend, TrendValue
from apps.runs.records.units import Split

_DRAFTING = ["key", "drafted", "written", "has_news"]

_EVERY_PART = ["id", *_DRAFTING, "is_included"]


class _HospitalsField(serializers.ListField):
    child = serializers.CharField()

    def to_internal_value(self, data: Any) -> list[str]:
        chosen = super().to_internal_value(data)
        if set(chosen) - get_status(self.context["view"].drill).report.hospitals.keys():
            raise serializers.ValidationError(_("Give the `hospital_id` of an annex."))
        return chosen


class ReportPassageSerializer(serializers.ModelSerializer[Passage]):
    class Meta:
        model = Passage
        fields = [*_EVERY_PART, "text"]
        read_only_fields = _DRAFTING


class ReportObjectiveSerializer(serializers.ModelSerializer[Objective]):
    class Meta:
        model = Objective
        fields = [*_EVERY_PART, "is_left_out", "title", "capability", "rating", "analysis"]
        read_only_fields = _DRAFTING


class ReportObservationSerializer(serializers.ModelSerializer[Observation]):
    objective = IdField(lambda view: Objective.objects.filter(report__drill=view.drill))
    hospitals = _HospitalsField(required=False, help_text="Whose annexes have it too.")

    class Meta:
        model = Observation
        fields = [*_EVERY_PART, "is_left_out", "objective", "kind", "text", "evidence", "hospitals"]
        read_only_fields = _DRAFTING


class CorrectiveActionSerializer(serializers.ModelSerializer[Action]):
    drill = serializers.IntegerField(source="report.drill_id", read_only=True)
    owner = OwnField(queryset=Person.objects.all(), required=False, allow_null=True)
    hospitals = _HospitalsField(required=False, help_text="Whose annexes have it too.")

    class Meta:
        model = Action
        fields = [
            *(*_EVERY_PART, "is_left_out", "drill", "capability", "issue", "text", "element"),
            *("responsible", "contact", "owner", "start_on", "due_on", "status", "progress"),
            *("is_overdue", "was_approved", "hospitals"),
        ]
        read_only_fields = [*_DRAFTING, "was_approved"]

    def validate_owner(self, owner: Person | None) -> Person | None:
        if not self.context["request"].user.is_coordinator:
            raise PermissionDenied(_("Only a coordinator can choose from the directory."))
        return owner


class ReportReviewSerializer(serializers.ModelSerializer[Review]):
    kind = serializers.CharField(help_text="sent, returned or approved.")

    class Meta:
        model = Review
        fields = ["kind", "comment", "member", "made_at"]


class ReportMentionSerializer(serializers.Serializer[Mention]):
    part = serializers.CharField(source="part.anchor")
    words = serializers.CharField()
    is_removed = serializers.BooleanField()


class ReportStatusSerializer(serializers.Serializer[ReportStatus]):
    stage = serializers.CharField(help_text="draft, in_review, sent_back or approved.")
    digest = serializers.CharField(help_text="Send it back to approve exactly this content.")
    version = serializers.IntegerField(source="version.number", allow_null=True)
    has_new_evidence = serializers.SerializerMethodField()
    mentions = ReportMentionSerializer(many=True)
    reviews = ReportReviewSerializer(many=True)
    content = serializers.JSONField()

    def get_has_new_evidence(self, status: ReportStatus) -> bool:
        return has_new_evidence(status.report, Sources(status.report.drill))


class ReportNamingSerializer(serializers.Serializer[None]):
    names_individuals = serializers.BooleanField()


class ReportCommentSerializer(serializers.Serializer[None]):
    comment = serializers.CharField(max_length=LONGEST_COMMENT, allow_blank=True, default="")


class ReportApprovalSerializer(ReportCommentSerializer):
    digest = serializers.CharField()
    names_checked = serializers.BooleanField(default=False, help_text="Needed with `mentions`.")


class ReportVersionSerializer(serializers.ModelSerializer[Version]):
    class Meta:
        model = Version
        fields = ["number", "approved_at", "withdrawn_at", "content"]


class HospitalAnnexSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    hospital = serializers.CharField()
    hospital_id = serializers.SerializerMethodField(help_text="For a point's `hospitals`.")
    took_part = serializers.BooleanField(help_text="It kept a log, so it has a letter.")

    def get_hospital_id(self, annex: Annex) -> str | None:
        hospitals = self.context["view"].drill.report.hospitals
        return next((key for key, name in hospitals.items() if name == annex.hospital), None)


class ActionsQuerySerializer(serializers.Serializer[None]):
    open = serializers.BooleanField(default=False, help_text="Only those still to do.")


class TrendsQuerySerializer(serializers.Serializer[None]):
    simulated = serializers.BooleanField(default=False)
    scenario = serializers.CharField(default="", help_text="Its title.")
    split = serializers.ChoiceField(
        [each.value for each in Split], default="", help_text="What `parts` adds the runs up by."
    )
    part = serializers.CharField(default="", help_text="The trends of one of them, by its name.")

    def validate(self, query: dict[str, Any]) -> dict[str, Any]:
        if query["part"] and not query["split"]:
            raise serializers.ValidationError({"split": _("Say what kind of thing `part` names.")})
        return query


class ComparisonQuerySerializer(serializers.Serializer[None]):
    run = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=10**18), min_length=2, max_length=2
    )


class SeenSerializer(serializers.Serializer[Seen]):
    count = serializers.IntegerField(help_text="How many the figure counts.")
    of = serializers.IntegerField()


class TrendReadingSerializer(serializers.Serializer[TrendValue]):
    day = serializers.DateField()
    name = serializers.CharField()
    value = serializers.FloatField(allow_null=True, help_text="Null only in `without_median`.")
    target = serializers.FloatField(allow_null=True)
    arrived = serializers.IntegerField(source="arrivals.count", allow_null=True)
    count = serializers.IntegerField(source="arrivals.of", allow_null=True)
    rests_on = SeenSerializer(source="seen", allow_null=True, help_text="Of a share or a median.")


class TrendSerializer(serializers.Serializer[Trend]):
    subject = serializers.CharField()
    title = serializers.CharField()
    unit = serializers.CharField(
        help_text="share, out_of_ten, seconds, or stopwatch (in seconds too)."
    )
    readings = TrendReadingSerializer(many=True)
    without_median = TrendReadingSerializer(many=True, help_text="Runs in which too few arrived.")


class RatedDaySerializer(serializers.Serializer[RatedDay]):
    drill = serializers.IntegerField(source="drill.pk")
    ratings = serializers.DictField(child=serializers.CharField())


class PartTotalsSerializer(serializers.Serializer[PartTotals]):
    name = serializers.CharField()
    runs = serializers.IntegerField()
    tagged = serializers.IntegerField()
    right = serializers.IntegerField()
    over = serializers.IntegerField()
    under = serializers.IntegerField()
    reds = serializers.IntegerField()
    reds_missed = serializers.IntegerField()
    treated = serializers.IntegerField()
    carried = serializers.IntegerField()


class HistorySerializer(serializers.Serializer[History]):
    parts = PartTotalsSerializer(many=True, help_text="Empty without `split`.")
    trends = TrendSerializer(many=True)
    rated_days = RatedDaySerializer(many=True)


class ComparisonRowSerializer(serializers.Serializer[ComparisonRow]):
    title = serializers.CharField(source="figure.title")
    unit = serializers.CharField(source="figure.unit")
    earlier = serializers.FloatField(source="before.value", allow_null=True)
    later = serializers.FloatField(source="after.value", allow_null=True)
    earlier_of = SeenSerializer(source="before.seen", allow_null=True)
    later_of = SeenSerializer(source="after.seen", allow_null=True)
    change = serializers.FloatField(allow_null=True, help_text="Between the rounded figures.")
    p = serializers.FloatField(source="log_rank.p", allow_null=True, help_text="Log-rank test.")
    is_better = serializers.BooleanField(allow_null=True)
    why_no_verdict = serializers.CharField()


class RunComparisonSerializer(serializers.Serializer[RunComparison]):
    earlier = serializers.IntegerField(source="earlier.run_id")
    later = serializers.IntegerField(source="later.run_id")
    differences = serializers.ListField(child=serializers.CharField())
    rows = ComparisonRowSerializer(many=True)
