"""No page or paper shows a pathway's code or a hospital's class without its words."""

import re

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.pemaaf.score.terms import AlertLevel, HospitalClass
from apps.scenarios.domain.library import scenarios_of
from apps.scenarios.printing.papers import Paper, render_paper
from apps.scenarios.triage import Pathway


def visible_words(html):
    """Tooltips and other attributes do not count."""
    page = lxml.html.fromstring(html)
    for unseen in page.xpath("//head | //script | //style | //svg | //option"):
        unseen.drop_tree()
    return " ".join(" ".join(page.itertext()).split())


def assert_pathways_explained(html, where):
    words = visible_words(html)
    shown = set(re.findall(r"\b(?:A[1-7]|C[1-9])\b", words))
    assert shown, where
    assert [code for code in shown if Pathway(code).description not in words] == [], where


@pytest.mark.slow
def test_a_pathways_code_comes_with_its_words(web, organisation):
    scenario = scenarios_of(organisation).first()
    script = scenario.script
    for url in (
        f"/scenarios/?together={scenario.pk}",
        scenario.get_absolute_url(),
        reverse("scenarios:cases", args=[scenario.pk]),
        reverse("scenarios:patients-show", args=[scenario.pk, 1]),
    ):
        assert_pathways_explained(web.get(url).text, url)
    assert_pathways_explained(render_paper(script, Paper.KEY, size="a4"), "the key")
    # Cards are cut apart, so each must explain itself.
    cards = lxml.html.fromstring(render_paper(script, Paper.CARDS, size="a4")).find_class("cut")
    assert len(cards) == len(script.patients)
    for card in cards:
        assert_pathways_explained(html := lxml.html.tostring(card), "a card")
        assert ("GCS " in visible_words(html)) == ("Glasgow Coma Scale" in visible_words(html))


def test_pemaafs_classes_and_levels_come_with_their_words(web, api):
    sheet = b"alert,date,time,distance_km,class,crowding\nFire,2026-05-13,12:00,2,CTZ-NCH,red\n"
    file = SimpleUploadedFile("past.csv", sheet)
    assert api.post("/api/v1/pemaaf/past/", {"file": file}, format="multipart").status_code == 200
    classes, levels = [each.label for each in HospitalClass], [each.action for each in AlertLevel]
    for name, meanings in (
        ("classes", classes),
        ("calculator", classes + levels),
        ("past", classes + levels),
    ):
        words = visible_words(web.get(reverse(f"pemaaf:{name}")).text)
        assert [each for each in meanings if each not in words] == [], name
