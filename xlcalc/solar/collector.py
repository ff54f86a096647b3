"""Air heaters that draw outside air: glazed, bare, transpired, or known by a data sheet. Lengths are in m."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlcalc.arrays import KELVIN, FloatArray, Numeric, by_scenario, floats, with_last_axis
from xlcalc.solar import heat_transfer as transfer
from xlcalc.solar import optics
from xlcalc.solar.heat_transfer import AIR_HEAT_CAPACITY, Loss

PASSES = 5  # each cuts the error in plate temperature about fivefold; a fixed count keeps scenarios independent
#: Emittance of the two walls of the air channel, taken as painted.
CHANNEL_EMITTANCE = 0.9
#: The most of the sun that any collector delivers, whatever its flow: no plate absorbs more.
BEST_EFFICIENCY = 0.95
#: kg/s on each m² of a transpired plate. With less, the suction is uneven and the wind takes more than is counted.
LEAST_SUCTION = 0.02


class Stream(NamedTuple):
    """The air through an array. Each field broadcasts along months."""

    area: Numeric  # m²
    flow: Numeric  # kg/s through all of it
    rows: Numeric  # side by side

    @property
    def capacity(self) -> FloatArray:
        """W/K on each m²."""
        return floats(self.flow * AIR_HEAT_CAPACITY / self.area)


class Conditions(NamedTuple):
    """What the losses are worked out at. Each field broadcasts along months."""

    slope: Numeric
    absorbed: Numeric  # W/m²
    ambient: Numeric  # °C
    wind_speed: Numeric  # m/s over the collector


class Performance(NamedTuple):
    """Useful heat is `removal_factor` times the absorbed radiation, less any that is radiated to the sky."""

    removal_factor: FloatArray
    loss_coefficient: FloatArray  # W/m²K


#: A collector under given conditions. It takes a stream, and the passes to make.
Response = Callable[[Stream, int], Performance]


def _removal(capacity: Numeric, efficiency_factor: Numeric, loss: Numeric) -> FloatArray:
    """Return F_R, for a flow of `capacity` W/K on each m²."""
    units = -loss / capacity
    return np.expm1(efficiency_factor * units) / units


@dataclass(frozen=True)
class BarePlate:
    """A dark roof with the air in a channel beneath it. A dimension may be one for each scenario."""

    length: Numeric
    width: Numeric
    absorptance: float
    plate_emittance: float
    plate_thickness: Numeric
    channel_depth: Numeric
    conductivity: float  # of the insulation, W/m K
    back_insulation: Numeric
    edge_insulation: Numeric

    def acceptance(self, cosine: FloatArray) -> FloatArray:
        """Return the share absorbed of light at the given angles, whose last two axes are months and hours."""
        return optics.plate_absorptance(cosine, self.absorptance)

    @property
    def sky_emittance(self) -> float:
        """The share of the clear sky's coldness that the plate feels."""
        return self.plate_emittance

    @property
    def depth(self) -> Numeric:
        return self.plate_thickness + self.channel_depth + self.back_insulation

    @cached_property
    def casing_loss(self) -> Numeric:
        """The back and edge loss coefficient [W/m²K of collector]."""
        edge_share = 2 * (self.length + self.width) * self.depth / (self.length * self.width)
        return self.conductivity * (1 / self.back_insulation + edge_share / self.edge_insulation)

    def top_loss(self, around: Conditions) -> Loss:
        ambient, convection = floats(around.ambient) + KELVIN, transfer.open_plate_convection(around.wind_speed)
        return lambda plate: convection + transfer.radiation_coefficient(plate, ambient, self.plate_emittance, 1.0)

    def stagnation(self, around: Conditions) -> FloatArray:
        """Return the plate's temperature [°C] when no air flows, so that it loses all that it absorbs."""
        ambient, top_loss = floats(around.ambient) + KELVIN, self.top_loss(around)
        rise = 0.1 * floats(around.absorbed)
        for _ in range(PASSES):  # the loss coefficient grows with the temperature, so a whole step would overshoot
            balanced = around.absorbed / (top_loss(ambient + rise) + self.casing_loss)
            rise = rise**0.25 * balanced**0.75
        return around.ambient + rise

    def under(self, around: Conditions) -> Response:
        """Return the collector's response, which iterates on the mean plate temperature from one first guess."""
        inlet, top_loss = floats(around.ambient) + KELVIN, self.top_loss(around)
        width, depth, casing_loss = map(by_scenario, (self.width, self.channel_depth, self.casing_loss))

        def exchange(plate: Numeric, air: Numeric) -> tuple[FloatArray, FloatArray, FloatArray]:
            """Return the air's temperature, the loss coefficient, and that of radiation to the channel's floor."""
            to_floor = transfer.radiation_coefficient(plate, air, CHANNEL_EMITTANCE, CHANNEL_EMITTANCE)
            return air, top_loss(plate) + casing_loss, to_floor

        guess = exchange(inlet + 0.1 * around.absorbed, inlet + 0.05 * around.absorbed)

        def performance(stream: Stream, passes: int) -> Performance:
            capacity, in_a_row, (air, loss, radiation) = stream.capacity, stream.flow / stream.rows, guess
            for left in reversed(range(passes)):
                coupling = transfer.plate_to_air(transfer.channel_convection(in_a_row, width, depth, air), radiation)
                efficiency_factor = coupling / (coupling + loss)
                removal = _removal(capacity, efficiency_factor, loss)
                if left:
                    rise = around.absorbed / loss
                    warmer = inlet + rise * (1 - removal), inlet + rise * (1 - removal / efficiency_factor)
                    air, loss, radiation = exchange(*warmer)
            return Performance(removal, loss)

        return performance

    def performance(self, stream: Stream, around: Conditions, passes: int = PASSES) -> Performance:
        """Return F_R and U_L."""
        return self.under(around)(stream, passes)


