"""Whether someone's words would give a scenario away to its players."""

import re
from collections.abc import Iterable

from apps.common.text import fold
from apps.scenarios.scripts.script import Script

_WORD = re.compile(r"[^\W_]+")
_QUOTED_WORDS = 5
# Players know this much already, or learn nothing from it.
_HARMLESS_WORDS = """
a an the and or then of on at in to by with for from after
mass casualty casualties incident mci drill exercise scenario patient patients triage training copy
ein eine einer einem einen der die das dem den des und oder dann von vom auf am im zu zum zur mit
für aus nach bei beim manv massenanfall übung szenario patienten sichtung ausbildung kopie
un uno una il lo la l i gli le e ed o poi di del della dell dei al alla su sul sulla nel nella con
per da dopo maxiemergenza esercitazione paziente pazienti formazione copia
"""
_HARMLESS = frozenset(map(fold, _HARMLESS_WORDS.split()))

Words = tuple[str, ...]


class Spoilers:
    """It knows a scenario's title and whatever quotes the scenario, but not a paraphrase."""

    def __init__(self, scripts: Iterable[Script]) -> None:
        self._phrases: set[Words] = set()
        self._titles: list[str] = []
        for script in scripts:
            self._titles.append(script.title)
            texts = [*script.objective_list, *script.hazard_list]
            texts += [each.message for each in script.injects]
            texts += [script.story, script.dispatch]
            texts += [x for each in script.incidents for x in (each.story, each.dispatch)]
            for text in filter(lambda each: len(_significant_words(each)) > 1, texts):
                self._phrases |= _phrases(_words(text), _QUOTED_WORDS)

    def are_in(self, text: str) -> bool:
        is_quoted = _has(_words(text), self._phrases)
        return is_quoted or any(quotes_title(text, title) for title in self._titles)


def quotes_title(text: str, title: str) -> bool:
    """Two of its significant words in a row are enough."""
    return _has(_significant_words(text), _phrases(_significant_words(title), 2))


def _words(text: str) -> Words:
    return tuple(map(fold, _WORD.findall(text)))


def _significant_words(text: str) -> Words:
    return tuple(x for x in _words(text) if x not in _HARMLESS and not x.isdecimal())


def _phrases(words: Words, length: int) -> set[Words]:
    """Every run of that many words or, of a shorter text, all of it."""
    starts = range(max(1, len(words) - length + 1))
    return {words[start : start + length] for start in starts if words}


def _has(words: Words, phrases: set[Words]) -> bool:
    lengths = range(1, _QUOTED_WORDS + 1)
    return any(words[start : start + n] in phrases for start in range(len(words)) for n in lengths)
