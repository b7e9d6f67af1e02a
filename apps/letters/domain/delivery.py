"""Handing the queue to the mail server.

A message is claimed before it is handed over, and nothing but a person puts it back. So a job that
runs twice sends it once, and one that is cut off leaves it in doubt instead of sending it again.
"""

from collections.abc import Callable
from contextlib import suppress
from email.utils import formataddr, parseaddr
from functools import cache
from smtplib import SMTPAuthenticationError, SMTPRecipientsRefused, SMTPResponseException

from django.conf import settings
from django.core.mail import EmailMultiAlternatives, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Link, Organisation
from apps.common.progress import Progress
from apps.common.text import one_line
from apps.drills.models import Drill
from apps.jobs.models import Job
from apps.letters.domain.drafts import Draft, day_drafts, invitation_draft, reminder_drafts
from apps.letters.domain.letters import DayLetters
from apps.letters.models import Mail


def deliver_mail(organisation: Organisation, progress: Progress) -> None:
    waiting = organisation.mails.filter(
        state=Mail.State.WAITING, job__in=organisation.jobs.filter(state=Job.State.RUNNING)
    )
    mails = list(waiting.select_related("participant__drill__organisation"))
    find_draft, connection = _draft_finder(organisation), get_connection()
    for done, mail in enumerate(mails):
        progress(done / len(mails), _("Sending"))
        row, draft = waiting.filter(pk=mail.pk, tries=mail.tries), find_draft(mail)
        if draft is None or draft.digest != mail.digest:
            _fail(row, _("It was not sent, because it changed after the preview."))
            continue
        message = _compose(draft, mail, organisation)
        try:
            connection.open()
        except OSError as error:
            _fail(waiting, _explain_no_connection(error))
            break
        if row.update(state=Mail.State.SENDING, tries=F("tries") + 1, tried_at=timezone.now()):
            _hand_over(message, draft, mail, connection)
    _close(connection)


def _draft_finder(organisation: Organisation) -> Callable[[Mail], Draft | None]:
    """A day's drafts are made once for all its messages."""

    @cache
    def drafts(kind: Mail.Kind, drill: Drill | None) -> dict[int, Draft]:
        made = day_drafts(DayLetters(drill), kind) if drill else reminder_drafts(organisation)
        return {each.recipient.pk: each for each in made}

    def find(mail: Mail) -> Draft | None:
        if mail.participant:
            return drafts(Mail.Kind(mail.kind), mail.participant.drill).get(mail.participant.pk)
        if mail.person_id:
            return drafts(Mail.Kind.REMINDER, None).get(mail.person_id)
        link = Link.objects.usable().filter(mails=mail).first()
        return invitation_draft(link, mail.address, mail.site) if link else None

    return find


def _compose(draft: Draft, mail: Mail, organisation: Organisation) -> EmailMultiAlternatives:
    name, address = parseaddr(settings.DEFAULT_FROM_EMAIL)
    message = EmailMultiAlternatives(
        draft.subject,
        draft.body,
        formataddr((name or one_line(organisation.name), address)),
        [draft.address],
        reply_to=[draft.reply_to] if draft.reply_to else [],
    )
    if draft.attachment:
        draft.attachment.add(message, mail)
    return message


def _hand_over(
    message: EmailMultiAlternatives, draft: Draft, mail: Mail, connection: BaseEmailBackend
) -> None:
    row = Mail._base_manager.filter(pk=mail.pk)  # its day may be deleted meanwhile
    try:
        connection.send_messages([message])
    except (OSError, ValueError) as error:
        _fail(row, _explain(error))
        _close(connection)  # the next message gets a fresh one
    else:
        row.update(state=Mail.State.SENT)
        if draft.when_sent:
            draft.when_sent()


def _fail(mails: QuerySet[Mail], why: str) -> None:
    mails.update(state=Mail.State.FAILED, error=one_line(why))


def _close(connection: BaseEmailBackend) -> None:
    with suppress(OSError):
        connection.close()


def _explain_no_connection(error: OSError) -> str:
    if isinstance(error, SMTPAuthenticationError):
        return _("The mail server refused the user name or the password.")
    return _("The mail server could not be reached: %s") % error


def _explain(error: Exception) -> str:
    if isinstance(error, SMTPRecipientsRefused):
        [(code, answer)] = error.recipients.values()
        return _("The mail server refused this address: %s") % _quote(code, answer)
    if isinstance(error, SMTPResponseException):
        return _("The mail server refused it: %s") % _quote(error.smtp_code, error.smtp_error)
    if isinstance(error, ValueError):
        return _("It could not be sent: %s") % error
    return _("The connection broke off. It may have arrived, so ask before you try again.")


def _quote(code: int, answer: bytes | str) -> str:
    return f"{code} {answer.decode(errors='replace') if isinstance(answer, bytes) else answer}"
