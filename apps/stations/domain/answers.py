"""Recording the tags that trainees give, at the stations and when drilling alone."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.errors import InputError
from apps.common.text.active_language import organisation_language
from apps.stations.models import Answer, Practice, PracticeCard, RapidDrill, Trainee
from apps.stations.rounds.cards import draw_cards

Cell = tuple[int, int]  # a trainee's id and a card's number
# Anyone with the link can start one, so there has to be an end.
MOST_PRACTICES = 2000


class ClearingRefusedError(InputError):
    """An evaluator records and corrects answers, but clears none."""


@dataclass(frozen=True)
class NewAnswer:
    trainee: int  # id
    card: int  # number
    tag: str  # blank clears an answer, which can then be restored
    given_at: datetime | None = None  # left out: now


def tags_of(drill: RapidDrill) -> dict[Cell, str]:
    answers = Answer.objects.filter(card__drill=drill).exclude(tag="")
    rows = answers.values_list("trainee_id", "card__number", "tag")
    return {(trainee, card): tag for trainee, card, tag in rows}


def cleared_answers(drill: RapidDrill) -> QuerySet[Answer]:
    cleared = Answer.objects.filter(card__drill=drill).exclude(cleared_tag="")
    return cleared.select_related("card", "trainee__person")


@transaction.atomic
def record_answers(
    drill: RapidDrill, answers: Iterable[NewAnswer], *, may_clear: bool = True
) -> None:
    """Store all or none. The answer given last stands, whatever the order they arrive in."""
    drill.lock()
    now = timezone.now()
    trainees = set(drill.trainees.values_list("pk", flat=True))
    cards = dict(drill.cards.values_list("number", "pk"))
    stored = Answer.objects.filter(card__drill=drill)
    rows = stored.values_list("trainee_id", "card_id", "given_at", "tag", "cleared_tag")
    latest = {row[:2]: row[2:] for row in rows}
    changes = {}
    for each in answers:
        if each.trainee not in trainees:
            raise InputError(_("That trainee is not in this drill."))
        if each.card not in cards:
            raise InputError(_("There is no card %(number)d.") % {"number": each.card})
        check_tag(drill, each.tag)
        key = (each.trainee, cards[each.card])
        given_at = min(each.given_at or now, now)
        old_at, old_tag, old_cleared = latest.get(key, (given_at, "", ""))
        if old_tag and not each.tag and not may_clear:
            message = _("Only a coordinator can erase an answer. You can change its tag.")
            raise ClearingRefusedError(message)
        if given_at >= old_at:
            cleared = "" if each.tag else old_tag or old_cleared
            latest[key] = (given_at, each.tag, cleared)
            changes[key] = Answer(
                trainee_id=each.trainee,
                card_id=cards[each.card],
                tag=each.tag,
                cleared_tag=cleared,
                given_at=given_at,
            )
    Answer.objects.bulk_create(
        changes.values(),
        update_conflicts=True,
        unique_fields=["trainee", "card"],
        update_fields=["tag", "cleared_tag", "given_at"],
    )


@transaction.atomic
def restore_answer(drill: RapidDrill, answer_id: int) -> None:
    """Undo its clearing, unless the card has been answered again since."""
    drill.lock()
    cleared = cleared_answers(drill).filter(pk=answer_id)
    if not cleared.update(tag=F("cleared_tag"), cleared_tag="", given_at=timezone.now()):
        raise InputError(_("That card has an answer again, so nothing was changed."))


def check_tag(drill: RapidDrill, tag: str) -> None:
    if tag and tag not in drill.tags:
        words = {"text": tag[:30], "choices": ", ".join(drill.tags)}
        raise InputError(_("“%(text)s” is not one of: %(choices)s.") % words)


def start_practice(
    drill: RapidDrill, trainee: Trainee | None, *, seed: int | None = None
) -> Practice:
    with organisation_language():
        cards = draw_cards(seed, drill.protocol)
    with transaction.atomic():
        drill.lock()
        if drill.practices.count() >= MOST_PRACTICES:
            raise InputError(_("This drill is full. Ask your coordinator for a link to a new one."))
        practice = drill.practices.create(trainee=trainee)
        PracticeCard.objects.bulk_create(PracticeCard(practice=practice, **card) for card in cards)
    return practice


def next_card(practice: Practice) -> PracticeCard | None:
    return practice.cards.filter(seconds=None).first()


def answer_card(practice: Practice, number: int, tag: str, *, seconds: float) -> None:
    """A blank tag means that time ran out. The first answer stands, since it shows the right one.

    The phone measures `seconds`, so that a weak signal costs the trainee no time.
    """
    check_tag(practice.drill, tag)
    limit = practice.drill.seconds_per_card
    unanswered = practice.cards.filter(number=number, seconds=None)
    unanswered.update(tag=tag if seconds <= limit else "", seconds=min(seconds, limit))
