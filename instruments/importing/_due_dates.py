"""The due dates that an import's earlier certificates give."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from instruments import due
from instruments.importing._rows import Rows
from instruments.models import EarlierCertificate, Instrument

# All that an instrument's due date follows from.
_GROUNDS = [*due.FROM_CERTIFICATES, "in_use", "interval_months"]
_IDS_IN_A_QUERY = 900


class DueDates:
    """Dates the instruments in memory. New ones are then inserted so, and `store` updates the others."""

    def __init__(self, certificates: Sequence[EarlierCertificate]) -> None:
        # An unsaved instrument has no hash.
        by_instrument = defaultdict(list)
        for certificate in certificates:
            by_instrument[id(certificate.instrument)].append(certificate)
        registered = {each.instrument.pk: each.instrument for each in certificates if each.instrument.pk}
        self.before = {pk: _grounds(instrument) for pk, instrument in registered.items()}
        had = defaultdict(list)
        for ids in self._batches():
            for certificate in EarlierCertificate.objects.filter(instrument__in=ids):
                had[certificate.instrument_id].append(certificate)
        for added in by_instrument.values():
            instrument = added[0].instrument
            due._follow_earlier(instrument, [*had.get(instrument.pk, ()), *added])
        self.rows = Rows(Instrument, registered.values(), due.FROM_CERTIFICATES)

    def store(self) -> bool:
        """Call it in a transaction. False if one of the instruments has changed since it was read."""
        now: dict[int, list[Any]] = {}
        for ids in self._batches():
            locked = Instrument.objects.select_for_update(no_key=True).filter(pk__in=ids)
            now |= {pk: grounds for pk, *grounds in locked.values_list("pk", *_GROUNDS)}
        if now != self.before:
            return False
        self.rows.update()
        return True

    def _batches(self) -> Iterator[list[int]]:
        ids = sorted(self.before)
        return (ids[start : start + _IDS_IN_A_QUERY] for start in range(0, len(ids), _IDS_IN_A_QUERY))


def _grounds(instrument: Instrument) -> list[Any]:
    return [getattr(instrument, name) for name in _GROUNDS]
