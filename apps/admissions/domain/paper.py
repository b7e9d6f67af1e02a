"""The log on paper, for a hospital that cannot reach the laptop."""

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from apps.common.documents.blocks import Block, DocumentLayout, Paragraph, Section, Table
from apps.common.text.active_language import organisation_language
from apps.common.text.translation import in_sentence
from apps.documents.rendering import Rendering
from apps.drills.models import Drill
from apps.hospitals.models import Hospital
from apps.scenarios.triage import Protocol

_LINES = 17


def list_places() -> list[str]:
    """Where patients usually go from the door."""
    return [
        *(_("Resuscitation"), _("Emergency department"), _("Operating room")),
        *(_("Intensive care"), _("Ward"), _("Discharged"), _("Transferred"), _("Morgue")),
    ]


@organisation_language()
def paper_log(drill: Drill, hospital: Hospital) -> Rendering:
    """A sheet for each field scenario. Hospitals play too, so it gives no scenario away."""
    sheets = [
        f"{each.title_for_players}, {timezone.localtime(each.starts_at, drill.zone):%H:%M}"
        for each in drill.sessions.in_the_field()
    ]
    title = _("Patient log: %s") % hospital.name
    marks = [_("This is a drill")] + [_("Simulated data")] * drill.is_simulated
    layout = DocumentLayout(
        title=title,
        mark=" · ".join(marks),
        has_heading=False,
        sections=[
            Section(title, _sheet(drill, sheet), starts_page=place > 0)
            for place, sheet in enumerate(sheets or [""])
        ],
    )
    return Rendering(layout, drill.organisation)


def _sheet(drill: Drill, session: str) -> list[Block]:
    day = filter(None, [drill.name, date_format(drill.date), session])
    steps = [_("We were told"), _("We activated our plan"), _("We changed its level")]
    header = [_("Patient's number"), _("Tag from the scene"), _("Unit"), _("Arrived at")]
    header += [_("Our triage"), _("Went to")]
    note = _(
        "Write the number from the patient's card or wristband, and no names. Our triage: "
        "%(categories)s. Went to: %(places)s, or your own words. Afterwards, send this "
        "sheet to %(organisation)s."
    )
    categories = Protocol(drill.protocol or Protocol.START).categories
    words = {
        "categories": ", ".join(each.label_with_colour for each in categories),
        "places": ", ".join(map(in_sentence, list_places())),
        "organisation": drill.organisation,
    }
    return [
        Paragraph(" · ".join(day)),
        Table(
            "alert",
            (40, 20, 40),
            [_("Step"), _("Time"), _("Level")],
            [[step, "", "" if place else "–"] for place, step in enumerate(steps)],
            row_mm=8,
        ),
        Paragraph(note % words, is_note=True),
        Table("patients", (13, 14, 17, 13, 14, 29), header, [[""] * 6] * _LINES, row_mm=8),
    ]
