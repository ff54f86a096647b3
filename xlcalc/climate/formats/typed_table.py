"""A climate in a range of cells."""

from xlcalc.climate.formats.weather import climate_of_cells
from xlcalc.inputs.schema import Values
from xlcalc.inputs.tables import Grids


def read(grids: Grids, label: str) -> Values:
    return climate_of_cells(grids[0][0], label) | {"unused": "", "reading": ""}
