"""Numbers that stand for no figure, such as 0 or -9.9, and that would pass for weather in some columns."""

from dataclasses import dataclass

import numpy as np

from xlcalc.arrays import FloatArray
from xlcalc.climate.records.days import SHORTEST_STUCK, run_lengths
from xlcalc.climate.records.limits import MANY, limits
from xlcalc.climate.records.timeline import Flags, Timeline, named_days
from xlcalc.climate.unclear import unclear

_REPEATED = 3  # times
_USUAL = {0.0, -9.0, -9.9}
#: How far a fill lies from the records around it, in K or in points of humidity.
_FAR = {"temperature": 3, "dew_point": 3, "humidity": 15}


@dataclass(frozen=True)
class Figures:
    """One column's numbers."""

    heading: str
    quantity: str
    word: str  # by which the user speaks of it
    is_mean: bool
    written: FloatArray  # with every fill still in it
    values: FloatArray  # in a climate's unit, and NaN for the fills that are known
    known_fills: list[float]
    is_trusted: bool


def _impossible_fill(column: Figures, line: Timeline) -> float | None:
    """Return the one number that makes up nearly all of a column's impossible figures. A wrong unit gives many."""
    low, high = limits(column.quantity, line.step if column.is_mean else "hour")
    known = np.isfinite(column.values)
    bad = known & ((column.values < low) | (column.values > high))
    if not _REPEATED <= bad.sum() < 0.8 * known.sum():
        return None
    numbers, counts = np.unique(column.written[bad], return_counts=True)
    return float(numbers[counts.argmax()]) if counts.max() >= 0.8 * bad.sum() else None


def _stands_out(column: Figures, number: float, line: Timeline) -> bool:
    """Tell whether a number comes far oftener than those near it, and far from the records before and after."""
    if column.quantity not in _FAR or column.is_trusted:
        return False
    order = np.argsort(line.moments, kind="stable")
    order = order[np.isfinite(column.values[order])]
    written, values, moments = column.written[order], column.values[order], line.moments[order]
    same = written == number
    if same.sum() < _REPEATED or same.all():
        return False
    if column.is_mean:  # a long run of it is a stuck sensor, which is named as that
        run = run_lengths(same & np.append(False, same[:-1]))
        if (run * np.nanmedian(line.seconds) >= SHORTEST_STUCK * 86_400)[same].mean() > 0.9:
            return False
    near = np.unique(written[~same & (np.abs(written - number) <= 2)], return_counts=True)[1]
    apart = np.abs(values[same] - np.interp(moments[same], moments[~same], values[~same]))
    return bool(same.sum() > 3 * near.max(initial=0) and np.median(apart) > _FAR[column.quantity])


def _goes_with(same: Flags, filled: Flags) -> bool:
    """Tell whether a column has a number in the records that are filled with it, far more than in the others."""
    if filled.all() or not (same & filled).any():
        return False
    there, elsewhere = same[filled].mean(), same[~filled].mean()
    return bool(there > 10 * elsewhere or (there > 0.8 and elsewhere < 0.7))


def _fills_in(columns: dict[int, Figures], line: Timeline) -> dict[float, list[int]]:
    """Return each number that stands for no figure, with the columns that show it by themselves."""
    fills: dict[float, list[int]] = {}
    for place, column in columns.items():
        numbers = list(column.known_fills)
        if line.step != "month" and (number := _impossible_fill(column, line)) is not None:
            numbers.append(number)
        for number in numbers:
            fills.setdefault(number, []).append(place)
    if line.step != "month":
        for number in sorted(_USUAL | fills.keys()):
            for place, column in columns.items():
                if place not in fills.get(number, ()) and _stands_out(column, number, line):
                    fills.setdefault(number, []).append(place)
    return fills


def _filled(columns: dict[int, Figures], number: float, places: list[int]) -> Flags:
    return np.logical_or.reduce([columns[place].written == number for place in places])


def _refuse_many(columns: dict[int, Figures], number: float, places: list[int], line: Timeline, label: str) -> None:
    filled = _filled(columns, number, places)
    for column in map(columns.__getitem__, places):
        known = np.isfinite(column.values)
        count = np.sum(known & (column.written == number))
        if count > MANY * known.sum():
            words = f"missing={number:.12g}"
            if any((each.written == number)[~filled].any() for each in columns.values()):  # as real calms and nights do
                words += f" in {' and '.join(dict.fromkeys(columns[place].word for place in places))}"
            cause = (
                f"'{column.heading}' is exactly {number:.12g} in {count:,} records among {known.sum():,}, which "
                "looks like a mark for no figure."
            )
            if _impossible_fill(column, line) != number:
                cause += f" If it is right as it stands, say trust={column.word} instead."
            raise unclear(label, cause, words)


def hidden_fills(columns: dict[int, Figures], line: Timeline, label: str, doubts: list[str]) -> dict[int, Flags]:
    """Return each column's records that hold a fill not known as one. These are named, and many are refused.

    A number that is a fill in one column is a fill in the same records of the others.
    """
    found: dict[int, Flags] = {}
    for number, places in _fills_in(columns, line).items():
        _refuse_many(columns, number, places, line, label)
        filled, hidden = _filled(columns, number, places), {}
        for place, column in columns.items():
            same = column.written == number
            flags = same & filled & np.isfinite(column.values)
            if flags.any() and (place in places or (_goes_with(same, filled) and not column.is_trusted)):
                hidden[place] = flags
                found[place] = found.get(place, flags) | flags
        if hidden:
            days = line.days[np.logical_or.reduce(list(hidden.values()))]
            headings = " and ".join(f"'{columns[place].heading}'" for place in hidden)
            doubts.append(
                f"{number:.12g} was taken as a mark for no figure in {headings}, {len(days):,} in all: "
                f"{named_days(days)}."
            )
    return found
