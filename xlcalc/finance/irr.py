"""Every internal rate of return of many cash flows at once.

Present worth is a polynomial in 1/(1+r). In the Bernstein basis, the sign changes of its coefficients bound the roots
in an interval, so halving intervals until each holds one or none finds them all. Newton's method, kept inside the
interval, then polishes each. A solver that starts from one guess would miss a second root, or invent a first.
"""

from functools import lru_cache
from math import comb

import numpy as np
from numpy.typing import NDArray

from xlcalc.arrays import FloatArray, Numeric, floats

#: An appraisal looks for rates of return between these, in the workbook as in the engine.
IRR_LIMITS = (-0.99, 1000.0)
# Intervals are cut at awkward numbers, so that a round rate such as 0% or 100% never falls on a cut.
_PIVOT = 1.0137035999
_CUT = 0.4937194816
_NARROWEST = 1e-6  # roots closer than this are one repeated root
_CHUNK = 4096  # rows at a time, to stay in the processor's cache
_FEW = 16  # columns, for which all the powers at once are quicker than Horner's rule


@lru_cache(maxsize=8)
def _matrices(size: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the maps from powers to Bernstein coefficients, and from an interval to its left and right parts."""
    choose = np.array([[comb(row, column) for column in range(size)] for row in range(size)], dtype=float)
    power = np.arange(size)
    rest = np.maximum(power[:, None] - power, 0)
    left = choose * _CUT**power * (1 - _CUT) ** rest
    right = (choose * (1 - _CUT) ** power * _CUT**rest)[::-1, ::-1]
    return choose / choose[-1], left, np.ascontiguousarray(right)


def _value_and_slope(terms: FloatArray, point: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return each column's polynomial at its point, and the derivative there."""
    if point.size <= _FEW:
        degree = np.arange(len(terms))[:, None]
        powers = point**degree
        return (terms * powers).sum(axis=0), (degree[1:] * terms[1:] * powers[:-1]).sum(axis=0)
    value, slope = terms[-1].copy(), np.zeros_like(point)
    for term in terms[-2::-1]:
        slope *= point
        slope += value
        value *= point
        value += term
    return value, slope


def _polish(
    terms: FloatArray, point: FloatArray, low: FloatArray, high: FloatArray, high_sign: FloatArray
) -> FloatArray:
    """Return the one root between `low` and `high` of each column's polynomial, starting from `point`."""
    roots, open_, last_step = np.empty_like(low), np.arange(low.size), high - low
    for _ in range(200):
        value, slope = _value_and_slope(terms, point)
        above = np.sign(value) == high_sign
        low, high = np.where(above, low, point), np.where(above, point, high)
        with np.errstate(all="ignore"):
            newton = point - value / slope
        step = np.abs(newton - point)
        settled = step <= 1e-10 * point  # Newton's method doubles the digits, so this step is the last that counts
        trusted = settled | ((newton >= low) & (newton <= high) & (step <= 0.75 * last_step))
        roots[open_] = point = np.where(trusted, newton, (low + high) / 2)
        last_step = np.where(trusted, step, high - low)
        keep = np.flatnonzero(~settled & (high - low > 1e-15 * high))
        if not keep.size:
            break
        if keep.size < 0.6 * point.size:
            terms, open_ = terms.take(keep, axis=1), open_[keep]
            point, low, high, high_sign, last_step = (each[keep] for each in (point, low, high, high_sign, last_step))
    return roots


def _first_guess(bernstein: FloatArray, crossing: NDArray[np.intp]) -> FloatArray:
    """Return where, from 0 to 1, the polygon through the coefficients crosses zero. The root is near it."""
    before, after = (bernstein[crossing + step, np.arange(crossing.size)] for step in (0, 1))
    return (crossing + before / (before - after)) / (len(bernstein) - 1)


def _unit_roots(terms: FloatArray) -> tuple[NDArray[np.intp], FloatArray]:
    """Return (column, root) for every root in (0, 1) of polynomials whose powers run down the rows."""
    to_bernstein, to_left, to_right = _matrices(len(terms))
    bernstein = to_bernstein @ terms
    column = np.arange(terms.shape[1])
    low, width = np.zeros(column.size), np.ones(column.size)
    isolated, repeated = [], []
    while column.size:
        signs = (bernstein > 0).view(np.int8) - (bernstein < 0).view(np.int8)
        flips = signs[1:] * signs[:-1] < 0
        changes = flips.sum(axis=0, dtype=np.int16)
        single, split = np.flatnonzero(changes == 1), np.flatnonzero((changes > 1) & (width > _NARROWEST))
        narrow = (changes > 1) & (width <= _NARROWEST)
        repeated.append((column[narrow], (low + width / 2)[narrow]))
        if single.size:
            start, span = low[single], width[single]
            guess = _first_guess(bernstein.take(single, axis=1), flips.take(single, axis=1).argmax(axis=0))
            isolated.append((column[single], start + guess * span, start, start + span, signs[-1, single]))
        if not split.size:
            break
        bernstein, column, low, width = bernstein.take(split, axis=1), column[split], low[split], width[split]
        bernstein, column = np.hstack([to_left @ bernstein, to_right @ bernstein]), np.tile(column, 2)
        low, width = np.concatenate([low, low + _CUT * width]), np.concatenate([_CUT * width, (1 - _CUT) * width])
    if isolated:
        column, *bracket = map(np.concatenate, zip(*isolated, strict=True))
        repeated.append((column, _polish(terms.take(column, axis=1), *bracket)))
    column, roots = map(np.concatenate, zip(*repeated, strict=True))
    return column, roots


def all_irrs(cash_flows: Numeric) -> FloatArray:
    """Return every rate above −100% at which the flows' present worth is zero: ascending, padded with NaN.

    The last axis holds years 0, 1, … going in, and the rates coming out.

    >>> all_irrs([-50, -100, 600, 300, -100]).round(4).tolist()
    [-0.7689, 1.8544]
    """
    flows = floats(cash_flows)
    table = flows.reshape(-1, flows.shape[-1])
    scale = _PIVOT ** np.arange(table.shape[1])[:, None]
    rows, rates = [], []
    for start in range(0, len(table), _CHUNK):
        terms = np.ascontiguousarray(table[start : start + _CHUNK].T) * scale
        # Read backwards, the polynomial has the reciprocal roots, so those beyond 1 are found in (0, 1) too.
        column, root = _unit_roots(np.hstack([terms, terms[::-1]]))
        backwards, row = np.divmod(column, terms.shape[1])
        rate = np.where(backwards, root, 1 / root) / _PIVOT - 1
        order = np.lexsort((rate, row))
        rows.append(start + row[order])
        rates.append(rate[order])
    row, rate = np.concatenate(rows), np.concatenate(rates)
    distinct = np.ones(row.size, dtype=bool)
    distinct[1:] = (row[1:] != row[:-1]) | (np.diff(rate) > 2 * _NARROWEST * (1 + rate[1:]))
    row, rate = row[distinct], rate[distinct]
    place = np.arange(row.size) - np.searchsorted(row, row)
    result = np.full((len(table), place.max(initial=0) + 1), np.nan)
    result[row, place] = rate
    return result.reshape(*flows.shape[:-1], -1)


def unique_irr(cash_flows: Numeric) -> FloatArray:
    """Return the IRR where there is exactly one, and NaN where there are none or several."""
    rates = all_irrs(cash_flows)
    return np.where(np.isfinite(rates).sum(axis=-1) == 1, rates[..., 0], np.nan)


def credible_irrs(cash_flows: Numeric) -> list[float]:
    """Return one cash flow's rates of return within `IRR_LIMITS`."""
    return [float(rate) for rate in all_irrs(cash_flows) if IRR_LIMITS[0] < rate < IRR_LIMITS[1]]
