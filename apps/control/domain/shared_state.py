"""What many open pages are told of one run is worked out once, for all of them."""

import threading
import time
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.core.cache import cache
from django.utils.translation import get_language

from apps.control.domain.snapshot import Snapshot
from apps.runs.models import Run

State = dict[str, Any]

_KEPT_S = 20
_NEWS_FOR_S, _URGENT_NEWS_FOR_S = 0.6, 0.1
_locks: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


def shared_state(
    name: str,
    run: Run,
    work_out: Callable[[Snapshot], State],
    seen: str = "",
    *,
    is_urgent: bool = False,
) -> State:
    """The state with its `stamp`, for a page that has `seen` an earlier one or none.

    It may be the one before the latest: while another thread works that out, or if it is a moment
    old and still news to the page. The page then asks again, as the stamp is old. So no phone
    waits, and many taps in a second are worked out together. An urgent page does wait for the
    other thread, since its next poll would show a tap a second later.
    """
    key, stamp = f"{name}.{run.pk}.{get_language()}", Snapshot(run).stamp
    news_for_s = _URGENT_NEWS_FOR_S if is_urgent else _NEWS_FOR_S

    def kept(*, of_any_age: bool = False) -> State | None:
        made_at, state = cache.get(key, (0, None))
        if state is None:
            return None
        is_news = seen not in {"", state["stamp"]} and time.monotonic() - made_at < news_for_s
        return State(state) if of_any_age or is_news or state["stamp"] == stamp else None

    if state := kept(of_any_age=_locks[key].locked() and not is_urgent):
        return state
    with _locks[key]:
        if not (state := kept()):
            # Read again, or a thread that was slow would put an older state over a newer one.
            latest = Run.objects.select_related("drill__organisation").filter(pk=run.pk).first()
            snapshot = Snapshot(latest or run)
            state = work_out(snapshot) | {"stamp": snapshot.stamp}
            cache.set(key, (time.monotonic(), state), _KEPT_S)
    return state
