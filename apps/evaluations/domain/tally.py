"""Forms added up question by question, so that no form can be put together again."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, Self

Answers = dict[str, list[str]]
"""One form: by each answered question's key, what was ticked or written."""


def comment_key(text: str) -> str:
    """Comments that differ only in case or a full stop count as one."""
    return text.casefold().rstrip(".")


@dataclass
class Tally:
    receipts: set[str] = field(default_factory=set)  # one for each form, tied to no answer
    answered: Counter[str] = field(default_factory=Counter)  # forms, by question
    counts: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    def __len__(self) -> int:
        return len(self.receipts)

    def add(self, receipt: str, answers: Answers) -> None:
        self.receipts.add(receipt)
        for key, values in answers.items():
            self.answered[key] += 1
            self.counts[key].update(values)

    def remove(self, receipt: str, answers: Answers) -> None:
        self.receipts.remove(receipt)
        self.answered -= Counter(answers.keys())
        for key, values in answers.items():
            self.counts[key] -= Counter(values)

    def take_from(self, other: "Tally", *, except_for: Collection[str]) -> None:
        """Move its forms here. The answers to some questions may stay behind."""
        self.receipts |= other.receipts
        other.receipts = set()
        for key in other.answered.keys() - except_for:
            self.answered[key] += other.answered[key]
            self.counts[key] += other.counts[key]
            other.forget(key)

    def forget(self, key: str) -> None:
        self.answered.pop(key, None)
        self.counts.pop(key, None)

    def to_json(self) -> dict[str, Any]:
        """Sorted throughout: the same forms give the same bytes in whatever order they came."""
        return {
            "receipts": sorted(self.receipts),
            "questions": {
                key: {"answered": answered, "counts": sorted(self.counts[key].items())}
                for key, answered in sorted(self.answered.items())
            },
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        tally = cls(set(stored.get("receipts", ())))
        for key, question in stored.get("questions", {}).items():
            tally.answered[key] = question["answered"]
            # Erasing a name can make two comments equal.
            for answer, count in question["counts"]:
                tally.counts[key][answer] += count
        return tally
