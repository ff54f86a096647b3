"""Declaring a worksheet function, and checking its arguments."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar, cast

import numpy as np

from xlcalc.errors import InputError, RangeError
from xlcalc.inputs.spec import Input
from xlcalc.inputs.text import is_blank

#: Where the function wizard lists them.
CATEGORY = "Solar drying (xlcalc)"
#: each: a range gives one result for each cell. series: a row or column is one argument. whole: passed as it is.
Mode = Literal["each", "series", "whole"]
_Body = TypeVar("_Body", bound=Callable[..., Any])


@dataclass(frozen=True)
class Argument:
    spec: Input
    mode: Mode
    required: bool

    @property
    def description(self) -> str:
        default = "" if self.spec.default is None else f" Blank: {self.spec.display(self.spec.default)}."
        return self.spec.label + default


@dataclass(frozen=True)
class Function:
    name: str  # as typed in a cell
    call: Callable[..., Any]
    summary: str
    arguments: tuple[Argument, ...]
    #: Arguments that the docs and the self-test call it with.
    example: tuple[Any, ...]
    #: The body of the same function as an Excel 365 LAMBDA, if it has a closed form.
    formula: str | None
    #: Another name that it is registered under.
    alias: str | None

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, self.alias) if self.alias else (self.name,)

    @property
    def signature(self) -> str:
        names = (each.spec.name if each.required else f"[{each.spec.name}]" for each in self.arguments)
        return f"{self.name}({', '.join(names)})"

    @property
    def example_formula(self) -> str:
        """The example as it is typed in a cell, without the equals sign."""

        def typed(value: Any, spec: Input) -> str:
            if isinstance(value, list):
                return "{" + ",".join(typed(item, spec) for item in value) + "}"
            if isinstance(value, str):
                return f'"{value}"'
            return spec.display(value).replace(",", "")

        pairs = zip(self.example, self.arguments, strict=False)
        return f"{self.name}({', '.join(typed(value, each.spec) for value, each in pairs)})"


REGISTRY: dict[str, Function] = {}


def _numbers(spec: Input, value: Any) -> Any:
    if isinstance(value, int | float | str):
        return spec.parse(value)
    array = np.asarray(value, dtype=None if hasattr(value, "dtype") else object)
    if array.size == 0:
        raise InputError("it is empty.")
    if array.dtype.kind in "fiu" and spec.kind != "whole":  # a whole array is sound if its extremes are
        spec.parse(array.min().item())
        spec.parse(array.max().item())
        return array.astype(float)
    return np.array([spec.parse(item) for item in array.ravel().tolist()], dtype=float).reshape(array.shape)


def _checked(argument: Argument, value: Any) -> Any:
    spec = argument.spec
    try:
        if is_blank(value):
            if argument.required and not spec.optional:
                raise InputError("it is empty.")
            return spec.default
        return value if argument.mode == "whole" else _numbers(spec, value)
    except InputError as error:
        raise type(error)(f"{spec.name}: {error}") from None


def _finished(name: str, result: Any) -> Any:
    if not isinstance(result, float | np.ndarray):
        return result
    if not np.isfinite(result).all():
        raise RangeError(f"{name}: the result is too large to be a number.")
    return float(result) if np.ndim(result) == 0 else result


def worksheet(
    name: str,
    *inputs: Input | tuple[Input, Mode],
    example: tuple[Any, ...],
    formula: str | None = None,
    alias: str | None = None,
    rearrange: Callable[[dict[str, Any]], None] = lambda given: None,
) -> Callable[[_Body], _Body]:
    """Register a function. Its docstring's first paragraph is what Excel's function wizard shows.

    `rearrange` may move the arguments given, before they are checked.
    """

    def register(body: _Body) -> _Body:
        signature = inspect.signature(body)
        pairs = [each if isinstance(each, tuple) else (each, "each") for each in inputs]
        arguments = tuple(
            Argument(spec, cast(Mode, mode), parameter.default is parameter.empty)
            for (spec, mode), parameter in zip(pairs, signature.parameters.values(), strict=True)
        )

        @functools.wraps(body)
        def call(*args: Any, **kwargs: Any) -> Any:
            given = signature.bind(*args, **kwargs).arguments
            rearrange(given)
            values = [_checked(each, given.get(each.spec.name)) for each in arguments]
            shapes = [np.shape(value) for value, each in zip(values, arguments, strict=True) if each.mode == "each"]
            try:
                np.broadcast_shapes(*shapes)
            except ValueError:
                raise InputError(f"{name}: its ranges differ in size, and cannot be paired.") from None
            with np.errstate(all="ignore"):
                return _finished(name, body(*values))

        summary = " ".join((body.__doc__ or "").split("\n\n")[0].split())
        REGISTRY[name] = Function(name, call, summary, arguments, example, formula, alias)
        return cast(_Body, call)

    return register
