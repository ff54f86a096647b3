"""What a run writes where inputs follow drop-downs: their formulas stay, and the tables that they read are renewed."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from typing import Any

from xlcalc.appraisal.core.lookups import PROVENANCE, TOWNS, Lookup
from xlcalc.appraisal.core.request import named_inputs
from xlcalc.climate.inputs import EDITED, TYPED
from xlcalc.inputs.schema import Given, Values
from xlcalc.workbook.book import Area, Book, Cell, Formula
from xlcalc.workbook.formats import Format
from xlcalc.workbook.lookups.cells import lookups_of, pasted_cells, slots
from xlcalc.workbook.lookups.reading import climate_asked
from xlcalc.workbook.lookups.tables import (
    Row,
    as_cells,
    flattened,
    library_rows,
    listed,
    name_among,
    named_area,
    row_of,
    workbook_rows,
)


@dataclass
class Following:
    book: Book
    #: The cells that follow, each with its formula and the figure that it will give.
    formulas: dict[Cell, tuple[Formula, Any]] = field(default_factory=dict)
    #: Other cells to write, and the names whose tables have grown.
    cells: dict[Cell, Any] = field(default_factory=dict)
    resized: dict[str, Area] = field(default_factory=dict)
    #: The names in the drop-down of towns.
    towns: list[str] = field(default_factory=list)

    def put_table(self, lookup: Lookup, rows: Mapping[str, Row], before: Mapping[str, Row]) -> None:
        if lookup is TOWNS:
            rows = dict(sorted(rows.items(), key=lambda each: each[0].casefold()))
            self.towns = list(rows)
        if rows == before:
            return
        old = named_area(self.book, lookup.table)
        area = old._replace(bottom=old.top + len(rows) - 1)
        items = (item for line in flattened(rows) for item in line)
        self.cells |= dict.fromkeys(old.cells) | dict(zip(area.cells, items, strict=False))
        if area != old:
            self.resized |= {lookup.table: area, f"{lookup.table}_names": area._replace(right=area.left)}


def _renewed(before: Mapping[str, Row], library: Mapping[str, Row], kept: Set[str | None]) -> dict[str, Row]:
    """Return the library's rows and the workbook's others. A row that is in use stays as the workbook has it."""
    in_use = {name.casefold() for name in kept if name}
    fresh = {name: row for name, row in library.items() if name.casefold() not in in_use}
    return {name: row for name, row in before.items() if name in fresh or not name_among(fresh, name)} | fresh


def _sharing(form: Format) -> list[list[Lookup]]:
    """Return the drop-downs of each table."""
    lookups = lookups_of(form)
    return [[each for each in lookups if each.table == table] for table in dict.fromkeys(one.table for one in lookups)]


def plan_tables(book: Book, form: Format) -> Following:
    """Add the user's own sites and crops to a workbook that is not being run."""
    plan, schema = Following(book), form.method.schema
    for lookups in _sharing(form):
        before = workbook_rows(book, schema, lookups[0])
        kept = {name_among(before, book.value(named_area(book, each.choice).first)) for each in lookups}
        plan.put_table(lookups[0], _renewed(before, library_rows(schema, lookups[0]), kept), before)
    return plan


@dataclass
class _Run:
    plan: Following
    form: Format
    values: Values
    #: The inputs that were given for this run, and so are the user's own; or None if that is not known.
    named: Set[str] | None
    new_climate: bool

    def _row(self, lookup: Lookup, rows: Mapping[str, Row]) -> Row:
        chosen = name_among(rows, self.values[lookup.choice])
        return rows[chosen] if chosen else row_of(self.form.method.schema, lookup, {})

    def _list_the_climate(self, rows: dict[str, Row]) -> None:
        """A climate from a file or a service becomes a town of this workbook, so that another can still be picked."""
        values, named, known = self.values, self.named or set(), name_among(rows, self.values["site"])
        is_typed = values["climate_origin"] == TYPED or (known and values["climate_origin"] == EDITED)
        if values["site"] is None:
            return
        row, used = self._row(TOWNS, rows), row_of(self.form.method.schema, TOWNS, values)
        if self.new_climate and not is_typed and "sunshine_hours" not in named:
            rows[known or values["site"]] = row | {key: cells for key, cells in used.items() if key not in named}
            self.plan.cells |= dict.fromkeys(named_area(self.plan.book, "sunshine_hours").cells)
            self.values = values | {"irradiation": used["irradiation"], "sunshine_hours": None}
        elif known:  # an empty cell follows, so what was asked to be blank must be blank here too
            cleared = (key for key in named & used.keys() if values[key] is None and key != "irradiation")
            rows[known] = row | {key: used[key] for key in cleared}

    def _put_input(self, name: str, in_row: list[Any], given_way: bool, from_sheet: bool) -> None:
        book, spec = self.plan.book, self.form.method.schema.inputs[name]
        figures = listed(book, name, in_row)
        if name == "irradiation" and self.values["sunshine_hours"] is not None:
            figures = [None] * len(figures)
        used = as_cells(self.values[name], len(figures))
        # A formula words where the climate came from, unless the user has.
        is_worded = name == "climate_origin" or (name in PROVENANCE and self.named is not None)
        for slot, value, figure in zip(slots(book, spec), used, used if from_sheet else figures, strict=False):
            is_own = name in (self.named or ()) or not (slot.follows or given_way)
            is_emptied = value is None and (slot.follows or given_way or name in (self.named or ()))
            if is_emptied or (not is_own and (is_worded or value == figure)):
                self.plan.formulas[slot.cell] = slot.formula, figure

    def put(self, lookups: list[Lookup]) -> None:
        book, schema, is_climate = self.plan.book, self.form.method.schema, lookups == [TOWNS]
        before = workbook_rows(book, schema, lookups[0])
        standing = (each for each in lookups if self.named is not None and each.choice not in self.named)
        kept = {name_among(before, self.values[each.choice]) for each in standing}
        given_way = is_climate and self.new_climate
        rows = _renewed(before, library_rows(schema, lookups[0]), set() if given_way else kept)
        pasted = pasted_cells(book) if is_climate else []
        if is_climate:
            self._list_the_climate(rows)
        if given_way:
            self.plan.cells |= dict.fromkeys(pasted)
        for lookup in lookups:
            row = self._row(lookup, rows)
            for name, key in lookup.fields.items():
                self._put_input(name, row[key], given_way, from_sheet=bool(pasted) and not given_way)
        self.plan.put_table(lookups[0], rows, before)


def plan_following(book: Book, form: Format, values: Values, changes: Mapping[str, Given] | None) -> Following:
    """Work out which inputs go on following. With no `changes`, the values come from another workbook."""
    named = None if changes is None else named_inputs(form.method, changes).keys()
    run = _Run(Following(book), form, values, named, changes is None or bool(climate_asked(changes)))
    for lookups in _sharing(form):
        run.put(lookups)
    return run.plan
