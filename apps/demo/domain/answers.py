"""Simulated answers: at the stations, with the mistakes that people make, and on the form."""

from itertools import product
from random import Random
from uuid import uuid4

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.common.categories import Category
from apps.common.triage_systems import TriageSystem
from apps.drills.models import Drill
from apps.evaluations.domain.questions import form_link, prompts_of
from apps.evaluations.domain.responses import open_sealed_forms, responses_of, send_form
from apps.evaluations.prompts import SCALE, AnswerKind, Prompt
from apps.scenarios.triage import Branch, Pathway
from apps.stations.domain.answers import NewAnswer, answer_card, record_answers, start_practice
from apps.stations.domain.drills import set_up_drill, set_up_for_day
from apps.stations.models import BaseCard, RapidDrill

_STATIONS_SEED = 16
# The chance of a wrong tag, and which it is.
_PITFALLS: dict[Branch, tuple[float, Category]] = {
    Pathway.A2: (0.2, Category.RED),
    Pathway.A5: (0.15, Category.YELLOW),
    Pathway.A7: (0.35, Category.RED),
    Pathway.C1: (0.1, Category.YELLOW),
    Pathway.C3: (0.2, Category.RED),
    Pathway.C4: (0.25, Category.BLACK),
    Pathway.C5: (0.55, Category.RED),
    Pathway.C6: (0.3, Category.YELLOW),
    Pathway.C9: (0.3, Category.RED),
}
_FORMS_SEED = 8
_SHARE_WHO_WRITE = 0.3
_MEANS = {"overall": 8.3, "realism": 7.1, "prepared": 7.9}
_WORDS = {
    "overall_why": (
        gettext_noop("Doing the same scenario at the table first took the fear out of it."),
        gettext_noop("Well paced. By the third scenario the radio was calm."),
        gettext_noop("Too much standing about while the scene was reset."),
        gettext_noop("I had never been given a leader's vest before."),
    ),
    "realism_why": (
        gettext_noop("The patients stayed in character, even the children."),
        gettext_noop("Ambulances never reach us that fast."),
        gettext_noop("The bystander who would not leave was just like a real call."),
        gettext_noop("It was too quiet. Run an engine next time."),
    ),
    "disasters": (
        gettext_noop("Wildfire at the campground"),
        gettext_noop("Rockfall"),
        gettext_noop("Tour boat capsize"),
        gettext_noop("Lightning strike"),
    ),
    "revise": (
        gettext_noop("The policy does not say who calls the hospital, so two of us did."),
        gettext_noop("More time on JumpSTART. I forgot the rescue breaths."),
        gettext_noop("The transport log is hard to fill in with gloves on."),
    ),
    "add_or_drop": (
        gettext_noop("Add ten minutes of radio practice before lunch."),
        gettext_noop("Invite the sheriff's office: they will be there on the day."),
        gettext_noop("Send the command lecture out beforehand, and drill for longer."),
    ),
    "suggestions": (
        gettext_noop("Before the summer season starts."),
        gettext_noop("A weekday evening."),
        gettext_noop("The north station."),
    ),
    "other": (
        gettext_noop("Thank you to the volunteers."),
        gettext_noop("More shade for the patients, please."),
    ),
}
_ANY_WORDS = (gettext_noop("It worked well."), gettext_noop("It needs more time."))


def add_rapid_drill(day: Drill, *, finished: bool) -> None:
    """With `finished`, everyone has been round the stations and three have drilled alone."""
    name = _("Rapid triage drill (simulated)")
    drill = RapidDrill(organisation=day.organisation, day=day, name=name, held_on=day.date)
    drill.educators = len(Pathway)
    set_up_drill(drill, seed=_STATIONS_SEED)
    set_up_for_day(day)
    if finished:
        _answer_cards(drill)


def add_trial_of_another_protocol(day: Drill) -> None:
    name = _("Trying Ten Second Triage (simulated)")
    drill = RapidDrill(organisation=day.organisation, day=day, name=name, held_on=day.date)
    drill.protocol, drill.educators = TriageSystem.TST, 4
    _answer_cards(set_up_drill(drill, trainees=4, seed=_STATIONS_SEED))


def _answer_cards(drill: RapidDrill) -> None:
    random = Random(_STATIONS_SEED)
    trainees = list(drill.trainees.all())
    dealt = product(trainees, drill.cards.all())
    record_answers(drill, [NewAnswer(x.pk, card.number, _tag(card, random)) for x, card in dealt])
    for trainee in trainees[:3]:
        practice = start_practice(drill, trainee, seed=random.getrandbits(32))
        for card in practice.cards.all():
            answer_card(practice, card.number, _tag(card, random), seconds=random.uniform(6, 31))


@transaction.atomic
def add_responses(drill: Drill, count: int, shift: float = 0) -> None:
    """As if sent from phones, and then opened. `shift` moves every rating."""
    random, prompts = Random(_FORMS_SEED), prompts_of(drill)
    form_link(drill)
    for _form in range(count):
        answers = {each.key: values for each in prompts if (values := _answer(each, random, shift))}
        send_form(drill, uuid4(), answers)
    if responses_of(drill).can_be_opened:
        open_sealed_forms(drill)


def _tag(card: BaseCard, random: Random) -> Category:
    chance, wrong = _PITFALLS.get(card.pathway, (0, card.result.category))
    return wrong if random.random() < chance else card.result.category


def _answer(prompt: Prompt, random: Random, shift: float) -> list[str]:
    values = [value for value, _label in prompt.options]
    match prompt.kind:
        case AnswerKind.SCALE:
            point = round(random.gauss(_MEANS.get(prompt.key, 7.5) + shift, 1.5))
            return [str(min(max(point, SCALE[0]), SCALE[-1]))]
        case AnswerKind.CHOICE:
            return random.choices(values, [6] + [1] * (len(values) - 1))
        case AnswerKind.SEVERAL:
            return random.sample(values, 2)
        case AnswerKind.TEXT if random.random() < _SHARE_WHO_WRITE:
            words = list(map(_, _WORDS.get(prompt.key, _ANY_WORDS)))
            return random.sample(words, 2 if prompt.is_list else 1)
    return []
