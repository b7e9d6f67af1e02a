"""Who has an account, and the one-time links that create one or reset its password."""

from datetime import datetime, timedelta
from typing import Any

from axes.utils import reset as reset_lockout
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.domain.link_expiry import LASTING
from apps.accounts.domain.links import replace_links, revoke
from apps.accounts.domain.locking import lock_organisation
from apps.accounts.domain.tokens import withdraw_tokens
from apps.accounts.models import Link, MemberRole, Organisation, User
from apps.common.deletable import including_deleted
from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.common.text.translation import in_sentence

SET_UP = "accounts:set-up"
INVITATION = "accounts:invitation"
PASSWORD_RESET = "accounts:password-reset"

# A planner is invited from their day.
ORGANISATION_ROLES = [(role.value, role.label) for role in MemberRole if role != MemberRole.PLANNER]

_FIRST_VISIT = "first visit"
_INVITATION_LIFE = timedelta(days=14)
_RESET_LIFE = timedelta(days=1)
# The links that no page shows to an evaluator. tests/accounts/test_removal.py holds this true.
_COORDINATORS_LINKS = Q(purpose__in=["drills:personal", "drills:sign-up"]) | Q(
    scope__contains="/trainees/"
)


def _one_time_link(life: timedelta = _INVITATION_LIFE, **fields: Any) -> Link:
    # These open an account, so they have no short code that could be guessed.
    return Link.objects.create(code="", expires_at=timezone.now() + life, **fields)


def first_visit_link() -> Link | None:
    """The link that creates the first account, for as long as there is none but the demo's."""
    if Organisation.objects.filter(is_demo=False).exists():
        return None
    waiting = Link.objects.usable().filter(purpose=SET_UP, subject=_FIRST_VISIT).first()
    return waiting or set_up_link(_FIRST_VISIT)


def set_up_link(subject: str = "") -> Link:
    """A link that creates an organisation and its first coordinator."""
    return _one_time_link(purpose=SET_UP, subject=subject, label=_("New organisation"))


@organisation_language()
def invite(organisation: Organisation, role: MemberRole) -> Link:
    label = _("Invitation for a new %(role)s") % {"role": in_sentence(role.label)}
    return _one_time_link(organisation=organisation, purpose=INVITATION, subject=role, label=label)


@organisation_language()
def invite_planner(organisation: Organisation, day_name: str, scope: str) -> Link:
    return _one_time_link(
        organisation=organisation,
        purpose=INVITATION,
        subject=MemberRole.PLANNER,
        scope=scope,
        label=_("Invitation to plan %(day)s") % {"day": day_name},
    )


@transaction.atomic
@organisation_language()
def password_reset_link(member: User) -> Link:
    _revoke_reset_links(member)
    return _one_time_link(
        _RESET_LIFE,
        organisation=member.organisation,
        purpose=PASSWORD_RESET,
        subject=str(member.pk),
        label=_("New password for %(member)s") % {"member": member.username},
    )


@transaction.atomic
def admit(link: Link, member: User, organisation: Organisation, role: str) -> None:
    """Spend a one-time link on a new account, and on its organisation if that is new too."""
    _spend(link)
    if organisation.pk is None:
        organisation.save()
    member.organisation = organisation
    member.role = role
    member.save()
    if member.is_planner:
        member.planned_days.add(int(link.scope.removeprefix("drills/")))


def change_password(member: User, password: str) -> None:
    """Saving the whole row would undo a removal that was made meanwhile."""
    member.set_password(password)
    member.save(update_fields=["password"])


def choose_language(member: User, language: str) -> None:
    member.language = language
    member.save(update_fields=["language"])


@transaction.atomic
def reset_password(link: Link, member: User, password: str) -> None:
    _spend(link)
    change_password(member, password)
    withdraw_tokens(member)
    reset_lockout(username=member.username)


@transaction.atomic
def change_member(member: User, *, role: str, is_active: bool) -> None:
    """Removal ends their sessions and tokens, and replaces the links they could have copied."""
    lock_organisation(member.organisation_id)
    coordinators = member.organisation.members.filter(role=MemberRole.COORDINATOR, is_active=True)
    others = [each for each in coordinators.select_for_update() if each != member]
    if not others and not (is_active and role == MemberRole.COORDINATOR):
        raise InputError(_("An organisation needs a coordinator. Appoint another one first."))
    member.refresh_from_db(from_queryset=User.objects.select_for_update())
    if role == MemberRole.PLANNER and not member.is_planner:
        raise InputError(_("A planner is invited from the day that they are to plan."))
    is_removed = member.is_active and not is_active
    if member.is_coordinator and (is_removed or role != MemberRole.COORDINATOR):
        member.was_coordinator = True
        # With a copy of an invitation or of a colleague's reset, they could let themselves back in.
        member.organisation.links.usable().filter(code="").update(revoked_at=timezone.now())
    if is_removed:
        member.removed_at = timezone.now()
        withdraw_tokens(member)
        _revoke_reset_links(member)
        replace_links(_seen_by([member], member.organisation.links.all()))
    if member.is_planner and (is_removed or role != MemberRole.PLANNER):
        _end_planning(member, is_removed=is_removed)
    member.role, member.is_active = role, is_active
    member.save(update_fields=["role", "is_active", "removed_at", "was_coordinator"])


@transaction.atomic
@including_deleted()
def take_day(member: User, day_id: int) -> None:
    """A planner could have copied the day's links, so those get new addresses."""
    lock_organisation(member.organisation_id)
    for day in member.planned_days.filter(pk=day_id):
        member.planned_days.remove(day)
        field_links = member.organisation.links.filter(revoked_at=None).exclude(code="")
        for scope in day.link_scopes():
            replace_links(field_links.within(scope).exclude(purpose__in=LASTING))


def replace_copied_links(
    links: QuerySet[Link], organisation: Organisation, since: datetime
) -> None:
    """For links that have been under Recently deleted, where a removal could not reach them."""
    if removed := list(organisation.members.filter(removed_at__gte=since)):
        replace_links(_seen_by(removed, links))


def attempted_username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The name that failed sign-ins are counted under, however it was spelled."""
    return str(User.normalize_username((credentials or request.POST).get("username") or ""))


@including_deleted()
def _end_planning(member: User, *, is_removed: bool) -> None:
    if is_removed:
        for day in member.planned_days.all():
            take_day(member, day.pk)
    elif member.planned_days.exists():
        member.was_coordinator = True  # they have seen participants' links, as a coordinator has
        member.planned_days.clear()


def _seen_by(members: list[User], links: QuerySet[Link]) -> QuerySet[Link]:
    if all(member.is_planner for member in members):
        return links.none()  # `take_day` replaces theirs
    links = links.filter(revoked_at=None).exclude(code="")
    saw_all = any(member.was_coordinator for member in members)
    return links if saw_all else links.exclude(_COORDINATORS_LINKS)


def _spend(link: Link) -> None:
    if not revoke(link):
        raise InputError(_("This link has already been used."))


def _revoke_reset_links(member: User) -> None:
    for link in Link.objects.usable().filter(purpose=PASSWORD_RESET, subject=str(member.pk)):
        revoke(link)
