"""What merging two entries would do, and what stands in its way. Planning changes nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

from instruments.facts import facts, label_of
from instruments.models import Contact, Customer, EarlierCertificate, Instrument, Standard
from instruments.standard_changes import has_been_used
from weighlab.text import Text, _
from weighlab.typed import search_key

# What the kept entry takes from the other, where it has none of its own.
DETAILS: dict[type, tuple[str, ...]] = {
    Customer: ("district", "credit_code"),
    Instrument: ("model", "manufacturer", "location", "interval_months", "compulsory", "purpose"),
    EarlierCertificate: ("worked_on", "valid_until", "verdict", "history", "issuer"),
    Contact: ("phone", "email"),
}


@dataclass(frozen=True)
class Comparison:
    label: Text
    kept: object
    other: object

    @property
    def differs(self) -> bool:
        return str(self.kept) != str(self.other)


@dataclass(frozen=True)
class InstrumentMerge:
    kept: Instrument
    other: Instrument
    # The two customers are merged as well, so their certificates reach no stranger.
    with_owners: bool = False

    @property
    def comparisons(self) -> list[Comparison]:
        return _compared(self.kept, self.other)

    @cached_property
    def twin_certificates(self) -> list[tuple[EarlierCertificate, EarlierCertificate]]:
        """The earlier certificates that both have, the kept entry's first."""
        kept = {each.number_key: each for each in self.kept.earlier_certificates.all()}
        others = self.other.earlier_certificates.all()
        return [(kept[each.number_key], each) for each in others if each.number_key in kept]

    @cached_property
    def revised_scales(self) -> list[Standard]:
        """Those of the two that jobs have used as control instruments, and that gain the other's passes."""
        passed = list(Standard.with_verified_scales.filter(instrument__in=[self.kept, self.other]))
        return [each for each in passed if len(passed) == 2 and has_been_used(each)]

    @property
    def obstacles(self) -> list[Text]:
        if self.kept.kind != self.other.kind:
            return [_("These instruments are of different kinds.")]
        if (
            self.kept.customer_id != self.other.customer_id
            and self.other.has_a_fixed_owner
            and not self.with_owners
        ):
            message = _(
                "The certificates of {other} belong to {customer}. If the two customers are one, merge them. "
                "If the instrument was sold, use “Change of owner”."
            )
            return [message.format(other=self.other, customer=self.other.customer)]
        return list(self._contradictions())

    @property
    def signature(self) -> str:
        return f"{self.kept.pk}@{self.kept.customer_id}<{self.other.pk}@{self.other.customer_id}"

    def _contradictions(self) -> Iterator[Text]:
        for kept, other in self.twin_certificates:
            stated = [getattr(each, name) for each in (kept, other) for name in ("valid_until", "verdict")]
            labels = [
                label_of(kept._meta.get_field(name)) for name in differences(kept, other) if name != "issuer"
            ]
            if not labels and "fail" in stated and (kept.valid_until or other.valid_until):
                labels = [_("Verdict")]
            if labels and kept.number:
                message = _(
                    "{instrument}: the two entries of certificate {number} differ ({labels}). Correct one."
                )
                yield message.format(instrument=self.other, number=kept.number, labels=labels)
            elif labels:
                message = _(
                    "{instrument}: both entries have an earlier certificate without a number. Number one."
                )
                yield message.format(instrument=self.other)


@dataclass(frozen=True)
class ContactMove:
    contact: Contact
    # The kept customer's contact who is the same person.
    twin: Contact | None
    # Its own, or that with a number where the kept customer has someone else of this name.
    name: str


@dataclass(frozen=True)
class CustomerMerge:
    kept: Customer
    other: Customer

    @property
    def comparisons(self) -> list[Comparison]:
        return _compared(self.kept, self.other)

    @cached_property
    def instrument_merges(self) -> list[InstrumentMerge]:
        """Both have an instrument of this kind and serial number. The entry that is in use is kept."""
        own = {(each.kind, each.serial_key): each for each in self.kept.instruments.all()}
        pairs = (
            (own.get((each.kind, each.serial_key)), each) for each in self.other.instruments.order_by("pk")
        )
        return [
            InstrumentMerge(
                *((other, kept) if other.in_use and not kept.in_use else (kept, other)), with_owners=True
            )
            for kept, other in pairs
            if kept
        ]

    @property
    def revised_scales(self) -> list[Standard]:
        return [scale for each in self.instrument_merges for scale in each.revised_scales]

    @cached_property
    def contact_moves(self) -> list[ContactMove]:
        own = {search_key(each.name): each for each in self.kept.contacts.all()}
        moving, moves = list(self.other.contacts.all()), []
        taken = {*own, *(search_key(each.name) for each in moving)}
        for contact in moving:
            twin, name = own.get(search_key(contact.name)), contact.name
            if twin and (differences(twin, contact) or (twin.user_id and contact.user_id)):
                names = (f"{contact.name[:90]} ({number})" for number in count(2))
                twin, name = None, next(each for each in names if search_key(each) not in taken)
                taken.add(search_key(name))
            moves.append(ContactMove(contact, twin, name))
        return moves

    @cached_property
    def portal_contacts(self) -> list[Contact]:
        """Each will see the certificates of both."""
        contacts = Contact.objects.filter(customer__in=[self.kept, self.other], user__is_active=True)
        return list(contacts.select_related("customer", "user"))

    @property
    def obstacles(self) -> list[Text]:
        if "credit_code" in differences(self.kept, self.other):
            return [_("Their credit codes differ, so these are two customers. If one is wrong, correct it.")]
        return [obstacle for each in self.instrument_merges for obstacle in each.obstacles]

    @property
    def signature(self) -> str:
        """It changes with what the page warned of."""
        parts = [self.kept.pk, self.other.pk, *(each.user_id for each in self.portal_contacts)]
        return " ".join(map(str, parts + [each.signature for each in self.instrument_merges]))


Merge = CustomerMerge | InstrumentMerge


def plan_merge(kept: Any, other: Any) -> Merge:
    return CustomerMerge(kept, other) if isinstance(kept, Customer) else InstrumentMerge(kept, other)


def differences(one: Any, other: Any) -> list[str]:
    """The details that both have, and not alike."""
    pairs = {name: (getattr(one, name), getattr(other, name)) for name in DETAILS[type(one)]}
    return [
        name
        for name, pair in pairs.items()
        if all(pair) and len({search_key(str(each)) for each in pair}) > 1
    ]


def _compared(kept: Any, other: Any) -> list[Comparison]:
    ours, theirs = facts(kept), facts(other)
    return [
        Comparison(label, *(each.get(key, (label, ""))[1] for each in (ours, theirs)))
        for key, (label, _value) in (ours | theirs).items()
    ]
