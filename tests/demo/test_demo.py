import io
import json

from django.core.management import call_command

from apps.runs.models import Run


def demo(*options):
    output = io.StringIO()
    call_command("demo", "--json", *options, stdout=output, stderr=io.StringIO())
    return json.loads(output.getvalue())


def test_each_planned_demo_has_its_own_organisation_and_password(db):
    first, second = demo("--stage=planned"), demo("--stage=planned")
    assert first["password"] != second["password"]
    runs = Run.objects.all()
    assert len({run.drill.organisation_id for run in runs}) == 2
    assert [(run.wearers.count(), run.log_files.count()) for run in runs] == [(80, 0)] * 2
