"""Making a workbook blank: no example price, no town, no crop mass, no currency, and nothing worked out from them."""

from xlcalc.appraisal.core.examples import EXAMPLE
from xlcalc.appraisal.core.request import resolve
from xlcalc.climate.inputs import CLIMATE
from xlcalc.errors import InputError
from xlcalc.inputs.schema import items_of
from xlcalc.workbook.book import Book, Cell
from xlcalc.workbook.filling import ENGINE, Plan
from xlcalc.workbook.formats import Format
from xlcalc.workbook.lookups.cells import lookups_of, pasted_cells
from xlcalc.workbook.noting import NOT_RUN, noted_values
from xlcalc.workbook.reading import held_areas, read_inputs, required_areas
from xlcalc.workbook.simulated import simulated_values


def _example_prices(book: Book, form: Format) -> list[Cell]:
    schema, given, cells = form.method.schema, read_inputs(book, form), list[Cell]()
    for spec in (each for each in schema.priced if form.holds(each.name)):
        sources = items_of(schema.inputs[f"{spec.name}_source"], given[f"{spec.name}_source"])
        for area in required_areas(book, (spec.name, f"example_{spec.name}")).values():
            cells += [cell for cell, source in zip(area.cells, sources, strict=False) if source.value == EXAMPLE]
    return cells


def _written_by_a_run(book: Book, form: Format) -> list[Cell]:
    example = form.method.run(resolve(form.method, {}, {}, []))
    names = [*simulated_values(form.method, example), *noted_values(form, example)]
    cells = [cell for area in held_areas(book, form, names).values() for cell in area.cells]
    engine = required_areas(book, [ENGINE])[ENGINE]
    return cells + engine._replace(left=engine.right).cells


def plan_blank(book: Book, form: Format) -> Plan:
    if form.version == 1:
        raise InputError(f"{book.label} is of format 1, which marks no examples. Upgrade it first.")
    method, plan = form.method, Plan(book)
    inputs = dict.fromkeys(name for name in ("currency", "site", *CLIMATE.inputs) if name in method.schema.inputs)
    inputs |= method.blank
    plan.cells = dict.fromkeys([*_example_prices(book, form), *_written_by_a_run(book, form)])
    for name, area in held_areas(book, form, inputs).items():
        plan.cells |= dict.fromkeys(area.cells, inputs[name])
    if lookups_of(form):
        stand_ins = (book.area(f"otherwise_{name}") for name, value in inputs.items() if value is None)
        plan.cells |= {area.first: None for area in stand_ins if area} | dict.fromkeys(pasted_cells(book))
    plan.cells = {cell: value for cell, value in plan.cells.items() if not book.is_formula(cell)}
    plan.put_record(form)
    plan.cells[required_areas(book, ["run_notes"])["run_notes"].cells[0]] = NOT_RUN
    return plan
