"""From what the user asked for to validated inputs: a starting point, then the climate, then their changes."""

from collections.abc import Mapping, Set
from contextlib import suppress

from xlcalc.appraisal.method import Method
from xlcalc.climate.choose import SOURCES, choose_climate
from xlcalc.climate.origin import record_origin
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Values
from xlcalc.inputs.text import match_key


def source_name(typed: object) -> str | None:
    """Return "site", "weather", "lat" or "lon" if that is what a typed name spells."""
    return next((name for name in ("site", *SOURCES) if match_key(typed) == name), None)


def _names(method: Method, changes: Mapping[str, Given]) -> dict[str, Given]:
    found = {}
    for typed, given in changes.items():
        with suppress(InputError):  # reported when the changes are laid over the rest
            found[method.schema.resolve(typed)[0]] = given
    return found


def resolve(
    method: Method,
    base: Mapping[str, Given],
    changes: Mapping[str, Given],
    notes: list[str],
    typed_over: Set[str] = frozenset(),
    latitude: object = None,
) -> Values:
    """Return the validated inputs, or raise one error that lists every fault.

    `typed_over` names the climate inputs in `base` that the user has changed since they were those of `latitude`.
    """
    problems: list[str] = []
    schema = method.schema
    has_climate = "site" in schema.inputs
    asked = {name: given for typed, given in changes.items() if (name := source_name(typed))}
    if asked and not has_climate:
        problems.append(f"{' and '.join(asked)}: the {method.name} template uses no climate.")
    changes = {typed: given for typed, given in changes.items() if not source_name(typed)}
    named = _names(method, changes)
    start = dict(base)
    if has_climate:
        try:
            start |= choose_climate(asked, set(named), notes)
        except InputError as error:
            if not problems and not changes:
                raise
            problems.extend(error.problems)
        for given, other in (("irradiation", "sunshine_hours"), ("sunshine_hours", "irradiation")):
            if given in named:
                start[other] = Given(None)
    if method.adapt and named:
        with suppress(InputError):  # the faults are listed below, with any others
            following = method.adapt(schema.validate(start), {name: given.value for name, given in named.items()})
            start |= {name: Given(value) for name, value in following.items()}
    values = schema.validate(schema.layer(start, changes, problems), problems)
    if has_climate:
        if latitude is None:
            latitude = start["latitude"].value if "latitude" in start else schema.inputs["latitude"].default
        before = latitude if isinstance(latitude, float) else values["latitude"]
        record_origin(values, {*named, *typed_over}, before, notes)
    return values
