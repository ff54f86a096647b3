"""Whether a collector's materials can stand its heat: at work, and in full sun with no air flowing."""

from collections.abc import Iterator

import numpy as np

from xlcalc.appraisal.core.findings import Caution, Remark
from xlcalc.inputs.schema import Values
from xlcalc.materials import MATERIALS
from xlcalc.solar.collector import BarePlate, Conditions, GlazedCollector

_FULL_SUN = 1000.0  # W/m², square on to the collector
_LIGHT_AIR = 1.0  # m/s
_ROUGHNESS = 5.0  # K by which an idle collector may pass a limit unremarked, as both are round figures


def _temperatures(collector: BarePlate, plate: float, around: Conditions) -> dict[str, float]:
    """Return °C by kind of material. The insulation's inner face is as hot as the channel that it lines."""
    found = {"plate": plate, "insulation": plate}
    if isinstance(collector, GlazedCollector):
        found["cover"] = float(collector.inner_cover(plate, around))
    return found


def overheating(values: Values, collector: BarePlate, outside: float, hottest_air: float | None) -> Iterator[str]:
    """Name each material that would pass its highest service temperature.

    `outside` is the air's temperature on a hot afternoon. At work the channel is at least as hot as `hottest_air`,
    which leaves it.
    """
    absorbed = _FULL_SUN * collector.acceptance(np.ones((1, 1))).item()
    around = Conditions(values["collector_slope"], absorbed, outside, _LIGHT_AIR)
    idle = _temperatures(collector, float(collector.stagnation(around)), around)
    working = {} if hottest_air is None else _temperatures(collector, hottest_air, around)
    for kind in idle:
        name, material = MATERIALS[kind].find(values[f"{kind}_material"])
        limit = material["max_temperature"]
        if limit is None:
            yield Remark(
                f"Your library gives {name} no highest service temperature, so it is not checked. In full sun with no "
                f"air flowing it would reach about {idle[kind]:.0f} °C."
            )
        elif round(working.get(kind, outside)) > limit:
            yield Caution(
                f"{name} stands about {limit:g} °C, and would reach {working[kind]:.0f} °C at work. Choose another "
                f"`{kind}_material`, or draw more air through the collector.",
                f"In doubt: the collector's {kind} would get too hot at work.",
            )
        elif idle[kind] > limit + _ROUGHNESS:
            yield (
                f"{name} stands about {limit:g} °C, and would reach about {idle[kind]:.0f} °C in full sun with no air "
                f"flowing. Choose another `{kind}_material`, unless the collector is shaded whenever the air stops."
            )
