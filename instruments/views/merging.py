"""Choosing the duplicate of a customer or an instrument, and confirming the merge."""

from typing import Any

from django.contrib import messages
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from instruments.credit_codes import named_or_coded
from instruments.former_names import Named, forget_former_name
from instruments.merging.plan import plan_merge
from instruments.merging.storing import merge_entries
from instruments.models import Customer, FormerName, Instrument
from instruments.views.editing import typed_reason
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.text import InputError
from weighlab.typed import search_key

_MOST_OFFERED = 20


@allow(*STAFF)
def merge(request: UserRequest, model: Any, pk: int) -> HttpResponse:
    """The entry in the address is kept, and the one in `other` is merged into it."""
    kept, other_id = get_object_or_404(model, pk=model.current_id(pk)), request.GET.get("other", "")
    route = f"registry:merge_{model._meta.model_name}"
    page = {"title": _("Merge with a duplicate: {entry}").format(entry=kept), "entry": kept}
    if not other_id.isdecimal():
        typed = request.GET.get("q", "")[:200]
        found = list(_candidates(kept, search_key(typed)).exclude(pk=kept.pk)[: _MOST_OFFERED + 1])
        offer = {"typed": typed, "candidates": found[:_MOST_OFFERED], "has_more": len(found) > _MOST_OFFERED}
        return render(
            request, "instruments/merge_choice.html", page | offer | {"of_customers": model is Customer}
        )
    other = get_object_or_404(model, pk=model.current_id(int(other_id[:18])))
    if other == kept:
        messages.info(request, _("These two are one entry already."))
        return redirect(kept)
    if request.method == "POST":
        try:
            seen, reason = request.POST.get("seen", ""), typed_reason(request)
            merge_entries(kept=kept, other=other, user=request.user, signature=seen, reason=reason)
        except InputError as error:
            messages.error(request, str(error.text))
            return redirect(request.get_full_path())
        messages.success(request, _("{other} was merged into this entry.").format(other=other))
        return redirect(kept)
    page |= {
        "plan": plan_merge(kept, other),
        "swapped": reverse(route, args=[other.pk], query={"other": kept.pk}),
    }
    return render(request, "instruments/merge.html", page | {"of_customers": model is Customer})


@allow(*STAFF)
@require_POST
def forget(request: UserRequest, pk: int) -> HttpResponse:
    former = get_object_or_404(FormerName, pk=pk)
    forget_former_name(former=former, user=request.user)
    return redirect(former.entry)


def _candidates(kept: Named, key: str) -> QuerySet[Any]:
    """What matches the typed text, or else the likely duplicates."""
    if isinstance(kept, Instrument):
        same_kind = (
            Instrument.objects.filter(kind=kept.kind).select_related("customer").order_by("serial_key")
        )
        if key:
            return same_kind.filter(serial_key__contains=key)
        return same_kind.filter(Q(customer=kept.customer_id) | Q(serial_key=kept.serial_key))
    if key:
        return Customer.objects.filter(named_or_coded(key))
    own = kept.instruments.filter(kind=OuterRef("kind"), serial_key=OuterRef("serial_key"))
    twins = Instrument.objects.filter(Exists(own), serial_key__in=kept.instruments.values("serial_key"))
    alike = Q(pk__in=twins.values("customer")) | Q(address=kept.address) | Q(name_key__contains=kept.name_key)
    return Customer.objects.filter(alike | Q(credit_code=kept.credit_code) if kept.credit_code else alike)
