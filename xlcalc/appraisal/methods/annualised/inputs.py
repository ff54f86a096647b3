"""The inputs of the annualised cost. The defaults are Barnwal and Tiwari's greenhouse dryer."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from xlcalc.appraisal.core.method import DECIMAL, HEADER
from xlcalc.appraisal.studies import uncertainty
from xlcalc.inputs.conditions import Condition, filled
from xlcalc.inputs.schema import Group, Schema, Values, check_choice, check_distinct
from xlcalc.inputs.spec import Input, rate, text, whole

GRID_RATES, GRID_DAYS, MAX_YEARS = 4, 5, 100

# Item, alternative, quantity, unit, price, salvage: the paper's table 1.
_BILL = (
    ("Aluminium sections", None, 80.0, "kg", 150.0, 24_000.0),
    ("UV-stabilised plastic sheet", None, 1000 / 56.25, "m²", 56.25, 0.0),
    ("Wire mesh", None, 100.0, "ft²", 10.0, 1500.0),
    ("PV modules, 75 Wp", "a", 2.0, "each", 16_350.0, 2000.0),
    ("PV module, 75 Wp", "b", 1.0, "each", 16_350.0, 1000.0),
    ("PV module, 35 Wp", "c", 1.0, "each", 9000.0, 500.0),
    ("PV module, 20 Wp", "d", 1.0, "each", 5000.0, 500.0),
    ("DC fan", None, 1.0, "each", 400.0, 50.0),
    ("Fittings", None, 1.0, "lot", 1000.0, 200.0),
    ("Labour and fabrication", None, 1.0, "lot", 7000.0, 0.0),
)
_NAME, _FOR, _QUANTITY, _UNIT, _PRICE, _SALVAGE = zip(*_BILL, strict=True)
_amount = partial(Input, uncertain=True)
_price = partial(Input, uncertain=True, priced=True)
BY_THE_BILL = ~filled("total_investment")
_IN_THE_ALTERNATIVE = Condition(
    lambda values: [each in (None, values["alternative"]) for each in values["item_alternative"]],
    '((item_alternative="")+(item_alternative=alternative))',
    ("alternative",),
)
_line = partial(Input, shape="column", priced=True, applies=BY_THE_BILL, rows_that_apply=_IN_THE_ALTERNATIVE)
_column = partial(Input, shape="column")

# fmt: off
ALTERNATIVES = Group("Alternatives", (
    text("alternative_name", "Alternative", ("a", "b", "c", "d"), shape="column"),
    text("alternative_note", "Description",
         ("Two 75 Wp modules", "One 75 Wp module", "One 35 Wp module", "One 20 Wp module"),
         shape="column", optional=True),
    _column("alternative_annual_cost", "Own running cost", None, "¤ a year", "Blank: the common one."),
), capacity=8)
BILL = Group("Bill of materials", (
    text("item_name", "Item", _NAME, shape="column"),
    text("item_alternative", "Only in alternative", _FOR, "Blank: in every one.", shape="column", optional=True),
    _column("item_quantity", "Quantity", _QUANTITY, number_format=DECIMAL),
    text("item_unit", "Unit", _UNIT, shape="column", optional=True),
    _line("item_price", "Price of one", _PRICE, "¤", number_format=DECIMAL),
    _line("item_salvage", "Salvage value", _SALVAGE, "¤", "Of the whole line, at the end.", optional=True),
), capacity=25, growable=True, needed=BY_THE_BILL)
RATES = Group("Rates for the grids", (
    rate("grid_rates", "Discount rate", (0.04, 0.08, 0.12, 0.16), shape="column"),
), capacity=GRID_RATES)
DAYS = Group("Clear days for the grids", (
    _column("grid_days", "Clear days", (300.0, 270.0, 240.0, 210.0, 180.0), "a year", above=True, high=366),
), capacity=GRID_DAYS)
GROUPS = (
    Group("Project", (
        *HEADER,
        text("alternative", "Alternative to appraise", "a", "One of those beside the bill of materials."),
        text("currency", "Currency", "Rs", "A label only: nothing is converted.", optional=True),
        text("mass_unit", "Unit of produce", "kg", "A label only: use it for every mass and price below."),
    )),
    Group("Costs", (
        _price("total_investment", "Investment, in one figure", None, "¤", "Replaces the whole bill of materials."),
        _price("total_salvage", "Its salvage value", 0.0, "¤", "At the end of the life.", applies=~BY_THE_BILL),
        rate("discount_rate", "Discount rate", 0.04, uncertain=True, priced=True),
        whole("years", "Life of the dryer", 30, "years", "", 1, MAX_YEARS, uncertain=True),
        _price("annual_cost", "Running cost", 1250.0, "¤ a year"),
        _price("replacement_cost", "Replacement cost", 1000.0, "¤", "Each time. There is none in the last year."),
        whole("replacement_every", "Replace every", 5, "years", "", 1, 100),
        _amount("price_factor", "Price factor", 1.0, "×", "Scales the bill of materials, as a contingency.", high=100),
    )),
    Group("Output", (
        _amount("clear_days", "Clear days", 300.0, "a year", above=True, high=366),
        _amount("batch_days", "Clear days for a batch", 15.0, "days", above=True, high=366),
        _amount("batch_mass", "Raw produce in a batch", 100.0, "{mass}", above=True),
        _price("raw_price", "Price of raw produce", 25.0, "¤ per {mass}"),
        _amount("batch_yield", "Dried produce from a batch", 28.0, "{mass}", above=True),
        _price("product_price", "Price of dried produce", 150.0, "¤ per {mass}"),
    )),
)
KEY_INPUTS = (
    "currency", "mass_unit", "total_investment", "annual_cost", "replacement_cost", "replacement_every", "years",
    "discount_rate", "clear_days", "batch_days", "batch_mass", "batch_yield", "raw_price", "product_price",
)
# fmt: on


def _check_names(values: Values) -> Iterator[tuple[Any, ...]]:
    yield from check_distinct(values, "alternative_name")
    for name in ("alternative", "item_alternative"):
        yield from check_choice(values, name, "alternative_name", "alternative")


def _check_batch(values: Values) -> Iterator[tuple[str, str]]:
    if values["batch_yield"] > values["batch_mass"]:
        yield "batch_yield", f"{values['batch_yield']:g} is more than the {values['batch_mass']:g} that go in."


def _check_grids(values: Values) -> Iterator[tuple[str, str]]:
    for name, count in (("grid_rates", GRID_RATES), ("grid_days", GRID_DAYS)):
        if len(values[name]) != count or None in values[name]:
            yield name, f"give exactly {count} values."


SCHEMA = Schema(
    (*GROUPS, uncertainty.study_inputs(GROUPS, "product_price", "raw_price"), ALTERNATIVES, BILL, RATES, DAYS),
    (_check_names, _check_batch, _check_grids, uncertainty.check_grid),
    {"investment": "total_investment"},
)
