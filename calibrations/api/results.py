"""The description of `Evaluation.to_data()`. Answers are not passed through it, so no key can be dropped."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from calibrations.api.values import optional
from calibrations.metrology import decision_rules
from calibrations.procedures.evaluation import Level, Outcome


class _Open(BaseModel):
    model_config = ConfigDict(extra="allow")


class Result(_Open):
    """One error with its uncertainty. Numbers are unrounded and in kg. A later release may add keys."""

    reference: float = Field(description="The reference value: a load, a vehicle's mass or a nominal mass.")
    error: float = Field(
        description="The error. In motion, the largest of one run; of a test load, its correction."
    )
    limit: float | None = Field(
        description="The MPE, or a calibration's reference limit. Null if there is none."
    )
    within: bool | None = optional(
        "Whether the result is within `limit`. Null without a limit. For a customer, only in a verification."
    )
    mean: float = Field(description="The mean of the runs or readings, or a static load plus its error.")
    s: float = optional("The standard deviation of one run. Only results in motion have it.")
    furthest: float = optional("In a verification, the error of the single weighing that is furthest out.")
    components: dict[str, float] = Field(
        description="The standard uncertainties that were combined, by name."
    )
    u_c: float = Field(description="The combined standard uncertainty.")
    dof: float | None = Field(description="The effective degrees of freedom. Null if infinite.")
    U: float = Field(
        description="The expanded uncertainty, no less than the lab's CMC. In motion, of the mean."
    )
    k: float = optional("The coverage factor of `U`. Where it is absent, it is 2.")
    reported_U: str = Field(description="`U` rounded by the lab's rules, as a decimal string in kg.")
    floored: bool = Field(description="Whether the lab's CMC changed `U`.")
    outside_capability: bool = optional("Whether the load is outside the ranges of the lab's CMC.")
    conformity: decision_rules.Outcome = optional("The outcome, where the record has `conformity`.")
    tolerance: float | None = optional(
        "With `conformity`: the ±T that it was judged by. Null if it has none."
    )
    conformity_U: float | None = optional(
        "With `conformity`: the U of the error that was judged, as it is printed. Null if it has none."
    )
    unit: str = Field(description="The unit of the masses in `shown`.")
    shown: dict[str, str] = Field(description="The figures as a certificate prints them, by name.")


class FurtherResult(_Open):
    """The worst error of a test that gives no result, as a statement of conformity judges it. In kg."""

    id: str = Field(description="Such as `zero`, `eccentricity/2000` or `speed/NAME`.")
    label: str = Field(description="Its name, in English.")
    label_zh: str = Field(description="Its name, in Chinese.")
    reference: float = Field(description="The load or the vehicle's mass. At zero, 0.")
    error: float = Field(description="The error of the weighing that is furthest out.")
    conformity: decision_rules.Outcome = Field(description="The outcome.")
    tolerance: float = Field(description="The ±T that it was judged by.")
    conformity_U: float | None = Field(description="Its U, as it is printed. Null if it has none.")
    unit: str = Field(description="The unit of the masses in `shown`.")
    shown: dict[str, str] = Field(description="`error`, `tolerance` and `conformity_U` as they are printed.")


class Finding(_Open):
    level: Level = Field(description="An `error` makes the measurement invalid. A `warning` is a deviation.")
    code: str = Field(description="What was found, for programs.")
    where: str = Field(description="The dotted path in the record.")
    message: str = Field(description="What was found, in English.")
    message_zh: str = Field(description="What was found, in Chinese.")


class UncertaintyInUse(_Open):
    """The annex of a cg-18 calibration. It is advice, and no calibration result. R is a reading in kg."""

    a: float = Field(description="The slope of the line E = a × R through the errors.")
    alpha2: float = Field(description="α² of a weighing's variance α² + β² × R², in kg².")
    beta2: float = Field(description="β² of that variance.")
    A: float = Field(description="A of a weighing's global uncertainty A + B × R, in kg.")
    B: float = Field(description="B of that uncertainty.")
    minimum_weight: float | None = Field(description="The minimum weight, in kg. Null where there is none.")


class Evaluation(_Open):
    """What the `evaluate` command prints. A later release may add keys."""

    results: dict[str, Result] = Field(description="By id, such as `static/2000` or `dynamic/NAME`.")
    findings: list[Finding] = Field(description="What is missing, deviates or looks like a slip.")
    verdict: Literal["pass", "fail"] | None = optional("Verifications only. Null while there is none.")
    failed: list[str] = optional("Verifications only: the ids of the items that failed.")
    items: dict[str, Outcome] = optional("Verifications only: the outcome of each item, by id.")
    further_results: list[FurtherResult] = optional("What else a statement of conformity judges.")
    in_use: UncertaintyInUse = optional("Under cg-18, where the record asks for it.")
