from django.urls import include, path
from django.views.decorators.csrf import csrf_exempt

from apps.control.views.phone import sync
from apps.quick.access import by_responder, quick_view
from apps.quick.views import phone, playing, setting_up
from apps.quick.views.printing import papers_response

_drill = [
    path("", playing.drill, name="drill"),
    path("clock/", playing.clock, name="clock"),
    path("papers.pdf", quick_view(papers_response), name="papers"),
    path("debrief.pdf", playing.debrief_pdf, name="debrief-pdf"),
    path("shifts/", playing.shifts, name="shifts"),
    path("crew/", setting_up.crew, name="crew"),
    path("repeat/", setting_up.repeat, name="repeat"),
    path("sheet/", setting_up.sheet, name="sheet"),
]

# A phone's calls rest on the secret in their address and on no cookie, so nothing can forge one.
_sync = csrf_exempt(by_responder(sync))
_link = [
    path("", phone.join, name="join"),
    path("person/<int:responder_id>/", by_responder(phone.page), name="person"),
    path("person/<int:responder_id>/sync/", _sync, name="person-sync"),
    path("unit/<int:crew_unit_id>/", by_responder(phone.page), name="unit"),
    path("unit/<int:crew_unit_id>/sync/", _sync, name="unit-sync"),
]

app_name = "quick"
urlpatterns = [
    path("quick/", setting_up.new, name="new"),
    path("quick/<int:quick_id>/", include(_drill)),
    path("respond/<str:token>/", include(_link)),
]
