import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.common.errors import InputError
from apps.common.geo import parse_position
from apps.hospitals.domain.directory import directory_rows
from tests.hospitals.conftest import river_town, upload

FORM = {"red": 1, "yellow": 2, "green": 3, "operating_rooms": 0}


def import_sheet(api, content, name="list.csv"):
    file = SimpleUploadedFile(name, content)
    return api.post("/api/v1/hospitals/import/", {"file": file}, format="multipart")


@pytest.mark.parametrize(
    "text",
    [
        *("46.5, -110.25", "46.5 −110.25", "46,5; -110,25", "46,5 -110,25", "(46.5,-110.25)"),
        *("46.5N 110.25W", "46.5° n, 110.25° w", "N 46.5 W 110.25", "46°30'00\"N 110°15'00\"W"),
    ],
)
def test_coordinates_are_read_as_people_type_them(text):
    assert parse_position(text) == (46.5, -110.25)


@pytest.mark.parametrize("text", ["", "46.5", "-110.25, 46.5", "nan, nan", "1 2 3", "46°70' 8°"])
def test_other_text_is_refused(text):
    with pytest.raises(InputError, match="latitude and the longitude"):
        parse_position(text)


def test_the_form_adds_a_hospital_once(web, organisation):
    values = {**FORM, "name": "St Mary", "position": "50, 8", "specialities": ["neurosurgery"]}
    assert web.post("/hospitals/directory/new/", values).status_code == 302
    again = web.post("/hospitals/directory/new/", {**values, "name": "st. mary"})
    assert "in the hospital list already" in again.text
    assert directory_rows(organisation) == [
        ["St Mary", 50, 8, None, "neurosurgery", False, 1, 2, 3, 0, ""]
    ]


def test_a_new_name_at_a_listed_hospitals_place_is_pointed_out(api, town):
    answer = import_sheet(api, f"name,lat,lon\nEastern General,{town.at('e')}\n".encode())
    assert "Eastern General is added as another hospital, next to East" in answer.json()["notes"][0]


def test_a_sheet_updates_only_the_columns_that_it_has(api, organisation, town):
    sheet = "Hospital;Latitude;Longitude;Level;Specialties\neast;50,5;8,5;Level II;ICU / ortho\n"
    assert import_sheet(api, sheet.encode()).status_code == 200
    assert directory_rows(organisation)[1][:8] == [
        *("east", 50.5, 8.5, 2, "intensive care, orthopaedics", True, 2, 3)
    ]


def test_a_sheet_with_a_fault_changes_nothing(api, organisation):
    answer = import_sheet(api, b"name,lat,lon,specialities\nA,50,8,\nB,50,8,magic\na,50,8,\n")
    assert [problem[:5] for problem in answer.json()["problems"]] == ["row 3", "row 4"]
    assert not organisation.hospitals.exists()


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_export_can_be_imported(web, api, organisation, town, extension):
    organisation.hospitals.filter(name="West").update(name="=West", phone="+49 30 1")
    rows, content = (
        directory_rows(organisation),
        web.get(f"/hospitals/directory/export/?format={extension}").content,
    )
    organisation.hospitals.all().delete()
    import_sheet(api, content, f"list.{extension}")
    assert directory_rows(organisation) == rows


def test_the_maps_hospitals_are_added_only_when_ticked_and_ask_for_their_entrance(
    web, api, organisation, work
):
    town = river_town().node("e", amenity="hospital", name="General")
    upload(organisation, town.node("w", amenity="hospital", name="Eye Clinic").xml())
    work()
    assert "May be a clinic" in web.get("/hospitals/directory/found/").text
    assert not organisation.hospitals.exists()
    for _twice in range(2):
        web.post("/hospitals/directory/found/", {"key": f"n{ord('e')}"})
    hospital = organisation.hospitals.get()
    for letter, is_asked in (("e", True), ("c", False)):
        values = {**FORM, "name": "General", "position": str(town.at(letter))}
        page = web.post(hospital.get_absolute_url(), values, follow=True)
        assert ("Not placed yet" in page.text) == is_asked
    added = api.post("/api/v1/hospitals/found/", {"keys": [f"n{ord('w')}"]}).data
    assert [each["name"] for each in added] == ["Eye Clinic"]
