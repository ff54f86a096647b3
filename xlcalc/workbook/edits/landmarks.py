"""Where a template, as it was released, has its labels, headings and tables."""

from collections import defaultdict
from typing import NamedTuple

from xlcalc.inputs.schema import Group
from xlcalc.inputs.spec import Input
from xlcalc.workbook.book import Area, Book, Cell
from xlcalc.workbook.edits.grid import Grid, is_empty, words_of
from xlcalc.workbook.formats import Format
from xlcalc.workbook.package import Package

#: How far from a name to look for labels and stray lines, in columns and in rows.
BESIDE, BEYOND = 12, 30
_TAG_WITHIN = 6  # columns from an input to its name
_WATCHING = ("around_", "labels_on_", "values_on_", "names_on_")
_HEADING_ROWS = 3  # a label, a unit and a note


class InputRow(NamedTuple):
    """A single input's row."""

    name: str
    label: str
    label_cell: Cell
    #: The cell that shows the input's name, if there is one.
    tag_cell: Cell | None
    #: Its value, and its low, high and Source, by defined name.
    cells: dict[str, Cell]


class TableMarks(NamedTuple):
    """A table of lines, or of months."""

    group: Group
    grid: Grid
    lines: range
    inputs: tuple[Input, ...]
    #: Every name that spans just these lines, and the hidden copies.
    areas: dict[str, Area]
    #: Each input's heading, and the lines from the headings to the first line.
    headings: dict[str, str]
    heading_depth: int
    #: The template's own words in the first field: those above the table, and those above or beneath it.
    words_above: frozenset[str]
    words: frozenset[str]
    #: The last name above the table.
    previous_name: str | None
    #: The next name beneath the table, and how many lines before it the template's next content starts.
    next_name: str | None
    next_lead: int
    #: The fields beside the inputs in which every line has a formula.
    computed: tuple[int, ...]
    #: The inputs that have a name around_NAME, by which a banner sees a line just outside the table.
    watched: tuple[str, ...]

    @property
    def key(self) -> Input:
        return self.inputs[0]

    def lines_above(self, book: Book, grid: Grid, first: int) -> range:
        """Return the lines in which the table may really start, going up from `first`.

        They are many, since Excel moves a name's end with a first line that is cut and pasted lower down.
        """
        stop, previous = max(first - len(self.lines) - BEYOND, 0), book.area(self.previous_name or "")
        if previous and previous.sheet == grid.sheet and grid.lines(previous)[-1] < first:
            stop = max(stop, grid.lines(previous)[-1])
        return range(first - 1, stop, -1)


class Landmarks(NamedTuple):
    rows: tuple[InputRow, ...]
    tables: tuple[TableMarks, ...]
    #: The names of cells on the Inputs sheet, but for those by which the banners look at it.
    beside_inputs: tuple[str, ...]


def _input_row(template: Package, name: str, cell: Cell, cells: dict[str, Cell]) -> InputRow | None:
    left = (cell._replace(column=column) for column in range(cell.column - 1, 0, -1))
    label = next((each for each in left if words_of(template.value(each))), None)
    if label is None or template.is_formula(label):
        return None
    right = (cell._replace(column=cell.column + step) for step in range(_TAG_WITHIN, 0, -1))
    tag = next((each for each in right if template.value(each) == name), None)
    return InputRow(name, template.value(label), label, tag, cells)


def _heading_line(template: Package, grid: Grid, first: int, labels: dict[int, str]) -> int:
    """Return the row of a table's headings. A table that runs across has them in column A."""
    if grid.across:
        return 1
    for line in range(first - 1, max(first - 1 - _HEADING_ROWS, 0), -1):
        if any(words_of(template.value(grid.cell(line, field))) == words_of(label) for field, label in labels.items()):
            return line
    return max(first - 2, 1)


def _table(template: Package, group: Group, inputs: list[Input], names: dict[str, Area]) -> TableMarks:
    key = names[inputs[0].name]
    grid = Grid(key.sheet, key.top == key.bottom and key.left < key.right)
    lines, fields = grid.lines(key), [grid.field(names[spec.name]) for spec in inputs]
    copies = {f"{kind}_{spec.name}" for kind in ("last", "example") for spec in inputs}
    on_sheet = {name: area for name, area in names.items() if area.sheet == grid.sheet}
    areas = {name: area for name, area in on_sheet.items() if grid.lines(area) == lines or name in copies}
    heading = _heading_line(template, grid, lines[0], dict(zip(fields, (spec.label for spec in inputs), strict=True)))
    near = [*range(heading, lines[0]), *range(lines.stop, lines.stop + BEYOND)]
    used = [line for line in near if not is_empty(template, grid.cell(line, fields[0]))]
    words = {line: words_of(template.value(grid.cell(line, fields[0]))) for line in used}
    beneath = {name: grid.lines(area).start for name, area in on_sheet.items() if not name.startswith(_WATCHING)}
    next_name = min((name for name in beneath if beneath[name] >= lines.stop), key=beneath.__getitem__, default=None)
    ends = {name: grid.lines(on_sheet[name]).stop for name in beneath}
    above = {name: end for name, end in ends.items() if end <= heading}
    content = min((line for line in used if line >= lines.stop), default=None)
    return TableMarks(
        group,
        grid,
        lines,
        tuple(inputs),
        areas,
        {
            spec.name: template.value(grid.cell(heading, field)) or ""
            for spec, field in zip(inputs, fields, strict=True)
        },
        lines[0] - heading,
        frozenset(each for line, each in words.items() if each and line < lines.start),
        frozenset(filter(None, words.values())),
        max(above, key=above.__getitem__, default=None),
        next_name,
        max(beneath[next_name] - content, 0) if next_name and content else 0,
        tuple(
            field
            for field in range(min(fields), max(fields) + BESIDE)
            if field not in fields and all(template.is_formula(grid.cell(line, field)) for line in lines)
        ),
        tuple(spec.name for spec in inputs if f"around_{spec.name}" in names),
    )


_FOUND: dict[Package, Landmarks] = {}


def landmarks(form: Format) -> Landmarks:
    template = form.template
    if template in _FOUND:
        return _FOUND[template]
    listed = (name for name in template.name_formulas() if not name.startswith("_xlnm"))
    names = {name: area for name in listed if (area := template.area(name))}
    by_row: dict[tuple[str, int], dict[str, Cell]] = defaultdict(dict)
    for name, area in names.items():
        if area.size == 1:
            by_row[area.sheet, area.top][name] = area.first
    rows, tables = [], []
    for group in form.method.schema.groups:
        together: dict[tuple[str, int], list[Input]] = defaultdict(list)
        for spec in (each for each in group.inputs if each.name in names):
            cell = names[spec.name].first
            if spec.shape != "single":
                together[spec.shape, 0 if group.capacity else cell.row].append(spec)
            elif row := _input_row(template, spec.name, cell, by_row.pop((cell.sheet, cell.row), {})):
                rows.append(row)
        tables += [_table(template, group, inputs, names) for inputs in together.values()]
    sheets = {row.label_cell.sheet for row in rows if row.tag_cell}
    beside = (name for name, area in names.items() if area.sheet in sheets and not name.startswith(_WATCHING))
    _FOUND[template] = Landmarks(tuple(row for row in rows if row.name in row.cells), tuple(tables), tuple(beside))
    return _FOUND[template]
