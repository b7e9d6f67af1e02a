"""What the evidence alone would have the report say. What people wrote is never touched."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.domain.locking import lock_organisation
from apps.common.text import fold
from apps.common.text.active_language import using_language
from apps.common.text.translation import format_number
from apps.common.triage_systems import using_system
from apps.drills.models import Drill
from apps.evaluations.domain.responses import FEWEST_TO_SHOW
from apps.objectives.terms import Topic
from apps.reports.domain.content import digest_of
from apps.reports.domain.drafting.assessments import DraftedObservation, assess
from apps.reports.domain.drafting.objectives import (
    DraftedObjective,
    other_findings,
    own_objectives,
    standard_objectives,
)
from apps.reports.domain.drafting.sources import Sources
from apps.reports.domain.editing import Drafted, merge_draft
from apps.reports.domain.figures import RunFigures, figures_of
from apps.reports.models import Report
from apps.reports.terms import Element, ObservationKind, PassageKey
from apps.scenarios.scripts import Script


@dataclass(frozen=True)
class ReportDraft:
    is_simulated: bool
    figures: list[RunFigures]
    passages: Drafted
    objectives: Drafted = field(default_factory=dict)
    observations: Drafted = field(default_factory=dict)
    """Here `objective` is its key."""
    actions: Drafted = field(default_factory=dict)
    former_keys: dict[str, str] = field(default_factory=dict)
    """Of observations: each key that release 0.1.0 gave, and the one that takes its place."""

    @property
    def digest(self) -> str:
        return digest_of(asdict(self))

    def annexes_for(self, point: DraftedObservation) -> dict[str, list[str]]:
        """A report with no annexes drafts no such field."""
        has_annexes = any("admissions" in each for each in self.figures)
        return {"hospitals": point.hospitals} if has_annexes else {}


def write_draft(sources: Sources) -> ReportDraft:
    with using_language(sources.drill.organisation.language), using_system(sources.drill.system):
        return _write_draft(sources)


def _write_draft(sources: Sources) -> ReportDraft:
    found, passages = assess(sources), draft_passages(sources)
    objectives, others = standard_objectives(found), list[DraftedObjective]()
    if sources.judgements:
        objectives, others = own_objectives(sources.judgements, found)
        passages[PassageKey.FINDINGS] = "\n".join(other_findings(others))
    draft = ReportDraft(
        sources.is_simulated,
        [figures_of(each, sources.hospitals[run]) for run, each in sources.debriefs.items()],
        {key.value: {"text": text} for key, text in passages.items()},
    )
    for objective in objectives:
        _add_objective(draft, objective)
    for objective in (each for each in (*objectives, *others) if each.improvements):
        text, element = _remedy_for(objective.topic)
        draft.actions[objective.key] = {
            "capability": next(iter(objective.capabilities), objective.topic.capability),
            "issue": objective.improvements[0].text,
            "text": text,
            "element": element.value,
            "responsible": sources.drill.organisation.name,
            **draft.annexes_for(objective.improvements[0]),
        }
    return draft


def _add_objective(draft: ReportDraft, objective: DraftedObjective) -> None:
    draft.objectives[objective.key] = {
        "title": objective.title,
        "capability": "; ".join(objective.capabilities),
        "rating": objective.rating.value,
        "analysis": "\n".join(objective.analysis),
    }
    sides = {
        ObservationKind.STRENGTH: objective.strengths,
        ObservationKind.IMPROVEMENT: objective.improvements,
    }
    for kind, points in sides.items():
        for point in points:
            if "/" in point.key:
                former = point.key.rpartition("/")[0]
                draft.former_keys.setdefault(digest_of(former), digest_of(point.key))
            draft.observations[digest_of(point.key)] = {
                "objective": objective.key,
                "kind": kind.value,
                "text": point.text,
                "evidence": point.evidence,
                **draft.annexes_for(point),
            }


@transaction.atomic
def draft_report(drill: Drill) -> Report:
    # Before the sources are read, or this could write back a name that is being erased.
    lock_organisation(drill.organisation_id)
    sources = Sources(drill)
    draft = write_draft(sources)
    report, _is_new = Report.objects.get_or_create(drill=drill)
    with report.locked():
        merge_draft(report.passages, draft.passages)
        objectives = merge_draft(report.objectives, draft.objectives)
        observations = {key: dict(values) for key, values in draft.observations.items()}
        for values in observations.values():
            values["objective_id"] = objectives[values.pop("objective")].pk
        for former, key in draft.former_keys.items():
            if former not in observations and not report.observations.filter(key=key).exists():
                report.observations.filter(key=former).update(key=key)
        _find_again(report, observations)
        merge_draft(report.observations, observations)
        merge_draft(report.actions, draft.actions)
        report.figures, report.is_simulated = draft.figures, draft.is_simulated
        report.hospitals = {
            x.id: x.name for each in sources.hospitals.values() for x in each.values()
        }
        report.drafted_from, report.language = draft.digest, drill.organisation.language
        report.save()
    return report


def has_new_evidence(report: Report, sources: Sources) -> bool:
    return write_draft(sources).digest != report.drafted_from


def draft_passages(sources: Sources) -> dict[PassageKey, str]:
    scripts = {each.title: each for run in sources.debriefs if (each := run.script)}
    threats = [*scripts, *(run.name for run in sources.debriefs if not run.scenario)]
    threats += [each.exercise.name for each in sources.alerts]
    lines = {
        PassageKey.SUMMARY: [" ".join(_summary(sources.drill))],
        PassageKey.SCOPE: [" ".join(_scope(sources))],
        PassageKey.MISSION: [_("Response")],
        PassageKey.THREAT: ["; ".join(threats) or _("A mass-casualty incident")],
        PassageKey.SCENARIO: map(_scenario, scripts.values()),
        PassageKey.SPONSOR: _sponsor(sources.drill),
        PassageKey.CONTACT: [_contact(sources.drill)],
        PassageKey.PARTICIPANTS: _forms(sources),
        PassageKey.ORGANISATIONS: _organisations(sources),
        PassageKey.DISCUSSION: _discussion(sources),
    }
    return {heading: "\n".join(each) for heading, each in lines.items()}


def _remedy_for(topic: Topic) -> tuple[str, Element]:
    """A first corrective action to propose. Model-written."""
    return {
        Topic.COMMAND: (
            _("Rehearse the first 15 minutes of command at a tabletop, against the clock."),
            Element.EXERCISE,
        ),
        Topic.TRIAGE: (
            _("Teach the missed triage steps again, and repeat the rapid triage drill."),
            Element.TRAINING,
        ),
        Topic.TREATMENT: (
            _("Give one person in each treatment area the job of triaging again at set times."),
            Element.ORGANISATION,
        ),
        Topic.TRANSPORT: (
            _("Write into the MCI policy who sets the order of transport, and practise it."),
            Element.PLANNING,
        ),
        Topic.HOSPITALS: (
            _("Agree with the hospitals how the transport leader learns what each can take."),
            Element.PLANNING,
        ),
        Topic.ALERT: (
            _("Go through the alert and the score with each hospital, and alert them again."),
            Element.EXERCISE,
        ),
        Topic.OTHER: (
            _("Take this up at the next crew training, and check it at the next drill."),
            Element.TRAINING,
        ),
    }[topic]


def _summary(drill: Drill) -> Iterator[str]:
    """It gives no verdicts, because it would not follow when someone changes one."""
    yield _("%s held this drill to test its response to mass casualties.") % drill.organisation
    if people := drill.participants.attended().count():
        yield ngettext("%d person took part.", "%d people took part.", people) % people


def _contact(drill: Drill) -> str:
    """Whom the letters and the exercise plan name, if they do."""
    named = Drill.objects.values_list("letter_text__contact", flat=True).get(pk=drill.pk)
    return named or _("The drill coordinator, %s") % drill.organisation.name


def _sponsor(drill: Drill) -> Iterator[str]:
    yield drill.sponsor or drill.organisation.name
    if drill.grant:
        yield _("Grant: %s") % drill.grant


def _scope(sources: Sources) -> Iterator[str]:
    drill = sources.drill
    # Every day is full-scale until someone says otherwise, so that alone claims nothing.
    if not drill.is_quick and (sources.judgements or drill.kind != Drill.Kind.FULL_SCALE):
        yield f"{drill.get_kind_display()}."
    if sessions := list(drill.sessions.all()):
        start, end = (
            f"{timezone.localtime(moment, drill.zone):%H:%M}"
            for moment in (sessions[0].starts_at, max(each.ends_at for each in sessions))
        )
        yield _("A drill day from %(start)s to %(end)s.") % {"start": start, "end": end}
    covered = [run.name for run in sources.debriefs]
    covered += [_("the rapid triage drill")] * bool(sources.stations)
    covered += [_("the hospital alert “%s”") % each.exercise for each in sources.alerts]
    covered += [_("the evaluators' guides")] * bool(sources.judgements and drill.guides.exists())
    covered += [_("the participants' forms")] * bool(sources.forms.forms_visible)
    if covered:
        yield _("This report rests on: %s.") % "; ".join(covered)


def _scenario(script: Script) -> str:
    count = len(script.injured)
    title = ngettext("%(title)s (%(count)d patient).", "%(title)s (%(count)d patients).", count)
    if str(count) in re.findall(r"\d+", script.title):  # as in "Bus crash with 23 injured"
        title = "%(title)s."
    parts = [title % {"title": script.title, "count": count}, " ".join(script.story.split())]
    if script.objective_list:
        parts.append(_("Its aims: %s.") % "; ".join(x.rstrip(".") for x in script.objective_list))
    return " ".join(filter(None, parts))


def _forms(sources: Sources) -> Iterator[str]:
    """Only what several said. A comment could give its writer away, and this report travels."""
    forms = sources.forms
    if not forms.forms_visible:
        return
    yield _("From %d anonymous forms.") % forms.forms_visible
    for each in forms.questions:
        shared = [f"{x.answer} ({x.count})" for x in each.counts if x.count >= FEWEST_TO_SHOW]
        if each.mean is not None and each.answered >= FEWEST_TO_SHOW:
            mean = _("Mean %(mean)s out of 10, from %(count)d answers.")
            figures = {"mean": format_number(each.mean, ".1f"), "count": each.answered}
            yield f"{each.prompt.text} {mean % figures}"
        elif each.prompt.is_list and shared:
            yield _("Suggested for the next drill: %s.") % ", ".join(shared)


def _organisations(sources: Sources) -> Iterator[str]:
    drill = sources.drill
    attended = drill.participants.attended()
    people = attended or drill.participants.coming()
    agencies = sorted(name or "" for name in people.values_list("person__agency__name", flat=True))
    counts = Counter(map(fold, agencies))
    alerted = (part.alert.name for each in sources.alerts for part in each.alerted)
    hospitals = sorted([*alerted, *_hospitals_with_logs(sources)])
    names: dict[str, str] = {}
    for name in filter(None, [drill.organisation.name, *agencies, *hospitals]):
        names.setdefault(fold(name), name)
    for key, name in names.items():
        counted = ngettext("%(name)s: %(count)d person", "%(name)s: %(count)d people", counts[key])
        yield counted % {"name": name, "count": counts[key]} if counts[key] else name
    if counts[""]:
        yield _("Volunteers and others with no agency: %d") % counts[""]
    if people and not attended:
        yield _("Nobody was checked in, so these are the people who were expected.")


def _hospitals_with_logs(sources: Sources) -> Iterator[str]:
    for run, debrief in sources.debriefs.items():
        logs = debrief["admissions"]["hospitals"] if debrief["admissions"] else []
        yield from (sources.hospitals[run][x["name"]].name for x in logs if x["kept_log"])


def _discussion(sources: Sources) -> Iterator[str]:
    for run, debrief in sources.debriefs.items():
        for remark in debrief["discussion"]:
            yield f"{remark['speaker']} ({run}): {' '.join(remark['text'].split())}"


def _find_again(report: Report, observations: Drafted) -> None:
    """A key is a hash of ids, which are others once the day has been to another computer."""
    stored = {each.key: each for each in report.observations.exclude(key="")}
    unclaimed = [each for key, each in stored.items() if key not in observations]
    for key in observations.keys() - stored.keys():
        if same := next((x for x in unclaimed if x.drafted == observations[key]), None):
            unclaimed.remove(same)
            report.observations.filter(pk=same.pk).update(key=key)
