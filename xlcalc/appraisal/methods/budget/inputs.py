"""The inputs of the cost budget. The defaults are Heid's eight collectors and two fuel dryers, at 1976 prices."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from xlcalc.appraisal.core.method import DECIMAL, HEADER
from xlcalc.appraisal.studies import uncertainty
from xlcalc.arrays import MJ_PER_KWH
from xlcalc.inputs.conditions import Condition
from xlcalc.inputs.schema import Group, Schema, Values, check_choice, check_distinct, table_rows
from xlcalc.inputs.spec import Input, choice, flag, fraction, rate, text, whole

#: The name of each unit in the two systems.
UNITS = {
    "US": {"lot": "bu", "mass": "lb", "area": "ft²", "heat": "Btu", "bulk_heat": "million Btu", "fuel": "gal"},
    "SI": {"lot": "t", "mass": "kg", "area": "m²", "heat": "MJ", "bulk_heat": "GJ", "fuel": "L"},
}
#: Units of heat in a kWh (the report's own figure for Btu), and in the bulk unit that fuel is priced by.
HEAT_PER_KWH = {"US": 3413.0, "SI": MJ_PER_KWH}
HEAT_PER_BULK = {"US": 1e6, "SI": 1e3}
_KG_PER_LB, _M2_PER_FT2, _L_PER_GAL = 0.45359237, 0.09290304, 3.785411784
_MJ_PER_BTU = HEAT_PER_KWH["SI"] / HEAT_PER_KWH["US"]
CREDIBLE_HEAT = {"US": (500, 10_000), "SI": (1.1, 24)}  # to remove a unit mass of water

_column = partial(Input, shape="column")
_optional = partial(Input, shape="column", optional=True)
_share = partial(fraction, shape="column")
_IN_THE_PAIR = Condition(
    lambda values: [name in (values["solar_system"], values["fuel_system"]) for name in values["system_name"]],
    "((system_name=solar_system)+(system_name=fuel_system)>0)",
    ("solar_system", "fuel_system"),
)
_cost = partial(Input, shape="column", priced=True, rows_that_apply=_IN_THE_PAIR)
_optional_cost = partial(_cost, optional=True)
_price, _side_price = partial(Input, priced=True, uncertain=True), partial(Input, priced=True)
_priced_share, _rate = partial(fraction, priced=True, uncertain=True), partial(rate, priced=True, uncertain=True)


def _blank_except(**by_position: Any) -> tuple[Any, ...]:
    """Return a row of the published table that is blank except for the named systems."""
    order = ("rock", "flat", "tube", "suspended", "wrap", "intensifier", "air", "multiuse", "batch", "continuous")
    return tuple(by_position.get(name) for name in order)


# fmt: off
SYSTEMS = Group("Systems", (
    text("system_name", "Name", (
        "Rock heat-storage", "Flat-plate", "Inflated tube", "Suspended plate", "Wraparound", "Intensifier",
        "Air-supported", "Multiuse", "Batch dryer", "Continuous dryer"), shape="column"),
    choice("system_kind", "Kind", ("solar",) * 8 + ("fuel",) * 2, ("solar", "fuel"), shape="column"),
    _column("system_volume", "Wet crop dried by one unit",
            (1502, 5029, 1548, 3440, 5200, 1300, 6720, 260, 40_000, 40_000), "{lot} a year", above=True),
    _share("system_initial_moisture", "Initial moisture",
           (0.224, 0.21, 0.238, 0.198, 0.205, 0.328, 0.209, 0.255, 0.255, 0.255), below=True),
    _share("system_final_moisture", "Final moisture",
           (0.145, 0.115, 0.123, 0.144, 0.145, 0.164, 0.152, 0.15, 0.155, 0.155), below=True),
    _optional("system_water", "Water removed, if weighed", None, "{mass} a year", above=True),
    _optional("system_area", "Collector surface", (336, 320, 170, 256, 681, 384, 960, 78), "{area}", above=True),
    _cost("system_cost", "Collector or dryer: cost",
            (2055, 1482, 187, 228, 1900, 1405, 2000, 1276, 13_170, 18_240), "¤"),
    _optional("system_storage_cost", "  of which is not collector", _blank_except(multiuse=276), "¤"),
    _column("system_life", "  life", (20, 5, 3, 5, 20, 10, 6, 20, 8, 8), "years", above=True, high=100),
    _share("system_salvage", "  salvage", (0.1,) * 8 + (0.05,) * 2, optional=True),
    _optional_cost("system_equipment_cost", "Equipment: cost", (196, 1170, 196, 900, 1193, 593, 480, 575, 2859, 2859),
           "¤"),
    _share("system_equipment_salvage", "  salvage", _blank_except(batch=0.05, continuous=0.05),
           optional=True),
    _optional_cost("system_hookup_cost", "Electrical hookup: cost", (400,) * 10, "¤"),
    _optional_cost("system_fencing_cost", "Fencing: cost", (89, 89, 94, 91, None, 91, 94, 66), "¤"),
    _optional_cost("system_land_cost", "Land: cost", (33, 33, 32, 45, 11, 45, 32, 20, 30, 30), "¤"),
    _share("system_share", "Share of fixed cost charged to drying", _blank_except(multiuse=1 / 6),
           "Blank: all.", optional=True),
    _optional("system_labour", "Labour", _blank_except(batch=74, continuous=74), "hours a year"),
    _optional("system_electricity", "Electricity", (462, 3538, 468, 8783, 4680, 1936, 5040, 520, 1263, 1263),
              "kWh a year"),
    _optional_cost("system_electricity_price", "  own price",
              _blank_except(suspended=0.025, wrap=0.025, intensifier=0.0175, air=0.025, multiuse=0.04),
              "¤ per kWh", "Blank: the common one.", number_format="#,##0.0000"),
    _optional("system_fuel_heat", "Fuel burnt for the water removed",
              _blank_except(batch=1850, continuous=2200), "{heat} per {mass}", number_format=DECIMAL),
    _optional_cost("system_repairs", "Repairs", (30, 161, 29, 62, 15, 40, 114, 0.5, 320.58, 421.98), "¤ a year",
              number_format=DECIMAL),
    flag("system_compared", "In the comparison at one volume",
         ("no", "yes", "no", "no", "yes", "no", "no", "no", "yes", "yes"), "Blank: yes.",
         shape="column", optional=True),
    whole("system_units", "  duplicate units", None, "", "Blank: as many as the volume needs.", 1, 10**6,
          shape="column"),
    _optional("system_compared_labour", "  labour of each, if different", _blank_except(flat=5.5, wrap=4.5),
           "hours a year",
              number_format=DECIMAL),
    _optional("system_compared_repairs", "  repairs of each, if different", _blank_except(flat=102), "¤ a year"),
    _optional("system_payout_charge", "Depreciation and interest for the payout grid", _blank_except(wrap=295),
           "¤ a year",
              "Blank: the budget's own."),
), capacity=14)
GROUPS = (
    Group("Project", (
        *HEADER,
        text("currency", "Currency", "USD", "A label only: nothing is converted.", optional=True),
        choice("unit_system", "Units", "US", tuple(UNITS),
               "Changing this cell converts nothing. --set unit_system=SI converts every figure."),
        Input("unit_mass", "Mass of a unit of crop", 56.0, "{mass} per {lot}", "1,000 in SI.", above=True),
    )),
    Group("Fixed cost", (
        Input("equipment_life", "Life of equipment", 15.0, "years", above=True, high=100, uncertain=True),
        Input("hookup_life", "Life of the hookup", 20.0, "years", above=True, high=100),
        _priced_share("insurance", "Insurance", 0.006, "Of the collector or dryer, and its equipment.", unit="a year"),
        _rate("interest_rate", "Interest", 0.08, "On half of what wears out, and on all the land.", low=0.0),
        _priced_share("assessed_share", "Assessed value", 0.30, "Of the collector or dryer, equipment and hookup."),
        _priced_share("tax_rate", "Property tax", 0.065, "Of the assessed value. 65 mills is 6.5%.", unit="a year"),
    )),
    Group("Variable cost", (
        _price("wage", "Wage", 2.5, "¤ an hour"),
        _price("electricity_price", "Electricity price", 0.045, "¤ per kWh", number_format="#,##0.0000"),
        _price("fuel_price", "Price of the dryers' fuel", 0.30, "¤ per {fuel}", number_format="#,##0.0000"),
        Input("fuel_heat", "Heat in that fuel", 91_500.0, "{heat} per {fuel}", above=True),
        _rate("working_capital_rate", "Interest on working capital", 0.08, low=0.0),
        Input("working_capital_months", "Working capital is borrowed for", 3.0, "months", high=24),
    )),
    Group("Comparison at one volume", (
        Input("comparison_volume", "Wet crop", 40_000.0, "{lot} a year", above=True, uncertain=True),
        Input("solar_cost_factor", "Price factor, solar collectors", 1.0, "×", "Scales their cost, as a contingency.",
              high=100, uncertain=True),
        text("solar_system", "Solar system to appraise", "Wraparound", "Also the subject of the payout grid."),
        text("fuel_system", "System to compare it with", "Continuous dryer"),
        rate("fuel_escalation", "Escalation of fuel and electricity", 0.05, priced=True),
        whole("escalation_years", "Look ahead", 20, "years", "", 1, 50),
    )),
    Group("Fuel savings and payout", (
        Input("evaporation_heat", "Heat to remove water with fuel", 1800.0, "{heat} per {mass}", above=True),
        _side_price("electric_heat_price", "Heat from electricity", 13.2, "¤ per {bulk_heat}"),
        _side_price("lpg_heat_price", "Heat from LPG", 3.0, "¤ per {bulk_heat}"),
        _side_price("gas_heat_price", "Heat from natural gas", 1.3, "¤ per {bulk_heat}"),
        Input("payout_volume_step", "Payout grid: step in volume", 1500.0, "{lot} a year", above=True),
        Input("payout_saving_step", "Payout grid: step in saving", 0.01, "¤ per {lot}", above=True,
              number_format="#,##0.0000"),
    )),
)
KEY_INPUTS = (
    "currency", "unit_system", "solar_system", "fuel_system", "comparison_volume", "fuel_price", "fuel_heat",
    "electricity_price", "wage", "interest_rate", "insurance", "tax_rate",
)
# fmt: on


def _check_names(values: Values) -> Iterator[tuple[Any, ...]]:
    yield from check_distinct(values, "system_name")
    for name in ("solar_system", "fuel_system"):
        yield from check_choice(values, name, "system_name", "system")


def _check_systems(values: Values) -> Iterator[tuple[str, int, str]]:
    for row in table_rows(values, SYSTEMS):
        if values["system_final_moisture"][row] >= values["system_initial_moisture"][row]:
            yield "system_final_moisture", row, "it must be below the initial moisture."
        if (values["system_storage_cost"][row] or 0) > values["system_cost"][row]:
            yield "system_storage_cost", row, "it is more than the cost that it is part of."
        if values["system_kind"][row] == "fuel" and not (
            values["system_fuel_heat"][row] or values["system_electricity"][row]
        ):
            yield "system_fuel_heat", row, "it is empty, so this fuel dryer would burn nothing."


def _check_units(values: Values) -> Iterator[tuple[Any, ...]]:
    system = values["unit_system"]
    low, high = CREDIBLE_HEAT[system]
    advice = (
        "is not a credible heat in {heat} per {mass}. ".format(**UNITS[system])
        + f"Retype every figure in {system} units, or put the Units cell back and convert with --set "
        f"unit_system={system}."
    )
    if not low <= values["evaporation_heat"] <= high:
        yield "evaporation_heat", f"{values['evaporation_heat']:g} {advice}"
    for row, heat in enumerate(values["system_fuel_heat"]):
        if heat and not low <= heat <= high:
            yield "system_fuel_heat", row, f"{heat:g} {advice}"
    if system == "SI" and values["unit_mass"] != 1000:
        yield "unit_mass", "in SI the unit of crop is the tonne, so this must be 1,000."


SCHEMA = Schema(
    (*GROUPS, uncertainty.study_inputs(GROUPS, "fuel_price", "solar_cost_factor"), SYSTEMS),
    (_check_names, _check_systems, _check_units, uncertainty.check_grid),
)


def convert_units(values: Values, changes: Values) -> Values:
    """Return every figure in the other system of units, if `changes` asks for it. A US unit of crop is 56 lb."""
    wanted = SCHEMA.inputs["unit_system"].parse(changes.get("unit_system") or values["unit_system"])
    if wanted == values["unit_system"]:
        return {}
    pounds = values["unit_mass"] if wanted == "SI" else SCHEMA.inputs["unit_mass"].default
    lot, heat_per_mass = pounds * _KG_PER_LB / 1000, _MJ_PER_BTU / _KG_PER_LB
    to_si = {
        **dict.fromkeys(("system_volume", "comparison_volume", "payout_volume_step"), lot),
        **dict.fromkeys(("system_fuel_heat", "evaporation_heat"), heat_per_mass),
        **dict.fromkeys(("electric_heat_price", "lpg_heat_price", "gas_heat_price"), 1 / (1000 * _MJ_PER_BTU)),
        "payout_saving_step": 1 / lot,
        "system_water": _KG_PER_LB,
        "system_area": _M2_PER_FT2,
        "fuel_price": 1 / _L_PER_GAL,
        "fuel_heat": _MJ_PER_BTU / _L_PER_GAL,
    }

    def converted(value: Any, factor: float) -> Any:
        if isinstance(value, list):
            return [converted(item, factor) for item in value]
        return value and (value * factor if wanted == "SI" else value / factor)

    ends = {f"{name}_{end}": factor for name, factor in to_si.items() for end in ("low", "high")}
    restated = {name: converted(values[name], factor) for name, factor in (to_si | ends).items() if name in values}
    return restated | {"unit_mass": 1000.0 if wanted == "SI" else pounds}
