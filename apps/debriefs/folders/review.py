"""`findings.csv` and `discussion.csv`: the evaluator's edits, and the notes from the room."""

from dataclasses import astuple

from apps.common import sheets
from apps.common.text.translation import gettext as _
from apps.debriefs.folders.contents import FolderSheets
from apps.debriefs.report import review
from apps.debriefs.report.review import DebriefReview, EditRecord, FindingTopic, RemarkRecord
from apps.runs.records.run import LONGEST_RUN

_TEXT = sheets.Text(review.LONGEST_TEXT)


def edit_layout() -> sheets.Layout:
    seconds = sheets.Number(0, LONGEST_RUN.total_seconds(), whole=True, units=["s"])
    return sheets.Layout(
        _("Findings"),
        [
            sheets.Column("key", sheets.Text(review.LONGEST_KEY)),
            sheets.Column("text", _TEXT, ["finding"]),
            *(sheets.Column(name, sheets.YES_NO) for name in ("struck", "first", "went_well")),
            sheets.Column(
                "topic", sheets.Choice({x.value: [x.value, *x.labels] for x in FindingTopic})
            ),
            sheets.Column("at_s", seconds),
            sheets.Column("basis", sheets.Text(review.LONGEST_BASIS)),
        ],
    )


def remark_layout() -> sheets.Layout:
    speaker = sheets.Text(review.LONGEST_SPEAKER)
    return sheets.Layout(
        _("What was said"),
        [
            sheets.Column("speaker", speaker, ["role", "who"], required=True),
            sheets.Column("text", _TEXT, ["note", "said"], required=True),
        ],
    )


def read_edits(sheet: sheets.Sheet) -> list[EditRecord]:
    """A row with no key is a finding of the evaluator's own."""
    edits = {}
    for place, row in enumerate((row for row in sheet.rows if row.is_sound), 1):
        edit = EditRecord(
            key=row["key"] or f"{review.OWN}:row-{place}",
            text=row["text"] or "",
            is_struck=bool(row["struck"]),
            goes_first=bool(row["first"]),
            went_well=bool(row["went_well"]),
            topic=row["topic"] or FindingTopic.OTHER.value,
            at_s=row["at_s"],
            basis=row["basis"] or "",
        )
        if edit.key in edits:
            sheet.refuse(row, "key", _("Another row has this key."))
        elif edit.is_own and not edit.text:
            sheet.refuse(row, "text", _("A finding of your own needs its words."))
        edits[edit.key] = edit
    return list(edits.values())


def read_remarks(sheet: sheets.Sheet) -> list[RemarkRecord]:
    return [RemarkRecord(row["speaker"], row["text"]) for row in sheet.rows if row.is_sound]


def review_sheets(made: DebriefReview) -> FolderSheets:
    return {
        "findings.csv": (edit_layout(), list(map(astuple, made.edits))),
        "discussion.csv": (remark_layout(), list(map(astuple, made.remarks))),
    }
