from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf
from typing import Self

from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop
from apps.drills.roles.posts import CONTROL_POSTS, MANUAL_POSTS, Post


class Role(Labelled):
    LEADER = "leader", gettext_noop("Leader")
    EVALUATOR = "evaluator", gettext_noop("Evaluator")
    """Of a post's leader or, with no post, of the whole scene."""
    STAFF = "staff", gettext_noop("Staff")
    """They run the exercise, and are not evaluated."""
    SHADOW = "shadow", gettext_noop("Shadow")
    RESPONDER = "responder", gettext_noop("Responder")
    PATIENT = "patient", gettext_noop("Patient")
    BYSTANDER = "bystander", gettext_noop("Bystander")
    OBSERVER = "observer", gettext_noop("Observer")

    @property
    def is_tested(self) -> bool:
        """Whether the scenario must come as a surprise to them."""
        return self in {Role.LEADER, Role.RESPONDER}

    @property
    def is_acted(self) -> bool:
        """Whether it is played from a card."""
        return self in {Role.PATIENT, Role.BYSTANDER}

    @property
    def is_crowd(self) -> bool:
        """Whether its holders have neither posts nor cards."""
        return self in {Role.RESPONDER, Role.OBSERVER}


@dataclass(frozen=True, slots=True)
class Place:
    """A role in full: with its post, or the number of its card."""

    role: Role
    post: Post | None = None
    card: int | None = None

    @property
    def is_shared(self) -> bool:
        """Whether any number of people can hold it."""
        if self.post:
            return self.post not in MANUAL_POSTS
        return self.role.is_crowd or self.role is Role.SHADOW

    @property
    def sees_answers(self) -> bool:
        return self.role is Role.EVALUATOR or self.post in CONTROL_POSTS

    def named(self, names: Mapping[str, str]) -> Self:
        """With the organisation's name for its post."""
        return replace(self, post=self.post.named(names)) if self.post else self

    @property
    def key(self) -> str:
        """Such as `leader:triage`, `patient:4` or `responder`."""
        detail = self.post or self.card
        return f"{self.role}:{detail}" if detail else self.role.value

    @classmethod
    def from_key(cls, key: str) -> Self:
        """Raises `ValueError` for anything that `key` would not have written."""
        role, _colon, detail = key.partition(":")
        if detail.isdecimal():
            return cls(Role(role), card=int(detail))
        return cls(Role(role), Post(detail) if detail else None)

    @property
    def order(self) -> tuple[int, float, int]:
        post = self.post.order if self.post else inf
        return list(Role).index(self.role), post, self.card or 0

    @property
    def title(self) -> str:
        if self.card:
            return f"{self.role.label} {self.card}"
        if self.post is None:
            return _("Scene Evaluator") if self.role is Role.EVALUATOR else self.role.label
        label = self.post.label
        is_standard = self.post in MANUAL_POSTS and not self.post.name
        if self.role in {Role.LEADER, Role.STAFF} and not is_standard:
            return label
        if self.role is Role.LEADER and self.post in {Post.COMMAND, Post.DISPATCH}:
            return _("Dispatcher") if self.post == Post.DISPATCH else label
        if self.role is Role.LEADER:
            return _("%(post)s Leader") % {"post": label}
        if is_standard and self.post == Post.COMMAND:
            label = _("IC")
        return _("%(post)s %(role)s") % {"post": label, "role": self.role.label}

    @property
    def briefing(self) -> str:
        if self in {SCENE_EVALUATOR, FIELD_EVALUATOR}:
            return _("Roam the scene. Help patients with their cards, and note every wrong tag.")
        return {
            Role.LEADER: _("Wait out of sight until you are sent in. Work from your checklist."),
            Role.EVALUATOR: _("Stay with your leader. Mark their checklist, with times."),
            Role.STAFF: _("You help to run the exercise, and do not play. Follow your checklist."),
            Role.SHADOW: _("Follow your leader with the same checklist. Watch, and do not help."),
            Role.RESPONDER: _("Wait out of sight until you are sent in, then report to command."),
            Role.PATIENT: _("Wear your wristband and act your card. Remember how you were tagged."),
            Role.BYSTANDER: _("Act your card. You are not hurt, and should not be tagged."),
            Role.OBSERVER: _("Watch from the observers' area. You speak last at the debrief."),
        }[self.role]


COMMANDER = Place(Role.LEADER, Post.COMMAND)
SCENE_EVALUATOR = Place(Role.EVALUATOR)
FIELD_EVALUATOR = Place(Role.EVALUATOR, Post.FIELD)
RESPONDER = Place(Role.RESPONDER)
OBSERVER = Place(Role.OBSERVER)
