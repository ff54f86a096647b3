"""The inputs of the first sizing. The defaults are a published dryer for foundry sand at Addis Ababa."""

from collections.abc import Iterator
from functools import partial

from xlcalc.appraisal.core.method import DECIMAL, HEADER
from xlcalc.appraisal.groups.collector import construction, orientation
from xlcalc.appraisal.groups.moisture import check_moisture
from xlcalc.appraisal.studies import uncertainty
from xlcalc.arrays import MONTHS
from xlcalc.climate import inputs as climate
from xlcalc.climate.places.sites import built_in_sites
from xlcalc.inputs.conditions import filled, one_of
from xlcalc.inputs.schema import Group, Schema, Values
from xlcalc.inputs.spec import Input, choice, fraction, rate, text, whole

MAX_YEARS, MAX_TRAYS = 30, 10

# Item, quantity, cost of the line: the thesis's table 8.1.
_BILL = (
    ("Glass cover", 1, 260),
    ("Steel sheet", 3, 960),
    ("Silicone rubber", 2, 140),
    ("Black paint", 1, 70),
    ("Bolts and nuts, set of 26", 1, 50),
    ("Legs", 1, 245),
    ("Frame", 1, 140),
    ("Aluminium sheet", 1, 300),
    ("Glass-fibre insulation", 2, 640),
)
_amount = partial(Input, uncertain=True)
_price = partial(Input, uncertain=True, priced=True)
_both = partial(Input, uncertain=True, simulated=True)  # in the formulas, and in the design day's load too
_share = partial(fraction, uncertain=True, simulated=True)
_day = partial(Input, simulated=True)
_TYPED, _FROM_THROUGHPUT = one_of("savings_basis", "typed"), ~filled("wet_mass")

