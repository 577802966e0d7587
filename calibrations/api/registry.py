"""The registry's addresses. Every kind of entry has the same five operations, written once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router, Status
from pydantic import BaseModel

from calibrations.api import characteristics, entries, visible
from calibrations.api.access import View, operation
from calibrations.api.changes import changed_entries
from calibrations.api.lists import ListQuery, list_of
from calibrations.api.merged import current_id, refuse_if_merged
from calibrations.api.retries import create_once, key_header
from calibrations.api.storing import store
from calibrations.api.values import Body
from instruments import models
from instruments.entries import delete_entry
from weighlab.accounts.access import EVERYONE, STAFF, UserRequest
from weighlab.models import Role

router = Router()
_KEY = key_header(required=False)


@dataclass(frozen=True)
class Resource:
    noun: str
    model: Any
    new: type[Body]
    answer: type[BaseModel]
    query: type[ListQuery]
    rows: Callable[[UserRequest], QuerySet[Any]]
    readers: tuple[Role, ...] = STAFF


_RESOURCES = [
    Resource(
        "customer",
        models.Customer,
        entries.NewCustomer,
        entries.Customer,
        entries.CustomerQuery,
        lambda request: models.Customer.objects.prefetch_related("contacts"),
    ),
    Resource(
        "contact",
        models.Contact,
        entries.NewContact,
        entries.Contact,
        entries.ContactQuery,
        lambda request: models.Contact.objects.all(),
    ),
    Resource(
        "instrument",
        models.Instrument,
        entries.NewInstrument,
        entries.Instrument,
        entries.InstrumentQuery,
        visible.instruments,
        readers=EVERYONE,
    ),
    Resource(
        "standard",
        models.Standard,
        entries.NewStandard,
        entries.Standard,
        entries.StandardQuery,
        lambda request: models.Standard.objects.prefetch_related("certificates"),
    ),
    Resource(
        "standard-certificate",
        models.StandardCertificate,
        entries.NewStandardCertificate,
        entries.StandardCertificate,
        entries.StandardCertificateQuery,
        lambda request: models.StandardCertificate.objects.select_related("standard"),
    ),
    Resource(
        "vehicle",
        models.ReferenceVehicle,
        entries.NewVehicle,
        entries.Vehicle,
        entries.VehicleQuery,
        lambda request: models.ReferenceVehicle.objects.all(),
    ),
]
_ANSWERS = {resource.model: resource.answer for resource in _RESOURCES}


def _show(entry: Any) -> dict[str, Any]:
    shown: dict[str, Any] = {}
    for name in _ANSWERS[type(entry)].model_fields:
        if entry._meta.get_field(name).one_to_many:
            shown[name] = [_show(part) for part in getattr(entry, name).all()]
        elif name == "characteristics":
            shown[name] = characteristics.to_json(entry.definition, entry.characteristics)
        else:
            shown[name] = entry.serializable_value(name)
    return shown


def _add_operations(resource: Resource) -> None:
    noun, model, answer = resource.noun, resource.model, resource.answer
    change = entries.change_of(resource.new)

    def at(method: str, verb: str, response: Any) -> Callable[[View], View]:
        is_about_one = verb not in ("list", "create")
        title = f"{verb} {noun.replace('-', ' ')}" + ("s" if verb == "list" else "")
        return operation(
            router,
            method,
            f"/{noun}s/{{int:id}}/" if is_about_one else f"/{noun}s/",
            name=noun if is_about_one else f"{noun}s",
            roles=resource.readers if method == "GET" else STAFF,
            response=response,
            operation_id=title.replace(" ", "_"),
            summary=title.capitalize(),
            tags=[f"{noun}s"],
        )

    @at("GET", "list", list_of(answer))
    def list_entries(request: UserRequest, query: Query[resource.query]) -> Any:  # type: ignore[name-defined]
        rows = resource.rows(request)
        if query.changed_since:
            rows = rows.filter(changed_entries(model, query.changed_since))
        return query.page(rows, _show)

    @at("POST", "create", {201: answer})
    def create_entry(
        request: UserRequest,
        response: HttpResponse,
        body: resource.new,  # type: ignore[name-defined]
        key: str = _KEY,
    ) -> Any:
        """An entry that the registry already has is refused with 409, which names its id."""
        rows = resource.rows(request)
        return _show(
            create_once(request, response, key, rows, lambda: store(model(), dict(body), request.user))
        )

    @at("GET", "get", answer)
    def get_entry(request: UserRequest, id: int) -> Any:
        return _show(get_object_or_404(resource.rows(request), pk=current_id(model, id)))

    @at("PATCH", "change", answer)
    @transaction.atomic
    def change_entry(request: UserRequest, id: int, body: change) -> Any:  # type: ignore[valid-type]
        """Only what is given changes, also within `characteristics`, where a null removes a value."""
        refuse_if_merged(model, id)
        entry = get_object_or_404(model.objects.select_for_update(), pk=id)
        given = {name: value for name, value in body if name in body.model_fields_set}  # type: ignore[attr-defined]
        return _show(store(entry, given, request.user))

    @at("DELETE", "delete", {204: None})
    @transaction.atomic
    def remove_entry(request: UserRequest, id: int, query: Query[entries.DeletionQuery]) -> Any:
        """An entry on which other records depend is refused with 409."""
        refuse_if_merged(model, id)
        entry = get_object_or_404(model.objects.select_for_update(), pk=id)
        delete_entry(entry=entry, user=request.user, reason=query.reason)
        return Status(204, None)


for _resource in _RESOURCES:
    _add_operations(_resource)
