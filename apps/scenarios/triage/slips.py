"""Where someone must have left the right path, to end at a wrong category."""

from apps.common.categories import Category
from apps.scenarios.triage.findings import Findings
from apps.scenarios.triage.pathways import Step, TriageOutcome
from apps.scenarios.triage.rules import TREES
from apps.scenarios.triage.tree import Fork, Leaf, Node


def missed_steps(findings: Findings, result: TriageOutcome, tag: Category) -> list[Step]:
    """The steps of `result` at which the other answer leads to `tag`.

    Those that lead straight there are the likelier. Where none leads there, it is the step that
    decides. A score has no path, so any of its items may be the one.
    """
    if tag is result.category:
        return []
    node = TREES.get(result.protocol)
    if node is None:
        return list(result.steps)
    direct: list[Step] = []
    indirect: list[Step] = []
    for step in result.steps:
        if isinstance(node, Fork):
            goes_aside = node.check.answer(findings)[0] == node.leaves_on
            node, other = (node.aside, node.onward) if goes_aside else (node.onward, node.aside)
            if tag in _categories(other):
                (direct if isinstance(other, Leaf) else indirect).append(step)
    return direct or indirect[-1:] or [result.steps[-1]]


def _categories(node: Node) -> set[Category]:
    if isinstance(node, Leaf):
        return {node.category}
    return _categories(node.aside) | _categories(node.onward)
