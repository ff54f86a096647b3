"""One dryer through one day: a flat-plate air heater feeding a stack of trays.

The collector is cut into strips along the flow, each with a plate, a cover and an air temperature. Each tray has a
product temperature and a mass of water. Air crosses a tray in seconds, so there it is taken as steady, with heat and
water exchanged alike (Lewis number 1). Water is taken to reach the product's surface freely: right for a thin layer
of sand, and optimistic for a crop, whose drying slows long before it nears equilibrium.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlcalc.arrays import KELVIN, FloatArray
from xlcalc.drying import moist_air
from xlcalc.errors import NoAnswerError
from xlcalc.solar import heat_transfer as transfer
from xlcalc.solar.collector import CHANNEL_EMITTANCE, GlazedCollector

STRIPS = 4
_SKY_DEPRESSION = 6.0  # K below the air
_DISCHARGE = 0.6  # of a sharp-edged opening
_LEAKAGE = 2e-4  # kg/s that drifts through with no buoyancy at all, and lets the draught start
_WATER_HEAT = 4186.0  # J/kg K
_LATENT_AT_ZERO = 2.501e6  # J/kg
_TOTALS = ("incident", "absorbed", "lost", "exhausted", "vapour")


class Weather(NamedTuple):
    """One moment's weather. Irradiances are in W/m²."""

    incident: float
    on_plate: float
    in_cover: float
    ambient: float  # °C


@dataclass(frozen=True)
class Unit:
    """One dryer and its load, in SI units."""

    collector: GlazedCollector
    slope: float
    plate_capacity: float  # J/m²K
    cover_capacity: float  # J/m²K, of one cover
    wall_area: float
    wall_absorptance: float  # the share of the sun on the chamber's wall that reaches the air
    chamber_height: float
    vent_area: float
    air_flow: float | None  # kg/s of dry air; None lets buoyancy set it
    trays: int
    tray_area: float
    tray_gap: float
    wet_mass: float
    initial_moisture: float  # wet basis
    air_dry_moisture: float  # wet basis, in air at 60% relative humidity
    product_heat: float  # J/kg K, dry


@dataclass(frozen=True)
class Day:
    """Hourly states, with hours down the rows, and the day's totals in J and kg."""

    hours: FloatArray
    weather: list[Weather]
    plate: FloatArray
    cover: FloatArray
    outlet: FloatArray
    air_flow: FloatArray
    tray_temperature: FloatArray  # of the air leaving each tray
    tray_humidity: FloatArray  # relative, of the same air
    water_removed: FloatArray  # so far, from each tray
    totals: dict[str, float]  # `_TOTALS`, and "stored"

    @property
    def energy_error(self) -> float:
        """What the energy balance leaves unexplained, as a share of its largest term."""
        terms = [self.totals["absorbed"], *(-self.totals[name] for name in ("lost", "exhausted", "stored"))]
        return abs(sum(terms)) / max(*map(abs, terms), 1.0)

    @property
    def water_error(self) -> float:
        """The gap between the water that the trays lost and the water that the air took out, as a share."""
        removed = float(self.water_removed[-1].sum())
        return abs(removed - self.totals["vapour"]) / max(abs(removed), 1e-3)


class _Air(NamedTuple):
    """Air on its way through the trays."""

    temperature: float  # °C
    humidity: float  # kg/kg

    @property
    def enthalpy(self) -> float:
        return float(moist_air.humid_heat(self.humidity)) * self.temperature + _LATENT_AT_ZERO * self.humidity


