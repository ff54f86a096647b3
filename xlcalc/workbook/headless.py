"""Appraising a workbook with no Excel: read it, run it, fill it and recalculate it."""

import re
from collections.abc import Mapping, Set
from pathlib import Path

from xlcalc import files
from xlcalc.appraisal.core.examples import EXAMPLE
from xlcalc.appraisal.core.method import Result
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, items_of
from xlcalc.workbook.chart_values import refresh_charts
from xlcalc.workbook.filling import Plan
from xlcalc.workbook.formats import Format, format_of, known_formulas, template_path
from xlcalc.workbook.formula_text import area_of
from xlcalc.workbook.package import MAIN, Package
from xlcalc.workbook.reading import input_areas, read_inputs, read_values, required_areas
from xlcalc.workbook.recalculate import recalculate
from xlcalc.workbook.running import input_formulas, run_and_fill

_STUDY_VALUES = r"(tornado|ranges|histogram|size)_\w+|grid_(results|row_values|column_values|title)|study_base"


def open_workbook(path: files.PathLike) -> Package:
    return Package(files.read_bytes(path), str(path))


def suffix_of(package: Package) -> str:
    return ".xlsm" if package.parts_of_kind(package.main, "vbaProject") else ".xlsx"


def save(package: Package, path: files.PathLike) -> None:
    suffix = suffix_of(package)
    if Path(path).suffix.lower() != suffix and not Path(path).is_dir():
        raise InputError(f"{path}: the name must end in {suffix}, or Excel will not open it.")
    files.write_atomic(path, package.to_bytes())


def _recalculate(package: Package, form: Format, known: Set[str]) -> list[str]:
    if not form.is_current:
        for sheet in form.template.sheet_parts.keys() & package.sheet_parts.keys():
            package.mend_views(sheet)
    return recalculate(package, input_formulas(package, form).keys(), known)


def refuse_merged_inputs(package: Package, form: Format) -> None:
    """A merged cell shows one value over many cells, but the formulas see it in the first alone."""
    areas = input_areas(package, form)
    for sheet in {area.sheet for area in areas.values()}:
        spans = package.tree(package.sheet_parts[sheet]).iterfind(f"{MAIN}mergeCells/{MAIN}mergeCell")
        merged = (area_of(sheet, span.get("ref")).cells for span in spans)
        covered = {cell for first, *rest in merged if package.value(first) is not None for cell in rest}
        for name, area in areas.items():
            if area.sheet == sheet and (cell := next((cell for cell in area.cells if cell in covered), None)):
                raise InputError(f"{cell} ({name}): it is merged with another cell. Unmerge them, and fill in each.")


def refresh_inputs(package: Package, form: Format) -> bool:
    """Work out the inputs that are formulas, whose stored values may be stale. Tell whether there are any."""
    if not input_formulas(package, form):
        return False
    _recalculate(package, form, known_formulas(form.template))
    if unknown := [cell for cell, value in input_formulas(package, form).items() if value is None]:
        raise InputError(f"{unknown[0]}: its formula has no value yet. Open the workbook in Excel and save it.")
    return True


def fill_package(package: Package, form: Format, changes: Mapping[str, Given], known: Set[str]) -> Result:
    result = run_and_fill(package, form, changes, lambda: _recalculate(package, form, known))
    refresh_charts(package)
    return result


def appraise_package(package: Package, changes: Mapping[str, Given], *, complete: bool = True) -> Result:
    """Appraise a workbook with `changes` to its inputs. Unless `complete` is false, it is left filled and ready."""
    form = format_of(package)
    refuse_merged_inputs(package, form)
    if not refresh_inputs(package, form) and not complete:
        notes: list[str] = []
        return form.method.run(read_values(package, form, changes, notes), notes)
    return fill_package(package, form, changes, known_formulas(form.template))


def clear_examples(package: Package) -> None:
    """Empty every example price and the currency, and take out the studies that were made with them."""
    form = format_of(package)
    if not form.is_current:
        raise InputError(f"{package.label} is of format {form.version}, which marks no examples. Upgrade it first.")
    method, given = form.method, read_inputs(package, form)
    cleared = {"currency", *(output.name for output in method.outputs if output.of_study)}
    cleared |= {name for name in package.name_formulas() if re.fullmatch(_STUDY_VALUES, name)}
    cells = [cell for name in cleared if (area := package.area(name)) for cell in area.cells]
    for spec in method.schema.priced:
        sources = items_of(method.schema.inputs[f"{spec.name}_source"], given[f"{spec.name}_source"])
        for area in required_areas(package, (spec.name, f"example_{spec.name}")).values():
            cells += [cell for cell, source in zip(area.cells, sources, strict=False) if source.value == EXAMPLE]
    package.write(dict.fromkeys(cell for cell in cells if not package.is_formula(cell)))
    package.write(dict.fromkeys(required_areas(package, ["run_notes"])["run_notes"].cells, "It has not been run yet."))
    _recalculate(package, form, known_formulas(form.template))
    refresh_charts(package)


def fresh_copy(template: files.PathLike, *, blank: bool = False) -> Package:
    """Return a template with the user's own sites, crops and materials in its drop-downs."""
    package = open_workbook(template_path(template))
    plan = Plan(package)
    plan.put_lists(format_of(package))
    plan.apply()
    if blank:
        clear_examples(package)
    return package
