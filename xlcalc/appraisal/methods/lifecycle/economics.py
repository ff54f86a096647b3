"""From a year's heat to money."""

from typing import Any, NamedTuple

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.groups.fuel import backup_energy, emission_factor, fuel_energy
from xlcalc.appraisal.groups.loan import irr_figures
from xlcalc.appraisal.methods.lifecycle.simulation import Dryer, Layout
from xlcalc.arrays import FloatArray, Numeric, safe_divide
from xlcalc.finance import cash_flow
from xlcalc.finance.cash_flow import Terms
from xlcalc.finance.lending import benefit_cost_ratio, cover_figures, debt_cover
from xlcalc.finance.payback import lasting_payback, level_payback
from xlcalc.finance.time_value import capital_recovery_factor, present_worth
from xlcalc.inputs.schema import Values


class Heat(NamedTuple):
    """A year's physical result."""

    area: Numeric
    load: Numeric  # MJ
    solar: Numeric  # MJ
    dried_mass: Numeric  # kg
    fan_energy: Numeric  # kWh for the array, that the savings bear

    @classmethod
    def of(cls, dryer: Dryer, area: Numeric, solar: FloatArray, fan_energy: Numeric) -> "Heat":
        load, solar, dried = (monthly.sum(axis=-1) for monthly in (dryer.load, solar, dryer.wet_mass - dryer.water))
        return cls(area, load, solar, dried, fan_energy)

    @classmethod
    def counted(cls, dryer: Dryer, layout: Layout) -> "Heat":
        return cls.of(dryer, layout.area, dryer.delivered(layout), dryer.costed_fan_energy(layout))

    def with_no_collector(self) -> "Heat":
        return self._replace(area=0.0, solar=0.0, fan_energy=0.0)


class FirstYear(NamedTuple):
    """Year 1's quantities and amounts, before tax."""

    conventional_fuel: Numeric
    backup_fuel: Numeric
    fuel_saved: Numeric  # in its own unit
    co2_avoided: Numeric  # tonnes
    crop_benefit: Numeric
    carbon_income: Numeric
    fan_cost: Numeric


def price_per_gj(values: Values) -> Numeric:
    return values["fuel_price"] * (1000 / fuel_energy(values))


def _uplift(values: Values, rate: Numeric) -> Numeric:
    """Return year 1's price over the one that was typed."""
    return 1 + rate if values["price_base"] == "today" else 1.0


def first_year(values: Values, heat: Heat) -> FirstYear:
    conventional = heat.load / 1000 / values["furnace_efficiency"]  # GJ of fuel
    backup = (heat.load - heat.solar) / 1000 / if_blank(values["backup_efficiency"], values["furnace_efficiency"])
    grid, own_price = values["grid_emission_factor"], values["backup_fuel_price"]
    factor = if_blank(values["emission_factor"], emission_factor(values["fuel_type"], grid, 0.0))
    electricity = values["fan_power"] * values["fan_hours"] + heat.fan_energy
    emitted = backup * emission_factor(values["backup_fuel_type"], grid, factor) + electricity * grid
    co2 = (conventional * factor - emitted) / 1000
    same_fuel = values["backup_fuel_type"] in (None, values["fuel_type"])
    # What the sun does not dry gains nothing, unless backup heat is bought for it.
    really_dried = np.where(if_blank(own_price, 0.0) > 0, 1.0, heat.solar / heat.load) * heat.dried_mass
    backup_price = price_per_gj(values) if own_price is None else own_price * (1000 / backup_energy(values))
    general = _uplift(values, values["inflation"])
    return FirstYear(
        conventional * price_per_gj(values) * _uplift(values, values["fuel_inflation"]),
        backup * backup_price * _uplift(values, if_blank(values["backup_fuel_inflation"], values["fuel_inflation"])),
        (conventional - backup * same_fuel) * 1000 / fuel_energy(values),
        co2,
        really_dried * values["crop_price"] * (values["spoilage_avoided"] + values["price_premium"]) * general,
        co2 * values["carbon_price"] * general,
        electricity * values["electricity_price"] * general,
    )


