"""The inputs of a drying business. The defaults are an invented example: chillies, bought, dried and sold."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from xlcalc.appraisal.core.method import DECIMAL, PROJECT
from xlcalc.appraisal.groups.collector import orientation
from xlcalc.appraisal.groups.fuel import check_fuel, fuel_inputs
from xlcalc.appraisal.groups.loan import HAS_LOAN, check_grace, loan_inputs
from xlcalc.appraisal.groups.moisture import check_moisture
from xlcalc.appraisal.studies.uncertainty import SUNSHINE_VARIABILITY, check_grid, study_inputs
from xlcalc.arrays import MONTHS
from xlcalc.climate import inputs as climate
from xlcalc.climate.places.sites import built_in_sites
from xlcalc.crops import CROP_SYNONYMS, CROPS
from xlcalc.inputs.conditions import Condition, filled, one_of
from xlcalc.inputs.schema import Group, Schema, Values
from xlcalc.inputs.spec import Input, choice, flag, fraction, rate, text, whole
from xlcalc.inputs.text import MONTH_NAMES, is_blank

MAX_YEARS = 30
#: What the names of each crop's inputs begin with, in the order in which the crops get the dryer.
CROP_PREFIXES = ("", "second_", "third_")
#: For each way of earning: the input that is its price, and which kg that is for.
PRICE_NAME = {"sale": "product_price", "fee": "drying_fee", "gain": "crop_price"}
PRICED_MASS = {"sale": "sold", "fee": "brought", "gain": "dried"}
INSTALMENTS = {"monthly": 12, "quarterly": 4, "half-yearly": 2, "yearly": 1}
#: Drying efficiency, m² of trays for each m² in the sun, and slope. Trials are too few to rank the types finely.
DRYER_TYPES = {
    "cabinet": (0.18, 1.0, 10.0),
    "tunnel": (0.14, 0.5, 0.0),
    "greenhouse": (0.14, 0.8, 0.0),
    "indirect": (0.13, 1.0, 15.0),
}
_GRAIN_LAYER, _WETTEST_GRAIN = 30.0, 0.35  # kg/m² in a layer of 4 cm; and the moisture that tells grain from produce
_OF_A_TYPE = ("drying_efficiency", "tray_ratio", "collector_slope")

SELLS, CHARGES, GAINS = (one_of("earns_by", each) for each in PRICE_NAME)
HEATED, BY_TRIAL = one_of("backup_heater", "yes"), filled("batch_mass")
_price = partial(Input, uncertain=True, priced=True)
_share = partial(fraction, uncertain=True)
_priced_share = partial(fraction, uncertain=True, priced=True)
_monthly = partial(Input, shape="monthly", simulated=True)
_column = partial(Input, shape="column")
_month = partial(
    choice,
    choices=MONTHS,
    synonyms={word: MONTHS[at] for at, name in enumerate(MONTH_NAMES) for word in (name, str(at + 1))},
)
_SLOPE, _AZIMUTH = orientation(uncertain=False)


def _crop_inputs(prefix: str) -> tuple[Input, ...]:
    """Declare a crop. The main one has an example's figures, and the others count once they have a wet mass."""

    def example(value: float) -> float | None:
        return None if prefix else value

    def when(condition: Condition) -> Condition:
        return filled(f"{prefix}wet_mass") & condition if prefix else condition

    used = filled(f"{prefix}wet_mass") if prefix else None
    # fmt: off
    return (
        choice(f"{prefix}crop", "Crop", None, CROPS.names, "A run fills in its moistures.", simulated=True,
               synonyms=CROP_SYNONYMS, applies=used),
        _share(f"{prefix}initial_moisture", "Initial moisture", example(0.80), "Wet basis.", above=True, below=True,
               applies=used),
        _share(f"{prefix}final_moisture", "Final moisture", example(0.10), "Wet basis.", below=True, applies=used),
        _share(f"{prefix}peeling_loss", "Lost in peeling and sorting", 0.0, "Of the fresh crop, before the dryer.",
               below=True, applies=used),
        _share(f"{prefix}reject_loss", "Rejected after drying", 0.0, "Of the dried crop.", below=True,
               applies=when(SELLS)),
        Input(f"{prefix}tray_load", "Load on the trays", 10.0, "kg/m²", "Produce 4 to 16, leaves 2, grain about 30.",
              above=True, high=1000, uncertain=True, applies=used or ~BY_TRIAL),
        _price(f"{prefix}raw_price", "Price of fresh crop", example(0.3), "¤ per kg", "As bought, before peeling.",
               optional=True, applies=when(SELLS)),
        _price(f"{prefix}product_price", "Price of dried product", example(2.8), "¤ per kg", optional=True,
               applies=when(SELLS)),
        _price(f"{prefix}drying_fee", "Drying fee", None, "¤ per kg", "Of fresh crop brought.", applies=when(CHARGES),
               number_format="#,##0.000"),
        _price(f"{prefix}crop_price", "Price of sun-dried crop", None, "¤ per kg", applies=when(GAINS)),
    )
    # fmt: on


