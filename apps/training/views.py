from collections.abc import Sequence

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required
from apps.common.documents.pdf import document_response
from apps.common.text import fingerprint
from apps.common.text.active_language import organisation_language
from apps.common.web.edits import guard
from apps.common.web.forms import saved
from apps.common.web.paging import page_of
from apps.common.web.polling import stop_if_seen
from apps.documents.rendering import pdf_response
from apps.drills.access import drill_view, get_drill
from apps.drills.models import Drill
from apps.training import forms
from apps.training.domain.certificates import certificates_document
from apps.training.domain.courses import accreditation_of, known_topics, provider_of
from apps.training.domain.due import NOTICE, list_due
from apps.training.domain.hours import hours_download, list_hours
from apps.training.domain.records import training_record
from apps.training.models import TrainingTarget

_PEOPLE_TO_A_PAGE = 500
_DUE_TO_A_PAGE = 800


@coordinator_required
def hours(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    form = forms.HoursFilterForm(organisation, request.GET)
    if form.is_valid() and (kind := request.GET.get("download")):
        return hours_download(organisation, form.selection, extension="xlsx", by_day=kind == "days")
    rows = list_hours(organisation, form.selection) if form.is_valid() else []
    shown = [(x.person, x.person.licence, x.person.summary, x.hours, x.by_topic) for x in rows]
    stop_if_seen(request, fingerprint(repr(shown)))
    context = {
        "form": form,
        "page": page_of(request, rows, _PEOPLE_TO_A_PAGE),
        "total": sum(row.hours for row in rows),
    }
    return render(request, "training/hours.html", context)


@coordinator_required
def due(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    form = forms.CrewFilterForm(organisation, request.GET)
    found = list_due(organisation, **form.cleaned_data) if form.is_valid() else None
    shown = found and (found, [each.licence_expires for each in found.licences])
    stop_if_seen(request, fingerprint(repr(shown)))
    context: dict[str, object] = {"form": form, "due": found, "notice": NOTICE.days}
    if found:
        # The lists turn their pages together, and the longest says how many there are.
        lists: list[Sequence[object]] = [found.licences, *(each.due for each in found.targets)]
        page = page_of(request, max(lists, key=len), max(_DUE_TO_A_PAGE // len(lists), 1))
        context |= {"page": page, "shown": f"{max(page.start_index() - 1, 0)}:{page.end_index()}"}
    return render(request, "training/due.html", context)


@coordinator_required
def target(request: MemberRequest, training_target_id: int | None = None) -> HttpResponse:
    organisation = request.user.organisation
    targets = organisation.training_targets
    stored = get_object_or_404(targets, pk=training_target_id) if training_target_id else None
    instance = stored or TrainingTarget(organisation=organisation)
    form = forms.TrainingTargetForm(request.POST or None, instance=instance)
    if stored:
        guard(form)
    if saved(form, form.save):
        return redirect("training:due")
    qualifications = set(organisation.people.values_list("qualification", flat=True)) - {""}
    context = {
        "form": form,
        "stored": stored,
        "topics": known_topics(organisation),
        "qualifications": sorted(qualifications),
    }
    return render(request, "training/target.html", context)


@require_POST
@coordinator_required
def remove_target(request: MemberRequest, training_target_id: int) -> HttpResponse:
    get_object_or_404(request.user.organisation.training_targets, pk=training_target_id).delete()
    return redirect("training:due")


@coordinator_required
def provider(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    form = forms.ProviderForm(request.POST or None, provider_of(organisation))
    if saved(form, form.store):
        messages.success(request, _("Saved."))
        return redirect("training:provider")
    context = {"form": form, "topics": known_topics(organisation)}
    return render(request, "training/provider.html", context)


@coordinator_required
@drill_view
def course(request: MemberRequest, drill: Drill) -> HttpResponse:
    form = forms.CourseForm(request.POST or None, drill)
    if saved(form, form.store):
        messages.success(request, _("Saved. Records and certificates follow at once."))
        return redirect("training:course", drill.pk)
    context = {
        "drill": drill,
        "form": form,
        "provider": accreditation_of(drill, provider_of(drill.organisation)).provider,
        "topics": known_topics(drill.organisation),
    }
    return render(request, "training/course.html", context)


@coordinator_required
@organisation_language()
def record_pdf(request: MemberRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(request.user.organisation.people, pk=person_id)
    title, record = _("Training record of %(name)s") % {"name": person}, training_record(person)
    return pdf_response(request, "training/print/record.html", title, person=person, record=record)


@coordinator_required
@organisation_language()
def certificate(request: MemberRequest, person_id: int, drill_id: int) -> HttpResponse:
    person = get_object_or_404(request.user.organisation.people, pk=person_id)
    drill = get_drill(person.organisation, drill_id)
    title = _("Certificate of %(name)s") % {"name": person}
    if document := certificates_document(drill, person.participations.filter(drill=drill), title):
        return document_response(document)
    raise Http404