@dataclass(frozen=True)
class GlazedCollector(BarePlate):
    """The same plate and channel, under covers."""

    covers: int
    refractive_index: float
    extinction: float  # 1/m
    cover_thickness: Numeric
    cover_emittance: float
    cover_spacing: Numeric
    infrared_transmittance: float = 0.0  # of one cover: nil for glass, and high for polyethylene film

    def acceptance(self, cosine: FloatArray) -> FloatArray:
        """Return (τα)."""
        depth = with_last_axis(with_last_axis(self.extinction * self.cover_thickness))
        return optics.transmittance_absorptance(cosine, self.refractive_index, depth, self.covers, self.absorptance)

    @property
    def sky_emittance(self) -> float:
        return self.infrared_transmittance**self.covers * self.plate_emittance

    @property
    def depth(self) -> Numeric:
        return self.covers * self.cover_spacing + super().depth

    def top_loss(self, around: Conditions) -> Loss:
        ambient, wind = floats(around.ambient) + KELVIN, transfer.wind_coefficient(around.wind_speed)
        glazing = self.covers, self.plate_emittance, self.cover_emittance
        loss = transfer.top_loss_in_any_wind(ambient, around.slope, wind, *glazing)
        if not self.sky_emittance:
            return loss
        return lambda plate: loss(plate) + self.sky_emittance * transfer.radiation_coefficient(plate, ambient, 1.0, 1.0)

    def inner_cover(self, plate: float, around: Conditions) -> FloatArray:
        """Return the temperature [°C] of the cover nearest a plate at `plate` °C. The gaps share their drop evenly."""
        hot, ambient = plate + KELVIN, floats(around.ambient) + KELVIN
        through_film = self.sky_emittance * transfer.radiation_coefficient(hot, ambient, 1.0, 1.0)
        upward = (self.top_loss(around)(hot) - through_film) * (hot - ambient)
        outer = ambient
        for _ in range(3):
            radiation = transfer.radiation_coefficient(outer, ambient, self.cover_emittance, 1.0)
            outer = ambient + upward / (transfer.wind_coefficient(around.wind_speed) + radiation)
        return hot - (hot - outer) / self.covers - KELVIN


