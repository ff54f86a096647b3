"""What a dryer can dry in each month: the least of the crop on offer, the sun and the trays.

Any single-valued input may be an array of scenarios. Masses are in kg, with months along the last axis.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlcalc.appraisal.core.method import if_blank
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, FUEL_FIRED, HEATED, OPEN_SUN, SOLAR, crops_of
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
    efficiency: Numeric  # 0 where the sun is not what limits the drying
    shortest_batch: Numeric  # days
    holding: Numeric  # kg of the main crop for each m² of dryer

    @classmethod
    def of(cls, values: Values, sun: FloatArray) -> "Rating":
        """Return the type's figures, or those that give a trial's batch in the trial's month."""
        solar = SOLAR.holds(values)
        if values["batch_mass"] is None:
            holding = values["tray_ratio"] * values["tray_load"]
            return cls(values["drying_efficiency"] if solar else 0.0, values["shortest_batch"], holding)
        holding, days = values["batch_mass"] / if_blank(values["unit_area"], values["dryer_area"]), values["batch_days"]
        if not solar:
            return cls(0.0, days, holding)
        light = sun[MONTHS.index(values["batch_month"])]
        if light <= 0:
            raise NoAnswerError(f"batch_month: there is no sun here in {values['batch_month']} to judge a trial by.")
        efficiency = holding * water_share(values) * values["latent_heat"] / (light * days)
        return cls(efficiency, np.minimum(values["shortest_batch"], days), holding)


class Wanted(NamedTuple):
    """In which months a crop is worth taking, and in which it is worth burning fuel for."""

    taken: Numeric = True
    heated: Numeric = True


class Scope(NamedTuple):
    """How much of what is on offer a business takes up at all."""

    crops: int  # the first so many
    heater: bool


class Crop(NamedTuple):
    """One crop's months. The two limits are what the crops before it have left."""

    offered: FloatArray  # fresh, before peeling
    kept: FloatArray  # the share that peeling leaves
    water_share: FloatArray
    sun_limit: FloatArray
    tray_limit: FloatArray
    accepted: Numeric
    lit: Numeric  # the heater may be used on it
    by_sun: FloatArray
    by_heater: FloatArray
    shortest_batch: FloatArray
    days_in_sun: FloatArray  # that a full load would take

    @property
    def ready(self) -> FloatArray:
        return self.offered * self.kept

    @property
    def processed(self) -> FloatArray:
        return self.by_sun + self.by_heater

    @property
    def taken(self) -> FloatArray:
        """The fresh crop that what goes into the dryer is made from."""
        return self.processed / self.kept

    @property
    def water(self) -> FloatArray:
        return self.processed * self.water_share

    @property
    def backup_water(self) -> FloatArray:
        return self.by_heater * self.water_share

    @property
    def dried(self) -> FloatArray:
        return self.processed - self.water

    @property
    def in_season(self) -> Numeric:
        return (self.offered > 0) & self.accepted

    @property
    def batch_days(self) -> FloatArray:
        days = np.where(self.lit, self.shortest_batch, np.maximum(self.shortest_batch, self.days_in_sun))
        return np.where(self.in_season, days, np.nan)

    @property
    def declined(self) -> Numeric:
        return (self.ready > 0) & np.logical_not(self.accepted)

    @property
    def short_of_sun(self) -> Numeric:
        """The months in which a lit heater would dry more."""
        sun_binds = self.sun_limit < np.minimum(self.tray_limit, self.ready) * _ROUNDING
        return sun_binds & self.accepted & np.logical_not(self.lit)

    def limit(self, room: str) -> list[str]:
        """Name what binds in each month. `room` is the word for the trays."""
        tests = [self.ready == 0, self.declined, self.processed >= self.ready * _ROUNDING, self.short_of_sun]
        return np.select(tests, np.array(["no crop", "declined", "crop", "sun"]), room).tolist()


class Drying(NamedTuple):
    crops: dict[str, Crop]  # by prefix
    sun_water: FloatArray  # that the sun could evaporate

    def total(self, name: str) -> FloatArray:
        return floats(sum(getattr(crop, name) for crop in self.crops.values()))

    def within(self, scope: Scope) -> "Drying":
        """Leave out the later crops, or the heater. That frees no sun or trays that the rest could have used."""
        crops = {}
        for prefix, crop in self.crops.items():
            if CROP_PREFIXES.index(prefix) >= scope.crops:
                crop = crop._replace(accepted=False, lit=False, by_sun=0 * crop.by_sun, by_heater=0 * crop.by_heater)
            elif not scope.heater:
                crop = crop._replace(lit=False, by_heater=0 * crop.by_heater)
            crops[prefix] = crop
        return Drying(crops, self.sun_water)


def dry(values: Values, sun: FloatArray, area: Numeric, wanted: Mapping[str, Wanted] | None = None) -> Drying:
    """Give each crop in turn the sun and the trays that are left. With no `wanted`, all is worth doing."""
    rating, days = Rating.of(values, sun), days_worked(values["working_days"])
    evaporation = sun * with_last_axis(values["sunshine_factor"] * rating.efficiency / values["latent_heat"])
    sun_water = sun_left = with_last_axis(area) * evaporation * days
    shortest = with_last_axis(rating.shortest_batch)
    room_left, crops = with_last_axis(area) * days / shortest, {}  # m² of dryer, times batches
    for prefix in crops_of(values):
        holding = with_last_axis(values["tray_ratio"] * values[f"{prefix}tray_load"] if prefix else rating.holding)
        share, kept = with_last_axis(water_share(values, prefix)), with_last_axis(1 - values[f"{prefix}peeling_loss"])
        offered = floats(values[f"{prefix}wet_mass"]) * with_last_axis(values["supply_factor"])
        worth = wanted[prefix] if wanted else Wanted()
        lit = np.logical_and(worth.heated, HEATED.holds(values))
        accepted = lit if FUEL_FIRED.holds(values) else worth.taken
        tray_limit = room_left * holding
        sun_limit = tray_limit if OPEN_SUN.holds(values) else sun_left / share
        held = np.minimum(offered * kept, tray_limit)
        by_sun = np.minimum(held, sun_limit) * accepted
        by_heater = (held - by_sun) * lit
        days_in_sun = safe_divide(holding * share, evaporation, np.nan) if SOLAR.holds(values) else shortest
        crops[prefix] = Crop(
            offered, kept, share, sun_limit, tray_limit, accepted, lit, by_sun, by_heater, shortest, days_in_sun
        )
        sun_left = np.maximum(sun_left - (by_sun + by_heater) * share, 0.0)
        room_left = np.maximum(room_left - (by_sun + by_heater) / holding, 0.0)
    return Drying(crops, sun_water)


def area_for_all(values: Values, sun: FloatArray) -> float:
    """Return an area beyond which no more is dried, and no more fuel saved."""
    crops = dry(values, sun, 1e12).crops.values()
    needs = (
        sum(safe_divide(crop.ready, getattr(crop, limit)) for crop in crops) for limit in ("sun_limit", "tray_limit")
    )
    return float(1e12 * max(np.max(need) for need in needs))
