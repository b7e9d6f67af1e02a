"""The messages that could be sent now. The preview and the worker both make them here."""

import uuid
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC
from email.utils import parseaddr
from functools import cached_property, partial
from typing import Any

import icalendar
from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Link, Organisation
from apps.common.documents.pdf import can_make_pdfs, render_pdf, title_of
from apps.common.text import fingerprint, one_line
from apps.common.text.active_language import organisation_language
from apps.common.web.downloads import file_name
from apps.drills.models import Participant, Person
from apps.letters.domain.addresses import first_address
from apps.letters.domain.files import own_document
from apps.letters.domain.letters import DayLetters, Letter
from apps.letters.models import Mail
from apps.reports.domain.status import actions_of
from apps.reports.models import Action


@dataclass(frozen=True)
class MailAttachment:
    label: str
    source: object
    """Whatever it says beyond the message's text."""
    add: Callable[[EmailMultiAlternatives, Mail], None]


@dataclass(frozen=True)
class Draft:
    kind: Mail.Kind
    recipient: Participant | Person | Link
    address: str
    subject: str
    body: str
    reply_to: str = ""
    attachment: MailAttachment | None = None
    is_simulated: bool = False
    site: str = ""
    when_sent: Callable[[], None] | None = None

    @cached_property
    def digest(self) -> str:
        attached = self.attachment and self.attachment.source
        return fingerprint([self.address, self.subject, self.body, attached])

    @property
    def person_id(self) -> int | None:
        if isinstance(self.recipient, Participant):
            return self.recipient.person_id
        return self.recipient.pk if isinstance(self.recipient, Person) else None

    @property
    def key(self) -> dict[str, Any]:
        """The fields that find its `Mail`."""
        return {"kind": self.kind, str(self.recipient._meta.model_name): self.recipient}


@organisation_language()
def day_drafts(day: DayLetters, kind: Mail.Kind) -> list[Draft]:
    draft = _letter_draft if kind is Mail.Kind.LETTER else _calendar_draft
    return [draft(each) for each in day.letters]


@organisation_language()
def invitation_draft(link: Link, address: str, site: str) -> Draft:
    """`site` is where the link opens, such as `https://drills.example.org`."""
    assert link.organisation
    context = {
        "link": link,
        "url": site + link.get_absolute_url(),
        "is_on_server": settings.PUBLIC_URL.startswith("https://"),
    }
    with timezone.override(link.organisation.time_zone):
        body = _body("invitation", context)
    subject = one_line(f"{link.organisation}: {link.label}")
    return Draft(Mail.Kind.INVITATION, link, address, subject, body, site=site)


def overdue_actions(organisation: Organisation) -> list[Action]:
    with timezone.override(organisation.time_zone):
        return [each for each in actions_of(organisation).open() if each.is_overdue]


@organisation_language()
def reminder_drafts(organisation: Organisation) -> list[Draft]:
    """One for each owner, of all their overdue actions. The demo's remind no real person."""
    by_owner = defaultdict(list)
    for action in overdue_actions(organisation):
        if (owner := action.owner) and (owner.is_simulated or not action.report.drill.is_simulated):
            by_owner[owner].append(action)
    return [
        Draft(
            Mail.Kind.REMINDER,
            owner,
            first_address(owner.contact),
            one_line(_("%s: corrective actions that are overdue") % organisation),
            _body("reminder", {"owner": owner, "actions": actions, "organisation": organisation}),
            is_simulated=owner.is_simulated,
        )
        for owner, actions in by_owner.items()
    ]


def _letter_draft(letter: Letter) -> Draft:
    label, waiver = _("The letter, as a PDF"), list[str]()
    if letter.needs_waiver:
        label, waiver = _("The letter and the waiver, as a PDF"), letter.day.waiver
    attachment = MailAttachment(label, waiver, partial(_attach_letter, letter))
    draft = _day_draft(Mail.Kind.LETTER, letter, _("%(day)s: your letter"), attachment)
    return replace(draft, when_sent=partial(letter.day.note_handed_out, [letter]))


def _day_draft(kind: Mail.Kind, letter: Letter, subject: str, attachment: MailAttachment) -> Draft:
    return Draft(
        kind,
        letter.participant,
        letter.email,
        one_line(subject % {"day": letter.day.drill}),
        _body(kind, {"letter": letter, "drill": letter.day.drill}),
        letter.day.text.reply_to,
        attachment,
        letter.participant.person.is_simulated,
    )


def _attach_letter(letter: Letter, message: EmailMultiAlternatives, mail: Mail) -> None:
    document = own_document(letter)
    if can_make_pdfs():
        message.attach(
            file_name(title_of(document), "pdf"), render_pdf(document), "application/pdf"
        )
    else:
        message.attach(file_name(title_of(document), "html"), document, "text/html")


def _calendar_draft(letter: Letter) -> Draft:
    label, times = _("The day, for their calendar"), repr([letter.reports_at, letter.day.ends_at])
    attachment = MailAttachment(label, times, partial(_attach_event, letter))
    return _day_draft(Mail.Kind.CALENDAR, letter, _("Invitation: %(day)s"), attachment)


def _attach_event(letter: Letter, message: EmailMultiAlternatives, mail: Mail) -> None:
    """One event, as an invitation must be. A later one of the same UID takes its place."""
    day, drill = letter.day, letter.day.drill
    event = icalendar.Event()
    identity = f"mcidrill {drill.calendar_key or drill.organisation.name} {drill.pk} invitation"
    event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, identity)))
    event.add("sequence", mail.tries)
    event.add("dtstamp", timezone.now())
    event.add("summary", drill.name)
    event.add("location", day.where.replace("\n", ", "))
    event.add("dtstart", letter.reports_at.astimezone(UTC) if letter.reports_at else drill.date)
    if letter.reports_at and day.ends_at and letter.reports_at < day.ends_at:
        event.add("dtend", day.ends_at.astimezone(UTC))
    organiser = day.text.reply_to or parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    event.add("organizer", f"mailto:{organiser}")
    event.add("attendee", f"mailto:{mail.address}", {"RSVP": "FALSE"})
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//mcidrill//Drill day//EN")
    calendar.add("version", "2.0")
    calendar.add("method", "REQUEST")
    calendar.add_component(event)
    content = calendar.to_ical()
    # Mail programs with a calendar show the first. The others offer the file.
    message.attach_alternative(content.decode(), "text/calendar; method=REQUEST")
    message.attach("invitation.ics", content, "application/ics")


def _body(name: str, context: dict[str, Any]) -> str:
    return render_to_string(f"letters/mail/{name}.txt", context).strip() + "\n"