@dataclass(frozen=True)
class _Model:
    unit: Unit
    weather: Callable[[float], Weather]
    humidity: float
    wind: float  # W/m²K
    pressure: float

    @cached_property
    def strip_area(self) -> float:
        return self.unit.collector.length * self.unit.collector.width / STRIPS

    @cached_property
    def heat_capacity(self) -> float:
        return float(moist_air.humid_heat(self.humidity))

    @cached_property
    def dry_mass(self) -> float:
        """On each tray."""
        return self.unit.wet_mass * (1 - self.unit.initial_moisture) / self.unit.trays

    @cached_property
    def capacities(self) -> FloatArray:
        """Of one strip's plate, each of its covers and its air [J/K], as a column."""
        unit = self.unit
        air = self.density(40.0) * unit.collector.channel_depth * self.heat_capacity
        return (
            np.array([[unit.plate_capacity, *[unit.cover_capacity] * unit.collector.covers, air]]).T * self.strip_area
        )

    def density(self, temperature: float) -> float:
        return self.pressure / (transfer.AIR_GAS_CONSTANT * (temperature + KELVIN))

    def split(self, state: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """Return the collector's layers by strip, the product's temperatures, its water and the running totals."""
        start, trays = self.capacities.size * STRIPS, self.unit.trays
        product, water = state[start : start + trays], state[start + trays : start + 2 * trays]
        return state[:start].reshape(-1, STRIPS), product, water, state[start + 2 * trays :]

    def flow(self, air: FloatArray, product: FloatArray, ambient: float) -> float:
        """Return the air flow: as given, or what the warm column of air drives through the narrowest opening."""
        unit = self.unit
        if unit.air_flow is not None:
            return unit.air_flow
        outside, rise = self.density(ambient), unit.collector.length * math.sin(math.radians(unit.slope))
        in_collector = (air.sum() - (air[-1] - ambient) / 2) / STRIPS
        in_chamber = (air[-1] + product.mean()) / 2
        head = rise * (outside - self.density(in_collector)) + unit.chamber_height * (
            outside - self.density(in_chamber)
        )
        return math.sqrt(
            (_DISCHARGE * unit.vent_area) ** 2 * 2 * outside * transfer.GRAVITY * max(head, 0) + _LEAKAGE**2
        )

    def collector(self, layers: FloatArray, flow: float, now: Weather) -> tuple[FloatArray, float]:
        """Return the heat gained by each layer of each strip, and the heat lost to the outside [W]."""
        build, area = self.unit.collector, self.strip_area
        kelvin, ambient = layers + KELVIN, now.ambient + KELVIN
        plate, outer, leaving = kelvin[0], kelvin[-2], kelvin[-1]
        entering = np.concatenate([[ambient], leaving[:-1]])
        mean = (entering + leaving) / 2
        below, above = kelvin[:-2], kelvin[1:-1]
        emittance = np.array([[build.plate_emittance] + [build.cover_emittance] * (build.covers - 1)]).T
        upward = (below - above) * (
            transfer.gap_convection(below, above, build.cover_spacing, self.unit.slope, self.pressure)
            + transfer.radiation_coefficient(below, above, emittance, build.cover_emittance)
        )
        to_sky = build.cover_emittance * transfer.STEFAN_BOLTZMANN * (outer**4 - (ambient - _SKY_DEPRESSION) ** 4)
        from_top, from_casing = self.wind * (outer - ambient) + to_sky, build.casing_loss * (plate - ambient)
        coupling = transfer.plate_to_air(
            transfer.channel_convection(flow, build.width, build.channel_depth, mean),
            transfer.radiation_coefficient(plate, mean, CHANNEL_EMITTANCE, CHANNEL_EMITTANCE),
        )
        stream = flow * self.heat_capacity / area
        to_air = -stream * (plate - entering) * np.expm1(-coupling / stream)
        gains = np.empty_like(layers)
        through_film = build.sky_emittance * transfer.STEFAN_BOLTZMANN * (plate**4 - (ambient - _SKY_DEPRESSION) ** 4)
        gains[0] = now.on_plate - to_air - from_casing - through_film
        gains[1:-1] = now.in_cover / build.covers + upward
        gains[:-2] -= upward
        gains[-2] -= from_top
        gains[-1] = to_air - stream * (leaving - entering)
        return gains * area, float((from_top + from_casing + through_film).sum() * area)

    def chamber(
        self, inlet: float, product: FloatArray, water: FloatArray, flow: float, now: Weather
    ) -> list[tuple[_Air, _Air]]:
        """Return the air as it reaches and leaves each tray."""
        unit = self.unit
        moisture = np.maximum(water, 0.0) / self.dry_mass * (1 - unit.air_dry_moisture) / unit.air_dry_moisture
        activity = -np.expm1(math.log(1 - 0.6) * moisture**2)  # Henderson's isotherm, through the one known point
        surface = moist_air.humidity_ratio(product, activity, self.pressure)
        convection = transfer.channel_convection(flow, unit.collector.width, unit.tray_gap, inlet + KELVIN)
        contact = -math.expm1(-convection * unit.tray_area / (flow * self.heat_capacity))
        wall = self.wall_heat(now) / unit.trays
        air, passes = _Air(inlet, self.humidity), []
        for product_temperature, surface_humidity in zip(product.tolist(), surface.tolist(), strict=True):
            warmed = air.temperature + wall / (flow * float(moist_air.humid_heat(air.humidity)))
            temperature = warmed + contact * (product_temperature - warmed)
            saturated = float(moist_air.humidity_ratio(min(temperature, 150.0), 1.0, self.pressure))
            leaving = _Air(temperature, min(air.humidity + contact * (surface_humidity - air.humidity), saturated))
            passes.append((_Air(warmed, air.humidity), leaving))
            air = leaving
        return passes

    def wall_heat(self, now: Weather) -> float:
        return self.unit.wall_absorptance * self.unit.wall_area * now.incident

    def product_capacity(self, water: FloatArray) -> FloatArray:
        return self.dry_mass * self.unit.product_heat + _WATER_HEAT * water

    def stored(self, state: FloatArray) -> float:
        layers, product, water, _ = self.split(state)
        return float((self.capacities * layers).sum() + self.product_capacity(water) @ product)

    def rates(self, seconds: float, state: FloatArray) -> FloatArray:
        layers, product, water, _ = self.split(state)
        now = self.weather(seconds / 3600)
        flow = self.flow(layers[-1], product, now.ambient)
        gains, lost = self.collector(layers, flow, now)
        passes = self.chamber(float(layers[-1, -1]), product, water, flow, now)
        wetting = flow * np.array([before.humidity - after.humidity for before, after in passes])
        heating = flow * np.array([before.enthalpy - after.enthalpy for before, after in passes])
        exhaust, area = passes[-1][1], self.strip_area * STRIPS
        totals = (
            now.incident * (area + self.unit.wall_area),
            (now.on_plate + now.in_cover) * area + self.wall_heat(now),
            lost,
            flow * (exhaust.enthalpy - _Air(now.ambient, self.humidity).enthalpy),
            flow * (exhaust.humidity - self.humidity),
        )
        warming = (heating - _WATER_HEAT * product * wetting) / self.product_capacity(water)
        return np.concatenate([(gains / self.capacities).ravel(), warming, wetting, totals])


def simulate(
    unit: Unit, weather: Callable[[float], Weather], hours: FloatArray, humidity: float, wind: float, pressure: float
) -> Day:
    """Integrate from the first of `hours` to the last, starting with everything at the air's temperature.

    `humidity` is the outside air's humidity ratio, `wind` its speed over the cover [m/s], `pressure` in Pa.
    """
    from scipy.integrate import solve_ivp

    model = _Model(unit, weather, humidity, float(transfer.wind_coefficient(wind)), pressure)
    temperatures, water = (
        model.capacities.size * STRIPS + unit.trays,
        unit.wet_mass * unit.initial_moisture / unit.trays,
    )
    counts = [temperatures, unit.trays, len(_TOTALS) - 1, 1]
    start = np.repeat([weather(hours[0]).ambient, water, 0.0, 0.0], counts)
    tolerance = np.repeat([1e-2, 1e-5 * water, 100.0, 1e-5 * water], counts)
    times = hours * 3600
    with np.errstate(all="ignore"):  # the solver may try a wild state before it shortens its step
        solved = solve_ivp(model.rates, times[[0, -1]], start, "BDF", times, rtol=1e-4, atol=tolerance, max_step=1800)
    if not solved.success or not np.isfinite(solved.y).all():
        raise NoAnswerError(f"The design day could not be integrated ({solved.message}). Check the dryer's dimensions.")
    rows = []
    for hour, state in zip(hours, solved.y.T, strict=True):
        layers, product, left, _ = model.split(state)
        now = weather(hour)
        flow = model.flow(layers[-1], product, now.ambient)
        air = np.array([after for _, after in model.chamber(float(layers[-1, -1]), product, left, flow, now)])
        relative = moist_air.relative_humidity(air[:, 0], air[:, 1], pressure)
        rows.append((layers[0].mean(), layers[-2].mean(), layers[-1, -1], flow, air[:, 0], relative, water - left))
    end = solved.y[:, -1]
    totals = dict(zip(_TOTALS, model.split(end)[-1].tolist(), strict=True))
    totals["stored"] = model.stored(end) - model.stored(start)
    plate, cover, outlet, flows, tray_air, tray_humidity, removed = map(np.array, zip(*rows, strict=True))
    return Day(hours, list(map(weather, hours)), plate, cover, outlet, flows, tray_air, tray_humidity, removed, totals)
