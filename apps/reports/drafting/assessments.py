"""What the evidence says of each objective, and the rating that it suggests."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from apps.common.categories import Category
from apps.common.directions import set_apart
from apps.common.templatetags.common import percent
from apps.debriefs.report import Report as Debriefing
from apps.debriefs.report.command import DONE
from apps.debriefs.report.spelling import spell_duration
from apps.drills.roles import Post
from apps.pemaaf.proportion import Band, Reaction
from apps.pemaaf.report import Report as HospitalAlert
from apps.reports.drafting.sources import Sources
from apps.reports.figures import checklist_items, figures_of, measure_label
from apps.reports.terms import Rating, Topic
from apps.runs.models import Run
from apps.stations.results import TEACH_AGAIN_BELOW, Results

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
class Point:
    key: str
    text: str
    evidence: str = ""


@dataclass
class Assessment:
    facts: list[str] = field(default_factory=list)
    strengths: list[Point] = field(default_factory=list)
    improvements: list[Point] = field(default_factory=list)
    shares: list[float] = field(default_factory=list)
    """Each is how much of something was done as it should be, from 0 to 1."""
    is_grave: bool = False

    @property
    def rating(self) -> Rating:
        """Never U: that something could not be done at all is for a person to say."""
        if not (self.facts or self.strengths or self.improvements):
            return Rating.NOT_OBSERVED
        worst = min(self.shares, default=1)
        if self.is_grave or worst < _MAJOR_BELOW_SHARE:
            return Rating.MAJOR_CHALLENGES
        return Rating.SOME_CHALLENGES if self.improvements or worst < 1 else Rating.NO_CHALLENGES

    def note(self, source: object, fact: str) -> None:
        self.facts.append(f"{source}. {fact}")


def assess(sources: Sources) -> dict[Topic, Assessment]:
    found = {topic: Assessment() for topic in Topic}
    for run, debriefing in sources.debriefings.items():
        _findings(found, run, debriefing)
        _tags(found[Topic.TRIAGE], debriefing)
        _times(found[Topic.TRANSPORT], debriefing)
        _loads(found[Topic.HOSPITALS], debriefing)
        for topic, posts in _POSTS.items():
            _checklists(found[topic], debriefing, posts)
    if sources.stations:
        _stations(found[Topic.TRIAGE], sources.stations)
    for alert in sources.alerts:
        _alert(found[Topic.ALERT], alert)
    return found


def _findings(found: dict[Topic, Assessment], run: Run, debriefing: Debriefing) -> None:
    def points(side: str, topic: Topic) -> list[Point]:
        findings = debriefing["strengths"] if side == "strength" else debriefing["findings"]
        return [
            Point(
                f"run {run.pk} {side} {each['key']}",
                each["text"],
                f"{run}. {each['evidence']}".strip(),
            )
            for each in findings
            if each["topic"] == topic
        ]

    for topic, assessment in found.items():
        improvements = points("finding", topic)
        assessment.strengths += points("strength", topic)
        assessment.improvements += improvements
        assessment.is_grave |= (
            topic not in _WEIGHED_BY_SHARE and len(improvements) >= _MAJOR_FROM_FINDINGS
        )


def _tags(assessment: Assessment, debriefing: Debriefing) -> None:
    if not (triage := debriefing["triage"]) or not triage["tagged"]:
        return
    fact = _(
        "First tags that were right: %(right)d of %(tagged)d (%(share)s). "
        "Over-triaged: %(over)d. Under-triaged: %(under)d."
    ) % {**triage, "share": percent(triage["accuracy"])}
    if triage["untagged"]:
        fact += " " + _("No tag was recorded for %d.") % len(triage["untagged"])
    assessment.note(debriefing["run"]["name"], fact)
    assessment.shares.append(triage["accuracy"])
    assessment.is_grave |= bool(triage["critical"]) or triage["accuracy"] < _MAJOR_BELOW_ACCURACY


def _times(assessment: Assessment, debriefing: Debriefing) -> None:
    medians = [
        _("%(category)s %(time)s (%(arrived)d of %(count)d)")
        % {**each, "category": Category(name).label, "time": spell_duration(each["median_s"])}
        for name, each in debriefing["categories"].items()
        if each["median_s"] is not None
    ]
    if not medians:
        return
    measure = measure_label(figures_of(debriefing)["measure"])
    fact = _("%(measure)s, as medians: %(times)s.")
    assessment.note(
        debriefing["run"]["name"], fact % {"measure": measure, "times": ", ".join(medians)}
    )
    if red := debriefing["categories"].get(Category.RED):
        assessment.shares.append(red["arrived"] / red["count"])


def _loads(assessment: Assessment, debriefing: Debriefing) -> None:
    sent = {
        each["name"]: count
        for each in debriefing["hospitals"]
        if (count := sum(load["sent"] for load in each["loads"]))
    }
    if sent:
        spread = ", ".join(f"{set_apart(name)} {count}" for name, count in sent.items())
        assessment.note(debriefing["run"]["name"], _("Patients sent: %s.") % spread)


def _checklists(assessment: Assessment, debriefing: Debriefing, posts: tuple[Post, ...]) -> None:
    """An item that nobody marked or timed counts neither way."""
    items, facts = checklist_items(debriefing, *posts), []
    if marks := [item["mark"] for item in items if item["mark"] is not None]:
        points = {"score": sum(marks), "most": DONE * len(marks)}
        facts.append(_("Checklist points: %(score)d of %(most)d.") % points)
        if unmarked := len(items) - len(marks):
            facts.append(_("Items not marked: %d.") % unmarked)
        assessment.shares.append(points["score"] / points["most"])
    if timed := [item["in_time"] for item in items if item["in_time"] is not None]:
        met = {"met": sum(timed), "all": len(timed)}
        facts.append(_("Time targets met: %(met)d of %(all)d.") % met)
        assessment.shares.append(met["met"] / met["all"])
    if facts:
        assessment.note(debriefing["run"]["name"], " ".join(facts))


def _stations(assessment: Assessment, results: Results) -> None:
    """The stations are practice, where mistakes are expected, so they never make it an M."""
    source, score = _("Rapid triage drill"), results.score
    right = _("Right tags: %(right)d of %(tagged)d (%(share)s).")
    accuracy = score.right / score.tagged
    fact = right % {"right": score.right, "tagged": score.tagged, "share": percent(accuracy)}
    assessment.note(source, fact)
    if accuracy >= TEACH_AGAIN_BELOW:
        text = _("At the stations, %s of the tags were right.") % percent(accuracy)
        assessment.strengths.append(Point("stations", text, f"{source}. {fact}"))
    for each in results.teach_again:
        own = each.score
        counts = {"right": own.right, "tagged": own.tagged, "share": percent(own.accuracy or 0)}
        text = _("This triage pathway needs teaching again: “%s”.") % each.pathway.description
        evidence = f"{source}. {right % counts} {each.teaching_point}"
        assessment.improvements.append(Point(f"stations {each.pathway}", text, evidence))


def _alert(assessment: Assessment, alert: HospitalAlert) -> None:
    name, total, first_call = alert.exercise.name, len(alert.alerted), alert.timings[0]
    fact = _("Hospitals alerted: %(hospitals)d. Casualties: %(casualties)d.")
    assessment.note(name, fact % {"hospitals": total, "casualties": len(alert.casualties)})
    if alert.exercise.distributed_at and alert.unplaced:
        assessment.note(name, _("Patients with no hospital: %d.") % len(alert.unplaced))
    # How many did well, of how many were put to the test, and what to say if all or not all did.
    tests = {
        "answered": (
            (first_call.answered, total),
            _("Every hospital answered the alert."),
            _("%(count)d of %(all)d hospitals did not answer the alert."),
        ),
        "scored": (
            (alert.scored_rightly, first_call.answered),
            _("Every hospital that answered worked out its PEMAAF score rightly."),
            _("%(count)d of %(all)d hospitals gave a wrong PEMAAF score."),
        ),
        "level": (
            (dict(alert.reactions)[Reaction.SAME], total - alert.undecided),
            _("Every hospital that chose a level chose the one that the right score suggests."),
            _("%(count)d of %(all)d hospitals chose another level than the right score suggests."),
        ),
    }
    source = _("Hospital alert: %s.") % name
    for test, ((count, tested), praise, fault) in tests.items():
        if not tested:
            continue
        key = f"alert {alert.exercise.pk} {test}"
        if count >= tested:
            assessment.strengths.append(Point(key, praise, source))
        else:
            text = fault % {"count": tested - count, "all": tested}
            assessment.improvements.append(Point(f"{key} missed", text, source))
        assessment.shares.append(min(count / tested, 1))
    full = [x.alert.name for x in alert.alerted if x.latest.patients.band is Band.OVER_SATURATED]
    if full:
        text = _("More patients were sent than they could take: %s.") % ", ".join(full)
        assessment.improvements.append(Point(f"alert {alert.exercise.pk} full", text, source))
