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
class Backdrop:
    base_map: BaseMap
    credit: str
    is_grey: bool = False

    def draw_under(self, drawing: Drawing, view: Viewport, height: float) -> None:
        if data_uri := _data_uri(self.base_map, view, self.is_grey):
            drawing.add("image", href=data_uri, width=drawing.width, height=height)
            left, right = drawing.width - text_width(self.credit, _CREDIT_SIZE) - 6, drawing.width
            credit = drawing.overlay = Drawing(right, height, "")
            credit.box(left, height - 12, right - 1, height - 1, fill="#fff", fill_opacity=0.85)
            credit.text(
                right - 3, height - 6, self.credit, size=_CREDIT_SIZE, anchor="end", fill=INK_SOFT
            )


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
