"""Tables for the same dates, pasted one beneath another with nothing to say which place each is for."""

from dataclasses import replace

import numpy as np

from xlcalc.climate.read_as import Said
from xlcalc.climate.tables.timing import Dated
from xlcalc.climate.unclear import listed, unclear
from xlcalc.inputs.text import match_key

_MOST_PARTS = 50
_SHORTEST_PART = 28  # days


def one_part(table: Dated, said: Said) -> Dated:
    """Return the part that the user named, if the dates start again with other figures. Otherwise return it all."""
    moments, rows = table.days.astype(float) + table.hours / 24, table.layout.table.rows
    times = len(np.unique(moments))
    if table.is_monthly or times > 0.8 * len(moments) or len({tuple(cells) for _, cells in rows}) < 1.2 * times:
        return table
    steps = np.diff(moments)
    forward = 1 if np.sum(steps > 0) >= np.sum(steps < 0) else -1
    parts = np.split(np.arange(len(moments)), np.flatnonzero(forward * steps < -_SHORTEST_PART) + 1)
    if not 1 < len(parts) <= _MOST_PARTS:
        return table
    names = [f"part {number} (rows {rows[part[0]][0]} to {rows[part[-1]][0]})" for number, part in enumerate(parts, 1)]
    for name, part in zip(names, parts, strict=True):
        if match_key(said.get("place", "")) in (match_key(name), match_key(name.partition("(")[0])):
            doubt = f"It holds {len(parts)} tables for the same dates. Only {name} was read."
            return replace(table.only(np.isin(np.arange(len(moments)), part)), doubts=[*table.doubts, doubt])
    cause = (
        f"its dates start again with other figures, as if {len(parts)} places' tables were pasted one beneath "
        f"another: {listed(names, 8)}. Say which is yours."
    )
    raise unclear(table.layout.table.label, cause, "place=part 1")
