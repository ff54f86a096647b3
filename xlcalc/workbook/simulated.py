"""The values that a run writes, by defined name: all that a sheet's formulas cannot work out for themselves."""

from typing import Any

from xlcalc.appraisal.core.method import Method, Result
from xlcalc.appraisal.studies.sensitivity import GRID_SIZE

TORNADO_BARS = 12


def _studies(method: Method, result: Result) -> dict[str, Any]:
    """Return the studies as their sheets show them: inputs by label, and shares in percentage points."""
    inputs = method.schema.inputs | {spec.name: spec for spec in method.study_inputs}

    def unit(name: str) -> str:
        return ("% " * (inputs[name].kind == "fraction") + method.unit_text(inputs[name].unit, result.inputs)).strip()

    def number(name: str, value: float) -> float:
        return float(
            f"{value * (100 if inputs[name].kind == 'fraction' else 1):.5g}" if abs(value) < 1000 else f"{value:.0f}"
        )

    cells: dict[str, Any] = {"study_base": result[method.ranking[0]]}
    for prefix, limit, keys in (
        ("tornado", TORNADO_BARS, ("low", "high", "result_at_low", "result_at_high")),
        ("ranges", None, ("low", "likely", "high")),
    ):
        table = {key: result.tables.get(prefix, {}).get(key, [])[:limit] for key in ("input", *keys)}
        names = table.pop("input")
        cells |= {f"{prefix}_label": [inputs[name].label for name in names], f"{prefix}_unit": list(map(unit, names))}
        for key, column in table.items():
            cells[f"{prefix}_{key}"] = column if key.startswith("result") else list(map(number, names, column))
    histogram = result.tables.get("histogram", {})
    cells |= {f"histogram_{key}": histogram.get(key, []) for key in ("middle", "loss_share", "gain_share")}
    grid = result.tables.get("grid", {"row_value": [], "column_value": [], "result": []})
    row, column = result.inputs["grid_row"], result.inputs["grid_column"]
    down, across = (inputs[name].label + (f" ({unit(name)})" if unit(name) else "") for name in (row, column))
    return cells | {
        "grid_title": f"Down the side: {down}. Across the top: {across}." if grid["result"] else "Not worked out.",
        "grid_row_values": [number(row, value) for value in grid["row_value"][::GRID_SIZE]],
        "grid_column_values": [number(column, value) for value in grid["column_value"][:GRID_SIZE]],
        "grid_results": grid["result"],
    }


def simulated_values(method: Method, result: Result) -> dict[str, Any]:
    cells = {output.name: output.shown(result) for output in method.outputs if not output.live}
    for prefix, (table, keys) in method.simulated_columns.items():
        cells |= {f"{prefix}_{key}": result.tables.get(table, {}).get(key, []) for key in keys}
    return cells | method.simulated_cells(result) | (_studies(method, result) if "risk_draws" in result.inputs else {})
