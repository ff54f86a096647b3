"""Tables of months, checked against their labels. The formulas take the first row for January."""

import datetime
import re
from collections import Counter
from functools import lru_cache
from typing import Any

from xlcalc.arrays import MONTHS
from xlcalc.errors import InputError
from xlcalc.inputs.text import is_blank, match_key, month_number
from xlcalc.workbook.book import Area, Book
from xlcalc.workbook.edits.grid import Grid, is_empty, overlap, rearrange, spanned
from xlcalc.workbook.edits.headings import check_headings, note_own_fields
from xlcalc.workbook.edits.landmarks import BESIDE, TableMarks

_CALENDAR = list(range(1, len(MONTHS) + 1))
_DAY_ZERO, _DAY_NUMBERS = datetime.date(1899, 12, 30), (20_000, 80_000)
#: French, Spanish, Portuguese, Italian, German, Dutch, Indonesian, Swahili and Turkish, without accents.
_OTHER_NAMES = (
    "janvier enero janeiro gennaio januar januari ocak",
    "fevrier febrero fevereiro febbraio februar februari subat",
    "mars marzo marco marz mrz maart mrt maret machi mart",
    "avril abril aprile aprili nisan",
    "mai mayo maio maggio mei mayis",
    "juin junio junho giugno juni haziran",
    "juillet julio julho luglio juli julai temmuz",
    "aout agosto augustus agustus agosti agustos",
    "septembre septiembre setiembre setembro settembre septemba eylul",
    "octobre octubre outubro ottobre oktober oktoba ekim",
    "novembre noviembre novembro novemba kasim",
    "decembre diciembre dezembro dicembre dezember desember desemba aralik",
)


@lru_cache(maxsize=256, typed=True)
def month_of(label: Any) -> int | None:
    """Return 1 to 12 for a row's label: a month's name in one of several languages, its number, or a date.

    >>> [month_of(each) for each in ("Sept.", "août 2026", "Jul (harvest)", 7.0, "2026-07", "Month 3", "jui", "Rains")]
    [9, 8, 7, 7, 7, 3, None, None]
    """
    if label in MONTHS:
        return MONTHS.index(label) + 1
    if isinstance(label, float) and _DAY_NUMBERS[0] <= label <= _DAY_NUMBERS[1]:
        label = _DAY_ZERO + datetime.timedelta(label)
    if is_blank(label) or not isinstance(label, str):
        return None if is_blank(label) else month_number(label)
    for word in map(match_key, re.findall(r"[^\W\d]{3,}", label.replace("ı", "i"))):
        found = {
            number
            for number, names in enumerate(_OTHER_NAMES, 1)
            if number == month_number(word) or any(name.startswith(word) for name in names.split())
        }
        if len(found) == 1:
            return found.pop()
    numbers = [int(each) for each in re.findall(r"\d+", label) if len(each) <= 2]
    return numbers[0] if len(numbers) == 1 and numbers[0] in _CALENDAR else None


def _label_field(book: Book, grid: Grid, lines: range, fields: list[int]) -> int | None:
    """Return the field before the inputs that names most months, or else the nearest that holds anything."""
    before = range(min(fields) - 1, max(min(fields) - BESIDE, 0), -1)
    labels = {field: [book.value(grid.cell(line, field)) for line in lines] for field in before}
    used = [field for field in before if not all(map(is_blank, labels[field]))]

    def months_named(field: int) -> int:  # a name counts for more than a number, which may only count the rows
        return sum(1 + (not isinstance(label, float)) for label in labels[field] if month_of(label))

    return max(used, key=months_named, default=None)


def _labelled(book: Book, grid: Grid, lines: range, field: int) -> dict[int, int | None]:
    """Return each line's month. A month that was moved or typed again may stand just outside the named cells."""
    months = {line: month_of(book.value(grid.cell(line, field))) for line in lines}
    for line, step in ((lines.start - 1, -1), (lines.stop, 1)):
        while line > 0 and (month := month_of(book.value(grid.cell(line, field)))):
            months[line] = month
            line += step
    return dict(sorted(months.items()))


