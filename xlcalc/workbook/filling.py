"""Working out which cells a run changes. Nothing is written until all of it is known to fit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any

from xlcalc.appraisal.core.examples import EXAMPLE, OWN
from xlcalc.appraisal.core.method import Method, Result
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.inputs.spec import Input
from xlcalc.inputs.text import is_blank
from xlcalc.workbook.book import Area, Book, Cell, Formula
from xlcalc.workbook.formats import Format
from xlcalc.workbook.lookups.cells import lookup_formulas
from xlcalc.workbook.lookups.filling import Following, plan_following, plan_tables
from xlcalc.workbook.noting import noted_values, with_notes
from xlcalc.workbook.reading import LAST_RUN, held_areas, required_areas, same_cell_value, typed_value
from xlcalc.workbook.simulated import simulated_values

#: Each live result's name, and beside it the engine's value at the last run.
ENGINE = "engine_results"


def library_lists(method: Method) -> dict[str, list[str]]:
    """Return the drop-down lists that follow the user's library, by defined name."""
    from xlcalc.climate.places.sites import SITES

    lists = {
        f"list_{name}": list(spec.options()) for name, spec in method.schema.declared.items() if callable(spec.choices)
    }
    return lists | ({"list_site": sorted(SITES.names(), key=str.casefold)} if "site" in method.schema.inputs else {})


@dataclass
class Plan:
    """The cells to write, the names to resize, and what the user should be told."""

    book: Book
    cells: dict[Cell, Any] = field(default_factory=dict)
    resized: dict[str, Area] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    #: What each cell that follows a drop-down will show.
    looked_up: dict[Cell, Any] = field(default_factory=dict)

    def after(self, cell: Cell) -> Any:
        if cell in self.looked_up:
            return self.looked_up[cell]
        return self.cells[cell] if cell in self.cells else self.book.value(cell)

    def paired(self, name: str, area: Area, value: Any) -> Iterator[tuple[Cell, Any]]:
        """Pair a name's cells with their new values; cells left over are cleared."""
        items = value if isinstance(value, list) else [value]
        if area.size == 1 and len(set(items)) == 1:  # one cell may stand for twelve equal months
            items = items[:1]
        if len(items) > area.size:
            raise InputError(
                f"{area} ({name}): {len(items)} values do not fit in these {area.size} cells. Insert rows."
            )
        return zip(area.cells, items + [None] * (area.size - len(items)), strict=True)

    def put_input(self, spec: Input, area: Area, value: Any) -> None:
        for cell, item in self.paired(spec.name, area, value):
            if cell in self.looked_up:
                continue
            if self.book.is_formula(cell) and self.book.formula(cell) not in lookup_formulas(spec):
                if _parses_to(spec, typed_value(self.book, spec, cell), item):
                    continue
                self.notes.append(self._formula_replaced(spec, area, cell))
            self.cells[cell] = item

    def _formula_replaced(self, spec: Input, area: Area, cell: Cell) -> str:
        if any(self.book.is_formula(each) and self.book.formula(each) is None for each in area.cells):
            return f"{area} (`{spec.name}`) held an array formula. All its cells now hold values, and follow nothing."
        return f"{cell} (`{spec.name}`) held a formula, and now holds the value given for this run."

    def put_source(self, where: Mapping[str, Area], name: str, prices: Any, sources: Any) -> None:
        """Write a price's Source. While that is its own formula, the example that it compares with is what changes."""
        prices, sources = (each if isinstance(each, list) else [each] for each in (prices, sources))
        cells = zip(where[f"{name}_source"].cells, where[f"example_{name}"].cells, strict=False)
        for (cell, example), price, source in zip(
            cells, chain(prices, repeat(None)), chain(sources, repeat(None)), strict=False
        ):
            if source == EXAMPLE or same_cell_value(self.book.value(example), price):
                self.cells[example] = price if source == EXAMPLE else None
            automatic = source in (None, EXAMPLE, OWN)
            if not self.book.is_formula(cell) or not (automatic or self.book.value(cell) == source):
                self.cells[cell] = source

    def put_mends(self, form: Format) -> None:
        """Correct the formulas that were released wrong, where the user has left them as they were."""
        for name, formula in form.mends.items():
            area, released = self.book.area(name), form.template.area(name)
            if area and released and self.book.formula(area.cells[0]) == form.template.formula(released.cells[0]):
                self.cells[area.cells[0]] = Formula(formula)

    def put_simulated(self, name: str, area: Area, value: Any) -> None:
        pairs = dict(self.paired(name, area, value))
        if kept := [cell for cell in pairs if self.book.is_formula(cell)]:
            self.notes.append(f"{kept[0]} holds a formula of yours. It is kept in place of the simulated value.")
        self.cells |= {cell: item for cell, item in pairs.items() if cell not in kept}

    def put_resized(self, name: str, area: Area, rows: int, columns: int, items: list[Any]) -> None:
        resized = area._replace(bottom=area.top + rows - 1, right=area.left + columns - 1)
        self.cells |= dict.fromkeys(area.cells) | dict(zip(resized.cells, items, strict=True))
        if resized != area:
            self.resized[name] = resized

    def put_beside_names(self, area: Area, lookup: dict[str, list[Any]]) -> None:
        for cell in (cell for cell in area.cells if cell.column == area.left):
            for offset, item in enumerate(lookup.get(self.book.value(cell), []), 1):
                self.cells[cell._replace(column=cell.column + offset)] = item

    def put_following(self, following: Following) -> None:
        for cell, (formula, figure) in following.formulas.items():
            self.looked_up[cell] = figure
            if self.book.formula(cell) != formula:
                self.cells[cell] = formula

    def put_lists(self, form: Format, following: Following | None = None) -> None:
        """Renew the drop-downs, and any tables that they read."""
        lists, following = library_lists(form.method), following or plan_tables(self.book, form)
        self.cells |= following.cells
        self.resized |= following.resized
        if following.towns:
            lists["list_site"] = following.towns
        for name, area in held_areas(self.book, form, lists).items():
            self.put_resized(name, area, len(lists[name]), 1, lists[name])

    def put_record(self, form: Format) -> None:
        """Keep the inputs as they will stand, so that the sheet can tell what changes afterwards."""
        schema, singles = form.method.schema, {}
        where = held_areas(self.book, form, (LAST_RUN, *schema.inputs))
        for name in (name for name in schema.declared if name in where):
            if schema.declared[name].shape == "single":
                ends = (name, f"{name}_low", f"{name}_high")
                singles[name] = [self.after(where[each].cells[0]) for each in ends if each in where]
                continue
            area, (copy,) = where[name], required_areas(self.book, [f"last_{name}"]).values()
            shape = area.bottom - area.top + 1, area.right - area.left + 1
            self.put_resized(f"last_{name}", copy, *shape, list(map(self.after, area.cells)))
        self.put_beside_names(where[LAST_RUN], singles)

    def put_notes(self, form: Format, result: Result) -> None:
        noted = noted_values(form, result)
        for name, area in held_areas(self.book, form, noted).items():
            self.cells.update(self.paired(name, area, noted[name]))

    def apply(self) -> None:
        book = self.book
        book.write(
            {
                cell: new
                for cell, new in self.cells.items()
                if book.is_formula(cell) or not _already_holds(book.value(cell), new)
            }
        )
        for name, area in self.resized.items():
            book.redefine(name, area)


