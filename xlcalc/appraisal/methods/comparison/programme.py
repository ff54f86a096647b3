"""A programme: so many units of each option, built over some years, and the standard tests of it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from xlcalc.appraisal.groups.loan import irr_figures
from xlcalc.appraisal.methods.comparison.choice import DECIMALS
from xlcalc.appraisal.methods.comparison.inputs import NONE
from xlcalc.appraisal.methods.comparison.options import Change, social_rate
from xlcalc.arrays import FloatArray
from xlcalc.finance.time_value import present_worth
from xlcalc.inputs.schema import Values


class Test(NamedTuple):
    name: str
    cost_change: float = 0.0
    benefit_change: float = 0.0
    delay: int = 0  # of the benefits, in years


TESTS = (
    Test("Base case"),
    Test("Costs up 10%", cost_change=0.1),
    Test("Costs up 20%", cost_change=0.2),
    Test("Benefits down 10%", benefit_change=-0.1),
    Test("Benefits down 20%", benefit_change=-0.2),
    Test("Costs up and benefits down 10%", 0.1, -0.1),
    Test("Costs up and benefits down 20%", 0.2, -0.2),
    Test("Benefits one year late", delay=1),
    Test("Benefits two years late", delay=2),
)
YEARLY_COLUMNS = (
    "year", "built", "in_use", "investment", "programme_cost", "budget", "benefits", "costs", "net", "work_days",
    "co2_avoided",
)  # fmt: skip
TEST_COLUMNS = (*Test._fields, "npv", "irr", "irr_roots")
#: The strict net present value is told when it is lower by this share.
MATERIAL = 0.05
NO_FACTS = dict.fromkeys(("benefits_worth", "costs_worth", "strict_excess", "tests_failed", "strict_tests_failed"), 0)


def _sign(worth: float) -> int:
    return -1 if worth < 0 else 1


def units_of(values: Values, option: str) -> int:
    entries = zip(values["units_option"], values["units"], strict=True)
    return sum(count or 0 for name, count in entries if name == option)


def added_work(change: Change) -> float | None:
    """Return the days of work a year that a unit adds, if those of both the option and its without are known."""
    own: Any = change.option.stated("work_days")
    before: Any = 0.0 if change.without.name == NONE else change.without.stated("work_days")
    return None if own is None or before is None else float(own - before)


class Programme:
    def __init__(self, values: Values, changes: list[Change]) -> None:
        self.values = values
        entries = zip(values["units_option"], values["units_year"], values["units"], strict=True)
        built = [(name, year, count) for name, year, count in entries if count]
        own_costs = {year: cost for year, cost in enumerate(values["programme_cost"]) if cost}
        self.length = 1 + max([*(year + values["years"] for _, year, _ in built), *own_costs])
        self.own_cost = np.array([own_costs.get(year, 0.0) for year in range(self.length)])
        #: By the option's name: the number built in each programme year.
        self.units = {name: np.zeros(self.length) for name, _, _ in built}
        for name, year, count in built:
            self.units[name][year] = count
        self.changes = [change for change in changes if change.name in self.units]

    def _phased(self, per_unit: Callable[[Change], Any]) -> FloatArray:
        """Add up what each unit brings in each of its own years, from the year in which it is built."""
        parts = [np.convolve(self.units[each.name], per_unit(each))[: self.length] for each in self.changes]
        return np.sum(parts, axis=0)

    def yearly(self) -> dict[str, Any]:
        values, used = self.values, self.values["adoption_rate"]
        running = np.r_[0.0, np.ones(values["years"])]
        benefits = used * self._phased(lambda each: each.economic_gain)
        costs = self._phased(lambda each: each.economic_outlay) + self.own_cost * values["other_factor"]
        investment = self._phased(lambda each: each.option.lines["investment"][:1])
        work = {each.name: np.nan if (days := added_work(each)) is None else days for each in self.changes}
        return {
            "year": np.arange(self.length),
            "built": self._phased(lambda each: [1.0]),
            "in_use": used * self._phased(lambda each: running),
            "investment": investment,
            "programme_cost": self.own_cost,
            "budget": investment + self.own_cost,
            "benefits": benefits,
            "costs": costs,
            "net": benefits - costs,
            "work_days": used * self._phased(lambda each: work[each.name] * running),
            "co2_avoided": -used * self._phased(lambda each: each.line("co2")),
        }

    def _households(self) -> float | None:
        served: list[Any] = [each.option.stated("households") for each in self.changes]
        if None in served:
            return None
        built = [self.units[each.name].sum() for each in self.changes]
        return float(self.values["adoption_rate"] * np.dot(built, served))

    def _worth(self, flows: FloatArray) -> float:
        return float(present_worth(social_rate(self.values), flows))

    @property
    def _not_displaced(self) -> float:
        """The worth of the without's investment for the units that are not used, which the costs count as saved."""
        return (1 - self.values["adoption_rate"]) * self._worth(self._phased(lambda each: each.without.economic_outlay))

    def figures(self, yearly: dict[str, Any]) -> Values:
        benefits, costs, npv = (self._worth(yearly[key]) for key in ("benefits", "costs", "net"))
        return {
            "programme_npv": npv,
            "programme_npv_strict": npv - self._not_displaced,
            **irr_figures("programme_irr", yearly["net"]),
            "switching_benefits": -npv / benefits if benefits else None,
            "switching_costs": npv / costs if costs else None,
            "programme_budget": yearly["budget"].sum(),
            "programme_dryers": yearly["built"].sum(),
            "programme_dryers_used": yearly["built"].sum() * self.values["adoption_rate"],
            "programme_households": self._households(),
            "programme_work_days": yearly["work_days"].sum(),
            "programme_co2_avoided": yearly["co2_avoided"].sum(),
        }

    def tests(self, yearly: dict[str, Any]) -> list[Values]:
        """Late benefits are all still had: they run on past the programme's last year.

        A test never helps. Costs or benefits that are worth less than nothing move the other way, and are not late.
        """
        worth = self._worth(yearly["benefits"])
        benefit_sign, cost_sign = _sign(worth), _sign(self._worth(yearly["costs"]))
        rows = []
        for test in TESTS:
            delay = test.delay if worth * social_rate(self.values) >= 0 else 0
            benefits = np.pad(yearly["benefits"], (delay, 0)) * (1 + benefit_sign * test.benefit_change)
            flows = benefits - np.pad(yearly["costs"], (0, delay)) * (1 + cost_sign * test.cost_change)
            rows.append({**test._asdict(), "npv": self._worth(flows), **irr_figures("irr", flows)})
        return rows

    def facts(self, yearly: dict[str, Any], tests: list[Values]) -> Values:
        benefits, costs = self._worth(yearly["benefits"]), self._worth(yearly["costs"])
        npv, extra, harsh = benefits - costs, self._not_displaced, tests[1:]
        worst = min(harsh, key=lambda test: round(test["npv"], DECIMALS))
        return {
            "benefits_worth": benefits,
            "costs_worth": costs,
            "benefits_move": abs(npv / benefits) if benefits else 0.0,
            "costs_move": abs(npv / costs) if costs else 0.0,
            "strict_excess": extra - MATERIAL * abs(npv),
            "tests_failed": sum(test["npv"] <= 0 for test in harsh),
            "strict_tests_failed": sum(test["npv"] <= extra * (1 + test["cost_change"]) for test in harsh),
            "worst_test": worst["name"],
            "worst_test_npv": worst["npv"],
        }
