from playwright.sync_api import expect

from tests.browser.steps import PHONE, assert_accessible, print_for_real
from tests.pdfs import page_texts


def answer(page, question, choice):
    group = page.get_by_role("group", name=question, exact=True)
    group.get_by_label(choice, exact=True).check()


def follow(page, name):
    page.get_by_role("link", name=name).click()
    page.wait_for_load_state()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def printed(page, name):
    address = page.get_by_role("link", name=name).evaluate("link => link.href")
    return page_texts(page.request.get(address).body())


def test_a_coordinator_writes_a_scenario_and_prints_it(site, page):
    print_for_real(site)
    page.goto(f"{site.url}/scenarios/")
    for title in ("Two cyclists and a car", "Deck collapse at a lodge", "Campsite blast, then a"):
        page.get_by_label(f"Count the pathways of {title}").check()
    expect(page.locator("#together")).to_contain_text("All 16 pathways are used")
    assert_accessible(page)

    follow(page, "Write your own")
    page.get_by_label("Title").fill("Ferry ramp")
    page.get_by_label("Dispatch call").fill("Respond to the ferry.")
    press(page, "Create the scenario")

    follow(page, "Add a patient")
    verdict = page.locator("#verdict")
    page.get_by_label("Age", exact=False).first.fill("40")
    answer(page, "Walks", "No")
    expect(verdict).to_contain_text("“Breathing” is missing")
    answer(page, "Breathing", "Yes")
    page.locator("[name=respiratory_rate]").fill("36")
    expect(verdict).to_contain_text("36 breaths a minute is more than 30")
    page.get_by_role("textbox", name="Story", exact=True).fill("Crushed by the ramp.")
    page.get_by_text("Change 1").click()
    page.get_by_label("Minute").first.fill("12")
    page.get_by_label("What happens").first.select_option("Dies")
    page.get_by_label("Unless given first").first.fill("Chest decompression")
    expect(verdict).to_contain_text("Dead From minute 12")
    assert_accessible(page)
    press(page, "Save")

    follow(page, "Crushed by the ramp.")
    page.locator("[name=age]").fill("6")
    expect(verdict).to_contain_text("To keep the pathway at 6 years")
    press(page, "Use these vital signs")
    expect(verdict).to_contain_text("JumpSTART C6")
    press(page, "Save")

    follow(page, "Add from the bank")
    page.get_by_label("Find an injury").fill("green wrist")
    expect(page.get_by_role("link", name="As an adult")).to_have_count(1)
    assert_accessible(page)
    follow(page, "As an adult")
    page.set_viewport_size(PHONE)
    assert_accessible(page)
    press(page, "Save")
    expect(page.locator("#tally")).to_contain_text("14 of the 16 pathways are missing")

    follow(page, "Add a resource")
    page.get_by_label("Name").fill("Harbour launch")
    page.get_by_label("Real arrival time").fill("25")
    press(page, "Save")
    assert_accessible(page)

    (cards,) = printed(page, "Actor cards")
    assert "Patient 1 · 6 years Crushed by the ramp." in cards
    assert "IMMEDIATE · red · C6 Fold this strip up. Untreated: Dead at 12 min" in cards
    assert "MINOR · green · A1" in cards
    assert "Harbour launch 25 min" in printed(page, "Answer key")[0]

    # A large one is printed by the worker, while the page shows its progress.
    page.goto(f"{site.url}/scenarios/generate/")
    page.get_by_label("Number of patients").fill("64")
    press(page, "Generate")
    expect(page.locator("#tally")).to_contain_text("64 patients")
    with page.expect_response(
        lambda response: response.ok and response.url.endswith(".pdf")
    ) as pdf:
        page.get_by_role("link", name="Actor cards").click()
    assert len(page_texts(page.request.get(pdf.value.url).body())) == 16


def test_a_planner_imports_their_own_injects_and_cards(site, page):
    def preview(link, text):
        follow(page, link)
        file = {"name": "ours.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.get_by_label("Your spreadsheet").set_input_files(file)
        press(page, "Preview")

    page.goto(f"{site.url}/scenarios/new/")
    page.get_by_label("Title").fill("Stadium")
    press(page, "Create the scenario")

    preview(
        "Import injects",
        "Event #,Event time,Event type,Send to,Event description\n"
        "FD-1,0910,Inject,Dispatch,Smoke in the north stand.\n"
        "FD-2,0925,Contingency,Commander,The gate is locked.\nFD-3,TBD,Inject,All,It rains.\n",
    )
    page.get_by_label("Some injects have no time").select_option("after")
    expect(page.locator("#rows")).to_contain_text("is put at minute 20")
    page.get_by_label("At what time of day does play start?").fill("9:00")
    page.keyboard.press("Enter")
    expect(page.locator("#rows")).to_contain_text("0925 → minute 25")
    press(page, "Import 3 rows")
    expect(page.locator("#injects-2")).to_contain_text("25 min No. FD-2 · Contingency")

    preview(
        "Import patients",
        "Victim,Age,Ambulatory,Respirations,Perfusion,Mental status,Triage\n"
        "1,Adult,No,>30,,,Delayed\n2,40,No,,Radial pulse present,Dazed,Immediate\n",
    )
    page.get_by_label("What does “Dazed” mean").select_option("does not obey")
    page.get_by_label("to fit the sheet's own category").select_option("yes")
    expect(page.locator("#rows")).to_contain_text("Filled in to fit")
    expect(page.locator("#rows")).to_contain_text("The sheet says Delayed, but the findings make")
    press(page, "Import 2 rows")
    expect(page.locator("#patients-2")).to_contain_text("Immediate")
