"""When a dryer works. Times are hours of solar time."""

import numpy as np

from xlcalc.arrays import MONTH_DAYS, FloatArray, Numeric, floats


def days_worked(working_days: list[float] | None) -> FloatArray:
    """Return each month's working days: those given, up to the month's own; or every day if none are."""
    return np.minimum(working_days or 31, MONTH_DAYS)


def _worked_by(time: Numeric, start: Numeric, hours: Numeric) -> FloatArray:
    since_start = floats(time) - start
    days = np.floor(since_start / 24)
    return days * hours + np.minimum(since_start - 24 * days, hours)


def hours_worked(edges: Numeric, start: Numeric, hours: Numeric) -> FloatArray:
    """Return the working time between each pair of times along the last axis. A shift may run past midnight.

    >>> hours_worked([0, 6, 12, 18, 24], 20, 12).tolist()
    [6.0, 2.0, 0.0, 4.0]
    """
    return np.diff(_worked_by(edges, start, hours), axis=-1)
