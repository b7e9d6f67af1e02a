"""The exercise plan, and the handbook that adds to it what only the staff may know."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from apps.common.documents.blocks import Block, Paragraph, Title, bullets, facts, note, under
from apps.drills.domain.staff import staff_of
from apps.drills.models import Session
from apps.drills.roles import Post, Role
from apps.objectives.domain.meetings import meetings_of
from apps.objectives.models import Objective
from apps.papers.domain.plan import DayPlan, Play
from apps.papers.layout.conduct import rating_key, target_text
from apps.papers.layout.writer import Writer, columns_of, joined, listing
from apps.papers.terms import Heading, PaperName
from apps.scenarios.scripts import tally


def write_explan(paper: Writer) -> None:
    _overview(paper)
    _ground_rules(paper)
    guidance = map(paper.titled, (Heading.BEFORE, Heading.DURING, Heading.AFTER))
    paper.chapter(_("Guidance for players"), *guidance)
    paper.chapter(Heading.FOLLOW_UP.label, paper.paragraphs(Heading.FOLLOW_UP))
    paper.own_sections(PaperName.EXPLAN)
    _appendices(paper, starts_page=False)


def write_handbook(paper: Writer) -> None:
    plan = paper.plan
    _overview(paper)
    _ground_rules(paper)
    paper.chapter(
        _("Staff assignments"),
        list(_assignments(plan)) or [Paragraph(_("The staff have not been assigned yet."))],
        source="drills:roles",
    )
    paper.chapter(Heading.CONTROL.label, paper.bullets(Heading.CONTROL))
    paper.chapter(Heading.EVALUATION.label, paper.bullets(Heading.EVALUATION), rating_key())
    paper.chapter(Heading.FOLLOW_UP.label, paper.paragraphs(Heading.FOLLOW_UP))
    paper.own_sections(PaperName.HANDBOOK)
    for play in plan.plays:
        title = f"{play.session}: {play.script.title}"
        paper.chapter(title, _scenario(plan, play), source="drills:schedule", starts_page=True)
    _appendices(paper, starts_page=bool(plan.plays))


def emergency_rule(plan: DayPlan) -> Paragraph:
    """It is no passage, so that it always has the day's own phrase."""
    rule = _(
        "If someone is really hurt or in danger, say “%s” three times. The play stops at once."
    )
    return Paragraph(rule % plan.drill.emergency_phrase)


def _overview(paper: Writer) -> None:
    plan, drill, for_players = paper.plan, paper.plan.drill, paper.is_for_players
    rows = [_objective(paper, *each) for each in enumerate(plan.objectives, 1)]
    capabilities = (x for _number, _title, names in rows for x in names.splitlines())
    titles = "\n".join(f"{each.session}: {each.script.title}" for each in plan.plays)
    organisations = paper.wordings[Heading.ORGANISATIONS].text
    paper.chapter(
        _("Exercise overview"),
        facts(
            (_("Exercise name"), drill.name),
            (_("Date and time"), joined(plan.day, plan.hours, by=", ")),
            (_("Place"), drill.place),
            (Heading.SCOPE.label, paper.text(Heading.SCOPE)),
            (Heading.MISSION.label, paper.text(Heading.MISSION)),
            (_("Core capabilities"), joined(*dict.fromkeys(capabilities))),
            (Heading.HAZARD.label, paper.text(Heading.HAZARD)),
            (_("Scenario"), _("Players learn it as it unfolds.") if for_players else titles),
            (_("Sponsor"), drill.sponsor or drill.organisation.name),
            (_("Grant"), drill.grant),
            (Heading.ORGANISATIONS.label, _("See appendix B.") if organisations else ""),
            (Heading.CONTACT.label, paper.text(Heading.CONTACT)),
        ),
        source="objectives:list",
    )
    paper.chapter(
        _("Purpose and objectives"),
        paper.paragraphs(Heading.PURPOSE),
        listing({_("No."): 7, _("Objective"): 58, _("Core capabilities"): 35}, rows)
        or [Paragraph(_("The objectives have not been set yet."))],
        [] if for_players else _targets(plan),
        source="objectives:list",
    )


def _objective(paper: Writer, number: int, objective: Objective) -> tuple[str, str, str]:
    capabilities = joined(*filter(paper.may_say, objective.capabilities))
    if not paper.is_for_players:
        return str(number), joined(objective.title, objective.description), capabilities
    if objective.is_confidential or not paper.may_say(objective.title):
        withheld = _("Announced after the play, as it would reveal the scenario.")
        return str(number), withheld, capabilities
    return str(number), objective.title, capabilities


def _targets(plan: DayPlan) -> list[Block]:
    rows = [
        (f"{number}.{place}", target_text(target), target.source)
        for number, objective in enumerate(plan.objectives, 1)
        for place, target in enumerate(objective.targets.all(), 1)
    ]
    return under(
        _("Targets"), listing({_("No."): 7, _("Target"): 58, _("Plan or policy"): 35}, rows)
    )


