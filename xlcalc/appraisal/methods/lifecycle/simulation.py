"""Twelve months of heat load and solar heat. Any single-valued input may be an array of scenarios."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcalc.appraisal.collector_inputs import built_collector
from xlcalc.appraisal.method import if_blank
from xlcalc.arrays import MONTH_DAYS, MONTHS, FloatArray, Numeric, floats, safe_divide, with_last_axis
from xlcalc.climate.inputs import WIND_AT_2_M, irradiation_of, monthly_or_assumed
from xlcalc.drying import load as drying
from xlcalc.drying import moist_air
from xlcalc.errors import NoAnswerError
from xlcalc.inputs.schema import Values
from xlcalc.roots import nearest_root
from xlcalc.solar import geometry
from xlcalc.solar.collector import Collector, Performance, RatedCollector
from xlcalc.solar.heat_transfer import AIR_HEAT_CAPACITY
from xlcalc.solar.radiation import Exposure, Sky, Surface

# Losses are worked out at the irradiance under which the heat arrives. For a sine-shaped day, the mean weighted by
# energy is π²/8 times the mean over the hours of daylight.
_ENERGY_WEIGHTING = np.pi**2 / 8
_LARGEST_AREA = 1e6  # m²


@dataclass(frozen=True)
class Dryer:
    """A site, a load and a collector design, at any area. Heat is in MJ, with months along the last axis."""

    values: Values

    @cached_property
    def wet_mass(self) -> FloatArray:
        return floats(self.values["wet_mass"] or [0] * len(MONTHS)) * with_last_axis(self.values["throughput_factor"])

    @cached_property
    def water(self) -> FloatArray:
        moisture = with_last_axis(self.values["initial_moisture"]), with_last_axis(self.values["final_moisture"])
        return np.maximum(drying.water_removed(self.wet_mass, *moisture), 0.0)

    @cached_property
    def load(self) -> FloatArray:
        """The heat needed; NaN in a month whose air is too humid to dry the crop."""
        values = self.values
        if values["monthly_load"] is not None:
            return floats(values["monthly_load"]) * with_last_axis(values["throughput_factor"])
        exhaust = with_last_axis(values["exhaust_temperature"])
        if values["load_model"] == "latent":
            return self.water * moist_air.latent_heat(exhaust)
        heat = drying.air_heat(
            floats(values["temperature"]),
            floats(values["humidity"]) / 100,
            with_last_axis(if_blank(values["drying_temperature"], values["safe_temperature"])),
            exhaust,
            with_last_axis(values["equilibrium_humidity"]),
            moist_air.pressure_at(values["elevation"] or 0.0),
        )
        return np.where(self.water > 0, self.water * heat, 0.0)

    def require_load(self) -> None:
        if humid := [month for month, load in zip(MONTHS, self.load, strict=True) if np.isnan(load)]:
            raise NoAnswerError(
                f"load_model: in {', '.join(humid)} the outside air already holds more water than the exhaust would, "
                "so it cannot dry the crop. Raise exhaust_temperature or equilibrium_humidity."
            )

    @cached_property
    def collector(self) -> Collector:
        if self.values["rated_gain"] is None:
            return built_collector(self.values)
        return RatedCollector(*(self.values[f"rated_{name}"] for name in ("gain", "loss", "flow", "modifier")))

    @cached_property
    def sky(self) -> Sky:
        horizontal = irradiation_of(self.values) * with_last_axis(self.values["sunshine_factor"])
        return Sky.of(self.values["latitude"], horizontal, self.values["ground_reflectance"])

    @cached_property
    def surface(self) -> Surface:
        return Surface(self.values["latitude"], self.values["collector_slope"], self.values["collector_azimuth"])

    @cached_property
    def _exposure(self) -> Exposure:
        return self.surface.accepted(self.collector.acceptance)

    @cached_property
    def absorbed(self) -> FloatArray:
        """MJ/m² a day."""
        return self._exposure.daily(self.sky)

    def _ambient(self, solar_time: Numeric) -> FloatArray:
        mean, daily_range = floats(self.values["temperature"]), monthly_or_assumed(self.values, "daily_range")
        return moist_air.ambient_temperature(mean, daily_range, solar_time)

    def performance(self, area: Numeric) -> Performance:
        values = self.values
        irradiance = _ENERGY_WEIGHTING * safe_divide(
            self.absorbed * 1e6, geometry.day_length(values["latitude"]) * 3600
        )
        wind = WIND_AT_2_M * monthly_or_assumed(values, "wind_speed")
        flow, slope = values["air_flow"], values["collector_slope"]
        return self.collector.performance(area, flow, slope, irradiance, self._ambient(12.0), wind)

    def solar(self, area: Numeric, performance: Performance | None = None) -> FloatArray:
        """Return the solar heat that is used: what the array gives, up to each month's load."""
        removal = (performance or self.performance(area)).removal_factor
        return np.minimum(with_last_axis(area) * removal * self.absorbed * MONTH_DAYS, self.load)

    def delivered(self, area: Numeric, performance: Performance | None = None) -> FloatArray:
        """Return the solar heat that the appraisal counts: a known fraction of the load if one is given."""
        known = self.values["solar_fraction"]
        return self.solar(area, performance) if known is None else with_last_axis(known) * self.load

    def fraction(self, area: Numeric) -> FloatArray:
        return self.solar(area).sum(axis=-1) / self.load.sum(axis=-1)

    def hottest_outlet(self, area: float, performance: Performance) -> FloatArray:
        """Return the highest outlet temperature [°C] of each month's mean day."""
        times, absorbed = self._exposure.hourly(self.sky)
        gain = area * performance.removal_factor / (self.values["air_flow"] * AIR_HEAT_CAPACITY)
        return (self._ambient(times.T) + gain * absorbed.T).max(axis=0)

    def area_for(self, target: float) -> float | None:
        """Return the least area [m²] that reaches a yearly solar fraction, or None if no area does."""
        trials = np.concatenate([[1e-9], np.geomspace(0.1, _LARGEST_AREA, 36)])
        return nearest_root(lambda area: self.fraction(area) - min(target, 1 - 1e-9), trials, 0.0)

    def best_slope(self, area: float) -> float:
        """Return the whole slope that gives the most useful heat; of equals, the nearest to the present one."""
        slopes = np.arange(91.0)
        heat = Dryer(self.values | {"collector_slope": slopes}).solar(area).sum(axis=-1)
        best = slopes[heat >= heat.max() * (1 - 1e-12)]
        return float(best[np.argmin(np.abs(best - self.values["collector_slope"]))])
