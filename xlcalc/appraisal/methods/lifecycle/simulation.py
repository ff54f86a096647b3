"""Twelve months of heat load and solar heat, by the published monthly method.

Any single-valued input may be an array of scenarios. Heat is in MJ, with months along the last axis.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.groups.collector import built_collector
from xlcalc.appraisal.groups.fuel import fuel_energy
from xlcalc.arrays import (
    KELVIN,
    MONTH_DAYS,
    MONTHS,
    FloatArray,
    Numeric,
    by_scenario,
    floats,
    months_where,
    safe_divide,
    with_last_axis,
)
from xlcalc.climate.inputs import WIND_AT_2_M, irradiation_of, monthly_or_assumed
from xlcalc.drying import load as drying
from xlcalc.drying import moist_air
from xlcalc.drying.schedule import days_worked, hours_worked
from xlcalc.errors import NoAnswerError
from xlcalc.inputs.schema import Values
from xlcalc.solar import geometry
from xlcalc.solar.collector import (
    PASSES,
    Collector,
    Conditions,
    Performance,
    RatedCollector,
    Response,
    Stream,
    TranspiredPlate,
)
from xlcalc.solar.ducts import Channel
from xlcalc.solar.heat_transfer import sky_deficit
from xlcalc.solar.radiation import STEPS, Exposure, Sky, Surface

# Losses are worked out at the irradiance under which the heat arrives. For a sine-shaped day, the mean weighted by
# energy is π²/8 times the mean over the hours of daylight.
_ENERGY_WEIGHTING = np.pi**2 / 8
#: Of the inputs that a study may vary, those that turn the collector, and those that build it.
FACING = ("collector_slope", "collector_azimuth")
BUILD = ("cover_thickness", "cover_spacing", "channel_depth", "back_insulation", "edge_insulation", "rated_gain",
         "rated_loss")  # fmt: skip


class Layout(NamedTuple):
    """An array as it is built. Each field is one for each scenario."""

    area: Numeric  # m²
    flow: Numeric  # kg/s that its fan is set to
    rows: Numeric


@dataclass(frozen=True)
class Dryer:
    """A site, a load and a kind of collector, in any layout."""

    values: Values
    steps: int = STEPS  # from sunrise to sunset

    #: The parts that are slow to work out, each with the inputs of a study that it rests on.
    _RESTS_ON: ClassVar[dict[str, tuple[str, ...]]] = {
        "pressure": (),
        "humidity": (),
        "daylight": (),
        "_taken_up": ("drying_temperature", "equilibrium_humidity"),
        "_hours_in_daylight": ("hours_per_day",),
        "sky": ("sunshine_factor",),
        "channel": ("drying_temperature", "channel_depth"),
        "collector": BUILD,
        "surface": FACING,
        "exposure": (*FACING, *BUILD),
    }

    def varied(self, values: Values) -> Self:
        """Return this dryer with a study's values. It keeps the parts that those leave as they are."""
        twin, known = type(self)(values, self.steps), vars(self)
        for part, names in self._RESTS_ON.items():
            if part in known and all(values[name] is self.values[name] for name in names):
                vars(twin)[part] = known[part]
        return twin

    @cached_property
    def _throughput(self) -> FloatArray:
        return with_last_axis(self.values["throughput_factor"])

    @cached_property
    def wet_mass(self) -> FloatArray:
        return floats(self.values["wet_mass"] or [0] * len(MONTHS)) * self._throughput

    @cached_property
    def water(self) -> FloatArray:
        moisture = (with_last_axis(self.values[f"{end}_moisture"]) for end in ("initial", "final"))
        return np.maximum(drying.water_removed(self.wet_mass, *moisture), 0.0)

    @cached_property
    def pressure(self) -> FloatArray:
        return moist_air.pressure_at(self.values["elevation"] or 0.0)

    @cached_property
    def humidity(self) -> FloatArray:
        """The outside air's humidity ratio. Air whose humidity is not known is taken as dry."""
        relative = floats(self.values["humidity"] or 0.0) / 100
        return moist_air.humidity_ratio(floats(self.values["temperature"]), relative, self.pressure)

    @cached_property
    def drying_temperature(self) -> FloatArray:
        return with_last_axis(if_blank(self.values["drying_temperature"], self.values["safe_temperature"]))

    @cached_property
    def working_days(self) -> FloatArray:
        return days_worked(self.values["working_days"])

    @cached_property
    def _taken_up(self) -> FloatArray:
        """The kg of water that each kg of heated air can carry off."""
        relative = with_last_axis(self.values["equilibrium_humidity"])
        _, wetter = moist_air.adiabatic_exhaust(self.drying_temperature, self.humidity, relative, self.pressure)
        return np.where(wetter - self.humidity > 1e-5, wetter - self.humidity, 0.0)

    @cached_property
    def air_for_water(self) -> FloatArray:
        """The kg/s that carries a month's water in its working hours; NaN where the heated air can take up none."""
        seconds = self.working_days * with_last_axis(self.values["hours_per_day"]) * 3600
        return np.where(self.water > 0, safe_divide(self.water, self._taken_up * seconds, np.nan), 0.0)

    def _modelled_load(self) -> FloatArray:
        values = self.values
        exhaust = with_last_axis(values["exhaust_temperature"])
        if values["load_model"] == "latent":
            return self.water * moist_air.latent_heat(exhaust)
        outside = floats(values["temperature"]), floats(values["humidity"]) / 100
        relative = with_last_axis(values["equilibrium_humidity"])
        heat = drying.air_heat(*outside, self.drying_temperature, exhaust, relative, self.pressure)
        return np.where(self.water > 0, self.water * heat, 0.0)

    @cached_property
    def load(self) -> FloatArray:
        """The heat needed; NaN in a month whose air is too humid to dry the crop."""
        values = self.values
        if values["monthly_load"] is not None:
            return floats(values["monthly_load"]) * self._throughput
        if values["heat_per_water"] is not None:
            return self.water * with_last_axis(values["heat_per_water"])
        load = self._modelled_load()
        if values["annual_fuel"] is None:
            return load
        known = with_last_axis(values["annual_fuel"] * fuel_energy(values) * values["furnace_efficiency"])
        return known * self._throughput * safe_divide(load, np.nansum(load, axis=-1, keepdims=True))

    def require_load(self) -> None:
        if humid := months_where(np.isnan(self.load)):
            raise NoAnswerError(
                f"load_model: in {humid} the outside air already holds more water than the exhaust would, so it cannot "
                "dry the crop. Raise exhaust_temperature or equilibrium_humidity."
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
        slope, azimuth = self.values["collector_slope"], self.values["collector_azimuth"]
        return Surface(self.values["latitude"], slope, azimuth, steps=self.steps)

    @cached_property
    def exposure(self) -> Exposure:
        return self.surface.accepted(self.collector.acceptance)

    @cached_property
    def daylight(self) -> FloatArray:
        """Hours from sunrise to sunset."""
        return geometry.day_length(self.values["latitude"])

    @cached_property
    def sky_loss(self) -> FloatArray:
        """W/m² that the plate radiates to a clear sky, over and above its loss to the air."""
        view = (1 + np.cos(np.radians(with_last_axis(self.values["collector_slope"])))) / 2
        return self.collector.sky_emittance * view * sky_deficit(self.ambient(12.0) + KELVIN)

    @cached_property
    def absorbed(self) -> FloatArray:
        """MJ/m² a day, less what goes to the sky, which is taken as clear for the share of light that is beam."""
        absorbed = self.exposure.daily(self.sky)
        if not self.collector.sky_emittance:
            return absorbed
        return np.maximum(absorbed - self.sky_loss * (1 - self.sky.diffuse) * self.daylight * 3600e-6, 0.0)

    def ambient(self, solar_time: Numeric) -> FloatArray:
        mean, daily_range = floats(self.values["temperature"]), monthly_or_assumed(self.values, "daily_range")
        return moist_air.ambient_temperature(mean, daily_range, solar_time)

    @cached_property
    def conditions(self) -> Conditions:
        irradiance = _ENERGY_WEIGHTING * safe_divide(self.absorbed * 1e6, self.daylight * 3600)
        wind = WIND_AT_2_M * monthly_or_assumed(self.values, "wind_speed")
        return Conditions(by_scenario(self.values["collector_slope"]), irradiance, self.ambient(12.0), wind)

    def stream(self, layout: Layout) -> Stream:
        return Stream(*map(with_last_axis, layout))

    @cached_property
    def _response(self) -> Response:
        return self.collector.under(self.conditions)

    def performance(self, layout: Layout, passes: int = PASSES) -> Performance:
        found = self._response(self.stream(layout), passes)
        if isinstance(self.collector, RatedCollector):  # it was tested as built
            return found
        as_built = found.removal_factor * by_scenario(self.values["collector_factor"])
        return Performance(as_built, found.loss_coefficient)

    def collected(self, layout: Layout, performance: Performance) -> FloatArray:
        """Return all the heat that the array gives while its fan runs."""
        return with_last_axis(layout.area) * performance.removal_factor * self.absorbed * MONTH_DAYS

    def solar(self, layout: Layout, performance: Performance | None = None) -> FloatArray:
        """Return the solar heat that is used: what the array gives, up to each month's load."""
        return np.minimum(self.collected(layout, performance or self.performance(layout)), self.load)

    def fraction(self, layout: Layout) -> FloatArray:
        """Return the simulated share of the year's load that the sun supplies."""
        return self.solar(layout).sum(axis=-1) / self.load.sum(axis=-1)

    def delivered(self, layout: Layout, performance: Performance | None = None) -> FloatArray:
        """Return the solar heat that the appraisal counts: a known fraction of the load if one is given."""
        known = self.values["solar_fraction"]
        return self.solar(layout, performance) if known is None else with_last_axis(known) * self.load

    def hottest_outlet(self, layout: Layout, performance: Performance) -> FloatArray:
        """Return the highest outlet temperature [°C] of each month's mean day."""
        times, absorbed = self.exposure.hourly(self.sky)
        gain = performance.removal_factor / self.stream(layout).capacity
        return (self.ambient(times.T) + gain * absorbed.T).max(axis=0)

    @cached_property
    def channel(self) -> Channel:
        """A row's channel, with its air midway between the outside and the drying temperature."""
        values, plate = self.values, self.collector
        drying = by_scenario(if_blank(values["drying_temperature"], values["safe_temperature"]))
        warm = (np.mean(values["temperature"]) + drying) / 2 + KELVIN
        holes = (plate.hole_diameter, plate.hole_pitch) if isinstance(plate, TranspiredPlate) else None
        depth = by_scenario(values["channel_depth"]) / 1000
        return Channel(values["module_width"], depth, warm, self.pressure, holes)

    def row_length(self, layout: Layout) -> FloatArray:
        return floats(layout.area / (layout.rows * self.values["module_width"]))

    def air_side(self, layout: Layout) -> tuple[FloatArray, FloatArray]:
        """Return the air's speed in a row [m/s] and the pressure drop [Pa], at the fan's full flow."""
        flow, length = with_last_axis(layout.flow / layout.rows), with_last_axis(self.row_length(layout))
        return self.channel.speed(flow)[..., 0], self.channel.pressure_drop(flow, length)[..., 0]

    @cached_property
    def _hours_in_daylight(self) -> FloatArray:
        """Of each month's working day."""
        edges = 12 + with_last_axis(self.daylight) * [-0.5, 0.5]
        shift = (with_last_axis(with_last_axis(self.values[name])) for name in ("start_hour", "hours_per_day"))
        return hours_worked(edges, *shift)[..., 0]

    @cached_property
    def fan_hours(self) -> FloatArray:
        """Each month's working hours in daylight. At night the air bypasses the array."""
        return self._hours_in_daylight * self.working_days * (self.load > 0)

    def fan_energy(self, layout: Layout) -> FloatArray:
        """Return the kWh in each month that it takes to move the air through the array."""
        stream = self.stream(layout)
        drop = self.channel.pressure_drop(stream.flow / stream.rows, with_last_axis(self.row_length(layout)))
        return drop * stream.flow * self._fan_energy_of_unit_duty

    @cached_property
    def _fan_energy_of_unit_duty(self) -> FloatArray:
        """kWh in each month to move 1 kg/s against 1 Pa."""
        return self.fan_hours / 1000 / self.channel.density / with_last_axis(self.values["fan_efficiency"])

    def costed_fan_energy(self, layout: Layout) -> Numeric:
        """Return the year's kWh that the savings bear. The published method counts none."""
        return 0.0

    def as_given(self, area: Numeric) -> Layout:
        return Layout(area, self.values["air_flow"], self.values["parallel_rows"] or 1)
