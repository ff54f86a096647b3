"""The rule that a crop must end drier than it starts, for the methods that share it."""

from collections.abc import Iterator

from xlcalc.appraisal.core.method import if_blank
from xlcalc.inputs.schema import Values


def check_moisture(values: Values, prefix: str = "") -> Iterator[tuple[str, str]]:
    start, end = f"{prefix}initial_moisture", f"{prefix}final_moisture"
    initial, final = values[start], values[end]
    if initial is None or final is None:
        return
    if final >= initial:
        yield end, f"{final * 100:g}% must be below the initial moisture, {initial * 100:g}%."
    elif if_blank(values[f"{end}_high"], final) >= if_blank(values[f"{start}_low"], initial):
        name = f"{start}_low" if values[f"{end}_high"] is None else f"{end}_high"
        yield name, "the ranges of the initial and the final moisture overlap."
