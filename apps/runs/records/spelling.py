"""Whether typed words can mean a name. Forgiving of how people write, but it never guesses.

Only words that are known to be harmless are passed over. So "tourniquet applied" is a tourniquet,
while "no tourniquet", "tourniquet failed" and "kein Tourniquet" are left for a person to settle.
"""

import re
import unicodedata
from difflib import SequenceMatcher
from functools import lru_cache

from apps.common.text import fold

_SHORT_FORMS = {
    "tq": "tourniquet",
    "saint": "st",
    "sankt": "st",
    "center": "centre",
    "abbindung": "tourniquet",
    "laccio": "tourniquet",
}
_DOUBT = re.compile(r"[?¿✗✘✕❌🚫∅]|[-–−]\s*$")
_ENDING = re.compile(r"(?<=\w{3})(?:led(?<=lled)|ed|s)$")
_ALIKE = 0.88
_SHORTEST_TYPO = 8
_SHORTEST_ABBREVIATION = 3


@lru_cache(maxsize=4096)  # each entry is compared with the same few names
def split_words(text: str) -> tuple[str, ...]:
    """Without case, accents, punctuation, leading zeros, or an English plural or past tense."""
    plain = re.sub(r"['’]", "", unicodedata.normalize("NFKC", text).casefold())
    plain = re.sub(r"\bo2\b", "oxygen", plain)
    words = map(fold, re.findall(r"\d+|[^\W\d_]+", plain))
    return tuple(_ENDING.sub("", _SHORT_FORMS.get(word, word)).lstrip("0") or "0" for word in words)


_DONE = frozenset(
    split_words(
        "a an the is was applied given placed fitted done performed started administered put "
        "angelegt gegeben erfolgt durchgeführt verabreicht ist wurde "
        "applicato applicata posizionato posizionata somministrato eseguito eseguita emostatico"
    )
)
_WHERE_AND_HOW_MUCH = frozenset(
    split_words(
        "on to at in place with via left right both upper lower l r leg legs arm arms thigh hand "
        "foot ankle wrist side mask min lpm litres liters ml mg x "
        "links rechts linker linken linkes rechter rechten rechtes bein oberschenkel oberarm am an "
        "unterschenkel unterarm mit maske liter al alla sul sulla con sinistro sinistra destro "
        "destra sx dx gamba braccio coscia maschera litri"
    )
)
_ANY_PLACE = frozenset(
    split_words(
        "the to at hospital hosp medical centre clinic er ed "
        "krankenhaus klinik klinikum kh spital ins zum zur nach ospedale presidio al di"
    )
)
_ANY_UNIT = frozenset(split_words("the unit number nr nummer numero"))


def is_doubtful(typed: str) -> bool:
    """A question mark, a cross, or a dash for "none"."""
    return _DOUBT.search(typed) is not None


def treatment_key(name: str) -> str:
    """Equal for `Tourniquet` on one card and `tourniquet applied` on another."""
    return " ".join(sorted(set(split_words(name)) - _DONE)) or name


def can_mean_treatment(typed: str, name: str) -> bool:
    """Every word of the name, and besides only that it was given, where and how much."""
    words, wanted = split_words(typed), set(split_words(name)) - _DONE
    rest = {word for word in words if not any(_is_alike(word, each) for each in wanted)}
    return (
        bool(wanted)
        and not is_doubtful(typed)
        and all(any(_is_alike(word, each) for word in words) for each in wanted)
        and all(x.isdecimal() and x != "0" for x in rest - _DONE - _WHERE_AND_HOW_MUCH)
    )


def is_kind_of(name: str, general: str) -> bool:
    """As a traction splint is of a splint, and a `Beckenschiene` of a `Schiene`."""
    words = split_words(name)
    return all(any(word.endswith(each) for word in words) for each in split_words(general))


def can_mean_place(typed: str, name: str) -> bool:
    """`Riverside` or `to Riverside hospital` for `Riverside Methodist Hospital`."""
    return _is_part_of(typed, name, _ANY_PLACE)


def can_mean_resource(typed: str, name: str) -> bool:
    """`amb 1` for `Ambulance 1`."""
    return _is_part_of(typed, name, _ANY_UNIT, abbreviated=True)


def spells_out(typed: str, name: str) -> bool:
    """Of words that can mean a resource: whether they leave no word of its name out."""
    return len(set(split_words(typed)) - _ANY_UNIT) == len(set(split_words(name)) - _ANY_UNIT)


def can_mean_item(typed: str, name: str) -> bool:
    """At least two of its words."""
    return len(set(split_words(typed)) - _DONE) > 1 and _is_part_of(typed, name, _DONE)


def share_a_word(typed: str, name: str) -> bool:
    """Enough to offer the name first."""
    named = set(split_words(name)) - _ANY_PLACE - _DONE
    return any(_is_alike(word, each) for word in split_words(typed) for each in named)


def _is_part_of(
    typed: str, name: str, harmless: frozenset[str], *, abbreviated: bool = False
) -> bool:
    words, named = set(split_words(typed)) - harmless, split_words(name)

    def is_named(word: str) -> bool:
        may_be_cut = abbreviated and len(word) >= _SHORTEST_ABBREVIATION and word.isalpha()
        return any(_is_alike(word, x) or (may_be_cut and x.startswith(word)) for x in named)

    has_a_word = any(not word.isdecimal() for word in words)
    return has_a_word and not is_doubtful(typed) and all(map(is_named, words))


def _is_alike(word: str, other: str) -> bool:
    """A long word may have a slip in it, but not at its start, where `un` or `de` would go."""
    if word == other:
        return True
    is_long = min(len(word), len(other)) >= _SHORTEST_TYPO and word.isalpha()
    return (
        is_long and word[:2] == other[:2] and SequenceMatcher(None, word, other).ratio() >= _ALIKE
    )
