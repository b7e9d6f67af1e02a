import pytest
from playwright.sync_api import expect

from run import find_chromium
from tests.browser.steps import INSECURE_HOST, create_first_account
from tests.installation import Installation

_PATIENCE_MS = 60_000
expect.set_options(timeout=_PATIENCE_MS)


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    chromium = find_chromium()
    assert chromium, "Chromium is not on the PATH: `python3 run.py test` says how to install it"
    arguments = [
        # Signed-out pages follow the browser, and the tests are in the source's wording.
        "--accept-lang=en-GB",
        # A tab keeps its frame from page to page. No page can tell, and each loads sooner.
        "--enable-features=RenderDocument:level/crashed-frame",
    ]
    return {**browser_type_launch_args, "executable_path": chromium, "args": arguments}


@pytest.fixture(autouse=True)
def _no_script_errors(page):
    """A script error, or anything that the content security policy blocks, fails the test."""
    problems = []
    page.context.set_default_timeout(_PATIENCE_MS)

    def note(message):
        if "Content Security Policy" in message.text:
            problems.append(message.text)

    page.context.on("weberror", lambda error: problems.append(str(error.error)))
    page.context.on("console", note)
    yield
    assert problems == []


@pytest.fixture(scope="package")
def _serving(tmp_path_factory, migrated):
    with Installation(tmp_path_factory.mktemp("site")) as installation:
        installation.copy_database(migrated)
        installation.environment["MCIDRILL_HOSTS"] = INSECURE_HOST
        installation.environment["DJANGO_SETTINGS_MODULE"] = "tests.browser.site_settings"
        yield installation.serve()


@pytest.fixture
def site(_serving, page):
    """A real installation, serving, with `page` signed in to a new organisation on it.

    Starting one takes longer than most tests, so they share it. Assume no ids.
    Its PDFs are blank until the test calls `print_for_real`.
    """
    _serving.data.with_name("blank-pdfs").touch()
    token = _serving.set_up_url.split("/")[-2]
    _serving.query(f"UPDATE accounts_link SET revoked_at = NULL WHERE token = '{token}'")
    _serving.query("UPDATE accounts_user SET username = 'earlier-' || id")
    create_first_account(page, _serving)
    return _serving
