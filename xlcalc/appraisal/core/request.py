"""From what the user asked for to validated inputs: a starting point, then the climate, then their changes."""

from collections.abc import Mapping, Set
from contextlib import suppress
from typing import Any

from xlcalc.appraisal.core.examples import record_signs, settle_sources
from xlcalc.appraisal.core.findings import Caution
from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.core.presets import apply_presets, close_unlisted
from xlcalc.appraisal.core.quantities import Reader
from xlcalc.climate.choosing.choose import SOURCES, choose_climate
from xlcalc.climate.choosing.towns import NotFetchedError
from xlcalc.climate.inputs import CLIMATE
from xlcalc.climate.origin import record_origin
from xlcalc.climate.unclear import UnclearFileError
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Schema, Values
from xlcalc.inputs.text import match_key


def source_name(typed: object) -> str | None:
    """Return "site", "weather", "lat" or the like, if that is what a typed name spells."""
    return next((name for name in ("site", *SOURCES) if match_key(typed) == match_key(name)), None)


def named_inputs(method: Method, changes: Mapping[str, Given]) -> dict[str, Given]:
    found = {}
    for typed, given in changes.items():
        with suppress(InputError):  # reported when the changes are laid over the rest
            found[method.schema.resolve(typed)[0]] = given
    return found


def _is_of_climate(method: Method, typed: str) -> bool:
    return any(name in CLIMATE.inputs for name in named_inputs(method, {typed: Given(None)}))


def _changed_rows(schema: Schema, merged: Mapping[str, Given], changes: Mapping[str, Given]) -> dict[str, Any]:
    """Return the rows that were given of each input, or None for one given whole."""
    rows: dict[str, Any] = {}
    for name, row in map(schema.resolve, changes):
        whole = row is None or rows.get(name, ()) is None
        with suppress(InputError):  # a line that the same changes rename
            rows[name] = None if whole else {*rows.get(name, ()), *schema.positions(merged, name, str(row))}
    return rows


def _months_left_as_example(schema: Schema, values: Values, rows: Mapping[str, Any]) -> list[str]:
    return [
        Caution(
            f"In other months, `{name}` is still the example's {example:,.0f}. To clear them, set it to 0 first.",
            "In doubt: outside the months that you gave, the crop is still the example's.",
        )
        for name, given in rows.items()
        if given and schema.inputs[name].empty_months_are_zero and (example := schema.inputs[name].default)
        if any(values[name][month] for month in given) and isinstance(example, float)
        if example in (value for month, value in enumerate(values[name]) if month not in given)
    ]


def resolve(
    method: Method,
    base: Mapping[str, Given],
    changes: Mapping[str, Given],
    notes: list[str],
    last: Mapping[str, Any] | None = None,
    typed_over: Set[str] = frozenset(),
    following: Set[str] | None = None,
) -> Values:
    """Return the validated inputs, or raise one error that lists every fault.

    For a workbook, `last` holds its single inputs at the last run, and `typed_over` names the climate inputs that the
    user has changed since. If its drop-downs look figures up, `following` names the inputs that are not typed over.
    """
    problems: list[str] = []
    schema, last = method.schema, last or method.schema.defaults
    has_climate = "site" in schema.inputs
    asked = {name: given for typed, given in changes.items() if (name := source_name(typed))}
    if asked and not has_climate:
        problems.append(f"{' and '.join(asked)}: the {method.name} template uses no climate.")
    changes = {typed: given for typed, given in changes.items() if not source_name(typed)}
    if method.restate:
        base, changes = method.restate(base, changes, problems, notes)
    named = named_inputs(method, changes)
    start, unconverted = dict(base), None
    if has_climate:
        try:
            start |= choose_climate(asked, named, notes)
        except InputError as error:
            if not problems and (not changes or isinstance(error, NotFetchedError | UnclearFileError)):
                raise
            problems.extend(error.problems)
            # What was typed to go with the refused climate would only be judged against the example's.
            changes = {typed: each for typed, each in changes.items() if not _is_of_climate(method, typed)}
            named = named_inputs(method, changes)
        for given, other in (("irradiation", "sunshine_hours"), ("sunshine_hours", "irradiation")):
            if given in named:
                start[other] = Given(None)
    if method.adapt and named:
        with suppress(InputError):  # the faults are listed below, with any others
            before = schema.validate(base)
            if implied := method.adapt(before, {name: given.value for name, given in named.items()}):
                start, unconverted = start | {name: Given(value) for name, value in implied.items()}, before
    merged = schema.layer(start, changes, problems)
    reader = Reader(method, merged, named.keys(), notes)
    reader.read_all(problems)
    strict = close_unlisted(method, merged, named.keys(), last, following)
    apply_presets(method, merged, named.keys(), last, notes, following)
    values = strict.validate(merged, problems)
    rows = _changed_rows(schema, merged, changes)
    notes += _months_left_as_example(schema, values, rows)
    settle_sources(schema, values, unconverted or values, rows)
    if foreign := record_signs(schema, values, reader.signs):
        notes.append(
            Caution(
                f"The appraisal is in {values['currency']}, but you typed {' and '.join(foreign)}. "
                "Nothing was converted.",
                "In doubt: the prices are in more than one currency, and nothing was converted.",
            )
        )
    if has_climate:
        latitude = last.get("latitude") if typed_over or "latitude" not in start else start["latitude"].value
        record_origin(
            values, {*named, *typed_over}, latitude if isinstance(latitude, float) else values["latitude"], notes
        )
    return values
