"""The papers' passages. Each follows the plan by itself, until someone writes in it."""

import re
import uuid
from collections import Counter
from collections.abc import Iterator, Sequence

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.common.storage.rows import save_copy
from apps.common.text import fold
from apps.common.text.active_language import organisation_language
from apps.common.text.translation import in_sentence
from apps.drills.domain.locking import lock_day
from apps.drills.models import Drill, VestColour
from apps.papers.domain.plan import DayPlan
from apps.papers.domain.standard import STANDARD
from apps.papers.models import Wording
from apps.papers.terms import Heading, PaperName
from apps.reports.domain.editing import Drafted, follow_draft, merge_draft, save_part, tidied


def wordings_of(plan: DayPlan) -> dict[str, Wording]:
    """By key, and up to date. Reading stores nothing."""
    found = {each.key: each for each in plan.drill.wordings.all()}
    for position, (key, values) in enumerate(_draft(plan).items()):
        wording = found.setdefault(key, Wording(drill=plan.drill, key=key))
        follow_draft(wording, tidied(values), position)
    return found


@transaction.atomic
def store_wordings(drill: Drill) -> None:
    """Before one is edited."""
    lock_day(drill)
    merge_draft(drill.wordings, _draft(DayPlan(drill)))


def add_section(drill: Drill, paper: PaperName, *, title: str, text: str) -> Wording:
    section = Wording(drill=drill, paper=paper, key=f"own-{uuid.uuid4().hex[:12]}")
    save_part(section, {"title": title, "text": text})
    return section


def copy_wordings(source: Drill, drill: Drill) -> None:
    """What was written by hand. The rest is drafted from the copy's own plan."""
    for wording in source.wordings.all():
        if wording.written:
            save_copy(wording, drill=drill)


@organisation_language()
def _draft(plan: DayPlan) -> Drafted:
    """Players read these, so none is drafted from a scenario."""
    organisation = plan.drill.organisation
    lines: dict[Heading, Sequence[object]] = {
        **STANDARD,
        Heading.SCOPE: [" ".join(_scope(plan))],
        Heading.CONTACT: [plan.letter.contact or _("The exercise coordinator, %s") % organisation],
        Heading.ACCESS: list(_access(plan)),
        Heading.CHANNELS: list(_channels(plan.drill.radio_notes)),
        Heading.ORGANISATIONS: list(_organisations(plan)),
    }
    return {key.value: {"text": "\n".join(map(str, lines[key]))} for key in Heading}


def _scope(plan: DayPlan) -> Iterator[str]:
    plays, people = len(plan.plays), len(plan.people)
    counts = [
        ngettext("%d scenario", "%d scenarios", plays) % plays if plays else "",
        ngettext("%d participant", "%d participants", people) % people if people else "",
    ]
    words = {"kind": plan.drill.get_kind_display(), "counts": _(" and ").join(filter(None, counts))}
    yield (_("%(kind)s with %(counts)s.") if words["counts"] else "%(kind)s.") % words
    yield _("Play is limited to the participating organisations and their own sites.")


def _access(plan: DayPlan) -> Iterator[str]:
    drill, letter = plan.drill, plan.letter
    facts = {
        _("Where to report: %s"): letter.meeting_point or drill.place,
        _("When to report: %s"): letter.report_time and f"{letter.report_time:%H:%M}",
        _("When actors report: %s"): (x := letter.actors_report_time) and f"{x:%H:%M}",
        _("Parking: %s"): letter.parking,
        _("What to wear and bring: %s"): letter.clothing,
    }
    yield from (sentence % fact for sentence, fact in facts.items() if fact)
    yield _("Everyone checks in on arrival and out on leaving. Nobody else enters the play area.")
    vests = {
        role: in_sentence(VestColour(getattr(drill, f"{role}_vest")).label)
        for role in ("leader", "evaluator", "staff", "shadow")
    }
    sentence = _(
        "Vests are %(leader)s for leaders, %(evaluator)s for evaluators, %(staff)s for other "
        "staff, and %(shadow)s for those who shadow a leader. Actors wear a wristband."
    )
    yield sentence % vests


def _channels(notes: str) -> Iterator[str]:
    """Of “Command: channel 4”, the half with a number in it is the channel."""
    for note in filter(str.strip, re.split(r"[\n;·]", notes)):
        halves = [each.strip() for each in note.split(": ", 1)]
        yield "; ".join(sorted(halves, key=lambda half: not re.search(r"\d", half)))


def _organisations(plan: DayPlan) -> Iterator[str]:
    counts = Counter(each.person.agency_name for each in plan.people)
    host, others = plan.drill.organisation.name, counts.pop("", 0)
    if fold(host) not in map(fold, counts):
        yield host
    for name, count in sorted(counts.items(), key=lambda each: fold(each[0])):
        counted = ngettext("%(name)s: %(count)d person", "%(name)s: %(count)d people", count)
        yield counted % {"name": name, "count": count}
    if others:
        yield _("Volunteers and others with no agency: %d") % others
