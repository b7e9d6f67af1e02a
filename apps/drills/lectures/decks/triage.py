from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from apps.common.categories import Category, category_words
from apps.drills.lectures.decks.slides import Slide, table
from apps.drills.lectures.domain.examples import Examples
from apps.scenarios.triage import Protocol, branches_of
from apps.scenarios.triage.charts import lay_out_chart


def triage_objectives(protocols: Sequence[Protocol]) -> tuple[str, ...]:
    tagging = _("Say what each category means, and fill in a tag")
    if Protocol.JUMPSTART in protocols:
        return (
            tagging,
            _("Triage an adult by START in about 30 seconds"),
            _("Triage a child by JumpSTART, and say how it differs"),
        )
    return (
        tagging,
        _("Triage a patient by %(protocol)s, at any age") % {"protocol": protocols[0].label},
        _("Say which finding decided the category"),
    )


def triage_slides(protocols: Sequence[Protocol], examples: Examples) -> list[Slide]:
    """`protocols` are the day's own. The examples' scenario may bring further ones."""
    categories, words = protocols[0].categories, category_words()
    seconds = 10 if Protocol.TST in protocols else 30
    compare = _("Walk through it once, and point out where it parts from our own.")
    in_use = _("Today's examples use this protocol.")
    return [
        Slide(
            _("Sort first, treat later"),
            (
                _("The aim is the most survivors, with the hands that we have."),
                _first_step(protocols[0]),
                _("Stop only to open an airway or to stop heavy bleeding."),
                _("Take about %(seconds)d seconds each. Tag, count, and move on.")
                % {"seconds": seconds},
            ),
            _("The loud patient has an airway. Warn people not to pass over the quiet ones."),
        ),
        Slide(
            _("The categories"),
            notes=_(
                "A category is a place in the queue and not a diagnosis. Too many %(red)s tags use "
                "up the ambulances. Someone who should be %(red)s and is tagged %(yellow)s may die "
                "waiting."
            )
            % words,
            layout="colours",
            categories=categories,
        ),
        Slide(
            _("The triage tag"),
            (
                _("Tie it to the patient, and not to clothing."),
                _("Tear off strips until the right colour is the lowest."),
                _("Write the time. The rest can wait for the treatment area."),
                _("If they get worse, tear again. If better, add a new tag."),
            ),
            _(
                "The drawing shows a typical tear-off tag, torn to red. Makes differ: pass ours "
                "round, and let everyone tear one. The torn strips help the leader to count."
            ),
            "tag",
            categories=categories,
        ),
        *_own_charts(protocols, examples.rules.child_age_limit),
        *(_chart(each, compare, in_use) for each in examples.protocols if each not in protocols),
        Slide(
            _("Your turn"),
            (examples.scene, examples.source),
            _("For each patient, have everyone call a category before you show the answer."),
            "exercise",
        ),
        *_example_slides(examples),
        Slide(
            _("Take this to the field"),
            (
                _("Follow the chart, and not the blood or the noise."),
                _("Stop at the first category that you reach."),
                _("Give command your count by category."),
                _("Patients change. Triage again at every stage."),
            ),
            _("Take questions. The rapid triage drill gives everyone every pathway."),
        ),
    ]


def _first_step(protocol: Protocol) -> str:
    """Only a chart that asks about walking first may tag people for coming over."""
    if protocol is Protocol.SALT:
        return _("Ask everyone to walk or to wave. See the still first, and the walking last.")
    if protocol is Protocol.PRIOR:
        return _("Go to every patient, nearest first. Those who walk are checked like the rest.")
    if protocol is Protocol.MITT:
        return _("Look for catastrophic bleeding first. Then ask who can walk.")
    return _("Call out: “If you can walk, come to me.” Then go to the rest, nearest first.")


def _own_charts(protocols: Sequence[Protocol], child_age_limit: int) -> list[Slide]:
    walk = _("Walk down the chart once. Any one failed check ends it: do not ask the rest.")
    if Protocol.JUMPSTART not in protocols:
        return [_chart(protocols[0], walk), _pathways(protocols[0])]
    words = category_words()
    return [
        _chart(
            Protocol.START,
            walk,
            _("Remember “30, 2, can do”: breaths, seconds of refill, commands."),
        ),
        _chart(
            Protocol.JUMPSTART,
            _(
                "Agencies set the age differently, and many go by looks. A child's breathing "
                "tends to stop before the heart does, which is why five breaths are worth trying."
            ),
            _("Today it is for children up to and including age %(age)d.")
            % {"age": child_age_limit},
        ),
        table(
            _("What changes for a child"),
            _("The first row is the hardest, both to remember and to do."),
            (_("Check"), "START", "JumpSTART"),
            (
                _("No breath, airway open"),
                Category.BLACK.label,
                _("With a pulse, 5 rescue breaths first"),
            ),
            (
                _("Breaths a minute"),
                _("%(Red)s over 30") % words,
                _("%(Red)s under 15 or over 45") % words,
            ),
            (_("Circulation"), _("Radial pulse, or refill"), _("Palpable pulse")),
            (_("Mind"), _("Obeys commands"), _("AVPU")),
        ),
    ]


def _pathways(protocol: Protocol) -> Slide:
    rows = ((each.description, each.category.label_with_colour) for each in branches_of(protocol))
    return table(
        _("Every way through"),
        _("The first row that fits decides. Ask the room for a patient who fits each."),
        (_("The patient"), _("Category")),
        *rows,
    )


def _chart(protocol: Protocol, notes: str, *points: str) -> Slide:
    chart = lay_out_chart(protocol)
    points = (f"{chart.purpose}.", *points, *chart.notes)
    return Slide(protocol.label, points, notes, "chart", chart=chart)


def _example_slides(examples: Examples) -> Iterator[Slide]:
    for example in examples.patients:
        title = _("Patient %(number)d") % {"number": example.card.number}
        result = example.result
        ask = _("Wait for a category, and ask which finding decided it. The answer is %(colour)s.")
        yield Slide(title, (), ask % {"colour": result.category.label}, "patient", example=example)
        notes = _("Ask anyone who chose another category where they left the chart.")
        if result.branch:
            notes += f" {result.branch}: {result.branch.description}."
        yield Slide(title, (), notes, "answer", example=example)
