"""Fuels: their heat, their CO2 and the units that they are bought in.

Net calorific values and emission factors are as transcribed from the 2006 IPCC Guidelines for National Greenhouse Gas
Inventories, volume 2, tables 1.2 and 1.4. Densities are typical ones.
"""

from typing import NamedTuple

from xlcalc.inputs.units import sizes


class Fuel(NamedTuple):
    heat: float | None  # net MJ/kg
    emission: float | None  # kg of CO2 for each GJ
    liquid: float | None = None  # kg/m³
    gas: float | None = None  # kg/m³


ELECTRICITY = "Electricity"
#: Wood and charcoal count in full, which is right only where they are not regrown. Electricity's CO2 is the grid's.
FUELS = {
    "Diesel": Fuel(43.0, 74.1, liquid=840),
    "Fuel oil": Fuel(40.4, 77.4, liquid=940),
    "Kerosene": Fuel(43.8, 71.9, liquid=800),
    "LPG": Fuel(47.3, 63.1, liquid=525),
    "Natural gas": Fuel(48.0, 56.1, gas=0.72),
    "Coal": Fuel(25.8, 94.6),
    "Wood, not regrown": Fuel(15.6, 112.0),
    "Biomass, regrown": Fuel(15.6, 0.0),
    "Charcoal": Fuel(29.5, 112.0),
    "Husks": Fuel(11.6, 100.0),
    ELECTRICITY: Fuel(None, None),
}
#: MJ, kg and m³ in each unit. The gallon is the US one.
ENERGY_UNITS = sizes("GJ", "MJ", "kWh", "therm")
_MASSES = sizes("kg", "tonne")
_LIQUID_MEASURES = sizes("litre", "gallon")
FUEL_UNITS = (*ENERGY_UNITS, *_MASSES, *_LIQUID_MEASURES, "m³")
UNIT_SYNONYMS = {"l": "litre", "liter": "litre", "t": "tonne", "gal": "gallon", "cubic metre": "m³", "kilogram": "kg"}


def energy_in(unit: str, fuel_type: str | None) -> float | None:
    """Return the net MJ in one unit of a fuel, or None if that cannot be told.

    >>> round(energy_in("litre", "Diesel"), 2), energy_in("kWh", None), energy_in("litre", "Coal")
    (36.12, 3.6, None)
    """
    if unit in ENERGY_UNITS:
        return ENERGY_UNITS[unit]
    fuel = FUELS.get(fuel_type or "")
    if fuel is None or fuel.heat is None:
        return None
    if unit in _MASSES:
        return fuel.heat * _MASSES[unit]
    if unit in _LIQUID_MEASURES:
        return None if fuel.liquid is None else fuel.heat * fuel.liquid * _LIQUID_MEASURES[unit]
    density = None if fuel_type == "LPG" else fuel.gas or fuel.liquid  # LPG is metered both as vapour and as liquid
    return None if density is None else fuel.heat * density
