"""The triage categories, most urgent first, and what each protocol calls them."""

from collections.abc import Iterable

from apps.common.text.labelled import Labelled
from apps.common.text.translation import gettext as _
from apps.common.text.translation import gettext_noop
from apps.common.triage_systems import TriageSystem, active_system


class Category(Labelled):
    RED = "red", gettext_noop("Red")
    YELLOW = "yellow", gettext_noop("Yellow")
    GREEN = "green", gettext_noop("Green")
    GREY = "grey", gettext_noop("Grey")
    SILVER = "silver", gettext_noop("Silver")
    BLACK = "black", gettext_noop("Black")

    @property
    def rank(self) -> int:
        """Its place in this list, from 0 for red."""
        return list(Category).index(self)

    @property
    def digit(self) -> str:
        """Where there is room for one character, in any protocol and any language."""
        return "0" if self in NOT_BREATHING else str(self.rank + 1)

    @property
    def colour(self) -> str:
        return super().label

    @property
    def label(self) -> str:
        """Its name under the active protocol, or its colour if none is active."""
        system = active_system()
        if system is None:
            return self.colour
        if self is Category.GREEN and system is TriageSystem.SALT:
            return _("Minimal")
        return _NUMBERED.get(system, {}).get(self) or _(_NAMES[self])

    @property
    def word(self) -> str:
        """Within a sentence, where a name keeps its capitals and a colour has none."""
        return self.label if active_system() else self.colour_word

    @property
    def colour_word(self) -> str:
        return _(_COLOUR_WORDS[self])

    @property
    def label_with_colour(self) -> str:
        """For a list or a paper that cannot show the colour of the tag."""
        return f"{self.label} ({self.colour_word})" if active_system() else self.label

    @property
    def meaning(self) -> str:
        """What its label leaves unsaid."""
        if not active_system():
            return self._urgency
        is_numbered = self in _NUMBERED.get(active_system(), ())
        return f"{self.colour_word}, {self._urgency}" if is_numbered else self.colour_word

    @property
    def _urgency(self) -> str:
        return {
            Category.RED: _("immediate"),
            Category.YELLOW: _("delayed"),
            Category.GREEN: _("minor"),
            Category.GREY: _("expectant"),
            Category.SILVER: _("not breathing"),
            Category.BLACK: _("dead or expectant"),
        }[self]


NOT_BREATHING = frozenset({Category.SILVER, Category.BLACK})
"""Those who stay where they lie. Silver is Ten Second Triage's, which declares nobody dead."""


_COLOUR_WORDS = {
    "red": gettext_noop("red"),
    "yellow": gettext_noop("yellow"),
    "green": gettext_noop("green"),
    "grey": gettext_noop("grey"),
    "silver": gettext_noop("silver"),
    "black": gettext_noop("black"),
}
# Of every category under any protocol, since a single card may follow another.
_NAMES = {
    "red": gettext_noop("Immediate"),
    "yellow": gettext_noop("Delayed"),
    "green": gettext_noop("Minor"),
    "grey": gettext_noop("Expectant"),
    "silver": gettext_noop("Not breathing"),
    "black": gettext_noop("Dead"),
}
_PRIORITIES = {"red": "P1", "yellow": "P2", "green": "P3"}
_SICHTUNGSKATEGORIEN = {"red": "SK I", "yellow": "SK II", "green": "SK III"}
_NUMBERED: dict[TriageSystem | None, dict[str, str]] = {
    TriageSystem.TST: _PRIORITIES,
    TriageSystem.MITT: _PRIORITIES,
    TriageSystem.MSTART: _SICHTUNGSKATEGORIEN,
    TriageSystem.PRIOR: _SICHTUNGSKATEGORIEN,
}


def category_words() -> dict[str, str]:
    """For a sentence's placeholders: `%(red)s` within it, and `%(Red)s` at its start."""
    within = {each.value: each.word for each in Category}
    return within | {each.value.title(): each.label for each in Category}


def category_choices(categories: Iterable[Category] = Category) -> list[tuple[str, str]]:
    return [(category.value, category.label_with_colour) for category in categories]


def colour_choices() -> list[tuple[str, str]]:
    """For the API, whose values mean the same under every protocol."""
    return [(category.value, category.value.title()) for category in Category]