def _other_crop(prefix: str) -> Group:
    title = f"{prefix[:-1].capitalize()} crop"
    named = (replace(each, label=f"{title}: {each.label.lower()}") for each in _crop_inputs(prefix)[1:])
    return Group(f"{title}, if any", (replace(_crop_inputs(prefix)[0], label=title), *named))


# fmt: off
BILL = Group("Bill of equipment", (
    text("item_name", "Item", None, shape="column"),
    _column("item_quantity", "Quantity", None, number_format=DECIMAL),
    choice("item_basis", "For each", None, ("plant", "unit", "m²"), "Blank: the whole plant.", shape="column"),
    _column("item_price", "Price of one", None, "¤", number_format=DECIMAL, priced=True),
    whole("item_life", "Life", None, "years", "Blank: the dryer's.", 1, 100, shape="column"),
), capacity=15, needed=Condition(lambda values: False, "FALSE", ()))
GROUPS = (
    Group("Project", (
        PROJECT,
        text("applicant", "Applicant", None, "For the Summary sheet."),
        text("site", "Site", "Ibadan", "Pick a town, or type your own figures over the Climate sheet.", simulated=True),
        text("currency", "Currency", "USD", "A label only: nothing is converted.", optional=True),
        choice("earns_by", "It earns by", "sale", tuple(PRICE_NAME),
               "sale: buy fresh and sell dried. fee: dry for others. gain: dry your own, in place of open-sun drying."),
    )),
    Group("Main crop", (
        *_crop_inputs(""),
        _priced_share("spoilage_avoided", "Spoilage avoided", 0.0,
                      "The share of the crop that open-sun drying would lose.", applies=GAINS),
        _priced_share("price_premium", "Better price", 0.0, "Over the price of sun-dried crop.", high=2.0, below=True,
                      applies=GAINS),
        Input("supply_factor", "Supply factor", 1.0, "×", "Scales every crop on offer.", above=True, high=10,
              uncertain=True),
    )),
    Group("By month", (
        _monthly("wet_mass", "Fresh crop on offer", 3000.0, "kg a month", "0 in months of none.",
                 empty_months_are_zero=True),
        _monthly("working_days", "Working days", None, "days a month", "Blank: every day.", high=31,
                 number_format="0.0"),
        *(_monthly(f"{prefix}wet_mass", f"{prefix[:-1].capitalize()} crop on offer", None, "kg a month",
                   "It gets the room left.", empty_months_are_zero=True) for prefix in CROP_PREFIXES[1:]),
    )),
    Group("Dryer", (
        choice("dryer_type", "Type of dryer", "tunnel", tuple(DRYER_TYPES),
               "A run fills in its efficiency, trays and slope.", simulated=True),
        Input("dryer_area", "Area that catches the sun", None, "m²", "Blank: find the best.", low=0.01, high=1e6),
        Input("unit_area", "Area of one unit", None, "m²", "The best size is then in whole units.", low=0.01, high=1e5,
              simulated=True),
        _share("drying_efficiency", "Drying efficiency", DRYER_TYPES["tunnel"][0],
               "The water's latent heat over the sun on the dryer. Trials give 9% to 34%.", above=True,
               applies=~BY_TRIAL),
        Input("tray_ratio", "Trays for each m² in the sun", DRYER_TYPES["tunnel"][1], "m²", above=True, high=100,
              uncertain=True),
        Input("shortest_batch", "Shortest batch", 2.0, "days", "However strong the sun, with loading.", low=0.05,
              high=60, uncertain=True),
        replace(_SLOPE, default=DRYER_TYPES["tunnel"][2]),
        _AZIMUTH,
        Input("sunshine_factor", "Sunshine factor", 1.0, "×", "Scales the irradiation: for shade, dust or doubt.",
              low=0.2, high=1.5, uncertain=True),
        Input("latent_heat", "Latent heat", 2.43, "MJ/kg", "That of water at 30 °C.", low=2, high=4),
    )),
    Group("A supplier's or a trial's figure, in place of the efficiency", (
        Input("batch_mass", "Main crop in a batch", None, "kg",
              "As loaded, into one unit; or into dryer_area, if there is no unit.", above=True, high=1e9),
        Input("batch_days", "Days that it took", None, "days", low=0.05, high=120, uncertain=True, applies=BY_TRIAL),
        _month("batch_month", "In the month of", None, help="Taken to have this site's mean sun.", applies=BY_TRIAL),
    )),
    Group("Backup heater", (
        flag("backup_heater", "There is a backup heater", "no", "It dries what the trays hold and the sun cannot."),
        _price("heater_cost", "Its cost", 0.0, "¤", applies=HEATED),
        *fuel_inputs(applies=HEATED),
        _price("fuel_price", "Fuel price", None, "¤ per {fuel}", unit_chosen_by="fuel_unit", applies=HEATED),
        _share("furnace_efficiency", "Heater's efficiency", 0.70, low=0.01, applies=HEATED),
        Input("heat_per_water", "Heat for each kg of water", 4.5, "MJ/kg", "Real grain dryers take 4.2 to 5.1.", low=2,
              high=100, uncertain=True, applies=HEATED),
    )),
    Group("Investment", (
        _price("area_cost", "Cost of the dryer", 90.0, "¤ per m²", "Installed. 0 if the bill has it all."),
        _price("fixed_cost", "Other equipment and buildings", 2500.0, "¤", "Whatever the area. The bill is added."),
        whole("dryer_life", "Their life", 10, "years", "They are then bought again.", 1, 100),
        Input("price_factor", "Price factor", 1.0, "×", "Scales the whole investment, as a contingency.", high=100,
              uncertain=True),
        _priced_share("salvage", "Salvage value", None, "Of the investment. Blank: the worth of the life left in it."),
        _price("working_capital", "Working capital", None, "¤", "Blank: enough to pay the costs until sales come in."),
    )),
    Group("Running costs", (
        _price("labour_cost", "Labour, by the kg", 0.04, "¤ per kg", "Of fresh crop.", number_format="#,##0.000"),
        _price("packaging_cost", "Packaging", 0.10, "¤ per kg", "Of product sold.", optional=True, applies=SELLS),
        _price("other_cost", "Other costs, by the kg", 0.0, "¤ per kg", "Of fresh crop: transport, water, power.",
               number_format="#,##0.000"),
        _price("annual_labour", "Salaries", 0.0, "¤ a year"),
        _price("annual_cost", "Other costs, by the year", 1500.0, "¤ a year", "Rent, licences, accounts, selling."),
        _priced_share("upkeep", "Upkeep and insurance", 0.04, "Of the investment.", unit="a year"),
    )),
    Group("Timing", (
        _share("first_year_use", "Output in year 1", 0.7, "Of a full year's."),
        _share("second_year_use", "Output in year 2", 0.9, "Year 3 is a full one."),
        _month("start_month", "Trading starts in", None, help="Blank: when the season opens."),
        whole("sales_delay", "Buyers pay after", 1, "months", "From the month of drying.", 0, 11, applies=SELLS),
    )),
    Group("Finance", (
        whole("years", "Term of the plan", 10, "years", "", 1, MAX_YEARS),
        rate("discount_rate", "Discount rate", 0.15, "Including inflation.", uncertain=True, priced=True),
        rate("inflation", "Inflation", 0.03, "Of every price and cost, from year 2.", uncertain=True, priced=True),
        *loan_inputs(0.30, 0.14, 5, 0, MAX_YEARS),
        choice("instalments", "Instalments", "quarterly", tuple(INSTALMENTS),
               "Spreads year 1's payment over its months.", applies=HAS_LOAN),
        _price("grant", "Grant, fixed", 0.0, "¤", "Lowers the sum borrowed and the sum depreciated."),
        _priced_share("grant_share", "Grant, as a share", 0.0, "Of the investment."),
        fraction("income_tax", "Income tax rate", 0.0, "Losses are carried forward.", below=True, priced=True),
        fraction("depreciation_rate", "Declining-balance rate", None, "Blank: straight line, over each item's life.",
                 unit="a year", above=True, priced=True),
    )),
    *map(_other_crop, CROP_PREFIXES[1:]),
)
KEY_INPUTS = (
    "site", "crop", "peeling_loss", "dryer_type", "dryer_area", "currency", "earns_by", "raw_price", "product_price",
    "drying_fee", "area_cost", "fixed_cost", "labour_cost", "packaging_cost", "annual_cost", "upkeep", "discount_rate",
    "inflation", "down_payment", "loan_rate", "loan_years", "wet_mass",
)
# fmt: on


