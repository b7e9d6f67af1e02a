import uuid
from datetime import tzinfo
from functools import cached_property

from django.db import models

from apps.common.deletable import Owned
from apps.common.text.translation import in_every_language
from apps.common.triage_systems import TriageSystem
from apps.drills.models import Drill
from apps.runs.models import Run
from apps.scenarios.scripts import Script

LONGEST_CREW_NAME = 120


class QuickDrill(Owned):
    """A day that is one scenario for one crew. It shares the day's id."""

    drill = models.OneToOneField(Drill, models.CASCADE, primary_key=True, related_name="quick")
    crew = models.CharField(
        max_length=LONGEST_CREW_NAME, help_text="Such as its station and shift."
    )
    series = models.UUIDField(
        default=uuid.uuid4, db_index=True, help_text="Shared with its repeats for other shifts."
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.drill.name

    def get_absolute_url(self) -> str:
        return self.drill.get_absolute_url()

    @property
    def crew_label(self) -> str:
        """Blank for people who share no station, agency or shift, and so are only called a crew."""
        return "" if self.crew in in_every_language("Crew") else self.crew

    @property
    def zone(self) -> tzinfo:
        return self.drill.zone

    @property
    def system(self) -> TriageSystem | None:
        return self.drill.system

    @cached_property
    def run(self) -> Run:
        """What was started over can be brought back as a further run, which has no session."""
        return self.drill.runs.get(session__isnull=False)

    @property
    def script(self) -> Script:
        script = self.run.script
        assert script is not None
        return script

    @property
    def shifts(self) -> models.QuerySet["QuickDrill"]:
        """Itself and its repeats."""
        return QuickDrill.objects.filter(series=self.series).select_related("drill__organisation")
