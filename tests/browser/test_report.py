from playwright.sync_api import expect

from tests.browser.steps import (
    PHONE,
    assert_accessible,
    create_day,
    fill_in_account,
    go_to,
    print_for_real,
)
from tests.pdfs import page_texts


def test_a_report_is_edited_sent_back_approved_and_shared(site, page, new_context):
    print_for_real(site)
    page.goto(f"{site.url}/days/{create_day(page)}/")
    go_to(page, "Report")
    page.get_by_role("button", name="Draft the report").click()
    report = page.url

    page.get_by_role("link", name="Add an area for improvement").first.click()
    page.get_by_label("What was seen").fill("Two people called the hospital.")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Act on it").click()
    expect(page.get_by_label("Issue")).to_have_value("Two people called the hospital.")
    page.get_by_label("Corrective action").fill("Say in the policy who calls.")
    page.get_by_label("Owner's post").fill("Operations chief")
    page.get_by_label("Completion date").fill("2099-01-31")
    page.get_by_role("button", name="Save").click()
    assert_accessible(page)

    go_to(page, "Organisation")
    page.get_by_role("button", name="Invite an evaluator").click()
    evaluator = new_context(viewport=PHONE).new_page()
    evaluator.goto(page.get_by_label("Invitation for a new evaluator").input_value())
    fill_in_account(evaluator, "evaluator")

    # Both edit the summary at once.
    for each, words in ((page, "A good day."), (evaluator, "A hard day.")):
        each.goto(report)
        each.get_by_role("link", name="Edit Summary").click()
        each.get_by_label("Text").fill(words)
    for each in (evaluator, page):
        each.get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert").filter(has_text="A hard day.")).to_be_visible()
    expect(page.get_by_label("Text")).to_have_value("A good day.")
    page.get_by_label("Text").fill("A good, hard day.")
    page.get_by_role("button", name="Save").click()
    assert_accessible(evaluator)

    def send_for_review():
        page.get_by_role("link", name="Read and send for review").click()
        page.get_by_role("button", name="Send for review").click()
        evaluator.goto(site.url)
        evaluator.get_by_role("link", name="Read and approve").click()

    send_for_review()
    assert_accessible(evaluator)
    evaluator.get_by_label("Comment").fill("Rate command.")
    evaluator.get_by_role("button", name="Send back").click()
    page.reload()
    expect(page.get_by_text("evaluator sent it back: Rate command.")).to_be_visible()
    page.get_by_role("link", name="Edit Take command").click()
    page.get_by_label("some challenges").check()
    page.get_by_role("button", name="Save").click()
    send_for_review()
    evaluator.get_by_role("button", name="Approve").click()
    expect(evaluator.get_by_role("heading", name="Approved, version 1")).to_be_visible()
    expect(evaluator.get_by_role("progressbar")).to_be_hidden()

    page.reload()
    page.get_by_role("button", name="Make a link").click()
    link = page.get_by_role("textbox", name="After-action report").input_value()
    page.get_by_role("button", name="Leave out Two people").click()
    expect(page.get_by_text("changed since version 1")).to_be_visible()

    reader = new_context(viewport=PHONE).new_page()
    reader.goto(link)
    expect(reader.get_by_role("heading", name="Areas for improvement", exact=True)).to_be_visible()
    assert_accessible(reader)
    text = " ".join(page_texts(reader.request.get(f"{link}report.pdf").body()))
    assert all(x in text for x in ("A good, hard day.", "by an evaluator", "some challenges (S)"))
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Withdraw").click()
    expect(page.get_by_role("button", name="Make a link")).to_be_visible()
    assert reader.reload().status == 404

    page.goto(f"{site.url}/days/new/")
    expect(page.get_by_text("Say in the policy who calls.")).to_be_visible()
    page.get_by_role("link", name="All corrective actions").click()
    assert_accessible(page)
    page.get_by_role("button", name="Mark as done").click()
    expect(page.get_by_role("heading", name="Nothing is open")).to_be_visible()
