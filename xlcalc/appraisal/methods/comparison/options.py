"""Each option's yearly lines, and what it adds to its without, at market and at economic prices."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.methods.comparison.inputs import BY_YEAR, LINE_INPUTS, MONEY_LINES, NONE, OPTIONS, withouts
from xlcalc.arrays import FloatArray
from xlcalc.finance.time_value import present_worth
from xlcalc.inputs.schema import Values, table_rows

#: Amounts by line, from year 0. Costs are positive.
Lines = dict[str, FloatArray]
_RUNNING_COSTS = ("crop", "labour", "fuel", "other")


def social_rate(values: Values) -> float:
    return float(if_blank(values["social_discount_rate"], values["discount_rate"]))


def _purchases(cost: float, life: int | None, years: int) -> FloatArray:
    """Return what is spent each year. Nothing is bought in the last, when the unexpired share of it returns."""
    spent = np.zeros(years + 1)
    if life is None:
        spent[0] = cost
    else:
        spent[:years:life] = cost
        spent[years] = -cost * (-years % life) / life
    return spent


def lines_of(values: Values, row: int) -> Lines:
    """Return an option's level figures, with those of the years that differ in their place."""
    years = values["years"]
    lines = {line: np.r_[0.0, np.full(years, values[name][row] or 0.0)] for line, name in LINE_INPUTS.items()}
    lines["investment"] = _purchases(values["investment"][row] or 0.0, values["life"][row], years)
    for entry in table_rows(values, BY_YEAR):
        year = values["yearly_year"][entry]
        if values["yearly_option"][entry] == values["option_name"][row] and year <= years:
            for line, amounts in lines.items():
                amounts[year] = if_blank(values[f"yearly_{line}"][entry], amounts[year])
    return lines


@dataclass(frozen=True)
class Option:
    values: Values
    name: str
    lines: Lines
    #: Its place in the table of options. Nothing has none.
    row: int | None = None

    def stated(self, name: str) -> object:
        return None if self.row is None else self.values[name][self.row]

    @cached_property
    def net(self) -> FloatArray:
        running = self.lines["sales"]
        for line in _RUNNING_COSTS:
            running = running - self.lines[line]
        return running - self.lines["investment"]

    @cached_property
    def economic_gain(self) -> FloatArray:
        gain = self.lines["sales"] * self.values["sales_factor"]
        for line in _RUNNING_COSTS:
            gain = gain - self.lines[line] * self.values[f"{line}_factor"]
        return gain - self.lines["co2"] * self.values["carbon_price"]

    @cached_property
    def economic_outlay(self) -> FloatArray:
        return self.lines["investment"] * self.values["investment_factor"]


@dataclass(frozen=True)
class Change:
    """An option less its without."""

    option: Option
    without: Option

    @property
    def name(self) -> str:
        return self.option.name

    def line(self, line: str) -> FloatArray:
        return self.option.lines[line] - self.without.lines[line]

    @cached_property
    def net(self) -> FloatArray:
        return self.option.net - self.without.net

    @cached_property
    def economic_gain(self) -> FloatArray:
        return self.option.economic_gain - self.without.economic_gain

    @cached_property
    def economic_outlay(self) -> FloatArray:
        return self.option.economic_outlay - self.without.economic_outlay

    @cached_property
    def economic_net(self) -> FloatArray:
        return self.economic_gain - self.economic_outlay

    @cached_property
    def npv(self) -> float:
        return float(present_worth(self.option.values["discount_rate"], self.net))

    @cached_property
    def economic_npv(self) -> float:
        return float(present_worth(social_rate(self.option.values), self.economic_net))

    def shares(self) -> dict[str, float]:
        """Return the parts of the economic net present value: the owners', and then what others gain or pay."""
        values = self.option.values

        def worth(flows: FloatArray) -> float:
            return float(present_worth(social_rate(values), flows))

        others = {line: (1 - values[f"{line}_factor"]) * worth(self.line(line)) for line in MONEY_LINES}
        others["sales"] *= -1
        carbon = -values["carbon_price"] * worth(self.line("co2"))
        return {"owners": self.npv, "discounting": worth(self.net) - self.npv, **others, "carbon": carbon}


def options_of(values: Values) -> list[Option]:
    names = values["option_name"]
    return [Option(values, names[row], lines_of(values, row), row) for row in table_rows(values, OPTIONS)]


def changes_of(values: Values, options: list[Option]) -> list[Change]:
    nothing = Option(values, NONE, {line: np.zeros(values["years"] + 1) for line in LINE_INPUTS})
    by_name = {option.name: option for option in (*options, nothing)}
    return [Change(by_name[name], by_name[without]) for name, without in withouts(values).items()]
