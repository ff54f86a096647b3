"""How a result moves with its inputs: one at a time, two at a time, and to the point where it is zero."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats
from xlcalc.inputs.schema import Schema, Values
from xlcalc.roots import nearest_root

GRID_SIZE = 5
_PRICES = np.append(0.0, np.geomspace(1e-6, 1e15, 43))  # between which a break-even is looked for


@dataclass(frozen=True)
class Model:
    """A method's net benefit as a function of its inputs, any of which may be an array of scenarios."""

    schema: Schema
    base: Values
    net_benefit: Callable[[Values], Numeric]

    def at(self, changes: Values) -> FloatArray:
        """Return the net benefit of each scenario; NaN for one whose inputs contradict each other."""
        shape = np.broadcast_shapes(*{np.shape(value) for value in changes.values()})
        with np.errstate(all="ignore"):
            found = floats(self.net_benefit(self.base | changes))
        return found if found.shape == shape else np.broadcast_to(found, shape)

    def typed_range(self, name: str) -> tuple[float, float] | None:
        """Return the low and high that the user gave. If only one is given, the other is the likely value."""
        low, high = self.base.get(f"{name}_low"), self.base.get(f"{name}_high")
        if low is None and high is None:
            return None
        return self.base[name] if low is None else low, self.base[name] if high is None else high

    def standing_range(self, name: str, usual: tuple[float, float]) -> tuple[float, float]:
        """Return a range that stands for doubt about the model, with each end that the user has given in its place."""
        low, high = self.base.get(f"{name}_low"), self.base.get(f"{name}_high")
        return usual[0] if low is None else low, usual[1] if high is None else high

    def swing(self, name: str, share: float) -> tuple[float, float]:
        """Return an input less and more by a share of itself, within what is allowed."""
        value, spec = self.base[name], self.schema.inputs[name]
        # Near 100%, a moisture or a loss varies by a share of what is left.
        of_rest = spec.kind == "fraction" and spec.below and spec.high == 1 and value > 0.5
        step = share * (1 - value if of_rest else abs(value))
        least, most = spec.limits()
        low, high = (min(max(end, least), most) for end in (value - step, value + step))
        if spec.kind == "whole":
            low, high = round(low), round(high)
        return float(low), float(high)

    def span(self, name: str) -> tuple[float, float]:
        return self.typed_range(name) or self.swing(name, self.base["sensitivity_swing"])

    @property
    def uncertain(self) -> list[str]:
        return [
            name
            for name, spec in self.schema.declared.items()
            if spec.uncertain
            and self.base[name] is not None
            and (spec.applies is None or spec.applies.holds(self.base))
        ]


def tornado(model: Model) -> dict[str, list[Any]]:
    """Return the result at each input's low and high, the input that matters most first."""
    spans = {name: span for name in model.uncertain if (span := model.span(name))[0] != span[1]}
    changes = {name: np.full(2 * len(spans) + 1, float(model.base[name])) for name in spans}
    for position, (name, span) in enumerate(spans.items()):
        changes[name][2 * position : 2 * position + 2] = span
    results = np.atleast_1d(model.at(changes))
    base, pairs = results[-1], results[:-1].reshape(-1, 2)
    reach = np.ptp(np.column_stack([np.where(np.isnan(pairs), base, pairs), np.full(len(pairs), base)]), axis=1)
    rounded = np.array([float(f"{each:.8g}") for each in reach])  # so that equals keep one order on every processor
    order = [position for position in np.argsort(-rounded, kind="stable") if reach[position] > 1e-10 * abs(base)]
    names = [list(spans)[position] for position in order]
    return {
        "input": names,
        "low": [spans[name][0] for name in names],
        "high": [spans[name][1] for name in names],
        "result_at_low": pairs[order, 0].tolist(),
        "result_at_high": pairs[order, 1].tolist(),
    }


def _axis(model: Model, name: str) -> FloatArray:
    """Return values from low to high, with the likely one in the middle unless it is an end."""
    (low, high), likely = model.span(name), model.base[name]
    spec = model.schema.inputs[name]
    if spec.kind == "whole" and not model.typed_range(name):  # far enough apart that no value stands twice
        low, high = np.clip([min(low, likely - GRID_SIZE // 2), max(high, likely + GRID_SIZE // 2)], *spec.limits())
    middle = likely if low < likely < high else (low + high) / 2
    values = np.interp(np.linspace(0, 2, GRID_SIZE), [0, 1, 2], [low, middle, high])
    return values.round() if spec.kind == "whole" else values


def two_way(model: Model, row: str, column: str) -> dict[str, FloatArray]:
    """Return the result for each pair of two inputs' values, row by row."""
    rows, columns = (each.ravel() for each in np.meshgrid(_axis(model, row), _axis(model, column), indexing="ij"))
    return {"row_value": rows, "column_value": columns, "result": model.at({row: rows, column: columns})}


def break_even(model: Model, name: str, likely: Sequence[float] = ()) -> float | None:
    """Return the price or cost at which the net benefit is zero, all else held; None if there is none.

    It is found sooner if it is among the `likely` values.
    """
    near = [value * side for value in likely if 0 < value < _PRICES[-1] for side in (1 - 1e-9, 1 + 1e-9)]
    trials = np.sort(np.append(_PRICES, near))
    return nearest_root(lambda value: model.at({name: value}), trials, model.base[name])
