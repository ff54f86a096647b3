"""The calculation of the budget template, from its inputs to its results and verdict."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings
from xlcalc.appraisal.methods.budget.inputs import HEAT_PER_BULK, HEAT_PER_KWH, SCHEMA, SYSTEMS, UNITS
from xlcalc.appraisal.methods.budget.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.appraisal.studies import uncertainty
from xlcalc.appraisal.studies.sensitivity import Model, break_even
from xlcalc.arrays import FloatArray, Numeric, floats, with_last_axis
from xlcalc.drying.load import water_removed
from xlcalc.finance.budget import depreciation, interest_on_investment
from xlcalc.finance.payback import level_payback
from xlcalc.inputs.schema import Values, table_rows

FUELS = ("electric", "lpg", "gas")
PAYOUT_SAVINGS, PAYOUT_VOLUMES, ESCALATION_STEPS = 13, 7, 10

Columns = dict[str, FloatArray]


class _Systems:
    """The table of systems, one array a line."""

    def __init__(self, values: Values) -> None:
        self.values, self.rows = values, table_rows(values, SYSTEMS)

    def text(self, name: str) -> list[Any]:
        return [self.values[f"system_{name}"][row] for row in self.rows]

    def __call__(self, name: str, blank: Numeric = 0.0) -> FloatArray:
        line = floats([np.nan if item is None else item for item in self.text(name)])
        if name in ("cost", "storage_cost"):
            line = line * np.where(np.array(self.text("kind")) == "solar", self.values["solar_cost_factor"], 1.0)
        return np.where(np.isnan(line), blank, line)


def _total(items: Iterable[FloatArray]) -> FloatArray:
    return floats(sum(items))


def _performance(values: Values, line: _Systems) -> Columns:
    volume, initial, final = line("volume"), line("initial_moisture"), line("final_moisture")
    water, power = line("water", water_removed(volume * values["unit_mass"], initial, final)), line("electricity")
    per_area = (line("cost") - line("storage_cost")) / line("area", np.nan)
    assets = ("cost", "equipment_cost", "hookup_cost", "fencing_cost", "land_cost")
    return {
        "water_removed": water,
        "dry_volume": volume - water / values["unit_mass"],
        "kwh_per_unit": power / volume,
        "kwh_per_point": power / volume / (100 * (initial - final)),
        "kwh_per_100_water": 100 * power / water,
        "investment": _total(map(line, assets)),
        "investment_per_area": per_area,
        "investment_per_area_year": per_area / line("life"),
    }


def _yearly_fixed(values: Values, line: _Systems) -> Columns:
    """Return the fixed cost of one unit for a year, before any share is taken."""
    insured = line("cost") + line("equipment_cost")
    taxed = insured + line("hookup_cost")
    return {
        "dryer_depreciation": depreciation(line("cost"), line("life"), line("salvage")),
        "equipment_depreciation": depreciation(
            line("equipment_cost"), values["equipment_life"], line("equipment_salvage")
        ),
        "hookup_depreciation": depreciation(line("hookup_cost"), values["hookup_life"], 0.0),
        "insurance": insured * values["insurance"],
        "interest": interest_on_investment(taxed + line("fencing_cost"), line("land_cost"), values["interest_rate"]),
        "tax": taxed * values["assessed_share"] * values["tax_rate"],
    }


def _unit_costs(
    values: Values,
    line: _Systems,
    water: FloatArray,
    units_per_lot: FloatArray,
    labour: FloatArray,
    repairs: FloatArray,
) -> Columns:
    """Return the cost of each item for one unit of crop."""
    fixed = {name: cost * line("share", 1.0) * units_per_lot for name, cost in _yearly_fixed(values, line).items()}
    variable = {
        "labour": labour * values["wage"] * units_per_lot,
        "electricity": line("electricity") * line("electricity_price", values["electricity_price"]) * units_per_lot,
        "fuel": water / line("volume") * line("fuel_heat") / values["fuel_heat"] * values["fuel_price"],
        "repairs": repairs * units_per_lot,
    }
    variable["working_capital_interest"] = _total(variable.values()) * _carrying_cost(values)
    fixed_cost, variable_cost = (_total(items.values()) for items in (fixed, variable))
    return (
        fixed
        | variable
        | {"fixed_cost": fixed_cost, "variable_cost": variable_cost, "total_cost": fixed_cost + variable_cost}
    )


def _carrying_cost(values: Values) -> Numeric:
    return values["working_capital_rate"] * values["working_capital_months"] / 12


def _fuel_savings(values: Values, line: _Systems, performance: Columns) -> Columns:
    system = values["unit_system"]
    needed = performance["water_removed"] * values["evaporation_heat"] / HEAT_PER_BULK[system]
    used = line("electricity") * HEAT_PER_KWH[system] / HEAT_PER_BULK[system]
    columns = {"heat_needed": needed, "electric_heat_used": used, "solar_heat": needed - used}
    for fuel in FUELS:
        columns[f"{fuel}_savings"] = saved = (needed - used) * values[f"{fuel}_heat_price"]
        columns[f"{fuel}_payout_years"] = level_payback(performance["investment"], saved)
    solar = np.array(line.text("kind")) == "solar"
    return {name: np.where(solar, column, np.nan) for name, column in columns.items()}


def _payout_grid(values: Values, line: _Systems, investment: FloatArray, chosen: int) -> Columns:
    fixed = _yearly_fixed(values, line)
    charge = line("payout_charge", sum(cost for name, cost in fixed.items() if name not in ("insurance", "tax")))
    saving = np.repeat(np.arange(PAYOUT_SAVINGS), PAYOUT_VOLUMES) * values["payout_saving_step"]
    volume = np.tile(np.arange(1, PAYOUT_VOLUMES + 1), PAYOUT_SAVINGS) * values["payout_volume_step"]
    years = level_payback(investment[chosen], charge[chosen] + saving * volume)
    return {"saving": saving, "volume": volume, "years": years}


def _warnings(values: Values, line: _Systems, units: FloatArray) -> list[str]:
    """The verdict speaks for the solar system appraised."""
    return [
        f"The units given for {name} dry {capacity:,.0f} a year, less than the volume compared."
        for name, capacity in zip(line.text("name"), units * line("volume"), strict=True)
        if capacity < values["comparison_volume"] * (1 - 1e-9) and name != values["solar_system"]
    ]


def _facts(values: Values, line: _Systems, common: Columns, water: FloatArray, pair: list[int]) -> Values:
    (solar, other), removed = pair, water / line("volume")
    return {
        "lot_unit": UNITS[values["unit_system"]]["lot"],
        "water_ratio": removed[solar] / removed[other],
        "capacity_share": (common["units"] * line("volume"))[solar] / values["comparison_volume"],
        "running_excess": common["variable_cost"][solar] - common["total_cost"][other],
    }


def _compared(values: Values, line: _Systems, water: FloatArray) -> Columns:
    """Return each system's budget at the volume compared."""
    volume = values["comparison_volume"]
    units = line("units", np.ceil(volume / line("volume") - 1e-9))
    upkeep = line("compared_labour", line("labour")), line("compared_repairs", line("repairs"))
    return {"units": units} | _unit_costs(values, line, water, units / volume, *upkeep)


