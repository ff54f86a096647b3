"""A method's inputs as a whole: matching names, layering what was given, and validating it all at once."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

from xlcalc.arrays import MONTHS
from xlcalc.errors import InputError, UnknownNameError
from xlcalc.inputs.conditions import Condition
from xlcalc.inputs.spec import Input
from xlcalc.inputs.text import Decimal, is_blank, known_name, match_key, month_span, split_list, suggest
from xlcalc.inputs.units import split_quantity

#: Clean inputs by name: numbers, text, None for blank, and lists of these for months and tables.
Values = dict[str, Any]
#: Finds faults between inputs that are each sound: yields (name, message), or (name, row, message).
Rule = Callable[[Values], Iterable[tuple[Any, ...]]]

_INDEXED = re.compile(r"(.+?)\s*\[(.+)\]\s*")


@dataclass(frozen=True)
class Given:
    """A value as it was given, and where. A list's items may be `Given` too, each with its own place."""

    value: Any
    place: str = ""
    decimal: Decimal = None
    unit: str = ""  # from a column's heading, where that is not the declared one


@dataclass(frozen=True)
class Group:
    """Inputs that stand together. With a `capacity` they are the columns of a table, the first naming its rows."""

    title: str
    inputs: tuple[Input, ...]
    capacity: int = 0
    growable: bool = False  # the workbook's formulas take any number of rows, and not just `capacity`
    needed: Condition | None = None  # when a table may not be empty, if not always
    positional: bool = False  # a row's place has a meaning, such as a year, so rows are never moved up


def _placed_message(given: Given, name: str, message: object) -> str:
    return f"{given.place} ({name}): {message}" if given.place else f"{name}: {message}"


def items_of(spec: Input, given: Given) -> list[Given]:
    """Return a list-valued input item by item."""
    value = given.value.tolist() if hasattr(given.value, "tolist") else given.value
    if isinstance(value, str) and not is_blank(value):
        if spec.numeric and (quantity := split_quantity(value)) and not re.search(r"[;|,]|\d\s", quantity[1]):
            value = [value]  # "10 t a day" is one value
        elif spec.numeric:
            value = split_list(value, len(MONTHS) if spec.shape == "monthly" else None)
        else:
            value = value.split(";")
    items = value if isinstance(value, list | tuple) else [value]
    return [item if isinstance(item, Given) else replace(given, value=item) for item in items]


