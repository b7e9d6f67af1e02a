"""What the evidence says of each objective, and the rating that it suggests."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from apps.common.categories import Category, category_words
from apps.common.templatetags.common import percent
from apps.common.text.directions import set_apart
from apps.common.text.durations import format_duration
from apps.debriefs.report.command import DONE
from apps.debriefs.report.shape import DebriefReport, Finding
from apps.drills.roles import Post
from apps.objectives.terms import Rating, Topic
from apps.pemaaf.domain.report import ExerciseSummary
from apps.pemaaf.score.statistics import Band, Reaction
from apps.reports.domain.drafting.hospitals import Hospitals, hospitals_about
from apps.reports.domain.drafting.sources import Sources
from apps.reports.domain.figures import arrivals_of, checklist_items, measure_label, told_as
from apps.runs.models import Run
from apps.stations.domain.results import TEACH_AGAIN_BELOW, StationResults

_MAJOR_BELOW_ACCURACY = 0.7
_MAJOR_BELOW_SHARE = 0.5
_MAJOR_FROM_FINDINGS = 4
"""In one run, on one topic."""

# Each wrong tag and each late report is a finding, and is weighed already as a share.
_WEIGHED_BY_SHARE = {Topic.TRIAGE, Topic.COMMAND}
_POSTS = {
    Topic.COMMAND: (Post.COMMAND, Post.DISPATCH),
    Topic.TRIAGE: (Post.TRIAGE, Post.EXTRICATION),
    Topic.TREATMENT: (Post.TREATMENT,),
    Topic.TRANSPORT: (Post.TRANSPORT,),
}


@dataclass(frozen=True)
class DraftedObservation:
    key: str
    text: str
    evidence: str = ""
    hospitals: list[str] = field(default_factory=list)
    """The ids of those that it is about."""


@dataclass
class Assessment:
    facts: list[str] = field(default_factory=list)
    strengths: list[DraftedObservation] = field(default_factory=list)
    improvements: list[DraftedObservation] = field(default_factory=list)
    shares: list[float] = field(default_factory=list)
    """Each is how much of something was done as it should be, from 0 to 1.

    What nobody saw counts here as done, so that it makes no fault graver.
    """
    is_grave: bool = False
    has_gaps: bool = False
    """Too little was seen to say that nothing went wrong."""

    @property
    def rating(self) -> Rating:
        """Never U: that something could not be done at all is for a person to say."""
        worst = min(self.shares, default=1)
        if self.is_grave or worst < _MAJOR_BELOW_SHARE:
            return Rating.MAJOR_CHALLENGES
        if self.improvements or worst < 1:
            return Rating.SOME_CHALLENGES
        is_shown = (self.shares or self.strengths) and not self.has_gaps
        return Rating.NO_CHALLENGES if is_shown else Rating.NOT_OBSERVED

    @property
    def is_empty(self) -> bool:
        return not (self.facts or self.strengths or self.improvements)

    def note(self, source: object, fact: str) -> None:
        self.facts.append(f"{source}. {fact}")


def assess(sources: Sources) -> dict[Topic, Assessment]:
    found = {topic: Assessment() for topic in Topic}
    for run, debrief in sources.debriefs.items():
        _findings(found, run, debrief, sources.hospitals[run])
        _tags(found[Topic.TRIAGE], debrief)
        _times(found[Topic.TRANSPORT], debrief)
        _loads(found[Topic.HOSPITALS], debrief)
        for topic, posts in _POSTS.items():
            _checklists(found[topic], debrief, posts)
    if sources.stations:
        _stations(found[Topic.TRIAGE], sources.stations)
    for alert in sources.alerts:
        _alert(found[Topic.ALERT], alert)
    return found


def _findings(
    found: dict[Topic, Assessment], run: Run, debrief: DebriefReport, hospitals: Hospitals
) -> None:
    def point(side: str, finding: Finding) -> DraftedObservation:
        key, evidence = f"run {run.pk} {side} {finding['key']}", f"{run}. {finding['evidence']}"
        about = [hospital.id for hospital in hospitals_about(finding, hospitals)]
        return DraftedObservation(key, told_as(finding), evidence.strip(), about)

    for topic, assessment in found.items():
        improvements = [point("finding", x) for x in debrief["findings"] if x["topic"] == topic]
        strengths = [point("strength", x) for x in debrief["strengths"] if x["topic"] == topic]
        assessment.strengths += strengths
        assessment.improvements += improvements
        assessment.is_grave |= (
            topic not in _WEIGHED_BY_SHARE and len(improvements) >= _MAJOR_FROM_FINDINGS
        )


def _tags(assessment: Assessment, debrief: DebriefReport) -> None:
    if not (triage := debrief["triage"]) or not triage["tagged"]:
        return
    fact = _(
        "First tags that were right: %(right)d of %(tagged)d (%(share)s). "
        "Over-triaged: %(over)d. Under-triaged: %(under)d."
    ) % {**triage, "share": percent(triage["accuracy"])}
    if triage["reds"]:
        missed = _("%(Red)s patients missed: %(reds_missed)d of %(reds)d.")
        fact += " " + missed % {**triage, **category_words()}
    if untagged := len(triage["untagged"]):
        fact += " " + _("No tag was recorded for %d.") % untagged
    assessment.note(debrief["run"]["name"], fact)
    at_best = (triage["right"] + untagged) / (triage["tagged"] + untagged)
    assessment.shares.append(at_best)
    assessment.is_grave |= bool(triage["critical"]) or at_best < _MAJOR_BELOW_ACCURACY
    assessment.has_gaps |= bool(untagged)


def _times(assessment: Assessment, debrief: DebriefReport) -> None:
    """A patient with no time may have a flat logger, or the run may have been stopped early."""
    groups = {name: arrivals_of(debrief, Category(name)) for name in debrief["categories"]}
    if not any(each.arrived for each in groups.values()):
        return
    medians = [
        _("%(category)s %(time)s (%(arrived)d of %(count)d)")
        % {
            "category": Category(name).label,
            "time": _("no median") if each.median_s is None else format_duration(each.median_s),
            "arrived": each.arrived,
            "count": each.count,
        }
        for name, each in groups.items()
        if each.is_expected
    ]
    words = {"measure": measure_label(debrief["measure"]), "times": ", ".join(medians)}
    assessment.note(debrief["run"]["name"], _("%(measure)s, as medians: %(times)s.") % words)
    urgent = groups.get(Category.RED) or arrivals_of(debrief)
    assessment.shares.append(1)
    assessment.has_gaps |= urgent.arrived < urgent.count


def _loads(assessment: Assessment, debrief: DebriefReport) -> None:
    used = {
        set_apart(each["name"]): loads
        for each in debrief["hospitals"]
        if (loads := [load for load in each["loads"] if load["sent"]])
    }
    if not used:
        return
    assessment.has_gaps |= any(x["kind"] == "overloaded_unknown" for x in debrief["limitations"])
    spread = ", ".join(f"{name} {sum(x['sent'] for x in loads)}" for name, loads in used.items())
    fact = _("Patients sent: %s.") % spread
    unknown = [name for name, loads in used.items() if any(x["capacity"] is None for x in loads)]
    if unknown:
        fact += " " + _("It is not known what these could take: %s.") % ", ".join(unknown)
        assessment.has_gaps = True
    else:
        assessment.shares.append(1)  # a hospital that was sent too many is a finding
    assessment.note(debrief["run"]["name"], fact)


def _checklists(assessment: Assessment, debrief: DebriefReport, posts: tuple[Post, ...]) -> None:
    items, facts = checklist_items(debrief, *posts), []
    if marks := [item["mark"] for item in items if item["mark"] is not None]:
        points = {"score": sum(marks), "most": DONE * len(marks)}
        facts.append(_("Checklist points: %(score)d of %(most)d.") % points)
        if unmarked := len(items) - len(marks):
            facts.append(_("Items not marked: %d.") % unmarked)
        assessment.shares.append((points["score"] + DONE * unmarked) / (DONE * len(items)))
        assessment.has_gaps |= unmarked > len(marks)
    targets = [item["in_time"] for item in items if item["target_s"] is not None]
    if timed := [in_time for in_time in targets if in_time is not None]:
        met = {"met": sum(timed), "all": len(timed)}
        facts.append(_("Time targets met: %(met)d of %(all)d.") % met)
        assessment.shares.append(1 - timed.count(False) / len(targets))
    if facts:
        assessment.note(debrief["run"]["name"], " ".join(facts))


def _stations(assessment: Assessment, results: StationResults) -> None:
    """The stations are practice, where mistakes are expected, so they never make it an M."""
    source, score = _("Rapid triage drill"), results.score
    right = _("Right tags: %(right)d of %(tagged)d (%(share)s).")
    accuracy = score.right / score.tagged
    fact = right % {"right": score.right, "tagged": score.tagged, "share": percent(accuracy)}
    reds = [mark.tag for mark in results.marks if mark.tag and mark.right is Category.RED]
    missed = {"missed": sum(tag is not Category.RED for tag in reds), "reds": len(reds)}
    words = {**missed, **category_words()}
    if reds:
        fact += " " + _("%(Red)s cards missed: %(missed)d of %(reds)d.") % words
    assessment.note(source, fact)
    evidence = f"{source}. {fact}"
    if missed["missed"]:
        text = _("At the stations, %(missed)d of %(reds)d %(red)s cards got another tag.") % words
        assessment.improvements.append(DraftedObservation("stations reds", text, evidence))
    elif accuracy >= TEACH_AGAIN_BELOW:
        text = _("At the stations, %s of the tags were right.") % percent(accuracy)
        assessment.strengths.append(DraftedObservation("stations", text, evidence))
    for each in results.teach_again:
        own = each.score
        counts = {"right": own.right, "tagged": own.tagged, "share": percent(own.accuracy or 0)}
        text = _("This triage pathway needs teaching again: “%s”.") % each.pathway.description
        evidence = f"{source}. {right % counts} {each.teaching_point}"
        assessment.improvements.append(
            DraftedObservation(f"stations {each.pathway}", text, evidence)
        )


def _alert(assessment: Assessment, alert: ExerciseSummary) -> None:
    name, total, first_call = alert.exercise.name, len(alert.alerted), alert.timings[0]
    fact = _("Hospitals alerted: %(hospitals)d. Casualties: %(casualties)d.")
    assessment.note(name, fact % {"hospitals": total, "casualties": len(alert.casualties)})
    if alert.exercise.distributed_at and alert.unplaced:
        assessment.note(name, _("Patients with no hospital: %d.") % len(alert.unplaced))
    if (unchecked := first_call.answered - alert.scores_judged) > 0:
        assessment.note(name, _("Scores that could not be checked: %d.") % unchecked)
    assessment.has_gaps |= unchecked > 0 or alert.levels_unjudged > 0
    # How many did well, of how many were put to the test, and what to say if all or not all did.
    tests = {
        "answered": (
            (first_call.answered, total),
            _("Every hospital answered the alert."),
            _("%(count)d of %(all)d hospitals did not answer the alert."),
        ),
        "scored": (
            (alert.scored_rightly, alert.scores_judged),
            _("Every hospital whose PEMAAF score could be checked worked it out rightly."),
            _("%(count)d of %(all)d hospitals gave a wrong PEMAAF score."),
        ),
        "level": (
            (dict(alert.reactions)[Reaction.SAME], alert.levels_judged),
            _("Every level that could be judged was the one that the right score suggests."),
            _("%(count)d of %(all)d hospitals chose another level than the right score suggests."),
        ),
    }
    source = _("Hospital alert: %s.") % name
    for test, ((count, tested), praise, fault) in tests.items():
        if not tested:
            continue
        key = f"alert {alert.exercise.pk} {test}"
        if count >= tested:
            assessment.strengths.append(DraftedObservation(key, praise, source))
        else:
            text = fault % {"count": tested - count, "all": tested}
            assessment.improvements.append(DraftedObservation(f"{key} missed", text, source))
        assessment.shares.append(min(count / tested, 1))
    full = [x.alert.name for x in alert.alerted if x.latest.patients.band is Band.OVER_SATURATED]
    if full:
        text = _("More patients were sent than they could take: %s.") % ", ".join(full)
        assessment.improvements.append(
            DraftedObservation(f"alert {alert.exercise.pk} full", text, source)
        )
