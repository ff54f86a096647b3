"""The tables that a user adds lines to: the bill of equipment, and their own lines of income and cost."""

from dataclasses import replace
from functools import partial

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.choices import MAX_YEARS
from xlcalc.inputs.conditions import Condition
from xlcalc.inputs.schema import Group
from xlcalc.inputs.spec import Input, choice, fraction, rate, text, whole

#: What a line's amount is for each of, by a short name for the code and the sheets.
LINE_BASES = {"year": "year", "month": "working month", "fresh": "kg fresh", "dried": "kg dried", "sales": "sales"}
INCOME, COSTS = ("income",), ("cost", "labour")

_OPTIONAL = Condition(lambda values: False, "FALSE", ())
_column = partial(Input, shape="column")
_BASIS_SYNONYMS = {"yearly": "year", "month": "working month", "kg": "kg fresh", "share of sales": "sales"}

# fmt: off
#: What the studies multiply the own lines by. They have no cells, and are 1 everywhere else.
LINE_FACTORS = (
    Input("own_income_factor", "Own lines of income", 1.0, "×", uncertain=True),
    Input("own_cost_factor", "Own lines of cost", 1.0, "×", uncertain=True),
)
BILL = Group("Bill of equipment", (
    text("item_name", "Item", None, shape="column"),
    _column("item_quantity", "Quantity", None, number_format=DECIMAL),
    choice("item_basis", "For each", None, ("plant", "unit", "m²"), "Blank: the whole plant.", shape="column"),
    _column("item_price", "Price of one", None, "¤", number_format=DECIMAL, priced=True),
    whole("item_life", "Life", None, "years", "Blank: the dryer's.", 1, 100, shape="column"),
), capacity=30, needed=_OPTIONAL)
_LINE_COLUMNS = (
    text("line_name", "Line", (), shape="column"),
    choice("line_kind", "Income or cost", (), (*INCOME, *COSTS), "labour: a cost that is wages.", shape="column"),
    choice("line_basis", "Counted by", (), tuple(LINE_BASES.values()), "sales: a share of them.", shape="column",
           synonyms=_BASIS_SYNONYMS),
    _column("line_amount", "Amount", (), "¤", "For each year, month or kg.", number_format="#,##0.000"),
    fraction("line_share", "Share of sales", (), "In place of an amount.", shape="column"),
    rate("line_escalation", "Escalation", (), "Blank: inflation.", shape="column"),
    whole("line_first_year", "From year", (), "", "Blank: 1.", 1, MAX_YEARS, shape="column"),
    whole("line_last_year", "To year", (), "", "Blank: the last.", 1, MAX_YEARS, shape="column"),
)
LINES = Group("Your own lines", tuple(replace(each, optional=True) for each in _LINE_COLUMNS), capacity=24,
              needed=_OPTIONAL)
# fmt: on
