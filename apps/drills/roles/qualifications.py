"""What the words of someone's qualification say about the posts that they are fit to lead."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache, partial

from apps.common.text import fold


class Level(IntEnum):
    """From low to high. Words that are not known count as basic."""

    LEARNER = 0
    FIRST_AID = 1
    BASIC = 2
    ADVANCED = 3
    HOSPITAL = 4
    PARAMEDIC = 5
    OFFICER = 6
    CHIEF = 7


_DISPATCHER = r"dispatch\w*|\w*disponent(in)?|operat(ore|rice) (di|della) centrale"
# The first that fits holds, so that a student paramedic is a learner and an EMT-P a paramedic.
_CARE = {
    Level.LEARNER: (
        r"student|trainee|cadet|explorer|probationary|probie|recruit|intern|studentin"
        r"|azubi|auszubildende\w*|in ausbildung|praktikant\w*|anwärter\w*|tirocinante|alliev[oa]"
    ),
    Level.PARAMEDIC: (
        r"paramedics?|medic|emt ?p|n?remt ?p|nrp|pm|ccp|fp c|als|paramedic[oa]"
        r"|notfallsanitäter\w*|notsan|nfs|rettungsassistent\w*|rettass"
    ),
    Level.HOSPITAL: (
        r"nurses?|rn|micn|np|physician|doctor|md|do|pa|\w*(arzt|ärztin|pfleger(in)?|pflegekraft)"
        r"|pflegefach\w+|krankenschwester|lna|medico|infermier[ea]|anestesista"
    ),
    Level.ADVANCED: r"a ?emt|emt ?[ai]|advanced emt|emt (advanced|intermediate)|lpn|lvn",
    Level.BASIC: (
        r"n?r?emts?|emt ?b|emergency medical technician|bls|rettungssanitäter\w*|rettsan|rs"
        r"|soccorrit(ore|rice)"
    ),
    Level.FIRST_AID: (
        r"emr|(first|medical) responder|first aid(er)?|cert|driver|rettungshelfer\w*"
        rf"|(einsatz)?sanitäter(in)?|sanitätshelfer\w*|ersthelfer\w*|autista|{_DISPATCHER}"
    ),
}
_LICENCES = {Level.BASIC, Level.ADVANCED, Level.PARAMEDIC}
"""The levels whose words all name one licence."""
_RANKS = {
    Level.CHIEF: (
        r"(?<!crew )chief|bc|commander|orgl|lna|leitende\w* not\w+|verbandsführer\w*|dss|comandante"
    ),
    Level.OFFICER: (
        r"captain|capt|lieutenant|lt|supervisor|(company|fire|ems|duty) officer"
        r"|(gruppen|zug)führer\w*|\w*wach(en)?leiter\w*|capo ?(squadra|reparto|turno)"
        r"|coordinat(ore|rice)"
    ),
}
_FIRE = r"fire\w*|ff[12]?|rescue|engineer|feuerwehr\w*|\w*brandmeister\w*|vigil[ei] del fuoco|vvf"
_OTHER_SERVICES = (
    r"police|deputy|sheriff|trooper|law enforcement|security"
    r"|polizei\w*|polizist\w*|polizia|carabinier[ei]"
)


@dataclass(frozen=True, slots=True)
class Qualification:
    care: Level = Level.BASIC
    command: Level = Level.BASIC
    is_fire: bool = False
    is_dispatcher: bool = False
    is_known: bool = False


@lru_cache(maxsize=1024)
def read_qualification(text: str) -> Qualification:
    words = _words(text)
    has, care = partial(has_words, words=words), _care_in(words)
    rank = next((level for level, pattern in _RANKS.items() if has(pattern)), None)
    is_fire, is_other = has(_FIRE), has(_OTHER_SERVICES)
    is_known = is_fire or is_other or care is not None or rank is not None
    if care is None:
        care = Level.FIRST_AID if is_other else Level.BASIC
    # Neither a police captain nor a hospital's nurse outranks an EMT at a medical scene.
    command: Level = Level.BASIC if care is Level.HOSPITAL else care
    if rank and (is_fire or not is_other):
        command = rank
    return Qualification(care, command, is_fire, "dispatch" in words or has(_DISPATCHER), is_known)


def includes(qualification: str, wanted: str) -> bool:
    """Whether they are that, in any words: "Captain, NRP" is a captain and a paramedic."""
    licence = _care_in(_words(wanted))
    if licence and licence in _LICENCES and re.fullmatch(_CARE[licence], _words(wanted)):
        return _care_in(_words(qualification)) is licence
    return fold(wanted) in {"", *map(fold, [qualification, *re.split(r"[,/;]", qualification)])}


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", text.casefold().replace(".", "")))


def has_words(pattern: str, words: str) -> bool:
    return re.search(rf"\b({pattern})\b", words) is not None


def _care_in(words: str) -> Level | None:
    return next((level for level, pattern in _CARE.items() if has_words(pattern, words)), None)
