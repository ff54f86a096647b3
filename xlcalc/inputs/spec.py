"""The declaration of one input, from which its validation, its cell and its documentation all follow."""

import datetime
import math
import re
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from xlcalc.errors import InputError, RangeError
from xlcalc.inputs.conditions import Condition
from xlcalc.inputs.text import ERROR_VALUES, Decimal, Percent, as_quoted, known_name, match_key, parse_number

Kind = Literal["number", "fraction", "whole", "choice", "flag", "text"]
#: one value; one or twelve, by month; or one a row of a table that users add to.
Shape = Literal["single", "monthly", "column"]

MAX_TEXT = 500
_DAY_ZERO, _DAY_NUMBERS = datetime.date(1899, 12, 30), (20_000, 80_000)  # a spreadsheet's, from 1954 to 2119
_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "on"), "yes") | dict.fromkeys(("no", "n", "false", "0", "off"), "no")
_NOT_FOR_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Input:
    """One input. A default of None makes it optional. "¤" in a unit stands for the currency."""

    name: str
    label: str
    default: Any
    unit: str = ""
    help: str = ""
    kind: Kind = "number"
    low: float = 0.0
    high: float = 1e15
    above: bool = False  # the lower bound itself is not allowed
    below: bool = False  # nor the upper
    choices: Sequence[str] | Callable[[], Sequence[str]] = ()
    shape: Shape = "single"
    optional: bool = False  # may be blank though it has a default
    empty_months_are_zero: bool = False  # in a range of cells, where two or more are filled
    simulated: bool = False  # the simulation, not only the formulas, depends on it
    uncertain: bool = False  # takes a low and a high value, and is in the tornado
    priced: bool = False  # a price or a rate, whose default is only an example. It has a source, NAME_source
    applies: Condition | None = None  # when it bears on the result, if not always
    rows_that_apply: Condition | None = None  # for a table's prices: which lines do
    needed: Condition | None = None  # when an optional input must be filled in after all, for the sheet to ask for it
    unit_chosen_by: str = ""  # the input that says what a price is per
    synonyms: Mapping[str, str] = field(default_factory=dict, compare=False)  # other words for the choices
    bookkeeping: bool = False  # says where a figure came from, and changes none
    caption: bool = False  # only printed, so a change to it puts nothing out of date
    is_date: bool = False  # text, which a spreadsheet may hand over as its number for the day
    otherwise: str = ""  # what to do when none of the choices fits
    any_name_with: tuple[str, ...] = ()  # a choice may have any other name, once these inputs are the user's own
    number_format: str = ""

    @property
    def may_be_blank(self) -> bool:
        return self.optional or self.default is None

    @property
    def is_money(self) -> bool:
        return "¤" in self.unit

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "fraction", "whole")

    def options(self) -> Sequence[str]:
        if self.kind == "flag":
            return ("yes", "no")
        return self.choices() if callable(self.choices) else self.choices

    def display(self, value: Any) -> str:
        """Return a value of this input as people write it."""
        return as_quoted(Percent(value) if self.kind == "fraction" else value)

    def with_unit(self, value: Any) -> str:
        return "blank" if value is None else f"{self.display(value)} {self.unit}".strip()

    def default_text(self) -> str:
        if not isinstance(self.default, list | tuple):
            return (
                "blank" if self.default is None else textwrap.shorten(self.display(self.default), 34, placeholder=" …")
            )
        return "by month" if self.shape == "monthly" else "a table"

    def allowed(self) -> str:
        """Say in a few words what may be typed."""
        if not self.numeric:
            return ", ".join(self.options()) or "any text"
        low, high = self.display(self.low), self.display(self.high)
        if self.high >= 1e15:
            span = "any amount" if self.low <= -1e15 else f"above {low}" if self.above else f"{low} or more"
        elif self.above or self.below:
            span = f"{'above' if self.above else 'from'} {low}, {'below' if self.below else 'up to'} {high}"
        else:
            span = f"{low} to {high}"
        return f"a whole number, {span}" if self.kind == "whole" else span

    def advice(self) -> str:
        """Return a sentence for someone who has left this input empty."""
        if self.numeric or self.options():
            return f"Allowed: {self.allowed()}."
        return self.help or "Fill it in."

    def limits(self) -> tuple[float, float]:
        """Return the least and the greatest value that are allowed."""
        margin = 1e-6 * min(self.high - self.low, 1.0)
        return self.low + margin * self.above, self.high - margin * self.below

    def parse(self, value: Any, decimal: Decimal = None) -> Any:
        """Return one given, non-blank value in its clean form, or say what is wrong with it."""
        if self.numeric:
            return self._parse_number(value, decimal)
        if self.is_date:
            value = _as_day(value)
        text = as_quoted(value).replace(",", "") if isinstance(value, float) else str(value)
        text = _NOT_FOR_XML.sub("", text).strip()
        if text in ERROR_VALUES:
            raise InputError(f"the cell holds the error {text}.")
        if self.kind == "flag":
            if text.lower() not in _FLAGS:
                raise InputError(f"'{text}' is neither yes nor no.")
            return _FLAGS[text.lower()]
        if self.kind == "choice":
            try:
                return self.listed(text)
            except InputError:
                if not self.any_name_with:
                    raise
        if len(text) > MAX_TEXT:
            raise InputError(f"the text is longer than {MAX_TEXT} characters.")
        return text

    def listed(self, text: str) -> str:
        """Return the choice that a text spells, or refuse it with suggestions."""
        options, typed = self.options(), match_key(text)
        meant = {match_key(word): option for word, option in self.synonyms.items()} | {
            match_key(each): each for each in options
        }
        try:
            return known_name(meant.get(typed) or meant.get(typed.removesuffix("s"), text), options, "choice")
        except InputError as error:
            raise type(error)(f"{error} {self.otherwise}".strip()) from None

    def _parse_number(self, value: Any, decimal: Decimal) -> float:
        try:
            number = parse_number(value, decimal)
        except InputError as error:
            raise InputError(f"{error} Allowed: {self.allowed()}.") from None
        percent = isinstance(number, Percent)
        if percent and self.unit == "%":  # declared in percentage points
            number = round(number * 100, 12)
        elif percent and self.kind != "fraction" and self.unit != "×" and isinstance(value, str):
            raise InputError(f"'{value}' is a percentage, and this is not a share. Allowed: {self.allowed()}.")
        inside = (number > self.low if self.above else number >= self.low) and (
            number < self.high if self.below else number <= self.high
        )
        typed_as_percent = percent and isinstance(value, str)
        if self.kind == "fraction" and abs(number) > 1 and not (typed_as_percent or (percent and inside)):
            plain = f"{number:.10g}"
            advice = f"Type {plain}% or {number / 100:.10g}." if abs(number) <= 200 else f"Allowed: {self.allowed()}."
            raise RangeError(f"{plain} would mean {number * 100:,.10g}%. {advice}")
        if not inside or (self.kind == "whole" and not math.isclose(number, round(number), abs_tol=1e-9)):
            unit = f" ({self.unit.replace('¤', 'currency')})" if self.unit and self.kind == "number" else ""
            raise RangeError(f"{self.display(float(number))} is not allowed. Allowed: {self.allowed()}{unit}.")
        return round(number) if self.kind == "whole" else float(number)


