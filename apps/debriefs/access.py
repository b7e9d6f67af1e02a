"""Finding the debrief that a page or an API route is about."""

from django.http import Http404
from django.utils.translation import gettext as _

from apps.debriefs.domain.building import find_debrief
from apps.debriefs.models import Debrief
from apps.runs.models import Run


def get_debrief(run: Run, *, with_report: bool = True) -> Debrief:
    if debrief := find_debrief(run, with_report=with_report):
        return debrief
    raise Http404(_("This run has no debrief yet."))
