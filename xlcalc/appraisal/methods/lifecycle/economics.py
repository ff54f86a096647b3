"""From a year's heat to money."""

from typing import Any, NamedTuple

import numpy as np

from xlcalc.appraisal.method import if_blank
from xlcalc.appraisal.methods.lifecycle.inputs import EMISSION_FACTORS
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer
from xlcalc.arrays import FloatArray, Numeric, safe_divide
from xlcalc.finance import cash_flow
from xlcalc.finance.cash_flow import Terms
from xlcalc.finance.irr import credible_irrs
from xlcalc.finance.payback import lasting_payback, level_payback
from xlcalc.finance.time_value import capital_recovery_factor
from xlcalc.inputs.schema import Values


class Heat(NamedTuple):
    """A year's physical result."""

    area: Numeric
    load: Numeric  # MJ
    solar: Numeric  # MJ
    dried_mass: Numeric  # kg

    @classmethod
    def of(cls, dryer: Dryer, area: Numeric, solar: FloatArray) -> "Heat":
        return cls(area, *(monthly.sum(axis=-1) for monthly in (dryer.load, solar, dryer.wet_mass - dryer.water)))


class FirstYear(NamedTuple):
    """Year 1's quantities and amounts, before tax."""

    conventional_fuel: Numeric
    backup_fuel: Numeric
    co2_avoided: Numeric  # tonnes
    crop_benefit: Numeric
    carbon_income: Numeric
    fan_cost: Numeric


def first_year(values: Values, heat: Heat) -> FirstYear:
    conventional = heat.load / 1000 / values["furnace_efficiency"]  # GJ of fuel
    backup = (heat.load - heat.solar) / 1000 / if_blank(values["backup_efficiency"], values["furnace_efficiency"])
    factor = if_blank(values["emission_factor"], EMISSION_FACTORS.get(values["fuel_type"], 0.0))
    electricity = values["fan_power"] * values["fan_hours"]
    emitted = (
        backup * EMISSION_FACTORS.get(values["backup_fuel_type"], factor) + electricity * values["grid_emission_factor"]
    )
    co2 = (conventional * factor - emitted) / 1000
    return FirstYear(
        conventional * values["fuel_price"],
        backup * if_blank(values["backup_fuel_price"], values["fuel_price"]),
        co2,
        heat.dried_mass * values["crop_price"] * (values["spoilage_avoided"] + values["price_premium"]),
        co2 * values["carbon_price"],
        electricity * values["electricity_price"],
    )


def terms_of(values: Values, heat: Heat) -> Terms:
    year = first_year(values, heat)
    investment = values["area_cost"] * heat.area + values["fixed_cost"]
    as_given = ("years", "discount_rate", "fuel_inflation", "inflation", "down_payment", "loan_rate", "loan_years")
    return Terms(
        investment=investment,
        conventional_fuel=year.conventional_fuel,
        backup_fuel=year.backup_fuel,
        backup_fuel_inflation=if_blank(values["backup_fuel_inflation"], values["fuel_inflation"]),
        other_benefits=year.crop_benefit + year.carbon_income - year.fan_cost,
        grant=np.minimum(values["grant"] + values["grant_share"] * investment, investment),
        tax_rate=values["income_tax"] + values["state_tax"] - values["income_tax"] * values["state_tax"],
        commercial=values["commercial"] == "yes",
        depreciation_years=values["depreciation_years"],
        **{name: values[name] * investment for name in ("upkeep", "property_tax", "salvage")},
        **{name: values[name] for name in as_given},
    )


def savings(values: Values, heat: Heat) -> FloatArray:
    return cash_flow.life_cycle_savings(terms_of(values, heat))


def chain_savings(values: Values) -> FloatArray:
    """Return the life-cycle savings of a given area, through the whole chain from crop and climate."""
    dryer, area = Dryer(values), values["collector_area"]
    return savings(values, Heat.of(dryer, area, dryer.delivered(area)))


def appraise_money(values: Values, heat: Heat) -> tuple[dict[str, Any], dict[str, FloatArray]]:
    """Return the economic results and the yearly table."""
    terms, year = terms_of(values, heat), first_year(values, heat)
    yearly: dict[str, Any] = {"year": np.arange(terms.years + 1)} | cash_flow.yearly_table(terms)
    flows = yearly["cash_flow"]
    yearly["present_worth"] = flows * (1 + terms.discount_rate) ** -yearly["year"]
    yearly["cumulative_cash_flow"] = np.cumsum(flows)
    yearly["cumulative_present_worth"] = np.cumsum(yearly["present_worth"])
    rates = credible_irrs(flows)
    net = cash_flow.life_cycle_savings(terms)
    p1, ownership = cash_flow.fuel_factor(terms, terms.fuel_inflation), cash_flow.ownership_cost(terms)
    conventional = p1 * terms.conventional_fuel
    recovery = capital_recovery_factor(terms.discount_rate, terms.years)
    fan = cash_flow.fuel_factor(terms, terms.inflation) * year.fan_cost
    running = terms.conventional_fuel - terms.backup_fuel + terms.other_benefits - terms.upkeep - terms.property_tax
    figures = {
        "investment": terms.investment,
        "grant_amount": terms.grant,
        "life_cycle_savings": net,
        "conventional_life_cycle_cost": conventional,
        "solar_life_cycle_cost": conventional - net,
        "annualised_cost": (conventional - net) * recovery,
        "annualised_savings": net * recovery,
        "levelised_heat_cost": safe_divide((ownership + fan) * recovery, heat.solar / 1000, np.nan),
        "levelised_fuel_cost": conventional * recovery / (heat.load / 1000),
        "p1_factor": p1,
        "p2_factor": safe_divide(ownership, terms.investment, np.nan),
        "payback_years": lasting_payback(terms.net_investment, yearly["solar_savings"][1:]),
        "simple_payback_years": level_payback(terms.net_investment, running),
        "equity_payback_years": lasting_payback(-flows[0], flows[1:]),
        "discounted_payback_years": lasting_payback(-flows[0], flows[1:], terms.discount_rate),
        "irr": rates[0] if len(rates) == 1 else None,
        "irr_roots": rates,
        "co2_avoided": None if values["fuel_type"] is None and values["emission_factor"] is None else year.co2_avoided,
    }
    return figures, yearly
