"""Faults between a business plan's inputs that are each sound."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.groups.fuel import check_fuel
from xlcalc.appraisal.groups.moisture import check_moisture
from xlcalc.appraisal.methods.business.choices import (
    CROP_PREFIXES,
    FUEL_FIRED,
    GAINS,
    HEATED,
    INSTALMENTS,
    KNOWN_INCOME,
    OPEN_SUN,
    PRICE_NAME,
    SELLS,
    SOLAR,
    crops_of,
)
from xlcalc.appraisal.methods.business.tables import BILL, LINES
from xlcalc.arrays import MONTHS
from xlcalc.climate.inputs import check_air
from xlcalc.inputs.currency import is_foreign
from xlcalc.inputs.schema import Group, Rule, Values, table_rows

#: An input's name, a row if it is a table's, and what is wrong.
Faults = Iterator[tuple[Any, ...]]


def loan_term(values: Values) -> tuple[int, int]:
    """Return the months of the loan, and those of its grace."""
    months = if_blank(values["loan_months"], values["loan_years"] * len(MONTHS))
    return months, if_blank(values["grace_months"], values["grace_years"] * len(MONTHS))


def check_humidity(values: Values) -> Faults:
    """A plan reads no temperature, so its climate may have none."""
    return (fault for fault in check_air(values) if fault[0] != "temperature")


def _check_crops(values: Values) -> Faults:
    earns_by, needed = values["earns_by"], ["initial_moisture", "final_moisture"]
    if earns_by in PRICE_NAME:
        needed.append(PRICE_NAME[earns_by])
    if SELLS.holds(values):
        needed.append("raw_price")
    for prefix in crops_of(values):
        for name in (prefix + each for each in needed if values[prefix + each] is None):
            why = f"Give it, or choose `{prefix}crop`" if "moisture" in name else f"It earns by {earns_by}, so give it"
            yield name, f"it is empty. {why}."
    if SELLS.holds(values) and values["packaging_cost"] is None:
        yield "packaging_cost", "it is empty. Type 0 if there is none."
    if not any(any(values[f"{prefix}wet_mass"]) for prefix in crops_of(values)):
        yield "wet_mass", "it is 0 in every month, so there is nothing to dry."


def _check_earning(values: Values) -> Faults:
    if GAINS.holds(values) and OPEN_SUN.holds(values):
        yield "earns_by", "a gain is over open-sun drying, so open-sun drying has none. Choose sale."
    elif GAINS.holds(values) and not values["spoilage_avoided"] + values["price_premium"]:
        yield "spoilage_avoided", "it earns by gain, and with no spoilage avoided or `price_premium` there is none."
    if values["earns_by"] == KNOWN_INCOME:
        if "income" not in values["line_kind"]:
            yield "line_name", f"it earns a known income, so give that as a line of income in '{LINES.title}'."
        if values["dryer_area"] is None:
            yield "dryer_area", "it is empty. A known income does not follow the size, so there is no best one."


def _check_currency(values: Values) -> Faults:
    currency, rate = values["sales_currency"], values["exchange_rate"]
    if not SELLS.holds(values):
        return
    if currency is None and rate is not None:
        yield "sales_currency", "it is empty, and there is an exchange rate. Name the currency that buyers pay in."
    elif currency is not None and rate is None:
        yield "exchange_rate", f"it is empty, and sales are in {currency}. Give what one {currency} is worth."
    elif currency and values["currency"] and rate != 1 and not is_foreign(currency, values["currency"]):
        yield "sales_currency", f"{currency} is the plan's own currency too. Set `currency` to that of the costs."


def _check_trial(values: Values) -> Faults:
    figure = ("batch_mass", "batch_days", "batch_month") if SOLAR.holds(values) else ("batch_mass", "batch_days")
    if any(values[name] is not None for name in figure):
        listed = ", ".join(f"`{name}`" for name in figure)
        for name in (name for name in figure if values[name] is None):
            yield name, f"it is empty. A supplier's figure needs all of {listed}."
        if values["unit_area"] is None and values["dryer_area"] is None:
            yield "unit_area", "give the area of the dryer that `batch_mass` is for."


def _check_heater(values: Values) -> Faults:
    if HEATED.holds(values):
        if values["fuel_unit"] is None:
            yield "fuel_unit", "it is empty. Choose what `fuel_price` is per, such as litre or kg."
        else:
            yield from check_fuel(values)
        if values["fuel_price"] is None:
            burner = "this is a fuel dryer" if FUEL_FIRED.holds(values) else "there is a backup heater"
            yield "fuel_price", f"it is empty, and {burner}. Type 0 if its fuel is free."


def _check_loan(values: Values) -> Faults:
    months, grace = loan_term(values)
    gap = len(MONTHS) // INSTALMENTS[values["instalments"]]
    for name, length in (("loan_months", months), ("grace_months", grace)):
        if length % gap:
            yield name, f"{length} is not a whole number of {values['instalments']} instalments, {gap} months apart."
    if grace >= months:
        name = "grace_years" if values["grace_months"] is None else "grace_months"
        yield name, f"a grace of {grace} months leaves none of the loan's {months} to repay it in."


def _gaps(values: Values, table: Group, needed: tuple[str, ...]) -> Faults:
    for row, line in enumerate(zip(*(values[spec.name] for spec in table.inputs), strict=True)):
        for name in needed:
            if values[name][row] is None and any(each is not None for each in line):
                yield name, row, f"it is empty in entry {row + 1} of '{table.title}', which is partly filled."


def _check_bill(values: Values) -> Faults:
    yield from _gaps(values, BILL, ("item_name", "item_quantity", "item_price"))
    for row, basis in enumerate(values["item_basis"]):
        if basis == "unit" and values["unit_area"] is None:
            yield "item_basis", row, "it is for each unit, but `unit_area` is empty."


def _check_lines(values: Values) -> Faults:
    yield from _gaps(values, LINES, ("line_name", "line_kind", "line_basis"))
    for row in table_rows(values, LINES):
        basis, name = values["line_basis"][row], values["line_name"][row]
        if basis is None:
            continue
        if basis == "sales":
            counted, needed, unused = "is a share of sales", "line_share", ["line_amount", "line_escalation"]
        else:
            counted, needed, unused = f"is counted by the {basis}", "line_amount", ["line_share"]
        if values[needed][row] is None:
            yield needed, row, f"it is empty, and '{name}' {counted}."
        for each in (each for each in unused if values[each][row] is not None):
            yield each, row, f"'{name}' {counted}, so leave this empty."
        if if_blank(values["line_first_year"][row], 1) > if_blank(values["line_last_year"][row], float("inf")):
            yield "line_last_year", row, f"'{name}' ends before it starts."


RULES: tuple[Rule, ...] = (
    *(partial(check_moisture, prefix=prefix) for prefix in CROP_PREFIXES),
    _check_crops,
    _check_earning,
    _check_currency,
    _check_trial,
    _check_heater,
    _check_loan,
    _check_bill,
    _check_lines,
)
