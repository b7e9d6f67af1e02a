"""Findings on triage: wrong tags, and patients whom nobody reached."""

from collections.abc import Sequence

from apps.common.categories import NOT_BREATHING, Category, category_words
from apps.common.text.durations import format_duration
from apps.common.text.translation import format_number
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.cases import Case, JudgedTag
from apps.debriefs.analysis.contact import Contact, Reach
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.report.findings.kinds import FindingCollector, FindingKind
from apps.debriefs.report.formatting import format_patients
from apps.debriefs.report.shape import TriageFigures
from apps.debriefs.report.triage import missed_step
from apps.scenarios.triage import Verdict

_GOOD_ACCURACY = 0.8
_USUAL_AIM_FOR_UNDER_TRIAGE = 0.05
_MOST_OVER_TRIAGE = 0.5
_SLIP_S = 60


def judge_tags(
    found: FindingCollector, cases: Sequence[Case], triage: TriageFigures | None
) -> None:
    corrected = []
    for case in cases:
        tags = case.judged_tags
        under = [tag for tag in tags if tag.verdict in {Verdict.UNDER, Verdict.CRITICAL}]
        over = [tag for tag in tags if tag.verdict is Verdict.OVER]
        for kind, wrong in ((FindingKind.UNDER_TRIAGE, under), (FindingKind.OVER_TRIAGE, over)):
            if wrong:
                worst = max(wrong, key=lambda x: (_gravity(x), abs(x.colour.rank - x.right.rank)))
                _add_wrong_tag(found, kind, case, worst)
        is_last_judged = len(tags) == len(case.tags)
        if is_last_judged and any(_puts_right(tags[-1], wrong) for wrong in (*under, *over)):
            corrected.append(case.label)
    if corrected:
        text = _("Triaging again put the tag right for %s.") % format_patients(corrected)
        found.add(FindingKind.TAG_CORRECTED, text, patients=corrected)
    unjudged = [case.label for case in cases if len(case.judged_tags) < len(case.tags)]
    found.leave_open(
        FindingKind.UNDER_TRIAGE,
        _(
            "It is unknown whether %(patients)s had got worse when tagged, so those tags are not "
            "judged and count in no rate."
        ),
        unjudged,
    )
    # Any tag that is missing may be the one that cost a life.
    living = (case for case in cases if case.is_living)
    are_firsts_known = all(x.tags and not x.may_lack_tags(x.tags[0].at_s) for x in living)
    if triage and not unjudged and are_firsts_known:
        _praise_accuracy(found, triage)


def judge_reach(found: FindingCollector, cases: Sequence[Case], movers: Movers) -> None:
    living = [case for case in cases if case.is_living]
    unnoted = [x for x in living if not (x.tags or x.story.notes) and x.story.arrived_s is None]
    reach = Reach(movers)
    contacts = {case: reach.contact_with(case.story) for case in unnoted}
    for case in (case for case in unnoted if contacts[case] is Contact.NONE):
        _add_not_reached(found, case, reach)
    found.leave_open(
        FindingKind.NOT_REACHED,
        _("Nothing was noted of %(patients)s, and no track can tell whether anyone came."),
        [case.label for case in unnoted if contacts[case] is Contact.UNKNOWN],
    )
    if len(living) > 1 and all(contact is Contact.MADE for contact in contacts.values()):
        text = _("All %d living patients were reached.") % len(living)
        found.add(FindingKind.EVERYONE_REACHED, text)


def _puts_right(tag: JudgedTag, wrong: JudgedTag) -> bool:
    """Not if the colour stayed the same, and it was the patient who changed."""
    is_new = tag.at_s > wrong.at_s and tag.colour is not wrong.colour
    return is_new and tag.verdict is Verdict.RIGHT


def _gravity(tag: JudgedTag) -> int:
    return 2 * (tag.verdict is Verdict.CRITICAL) + (tag.right is Category.RED)


