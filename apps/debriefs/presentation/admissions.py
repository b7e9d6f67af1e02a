"""The hospitals' logs in words, for the debrief and for each hospital's annex."""

from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from apps.common.text.durations import format_duration
from apps.debriefs.presentation.paging import Paging
from apps.debriefs.report.admissions import Fate
from apps.debriefs.report.formatting import format_patients
from apps.debriefs.report.shape import (
    AdmissionFigures,
    DebriefReport,
    HospitalLogFigures,
    MomentFacts,
)


def time_of_day(moment: MomentFacts | None) -> str:
    return f"{datetime.fromisoformat(moment['time']):%H:%M}" if moment else "–"


def describe_told(hospital: HospitalLogFigures) -> str:
    return _since_the_call(hospital["told"]) if hospital["told"] else _("Not noted")


def describe_activations(hospital: HospitalLogFigures) -> list[str]:
    return [
        ": ".join(filter(None, [_since_the_call(each), each["level"]]))
        for each in hospital["activations"]
    ] or [_("Not noted")]


def describe_fate(patient: AdmissionFigures) -> str:
    """What its other cells do not say."""
    if patient["fate"] != Fate.ARRIVED:
        return Fate(patient["fate"]).label
    if patient["sent_to"] is None:
        return _("Came unannounced") if patient["hospital"] else ""
    is_diverted = patient["hospital"] not in {None, patient["sent_to"]}
    return _("Was sent to %s") % patient["sent_to"] if is_diverted else ""


def lay_out_admissions(report: DebriefReport, paging: Paging) -> dict[str, Any] | None:
    if not (admissions := report["admissions"]):
        return None
    patients = admissions["patients"]
    followed = {each["patient"] for each in patients}
    not_sent = [x["patient"] for x in report["patients"] if x["patient"] not in followed]
    by_hospital = sorted(patients, key=lambda x: (x["hospital"] is None, x["hospital"] or ""))

    def labels(*fates: Fate) -> str:
        return _name([each["patient"] for each in patients if each["fate"] in fates])

    return {
        "hospitals": [
            {**each, "told": describe_told(each), "activations": describe_activations(each)}
            for each in admissions["hospitals"]
        ],
        "patients": paging.rows("admissions", by_hospital, _lay_out_patient),
        "unaccounted": labels(Fate.UNACCOUNTED),
        "on_the_way": labels(Fate.ON_THE_WAY),
        "unknown": labels(Fate.NO_LOG, Fate.NO_DESTINATION),
        "not_sent": _name(not_sent),
    }


def _name(labels: list[str]) -> str:
    return format_patients(labels) if labels else ""


def _lay_out_patient(patient: AdmissionFigures) -> dict[str, Any]:
    times = {"left": time_of_day(patient["left"]), "arrived": time_of_day(patient["arrived"])}
    return {**patient, **times, "remark": describe_fate(patient)}


def _since_the_call(moment: MomentFacts) -> str:
    words = {"time": time_of_day(moment), "since": format_duration(moment["at_s"])}
    return _("%(time)s (%(since)s after the call)") % words
