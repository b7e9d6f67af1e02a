"""The posts' checklists: a day's own, or else the organisation's, or else the standard ones."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from difflib import get_close_matches
from functools import cache
from typing import Any

from django.db import transaction
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text import fold, one_line
from apps.common.triage_systems import active_system, using_system
from apps.common.web.edits import ConflictError
from apps.drills.domain.locking import lock_day
from apps.drills.domain.posts import PostEntry, Posts
from apps.drills.models import Assignment, Drill
from apps.drills.roles import Post
from apps.drills.standard_checklists import item_key, item_name, standard_items

MOST_ITEMS = 40
LONGEST_ITEM = 200
_TARGET = re.compile(r"\s*[(\[]\s*(\d{1,3})\s*min(?:utes?|s)?\.?\s*[)\]]$", re.IGNORECASE)
_BULLET = re.compile(r"^(?:[-–*•·☐□]\s*|\d{1,2}[.)]\s+)")


@dataclass(frozen=True, slots=True)
class ChecklistItem:
    text: str
    target_minutes: int | None = None
    """Counted from the first arrival on scene."""
    key: str = field(default="", compare=False)
    """That of its first wording, once it has been reworded. Marks in a run's log point at it."""

    def __str__(self) -> str:
        return self.text + ("" if self.target_minutes is None else f" ({self.target_minutes} min)")


@dataclass(frozen=True)
class PostChecklist:
    post: Post
    items: Sequence[ChecklistItem]
    is_standard: bool
    is_staff: bool = False

    def subject(self, item: ChecklistItem) -> str:
        """How a mark names the item in a run's log. It outlasts a change to the checklist."""
        return item_name(self.post, item.text)

    @property
    def as_text(self) -> str:
        return "\n".join(map(str, self.items))


def checklists_of(drill: Drill) -> list[PostChecklist]:
    """The players': the six, and those of the further posts that someone holds that day."""
    return [each for each in all_checklists(drill) if not each.is_staff]


def all_checklists(drill: Drill) -> list[PostChecklist]:
    """With the staff's, which may give the scenario away."""
    own = dict(drill.checklists.values_list("post", "items"))
    assignments = Assignment.objects.filter(session__drill=drill).order_by()
    held = set(assignments.values_list("post", flat=True).distinct())
    found = (
        checklist_of(entry, own.get(entry.post, ()))
        for entry in Posts(drill.organisation_id)
        if entry.has_checklist and (entry.post in held or not entry.is_optional)
    )
    # They are printed once for the day, so a scenario of another protocol does not reword them.
    with using_system(drill.system):
        return [each for each in found if each.items]


def checklist_of(entry: PostEntry, of_day: Sequence[Mapping[str, Any]] = ()) -> PostChecklist:
    stored = of_day or entry.items
    own = [ChecklistItem(**item) for item in stored]
    items = own or _standard(entry.post, get_language(), active_system())
    return PostChecklist(entry.post, items, is_standard=not stored, is_staff=entry.is_staff)


def find_checklist(drill: Drill, post: str) -> PostChecklist | None:
    return next((each for each in all_checklists(drill) if each.post == post), None)


def checklists_for(drill: Drill, post: Post) -> list[PostChecklist]:
    return [each for each in all_checklists(drill) if each.post in post.duties]


def read_items(text: str) -> list[ChecklistItem]:
    """An item to a line, typed or pasted from a list. `(2 min)` at its end is its time target."""
    lines = filter(None, (_BULLET.sub("", one_line(x)) for x in text.splitlines()))
    return [
        ChecklistItem(line[: target.start()], int(target[1]))
        if (target := _TARGET.search(line))
        else ChecklistItem(line)
        for line in lines
    ]


@transaction.atomic
def save_checklist(drill: Drill, post: Post, items: Sequence[ChecklistItem]) -> None:
    """No items at all bring the organisation's back."""
    lock_day(drill)
    entry, present = Posts(drill.organisation_id).find(post), find_checklist(drill, post)
    if entry is None or present is None:
        raise ConflictError(None)
    with using_system(drill.system):
        usual = checklist_of(entry).items
    if stored := items_to_store(items, present.items, usual):
        drill.checklists.update_or_create(post=post, defaults={"items": stored})
    else:
        drill.checklists.filter(post=post).delete()


def items_to_store(
    items: Sequence[ChecklistItem], present: Sequence[ChecklistItem], usual: Sequence[ChecklistItem]
) -> list[dict[str, Any]]:
    """Nothing where they are the `usual` ones, which they are if there are none."""
    _check(items)
    items = _with_keys(items or usual, present)
    if [asdict(item) for item in items] == [asdict(item) for item in usual]:
        return []
    return [{k: v for k, v in asdict(item).items() if v != ""} for item in items]


def _with_keys(
    items: Sequence[ChecklistItem], earlier: Sequence[ChecklistItem]
) -> list[ChecklistItem]:
    """An item that was only reworded keeps its key, and so its marks."""
    keys = {fold(each.text): each.key or item_key(each.text) for each in earlier}
    wordings = [fold(item.text) for item in items]
    taken = {keys.get(wording, item_key(wording)) for wording in wordings}
    dropped = {old: key for old, key in keys.items() if old not in wordings and key not in taken}
    for wording in wordings:
        is_new = wording not in keys and item_key(wording) not in keys.values()
        if is_new and (close := get_close_matches(wording, dropped, n=1, cutoff=0.7)):
            keys[wording] = dropped.pop(close[0])
    reworded = {wording: key for wording, key in keys.items() if key != item_key(wording)}
    return [replace(item, key=reworded.get(fold(item.text), "")) for item in items]


@cache
def _standard(post: Post, language: str | None, system: str | None) -> tuple[ChecklistItem, ...]:
    """Kept for each language and protocol, since every tap on a phone is matched against them."""
    return tuple(ChecklistItem(*item) for item in standard_items(post))


def _check(items: Sequence[ChecklistItem]) -> None:
    if len(items) > MOST_ITEMS:
        raise InputError(_("A checklist takes up to %(count)d items.") % {"count": MOST_ITEMS})
    problems, seen = [], set()
    for number, item in enumerate(items, 1):
        words = {"number": number, "count": LONGEST_ITEM}
        if not item.text:
            problems.append(_("Item %(number)d has a time but no words.") % words)
        elif len(item.text) > LONGEST_ITEM:
            problems.append(_("Item %(number)d is longer than %(count)d characters.") % words)
        elif (key := fold(item.text) or item.text) in seen:
            problems.append(_("Item %(number)d is on the list twice.") % words)
        else:
            seen.add(key)
    if problems:
        raise InputError(*problems)