def _add_wrong_tag(found: FindingCollector, kind: FindingKind, case: Case, tag: JudgedTag) -> None:
    words = {
        "patient": format_patients([case.label]),
        "tag": tag.colour.word,
        "right": tag.right.word,
    }
    text = _("%(patient)s was tagged %(tag)s and should have been %(right)s.") % words
    if tag.verdict is Verdict.CRITICAL:
        text += " " + _("This is critical: they could have been saved.")
    evidence = [_("This is the actor's own account.")] if tag.is_reported else []
    if step := missed_step(tag, case):
        evidence.append(_("The step that was missed: %s") % step)
    later = [each for each in case.judged_tags if _puts_right(each, tag)]
    last = case.judged_tags[-1]
    stays_wrong = last.verdict is not Verdict.RIGHT
    if later:
        evidence.append(_("It was put right %s later.") % format_duration(later[0].at_s - tag.at_s))
        if stays_wrong:
            evidence.append(_("The last tag was wrong again: %s.") % last.colour.word)
    elif stays_wrong and last.at_s == case.tags[-1].at_s and not tag.is_reported:
        evidence.append(_("No right tag was noted afterwards."))
    if any(x.colour is not tag.colour and abs(x.at_s - tag.at_s) <= _SLIP_S for x in case.tags):
        evidence.append(_("Another colour was noted within a minute, so this may be a slip."))
    found.add(
        kind,
        text,
        " ".join(evidence),
        about=case.label,
        patients=[case.label],
        at_s=tag.at_s,
        weight=_gravity(tag) + stays_wrong / 2,
    )


def _praise_accuracy(found: FindingCollector, triage: TriageFigures) -> None:
    under = [tag for tag in triage["tags"] if tag["verdict"] in {Verdict.UNDER, Verdict.CRITICAL}]
    if any(tag["right"] == Category.RED or tag["verdict"] == Verdict.CRITICAL for tag in under):
        return
    # Each rate must hold however those with no noted tag were tagged.
    untagged = len(triage["untagged"])
    everyone, sentences = triage["tagged"] + untagged, []
    if triage["right"] >= _GOOD_ACCURACY * everyone:
        sentences.append(_("%(right)d of %(tagged)d first tags were right.") % triage)
    were_urgent = any(sum(triage["matrix"][each].values()) for each in ("red", "yellow"))
    # Tagging everyone red under-triages nobody.
    if were_urgent and not under and triage["over"] + untagged <= _MOST_OVER_TRIAGE * everyone:
        sentences.append(_("Nobody was under-triaged."))
    elif sentences and 0 < triage["under_rate"] < _USUAL_AIM_FOR_UNDER_TRIAGE:
        sentences.append(
            _("Under-triage stayed below the usual aim of 5%%, and no %(red)s patient was missed.")
            % category_words()
        )
    if sentences:
        found.add(FindingKind.ACCURATE_TRIAGE, " ".join(sentences), at_s=triage["last_tag_s"])


def _add_not_reached(found: FindingCollector, case: Case, reach: Reach) -> None:
    movers, story = case.movers, case.story
    at_s = story.path.times[story.path.known][-1]
    alive = [x.after for x in case.turns if x.at_s <= at_s and x.after not in NOT_BREATHING]
    colour = alive[-1] if alive else story.category
    words = {
        "patient": format_patients([case.label]),
        "colour": colour.word,
        "time": format_duration(movers.length_s - story.call_s),
        "tracked": reach.tracked,
        "reach": format_number(movers.run.thresholds.reach_m),
        "nearest": reach.nearest_m(story) or 0,
    }
    evidence = _(
        "No tag was noted, and none of the %(tracked)d tracked responders stayed within "
        "%(reach)s m. The nearest came within %(nearest).0f m."
    )
    if case.is_estimated:
        evidence += " " + _("The patient's place is estimated from a radio tag.")
    found.add(
        FindingKind.NOT_REACHED,
        _("%(patient)s (%(colour)s) was not reached in %(time)s.") % words,
        evidence % words,
        about=case.label,
        patients=[case.label],
        at_s=at_s,
        weight=-colour.rank,
    )
