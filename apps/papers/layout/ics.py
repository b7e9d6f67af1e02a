"""The ICS forms that a day can fill. Their blocks are numbered as on FEMA's forms."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.agencies.models import Unit
from apps.common.documents.blocks import Block, Title, note
from apps.common.text import fold
from apps.drills.models import Participant, Session
from apps.drills.roles import Role
from apps.hospitals.domain.ranking import Destination, Ranker
from apps.hospitals.models import Situation
from apps.papers.domain.plan import DayPlan, Play
from apps.papers.layout.plans import emergency_rule
from apps.papers.layout.writer import Row, Writer, columns_of, form, joined
from apps.papers.terms import Heading, PaperName
from apps.runs.domain.routing import site_of
from apps.runs.models import Run
from apps.runs.records import EventKind
from apps.runs.records.kinds import RESOURCE_KINDS, TURNS_THE_CLOCK
from apps.runs.records.resources import list_requests, offered_resources
from apps.runs.records.wording import describe_event

_MOST_HOSPITALS = 15
_OF_COMMAND = {*TURNS_THE_CLOCK, EventKind.REQUESTED, EventKind.RELEASED}
_NOTABLE = {
    *_OF_COMMAND,
    *(EventKind.FIRED, EventKind.LEFT, EventKind.ARRIVED, EventKind.NOTE),
    *(EventKind.HOSPITAL_TOLD, EventKind.PLAN_ACTIVATED),
}


def write_briefing(paper: Writer) -> None:
    plays: list[Play | None] = [*paper.plan.plays] or [None]
    for play in plays:
        title = joined(PaperName.BRIEFING.label, play and play.session, by=": ")
        paper.chapter(title, _briefing(paper, play), source="drills:schedule", starts_page=True)


def write_radio_plan(paper: Writer) -> None:
    plan, rows = paper.plan, paper.rows(Heading.CHANNELS)
    heads = {_("1. Incident name"): 40, _("2. Date and time prepared"): 28}
    paper.chapter(
        PaperName.RADIO_PLAN.label,
        form(heads | {_("3. Operational period"): 32}, [(plan.drill.name, "", _period(plan))]),
        Title(_("4. Basic radio channel use")),
        form(columns_of(Heading.CHANNELS, 22, 19, 19, 20, 20), rows, spare=max(2, 8 - len(rows))),
        Title(_("5. Special instructions")),
        emergency_rule(plan),
        paper.bullets(Heading.RADIO),
        _signatures(paper, _("6. Prepared by")),
        source="drills:edit",
    )


def write_medical_plan(paper: Writer) -> None:
    plan, stations = paper.plan, paper.rows(Heading.AID_STATIONS)
    carriers = list(_carriers(plan))
    columns = {_("Ambulance service"): 34, _("Location"): 22}
    columns |= {_("Phone or channel"): 22, _("Level of service"): 22}
    paper.chapter(
        PaperName.MEDICAL_PLAN.label,
        _name_and_period(plan, _period(plan)),
        Title(_("3. Medical aid stations")),
        form(
            columns_of(Heading.AID_STATIONS, 34, 22, 22, 22), stations, spare=0 if stations else 2
        ),
        Title(_("4. Transportation")),
        form(columns, carriers, spare=0 if carriers else 2, row_mm=6),
        Title(_("5. Hospitals")),
        _hospitals(plan),
        Title(_("6. Special medical emergency procedures")),
        emergency_rule(plan),
        paper.bullets(Heading.EMERGENCY),
        _signatures(paper, _("7. Prepared by"), _("8. Approved by")),
        source="drills:edit",
    )


def write_check_in(paper: Writer) -> None:
    plan = paper.plan
    heads = {_("1. Incident name"): 35, _("2. Incident number"): 15}
    heads |= {_("3. Check-in location"): 28, _("4. Start date and time"): 22}
    place = plan.letter.meeting_point or plan.drill.place
    columns = {_("Agency"): 17, _("Unit"): 10, _("Name"): 17, _("Qualification"): 13}
    columns |= {_("Home station"): 12, _("In"): 7, _("Out"): 7, _("Signature"): 17}
    rows = [_arrival(plan, each) for each in plan.people]
    rows.sort(key=lambda row: (not row[0], fold(row[0]), not row[1], fold(row[1])))
    paper.chapter(
        PaperName.CHECK_IN.label,
        form(heads, [(plan.drill.name, "", place, _period(plan))]),
        Title(_("5. Check-in information")),
        form(columns, rows, spare=max(3, 9 - len(rows))),
        _signatures(paper, _("Prepared by")),
        source="drills:participants",
        is_wide=True,
    )


def write_activity_log(paper: Writer) -> None:
    runs: list[Run | None] = [*paper.plan.logged_runs] or [None]
    for run in runs:
        title = joined(PaperName.ACTIVITY_LOG.label, run, by=": ")
        paper.chapter(title, _activity_log(paper, run), starts_page=True)


def _period(plan: DayPlan) -> str:
    return joined(plan.day, plan.hours, by=", ")


def _name_and_period(plan: DayPlan, period: str) -> Block:
    return form(
        {_("1. Incident name"): 60, _("2. Operational period"): 40}, [(plan.drill.name, period)]
    )


def _signatures(paper: Writer, prepared: str, *others: str) -> Iterator[Block]:
    rows = [(prepared, paper.text(Heading.PREPARED_BY), "", "")]
    rows += [(each, "", "", "") for each in others]
    columns = {_("Signed"): 22, _("Name and position"): 34, _("Signature"): 26}
    yield replace(form(columns | {_("Date and time"): 18}, rows), name="form signatures")
    yield note(
        _(
            "For an exercise. It follows the blocks of the Incident Command System (ICS) form, "
            "and is not FEMA's own."
        )
    )


def _briefing(paper: Writer, play: Play | None) -> Iterator[Block]:
    plan = paper.plan
    script, run = (play.script, play.run) if play else (None, None)
    start = play and plan.clock(run.call if run else play.session.starts_at)
    heads = {
        _("1. Incident name"): 48,
        _("2. Incident number"): 22,
        _("3. Date and time initiated"): 30,
    }
    yield form(
        heads,
        [(joined(plan.drill.name, script and script.title), "", joined(plan.day, start, by=", "))],
    )
    yield form({_("4. Map or sketch"): 100}, spare=1, row_mm=72)
    summary = script and joined(
        script.place,
        script.story,
        script.dispatch and _("Dispatch call: %s") % script.dispatch,
        *(_("Hazard: %s") % each for each in script.hazard_list),
    )
    situation = joined(summary, emergency_rule(plan).text)
    yield form(
        {_("5. Situation summary, and health and safety briefing"): 100}, [[situation]], row_mm=40
    )
    yield from _signatures(paper, _("6. Prepared by"))
    yield Title(_("7. Current and planned objectives"))
    yield from paper.bullets(Heading.INCIDENT_AIMS)
    yield Title(_("8. Current and planned actions"))
    actions = _activities(plan, run, _OF_COMMAND) if run else []
    yield form({_("Time"): 14, _("Action"): 86}, actions, spare=0 if actions else 5, row_mm=7)
    yield Title(_("9. Current organisation"))
    yield _leaders(plan, play.session if play else None)
    yield Title(_("10. Resource summary"))
    resources = list(_resources(plan, play)) if play else []
    columns = {_("Resource"): 28, _("Identifier"): 14, _("Ordered"): 14}
    columns |= {_("Due at"): 11, pgettext("heading of a time", "Arrived"): 14, _("Notes"): 19}
    yield form(columns, resources, spare=0 if resources else 5, row_mm=7)


def _leaders(plan: DayPlan, session: Session | None) -> Block:
    held = plan.people_as(session, Role.LEADER) if session else []
    rows = [(str(each), place.title, each.person.agency_name) for place, each in held]
    columns = {_("Name"): 34, _("ICS position"): 28, _("Home agency"): 38}
    return form(columns, rows, spare=0 if rows else 4, row_mm=7)


def _resources(plan: DayPlan, play: Play) -> Iterator[Row]:
    """With the times of the run, once it has been played."""
    units = {x.resource: x.unit for x in play.session.deployments.select_related("unit")}
    offered, requests = {each.name: each for each in play.script.resources}, {}
    if play.run:
        record = play.run.record(RESOURCE_KINDS)
        offered, requests = offered_resources(record), {x.name: x for x in list_requests(record)}
    for name in {**offered, **requests}:
        resource, request = offered.get(name), requests.get(name)
        yield (
            name,
            joined(units.get(name)),
            plan.clock(request.requested_at) if request else "",
            _("%d min") % resource.arrival_minutes if resource else "",
            plan.clock(request.released_at) if request else "",
            resource.notes if resource else "",
        )


def _carriers(plan: DayPlan) -> Iterator[Row]:
    """The ambulances and helicopters whose crews take part."""
    crewed = {each.unit_id for each in plan.people}
    crewed |= set(plan.drill.sessions.values_list("deployments__unit", flat=True))
    units = Unit.objects.filter(pk__in=filter(None, crewed)).select_related("agency", "station")
    for unit in units.filter(type__in=[Unit.Type.AMBULANCE, Unit.Type.HELICOPTER]):
        service = joined(unit.get_type_display(), unit.level, by=", ")
        yield joined(unit.name, unit.agency, by=", "), joined(unit.station), "", service


def _hospitals(plan: DayPlan) -> Iterator[Block]:
    """By the usual roads: a scenario's closures and full hospitals are not for players."""
    drill = plan.drill
    site = next(filter(None, map(site_of, drill.runs.select_related("situation"))), None)
    position = site.position if isinstance(site, Situation) else site
    ranked = Ranker(drill.organisation).rank(position).destinations
    found = [x for x in ranked if drill.is_simulated or not x.hospital.is_simulated]
    is_timed = any(each.seconds is not None for each in found)
    if is_timed:
        found = sorted(found, key=lambda x: (x.seconds is None, x.seconds))[:_MOST_HOSPITALS]
    columns = {_("Hospital"): 40, _("Phone"): 17, _("Ground"): 10, _("Air"): 9}
    columns |= {_("Trauma"): 10, _("Helipad"): 14}
    yield form(columns, [_hospital(each) for each in found], spare=0 if found else 3, row_mm=6)
    if is_timed:
        yield note(_("Travel times are estimates from the exercise site, by the usual roads."))


