from dataclasses import dataclass, field

from apps.common.categories import Category
from apps.drills.lectures.domain.examples import Example
from apps.scenarios.triage.charts import Chart


@dataclass(frozen=True)
class Slide:
    """`layout` names the template in `lectures/layouts/` that draws what is under the title."""

    title: str
    points: tuple[str, ...] = ()
    notes: str = ""
    layout: str = "points"
    rows: tuple[tuple[str, ...], ...] = ()  # a table, whose first row is its head
    posts: dict[str, list[str]] = field(default_factory=dict)  # each name's lines, by its key
    categories: tuple[Category, ...] = ()
    chart: Chart | None = None
    example: Example | None = None

    @property
    def template(self) -> str:
        return f"lectures/layouts/{self.layout}.html"


def table(title: str, notes: str, *rows: tuple[str, ...], point: str = "") -> Slide:
    return Slide(title, (point,) if point else (), notes, "table", rows)
