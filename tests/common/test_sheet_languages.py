from datetime import UTC, date, datetime

import pytest
from django.utils import translation

from apps.common import sheets
from apps.common.categories import Category
from apps.common.sheets.people_rows import name_in
from apps.common.sheets.templates import make_template
from apps.common.text.languages import LANGUAGES
from apps.common.text.translation import by_language
from apps.drills.roles import MANUAL_POSTS, Place, Post, Role
from apps.drills.roles.posts import FURTHER_POSTS, STAFF_POSTS
from apps.drills.roles.words import listed_title, read_role
from apps.drills.sheets.people_layout import people_layout
from apps.hospitals.sheets.layouts import directory_layout, trips_layout
from apps.pemaaf.past_incidents.sheet import incidents_layout
from apps.runs.records.events import event_layout, read_events
from apps.scenarios.content.ready_made import built_in_scripts
from apps.scenarios.sheets.layout import layout, patient_layout
from apps.scenarios.sheets.msel import msel_layout
from apps.scenarios.sheets.reading import script_from_sheet
from apps.scenarios.sheets.triaging import triage_layout, triage_rows
from apps.tracking.loggers.domain.inventory import _inventory_layout
from apps.tracking.loggers.roster import roster_layout

DURING = (datetime(2026, 5, 16, 13, tzinfo=UTC), datetime(2026, 5, 16, 16, tzinfo=UTC))
LAYOUTS = {
    "people": people_layout,
    "hospitals": directory_layout,
    "trips": trips_layout,
    "incidents": incidents_layout,
    "events": lambda: event_layout(UTC, DURING),
    "scenario": lambda: layout(with_examples=True),
    "patients": lambda: patient_layout(with_examples=True),
    "msel": lambda: msel_layout(built_in_scripts()["bus-crash"].injects),
    "loggers": _inventory_layout,
    "roster": roster_layout,
}


def read(text, found, **options):
    data = text.encode() if isinstance(text, str) else text
    sheet = sheets.read_sheet(data, "list.csv", found, **options)
    assert (sheet.problems, sheet.open_questions) == ([], [])
    return sheet


def cells(sheet, *names):
    return [tuple(row[name] for name in names) for row in sheet.rows]


@pytest.mark.parametrize(("writer", "reader"), [("de", "it"), ("it", "en-us")])
@pytest.mark.parametrize("name", LAYOUTS)
def test_a_template_in_one_language_says_the_same_in_another(name, writer, reader):
    with translation.override(writer):
        keyed = LAYOUTS[name]()
        template = make_template(keyed)
        data = sheets.write_csv(template.header, template.examples)
    assert template.header != keyed.header
    expected = read(sheets.write_csv(keyed.header, keyed.examples), LAYOUTS[name]())
    with translation.override(reader):
        found = read(data, LAYOUTS[name]())
    assert [row.values for row in found.rows] == [row.values for row in expected.rows]


def test_every_role_that_an_export_can_have_is_read_back():
    leaders = (*MANUAL_POSTS, *FURTHER_POSTS, Post("own7", "Decon"))
    held = [Place(Role.LEADER, x) for x in leaders] + [Place(Role.STAFF, x) for x in STAFF_POSTS]
    places = [*held, *(Place(role) for role in Role if role is not Role.STAFF)]
    places += [Place(role, post) for role in (Role.EVALUATOR, Role.SHADOW) for post in leaders]
    places += [Place(Role.PATIENT, card=4), Place(Role.BYSTANDER, card=12)]
    for titles in by_language(lambda: list(map(listed_title, places))).values():
        assert [read_role(title, held) for title in titles] == places


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_colour_is_read_back(language):
    with translation.override(language):
        words = [each.colour for each in Category]
    assert list(map(sheets.CATEGORY.read, words)) == list(Category)


@pytest.mark.parametrize(
    "text",
    [
        "Nr.;Name;Vorname;Alter;HiOrg;Funktion;Handy;Telefon (Notfallkontakt);Zusage\n"
        "1;Weiß;Jörg;41;DRK;OrgL;0171 1;0171 9;ja\n2;Kaya;Elif;12 Jahre;;Mimin;;0171 8;zugesagt\n"
        "3;Horn;Uwe;50;ASB;Helfer;;;nein\nGesamt;3\n",
        "N.;Cognome;Nome;ETA;Associazione;Ruolo;Cellulare;Telefono genitore;Partecipa\n"
        "1;Weiß;Jörg;41;DRK;DSS;0171 1;0171 9;sì\n"
        "2;Kaya;Elif;12 anni;;Figurante;;0171 8;confermata\n"
        "3;Horn;Uwe;50;CRI;Soccorritore;;;no\nTotale;3\n",
    ],
)
def test_lists_of_people(text):
    sheet = read(text, people_layout())
    assert list(map(name_in, sheet.rows)) == ["Jörg Weiß", "Elif Kaya"]
    assert cells(sheet, "age", "agency", "phone") == [(41, "DRK", "0171 1"), (12, None, None)]
    assert [row["role"].place.key for row in sheet.rows] == ["leader:command", "patient"]


