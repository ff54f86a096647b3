"""Appraising a workbook with no Excel: read it, run it, fill it and recalculate it."""

from collections.abc import Collection, Mapping, Sequence, Set
from pathlib import Path

from xlcalc import files
from xlcalc.appraisal.core.method import Result
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.workbook.book import Cell
from xlcalc.workbook.chart_values import refresh_charts
from xlcalc.workbook.filling import Plan
from xlcalc.workbook.formats import Format, format_of, known_formulas, template_path
from xlcalc.workbook.linked_inputs import input_formulas, input_values, not_as_saved, with_formula_ranges
from xlcalc.workbook.lookups.cells import lookups_of
from xlcalc.workbook.lookups.sizing import around_the_size
from xlcalc.workbook.package import Package
from xlcalc.workbook.reading import read_values, same_cell_value
from xlcalc.workbook.recalculate import recalculate
from xlcalc.workbook.running import run_and_fill


def open_workbook(path: files.PathLike) -> Package:
    return Package(files.read_bytes(path), str(path))


def suffix_of(package: Package) -> str:
    return ".xlsm" if package.parts_of_kind(package.main, "vbaProject") else ".xlsx"


def save(package: Package, path: files.PathLike) -> None:
    suffix = suffix_of(package)
    if Path(path).suffix.lower() != suffix and not Path(path).is_dir():
        raise InputError(f"{path}: the name must end in {suffix}, or Excel will not open it.")
    files.write_atomic(path, package.to_bytes())


def _recalculate(package: Package, form: Format, known: Set[str] | None, changed: Collection[Cell] = ()) -> list[str]:
    if not form.is_current:
        for sheet in form.template.sheet_parts.keys() & package.sheet_parts.keys():
            package.mend_views(sheet)
    inputs = input_formulas(package, form).keys()
    if inputs and lookups_of(form):
        return around_the_size(package, lambda: recalculate(package, inputs, known, changed))
    return recalculate(package, inputs, known, changed)


def refresh_inputs(package: Package, form: Format) -> list[str]:
    """Work out the inputs that are formulas, whose stored values may be stale. Return any warnings."""
    saved = input_formulas(package, form)
    if not saved:
        return []
    _recalculate(package, form, known_formulas(form.template))
    now = input_formulas(package, form)
    if unknown := [cell for cell, value in now.items() if value is None]:
        raise InputError(f"{unknown[0]}: its formula has no value yet. Open the workbook in Excel and save it.")
    return [] if package.calculates_by_hand else list(not_as_saved(saved, now))


def _fill(
    package: Package, form: Format, changes: Mapping[str, Given], known: Set[str] | None, edits: Sequence[str] = ()
) -> Result:
    before = input_values(package, form) if changes and input_formulas(package, form) else {}

    def calculate() -> list[str]:
        changed = [cell for cell, value in before.items() if not same_cell_value(value, package.value(cell))]
        return _recalculate(package, form, known, changed)

    if before and (moved := with_formula_ranges(package, form, changes)):
        package.write(moved)
        calculate()
    result = run_and_fill(package, form, changes, calculate, edits)
    refresh_charts(package)
    return result


def fill_template(package: Package, changes: Mapping[str, Given]) -> Result:
    """Appraise and fill a template just as xlcalc drew it, with no edits or formulas of a user to look for."""
    return _fill(package, format_of(package), changes, None)


def appraise_package(
    package: Package, changes: Mapping[str, Given], *, complete: bool = True, edits: Sequence[str] | None = None
) -> Result:
    """Appraise a workbook with `changes` to its inputs. Unless `complete` is false, it is left filled and ready.

    `edits` are the notes of `understand_edits`, from a caller that had to read the workbook first.
    """
    from xlcalc.workbook.edits import understand_edits  # a built-in template does not wait for it

    form = format_of(package)
    notes = understand_edits(package, form, to_fill=complete) if edits is None else list(edits)
    notes += refresh_inputs(package, form)
    if not complete and not input_formulas(package, form):
        return form.method.run(read_values(package, form, changes, notes), notes)
    return _fill(package, form, changes, known_formulas(form.template), notes)


def clear_examples(package: Package) -> None:
    """Make a template blank."""
    from xlcalc.workbook.blanking import plan_blank
    from xlcalc.workbook.edits import understand_edits

    form = format_of(package)
    understand_edits(package, form)
    plan_blank(package, form).apply()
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
