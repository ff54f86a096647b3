"""The inputs of a drying business. The defaults are an invented example: chillies, bought, dried and sold."""

from dataclasses import replace
from functools import partial

from xlcalc.appraisal.core.method import HEADER
from xlcalc.appraisal.groups.collector import orientation
from xlcalc.appraisal.groups.fuel import fuel_inputs
from xlcalc.appraisal.groups.loan import HAS_LOAN, PRICE_BASE, loan_inputs
from xlcalc.appraisal.methods.business.asking import with_no_run
from xlcalc.appraisal.methods.business.choices import (
    BY_TRIAL,
    CHARGES,
    CROP_PREFIXES,
    DRYER_TYPES,
    EXPORTS,
    GAINS,
    HEATED,
    INSTALMENTS,
    MAX_YEARS,
    OPEN_SUN,
    PRICED,
    PRICED_MASS,
    SELLS,
    SOLAR,
    crop_place,
)
from xlcalc.appraisal.methods.business.rules import RULES, check_humidity
from xlcalc.appraisal.methods.business.tables import BILL, LINES
from xlcalc.appraisal.studies.uncertainty import SUNSHINE_VARIABILITY, check_grid, study_inputs
from xlcalc.arrays import MONTHS
from xlcalc.climate import inputs as climate
from xlcalc.climate.places.sites import built_in_sites
from xlcalc.crops import CROP_SYNONYMS, CROPS
from xlcalc.fuels import ELECTRICITY
from xlcalc.inputs.conditions import Condition, filled, one_of
from xlcalc.inputs.schema import Group, Schema
from xlcalc.inputs.spec import Input, choice, flag, fraction, rate, text, whole
from xlcalc.inputs.text import MONTH_NAMES

MAX_MONTHS = MAX_YEARS * len(MONTHS)


class SellingPrice(Input):
    """A price in the currency that buyers pay in, which may not be the plan's."""

    @property
    def is_money(self) -> bool:
        return True


_price = partial(Input, uncertain=True, priced=True)
_share = partial(fraction, uncertain=True)
_priced_share = partial(fraction, uncertain=True, priced=True)
_monthly = partial(Input, shape="monthly")
_month = partial(
    choice,
    choices=MONTHS,
    synonyms={word: MONTHS[at] for at, name in enumerate(MONTH_NAMES) for word in (name, str(at + 1))},
)
_SLOPE, _AZIMUTH = (replace(each, applies=SOLAR) for each in orientation(uncertain=False))
_TUNNEL = DRYER_TYPES["tunnel"].brings
_TYPE_SYNONYMS = {"open air": "open_sun", "sun": "open_sun", "fuel dryer": "fuel"}
_FUEL, _FUEL_UNIT, _FUEL_ENERGY = fuel_inputs(applies=HEATED)
_DOWN_PAYMENT, _LOAN_RATE, _LOAN_YEARS, _GRACE_YEARS = loan_inputs(0.30, 0.14, 5, 0, MAX_YEARS)


