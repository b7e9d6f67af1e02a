"""Every page and paper of a furnished organisation, in each language."""

import ast
import io
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

import docx
import lxml.html
import pytest
from django.conf import settings

from apps.accounts.models import Link
from apps.common.text.active_language import using_language
from apps.common.web.downloads import DOCX
from tests.conftest import do_queued_jobs, signed_in
from tests.factories import UserFactory
from tests.furnished import contents, furnish
from tests.languages.wording import BRITISH, vocabulary, words_in
from tests.routes import visits

pytestmark = [pytest.mark.slow, pytest.mark.laptop]  # no wording depends on the database
SPOKEN = ("alt", "title", "placeholder", "aria-label", "data-confirm", "hx-confirm")
# The manual, what is typed into a computer, and the lists of places, which the browser translates.
NOT_PROSE = """//script | //style | //code | //pre | //body//*[@lang] | //*[@translate='no']
    | //th[*[@translate='no']]/../td | //option[@value='en-gb' or @value='en-us']
    | //select[contains(@name, 'zone') or contains(@name, 'country') or @name='region']"""
# An attribute that is just a number, or one in a style. A text box may show a decimal comma.
COMMA_FOR_POINT = re.compile(r"^-?\d+,\d+%?$|: *-?\d+,\d|=-?\d+,\d+(?:&|$)")
# Addresses and files, abbreviations, and the names of products and of the made-up town's roads.
NAMES = re.compile(
    r"""\S*[\w/][/@_.][a-z]\S* | \b(?:[A-Z]{2,6}|mcidrill|JumpSTART|mSTaRT|OsmAnd|Wi-Fi|[Pp]olicy)\b
    | Triage\ Sort | Ten\ Second\ Triage | [A-Z]\w+\ (?:Road|Avenue|Highway|Street|Lane)""",
    re.VERBOSE,
)


@cache
def typed_by_the_fixtures():
    """Users' own words are in no catalogue."""
    tests = Path(__file__).parent.parent
    files = [*tests.rglob("furnished.py"), tests / "reports/evidence.py"]
    files += [tests / "sketches.py", tests / "factories.py"]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8"))))
    texts = {x.value for x in nodes if isinstance(x, ast.Constant) and isinstance(x.value, str)}
    phrases = sorted(
        (each for each in texts if re.match("[A-Z]..| [a-z]{5}", each)), key=len, reverse=True
    )
    return re.compile("|".join(rf"\b{re.escape(each)}(?![a-z])" for each in phrases))


def texts_of(markup):
    page = lxml.html.fromstring(markup)
    for each in page.xpath(NOT_PROSE):
        each.drop_tree()
    texts = page.xpath(" | ".join(["//text()", *(f"//@{name}" for name in SPOKEN)]))
    return [typed_by_the_fixtures().sub(" ", NAMES.sub(" ", each)) for each in texts]


def broken_numbers(markup):
    for element in lxml.html.fromstring(markup).iter("*"):
        is_text_box = element.get("type") == "text"
        if element.get("type") == "number" and not element.get("step", "1").isdecimal():
            yield f"{element.get('name')} takes no comma"
        for name, value in element.items():
            if name not in SPOKEN and not is_text_box and COMMA_FOR_POINT.search(value):
                yield f"{name}={value}"


def everything_shown(member, printed):
    """Each address, whether it is a paper, and its markup. Phones choose as the member has."""
    with using_language(member.organisation.language):
        addresses = list(visits(furnish(member.organisation), signed_in(member)))
    for client, url in addresses:
        client.cookies[settings.LANGUAGE_COOKIE_NAME] = member.language
        response = client.get(url)
        if response.status_code != 200 or url.startswith("/manual/"):
            continue
        if response["Content-Type"] == DOCX:
            text = docx.Document(io.BytesIO(response.content)).element.xpath("//w:t/text()")
            yield url, True, f"<html lang='{member.organisation.language}'>{'<br>'.join(text)}"
        elif response["Content-Type"].startswith("text/html") and response.text.strip():
            is_paper = "default-src 'none'" in response.get("Content-Security-Policy", "")
            yield url, is_paper, response.text
        while printed:
            if "<html" in (document := printed.pop()):
                yield url, True, document
    do_queued_jobs()
    yield from (("a job", True, document) for document in printed)


@pytest.mark.parametrize(("language", "readers"), [("de", "it"), ("it", "de")])
def test_no_english_is_left_and_no_paper_is_in_its_readers_language(
    db, blank_pdfs, language, readers
):
    member = UserFactory(organisation__language=language, language=readers)
    english = vocabulary("en") - vocabulary(language) - vocabulary(readers)
    foreign = {x for x in vocabulary(readers) - vocabulary(language) - vocabulary("en") if x[5:]}
    faults, kinds = defaultdict(list), set()
    for url, is_paper, markup in everything_shown(member, blank_pdfs):
        kinds.add(is_paper)
        stated = lxml.html.fromstring(markup).get("lang")
        if stated not in {None, language if is_paper else readers}:
            faults[f"lang={stated}"].append(url)
        for text in texts_of(markup):
            if (words := words_in(text)) & english or (is_paper and words & foreign):
                faults[" ".join(text.split())[:100]].append(url)
        for number in broken_numbers(markup):
            faults[number].append(url)
    keys = words_in(" ".join(Link.objects.values_list("purpose", flat=True)))
    for model, rows in contents().items():
        for word in words_in(str(rows)) & foreign - keys:
            faults[word].append(model)
    assert kinds == {True, False}
    assert not faults, "\n".join(f"{places[0]}: {fault}" for fault, places in faults.items())


def test_americans_read_no_british_wording_or_dates(db, blank_pdfs):
    day_first = re.compile(r"\b\d\d? (?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\w* 20")
    faults = {
        found[0]: url
        for url, _is_paper, markup in everything_shown(
            UserFactory(organisation__language="en-us", language="en-us"), blank_pdfs
        )
        for text in texts_of(markup)
        if (found := BRITISH.search(text) or day_first.search(text))
    }
    assert faults == {}
