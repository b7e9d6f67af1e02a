"""Sending a report for review, sending it back, approving it, and sharing what was approved."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, OuterRef, Subquery
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.domain.links import ensure_link, find_link
from apps.accounts.models import Link, MemberRole, Organisation, User
from apps.common.errors import InputError
from apps.common.text import tidy
from apps.common.text.active_language import organisation_language
from apps.common.text.translation import gettext_noop, in_every_language
from apps.documents.domain import delete_documents
from apps.reports.domain.content import Approval, Content, digest_of
from apps.reports.domain.files import request_version_files
from apps.reports.domain.status import ReportStatus, ReviewStage
from apps.reports.models import Report, Review, Version

SHARED_REPORT = "reports:shared"
Cleaner = Callable[[Any], Any]


def may_review(member: User) -> bool:
    """A coordinator may only where there is no evaluator, and the report then says so."""
    evaluators = member.organisation.members.filter(role=MemberRole.EVALUATOR, is_active=True)
    return member.role == MemberRole.EVALUATOR or not evaluators.exists()


def awaiting_review(member: User) -> list[Report]:
    if member.role != MemberRole.EVALUATOR:
        return []
    latest = Review.objects.filter(report=OuterRef("pk")).values("kind")[:1]
    reports = Report.objects.filter(drill__organisation=member.organisation_id)
    sent = reports.alias(step=Subquery(latest)).filter(step=Review.Kind.SENT)
    # Only one that was approved before can have been edited back to what was approved.
    versions = Version.objects.in_force().filter(report=OuterRef("pk"))
    waiting = sent.annotate(has_version=Exists(versions)).select_related("drill")
    return [x for x in waiting if not (x.has_version and ReportStatus(x).is_approved)]


def send_for_review(report: Report, member: User, comment: str = "") -> None:
    with report.locked():
        status = ReportStatus(report)
        _require_draft(status)
        if status.stage is not ReviewStage.IN_REVIEW or comment:
            report.reviews.create(kind=Review.Kind.SENT, member=member, comment=tidy(comment))


def send_back(report: Report, member: User, comment: str) -> None:
    _require_reviewer(member)
    if not tidy(comment):
        raise InputError(_("Say what should change."))
    with report.locked():
        _require_draft(ReportStatus(report))
        report.reviews.create(kind=Review.Kind.RETURNED, member=member, comment=tidy(comment))


def approve(
    report: Report,
    member: User | None,
    *,
    digest: str,
    comment: str = "",
    names_checked: bool = False,
    at: datetime | None = None,
) -> Version:
    """Freeze the draft that has `digest`, which is the one that was read.

    Only a simulated report can be approved by no `member`.
    """
    if member or not report.is_simulated:
        _require_reviewer(member)
    at = at or timezone.now()
    with report.locked():
        status = ReportStatus(report)
        _require_ready(status, digest, names_checked)
        approval = Approval(
            version=next_number(report),
            date=at.astimezone(report.drill.zone).date().isoformat(),
            role=member.role if member else "",
            name=str(member) if member and report.names_individuals else "",
            replaces=None,
        )
        report.reviews.create(
            kind=Review.Kind.APPROVED, member=member, comment=tidy(comment), made_at=at
        )
        included = [each.pk for each in status.outline.actions]
        report.actions.update(was_approved=False)
        report.actions.filter(pk__in=included).update(was_approved=True)
        return issue_version(report, status.content, approval, digest=digest, approved_at=at)


def next_number(report: Report) -> int:
    return report.versions.count() + 1


def issue_version(
    report: Report, content: Content, approval: Approval, *, digest: str, approved_at: datetime
) -> Version:
    version = report.versions.create(
        number=approval["version"],
        content={**content, "approval": approval},
        digest=digest,
        approved_at=approved_at,
        paper=report.drill.organisation.paper,
    )
    request_version_files(version)
    return version


def _require_reviewer(member: User | None) -> None:
    if member is None or not may_review(member):
        raise PermissionDenied(_("Only an evaluator can approve the report or send it back."))


def _require_draft(status: ReportStatus) -> None:
    if status.is_approved:
        raise InputError(_("It is approved already, and has not changed since."))


def _require_ready(status: ReportStatus, digest: str, names_checked: bool) -> None:
    _require_draft(status)
    if status.digest != digest:
        raise InputError(
            _("The report was changed while you were reading it. Read it again, then approve it.")
        )
    problems = [
        _("Give this corrective action an owner and dates, or leave it out: %s") % action
        for action in status.outline.proposed_actions
    ]
    if status.mentions and not names_checked:
        words = ", ".join(dict.fromkeys(each.words for each in status.mentions))
        problems.append(_("Check these names first: %s.") % words)
    if problems:
        raise InputError(*problems)


@organisation_language()
def share_report(report: Report) -> Link:
    if not report.versions.in_force().exists():
        raise InputError(_("A report can be shared once it is approved."))
    label = _("After-action report: %(day)s") % {"day": report.drill}
    return ensure_link(report.drill, SHARED_REPORT, label)


def report_link(report: Report) -> Link | None:
    return find_link(report.drill.organisation, SHARED_REPORT, report.drill_id)


def reissue_versions(organisation: Organisation, clean: Cleaner) -> None:
    """For when a person is erased. `clean` takes the name out of any JSON.

    An approved version is never altered. One that names them is withdrawn whole, and the latest is
    issued again without the name, under a new number.
    """
    for report in Report.objects.filter(drill__organisation=organisation):
        with report.locked():
            for place, version in enumerate(list(report.versions.in_force())):
                if clean(version.content) != version.content:
                    _withdraw(version)
                    if place == 0:
                        _issue_again(version, clean)


def _withdraw(version: Version) -> None:
    withdrawn = {"withdrawn_at": timezone.now(), "content": {}, "digest": ""}
    Version.objects.filter(pk=version.pk).update(**withdrawn)
    # After the commit, so that it also takes what a worker has begun by then.
    transaction.on_commit(partial(delete_documents, version.storage_folder))


def _issue_again(version: Version, clean: Cleaner) -> None:
    approval = clean(version.content["approval"])
    approval |= {"version": next_number(version.report), "replaces": version.number}
    content: Content = clean(version.content | {"approval": None})
    for action in content["actions"]:
        if action["owner"] in in_every_language(gettext_noop("[name removed]")):
            action["owner"] = ""  # it stays with the post
    digest, approved_at = digest_of(content), version.approved_at
    issue_version(version.report, content, approval, digest=digest, approved_at=approved_at)
