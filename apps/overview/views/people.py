"""The directory, each person's record, and what is left of an erased person's name."""

from itertools import islice

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.web.downloads import download
from apps.common.web.messages import posted_id, reporting_refusal
from apps.drills.domain.namesakes import MOST_PAIRS_LISTED, possible_duplicates
from apps.drills.views.changes import announce_moves
from apps.drills.views.directory import people_page
from apps.overview.domain.merging_people import merge_digest, merge_people
from apps.overview.domain.person_export import export_person
from apps.overview.erasure.leftovers import close_search, find_leftovers, remove_leftovers
from apps.overview.erasure.people import erase_person
from apps.training.domain import records

_MONTHS = (6, 12, 24)


@coordinator_required
def directory(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    months = next((each for each in _MONTHS if str(each) == request.GET.get("months")), None)
    people = records.people_with_last_drill(organisation)
    if months:
        people = records.not_drilled_for(organisation, months)
    context = {
        "page": people_page(request, people),
        "months": months,
        "spans": _MONTHS,
        "consents": organisation.people.exclude(offered_consent=""),
        "duplicates": list(islice(possible_duplicates(organisation), MOST_PAIRS_LISTED)),
    }
    return render(request, "overview/people.html", context)


@coordinator_required
def record(request: MemberRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(request.user.organisation.people, pk=person_id)
    context = {"person": person, "record": records.training_record(person)}
    return render(request, "overview/person.html", context)


@coordinator_required
def export(request: MemberRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(request.user.organisation.people, pk=person_id)
    return download(export_person(person), title=person.name, extension="zip")


@coordinator_required
def merge(request: MemberRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(request.user.organisation.people, pk=person_id)
    others = person.organisation.people.filter(is_simulated=False).exclude(pk=person.pk)
    chosen = request.POST.get("other") or request.GET.get("other")
    other = next((each for each in others if str(each.pk) == chosen), None)
    if other and request.method == "POST":
        kept, gone = (other, person) if posted_id(request, "keep") == other.pk else (person, other)
        with reporting_refusal(request):
            moves = merge_people(kept, gone, request.POST.get("seen"))
            messages.success(request, _("The two entries are one now."))
            announce_moves(request, moves)
            return redirect(kept)
    context: dict[str, object] = {"person": person, "other": other, "others": others}
    if other:
        context |= {"pair": [person, other], "seen": merge_digest(person, other)}
    return render(request, "overview/merge.html", context)


@require_POST
@coordinator_required
def erase(request: MemberRequest, person_id: int) -> HttpResponse:
    search = erase_person(get_object_or_404(request.user.organisation.people, pk=person_id))
    messages.success(request, _("Erased. Destroy any paper that has their name on it."))
    return redirect(search or "overview:people")


@coordinator_required
def leftover_names(request: MemberRequest, search_id: int) -> HttpResponse:
    search = get_object_or_404(request.user.organisation.name_searches, pk=search_id)
    if "done" in request.POST:
        close_search(search)
        messages.success(request, _("The search is closed, and the name is forgotten."))
        return redirect("overview:people")
    if keys := request.POST.get("remove", "").split():
        remove_leftovers(search, keys)
        return redirect(search)
    return render(request, "overview/leftovers.html", {"leftovers": find_leftovers(search)})
