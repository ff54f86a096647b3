"""What an appraisal method declares, and what it gives back."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from xlcalc.appraisal.core.examples import example_inputs, in_brief, in_words
from xlcalc.appraisal.core.findings import NOTE, WARNING, Finding, finding_of, listed, worst_first
from xlcalc.appraisal.core.lookups import Lookup
from xlcalc.appraisal.core.verdict import Verdict, whole_verdict
from xlcalc.inputs.schema import Given, Schema, Values
from xlcalc.inputs.spec import Input, text

if TYPE_CHECKING:
    import pandas as pd

Givens = Mapping[str, Given]
MONEY, DECIMAL, PERCENT, COUNT = "#,##0", "#,##0.00", "0.0%", "#,##0"
UNIT_PRICE = "[<1]0.000;#,##0.00"
#: What heads the Summary sheet.
HEADER = (
    text("project", "Project", None, "A title for the Summary sheet.", caption=True),
    text("prepared_by", "Prepared by", None, "For the Summary sheet.", caption=True),
    text("prepared_on", "Date", None, "For the Summary sheet. It stays as you type it.", caption=True, is_date=True),
)


@dataclass(frozen=True)
class Output:
    """One result. "¤" in a unit stands for the currency."""

    name: str
    label: str
    unit: str = ""
    number_format: str = MONEY
    live: bool = True  # a formula in the workbook, not a simulated value
    of_study: bool = False  # from sensitivity or risk, so any change to an input puts it out of date
    missing: str = "none"  # how it reads when there is no answer
    #: Why there is no answer, where that can be something other than `missing`.
    because: Callable[["Result"], str | None] = lambda result: None

    #: How a result that is a list reads in one cell.
    wording: Callable[[list[Any]], str] = lambda rates: ", ".join(f"{rate:.2%}" for rate in rates)

    def shown(self, result: "Result") -> Any:
        """Return this result as its cell holds it."""
        value = result[self.name]
        if isinstance(value, list):
            return self.wording(value) or self.missing
        return (self.because(result) or self.missing) if value is None else value

    def text(self, result: "Result") -> str:
        """Return this result as its cell shows it."""
        return self.formatted(self.shown(result))

    def formatted(self, value: Any) -> str:
        if not isinstance(value, int | float):
            return str(value)
        small, _, usual = self.number_format.rpartition(";")
        chosen = small if small.startswith("[<1]") and value < 1 else usual
        return f"{value:,.{chosen.partition('.')[2].count('0')}{'%' if '%' in chosen else 'f'}}"


EXAMPLE_INPUTS = Output("example_inputs", "Example figures that it rests on", "", "General", wording=in_brief)


@dataclass
class Workings:
    """What a method works out. NaN and None both mean that there is no answer."""

    figures: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: Notes that no formula could tell. Each names inputs in backticks, and a grave one is a `Caution`.
    warnings: list[str] = field(default_factory=list)
    #: What the verdict needs besides inputs and results. The layout defines a cell for each, under the same name.
    facts: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    schema: Schema
    outputs: tuple[Output, ...]
    calculate: Callable[[Values], Workings]
    #: The result that ranks scenarios, and whether more of it is better.
    ranking: tuple[str, bool]
    #: The results that the command line prints.
    printed: tuple[str, ...]
    #: Publications, for the About sheet.
    sources: tuple[str, ...]
    verdict: Verdict
    #: Given the inputs, returns any result that the verdict rests on in place of the one that ranks.
    judged_by: Callable[[Values], str | None] = lambda values: None
    #: Given the inputs so far and the changes to come, returns other inputs that must change with them.
    adapt: Callable[[Values, Values], Values] | None = None
    #: The user's own names for the {placeholders} in units.
    units: Callable[[Values], Mapping[str, str]] = lambda values: {}

    #: Columns that a workbook holds as values, named PREFIX_KEY. By prefix: the result's table, and its keys.
    simulated_columns: Mapping[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    #: Other values that a workbook holds, by defined name.
    simulated_cells: Callable[["Result"], dict[str, Any]] = lambda result: {}

    #: What only the studies vary.
    study_inputs: tuple[Input, ...] = ()
    #: The inputs that decide the answer, for the first screen.
    key_inputs: tuple[str, ...] = ()
    #: By the name of a choice: given its value and the other inputs, the inputs that it brings with it.
    presets: Mapping[str, Callable[[Any, Mapping[str, Any]], Values]] = field(default_factory=dict)
    #: The drop-downs whose figures a workbook looks up by formula. With these, its verdict needs no run.
    lookups: tuple[Lookup, ...] = ()
    #: Those of the simulated columns that only older formats hold as values. Today's has formulas.
    once_simulated: tuple[str, ...] = ()
    #: Given the inputs so far, the changes, and lists for problems and notes, returns both in the schema's terms.
    restate: Callable[[Givens, Givens, list[str], list[str]], tuple[Givens, Givens]] | None = None
    #: What a blank workbook holds, where that is not the default with the examples, the site and the currency cleared.
    blank: Mapping[str, Any] = field(default_factory=dict)

    def _unused(self, values: Values) -> list[str]:
        """Name the inputs that were given, but that the user's other choices leave out."""
        by_cause: dict[str, list[str]] = {}
        for name, spec in self.schema.declared.items():
            usual = None, self.schema.defaults[name], self.blank.get(name)
            if spec.shape != "column" and values[name] not in usual and spec.applies and not spec.applies.holds(values):
                by_cause.setdefault(listed(spec.applies.names), []).append(name)
        return [f"Given but not used: {listed(names)}, owing to {cause}." for cause, names in by_cause.items()]

    def _very_large(self, values: Values) -> list[str]:
        return [
            f"`{name}` is {spec.display(values[name])}. If {values[name]:g}% was meant, type it with the % sign."
            for name, spec in self.schema.inputs.items()
            if spec.kind == "fraction" and spec.shape == "single" and (values[name] or 0) >= 1 < spec.high
        ]

    def unit_text(self, unit: str, values: Values) -> str:
        return unit.format(**self.units(values)).replace("¤", values["currency"] or "").strip()

    @cached_property
    def output(self) -> dict[str, Output]:
        return {output.name: output for output in self.outputs}

    def run(self, values: Values, notes: list[str] | None = None) -> "Result":
        """Appraise inputs that the schema has validated."""
        found = self.calculate(values)
        found.figures["example_inputs"] = examples = example_inputs(self.schema, values)
        figures = {output.name: as_json_types(found.figures[output.name]) for output in self.outputs}
        inputs, tables = as_json_types(values), as_json_types(found.tables)
        noted = [*found.warnings, *self._very_large(values), *self._unused(values), *(notes or [])]
        findings = [finding_of(self.schema, note) for note in dict.fromkeys(noted)]
        known = inputs | figures | {"example_labels": in_words(self.schema, examples)} | as_json_types(found.facts)
        findings = self.verdict.findings(self.schema, known) + findings
        ranked = worst_first(findings)
        headline = self.verdict.headline(ranked, known)
        return Result(self.name, inputs, figures, tables, headline, ranked, whole_verdict(headline, findings))


