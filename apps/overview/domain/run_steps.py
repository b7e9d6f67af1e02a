"""How far a run has come on its way to a debrief."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.debriefs.domain.building import debrief_state
from apps.overview.domain.steps import ProgressStep
from apps.runs.models import Run
from apps.runs.records import AreaKind
from apps.tracking.files.domain.status import upload_status
from apps.tracking.loggers.domain.usage import run_uses_loggers


def run_steps(run: Run) -> list[ProgressStep]:
    if run_uses_loggers(run):
        return [_roster(run), _files(run), _areas(run), _debrief(run)]
    return [_playing(run) if run.scenario else _patients(run), _timeline(run), _debrief(run)]


def _was_noted(run: Run) -> bool:
    """It may have been played on paper, with no control room."""
    return not run.is_live and run.events.filter(happened_at__gte=run.call).exists()


def _playing(run: Run) -> ProgressStep:
    summary = _("The control room runs the clock, and gathers what the phones note.")
    is_done = run.phase == Run.Phase.ENDED or _was_noted(run)
    url = reverse("control:room", args=[run.pk])
    return ProgressStep(_("Play the run"), summary, _("Open the control room"), url, is_done)


def _patients(run: Run) -> ProgressStep:
    summary = _("Each needs a number and the right category. No names are needed.")
    url, is_done = reverse("tracking:roster", args=[run.pk]), run.patients.exists()
    return ProgressStep(_("List the patients"), summary, _("Open the list"), url, is_done)


def _timeline(run: Run) -> ProgressStep:
    summary = _("Add what was noted on paper, and correct any slips.")
    is_done = _was_noted(run)
    url = reverse("runs:events", args=[run.pk])
    return ProgressStep(_("Check the timeline"), summary, _("Open the timeline"), url, is_done)


def _roster(run: Run) -> ProgressStep:
    counts = {"loggers": run.wearers.exclude(logger="").count(), "patients": run.patients.count()}
    is_done = any(counts.values())
    summary = _("Type the list in, or import your spreadsheet. No names are needed.")
    if is_done:
        summary = _("Loggers: %(loggers)d. Patients: %(patients)d.") % counts
    url = reverse("tracking:roster", args=[run.pk])
    return ProgressStep(_("Say who wore which logger"), summary, _("Open the list"), url, is_done)


def _files(run: Run) -> ProgressStep:
    status = upload_status(run)
    summary = _("After the run, drop them all at once: files, a folder or a zip.")
    is_done = bool(status.files or status.with_track)
    if is_done:
        counts = {"tracked": status.with_track, "loggers": len(status.loggers)}
        summary = _("%(tracked)d of %(loggers)d loggers have a track.") % counts
    if run.positions_erased_at:
        is_done, summary = True, _("They have been erased, as your organisation's settings ask.")
    in_conflict = sum(len(each.files) for each in status.conflicts)
    if waiting := len(status.unmatched) + len(status.unreadable) + in_conflict:
        look = ngettext("%(count)d file needs a look.", "%(count)d files need a look.", waiting)
        summary += " " + look % {"count": waiting}
    url = reverse("tracking:files", args=[run.pk])
    return ProgressStep(_("Drop the loggers' files"), summary, _("Open the files"), url, is_done)


def _areas(run: Run) -> ProgressStep:
    kinds = list(run.areas.values_list("kind", flat=True))
    summary = _("The site, the treatment areas and the hospital. Before the run or after it.")
    if count := len(kinds):
        summary = ngettext("%(count)d area.", "%(count)d areas.", count) % {"count": count}
        if AreaKind.HOSPITAL not in kinds:
            summary += " " + _("None is a hospital, so times are to leaving the scene.")
    url = reverse("runs:areas", args=[run.pk])
    return ProgressStep(_("Draw the areas"), summary, _("Open the map"), url, bool(kinds))


def _debrief(run: Run) -> ProgressStep:
    state = debrief_state(run)
    summary = _("It builds itself from the steps above, as a page and a PDF.")
    if state.can_be_built:
        summary = _("Ready.") if state.is_current else _("It is being brought up to date.")
    url = reverse("debriefs:page", args=[run.pk])
    return ProgressStep(
        _("Read the debrief"), summary, _("Open the debrief"), url, state.is_current
    )