def _already_holds(old: Any, new: Any) -> bool:
    return isinstance(old, bool) == isinstance(new, bool) and old == new


def _parses_to(spec: Input, value: Any, clean: Any) -> bool:
    try:
        return not clean if is_blank(value) else same_cell_value(spec.parse(value), clean)
    except InputError:
        return False


def plan_fill(book: Book, form: Format, result: Result, changes: Mapping[str, Given] | None = None) -> Plan:
    """Return all that a run writes: the inputs, the simulated values, and the record that the checks compare with.

    `changes` are those that the run made to this workbook's inputs. Without them, the inputs come from elsewhere.
    """
    method = form.method
    inputs = {name: spec for name, spec in method.schema.inputs.items() if form.holds(name)}
    simulated = {name: value for name, value in simulated_values(method, result).items() if form.holds(name)}
    if form.is_current:
        simulated = {name: value for name, value in simulated.items() if name not in method.once_simulated}
    live = [output for output in method.outputs if output.live and form.holds(output.name)]
    sourced = {f"{spec.name}_source": spec.name for spec in method.schema.priced if f"{spec.name}_source" in inputs}
    records = ENGINE, *(f"example_{name}" for name in sourced.values())
    where = held_areas(book, form, (*inputs, *simulated, *(output.name for output in live), *records))
    plan, following = Plan(book), plan_following(book, form, result.inputs, changes)
    plan.put_following(following)
    for name, spec in inputs.items():
        if name in sourced:
            plan.put_source(where, sourced[name], result.inputs[sourced[name]], result.inputs[name])
        else:
            plan.put_input(spec, where[name], result.inputs[name])
    plan.put_mends(form)
    for name, value in simulated.items():
        plan.put_simulated(name, where[name], value)
    plan.put_lists(form, following)
    plan.put_record(form)
    plan.put_beside_names(where[ENGINE], {output.name: [output.shown(result)] for output in live})
    plan.notes += [
        f"{cell} ({output.label}) is no longer a formula, so it does not follow the inputs."
        for output in live
        if not book.is_formula(cell := where[output.name].cells[0])
    ]
    plan.put_notes(form, with_notes(result, form, plan.notes))
    return plan