@dataclass(frozen=True, repr=False, eq=False)
class Result(Mapping[str, Any]):
    """An appraisal. It reads like its JSON: `result["area"]`, `result["monthly"]["solar"]`, `result["headline"]`."""

    template: str
    inputs: Values
    figures: dict[str, Any]
    tables: dict[str, dict[str, list[Any]]]
    headline: str
    #: Worst first.
    findings: tuple[Finding, ...]
    verdict: str

    @property
    def warnings(self) -> list[str]:
        """The sentences of the warnings, the notes, and the run's remarks."""
        beside_the_answers = (each for each in self.findings if not each.question)
        return [each.text for each in beside_the_answers if each.level in (WARNING, NOTE) or not each.topic]

    @property
    def cautions(self) -> str:
        """The end of the verdict, which no formula can tell."""
        return "\n".join(each.text for each in self.findings if each.level == WARNING and not each.topic)

    def with_notes(self, notes: Iterable[Finding]) -> "Result":
        return replace(self, findings=worst_first([*notes, *self.findings]))

    @cached_property
    def _content(self) -> dict[str, Any]:
        about = {"template": self.template, "headline": self.headline, "verdict": self.verdict}
        findings = {"findings": [finding.as_json() for finding in self.findings], "warnings": self.warnings}
        return about | findings | self.figures | self.tables | {"inputs": self.inputs}

    def __getitem__(self, name: str) -> Any:
        return self._content[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._content)

    def __len__(self) -> int:
        return len(self._content)

    def __repr__(self) -> str:
        return f"<{self.template} appraisal: {self.headline}>"

    def table(self, name: str) -> "pd.DataFrame":
        """Return one of the tables, such as "monthly" or "yearly"."""
        import pandas as pd

        return pd.DataFrame(self.tables[name])


def as_json_types(value: Any) -> Any:
    """Return a value in JSON's own types, with None for NaN."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and np.isfinite(value).all():
        return (value + 0.0).tolist()
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None  # adding zero turns −0 into 0
    if isinstance(value, dict):
        return {name: as_json_types(item) for name, item in value.items()}
    return [as_json_types(item) for item in value] if isinstance(value, list | tuple) else value


def money_text(amount: float, values: Values, digits: int = 0) -> str:
    return f"{values['currency'] or ''} {amount:,.{digits}f}".strip()


def area_text(area: float) -> str:
    return f"{area:,.{2 if area < 1 else 1}f} m²"


def if_blank(value: Any, otherwise: Any) -> Any:
    """Return an optional input, or what stands in for it when it is blank."""
    return otherwise if value is None else value
