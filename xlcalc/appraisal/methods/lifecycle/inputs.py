"""The inputs of the life-cycle appraisal. The defaults are the published case of Ibadan."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from xlcalc.appraisal.core.method import HEADER
from xlcalc.appraisal.groups.collector import construction_of_any_type, orientation
from xlcalc.appraisal.groups.fuel import check_backup_fuel, check_fuel, fuel_inputs
from xlcalc.appraisal.groups.loan import PRICE_BASE, check_grace, loan_inputs
from xlcalc.appraisal.groups.moisture import check_moisture
from xlcalc.appraisal.methods.lifecycle.rules import HOURLY_MODELS, KNOWN_LOADS, RULES
from xlcalc.appraisal.studies.uncertainty import SUNSHINE_VARIABILITY, check_grid, study_inputs
from xlcalc.climate import inputs as climate
from xlcalc.climate.places.sites import built_in_sites
from xlcalc.crops import CROP_SYNONYMS, CROPS
from xlcalc.inputs.conditions import Condition, filled, one_of, positive
from xlcalc.inputs.schema import Group, Schema, Values
from xlcalc.inputs.spec import Input, choice, flag, fraction, rate, text, whole

MAX_YEARS = 50

_physical = partial(Input, simulated=True, uncertain=True)
_physical_share = partial(fraction, simulated=True, uncertain=True)
_limit = partial(Input, simulated=True)
_price = partial(Input, uncertain=True, priced=True)
_share = partial(fraction, uncertain=True)
_priced_share = partial(fraction, uncertain=True, priced=True)
_rate = partial(rate, uncertain=True, priced=True)
_monthly = partial(Input, shape="monthly", simulated=True, empty_months_are_zero=True)
_SAME = "Blank: the same as the conventional system's."

BY_THE_HOUR = one_of("load_model", *HOURLY_MODELS)
_DRIES_A_CROP = ~one_of("load_model", "process_air")
_CROP_COUNTS = (_DRIES_A_CROP & ~filled("monthly_load")) | positive("crop_price")
_NO_CROP = Condition(
    lambda values: values["crop"] not in CROPS.names(), 'OR(crop="",COUNTIF(list_crop,crop)=0)', ("crop",)
)
_HAS_A_SEASON = Condition(lambda values: 0 in (values["wet_mass"] or ()), 'COUNTIF(wet_mass,">0")<12', ())
TODAYS_PRICES = one_of("price_base", "today")
_RATED, _COMMERCIAL = filled("rated_gain"), one_of("commercial", "yes")
_FUEL, _FUEL_UNIT, _FUEL_ENERGY = fuel_inputs()
_BACKUP, *_BACKUP_UNITS = fuel_inputs("backup_", _SAME)

# fmt: off
GROUPS = (
    Group("Project", (
        *HEADER,
        text("site", "Site", "Ibadan", "Pick a town, or type your own figures over the Climate sheet.", simulated=True),
        text("currency", "Currency", "NGN", "A label only: nothing is converted.", optional=True),
    )),
    Group("Crop and load", (
        choice("crop", "Crop", None, CROPS.names,
               "A run fills in the next three. Or type any name, and those three.",
               simulated=True, synonyms=CROP_SYNONYMS,
               any_name_with=("initial_moisture", "final_moisture", "safe_temperature"),
               otherwise="For another crop, give its moistures and its safe temperature too."),
        choice("load_model", "Load model", "latent", ("latent", "air", *HOURLY_MODELS),
               "dryer: the crop sets the air. process_air: air_flow is given. latent and air: the published method, an "
               "upper bound.", simulated=True),
        _physical_share("initial_moisture", "Initial moisture", 0.30, "Wet basis.", above=True, below=True,
                        applies=_CROP_COUNTS | filled("crop"), needed=_CROP_COUNTS & _NO_CROP),
        _physical_share("final_moisture", "Final moisture", 0.15, "Wet basis.", below=True,
                        applies=_CROP_COUNTS | filled("crop"), needed=_CROP_COUNTS & _NO_CROP),
        Input("safe_temperature", "Crop's safe temperature", 58.0, "°C", "Hotter air is flagged.",
              low=10, high=300, simulated=True, needed=_NO_CROP),
        _physical("drying_temperature", "Drying air temperature", None, "°C", "Blank: the safe temperature.",
                  low=10, high=300),
        _physical("exhaust_temperature", "Exhaust air temperature", 32.0, "°C", low=0, high=95, applies=~BY_THE_HOUR),
        _physical_share("equilibrium_humidity", "Exhaust air humidity", 0.80, "In equilibrium with the wet crop.",
                        above=True, applies=_DRIES_A_CROP),
        _physical("load_multiple", "Heat used, over an ideal dryer's", None, "×",
                  "Real grain dryers take about 1.5. Blank: an ideal dryer.", low=1, high=20,
                  applies=one_of("load_model", "dryer") & ~filled(*KNOWN_LOADS)),
        _physical("heat_per_water", "Heat for each kg of water, if measured", None, "MJ/kg",
                  "Sets the load. It varies with the crop and the climate, so use only your own dryer's.",
                  low=0.2, high=100),
        _physical("annual_fuel", "Fuel burnt now, if known", None, "{fuel} a year",
                  "Sets the year's load, and keeps the months' shares.", above=True),
        _physical("throughput_factor", "Throughput factor", 1.0, "×", "Scales every month's load.",
                  above=True, high=10),
        Input("start_hour", "Work starts at", 8.0, "solar time", high=24, simulated=True, number_format="0.0#"),
        _physical("hours_per_day", "Hours of work", 9.0, "h/day", "They may run past midnight.", low=0.5, high=24,
                  number_format="0.0#"),
    )),
    Group("By month", (
        _monthly("wet_mass", "Wet crop", 50_000.0, "kg a month", "0 in months of none.", optional=True,
                 applies=_CROP_COUNTS | _HAS_A_SEASON, needed=_DRIES_A_CROP & ~filled("monthly_load")),
        Input("working_days", "Working days", None, "days a month", "Blank: every day.", high=31, shape="monthly",
              simulated=True, number_format="0.0"),
        _monthly("monthly_load", "Heat load, if known", None, "MJ a month", "Overrides the crop and the air flow."),
        fraction("ground_reflectance", "Ground reflectance", 0.2, "About 70% under snow.",
                 shape="monthly", simulated=True),
    )),
    Group("Collector array", (
        Input("collector_area", "Collector area", None, "m²", "Blank: find the best.",
              low=0.01, high=1e6, simulated=True),
        *orientation(),
        _physical("sunshine_factor", "Sunshine factor", 1.0, "×",
                  "Scales the irradiation: for shade, dust or doubt about the climate.", low=0.2, high=1.5),
        _physical_share("collector_factor", "Collector as built", 1.0,
                        "Its heat, over what the equations give. Trials suggest about 80%.", low=0.1,
                        applies=~_RATED & ~filled("solar_fraction")),
        _physical_share("solar_fraction", "Known solar fraction", None,
                        "A known yearly figure overrides the simulation. It needs an area."),
        fraction("target_solar_fraction", "Target solar fraction", 0.5, "The area that reaches it is reported.",
                 above=True, optional=True),
    )),
    Group("Air side", (
        _physical("air_flow", "Air flow", 0.3, "kg/s",
                  "process_air: all the air that is heated. latent and air: that through the array.",
                  low=0.001, high=5000,
                  applies=~BY_THE_HOUR | (~_DRIES_A_CROP & ~filled(*KNOWN_LOADS))),
        _physical("collector_flow", "Air flow through the array", None, "kg/s",
               "The rest bypasses it. Blank: the best.",
                  low=0.0001, high=50_000, applies=BY_THE_HOUR),
        whole("parallel_rows", "Rows side by side", None, "", "Blank: the best; or 1 for latent and air.", 1, 1_000_000,
              simulated=True),
        _limit("max_air_speed", "Fastest air in a row", 6.0, "m/s", low=0.5, high=30),
        _limit("max_pressure_drop", "Greatest pressure drop", 250.0, "Pa", "Across the array alone.", low=5, high=5000),
        _limit("max_row_length", "Longest row", 30.0, "m", low=0.2, high=1000),
        _physical_share("fan_efficiency", "Efficiency of fan and motor", 0.5, low=0.05),
        _price("electricity_price", "Electricity price", 0.0, "¤ per kWh", "At 0 the fan is not costed."),
        Input("fan_power", "Other extra fan power", 0.0, "kW", "Beside the array's own, which a dryer model counts.",
              high=1e5, uncertain=True),
        Input("fan_hours", "Its running time", 2920.0, "hours a year", high=8784, uncertain=True,
              applies=positive("fan_power")),
    )),
    construction_of_any_type(~_RATED),
    Group("Collector data sheet, in place of its construction", (
        _physical_share("rated_gain", "Optical efficiency, FR(τα)", None,
                        "The intercept of the test line, on inlet temperature.", above=True),
        _physical("rated_loss", "Loss coefficient, FR·UL", None, "W/m²K", "The slope of the test line.",
                  above=True, high=50),
        Input("rated_flow", "Test air flow", 0.02, "kg/s per m²", low=0.001, high=0.5, simulated=True, applies=_RATED),
        Input("rated_modifier", "Incidence coefficient, b0", 0.1, "", high=1, simulated=True, applies=_RATED),
    )),
    Group("Costs", (
        _price("area_cost", "Collector cost", 15_000.0, "¤ per m²", "Installed."),
        _price("fixed_cost", "Fixed cost", 20_000.0, "¤", "Whatever the area: fan, ducts, controls."),
        _priced_share("upkeep", "Upkeep and insurance", 0.10, "Of the investment, and inflating.",
                      unit="a year"),
        _priced_share("property_tax", "Property tax", 0.0, "Of the investment, and inflating.",
               unit="a year"),
        _priced_share("salvage", "Salvage value", 0.20,
                      "Of the investment, in the last year. At today's prices it inflates."),
    )),
    Group("Fuel", (
        _FUEL,
        _FUEL_UNIT,
        _price("fuel_price", "Fuel price", 1280.0, "¤ per {fuel}", "For the conventional dryer.",
               unit_chosen_by="fuel_unit"),
        _FUEL_ENERGY,
        _share("furnace_efficiency", "Furnace efficiency", 0.70, low=0.01),
        _rate("fuel_inflation", "Fuel inflation", 0.20, applies=positive("fuel_price", "backup_fuel_price")),
        _BACKUP,
        *(replace(each, applies=filled("backup_fuel_price")) for each in _BACKUP_UNITS),
        _price("backup_fuel_price", "Backup fuel price", None, "¤ per {backup_fuel}", "Blank: the same for its heat.",
               unit_chosen_by="backup_fuel_unit"),
        _share("backup_efficiency", "Backup furnace efficiency", None, _SAME, low=0.01),
        _rate("backup_fuel_inflation", "Backup fuel inflation", None, _SAME),
    )),
    Group("Finance", (
        whole("years", "Term of the appraisal", 20, "years", "", 1, MAX_YEARS, uncertain=True),
        _rate("discount_rate", "Discount rate", 0.08, "After tax, and including inflation."),
        _rate("inflation", "General inflation", 0.165,
              applies=positive("upkeep", "property_tax", "crop_price", "carbon_price", "electricity_price")
              | (TODAYS_PRICES & positive("salvage"))),
        PRICE_BASE,
        *loan_inputs(0.10, 0.14, 20, 0, MAX_YEARS),
        _priced_share("income_tax", "Income tax rate", 0.0, "Federal, or the only one.", below=True),
        fraction("state_tax", "State income tax rate", 0.0, "Combined as f + s − f·s.", below=True, priced=True),
        flag("commercial", "Commercial", "no", "yes: savings are taxed, and upkeep and depreciation are deducted."),
        whole("depreciation_years", "Depreciation life", 20, "years", "Straight line.", 1, MAX_YEARS,
              applies=_COMMERCIAL & ~filled("depreciation_rate")),
        fraction("depreciation_rate", "Declining-balance rate", None, "Blank: straight line.", unit="a year",
                 above=True, priced=True, applies=_COMMERCIAL),
    )),
    Group("Other benefits (off until you fill them in)", (
        _price("crop_price", "Price of sun-dried crop", 0.0, "¤ per kg", "Dried weight."),
        _priced_share("spoilage_avoided", "Spoilage avoided", 0.0,
                      "The share of the crop that open-sun drying would lose."),
        _priced_share("price_premium", "Better price", 0.0, "Over the price of sun-dried crop.", high=2.0, below=True),
        _price("grant", "Grant, fixed", 0.0, "¤", "Lowers the sum borrowed and the sum depreciated."),
        _priced_share("grant_share", "Grant, as a share", 0.0, "Of the investment."),
        Input("emission_factor", "Own emission factor", None, "kg CO2 per GJ", "Overrides the fuel's.", high=1000),
        _price("carbon_price", "Carbon price", 0.0, "¤ per t CO2"),
        Input("grid_emission_factor", "Electricity's emission factor", 0.0, "kg CO2 per kWh", high=3),
    )),
)
KEY_INPUTS = (
    "site", "crop", "initial_moisture", "final_moisture", "safe_temperature", "collector_area", "currency",
    "area_cost", "fixed_cost", "upkeep", "salvage", "fuel_type", "fuel_unit", "fuel_price", "fuel_inflation",
    "inflation", "discount_rate", "down_payment", "loan_rate", "loan_years", "load_multiple", "hours_per_day",
    "furnace_efficiency", "electricity_price", "wet_mass",
)
BLANK = {
    **dict.fromkeys(("wet_mass", "initial_moisture", "final_moisture", "safe_temperature", "fuel_unit")),
    "load_model": "dryer", "price_base": "today",
}
# fmt: on


def crop_preset(name: str, values: Mapping[str, Any]) -> Values:
    if name not in CROPS:
        return {"load_model": "dryer"}
    crop = CROPS.find(name)[1]
    brought = {each: crop[each] for each in ("initial_moisture", "final_moisture", "safe_temperature")}
    own_limit = values["safe_temperature"] not in (None, SCHEMA.defaults["safe_temperature"])
    hottest = values["safe_temperature"] if own_limit else crop["safe_temperature"]
    return brought | {"drying_temperature": hottest, "load_model": "dryer"}


SCHEMA = Schema(
    (
        *GROUPS,
        study_inputs(GROUPS, "fuel_price", "area_cost", SUNSHINE_VARIABILITY),
        *climate.with_defaults(built_in_sites()["Ibadan"]),
    ),
    (
        *climate.CLIMATE.rules,
        check_moisture,
        *RULES,
        check_fuel,
        check_backup_fuel,
        check_grace,
        check_grid,
    ),
)
