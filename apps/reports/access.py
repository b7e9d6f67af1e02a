"""Finding the report or the version that a page or an API route is about."""

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from apps.accounts.access import or_404
from apps.drills.models import Drill
from apps.reports.domain.annexes import annexes_of
from apps.reports.domain.status import ReportStatus, report_status
from apps.reports.layout.annexes import Annex
from apps.reports.models import Version


def get_status(drill: Drill) -> ReportStatus:
    return or_404(report_status(drill), _("This day's report has not been drafted yet."))


def get_version(drill: Drill, number: int | str) -> Version:
    return get_object_or_404(get_status(drill).report.versions.in_force(), number=number)


def get_annex(drill: Drill, key: str) -> tuple[ReportStatus, Annex]:
    status = get_status(drill)
    return status, or_404(next((each for each in annexes_of(status) if each.key == key), None))
