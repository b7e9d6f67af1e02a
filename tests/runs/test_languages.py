from datetime import UTC, datetime, timedelta

import pytest
from django.utils import translation

from apps.common.templatetags.common import percent
from apps.common.text.languages import LANGUAGES
from apps.common.text.translation import by_language, format_date
from apps.debriefs.analysis.notes import colours_in_name
from apps.debriefs.analysis.standards import Standards
from apps.runs.records import AreaKind, EventRecord, RunRecord, describe_event, describe_noter
from apps.runs.records.areas import kind_in_name
from apps.runs.records.kinds import find_kind
from apps.runs.records.matches import Catalogue, hospital_match, treatment_match
from apps.runs.records.vocabulary import Vocabulary, list_treatments
from apps.scenarios.content.bank import cases
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.scripts.spoilers import quotes_title

CALL = datetime(2026, 5, 16, 13, tzinfo=UTC)


def vocabulary_in(language):
    script = built_in_scripts(language)["two-incidents"]
    end = CALL + timedelta(hours=1)
    run = RunRecord(name="Run", time_zone="UTC", call=CALL, end=end, scenario=script)
    return Standards().vocabulary(run)


def test_a_standard_treatment_is_the_same_in_every_language():
    sources = sorted({change.unless for case in cases() for change in case.worsens} - {""})
    ids = by_language(lambda: [treatment_match(translation.gettext(x)).id for x in sources])
    assert len(set(ids["en-gb"])) == len(sources)
    assert all(each == ids["en-gb"] for each in ids.values())


@pytest.mark.parametrize("language", LANGUAGES)
def test_what_one_reader_taps_is_found_for_another(language):
    script = built_in_scripts("de")["two-incidents"]
    with translation.override(language):
        treatments = list_treatments(script)
        items = [duty.match for duty in Standards().duties_in_force()]
    assert len({each.id for each in items}) == len(items)
    with translation.override("de"):
        vocabulary = vocabulary_in("de")
    for catalogue, tapped in ((Catalogue.TREATMENTS, treatments), (Catalogue.ITEMS, items)):
        assert [vocabulary.find(catalogue, x.name).id for x in tapped] == [x.id for x in tapped]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Tourniquet am linken Oberschenkel angelegt", "treatment:tourniquet"),
        ("laccio emostatico applicato alla gamba sx", "treatment:tourniquet"),
        ("O2 mit Maske", "treatment:oxygen"),
        ("Atemwege freigemacht", "treatment:airway open"),
        ("Tourniquet nicht angelegt", None),
        ("laccio non applicato", None),
    ],
)
def test_typed_treatments(words, expected):
    match = vocabulary_in("it").find(Catalogue.TREATMENTS, words)
    assert (match and match.id) == expected


def test_other_german_words_for_a_treatment_or_an_event():
    assert treatment_match("Beckengurt angelegt").id == treatment_match("Pelvic binder").id
    assert [find_kind("Maßnahme"), find_kind("Ankunft Klinik")] == ["treated", "arrived"]


@translation.override("de")
def test_what_is_stored_in_english_is_shown_in_german():
    triaged = EventRecord(CALL, "hospital_triaged", "19", "Nord", "yellow")
    assert describe_event(triaged).endswith("gesichtet als gelb")
    skipped = describe_event(EventRecord(CALL, "skipped", subject="incident 2"))
    assert skipped == "Schadenslage 2 ausgelassen"
    assert [describe_noter("Hospital"), describe_noter("Left")] == ["Klinik", "Left"]
    assert format_date(CALL.replace(month=3), "SHORT_DATE_FORMAT") == "16. März 2026"
    assert percent(0.77) == "77\N{NO-BREAK SPACE}%"


def test_a_hospital_s_nickname_is_asked_once():
    north, south = hospital_match("Uniklinik Nord", 1), hospital_match("Uniklinik Süd", 2)
    meant = [("UKN", north), ("Uniklinik", north), ("Mitte", north), ("Mitte", south)]
    events = tuple(EventRecord(CALL, "left", "1", words, match=match) for words, match in meant)
    end = CALL + timedelta(hours=1)
    run = RunRecord(name="Run", time_zone="UTC", call=CALL, end=end, events=events)
    find = Vocabulary(run, [north, south]).find
    found = [find(Catalogue.DESTINATIONS, words) for words in ("ukn", "Uniklinik", "Mitte")]
    assert found == [north, None, None]


def test_names_of_areas():
    assert kind_in_name("BHP Nord") is kind_in_name("PMA 2") is AreaKind.TREATMENT
    assert kind_in_name("Bereitstellungsraum") is AreaKind.STAGING
    assert colours_in_name("Rotes Zelt") == colours_in_name("tenda rossa") == ("red",)
    assert colours_in_name("Zelt Rotes Kreuz") == colours_in_name("Tenda Croce Rossa") == ()
    assert colours_in_name("Via Verdi") == ()


def test_small_words_give_no_title_away():
    assert not quotes_title("Treffpunkt auf der Wache", "Busunfall auf der Landstraße")
    assert quotes_title("Busunfall an einer Landstraße", "Busunfall auf der Landstraße")
