"""What the words on a card say about a patient.

A cell is understood only if every clause of it is. Anything else gives None, and is asked about.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any

from apps.scenarios.sheets.ranges import Range, read_measure, simplify
from apps.scenarios.triage import Avpu

CardValues = dict[str, Any]
"""Fields of a card, each with a value or a `Range`."""
Patterns = Sequence[tuple[str, CardValues]]

NORMAL_RATE = Range(12, 53)
"""Stands for whatever is normal at the patient's age."""
QUICK_REFILL, SLOW_REFILL = Range(high=1.9), Range(low=2.1)
REFILL_STEP = 0.1
LONGEST = 200

_NOT = r"(?:no|not|non|cannot|cant|can not|unable|doesnt|wont|fails|without|nicht|keine?n?)"
_FILLERS = re.compile(r"\b(?:is|are|has|does|do(?= not)|to|the|patient|initial(?:ly)?|very)\b")
_CLAUSES = re.compile(r"(?<!\d),|,(?!\d)|[;/()&]|\.(?: |$)|(?<!\d) - |\b(?:and|but|with|und)\b")
_SIGNS = re.compile(r"(?i)[;\n]|,(?!\d)| (?=(?:rr|hr|bp|crt|gcs|spo2|capillary)(?![a-z]))")
_GERMAN_SIGNS = re.compile(
    r"(?i)\b(?:af|hf|puls|rekap|atmung|atemfrequenz|herzfrequenz)(?![a-z])|\brr\W*\d+ ?/ ?\d"
)
_PER_MINUTE = re.compile(r"(?:/|per|pro) ?min(?:ute)?\b\.?|/m\b|(?<![a-z])[br]pm\b")
_SECONDS = re.compile(r"(?<![a-z])(?:s|secs?|seconds?|sek|sekunden)\b\.?")

_WALKS = r"(?:walk(?:s|ing|ed)?|ambula(?:tory|ting|tes?|nt)|mobile|gehfa[e]?hig|gehend)"
_WALKING: Patterns = (
    (rf"{_NOT} ?(?:able )?{_WALKS}|cannot|unable|immobile|gehunfahig", {"walks": False}),
    (r"lying(?: down)?|supine|prone|trapped|pinned|carried|stretcher|litter", {"walks": False}),
    (r"liegend|bettlagerig|eingeklemmt", {"walks": False}),
    (rf"(?:can |able )?{_WALKS}(?: wounded| unaided| around)?|able|limp(?:s|ing)", {"walks": True}),
)

_BREATHES = r"(?:spontaneous )?(?:breath(?:s|es?|ing)?|resp(?:s|irations?)?|atmung|atmet)"
_APNOEIC = (
    rf"(?:still )?(?:{_NOT}(?: {_BREATHES}| change)?"
    r"|0|none|nil|absent|apno?e(?:a|ic)?|atemstillstand)"
)
_RESUMES = rf"(?:yes|\d+|(?:starts |begins )?{_BREATHES}(?: starts| resumes)?|starts|resumes)"
_AIRWAY = (
    r"(?:(?:open(?:ing)?|(?:re)?positioning) )?(?:airway|head tilt|jaw thrust|repositioning)"
    r"(?: open(?:ed|ing)?| (?:re)?position(?:ed|ing)| maneuver| manoeuvre)?"
)
_RESCUE = r"(?:\d )?rescue breaths"
_AFTER = r"(?:after|when|once|on|if)"
_FOUND_APNOEIC = {"breathing": False, "breathes_after_airway": False}
_BREATHING: Patterns = (
    (rf"(?:{_APNOEIC} (?:even )?|even ){_AFTER} {_AIRWAY}", _FOUND_APNOEIC),
    (
        rf"(?:{_RESUMES} (?:only )?|only ){_AFTER} {_AIRWAY}|{_APNOEIC} until {_AIRWAY}",
        _FOUND_APNOEIC | {"breathes_after_airway": True},
    ),
    (
        rf"(?:{_APNOEIC} (?:even )?|even ){_AFTER} {_RESCUE}",
        _FOUND_APNOEIC | {"breathes_after_rescue_breaths": False},
    ),
    (
        rf"(?:{_RESUMES} (?:only )?|only ){_AFTER} {_RESCUE}|{_APNOEIC} until {_RESCUE}",
        _FOUND_APNOEIC | {"breathes_after_rescue_breaths": True},
    ),
    (rf"{_APNOEIC}|{_BREATHES} absent", {"breathing": False}),
    (rf"yes|present|spontaneous|{_BREATHES}(?: present)?", {"breathing": True}),
    (r"talking|speaking|crying|screaming|regular|irregular|shallow|deep", {"breathing": True}),
    (r"noisy|wheez(?:y|ing)|unlabou?red", {"breathing": True}),
    (r"labou?red|distress(?:ed)?|gasping", {"breathing": True, "respiratory_distress": True}),
    (r"normal(?:ly)?|wnl|ok", {"respiratory_rate": NORMAL_RATE}),
    (r"fast|rapid(?:ly)?|tachypno?eic", {"respiratory_rate": Range(low=21)}),
    (r"slow(?:ly)?", {"respiratory_rate": Range(1, 14)}),
)

