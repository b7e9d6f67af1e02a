"""Adding the simulated drill day to an organisation, and taking it out again."""

import secrets
from contextlib import suppress
from datetime import timedelta
from enum import StrEnum

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import MemberRole, Organisation, User
from apps.common.documents.pdf import PdfUnavailableError
from apps.common.progress import Progress, no_progress, part_of
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.common.text.translation import in_every_language
from apps.common.zones import parse_zone
from apps.debriefs.domain.building import build_debrief
from apps.deletions.domain.discarding import discard
from apps.demo.domain.answers import add_rapid_drill
from apps.demo.domain.bus_crash import add_bus_crash
from apps.demo.domain.county import add_county_exercise
from apps.demo.domain.earlier_days import add_earlier_days
from apps.demo.domain.objectives import add_objectives, fill_in_guide
from apps.demo.domain.papers import add_letters, reword_papers
from apps.demo.domain.pemaaf import add_pemaaf_exercise
from apps.demo.domain.plan import (
    TITLES,
    add_scenarios,
    finish_day,
    lose_a_commander,
    plan_day,
    start_copies,
)
from apps.demo.domain.playback import begin_playback
from apps.demo.domain.quick_drills import add_quick_drills
from apps.demo.domain.records import add_credit
from apps.demo.domain.reports import add_report, schedule_hospital_alert
from apps.demo.domain.town import add_town, remove_town
from apps.documents.domain import make_document
from apps.drills.domain.days import delete_drill, discard_drill
from apps.drills.domain.locking import lock_directory
from apps.drills.models import Session
from apps.overview.pack.parts import PackPart
from apps.overview.pack.printing import Printing
from apps.reports.domain.files import build_version_files
from apps.runs.models import Run
from apps.scenarios.domain.library import discard_scenario
from apps.tracking.live.domain.devices import ensure_devices
from apps.tracking.models import FieldNetwork

LOAD_DEMO = "demo.load"
LOAD_RUNNING_DEMO = "demo.load_running"
_USUAL_ADDRESS = "http://127.0.0.1:8000"


class DemoStage(StrEnum):
    PLANNED = "planned"
    RUNNING = "running"
    FINISHED = "finished"


_DAYS_AHEAD = {DemoStage.PLANNED: 7, DemoStage.RUNNING: 0, DemoStage.FINISHED: -7}


@transaction.atomic
def create_demo_account(language: str = SOURCE_LANGUAGE) -> tuple[User, str]:
    """A coordinator in an organisation of their own, with a new random password."""
    organisation = Organisation.objects.create(
        name=_("Demo EMS (simulated)"),
        time_zone="America/Denver",
        chosen_language=language,
        is_demo=True,
    )
    # A real organisation that loads the demo keeps its own Wi-Fi.
    FieldNetwork.objects.create(
        organisation=organisation, wifi_name="mcidrill-demo", wifi_password=secrets.token_hex(4)
    )
    member = User(
        organisation=organisation,
        username=f"demo-{secrets.token_hex(3)}",
        role=MemberRole.COORDINATOR,
    )
    member.set_password(password := secrets.token_urlsafe(12))
    member.save()
    return member, password


def add_demo_day(
    organisation: Organisation, stage: DemoStage, progress: Progress = no_progress
) -> Run:
    """A finished day lies a week back and has its report; a planned one is a week ahead."""
    zone = parse_zone(organisation.time_zone)
    is_finished = stage is DemoStage.FINISHED
    day = timezone.localdate(timezone=zone) + timedelta(days=_DAYS_AHEAD[stage])
    progress(0, _("Planning the day"))
    add_scenarios(organisation)
    add_town(organisation, part_of(progress, 0, 0.05))
    drill = plan_day(organisation, day)
    try:
        add_objectives(drill)
        reword_papers(drill)
        add_letters(drill)
        add_rapid_drill(drill, finished=is_finished)
        add_credit(drill)
        run = add_bus_crash(drill, part_of(progress, 0.05, 0.5), is_played=is_finished)
        if stage is DemoStage.PLANNED:
            lose_a_commander(drill)
        if stage is DemoStage.RUNNING:
            progress(0.5, _("Starting the run"))
            begin_playback(run)
        if is_finished:
            finish_day(drill)
            fill_in_guide(run)
            ensure_devices(drill)
            add_pemaaf_exercise(organisation, day)
            schedule_hospital_alert(drill)
            build_debrief(run.pk, part_of(progress, 0.5, 0.8), with_pdf=False)
            progress(0.8, _("Writing the after-action report"))
            add_report(drill)
            progress(0.9, _("Adding two earlier days"))
            add_earlier_days(organisation, day)
            add_quick_drills(organisation, day)
            add_county_exercise(organisation, day + timedelta(weeks=10))
    except BaseException:
        delete_drill(drill)
        raise
    return run


def print_demo(run: Run, progress: Progress) -> None:
    """Lay a finished day's PDFs out now. Otherwise a worker does, when they are asked for."""
    with suppress(PdfUnavailableError):
        build_debrief(run.pk)
        build_version_files(run.drill.report.versions.get().pk)
        pack = Printing(run.drill, PackPart.EVERYTHING, settings.PUBLIC_URL or _USUAL_ADDRESS)
        make_document(pack.recipe, progress)


@transaction.atomic
def remove_demo(organisation: Organisation) -> None:
    """Whatever someone may have worked on waits under Recently deleted."""
    lock_directory(organisation)
    for rapid_drill in organisation.rapid_drills.filter(day__is_simulated=True):
        discard(rapid_drill)
    for exercise in organisation.pemaaf_exercises.filter(is_simulated=True):
        discard(exercise)
    for drill in organisation.drills.filter(is_simulated=True):
        discard_drill(drill)
    in_use = Session.objects.exclude(scenario=None).values("scenario")
    titles = [each for title in TITLES for each in in_every_language(title)]
    titles += [script.title for script in start_copies(organisation).values()]
    for scenario in organisation.scenarios.filter(title__in=titles).exclude(pk__in=in_use):
        discard_scenario(scenario)
    remove_town(organisation)