def _as_day(value: Any) -> Any:
    if isinstance(value, float) and _DAY_NUMBERS[0] <= value <= _DAY_NUMBERS[1]:
        value = _DAY_ZERO + datetime.timedelta(value)
    return f"{value.day} {value:%B %Y}" if isinstance(value, datetime.date) else value


def fraction(name: str, label: str, default: Any, help: str = "", **more: Any) -> Input:
    """Declare a share, from 0 to 100% unless told otherwise."""
    return Input(name, label, default, more.pop("unit", ""), help, "fraction", **{"high": 1.0, **more})


def rate(name: str, label: str, default: Any, help: str = "", **more: Any) -> Input:
    """Declare a yearly rate of interest or growth."""
    return fraction(name, label, default, help, **{"unit": "a year", "low": -0.5, "high": 2.0, "below": True, **more})


def whole(name: str, label: str, default: Any, unit: str, help: str, low: int, high: float, **more: Any) -> Input:
    """Declare a count."""
    return Input(name, label, default, unit, help, "whole", low, high, **more)


def choice(name: str, label: str, default: Any, choices: Any, help: str = "", **more: Any) -> Input:
    """Declare one of a list of names. A function in place of the list is asked each time."""
    return Input(name, label, default, "", help, "choice", choices=choices, **more)


def flag(name: str, label: str, default: Any, help: str = "", **more: Any) -> Input:
    """Declare a yes or no."""
    return Input(name, label, default, "", help, "flag", **more)


def text(name: str, label: str, default: Any, help: str = "", **more: Any) -> Input:
    """Declare free text."""
    return Input(name, label, default, "", help, "text", **more)
