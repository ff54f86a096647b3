"""The best size of dryer, and what the sizes around it are worth."""

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.methods.business.capacity import area_for_all
from xlcalc.appraisal.methods.business.choices import PRICED
from xlcalc.appraisal.methods.business.project import candidates
from xlcalc.arrays import FloatArray
from xlcalc.inputs.schema import Values

SIZES_SHOWN = 25
LARGEST_AREA = 1e6
_TRIED_AT_ONCE = 100


def _best_at_scope(values: Values, sun: FloatArray, scope: int, largest: float) -> tuple[float, float]:
    """Return the greatest net present value of one of the candidates, and its area."""
    step = if_blank(values["unit_area"], 1.0)
    low, high = 1.0, max(np.ceil(largest / step), 1.0)
    while True:
        counts = np.unique(np.geomspace(low, high, _TRIED_AT_ONCE).round())
        worths = candidates(values, sun, counts * step)[scope].npv
        best = int(np.argmax(worths))
        if counts.size == high - low + 1:
            return float(worths[best]), float(counts[best] * step)
        low, high = counts[max(best - 1, 0)], counts[min(best + 1, counts.size - 1)]


def best_area(values: Values, sun: FloatArray) -> float:
    """Return the whole number of units, or else of m², with the greatest net present value."""
    if not PRICED.holds(values):  # a known income is that of the dryer as it is
        return values["dryer_area"]
    largest = min(area_for_all(values, sun), LARGEST_AREA)
    each = (_best_at_scope(values, sun, scope, largest) for scope in range(len(candidates(values, sun, 1.0))))
    return max(each, key=lambda found: found[0])[1]


def sweep(values: Values, sun: FloatArray, area: float, best: float) -> dict[str, FloatArray]:
    if not PRICED.holds(values):
        areas = np.array([area])
    else:
        step = if_blank(values["unit_area"], 1.0)
        top = max(2 * max(area, best) / step, SIZES_SHOWN if values["unit_area"] is None else 6)
        areas = np.linspace(1, top, SIZES_SHOWN).round() * step
        if best not in areas:
            areas[np.argmin(np.abs(areas - best))] = best
        areas = np.unique(areas)
    projects = candidates(values, sun, areas)
    worths = np.array([each.npv for each in projects])
    masses = np.array([each.drying.total("processed").sum(axis=-1) for each in projects])
    chosen = worths.argmax(axis=0), np.arange(areas.size)
    return {"area": areas, "processed_mass": masses[chosen], "project_npv": worths[chosen]}
