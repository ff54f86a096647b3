"""Choosing the column for a quantity, and bringing its figures to the unit that a climate keeps."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from xlcalc.arrays import FloatArray
from xlcalc.climate.inputs import WIND_AT_2_M
from xlcalc.climate.read_as import COLUMNS, Said, quantities_named, trusted
from xlcalc.climate.records.timeline import IMPOSSIBLE, Flags, Series, Timeline, within
from xlcalc.climate.tables.fills import Figures
from xlcalc.climate.tables.headings import Heading
from xlcalc.climate.tables.layout import Layout
from xlcalc.climate.tables.meanings import SPOKEN
from xlcalc.climate.tables.units import DAY, Unit, unit_named
from xlcalc.climate.tables.vocabulary import MISSING
from xlcalc.climate.unclear import unclear
from xlcalc.errors import InputError
from xlcalc.inputs.text import Decimal, Percent, is_blank, match_key, parse_number
from xlcalc.solar.geometry import day_length

_AMOUNTS = {
    "irradiation": 50.0,
    "beam": 50.0,
    "level_beam": 50.0,
    "diffuse": 50.0,
    "sunshine_hours": 24.0,
}  # a day's most
_FILLS = (-999, -9999, -99, -99.9, -999.9, -99999, 9999, 9999.9, 99999, -6999, -7999)
#: Fills that would be real figures of another quantity.
_OWN_FILLS = {"irradiation": (-9,), "humidity": (999, 999.9), "wind_speed": (99, 99.9, 999, 999.9)}
_UNSTATED = {"daily_spread": "", "vapour_pressure": "kPa"} | {name: unit for name, (_, unit) in SPOKEN.items()}
_BOTH_SCALES = re.compile(r"(.*\d)\s*\(.*\)")  # an encyclopaedia's "33.0 (91.4)"
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_AGREEMENT = 0.03


def _spoken(heading: Heading) -> str:
    return SPOKEN[heading.quantity][0] if heading.quantity in SPOKEN else "humidity"


def _number(cell: Any, decimal: Decimal, missing: set[str]) -> float:
    if is_blank(cell) or (isinstance(cell, str) and (not match_key(cell) or match_key(cell) in missing)):
        return np.nan
    both = _BOTH_SCALES.fullmatch(cell) if isinstance(cell, str) else None
    number = parse_number(both[1] if both else cell, decimal)
    return number * 100 if isinstance(number, Percent) else number


def _preference(heading: Heading) -> tuple[Any, ...]:
    """Of two that could serve, a mean beats a snapshot, and the usual height the others.

    An encyclopaedia's "mean maximum" is of each month's hottest day, so a "mean daily maximum" beats it.
    """
    usual = 10 if heading.quantity == "wind_speed" else 2
    is_relative = heading.unit is not None and heading.unit.period == "daylight"
    is_monthly_end = heading.statistic != "mean" and not heading.is_daily
    return not heading.is_named, heading.is_instant, abs((heading.height or usual) - usual), is_monthly_end, is_relative


@dataclass
class Columns:
    layout: Layout
    headings: list[Heading]
    timeline: Timeline
    said: Said
    latitude: float | None
    #: Why each column that might have served does not.
    passed_over: dict[int, str] = field(default_factory=dict)
    #: The numbers of each column that has been read.
    read: dict[int, Figures] = field(default_factory=dict)
    #: The records of each that hold a fill which is not among the known ones.
    hidden_fills: dict[int, Flags] = field(default_factory=dict)

    def word_for(self, heading: Heading) -> str:
        return next((word for word, role in COLUMNS.items() if role == (heading.quantity, heading.statistic)), "")

    def _marks(self, heading: Heading) -> list[str]:
        """Return what the user says stands for no figure in a column, as in "***, 0 in temperature and humidity"."""
        marks = []
        for phrase in filter(None, map(str.strip, self.said.get("missing", "").split(","))):
            mark, _, words = phrase.partition(" in ")
            if not words or not _NUMBER.fullmatch(mark):
                marks.append(phrase)
            elif _spoken(heading) in quantities_named(words, "missing"):
                marks.append(mark)
        return marks

    def _written(self, place: int) -> FloatArray:
        """Return a column's numbers: NaN for those that are missing, and IMPOSSIBLE for words among many records."""
        heading, cells = self.headings[place], self.layout.cells(place)
        words = [mark for mark in self._marks(heading) if not _NUMBER.fullmatch(mark)]
        missing, read = {*MISSING, *map(match_key, words)}, {}
        faults: list[tuple[Any, str]] = []
        for cell in dict.fromkeys(cells):
            try:
                read[cell] = _number(cell, self.layout.table.decimal, missing)
            except InputError as error:
                read[cell] = IMPOSSIBLE
                faults.append((cell, str(error)))
        values = np.array([read[cell] for cell in cells], dtype=float)
        if faults and (self.timeline.step == "month" or np.mean(values == IMPOSSIBLE) > 0.02):
            cell, fault = faults[0]
            where = f"{self.layout.where(cells.index(cell), place)} ({heading.quantity})"
            if "could mean" in fault:
                cause = f"in '{cell}', the mark could be for decimals or for thousands. Say which mark is for decimals."
                raise unclear(where, cause, "decimal=comma" if "," in cell else "decimal=point")
            raise unclear(where, f"{fault} Mend it, or say that it stands for no figure.", f"missing={cell}")
        return values

    def _without_fills(self, place: int, values: FloatArray) -> FloatArray:
        heading = self.headings[place]
        numeric = filter(_NUMBER.fullmatch, self._marks(heading))
        fills = [*_FILLS, *map(float, numeric), *_OWN_FILLS.get(heading.quantity or "", (999, 999.9))]
        if heading.quantity in ("temperature", "dew_point") and (heading.unit is None or heading.unit.name == "°C"):
            fills.append(99.9)
        if self.timeline.step == "month":
            fills.append(999)
        return np.where(np.isin(values, fills) | self.hidden_fills.get(place, False), np.nan, values)

    def _usual_unit(self, heading: Heading) -> Unit:
        quantity = heading.quantity or ""
        if quantity == "irradiation" and self.timeline.step == "hour":
            return Unit("W/m²", 1e-6, 1.0)
        if quantity == "irradiation":
            return Unit("MJ/m²", period=heading.unit.period if heading.unit else DAY)
        if quantity == "sunshine_hours":
            return Unit("hours")
        return unit_named(quantity, _UNSTATED[quantity]) or Unit("")

    def _by_the_day(self, heading: Heading, unit: Unit, amounts: FloatArray) -> tuple[FloatArray, str]:
        """Return light or sunshine as an amount a day, and what each figure was an amount for."""
        line, period = self.timeline, unit.period
        if period == "daylight":
            if self.latitude is None:
                cause = f"'{heading.text}' is reckoned over the daylight, whose length depends on the latitude."
                raise unclear(self.layout.table.label, cause, "latitude=DEGREES")
            return amounts * day_length(self.latitude, line.day_of_year), ""
        if period == "cumulative":
            return line.increments(amounts) * DAY / line.seconds, ", a running total"
        if period is None and line.step == "month":  # no day on Earth has as much as the dullest month
            finite = amounts[np.isfinite(amounts)]
            period = "month" if finite.size and np.median(finite) > _AMOUNTS[heading.quantity or ""] else DAY
        if period == "month" and line.step != "month":
            word, example = SPOKEN[heading.quantity or ""]
            cause = f"'{heading.text}' says 'month', but its records are not monthly."
            raise unclear(self.layout.table.label, cause, f"{word} unit={example}")
        if period is None or isinstance(period, str):
            per = {"month": ", a monthly sum", "day": " a day", "hour": " in each step"}[line.step]
            return amounts * DAY / line.seconds, per
        return amounts * DAY / period, {DAY: " a day", 3600.0: " an hour"}.get(period, "")

    def _converted(self, heading: Heading, unit: Unit, raw: FloatArray) -> tuple[FloatArray, str]:
        values = (raw - (0 if heading.statistic == "range" else unit.zero)) * unit.size
        if heading.quantity in _AMOUNTS:
            values, per = self._by_the_day(heading, unit, values)
            return values, unit.name + per
        if (heading.quantity or "").startswith("wind"):  # to 10 m, by the logarithmic profile of FAO paper 56
            height = max(heading.height or 10, 0.2)
            share = WIND_AT_2_M if height == 2 else math.log(67.8 * height - 5.42) / math.log(67.8 * 10 - 5.42)
            return values / share, f"{unit.name} at {height:g} m"
        return values, unit.name

    def _series(self, place: int) -> Series:
        heading = self.headings[place]
        written = self.read[place].written if place in self.read else self._written(place)
        raw = self._without_fills(place, written)
        stated = heading.unit if heading.unit and heading.unit.name else None
        values, unit = self._converted(heading, stated or self._usual_unit(heading), raw)
        if heading.exception:
            other, spans = heading.exception
            excepted = within(self.timeline.days, "period", spans)
            values = np.where(excepted, self._converted(heading, other, raw)[0], values)
            unit = f"{unit}, but {other.name} in {spans}"

        def in_unit(text: str) -> FloatArray:
            return self._converted(heading, unit_named(heading.quantity or "", text) or Unit(""), raw)[0]

        text = heading.text or self.layout.name_of(place)
        word, is_mean = _spoken(heading), heading.statistic == "mean"
        quantity = "daily_range" if heading.statistic == "range" else heading.quantity or ""
        fills = np.unique(written[np.isnan(raw) & ~np.isnan(written)]).tolist()
        self.read[place] = Figures(text, quantity, word, is_mean, written, values, fills, word in trusted(self.said))
        return Series(values, f"'{text}'", unit, (place,), stated is not None, in_unit, bool(heading.exception))

    def _offers(self, quantity: str, statistic: str) -> list[int]:
        offers = []
        for place, each in enumerate(self.headings):
            if (each.quantity, each.statistic) == (quantity, statistic) and not each.another_kind and not each.unknown:
                if each.is_instant and self.timeline.step != "hour":
                    self.passed_over[place] = "one reading a day is not a mean"
                else:
                    offers.append(place)
        return sorted(offers, key=lambda place: _preference(self.headings[place]))

    def _require_agreement(self, chosen: Series, rival: Series) -> None:
        both = np.isfinite(chosen.values) & np.isfinite(rival.values)
        heading, other = self.headings[chosen.columns[0]], self.layout.name_of(rival.columns[0])
        if both.any():
            mine, theirs = chosen.values[both].mean(), rival.values[both].mean()
            if abs(mine - theirs) <= (0.5 if heading.quantity == "temperature" else _AGREEMENT * abs(mine)):
                self.passed_over[rival.columns[0]] = f"it agrees with {chosen.source}"
                return
        word = self.word_for(heading)
        if not word:
            raise InputError(f"{self.layout.table.label}: {chosen.source} and {rival.source} differ. Keep only one.")
        cause = (
            f"both {chosen.source} and {rival.source} give the {word}, and they differ. The second is {word}={other}."
        )
        raise unclear(self.layout.table.label, cause, f"{word}={self.layout.name_of(chosen.columns[0])}")

    def get(self, quantity: str, statistic: str = "mean") -> Series | None:
        """Return the best column that has figures. Another that is as good must agree with it."""
        chosen = None
        for place in self._offers(quantity, statistic):
            if chosen and _preference(self.headings[place]) != _preference(self.headings[chosen.columns[0]]):
                break
            series = self._series(place)
            if np.isnan(series.values).all():
                self.passed_over[place] = "it has no figures"
            elif chosen:
                self._require_agreement(chosen, series)
            else:
                chosen = series
        return chosen
