"""One run of a workbook, the same for a file and for Excel: read it, appraise it, fill it and check it."""

from collections.abc import Callable, Mapping, Sequence

from xlcalc.appraisal.core.method import EXAMPLE_INPUTS, Output, Result
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given
from xlcalc.workbook.book import Area, Book
from xlcalc.workbook.filling import Plan, plan_fill
from xlcalc.workbook.formats import Format
from xlcalc.workbook.linked_inputs import held_fixed, input_formulas
from xlcalc.workbook.noting import with_notes
from xlcalc.workbook.reading import held_areas, read_values, same_cell_value

_ROUNDS = 4  # of filling, while inputs that are formulas keep changing
_QUOTED = 5  # results that disagree


def _differing(book: Book, form: Format, result: Result) -> list[tuple[Output, Area]]:
    """Return the results whose formulas do not give what the engine does, the chief one first."""
    live = {output.name: output for output in form.method.outputs if output.live and output is not EXAMPLE_INPUTS}
    differing = []
    for name, area in held_areas(book, form, live).items():
        sheet, engine = book.value(area.cells[0]), live[name].shown(result)
        numbers = isinstance(sheet, float) and not isinstance(engine, str)
        if sheet is not None and (abs(sheet - engine) > 1e-6 * max(abs(engine), 1) if numbers else sheet != engine):
            differing.append((live[name], area))
    return sorted(differing, key=lambda each: each[0].name != form.method.ranking[0])


def _disagreement(book: Book, form: Format, result: Result) -> str | None:
    differing = _differing(book, form, result)
    if not differing:
        return None
    both = "; ".join(
        f"{output.label} ({area}) shows {output.formatted(book.value(area.cells[0]))}, and should be "
        f"{output.text(result)}"
        for output, area in differing[:_QUOTED]
    )
    if len(differing) > _QUOTED:
        both += f"; and {len(differing) - _QUOTED} more"
    if form.is_current:
        return f"The workbook's formulas disagree with xlcalc: {both}. Was a formula changed? See Checks."
    return (
        f"This workbook's own formulas, of format {form.version}, disagree with xlcalc: {both}. The method has been "
        "corrected since, unless a formula was changed. Press Upgrade, or run `xlcalc upgrade`, to have today's."
    )


def _checked(book: Book, form: Format, result: Result, recalculate: Callable[[], list[str]]) -> Result:
    """Say, in the result and in the workbook, if its formulas do not give the engine's figures."""
    if disagreement := _disagreement(book, form, result):
        result, plan = with_notes(result, form, [disagreement]), Plan(book)
        plan.put_notes(form, result)
        plan.apply()
        recalculate()
    return result


def run_and_fill(
    book: Book,
    form: Format,
    changes: Mapping[str, Given],
    recalculate: Callable[[], list[str]],
    edits: Sequence[str],
) -> Result:
    """Appraise a workbook with `changes` to its inputs, and fill it. `recalculate` returns any warnings of its own.

    `understand_edits` comes first, and `edits` are its notes.
    """
    notes = [*edits, *held_fixed(book, form, changes)]
    for _ in range(_ROUNDS):
        result = form.method.run(read_values(book, form, changes, notes), notes)
        plan = plan_fill(book, form, result, changes)
        plan.apply()
        before = input_formulas(book, form)
        result = with_notes(result, form, [*plan.notes, *recalculate()])
        # An input may be a formula on another that has just been changed. If so, go round again.
        moving = [
            cell
            for cell, value in before.items()
            if book.value(cell) is not None and not same_cell_value(value, book.value(cell))
        ]
        if not moving:
            return _checked(book, form, result, recalculate)
        changes, notes = {}, list(dict.fromkeys(notes + plan.notes))
    raise InputError(f"{moving[0]}: this input's formula changes with every run. Does it use a result, or RAND?")
