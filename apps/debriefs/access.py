"""Finding the debrief that a page or an API route is about."""

from django.utils.translation import gettext as _

from apps.accounts.access import or_404
from apps.debriefs.domain.building import find_debrief
from apps.debriefs.models import Debrief
from apps.runs.models import Run


def get_debrief(run: Run, *, with_report: bool = True) -> Debrief:
    return or_404(find_debrief(run, with_report=with_report), _("This run has no debrief yet."))
