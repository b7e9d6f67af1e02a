"""A day's print page, and its PDFs."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.access import MemberRequest, choice_or_404
from apps.accounts.domain.links import public_address, reaches_phones
from apps.common.documents.fonts import unprintable
from apps.common.documents.pdf import can_make_pdfs, printable_response
from apps.common.text.active_language import organisation_language
from apps.common.web.messages import reporting_refusal
from apps.drills.access import planner_view
from apps.drills.domain.days import choose_printing
from apps.drills.domain.papers import Changes
from apps.drills.models import Drill
from apps.drills.views.changes import changes_context, follows_plan
from apps.jobs.access import file_or_wait
from apps.overview.pack.counting import count_pages
from apps.overview.pack.day import PackDay
from apps.overview.pack.downloads import fetch_own_papers, fetch_paper
from apps.overview.pack.parts import IN_EVERY_PACKET, PackPart
from apps.overview.pack.printing import Printing, order_printing, outdated_parts, was_printed

_PACKETS = {"role": False, "full": True}


@planner_view
@follows_plan
def print_page(request: MemberRequest, drill: Drill) -> HttpResponse:
    if drill.is_quick:
        return redirect(drill)
    address = public_address(request)
    if request.method == "POST":
        choose_printing(
            drill,
            prints_both_sides="both_sides" in request.POST,
            has_full_packets=_PACKETS.get(request.POST.get("packets", ""), drill.has_full_packets),
        )
        if "print" not in request.POST:
            return redirect("overview:print", drill.pk)
        if can_make_pdfs():
            return redirect(order_printing(drill, PackPart.EVERYTHING, address))
        return redirect("overview:paper", drill.pk, PackPart.EVERYTHING)
    day = PackDay(drill, address)
    changes, counts = Changes(day.cast), count_pages(day)
    sizes = counts[False].parts | {PackPart.CERTIFICATES: drill.participants.attended().count()}
    context = {
        "drill": drill,
        **changes_context(request, changes),
        "outdated_parts": outdated_parts(day, changes),
        "count": counts[drill.has_full_packets],
        "by_role": counts[False],
        "in_full": counts[True],
        "packet_parts": IN_EVERY_PACKET,
        "certificates": PackPart.CERTIFICATES,
        "is_made": was_printed(drill),
        "empty": [part for part, size in sizes.items() if not size],
        "unprintable": unprintable(drill.participants.values_list("person__name", flat=True)),
        "address": address,
        "reaches_phones": reaches_phones(address),
    }
    return render(request, "overview/print.html", context)


@planner_view
def paper(request: MemberRequest, drill: Drill, part: str) -> HttpResponse:
    chosen, address = choice_or_404(PackPart, part), public_address(request)
    if drill.is_quick and chosen is PackPart.EVERYTHING:
        return redirect("quick:papers", drill.pk)
    with reporting_refusal(request):
        if not can_make_pdfs():
            return _as_pages(request, drill, Printing(drill, chosen, address))
        return file_or_wait(fetch_paper(drill, chosen, address))
    return redirect("overview:print", drill.pk)


@planner_view
def own_papers(request: MemberRequest, drill: Drill, participant_id: int) -> HttpResponse:
    holder = get_object_or_404(drill.participants, pk=participant_id)
    address = public_address(request)
    with reporting_refusal(request):
        if not can_make_pdfs():
            return _as_pages(request, drill, Printing(drill, PackPart.PACKETS, address, holder))
        return fetch_own_papers(holder, address)
    return redirect("drills:participant", drill.pk, holder.pk)


@organisation_language()
def _as_pages(request: MemberRequest, drill: Drill, printing: Printing) -> HttpResponse:
    """Without a PDF engine, each document is a page for the browser to print."""
    printing.note_handed_over()
    documents = {each.name: each for each in printing.documents if each.html}
    name = request.GET.get("document") or (next(iter(documents)) if len(documents) == 1 else "")
    if name in documents:
        return printable_response(documents[name].html)
    context = {"drill": drill, "documents": documents.values()}
    return render(request, "overview/print_pages.html", context)
