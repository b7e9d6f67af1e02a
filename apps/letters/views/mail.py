"""One page previews and sends each kind of mail, and shows what became of it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.accounts.access import MemberRequest, choice_or_404, coordinator_required
from apps.accounts.domain.links import reaches_phones, share
from apps.common.text import fingerprint
from apps.common.web.messages import posted_id, reporting_refusal
from apps.common.web.polling import stop_if_seen
from apps.drills.models import Drill
from apps.letters.access import DAY_KINDS, get_invitation
from apps.letters.domain import drafts
from apps.letters.domain.letters import DayLetters
from apps.letters.domain.mailing import Mailing, can_send_mail
from apps.letters.forms import AddressForm
from apps.objectives.access import exercise_planner_view


@exercise_planner_view
def day_mail(request: MemberRequest, drill: Drill, kind: str) -> HttpResponse:
    chosen, day = choice_or_404(DAY_KINDS, kind), DayLetters(drill)
    mailing = Mailing(drill.organisation, drafts.day_drafts(day, chosen))
    context = {"drill": drill, "kind": chosen, "gaps": day.gaps if kind == "letter" else []}
    return _mailing_page(request, mailing, "letters/day_mail.html", context)


@coordinator_required
def reminders(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    mailing = Mailing(organisation, drafts.reminder_drafts(organisation))
    unowned = sum(each.owner is None for each in drafts.overdue_actions(organisation))
    return _mailing_page(request, mailing, "letters/reminders.html", {"unowned": unowned})


@coordinator_required
def invitation(request: MemberRequest, invitation_id: int) -> HttpResponse:
    organisation = request.user.organisation
    link = get_invitation(organisation, invitation_id)
    site, sent_to = share(request, link).address, link.mails.values_list("address", flat=True)
    address = request.GET.get("address", sent_to.first())
    form = AddressForm(None if address is None else {"address": address})
    made = []
    if form.is_valid():
        made = [drafts.invitation_draft(link, form.cleaned_data["address"], site)]
    context = {
        "link": link,
        "form": form,
        "sent_elsewhere": [each for each in sent_to if made and each != made[0].address],
        "is_local": not reaches_phones(site),
    }
    return _mailing_page(request, Mailing(organisation, made), "letters/invitation.html", context)


def _mailing_page(
    request: MemberRequest, mailing: Mailing, template: str, context: dict[str, Any]
) -> HttpResponse:
    if request.method == "POST":
        with reporting_refusal(request):
            count = mailing.send(
                request.POST.get("preview", ""),
                retry="retry" in request.POST,
                only=posted_id(request, "retry" if "retry" in request.POST else "send") or None,
            )
            if not count:
                messages.info(request, _("There was nothing left to send."))
        return redirect(request.get_full_path())
    notices = [context.get(name) for name in ("gaps", "unowned")]
    stop_if_seen(request, fingerprint([mailing.stamp, notices]))
    listed = sorted(mailing.messages, key=lambda each: not each.has_failed)
    asked = [each for each in listed if str(each.draft.recipient.pk) == request.GET.get("show")]
    context |= {
        "mailing": mailing,
        "listed": listed,
        "shown": next(iter(asked or mailing.unsent or listed), None),
        "can_send": can_send_mail(),
    }
    return render(request, template, context)
