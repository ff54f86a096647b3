"""The table of fuels on the Lists sheet, and the formulas that read it."""

from xlcalc.arrays import MJ_PER_KWH
from xlcalc.fuels import ELECTRICITY, FUEL_UNITS, FUELS, energy_in
from xlcalc.templating.builder import Builder
from xlcalc.templating.input_sheets import lists_sheet


def lists_with_fuels(builder: Builder) -> None:
    """Draw the lists, with the MJ in each unit of each fuel. The last row is for no fuel, and 0 means not known."""
    heats = [
        (f"fuel_heats_{place}", f"MJ in a {unit}", [energy_in(unit, kind) or 0 for kind in (*FUELS, None)])
        for place, unit in enumerate(FUEL_UNITS, 1)
    ]
    emissions = [fuel.emission or 0 for fuel in FUELS.values()]
    lists_sheet(
        builder,
        [
            ("fuel_names", "Fuel", [*FUELS, "None chosen"]),
            ("fuel_emission_factors", "kg CO2 per GJ", emissions),
            *heats,
        ],
    )
    builder.define("fuel_heats", builder[heats[0][0]]._replace(right=builder[heats[-1][0]].right))


def heat_formula(stated: str, kind: str, unit: str) -> str:
    """Return the formula for the MJ in a unit of fuel, given the names of its three inputs."""
    row = f'IF({kind}="",ROWS(fuel_names),MATCH({kind},fuel_names,0))'
    column = f'MATCH(IF({unit}="","GJ",{unit}),list_fuel_unit,0)'  # an empty unit is asked for, and spreads no error
    return f'IF({stated}="",INDEX(fuel_heats,{row},{column}),{stated})'


def emission_formula(kind: str, otherwise: str) -> str:
    listed = f"INDEX(fuel_emission_factors,MATCH({kind},fuel_names,0))"
    return f'IF({kind}="",{otherwise},IF({kind}="{ELECTRICITY}",grid_emission_factor*1000/{MJ_PER_KWH},{listed}))'
