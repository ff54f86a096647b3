"""An array of flat-plate air heaters that draws ambient air, from its construction or from a data sheet."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlcalc.arrays import KELVIN, FloatArray, Numeric, floats, with_last_axis
from xlcalc.solar import heat_transfer as transfer
from xlcalc.solar import optics
from xlcalc.solar.heat_transfer import AIR_HEAT_CAPACITY

_PASSES = 5  # each cuts the error in plate temperature about fivefold; a fixed count keeps scenarios independent
#: Emittance of the two walls of the air channel, taken as painted.
CHANNEL_EMITTANCE = 0.9


class Performance(NamedTuple):
    """Useful heat is `removal_factor` times the absorbed radiation."""

    removal_factor: FloatArray
    loss_coefficient: FloatArray  # W/m²K


def _removal(capacity: Numeric, efficiency_factor: Numeric, loss: Numeric) -> FloatArray:
    """Return F_R, for a flow of `capacity` W/K on each m²."""
    return -capacity / loss * np.expm1(-efficiency_factor * loss / capacity)


@dataclass(frozen=True)
class BuiltCollector:
    """Covers over a plate, with the air in a channel beneath it. Lengths in m; any field may be one a scenario."""

    length: Numeric
    width: Numeric
    covers: Numeric
    refractive_index: Numeric
    extinction: Numeric  # 1/m
    cover_thickness: Numeric
    cover_emittance: Numeric
    cover_spacing: Numeric
    absorptance: Numeric
    plate_emittance: Numeric
    plate_thickness: Numeric
    channel_depth: Numeric
    conductivity: Numeric  # of the insulation, W/m K
    back_insulation: Numeric
    edge_insulation: Numeric
    parallel_rows: Numeric = 1

    def acceptance(self, cosine: FloatArray) -> FloatArray:
        """Return (τα) for light at the given angles, whose last two axes are months and hours."""
        properties = (self.refractive_index, self.extinction * self.cover_thickness, self.covers, self.absorptance)
        return optics.transmittance_absorptance(
            cosine, *(with_last_axis(with_last_axis(value)) for value in properties)
        )

    @property
    def casing_loss(self) -> FloatArray:
        """The back and edge loss coefficient [W/m²K of collector]."""
        depth = self.covers * self.cover_spacing + self.plate_thickness + self.channel_depth + self.back_insulation
        edge_share = 2 * (self.length + self.width) * depth / (self.length * self.width)
        return floats(self.conductivity * (1 / self.back_insulation + edge_share / self.edge_insulation))

    def performance(
        self, area: Numeric, flow: Numeric, slope: Numeric, absorbed: Numeric, ambient: Numeric, wind_speed: Numeric
    ) -> Performance:
        """Return F_R and U_L, iterating on the mean plate temperature.

        Area [m²], flow [kg/s through the whole array] and slope are one a scenario. Absorbed irradiance [W/m²],
        ambient temperature [°C] and wind speed [m/s] have months along their last axis.
        """
        inlet = floats(ambient) + KELVIN
        capacity = with_last_axis(flow * AIR_HEAT_CAPACITY / floats(area))
        wind, casing = transfer.wind_coefficient(wind_speed), with_last_axis(self.casing_loss)
        glazing = (
            with_last_axis(self.covers),
            with_last_axis(self.plate_emittance),
            with_last_axis(self.cover_emittance),
        )
        channel = (
            with_last_axis(flow / self.parallel_rows),
            with_last_axis(self.width),
            with_last_axis(self.channel_depth),
        )
        plate, air = inlet + 0.1 * absorbed, inlet + 0.05 * absorbed
        for _ in range(_PASSES):
            loss = transfer.top_loss(plate, inlet, with_last_axis(slope), wind, *glazing) + casing
            radiation = transfer.radiation_coefficient(plate, air, CHANNEL_EMITTANCE, CHANNEL_EMITTANCE)
            coupling = transfer.plate_to_air(transfer.channel_convection(*channel, air), radiation)
            efficiency_factor = coupling / (coupling + loss)
            removal = _removal(capacity, efficiency_factor, loss)
            stagnation = absorbed / loss
            plate = inlet + stagnation * (1 - removal)
            air = inlet + stagnation * (1 - removal / efficiency_factor)
        return Performance(removal, loss)


@dataclass(frozen=True)
class RatedCollector:
    """A collector known by its test line, efficiency = gain − loss × (inlet − ambient)/irradiance."""

    gain: Numeric  # F_R(τα) at normal incidence
    loss: Numeric  # F_R U_L, W/m²K
    test_flow: Numeric  # kg/s on each m²
    modifier: Numeric  # b0

    def acceptance(self, cosine: FloatArray) -> FloatArray:
        """Return F_R(τα) at the test flow, for light at the given angles."""
        return with_last_axis(with_last_axis(self.gain)) * optics.incidence_modifier(
            cosine, with_last_axis(with_last_axis(self.modifier))
        )

    def performance(
        self, area: Numeric, flow: Numeric, slope: Numeric, absorbed: Numeric, ambient: Numeric, wind_speed: Numeric
    ) -> Performance:
        """Return F_R at this flow over F_R at the test flow (section 6.20), and F′U_L."""
        tested = self.test_flow * AIR_HEAT_CAPACITY
        loss = -tested * np.log1p(-floats(self.loss) / tested)
        correction = _removal(flow * AIR_HEAT_CAPACITY / floats(area), 1.0, loss) * loss / self.loss
        each_month = np.ones_like(absorbed)
        return Performance(with_last_axis(correction) * each_month, with_last_axis(loss) * each_month)


Collector = BuiltCollector | RatedCollector
