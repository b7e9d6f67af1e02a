import base64
import io
import re

import numpy as np
import pytest
from PIL import Image

from apps.debriefs.figures.heat import draw_heat_map
from apps.hospitals.basemap.background import Backdrop
from apps.hospitals.basemap.building import build_base_map
from tests.hospitals.conftest import upload
from tests.hospitals.maps import Sketch, read
from tests.pdfs import page_texts
from tests.sketches import HERE


@pytest.mark.slow
def test_a_new_base_map_gets_under_the_heat_maps_with_its_credit(web, played, organisation, work):
    def is_credited():
        web.get(f"/runs/{played.pk}/debrief/")
        work()
        page, pdf = (web.get(f"/runs/{played.pk}/debrief{end}") for end in ("/", ".pdf"))
        return ["OpenStreetMap" in text for text in (page.text, "".join(page_texts(pdf.content)))]

    assert is_credited() == [False, False]
    upload(organisation, Sketch("a   b", "ab", projection=HERE).xml())
    work()
    assert is_credited() == [True, True]


def test_the_base_map_and_the_heat_line_up():
    sketch = Sketch("r s\n a", "rs", projection=HERE)
    sketch.places |= {"b": (120, -100), "c": (120, -80), "d": (100, -80)}
    base_map = build_base_map(read(sketch.way("abcda", natural="water").xml()))
    drawing = draw_heat_map(
        {"bounds_m": [60, -150, 180, -30], "cells": [[35, -31, 60]]},
        {"origin": [HERE.lat, HERE.lon], "cell_m": 3, "areas": []},
        [],
        width=400,
        in_feet=False,
        description="",
        backdrop=Backdrop(base_map, "", is_grey=True),
    )
    picture = np.asarray(
        Image.open(io.BytesIO(base64.b64decode(re.search('base64,([^"]*)', drawing.svg())[1])))
    )
    rows, columns = np.nonzero(picture < picture.max())
    # 120 m fill the 280 px of its height, and are centred in its width. A pixel is two dots.
    east, south = 60 + (columns.mean() / 2 - 60) * 120 / 280, 30 + rows.mean() / 2 * 120 / 280
    np.testing.assert_allclose([east, south], [110, 90], atol=0.5)
