from rest_framework import serializers

from apps.accounts.permissions import OwnField
from apps.debriefs.domain.building import DebriefState
from apps.debriefs.models import Edit, Remark
from apps.debriefs.report.shape import DebriefReport
from apps.drills.models import Drill
from apps.jobs.api import JobSerializer
from apps.runs.records.run import LONGEST_RUN

OWN_ONLY = ("went_well", "topic", "at_s")


class DebriefSerializer(serializers.Serializer[DebriefState]):
    is_current = serializers.BooleanField(
        source="is_complete", help_text="False while the report or its PDF is missing or stale."
    )
    can_be_built = serializers.BooleanField(
        help_text="Once there is a roster, and a file or a noted time."
    )
    files_being_read = serializers.IntegerField()
    job = JobSerializer(allow_null=True)
    report = serializers.SerializerMethodField()

    def get_report(self, state: DebriefState) -> DebriefReport | None:
        return state.debrief.report if state.debrief else None


class RunFolderSerializer(serializers.Serializer[None]):
    file = serializers.FileField(help_text="A zipped run folder.")
    drill = OwnField(
        queryset=Drill.objects.all(),
        required=False,
        help_text="Without it, the run gets a new day.",
    )


class FindingEditSerializer(serializers.ModelSerializer[Edit]):
    key = serializers.CharField(
        required=False, help_text="Of a finding in the report. Leave it out to add your own."
    )
    was = serializers.CharField(
        required=False, write_only=True, help_text="Refuses if someone else has reworded it since."
    )

    class Meta:
        model = Edit
        fields = ["id", "key", "was", "text", "is_struck", "goes_first", *OWN_ONLY]
        extra_kwargs = {"at_s": {"max_value": int(LONGEST_RUN.total_seconds())}}


class RemarkSerializer(serializers.ModelSerializer[Remark]):
    class Meta:
        model = Remark
        fields = ["id", "speaker", "text"]
