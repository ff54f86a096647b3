"""Fuel as it is bought: its kind, its unit, and the heat in that unit."""

from collections.abc import Iterator, Mapping
from typing import Any

from xlcalc.arrays import MJ_PER_KWH, Numeric
from xlcalc.fuels import ELECTRICITY, ENERGY_UNITS, FUEL_UNITS, FUELS, UNIT_SYNONYMS, energy_in
from xlcalc.inputs.spec import Input, choice

_FUEL_SYNONYMS = {
    "firewood": "Wood, not regrown",
    "wood": "Wood, not regrown",
    "paraffin": "Kerosene",
    "propane": "LPG",
}


def fuel_inputs(prefix: str = "", help: str = "", **more: Any) -> tuple[Input, Input, Input]:
    """Declare fuel_type, fuel_unit and fuel_energy; with a prefix, those of a second fuel."""
    label = f"{prefix.replace('_', ' ')}fuel".capitalize()
    return (
        choice(f"{prefix}fuel_type", label, None, tuple(FUELS), help or "Gives its heat and its CO2.",
               synonyms=_FUEL_SYNONYMS, **more),
        choice(f"{prefix}fuel_unit", f"{label} is bought by the", None if prefix else "GJ", FUEL_UNITS,
               help or "The gallon is the US one.", synonyms=UNIT_SYNONYMS, **more),
        Input(f"{prefix}fuel_energy", f"{label}: net heat in that unit", None, f"MJ per {{{prefix}fuel}}",
              "Blank: that of the fuel chosen.", above=True, high=1e6, **more),
    )  # fmt: skip


def fuel_energy(values: Mapping[str, Any]) -> Numeric:
    """Return the net MJ in a unit of the fuel, or None if that is not known."""
    return values["fuel_energy"] or energy_in(values["fuel_unit"], values["fuel_type"])


def backup_energy(values: Mapping[str, Any]) -> Numeric:
    unit, kind = values["backup_fuel_unit"] or values["fuel_unit"], values["backup_fuel_type"] or values["fuel_type"]
    if values["backup_fuel_energy"] is None and (unit, kind) == (values["fuel_unit"], values["fuel_type"]):
        return fuel_energy(values)
    return values["backup_fuel_energy"] or energy_in(unit, kind)


def emission_factor(kind: str | None, grid: Numeric, otherwise: Numeric) -> Numeric:
    """Return kg of CO2 for each GJ. `grid` is that of a kWh of electricity."""
    return otherwise if kind is None else grid * 1000 / MJ_PER_KWH if kind == ELECTRICITY else FUELS[kind].emission


def _weight_unknown(unit: str, kind: str) -> str:
    """Say what is missing for a fuel whose weight in a measure depends on how it is stacked or metered."""
    return (
        f"it is empty, and the weight of a {unit} of '{kind}' is not known. Give the MJ in a {unit}, which is its "
        f"weight in kg times {FUELS[kind].heat:g}; or give the price by the kg."
    )


def _check(
    prefix: str, unit: str, kind: str | None, stated: float | None, energy: float | None
) -> Iterator[tuple[str, str]]:
    if energy is None and kind is None:
        yield (
            f"{prefix}fuel_unit",
            f"the heat in a {unit} is not known. Give `{prefix}fuel_type`, or `{prefix}fuel_energy` in MJ.",
        )
    elif energy is None and kind == ELECTRICITY:
        yield f"{prefix}fuel_unit", f"electricity is not bought by the {unit}. Choose kWh."
    elif energy is None:
        yield f"{prefix}fuel_energy", _weight_unknown(unit, str(kind))
    elif stated and unit in ENERGY_UNITS and not 0.8 <= stated / ENERGY_UNITS[unit] <= 1.001:  # gross heat may be sold
        yield (
            f"{prefix}fuel_energy",
            f"a {unit} holds {ENERGY_UNITS[unit]:g} MJ, not {stated:g}. Set `{prefix}fuel_unit` to what the price is "
            f"per.",
        )


def check_fuel(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    yield from _check("", values["fuel_unit"], values["fuel_type"], values["fuel_energy"], fuel_energy(values))


def check_backup_fuel(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if values["backup_fuel_price"] is not None:
        unit, kind = (
            values["backup_fuel_unit"] or values["fuel_unit"],
            values["backup_fuel_type"] or values["fuel_type"],
        )
        yield from _check("backup_", unit, kind, values["backup_fuel_energy"], backup_energy(values))
