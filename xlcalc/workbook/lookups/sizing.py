"""Calculating a workbook that finds its own best size, when an input is a formula on one of its results.

The best size rests on every input. A spreadsheet sees no circle in that while the area is typed, since it follows only
the branch of an IF that is taken. formualizer follows both.
"""

from collections.abc import Callable

from xlcalc.errors import InputError
from xlcalc.inputs.text import is_blank
from xlcalc.workbook.book import Cell, Formula
from xlcalc.workbook.lookups.tables import named_area
from xlcalc.workbook.package import Package


def _with_area_as_typed(package: Package, area: Cell, recalculate: Callable[[], list[str]]) -> list[str]:
    formula = package.formula(area)
    if formula is None:
        return recalculate()
    package.write({area: Formula("IF(ISNUMBER(dryer_area),dryer_area,1)")})
    try:
        return recalculate()
    finally:
        package.write_keeping_values({area: Formula(formula)})


def around_the_size(package: Package, recalculate: Callable[[], list[str]]) -> list[str]:
    """Recalculate, and return the warnings. A true circle is refused."""
    area, typed = (named_area(package, name).first for name in ("area", "dryer_area"))
    if not is_blank(package.value(typed)):
        return _with_area_as_typed(package, area, recalculate)
    notes = recalculate()
    if package.value(area) is None:
        _with_area_as_typed(package, area, recalculate)
        if isinstance(package.value(area), float):
            raise InputError(
                f"{typed} (dryer_area): it is empty, and another input is a formula on a result. That is circular, "
                "since the best size rests on every input. Type the area, or a figure in place of that formula."
            )
    return notes
