"""Choices that bring other inputs with them: a crop its moistures, a kind of collector its plate."""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import Any

from xlcalc.appraisal.core.findings import Remark
from xlcalc.appraisal.core.method import Method
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Peek, Schema
from xlcalc.inputs.text import is_blank


def close_unlisted(
    method: Method, given: Mapping[str, Given], named: Set[str], last: Mapping[str, Any], following: Set[str] | None
) -> Schema:
    """Return the schema to validate by. In it, a name that is not listed is refused unless its figures are given."""
    schema, now = method.schema, Peek(method.schema, given)

    def is_own(other: str, choice: str) -> bool:
        if other not in given or is_blank(given[other].value):
            return False
        if other in named:
            return True
        if following is not None:
            return other not in following
        if now[choice] == last.get(choice) or now[other] != last.get(other):
            return True
        earlier = method.presets[choice](last[choice], schema.defaults) if last.get(choice) else {}
        return now[other] not in (schema.defaults[other], earlier.get(other))

    closed = {
        name: replace(spec, any_name_with=())
        for name, spec in schema.declared.items()
        if spec.any_name_with and now[name] is not None and now[name] not in spec.options()
        if not all(is_own(other, name) for other in spec.any_name_with)
    }
    if not closed:
        return schema
    groups = (
        replace(group, inputs=tuple(closed.get(spec.name, spec) for spec in group.inputs)) for group in schema.groups
    )
    return replace(schema, groups=tuple(groups))


def apply_presets(
    method: Method,
    given: dict[str, Given],
    named: Set[str],
    last: Mapping[str, Any],
    notes: list[str],
    following: Set[str] | None = None,
) -> None:
    """Fill in what each new choice brings, but only where the user has put nothing of their own.

    An input is not their own if it is blank, is the default, or is what the choice at the last run brought. A
    workbook whose drop-downs look figures up knows better: those that are not their own are `following`.
    """
    schema, looked_up = method.schema, {name for lookup in method.lookups for name in lookup.fields}
    for name, preset in method.presets.items():
        now = Peek(schema, given)
        is_new, filled = now[name] != last.get(name), {}
        try:
            earlier = preset(last[name], schema.defaults) if is_new and last.get(name) is not None else {}
        except InputError:  # it is no longer in the library
            earlier = {}
        # What the earlier choice brought is not the user's own, so the new one does not see it.
        own = Peek(
            schema,
            {other: each for other, each in given.items() if other not in earlier or now[other] != earlier[other]},
        )
        brought = preset(now[name], own) if now[name] is not None else {}
        undone = {other: method.blank.get(other) or schema.defaults[other] for other in earlier}
        for other, value in (undone | brought).items():
            spec, blank = schema.inputs[other], other in given and is_blank(given[other].value)
            usual = schema.defaults[other], earlier.get(other, schema.defaults[other])
            untouched = blank or other not in given or (now[other] is not None and now[other] in usual)
            if following is not None and other in looked_up:
                untouched = other in following
            if (
                other not in named
                and now[other] != value
                and (untouched if is_new else blank and not spec.may_be_blank)
            ):
                given[other], filled[other] = Given(value), value
        if filled:
            listed = ", ".join(f"`{other}` {schema.inputs[other].with_unit(value)}" for other, value in filled.items())
            chosen = f"{schema.label_of(name).lower()} {now[name] or 'none'}"
            notes.append(Remark(f"From {chosen}: {listed}. Give your own to replace any of these."))