_PULSE = r"(?:radial|distal|peripheral|wrist|pulses?|puls|radialis(?:puls)?)"
_FELT = r"(?:present|palpable|felt|tastbar|vorhanden|intact|yes|\+|[1-4]\+)"
_QUALITY = r"(?:strong|weak|thready|faint|bounding|rapid|fast|slow|regular|irregular|normal|good)"
_CIRCULATION: Patterns = (
    (
        rf"(?:{_NOT}|absent|-)(?: palpable)?(?: ?{_PULSE})+(?: {_FELT})?"
        rf"|(?:{_PULSE} )*(?:absent|none|nil|no|-|{_NOT} {_FELT})|pulseless|impalpable"
        r"|carotid(?: pulse)? only|only carotid(?: pulse)?",
        {"pulse": False},
    ),
    (rf"(?:(?:{_PULSE}|{_FELT}|{_QUALITY}) ?)+", {"pulse": True}),
    (r"carotid(?: pulse)?(?: present)?", {}),
)
_REFILL_NAME = re.compile(r"\b(?:cap(?:illary)?\.? ?refill(?: time)?|refill|crt?|rekap)\b")
_REFILL: Patterns = (
    (r"normal|brisk|good|quick|immediate|wnl|ok", {"capillary_refill": QUICK_REFILL}),
    (r"delayed|slow|sluggish|prolonged|poor|absent|none", {"capillary_refill": SLOW_REFILL}),
)

_OBEYS = r"(?:(?:obey|follow)(?:s|ing)?(?: simple)?(?: commands?| instructions?)?|befolgt \w+)"
_RESPONDS = r"(?:(?:responds?|responsive|response|reacts)(?: only)? )?"
_PAIN = r"pain(?:ful)?(?: stimul(?:i|us))?(?: only)?"
_MIND: Patterns = (
    (rf"{_NOT} (?:able )?{_OBEYS}|{_NOT} do", {"obeys": False}),
    (rf"(?:can |able )?{_OBEYS}|can do", {"obeys": True}),
    (r"a|alert|awake|normal|wach|oriented(?: x ?[34])?|a ?o ?x? ?[34]?", {"avpu": Avpu.ALERT}),
    (rf"v|{_RESPONDS}(?:voice|verbal(?: stimul(?:i|us))?)", {"avpu": Avpu.VOICE}),
    (
        rf"p inappropriate|postur(?:es|ing)(?: {_PAIN})?|decerebrate|decorticate"
        rf"|(?:inappropriate response|responds inappropriately) {_PAIN}",
        {"avpu": Avpu.PAIN_INAPPROPRIATE},
    ),
    (
        rf"p|p appropriate|{_RESPONDS}(?:appropriately |locali[sz]es |withdraws from )?{_PAIN}",
        {"avpu": Avpu.PAIN},
    ),
    (
        rf"u|unresponsive|unconscious|bewusstlos|{_NOT} ?respon(?:se|sive|ding)"
        rf"|(?:unresponsive|no response) (?:{_PAIN}|stimuli)",
        {"avpu": Avpu.UNRESPONSIVE},
    ),
    (r"crying|screaming|anxious|scared|calm|talking|conscious|in pain", {}),
)
# Someone like this may or may not obey, so the words settle nothing by themselves.
_MUDDLED = re.compile(r"\b(?:confused|disoriented|dazed|drowsy|altered|agitated|moaning)\b")

