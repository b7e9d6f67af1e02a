import hashlib
import json

from django.apps.registry import Apps
from django.db import migrations


def rename(apps: Apps, schema_editor: object) -> None:
    for job in apps.get_model("jobs.Job").objects.filter(name="debriefs.lay_groundwork"):
        job.name = "debriefs.precompute"
        named = json.dumps([job.name, job.arguments], sort_keys=True)
        job.key, job.sent_at = hashlib.sha256(named.encode()).hexdigest(), None
        job.save()


class Migration(migrations.Migration):
    dependencies = [("jobs", "0002_ordered_json")]

    operations = [migrations.RunPython(rename, migrations.RunPython.noop)]
