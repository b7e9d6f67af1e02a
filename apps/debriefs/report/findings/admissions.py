"""Findings on whether those who left the scene came through a hospital's door."""

from more_itertools import map_reduce

from apps.common.text.translation import gettext as _
from apps.debriefs.report.admissions import Fate
from apps.debriefs.report.findings.kinds import FindingCollector, FindingKind
from apps.debriefs.report.formatting import format_patients
from apps.debriefs.report.shape import AdmissionFigures, AdmissionsFigures


def judge_admissions(found: FindingCollector, admissions: AdmissionsFigures | None) -> None:
    if admissions is None:
        return
    patients = admissions["patients"]
    lost = (each for each in patients if each["fate"] == Fate.UNACCOUNTED)
    for hospital, lines in map_reduce(lost, lambda each: each["hospital"]).items():
        _judge_lost(found, hospital, lines)
    for name in (each["name"] for each in admissions["hospitals"] if each["logged_patients"]):
        sent = [each for each in patients if each["sent_to"] == name]
        if sent and all(x["fate"] == Fate.ARRIVED and x["hospital"] == name for x in sent):
            found.add(
                FindingKind.ALL_ACCOUNTED_FOR,
                _("Everyone who was sent to %s was accounted for there.") % name,
                _("Patients sent: %d.") % len(sent),
                about=name,
            )
    found.leave_open(
        FindingKind.UNACCOUNTED,
        _(
            "It is not known whether %(patients)s reached a hospital: it logged no patients, "
            "none was noted, or the drill ended too soon."
        ),
        [x["patient"] for x in patients if x["fate"] not in {Fate.ARRIVED, Fate.UNACCOUNTED}],
    )


def _judge_lost(
    found: FindingCollector, hospital: str | None, lines: list[AdmissionFigures]
) -> None:
    labels = [each["patient"] for each in lines]
    words = {"patients": format_patients(labels), "hospital": hospital}
    if hospital:
        text = _("%(patients)s left for %(hospital)s, and never came into its log.")
        evidence = _("It logged its other patients, and no arrival was noted anywhere else.")
    else:
        text = _("%(patients)s left the scene, and never came into any hospital's log.")
        evidence = _("No destination was noted, and every hospital logged its patients.")
    found.add(
        FindingKind.UNACCOUNTED,
        text % words,
        evidence,
        about=hospital or "",
        patients=labels,
        at_s=min((each["left"]["at_s"] for each in lines if each["left"]), default=None),
        weight=len(lines),
    )