def _ground_rules(paper: Writer) -> None:
    plan = paper.plan
    officers = joined(*staff_of(plan.drill).get(Post.SAFETY, ()), by=", ")
    paper.chapter(Heading.ROLES.label, paper.bullets(Heading.ROLES))
    paper.chapter(
        _("Assumptions and artificialities"),
        paper.titled(Heading.ASSUMPTIONS),
        paper.titled(Heading.ARTIFICIALITIES),
    )
    paper.chapter(
        _("Safety"),
        [Paragraph(_("Safety officer: %s.") % officers)] if officers else [],
        paper.bullets(Heading.SAFETY),
        Title(str(Heading.EMERGENCY.label)),
        emergency_rule(plan),
        paper.bullets(Heading.EMERGENCY),
        source="drills:edit",
    )
    paper.chapter(_("Site access"), paper.bullets(Heading.ACCESS), paper.titled(Heading.VISITORS))
    paper.chapter(
        _("Communications"),
        paper.bullets(Heading.RADIO),
        listing(columns_of(Heading.CHANNELS, 22, 20, 18, 20, 20), paper.rows(Heading.CHANNELS)),
    )


def _scenario(plan: DayPlan, play: Play) -> Iterator[Block]:
    script, session = play.script, play.session
    counts = [f"{count} {category.word}" for category, count in tally(script).items() if count]
    heading = _("Incident %(number)d, at minute %(minute)d")
    incidents = [
        (heading % asdict(x), joined(x.place, x.story, x.dispatch)) for x in script.incidents
    ]
    yield facts(
        (_("Time"), joined(plan.span(session.starts_at, session.ends_at), session.place, by=", ")),
        (_("Setting"), script.place),
        (_("What has happened"), script.story),
        (_("Dispatch call"), script.dispatch),
        (_("Hazards"), script.hazards),
        (_("Patients"), joined(len(script.injured), joined(*counts, by=", "), by=": ")),
        (_("Aims"), script.objectives),
        *incidents,
    )
    units = {each.resource: each.unit for each in session.deployments.select_related("unit")}
    rows = [
        (x.name, joined(units.get(x.name)), _("%d min") % x.arrival_minutes, x.notes)
        for x in script.resources
    ]
    columns = {_("Resource"): 30, _("Played by"): 18, _("Real arrival"): 14, _("Notes"): 38}
    yield from under(_("Resources"), listing(columns, rows))
    lines = [each for each in plan.injects if each.session == session]
    rows = [
        (str(x.inject.minute), x.inject.own_number, x.inject.message, x.controller_name)
        for x in lines
    ]
    columns = {_("Minute"): 9, _("No."): 9, _("Inject"): 62, _("Controller"): 20}
    yield from under(_("Injects"), listing(columns, rows))
    if script.model_written:
        yield note(_("This scenario is model-written, and was not reviewed by a clinician."))


def _assignments(plan: DayPlan) -> Iterator[Block]:
    columns = {_("Post"): 30, _("Name"): 27, _("Organisation"): 28, _("Delivers"): 15}
    injects = Counter((each.session, each.controller) for each in plan.injects)

    def delivers(count: int) -> str:
        return ngettext("%d inject", "%d injects", count) % count if count else ""

    tables = {
        session: [
            (place.title, str(x), x.person.agency_name, delivers(injects[session, x]))
            for place, x in plan.people_as(session, Role.STAFF, Role.EVALUATOR)
        ]
        for session in (play.session for play in plan.plays)
    }
    if not any(tables.values()):
        staff = staff_of(plan.drill).items()
        rows = [
            (post.label, str(x), x.person.agency_name, "") for post, held in staff for x in held
        ]
        yield from listing(columns, rows)
    for session, rows in tables.items():
        yield from under(session, listing(columns, rows))
    numbered = enumerate(plan.objectives, 1)
    guides = [f"{x.evaluator}: {number}. {x.title}" for number, x in numbered if x.evaluator]
    yield from under(_("Who evaluates which objective"), bullets("\n".join(guides)))


def _appendices(paper: Writer, *, starts_page: bool) -> None:
    plan, drill = paper.plan, paper.plan.drill
    schedule = [
        (plan.span(x.starts_at, x.ends_at), _session_text(paper, x), x.place) for x in plan.sessions
    ]
    paper.chapter(
        _("Appendix A: Schedule"),
        listing({_("Time"): 20, _("Activity"): 55, _("Place"): 25}, schedule)
        or [Paragraph(_("The schedule has not been set yet."))],
        source="drills:schedule",
        starts_page=starts_page,
    )
    paper.chapter(
        _("Appendix B: Participating organisations"), paper.bullets(Heading.ORGANISATIONS)
    )
    team = [(str(x), x.role, x.person.agency_name) for x in drill.team.select_related("person")]
    meetings = [
        (str(x), date_format(day), x.place)
        for x in meetings_of(drill)
        # A date is only counted back from the day, so a past one is no sign that anyone met.
        if (day := x.day) and (x.is_held or day >= timezone.localdate(timezone=drill.zone))
    ]
    of_team = {_("Name"): 38, pgettext("in a team", "Part"): 27, _("Organisation"): 35}
    of_meetings = {_("Meeting"): 38, _("Date"): 27, _("Time and place"): 35}
    paper.chapter(
        _("Appendix C: Planning"),
        under(_("Planning team"), listing(of_team, team)),
        under(_("Meetings"), listing(of_meetings, meetings)),
        source="objectives:list",
    )


def _session_text(paper: Writer, session: Session) -> str:
    title = session.title if paper.may_say(session.title) else session.get_kind_display()
    return joined(title, paper.may_say(session.notes) and session.notes)
