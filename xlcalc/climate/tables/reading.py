"""From a table that has been laid out to records, with an account of what each column was taken for."""

from dataclasses import dataclass, replace

from xlcalc.climate.read_as import WORD_FOR, Said, trusted
from xlcalc.climate.records.timeline import Records, Series, timeline_of, wanted
from xlcalc.climate.tables import stamps
from xlcalc.climate.tables.columns import Columns
from xlcalc.climate.tables.declared import Format
from xlcalc.climate.tables.fills import hidden_fills
from xlcalc.climate.tables.layout import Layout, column_letter
from xlcalc.climate.tables.meanings import headings_of
from xlcalc.climate.tables.one_place import one_place, place_columns
from xlcalc.climate.tables.quantities import quantities_in
from xlcalc.climate.tables.timing import Dated, dated
from xlcalc.climate.tables.vocabulary import is_figure
from xlcalc.climate.unclear import unclear
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import match_key

_DECIMALS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class Column:
    """One column of a file, as it is shown to the user."""

    letter: str
    heading: str
    name: str  # what to call it in `read_as`
    use: str = ""
    why_not: str = ""
    #: If it would have served but for a word that is not understood: its quantity, and the words that make it serve.
    cure: tuple[str, str] | None = None
    is_unknown: bool = False  # it holds figures, and might be anything


@dataclass(frozen=True)
class Recognised:
    """A file's records, before they are checked."""

    kind: str
    records: Records
    about: Values  # the place's name and position, and the source
    columns: list[Column]


def _with_decimal(layout: Layout, form: Format, said: Said) -> Layout:
    if "decimal" not in said and form.signature and layout.table.decimal == "?":  # no program marks its thousands
        has_commas = any("," in str(cell) and is_figure(cell) for _, cells in layout.table.rows for cell in cells)
        said = {"decimal": "comma" if has_commas else "point"}
    if "decimal" not in said:
        return layout
    if said["decimal"].lower() not in _DECIMALS:
        raise unclear("read_as", f"'{said['decimal']}' is neither point nor comma.", "decimal=comma")
    return replace(layout, table=replace(layout.table, decimal=_DECIMALS[said["decimal"].lower()]))


def _zone(said: Said, table: Dated, about: Values) -> float | None:
    stated = about.pop("zone", None)
    if "time zone" not in said:
        return table.zone if table.zone is not None or stated is None else stamps.zone_named(stated)
    zone = stamps.zone_named(said["time zone"])
    if zone is None and match_key(said["time zone"]) not in ("local", "solar"):
        cause = f"'{said['time zone']}' is not a time zone, such as UTC+3, Africa/Nairobi or local."
        raise unclear("read_as", cause, "time zone=UTC+H")
    return zone


def _account(columns: Columns, series: dict[str, Series], table: Dated, form: Format) -> list[Column]:
    layout = columns.layout
    uses = dict.fromkeys(place_columns(layout, form), "the place") | {at: part for part, at in table.parts.items()}
    for place in {place for each in series.values() for place in each.columns}:
        using = {WORD_FOR[name]: each for name, each in series.items() if place in each.columns}
        unit = next(iter(using.values())).unit
        uses[place] = " and ".join(using) + (f" ({unit})" if unit else "")
    account = []
    for place, heading in enumerate(columns.headings):
        name, word = layout.name_of(place), columns.word_for(heading)
        column = Column(column_letter(place), heading.text, name, uses.get(place, ""))
        if column.use:
            pass
        elif heading.is_declined:
            column = replace(column, why_not="as you said none")
        elif not heading.quantity:
            has_figures = any(map(is_figure, layout.cells(place)[:200]))
            column = replace(column, is_unknown=has_figures and not form.only)
        elif heading.another_kind:
            column = replace(column, why_not=f"as it says '{heading.another_kind}'")
        elif heading.unknown:
            cure = (heading.quantity, f"{word}={name}") if word else None
            column = replace(column, why_not=f"'{heading.unknown}' is not understood", cure=cure)
        elif place in columns.passed_over:
            column = replace(column, why_not=columns.passed_over[place])
        elif heading.statistic != "mean" and heading.quantity not in ("temperature", "humidity"):
            column = replace(column, why_not=f"a {heading.statistic}, not a mean")
        if heading.text or column.use or any(layout.cells(place)[:50]):
            account.append(column)
    return account


def records_of(layout: Layout, form: Format, said: Said, near: Values) -> Recognised:
    """Return a table's records. `near` is the position that the user has in mind, as far as it is known."""
    label = layout.table.label
    table, about = one_place(dated(_with_decimal(layout, form, said), form, said), form, said, near)
    zone = _zone(said, table, about)
    position = {name: about.get(name) for name in ("latitude", "longitude")}
    if position["latitude"] is None:
        position = {name: near.get(name) for name in position}
    table = table.only(wanted(table.days, said, label))
    timeline = timeline_of(table.days, table.hours, table.is_monthly, label)
    headings = headings_of(table.layout, form, said, timeline.step)
    for place in table.parts.values():
        if not headings[place].is_named:
            headings[place] = replace(headings[place], quantity=None)
    columns = Columns(table.layout, headings, timeline, said, position["latitude"])
    series = quantities_in(columns, position | {"zone": zone})
    doubts = [*layout.doubts, *table.doubts]
    used = {place: columns.read[place] for each in series.values() for place in each.columns}
    columns.hidden_fills = hidden_fills(used, timeline, label, doubts)
    if columns.hidden_fills:
        series = quantities_in(columns, position | {"zone": zone})
    if form.doubt and "wind_speed" in series:
        doubts.append(form.doubt)
    source = {"climate_source": "A typed table" if table.is_monthly else "A dated series", "climate_basis": form.basis}
    about = source | about | ({"climate_source": form.source} if form.source else {})
    is_modelled = about["climate_basis"] == "estimated"
    latitude, longitude = position.values()
    account = _account(columns, series, table, form)
    may_hold_times = not table.parts.keys() & {"time", "hour"} and any(each.is_unknown for each in account)
    records = Records(
        label, timeline, series, latitude, longitude, zone, trusted(said), doubts, is_modelled, may_hold_times
    )
    kind = form.name if form.signature else "a table of months" if table.is_monthly else "a dated series"
    return Recognised(kind, records, about, account)
