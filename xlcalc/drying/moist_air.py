"""Moist air for whole arrays, by the ASHRAE *Handbook of Fundamentals*. Temperatures in °C, pressures in Pa."""

import numpy as np

from xlcalc.arrays import KELVIN, FloatArray, Numeric, floats

_MASS_RATIO = 0.621945  # of water to dry air, mole for mole


def pressure_at(elevation: Numeric) -> FloatArray:
    """Return the standard atmosphere's pressure at an elevation [m]."""
    return 101325 * (1 - 2.25577e-5 * floats(elevation)) ** 5.2559


def saturation_pressure(temperature: Numeric) -> FloatArray:
    """Return the vapour pressure over liquid water (Hyland and Wexler), as weather records use even below 0 °C."""
    t = floats(temperature) + KELVIN
    series = 1.3914993 + t * (-4.8640239e-2 + t * (4.1764768e-5 - 1.4452093e-8 * t))
    return np.exp(-5.8002206e3 / t + series + 6.5459673 * np.log(t))


def humidity_ratio(temperature: Numeric, relative_humidity: Numeric, pressure: Numeric) -> FloatArray:
    """Return kg of vapour for each kg of dry air. Near and past boiling the air's capacity is merely very large."""
    vapour = np.minimum(relative_humidity * saturation_pressure(temperature), 0.99 * pressure)
    return _MASS_RATIO * vapour / (pressure - vapour)


def relative_humidity(temperature: Numeric, humidity: Numeric, pressure: Numeric) -> FloatArray:
    """Return the relative humidity, as a fraction, of air with the given humidity ratio."""
    return pressure * humidity / (_MASS_RATIO + humidity) / saturation_pressure(temperature)


def humid_heat(humidity: Numeric) -> FloatArray:
    """Return the heat capacity of moist air [J/K for each kg of dry air]."""
    return 1006 + 1860 * floats(humidity)


def latent_heat(temperature: Numeric) -> FloatArray:
    """Return the latent heat of free water [MJ/kg]: 2.501 − 0.002361 T, as in FAO paper 56."""
    return 2.501 - 0.002361 * floats(temperature)


def ambient_temperature(mean: Numeric, daily_range: Numeric, solar_time: Numeric) -> FloatArray:
    """Return the air temperature at an hour of the day, as a cosine that peaks at 15:00."""
    return mean + daily_range / 2 * np.cos((solar_time - 15) * np.pi / 12)


def density(temperature: Numeric, pressure: Numeric) -> FloatArray:
    """Return the density of dry air [kg/m³]."""
    return pressure / (287.05 * (floats(temperature) + KELVIN))


def adiabatic_exhaust(
    temperature: Numeric, humidity: Numeric, relative: Numeric, pressure: Numeric
) -> tuple[FloatArray, FloatArray]:
    """Return the temperature and humidity ratio of air that has cooled, by evaporating water, to a relative humidity.

    No heat is gained or lost, and the water starts at the exhaust's temperature.
    """

    def taken_up(exhaust: Numeric) -> FloatArray:
        return humid_heat(humidity) * (temperature - exhaust) / (2.501e6 - 2326 * exhaust)

    exhaust = np.minimum(temperature, 60.0) + 0 * floats(humidity * relative)
    for _ in range(5):  # Newton's method, on the logarithm of the vapour pressure, which is nearly straight
        wetter = np.maximum(humidity + taken_up(exhaust), 1e-9)
        gap = np.log(relative_humidity(exhaust, wetter, pressure) / relative)
        slope = (
            -humid_heat(humidity) / 2.4e6 * _MASS_RATIO / (wetter * (_MASS_RATIO + wetter))
            - 5280 / (exhaust + KELVIN) ** 2
        )
        exhaust = np.minimum(exhaust - np.clip(gap / slope, -40, 40), temperature)
    return exhaust, humidity + taken_up(exhaust)
