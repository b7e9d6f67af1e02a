"""Findings on patients whose cards had them get worse."""

from collections.abc import Sequence

from apps.common.text.durations import format_duration
from apps.common.text.translation import gettext as _
from apps.common.text.translation import in_sentence
from apps.debriefs.analysis.cases import Case, Turn
from apps.debriefs.report.findings.kinds import FindingCollector, FindingKind
from apps.debriefs.report.formatting import format_patients


def judge_declines(found: FindingCollector, cases: Sequence[Case]) -> None:
    unknown, saved = [], []
    for case in cases:
        declines = case.declines
        if deaths := [turn for turn in declines if turn.is_fatal]:
            _add(found, FindingKind.DIED_WAITING, case, deaths[0])
        elif missed := [x for x in declines if x.change.unless or _went_unseen(case, x)]:
            gravest = min(missed, key=lambda turn: turn.after.rank)
            _add(found, FindingKind.GOT_WORSE, case, gravest)
        elif any(turn.is_doubtful for turn in case.turns):
            unknown.append(case.label)
        elif not declines and case.turns and _waited_out_its_changes(case):
            saved.append(case)
    found.leave_open(
        FindingKind.GOT_WORSE,
        _("Too little was noted to tell whether %(patients)s got worse, as the card provides."),
        unknown,
    )
    if saved:
        labels = [case.label for case in saved]
        found.add(
            FindingKind.DECLINE_PREVENTED,
            _("Treatment came in time to keep %s from getting worse.") % format_patients(labels),
            patients=labels,
            at_s=min(_first_prevention_s(case) for case in saved),
        )


def _waited_out_its_changes(case: Case) -> bool:
    """Had they gone before one fell due, it would not have come anyway."""
    return any(case.is_there_at(turn.at_s) for turn in case.turns)


def _first_prevention_s(case: Case) -> float:
    preventions = (case.course.prevention(turn.change) for turn in case.turns)
    return min(case.movers.run.seconds_at(event.time) for event in preventions if event)


def _went_unseen(case: Case, turn: Turn) -> bool:
    """They needed another tag, and none was noted."""
    was_tagged = any(tag.at_s < turn.at_s for tag in case.tags)
    is_new = turn.after is not turn.before and case.tag_at(turn.at_s) is not turn.after
    is_known = not case.may_lack_tags(case.movers.length_s)
    return was_tagged and is_new and is_known and case.tags[-1].at_s < turn.at_s


def _add(found: FindingCollector, kind: FindingKind, case: Case, turn: Turn) -> None:
    words = {
        "patient": format_patients([case.label]),
        "time": format_duration(turn.at_s - case.story.call_s),
        "change": in_sentence(turn.change.decline.label),
        "before": turn.before.word,
        "after": turn.after.word,
    }
    if kind is FindingKind.DIED_WAITING and case.story.incident:
        text = _("%(patient)s (%(before)s) died on the scene, %(time)s after their own call.")
    elif kind is FindingKind.DIED_WAITING:
        text = _("%(patient)s (%(before)s) died on the scene, %(time)s after the call.")
    elif turn.after is turn.before:
        text = _("%(patient)s (%(before)s) got worse after %(time)s: %(change)s.")
    else:
        text = _("%(patient)s went from %(before)s to %(after)s after %(time)s: %(change)s.")
    evidence = _("Only leaving sooner would have prevented it.")
    if turn.change.unless:
        evidence = (
            _("“%s” would have prevented it, and was not noted by then.") % turn.change.unless
        )
    if _went_unseen(case, turn):
        evidence += " " + _("No new tag was noted.")
    found.add(kind, text % words, evidence, about=case.label, patients=[case.label], at_s=turn.at_s)
