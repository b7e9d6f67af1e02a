"""A quick drill's papers and its debrief as PDFs. They are short, so they need no job."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from more_itertools import chunked

from apps.accounts.domain.links import share_on_paper
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.debriefs.figures.story import draw_story
from apps.documents.rendering import pdf_response
from apps.quick.domain.drills import hours_credited
from apps.quick.domain.responders import join_link, treatments_in
from apps.quick.domain.results import Results
from apps.quick.domain.story import tell_story
from apps.quick.models import QuickDrill
from apps.runs.models import Run
from apps.scenarios.printing.entries import Entry, entries_of

_CHARACTERS_ON_A_ROOMY_CARD = 650
_PATIENTS_WITH_A_PICTURE = 12
"""With more, their table needs the whole page."""


@organisation_language()
def papers_response(request: HttpRequest, quick: QuickDrill) -> HttpResponse:
    script, entries = quick.script, entries_of(quick.script)
    context = {
        "quick": quick,
        "script": script,
        "entries": entries,
        "pairs": list(chunked(((entry, _is_crowded(entry)) for entry in entries), 2)),
        "shared": share_on_paper(request, [join_link(quick)])[0],
        "treatments": treatments_in(script),
    }
    return pdf_response(request, "quick/print/papers.html", str(quick), **context)


@organisation_language()
def debrief_response(request: HttpRequest, quick: QuickDrill) -> HttpResponse:
    if quick.run.phase != Run.Phase.ENDED:
        raise InputError(_("There is a debrief once the drill has ended."))
    results = Results(quick.run)
    story = tell_story(results) if len(results.patients) <= _PATIENTS_WITH_A_PICTURE else None
    context = {
        "quick": quick,
        "crew": quick.drill.participants.coming(),
        "results": results,
        "story": story and {"wide": draw_story(story, rows_height=120)},
        "on_paper": True,
        "hours": hours_credited(quick),
    }
    return pdf_response(request, "quick/print/debrief.html", _("Debrief: %s") % quick, **context)


def _is_crowded(entry: Entry) -> bool:
    """Smaller type then keeps it to a quarter of a sheet."""
    later = [stage.findings for stage in entry.stages]
    later += [each.findings for stage in entry.stages for each in stage.variants]
    texts = [entry.story, entry.history, entry.answers_on_paper, *later]
    return sum(map(len, texts)) > _CHARACTERS_ON_A_ROOMY_CARD
