"""The routes under /api/v1/."""

from csp.constants import SELF, UNSAFE_INLINE
from csp.decorators import csp_update
from django.urls import include, path, re_path
from django.views.decorators.cache import cache_page
from drf_spectacular.plumbing import get_lib_doc_excludes
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from apps.accounts import api as accounts
from apps.accounts.api_views import ApiView, OrganisationScoped
from apps.admissions import api as admissions
from apps.agencies import api as agencies
from apps.common.text.active_language import using_language
from apps.common.text.languages import SOURCE_LANGUAGE
from apps.common.triage_systems import using_system
from apps.control.api import views as control
from apps.debriefs.api import views as debriefs
from apps.drills.access import DRILL_ROUTE, DrillScoped
from apps.drills.api import days, people, roles
from apps.drills.lectures import api as lectures
from apps.evaluations import api as evaluations
from apps.handovers import api as handovers
from apps.hospitals.api import views as hospitals
from apps.jobs import api as jobs
from apps.letters import api as letters
from apps.navigation import api as navigation
from apps.objectives.api import views as objectives
from apps.objectives.msel import api as msel
from apps.overview.api import views as overview
from apps.papers import api as papers
from apps.pemaaf.api import views as pemaaf
from apps.quick import api as quick
from apps.reports import api as reports
from apps.runs.access import RUN_ROUTE, RunScoped
from apps.runs.api import views as runs
from apps.scenarios.access import SCENARIO_ROUTE
from apps.scenarios.api import views as scenarios
from apps.stations.api import views as stations
from apps.tracking.connecting import api as connecting
from apps.tracking.files import api as files
from apps.tracking.live import api as live
from apps.tracking.loggers import api as loggers
from apps.tracking.tags import api as tags
from apps.training import api as training
from apps.upkeep import api as upkeep
from apps.upkeep.laptop import api as laptop

_docs = csp_update({"style-src": [SELF, UNSAFE_INLINE]})(
    SpectacularSwaggerSplitView.as_view(url_name="api:schema")
)
# Its names follow its labels, so it is the same whatever the caller's language and protocol.
_schema = using_system(None)(using_language(SOURCE_LANGUAGE)(SpectacularAPIView.as_view()))
_schema = cache_page(600)(_schema)  # it takes a second or two to work out


def base_views() -> list[type]:
    """Their docstrings are for maintainers, and stay out of the schema."""
    return [*get_lib_doc_excludes(), ApiView, OrganisationScoped, DrillScoped, RunScoped]


_REPORT = f"{DRILL_ROUTE}/report"

