"""What participants and evaluators are handed."""

from django.utils.translation import gettext as _

from apps.common.pdf import render_document
from apps.drills.checklists import checklists_of
from apps.drills.lectures.attachments import policy_of
from apps.drills.personal import personal_links
from apps.drills.role_sheets import RoleSheet
from apps.drills.roles import Role
from apps.evaluations.sharing import form_document, form_link
from apps.overview.pack.day import Bundle, Day, Document, Piece, alone
from apps.overview.pack.lists import schedule_document
from apps.overview.pack.parts import Part
from apps.overview.pack.props import scenario_paper
from apps.scenarios.printing.papers import Paper
from apps.scenarios.scripts import Script
from apps.scenarios.triage import Protocol
from apps.scenarios.triage.charts import lay_out_chart


def checklists(day: Day) -> list[Bundle]:
    return alone(Part.CHECKLISTS.label, _checklists(day))


def algorithms(day: Day) -> list[Bundle]:
    used = {Protocol.START, Protocol.JUMPSTART}
    for _sheet, script in day.scenarios:
        used |= {result.protocol for result in map(script.assess, script.patients) if result}
    context = {
        "charts": [lay_out_chart(protocol) for protocol in Protocol if protocol in used],
        "title": Part.ALGORITHMS.label,
    }
    html = render_document("triage/charts_print.html", context, paper=day.paper)
    return alone(Part.ALGORITHMS.label, Document("algorithm-charts", html))


def logs(day: Day) -> list[Bundle]:
    return alone(Part.LOGS.label, day.document("logs", Part.LOGS.label, lines=range(18)))


def evaluation(day: Day) -> list[Bundle]:
    html = form_document(day.drill, *day.share([form_link(day.drill)]))
    return alone(Part.EVALUATION.label, Document("evaluation-form", html))


def participant_packets(day: Day) -> list[Bundle]:
    """They give no scenario away. Those who only act need no policy, checklists or logs."""
    schedule = [Piece(schedule_document(day))] if day.sessions else []
    policy = policy_of(day.drill)
    reference = [Piece(Document("policy", stored=policy.printable))] if policy else []
    reference.append(Piece(_checklists(day, "close_checklists")))
    for part in (algorithms, logs):
        reference += part(day)[0].pieces
    form = [Piece(evaluation(day)[0].pieces[0].document, starts_sheet=True)]
    covers = _participant_covers(day)
    bundles = []
    for each in day.coming:
        body = reference if each.person.responds_on(day.drill.date) else []
        pieces = [Piece(covers, f"cover-{each.pk}"), *schedule, *body, *form]
        bundles.append(Bundle(str(each), pieces))
    return [*bundles, Bundle(_("Spare"), [Piece(covers, "spare"), *schedule, *reference, *form])]


def evaluator_packets(day: Day) -> list[Bundle]:
    """One scenario to a packet, since the same person may be a responder in the next."""
    if not day.scenarios:
        return []
    scenarios = []
    for sheet, _script in day.scenarios:
        lines = sheet.holding(Role.EVALUATOR)
        shared = day.share(personal_links(day.drill, [line.participant for line in lines]))
        scenarios.append((sheet, list(zip(lines, shared, strict=True))))
    covers = day.document("evaluator_covers", Part.EVALUATOR_PACKETS.label, scenarios=scenarios)
    lists = _checklists(day)
    return [
        bundle
        for sheet, script in day.scenarios
        for bundle in _packets_of_scenario(day, sheet, script, covers, lists)
    ]


def _packets_of_scenario(
    day: Day, sheet: RoleSheet, script: Script, covers: Document, lists: Document
) -> list[Bundle]:
    session = sheet.session
    answers = [
        Piece(scenario_paper(day, session, script, each)) for each in (Paper.KEY, Paper.CARDS)
    ]
    bundles = [
        Bundle(_("%s: coordinator") % session, [Piece(covers, f"own-{session.pk}"), *answers])
    ]
    for line in sheet.holding(Role.EVALUATOR):
        posts = line.place.post.duties if line.place.post else ()
        pieces = [
            Piece(covers, f"cover-{session.pk}-{line.participant.pk}"),
            *(Piece(lists, f"checklist-{post}") for post in posts),
            *answers,
        ]
        bundles.append(Bundle(f"{session}: {line.participant}", pieces))
    return bundles


def _checklists(day: Day, layout: str = "checklists") -> Document:
    return day.document(layout, Part.CHECKLISTS.label, checklists=checklists_of(day.drill))


def _participant_covers(day: Day) -> Document:
    holdings = day.company.holdings
    shared = day.share(personal_links(day.drill, day.coming))
    covers = [
        {
            "participant": each,
            "shared": link,
            "roles": [
                (session, holdings[session.pk][each.pk].place)
                for session in day.company.sessions
                if each.pk in holdings[session.pk]
            ],
        }
        for each, link in zip(day.coming, shared, strict=True)
    ]
    return day.document("covers", Part.PACKETS.label, covers=covers)
