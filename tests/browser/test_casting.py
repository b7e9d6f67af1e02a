"""120 people of five agencies are cast from one spreadsheet, with no correction by hand."""

import csv
import io
from collections import Counter

from playwright.sync_api import expect

from apps.demo.domain.county import county_rows
from apps.drills.domain.casting import give_role
from apps.drills.roles.vocabulary import OBSERVER
from tests.browser.steps import LAPTOP, PHONE, assert_accessible, go_to
from tests.browser.test_every_page import become
from tests.days import field, places
from tests.drills.casts import by_name, come, day_with

# What each role in the spreadsheet may come to.
MEANT = {
    "IC": {"leader:command"},
    "Incident Commander": {"leader:command"},
    "Triage officer": {"leader:triage"},
    "Staging": {"leader:staging"},
    "PIO": {"leader:information"},
    "Dispatch": {"leader:dispatch"},
    "Base hospital nurse": {"leader:base_hospital"},
    "Exercise director": {"staff:director"},
    "Controller": {"staff:controller"},
    "Safety Officer": {"staff:safety"},
    "Photos": {"staff:photographer"},
    "VIP": {"observer"},
    **{text: {"evaluator"} for text in ("Evaluator", "evaluator")},
    **{text: {"patient", "bystander"} for text in ("Victim", "Actor")},
    **{text: {"responder", "leader"} for text in ("Responder", "Crew", "Player")},
}


def spreadsheet(rows):
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["Name", "Agency", "Unit", "Shift", "Level", "Role", "Age", "Consent"])
    writer.writerows(rows)
    return {"name": "county.csv", "mimeType": "text/csv", "buffer": text.getvalue().encode()}


def test_120_people_are_cast_from_one_spreadsheet(live_server, page, web, organisation):
    drill, rows = day_with(organisation, 9, 9), list(county_rows())
    for number, key in enumerate(("deck-collapse", "bus-crash"), 1):
        scenario = organisation.scenarios.get(built_in=key)
        drill.sessions.filter(pk=field(drill, number).pk).update(scenario=scenario)
    become(web, page, live_server.url)
    page.set_viewport_size(LAPTOP)
    page.goto(f"{live_server.url}/days/{drill.pk}/people/import/")
    page.get_by_label("Your spreadsheet").set_input_files(spreadsheet(rows))
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("Patient × 33")).to_be_visible()
    page.get_by_role("button", name="Import 120 rows").click()
    go_to(page, "Roles")
    page.get_by_label("Crews play as themselves").check()
    page.get_by_label("Minors with consent may play").select_option(label="Patients of any age")
    page.get_by_role("button", name="Assign the roles").click()
    expect(page.get_by_text("The roles are assigned.")).to_be_visible()
    assert page.locator("#live .notice.warning").all_inner_texts() == []

    one, other = by_name(field(drill)), by_name(field(drill, 2))
    assert (len(one | other), one.keys() & other.keys()) == (120, set())
    assert len({each.person.agency for each in drill.participants.all()}) == 5
    for row in rows:
        key = (one | other)[row.name]
        assert {key, key.partition(":")[0]} & MEANT[row.role], (row, key)
    groups_of_units = {(row.unit, row.name in one) for row in rows if row.unit}
    assert set(Counter(unit for unit, _is_first in groups_of_units).values()) == {1}
    for group in (one, other):
        assert {"leader:command", "staff:controller", "staff:safety"} <= set(group.values())


def test_a_new_post_is_given_in_the_table(live_server, page, web, organisation):
    drill = day_with(organisation)
    first, *_others = come(drill, 8)
    nurses = come(drill, 2, "Nurse")
    become(web, page, live_server.url)
    page.clock.install()
    page.set_viewport_size(LAPTOP)
    page.goto(f"{live_server.url}/days/{drill.pk}/roles/")
    page.get_by_role("button", name="Assign the roles").click()
    page.get_by_role("link", name="Posts").click()
    page.get_by_role("link", name="Add a post").click()
    page.get_by_label("Name").fill("Family Liaison")
    page.get_by_label("Checklist").fill("Open the family room (10 min)")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Back to the roles").click()

    # The keyboard reaches a list before the script that fills it has come.
    cell = page.get_by_label("Person 005: Scenario 1")
    page.route("**/lazy-options.js", lambda route: (cell.focus(), route.continue_()), times=1)
    page.get_by_role("link", name="Table of roles").click()
    cell.select_option(label="Safety Officer")
    page.get_by_label("Find a name").fill("nurse")
    page.get_by_label("Everyone shown").check()
    page.get_by_label("Make the ticked").select_option(label="Family Liaison")
    page.get_by_label("Find a name").fill("")
    give_role(field(drill), first, OBSERVER)
    page.clock.fast_forward(5000)
    expect(page.get_by_text("have changed since this table opened")).to_be_visible()
    page.set_viewport_size(PHONE)
    assert_accessible(page)
    page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_text("Saved.")).to_be_visible()
    held = places(field(drill))
    assert {held[each] for each in nurses} == {f"leader:{organisation.posts.get().key}"}
    assert (held[first], by_name(field(drill))["Person 005"]) == ("observer", "staff:safety")
