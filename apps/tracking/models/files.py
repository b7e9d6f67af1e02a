from pathlib import PurePosixPath
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.common.deletable import Deletable, VisibleManager
from apps.common.fields import OrderedJSONField
from apps.common.storage.files import read_stored
from apps.jobs.models import Job
from apps.runs.models import Run
from apps.tracking.files.reading import FileReading, FileSettings
from apps.tracking.files.wearers import SEVERAL_WEARERS
from apps.tracking.track import Track


class LogFileQuerySet(models.QuerySet["LogFile"]):
    def listed(self) -> Self:
        """Without the zips and the files of several wearers, whose parts are listed instead."""
        return self.exclude(state=LogFile.State.UNPACKED).select_related("job")

    def in_use(self) -> Self:
        return self.filter(state=LogFile.State.READ, left_out=False)

    def being_read(self) -> Self:
        return self.filter(state=LogFile.State.WAITING).exclude(job__state=Job.State.FAILED)

    def given_up(self) -> Self:
        return self.filter(state=LogFile.State.WAITING, job__state=Job.State.FAILED)


class LogFile(Deletable):
    """An uploaded file, what the user said about it, and what came of reading it."""

    class State(models.TextChoices):
        WAITING = "waiting"
        READ = "read"
        FAILED = "failed"
        UNPACKED = "unpacked"
        REPLACED = "replaced"

    run = models.ForeignKey(Run, models.CASCADE, related_name="log_files")
    path = models.CharField(max_length=500, help_text="As uploaded, with its folders.")
    original = models.CharField(max_length=200, db_index=True, help_text="Its name in the storage.")
    size = models.PositiveBigIntegerField()
    uploaded_at = models.DateTimeField(auto_now_add=True)

    logger = models.CharField(_("logger"), max_length=40, blank=True)
    matched_by_hand = models.BooleanField(default=False)
    zone = models.CharField(max_length=64, blank=True)
    shift_s = models.IntegerField(default=0)
    columns = OrderedJSONField(default=dict, blank=True)
    day_first = models.BooleanField(null=True, blank=True)
    left_out = models.BooleanField(_("leave this file out of the debrief"), default=False)
    replaces_live = models.BooleanField(
        _("use it in place of the live positions, which contradict it"), default=False
    )

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    read_with = models.CharField(max_length=64, blank=True, help_text="A hash of the settings.")
    track = models.CharField(max_length=200, blank=True, help_text="Its arrays, in the storage.")
    format = models.CharField(max_length=10, blank=True)
    fixes = models.PositiveIntegerField(default=0)
    dropped = models.PositiveIntegerField(default=0)
    first_fix = models.DateTimeField(null=True)
    last_fix = models.DateTimeField(null=True)
    spans = OrderedJSONField(default=list, help_text="What it covers, in seconds from the call.")
    states_zone = models.BooleanField(default=True)
    suggested_shift_s = models.IntegerField(null=True)
    warnings = OrderedJSONField(default=list)
    error = models.TextField(blank=True)

    objects = VisibleManager.from_queryset(LogFileQuerySet)()  # type: ignore[misc]

    class Meta(Deletable.Meta):
        ordering = ["path", "id"]

    def __str__(self) -> str:
        return self.path

    def get_absolute_url(self) -> str:
        return reverse("tracking:file", args=[self.run_id, self.pk])

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name

    @property
    def taken_from(self) -> str:
        """For one wearer of several, the path of the file that held them all."""
        folder = PurePosixPath(self.path).parent
        return str(folder.parent) if folder.name == SEVERAL_WEARERS else ""

    @property
    def problem(self) -> str:
        """Why it has no track, be it the file's fault or the worker's."""
        if self.state == self.State.WAITING:
            return self.job.error if self.job else ""
        return self.error

    @property
    def is_being_read(self) -> bool:
        return self.state == self.State.WAITING and not self.problem

    @property
    def awaits_its_job(self) -> bool:
        """Which may have been given up. One that ran while the run was deleted did nothing."""
        has_job = self.job is not None and self.job.state != Job.State.DONE
        return has_job and self.state == self.State.WAITING

    def settings(self) -> FileSettings:
        return FileSettings(self.zone, self.shift_s, self.columns, self.day_first, self.left_out)

    def reading(self) -> FileReading:
        if self.state != self.State.READ:
            return FileReading(format=self.format, error=self.problem)
        return FileReading(
            track=Track.from_bytes(read_stored(self.track)),
            format=self.format,
            fixes=self.fixes,
            dropped=self.dropped,
            warnings=tuple(self.warnings),
            states_zone=self.states_zone,
            suggested_shift_s=self.suggested_shift_s,
        )
