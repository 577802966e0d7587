"""The procedures, and the one way from a record to its numbers. Plain Python: nothing here needs Django."""

from decimal import localcontext

from pydantic import ValidationError

from calibrations.metrology.exact import WIDE
from weighlab.text import InputError, _

from . import cg18, jjf1212, jjf1247, jjg539, jjg781, jjg907, testload
from .common.conformity import findings_on_conformity
from .corrections import impossibilities
from .evaluation import Evaluation, Finding, Item
from .fields import ProblemCount
from .procedure import Procedure, expiry_date
from .record import Record
from .refusals import problems, refusal
from .registry import ProcedureMissing, Registry
from .result import Result

__all__ = [
    "PROCEDURES",
    "Evaluation",
    "Finding",
    "Item",
    "Procedure",
    "ProcedureMissing",
    "Record",
    "Result",
    "evaluate",
    "expiry_date",
    "problems",
    "read_record",
]

_OWN = [
    jjf1247.PROCEDURE,
    jjf1212.EDITION_2023,
    jjf1212.EDITION_2008,
    jjg907.PROCEDURE,
    jjg781.PROCEDURE,
    jjg539.PROCEDURE,
    cg18.PROCEDURE,
    testload.PROCEDURE,
]
PROCEDURES = Registry({procedure.id: procedure for procedure in _OWN})


def read_record(data: object) -> Record:
    """Check JSON data as a record. An `InputError` names the place and the cause, and chains pydantic's."""
    if not isinstance(data, dict):
        raise InputError(_("A record is one JSON object."))
    name = data.get("procedure")
    if not isinstance(name, str) or name not in PROCEDURES:
        cause = _("This must be one of: {options}.").format(options=list(PROCEDURES))
        raise refusal([(("procedure",), cause)])
    try:
        return PROCEDURES[name].record.model_validate(data, context=ProblemCount())
    except ValidationError as error:
        raise refusal(problems(error)) from error


def evaluate(record: Record | dict) -> Evaluation:
    """Evaluate a record as far as it goes, with findings for the rest."""
    if not isinstance(record, Record):
        record = read_record(record)
    with localcontext(WIDE):
        evaluation = PROCEDURES[record.procedure].evaluate(record)
    if record.corrections and (impossible := next(impossibilities(record.tables, record.facts), None)):
        message = _("{cause} The manager must correct the procedure's tables.").format(cause=impossible.cause)
        evaluation.findings.append(Finding("error", "tables-impossible", "corrections", message))
    evaluation.findings.extend(findings_on_conformity(record.conformity, evaluation))
    return evaluation
