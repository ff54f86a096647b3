"""Tables of lines, which users lengthen, shorten and sort."""

from xlcalc.errors import InputError
from xlcalc.inputs.text import is_blank
from xlcalc.workbook.book import Area, Book
from xlcalc.workbook.edits.beside_lines import carry_examples, examples_by_line, refill_formulas
from xlcalc.workbook.edits.edges import Edges
from xlcalc.workbook.edits.grid import Grid, overlap, rearrange, spanned
from xlcalc.workbook.edits.headings import check_headings, note_own_fields
from xlcalc.workbook.edits.landmarks import TableMarks
from xlcalc.workbook.formats import Format

_UPGRADE = "press Upgrade, or run `xlcalc upgrade`"


def _too_many(table: TableMarks, place: Area, count: int, room: int) -> InputError:
    group = table.group
    if group.growable or count <= group.capacity:
        advice = f"To have more, {_UPGRADE}."
    else:
        advice = f"Delete {count - room}, or join some."
    return InputError(
        f"{place} ({table.key.name}): the table '{group.title}' takes {room} entries, and has {count}. {advice}"
    )


def _close_gaps(edges: Edges, lines: range, filled: list[int], room: int) -> None:
    """Move lines into the empty ones before them, until the last is one that the formulas read."""
    excess = filled[-1] - lines[room - 1]
    gaps = [line for line in range(lines.start, filled[-1]) if line not in filled][-excess:]
    kept = [line for line in range(gaps[0], filled[-1] + 1) if line not in gaps]
    ours = (edges.book.area(f"{name}_source") for name in edges.fields)
    fields = [*edges.fields.values(), *(edges.grid.field(area) for area in ours if area)]
    rearrange(edges.book, edges.grid, [*kept, *gaps], fields)
    way = "left" if edges.grid.across else "up"
    edges.notes.append(f"Lines of '{edges.table.group.title}' were moved {way} into empty ones, to be counted.")


def _fitted(edges: Edges, form: Format, lines: range, to_fill: bool) -> range:
    """Return the lines that the names must cover for the workbook's own formulas to count every entry."""
    book, table, grid = edges.book, edges.table, edges.grid
    room = form.lines_read(table.group, len(table.lines))
    if room is None or len(lines) == room:
        return lines
    fields = edges.fields.values()
    filled = [line for line in lines if not all(is_blank(book.value(grid.cell(line, each))) for each in fields)]
    key = edges.fields[table.key.name]
    place = Area.spanning(grid.cell(lines[0], key), grid.cell(lines[-1], key))
    if table.group.positional and filled:
        filled = list(range(lines.start, filled[-1] + 1))
    if len(filled) > room:
        if to_fill or not (table.group.growable or len(filled) <= table.group.capacity):
            raise _too_many(table, place, len(filled), room)
        return lines
    if filled and filled[-1] - lines.start >= room:
        _close_gaps(edges, lines, filled, room)
    if form.is_current:
        return lines[:room] if grid.across else lines  # a longer row would run into its hidden copy
    # An older format's formulas read just so many lines, and fail on fewer.
    lines = range(lines.start, edges.free_until(lines[-1]) + 1)[:room]
    if len(lines) < room and to_fill:
        raise InputError(
            f"{place} ({table.key.name}): {grid.line_word}s of '{table.group.title}' were deleted, and a workbook of "
            f"format {form.version} needs {room}. Insert {room - len(lines)} empty inside the table, or {_UPGRADE}."
        )
    return lines


def _redefine(book: Book, name: str, area: Area) -> None:
    if area != book.area(name):
        book.redefine(name, area)


def _cover(edges: Edges, lines: range) -> None:
    """Make all of a table's names cover these lines, and those that the banner watches reach just beyond them."""
    book, table, grid = edges.book, edges.table, edges.grid
    for name, was in table.areas.items():
        area = book.area(name)
        if area is None or area.sheet != grid.sheet:
            continue
        if grid.lines(was) != table.lines:  # a hidden copy that follows on from the table
            start = grid.lines(area).start
            _redefine(book, name, grid.with_lines(area, range(start, start + len(lines))))
        elif overlap(grid.lines(area), edges.lines):
            _redefine(book, name, grid.with_lines(area, lines))
    before = lines.start - 1
    while before > 1 and edges.is_free(before):
        before -= 1
    around = range(max(before, 1), min(edges.free_until(lines[-1]), lines.stop) + 1)
    for name in table.watched:
        if book.area(f"around_{name}") and (area := book.area(name)):
            _redefine(book, f"around_{name}", grid.with_lines(area, around))


def follow_lines(book: Book, form: Format, table: TableMarks, *, to_fill: bool) -> list[str]:
    """Make a table's names cover the lines that a person sees in it, and return what the user should be told."""
    areas = {spec.name: area for spec in table.inputs if (area := book.area(spec.name))}
    if any(form.holds(spec.name) and spec.name not in areas for spec in table.inputs) or not areas:
        return []  # reading will name what is missing
    table = table._replace(inputs=tuple(spec for spec in table.inputs if spec.name in areas))
    key = areas[table.key.name]
    grid = Grid(key.sheet, table.grid.across)
    for name, area in areas.items():
        if not (grid.is_strip(area) and overlap(grid.lines(area), grid.lines(key))):
            if all(each.size == key.size for each in areas.values()):
                return []  # laid out anew by the user, and read by position
            raise InputError(
                f"{area} ({name}): these cells are no longer in line with the rest of the table '{table.group.title}', "
                f"in {key}. Undo the change, and move or insert whole {grid.line_word}s."
            )
    fields = {name: grid.field(area) for name, area in areas.items()}
    edges = Edges(book, table, grid, spanned(map(grid.lines, areas.values())), fields)
    if any(grid.lines(area) != edges.lines for area in areas.values()):
        edges.notes.append(
            f"Cells were inserted, deleted or moved in part of the table '{table.group.title}'. Each {grid.line_word} "
            "is read as it now stands: check that its figures belong together."
        )
    heading = check_headings(book, table, grid, edges.lines.start, fields)
    examples = examples_by_line(book, table)
    lines = _fitted(edges, form, range(edges.first_line(heading), edges.last_line() + 1), to_fill)
    _cover(edges, lines)
    carry_examples(book, table, examples)
    edges.notes += refill_formulas(book, form.template, table, grid, lines)
    return edges.notes + note_own_fields(book, table, grid, lines, fields)