def _crop_inputs(prefix: str) -> tuple[Input, ...]:
    """Declare a crop. The main one has an example's figures, and the others count once they have a wet mass."""

    def example(value: float) -> float | None:
        return None if prefix else value

    def when(condition: Condition) -> Condition:
        return filled(f"{prefix}wet_mass") & condition if prefix else condition

    used = filled(f"{prefix}wet_mass") if prefix else None
    sells, charges, gains = map(when, (SELLS, CHARGES, GAINS))
    # fmt: off
    return (
        choice(f"{prefix}crop", "Crop", None, CROPS.names,
               "It brings its moistures. Or type any name, and both moistures.", synonyms=CROP_SYNONYMS, applies=used,
               any_name_with=(f"{prefix}initial_moisture", f"{prefix}final_moisture"),
               otherwise="For a crop that is not listed, give both of its moistures too."),
        _share(f"{prefix}initial_moisture", "Initial moisture", example(0.80), "Wet basis.", above=True, below=True,
               applies=used, needed=used),
        _share(f"{prefix}final_moisture", "Final moisture", example(0.10), "Wet basis.", below=True, applies=used,
               needed=used),
        _share(f"{prefix}peeling_loss", "Lost in peeling and sorting", 0.0, "Of the fresh crop, before the dryer.",
               below=True, applies=used),
        _share(f"{prefix}reject_loss", "Rejected after drying", 0.0, "Of the dried crop.", below=True,
               applies=sells),
        Input(f"{prefix}tray_load", "Load on the trays", 10.0, "kg/m²", "Produce 4 to 16, leaves 2, grain about 30.",
              above=True, high=1000, uncertain=True, applies=used or ~BY_TRIAL),
        _price(f"{prefix}raw_price", "Price of fresh crop", example(0.3), "¤ per kg", "As bought, before peeling.",
               optional=True, applies=sells, needed=sells),
        SellingPrice(f"{prefix}product_price", "Price of dried product", example(2.8), "{sales} per kg", optional=True,
                     uncertain=True, priced=True, applies=sells, needed=sells),
        _price(f"{prefix}drying_fee", "Drying fee", None, "¤ per kg", "Of fresh crop brought.", applies=charges,
               needed=charges, number_format="#,##0.000"),
        _price(f"{prefix}crop_price", "Price of sun-dried crop", None, "¤ per kg", applies=gains, needed=gains),
    )
    # fmt: on


def _other_crop(prefix: str) -> Group:
    title = f"{prefix[:-1].capitalize()} crop"
    named = (replace(each, label=f"{title}: {each.label.lower()}") for each in _crop_inputs(prefix)[1:])
    return Group(f"{title}, if any", (replace(_crop_inputs(prefix)[0], label=title), *named))


def _price_indexes(prefix: str) -> tuple[Input, Input]:
    """Declare what a crop's two prices are multiplied by in each month."""
    crop = f"{crop_place(prefix).capitalize()} crop"
    bought, earns = (filled(f"{prefix}wet_mass") & each if prefix else each for each in (SELLS, PRICED))
    index = partial(Input, default=1.0, unit="×", shape="monthly", high=20, optional=True, number_format="0.00")
    return (
        index(f"{prefix}raw_price_index", f"{crop}: fresh price index", help="1.2 is a fifth over the usual price.",
              applies=bought),
        index(f"{prefix}product_price_index", f"{crop}: selling price index", help="For a fee too.", applies=earns),
    )  # fmt: skip