_AGES: Patterns = (
    (r"newborn|neonate|neugeborenes", {"age": 0}),
    (r"infant|baby|saugling", {"age": Range(0, 0.9, usual=0.5)}),
    (r"toddler|kleinkind", {"age": Range(1, 3, usual=2)}),
    (r"child|kid|boy|girl|pa?ediatric|peds?|kind", {"age": Range(1, 8, usual=6)}),
    (
        r"teen(?:ager|age boy|age girl|age)?|adolescent|jugendlicher?",
        {"age": Range(13, 19, usual=15)},
    ),
    (r"young adult", {"age": Range(18, 30, usual=24)}),
    (r"adult|erwachsener?|erwachsen", {"age": Range(18, 120, usual=35)}),
    (r"middle aged?", {"age": Range(40, 65, usual=50)}),
    (r"elderly(?: adult)?|senior|geriatric|older adult", {"age": Range(65, 120, usual=75)}),
)
_SEX = re.compile(
    r"\b(?:male|female|man|woman|mannlich|weiblich)\b|(?<![a-z])[mfw]$|^[mfw](?![a-z])"
)
_AGE_UNITS = {
    r"y/o|y\.o\.?|yo|y|yrs?|years?|j|jahre": 1,
    r"m/o|mos?|mths?|months?|monate": 12,
    r"wks?|weeks?|wochen": 52,
    r"days?|tage": 365,
}


def read_walking(text: str) -> CardValues | None:
    return _read_clauses(simplify(text), lambda clause: _look_up(clause, _WALKING))


def read_breathing(text: str) -> CardValues | None:
    def read(clause: str) -> CardValues | None:
        rest = re.sub(rf"\b(?:rr|af|rate|at)(?![a-z])[:=]?|\b{_BREATHES}\b", "", clause).strip(" :")
        if (rate := read_measure(rest)) is not None:
            return {"respiratory_rate": rate}
        said = _look_up(clause, _BREATHING) or _look_up(rest, _BREATHING)
        if said is None and (found := re.fullmatch(r"(\d+) (\D+)", rest)):
            manner = _look_up(found[2], _BREATHING)
            return manner and manner | {"respiratory_rate": float(found[1])}
        return said

    text = _PER_MINUTE.sub("", simplify(text))
    return _read_clauses(re.sub(r"\bwith (?=airway|head|jaw|open)", "after ", text), read)


def read_pulse(text: str) -> CardValues | None:
    """A number with no unit is a heart rate."""
    return _read_circulation(text, longest_refill=0)


def read_heart_rate(text: str) -> CardValues | None:
    rate = read_measure(simplify(text))
    return read_pulse(text) if rate is None else {"heart_rate": rate}


def read_perfusion(text: str) -> CardValues | None:
    """A small number with no unit is a refill, and a large one a heart rate."""
    # "Slow" alone could be either, and only one of the two is red.
    return None if simplify(text) == "slow" else _read_circulation(text, longest_refill=10)


def read_refill(text: str) -> CardValues | None:
    names_pulse = re.search(_PULSE, simplify(text))
    return _read_circulation(text, 60) if names_pulse else _read_refill(simplify(text))


def read_mental_status(text: str) -> CardValues | None:
    text = re.sub(r"\ba ?[&+/] ?o", "ao", simplify(text))
    text = re.sub(r"^p(?:ain)? ?\(?((?:in)?appropriate)\)?$", r"p \1", text)
    plain = _MUDDLED.sub("", text)
    said = _read_clauses(plain, lambda clause: _look_up(clause, _MIND))
    return said if plain == text or "obeys" in (said or {}) else None


def read_age(text: str) -> CardValues | None:
    """In `34 M` the M is taken for a sex. The caller has seen to it that it is not for months."""
    text = _SEX.sub("", re.sub(r"[()]|,(?!\d)|(?<=[a-z])-|-(?=[a-z])", " ", simplify(text)).strip())
    text = " ".join(re.sub(r"\b(?:old|aged?|alt)\b(?<!middle aged)", "", text).split()).strip("/ ")
    if decade := re.fullmatch(r"(?:(?:early|mid|late) )?([1-9]0)(?:s| something)", text):
        return {"age": Range(int(decade[1]), int(decade[1]) + 9, usual=int(decade[1]) + 5)}
    if both := re.fullmatch(r"(\d\d?) ?(?:y|yrs?|years?) (\d\d?) ?(?:mos?|months?)", text):
        return {"age": int(both[1]) + int(both[2]) / 12}
    # In "Child (6)" the word adds nothing.
    text = re.sub(rf"^(?:{'|'.join(word for word, _age in _AGES)}) (?=\d)", "", text)
    for unit, in_a_year in _AGE_UNITS.items():
        age = read_measure(re.sub(rf"(?<![a-z])(?:{unit})\.?$", "", text), step=0.1)
        if isinstance(age, Range):
            return {"age": Range(age.low / in_a_year, age.high / in_a_year)}
        if age is not None:
            return {"age": age / in_a_year}
    return _look_up(text, _AGES)