def test_an_english_eta_is_no_age():
    assert "age" not in read("Name,ETA\nAda Dunn,15\n", people_layout()).headers


@pytest.mark.parametrize(
    "text",
    [
        "Pat.-Nr.;Alter;gehfähig;Atmung;AF;RR;Radialispuls;Bewusstsein;SK\n"
        "1;34 J.;ja;;;120;;;SK III\n"
        "2;40;nein;ja;22/min;130/80;tastbar;befolgt Aufforderungen;gelb\n"
        "3;40;nein;ja;24;70;nicht tastbar;;SK I (rot)\n"
        "4;40;nein;atmet erst nach Freimachen der Atemwege;;;;;rot\n"
        "5;40;nein;ja;20;k. A.;kräftig;nicht ansprechbar;rot\n",
        "N.;Età;Cammina;Respiro;FR;PA;Polso radiale;Coscienza;Codice colore\n"
        "1;34 anni;sì;;;120;;;verde\n"
        "2;40;no;presente;22 atti/min;130/80;presente;vigile e esegue ordini semplici;giallo\n"
        "3;40;non deambula;sì;24;70;assente;;codice rosso\n"
        "4;40;no;respira dopo apertura delle vie aeree;;;;;rosso\n"
        "5;40;no;sì;20;n.d.;forte;incosciente, non esegue ordini;rosso\n",
        "Patient;Alter;Vitalwerte\n"
        "1;34;gehfähig\n"
        "2;40;nicht gehfähig, AF 22, RR 130, Radialispuls tastbar, befolgt Aufforderungen\n"
        "3;40;liegend, AF 24, RR 70/40, kein Radialispuls\n"
        "4;40;liegend, atmet nach Freimachen der Atemwege\n"
        "5;40;liegend, AF 20, Rekap 1 s, bewusstlos\n",
    ],
)
def test_lists_of_patients(text):
    sheet = read(text, triage_layout())
    pathways = [result.pathway for _label, result in triage_rows(sheet, 8)]
    assert (pathways, sheet.problems) == (["A1", "A7", "A5", "A3", "A6"], [])
    assert script_from_sheet(read(text, layout())).patients[1].findings.systolic_pressure == 130


@pytest.mark.parametrize(
    "text",
    [
        "Drehbuch\nLfd. Nr.;Tag;Uhrzeit;Von;An;Einlage;Erwartete Maßnahmen\n"
        "1;Samstag;9.00 Uhr;A;B;Eins;C\n2;Sonntag;09:15;A;B;Due;C\n",
        "Cronoprogramma\nN°;Giorno;Orario;Da;A;Evento;Azione attesa\n"
        "1;sabato;ore 9.00;A;B;Eins;C\n2;domenica;09:15;A;B;Due;C\n",
    ],
)
def test_lists_of_injects(text):
    injects = script_from_sheet(read(text, layout(), alternatives=[msel_layout()])).injects
    assert [(x.minute, x.sender, x.recipient, x.message, x.expected_action) for x in injects] == [
        (0, "A", "B", "Eins", "C"),
        (24 * 60 + 15, "A", "B", "Due", "C"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Klinik;Breitengrad;Längengrad;Traumazentrum;Fachabteilungen;Landeplatz;"
        "SK I;SK II;OP-Säle\n"
        "Nord;48,1;11,5;ÜTZ;Intensivmedizin und Neurochirurgie;ja;2;5;4\n",
        "Denominazione struttura;Latitudine;Longitudine;Centro traumi;Reparti;Elisuperficie;"
        "Codici rossi;Posti gialli;Sale operatorie\n"
        "Nord;48,1;11,5;CTS;Rianimazione e neurochirurgia;sì;2;5;4\n",
    ],
)
def test_lists_of_hospitals(text):
    sheet = read(text, directory_layout())
    found = [sheet.rows[0][name] for name in sheet.headers]
    assert found == ["Nord", 48.1, 11.5, 1, "intensive_care, neurosurgery", True, 2, 5, 4]


@pytest.mark.parametrize(
    "text",
    [
        "Uhrzeit;Ereignis;Patient;SK\n14.05 Uhr;gesichtet;1;SK II\n14.30;Abtransport;1;\n",
        "Ora;Evento;Paziente;Codice\nore 14.05;triage;1;giallo\n16/05/2026 14.30;partito;1;\n",
    ],
)
def test_lists_of_times(text):
    events = read_events(read(text, event_layout(UTC, DURING)))
    found = [(f"{x.time:%d %H:%M}", x.kind, x.value) for x in events]
    assert found == [("16 14:05", "triaged", "yellow"), ("16 14:30", "left", "")]


@pytest.mark.parametrize(
    "text", ["Sa., 16.05.2026", "Samstag, den 16. Mai 2026", "sabato 16 maggio 2026"]
)
def test_dates_with_their_weekday(text):
    assert sheets.Day().reader([text], None)(text) == date(2026, 5, 16)
