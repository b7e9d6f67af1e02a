"""A day's papers: the list, each as it will be printed, and its passages."""

import copy
from collections.abc import Sequence
from dataclasses import replace

from django.http import HttpResponse
from django.shortcuts import redirect, render

from apps.accounts.access import MemberRequest
from apps.accounts.domain.logos import logo_of
from apps.common.documents.blocks import Block, Table
from apps.common.text import fingerprint
from apps.common.web.forms import saved
from apps.common.web.paging import page_of
from apps.common.web.polling import stop_if_seen
from apps.drills.models import Drill
from apps.jobs.access import file_or_wait
from apps.objectives.access import exercise_planner_view, exercise_view
from apps.papers.access import get_paper, get_wording, papers_for
from apps.papers.domain.wordings import add_section
from apps.papers.forms import WordingForm
from apps.papers.layout.writer import Chapter
from apps.papers.models import Wording
from apps.reports.views.parts import edit_part

_ROWS_TO_A_PAGE, _SHORT_TABLE = 360, 40


@exercise_view
def paper_list(request: MemberRequest, drill: Drill) -> HttpResponse:
    papers = papers_for(request.user, drill)
    context = {
        "drill": drill,
        "papers": [each for each in papers if not each.name.is_form],
        "forms": [each for each in papers if each.name.is_form],
        "has_logo": logo_of(drill.organisation) is not None,
    }
    return render(request, "papers/list.html", context)


@exercise_view
def paper_page(request: MemberRequest, drill: Drill, document: str) -> HttpResponse:
    found = get_paper(request.user, drill, document)
    written = found.written
    news = [each.key for each in written.wordings.values() if each.has_news]
    stop_if_seen(request, fingerprint([repr(found.layout), repr(written.chapters), news]))
    context = {
        "drill": drill,
        "paper": found,
        "chapters": _with_paged_tables(request, written.chapters),
        "name_is_spoiler": found.is_for_players and found.plan.spoilers.are_in(drill.name),
    }
    return render(request, "papers/paper.html", context)


def _with_paged_tables(
    request: MemberRequest, chapters: Sequence[Chapter]
) -> list[tuple[Chapter, list[Block]]]:
    """The long tables share a page's rows, and turn their pages together."""
    tables = [x for each in chapters for x in each.section.blocks if isinstance(x, Table)]
    long_ones = sum(len(each.rows) > _SHORT_TABLE for each in tables)
    size = max(_ROWS_TO_A_PAGE // (long_ones or 1), _SHORT_TABLE)

    def paged(x: Block) -> Block:
        return replace(x, rows=page_of(request, x.rows, size)) if isinstance(x, Table) else x

    return [(each, list(map(paged, each.section.blocks))) for each in chapters]


@exercise_view
def pdf(request: MemberRequest, drill: Drill, document: str) -> HttpResponse:
    return file_or_wait(get_paper(request.user, drill, document).pdf_or_job())


@exercise_view
def docx(request: MemberRequest, drill: Drill, document: str) -> HttpResponse:
    return get_paper(request.user, drill, document).rendering.docx_response()


@exercise_planner_view
def edit(request: MemberRequest, drill: Drill, document: str, wording: str) -> HttpResponse:
    found = get_paper(request.user, drill, document)
    part = get_wording(drill, wording, to_change=request.method == "POST")
    form = WordingForm(request.POST or None, copy.copy(part))
    back = f"{found.get_absolute_url()}#{part.key}"
    context = {"drill": drill, "paper": found}
    return edit_part(request, "papers/wording.html", part, form, back, context)


@exercise_planner_view
def add(request: MemberRequest, drill: Drill, document: str) -> HttpResponse:
    found = get_paper(request.user, drill, document)
    form = WordingForm(request.POST or None, Wording(drill=drill, paper=found.name))
    if saved(form, lambda: add_section(drill, found.name, **form.cleaned_data)):
        return redirect(found)
    context = {"drill": drill, "paper": found, "form": form, "back": found.get_absolute_url()}
    return render(request, "papers/wording.html", context | {"part": None})
