"""An organisation's posts: the standard ones under its own names, and those that it added."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from apps.drills.models import OwnPost
from apps.drills.roles import MANUAL_POSTS, Place, Post, Role
from apps.drills.roles.posts import COMBINED_POSTS, FURTHER_POSTS, STAFF_POSTS

_STANDARD = (*MANUAL_POSTS, *FURTHER_POSTS, *STAFF_POSTS)


@dataclass(frozen=True)
class PostEntry:
    post: Post
    is_staff: bool
    places: int = 0
    items: Sequence[Mapping[str, Any]] = ()
    """The organisation's own checklist, as it is stored."""

    @property
    def place(self) -> Place:
        return Place(Role.STAFF if self.is_staff else Role.LEADER, self.post)

    @property
    def is_optional(self) -> bool:
        return self.post not in MANUAL_POSTS

    @property
    def has_checklist(self) -> bool:
        return self.post not in COMBINED_POSTS


class Posts:
    """Read with one query."""

    def __init__(self, organisation_id: int) -> None:
        rows = {each.key: each for each in OwnPost.objects.filter(organisation=organisation_id)}
        self.names = {key: row.name for key, row in rows.items()}
        self._entries: dict[str, PostEntry] = {}
        for key in dict.fromkeys([*_STANDARD, *rows]):
            post, row = Post(key).named(self.names), rows.get(key)
            is_staff = post in STAFF_POSTS or bool(row and row.is_staff)
            own = (row.places, row.items) if row else ()
            self._entries[key] = PostEntry(post, is_staff, *own)

    def __iter__(self) -> Iterator[PostEntry]:
        return iter(self._entries.values())

    def find(self, key: str) -> PostEntry | None:
        return self._entries.get(key)

    def place(self, key: str) -> Place | None:
        """From its stored key, which is blank for none."""
        return Place.from_key(key).named(self.names) if key else None

    @property
    def listable(self) -> list[Place]:
        """What a list can have someone down for, short of one card."""
        roles = (Role.RESPONDER, Role.PATIENT, Role.BYSTANDER, Role.EVALUATOR, Role.OBSERVER)
        led = [each.post for each in self if not each.is_staff]
        return [
            *map(Place, (*roles, Role.LEADER, Role.SHADOW)),
            *(each.place for each in self),
            *(Place(Role.EVALUATOR, post) for post in led),
        ]

    def allows(self, place: Place) -> bool:
        """Whether its role and its post go together."""
        if place.card is not None:
            return place.card > 0 and place.role.is_acted
        if place.post is None:
            return place.role is not Role.STAFF
        if place.post == Post.FIELD:
            return place.role is Role.EVALUATOR
        entry = self.find(place.post)
        if entry is None or entry.is_staff:
            return entry is not None and place.role is Role.STAFF
        return place.role in {Role.LEADER, Role.EVALUATOR, Role.SHADOW}
