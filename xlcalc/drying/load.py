"""The heat that drying takes. Moisture is a wet-basis fraction."""

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats, safe_divide
from xlcalc.drying import moist_air


def water_removed(wet_mass: Numeric, initial: Numeric, final: Numeric) -> FloatArray:
    """Return the water [kg] driven from `wet_mass` [kg] between two moisture contents.

    >>> float(water_removed(50_000, 0.30, 0.15).round(2))
    8823.53
    """
    return floats(wet_mass) * (initial - final) / (1 - final)


def water_pick_up(
    humidity: Numeric, drying: Numeric, exhaust: Numeric, equilibrium_humidity: Numeric, pressure: Numeric
) -> FloatArray:
    """Return the water [kg] that each kg of air carries off; zero or less if it can carry none.

    Air of the given humidity ratio enters at `drying` °C and leaves at `exhaust` °C. It can take up no more than
    brings it to equilibrium with the crop, and no more than its own cooling pays for.
    """
    room = moist_air.humidity_ratio(exhaust, equilibrium_humidity, pressure) - humidity
    paid_for = moist_air.humid_heat(humidity) * 1e-6 * (drying - exhaust) / moist_air.latent_heat(exhaust)
    return np.minimum(room, paid_for)


def air_heat(
    ambient: Numeric,
    relative_humidity: Numeric,
    drying: Numeric,
    exhaust: Numeric,
    equilibrium_humidity: Numeric,
    pressure: Numeric,
) -> FloatArray:
    """Return the heat [MJ] to warm the air that removes 1 kg of water; NaN where no amount of air would do.

    It is never less than the latent heat: no credit is taken for ambient air that is warmer than the exhaust.
    """
    humidity = moist_air.humidity_ratio(ambient, relative_humidity, pressure)
    pick_up = np.maximum(water_pick_up(humidity, drying, exhaust, equilibrium_humidity, pressure), 0.0)
    heat = safe_divide(moist_air.humid_heat(humidity) * 1e-6 * (drying - ambient), pick_up, np.nan)
    return np.maximum(heat, moist_air.latent_heat(exhaust))


def chung_pfost_moisture(
    temperature: Numeric, relative_humidity: Numeric, e: Numeric, f: Numeric, c: Numeric
) -> FloatArray:
    """Return the equilibrium moisture, wet basis, from the dry-basis Chung-Pfost equation E − F ln(−(T + C) ln RH)."""
    dry_basis = np.maximum(e - f * np.log(-(floats(temperature) + c) * np.log(relative_humidity)), 0.0)
    return dry_basis / (1 + dry_basis)


def henderson_moisture(temperature: Numeric, relative_humidity: Numeric, a: float, b: float, c: float) -> FloatArray:
    """Return the equilibrium moisture, wet basis, from RH = 1 − exp(−A (T + C) M^B), where M is in % dry basis."""
    dry_basis = (-np.log1p(-floats(relative_humidity)) / (a * (temperature + c))) ** (1 / b) / 100
    return dry_basis / (1 + dry_basis)
