import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from apps.hospitals.basemap.building import build_base_map
from apps.hospitals.basemap.drawing import draw_view
from apps.hospitals.basemap.shapes import ShapeKind
from apps.hospitals.basemap.style import LAND, STYLES
from apps.hospitals.basemap.viewport import Viewport, to_world
from apps.hospitals.models import Region
from tests.hospitals.maps import Sketch, read

WATER, BUILDING = (STYLES[kind].colour for kind in (ShapeKind.WATER, ShapeKind.BUILDING))


def colours(sketch, letters, zoom=17):
    base_map = build_base_map(read(sketch.xml()))
    views = (Viewport(*to_world(*sketch.at(letter)), zoom, 8, 8) for letter in letters)
    return [
        "#{:02x}{:02x}{:02x}".format(*draw_view(base_map, view).getpixel((0, 0))) for view in views
    ]


@pytest.mark.parametrize("zoom", [15, 21])
def test_water_lies_over_buildings_and_has_its_islands(zoom):
    sketch = Sketch(
        "a       b   r\n x\n  e   f  y\n    i\n  h   g\n\nd       c   s",
        "rs",
    )
    sketch.places |= {"k": (50, -50), "l": (1000, -50), "m": (1000, -250), "n": (50, -250)}
    sketch.way("klmnk", building="yes").way("abc").way("adc").way("efghe")
    sketch.area(["abc", "adc"], ["efghe"], natural="water")
    assert colours(sketch, "xyi", zoom) == [WATER, BUILDING, LAND]


@pytest.mark.parametrize(
    "coast",
    [["abcda"], ["ab", "bcd", "da"], ["dab"], ["ab"]],
    ids=["island", "in pieces", "cut off", "mainland"],
)
def test_the_sea_is_on_the_coastlines_right(coast):
    sketch = Sketch("d      c\n  p   q\n    l\n\na      b\n    s\n\n   t  u", "pq")
    sketch.way("tu", route="ferry")
    for letters in coast:
        sketch.way(letters, natural="coastline")
    assert colours(sketch, "ls") == [LAND, WATER]


def test_an_outline_that_crosses_itself_is_still_drawn():
    sketch = Sketch("a       b  r\n\n x     y\n\nd       c  s", "rs").way("acbda").way("ac")
    assert colours(sketch.area(["acbda", "ac"], natural="water"), "xy") == [WATER, WATER]


def test_a_name_is_drawn_alike_on_both_sides_of_a_tiles_edge():
    sketch = Sketch("a\n  m\n    b").road("amb", name="Triq Ħal Għargħur")
    base_map = build_base_map(read(sketch.xml()))
    middle = to_world(*sketch.at("m"))
    whole = Viewport(*(middle - 200 / Viewport(0, 0, 16, 0, 0).scale), 16, 400, 400)
    halves = replace(whole, width=200), replace(whole, left=middle[0], width=200)
    is_letter = [
        np.asarray(draw_view(base_map, each).convert("L")) < 128 for each in (whole, *halves)
    ]
    assert min(each.sum() for each in is_letter) > 20
    assert (np.hstack(is_letter[1:]) == is_letter[0]).all()


def test_every_map_gets_tiles_with_their_credit_and_the_connected_roads_bounds(web, town, run):
    page = web.get(f"/runs/{run.pk}/areas/").text
    assert "/map/{z}/{x}/{y}.png?v=" in page
    assert "OpenStreetMap contributors" in page
    x, y = (to_world(*town.at("a")) * 2**16).astype(int)
    assert len(Image.open(io.BytesIO(web.get(f"/map/16/{x}/{y}.png").content)).getcolors(9999)) > 2
    assert [web.get(f"/map/{tile}.png").status_code for tile in ("22/0/0", "1/2/0")] == [404, 404]


def test_the_first_view_leaves_out_stray_roads():
    sketch = Sketch("a   b" + " " * 300 + "xy", "ab", "xy")
    sketch.build()
    np.testing.assert_allclose(sketch.report.bounds, [sketch.at("a"), sketch.at("b")])


def test_online_tiles_are_allowed_only_where_they_were_asked_for(web, api, organisation):
    def policy(path):
        return web.get(path).headers["Content-Security-Policy"]

    for bad in (
        "javascript:{z}{x}{y}",
        "https://a.test; script-src */{z}{x}{y}",
        "https://a.test/{z}",
    ):
        assert api.patch("/api/v1/roads/settings/", {"tiles_url": bad}).status_code == 400
    assert "a.test" not in policy("/hospitals/directory/new/")
    api.patch("/api/v1/roads/settings/", {"tiles_url": "https://{s}.a.test/{z}/{x}/{y}.png?key=1"})
    assert Region.objects.get().tiles_url
    assert (
        "https://*.a.test" in policy("/hospitals/directory/new/").split("img-src")[1].split(";")[0]
    )
    assert "a.test" not in policy("/")
