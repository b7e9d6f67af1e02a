"""A protocol as a tree of questions. Patients are triaged, and charts drawn, from the same tree."""

from collections.abc import Callable
from dataclasses import dataclass

from apps.common.categories import Category
from apps.common.text.translation import gettext as _
from apps.scenarios.triage.findings import Findings
from apps.scenarios.triage.pathways import Branch, Pathway, Step, TriageOutcome
from apps.scenarios.triage.protocols import Protocol

# Yes or no, and what was found in words.
Answer = tuple[bool, str]


@dataclass(frozen=True)
class Check:
    wording: str  # untranslated; may name `limits`
    answer: Callable[[Findings], Answer]
    limits: dict[str, int] | None = None

    @property
    def text(self) -> str:
        return _(self.wording) % (self.limits or {})


@dataclass(frozen=True)
class Leaf:
    category: Category
    branch: Branch
    rungs = ()

    @property
    def end(self) -> "Leaf":
        return self

    @property
    def pathway(self) -> Pathway | None:
        return self.branch if isinstance(self.branch, Pathway) else None


@dataclass(frozen=True)
class Fork:
    check: Check
    leaves_on: bool  # The answer that leads `aside`; the other leads `onward`.
    aside: "Node"
    onward: "Node"

    @property
    def rungs(self) -> tuple["Fork", ...]:
        """It and those onward of it, which a chart draws as a ladder down to its `end`."""
        return self, *self.onward.rungs

    @property
    def end(self) -> Leaf:
        return self.onward.end


Node = Fork | Leaf


def first_match(*rows: tuple[Check, bool, Node | Branch], otherwise: Branch) -> Node:
    """Ask each row's check in turn, and leave by the first that gives the row's answer."""
    node: Node = Leaf(otherwise.category, otherwise)
    for check, leaves_on, target in reversed(rows):
        aside = Leaf(target.category, target) if isinstance(target, Branch) else target
        node = Fork(check, leaves_on, aside, onward=node)
    return node


def either(check: Check, *, yes: Branch, no: Branch) -> Node:
    return first_match((check, True, yes), otherwise=no)


def follow(node: Node, findings: Findings, protocol: Protocol) -> TriageOutcome:
    steps = []
    while isinstance(node, Fork):
        yes, words = node.check.answer(findings)
        steps.append(Step(node.check.text, words))
        node = node.aside if yes == node.leaves_on else node.onward
    return TriageOutcome(protocol, node.category, node.branch, tuple(steps))
