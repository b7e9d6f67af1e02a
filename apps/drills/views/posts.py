"""An organisation's posts."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import MemberRequest, coordinator_required, or_404
from apps.common.text import fingerprint
from apps.common.web.forms import showing_refusal
from apps.common.web.messages import reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.drills.domain import own_posts
from apps.drills.domain.checklists import checklist_of, read_items
from apps.drills.domain.posts import Posts
from apps.drills.forms.preparation import PostForm


@coordinator_required
def listing(request: MemberRequest) -> HttpResponse:
    organisation, day = request.user.organisation, request.GET.get("day", "")
    entries = list(Posts(organisation.pk))
    stop_if_seen(request, fingerprint(repr(entries)))
    lines = [(x, len(checklist_of(x).items) if x.has_checklist else None) for x in entries]
    context = {
        "sections": [
            (_("Players"), [line for line in lines if not line[0].is_staff]),
            (_("Staff"), [line for line in lines if line[0].is_staff]),
        ],
        "day": organisation.drills.filter(pk=day[:18]).first() if day.isdecimal() else None,
    }
    return render(request, "drills/posts.html", context)


@coordinator_required
def edit(request: MemberRequest, post: str | None = None) -> HttpResponse:
    organisation = request.user.organisation
    entry = or_404(Posts(organisation.pk).find(post)) if post else None
    form = PostForm(entry, request.POST or None)
    if form.is_valid():
        with showing_refusal(form):
            data = form.cleaned_data
            data |= {"places": data.get("places") or 0, "items": read_items(data.get("items", ""))}
            if entry:
                own_posts.change_post(organisation, entry.post, **data)
            else:
                own_posts.add_post(organisation, **data)
            messages.success(request, _("Saved."))
            return redirect(_list_url(request))
    context = {"form": form, "entry": entry, "back": _list_url(request)}
    return render(request, "drills/post.html", context)


@require_POST
@coordinator_required
def delete(request: MemberRequest, post: str) -> HttpResponse:
    entry = or_404(Posts(request.user.organisation_id).find(post))
    with reporting_refusal(request):
        own_posts.delete_post(request.user.organisation, entry.post)
    return redirect(_list_url(request))


def _list_url(request: MemberRequest) -> str:
    """It remembers the day that they came from."""
    return reverse("drills:posts", query=request.GET)
