"""What participants and evaluators are handed."""

from django.utils.translation import gettext as _

from apps.common.documents.pdf import render_document
from apps.drills.domain.checklists import all_checklists, checklists_of
from apps.drills.domain.papers import (
    ALGORITHMS,
    ANSWERS,
    REFERENCE,
    RESOURCE_LOG,
    SCHEDULE,
    TRANSPORT_LOG,
    packet_name,
    shadowed_posts,
    working_papers,
)
from apps.drills.domain.personal_links import personal_links
from apps.drills.domain.role_sheets import RoleLine, RoleSheet
from apps.drills.lectures.domain.attachments import policy_of
from apps.drills.models import Participant
from apps.drills.roles import Role
from apps.evaluations.domain.questions import form_document, form_link
from apps.overview.pack.day import PackDay, PackDocument, Packet, Piece, single_packet
from apps.overview.pack.parts import PackPart
from apps.overview.pack.props import scenario_paper, schedule
from apps.scenarios.printing.entries import entries_of
from apps.scenarios.printing.papers import Paper
from apps.scenarios.scripts import Script
from apps.scenarios.triage import Protocol, protocols_in
from apps.scenarios.triage.charts import lay_out_chart


def checklists(day: PackDay) -> list[Packet]:
    return single_packet("checklists", _checklists(day).html)


def protocols_of(day: PackDay) -> list[Protocol]:
    used = set(protocols_in(day.drill.protocol))
    for _sheet, script in day.scenarios:
        used |= {result.protocol for result in map(script.assess, script.patients) if result}
    return [protocol for protocol in Protocol if protocol in used]


def algorithms(day: PackDay) -> list[Packet]:
    charts = [lay_out_chart(protocol) for protocol in protocols_of(day)]
    context = {"charts": charts, "title": PackPart.ALGORITHMS.label}
    html = render_document("triage/charts_print.html", context, paper=day.paper)
    return single_packet("algorithm-charts", html)


def logs(day: PackDay) -> list[Packet]:
    return day.packet(PackPart.LOGS, "logs", lines=range(18))


def evaluation(day: PackDay) -> list[Packet]:
    html = form_document(day.drill, *day.share([form_link(day.drill)]))
    return single_packet("evaluation-form", html)


def participant_packets(day: PackDay) -> list[Packet]:
    """They give no scenario away. The spare one is always the full course packet."""
    people = [each for each in day.coming if day.wants(PackPart.PACKETS, each.pk)]
    times = [piece for packet in schedule(day) for piece in packet.pieces]
    policy = policy_of(day.drill)
    reference = [Piece(PackDocument("policy", stored=policy.printable))] if policy else []
    reference.append(Piece(_checklists(day, "close_checklists")))
    for part in (algorithms, logs):
        reference += part(day)[0].pieces
    form = [Piece(evaluation(day)[0].pieces[0].document, starts_sheet=True)]
    covers = _participant_covers(day, people)
    of_duty = _pieces_of_duties(day)
    packets = []
    for each in people:
        pieces = [Piece(covers, f"cover-{each.pk}")]
        has_schedule = day.wants(PackPart.PACKETS, each.pk, SCHEDULE)
        has_reference = day.wants(PackPart.PACKETS, each.pk, REFERENCE)
        if day.drill.has_full_packets:
            # Those who only act need no policy, checklists or logs.
            responds = each.person.responds_on(day.drill.date)
            pieces += times if has_schedule else []
            pieces += reference if responds and has_reference else []
            staff = [x.post for _session, x in day.cast.roles_of(each) if x.role is Role.STAFF]
            pieces += [of_duty[x] for x in dict.fromkeys(staff) if x in of_duty and has_schedule]
            pieces += form if has_schedule and (has_reference or not responds) else []
        elif has_reference:
            pieces += [of_duty[x] for x in working_papers(day.cast, each) if x in of_duty]
        packets.append(Packet(str(each), pieces))
    if day.selection is None:
        packets.append(Packet(_("Spare"), [Piece(covers, "spare"), *times, *reference, *form]))
    return packets


def _pieces_of_duties(day: PackDay) -> dict[str, Piece]:
    """By the names that `working_papers` gives."""
    found = all_checklists(day.drill)
    lists = day.document(
        "checklists", PackPart.CHECKLISTS.label, "all_checklists", checklists=found
    )
    blank_logs = logs(day)[0].pieces[0].document
    return {
        **{each.post: Piece(lists, f"checklist-{each.post}") for each in found},
        **{name: Piece(blank_logs, name) for name in (RESOURCE_LOG, TRANSPORT_LOG)},
        ALGORITHMS: algorithms(day)[0].pieces[0],
    }