def _add_studies(found: Workings, values: Values, water: FloatArray, pair: list[int]) -> None:
    def annual_saving(changed: Values) -> FloatArray:
        each = {
            name: with_last_axis(value) if isinstance(value, np.ndarray) else value for name, value in changed.items()
        }
        cost = _compared(each, _Systems(each), water)["total_cost"]
        return (cost[..., pair[1]] - cost[..., pair[0]]) * changed["comparison_volume"]

    model = Model(SCHEMA, values, annual_saving)
    found.figures |= dict.fromkeys(output.name for output in BREAK_EVEN_OUTPUTS)
    if values["sensitivity"] == "yes":
        found.figures |= {f"break_even_{name}": break_even(model, name) for name in ("fuel_price", "solar_cost_factor")}
        uncertainty.add_sensitivity(found, model)
    uncertainty.add_risk(found, model, ("fuel_price", "electricity_price", "solar_cost_factor", "comparison_volume"))


def calculate(values: Values) -> Workings:
    line = _Systems(values)
    names, volume = line.text("name"), values["comparison_volume"]
    pair = [names.index(values["solar_system"]), names.index(values["fuel_system"])]
    performance = _performance(values, line)
    water = performance["water_removed"]
    own = _unit_costs(values, line, water, 1 / line("volume"), line("labour"), line("repairs"))
    common = _compared(values, line, water)
    units = common["units"]
    years = np.linspace(0, values["escalation_years"], ESCALATION_STEPS + 1)
    energy = (common["electricity"] + common["fuel"]) * (1 + _carrying_cost(values))
    escalated = common["total_cost"] + energy * ((1 + values["fuel_escalation"]) ** years[:, None] - 1)
    common["escalated_cost"] = escalated[-1]
    solar, other = escalated[:, pair].T
    compared = [row for row, wanted in enumerate(line.text("compared")) if wanted != "no" or row in pair]
    savings = _fuel_savings(values, line, performance)
    figures = {
        "solar_cost": solar[0],
        "conventional_cost": other[0],
        "saving_per_unit": other[0] - solar[0],
        "annual_saving": (other[0] - solar[0]) * volume,
        "escalated_saving": other[-1] - solar[-1],
        "investment": (units * performance["investment"])[pair[0]],
        "lpg_payout_years": savings["lpg_payout_years"][pair[0]],
        "cheapest_system": names[min(compared, key=lambda row: common["total_cost"][row])],
    }
    tables: dict[str, dict[str, Any]] = {
        "systems": {"name": names, **performance, **own, **savings},
        "comparison": {"name": [names[row] for row in compared]}
        | {name: each[compared] for name, each in common.items()},
        "payout": _payout_grid(values, line, performance["investment"], pair[0]),
        "escalation": {"year": years, "solar_cost": solar, "conventional_cost": other, "saving": other - solar},
    }
    found = Workings(figures, tables, _warnings(values, line, units), facts=_facts(values, line, common, water, pair))
    _add_studies(found, values, water, pair)
    return found
