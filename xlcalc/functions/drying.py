"""Worksheet functions for water, heat and area. Each takes numbers or arrays; moisture is a wet-basis fraction."""

from typing import Any

import numpy as np

from xlcalc.arrays import FloatArray, Numeric
from xlcalc.drying import load, moist_air
from xlcalc.errors import InputError, NoAnswerError, RangeError
from xlcalc.functions.registry import worksheet
from xlcalc.inputs.spec import Input, fraction, text
from xlcalc.inputs.text import is_blank, match_key
from xlcalc.solar.heat_transfer import AIR_HEAT_CAPACITY

_CROP = (
    Input("wet_mass", "Mass before drying, in kg.", None),
    fraction("initial_moisture", "Moisture before drying, wet basis, such as 30%.", None, below=True),
    fraction("final_moisture", "Moisture after drying, wet basis, such as 15%.", None, below=True),
)
_CROP_ARGUMENTS = "wet_mass,initial_moisture,final_moisture"


def _water(wet_mass: Numeric, initial: Numeric, final: Numeric) -> FloatArray:
    if np.any(final > initial):
        raise RangeError("final_moisture: it is above the initial moisture. Are the two swapped?")
    return load.water_removed(wet_mass, initial, final)


@worksheet(
    "WATER_REMOVED",
    *_CROP,
    example=(50000, 0.3, 0.15),
    formula="IF(final_moisture>initial_moisture, #NUM!, wet_mass*(initial_moisture-final_moisture)/(1-final_moisture))",
)
def water_removed(wet_mass: Numeric, initial_moisture: Numeric, final_moisture: Numeric) -> Any:
    """Water driven off between two wet-basis moisture contents, in the unit of the mass."""
    return _water(wet_mass, initial_moisture, final_moisture)


@worksheet(
    "DRIED_MASS",
    *_CROP,
    alias="DRIEDMASS",
    example=(5029, 0.21, 0.115),
    formula=f"wet_mass-WATER_REMOVED({_CROP_ARGUMENTS})",
)
def dried_mass(wet_mass: Numeric, initial_moisture: Numeric, final_moisture: Numeric) -> Any:
    """Mass, or volume in bushels, that is left after drying.

    In a business plan's workbook, type DRIEDMASS: there the name dried_mass is one of the results.
    """
    return wet_mass - _water(wet_mass, initial_moisture, final_moisture)


@worksheet(
    "ENERGY_REQUIRED",
    *_CROP,
    Input("temperature", "Temperature at which the water evaporates, in °C.", 30.0, high=150),
    fraction("efficiency", "Share of the heat that evaporates water.", 1.0, above=True),
    Input("latent_heat", "Latent heat in MJ/kg, in place of that of water at the temperature.", None, "MJ/kg",
          low=1, high=20),
    example=(180.9, 0.1776, 0.005, 30, 1, 2.43),
    formula=f"WATER_REMOVED({_CROP_ARGUMENTS})*IF(latent_heat=0, 2.501-0.002361*temperature, latent_heat)/efficiency",
)  # fmt: skip
def energy_required(
    wet_mass: Numeric,
    initial_moisture: Numeric,
    final_moisture: Numeric,
    temperature: Numeric = 30.0,
    efficiency: Numeric = 1.0,
    latent_heat: Numeric = None,
) -> Any:
    """Heat in MJ to dry a mass in kg between two wet-basis moisture contents."""
    heat = moist_air.latent_heat(temperature) if latent_heat is None else latent_heat
    return _water(wet_mass, initial_moisture, final_moisture) * heat / efficiency


@worksheet(
    "COLLECTORAREA",
    Input("energy", "Heat needed, in MJ.", None),
    Input("irradiation", "Radiation on the collector over the same period, in MJ/m².", None, above=True),
    fraction("efficiency", "Overall efficiency, such as 12.5%.", None, above=True),
    example=(76.25, 23.04, 0.125),
    formula="energy/(irradiation*efficiency)",
)
def collector_area(energy: Numeric, irradiation: Numeric, efficiency: Numeric) -> Any:
    """Collector area in m² that delivers a given heat: energy/(irradiation × efficiency)."""
    return np.divide(energy, irradiation * efficiency)