def _refusal(place: Area, name: str, months: list[int], grid: Grid) -> InputError:
    counts, causes = Counter(months), []
    if missing := [MONTHS[month - 1] for month in _CALENDAR if month not in counts]:
        causes.append(f"no {grid.line_word} is labelled {', '.join(missing)}")
    if twice := [MONTHS[month - 1] for month, count in counts.items() if count > 1]:
        causes.append(f"more than one is labelled {', '.join(twice)}")
    cause = ", and ".join(causes) or f"a {grid.line_word} with figures has no month"
    return InputError(
        f"{place} ({name}): {cause}. The table needs one {grid.line_word} for each month, labelled Jan to Dec. Undo "
        f"the change, or insert, delete or label {grid.line_word}s until it has."
    )


def _follow(book: Book, table: TableMarks, grid: Grid, areas: dict[str, Area]) -> list[str]:
    lines, fields = spanned(map(grid.lines, areas.values())), [grid.field(area) for area in areas.values()]
    name, field = next(iter(areas)), _label_field(book, grid, lines, fields)
    if field is None:
        return []
    place = Area.spanning(grid.cell(lines[0], field), grid.cell(lines[-1], field))
    months = _labelled(book, grid, lines, field)
    named = {line: month for line, month in months.items() if month}
    is_whole = len(lines) == len(MONTHS) and all(grid.lines(area) == lines for area in areas.values())
    is_whole = is_whole and not any(is_blank(book.value(cell)) for cell in place.cells)
    if is_whole and all(month == line - lines[0] + 1 for line, month in named.items()):
        if 2 * len(named) >= len(MONTHS):
            return []
        return [f"The labels in {place} are not months that xlcalc knows, so they are taken as January to December."]
    spare = [line for line in months if line not in named]
    has_figures = any(not is_empty(book, grid.cell(line, each)) for line in spare for each in fields)
    if sorted(named.values()) != _CALENDAR or has_figures:
        raise _refusal(place, name, list(named.values()), grid)
    first = min(named)
    order = [*sorted(named, key=named.__getitem__), *(line for line in spare if first < line < max(named))]
    if order != sorted(order):
        dated = (line for line in named if not isinstance(book.value(grid.cell(line, field)), str))
        book.write({grid.cell(line, field): MONTHS[named[line] - 1] for line in dated})
        rearrange(book, grid, order, [field, *fields])
    for each in table.areas:
        area = book.area(each)
        if area and area.sheet == grid.sheet and overlap(grid.lines(area), lines):
            year = grid.with_lines(area, range(first, first + len(MONTHS)))
            if each.startswith("last_"):  # the hidden copy did not move with the months
                kept = [value for cell in area.cells if (value := book.value(cell)) is not None]
                book.write(dict.fromkeys(area.cells) | dict(zip(year.cells, kept, strict=False)))
            book.redefine(each, year)
    return [f"The months in {place} were put back in order from January. Each figure stays with the month beside it."]


def follow_months(book: Book, table: TableMarks) -> list[str]:
    """Put a table's months in the calendar's order, and return what the user should be told."""
    left = {spec.name: area for spec in table.inputs if (area := book.area(spec.name)) and area.size > 1}
    notes = []
    while left:  # a column may have been moved away from the rest
        first = next(iter(left.values()))
        grid = Grid(first.sheet, first.top == first.bottom)
        together = {
            name: area
            for name, area in left.items()
            if area is first or (grid.is_strip(area) and overlap(grid.lines(area), grid.lines(first)))
        }
        if grid.is_strip(first):
            fields = {name: grid.field(area) for name, area in together.items()}
            check_headings(book, table, grid, grid.lines(first).start, fields)
            notes += note_own_fields(book, table, grid, grid.lines(first), fields)
            notes += _follow(book, table, grid, together)
        left = {name: area for name, area in left.items() if name not in together}
    return notes
