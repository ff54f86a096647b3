"""Between Excel's cells and the registry's functions.

Python cannot hand Excel an error value, so a failure goes back as text such as "#NUM! years: …". The add-in's VBA
turns that into the real error, and keeps the reason for WHYERROR.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlcalc.arrays import frame_rows
from xlcalc.errors import InputError, NoAnswerError, RangeError, UnknownNameError, XlcalcError
from xlcalc.functions.registry import Argument, Function
from xlcalc.inputs.text import ERROR_VALUES, is_blank

Grid = list[list[Any]]

_ERROR_CODES = ((RangeError, "#NUM!"), (UnknownNameError, "#N/A"), (NoAnswerError, "#N/A"), (XlcalcError, "#VALUE!"))
_LEAST_ERROR_CODE = -2_146_000_000  # Excel's numbers come as floats; errors that xlwings has no name for, as integers
_MAX_CELLS = 1_000_000


class _ErrorCell(InputError):
    """An argument is itself an error, which is passed on."""


def _error_text(error: XlcalcError) -> str:
    if isinstance(error, _ErrorCell):
        return str(error)
    return next(f"{code} {' '.join(error.problems)}" for kind, code in _ERROR_CODES if isinstance(error, kind))


def _require_no_error(name: str, values: Sequence[Any]) -> None:
    for value in values:
        if isinstance(value, str) and value in ERROR_VALUES:
            raise _ErrorCell(f"{value} {name}: it is the error {value}.")
        if isinstance(value, int) and value < _LEAST_ERROR_CODE:
            raise _ErrorCell(f"#VALUE! {name}: it is an error.")


def _whole_argument(argument: Argument, grid: Grid) -> Any:
    """Return a series or a table. In a series, blanks at the end are dropped and others are 0."""
    cells = [value for row in grid for value in row]
    _require_no_error(argument.spec.name, cells)
    if len(cells) == 1 or all(map(is_blank, cells)):
        return cells[0]
    if argument.mode == "whole":
        return grid
    if len(grid) > 1 and len(grid[0]) > 1:
        raise InputError(f"{argument.spec.name}: give one row or one column.")
    if argument.spec.empty_months_are_zero:
        if sum(not is_blank(value) for value in cells) == 1:
            raise InputError(
                f"{argument.spec.name}: one month alone is filled. Type 0 in the others, or give just that cell."
            )
    else:
        while is_blank(cells[-1]):
            cells.pop()
    return [0.0 if is_blank(value) else value for value in cells]


def _as_cells(result: Any) -> Any:
    if hasattr(result, "columns"):
        return [list(result.columns), *frame_rows(result, "")]
    if isinstance(result, list):
        return [[value] for value in result]
    return result.tolist() if isinstance(result, np.ndarray) else result


def _one(function: Function, values: Sequence[Any]) -> Any:
    try:
        for argument, value in zip(function.arguments, values, strict=True):
            _require_no_error(argument.spec.name, [value])
        return _as_cells(function.call(*values))
    except XlcalcError as error:
        return _error_text(error)


def _spill(function: Function, values: list[Any], ranges: dict[int, Any]) -> Any:
    """Return a result for each cell of the ranges: in one call if all goes well, else cell by cell."""
    try:
        shape = np.broadcast_shapes(*(grid.shape for grid in ranges.values()))
    except ValueError:
        raise InputError("Its ranges differ in size. Give ranges of one size, or a column and a row.") from None
    if np.prod(shape) > _MAX_CELLS:
        raise RangeError(f"The result would be over the limit of {_MAX_CELLS:,} cells.")
    if all(type(value) is float for grid in ranges.values() for value in grid.flat):
        result = _one(
            function, [ranges[at].astype(float) if at in ranges else value for at, value in enumerate(values)]
        )
        if not isinstance(result, str):
            return np.broadcast_to(result, shape).tolist()
    spread = {at: np.broadcast_to(grid, shape) for at, grid in ranges.items()}
    return [
        [
            _one(function, [spread[at][row, column] if at in spread else value for at, value in enumerate(values)])
            for column in range(shape[1])
        ]
        for row in range(shape[0])
    ]


def evaluate(function: Function, grids: Sequence[Grid | None]) -> Any:
    """Return what a cell should show. Each argument is rows of cells, or None if it was left out."""
    values: list[Any] = [None] * len(function.arguments)
    ranges = {}
    try:
        for position, (argument, grid) in enumerate(zip(function.arguments, grids, strict=False)):
            if grid is None:
                continue
            if argument.mode != "each":
                values[position] = _whole_argument(argument, grid)
            elif len(grid) == len(grid[0]) == 1:
                values[position] = grid[0][0]
            else:
                ranges[position] = np.array(grid, dtype=object)
        return _spill(function, values, ranges) if ranges else _one(function, values)
    except XlcalcError as error:
        return _error_text(error)
