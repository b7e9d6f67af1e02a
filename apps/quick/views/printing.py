"""A quick drill's papers and its debrief as PDFs. They are short, so they need no job."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from apps.accounts.domain.links import share_on_paper
from apps.common.documents.pdf import pdf_response
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.debriefs.figures.story import draw_story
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
    cards = [(entry, _is_crowded(entry)) for entry in entries]
    context = {
        "quick": quick,
        "script": script,
        "entries": entries,
        "pairs": [cards[start : start + 2] for start in range(0, len(cards), 2)],
        "shared": share_on_paper(request, [join_link(quick)])[0],
        "tags": script.categories,
        "treatments": treatments_in(script),
    }
    paper = quick.drill.organisation.paper
    return pdf_response("quick/print/papers.html", context, paper=paper, title=str(quick))


@organisation_language()
def debrief_response(quick: QuickDrill) -> HttpResponse:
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
    paper, title = quick.drill.organisation.paper, _("Debrief: %s") % quick
    return pdf_response("quick/print/debrief.html", context, paper=paper, title=title)


def _is_crowded(entry: Entry) -> bool:
    """Smaller type then keeps it to a quarter of a sheet."""
    later = [stage.findings for stage in entry.stages]
    later += [each.findings for stage in entry.stages for each in stage.variants]
    texts = [entry.story, entry.history, entry.answers_on_paper, *later]
    return sum(map(len, texts)) > _CHARACTERS_ON_A_ROOMY_CARD