@dataclass(frozen=True)
class TranspiredPlate(BarePlate):
    """A dark perforated sheet, through which outside air is drawn into the channel behind it."""

    hole_diameter: Numeric
    hole_pitch: Numeric

    def under(self, around: Conditions) -> Response:
        return lambda stream, passes: self.performance(stream, around, passes)

    def performance(self, stream: Stream, around: Conditions, passes: int = PASSES) -> Performance:
        ambient, suction = floats(around.ambient) + KELVIN, stream.flow / stream.area
        holes = with_last_axis(self.hole_diameter), with_last_axis(self.hole_pitch)
        effectiveness = transfer.perforated_effectiveness(suction, *holes, ambient)
        to_air, viscosity = stream.capacity * effectiveness, transfer.air_viscosity(ambient)
        # Suction holds the warm layer to the plate, and the wind takes only what passes its edge (Kutscher,
        # Christensen and Barker 1993). With too little suction it is an open plate.
        density, edge = 101_325 / (transfer.AIR_GAS_CONSTANT * ambient), np.sqrt(stream.area)
        swept = 0.82 * around.wind_speed * viscosity * density * AIR_HEAT_CAPACITY / (suction * edge)
        other = np.minimum(swept, transfer.open_plate_convection(around.wind_speed))
        other = other + effectiveness * with_last_axis(self.casing_loss)  # the channel is at the air's temperature
        plate = ambient + 0.03 * around.absorbed
        for _ in range(passes):
            loss = other + transfer.radiation_coefficient(plate, ambient, self.plate_emittance, 1.0)
            plate = ambient + around.absorbed / (to_air + loss)
        return Performance(to_air / (to_air + loss), loss)


@dataclass(frozen=True)
class RatedCollector:
    """A collector known by its test line, efficiency = gain − loss × (inlet − ambient)/irradiance."""

    gain: Numeric  # F_R(τα) at normal incidence
    loss: Numeric  # F_R U_L, W/m²K
    test_flow: Numeric  # kg/s on each m²
    modifier: Numeric  # b0
    sky_emittance = 0.0  # the test line includes it

    def acceptance(self, cosine: FloatArray) -> FloatArray:
        """Return F_R(τα) at the test flow, for light at the given angles."""
        gain, modifier = (with_last_axis(with_last_axis(each)) for each in (self.gain, self.modifier))
        return gain * optics.incidence_modifier(cosine, modifier)

    @property
    def plate_loss(self) -> FloatArray:
        """F′U_L, which does not depend on the flow."""
        tested = self.test_flow * AIR_HEAT_CAPACITY
        return -tested * np.log1p(-floats(self.loss) / tested)

    @property
    def gain_at_any_flow(self) -> FloatArray:
        """F′(τα): the efficiency that the data sheet implies for an endless flow. A sound one gives less than 1."""
        return self.gain * self.plate_loss / self.loss

    def under(self, around: Conditions) -> Response:
        return lambda stream, passes: self.performance(stream, around, passes)

    def performance(self, stream: Stream, around: Conditions, passes: int = PASSES) -> Performance:
        """Return F_R at this flow over F_R at the test flow (section 6.20), and F′U_L."""
        loss, each_month = with_last_axis(self.plate_loss), np.ones_like(around.absorbed)
        correction = _removal(stream.capacity, 1.0, loss) * loss / with_last_axis(self.loss)
        most = with_last_axis(np.maximum(BEST_EFFICIENCY / floats(self.gain), 1.0))
        return Performance(np.minimum(correction, most) * each_month, loss * each_month)


Collector = BarePlate | RatedCollector
