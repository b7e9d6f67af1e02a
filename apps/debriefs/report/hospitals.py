"""Where the patients were sent, beside what each hospital could take and the router's proposal."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from apps.common.categories import Category
from apps.debriefs.analysis.cases import Case
from apps.debriefs.analysis.movers import Movers
from apps.debriefs.analysis.standards import HospitalRecord
from apps.debriefs.report.shape import HospitalFigures, LoadFigures
from apps.hospitals.distribution.solving import distribute
from apps.hospitals.distribution.terms import TRANSPORTED, WaitingPatient
from apps.runs.records import EventKind
from apps.runs.records.matches import Catalogue, Match
from apps.runs.records.vocabulary import Vocabulary


@dataclass(frozen=True)
class Transport:
    case: Case
    at_s: float
    category: Category
    """The tag that they left with, which is all that the transport leader knew, if it is noted."""
    hospital: Match


def list_transports(cases: Sequence[Case], movers: Movers) -> list[Transport]:
    """In the order in which they left."""
    vocabulary = movers.evidence.standards.vocabulary(movers.run)
    transports = [
        Transport(case, at_s, case.tag_at(at_s) or case.right_at(at_s) or case.story.category, to)
        for case in cases
        if (at_s := case.leaving.gone_by_s) is not None and (to := _destination(case, vocabulary))
    ]
    return sorted((x for x in transports if x.category in TRANSPORTED), key=lambda x: x.at_s)


def describe_hospitals(
    transports: Sequence[Transport], directory: Sequence[HospitalRecord]
) -> list[HospitalFigures]:
    """Those that were sent anyone, or would have been by the router. The nearest come first."""
    hospitals = {each.match.id: each for each in directory}
    for each in transports:
        hospitals.setdefault(each.hospital.id, HospitalRecord(each.hospital.name))
    sent = Counter((each.hospital.id, each.category) for each in transports)
    proposed = _proposal(transports, directory)
    described = [
        HospitalFigures(
            name=hospital.name,
            drive_s=hospital.drive_s,
            loads=[
                LoadFigures(
                    category=category.value,
                    sent=sent[key, category],
                    capacity=hospital.capacity(category),
                    proposed=proposed[key, category] if proposed else None,
                )
                for category in TRANSPORTED
            ],
        )
        for key, hospital in hospitals.items()
    ]
    used = [x for x in described if any(load["sent"] or load["proposed"] for load in x["loads"])]
    return sorted(used, key=lambda each: (each["drive_s"] is None, each["drive_s"] or 0))


def _destination(case: Case, vocabulary: Vocabulary) -> Match | None:
    """The last one that was noted, or else the hospital whose outline the track ends in."""
    story = case.story
    legs = [*story.noted(EventKind.LEFT), *story.noted(EventKind.ARRIVED)]
    noted = next((leg.event.match for leg in reversed(legs) if leg.event.words), None)
    if noted is None and story.tracked and story.destination:
        return vocabulary.find(Catalogue.DESTINATIONS, story.destination)
    return noted


def _proposal(
    transports: Sequence[Transport], directory: Sequence[HospitalRecord]
) -> Counter[tuple[str, Category]]:
    """For the same patients with the same tags. Empty without drive times."""
    receivers = [
        hospital.receiver(key)
        for key, hospital in enumerate(directory)
        if hospital.is_receiving and hospital.drive_s is not None
    ]
    patients = [WaitingPatient.of("", each.category, each.case.course.card) for each in transports]
    proposed: Counter[tuple[str, Category]] = Counter()
    for group in distribute(patients, receivers).placed if receivers else ():
        if group.receiver:
            proposed[directory[group.receiver.key].match.id, group.category] += len(group.patients)
    return proposed
