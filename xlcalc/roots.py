"""Where a function of one number is zero. scipy has this too, but takes longer to load than a whole appraisal."""

from collections.abc import Callable

import numpy as np

from xlcalc.arrays import FloatArray, Numeric


def _close_in(function: Callable[[Numeric], Numeric], low: float, high: float, at_low: float, at_high: float) -> float:
    """Return the root between two points, by false position with the Illinois rule."""
    for _ in range(200):
        point = (low * at_high - high * at_low) / (at_high - at_low)
        if abs(point - high) <= 1e-14 + 1e-13 * abs(point):
            break
        value = float(function(point))
        if value == 0:
            break
        low, at_low = (high, at_high) if value * at_high < 0 else (low, at_low / 2)
        high, at_high = point, value
    return point


def nearest_root(function: Callable[[Numeric], Numeric], trials: FloatArray, near: float) -> float | None:
    """Return the root nearest to `near` that the ascending trial values bracket, or None.

    >>> round(nearest_root(lambda x: x * x - 2, np.array([-9.0, 0.0, 9.0]), 5), 12)
    1.414213562373
    """
    values = function(trials)
    signs = np.sign(values)
    brackets = np.flatnonzero((signs[:-1] * signs[1:] <= 0) & (signs[:-1] != signs[1:]))
    if not brackets.size:
        return None
    start = brackets[np.argmin(np.abs(trials[brackets] - near))]
    return _close_in(function, *trials[start : start + 2].tolist(), *values[start : start + 2].tolist())
