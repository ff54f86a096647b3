"""All the checks of an edited workbook, in order."""

from dataclasses import replace

from xlcalc.errors import InputError
from xlcalc.workbook.book import Book
from xlcalc.workbook.edits.labels import follow_labels
from xlcalc.workbook.edits.landmarks import landmarks
from xlcalc.workbook.edits.months import follow_months
from xlcalc.workbook.edits.own_rows import note_own_rows
from xlcalc.workbook.edits.tables import follow_lines
from xlcalc.workbook.formats import Format
from xlcalc.workbook.reading import input_areas


def _refuse_merged_inputs(book: Book, form: Format) -> None:
    """A merged cell shows one value over many cells, but the formulas see it in the first alone."""
    names = {cell: name for name, area in input_areas(book, form).items() for cell in area.cells}
    covered = sorted(book.merged_over(names).items(), reverse=True)
    hidden = {names[cell]: cell for cell, shown in covered if book.value(shown) is not None}
    if hidden:
        advice = "it is merged with another cell. Unmerge them, and fill in each."
        raise InputError(*(f"{cell} ({name}): {advice}" for name, cell in hidden.items()))


def _deleted(book: Book, form: Format) -> dict[str, set[str]]:
    """Return the names that have lost their cells, by input, where an upgrade can put them back.

    A table's column cannot come back with the template's entries, since they belong to other lines than the user's.
    """
    marks, gone = landmarks(form), {}
    for row in (each for each in marks.rows if each.tag_cell):
        gone[row.name] = {name for name in row.cells if not (book.area(name) and book.area(row.name))}
    for table in marks.tables:
        is_all_gone = not any(book.area(spec.name) for spec in table.inputs)
        for spec in table.inputs:
            source = {f"{spec.name}_source"} & table.areas.keys()
            if book.area(spec.name):
                gone[spec.name] = {name for name in source if not book.area(name)}
            elif (is_all_gone and table.group.capacity) or (
                spec.may_be_blank and not spec.default and spec != table.key
            ):
                gone[spec.name] = {spec.name, *source}
    return {name: names for name, names in gone.items() if names - form.deleted}


def _refuse_deleted(book: Book, form: Format) -> None:
    deleted, schema = _deleted(book, form), form.method.schema
    if not deleted:
        return
    name, names = next(iter(deleted.items()))
    first = name if name in names else min(names)
    label = schema.label_of(first if first in schema.inputs else name)
    others = f" In all, {len(deleted)} inputs have lost cells." if len(deleted) > 1 else ""
    raise InputError(
        f"{book.label}: the cells of '{label}' were deleted: the defined name '{first}' is missing.{others} Undo that, "
        "or press Upgrade, or run `xlcalc upgrade`, which puts back what is missing and keeps your other figures."
    )


def understand_edits(book: Book, form: Format, *, to_fill: bool = True) -> list[str]:
    """Bring a workbook's names into line with what it shows, and return a note of each edit that was met.

    With `to_fill` false only its inputs are wanted, so it does not matter if its formulas have no room for them.
    """
    marks, faults = landmarks(form), list[str]()
    notes = follow_labels(book, marks.rows)
    _refuse_deleted(book, form)
    for table in marks.tables:
        try:
            if table.key.shape == "monthly":
                notes += follow_months(book, table)
            elif table.group.capacity:
                notes += follow_lines(book, form, table, to_fill=to_fill)
        except InputError as error:
            faults += error.problems
    if faults:
        raise InputError(*faults)
    _refuse_merged_inputs(book, form)
    return notes + note_own_rows(book, form, marks)


def understand_for_upgrade(book: Book, form: Format) -> tuple[Format, list[str]]:
    """Do the same for a workbook that will be laid out afresh, and so may lack some inputs' cells.

    Return the format to read it by, and the notes.
    """
    notes = follow_labels(book, landmarks(form).rows)
    deleted = _deleted(book, form)
    form = replace(form, deleted=frozenset().union(*deleted.values()))
    notes += [
        f"`{name}` had been deleted. It is back, with xlcalc's default: check it."
        for name, names in deleted.items()
        if name in names
    ]
    return form, list(dict.fromkeys(notes + understand_edits(book, form, to_fill=False)))
