"""The inputs and results of a loan, for the methods that have one."""

from collections.abc import Iterator
from typing import Any

from xlcalc.appraisal.core.findings import NOTE, WARNING
from xlcalc.appraisal.core.method import DECIMAL, PERCENT, Output, Result
from xlcalc.appraisal.core.verdict import Case, Topic
from xlcalc.finance.irr import credible_irrs
from xlcalc.inputs.conditions import Condition, below, exceeds, positive
from xlcalc.inputs.schema import Values
from xlcalc.inputs.spec import Input, choice, fraction, rate, whole

HAS_LOAN = below("down_payment", 1)
#: A cover below this is short by more than rounding.
COVERED = 1 - 1e-9
PRICE_BASE = choice(
    "price_base",
    "Prices are those of",
    "year 1",
    ("year 1", "today"),
    "today: they have risen by a year's inflation in year 1. year 1: they first rise in year 2.",
)
#: A yearly rise over general inflation, as a multiple, that no price keeps up for long.
RUNAWAY = 1.05
_THIN_COVER = 1.25  # lenders commonly ask for at least this
_BELOW_INFLATION, _RATES = exceeds("inflation", "discount_rate"), ("discount_rate", "inflation")
_SLIP = (
    "The discount rate, {discount_rate:%1}, is below inflation, {inflation:%1}, which makes distant savings worth more "
    "than today's. It should include inflation."
)
# fmt: off
DISCOUNT_SLIP = Topic("discount", (
    Case(WARNING, _BELOW_INFLATION & ~exceeds("project_irr", "inflation") & exceeds("project_npv", 0),
         f"{_SLIP} The project's return does not keep up with inflation.",
         "In doubt: it gains only because the discount rate is below inflation.", _RATES),
    Case(NOTE, _BELOW_INFLATION, _SLIP, "But the discount rate is below inflation, so the gain is overstated.", _RATES),
))
# fmt: on
_TINY = 0.01  # a yearly rate
_HUNDREDFOLD = "In a cell that shows a percentage, type 14 for 14%, and not 0.14."


def _tiny_rate(name: str, called: str, counts: Condition) -> Topic:
    only = f"the {called} is only {{{name}:%2}} a year."
    text = f"{only.capitalize()} {_HUNDREDFOLD}"
    return Topic(f"tiny_{name}", (Case(NOTE, counts & exceeds(_TINY, name), text, f"But {only}", (name,)),))


#: A rate of exactly 0 is no slip of the decimal point.
TINY_RATES = (
    _tiny_rate("loan_rate", "loan's interest", HAS_LOAN & positive("loan_rate")),
    _tiny_rate("discount_rate", "discount rate", positive("discount_rate")),
)


def thin_cover(cover: str) -> Topic:
    """Return what is said when the loan is covered, but by little. `cover` names the least cover."""
    only = f"the loan is covered only {{{cover}:2}} times"
    text = f"In its worst year {only}, which leaves little for a bad season. Lenders often ask for over {_THIN_COVER}."
    is_thin = exceeds(cover, COVERED) & exceeds(_THIN_COVER, cover)
    return Topic("thin_cover", (Case(NOTE, is_thin, text, f"But {only}.", ("down_payment", "loan_years")),))


def loan_inputs(down: float, interest: float, years: int, grace: int, longest: int) -> tuple[Input, ...]:
    return (
        fraction(
            "down_payment",
            "Down payment",
            down,
            "Of the investment less any grant. The rest is borrowed.",
            uncertain=True,
            priced=True,
        ),
        rate("loan_rate", "Loan interest rate", interest, low=0.0, uncertain=True, priced=True, applies=HAS_LOAN),
        whole(
            "loan_years",
            "Loan term",
            years,
            "years",
            "A loan still open at the end is repaid then.",
            1,
            longest,
            applies=HAS_LOAN,
        ),
        whole(
            "grace_years",
            "Grace",
            grace,
            "years",
            "Of interest only, within the loan's term.",
            0,
            longest - 1,
            applies=HAS_LOAN,
        ),
    )


def check_grace(values: Values) -> Iterator[tuple[str, str]]:
    if values["grace_years"] >= values["loan_years"]:
        yield "grace_years", f"{values['grace_years']} leaves none of the loan's {values['loan_years']} to repay it in."


def irr_outputs(name: str, label: str, unit: str) -> tuple[Output, Output]:
    """Declare a rate of return, and the list of all its roots."""

    def several(result: Result) -> str | None:
        return "several" if len(result[f"{name}_roots"]) > 1 else None

    every = Output(f"{name}_roots", f"{label}: every root", "", PERCENT, live=False)
    return Output(name, label, unit, PERCENT, because=several), every


def irr_figures(name: str, flows: Any) -> dict[str, Any]:
    rates = credible_irrs(flows)
    return {name: rates[0] if len(rates) == 1 else None, f"{name}_roots": rates}


PROJECT_IRR = irr_outputs("project_irr", "Project's rate of return", "before finance")
BENEFIT_COST = Output("benefit_cost_ratio", "Benefit-cost ratio", "", DECIMAL)
LENDER_OUTPUTS = (
    Output("project_npv", "Project's net present value", "¤"),
    *PROJECT_IRR,
    BENEFIT_COST,
    Output("min_dscr", "Least debt cover", "times", DECIMAL, missing="no loan"),
    Output("average_dscr", "Average debt cover", "times", DECIMAL, missing="no loan"),
    Output("own_funds", "Own funds", "¤"),
    Output("loan_amount", "Loan", "¤"),
    Output("grant_amount", "Grant", "¤"),
)
