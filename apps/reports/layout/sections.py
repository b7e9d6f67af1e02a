"""A report's content in the order of HSEEP's after-action report and improvement plan."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.accounts.models import MemberRole
from apps.common.categories import category_words
from apps.common.documents import blocks
from apps.common.documents.blocks import Block, Bullet, Section
from apps.common.templatetags.common import percent
from apps.common.text.durations import format_duration
from apps.objectives.terms import Rating
from apps.reports.domain.content import (
    ActionContent,
    Approval,
    Content,
    ObjectiveContent,
    ObservationContent,
    in_words_of,
)
from apps.reports.domain.figures import RunFigures, measure_label
from apps.reports.layout.annexes import NOTHING, annex_blocks, format_day, list_annexes
from apps.reports.terms import Element, PassageKey

_MOST_IN_SUMMARY = 3


def lay_out(content: Content) -> blocks.DocumentLayout:
    with in_words_of(content):
        return _lay_out(content)


def _lay_out(content: Content) -> blocks.DocumentLayout:
    approval = content["approval"]
    state = _("Approved, version %(version)d") % approval if approval else _("DRAFT, not approved")

    def listed(key: PassageKey, title: str = "") -> Section:
        return Section(title or str(key.label), blocks.bullets(content["passages"].get(key, "")))

    sections = [
        Section(str(PassageKey.SUMMARY.label), list(_summary(content))),
        Section(_("Exercise overview"), [_overview(content)]),
        Section(_("Analysis of the objectives"), list(_analysis(content["objectives"]))),
        listed(PassageKey.FINDINGS),
        Section(_("The runs in figures"), run_figures(content["runs"])),
        listed(PassageKey.PARTICIPANTS),
        Section(_("Appendix A: Improvement plan"), [_plan(content["actions"])], is_wide=True),
        listed(PassageKey.ORGANISATIONS, _("Appendix B: Participating organisations")),
        listed(PassageKey.DISCUSSION, _("Appendix C: Said in the hot debriefs")),
    ]
    for annex in list_annexes(content):
        sections.append(Section(_("Annex: %s") % annex.hospital, annex_blocks(annex, content)))
    return blocks.DocumentLayout(
        kicker=_("After-action report and improvement plan"),
        title=content["name"],
        subtitle=f"{content['organisation']} · {format_day(content['date'])}",
        stamp=_stamp(approval) if approval else _("This is a draft. Nobody has approved it."),
        mark=" · ".join([state, _("Simulated data")]) if content["is_simulated"] else state,
        is_draft=approval is None,
        sections=[each for each in sections if each.blocks],
    )


def run_figures(runs: list[RunFigures]) -> list[Block]:
    header = [_("Run"), _("Patients"), _("Right first tags"), _("Over-triage"), _("Under-triage")]
    header += [_("What was timed"), _("Median, %(red)s") % category_words(), _("Median, all")]
    rows = [[run["name"], str(run["patients"]), *_tags(run), *_times(run)] for run in runs]
    table = blocks.Table("runs", (14, 10, 11, 13, 14, 12, 13, 13), header, rows)
    note = _("Times run from the emergency call, and count only patients who got there.")
    if all("counts" in run for run in runs):
        note = _(
            "Times run from the emergency call, with how many got there in brackets. The others "
            "count as still on their way, and there is no median where too few were followed. "
            "“All” is the %(red)s, %(yellow)s and %(green)s patients."
        )
        note %= category_words()
    return [table, blocks.note(note)] if runs else []


def _tags(run: RunFigures) -> list[str]:
    if not run["tagged"]:
        return [NOTHING] * 3
    share = percent(run["right"] / run["tagged"])
    right = _("%(right)d of %(tagged)d (%(share)s)") % {**run, "share": share}
    under = str(run["under"])
    if "counts" in run and run["counts"]["reds_missed"]:
        missed = _("(%(red)s missed: %(reds_missed)d of %(reds_tagged)d)")
        under += "\n" + missed % {**run["counts"], **category_words()}
    return [right, str(run["over"]), under]


def _times(run: RunFigures) -> list[str]:
    def median(seconds: float | None, arrived: int, count: int) -> str:
        time = NOTHING if seconds is None else format_duration(seconds)
        share = _("(%(arrived)d of %(count)d)") % {"arrived": arrived, "count": count}
        return f"{time}\n{share}" if count else time

    if not run["arrived"]:
        return [NOTHING] * 3
    counts = run.get("counts")
    reds = (counts["reds_arrived"], counts["reds"]) if counts else (0, 0)
    everyone = (run["arrived"], counts["to_transport"] if counts else run["patients"])
    measure = measure_label(run["measure"])
    return [measure, median(run["red_median_s"], *reds), median(run["median_s"], *everyone)]


def _stamp(approval: Approval) -> str:
    words = {**approval, "date": format_day(approval["date"])}
    sentences: dict[str, str] = {
        MemberRole.EVALUATOR: _("Version %(version)d, approved on %(date)s by an evaluator"),
        MemberRole.COORDINATOR: _(
            "Version %(version)d, approved on %(date)s without an evaluator's review, "
            "by a coordinator"
        ),
        "": _("Version %(version)d, with a simulated approval on %(date)s"),
    }
    stamp = ", ".join(filter(None, [sentences[approval["role"]] % words, approval["name"]])) + "."
    if approval["replaces"]:
        reason = _("It is version %(replaces)d without the name of someone whose data was erased.")
        stamp += " " + reason % words
    return stamp


def _summary(content: Content) -> Iterator[Block]:
    """The first point of each objective: strengths from the best rated, faults from the worst."""
    yield from blocks.paragraphs(content["passages"][PassageKey.SUMMARY])
    ranks = {rating.value: rank for rank, rating in enumerate(Rating)} | {Rating.NOT_OBSERVED: 0}
    best_first = sorted(content["objectives"], key=lambda each: ranks[each["rating"]])
    worst_first = sorted(content["objectives"], key=lambda each: -ranks[each["rating"]])
    sides = {
        _("Main strengths"): [each["strengths"] for each in best_first],
        _("Main areas for improvement"): [each["improvements"] for each in worst_first],
    }
    for title, observations in sides.items():
        firsts = [each[0] for each in observations if each]
        yield from blocks.under(title, _points(firsts[:_MOST_IN_SUMMARY]))


def _points(observations: list[ObservationContent]) -> list[Block]:
    """The evidence names the run, without which “Patient 7” could be of any."""
    return blocks.listed(Bullet(each["text"], each["evidence"]) for each in observations)


def _overview(content: Content) -> blocks.Table:
    def passage(heading: PassageKey) -> tuple[str, str]:
        return str(heading.label), content["passages"][heading]

    objectives = content["objectives"]
    capabilities = (name for each in objectives for name in each["capability"].split("; "))
    has_organisations = content["passages"][PassageKey.ORGANISATIONS]
    when_and_where = filter(None, [format_day(content["date"]), content["place"]])
    return blocks.facts(
        (_("Exercise name"), content["name"]),
        (_("Date and place"), ", ".join(when_and_where)),
        passage(PassageKey.SCOPE),
        passage(PassageKey.MISSION),
        (_("Core capabilities"), "\n".join(filter(None, dict.fromkeys(capabilities)))),
        (_("Objectives"), "\n".join(f"{n}. {x['title']}" for n, x in enumerate(objectives, 1))),
        passage(PassageKey.THREAT),
        passage(PassageKey.SCENARIO),
        passage(PassageKey.SPONSOR),
        (str(PassageKey.ORGANISATIONS.label), _("See appendix B.") if has_organisations else ""),
        passage(PassageKey.CONTACT),
    )


def _analysis(objectives: list[ObjectiveContent]) -> Iterator[Block]:
    if not objectives:
        return
    rows = [
        [f"{number}. {each['title']}", each["capability"], str(Rating(each["rating"]).label)]
        for number, each in enumerate(objectives, 1)
    ]
    yield blocks.Table(
        "ratings", (37, 30, 33), [_("Objective"), _("Core capability"), _("Rating")], rows
    )
    key = _(
        "P: done well, with nothing to correct. S: done with things to improve, or a target "
        "narrowly missed. M: done with faults that could have harmed someone, or a target widely "
        "missed. U: could not be done at all. Not observed: too little was seen to rate it."
    )
    yield blocks.note(key)
    for number, objective in enumerate(objectives, 1):
        yield from _objective(number, objective)


def _objective(number: int, objective: ObjectiveContent) -> Iterator[Block]:
    yield blocks.Title(_("Objective %(number)d: %(title)s") % {**objective, "number": number})
    facts = [str(Rating(objective["rating"]).label), objective["capability"]]
    yield blocks.note(" · ".join(filter(None, facts)))
    yield from blocks.paragraphs(objective["analysis"])
    yield from blocks.under(_("Strengths"), _points(objective["strengths"]), level=3)
    yield from blocks.under(_("Areas for improvement"), _points(objective["improvements"]), level=3)


def _plan(actions: list[ActionContent]) -> Block:
    if not actions:
        return blocks.Paragraph(_("There are no corrective actions."))
    header = [_("Core capability"), _("Issue"), _("Corrective action"), _("Capability element")]
    header += [_("Responsible organisation"), _("Contact"), _("Start date"), _("Completion date")]
    rows = [
        [
            *(each["capability"], each["issue"], each["text"], str(Element(each["element"]).label)),
            each["responsible"],
            ", ".join(filter(None, [each["owner"], each["contact"]])) or _("To be agreed"),
            *(
                format_day(x, "SHORT_DATE_FORMAT") if x else NOTHING
                for x in (each["start_on"], each["due_on"])
            ),
        ]
        for each in actions
    ]
    return blocks.Table("plan", (12, 17, 17, 10, 12, 12, 10, 10), header, rows)
