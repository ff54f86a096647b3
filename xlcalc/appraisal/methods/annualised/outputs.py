"""The results of the annualised template."""

from xlcalc.appraisal.core.method import DECIMAL, EXAMPLE_INPUTS, Output
from xlcalc.appraisal.groups.loan import BENEFIT_COST, PROJECT_IRR
from xlcalc.appraisal.studies import uncertainty

BREAK_EVEN_OUTPUTS = (
    uncertainty.sensitivity_output("break_even_product_price", "Break-even price of dried produce", "¤ per {mass}"),
    uncertainty.sensitivity_output("break_even_raw_price", "Break-even price of raw produce", "¤ per {mass}"),
)
OUTPUTS = (
    EXAMPLE_INPUTS,
    Output("investment", "Investment", "¤"),
    Output("salvage_value", "Salvage value", "¤"),
    Output("life_cycle_cost", "Life-cycle cost", "¤"),
    Output("annualised_cost", "Annualised cost", "¤ a year"),
    Output("dried_output", "Dried output", "{mass} a year", "#,##0.0"),
    Output("cash_flow", "Sales less raw produce", "¤ a year"),
    Output("drying_cost", "Cost of drying", "¤ per {mass}", DECIMAL),
    Output("payback_years", "Paper's payback, of the life-cycle cost", "years", DECIMAL, missing="never"),
    Output("simple_payback_years", "Simple payback of the investment", "years", DECIMAL, missing="never"),
    *PROJECT_IRR,
    BENEFIT_COST,
    Output("net_present_value", "Net present value", "¤"),
    Output("cheapest_alternative", "Cheapest alternative", "", "General"),
    *BREAK_EVEN_OUTPUTS,
    *uncertainty.RISK_OUTPUTS,
)
