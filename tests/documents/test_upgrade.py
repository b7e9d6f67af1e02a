"""What release 0.1.0 left behind. Its tables are made once, since that takes seconds."""

from uuid import UUID

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.urls import reverse

from apps.documents.domain import documents_job, drop_documents, was_ever_made
from apps.evaluations.domain.responses import send_form
from apps.evaluations.domain.results import results_of
from apps.jobs.domain import latest_job, queue_job
from apps.reports.domain.drafting.draft import draft_report
from apps.reports.domain.editing import save_part
from apps.reports.domain.status import open_actions
from apps.reports.models import Action
from apps.tracking.domain.precomputing import PRECOMPUTE
from apps.upkeep.backups.writing import stored_files
from tests.factories import DrillFactory
from tests.migrating import tables_of
from tests.reports.evidence import ASSIGNED, approved

BEFORE = [
    ("documents", "0001_initial"),
    ("evaluations", "0002_ordered_json"),
    ("jobs", "0002_ordered_json"),
    ("reports", "0003_ordered_json"),
]


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_files_jobs_actions_and_sealed_forms_are_carried_over(organisation, evaluator, web, work):
    drill = DrillFactory(organisation=organisation)
    report = draft_report(drill)
    kept, added = Action(report=report), Action(report=report)
    save_part(kept, ASSIGNED | {"text": "Approved.", "issue": "One"})
    approved(report, evaluator)
    save_part(added, ASSIGNED | {"text": "Added since.", "issue": "Another"})
    for key in range(3):
        send_form(drill, UUID(int=key), {"overall": ["5"]})
    queue_job("reports.build_draft", organisation.pk, report_id=report.pk)
    queue_job("debriefs.lay_groundwork", organisation.pk, run_id=0)
    frozen = f"drills/{drill.pk}/report/versions/1/abc"
    cached = ["papers/bound-everything.1f.pdf", "papers/bound-everything.2e.pdf", "report/drafts/a"]
    for name in (frozen, *(f"drills/{drill.pk}/{each}" for each in cached)):
        default_storage.save(name, ContentFile(b"%PDF of 0.1.0"))

    with tables_of(*BEFORE) as old:
        old.get_model("reports.Version").objects.update(pdf=frozen)
        old.get_model("reports.Action").objects.update(is_approved=None, is_left_out=True)
        forms = old.get_model("evaluations.Box").objects.get()
        del forms.sealed["seen"], forms.sealed["late"]
        forms.save()

    save_part(kept, {"text": "Reworded.", "issue": "Wholly."})
    assert list(open_actions(organisation)) == [kept]

    # Two of the three sealed forms may be paper, so it takes two more from phones.
    can_be_opened = [results_of(drill).can_be_opened]
    for key in (3, 4):
        send_form(drill, UUID(int=key), {"overall": ["5"]})
        can_be_opened.append(results_of(drill).can_be_opened)
    assert can_be_opened == [False, False, True]

    drop_documents(organisation.pk)
    assert list(stored_files()) == [frozen]
    assert was_ever_made(drill.storage_folder, "bound-everything")

    work()
    assert documents_job("reports.build_draft", report_id=report.pk).state == "done"
    assert latest_job(PRECOMPUTE, run_id=0).state == "done"
    assert web.get(reverse("reports:draft-pdf", args=[drill.pk])).status_code == 200
    assert web.get(reverse("reports:version-pdf", args=[drill.pk, 1])).content == b"%PDF of 0.1.0"
