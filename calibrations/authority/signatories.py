"""Where a procedure's approvals hang on one person, or on nobody."""

from calibrations.models import ProcedureSettings
from calibrations.procedures import PROCEDURES, Procedure
from weighlab.models import User
from weighlab.text import Text


def approved_only_by(user: User) -> list[Text]:
    """The names of the procedures under which nobody else may approve."""
    reviewers = set(User.objects.filter(is_reviewer=True, is_active=True))
    named = _named()
    return [each.name for each in PROCEDURES.values() if named.get(each.id, reviewers) == {user}]


def without_a_signatory() -> list[Procedure]:
    """Those whose named signatories have all ceased to be active reviewers."""
    named = _named()
    return [each for each in PROCEDURES.values() if named.get(each.id) == set()]


def _named() -> dict[str, set[User]]:
    """For each procedure that names any, those of them who can still sign."""
    named: dict[str, set[User]] = {}
    for row in ProcedureSettings.signatories.through.objects.select_related("user"):
        able = named.setdefault(row.proceduresettings_id, set())
        if row.user.is_active and row.user.is_reviewer:
            able.add(row.user)
    return named
