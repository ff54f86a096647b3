"""Finding a table of weather in a sheet, and giving each column all the words that were written for it."""

import re
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any

from xlcalc.climate.read_as import COLUMNS, PARTS, Said
from xlcalc.climate.tables.declared import Format
from xlcalc.climate.tables.headings import meaning_of
from xlcalc.climate.tables.preamble import field_of
from xlcalc.climate.tables.reshaping import Grid, dates_down, one_row_a_date
from xlcalc.climate.tables.stamps import looks_like_date
from xlcalc.climate.tables.vocabulary import cell_text, is_figure, label_of, month_of, part_of
from xlcalc.climate.unclear import listed, unclear
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values
from xlcalc.inputs.tables import Grids, Table, table_at
from xlcalc.inputs.text import match_key

Row = tuple[int, list[Any]]

_DEPTH = 200  # rows, within which a table starts
_ALSO_UNITS = ("mm", "dd", "hh", "hr", "hour", "day", "month", "year", "minute")


def column_letter(place: int) -> str:
    """Return A for 0, and AA for 26."""
    before, last = divmod(place, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


@dataclass(frozen=True)
class Layout:
    table: Table  # with only its rows of figures, and each heading joined from all its rows
    codes: list[str]  # the headings as they stand in their main row
    around: list[Row] = field(default_factory=list)  # the lines above and beneath
    is_as_written: bool = False  # so that its rows and columns are the file's
    about: Values = field(default_factory=dict)  # what an unpacker found of the place
    doubts: list[str] = field(default_factory=list)

    @property
    def lines(self) -> list[str]:
        return [",".join(cell_text(cells, place) for place in range(len(cells))) for _, cells in self.around]

    def cells(self, place: int) -> list[Any]:
        return [cells[place] if place < len(cells) else None for _, cells in self.table.rows]

    def with_rows(self, rows: list[Row]) -> "Layout":
        return replace(self, table=replace(self.table, rows=rows))

    def where(self, at: int, place: int) -> str:
        """Name a cell in a message."""
        if not self.is_as_written:
            return f"{self.table.label}, under '{self.table.header[place]}'"
        return f"{self.table.label} row {self.table.rows[at][0]}, column {column_letter(place)}"

    def name_of(self, place: int) -> str:
        """Return what a user can type for a column, in any shell."""
        code = self.codes[place]
        if not code or self.codes.count(code) > 1 or re.search(r'[;="$!`\\]', code):
            return f"column {column_letter(place)}"
        return code

    def column_named(self, word: str, typed: str) -> int:
        """Return the column that a user means by its heading, its heading less the unit, or its letter."""
        bare = [re.sub(r"\s*[(\[].*", "", code) for code in self.codes]
        letters = [f"column {column_letter(place)}" for place in range(len(self.codes))]
        for names in (self.table.header, self.codes, bare, letters, [each[7:] for each in letters]):
            found = [place for place, name in enumerate(names) if match_key(name) == match_key(typed)]
            if len(found) == 1:
                return found[0]
        known = listed([f"'{self.name_of(place)}'" for place in range(len(self.codes))], 40)
        raise unclear(self.table.label, f"'{typed}' is not one of its columns: {known}.", f"{word}=HEADING")


def _is_words(row: list[Any]) -> bool:
    """Tell a row of headings, units or qualifiers from one of data."""
    first = cell_text(row, 0)
    if any(map(is_figure, row)) or month_of(first) or looks_like_date(first):
        return False
    return any(cell_text(row, place) for place in range(1, len(row)))


def _known_headings(row: list[Any], form: Format, named: set[str]) -> int:
    texts = {cell for cell in row if isinstance(cell, str) and cell and len(cell) < 150 and not is_figure(cell)}
    if len(row) < 2 or 2 * sum(map(is_figure, row)) > len(row):
        return 0
    if form.header:
        return len(row) if re.search(form.header, ",".join(map(str, row)), re.IGNORECASE) else 0

    def knows(text: str) -> bool:
        is_long_form = label_of(text) in ("variable", "value")
        return bool(meaning_of(text).quantity or part_of(text) or form.code_in(text) or is_long_form)

    return sum(knows(text) or match_key(text) in named for text in texts)


def _unknown_table(grids: Grids, label: str) -> Table:
    """Return a table whose headings mean nothing to us, or that has none, so that the user can name its columns."""
    for grid, delimiter in sorted(grids, key=lambda each: -sum(sum(map(is_figure, row)) for row in each[0][:_DEPTH])):
        start = next((at for at, row in enumerate(grid[:_DEPTH]) if sum(map(is_figure, row)) > 1), None)
        if start is not None and len(grid) - start >= 12:
            if start and _is_words(grid[start - 1]):
                return table_at(grid, delimiter, start - 1, label)
            return table_at([*grid[:start], [""] * len(grid[start]), *grid[start:]], delimiter, start, label)
    raise InputError(
        f"{label}: no header row was found, and no table of figures. Give a weather file, or a table with a month or "
        "a date, the irradiation (or sunshine hours) and the temperature."
    )


def _found(grids: Grids, label: str, form: Format, said: Said) -> tuple[Table, bool]:
    """Return the table whose header has the most known headings, and whether it is as it was written."""
    named = {match_key(said[word]) for word in (*COLUMNS, *PARTS) if word in said}
    best: tuple[int, Grid, str, int, bool] = (0, [], "", 0, True)
    for grid, delimiter in grids:
        tops = range(min(len(grid), _DEPTH))
        if turned := dates_down(grid):
            around, body = turned
            grid, tops = [*around, [], *body], range(len(around) + 1, len(around) + 2)
        for top in tops:
            score = _known_headings(grid[top], replace(form, header="") if turned else form, named)
            if score > best[0]:
                best = score, grid, delimiter, top, not turned
    score, grid, delimiter, top, is_as_written = best
    if not score:
        return _unknown_table(grids, label), True
    table = table_at(grid, delimiter, top, label)
    if wide := one_row_a_date(table.header, [cells for _, cells in table.rows]):
        return table_at([*table.preamble, [], *wide], delimiter, top + 1, label), False
    return table, is_as_written


def _heading_rows(table: Table, form: Format) -> tuple[Grid, list[Row], list[Row]]:
    """Return the rows that make up the headings, the rows that are left, and the lines above."""
    above, block, rows = list(enumerate(table.preamble, 1)), [list(table.header)], list(table.rows)
    while above and not form.header and _is_words(row := above[-1][1]):
        if cell_text(row, 0) and not part_of(cell_text(row, 0)):
            break
        block.insert(0, above.pop()[1])
    while rows and _is_words(rows[0][1]) and not field_of(cell_text(rows[0][1], 0)):
        block.append(rows.pop(0)[1])
    last = [row for row in rows[-15:] if _is_words(row[1]) and label_of(cell_text(row[1], 0) or "unit") == "unit"]
    numbers = {number for number, _ in last}
    return block + [cells for _, cells in last], [row for row in rows if row[0] not in numbers], above


def _joined(block: Grid, rows: list[Row]) -> list[str]:
    """Join each column's words. A heading spans the blank ones to its right that have words beneath them."""
    headings, group = [], ""
    for place in range(max(map(len, block))):
        top, *lower = (cell_text(row, place) for row in block)
        group = top or (group if any(lower) and not meaning_of(" ".join(lower)).quantity else "")
        parts = [top, *(each for each in lower if not top or match_key(each) not in _ALSO_UNITS)]
        named = next((each for each in parts if part_of(each)), None) if place < 5 else None
        headings.append(named or " ".join(dict.fromkeys(filter(None, (group, *lower)))))
    sample = [cells for _, cells in rows[:50] if any(map(is_figure, cells))]
    headings += [""] * (max(map(len, sample), default=0) - len(headings))
    for place in range(1, len(headings)):  # a unit in the next cell of the header, or beside each value
        beside = {cell_text(cells, place) for cells in sample} - {""}
        own = "" if label_of(headings[place]) == "unit" else headings[place]
        before = meaning_of(headings[place - 1])
        is_beside = len(beside) == 1 and not own and not is_figure(*beside)
        is_next = not beside and own and not before.unit and not meaning_of(own).quantity
        if before.quantity and (is_beside or (is_next and meaning_of(f"{before.text} {own}").unit)):
            headings[place - 1 : place + 1] = f"{before.text} ({own or beside.pop()})", ""
    return headings


def _second_table(rows: list[Row], block: Grid, form: Format) -> int | None:
    """Return where other headings begin, as over Open-Meteo's daily table beneath its hourly one."""
    for at, (_, cells) in enumerate(rows):
        starts_with_word = isinstance(cells[0], str) and not cells[0][:1].isdigit()
        is_new = starts_with_word and _is_words(cells) and cells not in block
        if is_new and _known_headings(cells, form, set()) > 1 and any(part_of(str(cell)) for cell in cells[:3]):
            return at
    return None


def lay_out(grids: Grids, label: str, form: Format, said: Said) -> Layout:
    table, is_as_written = _found(grids, label, form, said)
    block, rows, above = _heading_rows(table, form)
    header, doubts = _joined(block, rows), []
    header[0] = header[0].lstrip("# ") if part_of(header[0]) else header[0]
    if (end := _second_table(rows, block, form)) is not None:
        doubts.append(f"The rows from {rows[end][0]} on are under other headings, and were not read.")
        rows = rows[:end]

    def is_remark(cells: list[Any]) -> bool:
        first = cell_text(cells, 0)
        if first[:1].isdigit():
            return False
        is_label = field_of(first.partition(":")[0]) and not field_of(header[0])
        return bool(is_label or first.startswith("#") or (len(cells) == 1 and len(first.split()) > 2))

    around = above + [row for row in rows if isinstance(row[1][0], str) and is_remark(row[1])]
    remarks, width = {number for number, _ in around}, max(map(len, block))
    rows = [row for row in rows if row[0] not in remarks]
    for number, cells in rows:
        if any(table.header) and any(re.fullmatch(r"\d+", str(cell)) for cell in cells[width:]):
            raise InputError(
                f"{label} row {number}: it has more cells than the header. Is a decimal comma unquoted? Save the file "
                "with semicolons between its cells, or as .xlsx."
            )
    codes = [code or joined for code, joined in zip_longest(table.header, header, fillvalue="")]
    return Layout(replace(table, header=header, rows=rows), codes, around, is_as_written, doubts=doubts)