def terms_of(values: Values, heat: Heat) -> Terms:
    year, general = first_year(values, heat), _uplift(values, values["inflation"])
    investment = values["area_cost"] * heat.area + values["fixed_cost"]
    as_given = (
        "years",
        "discount_rate",
        "fuel_inflation",
        "inflation",
        "down_payment",
        "loan_rate",
        "loan_years",
        "grace_years",
        "depreciation_years",
        "depreciation_rate",
    )
    return Terms(
        investment=investment,
        conventional_fuel=year.conventional_fuel,
        backup_fuel=year.backup_fuel,
        backup_fuel_inflation=if_blank(values["backup_fuel_inflation"], values["fuel_inflation"]),
        other_benefits=year.crop_benefit + year.carbon_income - year.fan_cost,
        grant=np.minimum(values["grant"] + values["grant_share"] * investment, investment),
        tax_rate=values["income_tax"] + values["state_tax"] - values["income_tax"] * values["state_tax"],
        commercial=values["commercial"] == "yes",
        salvage=values["salvage"] * investment * general ** values["years"],
        **{name: values[name] * investment * general for name in ("upkeep", "property_tax")},
        **{name: values[name] for name in as_given},
    )


def savings(values: Values, heat: Heat) -> FloatArray:
    return cash_flow.life_cycle_savings(terms_of(values, heat))


def project_worth(values: Values, heat: Heat) -> FloatArray:
    """Return the net present value before any grant, loan or income tax."""
    unfinanced = {"down_payment": 1.0} | dict.fromkeys(("grant", "grant_share", "income_tax", "state_tax"), 0.0)
    return savings(values | unfinanced, heat)


def chain_savings(dryer: Dryer) -> FloatArray:
    """Return the life-cycle savings of a given layout, through the whole chain from crop and climate."""
    return savings(dryer.values, Heat.counted(dryer, dryer.as_given(dryer.values["collector_area"])))


def _for_the_lender(terms: Terms, first: FirstYear, yearly: dict[str, Any]) -> dict[str, Any]:
    """Return the figures before grant, loan and tax, and the debt cover. Their columns are added to `yearly`."""
    year = yearly["year"]
    growth, fuel = (year > 0) * (1 + terms.inflation) ** (year - 1.0), yearly["fuel_savings"]
    # Backup fuel that costs more than the fuel saved is a running cost, as it is against open-sun drying.
    benefits = np.maximum(fuel, 0) + (first.crop_benefit + first.carbon_income) * growth
    costs = np.maximum(-fuel, 0) + yearly["upkeep"] + yearly["property_tax"] + first.fan_cost * growth
    salvage, investment = terms.salvage * (year == terms.years), terms.investment * (year == 0)
    yearly["operating_surplus"] = surplus = benefits - costs
    yearly["project_cash_flow"] = flows = surplus + salvage - investment
    available = surplus + yearly["tax_savings"]
    yearly["dscr"] = debt_cover(available, yearly["loan_payment"])
    return {
        "project_npv": present_worth(terms.discount_rate, flows),
        "benefit_cost_ratio": benefit_cost_ratio(terms.discount_rate, benefits + salvage, costs + investment),
        "own_funds": terms.net_investment * terms.down_payment,
        "loan_amount": terms.loan,
        **irr_figures("project_irr", flows),
        **cover_figures(available, yearly["loan_payment"]),
    }


def appraise_money(values: Values, heat: Heat) -> tuple[dict[str, Any], dict[str, FloatArray]]:
    """Return the economic results and the yearly table."""
    terms, year = terms_of(values, heat), first_year(values, heat)
    yearly: dict[str, Any] = {"year": np.arange(terms.years + 1)} | cash_flow.yearly_table(terms)
    flows = yearly["cash_flow"]
    yearly["present_worth"] = flows * (1 + terms.discount_rate) ** -yearly["year"]
    yearly["cumulative_cash_flow"] = np.cumsum(flows)
    yearly["cumulative_present_worth"] = np.cumsum(yearly["present_worth"])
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
        "fuel_saved": year.fuel_saved,
        **irr_figures("irr", flows),
        **_for_the_lender(terms, year, yearly),
        "co2_avoided": None if values["fuel_type"] is None and values["emission_factor"] is None else year.co2_avoided,
    }
    return figures, yearly