@dataclass(frozen=True)
class Schema:
    groups: tuple[Group, ...]
    rules: tuple[Rule, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def declared(self) -> dict[str, Input]:
        return {spec.name: spec for group in self.groups for spec in group.inputs}

    @cached_property
    def inputs(self) -> dict[str, Input]:
        """Every input: those declared, NAME_low and NAME_high for the uncertain, and NAME_source for the priced."""
        ends = [
            replace(
                spec,
                name=f"{spec.name}_{end}",
                default=None,
                simulated=False,
                uncertain=False,
                priced=False,
                unit_chosen_by="",
            )
            for spec in self.declared.values()
            if spec.uncertain
            for end in ("low", "high")
        ]
        sources = [
            Input(f"{spec.name}_source", "Source", None, kind="text", shape=spec.shape, bookkeeping=True)
            for spec in self.priced
        ]
        return self.declared | {spec.name: spec for spec in (*ends, *sources)}

    @cached_property
    def priced(self) -> list[Input]:
        return [spec for spec in self.declared.values() if spec.priced]

    @cached_property
    def _by_key(self) -> dict[str, str]:
        return {match_key(alias): name for alias, name in self.aliases.items()} | {
            match_key(name): name for name in self.inputs
        }

    @cached_property
    def defaults(self) -> Values:
        return {name: self._parse(spec, Given(spec.default), []) for name, spec in self.inputs.items()}

    def label_of(self, name: str) -> str:
        """Return what an input is called where its row and its column cannot be seen."""
        for end in ("low", "high", "source"):
            if name not in self.declared and name.endswith(f"_{end}"):
                return f"{self.label_of(name.removesuffix(f'_{end}'))}, {end}"
        label = self.inputs[name].label
        if not label.startswith(" "):
            return label
        siblings = self.table_of(name).inputs
        above = siblings[: siblings.index(self.inputs[name])]  # an indented label goes on from the one above it
        parent = next(spec.label for spec in reversed(above) if not spec.label.startswith(" "))
        return f"{parent.partition(':')[0]}: {label.strip()}"

    def table_of(self, name: str) -> Group:
        return next(
            group for group in self.groups if name.removesuffix("_source") in (each.name for each in group.inputs)
        )

    def resolve(self, name: object) -> tuple[str, str | None]:
        """Return the input that a typed name means, and the row of `name[row]` if there is one."""
        indexed = _INDEXED.fullmatch(str(name))
        base, row = (indexed[1], indexed[2]) if indexed else (name, None)
        if match_key(base) not in self._by_key:
            hint = suggest(base, self.declared) or "`xlcalc inputs` lists them."
            raise UnknownNameError(f"there is no input '{base}'. {hint}")
        found = self._by_key[match_key(base)]
        if row is not None and self.inputs[found].shape == "single":
            raise InputError(f"{found} is a single value, and has no row [{row}].")
        return found, row

    def layer(self, base: Mapping[str, Given], changes: Mapping[str, Given], problems: list[str]) -> dict[str, Given]:
        """Return `base` with `changes`, whose names are as typed, laid over it."""
        merged = dict(base)
        seen: set[tuple[str, str | None]] = set()
        for typed, given in changes.items():
            try:
                name, row = self.resolve(typed)
                if (name, row) in seen:
                    raise InputError(f"{name} is given twice.")
                seen.add((name, row))
                merged[name] = given if row is None else self._with_row(merged, name, row, given)
            except InputError as error:
                problems.append(f"{given.place}: {error}" if given.place else str(error))
        return merged

    def _current(self, merged: Mapping[str, Given], name: str) -> list[Given]:
        return items_of(self.inputs[name], merged.get(name, Given(self.inputs[name].default)))

    def positions(self, merged: Mapping[str, Given], name: str, row: str) -> list[int]:
        """Return the places, from 0, that `name[row]` means: a month, a span of months, or a line of a table."""
        if self.inputs[name].shape == "monthly":
            return month_span(row)
        table = self.table_of(name)
        labels = [str(item.value or "") for item in self._current(merged, table.inputs[0].name)]
        if row.strip().isdecimal() and 1 <= int(row) <= max(table.capacity, len(labels)):
            return [int(row) - 1]
        return [labels.index(known_name(row, filter(None, labels), "row", "Give a new row by its number."))]

    def _with_row(self, merged: Mapping[str, Given], name: str, row: str, given: Given) -> Given:
        items = self._current(merged, name)
        if self.inputs[name].shape == "monthly" and len(items) == 1:
            items = items * len(MONTHS)
        for position in self.positions(merged, name, row):
            items += [Given(None)] * (position + 1 - len(items))
            items[position] = given
        return Given(items, given.place)

    def _is_idle_blank(self, name: str, given: Mapping[str, Given]) -> bool:
        """An input that the other choices leave out need not be filled in. Its default stands in."""
        spec = self.inputs[name]
        if spec.applies is None or spec.may_be_blank or spec.shape != "single" or not is_blank(given[name].value):
            return False
        try:
            return not spec.applies.holds(Peek(self, given))
        except TypeError:  # an input that decides it is itself at fault
            return False

    def validate(self, given: Mapping[str, Given], problems: Sequence[str] = ()) -> Values:
        """Return every input in its clean form, or raise one error that lists all that is wrong."""
        errors: list[InputError] = []
        given = {name: each for name, each in given.items() if not self._is_idle_blank(name, given)}
        values = self.defaults | {name: self._parse(self.inputs[name], each, errors) for name, each in given.items()}
        faults = [*problems, *map(str, errors)]
        broken = {name for name in given if values[name] is _BAD}
        sound = _Sound({name: value for name, value in values.items() if name not in broken})
        tables: list[Rule] = [partial(_complete_table, table) for table in self.groups if table.capacity]
        for rule in (*tables, self._ordered_ranges, *self.rules):
            found: list[tuple[Any, ...]] = []
            with suppress(_NeedsBrokenInput):  # its fault is already listed
                found.extend(rule(sound))
            for name, *row, message in found:
                source = given.get(name, Given(None))
                items = items_of(self.inputs[name], source) if row else []
                faults.append(_placed_message(items[row[0]] if row and row[0] < len(items) else source, name, message))
                sound.pop(name, None)
        if faults:
            # One fault keeps its kind, which decides the error value that a cell shows.
            raise (type(errors[0]) if errors else InputError)(*faults)
        return dict(sound)

    def _parse(self, spec: Input, given: Given, errors: list[InputError]) -> Any:
        def one(item: Given, label: str) -> Any:
            try:
                return None if is_blank(item.value) else spec.parse(item.value, item.decimal)
            except InputError as error:
                errors.append(type(error)(_placed_message(item, label, error)))
                return _BAD

        def refuse(message: str) -> Any:
            errors.append(InputError(_placed_message(given, spec.name, message)))
            return _BAD

        if spec.shape == "single":
            value = one(given, spec.name)
            if value is None and not spec.may_be_blank:
                return 0.0 if spec.default == 0 else refuse(f"it is empty. {spec.advice()}")
            return value
        items = items_of(spec, given)
        labels = MONTHS if spec.shape == "monthly" and len(items) == len(MONTHS) else range(1, len(items) + 1)
        parsed = [
            one(item, f"{spec.name}[{label}]" if len(items) > 1 else spec.name)
            for item, label in zip(items, labels, strict=True)
        ]
        if _BAD in parsed:
            return _BAD
        if spec.shape == "column":
            return parsed
        if len(parsed) not in (1, len(MONTHS)):
            return refuse(f"{len(parsed)} values were given. Give one, or twelve from January.")
        gaps = [month for month, value in zip(MONTHS, parsed, strict=False) if value is None]
        if len(gaps) == len(parsed):
            return None if spec.may_be_blank else refuse("it is empty. Give one value, or twelve from January.")
        if gaps:
            return refuse(f"there is no value for {', '.join(gaps)}. Fill in every month, with 0 where there is none.")
        return parsed * (len(MONTHS) // len(parsed))

    def _ordered_ranges(self, values: Values) -> Iterable[tuple[Any, ...]]:
        for name, spec in self.declared.items():
            if not spec.uncertain or not {name, f"{name}_low", f"{name}_high"} <= values.keys():
                continue
            low, likely, high = values[f"{name}_low"], values[name], values[f"{name}_high"]
            if likely is None:
                if low is not None or high is not None:
                    yield name, "it has a low or a high value, but no likely one."
            elif low is not None and low > likely:
                yield f"{name}_low", f"{spec.display(low)} is above the likely value, {spec.display(likely)}."
            elif high is not None and high < likely:
                yield f"{name}_high", f"{spec.display(high)} is below the likely value, {spec.display(likely)}."


def _complete_table(table: Group, values: Values) -> Iterator[tuple[Any, ...]]:
    """Bring a table's columns to one length, and find rows that are only partly filled."""
    columns = {spec.name: values.get(spec.name, _BAD) for spec in table.inputs}
    if _BAD in columns.values():
        for name in columns:  # so that no rule meets columns of unequal length
            values.pop(name, None)
        return
    used = sorted({row for column in columns.values() for row, item in enumerate(column) if item is not None})
    length = used[-1] + 1 if used else 0
    values.update({name: (column + [None] * length)[:length] for name, column in columns.items()})
    if not used and (table.needed is None or table.needed.holds(values)):
        yield table.inputs[0].name, f"the table '{table.title}' is empty."
    if length > table.capacity and not table.growable:
        yield table.inputs[0].name, f"the table '{table.title}' takes {table.capacity} entries, and has {length}."
    for spec in table.inputs if table.needed is None or table.needed.holds(values) else ():
        for row in used:
            if values[spec.name][row] is None and not spec.may_be_blank:
                yield spec.name, row, f"it is empty in entry {row + 1} of '{table.title}', which is partly filled."


_BAD = object()


class _NeedsBrokenInput(Exception):
    pass


class _Sound(dict[str, Any]):
    """The inputs that are sound so far. A rule that asks for another is abandoned."""

    def __missing__(self, name: str) -> Any:
        raise _NeedsBrokenInput(name)


class Peek(dict[str, Any]):
    """Inputs parsed as they are asked for, ahead of validation. One that is faulty or not there reads as None."""

    def __init__(self, schema: Schema, given: Mapping[str, Given]) -> None:
        self.schema, self.given = schema, given

    def __missing__(self, name: str) -> Any:
        if name not in self.given:
            return self.schema.defaults.get(name)
        value = self.schema._parse(self.schema.inputs[name], self.given[name], [])
        return None if value is _BAD else value


def table_rows(values: Values, table: Group) -> list[int]:
    """Return the positions of a table's filled rows."""
    return [row for row, label in enumerate(values[table.inputs[0].name]) if label is not None]


def check_distinct(values: Values, name: str) -> Iterator[tuple[str, int, str]]:
    """Find labels that stand twice in a table's column."""
    labels = [label and label.casefold() for label in values[name]]
    for row, label in enumerate(labels):
        if label and label in labels[:row]:
            yield name, row, f"'{label}' is there twice. Give each its own name."


def check_choice(values: Values, name: str, among: str, what: str) -> Iterator[tuple[Any, ...]]:
    """Find where an input, or a column, names no row of a table. Names that are found get the table's spelling."""
    labels = [label for label in values[among] if label]
    single = not isinstance(values[name], list)
    spelt = [values[name]] if single else list(values[name])
    faults = []
    for row, label in enumerate(spelt):
        try:
            spelt[row] = label if label is None or label in labels else known_name(label, labels, what)
        except InputError as error:
            faults.append((name, str(error)) if single else (name, row, str(error)))
    values[name] = spelt[0] if single else spelt
    yield from faults
