"""The spread of a result when its inputs are uncertain, by Latin hypercube sampling."""

from collections.abc import Mapping
from statistics import NormalDist
from typing import Any

import numpy as np

from xlcalc.appraisal.studies.sensitivity import Model
from xlcalc.arrays import FloatArray, safe_divide

BINS = 20
_CHUNK = 1000  # draws at a time, which keeps memory flat and the work in cache

#: Low and high, by input.
Ranges = Mapping[str, tuple[float, float]]


def triangular(probability: FloatArray, low: float, likely: float, high: float) -> FloatArray:
    """Return the quantiles of a triangular distribution, which may have no width at all."""
    width = high - low
    rising = low + np.sqrt(probability * width * (likely - low))
    falling = high - np.sqrt((1 - probability) * width * (high - likely))
    return np.where(probability < safe_divide(likely - low, width), rising, falling)


def latin_hypercube(count: int, dimensions: int, seed: int) -> FloatArray:
    """Return probabilities with one in each of `count` equal strata of every column: the sample that scipy's gives."""
    random = np.random.default_rng(seed).spawn(1)[0]
    within = random.uniform(size=(count, dimensions))
    strata = np.array([random.permutation(count) + 1 for _ in range(dimensions)])
    return (strata.T - within) / count


def _normal_quantiles(probability: FloatArray) -> FloatArray:
    return np.fromiter(map(NormalDist().inv_cdf, np.minimum(probability, 1 - 1e-16).tolist()), float)


def draw(model: Model, ranges: Ranges, scatter: Mapping[str, float], count: int, seed: int) -> FloatArray:
    """Return the net benefit of each draw; NaN for one whose inputs contradict each other.

    Inputs are independent. One in `ranges` is triangular. One in `scatter` is also multiplied by a normal factor with
    mean 1 and that standard deviation.
    """
    sample = latin_hypercube(count, max(len(ranges) + len(scatter), 1), seed)
    results = np.empty(count)
    for start in range(0, count, _CHUNK):
        columns = iter(sample[start : start + _CHUNK].T)
        changes = {}
        for name, (low, high) in ranges.items():
            values = triangular(next(columns), low, model.base[name], high)
            changes[name] = values.round() if model.schema.inputs[name].kind == "whole" else values
        for name, deviation in scatter.items():
            factor = np.maximum(1 + deviation * _normal_quantiles(next(columns)), 0.0)
            changes[name] = changes.get(name, model.base[name]) * factor
        results[start : start + _CHUNK] = model.at(changes)
    return results


def percentiles(results: FloatArray, *points: float) -> FloatArray:
    """Return what `numpy.percentile` does. That loads numpy's masked arrays, which is slow.

    >>> percentiles(np.array([4.0, 1.0, 2.0]), 10, 50).tolist()
    [1.2, 2.0]
    """
    return np.interp(np.array(points) / 100 * (results.size - 1), np.arange(results.size), np.sort(results))


def histogram(results: FloatArray) -> dict[str, Any]:
    """Return equal classes of the result, and the shares of all draws in each that lose and that gain."""
    low, high = results.min(), results.max()
    margin = 0.0 if high - low > 1e-9 * abs(high) else max(1.0, abs(high) * 1e-3)
    edges = np.linspace(low - margin, high + margin, BINS + 1)
    loss, gain = (np.histogram(results[side], edges)[0] / results.size for side in (results < 0, results >= 0))
    return {"middle": (edges[:-1] + edges[1:]) / 2, "loss_share": loss, "gain_share": gain}