@worksheet(
    "FUEL_REQUIRED",
    Input("water", "Mass of water to remove.", None),
    Input("heat_per_mass", "Heat that the dryer burns for each unit of water, such as 1850 Btu/lb or 4.3 MJ/kg.", None),
    Input("fuel_heat", "Heat in a unit of fuel, such as 91500 Btu/gal or 25.5 MJ/L.", None, above=True),
    example=(264992, 1850, 91500),
    formula="water*heat_per_mass/fuel_heat",
)
def fuel_required(water: Numeric, heat_per_mass: Numeric, fuel_heat: Numeric) -> Any:
    """Fuel that a conventional dryer burns to remove a mass of water, in any consistent units."""
    return np.divide(water * heat_per_mass, fuel_heat)


@worksheet(
    "AIRFLOW_REQUIRED",
    Input("energy", "Heat to carry, in MJ.", None),
    Input("temperature_rise", "How much the air is warmed, in K.", None, above=True, high=1000),
    Input("hours", "Hours in which to carry it.", None, above=True),
    example=(76.25, 30, 8),
    formula=f"energy*1000000/({AIR_HEAT_CAPACITY:g}*temperature_rise*hours*3600)",
)
def airflow_required(energy: Numeric, temperature_rise: Numeric, hours: Numeric) -> Any:
    """Air flow in kg/s that carries a given heat in a given time."""
    return np.divide(energy * 1e6, AIR_HEAT_CAPACITY * temperature_rise * hours * 3600)


def _crop_may_come_third(given: dict[str, Any]) -> None:
    third = given.get("constant_e")
    if isinstance(third, str) and third.strip()[:1].isalpha() and is_blank(given.get("crop")):
        given["crop"] = given.pop("constant_e")
    if not is_blank(given.get("crop")) and not all(is_blank(given.get(f"constant_{each}")) for each in "efc"):
        raise InputError("crop: give a crop or the constants, not both.")


@worksheet(
    "EQUILIBRIUM_MOISTURE",
    Input("temperature", "Temperature of the grain, in °C.", None, high=150),
    fraction("relative_humidity", "Relative humidity of the air, such as 60%.", None, above=True, below=True),
    Input(
        "constant_e", "A crop's name; or Chung-Pfost constant E, for a dry-basis fraction.", 0.33872, above=True, high=1
    ),
    Input("constant_f", "Chung-Pfost constant F.", 0.05897, above=True, high=1),
    Input("constant_c", "Chung-Pfost constant C, in °C.", 30.205, above=True, high=1000),
    (text("crop", "A crop of the library that has an isotherm, in place of the constants.", None), "whole"),
    rearrange=_crop_may_come_third,
    example=(25, 0.6),
    formula="LET(dry_basis, constant_e-constant_f*LN(-(temperature+constant_c)*LN(relative_humidity)), "
    "IF(dry_basis<0, 0, dry_basis/(1+dry_basis)))",
)
def equilibrium_moisture(
    temperature: Numeric,
    relative_humidity: Numeric,
    constant_e: Numeric = 0.33872,
    constant_f: Numeric = 0.05897,
    constant_c: Numeric = 30.205,
    crop: str | None = None,
) -> Any:
    """Wet-basis moisture at which a crop neither dries nor wets: by a named crop's isotherm, or else by Chung and
    Pfost's with constants that default to maize.

    `=EQUILIBRIUM_MOISTURE(25, 65%, "paddy")` uses the crop's modified Henderson isotherm. The LAMBDA takes no crop.
    """
    if crop is None:
        return load.chung_pfost_moisture(temperature, relative_humidity, constant_e, constant_f, constant_c)
    from xlcalc.crops import CROP_SYNONYMS, CROPS, isotherm_of

    name, entry = CROPS.find(crop if crop in CROPS else CROP_SYNONYMS.get(match_key(crop), crop))
    if (isotherm := isotherm_of(entry)) is None:
        raise NoAnswerError(f"crop: the library has no isotherm for {name}. Add your own crop with its constants.")
    return load.henderson_moisture(temperature, relative_humidity, *isotherm)
