"""The inputs of the life-cycle appraisal. The defaults are the published case of Ibadan."""

from collections.abc import Iterator
from functools import partial

from xlcalc.appraisal.collector_inputs import construction, orientation
from xlcalc.appraisal.method import PROJECT, if_blank
from xlcalc.appraisal.moisture import check_moisture
from xlcalc.appraisal.uncertainty import check_grid, study_inputs
from xlcalc.climate import inputs as climate
from xlcalc.climate.sites import built_in_sites
from xlcalc.inputs.schema import Group, Schema, Values
from xlcalc.inputs.spec import Input, choice, flag, fraction, rate, text, whole
from xlcalc.solar.heat_transfer import AIR_HEAT_CAPACITY

MAX_YEARS = 50
#: kg of CO2 for each GJ of fuel (net calorific value): 2006 IPCC Guidelines for National Greenhouse Gas Inventories,
#: volume 2, table 2.2. Wood counts in full, which is right only where it is not regrown.
EMISSION_FACTORS = {
    "Diesel": 74.1,
    "Fuel oil": 77.4,
    "Kerosene": 71.9,
    "LPG": 63.1,
    "Natural gas": 56.1,
    "Coal": 94.6,
    "Wood, not regrown": 112.0,
    "Biomass, regrown": 0.0,
}

_physical = partial(Input, simulated=True, uncertain=True)
_physical_share = partial(fraction, simulated=True, uncertain=True)
_amount = partial(Input, uncertain=True)
_share = partial(fraction, uncertain=True)
_rate = partial(rate, uncertain=True)
_monthly = partial(Input, shape="monthly", simulated=True, empty_months_are_zero=True)
_SAME = "Blank: the same as the conventional system's."

# fmt: off
GROUPS = (
    Group("Project", (
        PROJECT,
        text("site", "Site", "Ibadan", "Pick a town, or type your own figures over the Climate sheet.", simulated=True),
        text("currency", "Currency", "NGN", "A label only: nothing is converted.", optional=True),
    )),
    Group("Crop and load", (
        _physical_share("initial_moisture", "Initial moisture", 0.30, "Wet basis.", above=True, below=True),
        _physical_share("final_moisture", "Final moisture", 0.15, "Wet basis.", below=True),
        choice("load_model", "Load model", "latent", ("latent", "air"),
               "latent: evaporation alone, the least possible. air: heating the air that carries the water.",
               simulated=True),
        Input("safe_temperature", "Crop's safe temperature", 58.0, "°C", "Hotter months are flagged.",
              low=10, high=300, simulated=True),
        _physical("drying_temperature", "Drying air temperature", None, "°C",
                  "For the air model. Blank: the safe temperature.", low=10, high=300),
        _physical("exhaust_temperature", "Exhaust air temperature", 32.0, "°C", low=0, high=95),
        _physical_share("equilibrium_humidity", "Exhaust air humidity", 0.80,
                        "For the air model: in equilibrium with the crop.", above=True),
        _physical("throughput_factor", "Throughput factor", 1.0, "×", "Scales every month's load.",
                  above=True, high=10),
    )),
    Group("By month", (
        _monthly("wet_mass", "Wet crop", 50_000.0, "kg a month", "0 in months of none.", optional=True),
        _monthly("monthly_load", "Heat load, if known", None, "MJ a month", "Overrides the crop and its moisture."),
        fraction("ground_reflectance", "Ground reflectance", 0.2, "About 70% under snow.",
                 shape="monthly", simulated=True),
    )),
    Group("Collector array", (
        Input("collector_area", "Collector area", None, "m²", "Blank: find the best.",
              low=0.01, high=1e6, simulated=True),
        *orientation(),
        _physical("air_flow", "Air flow", 0.3, "kg/s", "Through the whole array.", low=0.001, high=5000),
        whole("parallel_rows", "Rows side by side", 1, "", "They share the air flow.", 1, 10_000, simulated=True),
        _physical("sunshine_factor", "Sunshine factor", 1.0, "×",
                  "Scales the irradiation: for shade, dust or doubt about the climate.", low=0.2, high=1.5),
        _physical_share("solar_fraction", "Known solar fraction", None,
                        "A known yearly figure overrides the simulation. It needs an area."),
        fraction("target_solar_fraction", "Target solar fraction", 0.5, "The area that reaches it is reported.",
                 above=True, optional=True),
    )),
    construction(),
    Group("Collector data sheet, in place of its construction", (
        _physical_share("rated_gain", "Optical efficiency, FR(τα)", None,
                        "The intercept of the test line, on inlet temperature.", above=True),
        _physical("rated_loss", "Loss coefficient, FR·UL", None, "W/m²K", "The slope of the test line.",
                  above=True, high=50),
        Input("rated_flow", "Test air flow", 0.02, "kg/s per m²", low=0.001, high=0.5, simulated=True),
        Input("rated_modifier", "Incidence coefficient, b0", 0.1, "", high=1, simulated=True),
    )),
    Group("Costs", (
        _amount("area_cost", "Collector cost", 15_000.0, "¤ per m²", "Installed."),
        _amount("fixed_cost", "Fixed cost", 20_000.0, "¤", "Whatever the area: fan, ducts, controls."),
        _share("upkeep", "Upkeep and insurance", 0.10, "Of the investment in year 1, then inflating.", unit="a year"),
        _share("property_tax", "Property tax", 0.0, "Of the investment in year 1, then inflating.", unit="a year"),
        _share("salvage", "Salvage value", 0.20, "Of the investment, in the last year."),
    )),
    Group("Fuel", (
        _amount("fuel_price", "Fuel price", 1280.0, "¤ per GJ", "In year 1, for the conventional dryer."),
        _share("furnace_efficiency", "Furnace efficiency", 0.70, low=0.01),
        _rate("fuel_inflation", "Fuel inflation", 0.20),
        _amount("backup_fuel_price", "Backup fuel price", None, "¤ per GJ", _SAME),
        _share("backup_efficiency", "Backup furnace efficiency", None, _SAME, low=0.01),
        _rate("backup_fuel_inflation", "Backup fuel inflation", None, _SAME),
    )),
    Group("Finance", (
        whole("years", "Term of the appraisal", 20, "years", "", 1, MAX_YEARS, uncertain=True),
        _rate("discount_rate", "Discount rate", 0.08, "After tax, and including inflation."),
        _rate("inflation", "General inflation", 0.165),
        _share("down_payment", "Down payment", 0.10, "Of the investment. The rest is borrowed."),
        _rate("loan_rate", "Loan interest rate", 0.14, low=0.0),
        whole("loan_years", "Loan term", 20, "years", "A loan still open at the end is repaid then.", 1, MAX_YEARS),
        _share("income_tax", "Income tax rate", 0.0, "Federal, or the only one.", below=True),
        fraction("state_tax", "State income tax rate", 0.0, "Combined as f + s − f·s.", below=True),
        flag("commercial", "Commercial", "no", "yes: savings are taxed, and upkeep and depreciation are deducted."),
        whole("depreciation_years", "Depreciation life", 20, "years", "Straight line, if commercial.", 1, MAX_YEARS),
    )),
    Group("Other benefits and costs (off until you fill them in)", (
        _amount("crop_price", "Price of sun-dried crop", 0.0, "¤ per kg", "Dried weight, in year 1."),
        _share("spoilage_avoided", "Spoilage avoided", 0.0, "The share of the crop that open-sun drying would lose."),
        _share("price_premium", "Better price", 0.0, "Over the price of sun-dried crop.", high=2.0, below=True),
        _amount("grant", "Grant, fixed", 0.0, "¤", "Lowers the sum borrowed and the sum depreciated."),
        _share("grant_share", "Grant, as a share", 0.0, "Of the investment."),
        choice("fuel_type", "Fuel", None, tuple(EMISSION_FACTORS), "Gives the CO2 avoided."),
        choice("backup_fuel_type", "Backup fuel", None, tuple(EMISSION_FACTORS), _SAME),
        Input("emission_factor", "Own emission factor", None, "kg CO2 per GJ", "Overrides the fuel's.", high=1000),
        _amount("carbon_price", "Carbon price", 0.0, "¤ per t CO2", "In year 1."),
        _amount("fan_power", "Extra fan power", 0.0, "kW", "Unless the upkeep already covers it.", high=1e5),
        _amount("fan_hours", "Fan running time", 2920.0, "hours a year", high=8784),
        _amount("electricity_price", "Electricity price", 0.0, "¤ per kWh", "In year 1."),
        Input("grid_emission_factor", "Electricity's emission factor", 0.0, "kg CO2 per kWh", high=3),
    )),
)
# fmt: on
_STUDIES = study_inputs(GROUPS, "fuel_price", "area_cost")
_VARIABILITY = fraction(
    "sunshine_variability", "Year-to-year sunshine", 0.05, "Standard deviation of one year's irradiation.", high=0.3
)


