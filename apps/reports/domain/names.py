"""Finding people's names in free text, whatever their case, accents or order."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar, cast

from apps.common.categories import Category
from apps.common.text import fold
from apps.common.text.translation import gettext as _

_WORD = re.compile(r"[^\W_]+")
_WITHIN_A_NAME = re.compile(r"[^\n;:()]{0,3}")
# Thai, Lao, Burmese, Khmer, Chinese, Japanese and Korean join a name to the words around it.
_UNSPACED = re.compile("[\u0e00-\u109f\u1780-\u17ff\u2e80-\ud7af]")
_SHORTEST_PART = 3
# In the middle of a name, as in "von der Heide", these are nobody's.
_PARTICLES = frozenset({"von", "vom", "van", "der", "den", "dem", "zum", "zur", "del", "della"})

T = TypeVar("T")
Spans = list[tuple[int, int]]


def replace_spans(value: T, find: Callable[[str], Spans], instead: str) -> T:
    """In a text, or in each text of any JSON."""
    cleaned: Any = value
    if isinstance(value, str):
        for start, end in reversed(find(value)):
            cleaned = cleaned[:start] + instead + cleaned[end:]
    elif isinstance(value, list):
        cleaned = [replace_spans(each, find, instead) for each in value]
    elif isinstance(value, dict):
        cleaned = {key: replace_spans(each, find, instead) for key, each in value.items()}
    return cast(T, cleaned)


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self._whole: dict[str, set[tuple[str, ...]]] = {}
        self.parts: set[str] = set()
        unspaced = []
        # "Volunteer 3" stands in for a name, and is not one.
        for name in (each for each in names if not re.search(r"\d", each) and len(fold(each)) > 1):
            if _UNSPACED.search(name):
                unspaced.append(r" ?".join(map(re.escape, "".join(name.split()))))
            else:
                self._add([fold(word) for word in _WORD.findall(name)])
        self._unspaced = re.compile("|".join(sorted(unspaced, key=len, reverse=True)) or "(?!)")

    def whole_in(self, text: str) -> list[str]:
        return [text[start:end] for start, end in self.spans_in(text)]

    def parts_in(self, text: str) -> list[str]:
        """Given or family names on their own. They may as well be ordinary words."""
        return [text[a:b] for a, b in self.lone_words_in(text, self.parts.__contains__)]

    def lone_words_in(self, text: str, is_wanted: Callable[[str], bool]) -> Spans:
        """The capitalised words outside whole names that are wanted, as `fold` spells them."""
        words = (word for word in _WORD.finditer(text) if not word[0].islower())
        found = [word.span() for word in words if is_wanted(fold(word[0]))]
        whole = self.spans_in(text) if found else []
        return [span for span in found if not any(start <= span[0] < end for start, end in whole)]

    def removed_from(self, value: T) -> T:
        """A text, or any JSON, with every whole name taken out."""
        return replace_spans(value, self.spans_in, _("[name removed]"))

    def _add(self, words: list[str]) -> None:
        own = [words[0], *(set(words[1:-1]) - _PARTICLES), words[-1]] if words else []
        self.parts |= {word for word in own if len(word) >= _SHORTEST_PART}
        if len(words) == 1 and words[0] in set(Category):
            return
        spellings = [words[turn:] + words[:turn] for turn in range(len(words))]
        if len(words) > 2 and len(words[0]) > 1:
            spellings.append([words[0], words[-1]])
        for spelling in spellings:
            self._whole.setdefault(spelling[0], set()).add(tuple(spelling))

    def spans_in(self, text: str) -> Spans:
        """Of whole names: in order, and the longest where several overlap."""
        found = [*self._spaced_spans(text), *(x.span() for x in self._unspaced.finditer(text))]
        spans: Spans = []
        for start, end in sorted(found, key=lambda span: (span[0], -span[1])):
            if not spans or start >= spans[-1][1]:
                spans.append((start, end))
        return spans

    def _spaced_spans(self, text: str) -> Iterator[tuple[int, int]]:
        words = list(_WORD.finditer(text))
        folded = [fold(word[0]) for word in words]
        for first, word in enumerate(words):
            for name in self._whole.get(folded[first], ()):
                last = first + len(name) - 1
                if tuple(folded[first : last + 1]) != name or (last == first and word[0].islower()):
                    continue
                gaps = (text[words[i].end() : words[i + 1].start()] for i in range(first, last))
                if all(map(_WITHIN_A_NAME.fullmatch, gaps)):
                    yield word.start(), words[last].end()
