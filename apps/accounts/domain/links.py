"""Narrow, revocable links, and the address that they are printed with."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from apps.accounts.domain.link_expiry import has_expired
from apps.accounts.domain.locking import require_at_home
from apps.accounts.https import with_https
from apps.accounts.models import Link, Organisation, new_code, new_token, organisation_of


@dataclass(frozen=True)
class SharedLink:
    """A link at today's address: what `components/link.html` shows."""

    link: Link
    address: str

    @property
    def url(self) -> str:
        return self.address + self.link.get_absolute_url()

    @property
    def join_url(self) -> str:
        return urlsplit(self.address).netloc + reverse("accounts:join")

    @property
    def has_expired(self) -> bool:
        return has_expired(self.link)

    @property
    def reaches_phones(self) -> bool:
        return reaches_phones(self.address)


def reaches_phones(address: str) -> bool:
    return urlsplit(address).hostname not in {"localhost", "127.0.0.1", "::1"}


def public_address(request: HttpRequest) -> str:
    return settings.PUBLIC_URL or f"{request.scheme}://{request.get_host()}"


def find_link(organisation: Organisation, purpose: str, subject: object) -> Link | None:
    return organisation.links.usable().filter(purpose=purpose, subject=str(subject)).first()


def ensure_link(owner: Any, purpose: str, label: str) -> Link:
    """The link to `purpose` (a URL name that takes `token`) for `owner`, made if needed."""
    return ensure_links(owner, purpose, label, [owner.pk])[0]


def ensure_links(owner: Any, purpose: str, label: str, subjects: Iterable[object]) -> list[Link]:
    """As `ensure_link` for each subject. They are deleted along with `owner`."""
    wanted = [Link(subject=str(each), label=label, scope=owner.storage_folder) for each in subjects]
    return save_missing_links(organisation_of(owner), purpose, wanted)


@transaction.atomic
def save_missing_links(organisation: Organisation, purpose: str, wanted: list[Link]) -> list[Link]:
    """For each, its subject's usable link or else itself, in a fixed number of queries.

    It takes no lock, so callers may hold any. Two at once can each make a link, and both work.
    """
    subjects = [link.subject for link in wanted]
    found = organisation.links.usable().filter(purpose=purpose, subject__in=subjects)
    links = {link.subject: link for link in found.order_by("id")}
    missing = {link.subject: link for link in wanted if link.subject not in links}
    # A code that is made while its day is out would not work where the day is played.
    for scope in {link.drill_scope for link in missing.values()}:
        require_at_home(organisation.pk, {"scope": scope})
    for link in missing.values():
        link.organisation, link.purpose, link.label = organisation, purpose, link.label[:255]
    Link.objects.bulk_create(missing.values())
    return [links.get(subject) or missing[subject] for subject in subjects]


def share(request: HttpRequest, link: Link) -> SharedLink:
    address = public_address(request)
    # One with no code opens an account, so it must not cross the network in clear.
    return SharedLink(link, address if link.code else with_https(address) or address)


def share_on_paper(request: HttpRequest, links: Iterable[Link]) -> list[SharedLink]:
    """As `share`, and remember the address, so that a change of it can be warned of."""
    shared = [share(request, link) for link in links]
    note_printed([each.link for each in shared], public_address(request), request.path)
    return shared


def note_printed(links: Iterable[Link], address: str, reprint_path: str) -> None:
    """By token, since one may have been replaced while the paper was being made."""
    printed = Link.objects.filter(token__in=[link.token for link in links])
    printed.update(
        printed_address=address,
        printed_from=reprint_path,
        renewed_at=timezone.now(),
        is_replaced=False,
    )


def outdated_on_paper(request: HttpRequest, organisation: Organisation) -> QuerySet[Link]:
    printed = organisation.links.usable().exclude(printed_address="")
    return printed.filter(Q(is_replaced=True) | ~Q(printed_address=public_address(request)))


def replace_links(links: QuerySet[Link]) -> None:
    """Each keeps its job, under a new address and code."""
    replaced = list(links.select_for_update())
    for link in replaced:
        link.token, link.code, link.is_replaced = new_token(), new_code(), True
    Link.objects.bulk_update(replaced, ["token", "code", "is_replaced"], batch_size=200)


def note_used(link: Link) -> None:
    """Somebody has its new address. Paper that has the old one is still to be printed again."""
    if link.is_replaced and not link.printed_address:
        Link.objects.filter(token=link.token).update(is_replaced=False)


def revoke(link: Link) -> bool:
    """Whether this call was the one that revoked it: a one-time link is spent by one caller."""
    return bool(Link.objects.usable().filter(pk=link.pk).update(revoked_at=timezone.now()))


def link_for_code(typed: str) -> Link | None:
    code = re.sub(r"[\W_]", "", typed).upper()
    return Link.objects.usable().filter(code=code).first() if code else None