def _check_load(values: Values) -> Iterator[tuple[str, str]]:
    name = "wet_mass" if values["monthly_load"] is None else "monthly_load"
    if not any(values[name] or []):
        yield name, "there is nothing to dry in any month."


def _check_air_model(values: Values) -> Iterator[tuple[str, str]]:
    if values["load_model"] == "air" and values["monthly_load"] is None:
        if values["humidity"] is None:
            yield "load_model", "the air model needs the site's relative humidity, and this climate has none."
        drying = if_blank(values["drying_temperature"], values["safe_temperature"])
        if values["exhaust_temperature"] >= drying:
            yield (
                "exhaust_temperature",
                f"{values['exhaust_temperature']:g} °C must be below the drying air's {drying:g} °C.",
            )


def _check_known_fraction(values: Values) -> Iterator[tuple[str, str]]:
    if values["solar_fraction"] is not None and values["collector_area"] is None:
        yield "solar_fraction", "a known fraction belongs to one area. Give collector_area too."


def _check_ratings(values: Values) -> Iterator[tuple[str, str]]:
    gain, loss = values["rated_gain"], values["rated_loss"]
    if (gain is None) != (loss is None):
        yield "rated_loss" if loss is None else "rated_gain", "it is empty. A data sheet needs both ratings."
    elif loss is not None and loss >= (most := values["rated_flow"] * AIR_HEAT_CAPACITY):
        yield "rated_loss", f"{loss:g} W/m²K is impossible at the test air flow, which carries only {most:.1f} W/m²K."


def _check_benefits(values: Values) -> Iterator[tuple[str, str]]:
    if (values["spoilage_avoided"] or values["price_premium"]) and not values["crop_price"]:
        yield "crop_price", "it is 0, so the spoilage avoided and the better price would count for nothing."
    if values["carbon_price"] and values["fuel_type"] is None and values["emission_factor"] is None:
        yield "fuel_type", "it is empty, so the carbon price would count for nothing."
    if values["fan_power"] and not values["electricity_price"] and not values["grid_emission_factor"]:
        yield "electricity_price", "it is 0, so the fan would cost nothing."


SCHEMA = Schema(
    (
        *GROUPS,
        Group(_STUDIES.title, (*_STUDIES.inputs, _VARIABILITY)),
        *climate.with_defaults(built_in_sites()["Ibadan"]),
    ),
    (
        *climate.CLIMATE.rules,
        check_moisture,
        _check_load,
        _check_air_model,
        _check_known_fraction,
        _check_ratings,
        _check_benefits,
        check_grid,
    ),
)
