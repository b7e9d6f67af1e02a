"""When two spellings mean one line of the standing list, and how to tell namesakes apart."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any

from apps.common.text import fold, label_key


def spelling_key(name: str, fillers: Collection[str] = ()) -> str:
    """Equal for `Medic 3` and `MEDIC-03`, but not for `Medic 1-2` and `Medic 12`."""
    words = [fold(word) for word in label_key(name).split()]
    distinctive = [word for word in words if word not in fillers] or words
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(distinctive)) or name.strip()


def labels_of(lines: Iterable[Any]) -> dict[int | None, str]:
    """By id. Where several share a name, each has its agency's after it."""
    lines = list(lines)
    counts = Counter((each.key, each.is_simulated) for each in lines)
    return {
        each.pk: f"{each} ({each.agency})"
        if counts[each.key, each.is_simulated] > 1 and getattr(each, "agency", None)
        else str(each)
        for each in lines
    }
