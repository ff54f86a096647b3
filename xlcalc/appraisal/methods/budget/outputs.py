"""The results of the budget template."""

from xlcalc.appraisal.core.method import DECIMAL, EXAMPLE_INPUTS, Output
from xlcalc.appraisal.studies import uncertainty

UNIT_COST = "#,##0.0000"

BREAK_EVEN_OUTPUTS = (
    uncertainty.sensitivity_output(
        "break_even_fuel_price", "Break-even price of the dryers' fuel", "¤ per {fuel}", UNIT_COST
    ),
    uncertainty.sensitivity_output("break_even_solar_cost_factor", "Break-even price factor, solar collectors", "×"),
)
OUTPUTS = (
    EXAMPLE_INPUTS,
    Output("solar_cost", "Cost with the solar system", "¤ per {lot}", UNIT_COST),
    Output("conventional_cost", "Cost with the other system", "¤ per {lot}", UNIT_COST),
    Output("saving_per_unit", "Saving", "¤ per {lot}", UNIT_COST),
    Output("annual_saving", "Saving on the whole volume", "¤ a year"),
    Output("escalated_saving", "Saving at the end of the look-ahead", "¤ per {lot}", UNIT_COST),
    Output("investment", "Investment in the solar units", "¤"),
    Output("lpg_payout_years", "Payout from LPG saved alone", "years", DECIMAL, missing="never"),
    Output("cheapest_system", "Cheapest in the comparison", "", "General"),
    *BREAK_EVEN_OUTPUTS,
    *uncertainty.RISK_OUTPUTS,
)
