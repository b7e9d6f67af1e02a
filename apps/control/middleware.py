import time

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponseBase

from apps.accounts.access import View
from apps.control.domain.timekeeping import LEAST_STEP_S, follow_clock, read_boot


def clock_middleware(get_response: View) -> View:
    """Follows a change of the clock before any request can record a time by it."""
    if not settings.SERVING_ID:
        raise MiddlewareNotUsed
    followed: float | None = None
    checked_at = 0.0

    def middleware(request: HttpRequest) -> HttpResponseBase:
        nonlocal followed, checked_at
        # The uptime is slow to read, and a clock that shows the same second has not been changed.
        if abs((now := time.time()) - checked_at) >= 1:
            if followed is None or abs(read_boot().at - followed) >= LEAST_STEP_S:
                followed = follow_clock()
            checked_at = now
        return get_response(request)

    return middleware
