"""The design day of one unit, at the chosen site and month."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from xlcalc.appraisal.core.method import Workings, if_blank
from xlcalc.appraisal.groups.collector import glazed_collector
from xlcalc.appraisal.groups.overheating import overheating
from xlcalc.arrays import MONTHS, FloatArray, safe_divide
from xlcalc.climate.inputs import WIND_AT_2_M, irradiation_of, monthly_or_assumed
from xlcalc.drying import moist_air
from xlcalc.drying.design_day import Day, Unit, Weather, simulate
from xlcalc.drying.load import water_removed
from xlcalc.inputs.schema import Values
from xlcalc.materials import COVERS, PLATES
from xlcalc.solar import optics
from xlcalc.solar.geometry import day_length
from xlcalc.solar.radiation import Sky, Surface

_USUAL_CAPACITY = {"cover": 2.1, "plate": 3.6}  # MJ/m³K of glass and steel, for a material that states none


def unit_of(values: Values, wet_mass: float) -> Unit:
    def capacity(shelf: Any) -> float:
        stated = shelf.find(values[f"{shelf.kind}_material"])[1]["heat_capacity"]
        return float(if_blank(stated, _USUAL_CAPACITY[shelf.kind]) * 1e3 * values[f"{shelf.kind}_thickness"])

    as_given = (
        "wall_area", "wall_absorptance", "chamber_height", "vent_area", "air_flow", "trays", "tray_area",
        "initial_moisture", "air_dry_moisture",
    )  # fmt: skip
    return Unit(
        collector=glazed_collector(values),
        slope=values["collector_slope"],
        plate_capacity=capacity(PLATES),
        cover_capacity=capacity(COVERS),
        tray_gap=values["tray_gap"] / 1000,
        wet_mass=wet_mass,
        product_heat=values["product_heat"] * 1000,
        **{name: values[name] for name in as_given},
    )


def _weather(
    unit: Unit, latitude: float, irradiation: float, azimuth: float, month: int, mean: float, daily_range: float
) -> Callable[[float], Weather]:
    build = unit.collector

    def in_cover(cosine: FloatArray) -> FloatArray:
        depth = build.extinction * build.cover_thickness
        return 1 - optics.transmittance(cosine, build.refractive_index, depth, build.covers)[1]

    surface, sky = Surface(latitude, unit.slope, azimuth), Sky.of(latitude, np.full(len(MONTHS), irradiation))
    profiles = [each.hourly(sky) for each in (surface.incident, *map(surface.accepted, (build.acceptance, in_cover)))]
    half_day = day_length(latitude)[month] / 2
    times = np.concatenate([[12 - half_day], profiles[0][0][month], [12 + half_day]])
    sun = [np.pad(irradiance[month], 1, "edge" if half_day == 12 else "constant") for _, irradiance in profiles]

    def at(hour: float) -> Weather:
        incident, on_plate, absorbed = (float(np.interp(hour, times, profile)) for profile in sun)
        return Weather(incident, on_plate, absorbed, float(moist_air.ambient_temperature(mean, daily_range, hour)))

    return at


@lru_cache(maxsize=32)  # scenarios that differ only in money share a day
def _simulated(unit: Unit, sky: tuple[Any, ...], start: int, end: int, air: tuple[float, float, float]) -> Day:
    return simulate(unit, _weather(unit, *sky), np.arange(start, end + 1.0), *air)


def add_design_day(found: Workings, values: Values) -> None:
    month, figures = MONTHS.index(values["design_month"]), found.figures
    unit = unit_of(values, float(if_blank(values["unit_load"], figures["daily_mass"] / figures["units"])))
    mean, daily_range = values["temperature"][month], monthly_or_assumed(values, "daily_range")[month]
    pressure = float(moist_air.pressure_at(values["elevation"] or 0.0))
    # The air holds the same water all day, and cannot hold more than saturates it at the coldest hour simulated.
    hours = np.linspace(values["start_hour"], values["end_hour"], 49)
    coldest = moist_air.ambient_temperature(mean, daily_range, hours).min()
    humidity = moist_air.humidity_ratio([mean, coldest], np.array([values["humidity"][month] / 100, 1]), pressure).min()
    sky = values["latitude"], irradiation_of(values)[month], values["collector_azimuth"], month, mean, daily_range
    air = float(humidity), WIND_AT_2_M * monthly_or_assumed(values, "wind_speed")[month], pressure
    day = _simulated(unit, sky, values["start_hour"], values["end_hour"], air)

    so_far, by_tray = day.water_removed.sum(axis=1), day.water_removed[-1]
    loaded = unit.wet_mass / unit.trays
    needed = water_removed(unit.wet_mass, unit.initial_moisture, values["final_moisture"])
    figures |= {
        "day_load": unit.wet_mass,
        "day_water": so_far[-1],
        "day_water_share": so_far[-1] / needed,
        "day_drying_rate": so_far[-1] / (values["end_hour"] - values["start_hour"]),
        "day_efficiency": safe_divide(so_far[-1] * values["latent_heat"] * 1e6, day.totals["incident"], np.nan),
        "day_irradiation": day.totals["incident"] / 1e6 / figures["unit_area"],
        "day_peak_outlet": day.outlet.max(),
        "day_energy_error": day.energy_error,
        "day_water_error": day.water_error,
    }
    warmest = max(now.ambient for now in day.weather)
    found.warnings += overheating(values, unit.collector, warmest, float(day.outlet.max()))
    found.tables["hourly"] = {
        "hour": day.hours,
        "irradiance": [now.incident for now in day.weather],
        "ambient_temperature": [now.ambient for now in day.weather],
        "plate_temperature": day.plate,
        "cover_temperature": day.cover,
        "outlet_temperature": day.outlet,
        "exhaust_temperature": day.tray_temperature[:, -1],
        "exhaust_humidity": day.tray_humidity[:, -1],
        "air_flow": day.air_flow,
        "drying_rate": np.diff(so_far, prepend=0.0),
        "water_removed": so_far,
    } | {f"tray_{tray + 1}_temperature": day.tray_temperature[:, tray] for tray in range(unit.trays)}
    found.tables["tray"] = {
        "number": np.arange(1, unit.trays + 1),
        "water_removed": by_tray,
        "final_moisture": np.maximum(loaded * unit.initial_moisture - by_tray, 0.0) / (loaded - by_tray),
        "peak_temperature": day.tray_temperature.max(axis=0),
        "peak_humidity": day.tray_humidity.max(axis=0),
    }
