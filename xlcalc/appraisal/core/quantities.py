"""Turning values that carry a unit, a currency sign or a doubtful comma into plain numbers, and saying how."""

import re
from collections.abc import Set
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlcalc.appraisal.core.findings import Remark
from xlcalc.appraisal.core.method import Method
from xlcalc.arrays import MONTH_DAYS, MONTHS
from xlcalc.drying import moist_air
from xlcalc.drying.schedule import days_worked
from xlcalc.errors import InputError
from xlcalc.inputs import units
from xlcalc.inputs.currency import is_currency, is_foreign, sign_in
from xlcalc.inputs.schema import Given, Peek, items_of
from xlcalc.inputs.spec import Input
from xlcalc.inputs.text import Percent, is_blank, match_key, parse_number

_LUMP_SUMS = ("¤", "¤ a year", "¤ per m²")  # never priced to a thousandth
_IN_SALES_CURRENCY = "{sales}"


@dataclass
class Reader:
    method: Method
    given: dict[str, Given]
    named: Set[str]
    notes: list[str]
    #: The currency sign typed with each input, and the text that it was in.
    signs: dict[str, tuple[str, str]] = field(default_factory=dict)

    @property
    def values(self) -> Any:
        return Peek(self.method.schema, self.given)

    def _declared(self, spec: Input) -> str:
        return spec.unit.replace(_IN_SALES_CURRENCY, "¤").format(**self.method.units(self.values))

    def _amount(self, spec: Input, text: str, item: Given) -> float:
        """Read a number. In money, 300,000 is taken as thousands where three decimals are not credible."""
        grouped = re.fullmatch(r"\D*[1-9]\d{0,2},(\d{3})\D*", text)
        try:
            number = parse_number(text, item.decimal)
        except InputError:
            if not (
                spec.is_money and grouped and item.decimal is None and (spec.unit in _LUMP_SUMS or grouped[1] == "000")
            ):
                raise
            number = parse_number(text, ".")
            self.notes.append(f"`{spec.name}`: '{text}' was read as {number:.0f}, with the comma marking thousands.")
        if spec.is_money and sign_in(text):
            self.signs[spec.name] = sign_in(text), text
        return number

    def _choose_unit(self, spec: Input, word: str) -> None:
        """Let a price's unit set the input that says what it is per, unless the user has set that too."""
        chooser = self.method.schema.inputs[spec.unit_chosen_by]
        if chooser.name not in self.named and self.values[chooser.name] in (None, chooser.default):
            try:
                chosen = chooser.parse(word)
            except InputError:
                return
            self.given[chooser.name] = Given(chosen)
            if chosen != chooser.default:
                self.notes.append(Remark(f"`{chooser.name}` is now {chosen}, as `{spec.name}` was given."))

    def _site_air(self) -> float:
        pressure = moist_air.pressure_at(self.values["elevation"] or 0.0)
        return float(moist_air.density(np.mean(self.values["temperature"] or 20.0), pressure))

    def _in_a_month(self, period: units.Measure) -> Any:
        """Return how many working hours or days, or weeks, each month has."""
        days = days_worked(self.values["working_days"])
        hours = self.values["hours_per_day"]
        return {units.DAY: days, units.WEEK: MONTH_DAYS / 7, units.HOUR: None if hours is None else hours * days}.get(
            period
        )

    def _bag(self, stated: float | None) -> units.Measure:
        """Return the mass of a bag: that typed with it, or else the input's."""
        mass = stated or self.values["bag_mass"]
        if not mass:
            given = ", or give `bag_mass`" if "bag_mass" in self.method.schema.inputs else ""
            raise InputError(f"the weight of a bag is not known. Type it with the unit, as in 30 per 90 kg bag{given}.")
        return units.Measure("mass", mass)

    def _factor(self, spec: Input, unit: str, whole_year: bool) -> Any:
        """Return what turns the typed unit into the declared one: one number, or one for each month."""
        plain, bag_mass = units.without_bag_weight(unit)
        words = units.unit_words(plain)
        if spec.is_money and (not words[0] or is_currency(words[0])):
            self.signs |= {spec.name: (words[0], unit)} if words[0] else {}
            words[0] = "¤"
        if spec.unit_chosen_by and len(words) == 2:
            self._choose_unit(spec, "kg" if units.measure_of(words[1]) == units.BAG else words[1])
        own = units.unit_words(self._declared(spec))
        if list(map(match_key, words)) == list(map(match_key, own[: len(words)])):
            return 1.0
        typed, declared = ([measure for measure in map(units.measure_of, each) if measure] for each in (words, own))
        if len(typed) < len(words) or len(declared) < len(own):
            return None
        if any(measure.kind == "mass" for measure in declared):
            typed = [self._bag(bag_mass) if measure == units.BAG else measure for measure in typed]
        if own == ["kg", "s"] and len(typed) == 2 and typed[0].kind == "volume":  # air, at the site's density
            typed[0] = units.Measure("mass", typed[0].size * self._site_air())
        if spec.empty_months_are_zero and len(typed) == 2 and typed[1] != units.MONTH:
            amount, periods = units.factor(typed[:1], declared), self._in_a_month(typed[1])
            if periods is not None or not whole_year:  # a year's figure cannot be meant for some months only
                return None if amount is None or periods is None else amount * periods
        return units.factor(typed, declared)

    def _quantity(self, spec: Input, item: Given, whole_year: bool) -> Any:
        """Return a typed value as a number, or as twelve."""
        text = str(item.value)
        try:
            number, unit = self._amount(spec, text, item) if isinstance(item.value, str) else item.value, item.unit
        except InputError:
            split = units.split_quantity(text)
            if split is None:
                return item.value  # validation will say what is wrong with it
            number, unit = self._amount(spec, split[0], item), split[1]
        if not unit or not isinstance(number, int | float):
            return item.value if isinstance(number, Percent) else number
        if spec.unit == "°C" and match_key(unit) in ("f", "degf", "c", "degc"):
            converted = (number - 32) / 1.8 if match_key(unit).endswith("f") else number
        elif (factor := self._factor(spec, unit, whole_year)) is None:
            declared = self._declared(spec).replace("¤", "currency") or "none"
            raise InputError(f"'{unit}' cannot be turned into its unit, which is: {declared}.")
        elif isinstance(number, Percent):
            return f"{number * 100:.15g}%"
        else:
            converted = np.round(number * factor, 10)
        if np.any(converted != number) and not item.unit:
            amounts = " to ".join(dict.fromkeys(f"{each:,.6g}" for each in (np.min(converted), np.max(converted))))
            declared = self._declared(spec).replace("¤", "").strip()
            self.notes.append(Remark(f"`{spec.name}`: '{text}' was read as {amounts} {declared}."))
        return converted

    def _read(self, spec: Input, given: Given) -> Given:
        items = [given] if spec.shape == "single" else items_of(spec, given)
        read = []
        for position, item in enumerate(items):
            worded = (isinstance(item.value, str) or item.unit) and not is_blank(item.value)
            value = self._quantity(spec, item, len(items) == 1) if worded else item.value
            if np.ndim(value) and worded:
                if len(items) == 1:
                    return replace(given, value=value.tolist(), unit="")
                value = value[position % len(MONTHS)]
            read.append(replace(item, value=float(value) if isinstance(value, np.floating) else value, unit=""))
        return read[0] if spec.shape == "single" else replace(given, value=read, unit="")

    def _check_sales_currency(self, spec: Input) -> None:
        """A selling price is in the buyers' currency if there is one, and may then carry no other's sign."""
        buyers = self.values["sales_currency"]
        if buyers and _IN_SALES_CURRENCY in spec.unit and spec.name in self.signs:
            sign, text = self.signs.pop(spec.name)
            if is_foreign(sign, buyers):
                raise InputError(f"'{text}' is in {sign}, but sales_currency is {buyers}.")

    def read_all(self, problems: list[str]) -> None:
        """Replace each worded number in `given`. What other inputs' units rest on goes first."""
        inputs = self.method.schema.inputs

        def order(name: str) -> tuple[bool, ...]:
            return name != "bag_mass", not inputs[name].unit_chosen_by, inputs[name].empty_months_are_zero

        for name in sorted(self.given, key=order):
            given = self.given[name]
            items = given.value if isinstance(given.value, list | tuple) else [given]
            if inputs[name].numeric and any(map(_is_worded, [given, *items])):
                try:
                    self.given[name] = self._read(inputs[name], given)
                    self._check_sales_currency(inputs[name])
                except InputError as error:
                    problems.append(f"{given.place} ({name}): {error}" if given.place else f"{name}: {error}")
                    del self.given[name]


def _is_worded(item: object) -> bool:
    return isinstance(item.value, str) or bool(item.unit) if isinstance(item, Given) else isinstance(item, str)