def crops_of(values: Values) -> list[str]:
    """Return the prefix of each crop that is on offer."""
    return [prefix for prefix in CROP_PREFIXES if values[f"{prefix}wet_mass"] is not None]


def _of_a_crop(prefix: str, name: str, values: Mapping[str, Any]) -> Values:
    crop = CROPS.find(name)[1]
    brought = {each: crop[each] for each in ("initial_moisture", "final_moisture")}
    brought |= {"tray_load": _GRAIN_LAYER} if crop["initial_moisture"] <= _WETTEST_GRAIN else {}
    return {prefix + each: value for each, value in brought.items()}


PRESETS: dict[str, Callable[[Any, Mapping[str, Any]], Values]] = {
    **{f"{prefix}crop": partial(_of_a_crop, prefix) for prefix in CROP_PREFIXES},
    "dryer_type": lambda kind, values: dict(zip(_OF_A_TYPE, DRYER_TYPES[kind], strict=True)),
    "earns_by": lambda way, values: {"grid_row": PRICE_NAME[way]},
}


def implied_choices(before: Values, changes: Values) -> Values:
    """Let a price that is given for a run choose what it belongs to. In a workbook, the drop-downs alone decide."""
    prices = (*PRICE_NAME.values(), "fuel_price")
    given = {
        name
        for name, value in changes.items()
        if name in prices and not is_blank(value) and str(value) not in ("0", "0.0")
    }
    ways = [way for way, price in PRICE_NAME.items() if price in given]
    implied = {"earns_by": ways[-1]} if ways and before["earns_by"] not in ways[1:] else {}
    implied |= {"backup_heater": "yes"} if "fuel_price" in given else {}
    return {name: value for name, value in implied.items() if before[name] != value}