def _hospital(destination: Destination) -> Row:
    hospital = destination.hospital
    ground, air = (
        "" if seconds is None else _("%d min") % max(1, round(seconds / 60))
        for seconds in (destination.seconds, destination.flying_seconds)
    )
    return (
        joined(hospital.name, joined(*hospital.speciality_labels, by=", ")),
        *(hospital.phone, ground, air),
        hospital.get_trauma_level_display() if hospital.trauma_level else _("No"),
        f"{hospital.lat:.4f},\n{hospital.lon:.4f}" if hospital.has_helipad else _("No"),
    )


def _arrival(plan: DayPlan, participant: Participant) -> Row:
    person = participant.person
    return (
        *(person.agency_name, joined(participant.unit), person.name, person.qualification),
        joined(person.station),
        _("Yes") if participant.has_attended else "",
        plan.clock(participant.left_at),
        "",
    )


def _activity_log(paper: Writer, run: Run | None) -> Iterator[Block]:
    plan = paper.plan
    hours = plan.span(run.call, run.end) if run and not run.is_live else ""
    yield _name_and_period(plan, joined(plan.day, hours, by=", ") if run else _period(plan))
    heads = {_("3. Name"): 34, _("4. ICS position"): 28, _("5. Home agency and unit"): 38}
    yield form(
        heads, [("", _("Exercise control"), plan.drill.organisation.name) if run else [""] * 3]
    )
    yield Title(_("6. Resources assigned"))
    yield _leaders(plan, run.session if run else None)
    yield Title(_("7. Activity log"))
    rows = _activities(plan, run, _NOTABLE) if run else []
    yield form(
        {_("Time"): 14, _("Notable activities"): 86}, rows, spare=0 if rows else 11, row_mm=7
    )
    yield from _signatures(paper, _("8. Prepared by"))


def _activities(plan: DayPlan, run: Run, kinds: set[EventKind]) -> list[Row]:
    events = run.record(kinds).counted
    return [(plan.clock(each.time), describe_event(each)) for each in events if each.kind in kinds]