router = SimpleRouter()
router.register("members", accounts.MemberViewSet, "member")
router.register("links", accounts.LinkViewSet, "link")
router.register("jobs", jobs.JobViewSet, "job")
router.register("scenarios", scenarios.ScenarioViewSet, "scenario")
router.register(f"{SCENARIO_ROUTE}/incidents", scenarios.IncidentViewSet, "scenario-incidents")
router.register(f"{SCENARIO_ROUTE}/patients", scenarios.PatientViewSet, "scenario-patients")
router.register(f"{SCENARIO_ROUTE}/resources", scenarios.ResourceViewSet, "scenario-resources")
router.register(f"{SCENARIO_ROUTE}/injects", scenarios.InjectViewSet, "scenario-injects")
router.register("rapid-drills", stations.RapidDrillViewSet, "rapid-drill")
router.register("trainees", stations.TraineeViewSet, "trainee")
router.register("hospitals", hospitals.HospitalViewSet, "hospital")
router.register("situations", hospitals.SituationViewSet, "situation")
router.register("sites", hospitals.SiteViewSet, "site")
router.register("trips", hospitals.TripViewSet, "trip")
router.register("pemaaf/exercises", pemaaf.ExerciseViewSet, "pemaaf-exercise")
router.register("pemaaf/alerts", pemaaf.AlertViewSet, "pemaaf-alert")
router.register("pemaaf/holidays", pemaaf.HolidayViewSet, "pemaaf-holiday")
router.register("days/quick", quick.QuickDrillViewSet, "quick")
router.register("days", handovers.HandoverViewSet, "handover")
router.register("days", days.DrillViewSet, "drill")
router.register("agencies", agencies.AgencyViewSet, "agency")
router.register("stations", agencies.StationViewSet, "station")
router.register("shifts", agencies.ShiftViewSet, "shift")
router.register("units", agencies.UnitViewSet, "unit")
router.register(f"{DRILL_ROUTE}/units", people.DayUnitsViewSet, "day-units")
router.register("people", people.PersonViewSet, "person")
router.register("posts", roles.PostViewSet, "post")
router.register(f"{DRILL_ROUTE}/sessions", days.SessionViewSet, "session")
router.register(f"{DRILL_ROUTE}/participants", people.ParticipantViewSet, "participant")
router.register(f"{DRILL_ROUTE}/roles", roles.RoleViewSet, "roles")
router.register(f"{DRILL_ROUTE}/checklists", days.ChecklistViewSet, "checklist")
router.register(f"{DRILL_ROUTE}/planning", days.PlanningViewSet, "planning")
router.register(f"{DRILL_ROUTE}/packing", days.PackingViewSet, "packing")
router.register(f"{DRILL_ROUTE}/objectives", objectives.ObjectiveViewSet, "objective")
router.register(f"{DRILL_ROUTE}/follow-ups", reports.FollowUpViewSet, "follow-up")
router.register(f"{DRILL_ROUTE}/guides", objectives.GuideViewSet, "guide")
router.register(f"{DRILL_ROUTE}/team", objectives.TeamViewSet, "team")
router.register(f"{DRILL_ROUTE}/meetings", objectives.MeetingViewSet, "meeting")
router.register(f"{DRILL_ROUTE}/planners", days.PlannerViewSet, "planner")
router.register(f"{DRILL_ROUTE}/letters", letters.LetterViewSet, "letter")
router.register(f"{DRILL_ROUTE}/documents", papers.PaperViewSet, "document")
router.register(f"{DRILL_ROUTE}/wordings", papers.WordingViewSet, "wording")
router.register(f"{DRILL_ROUTE}/lectures", lectures.LectureViewSet, "lecture")
router.register(f"{DRILL_ROUTE}/attachments", lectures.AttachmentViewSet, "attachment")
router.register(
    f"{DRILL_ROUTE}/evaluation/questions", evaluations.QuestionViewSet, "evaluation-question"
)
router.register(f"{DRILL_ROUTE}/evaluation", evaluations.EvaluationViewSet, "evaluation")
router.register("runs", runs.RunViewSet, "run")
router.register(f"{RUN_ROUTE}/incidents", runs.RunIncidentViewSet, "incident")
router.register(f"{RUN_ROUTE}/areas", runs.AreaViewSet, "area")
router.register(f"{RUN_ROUTE}/events", runs.EventViewSet, "event")
router.register(f"{RUN_ROUTE}/files", files.LogFileViewSet, "log-file")
router.register(f"{RUN_ROUTE}/roster", loggers.WearerViewSet, "wearer")
router.register("loggers", loggers.LoggerViewSet, "logger")
router.register("days", loggers.DayLoansViewSet, "day-loans")
router.register(f"{RUN_ROUTE}/loans", loggers.LoanViewSet, "loan")
router.register(f"{DRILL_ROUTE}/devices", live.DeviceViewSet, "device")
router.register(f"{RUN_ROUTE}/positions", live.PositionViewSet, "position")
router.register(f"{RUN_ROUTE}/tags", tags.TagViewSet, "tag")
router.register(f"{RUN_ROUTE}/hospital-logs", admissions.HospitalLogViewSet, "hospital-log")
router.register(f"{DRILL_ROUTE}/hospital-logs", admissions.PaperLogViewSet, "paper-log")
router.register(f"{DRILL_ROUTE}/msel", msel.MselViewSet, "msel")
router.register(f"{RUN_ROUTE}/findings", debriefs.FindingViewSet, "finding")
router.register(f"{RUN_ROUTE}/remarks", debriefs.RemarkViewSet, "remark")
router.register(f"{_REPORT}/passages", reports.PassageViewSet, "report-passage")
router.register(f"{_REPORT}/objectives", reports.ReportObjectiveViewSet, "report-objective")
router.register(f"{_REPORT}/observations", reports.ObservationViewSet, "report-observation")
router.register(f"{_REPORT}/actions", reports.ActionViewSet, "report-action")
router.register(f"{_REPORT}/annexes", reports.AnnexViewSet, "report-annex")
router.register(f"{_REPORT}/versions", reports.VersionViewSet, "report-version")
router.register(_REPORT, reports.ReportViewSet, "report")
router.register("progress", reports.ProgressViewSet, "progress")
router.register("days", overview.DayViewSet, "day")
router.register("people", overview.RecordViewSet, "record")
router.register("training-targets", training.TargetViewSet, "training-target")
router.register("name-searches", overview.NameSearchViewSet, "name-search")
router.register("deleted", overview.DeletionViewSet, "deletion")
router.register(f"{RUN_ROUTE}/control", control.ControlViewSet, "control")

