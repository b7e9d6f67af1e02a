from django.urls import include, path

from apps.debriefs.domain.building import retry_debrief
from apps.debriefs.domain.references import renew_standards
from apps.debriefs.domain.room import share_debrief
from apps.debriefs.views import downloads, page, room
from apps.runs.access import run_view

_run = [
    path("debrief/", page.debrief_page, name="page"),
    path("debrief.pdf", page.download, {"make": downloads.debrief_pdf}, name="pdf"),
    path("debrief/annex.pdf", page.download, {"make": downloads.annex_pdf}, name="annex-pdf"),
    path("debrief.json", page.download, {"make": downloads.debrief_json}, name="json"),
    path("debrief/status/", page.status, name="status"),
    path("debrief/rebuild/", page.button, {"act": retry_debrief}, name="rebuild"),
    path("debrief/share/", page.button, {"act": share_debrief}, name="share"),
    path("debrief/poster.pdf", page.poster, name="poster"),
    path("debrief/renew/", page.button, {"act": renew_standards}, name="renew"),
    path("debrief/finding/", page.finding, name="finding"),
    path("debrief/finding/strike/", page.strike, name="strike"),
    path("debrief/finding/delete/", page.delete, name="delete-finding"),
    path("debrief/present/", room.presenter, name="presenter"),
    path("debrief/notes/", room.add_remark, name="add-remark"),
    path("debrief/notes/<int:remark_id>/delete/", room.delete_remark, name="delete-remark"),
    path("debrief/replay/", room.replay, name="replay"),
    path("debrief/replay.json", run_view(downloads.replay_json), name="positions"),
    path("debrief/replay/events.json", room.replay_events, name="replay-events"),
    path("run.zip", page.download, {"make": downloads.run_zip}, name="export"),
]

_shared = [
    path("", page.shared, name="shared"),
    path("debrief.pdf", page.shared_download, {"make": downloads.debrief_pdf}, "shared-pdf"),
    path("annex.pdf", page.shared_download, {"make": downloads.annex_pdf}, "shared-annex-pdf"),
]

app_name = "debriefs"
urlpatterns = [
    path("runs/<int:run_id>/", include(_run)),
    path("runs/import/", page.import_folder, name="import"),
    path("days/<int:drill_id>/runs/import/", page.import_folder, name="import-into"),
    path("debrief/<str:token>/", include(_shared)),
]
