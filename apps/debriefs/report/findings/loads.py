"""Findings on what each hospital was sent, against what it could take."""

from collections import Counter
from collections.abc import Mapping, Sequence

from apps.common.text.translation import gettext as _
from apps.common.text.translation import ngettext
from apps.debriefs.analysis.cases import Case
from apps.debriefs.analysis.frames import FRAME_S
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.analysis.standards import HospitalRecord
from apps.debriefs.report.findings.kinds import FindingCollector, FindingKind
from apps.debriefs.report.hospitals import Transport, list_transports
from apps.hospitals.distribution.terms import TRANSPORTED


def judge_loads(found: FindingCollector, cases: Sequence[Case], movers: Movers) -> None:
    """Only a patient whose tag and hospital are known can be held against its places."""
    hospitals = {each.match.id: each for each in movers.evidence.standards.hospitals}
    counted = [
        each
        for each in list_transports(cases, movers)
        if each.case.tags and each.hospital.id in hospitals
        if hospitals[each.hospital.id].capacity(each.category) is not None
    ]
    overloaded = [
        _judge_load(found, hospital, [each for each in counted if each.hospital.id == key])
        for key, hospital in hospitals.items()
    ]
    known = {each.case for each in counted}
    unknown = [case for case in cases if case not in known and _may_have_been_sent(case)]
    if counted and not unknown and not any(overloaded) and _fit_rightly(counted, hospitals):
        found.add(FindingKind.WITHIN_CAPACITY, _("No hospital was sent more than it could take."))
    if any(any(each.places) for each in hospitals.values()):
        found.leave_open(
            FindingKind.OVERLOADED,
            _(
                "The tag, the hospital or its places are unknown for %(patients)s, so the "
                "hospitals' loads cannot be judged in full."
            ),
            [case.label for case in unknown if case.leaving.gone_by_s is not None],
        )


def _fit_rightly(transports: Sequence[Transport], hospitals: Mapping[str, HospitalRecord]) -> bool:
    """By their right colours too: a wrong tag may have been put right unnoted."""
    loads = Counter((each.hospital.id, each.case.right_at(each.at_s)) for each in transports)
    return all(
        colour is not None and sent <= (hospitals[key].capacity(colour) or 0)
        for (key, colour), sent in loads.items()
    )


def _may_have_been_sent(case: Case) -> bool:
    end_s = case.movers.length_s
    colours = {case.story.category, case.tag_at(end_s)}
    has_stayed = case.leaving.gone_by_s is None and case.is_there_at(end_s - FRAME_S)
    return not has_stayed and not colours.isdisjoint(TRANSPORTED)


def _judge_load(
    found: FindingCollector, hospital: HospitalRecord, own: Sequence[Transport]
) -> bool:
    """Gives whether it was overloaded."""
    parts, beyond = [], []
    for category in TRANSPORTED:
        sent = [each for each in own if each.category is category]
        if len(sent) > (places := hospital.capacity(category) or 0):
            part = ngettext(
                "%(sent)d %(colour)s for %(places)d place",
                "%(sent)d %(colour)s for %(places)d places",
                places,
            )
            words = {"sent": len(sent), "colour": category.word, "places": places}
            parts.append(part % words)
            beyond += sent[places:]
    if beyond:
        text = _("%(name)s was sent more than it could take: %(parts)s.")
        found.add(
            FindingKind.OVERLOADED,
            text % {"name": hospital.name, "parts": ", ".join(parts)},
            _("Patients count by the tag that they left with."),
            about=hospital.name,
            at_s=min(each.at_s for each in beyond),
            weight=len(beyond),
        )
    return bool(beyond)
