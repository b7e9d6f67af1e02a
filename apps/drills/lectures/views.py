from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, choice_or_404
from apps.common.documents.pdf import pdf_download
from apps.common.storage.files import read_stored
from apps.common.text.active_language import organisation_language
from apps.common.web.imports import posted_file
from apps.common.web.messages import reporting_refusal
from apps.documents.rendering import pdf_response
from apps.drills.access import drill_view, planner_view
from apps.drills.lectures.decks import deck_of, objectives_of
from apps.drills.lectures.domain import attachments
from apps.drills.lectures.domain.examples import examples_of
from apps.drills.lectures.policy import MOST_PAGES
from apps.drills.models import Drill, Lecture

_LIMITS = {
    "policy_mb": attachments.MOST_POLICY_BYTES >> 20,
    "policy_pages": MOST_PAGES,
    "policy_kinds": ",".join(attachments.POLICY_EXTENSIONS),
    "slides_mb": attachments.MOST_SLIDES_BYTES >> 20,
    "slides_files": attachments.MOST_FILES_PER_LECTURE,
    "slides_kinds": ",".join(attachments.SLIDES_EXTENSIONS),
}


@drill_view
def overview(request: MemberRequest, drill: Drill) -> HttpResponse:
    files, sessions = drill.attachments.all(), drill.sessions.all()
    lectures = [
        {
            "lecture": lecture,
            "objectives": objectives_of(drill, lecture),
            "sessions": [each for each in sessions if each.lecture == lecture],
            "files": [each for each in files if each.lecture == lecture],
        }
        for lecture in Lecture
    ]
    context = {
        "drill": drill,
        "lectures": lectures,
        "examples": examples_of(drill),
        "policy": attachments.policy_of(drill),
        "limits": _LIMITS,
    }
    return render(request, "lectures/list.html", context)


@drill_view
def slides(request: MemberRequest, drill: Drill, lecture: str) -> HttpResponse:
    """`?speaker` is the second window, with the notes."""
    chosen = choice_or_404(Lecture, lecture)
    context = {
        "drill": drill,
        "lecture": chosen,
        "slides": deck_of(drill, chosen),
        "is_for_speaker": "speaker" in request.GET,
    }
    return render(request, "lectures/slides.html", context)


@drill_view
@organisation_language()
def handout(request: MemberRequest, drill: Drill, lecture: str) -> HttpResponse:
    """`?notes` adds the speaker's notes. A patient comes once, with the answer."""
    chosen = choice_or_404(Lecture, lecture)
    slides = [(n, x) for n, x in enumerate(deck_of(drill, chosen), 1) if x.layout != "patient"]
    context = {"drill": drill, "slides": slides, "has_notes": "notes" in request.GET}
    return pdf_response(request, "lectures/handout.html", str(chosen.label), **context)


@require_POST
@planner_view
def upload_slides(request: MemberRequest, drill: Drill, lecture: str) -> HttpResponse:
    chosen = choice_or_404(Lecture, lecture)
    with reporting_refusal(request):
        upload = posted_file(request, attachments.MOST_SLIDES_BYTES)
        attachment = attachments.attach_slides(drill, chosen, *upload)
        messages.success(request, _("Attached %(name)s.") % {"name": attachment.name})
    return redirect("lectures:list", drill.pk)


@require_POST
@planner_view
def upload_policy(request: MemberRequest, drill: Drill) -> HttpResponse:
    with reporting_refusal(request):
        policy = attachments.attach_policy(
            drill, *posted_file(request, attachments.MOST_POLICY_BYTES)
        )
        done = ngettext(
            "Attached %(name)s. It adds %(pages)d page to every packet.",
            "Attached %(name)s. It adds %(pages)d pages to every packet.",
            policy.pages,
        )
        messages.success(request, done % {"name": policy.attachment.name, "pages": policy.pages})
        if policy.left_out:
            lost = _("The printed copy lacks its %(things)s. To keep them, attach it as a PDF.")
            messages.warning(request, lost % {"things": "; ".join(policy.left_out)})
    return redirect("lectures:list", drill.pk)


@drill_view
@organisation_language()
def printed_policy(request: MemberRequest, drill: Drill) -> HttpResponse:
    policy = get_object_or_404(drill.attachments, lecture="")
    return pdf_download(read_stored(policy.printable), title=_("MCI policy"))


@drill_view
def download(request: MemberRequest, drill: Drill, attachment_id: int) -> HttpResponse:
    return attachments.attachment_download(get_object_or_404(drill.attachments, pk=attachment_id))


@require_POST
@planner_view
def remove(request: MemberRequest, drill: Drill, attachment_id: int) -> HttpResponse:
    attachment = get_object_or_404(drill.attachments, pk=attachment_id)
    attachments.remove_attachment(attachment)
    messages.success(request, _("Removed %(name)s.") % {"name": attachment.name})
    return redirect("lectures:list", drill.pk)
