"""The results of the business template."""

from xlcalc.appraisal.core.method import DECIMAL, EXAMPLE_INPUTS, PERCENT, UNIT_PRICE, Output, Result
from xlcalc.appraisal.groups.loan import LENDER_OUTPUTS, irr_outputs
from xlcalc.appraisal.methods.business.choices import PRICED
from xlcalc.appraisal.studies import uncertainty


def _no_price(result: Result) -> str | None:
    return None if PRICED.holds(result.inputs) else "none"


BREAK_EVEN_OUTPUTS = (
    uncertainty.sensitivity_output("break_even_raw_price", "Break-even price of fresh crop", "¤ per kg", UNIT_PRICE),
    uncertainty.sensitivity_output("break_even_area_cost", "Break-even cost of the dryer", "¤ per m²"),
    uncertainty.sensitivity_output("break_even_supply", "Break-even supply of crop", "of that on offer", PERCENT),
)
OUTPUTS = (
    Output("area", "Area of the dryer", "m²", "#,##0.0"),
    Output("best_area", "Area with the greatest net present value", "m²", "#,##0.0", live=False),
    Output("efficiency", "Drying efficiency", "", PERCENT),
    Output("processed_mass", "Into the dryer, full year", "kg"),
    Output("dried_mass", "Out of the dryer, full year", "kg"),
    Output("turned_away_share", "Crop turned away", "of that on offer", PERCENT),
    Output("fuel_burnt", "Fuel burnt, full year", "{fuel}"),
    Output("co2_emitted", "CO2 emitted", "t a year", DECIMAL, missing="not known"),
    Output("work_days", "Days of work", "days a year"),
    Output("investment", "Dryer and equipment", "¤"),
    Output("working_capital_used", "Working capital", "¤"),
    Output("project_cost", "Cost of the project", "¤"),
    Output("annual_sales", "Income, full year", "¤"),
    Output("operating_surplus", "Operating surplus, full year", "¤"),
    Output("total_annual_cost", "Running costs and depreciation", "¤ a year"),
    Output("net_income", "Net income, before interest and tax", "¤ a year"),
    *LENDER_OUTPUTS,
    Output("loan_fee_amount", "Fee on the loan", "¤"),
    Output("instalment", "Instalment, after any grace", "¤", DECIMAL, missing="no loan"),
    Output("effective_loan_rate", "Effective rate of the loan", "a year, with fee", PERCENT, missing="no loan"),
    Output("simple_payback_years", "Simple payback of the equipment", "years", DECIMAL, missing="never"),
    Output("payback_years", "Payback with working capital and ramp-up", "years", DECIMAL, missing="never"),
    Output("break_even_mass", "Break-even mass into the dryer", "kg a year", missing="never", because=_no_price),
    Output("cost_per_kg", "Full cost of a kg", "¤ per kg {costed}", UNIT_PRICE),
    Output("break_even_price", "Break-even price", "{sales} per kg {priced}", UNIT_PRICE),
    Output("lowest_cash", "Lowest cash", "¤"),
    Output("lowest_cash_month", "Month of the lowest cash", "of the plan", "0"),
    Output("first_short_month", "First month short of cash", "of the plan", "0"),
    Output("peak_credit", "Most owed on the credit line", "¤", missing="no line"),
    Output("life_cycle_savings", "Owners' net present value", "¤"),
    *irr_outputs("irr", "Owners' rate of return", "after loan and tax"),
    Output("npv_as_trials", "Net present value, as the weighed trials did", "¤", live=False, of_study=True),
    EXAMPLE_INPUTS,
    *BREAK_EVEN_OUTPUTS,
    *uncertainty.RISK_OUTPUTS,
)