def evaluators_of(day: PackDay, sheet: RoleSheet) -> list[RoleLine]:
    """Those whose packet is wanted."""
    return [
        line
        for line in sheet.holding(Role.EVALUATOR)
        if day.wants(PackPart.EVALUATOR_PACKETS, packet_name(sheet.session, line.participant))
    ]


def evaluator_packets(day: PackDay) -> list[Packet]:
    """One scenario to a packet, since the same person may be a responder in the next."""
    if not day.scenarios:
        return []
    scenarios = []
    for sheet, _script in day.scenarios:
        lines = evaluators_of(day, sheet)
        shared = day.share(personal_links(day.drill, [line.participant for line in lines]))
        has_own = day.wants(PackPart.EVALUATOR_PACKETS, packet_name(sheet.session))
        scenarios.append((sheet, has_own, list(zip(lines, shared, strict=True))))
    context = {"scenarios": scenarios, "checklists": checklists_of(day.drill)}
    covers = _covers(day, "evaluator_covers", PackPart.EVALUATOR_PACKETS, **context)
    lists = _checklists(day)
    return [
        packet
        for sheet, script in day.scenarios
        for packet in _packets_of_scenario(day, sheet, script, covers, lists)
    ]


def _packets_of_scenario(
    day: PackDay, sheet: RoleSheet, script: Script, covers: PackDocument, lists: PackDocument
) -> list[Packet]:
    session, part = sheet.session, PackPart.EVALUATOR_PACKETS
    is_full = day.drill.has_full_packets
    listed = {each.post for each in checklists_of(day.drill)}
    papers = (Paper.KEY, Paper.CARDS) if is_full else (Paper.KEY,)
    answers = [Piece(scenario_paper(day, session, script, each)) for each in papers]
    in_brief = answers if is_full else [Piece(_answers_in_brief(day, sheet, script))]
    packets = []
    if day.wants(part, packet_name(session)):
        pieces = [Piece(covers, f"own-{session.pk}"), *answers]
        packets.append(Packet(_("%s: coordinator") % session, pieces))
    for line in evaluators_of(day, sheet):
        name = packet_name(session, line.participant)
        pieces = [Piece(covers, f"cover-{name}")]
        if is_full and line.place.post and day.wants(part, name, REFERENCE):
            duties = (post for post in line.place.post.duties if post in listed)
            pieces += [Piece(lists, f"checklist-{post}") for post in duties]
        if day.wants(part, name, ANSWERS):
            pieces += in_brief if line.place.post else answers
        packets.append(Packet(f"{session}: {line.participant}", pieces))
    return packets


def _answers_in_brief(day: PackDay, sheet: RoleSheet, script: Script) -> PackDocument:
    name, entries = f"brief-answers-{sheet.session.pk}", entries_of(script)
    return day.document("brief_answers", _("Right answers"), name, script=script, entries=entries)


def _checklists(day: PackDay, layout: str = "checklists") -> PackDocument:
    return day.document(layout, PackPart.CHECKLISTS.label, checklists=checklists_of(day.drill))


def _participant_covers(day: PackDay, people: list[Participant]) -> PackDocument:
    shared = day.share(personal_links(day.drill, people))
    lists = checklists_of(day.drill)
    covers = [
        {
            "participant": each,
            "shared": link,
            "roles": day.cast.roles_of(each),
            "shadowed": [x for x in lists if x.post in shadowed_posts(day.cast, each)],
        }
        for each, link in zip(people, shared, strict=True)
    ]
    context: dict[str, object] = {"covers": covers, "has_spare": day.selection is None}
    if day.drill.has_full_packets:
        return _covers(day, "covers", PackPart.PACKETS, **context)
    context |= {"sessions": day.sessions, "form": day.share([form_link(day.drill)])[0]}
    return _covers(day, "own_sheets", PackPart.PACKETS, **context)


def _covers(day: PackDay, layout: str, part: PackPart, **context: object) -> PackDocument:
    """A few covers are stored under another name, so that the whole set stays laid out."""
    name = layout if day.selection is None else f"some_{layout}"
    return day.document(layout, part.label, name, **context)
