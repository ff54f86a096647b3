"""Reading a workbook whose inputs follow its drop-downs. The figures come from its own tables, as the sheet's do."""

from collections.abc import Mapping
from typing import Any

from xlcalc.appraisal.core.lookups import TOWNS, Lookup
from xlcalc.appraisal.core.request import resolve, source_name
from xlcalc.climate.choosing.choose import wants_fetch
from xlcalc.climate.inputs import FIGURES
from xlcalc.climate.places.sites import SITES
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Schema, Values
from xlcalc.inputs.text import is_blank
from xlcalc.workbook.book import Book
from xlcalc.workbook.formats import Format
from xlcalc.workbook.lookups.cells import PASTED, is_typed, lookups_of, pasted_cells, slots
from xlcalc.workbook.lookups.tables import (
    Row,
    cell_values,
    listed,
    name_among,
    named_area,
    row_of,
    workbook_rows,
)


def climate_asked(changes: Mapping[str, Given]) -> list[str]:
    """Return which of `site`, `weather` and the like ask for a whole new climate in this run."""
    asked = {key: each for name, each in changes.items() if (key := source_name(name)) and not is_blank(each.value)}
    return [key for key in asked if key != "fetch" or wants_fetch(asked)]


def _any_given(given: Given) -> bool:
    items = given.value if isinstance(given.value, list) else [given]
    return not all(is_blank(item.value) for item in items)


def _follow(book: Book, schema: Schema, lookup: Lookup, row: Row, given: dict[str, Given]) -> None:
    """Give each cell that follows its figure. The value stored with its formula may be stale, or missing."""
    for name, key in lookup.fields.items():
        if name not in given:  # its cells were deleted
            figures = listed(book, name, row[key])
            given[name] = Given(figures[0] if len(figures) == 1 else list(map(Given, figures)))
            continue
        pairs = list(zip(slots(book, schema.inputs[name]), listed(book, name, row[key]), strict=False))
        items = given[name].value if schema.inputs[name].shape == "monthly" else [given[name]]
        followed = [
            Given(figure, str(slot.cell)) if slot.follows else item
            for (slot, figure), item in zip(pairs, items, strict=False)
        ]
        if followed:
            given[name] = followed[0] if len(followed) == 1 else Given(followed, given[name].place)


def _check_pasted(book: Book) -> None:
    """The sheet's formulas read a pasted table, so it is they that know what is wrong with one."""
    (fault,) = cell_values(book, named_area(book, "pasted_fault").cells)
    if fault:
        raise InputError(f"{named_area(book, PASTED)}: {fault} Paste it again, or empty those cells.")


def _town(book: Book, schema: Schema, given: dict[str, Given]) -> tuple[Row, bool]:
    """Return the climate that the formulas give, and whether the site is a town that is known."""
    rows, site = workbook_rows(book, schema, TOWNS), given["site"]
    name = name_among(rows, site.value)
    if pasted_cells(book):
        return {key: cell_values(book, named_area(book, f"listed_{key}").cells) for key in TOWNS.keys}, bool(name)
    if name is not None:
        row = rows[name]
    elif not is_blank(site.value) and site.value in SITES:
        name, entry = SITES.find(site.value)
        row = row_of(schema, TOWNS, entry)
    else:
        return row_of(schema, TOWNS, {}), False
    given["site"] = Given(name, site.place)
    if _any_given(given["sunshine_hours"]):
        row = row | {"irradiation": [None] * len(row["irradiation"])}
    return row, True


def resolve_following(
    book: Book, form: Format, given: dict[str, Given], changes: Mapping[str, Given], last: Values, notes: list[str]
) -> Values:
    """Return the validated inputs. `given` has the cells as they stand, and `last` the single ones at the last run."""
    method, schema, last = form.method, form.method.schema, dict[str, Any](last)
    names = [name for lookup in lookups_of(form) for name in lookup.fields]
    typed = {name for name in names if name in given and is_typed(book, schema.inputs[name])}
    for name in (*(lookup.choice for lookup in lookups_of(form)), "sunshine_hours"):
        given.setdefault(name, Given(schema.inputs[name].default))  # its cells were deleted, and it is being upgraded
    following = set(names) - typed
    for lookup in (each for each in lookups_of(form) if each is not TOWNS):
        rows = workbook_rows(book, schema, lookup)
        # A choice that the table lacks counts as new, so that the library is asked for it.
        last[lookup.choice] = chosen = name_among(rows, given[lookup.choice].value)
        _follow(book, schema, lookup, rows[chosen] if chosen else row_of(schema, lookup, {}), given)
    town, is_known = _town(book, schema, given)
    _follow(book, schema, TOWNS, town, given)
    typed_over = typed & set(TOWNS.keys)
    if _any_given(given["sunshine_hours"]):
        typed_over.add("sunshine_hours")
    is_own = bool(typed_over & set(FIGURES) or pasted_cells(book))
    has_sun = _any_given(given["irradiation"]) or "sunshine_hours" in typed_over
    asked = climate_asked(changes)
    if asked and is_own:
        notes.append(f"The figures typed on the Climate sheet gave way to the {asked[0]} asked for.")
    if asked == ["fetch"] or not (asked or is_known or has_sun or is_own or is_blank(given["site"].value)):
        changes, asked = {"site": given["site"], **changes}, ["site"]  # it is fetched, or we say why it is not known
    if asked:
        return resolve(method, given, changes, notes, last, following=following)
    if pasted_cells(book):
        _check_pasted(book)
    if is_known and is_own:
        notes.append(f"The figures typed on the Climate sheet are used, not the library's for {given['site'].value}.")
    last["latitude"] = town["latitude"][0]
    return resolve(method, given, changes, notes, last, typed_over, following)
