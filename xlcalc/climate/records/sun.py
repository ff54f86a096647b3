"""The sun at a moment of the clock, by Spencer's series (1971). The simulation itself needs only solar time."""

import numpy as np

from xlcalc.arrays import FloatArray, Numeric


def _turn(day: Numeric) -> FloatArray:
    return 2 * np.pi * (np.asarray(day, dtype=float) - 1) / 365


def equation_of_time(day: Numeric) -> FloatArray:
    """Return the hours by which the sun is ahead of mean time on a day of the year."""
    turn = _turn(day)
    first = 0.001868 * np.cos(turn) - 0.032077 * np.sin(turn)
    second = -0.014615 * np.cos(2 * turn) - 0.040849 * np.sin(2 * turn)
    return (first + second) * 12 / np.pi


def height_of_sun(latitude: float, day: Numeric, solar_time: Numeric) -> FloatArray:
    """Return the sine of the sun's elevation, which is negative at night.

    >>> round(float(height_of_sun(23.45, 172, 12)), 4)
    1.0
    """
    turn, north = _turn(day), np.radians(latitude)
    declination = 0.006918 - 0.399912 * np.cos(turn) + 0.070257 * np.sin(turn)
    declination += -0.006758 * np.cos(2 * turn) + 0.000907 * np.sin(2 * turn)
    declination += -0.002697 * np.cos(3 * turn) + 0.00148 * np.sin(3 * turn)
    hour_angle = np.pi / 12 * (np.asarray(solar_time) - 12)
    return np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(hour_angle)
