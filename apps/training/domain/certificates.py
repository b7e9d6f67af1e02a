"""Certificates of attendance."""

from django.db.models import QuerySet
from django.template.defaultfilters import date, floatformat
from django.utils.translation import gettext as _

from apps.accounts.domain.logos import logo_of
from apps.common.documents.pdf import render_document
from apps.common.text.active_language import organisation_language
from apps.drills.models import Drill, Participant
from apps.training.domain.records import Attendance, attendances_of


@organisation_language()
def certificates_document(drill: Drill, participants: QuerySet[Participant], title: str) -> str:
    """A page for each who came, or "" if none did."""
    if not (attendances := attendances_of(participants)):
        return ""
    context = {
        "drill": drill,
        "certificates": [(each, _particulars(each)) for each in attendances],
        "title": title,
        "logo": logo_of(drill.organisation),
    }
    return render_document(
        "training/print/certificates.html", context, paper=drill.organisation.paper
    )


def _particulars(attendance: Attendance) -> list[tuple[str, str]]:
    """What a state asks for, as far as it is filled in. Without hours, no credit is claimed."""
    if not attendance.hours:
        return []
    (licence, expires), terms = attendance.participant.licence, attendance.accreditation
    course = terms.course
    names_provider = terms.provider_number or course.provider_name or terms.provider.name
    topics = (f"{topic}: {floatformat(hours, -2)}" for topic, hours in attendance.topic_hours)
    presence = {True: _("Yes"), False: _("No"), None: ""}[course.is_instructor_led]
    lines = [
        (_("Licence number"), licence),
        (_("Licence expires"), date(expires)),
        (_("Provider"), terms.provider_name if names_provider else ""),
        (_("Provider number"), terms.provider_number),
        (_("Course"), course.title),
        (_("Course number"), course.number),
        (_("Hours by topic"), " · ".join(topics)),
        (_("Instructor"), ", ".join(map(str, attendance.instructors))),
        (_("Instructor present"), presence),
    ]
    return [(label, value) for label, value in lines if value]
