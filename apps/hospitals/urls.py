from django.urls import URLPattern, URLResolver, include, path

from apps.hospitals.views import directory, planning, roads, situation_map, situations, trips

_TILE = "<int:zoom>/<int:x>/<int:y>.png"

_situation = [
    path("", situation_map.page, name="situation"),
    path("ranking/", situation_map.answer, name="answer"),
    path("click/", situation_map.click, name="click"),
    path("closures/<int:closure_id>/reopen/", situation_map.reopen, name="reopen"),
    path("hospitals/<int:hospital_id>/", situations.override, name="override"),
    path("hospitals/<int:hospital_id>/include/", situation_map.include, name="include"),
    path("patients/", situation_map.waiting, name="patients"),
    path("distribution/", situation_map.distribution, name="distribution"),
    path("send/", situation_map.send, name="send"),
    path("table/", situations.table, name="situation-table"),
    path("links/", situations.links, name="links"),
    path("edit/", situations.rename, name="rename"),
    path("delete/", situations.delete, name="delete-situation"),
]

_pages: list[URLPattern | URLResolver] = [
    path("", situations.home, name="home"),
    path("incidents/<int:situation_id>/", include(_situation)),
    path("directory/", directory.listing, name="directory"),
    path("directory/new/", directory.edit, name="new"),
    path("directory/found/", directory.review, name="review"),
    path("directory/import/", directory.import_sheet, name="import"),
    path("directory/export/", directory.export_sheet, name="export"),
    path("directory/made-up/delete/", directory.delete_made_up, name="delete-made-up"),
    path("directory/<int:hospital_id>/", directory.edit, name="hospital"),
    path("directory/<int:hospital_id>/delete/", directory.delete, name="delete"),
    path("roads/", roads.overview, name="roads"),
    path("roads/upload/", roads.upload, name="upload"),
    path("settings/", roads.settings, name="settings"),
    path("planning/", planning.page, name="planning"),
    path(f"planning/{_TILE}", planning.tile, name="coverage-tile"),
    path("sites/<int:site_id>/table/", planning.site_table, name="site-table"),
    path("sites/<int:site_id>/delete/", planning.remove_site, name="delete-site"),
    path("trips/", trips.page, name="trips"),
    path("trips/import/", trips.import_sheet, name="import-trips"),
    path("trips/factor/", trips.adopt_factor, name="adopt-factor"),
    path("trips/delete/", trips.delete, name="delete-trips"),
    path("trips/<int:trip_id>/delete/", trips.delete, name="delete-trip"),
]

app_name = "hospitals"
urlpatterns = [
    path("hospitals/", include(_pages)),
    path(f"map/{_TILE}", roads.tile, name="tile"),
    path("capacity/<str:token>/", situations.report, name="report"),
]
