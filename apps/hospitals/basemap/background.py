"""The base map under a figure."""

import base64
import io
from dataclasses import dataclass
from functools import lru_cache

from PIL import Image

from apps.common.documents.charts import INK_SOFT, Drawing, text_width
from apps.hospitals.basemap.drawing import draw_view
from apps.hospitals.basemap.shapes import BaseMap
from apps.hospitals.basemap.viewport import Viewport

_CREDIT_SIZE = 8


@dataclass(frozen=True)
class Background:
    data_uri: str
    credit: str

    def draw_on(self, drawing: Drawing, width: float, height: float) -> None:
        drawing.add("image", href=self.data_uri, width=width, height=height)

    def credit_on(self, drawing: Drawing, right: float, bottom: float) -> None:
        """Call it last, so that nothing covers it."""
        left = right - text_width(self.credit, _CREDIT_SIZE) - 6
        drawing.box(left, bottom - 12, right - 1, bottom - 1, fill="#fff", fill_opacity=0.85)
        drawing.text(
            right - 3, bottom - 6, self.credit, size=_CREDIT_SIZE, anchor="end", fill=INK_SOFT
        )


def draw_background(
    base_map: BaseMap, credit: str, view: Viewport, *, is_grey: bool = False
) -> Background | None:
    """None where the map has nothing to show."""
    data_uri = _data_uri(base_map, view, is_grey)
    return Background(data_uri, credit) if data_uri else None


@lru_cache(maxsize=64)
def _data_uri(base_map: BaseMap, view: Viewport, is_grey: bool) -> str | None:
    """A debrief's page draws the same views at every visit."""
    picture = draw_view(base_map, view)
    if picture.getcolors(1):
        return None
    file = io.BytesIO()
    small = picture.convert("L") if is_grey else picture.quantize(128, Image.Quantize.MEDIANCUT)
    small.save(file, "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
