"""Whose number is it? Each price and rate has a source, which is "example" until the user gives their own."""

from collections.abc import Mapping
from typing import Any

from xlcalc.inputs.currency import is_foreign, sign_in
from xlcalc.inputs.schema import Schema, Values
from xlcalc.inputs.spec import Input

EXAMPLE, OWN = "example", "your own"
_TYPED_AS = "typed as "


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _lines(schema: Schema, spec: Input, values: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    """Return each of an input's values with the name of its line, if it is a table's."""
    if spec.shape == "single":
        return [(None, values[spec.name])]
    return list(zip(values[schema.table_of(spec.name).inputs[0].name], values[spec.name], strict=False))


def settle_sources(schema: Schema, values: Values, before: Values, changed: Mapping[str, set[int] | None]) -> None:
    """Give every price a source. `before` holds the prices in their first units, and `changed` the rows just given.

    A price just given is the user's own. One with no stated source is an example while it equals the example's.
    """
    for spec in schema.priced:
        name, examples = f"{spec.name}_source", _lines(schema, spec, schema.defaults)
        lines, stated, settled = _lines(schema, spec, values), _as_list(values[name]), []
        earlier = _lines(schema, spec, before)

        def just_given(which: str, row: int) -> bool:
            return which in changed and (changed[which] is None or row in (changed[which] or ()))

        for row, (_, value) in enumerate(lines):
            source = stated[row] if row < len(stated) else None
            if just_given(spec.name, row) and not (source and just_given(name, row)):
                source = OWN
            elif source is None:
                source = EXAMPLE if row < len(earlier) and earlier[row] in examples else OWN
            source = EXAMPLE if source.casefold() == EXAMPLE else source
            settled.append(None if not value and source in (EXAMPLE, OWN) else source)
        values[name] = settled[0] if spec.shape == "single" else settled


def record_signs(schema: Schema, values: Values, signs: Mapping[str, tuple[str, str]]) -> list[str]:
    """Return the prices that were typed in another currency. A source keeps the sign, so that the warning lasts."""
    foreign = {name: sign for name, (sign, _) in signs.items() if is_foreign(sign, values["currency"])}
    for spec in (each for each in schema.priced if each.shape == "single"):
        source = f"{spec.name}_source"
        if spec.name in foreign and values[source] == OWN:
            values[source] = f"{_TYPED_AS}{foreign[spec.name]} {values[spec.name]:.10g}"
        elif (
            values[source] == f"{_TYPED_AS}{(sign := sign_in(str(values[source]).removeprefix(_TYPED_AS)))} "
            f"{values[spec.name] or 0:.10g}"
        ):
            foreign |= {spec.name: sign} if is_foreign(sign, values["currency"]) else {}
    return [f"`{name}` in {sign}" for name, sign in foreign.items()]


def example_inputs(schema: Schema, values: Values) -> list[str]:
    """Return the examples that bear on the result. A table's are given line by line, as `item_price[DC fan]`."""
    found = []
    for spec in schema.priced:
        if spec.applies is None or spec.applies.holds(values):
            lines, sources = _lines(schema, spec, values), _as_list(values[f"{spec.name}_source"])
            bearing = spec.rows_that_apply.holds(values) if spec.rows_that_apply else [True] * len(lines)
            found += [
                spec.name if label is None else f"{spec.name}[{label}]"
                for (label, _), source, bears in zip(lines, sources, bearing, strict=False)
                if source == EXAMPLE and bears
            ]
    return found


def example_volume(schema: Schema, values: Values) -> list[str]:
    """The crop's mass is no price and has no Source, but it decides the size."""
    if values["wet_mass"] != schema.defaults["wet_mass"]:
        return []
    return [f"`wet_mass` is {values['wet_mass'][0]:,.0f} kg in every month, as in the example. Check that it is yours."]


def _counted(examples: list[str]) -> dict[str, str]:
    """Return each input that has examples, with how many of its lines are, if it is a table's."""
    names, counted = [each.partition("[")[0] for each in examples], {}
    for name in names:
        lines = "1 line" if names.count(name) == 1 else f"{names.count(name)} lines"
        counted[name] = "" if name in examples else f" ({lines})"
    return counted


def in_brief(examples: list[str]) -> str:
    """Return the names in a line, with a table's lines counted.

    >>> in_brief(["wage", "item_price[Fan]", "item_price[Mesh]"])
    'wage, item_price (2 lines)'
    """
    return ", ".join(name + lines for name, lines in _counted(examples).items())


def in_words(schema: Schema, examples: list[str]) -> str:
    """Return the same by their labels."""
    return "; ".join(schema.label_of(name) + lines for name, lines in _counted(examples).items())
