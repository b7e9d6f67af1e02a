from collections.abc import Callable
from typing import TypeVar

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from apps.accounts.access import MemberRequest
from apps.common.web.messages import reporting_refusal
from apps.deletions.models import Deletion

Thing = TypeVar("Thing")


def announce_deletion(request: MemberRequest, deletion: Deletion) -> None:
    """`base.html` adds the way to undo it, which is open to coordinators only."""
    text = _("Deleted “%(name)s”.") % {"name": deletion}
    if request.user.is_coordinator:
        messages.success(request, text, extra_tags="deleted")
    else:
        messages.success(request, " ".join([text, _("A coordinator can bring it back.")]))


def delete_and_redirect(
    request: MemberRequest, discard: Callable[[Thing], Deletion], thing: Thing, to: str, *args: int
) -> HttpResponse:
    """The page that `to` and `args` name says that it was deleted, or why it was not."""
    with reporting_refusal(request):
        announce_deletion(request, discard(thing))
    return redirect(to, *args)
