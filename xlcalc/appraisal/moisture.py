"""The rule that a crop must end drier than it starts, for the methods that share it."""

from collections.abc import Iterator

from xlcalc.appraisal.method import if_blank
from xlcalc.inputs.schema import Values


def check_moisture(values: Values) -> Iterator[tuple[str, str]]:
    initial, final = values["initial_moisture"], values["final_moisture"]
    if final >= initial:
        yield "final_moisture", f"{final * 100:g}% must be below the initial moisture, {initial * 100:g}%."
    elif if_blank(values["final_moisture_high"], final) >= if_blank(values["initial_moisture_low"], initial):
        name = "initial_moisture_low" if values["final_moisture_high"] is None else "final_moisture_high"
        yield name, "the ranges of the initial and the final moisture overlap."
