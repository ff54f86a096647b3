"""The results of the lifecycle template."""

from dataclasses import replace
from typing import Any

from xlcalc.appraisal.core.method import COUNT, DECIMAL, EXAMPLE_INPUTS, PERCENT, Output, Result
from xlcalc.appraisal.groups.collector import material_properties
from xlcalc.appraisal.groups.loan import LENDER_OUTPUTS, irr_outputs
from xlcalc.appraisal.studies import uncertainty

BREAK_EVEN_OUTPUTS = (
    uncertainty.sensitivity_output("break_even_fuel_price", "Owners' break-even fuel price, this area", "¤ per {fuel}"),
    uncertainty.sensitivity_output("break_even_area_cost", "Owners' break-even collector cost, this area", "¤ per m²"),
    uncertainty.sensitivity_output(
        "break_even_fuel_price_any_area", "Owners' break-even fuel price, any area", "¤ per {fuel}"
    ),
    uncertainty.sensitivity_output(
        "break_even_area_cost_any_area", "Owners' break-even collector cost, any area", "¤ per m²"
    ),
    uncertainty.sensitivity_output("break_even_discount_rate", "Owners' break-even discount rate", "a year", PERCENT),
    uncertainty.sensitivity_output("best_slope", "Slope that gives the most useful heat", "°", "0"),
    uncertainty.sensitivity_output("target_area", "Area for the target solar fraction", "m²"),
)
AIR_OUTPUTS = (
    Output("layout", "Layout", "modules", "General", live=False),
    Output("array_rows", "Rows side by side", "", COUNT, live=False),
    Output("row_length", "Mean length of a row", "m", "0.0", live=False),
    Output("dryer_air_flow", "Dryer's air flow, busiest month", "kg/s", "#,##0.000", live=False),
    Output("array_flow", "Air flow through the array", "kg/s", "#,##0.000", live=False),
    Output("air_speed", "Air speed in a row", "m/s", "0.0", live=False),
    Output("pressure_drop", "Pressure drop", "Pa", live=False),
    Output("fan_energy", "Fan energy for the array", "kWh a year", live=False),
    Output("heat_spilled", "Heat spilled", "MJ a year", live=False),
    Output("hottest_air", "Hottest air from the array", "°C", "0", live=False),
    Output("hourly_solar_fraction", "Solar fraction, hour by hour", "of the load", PERCENT, live=False),
)
_CHANCE, *_SPREAD = uncertainty.RISK_OUTPUTS
OUTPUTS = (
    Output("area", "Collector area", "m²", DECIMAL, live=False),
    Output("modules", "Modules", "", COUNT, live=False),
    Output("annual_load", "Heat load", "MJ a year"),
    Output("annual_solar", "Solar heat used", "MJ a year"),
    Output("annual_solar_fraction", "Solar fraction", "of the load", PERCENT),
    Output("investment", "Investment", "¤"),
    Output("life_cycle_savings", "Life-cycle savings (owners' net present value)", "¤"),
    Output("payback_years", "Payback of the whole investment", "years", DECIMAL, missing="never"),
    Output("simple_payback_years", "Simple payback, after any grant", "years", DECIMAL, missing="never"),
    Output("equity_payback_years", "Payback of the down payment", "years", DECIMAL, missing="never"),
    Output("discounted_payback_years", "Discounted payback of the down payment", "years", DECIMAL, missing="never"),
    *irr_outputs("irr", "Owners' rate of return", "on own funds"),
    *LENDER_OUTPUTS,
    Output("fuel_saved", "Fuel saved", "{fuel} a year"),
    Output("conventional_life_cycle_cost", "Life-cycle cost, fuel alone", "¤"),
    Output("solar_life_cycle_cost", "Life-cycle cost, solar with backup", "¤"),
    Output("annualised_cost", "Annualised cost, solar with backup", "¤ a year"),
    Output("annualised_savings", "Annualised savings", "¤ a year"),
    Output("levelised_heat_cost", "Owners' levelised cost of solar heat", "¤ per GJ", DECIMAL),
    Output("levelised_fuel_cost", "Owners' levelised cost of fuel's heat", "¤ per GJ", DECIMAL),
    Output("p1_factor", "P1, life-cycle fuel cost over year 1's", "", "0.0000"),
    Output("p2_factor", "P2, life-cycle cost of owning over the investment", "", "0.0000"),
    Output("co2_avoided", "CO2 avoided", "t a year", DECIMAL, missing="no fuel chosen"),
    Output("best_area", "Area with the greatest savings", "m²", DECIMAL, live=False),
    Output("stopping_rule_area", "Area by the published stopping rule", "m²", DECIMAL, live=False),
    *AIR_OUTPUTS,
    Output("hourly_savings", "Life-cycle savings, hour by hour", "¤"),
    EXAMPLE_INPUTS,
    *BREAK_EVEN_OUTPUTS,
    replace(_CHANCE, label="Chance that the owners lose"),
    *_SPREAD,
)


SIMULATED_COLUMNS = {
    "month": (
        "monthly",
        (
            "wet_mass",
            "water",
            "load",
            "irradiation",
            "tilted_irradiation",
            "loss_coefficient",
            "efficiency",
            "solar",
            "outlet_temperature",
            "air_flow",
            "spilled",
        ),
    ),
    "sweep": ("sweep", ("modules", "area", "rows", "collector_flow", "fan_energy", "buildable", "solar")),
    "day": ("working_day", ("load", "solar", "spilled")),
}


def materials_used(result: Result) -> dict[str, Any]:
    rated = result.inputs["rated_gain"] is not None
    return {
        f"used_{name}": "not used" if rated else value for name, value in material_properties(result.inputs).items()
    }
