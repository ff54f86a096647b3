"""Speed and pressure of the air in a row of collectors. Ducts to and from the array are not counted."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats
from xlcalc.solar import heat_transfer as transfer

_ENDS = 1.5  # velocity heads lost at a sharp entry and at the exit


@dataclass(frozen=True)
class Channel:
    """One row's air channel. Lengths are in m, and flows in kg/s through that row."""

    width: Numeric
    depth: Numeric
    temperature: Numeric  # K, of the air in it
    air_pressure: Numeric  # Pa
    #: The diameter and pitch of a transpired plate's holes, through which the air then enters all along the row.
    holes: tuple[Numeric, Numeric] | None = None

    @cached_property
    def density(self) -> FloatArray:
        return self.air_pressure / (transfer.AIR_GAS_CONSTANT * self.temperature)

    @cached_property
    def _diameter(self) -> FloatArray:
        return 2 * self.width * self.depth / (self.width + self.depth)

    @cached_property
    def _reynolds_of_unit_flow(self) -> FloatArray:
        return self._diameter / (self.width * self.depth * transfer.air_viscosity(self.temperature))

    @cached_property
    def _head_of_unit_flow(self) -> FloatArray:
        return self.density * self.speed(1.0) ** 2 / 2

    def speed(self, flow: Numeric) -> FloatArray:
        return flow / (self.density * self.width * self.depth)

    def pressure_drop(self, flow: Numeric, length: Numeric) -> FloatArray:
        """Return the loss [Pa] by Darcy and Weisbach, with Blasius' friction or, if it is more, the laminar 96/Re."""
        reynolds = flow * self._reynolds_of_unit_flow
        friction = np.maximum(0.316 / np.sqrt(np.sqrt(reynolds)), 96 / reynolds) * (length / self._diameter)
        head = flow * flow * self._head_of_unit_flow
        if self.holes is None:
            return (friction + _ENDS) * head
        suction = flow / (self.width * length)
        porosity, through_holes = transfer.hole_flow(suction, *self.holes, self.temperature)
        plate = 6.82 * ((1 - porosity) / porosity) ** 2 * through_holes**-0.236  # Kutscher 1994
        # The flow builds up along the row, so it meets a third of the friction, and has to be accelerated.
        return (friction / 3 + 2) * head + plate * suction**2 / (2 * self.density)

    def most_flow(self, length: Numeric, speed: Numeric, pressure_drop: Numeric) -> FloatArray:
        """Return the greatest flow that keeps within a speed [m/s] and a pressure drop."""
        fastest = flow = speed * self.density * self.width * self.depth + 0 * floats(length)
        room = pressure_drop / self.pressure_drop(flow, length)
        if room.min() >= 1:
            return fastest
        for _ in range(3):  # the drop grows about as the flow to the power 1.8
            flow = np.minimum(flow * room**0.55, fastest)
            room = pressure_drop / self.pressure_drop(flow, length)
        return flow * np.minimum(room, 1.0)
