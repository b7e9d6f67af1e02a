"""`checklists.csv` and `hospitals.csv`: what the run is measured against."""

import re

from apps.common import sheets
from apps.common.text import fold, label_key
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.standards import Duty, HospitalRecord, Standards
from apps.debriefs.folders.contents import FolderSheets
from apps.drills.roles import CHECKLIST_POSTS, Post
from apps.drills.roles.posts import FURTHER_POSTS, OWN_PREFIX
from apps.hospitals.distribution.terms import TRANSPORTED
from apps.hospitals.sheets.layouts import directory_layout
from apps.scenarios.cards import Speciality

_NOT_NEEDED = {"lat", "lon", "helipad", "phone"}


class _PostCell(sheets.Choice[Post]):
    def read(self, text: str) -> Post | None:
        is_own = re.fullmatch(rf"{OWN_PREFIX}[0-9]{{1,17}}", text)
        return Post(text) if is_own else super().read(text)


def checklist_layout() -> sheets.Layout:
    posts = _PostCell(
        {post: [post.value, *post.labels] for post in (*CHECKLIST_POSTS, *FURTHER_POSTS)}
    )
    minutes = sheets.Number(0, 999, whole=True, units=["min", "minutes"])
    return sheets.Layout(
        _("Checklists"),
        [
            sheets.Column("post", posts, ["leader", "checklist"], required=True),
            sheets.Column("item", sheets.Text(200), ["text", "task"], required=True),
            sheets.Column("target_minutes", minutes, ["target", "minutes"]),
            sheets.Column("post_name", sheets.Text(100)),
        ],
    )


def hospital_layout() -> sheets.Layout:
    known = [column for column in directory_layout().columns if column.name not in _NOT_NEEDED]
    seconds = sheets.Number(0, 10**6, whole=True, units=["s"])
    more = [sheets.Column("drive_s", seconds), sheets.Column("receiving", sheets.YES_NO)]
    return sheets.Layout(_("Hospitals"), [*known, *more])


def read_duties(sheet: sheets.Sheet) -> list[Duty]:
    duties = {}
    for row in (row for row in sheet.rows if row.is_sound):
        if (key := (row["post"], fold(row["item"]) or row["item"])) in duties:
            sheet.refuse(row, "item", _("It is on this checklist twice."))
        post = Post(row["post"], (row["post_name"] or "").replace(":", ""))
        duties[key] = Duty(post, row["item"], row["target_minutes"])
    return list(duties.values())


def read_hospitals(sheet: sheets.Sheet) -> list[HospitalRecord]:
    hospitals = {}
    for row in (row for row in sheet.rows if row.is_sound):
        if (key := label_key(row["name"])) in hospitals:
            sheet.refuse(row, "name", _("Another row has this hospital."))
        named = (row["specialities"] or "").split(", ")
        hospitals[key] = HospitalRecord(
            name=row["name"],
            places=tuple(row[category.value] for category in TRANSPORTED),
            drive_s=row["drive_s"],
            trauma_level=row["trauma_level"] or None,
            specialities=tuple(each for each in Speciality if each in named),
            operating_rooms=row["operating_rooms"] or 0,
            is_receiving=row["receiving"] is not False,
        )
    return list(hospitals.values())


def standards_sheets(standards: Standards) -> FolderSheets:
    duties = [
        [each.post.value, each.item, each.target_minutes, each.post.name]
        for each in standards.duties
    ]
    hospitals = [
        [
            *(each.name, each.trauma_level, ", ".join(each.specialities), *each.places),
            *(each.operating_rooms, each.drive_s, each.is_receiving),
        ]
        for each in standards.hospitals
    ]
    return {
        "checklists.csv": (checklist_layout(), duties),
        "hospitals.csv": (hospital_layout(), hospitals),
    }
