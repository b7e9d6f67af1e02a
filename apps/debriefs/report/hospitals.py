"""Where the patients were sent, beside what each hospital could take and the router's proposal."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from apps.common.categories import Category
from apps.common.text import label_key
from apps.debriefs.analysis.cases import Case
from apps.debriefs.report.shape import HospitalFigures, LoadFigures
from apps.debriefs.yardsticks import HospitalRecord
from apps.hospitals.distribution import TRANSPORTED, Patient, distribute


@dataclass(frozen=True)
class Transport:
    case: Case
    at_s: float
    category: Category
    """The tag that they left with, which is all that the transport leader knew."""

    @property
    def hospital(self) -> str:
        return label_key(self.case.destination)


def list_transports(cases: Sequence[Case]) -> list[Transport]:
    """In the order in which they left."""
    transports = [
        Transport(case, at_s, case.tag_at(at_s) or case.right_at(at_s))
        for case in cases
        if case.destination and (at_s := case.leaving.gone_by_s) is not None
        if not case.stayed_in_the_field
    ]
    return sorted((x for x in transports if x.category in TRANSPORTED), key=lambda x: x.at_s)


def describe_hospitals(
    transports: Sequence[Transport], directory: Sequence[HospitalRecord]
) -> list[HospitalFigures]:
    """Those that were sent anyone, or would have been by the router. The nearest come first."""
    hospitals = {label_key(each.name): each for each in directory}
    for each in transports:
        hospitals.setdefault(each.hospital, HospitalRecord(each.case.destination))
    sent = Counter((each.hospital, each.category) for each in transports)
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


def _proposal(
    transports: Sequence[Transport], directory: Sequence[HospitalRecord]
) -> Counter[tuple[str, Category]]:
    """For the same patients with the same tags. Empty without drive times."""
    receivers = [
        hospital.receiver(key)
        for key, hospital in enumerate(directory)
        if hospital.is_receiving and hospital.drive_s is not None
    ]
    patients = [Patient.of("", each.category, each.case.course.card) for each in transports]
    proposed: Counter[tuple[str, Category]] = Counter()
    for group in distribute(patients, receivers).placed if receivers else ():
        if group.receiver:
            proposed[label_key(group.receiver.name), group.category] += len(group.patients)
    return proposed
