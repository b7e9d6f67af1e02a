"""Signing in and joining, the organisation's pages, and a member's own."""

from functools import cache

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.core.cache import caches
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from more_itertools import map_reduce

from apps.accounts import forms
from apps.accounts.access import MemberRequest, coordinator_required, link_required
from apps.accounts.context import activate_organisation
from apps.accounts.domain import link_expiry, links, logos, members
from apps.accounts.domain.organisations import save_organisation
from apps.accounts.domain.tokens import renew_token, withdraw_tokens
from apps.accounts.models import Link, MemberRole, Organisation, User
from apps.common.errors import InputError
from apps.common.web.edits import guard
from apps.common.web.forms import problems_of, saved
from apps.common.web.paging import page_of

# Generous, because everyone at a drill may share one address.
_WRONG_CODES_A_MINUTE = 60
_MOST_ALIKE = 5
_ROWS_TO_A_PAGE = 200


@link_required(members.SET_UP)
def set_up(request: HttpRequest, link: Link) -> HttpResponse:
    organisation_form = forms.OrganisationForm(request.POST or None)
    form = forms.AccountForm(request.POST or None)
    if organisation_form.is_valid() and form.is_valid():
        return _admit(
            request, link, form, organisation_form.save(commit=False), MemberRole.COORDINATOR
        )
    context = {
        "organisation_form": organisation_form,
        "form": form,
        "is_first_visit": link == members.first_visit_link(),
    }
    return render(request, "accounts/set_up.html", context)


@link_required(members.INVITATION)
def invitation(request: HttpRequest, link: Link) -> HttpResponse:
    organisation = get_object_or_404(Organisation, links=link)
    form = forms.AccountForm(request.POST or None)
    if form.is_valid():
        return _admit(request, link, form, organisation, link.subject)
    context = {"form": form, "organisation": organisation, "role": MemberRole(link.subject).label}
    return render(request, "accounts/invitation.html", context)


@link_required(members.PASSWORD_RESET)
def password_reset(request: HttpRequest, link: Link) -> HttpResponse:
    member = get_object_or_404(
        User, pk=link.subject, organisation=link.organisation, is_active=True
    )
    form = SetPasswordForm(member, request.POST or None)
    if form.is_valid():
        try:
            members.reset_password(link, member, form.cleaned_data["new_password1"])
        except InputError:
            return redirect(link)
        messages.success(request, _("Your password has been changed."))
        return _sign_in(request, member)
    return render(request, "accounts/password_reset.html", {"form": form, "member": member})


@login_not_required
def join(request: HttpRequest) -> HttpResponse:
    form = forms.CodeForm(request.POST or None)
    if form.is_valid():
        counter = f"wrong-codes:{request.META.get('REMOTE_ADDR')}"
        wrong = caches["shared"].get(counter, 0)
        if wrong >= _WRONG_CODES_A_MINUTE:
            form.add_error("code", _("Too many wrong codes. Wait a minute, then try again."))
        elif link := links.link_for_code(form.cleaned_data["code"]):
            return redirect(link)
        else:
            caches["shared"].set(counter, wrong + 1, timeout=60)
            form.add_error("code", _("No open link has this code. Check it and try again."))
    return render(request, "accounts/join.html", {"form": form})


@coordinator_required
def edit_settings(request: MemberRequest) -> HttpResponse:
    form = forms.SettingsForm(request.POST or None, instance=request.user.organisation)
    guard(form)
    if form.is_valid():
        save_organisation(organisation := form.save(commit=False))
        activate_organisation(organisation, to_reader=request.user.language)
        messages.success(request, _("Saved."))
        return redirect("accounts:settings")
    logo = logos.logo_of(request.user.organisation)
    context = {"form": form, "logo": logo, "logo_form": forms.LogoForm()}
    return render(request, "accounts/settings.html", context)


@require_POST
@coordinator_required
def change_logo(request: MemberRequest) -> HttpResponse:
    form = forms.LogoForm(request.POST, request.FILES)
    if "remove" in request.POST:
        logos.remove_logo(request.user.organisation)
        messages.success(request, _("The logo has been removed."))
    elif saved(form, lambda: logos.set_logo(request.user.organisation, form.cleaned_data["file"])):
        messages.success(request, _("The logo is on your papers from now on."))
    for problem in problems_of(form):
        messages.error(request, problem)
    return redirect("accounts:settings")


