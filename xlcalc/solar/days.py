"""A month as a few kinds of day, from dull to clear, each as likely as the others."""

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats, safe_divide, with_last_axis
from xlcalc.solar.geometry import extraterrestrial, sunset_angle
from xlcalc.solar.radiation import has_usable_beam

KINDS = 5
_DULLEST = 0.05
_CLEARNESS_LIMITS = (0.02, 0.85)  # of a fifth of a month's days, when they are spread wider than usual
_MIDDLES = (np.arange(KINDS)[:, None] + 0.5) / KINDS


def daily_clearness(mean: Numeric) -> FloatArray:
    """Return each kind of day's clearness index, on an axis before that of the months. Their mean is `mean`.

    The distribution is Bendt, Collares-Pereira and Rabl's, with Hollands and Huget's clearest day and Herzog's
    exponent. It was found for means of 0.3 to 0.7, so beyond those the nearest one's spread is scaled.

    >>> daily_clearness([0.5]).round(2).ravel().tolist()
    [0.2, 0.4, 0.54, 0.64, 0.72]
    """
    actual = floats(mean)[..., None, :]
    usual = np.clip(actual, 0.3, 0.7)
    clearest = 0.6313 + 0.267 * usual - 11.9 * (usual - 0.75) ** 8
    span = clearest - _DULLEST
    skew = span / (clearest - usual)
    exponent = -1.498 + (1.184 * skew - 27.182 * np.exp(-1.5 * skew)) / span
    exponent = np.where(np.abs(exponent) < 1e-6, 1e-6, exponent)
    kinds = _DULLEST + np.log1p(_MIDDLES * np.expm1(exponent * span)) / exponent
    return kinds * actual / kinds.mean(axis=-2, keepdims=True)


def spread_at_latitude(latitude: float) -> float:
    """Return how much the days differ, over how much `daily_clearness` makes them. In the tropics they are more alike.

    The line is the least-squares fit to the daily records of 57 stations of the DSSAT crop model, which scatter about
    it by 0.16.

    >>> round(spread_at_latitude(7.4), 2), spread_at_latitude(-52)
    (0.63, 0.96)
    """
    return min(0.555 + 0.0102 * abs(latitude), 0.96)


def with_spread(clearness: FloatArray, latitude: float, spread: Numeric | None) -> FloatArray:
    """Draw the kinds of day towards their mean, or away from it.

    `spread` is each month's standard deviation over its mean, and is met as far as a sky can be that dull and that
    clear. If it is not known, the latitude decides.
    """
    mean = clearness.mean(axis=-2, keepdims=True)
    apart = clearness - mean
    if spread is None:
        return mean + spread_at_latitude(latitude) * apart
    wanted = floats(spread) * mean / clearness.std(axis=-2, keepdims=True)
    dullest, clearest = _CLEARNESS_LIMITS
    widest = np.minimum((dullest - mean) / apart[..., :1, :], (clearest - mean) / apart[..., -1:, :])
    return mean + np.minimum(wanted, np.maximum(widest, 1.0)) * apart


def daily_diffuse_share(latitude: float, clearness: FloatArray) -> FloatArray:
    """Return the diffuse share of one day's irradiation (Erbs, Klein and Duffie's daily correlation)."""
    k = clearness
    short_days = np.where(k < 0.715, 1 + k * (-0.2727 + k * (2.4495 + k * (-11.9514 + 9.3879 * k))), 0.143)
    long_days = np.where(k < 0.722, 1 + k * (0.2832 + k * (-2.5557 + 0.8448 * k)), 0.175)
    diffuse = np.minimum(np.where(sunset_angle(latitude) <= 81.4, short_days, long_days), 1.0)
    beam = (1 - diffuse) * safe_divide(np.minimum(k, 0.8), k)  # as for a month, light beyond 0.8 is twilight
    return 1 - beam * has_usable_beam(latitude)


def hourly_scatter(clearness: FloatArray) -> FloatArray:
    """Return the standard deviation of an hour's light about its trend, as a share of it (Graham and Hollands)."""
    return safe_divide(0.16 * np.sin(np.pi * np.minimum(clearness, 0.9) / 0.9), clearness)


class Days:
    """The kinds of day of each month. Arrays end in the axes kinds, months and one for the hours."""

    def __init__(self, latitude: float, irradiation: FloatArray, spread: Numeric | None = None) -> None:
        mean = safe_divide(irradiation, extraterrestrial(latitude), 0.5)
        clearness = with_spread(daily_clearness(np.maximum(mean, 1e-6)), latitude, spread)
        #: A day's light over the month's mean.
        self.brightness = with_last_axis(clearness / clearness.mean(axis=-2, keepdims=True))
        self.irradiation = self.brightness * irradiation[..., None, :, None]  # MJ/m² on the horizontal
        self.diffuse = with_last_axis(daily_diffuse_share(latitude, clearness))
        self.scatter = with_last_axis(hourly_scatter(clearness))
