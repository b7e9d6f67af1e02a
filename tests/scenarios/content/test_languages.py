import re

import pytest
from django.utils import timezone, translation

from apps.common.text.languages import LANGUAGES
from apps.scenarios.content.actors import likeliest_mechanism
from apps.scenarios.content.bank import SIDES, case_of, every_case, mechanisms
from apps.scenarios.content.generator import generate_script
from apps.scenarios.content.ready_made import built_in_scripts, ideas, source_scripts
from apps.scenarios.content.translating import reworded, translated
from apps.scenarios.domain.library import scenarios_of
from apps.scenarios.scripts import read_file, tally, write_file
from apps.scenarios.scripts.schema import CHANGES, DETAILS, PATIENTS
from apps.scenarios.scripts.values import values_of
from tests.content_texts import list_texts
from tests.factories import DrillFactory

every_language = pytest.mark.parametrize("language", LANGUAGES)


def test_all_the_prose_is_offered_for_translation_in_whole_sentences():
    texts = list_texts()
    assert {"Severed left brachial artery", "Severed right brachial artery"} <= texts.keys()
    assert {"Tourniquet", "Spilt fuel", "A belted passenger.", "Ambulance 1"} <= texts.keys()
    assert {x for text in texts for x in re.findall(r"{.*?}", text)} == {"{name}"}
    for script in source_scripts().values():
        left = write_file(reworded(script, lambda _field, _line: "-")).decode()
        assert not re.search(r'"[^"\n]*\w \w[^"\n]*"', left)


@every_language
def test_ready_made_scenarios_are_sound_and_keep_their_answers(language):
    for key, script in built_in_scripts(language).items():
        source = source_scripts()[key]
        assert read_file(write_file(script), key) == script
        assert tally(script) == tally(source)
        assert {each.objective for each in script.injects} <= {"", *script.objective_list}
        assert len({x.name for x in script.resources}) == len({x.name for x in source.resources})


@every_language
def test_cases_and_ideas_fit_their_fields(language):
    sided = [case.on_side(side) for case in every_case() for side in SIDES]
    with translation.override(language):
        found = translated(sided)
        details = [idea.details for idea in translated(ideas())]
    changes = [values_of(CHANGES, each) for case in found for each in case.worsens]
    for kind, parts in ((PATIENTS, map(vars, found)), (CHANGES, changes), (DETAILS, details)):
        for part in parts:
            for field in (x for x in kind.fields if x.kind is str and part.get(x.name)):
                assert field.clean(part[field.name]) == part[field.name]
    treatments = {each.unless for case in sided for each in case.worsens}
    assert len({each["unless"] for each in changes}) == len(treatments)


@every_language
def test_a_seed_gives_the_same_patients_in_every_language(language):
    for key in mechanisms():
        source = generate_script(key, size=4, seed=1)
        with translation.override(language):
            script = generate_script(key, size=4, seed=1)
            assert likeliest_mechanism(script) == key
        assert read_file(write_file(script), key) == script
        assert [x.findings for x in script.patients] == [x.findings for x in source.patients]
        assert all(map(case_of, script.patients))
        assert any(card.name in script.injects[1].message for card in script.patients)


@pytest.mark.parametrize(("language", "surname"), [("de", "Müller"), ("it", "Esposito")])
def test_patients_have_local_names(language, surname):
    with translation.override(language):
        script = generate_script("road", size=300, seed=1)
    assert surname in {card.name.split()[-1] for card in script.patients}


def test_the_library_follows_the_organisation_but_a_planned_day_keeps_its_words(organisation):
    planned = scenarios_of(organisation).get(built_in="bus-crash")
    drill = DrillFactory(organisation=organisation)
    drill.sessions.create(kind="scenario", scenario=planned, starts_at=timezone.now(), minutes=60)
    organisation.language = "de"
    library = scenarios_of(organisation)
    with translation.override("it"):
        found = {x.built_in: (x.title, x.script) for x in library.exclude(built_in="")}
    assert found == {key: (x.title, x) for key, x in built_in_scripts("de").items()}
    assert set(library.exclude(built_in="").values_list("language", flat=True)) == {"de"}
    assert library.get(built_in="", pk=planned.pk).script == source_scripts()["bus-crash"]