# fmt: off
BILL = Group("Bill of materials for one unit", (
    text("item_name", "Item", tuple(item[0] for item in _BILL), shape="column"),
    Input("item_quantity", "Quantity", tuple(item[1] for item in _BILL), shape="column", number_format=DECIMAL),
    Input("item_price", "Price of one", tuple(item[2] / item[1] for item in _BILL), "¤", shape="column",
          number_format=DECIMAL, priced=True),
), capacity=25, growable=True)
GROUPS = (
    Group("Project", (
        *HEADER,
        text("site", "Site", "Addis Ababa", "For the design day. Pick a town, or type over the Climate sheet.",
             simulated=True),
        text("currency", "Currency", "ETB", "A label only: nothing is converted.", optional=True),
    )),
    Group("Load", (
        _both("throughput", "Throughput", 52_500.0, "kg a year", "Dry weight, before washing.", above=True,
              applies=_FROM_THROUGHPUT),
        _share("wash_loss", "Lost in washing", 0.15, below=True, applies=_FROM_THROUGHPUT),
        _both("working_days", "Working days", 300.0, "a year", low=1, high=366),
        _both("wet_mass", "Wet mass, if known", None, "kg a day", "Overrides the throughput and wash loss.",
              above=True),
        _share("initial_moisture", "Initial moisture", 0.1776, "Wet basis.", above=True, below=True),
        _share("final_moisture", "Final moisture", 0.005, "Wet basis.", below=True),
        _day("latent_heat", "Latent heat", 2.43, "MJ/kg", "That of water at 30 °C.", low=2, high=5),
    )),
    Group("Sizing", (
        _both("irradiance", "Design irradiance", 800.0, "W/m²", "On the collector.", low=50, high=1400),
        _both("sun_hours", "Hours of that sun", 8.0, "a day", above=True, high=24),
        _share("drying_efficiency", "Overall drying efficiency", 0.125, "10% to 15% is usual with no fan.", low=0.001),
        _day("wall_area", "Sunlit chamber wall of one unit", 0.5, "m²", "Counts as collector area.", high=1000),
        Input("aspect_ratio", "Collector's length over its width", 3.0, "", "If built as one.", low=0.1, high=50),
        whole("trays", "Trays in one unit", 5, "", "", 1, MAX_TRAYS, simulated=True),
        _day("tray_area", "Area of one tray", 0.4, "m²", low=0.01, high=100),
        Input("bulk_density", "Bulk density", 1500.0, "kg/m³", low=10, high=10_000),
        Input("air_temperature_rise", "Warming of the air", 30.0, "K", "Assumed, for the air flow needed.",
              low=1, high=200),
    )),
    Group("Money", (
        _amount("price_factor", "Price factor", 1.0, "×", "Scales the bill of materials, as a contingency.", high=100),
        choice("savings_basis", "Savings are", "typed", ("typed", "from the tariff"),
               "From the tariff: the heat to evaporate the water, bought as electricity."),
        _price("annual_savings", "Typed savings", 4590.0, "¤ a year", "At today's prices.", applies=_TYPED),
        _price("tariff", "Electricity tariff", 0.5778, "¤ per kWh", number_format="#,##0.0000", applies=~_TYPED),
        _price("operating_cost", "Operating cost", 700.0, "¤ a year", "At today's prices."),
        rate("inflation", "Growth of savings and cost", 0.10, "From today, so year 1 is already higher.",
             uncertain=True, priced=True),
        rate("discount_rate", "Discount rate", 0.10, "For the net present value. The payback is undiscounted.",
             uncertain=True, priced=True),
        whole("years", "Term of the appraisal", 10, "years", "", 1, MAX_YEARS, uncertain=True),
    )),
    Group("Design day", (
        choice("design_month", "Month", "May", MONTHS, "Its mean day is simulated.", simulated=True),
        whole("start_hour", "Loaded at", 8, "solar time", "", 0, 23, simulated=True),
        whole("end_hour", "Unloaded at", 17, "solar time", "", 1, 24, simulated=True),
        _day("unit_load", "Wet mass in one unit", None, "kg", "Blank: its share of the day's load.", low=0.01),
        *orientation(uncertain=False),
        _day("air_flow", "Air flow through one unit", None, "kg/s", "Blank: by buoyancy.", low=0.0005, high=100,
             number_format="0.0000"),
        _day("vent_area", "Narrowest opening", 0.01, "m²", "For buoyancy. Here, the gap between trays.",
             low=0.0001, high=10, number_format="0.0000"),
        _day("chamber_height", "Height of chamber and chimney", 0.5, "m", high=30),
        _day("tray_gap", "Gap between trays", 10.0, "mm", low=2, high=500),
        fraction("wall_absorptance", "Share of the wall's sun that is used", 0.2, simulated=True),
        fraction("air_dry_moisture", "Equilibrium moisture at 60% humidity", 0.002,
                 "Wet basis. Assumed for sand; about 13% for grain.", low=0.0005, high=0.5, simulated=True),
        _day("product_heat", "Heat capacity of the dry product", 0.8, "kJ/kg K", "About 1.5 for crops.",
             low=0.1, high=5),
    )),
    construction(
        uncertain=False, module_length=2.0, module_width=1.0, cover_spacing=20.0, channel_depth=80.0,
        plate_material="Black paint on steel", back_insulation=20.0, edge_insulation=20.0,
    ),
)
KEY_INPUTS = (
    "site", "currency", "throughput", "wet_mass", "working_days", "initial_moisture", "final_moisture",
    "drying_efficiency", "savings_basis", "annual_savings", "tariff", "operating_cost", "inflation", "discount_rate",
    "years",
)
# fmt: on


def _check_day(values: Values) -> Iterator[tuple[str, str]]:
    if values["humidity"] is None:
        yield "humidity", "the design day needs the site's relative humidity, and this climate has none."
    if values["end_hour"] <= values["start_hour"]:
        yield "end_hour", f"{values['end_hour']} must be later than the start, {values['start_hour']}."


SCHEMA = Schema(
    (
        *GROUPS,
        uncertainty.study_inputs(GROUPS, "inflation", "price_factor"),
        BILL,
        *climate.with_defaults(built_in_sites()["Addis Ababa"]),
    ),
    (*climate.CLIMATE.rules, check_moisture, _check_day, uncertainty.check_grid),
)
