"""With 450 patients who each wear a logger, and much that needs a person."""

from unittest.mock import patch

import numpy as np
import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from apps.common.storage.files import keep
from apps.tracking.live.domain.devices import ensure_devices
from apps.tracking.loggers.domain.inventory import add_loggers
from apps.tracking.models import Fix, LogFile, Logger, Wearer
from apps.tracking.track import Track
from tests.large import MOST_BYTES, large_run

pytestmark = pytest.mark.laptop  # a page's size is the same on any database
WARNINGS = ["12 fixes were left out because the logger marked them as void."] * 3


@pytest.mark.slow
def test_no_page_or_poll_is_too_large(organisation, web):
    run = large_run(organisation, events=10, is_live=True)
    wearers = list(run.wearers.all())
    for number, wearer in enumerate(wearers, 1):
        wearer.logger = f"{number:03}"
    Wearer.objects.bulk_update(wearers, ["logger"])
    add_loggers(organisation, [wearer.logger for wearer in wearers], "Pocket logger")
    devices = ensure_devices(run.drill)
    run.drill.devices.update(heard_at=timezone.now(), battery=15)
    call = run.call.timestamp()
    Fix.objects.bulk_create(Fix(device=x, time=call + 1, lat=51.412345, lon=7.1) for x in devices)
    steps = np.arange(0.0, 3600, 30)
    track = Track(call + steps, 51.412345 + steps / 7e5, 7.1 + steps / 9e5)
    stored = keep(f"{run.storage_folder}/tracks", ContentFile(track.to_bytes()))
    read = {"state": "read", "track": stored, "warnings": WARNINGS, "spans": [[0, 3600]]}
    read |= {"first_fix": run.call, "last_fix": run.end}
    LogFile.objects.bulk_create(
        LogFile(run=run, size=1, path=f"loggers/{name}", **fields)
        for each in wearers
        for name, fields in (
            (f"{each.logger}.gpx", read | {"logger": each.logger}),
            (f"unnamed-{each.pk}.gpx", read),
            (f"{each.logger}.txt", {"state": "failed", "error": WARNINGS[0]}),
        )
    )
    sizes = {}

    def fetch(url, **headers):
        response = web.get(url, headers=headers)
        assert response.status_code == 200, url
        sizes[url, *headers] = len(response.content)
        return response

    for page in ("roster", "loans", "loans/change", "files", "files/tracks"):
        fetch(f"/runs/{run.pk}/{page}/")
    assert len(fetch(f"/runs/{run.pk}/positions/?answers").json()["movers"]) == 450
    fetch(f"/runs/{run.pk}/files/{run.log_files.filter(logger='001').get().pk}/")
    fetch(f"/days/{run.drill_id}/loggers/")
    fetch(f"/days/{run.drill_id}/devices/")
    fetch(f"/days/{run.drill_id}/devices/", HX_Request="true")
    lots = [fetch(f"/days/{run.drill_id}/devices/sheets/?page={n}").text for n in (1, 5)]
    assert [each.count('<section class="setup-sheet">') for each in lots] == [100, 50]
    assert ['href="?page=' in each for each in lots] == [True, False]
    assert "sheets/?page=1" in fetch(f"/days/{run.drill_id}/devices/").text
    with patch("segno.make_qr"):  # the sheets are only counted, and their codes take seconds
        everyones = web.get(f"/api/v1/days/{run.drill_id}/devices/sheets/")
    assert everyones.text.count('<section class="setup-sheet">') == 450
    last = fetch(f"/runs/{run.pk}/files/?page=5", HX_Request="true")
    Logger.objects.update(address="C3:00:00:1A:2B:3C")
    fetch(f"/runs/{run.pk}/tags/")
    fetch("/loggers/")
    assert {url: size for url, size in sizes.items() if size > MOST_BYTES} == {}
    assert [each.logger for each in last.context["page"]] == [str(n) for n in range(401, 451)]
    assert "These are the first 5 of 450." in last.text
    poll = f"/runs/{run.pk}/files/?page=5&seen={run.revision}"
    assert poll.replace("&", "&amp;") in last.text
    assert web.get(poll, headers={"HX-Request": "true"}).status_code == 204