def read_pressure(text: str) -> CardValues | None:
    found = re.fullmatch(
        r"(?:(?:bp|blood pressure):? ?)?(\d{1,3})(?: ?/ ?(?:(\d{1,3})|p|palp|-))?(?: ?mm ?hg)?",
        simplify(text),
    )
    if found is None:
        return None
    diastolic = {"diastolic_pressure": int(found[2])} if found[2] else {}
    return {"systolic_pressure": int(found[1]), **diastolic}


def without_german_rr(text: str) -> str:
    """In German, RR is the blood pressure."""
    is_german = _GERMAN_SIGNS.search(text)
    return re.sub(r"(?i)\brr(?![a-z])", "BP", text) if is_german else text


def read_vital_signs(text: str) -> CardValues | None:
    """Several findings, each of which says what it is: `RR 36, no radial pulse, BP 80/50`."""
    said: CardValues | None = {}
    for part in filter(None, (each.strip(" .") for each in _SIGNS.split(text))):
        words = simplify(part)
        if re.fullmatch(r"(?:spo2|sats?|o2 sat|temp)\W*[\d.]+ ?[%°cf]*", words):
            continue  # No card has these.
        if found := re.fullmatch(r"gcs\W*(\d\d?)", words):
            more: CardValues | None = {"gcs": int(found[1])}
        else:
            reads = (read for label, read in _LABELLED if re.search(label, words))
            more = next(reads, read_mental_status)(part) or read_walking(part)
        if more is None or (said := merge(said or {}, more)) is None:
            return None
    return said or None


_LABELLED = (
    (r"^(?:bp|blood pressure)", read_pressure),
    (r"^hr(?![a-z])", read_heart_rate),
    (rf"{_PULSE}|{_REFILL_NAME.pattern}", read_perfusion),
    (rf"^rr|\b{_BREATHES}\b|apno?e|airway", read_breathing),
)


def merge(said: CardValues, more: CardValues) -> CardValues | None:
    """Both, or None if they disagree. A number outweighs a word such as "fast"."""
    merged = dict(said)
    for name, value in more.items():
        if isinstance(merged.setdefault(name, value), Range) and not isinstance(value, Range):
            merged[name] = value
        elif merged[name] != value and isinstance(merged[name], Range) == isinstance(value, Range):
            return None
    return merged


def _read_circulation(text: str, longest_refill: float) -> CardValues | None:
    def read(clause: str) -> CardValues | None:
        if _REFILL_NAME.search(clause) or _SECONDS.search(clause):
            return _read_refill(clause)
        if (said := _look_up(clause, _CIRCULATION)) is not None:
            return said
        rest = re.sub(rf"\b(?:{_PULSE}|{_FELT}|{_QUALITY}|hr|at)\b:?", "", clause)
        measure = read_measure(rest)
        if measure is None:
            return None
        if measure == 0:
            return {"pulse": False}
        size = measure if not isinstance(measure, Range) else measure.low or measure.high
        if size <= longest_refill:
            return _read_refill(clause)
        is_felt = re.search(rf"\b(?:radial|{_FELT}|{_QUALITY})\b", clause)
        return {"heart_rate": measure} | ({"pulse": True} if is_felt else {}) if size > 10 else None

    words = _PER_MINUTE.sub("", simplify(text))
    return None if words == "-" else _read_clauses(words, read)


def _read_refill(clause: str) -> CardValues | None:
    rest = _SECONDS.sub("", _REFILL_NAME.sub("", clause)).strip(" :=")
    seconds = read_measure(rest, REFILL_STEP)
    return _look_up(rest, _REFILL) if seconds is None else {"capillary_refill": seconds}


def _read_clauses(text: str, read: Callable[[str], CardValues | None]) -> CardValues | None:
    said: CardValues | None = {}
    for clause in filter(None, map(str.strip, _CLAUSES.split(text))):
        more = read(clause)
        if more is None or (said := merge(said or {}, more)) is None:
            return None
    return said or None


def _look_up(clause: str, patterns: Patterns) -> CardValues | None:
    words = " ".join(_FILLERS.sub("", re.sub(r"(?<=\w)-(?=\w)|[:!]", " ", clause)).split())
    return next((dict(said) for pattern, said in patterns if re.fullmatch(pattern, words)), None)
