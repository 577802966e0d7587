from typing import Any

from django.contrib import messages
from django.forms import ModelForm
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from weighlab.accounts import links, services, sole_signatory
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.lab import audit
from weighlab.lab.public_address import warning_about
from weighlab.models import AuditEntry, Lab, Role, User
from weighlab.outbox.links import can_reset_by_mail, mail_link
from weighlab.pages.lab.forms import ProfileForm, UserForm
from weighlab.pages.lab.trail import AuditFilter, AuditTable
from weighlab.pages.lab.users import UserFilter, UserTable
from weighlab.text import InputError, join
from weighlab.web.forms import guard_against_stale
from weighlab.web.lists import list_page

RECENT_CHANGES = 20


@allow(Role.MANAGER)
def profile(request: UserRequest) -> HttpResponse:
    form = ProfileForm(request.POST or None, instance=Lab.current())
    guard_against_stale(form)
    if form.is_valid():
        services.change_profile(changes=_changes(form), by=request.user)
        messages.success(request, _("The lab profile is saved. Issued certificates stay as they were."))
        return redirect("lab:profile")
    context = {"title": _("Lab profile"), "form": form, "warning": warning_about(Lab.current().public_url)}
    return render(request, "weighlab/lab/profile.html", context)


@allow(Role.MANAGER)
def users(request: UserRequest) -> HttpResponseBase:
    return list_page(
        request,
        User.objects.order_by("-is_active", "is_customer", "username"),
        title=_("Users and roles"),
        table=UserTable,
        filters=UserFilter,
        template="weighlab/lab/users.html",
    )


@allow(Role.MANAGER)
def new_user(request: UserRequest) -> HttpResponse:
    form = UserForm(request.POST or None)
    if form.is_valid():
        try:
            return _with_link(request, services.add_user(details=form.cleaned_data, by=request.user))
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, "weighlab/lab/user.html", {"title": _("Add a member of staff"), "form": form})


@allow(Role.MANAGER)
def user(request: UserRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    signs_alone = join(map(str, sole_signatory.procedures_of(person)), get_language())
    page = {"title": person.name, "person": person, "days": links.VALID_DAYS, "signs_alone": signs_alone}
    form = UserForm(request.POST or None, instance=person)
    guard_against_stale(form)
    if form.is_valid():
        try:
            services.change_user(user=person, changes=_changes(form), by=request.user)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, _("The login of %(name)s is saved.") % {"name": person.name})
            if signs_alone and not (person.is_active and person.is_reviewer):
                message = _("Nobody can now approve under %(procedures)s: only %(name)s could.")
                messages.warning(request, message % {"procedures": signs_alone, "name": person.name})
            return redirect("home" if person == request.user and not person.is_manager else "lab:users")
    page |= {
        "form": form,
        "link": request.session.pop(f"password_link_{pk}", None),
        "entries": audit.entries_about(person)[:RECENT_CHANGES],
    }
    return render(request, "weighlab/lab/user.html", page)


@allow(Role.MANAGER)
@require_POST
def user_link(request: UserRequest, pk: int) -> HttpResponse:
    return _with_link(request, get_object_or_404(User, pk=pk, is_active=True))


@allow(*STAFF)
def trail(request: UserRequest) -> HttpResponseBase:
    return list_page(
        request,
        AuditEntry.objects.order_by("-at"),
        title=_("Audit trail"),
        table=AuditTable,
        filters=AuditFilter,
        template="weighlab/lab/trail.html",
    )


def _changes(form: ModelForm) -> dict[str, Any]:
    return {name: form.cleaned_data[name] for name in form.changed_data if name != "seen"}


def _with_link(request: UserRequest, person: User) -> HttpResponse:
    """The person's page shows the link once. Reloading that page then cancels nothing."""
    link = links.password_link(user=person, by=request.user, request=request)
    request.session[f"password_link_{person.pk}"] = link
    if person.email and can_reset_by_mail():
        if mail_link(user=person, link=link):
            messages.success(request, _("The link was also sent to %(address)s.") % {"address": person.email})
        else:
            messages.warning(request, _("The e-mail could not be sent. Pass the link on yourself."))
    return redirect("lab:user", person.pk)