@coordinator_required
def member_list(request: MemberRequest) -> HttpResponse:
    organisation = request.user.organisation
    form = forms.InvitationForm(request.POST or None)
    if form.is_valid():
        members.invite(organisation, MemberRole(form.cleaned_data["role"]))
        return redirect("accounts:members")
    waiting = organisation.links.usable().filter(code="")
    context = {
        "members": [(member, forms.MemberForm(member)) for member in organisation.members.all()],
        "roles": MemberRole.choices,
        "waiting": [links.share(request, link) for link in waiting],
    }
    return render(request, "accounts/members.html", context)


@require_POST
@coordinator_required
def change_member(request: MemberRequest, member_id: int) -> HttpResponse:
    member = get_object_or_404(request.user.organisation.members, pk=member_id)
    form = forms.MemberForm(member, request.POST)
    was_active = member.is_active
    if saved(form, lambda: members.change_member(member, **form.cleaned_data)):
        messages.success(request, _("Saved."))
        if member == request.user:
            return redirect("/")
        was_shut_out = was_active and not member.is_active
        if was_shut_out and member.organisation.links.filter(is_replaced=True):
            notice = _("The links that %(member)s could have copied have new addresses.")
            messages.warning(request, notice % {"member": member})
            return redirect("accounts:links")
    for problem in form.non_field_errors():
        messages.error(request, str(problem))
    return redirect("accounts:members")


@require_POST
@coordinator_required
def offer_password_reset(request: MemberRequest, member_id: int) -> HttpResponse:
    member = get_object_or_404(request.user.organisation.members, pk=member_id, is_active=True)
    members.password_reset_link(member)
    return redirect("accounts:members")


@coordinator_required
def link_list(request: MemberRequest) -> HttpResponse:
    open_links = request.user.organisation.links.usable().exclude(code="")
    # Where hundreds share a label, only their own pages can say whose each one is.
    alike = map_reduce(open_links, lambda link: (link.purpose, link.label, link.drill_scope))
    rows = []
    for batch in alike.values():
        if len(batch) > _MOST_ALIKE:
            rows.append((max(batch, key=lambda link: link.is_replaced), len(batch)))
        else:
            rows += [(link, 1) for link in batch]
    page = page_of(request, sorted(rows, key=lambda row: not row[0].is_replaced), _ROWS_TO_A_PAGE)
    drill_end = cache(link_expiry.drill_end)
    context = {
        "page": page,
        "rows": [(link, count, link_expiry.closes_at(link, drill_end)) for link, count in page],
        "outdated": links.outdated_on_paper(request, request.user.organisation),
        "address": links.public_address(request),
        "now": timezone.now(),
    }
    return render(request, "accounts/links.html", context)


@require_POST
@coordinator_required
def revoke_link(request: MemberRequest, link_id: int) -> HttpResponse:
    links.revoke(get_object_or_404(request.user.organisation.links, pk=link_id))
    messages.success(request, _("That link no longer works."))
    back = request.POST.get("next", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)
    return redirect(back if is_ours else reverse("accounts:links"))


@require_POST
@coordinator_required
def renew_link(request: MemberRequest, link_id: int) -> HttpResponse:
    link_expiry.renew_links(get_object_or_404(request.user.organisation.links, pk=link_id))
    messages.success(request, _("This drill's links are open for at least another week."))
    return redirect("accounts:links")


def profile(request: MemberRequest) -> HttpResponse:
    is_choosing = "language" in request.POST
    language_form = forms.LanguageForm(request.POST if is_choosing else None, instance=request.user)
    if language_form.is_valid():
        members.choose_language(request.user, language_form.cleaned_data["language"])
        return redirect("accounts:profile")
    form = PasswordChangeForm(request.user, None if is_choosing else request.POST or None)
    if form.is_valid():
        members.change_password(request.user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, _("Your password has been changed."))
        return redirect("accounts:profile")
    return render(request, "accounts/profile.html", {"form": form, "language_form": language_form})


@require_POST
@never_cache
def change_token(request: MemberRequest) -> HttpResponse:
    if "revoke" in request.POST:
        withdraw_tokens(request.user)
        return redirect("accounts:profile")
    # Not a redirect, which would have to keep the key somewhere.
    return render(request, "accounts/token.html", {"key": renew_token(request.user)})


def _admit(
    request: HttpRequest, link: Link, form: forms.AccountForm, organisation: Organisation, role: str
) -> HttpResponse:
    member = form.save(commit=False)
    try:
        members.admit(link, member, organisation, role)
    except InputError:
        return redirect(link)
    return _sign_in(request, member)


def _sign_in(request: HttpRequest, member: User) -> HttpResponse:
    login(request, member, backend="django.contrib.auth.backends.ModelBackend")
    return redirect("/")
