"""Reading an appraisal's inputs out of a workbook."""

from collections.abc import Iterable, Mapping
from typing import Any

from xlcalc.appraisal.core.examples import EXAMPLE, OWN
from xlcalc.appraisal.core.request import resolve, source_name
from xlcalc.arrays import MONTHS
from xlcalc.climate.choosing.choose import wants_fetch
from xlcalc.climate.inputs import CLIMATE, EDITED, FIGURES, TYPED
from xlcalc.climate.origin import origin_in_format_1
from xlcalc.climate.places.sites import SITES
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Values
from xlcalc.inputs.spec import Input
from xlcalc.inputs.text import ERROR_VALUES, Percent, is_blank, match_key
from xlcalc.workbook.book import Area, Book, Cell
from xlcalc.workbook.formats import Format
from xlcalc.workbook.lookups.cells import lookups_of
from xlcalc.workbook.lookups.reading import resolve_following

#: The table of single inputs as they were at the last run: a name, then its value, low and high.
LAST_RUN = "last_run"


def required_areas(book: Book, names: Iterable[str]) -> dict[str, Area]:
    """Return the cells of each name, or list every name that is gone."""
    found = {name: book.area(name) for name in names}
    if missing := [name for name, area in found.items() if area is None]:
        others = f" So are {len(missing) - 1} more: {', '.join(missing[1:9])}{', …' * (len(missing) > 9)}." * (
            len(missing) > 1
        )
        raise InputError(
            f"{book.label}: the defined name '{missing[0]}' is missing, or its cells were deleted.{others} Restore it "
            "under Formulas > Name Manager, or start again from `xlcalc new`."
        )
    return {name: area for name, area in found.items() if area}


def held_areas(book: Book, form: Format, names: Iterable[str]) -> dict[str, Area]:
    """Return the cells of those names that the workbook's format has."""
    return required_areas(book, filter(form.holds, names))


def typed_value(book: Book, spec: Input, cell: Cell) -> Any:
    """Return an input's cell. Its format is looked up only where a % sign would change what it means."""
    value = book.value(cell)
    in_doubt = isinstance(value, float) and (
        abs(value) > 1 if spec.kind == "fraction" else spec.unit == "%" and value <= 1
    )
    return Percent(value) if in_doubt and book.is_percent(cell) else value


def input_areas(book: Book, form: Format) -> dict[str, Area]:
    """Return the cells of the inputs that bear on the figures."""
    return held_areas(book, form, (name for name, spec in form.method.schema.inputs.items() if not spec.bookkeeping))


def _source(book: Book, spec: Input) -> Given:
    """Return what a price's Source cells say. The value of their own formula may be stale, or an error."""
    where = required_areas(book, (spec.name, f"{spec.name}_source", f"example_{spec.name}")).values()
    items = []
    for price, source, example in zip(*(area.cells for area in where), strict=False):
        shown = book.value(source)
        if shown in ERROR_VALUES or (book.is_formula(source) and shown in (None, "", EXAMPLE, OWN)):
            shown = EXAMPLE if same_cell_value(book.value(price), book.value(example)) else OWN
        items.append(Given(OWN if is_blank(shown) else shown, str(source)))
    return items[0] if spec.shape == "single" else Given(items)


def read_inputs(book: Book, form: Format) -> dict[str, Given]:
    """Return every input as it stands in its cells. One that an older format lacks is left to its default."""
    given, inputs = {}, form.method.schema.inputs
    for name, area in held_areas(book, form, inputs).items():
        cells = [Given(typed_value(book, inputs[name], cell), str(cell)) for cell in area.cells]
        if inputs[name].shape == "single":
            given[name] = cells[0]
            continue
        filled = sum(not is_blank(cell.value) for cell in cells)
        if inputs[name].empty_months_are_zero and len(cells) == len(MONTHS) and filled > 1:
            # A harvest season typed with the other months left empty. One figure alone might mean every month.
            cells = [Given(0.0, cell.place) if is_blank(cell.value) else cell for cell in cells]
        given[name] = Given(cells, str(area))
    for spec in form.method.schema.priced:
        if f"{spec.name}_source" in given:
            given[f"{spec.name}_source"] = _source(book, spec)
    if "site" in given and "climate_origin" not in given:
        given["climate_origin"] = Given(origin_in_format_1(given["climate_source"].value))
    return given


def same_cell_value(first: Any, second: Any) -> bool:
    """Compare two cell values, allowing for the 15 digits that a spreadsheet saves."""
    if isinstance(first, float | int) and isinstance(second, float | int):
        return abs(first - second) <= 1e-13 * abs(first)
    return (is_blank(first) and is_blank(second)) or first == second


def _last_run(book: Book) -> dict[str, Any]:
    area = required_areas(book, [LAST_RUN])[LAST_RUN]
    names = [cell for cell in area.cells if cell.column == area.left]
    return {book.value(cell): book.value(cell._replace(column=cell.column + 1)) for cell in names}


def _edited_climate(book: Book, given: Mapping[str, Given], last: Mapping[str, Any]) -> set[str]:
    """Return the climate inputs that differ from the last run's."""
    edited = set()
    for name in (name for name in ("site", *CLIMATE.inputs) if name != "climate_origin" and name in given):
        now, before = [given[name].value], [last.get(name)]
        if isinstance(given[name].value, list):
            now = [cell.value for cell in given[name].value]
            before = list(map(book.value, required_areas(book, [f"last_{name}"])[f"last_{name}"].cells))
        if len(now) != len(before) or not all(map(same_cell_value, now, before)):
            edited.add(name)
    return edited


def _resolved(book: Book, form: Format, changes: Mapping[str, Given], notes: list[str]) -> Values:
    """Figures typed over the Climate sheet are kept. Otherwise a new name in the Site cell loads that town."""
    given, method = read_inputs(book, form), form.method
    if "site" not in given:
        return resolve(method, given, changes, notes)
    last = _last_run(book)
    if lookups_of(form):
        return resolve_following(book, form, given, changes, last, notes)
    edited = _edited_climate(book, given, last)
    typed_over, site = bool(edited & set(FIGURES)), given["site"]
    sources = {
        source: each for name, each in changes.items() if (source := source_name(name)) and not is_blank(each.value)
    }
    if sources.keys() == {"fetch"} and wants_fetch(sources):  # for the town in the Site cell
        changes, sources = {"site": site, **changes}, {"site": site}
    if asked := [name for name in sources if name != "fetch"]:
        notes += [f"The figures typed on the Climate sheet gave way to the {asked[0]} asked for."] * typed_over
        return resolve(method, given, changes, notes, last)
    renamed = match_key(site.value or "") != match_key(last.get("site") or "") and not is_blank(site.value)
    own_figures = given["climate_origin"].value in (TYPED, EDITED)
    if renamed and not typed_over and (site.value in SITES or not own_figures):
        return resolve(method, given, {"site": site, **changes}, notes, last)
    if not typed_over:
        return resolve(method, given, changes, notes, last)
    values = resolve(method, given, changes, notes, last, edited)
    if site.value in SITES:
        notes.append(f"The figures typed on the Climate sheet are used, not the library's for {site.value}.")
    return values


def read_values(book: Book, form: Format, changes: Mapping[str, Given], notes: list[str]) -> Values:
    """Return a workbook's validated inputs, with `changes` laid over them."""
    values = _resolved(book, form, changes, notes)
    if values.get("daily_spread") is not None and not form.holds("daily_spread"):
        values["daily_spread"] = None
        notes.append("This workbook is too old to hold the spread of the days, so that is not used. Upgrade it.")
    form.require_room_for(values, book.label)
    return values
