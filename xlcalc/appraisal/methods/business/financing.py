"""Who pays for the project, and the loan's repayment by the instalment."""

from typing import NamedTuple

import numpy as np

from xlcalc.appraisal.methods.business.choices import INSTALMENTS
from xlcalc.appraisal.methods.business.project import Project
from xlcalc.appraisal.methods.business.rules import loan_term
from xlcalc.arrays import MONTHS, FloatArray
from xlcalc.finance.instalments import InstalmentLoan
from xlcalc.inputs.schema import Values


class Finance(NamedTuple):
    grant_amount: float
    own_funds: float
    loan_amount: float
    loan_fee_amount: float  # the owners pay it, on top of their own funds

    @classmethod
    def of(cls, project: Project) -> "Finance":
        values, investment = project.values, float(project.investment)
        grant = min(values["grant"] + values["grant_share"] * investment, investment)
        rest = investment + float(project.working_capital) - grant
        own = rest * values["down_payment"]
        return cls(grant, own, rest - own, (rest - own) * values["loan_fee"])


def loan_of(values: Values) -> InstalmentLoan:
    per_year = INSTALMENTS[values["instalments"]]
    count, grace = (months * per_year // len(MONTHS) for months in loan_term(values))
    return InstalmentLoan(values["loan_rate"], per_year, count, grace, values["loan_method"] == "flat")


def loan_figures(values: Values, amount: float) -> Values:
    """Return the figures of the loan as it is written, even if it outlasts the plan."""
    if not amount:
        return {"instalment": None, "effective_loan_rate": None}
    loan = loan_of(values)
    return {"instalment": amount * loan.instalment, "effective_loan_rate": loan.effective_rate(values["loan_fee"])}


def repayments(values: Values, amount: float) -> dict[str, FloatArray]:
    """Return one line for each instalment. What is owed when the plan ends is repaid then."""
    loan = loan_of(values)
    schedule = loan.schedule(values["years"] * loan.per_year if amount else 0)
    payment, interest, balance = (amount * each for each in schedule)
    number = np.arange(1, payment.size + 1)
    return {
        "number": number,
        "month": number * len(MONTHS) // loan.per_year,
        "payment": payment,
        "interest": interest,
        "principal": payment - interest,
        "balance": balance,
    }
