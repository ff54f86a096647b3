"""Choosing the column for each quantity, converting its values, and saying what was done."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlcalc.arrays import KELVIN, FloatArray
from xlcalc.climate.formats.headings import Heading, Unit
from xlcalc.climate.inputs import WIND_AT_2_M
from xlcalc.errors import InputError

DAY = 86_400.0
#: A quantity and its statistic.
Role = tuple[str, str]

_USEFUL = {"temperature": ("mean", "maximum", "minimum", "range"), "humidity": ("mean", "maximum", "minimum")}
_MOST_IN_A_DAY = {"irradiation": 50.0, "sunshine_hours": 24.0}
_MOST_NAMED = 12
_BOTH_ENDS = (("maximum", "minimum"), ("minimum", "maximum"))


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
    return ", ".join(names[:_MOST_NAMED]) + more


def reading_of(taken: Mapping[str, str], unused: Sequence[str]) -> dict[str, Any]:
    """Return the two entries in which a reader says what it did. `taken` gives each quantity's column and unit."""
    used = "; ".join(f"{name.replace('_', ' ')} from {how}" for name, how in taken.items())
    return {"reading": used, "unused": listed(unused)}


def _preference(heading: Heading) -> tuple[bool, float]:
    """Of two that could serve, a mean over the step beats a snapshot, and the wind nearest to 10 m the others."""
    return heading.is_instant, abs((heading.height or 10) - 10) if heading.quantity == "wind_speed" else 0.0


