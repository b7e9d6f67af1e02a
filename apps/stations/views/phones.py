"""An educator's phone, and a trainee's, which gets a card's category only once it has answered."""

from statistics import median
from uuid import UUID

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from apps.accounts.access import link_required
from apps.accounts.models import Link
from apps.common.errors import InputError
from apps.common.text import fingerprint
from apps.scenarios.triage import CHILD_AGE_LIMIT, Verdict, tally_verdicts
from apps.stations.access import linked_drill, linked_trainee, numbered_station
from apps.stations.domain.answers import (
    NewAnswer,
    answer_card,
    next_card,
    record_answers,
    start_practice,
    tags_of,
)
from apps.stations.domain.drills import EDUCATOR_LINK, PRACTICE_LINK, rotation_of
from apps.stations.forms import PracticeAnswerForm, SentAnswerForm
from apps.stations.models import Practice
from apps.stations.rounds.rotation import CARDS
from apps.stations.views.drills import render_clock


@link_required(EDUCATOR_LINK)
def choose_station(request: HttpRequest, link: Link) -> HttpResponse:
    drill = linked_drill(link)
    context = {"drill": drill, "link": link, "rotation": rotation_of(drill)}
    return render(request, "stations/phone/stations.html", context)


@link_required(EDUCATOR_LINK)
def run_station(request: HttpRequest, link: Link, station_number: int) -> HttpResponse:
    """Holds the whole rotation, so that it needs no signal once it has loaded."""
    drill = linked_drill(link)
    station = numbered_station(rotation_of(drill), station_number)
    visits = [
        [{"id": trainee.pk, "name": str(trainee)} for trainee in visit.trainees]
        for visit in station.visits
    ]
    recorded = tags_of(drill).items()
    tags = {f"{who}-{card}": tag for (who, card), tag in recorded if card in station.cards}
    version = fingerprint([visits, [visit.round for visit in station.visits], station.cards])
    if "seen" in request.GET:
        return JsonResponse({"tags": tags, "is_current": request.GET["seen"] == version})
    state = {
        "drill": f"{drill.pk}:{drill.created_at.timestamp()}",
        "now": timezone.now().timestamp() * 1000,
        "visits": visits,
        "tags": tags,
    }
    context = {"drill": drill, "link": link, "station": station, "state": state, "tags": drill.tags}
    context |= {"cards": drill.cards.filter(number__in=station.cards), "version": version}
    return render(request, "stations/phone/station.html", context)


# The link is the only credential, and a kept answer must not depend on a cookie.
@csrf_exempt
@require_POST
@link_required(EDUCATOR_LINK)
def receive_tag(request: HttpRequest, link: Link) -> HttpResponse:
    """Replies with the tag that now stands, which is another if someone gave a later one."""
    drill, form = linked_drill(link), SentAnswerForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"problem": _("The answer could not be read.")}, status=400)
    answer = NewAnswer(**form.cleaned_data)
    try:
        record_answers(drill, [answer])
    except InputError as error:
        return JsonResponse({"problem": str(error)}, status=400)
    return JsonResponse({"tag": tags_of(drill).get((answer.trainee, answer.card), "")})


@link_required(EDUCATOR_LINK)
def clock(request: HttpRequest, link: Link) -> HttpResponse:
    return render_clock(request, linked_drill(link), back=link.get_absolute_url())


@link_required(PRACTICE_LINK)
def start(request: HttpRequest, link: Link) -> HttpResponse:
    drill = linked_drill(link)
    trainee = linked_trainee(link, drill)
    problem = ""
    if request.POST.get("trainee"):
        problem = _("To drill under your name, scan your own code.")
    elif request.method == "POST":
        try:
            return redirect(
                "stations:practice-next", link.token, start_practice(drill, trainee).key
            )
        except InputError as error:
            problem = str(error)
    context = {"drill": drill, "trainee": trainee, "child_age_limit": CHILD_AGE_LIMIT}
    return render(request, "stations/phone/practice_start.html", context | {"problem": problem})


@link_required(PRACTICE_LINK)
def ask_next(request: HttpRequest, link: Link, practice_key: UUID) -> HttpResponse:
    """The next card or, after the last, how it went."""
    practice = _find(link, practice_key)
    context = {"link": link, "practice": practice, "count": CARDS}
    if card := next_card(practice):
        context |= {"card": card, "tags": practice.drill.tags}
        return render(request, "stations/phone/practice_card.html", context)
    cards = list(practice.cards.all())
    context |= {
        "score": tally_verdicts(filter(None, (card.verdict for card in cards))),
        "median_seconds": median(card.seconds or 0 for card in cards),
        "out_of_time": sum(not card.tag for card in cards),
        "missed": [card for card in cards if card.verdict is not Verdict.RIGHT],
    }
    return render(request, "stations/phone/practice_end.html", context)


# The link is the only credential, and a kept answer must not depend on a cookie.
@csrf_exempt
@require_POST
@link_required(PRACTICE_LINK)
def receive_answer(request: HttpRequest, link: Link, practice_key: UUID) -> HttpResponse:
    practice, form = _find(link, practice_key), PracticeAnswerForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"problem": _("The answer could not be read.")}, status=400)
    number, tag, seconds = (form.cleaned_data[name] for name in ("card", "tag", "seconds"))
    card = get_object_or_404(practice.cards, number=number)
    try:
        answer_card(practice, card.number, tag, seconds=seconds)
    except InputError as error:
        return JsonResponse({"problem": str(error)}, status=400)
    explanation = reverse("stations:practice-card", args=[link.token, practice.key, card.number])
    return JsonResponse({"next": explanation})


@link_required(PRACTICE_LINK)
def explain_card(
    request: HttpRequest, link: Link, practice_key: UUID, card_number: int
) -> HttpResponse:
    practice = _find(link, practice_key)
    card = get_object_or_404(practice.cards, number=card_number)
    if card.seconds is None:
        return redirect("stations:practice-next", link.token, practice.key)
    context = {"link": link, "practice": practice, "card": card, "count": CARDS}
    return render(request, "stations/phone/practice_answer.html", context)


def _find(link: Link, key: UUID) -> Practice:
    return get_object_or_404(linked_drill(link).practices, key=key)
