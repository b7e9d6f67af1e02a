import zipfile

from playwright.sync_api import expect

from tests.browser.steps import PHONE, assert_accessible


def test_the_morning_of_the_drill(own_site, page):
    def line(title):
        return page.get_by_role("listitem").filter(has=page.get_by_role("heading", name=title))

    page.get_by_role("link", name="Readiness").click()
    expect(line("Background work")).to_contain_text("(ready)")
    expect(line("Address for phones")).to_contain_text("serve --lan")
    with page.expect_navigation(url="**/readiness/"):
        page.get_by_role("button", name="Back up now").click()
    expect(line("Last backup")).to_contain_text("Made just now")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    with zipfile.ZipFile(download.value.path()) as backup:
        assert b"Lakeside EMS" in backup.read("tables/accounts_organisation.jsonl")
    assert_accessible(page)
    page.set_viewport_size(PHONE)
    assert_accessible(page)
