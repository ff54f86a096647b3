"""What a dryer can dry in each month: the least of the crop on offer, the sun and the trays.

Any single-valued input may be an array of scenarios. Masses are in kg, with months along the last axis.
"""

from typing import NamedTuple

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.methods.business.inputs import crops_of
from xlcalc.arrays import MONTHS, FloatArray, Numeric, floats, safe_divide, with_last_axis
from xlcalc.climate.inputs import irradiation_of
from xlcalc.drying.load import water_removed
from xlcalc.drying.schedule import days_worked
from xlcalc.errors import NoAnswerError
from xlcalc.inputs.schema import Values
from xlcalc.solar.radiation import Sky, Surface

_ROUNDING = 1 - 1e-9


def sun_on_dryer(values: Values) -> FloatArray:
    """Return MJ/m² a day, before the sunshine factor."""
    surface = Surface(values["latitude"], values["collector_slope"], values["collector_azimuth"])
    return surface.incident.daily(Sky.of(values["latitude"], irradiation_of(values)))


def water_share(values: Values, prefix: str = "") -> FloatArray:
    """Return the water that leaves each kg put into the dryer."""
    return np.maximum(water_removed(1.0, values[f"{prefix}initial_moisture"], values[f"{prefix}final_moisture"]), 1e-9)


class Rating(NamedTuple):
    efficiency: Numeric
    shortest_batch: Numeric  # days
    holding: Numeric  # kg of the main crop for each m² in the sun

    @classmethod
    def of(cls, values: Values, sun: FloatArray) -> "Rating":
        """Return the type's figures, or those that give a trial's batch in the trial's month."""
        if values["batch_mass"] is None:
            return cls(
                values["drying_efficiency"], values["shortest_batch"], values["tray_ratio"] * values["tray_load"]
            )
        light, days = sun[MONTHS.index(values["batch_month"])], values["batch_days"]
        if light <= 0:
            raise NoAnswerError(f"batch_month: there is no sun here in {values['batch_month']} to judge a trial by.")
        holding = values["batch_mass"] / if_blank(values["unit_area"], values["dryer_area"])
        efficiency = holding * water_share(values) * values["latent_heat"] / (light * days)
        return cls(efficiency, np.minimum(values["shortest_batch"], days), holding)


class Crop(NamedTuple):
    """One crop's months. The two limits are what the crops before it have left."""

    offered: FloatArray  # fresh, before peeling
    ready: FloatArray  # the same, peeled
    sun_limit: FloatArray
    tray_limit: FloatArray
    processed: FloatArray
    taken: FloatArray  # the fresh crop that this is made from
    water: FloatArray
    batch_days: FloatArray

    @property
    def dried(self) -> FloatArray:
        return self.processed - self.water

    def limit(self, heated: bool) -> list[str]:
        """Name what binds in each month."""
        tests = [self.ready == 0, self.processed >= self.ready * _ROUNDING]
        sun_binds = (self.sun_limit < self.tray_limit * _ROUNDING) & (not heated)
        return np.select([*tests, sun_binds], ["no crop", "crop", "sun"], "trays").tolist()


class Drying(NamedTuple):
    crops: dict[str, Crop]  # by prefix
    sun_water: FloatArray  # that the sun could evaporate
    backup_water: FloatArray

    def total(self, name: str) -> FloatArray:
        return floats(sum(getattr(crop, name) for crop in self.crops.values()))


def dry(values: Values, sun: FloatArray, area: Numeric) -> Drying:
    """Give each crop in turn the sun and the trays that are left."""
    rating, days, heated = Rating.of(values, sun), days_worked(values["working_days"]), values["backup_heater"] == "yes"
    evaporation = sun * with_last_axis(values["sunshine_factor"] * rating.efficiency / values["latent_heat"])
    sun_water = sun_left = with_last_axis(area) * evaporation * days
    shortest = with_last_axis(rating.shortest_batch)
    room_left, crops = with_last_axis(area) * days / shortest, {}  # m² of dryer, times batches
    for prefix in crops_of(values):
        holding = with_last_axis(values["tray_ratio"] * values[f"{prefix}tray_load"] if prefix else rating.holding)
        share, kept = with_last_axis(water_share(values, prefix)), with_last_axis(1 - values[f"{prefix}peeling_loss"])
        offered = floats(values[f"{prefix}wet_mass"]) * with_last_axis(values["supply_factor"])
        ready, sun_limit, tray_limit = offered * kept, sun_left / share, room_left * holding
        processed = np.minimum(ready, tray_limit if heated else np.minimum(sun_limit, tray_limit))
        batch_days = shortest if heated else np.maximum(shortest, safe_divide(holding * share, evaporation, np.nan))
        crops[prefix] = Crop(
            offered, ready, sun_limit, tray_limit, processed, processed / kept, processed * share,
            np.where(ready > 0, batch_days, np.nan),
        )  # fmt: skip
        sun_left = np.maximum(sun_left - processed * share, 0.0)
        room_left = np.maximum(room_left - processed / holding, 0.0)
    water = sum(crop.water for crop in crops.values())
    return Drying(crops, sun_water, np.maximum(water - sun_water, 0.0) * heated)


def area_for_all(values: Values, sun: FloatArray) -> float:
    """Return an area beyond which no more is dried, and no more fuel saved."""
    crops = (dry(values | {"backup_heater": "no"}, sun, 1e12).crops).values()
    needs = (
        sum(safe_divide(crop.ready, getattr(crop, limit)) for crop in crops) for limit in ("sun_limit", "tray_limit")
    )
    return float(1e12 * max(np.max(need) for need in needs))