@dataclass
class Columns:
    """The columns in use, by their role, and what became of the others."""

    label: str
    headings: Sequence[Heading]
    chosen: dict[Role, int]
    unused: dict[int, str]
    units: dict[Role, str]

    @classmethod
    def among(cls, headings: Sequence[Heading], skipped: set[int], label: str) -> "Columns":
        """`skipped` are those of the dates and the position."""
        found = cls(label, headings, {}, {}, {})
        offers: dict[Role, list[int]] = {}
        for place, each in enumerate(headings):
            if place in skipped or not each.text:
                continue
            found.unused[place] = f"'{each.text}'"
            if each.another_kind:
                found.unused[place] += f" (as it says '{each.another_kind}')"
            elif each.quantity and each.statistic not in _USEFUL.get(each.quantity, ("mean",)):
                found.unused[place] += f" (a {each.statistic}, not a mean)"
            elif each.quantity:
                offers.setdefault((each.quantity, each.statistic), []).append(place)
        for role, places in offers.items():
            found._choose(role, places, has_light=("irradiation", "mean") in offers)
        for quantity, (one, other) in ((name, pair) for name in _USEFUL for pair in _BOTH_ENDS):
            if (quantity, one) in found.chosen and (quantity, other) not in found.chosen:
                place = found.chosen.pop((quantity, one))
                found.unused[place] = f"'{headings[place].text}' (a {one}, with no {other} beside it, is not a mean)"
        return found

    def _choose(self, role: Role, places: list[int], has_light: bool) -> None:
        clear = sorted(
            (at for at in places if not self.headings[at].unknown), key=lambda at: _preference(self.headings[at])
        )
        first = self.headings[(clear or places)[0]]
        if role[0] == "sunshine_hours" and has_light and not clear:
            return
        if not clear:
            raise InputError(
                f"{self.label}: in the heading '{first.text}', '{first.unknown}' is not understood. If it changes "
                "nothing, take it out. To have the column ignored, start its heading with #."
            )
        if len(clear) > 1 and _preference(first) == _preference(second := self.headings[clear[1]]):
            raise InputError(
                f"{self.label}: both '{first.text}' and '{second.text}' give the {role[0].replace('_', ' ')}. "
                "Keep one, or start the other's heading with #."
            )
        self.chosen[role] = clear[0]
        del self.unused[clear[0]]

    def drop(self, role: Role, why: str) -> None:
        if (place := self.chosen.pop(role, None)) is not None:
            self.unused[place] = f"'{self.headings[place].text}' ({why})"

    def _by_the_day(self, role: Role, values: FloatArray, step: Any) -> FloatArray:
        """Return light or sunshine as an amount a day. `step` is a record's seconds, or for months their days."""
        heading, by_month, most = self.headings[self.chosen[role]], np.ndim(step) > 0, _MOST_IN_A_DAY[role[0]]
        unit = heading.unit or Unit("")
        if not unit.name:
            usual = Unit("MJ/m²") if by_month or step >= DAY else Unit("W/m²", 1e-6, 1.0)
            unit = usual if role[0] == "irradiation" else Unit("hours")
            if role[0] == "irradiation" and (by_month or step >= DAY) and np.nanmedian(values) > most:
                raise InputError(
                    f"{self.label}: '{heading.text}' states no unit, and is too large for MJ/m² a day. Are these "
                    "monthly sums, or W/m²? Add the unit to the heading, such as (kWh/m²/month)."
                )
        amounts = values * unit.size
        period: Any = unit.period or (heading.unit and heading.unit.period)
        if period is None:  # no day on Earth has as much as the dullest month
            period = step if not by_month else "month" if np.nanmedian(amounts) > most else DAY
        if period == "month" and not by_month:
            raise InputError(f"{self.label}: '{heading.text}' says 'month', but its records are not monthly.")
        per = {"month": ", a monthly sum", DAY: " a day", 1.0: "", "daylight": ""}.get(period, " in each step")
        self.units[role] = unit.name + per
        return amounts if period == "daylight" else amounts / step if period == "month" else amounts * DAY / period

    def _wind(self, role: Role, values: FloatArray) -> FloatArray:
        """Return m/s at 10 m, by the logarithmic profile of FAO paper 56."""
        heading = self.headings[self.chosen[role]]
        unit, height = heading.unit or Unit("m/s"), max(heading.height or 10, 0.2)
        self.units[role] = f"{unit.name} at {height:g} m"
        share = WIND_AT_2_M if height == 2 else math.log(67.8 * height - 5.42) / math.log(67.8 * 10 - 5.42)
        return values * unit.size / share

    def converted(self, role: Role, values: FloatArray, step: Any) -> FloatArray:
        """Return a column in the unit that a climate keeps."""
        if role[0] in _MOST_IN_A_DAY:
            return self._by_the_day(role, values, step)
        if role[0] == "wind_speed":
            return self._wind(role, values)
        unit = self.headings[self.chosen[role]].unit or Unit("°C" if role[0] == "temperature" else "%")
        self.units[role] = unit.name
        zero = 0 if role[1] == "range" else {"°F": 32, "K": KELVIN}.get(unit.name, 0)
        return (values - zero) * unit.size / (1.8 if unit.name == "°F" else 1)

    def _as_read(self, role: Role) -> str:
        text, unit = self.headings[self.chosen[role]].text, self.units[role]
        return f"'{text}'" if unit in text else f"'{text}' ({unit})"

    def is_relative_sunshine(self) -> bool:
        place = self.chosen.get(("sunshine_hours", "mean"))
        unit = None if place is None else self.headings[place].unit
        return unit is not None and unit.period == "daylight"

    def quantities(self, raw: Mapping[Role, FloatArray], step: Any) -> dict[str, Any]:
        """Return each quantity's values, and under `reading` and `unused` how they were come by."""
        for role in [role for role, values in raw.items() if np.isnan(values).all()]:
            self.drop(role, "it has no figures")
        if ("irradiation", "mean") in self.chosen:
            self.drop(("sunshine_hours", "mean"), "the irradiation is used")
        values = {role: self.converted(role, raw[role], step) for role in self.chosen}
        said = {role: self._as_read(role) for role in self.chosen}
        found = {name: values[name, statistic] for name, statistic in values if statistic == "mean"}
        taken = {name: said[name, "mean"] for name in found}
        if ("temperature", "range") in values:
            found["daily_range"], taken["daily_range"] = values["temperature", "range"], said["temperature", "range"]
        for name in (name for name in _USEFUL if {(name, "maximum"), (name, "minimum")} <= values.keys()):
            high, low = values[name, "maximum"], values[name, "minimum"]
            if np.nanmean(high - low) < 0:
                raise InputError(f"{self.label}: {said[name, 'maximum']} is below {said[name, 'minimum']}.")
            both = {name: (high + low) / 2} | ({"daily_range": high - low} if name == "temperature" else {})
            taken = dict.fromkeys(both, f"{said[name, 'maximum']} and {said[name, 'minimum']}") | taken
            found = both | found
        return found | reading_of(taken, [self.unused[place] for place in sorted(self.unused)])
