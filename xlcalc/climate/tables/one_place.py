"""Which place a table is for, and its rows for that place where it holds several."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from xlcalc.climate.places.position import distance, position_name
from xlcalc.climate.read_as import Said
from xlcalc.climate.tables.declared import Format
from xlcalc.climate.tables.headings import meaning_of
from xlcalc.climate.tables.layout import Layout
from xlcalc.climate.tables.preamble import field_of, figure_of, place_of, statements, with_heading
from xlcalc.climate.tables.stacked import one_part
from xlcalc.climate.tables.timing import Dated
from xlcalc.climate.tables.vocabulary import cell_text, is_figure
from xlcalc.climate.unclear import listed, unclear
from xlcalc.inputs.schema import Values
from xlcalc.inputs.text import is_blank, match_key

_WIDEST_CELL = 111  # km, of a grid of places
_MOST_PLACES = 2000
_ANOTHER_LATITUDE = 0.1  # degrees


def place_columns(layout: Layout, form: Format) -> dict[int, str]:
    """Return the columns that hold the place's name or position, with what each holds."""
    found = {}
    for place, heading in enumerate(layout.table.header):
        if (code := form.code_in(heading)) and form.meaning(code, "day") == "site":
            found[place] = "site"
        elif not meaning_of(heading).quantity and (name := field_of(heading)):
            found[place] = name
    return found


def _about(layout: Layout, form: Format, said: Said, cells: list[Any], others: set[str]) -> Values:
    """Return what is said of the place of one row. `others` name the rest, which may be listed above the table."""
    label, header = layout.table.label, layout.table.header
    stated = [
        (name, with_heading(name, header[place], cells[place]), f"{label}, under '{header[place]}'")
        for place, name in place_columns(layout, form).items()
        if cell_text(cells, place)
    ]
    stated += [(name, str(value), label) for name, value in layout.about.items() if value is not None]
    for pattern in form.place:
        if found := re.search(pattern, "\n".join(layout.lines), re.IGNORECASE | re.MULTILINE):
            stated += [(name, text, label) for name, text in found.groupdict().items()]
    if not form.place or not any(name == "latitude" for name, *_ in stated):
        around = statements([row for row in layout.around if cell_text(row[1], 0) not in others], label)
        _require_one_latitude(around, said)
        stated += around
    return place_of(stated, said, layout.table.decimal)


def _require_one_latitude(stated: list[tuple[str, str, str]], said: Said) -> None:
    """Files that were joined end to end each bring their own lines."""
    if "latitude" in said:
        return
    latitudes = [(figure_of(name, text, where) or 0, where) for name, text, where in stated if name == "latitude"]
    for latitude, where in latitudes[1:]:
        if abs(latitude - latitudes[0][0]) > _ANOTHER_LATITUDE:
            cause = f"it states a second latitude, {latitude:g}, after {latitudes[0][0]:g}. Keep one place's dates."
            raise unclear(where, cause, "period=YYYY-MM-DD to YYYY-MM-DD; latitude=DEGREES")


def _is_given(cell: Any) -> bool:
    return not is_blank(cell) and match_key(cell) not in ("na", "nan", "null")


def _telling_columns(table: Dated, form: Format) -> list[int]:
    """Return the columns that tell the places apart. An unknown one does if each date has one row for each value."""
    layout = table.layout
    known = [place for place, name in place_columns(layout, form).items() if name in ("site", "latitude", "longitude")]
    if any(len({match_key(cell) for cell in set(layout.cells(place)) if _is_given(cell)}) > 1 for place in known):
        return known
    moments = list(zip(table.days.tolist(), table.hours.tolist(), strict=True))
    if len(set(moments)) > 0.8 * len(moments):
        return []
    for place, heading in enumerate(layout.table.header):
        cells = layout.cells(place)
        is_few = len(set(cells)) <= 2 * len(moments) / len(set(moments)) and not meaning_of(heading).quantity
        is_a_clock = any(re.search(r"\d:\d", str(cell)) for cell in cells[:3])
        if is_few and not is_a_clock and len(set(zip(cells, moments, strict=True))) > 0.98 * len(moments):
            return [place]
    return []


def _names(layout: Layout, columns: list[int]) -> list[str]:
    """Return each row's place: its name if names tell them apart, or else its position. A blank is the one above."""
    filled = []
    for place in columns:
        texts = [cell_text(cells, place) for _, cells in layout.table.rows]
        for at in range(1, len(texts)):
            texts[at] = texts[at] or texts[at - 1]
        filled.append(texts)
    is_position = [field_of(layout.table.header[place]) in ("latitude", "longitude") for place in columns]
    names = [texts for texts, is_one in zip(filled, is_position, strict=True) if not is_one and len(set(texts)) > 1]
    if names:
        return next((texts for texts in names if not is_figure(texts[0])), names[0])
    positions = [texts for texts, is_one in zip(filled, is_position, strict=True) if is_one]
    return [", ".join(parts) for parts in zip(*positions, strict=True)]


def _chosen(places: dict[str, Values], said: Said, near: Values, label: str) -> str:
    if "place" in said:
        for spelling in (lambda text: text.replace(" ", ""), match_key):
            if len(found := [name for name in places if spelling(name) == spelling(said["place"])]) == 1:
                return found[0]
    placed = all(position_name(about) for about in places.values())
    if "place" not in said and placed and position_name(near):
        nearest = min(places, key=lambda name: distance(places[name], near))
        if distance(places[nearest], near) <= _WIDEST_CELL:
            return nearest
        cause = f"the point {position_name(near)} is outside the region that it covers"
    elif "place" in said:
        cause = f"it has no place '{said['place']}'"
    else:
        cause = f"it covers a region of {len(places)} places, not one"
    names = [f"'{name}' ({position_name(about)})" if placed else f"'{name}'" for name, about in places.items()]
    raise unclear(label, f"{cause}: {listed(names, 8)}. Say which is yours.", f"place={next(iter(places))}")


def one_place(table: Dated, form: Format, said: Said, near: Values) -> tuple[Dated, Values]:
    """Return the rows of one place, and what is said of it. Of several, it is the one named or that nearest `near`."""
    if not (columns := _telling_columns(table, form)):
        table = one_part(table, said)
    layout = table.layout
    names = _names(layout, columns) if columns else []
    firsts = {name: at for at, name in reversed(list(enumerate(names)))}
    if len(firsts) < 2 or len(firsts) > _MOST_PLACES:
        filled = [next((cell for cell in layout.cells(place) if _is_given(cell)), None) for place in
                  range(max(place_columns(layout, form), default=-1) + 1)]  # fmt: skip
        return table, _about(layout, form, said, filled, set())
    plain = {name: value for name, value in said.items() if name not in ("latitude", "longitude")}
    rows = {name: layout.table.rows[at][1] for name, at in sorted(firsts.items(), key=lambda pair: pair[1])}
    places = {name: _about(layout, form, plain, cells, firsts.keys() - {name}) for name, cells in rows.items()}
    name = _chosen(places, said, near, layout.table.label)
    about = _about(layout, form, said, rows[name], firsts.keys() - {name})
    doubt = f"It holds {len(places)} places. Only the rows of '{name}' were read."
    return replace(table.only(np.array(names) == name), doubts=[*table.doubts, doubt]), about
