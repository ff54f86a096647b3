"""A dryer through each month's dull and clear days, step by step. Heat counts only when the dryer can use it.

In working hours outside air is heated to the drying temperature. Part of it passes the array, fuel tops the mixture
up, and a damper spills any excess. So at each step the sun supplies the lesser of two temperature rises: the one that
it could give all of the dryer's air, and the one that is needed.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.methods.lifecycle.rules import HOURLY_MODELS, KNOWN_LOADS
from xlcalc.appraisal.methods.lifecycle.simulation import BUILD, FACING, Dryer, Layout
from xlcalc.arrays import MONTHS, FloatArray, Numeric, floats, months_where, safe_divide, with_last_axis
from xlcalc.climate.inputs import irradiation_of, monthly_or_assumed
from xlcalc.drying import moist_air
from xlcalc.drying.schedule import hours_worked
from xlcalc.errors import NoAnswerError
from xlcalc.inputs.schema import Values
from xlcalc.solar.collector import Performance, Stream
from xlcalc.solar.days import KINDS, Days

_DAY_STEPS, _NIGHT_STEPS = 16, 8
_STILL = 1e-9  # kg/s that stands for no flow


def _in_a_mean_day(by_step: FloatArray, hours: FloatArray) -> FloatArray:
    """Return a quantity times the hours worked, summed over the steps and averaged over the kinds of day."""
    return np.einsum("...ms,...ms->...m", by_step.sum(axis=-3), hours[..., 0, :, :]) / KINDS


@dataclass(frozen=True)
class HourlyDryer(Dryer):
    """Arrays by step end in the axes kind of day, month and step."""

    steps: int = _DAY_STEPS

    _RESTS_ON: ClassVar[dict[str, tuple[str, ...]]] = Dryer._RESTS_ON | {
        "_days": (),
        "_edges": (),
        "_outside": (),
        "_worked": ("hours_per_day",),
        "_needed": ("drying_temperature",),
        "_degree_hours": ("hours_per_day", "drying_temperature"),
        "_light": (*FACING, *BUILD),
        "_curves": (*FACING, *BUILD, "hours_per_day", "drying_temperature"),
    }

    @cached_property
    def _days(self) -> Days:
        """The weather is the site's own. The sunshine factor stands for shade and dust, and scales only the light."""
        return Days(self.values["latitude"], irradiation_of(self.values), self.values["daily_spread"])

    @cached_property
    def _edges(self) -> FloatArray:
        """Solar times from sunrise to sunset, and on to the next sunrise."""
        light = with_last_axis(self.daylight)
        day: FloatArray = 12 + light * np.linspace(-0.5, 0.5, self.steps + 1)
        night = np.linspace(0, 1, self.steps * _NIGHT_STEPS // _DAY_STEPS + 1)[1:]
        return np.concatenate([day, day[:, -1:] + (24 - light) * night], axis=-1)

    @cached_property
    def _worked(self) -> FloatArray:
        """Hours worked in each step of a working day."""
        shift = (floats(self.values[name])[..., None, None, None] for name in ("start_hour", "hours_per_day"))
        return hours_worked(self._edges, *shift)

    @cached_property
    def _outside(self) -> FloatArray:
        """The air's temperature. A day's swing is in proportion to its light."""
        mean, swing = floats(self.values["temperature"]), monthly_or_assumed(self.values, "daily_range")
        times = (self._edges[:, 1:] + self._edges[:, :-1]) / 2
        return moist_air.ambient_temperature(mean[:, None], swing[:, None] * self._days.brightness, times)

    @cached_property
    def _needed(self) -> FloatArray:
        """The rise [K] to the drying temperature."""
        rise = self.drying_temperature[..., None, None] - self._outside
        return np.maximum(rise, 0.0, out=rise)

    @cached_property
    def _degree_hours(self) -> FloatArray:
        """K h in a month's mean working day."""
        return _in_a_mean_day(self._needed, self._worked)

    @cached_property
    def _heat_of_unit_flow(self) -> FloatArray:
        """MJ in a month to heat 1 kg/s."""
        return moist_air.humid_heat(self.humidity) * self._degree_hours * self.working_days * 3600e-6

    def _modelled_load(self) -> FloatArray:
        return self._modelled_flow * self._heat_of_unit_flow

    @cached_property
    def _is_worked(self) -> FloatArray:
        """1 in the months that have working days and, if a crop is given, some of it."""
        return floats((self.working_days > 0) & (floats(self.values["wet_mass"] or 1.0) > 0))

    @cached_property
    def _modelled_flow(self) -> FloatArray:
        if self.values["load_model"] == "process_air":
            return with_last_axis(self.values["air_flow"]) * self._throughput * self._is_worked
        # A real dryer's exhaust is drier than an ideal one's, so it heats more air for the same water.
        return self.air_for_water * with_last_axis(if_blank(self.values["load_multiple"], 1.0))

    @cached_property
    def air_flow(self) -> FloatArray:
        """The dry air [kg/s] that the dryer heats in each month; NaN if a known load meets air that needs no heat."""
        if all(self.values[name] is None for name in KNOWN_LOADS):
            return self._modelled_flow
        return np.where(self.load > 0, safe_divide(self.load, self._heat_of_unit_flow, np.nan), 0.0)

    def require_load(self) -> None:
        drying = f"{self.drying_temperature.item():g} °C"
        if humid := months_where(np.isnan(self.load)):
            raise NoAnswerError(
                f"drying_temperature: in {humid}, outside air at {drying} is already as humid as the exhaust would be, "
                "so it cannot dry the crop. Raise drying_temperature or equilibrium_humidity."
            )
        if warm := months_where(np.isnan(self.air_flow) if self.load.any() else self.working_days > 0):
            raise NoAnswerError(
                f"drying_temperature: in {warm} the outside air is above {drying} all through the working hours, so "
                "there is nothing to heat."
            )

    @cached_property
    def _light(self) -> FloatArray:
        """Net W/m² absorbed at each step of daylight, for a sunshine factor of 1."""
        days, seconds = self._days, with_last_axis(self.daylight) * 3600 / self.steps
        light = self.exposure.by_kind(days.irradiation * safe_divide(1e6, seconds), days.diffuse, self.sky.reflectance)
        if not self.collector.sky_emittance:
            return light
        return np.maximum(light - self.sky_loss[..., None, :, None] * (1 - days.diffuse), 0.0)

    @cached_property
    def _flickering(self) -> tuple[FloatArray, FloatArray]:
        """Clouds come and go, so half of each step is brighter by the hourly scatter, and half is duller."""
        return self._light * (1 + self._days.scatter), self._light * (1 - self._days.scatter)

    @cached_property
    def _curves(self) -> list[tuple[FloatArray, FloatArray]]:
        """For each month, the K h supplied against the array's reach, at every point where that line bends."""
        steps = np.broadcast_arrays(
            np.stack(self._flickering), self._needed[..., : self.steps], self._worked[..., : self.steps]
        )
        light, needed, hours = (each.transpose(2, 0, 1, 3).reshape(len(MONTHS), -1) for each in steps)
        hours = hours * (light > 0) / (2 * KINDS)
        order = np.argsort(bends := safe_divide(needed, light), axis=-1)
        months = np.arange(len(MONTHS))[:, None]
        bends, met, rate = (each[months, order] for each in (bends, needed * hours, light * hours))
        supplied = met.cumsum(-1) + bends * (rate[:, ::-1].cumsum(-1)[:, ::-1] - rate)
        origin = np.zeros((len(MONTHS), 1))
        return list(zip(np.hstack([origin, bends]), np.hstack([origin, supplied]), strict=True))

    @cached_property
    def _air_capacity(self) -> FloatArray:
        """W/K of all the dryer's air."""
        return np.maximum(self.air_flow, _STILL) * moist_air.humid_heat(self.humidity)

    def _reach(self, layout: Layout, performance: Performance) -> FloatArray:
        """Return the rise [K] that the array gives all of the dryer's air, for each W/m² absorbed."""
        gain = with_last_axis(layout.area * self.values["sunshine_factor"]) * performance.removal_factor
        return gain / self._air_capacity

    def _rise_twice(self, reach: FloatArray, kind: int) -> FloatArray:
        """Return the rise [K] that is used in each step's bright half, plus that in its dull half, on a kind of day."""
        reach, scatter = with_last_axis(reach), self._days.scatter[kind]
        light, needed = self._light[..., kind, :, :], self._needed[..., kind, :, : self.steps]
        bright, dull = (np.minimum(reach * (1 + side * scatter) * light, needed) for side in (1, -1))
        return bright + dull

    def _supplied(self, reach: FloatArray) -> FloatArray:
        """Return the K h that the sun supplies in a month's mean working day."""
        if max(self._light.ndim, self._needed.ndim, self._worked.ndim) > 3:  # the scenarios differ in their days
            # One kind at a time, or with many scenarios the arrays would outgrow the processor's cache.
            rise = sum(self._rise_twice(reach, kind) for kind in range(KINDS))
            return np.einsum("...ms,...ms->...m", rise, self._worked[..., 0, :, : self.steps]) / (2 * KINDS)
        return np.array([np.interp(month, *curve) for month, curve in zip(reach.T, self._curves, strict=True)]).T

    def stream(self, layout: Layout) -> Stream:
        """In a month of little work, the dryer may take less air than the array's fan could move."""
        area, flow, rows = map(with_last_axis, layout)
        # With each month's scenarios side by side in memory, all that follows runs in long loops, not in twelves.
        return Stream(area, np.maximum(np.minimum(flow, self.air_flow, order="F"), _STILL), rows)

    def solar(self, layout: Layout, performance: Performance | None = None) -> FloatArray:
        supplied = self._supplied(self._reach(layout, performance or self.performance(layout)))
        return self.load * np.minimum(safe_divide(supplied, self._degree_hours), 1.0)

    def collected(self, layout: Layout, performance: Performance) -> FloatArray:
        light = _in_a_mean_day(self._light, self._worked[..., : self.steps])
        return self.load * safe_divide(self._reach(layout, performance) * light, self._degree_hours)

    def hottest_outlet(self, layout: Layout, performance: Performance) -> FloatArray:
        """Return the hottest air [°C] that leaves the array in the working hours of each month's clearest days."""
        gain = self.values["sunshine_factor"] * performance.removal_factor / self.stream(layout).capacity
        outlet = self._outside[-1, :, : self.steps] + gain[:, None] * self._light[-1]
        working = (self._worked[0, :, : self.steps] > 0) & (self.air_flow > 0)[:, None]
        return np.where(working.any(axis=-1), np.where(working, outlet, -np.inf).max(axis=-1), np.nan)

    def costed_fan_energy(self, layout: Layout) -> Numeric:
        return self.fan_energy(layout).sum(axis=-1)

    def as_given(self, area: Numeric) -> Layout:
        return Layout(area, self.values["collector_flow"], self.values["parallel_rows"])

    def working_day(self, layout: Layout, performance: Performance) -> dict[str, FloatArray]:
        """Return the mean kW in each hour of the year's working days."""
        reach, worked = self._reach(layout, performance), self._worked[0]
        by_step = {
            "load": self._needed * worked,
            "solar": np.array([self._rise_twice(reach, kind) for kind in range(KINDS)]) * worked[:, : self.steps] / 2,
            "collected": reach[:, None] * self._light * worked[:, : self.steps],
        }
        # Each step's heat goes to the hours of the clock in which it is worked.
        clock = np.arange(25.0) + np.array([[0], [24]])
        spans = np.clip(clock[:, None, None, :], self._edges[:, :-1, None], self._edges[:, 1:, None])
        overlap = hours_worked(spans, self.values["start_hour"], self.values["hours_per_day"]).sum(axis=0)
        days = self.working_days * (self.load > 0)
        shares = safe_divide(overlap, overlap.sum(axis=-1, keepdims=True))
        weight = self.air_flow * moist_air.humid_heat(self.humidity) / 1000 * days / days.sum()
        kilowatts = {
            name: np.einsum("m,ms,msh->h", weight, heat.mean(axis=0), shares[:, : heat.shape[-1]])
            for name, heat in by_step.items()
        }
        spilled = np.maximum(kilowatts.pop("collected") - kilowatts["solar"], 0.0)
        return {"hour": np.arange(24.0), **kilowatts, "spilled": spilled}


def dryer_of(values: Values) -> Dryer:
    return HourlyDryer(values) if values["load_model"] in HOURLY_MODELS else Dryer(values)


def by_the_hour(dryer: Dryer) -> HourlyDryer:
    """Return the same load and collector, held to the working hours and the drying temperature."""
    if isinstance(dryer, HourlyDryer):
        return dryer
    return HourlyDryer(dryer.values | {"monthly_load": dryer.load, "throughput_factor": 1.0})
