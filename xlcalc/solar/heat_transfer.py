"""Heat-transfer coefficients of a flat-plate air heater [W/m²K]. Temperatures are in kelvin."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats

STEFAN_BOLTZMANN = 5.670374e-8
AIR_HEAT_CAPACITY = 1007.0  # J/kg K
AIR_GAS_CONSTANT = 287.05  # J/kg K
GRAVITY = 9.80665
_PRANDTL = 0.71

#: A loss coefficient in given surroundings, as a function of the plate's temperature.
Loss = Callable[[Numeric], FloatArray]


def air_viscosity(temperature: Numeric) -> FloatArray:
    """Return the viscosity of air [Pa s], by Sutherland's law."""
    return 1.458e-6 * temperature * np.sqrt(temperature) / (temperature + 110.4)


def air_conductivity(temperature: Numeric) -> FloatArray:
    """Return the thermal conductivity of air [W/m K]."""
    return air_viscosity(temperature) * AIR_HEAT_CAPACITY / _PRANDTL


def wind_coefficient(wind_speed: Numeric) -> FloatArray:
    """Return McAdams' 5.7 + 3.8 V, held to 40, the most that Klein's top-loss equation was fitted to."""
    return np.minimum(5.7 + 3.8 * floats(wind_speed), 40.0)


def radiation_coefficient(first: Numeric, second: Numeric, emittance: Numeric, other_emittance: Numeric) -> FloatArray:
    """Return the coefficient of radiation between two parallel surfaces."""
    exchange = STEFAN_BOLTZMANN / (1 / emittance + 1 / other_emittance - 1)
    return (first * first + second * second) * (first + second) * exchange


def top_loss(
    ambient: Numeric, slope: Numeric, wind: Numeric, covers: Numeric, plate_emittance: Numeric, cover_emittance: Numeric
) -> Loss:
    """Return Klein's top-loss coefficient (equation 6.4.9). `wind` is a coefficient, not a speed.

    >>> float(top_loss(283.15, 45, 10, 1, 0.95, 0.88)(373.15).round(1))
    6.6
    """
    f = (1 + (0.089 - 0.1166 * plate_emittance) * wind) * (1 + 0.07866 * covers)
    c = 520 * (1 - 0.000051 * np.minimum(slope, 70.0) ** 2)
    resistance = (
        1 / (plate_emittance + 0.00591 * covers * wind)
        + (2 * covers - 1 + 0.133 * plate_emittance + f) / cover_emittance
        - covers
    )
    gaps, outer, exchange = covers + f, 1 / wind, STEFAN_BOLTZMANN / resistance

    def at(plate: Numeric) -> FloatArray:
        inner = covers / c * plate * (np.maximum(plate - ambient, 1e-3) / gaps) ** (43.0 / plate - 0.430)
        return 1 / (inner + outer) + (plate * plate + ambient * ambient) * (plate + ambient) * exchange

    return at


@lru_cache(maxsize=64)
def _wind_of_greatest_loss(covers: int, plate_emittance: float, cover_emittance: float) -> float:
    winds = np.linspace(5.7, 40.0, 344)
    return float(winds[np.argmax(top_loss(300.0, 15.0, winds, covers, plate_emittance, cover_emittance)(320.0))])


def top_loss_in_any_wind(
    ambient: Numeric, slope: Numeric, wind: Numeric, covers: int, plate_emittance: float, cover_emittance: float
) -> Loss:
    """Return `top_loss`, mended for strong wind.

    Over a selective plate Klein's fit peaks, near 5 m/s under one cover, and then falls. Past the peak, the wind here
    goes on lowering the outer cover's resistance and changes nothing else.
    """
    fitted = np.minimum(wind, _wind_of_greatest_loss(covers, plate_emittance, cover_emittance))
    loss = top_loss(ambient, slope, fitted, covers, plate_emittance, cover_emittance)
    if (fitted == wind).all():
        return loss
    radiation = radiation_coefficient(ambient, ambient, cover_emittance, 1.0)
    lowered = 1 / (fitted + radiation) - 1 / (wind + radiation)
    return lambda plate: 1 / (1 / loss(plate) - lowered)


def open_plate_convection(wind_speed: Numeric) -> FloatArray:
    """Return Watmuff's 2.8 + 3.0 V. Unlike McAdams', it leaves radiation out."""
    return 2.8 + 3.0 * floats(wind_speed)


def sky_deficit(ambient: Numeric) -> FloatArray:
    """Return what a black surface at the air's temperature radiates to a clear sky, net [W/m²], by Swinbank's sky."""
    return STEFAN_BOLTZMANN * np.maximum(ambient**4 - (0.0552 * ambient**1.5) ** 4, 0.0)


def channel_convection(flow: Numeric, width: Numeric, depth: Numeric, temperature: Numeric) -> FloatArray:
    """Return the coefficient between a channel's wall and `flow` [kg/s] of air.

    Kays' Nu = 0.0158 Re^0.8 for one heated side, and no less than the laminar 5.4.
    """
    diameter, viscosity = 2 * width * depth / (width + depth), air_viscosity(temperature)
    reynolds = flow * (diameter / (width * depth) / viscosity)
    return np.maximum(0.0158 * reynolds**0.8, 5.4) * (viscosity * (AIR_HEAT_CAPACITY / _PRANDTL / diameter))


def gap_convection(hot: Numeric, cold: Numeric, spacing: float, slope: float, pressure: float) -> FloatArray:
    """Return Hollands' coefficient of free convection between a tilted plate and the cover above it."""
    mean = (hot + cold) / 2
    kinematic = air_viscosity(mean) * AIR_GAS_CONSTANT * mean / pressure
    tilt = np.radians(min(slope, 75.0))
    rayleigh = GRAVITY * (hot - cold) / mean * spacing**3 * _PRANDTL / kinematic**2
    upright = np.maximum(rayleigh * np.cos(tilt), 1708.0)
    nusselt = (
        1
        + 1.44 * (1 - 1708 * np.sin(1.8 * tilt) ** 1.6 / upright) * (1 - 1708 / upright)
        + np.maximum(np.cbrt(upright / 5830) - 1, 0.0)
    )
    return nusselt * air_conductivity(mean) / spacing


def plate_to_air(convection: Numeric, radiation: Numeric) -> FloatArray:
    """Return the coefficient from plate to air: directly, and by way of the channel's floor."""
    return convection + convection * radiation / (convection + radiation)


def hole_flow(
    suction: Numeric, diameter: Numeric, pitch: Numeric, temperature: Numeric
) -> tuple[FloatArray, FloatArray]:
    """Return the porosity of a plate with holes in triangles, and their Reynolds number at `suction` [kg/s m²]."""
    porosity = 0.907 * (floats(diameter) / pitch) ** 2
    return porosity, suction / porosity * diameter / air_viscosity(temperature)


def perforated_effectiveness(suction: Numeric, diameter: Numeric, pitch: Numeric, temperature: Numeric) -> FloatArray:
    """Return the share of a perforated plate's temperature rise that the air drawn through it gains (Kutscher 1994).

    His term for a cross wind is left out. It would credit wind with a gain that a gusty site may not deliver.
    """
    porosity, reynolds = hole_flow(suction, diameter, pitch, temperature)
    coefficient = 2.75 * (pitch / diameter) ** -1.2 * reynolds**0.43 * air_conductivity(temperature) / diameter
    return -np.expm1(-coefficient * (1 - porosity) / (suction * AIR_HEAT_CAPACITY))
