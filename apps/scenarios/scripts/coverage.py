"""What a scenario, or a set of them, gives responders to practise on."""

from collections import Counter
from collections.abc import Iterable

from apps.common.categories import Category
from apps.scenarios.scripts.script import Script
from apps.scenarios.triage import Pathway


def tally(script: Script) -> dict[Category, int]:
    """The injured by category as they are first found, most urgent first."""
    counts = Counter(card.assess(script.rules).category for card in script.injured)
    return {category: counts[category] for category in Category if counts[category]}


def pathway_counts(scripts: Iterable[Script]) -> dict[Pathway, int]:
    """How many of the injured take each of the 16 pathways."""
    counts = Counter(
        card.assess(script.rules).pathway for script in scripts for card in script.injured
    )
    return {pathway: counts[pathway] for pathway in Pathway}


def missing_pathways(scripts: Iterable[Script]) -> list[Pathway]:
    return [pathway for pathway, count in pathway_counts(scripts).items() if not count]
