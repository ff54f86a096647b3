"""Radiation on a slope from the monthly mean on the horizontal: the mean day, integrated by hours.

This is Klein and Theilacker's method done numerically, so that it holds for any latitude and azimuth. The day's total
is spread by Collares-Pereira and Rabl's profile and its diffuse part by Liu and Jordan's. The sky is isotropic.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats, safe_divide, summed, with_last_axis
from xlcalc.solar.geometry import MEAN_DAYS, cos_incidence, day_length, extraterrestrial, sunset_angle

#: The share of radiation that is put to use, given the cosine of its angle of incidence. It is called with two
#: trailing axes, months and hours, after any axis of scenarios.
Acceptance = Callable[[FloatArray], FloatArray]

STEPS = 48
_CLEAREST = 0.8
_LOWEST_NOON_SUN = np.sin(np.radians(3.0))


def _step_centres(steps: int) -> FloatArray:
    """From sunrise at −1 to sunset at +1."""
    return (np.arange(steps) + 0.5) * 2 / steps - 1


def has_usable_beam(latitude: Numeric) -> FloatArray:
    """Return 1 for each month whose noon sun is above 3°, and else 0."""
    return floats(cos_incidence(latitude, MEAN_DAYS, 0.0) > _LOWEST_NOON_SUN)


def diffuse_share(latitude: Numeric, irradiation: Numeric) -> FloatArray:
    """Return the diffuse share of each month's irradiation (Erbs, Klein and Duffie's monthly correlation).

    Light beyond a clearness of 0.8, and all light in a month whose noon sun stays under 3°, counts as diffuse.
    The mean day is a poor guide so near polar night, and a grazing beam would be magnified without limit.
    """
    clearness = safe_divide(irradiation, extraterrestrial(latitude))
    k = np.minimum(clearness, _CLEAREST)
    short_days = 1.391 + k * (-3.560 + k * (4.189 - 2.137 * k))
    long_days = 1.311 + k * (-3.022 + k * (3.427 - 1.821 * k))
    diffuse = np.minimum(np.where(sunset_angle(latitude) <= 81.4, short_days, long_days), 1.0)
    beam = (1 - diffuse) * safe_divide(k, clearness) * has_usable_beam(latitude)
    return 1 - beam


class Exposure(NamedTuple):
    """How a slope meets each month's mean day, step by step, whatever the weather.

    Each field is a share of the day's horizontal total that the slope puts to use, before the split into beam and
    diffuse.
    """

    total_as_beam: FloatArray
    diffuse_as_beam: FloatArray
    sky: FloatArray
    ground: FloatArray  # for a reflectance of 1

    def _combined(self, irradiation: FloatArray, diffuse: FloatArray, reflectance: FloatArray) -> FloatArray:
        beam = np.maximum(self.total_as_beam - diffuse * self.diffuse_as_beam, 0.0)
        return irradiation * (beam + diffuse * self.sky + reflectance * self.ground)

    def daily(self, sky: "Sky") -> FloatArray:
        """Return the mean daily radiation [MJ/m²]."""
        return Exposure(*map(summed, self))._combined(sky.irradiation, sky.diffuse, sky.reflectance)

    def by_kind(self, irradiation: FloatArray, diffuse: FloatArray, reflectance: FloatArray) -> FloatArray:
        """Return each step's radiation on days that have an axis of kinds before their months and steps.

        It is in the unit of `irradiation`, which is each day's total on the horizontal.
        """
        total, as_beam, sky, ground = (part[..., None, :, :] for part in self)
        # In place, since with thousands of scenarios most of the time would go on making new arrays.
        light = diffuse * as_beam
        np.subtract(total, light, out=light)
        np.maximum(light, 0.0, out=light)
        # A beam that would be negative at dawn is taken out of the rest of the day.
        whole = np.maximum(summed(total) - diffuse[..., 0] * summed(as_beam), 0.0)
        light *= with_last_axis(safe_divide(whole, summed(light)))
        light += diffuse * sky
        light += with_last_axis(reflectance) * ground
        light *= irradiation
        return light

    def hourly(self, sky: "Sky") -> tuple[FloatArray, FloatArray]:
        """Return solar times [h] and irradiance [W/m²] through each month's mean day, as (12, steps)."""
        energy = self._combined(
            with_last_axis(sky.irradiation), with_last_axis(sky.diffuse), with_last_axis(sky.reflectance)
        )
        # As in the daily total, a beam that would be negative at dawn is taken out of the rest of the day.
        energy *= with_last_axis(safe_divide(self.daily(sky), energy.sum(axis=-1)))
        hours, steps = with_last_axis(day_length(sky.latitude)), energy.shape[-1]
        return 12 + hours / 2 * _step_centres(steps), safe_divide(energy * 1e6, hours * 3600 / steps)


class Sky(NamedTuple):
    """A site's light, with months along the last axis."""

    latitude: float
    irradiation: FloatArray  # MJ/m²/day on the horizontal
    diffuse: FloatArray
    reflectance: FloatArray  # of the ground

    @classmethod
    def of(cls, latitude: float, irradiation: Numeric, reflectance: Numeric = 0.2) -> "Sky":
        return cls(latitude, floats(irradiation), diffuse_share(latitude, irradiation), floats(reflectance))


class Surface:
    """A slope and an azimuth, one of each for a scenario.

    `peaked=False` spreads the day's total like its diffuse part, which is Liu and Jordan's older method.
    """

    def __init__(
        self, latitude: float, slope: Numeric, azimuth: Numeric = 0.0, *, peaked: bool = True, steps: int = STEPS
    ) -> None:
        sunset = with_last_axis(sunset_angle(latitude))
        hour_angle = sunset * _step_centres(steps)
        self._tilt = with_last_axis(with_last_axis(slope))
        horizontal = cos_incidence(latitude, with_last_axis(MEAN_DAYS), hour_angle) * (sunset > 0)
        self._incidence = cos_incidence(
            latitude, with_last_axis(MEAN_DAYS), hour_angle, self._tilt, with_last_axis(with_last_axis(azimuth))
        )
        phase = np.sin(np.radians(sunset - 60))
        weight = 0.409 + 0.5016 * phase + (0.6609 - 0.4767 * phase) * np.cos(np.radians(hour_angle)) if peaked else 1.0
        per_total = safe_divide(weight, (weight * horizontal).sum(axis=-1, keepdims=True))
        per_diffuse = safe_divide(1.0, horizontal.sum(axis=-1, keepdims=True))
        upward = (1 + np.cos(np.radians(self._tilt))) / 2
        #: All that falls on the surface.
        self.incident = Exposure(
            per_total * self._incidence,
            per_diffuse * self._incidence,
            upward * per_diffuse * horizontal,
            (1 - upward) * per_total * horizontal,
        )

    def accepted(self, accept: Acceptance) -> Exposure:
        """Return the part of it that a collector puts to use."""
        tilt = self._tilt
        # Brandemuehl and Beckman's equivalent angles for light from the sky and from the ground.
        angles = np.concatenate(
            [59.7 - 0.1388 * tilt + 0.001497 * tilt**2, 90 - 0.5788 * tilt + 0.002693 * tilt**2], -1
        )
        beam, scattered = accept(self._incidence), accept(np.cos(np.radians(angles)))
        shares = beam, beam, scattered[..., :1], scattered[..., 1:]
        return Exposure(*(part * share for part, share in zip(self.incident, shares, strict=True)))
