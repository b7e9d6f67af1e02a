import hashlib
import os
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from celery import current_app
from django.core.cache import caches
from django.db.backends.postgresql.operations import DatabaseOperations
from django.test import Client
from django.urls import resolve
from hypothesis import HealthCheck, settings
from rest_framework.test import APIClient

from apps.accounts.domain.tokens import issue_token
from apps.accounts.models import MemberRole
from apps.common.documents import pdf
from apps.common.operating_system import once_closed
from apps.common.storage.atomic_write import writing_whole
from apps.jobs.models import Job
from tests.factories import OrganisationFactory, RunFactory, UserFactory
from tests.installation import Installation
from tests.pdfs import blank_engine
from tests.servers import POSTGRESQL

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if {"browser", "faults"} & set(item.path.relative_to(Path(__file__).parent).parts):
            item.add_marker(pytest.mark.slow)
    config.hook.pytest_deselected(items=[item for item in items if not _is_for_this_pass(item)])
    items[:] = filter(_is_for_this_pass, items)
    yield
    # So that no process is left alone with a long one, the quick ones come last. The longest,
    # which walk every route, lie in the top folder and come first.
    items.sort(key=lambda item: (not item.get_closest_marker("slow"), len(item.path.parts)))


def _is_for_this_pass(item):
    """The pass on PostgreSQL and Redis has whatever touches the database, bar the browser."""
    if item.get_closest_marker("server"):
        return bool(POSTGRESQL)
    if not POSTGRESQL:
        return True
    if "page" in item.fixturenames or item.get_closest_marker("laptop"):
        return False
    uses = {"db", "transactional_db"} & set(item.fixturenames)
    return bool(uses or item.get_closest_marker("django_db") or item.path.parent.name == "faults")


@pytest.fixture(autouse=True)
def _own_storage(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "media"
    settings.BACKUP_DIR = tmp_path / "backups"
    for cache in caches.all():
        cache.clear()


@pytest.fixture(scope="session", autouse=True)
def _each_document_laid_out_once(tmp_path_factory):
    """Fixtures print the same debrief for test after test. All get the real PDF of the first.

    `run.py test` names a new folder for them, which the processes of both passes share.
    """
    engine = pdf._engine
    folder = Path(os.environ.get("MCIDRILL_TEST_PDFS") or tmp_path_factory.mktemp("pdfs"))

    def remembering():
        weasyprint = engine()

        def lay_out(string, **options):
            path = folder / hashlib.sha256(string.encode(errors="surrogatepass")).hexdigest()
            if not path.exists():
                with writing_whole(path) as file:
                    file.write(weasyprint.HTML(string=string, **options).write_pdf())
            return SimpleNamespace(write_pdf=lambda: once_closed(path.read_bytes))

        return SimpleNamespace(HTML=lay_out, URLFetcher=weasyprint.URLFetcher)

    with patch.object(pdf, "_engine", remembering):
        yield


@pytest.fixture(scope="session", autouse=True)
def _views_loaded_at_the_start():
    """As by `mcidrill.wsgi`, and so not in the language of whoever asks first."""
    resolve("/")


@pytest.fixture(scope="session", autouse=True)
def _tables_emptied_row_by_row():
    """After a test that commits. PostgreSQL's TRUNCATE makes new files for each table and index."""

    def sql_flush(operations, style, tables, **options):
        return ["".join(f"DELETE FROM {operations.quote_name(table)};" for table in tables)]

    with patch.object(DatabaseOperations, "sql_flush", sql_flush):
        yield


@pytest.fixture(scope="session")
def samples():
    """The folder of real files with known answers."""
    folder = os.environ.get("MCIDRILL_SAMPLES")
    if not folder:
        pytest.skip("MCIDRILL_SAMPLES does not name the folder of real files with known answers")
    return Path(folder)


@pytest.fixture
def organisation(db):
    return OrganisationFactory()


@pytest.fixture
def coordinator(organisation):
    return UserFactory(organisation=organisation)


@pytest.fixture
def evaluator(organisation):
    return UserFactory(organisation=organisation, role=MemberRole.EVALUATOR)


@pytest.fixture
def outsider(db):
    """A coordinator of another organisation."""
    return UserFactory()


@pytest.fixture
def run(organisation):
    """An hour from 10:00 in Berlin, with nothing in it yet."""
    return RunFactory(drill__organisation=organisation)


@pytest.fixture
def web(coordinator):
    """A client signed in as the coordinator."""
    return signed_in(coordinator)


@pytest.fixture
def api(coordinator):
    """An API client with the coordinator's token."""
    return with_token(coordinator)


@pytest.fixture
def work(db):
    """Call it to do the queued jobs here, in tests that are not about the worker."""
    return do_queued_jobs


@pytest.fixture
def blank_pdfs(monkeypatch):
    """For tests that fetch dozens of PDFs. Gives the documents that they stand for."""
    documents = []
    monkeypatch.setattr(pdf, "_engine", lambda: blank_engine(documents.append))
    return documents


@pytest.fixture
def new_installation(tmp_path):
    """An installation on which nothing has run yet."""
    with Installation(tmp_path) as fresh:
        yield fresh


@pytest.fixture
def installation(new_installation, migrated):
    """An installation with its tables and no data, not yet serving."""
    new_installation.copy_database(migrated)
    return new_installation


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """An installation to copy the tables from."""
    with Installation(tmp_path_factory.mktemp("migrated")) as model:
        assert model.command("migrate", "--skip-checks").returncode == 0
        yield model


def signed_in(member):
    client = Client()
    client.force_login(member, backend="django.contrib.auth.backends.ModelBackend")
    return client


def with_token(member):
    return APIClient(HTTP_AUTHORIZATION=f"Token {issue_token(member)}")


def do_queued_jobs():
    current_app.autodiscover_tasks(force=True)
    while job := Job.objects.filter(state=Job.State.QUEUED).first():
        current_app.tasks[job.name].run(job.pk)
