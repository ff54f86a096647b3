"""Appraising a workbook with no Excel: read it, run it, fill it and recalculate it."""

from collections.abc import Mapping
from pathlib import Path

from xlcalc import files
from xlcalc.appraisal.method import Method, Result
from xlcalc.appraisal.methods import get_method, is_built_in
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.workbook.filling import ENGINE, Plan
from xlcalc.workbook.layout import get_layout
from xlcalc.workbook.package import Package
from xlcalc.workbook.reading import LAST_RUN, method_of, read_values
from xlcalc.workbook.recalculate import recalculate, refresh_charts
from xlcalc.workbook.running import input_formulas, run_and_fill


def template_path(template: files.PathLike) -> Path:
    """Return the file of a built-in template given by name, or of the user's own given by path."""
    if not is_built_in(template):
        return Path(template)
    package = Path(__file__).resolve().parents[1]
    folder = package / "templates" if (package / "templates").is_dir() else package.parent / "templates"  # a checkout
    return folder / f"{get_method(str(template)).name}.xlsx"


def open_workbook(path: files.PathLike) -> Package:
    return Package(files.read_bytes(path), str(path))


def suffix_of(package: Package) -> str:
    return ".xlsm" if package.parts_of_kind(package.main, "vbaProject") else ".xlsx"


def save(package: Package, path: files.PathLike) -> None:
    suffix = suffix_of(package)
    if Path(path).suffix.lower() != suffix and not Path(path).is_dir():
        raise InputError(f"{path}: the name must end in {suffix}, or Excel will not open it.")
    files.write_atomic(path, package.to_bytes())


def _recalculate(package: Package, method: Method) -> list[str]:
    columns = (f"{table.name}_{table.columns[0].key}" for table in get_layout(method).tables)
    names = (*method.output, *method.schema.declared, *columns, LAST_RUN, ENGINE, "verdict")
    own_sheets = {area.sheet for name in names if (area := package.area(name))}
    for sheet in own_sheets:
        package.mend_views(sheet)
    return recalculate(package, own_sheets)


def appraise_package(package: Package, changes: Mapping[str, Given], *, complete: bool = True) -> Result:
    """Appraise a workbook with `changes` to its inputs. Unless `complete` is false, it is left filled and ready."""
    method = method_of(package)
    formulas = input_formulas(package, method)
    if None in formulas.values():  # written by a program that calculates nothing
        _recalculate(package, method)
        if unknown := [cell for cell, value in input_formulas(package, method).items() if value is None]:
            raise InputError(f"{unknown[0]}: its formula has no value yet. Open the workbook in Excel and save it.")
    if not complete and not (formulas and changes):
        notes: list[str] = []
        return method.run(read_values(package, method, changes, notes), notes)
    result = run_and_fill(package, method, changes, lambda: _recalculate(package, method))
    refresh_charts(package)
    return result


def fresh_copy(template: files.PathLike) -> Package:
    """Return a template with the user's own sites and materials in its drop-downs."""
    package = open_workbook(template_path(template))
    plan = Plan(package)
    plan.put_lists(method_of(package))
    plan.apply()
    return package
