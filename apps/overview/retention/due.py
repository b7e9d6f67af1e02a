"""What is erased for its age, and confirming the date after a gap so that it can be."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.progress import Progress, no_progress
from apps.debriefs.domain.building import find_debrief, freeze_debrief
from apps.deletions.domain.discarding import finish_removals
from apps.deletions.domain.trusted_clock import believe_clock, is_date_in_doubt, read_clock
from apps.deletions.models import Deletion
from apps.drills.models import Drill
from apps.jobs.domain import queue_job
from apps.jobs.models import Job
from apps.overview.retention.recently_deleted import expired_deletions, remove_expired
from apps.runs.domain.changes import locked
from apps.runs.domain.photos import erase_photos, has_photos
from apps.runs.models import Run
from apps.tracking.domain.erasure import erase_positions, has_positions
from apps.tracking.domain.held_positions import drop_settled, settled_days

ERASE_DUE = "overview.erase_due"


@dataclass(frozen=True)
class Due:
    """What would be erased if this computer's clock is right."""

    today: date
    is_date_in_doubt: bool
    deleted: list[Deletion]
    runs: list[Run]
    """Past the organisation's retention."""
    days: list[Drill]
    """Those that hold positions from outside their runs."""

    @property
    def count(self) -> int:
        return len(self.deleted) + len(self.runs) + len(self.days)

    @property
    def needs_confirming(self) -> bool:
        return self.is_date_in_doubt and self.count > 0


def find_due(organisation: Organisation) -> Due:
    now = timezone.now()
    return Due(
        today=organisation.today,
        is_date_in_doubt=is_date_in_doubt(organisation),
        deleted=list(expired_deletions(organisation.pk, now)),
        runs=runs_past_retention(organisation, now),
        days=settled_days(organisation.pk, now),
    )


@transaction.atomic
def confirm_date(organisation: Organisation, today: date) -> Job:
    """`today` comes from a person, who is the second witness. What is due is then erased."""
    if today != (ours := organisation.today):
        problem = _(
            "This computer's clock says %(ours)s, and you gave %(given)s. Nothing was erased. "
            "If the clock is wrong, correct it in the computer's settings."
        )
        dates = {"ours": date_format(ours), "given": date_format(today)}
        raise InputError(problem % dates)
    believe_clock(organisation)
    return queue_job(ERASE_DUE, organisation.pk, organisation=organisation.pk)


def erase_due(organisation: Organisation, progress: Progress) -> None:
    moment = read_clock(organisation)
    remove_expired(organisation.pk, moment)
    drop_settled(organisation.pk, moment)
    apply_retention(organisation, moment, progress)


def apply_retention(
    organisation: Organisation, moment: datetime, progress: Progress = no_progress
) -> None:
    """`moment` is one that has surely passed."""
    due = runs_past_retention(organisation, moment)
    for done, run in enumerate(due):
        progress(done / len(due), _("Erasing old positions and photos"))
        _freeze(run)
    # Not only today's, so that an erasure that was cut off is finished.
    erased = Run.objects.filter(drill__organisation=organisation).exclude(positions_erased_at=None)
    for run in erased.select_related("drill"):
        erase_positions(run)
        erase_photos(run)
    finish_removals(organisation.pk)


def runs_past_retention(organisation: Organisation, moment: datetime) -> list[Run]:
    """Counted from the run's end or, so that an old run can be imported, from its last file."""
    if organisation.retention_days is None:
        return []
    before = moment - timedelta(days=organisation.retention_days)
    # Its day's date must agree, since a slip or a slow clock may have given it the wrong year.
    ended = Run.objects.filter(
        drill__organisation=organisation, drill__date__lte=before.date(), end__lt=before
    ).select_related("drill")
    runs = ended.filter(positions_erased_at=None).exclude(phase__in=Run.LIVE_PHASES)
    return [
        run
        for run in runs.annotate(last_file=Max("log_files__uploaded_at", default=before))
        if run.last_file <= before and (has_positions(run) or has_photos(run))
    ]


def _freeze(run: Run) -> None:
    freeze_debrief(run)
    with locked(run):
        now = Run.objects.filter(pk=run.pk).first()
        debrief = find_debrief(now) if now else None
        # Something has come in meanwhile that the debrief does not show. Tomorrow will do.
        if not (debrief and debrief.is_stale):
            Run.objects.filter(pk=run.pk).update(positions_erased_at=timezone.now())