# fmt: off
GROUPS = (
    Group("Project", (
        *HEADER,
        text("applicant", "Applicant", None, "For the Summary sheet.", caption=True),
        text("site", "Site", "Ibadan", "Pick a town. Or type any name, and fill in the Climate sheet."),
        text("currency", "Currency", "USD", "That of every cost. A label only.", optional=True),
        choice("earns_by", "It earns by", "sale", tuple(PRICED_MASS),
               "sale: buy fresh and sell dried. fee: dry for others. gain: dry your own, in place of open-sun drying. "
               "known_income: as in Your own lines."),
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
               "It brings its figures. open_sun and fuel are the alternatives to a solar dryer.",
               synonyms=_TYPE_SYNONYMS),
        Input("dryer_area", "Area of the dryer", None, "m²",
              "Blank: find the best. What catches the sun; or a fuel dryer's trays.", low=0.01, high=1e6,
              needed=~PRICED),
        Input("unit_area", "Area of one unit", None, "m²", "The best size is then in whole units.", low=0.01, high=1e5),
        _share("drying_efficiency", "Drying efficiency", _TUNNEL["drying_efficiency"],
               "The water's latent heat over the sun on the dryer. Trials give 9% to 34%.", above=True,
               applies=SOLAR & ~BY_TRIAL),
        Input("tray_ratio", "Trays for each m² of dryer", _TUNNEL["tray_ratio"], "m²", above=True, high=100,
              uncertain=True),
        Input("shortest_batch", "Shortest batch", 2.0, "days",
              "With loading. In open sun or a fuel dryer, every batch takes this long.", low=0.05, high=60,
              uncertain=True),
        replace(_SLOPE, default=_TUNNEL["collector_slope"]),
        _AZIMUTH,
        Input("sunshine_factor", "Sunshine factor", 1.0, "×", "Scales the irradiation: for shade, dust or doubt.",
              low=0.2, high=1.5, uncertain=True, applies=SOLAR),
        Input("latent_heat", "Latent heat", 2.43, "MJ/kg", "That of water at 30 °C.", low=2, high=4, applies=SOLAR),
    )),
    Group("A supplier's or a trial's figure, in place of the efficiency", (
        Input("batch_mass", "Main crop in a batch", None, "kg",
              "As loaded, into one unit; or into the whole dryer, if there is no unit.", above=True, high=1e9),
        Input("batch_days", "Days that the batch took", None, "days", low=0.05, high=120, uncertain=True,
              applies=BY_TRIAL),
        _month("batch_month", "Month of the batch", None, help="Taken to have this site's mean sun.",
               applies=SOLAR & BY_TRIAL),
    )),
    Group("Heater and fuel", (
        flag("backup_heater", "There is a backup heater", "no", "It dries what the trays hold and the sun cannot.",
             applies=~OPEN_SUN),
        _price("heater_cost", "Cost of the heater", 0.0, "¤", applies=HEATED),
        _FUEL,
        replace(_FUEL_UNIT, optional=True, needed=HEATED),
        _FUEL_ENERGY,
        _price("fuel_price", "Fuel price", None, "¤ per {fuel}", unit_chosen_by="fuel_unit", applies=HEATED,
               needed=HEATED),
        _share("furnace_efficiency", "Heater's efficiency", 0.70, low=0.01, applies=HEATED),
        Input("heat_per_water", "Heat for each kg of water", 4.5, "MJ/kg", "Real grain dryers take 4.2 to 5.1.", low=2,
              high=100, uncertain=True, applies=HEATED),
        Input("emission_factor", "Own emission factor", None, "kg CO2 per GJ", "Overrides the fuel's.", high=1000,
              applies=HEATED),
        Input("grid_emission_factor", "Electricity's emission factor", None, "kg CO2 per kWh", high=3,
              applies=HEATED & one_of("fuel_type", ELECTRICITY)),
    )),
    Group("Investment", (
        _price("area_cost", "Cost of the dryer", 90.0, "¤ per m²", "Installed. 0 if the bill has it all."),
        _price("fixed_cost", "Other equipment and buildings", 2500.0, "¤", "Whatever the area. The bill is added."),
        whole("dryer_life", "Life of the dryer and buildings", 10, "years", "They are then bought again.", 1, 100),
        Input("price_factor", "Price factor", 1.0, "×", "Multiplies the investment. For a contingency, 1.1 adds 10%.",
              high=100, uncertain=True),
        _priced_share("salvage", "Salvage value", None, "Of the investment. Blank: the worth of the life left in it."),
        _price("working_capital", "Working capital", None, "¤", "Blank: enough to pay the costs until sales come in."),
    )),
    Group("Running costs", (
        _price("labour_cost", "Labour, by the kg", 0.04, "¤ per kg", "Of fresh crop.", number_format="#,##0.000"),
        _price("packaging_cost", "Packaging", 0.10, "¤ per kg", "Of product sold.", optional=True, applies=SELLS,
               needed=SELLS),
        _price("other_cost", "Other costs, by the kg", 0.0, "¤ per kg", "Of fresh crop: transport, water, power.",
               number_format="#,##0.000"),
        _price("annual_labour", "Salaries", 0.0, "¤ a year"),
        _price("annual_cost", "Other costs, by the year", 1500.0, "¤ a year", "Rent, licences, accounts, selling."),
        _priced_share("upkeep", "Upkeep and insurance", 0.04, "Of the investment.", unit="a year"),
        Input("daily_wage", "A day's wage", None, "¤ a day", "Only to count the days of work in the labour costs.",
              above=True),
        Input("bag_mass", "Weight of a bag", None, "kg", "Any price may then be typed by the bag, as 30/bag.",
              above=True, high=1e4),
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
        rate("inflation", "Inflation", 0.03, "Of every price and cost.", uncertain=True, priced=True),
        PRICE_BASE,
        _DOWN_PAYMENT,
        _LOAN_RATE,
        replace(_LOAN_YEARS, applies=HAS_LOAN & ~filled("loan_months")),
        replace(_GRACE_YEARS, applies=HAS_LOAN & ~filled("grace_months")),
        whole("loan_months", "Loan term, in months", None, "months", "In place of the years.", 1, MAX_MONTHS,
              applies=HAS_LOAN),
        whole("grace_months", "Grace, in months", None, "months", "In place of the years.", 0, MAX_MONTHS - 1,
              applies=HAS_LOAN),
        choice("instalments", "Instalments", "quarterly", tuple(INSTALMENTS), "Each falls at its period's end.",
               applies=HAS_LOAN),
        choice("loan_method", "Interest method", "reducing", ("reducing", "flat"),
               "reducing: on what is still owed. flat: on the sum first lent, which costs nearly twice as much.",
               synonyms={"reducing balance": "reducing", "flat rate": "flat"}, applies=HAS_LOAN),
        _priced_share("loan_fee", "Loan fee", 0.0, "Of the loan. The owners pay it at the start.", high=0.5,
                      applies=HAS_LOAN),
        rate("credit_line_rate", "Credit line's interest rate", None,
             "If given, a shortage of cash is borrowed by the month.", low=0.0),
        _price("grant", "Grant, fixed", 0.0, "¤", "Lowers the sum borrowed and the sum depreciated."),
        _priced_share("grant_share", "Grant, as a share", 0.0, "Of the investment."),
        fraction("income_tax", "Income tax rate", 0.0, "Losses are carried forward.", below=True, priced=True),
        fraction("depreciation_rate", "Declining-balance rate", None, "Blank: straight line, over each item's life.",
                 unit="a year", above=True, priced=True),
    )),
    Group("Sales in another currency", (
        text("sales_currency", "Buyers' currency", None, "The prices of dried product are then in it.", applies=SELLS),
        _price("exchange_rate", "Exchange rate", None, "¤", "What one unit of the buyers' currency is worth.",
               above=True, applies=SELLS, number_format="#,##0.0000"),
        rate("exchange_drift", "Rise of the exchange rate", None, "Blank: sales keep pace with inflation here.",
             uncertain=True, applies=EXPORTS),
        rate("foreign_inflation", "Rise of the price in the buyers' currency", 0.0,
             applies=EXPORTS & filled("exchange_drift")),
    )),
    *map(_other_crop, CROP_PREFIXES[1:]),
    Group("Prices by the month", tuple(each for prefix in CROP_PREFIXES for each in _price_indexes(prefix))),
)
KEY_INPUTS = (
    "site", "crop", "initial_moisture", "final_moisture", "peeling_loss", "dryer_type", "drying_efficiency",
    "dryer_area", "currency", "earns_by", "raw_price", "product_price",
    "drying_fee", "area_cost", "fixed_cost", "labour_cost", "packaging_cost", "annual_cost", "upkeep", "discount_rate",
    "inflation", "down_payment", "loan_rate", "loan_years", "wet_mass",
)
BLANK = {**dict.fromkeys(("wet_mass", "initial_moisture", "final_moisture", "fuel_unit")), "price_base": "today"}
# fmt: on


_STUDIES = study_inputs(GROUPS, "product_price", "supply_factor", SUNSHINE_VARIABILITY)
_CLIMATE = climate.with_defaults(built_in_sites()["Ibadan"])
SCHEMA = Schema(
    tuple(map(with_no_run, (*GROUPS, _STUDIES, BILL, LINES, *_CLIMATE))),
    (climate.check_sun, check_humidity, *RULES, check_grid),
)
