"""From a preview to the queue. A message is queued again only if it has changed or failed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from django.conf import settings
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from apps.accounts.domain.locking import lock_organisation
from apps.accounts.models import Organisation
from apps.common.errors import InputError
from apps.common.text import fingerprint
from apps.drills.domain.locking import as_stored
from apps.drills.models import Person
from apps.jobs.domain import queue_job
from apps.letters.domain.addresses import addresses_in
from apps.letters.domain.drafts import Draft, day_drafts
from apps.letters.domain.letters import DayLetters
from apps.letters.models import Mail

SEND_MAIL = "letters.send"
_REMIND_AGAIN_AFTER = timedelta(days=7)


class MailStatus(models.TextChoices):
    FAILED = "failed", _("Failed")
    NO_ADDRESS = "no_address", _("No e-mail address")
    CHANGED = "changed", _("Changed since it was sent")
    DUE_AGAIN = "due_again", _("Reminded over a week ago")
    NEW = "new", _("Not sent yet")
    ON_ITS_WAY = "on_its_way", _("On its way")
    SENT = "sent", _("Sent")
    SIMULATED = "simulated", _("Simulated, so never sent")


def can_send_mail() -> bool:
    return bool(settings.EMAIL_HOST)


@dataclass(frozen=True)
class Message:
    """A draft, and what became of the last one to that recipient."""

    draft: Draft
    mail: Mail | None

    @cached_property
    def status(self) -> MailStatus:
        draft, mail = self.draft, self.mail
        if draft.is_simulated:
            return MailStatus.SIMULATED
        if not draft.address:
            return MailStatus.NO_ADDRESS
        if mail is None:
            return MailStatus.NEW
        if mail.state != Mail.State.SENT:
            return MailStatus.FAILED if mail.problem else MailStatus.ON_ITS_WAY
        if mail.digest != draft.digest:
            return MailStatus.CHANGED
        is_due = draft.kind is Mail.Kind.REMINDER and mail.age > _REMIND_AGAIN_AFTER
        return MailStatus.DUE_AGAIN if is_due else MailStatus.SENT

    @property
    def is_unsent(self) -> bool:
        return self.status in {MailStatus.NEW, MailStatus.CHANGED, MailStatus.DUE_AGAIN}

    @property
    def has_failed(self) -> bool:
        return self.status is MailStatus.FAILED

    @property
    def problem(self) -> str:
        return self.mail.problem if self.mail and self.has_failed else ""


class Mailing:
    """Drafts of one kind, as a preview shows them."""

    def __init__(self, organisation: Organisation, drafts: Sequence[Draft]) -> None:
        self._organisation, self._drafts = organisation, drafts
        self.messages = self._read()

    @property
    def unsent(self) -> list[Message]:
        return [each for each in self.messages if each.is_unsent]

    @property
    def failed(self) -> list[Message]:
        return [each for each in self.messages if each.has_failed]

    @property
    def counts(self) -> dict[MailStatus, int]:
        counts = Counter(each.status for each in self.messages)
        return {status: counts[status] for status in MailStatus if counts[status]}

    @property
    def preview(self) -> str:
        """It changes with what any message says, or to whom. Sending must quote it."""
        return fingerprint(sorted((each.recipient.pk, each.digest) for each in self._drafts))

    @property
    def stamp(self) -> str:
        shown = [(x.status, x.problem, x.mail and x.mail.tries) for x in self.messages]
        return fingerprint([self.preview, shown])

    @transaction.atomic
    def send(self, preview: str, *, retry: bool = False, only: int | None = None) -> int:
        """Queue the unsent messages or, with `retry`, the failed ones. Says how many.

        `only` is the id of one recipient.
        """
        if not can_send_mail():
            raise InputError(str(_("No mail server is set, so nothing can be sent.")))
        if preview != self.preview:
            raise InputError(str(_("Something has changed since the preview. Look again first.")))
        lock_organisation(self._organisation.pk)
        self.messages = self._read()
        drafts = [each.draft for each in (self.failed if retry else self.unsent)]
        drafts = [each for each in drafts if only in {None, each.recipient.pk}]
        if drafts:
            self._queue(drafts)
            self.messages = self._read()
        return len(drafts)

    def _queue(self, drafts: list[Draft]) -> None:
        organisation = self._organisation
        job = queue_job(SEND_MAIL, organisation.pk, organisation=organisation.pk)
        for draft in drafts:
            as_stored(draft.recipient)
            values = {"address": draft.address, "site": draft.site, "digest": draft.digest}
            waiting = {"state": Mail.State.WAITING, "error": "", "job": job}
            organisation.mails.update_or_create(**draft.key, defaults=values | waiting)

    def _read(self) -> list[Message]:
        if not self._drafts:
            return []
        first = self._drafts[0]
        field = str(first.recipient._meta.model_name)
        theirs = {f"{field}__in": [each.recipient.pk for each in self._drafts]}
        mails = Mail.objects.filter(kind=first.kind, **theirs).select_related("job")
        by_recipient = {getattr(each, f"{field}_id"): each for each in mails}
        return [Message(each, by_recipient.get(each.recipient.pk)) for each in self._drafts]


def mail_needing_a_look(day: DayLetters) -> list[tuple[Mail.Kind, MailStatus, int]]:
    """How many of each kind have failed, or have changed since they were sent."""
    tried = set(Mail.objects.filter(participant__drill=day.drill).values_list("kind", flat=True))
    return [
        (kind, status, count)
        for kind in Mail.Kind
        if kind in tried
        for status, count in Mailing(day.drill.organisation, day_drafts(day, kind)).counts.items()
        if status in {MailStatus.FAILED, MailStatus.CHANGED}
    ]


def forget_invitations_to(person: Person) -> None:
    """For erasing. Their other mail hangs on their entry, and goes with it."""
    invitations = person.organisation.mails.filter(kind=Mail.Kind.INVITATION)
    for address in addresses_in(person.contact):
        invitations.filter(address__iexact=address).delete()


def mail_record(person: Person) -> list[dict[str, object]]:
    """What is kept of the mail to them."""
    mails = Mail.objects.filter(models.Q(person=person) | models.Q(participant__person=person))
    return [dict(each) for each in mails.values("kind", "address", "state", "tried_at")]
