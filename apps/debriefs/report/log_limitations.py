"""What of the event log could not be used, for the list of what the data cannot show."""

from collections import Counter
from collections.abc import Iterable, Iterator

from more_itertools import map_reduce

from apps.common.text import label_key, natural_order
from apps.common.text.durations import format_duration
from apps.common.text.translation import gettext as _
from apps.debriefs.analysis.movers import Movers, PatientStory
from apps.runs.records.admissions import is_by_hospital
from apps.runs.records.kinds import PATIENT_STAGES, EventKind
from apps.runs.records.patients import PatientLabels

_MOST_NAMES = 25
_LONGEST_WORDS = 80

Notes = Iterator[tuple[str, str]]
"""Each limitation's kind and sentence."""


def name_in_note(kind: str, sentence: str, names: Iterable[str]) -> Notes:
    """The sentence and then the names, unless there are none."""
    listed = list(names)
    if len(listed) > _MOST_NAMES:
        more = _("and %(count)d more") % {"count": len(listed) - _MOST_NAMES}
        listed = [*listed[:_MOST_NAMES], more]
    if listed:
        yield kind, f"{sentence} {', '.join(listed)}."


def about_the_end(movers: Movers) -> Notes:
    run = movers.run
    if run.has_live_clock and not any(event.kind == EventKind.ENDED for event in run.events):
        sentence = _("The run had not been ended when this was made. It covers the first %s.")
        yield "not_ended", sentence % format_duration(movers.length_s)


def about_silent_phones(movers: Movers) -> Notes:
    yield from name_in_note(
        "silent_phones",
        _(
            "Some phones fell silent and may still hold entries, so what is missing after that "
            "counts against nobody. Open the page on each, or withdraw its line on the timeline:"
        ),
        (
            _("%(role)s since %(time)s")
            % {"role": each.by, "time": f"{each.time.astimezone(movers.run.zone):%H:%M}"}
            for each in movers.silences
        ),
    )


def about_unmatched_words(movers: Movers) -> Notes:
    words = (each.words[:_LONGEST_WORDS] for each in movers.run.counted if each.is_unmatched)
    yield from name_in_note(
        "unmatched_words",
        _(
            "These words match nothing in the scenario, the hospitals or the checklists, and "
            "support no finding until they are settled on the run's timeline:"
        ),
        (_("“%s”") % each for each in dict.fromkeys(words)),
    )


def about_incidents(movers: Movers) -> Notes:
    for name, labels in _by_incident(movers.out_of_play).items():
        sentence = _("Nothing shows that “%s” was called in, so these patients count nowhere:")
        yield from name_in_note("incident_not_called", sentence % name, labels)
    uncalled = (story for story in movers.patients if story.course.begins_s is None)
    for name, labels in _by_incident(uncalled).items():
        sentence = _(
            "“%s” was not noted as fired, yet these patients of it were seen to. Until it is, "
            "their times count from its planned call, or from their first note if that is earlier:"
        )
        yield from name_in_note("call_unknown", sentence % name, labels)


def about_stray_notes(movers: Movers) -> Notes:
    run = movers.run
    # A hospital's log goes on after the end, and is used as far as it goes.
    noted = [
        each
        for each in run.events
        if each.kind in PATIENT_STAGES and not (is_by_hospital(each) and each.time > run.end)
    ]
    labels = PatientLabels(story.label for story in (*movers.patients, *movers.out_of_play))
    unused = Counter(labels.find(event.patient) for event in noted)
    unused.subtract({label_key(story.label): len(story.notes) for story in movers.patients})
    stray = {event.patient for event in noted if unused[labels.find(event.patient)]}
    yield from name_in_note(
        "stray_notes",
        _("Times noted outside the run, or for a patient who is not listed, are not used:"),
        sorted(stray, key=natural_order),
    )


def _by_incident(stories: Iterable[PatientStory]) -> dict[str, list[str]]:
    return map_reduce(stories, lambda story: story.incident, lambda story: story.label)
