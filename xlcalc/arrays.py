"""Array types, helpers and calendar constants that the other packages share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
#: A number or an array of them. Kernels broadcast, so a leading axis of scenarios is one call.
Numeric = Any

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], dtype=float)
KELVIN = 273.15
MJ_PER_KWH = 3.6


def floats(value: Numeric) -> FloatArray:
    """Return `value` as an array of floats, without a copy where it already is one."""
    return np.asarray(value, dtype=np.float64)


def with_last_axis(value: Numeric) -> FloatArray:
    """Return `value` with a last axis of one, so that it broadcasts along months, hours or years."""
    return np.asarray(value, dtype=np.float64)[..., np.newaxis]


def by_scenario(value: Numeric) -> Numeric:
    """Return what `with_last_axis` does, but leave one number as a number, with which sums are much quicker."""
    return np.float64(value) if isinstance(value, float | int) else with_last_axis(value)


def summed(values: FloatArray) -> FloatArray:
    """Return the sum along the last axis. Over many short rows, `sum` takes up to four times as long."""
    return np.einsum("...i->...", values)


def safe_divide(top: Numeric, bottom: Numeric, otherwise: Numeric = 0.0) -> FloatArray:
    """Return top / bottom, and `otherwise` where the bottom is zero."""
    bottom = floats(bottom)
    if np.count_nonzero(bottom) == bottom.size and isinstance(otherwise, float):
        return floats(top / bottom)
    zero = bottom == 0
    return np.where(zero, otherwise, floats(top) / np.where(zero, 1.0, bottom))


def frame_rows(frame: Any, blank: Any = None) -> list[list[Any]]:
    """Return a DataFrame's cells as rows of plain values, with `blank` for those that are missing."""
    return frame.astype(object).where(frame.notna(), blank).to_numpy().tolist()


def months_where(flags: Any) -> str:
    """Return the flagged months in words, or nothing if there are none."""
    names = [month for month, flagged in zip(MONTHS, flags, strict=True) if flagged]
    return "every month" if len(names) == len(MONTHS) else ", ".join(names)
