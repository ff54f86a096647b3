"""The results of the business template."""

from xlcalc.appraisal.core.method import DECIMAL, EXAMPLE_INPUTS, PERCENT, UNIT_PRICE, Output
from xlcalc.appraisal.groups.loan import LENDER_OUTPUTS, irr_outputs
from xlcalc.appraisal.studies import uncertainty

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
    Output("fuel_burnt", "Backup fuel, full year", "{fuel}"),
    Output("investment", "Dryer and equipment", "¤"),
    Output("working_capital_used", "Working capital", "¤"),
    Output("project_cost", "Cost of the project", "¤"),
    Output("annual_sales", "Income, full year", "¤"),
    Output("operating_surplus", "Operating surplus, full year", "¤"),
    Output("total_annual_cost", "Running costs and depreciation", "¤ a year"),
    Output("net_income", "Net income, before interest and tax", "¤ a year"),
    *LENDER_OUTPUTS,
    Output("simple_payback_years", "Simple payback of the equipment", "years", DECIMAL, missing="never"),
    Output("payback_years", "Payback with working capital and ramp-up", "years", DECIMAL, missing="never"),
    Output("break_even_mass", "Break-even mass into the dryer", "kg a year", missing="never"),
    Output("cost_per_kg", "Full cost of a kg", "¤ per kg {priced}", UNIT_PRICE),
    Output("break_even_price", "Break-even price", "¤ per kg {priced}", UNIT_PRICE),
    Output("lowest_cash", "Lowest cash in year 1", "¤"),
    Output("life_cycle_savings", "Net present value on own funds", "¤"),
    *irr_outputs("irr", "Rate of return on own funds", "after loan and tax"),
    EXAMPLE_INPUTS,
    *BREAK_EVEN_OUTPUTS,
    *uncertainty.RISK_OUTPUTS,
)