def _check_crops(values: Values) -> Iterator[tuple[str, str]]:
    earns_by = values["earns_by"]
    needed = ("initial_moisture", "final_moisture", PRICE_NAME[earns_by], *["raw_price"] * (earns_by == "sale"))
    for prefix in crops_of(values):
        for name in (prefix + each for each in needed if values[prefix + each] is None):
            why = f"Give it, or choose {prefix}crop" if "moisture" in name else f"earns_by is {earns_by}, so give it"
            yield name, f"it is empty. {why}."
    if earns_by == "sale" and values["packaging_cost"] is None:
        yield "packaging_cost", "it is empty. Type 0 if there is none."
    if not any(any(values[f"{prefix}wet_mass"]) for prefix in crops_of(values)):
        yield "wet_mass", "it is 0 in every month, so there is nothing to dry."
    if earns_by == "gain" and not values["spoilage_avoided"] + values["price_premium"]:
        yield "spoilage_avoided", "earns_by is gain, and with no spoilage avoided or price_premium there is none."


def _check_trial(values: Values) -> Iterator[tuple[str, str]]:
    figure = ("batch_mass", "batch_days", "batch_month")
    if any(values[name] is not None for name in figure):
        for name in (name for name in figure if values[name] is None):
            yield name, f"it is empty. A supplier's figure needs all of {', '.join(figure)}."
        if values["unit_area"] is None and values["dryer_area"] is None:
            yield "unit_area", "give the area of the dryer that batch_mass is for."


def _check_heater(values: Values) -> Iterator[tuple[str, str]]:
    if values["backup_heater"] == "yes":
        yield from check_fuel(values)
        if values["fuel_price"] is None:
            yield "fuel_price", "it is empty, and there is a backup heater. Type 0 if its fuel is free."


def _check_bill(values: Values) -> Iterator[tuple[Any, ...]]:
    for row, line in enumerate(zip(*(values[spec.name] for spec in BILL.inputs), strict=True)):
        for name in ("item_name", "item_quantity", "item_price"):
            if values[name][row] is None and any(each is not None for each in line):
                yield name, row, f"it is empty in entry {row + 1} of '{BILL.title}', which is partly filled."
        if values["item_basis"][row] == "unit" and values["unit_area"] is None:
            yield "item_basis", row, "it is for each unit, but unit_area is empty."


SCHEMA = Schema(
    (
        *GROUPS,
        study_inputs(GROUPS, "product_price", "supply_factor", SUNSHINE_VARIABILITY),
        BILL,
        *climate.with_defaults(built_in_sites()["Ibadan"]),
    ),
    (
        *climate.CLIMATE.rules,
        *(partial(check_moisture, prefix=prefix) for prefix in CROP_PREFIXES),
        _check_crops,
        _check_trial,
        _check_heater,
        _check_bill,
        check_grace,
        check_grid,
    ),
)
