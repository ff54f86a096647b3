"""An appraisal as an option: its yearly lines in constant prices, and all that a reader should know of it."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlcalc.appraisal.core.examples import EXAMPLE, in_words
from xlcalc.appraisal.core.findings import FAIL, NOTE, WARNING
from xlcalc.appraisal.core.method import Result, area_text
from xlcalc.appraisal.core.verdict import EXAMPLES, OWNERS_GAIN, PAYS_ITS_WAY, WORTH_DOING
from xlcalc.appraisal.methods import get_method
from xlcalc.appraisal.methods.business.choices import DRYER_TYPES, FUEL_FIRED, HEATED
from xlcalc.appraisal.methods.business.prices import Prices
from xlcalc.appraisal.methods.comparison.inputs import BROUGHT, LINE_INPUTS, MONEY_LINES
from xlcalc.appraisal.methods.lifecycle.rules import HOURLY_MODELS
from xlcalc.appraisal.methods.lifecycle.verdict import UPPER_BOUND
from xlcalc.arrays import FloatArray
from xlcalc.inputs.schema import Values
from xlcalc.inputs.spec import MAX_TEXT

TEMPLATES = ("business", "lifecycle")
_NO_STUDIES = {"sensitivity": "no", "risk_draws": 0}
_DIGITS, _DECIMALS = 12, 8  # that are kept, so that rounding does not make a level line's years differ
#: Above this inflation, it is a warning that prices of year 1 are counted as they were typed.
_MILD_INFLATION = 0.05
#: The proviso that follows from each question that an appraisal answered no, the gravest first.
_IF_NO = {
    WORTH_DOING: "But it loses money in its own appraisal.",
    PAYS_ITS_WAY: "But it cannot pay its way as its own appraisal finances it.",
    OWNERS_GAIN: "But in its own appraisal its owners lose, after loan and tax.",
}


def _in_one_cell(sentences: Iterable[str]) -> str | None:
    return textwrap.shorten(" ".join(dict.fromkeys(sentences)), MAX_TEXT, placeholder=" … See its appraisal.") or None


@dataclass(frozen=True)
class Appraisal:
    result: Result
    #: The name of its file, if it has one.
    file: str | None = None

    @property
    def inputs(self) -> Values:
        return self.result.inputs

    def _real(self, rate: float) -> float:
        return float((1 + rate) / (1 + self.inputs["inflation"]) - 1)

    @property
    def real_rate(self) -> float:
        return self._real(self.inputs["discount_rate"])

    @property
    def _knows_its_co2(self) -> bool:
        return self.result["co2_emitted" if self.result.template == "business" else "co2_avoided"] is not None

    def _size(self) -> Values:
        result = self.result
        if result.template == "business":
            return {"dryer_area": result["area"]}
        size = {"collector_area": result["area"], "parallel_rows": result["array_rows"]}
        if self.inputs["load_model"] in HOURLY_MODELS and self.inputs["collector_flow"] is None:
            size["collector_flow"] = result["array_flow"]
        return size

    def _run(self, years: int, **changes: Any) -> Result:
        values = self.inputs | self._size() | _NO_STUDIES | {"years": years} | changes
        return get_method(self.result.template).run(values)

    def _business_lines(self, years: int) -> dict[str, FloatArray]:
        """Its own lines are deflated, since a run with no inflation would miss what working capital loses by it."""
        run = self._run(years)
        lines, index = run["lines"], Prices(run.inputs).index
        return {"co2": lines["co2"]} | {line: np.array(lines[line], dtype=float) / index for line in MONEY_LINES}

    def _without_inflation(self, years: int) -> Values:
        """Return a lifecycle's inputs to change. What rises at a rate of its own keeps its rise over inflation."""
        inputs = self.inputs
        rates = [name for name in ("fuel_inflation", "backup_fuel_inflation") if inputs[name] is not None]
        changes = {"inflation": 0.0} | {name: self._real(inputs[name]) for name in rates}
        if inputs["salvage"] and inputs["price_base"] == "year 1":  # it is then a sum in the last year's money
            changes["salvage"] = inputs["salvage"] / (1 + inputs["inflation"]) ** (years - 1)
        return changes

    def _lifecycle_lines(self, years: int) -> dict[str, FloatArray]:
        """Income from carbon is left out, since the comparison puts its own price on CO2."""
        changes = self._without_inflation(years) | {"carbon_price": 0.0}
        run = self._run(years, **changes)
        yearly = {key: np.array(column, dtype=float) for key, column in run["yearly"].items()}
        # Other benefits are the crop's gain less the fan's electricity.
        no_crop = self._run(years, **changes, crop_price=0.0) if self.inputs["crop_price"] else run
        fan = -np.array(no_crop["yearly"]["other_benefits"])
        return {
            "investment": yearly["operating_surplus"] - yearly["project_cash_flow"],
            "sales": yearly["other_benefits"] + fan,
            "crop": 0 * fan,
            "labour": 0 * fan,
            "fuel": fan - yearly["fuel_savings"],
            "other": yearly["upkeep"] + yearly["property_tax"],
            "co2": np.where(yearly["year"] > 0, -(run["co2_avoided"] or 0.0), 0.0),
        }

    def lines(self, years: int) -> dict[str, list[float]]:
        """Return each line from year 0, in constant prices."""
        own = self._business_lines(years) if self.result.template == "business" else self._lifecycle_lines(years)
        lines = {line: np.nan_to_num(np.array(own[line], dtype=float)) for line in LINE_INPUTS}
        return {line: [round(float(f"{each:.{_DIGITS}g}"), _DECIMALS) for each in lines[line]] for line in lines}

    def _kind(self) -> str:
        inputs = self.inputs
        if self.result.template != "business":
            return "collector"
        dryer, fuel = DRYER_TYPES[inputs["dryer_type"]].called, (inputs["fuel_type"] or "an unnamed fuel").lower()
        if FUEL_FIRED.holds(inputs):
            return f"{dryer} run on {fuel}"
        return f"{dryer} with a backup heater run on {fuel}" if HEATED.holds(inputs) else dryer

    def _origin(self) -> str:
        inputs = self.inputs
        title = f"“{inputs['project']}”, " if inputs["project"] else ""
        file = self.file or "Python"
        return f"{file}: {title}{area_text(self.result['area'])} of {self._kind()}, at {inputs['site']}."

    def _examples(self) -> str | None:
        """Inflation is taken out of every line, even where it had no bearing on the appraisal."""
        examples = list(self.result["example_inputs"])
        if self.inputs["inflation"] and self.inputs["inflation_source"] == EXAMPLE and "inflation" not in examples:
            examples.append("inflation")
        return _in_one_cell([in_words(get_method(self.result.template).schema, examples)]) if examples else None

    def _on_price_base(self) -> Iterable[str]:
        inflation = self.inputs["inflation"]
        if inflation > 0 and self.inputs["price_base"] == "year 1":
            yield (
                "Its prices count here as typed, as if they were today's. Its appraisal takes them to be year 1's, and "
                f"so finds its yearly lines worth {inflation / (1 + inflation):.1%} less."
            )

    def _proviso(self) -> str | None:
        """Return what is to follow "It pays." if this option is the best."""
        findings = self.result.findings
        answered_no = {each.question for each in findings if each.level == FAIL}
        provisos = [words for question, words in _IF_NO.items() if question in answered_no]
        provisos += [each.headline for each in findings if each.level == NOTE and each.headline]
        return next(iter(provisos), None)

    def _warnings(self) -> Iterable[str]:
        """Yield the doubts about its figures. A loss is no doubt, and a comparison is before finance."""
        result = self.result
        if result.template == "lifecycle" and UPPER_BOUND.holds(self.inputs):
            yield (
                f"Its lines follow the monthly method, an upper bound: {result['annual_solar_fraction']:.0%} of the "
                f"heat, against {result['hourly_solar_fraction']:.0%} hour by hour."
            )
        if self.inputs["inflation"] > _MILD_INFLATION:
            yield from self._on_price_base()
        for each in result.findings:
            if each.level in (FAIL, WARNING) and each.question not in _IF_NO and each.topic != EXAMPLES.key:
                yield each.line

    def _notes(self, years: int) -> Iterable[str]:
        inputs = self.inputs
        yield from (each.line for each in self.result.findings if each.level == FAIL and each.question in _IF_NO)
        if inputs["years"] != years:
            yield f"It was run again for a term of {years}, not its own {inputs['years']} years."
        if inputs["inflation"] <= _MILD_INFLATION:
            yield from self._on_price_base()
        if self.result.template == "business" and inputs["inflation"] > 0 and self.result["working_capital_used"]:
            yield "Its investment includes what its working capital loses to inflation."
        if self.result.template == "lifecycle" and inputs["carbon_price"]:
            yield "Its income from carbon is left out: the comparison prices CO2."
        if self.result.template == "lifecycle" and inputs["property_tax"]:
            yield "Its property tax is among its other costs."
        yield from (finding.text for finding in self.result.findings if finding.level == NOTE)

    def as_option(self, years: int, currency: str | None, warnings: Iterable[str] = ()) -> Values:
        """Return this appraisal's entries in the table of options. `warnings` are added to its own."""
        return {
            **{LINE_INPUTS[line]: amounts for line, amounts in self.lines(years).items()},
            **({} if self._knows_its_co2 else {"co2_emitted": None}),
            **{f"{line}_source": BROUGHT for line in MONEY_LINES},
            "work_days": self.result.figures.get("work_days"),
            "option_origin": _in_one_cell([self._origin()]),
            "option_template": self.result.template,
            "option_years": years,
            "option_currency": currency,
            "option_proviso": self._proviso(),
            "option_examples": self._examples(),
            "option_warnings": _in_one_cell([*warnings, *self._warnings()]),
            "option_notes": _in_one_cell(self._notes(years)),
        }
