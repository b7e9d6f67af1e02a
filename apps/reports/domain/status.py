"""Where a report and the corrective actions stand, and what a reviewer should know."""

import json
from dataclasses import dataclass
from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.common.documents.fonts import unprintable
from apps.drills.models import Drill
from apps.reports.domain.content import (
    Content,
    Outline,
    compose_content,
    digest_of,
    directory_names,
)
from apps.reports.domain.names import Names
from apps.reports.models import Action, ActionQuerySet, Part, Report, Review, Version


class ReviewStage(models.TextChoices):
    DRAFT = "draft", _("Draft")
    IN_REVIEW = "in_review", _("Draft, waiting for review")
    SENT_BACK = "sent_back", _("Draft, sent back")
    APPROVED = "approved", _("Approved")


@dataclass(frozen=True)
class Mention:
    part: Part
    words: str
    is_removed: bool
    """A whole name from the directory is. Part of one may be an ordinary word, so it stays."""


@dataclass(frozen=True)
class ReportStatus:
    """Nothing records that a report has changed: it has if it differs from its last version."""

    report: Report

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.report)

    @cached_property
    def content(self) -> Content:
        return compose_content(self.report, self.outline)

    @cached_property
    def digest(self) -> str:
        return digest_of(self.content)

    @cached_property
    def version(self) -> Version | None:
        """The latest that was approved."""
        return self.report.versions.in_force().first()

    @cached_property
    def reviews(self) -> list[Review]:
        """The latest first."""
        return list(self.report.reviews.select_related("member"))

    @property
    def stage(self) -> ReviewStage:
        if self.version and self.version.digest == self.digest:
            return ReviewStage.APPROVED
        step = self.reviews[0].kind if self.reviews else None
        if step == Review.Kind.SENT:
            return ReviewStage.IN_REVIEW
        return ReviewStage.SENT_BACK if step == Review.Kind.RETURNED else ReviewStage.DRAFT

    @property
    def is_approved(self) -> bool:
        return self.stage is ReviewStage.APPROVED

    @cached_property
    def mentions(self) -> list[Mention]:
        """Names in the text of a report that is to name nobody."""
        if self.report.names_individuals:
            return []
        people = directory_names(self.report)
        members = Names(self.report.drill.organisation.members.values_list("name", flat=True))
        mentions = []
        for part in self.outline.parts:
            text = "\n".join(getattr(part, name) for name in part.TEXTS if name != "progress")
            rest = people.removed_from(text)
            doubtful = people.parts_in(text) + members.whole_in(rest) + members.parts_in(rest)
            found = dict.fromkeys(doubtful, False) | dict.fromkeys(people.whole_in(text), True)
            mentions += [Mention(part, words, is_removed) for words, is_removed in found.items()]
        return mentions

    @property
    def unprintable_words(self) -> list[str]:
        """Those that this computer has no font for, which a frozen PDF would lack for good."""
        words = json.dumps(self.content, ensure_ascii=False).replace("\\n", " ").replace('"', " ")
        return unprintable(dict.fromkeys(words.split()))


def report_status(drill: Drill) -> ReportStatus | None:
    report = Report.objects.filter(drill=drill).select_related("drill__organisation").first()
    return ReportStatus(report) if report else None


def actions_of(organisation: Organisation) -> ActionQuerySet:
    """Those with an owner and a date, the soonest due first."""
    actions = Action.objects.filter(report__drill__organisation=organisation).followed()
    return actions.select_related("report__drill", "owner").order_by("due_on", "id")


def open_actions(organisation: Organisation, drill: Drill | None = None) -> ActionQuerySet:
    """What is still to do when `drill`, or else a new day, is planned."""
    actions = actions_of(organisation).open()
    if drill:
        actions = actions.filter(report__drill__date__lte=drill.date).exclude(report__drill=drill)
    if organisation.is_demo:
        return actions
    return actions.filter(report__drill__is_simulated=bool(drill and drill.is_simulated))