# A router takes each name only once.
results_router = SimpleRouter()
results_router.register("runs", debriefs.RunResultsViewSet, "run")

app_name = "api"
urlpatterns = [
    path("schema/", _schema, name="schema"),
    path("docs/", _docs, name="docs"),
    path("token/", accounts.TokenView.as_view(), name="token"),
    path("organisation/", accounts.OrganisationView.as_view(), name="organisation"),
    path("organisation/logo/", accounts.LogoView.as_view(), name="logo"),
    path("wifi/", connecting.NetworkView.as_view(), name="network"),
    path("wifi/poster/", connecting.PosterView.as_view(), name="poster"),
    path("scenarios/assess/", scenarios.AssessView.as_view(), name="scenario-assess"),
    path("scenarios/cases/", scenarios.CaseList.as_view(), name="scenario-cases"),
    path("scenarios/ideas/", scenarios.IdeaList.as_view(), name="scenario-ideas"),
    path("scenarios/mechanisms/", scenarios.MechanismList.as_view(), name="scenario-mechanisms"),
    path("roads/", hospitals.RoadsView.as_view(), name="roads"),
    path("roads/settings/", hospitals.SettingsView.as_view(), name="road-settings"),
    path("roads/ranking/", hospitals.RankingView.as_view(), name="ranking"),
    path("roads/coverage/", hospitals.CoverageView.as_view(), name="road-coverage"),
    path("pemaaf/score/", pemaaf.ScoreView.as_view(), name="pemaaf-score"),
    path("pemaaf/past/", pemaaf.PastView.as_view(), name="pemaaf-past"),
    path("pemaaf/study/", pemaaf.StudyView.as_view(), name="pemaaf-study"),
    path("pemaaf/classes/", pemaaf.ClassesView.as_view(), name="pemaaf-classes"),
    path("pemaaf/calendar/", pemaaf.CalendarView.as_view(), name="pemaaf-calendar"),
    path("pemaaf/calculator-link/", pemaaf.CalculatorLinkView.as_view(), name="pemaaf-calculator"),
    re_path(f"^{RUN_ROUTE}/take-drives/$", files.TakeDrivesView.as_view(), name="take-drives"),
    path("days/<int:drill_id>/letters/text/", letters.LetterTextView.as_view(), name="letter-text"),
    path("days/<int:drill_id>/mail/<slug:kind>/", letters.DayMailView.as_view(), name="day-mail"),
    path("progress/reminders/", letters.RemindersView.as_view(), name="reminders"),
    path(
        "invitations/<int:invitation_id>/mail/",
        letters.InvitationMailView.as_view(),
        name="invitation-mail",
    ),
    path("people/hours/", training.HoursView.as_view(), name="hours"),
    path("people/hours/export/", training.HoursSheetView.as_view(), name="hours-sheet"),
    path("people/due/", training.TrainingDueView.as_view(), name="people-due"),
    path("provider/", training.ProviderView.as_view(), name="provider"),
    re_path(f"^{DRILL_ROUTE}/course/$", training.CourseView.as_view(), name="course"),
    re_path(
        rf"^{DRILL_ROUTE}/sessions/(?P<session_id>\d{{1,18}})/fit-cards/$",
        roles.FitCardsView.as_view(),
        name="fit-cards",
    ),
    path("agenda/", navigation.AgendaView.as_view(), name="agenda"),
    path("due/", overview.DueView.as_view(), name="due"),
    path("readiness/", upkeep.ReadinessView.as_view(), name="readiness"),
    path("backup/", upkeep.BackupView.as_view(), name="backup"),
    path("laptop/", laptop.LaptopView.as_view(), name="laptop"),
    path("laptop/phones/", laptop.PhonesView.as_view(), name="laptop-phones"),
    path("laptop/backup-folder/", laptop.BackupFolderView.as_view(), name="laptop-backup-folder"),
    path("laptop/restore/", laptop.RestoreView.as_view(), name="laptop-restore"),
    path("laptop/quit/", laptop.QuitView.as_view(), name="laptop-quit"),
    *router.urls,
    *results_router.urls,
    path("", include("apps.overview.api.downloads")),
]
