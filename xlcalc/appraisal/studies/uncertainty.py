"""The inputs and results that sensitivity and risk add to a method."""

from collections.abc import Iterator, Mapping, Sequence, Set

import numpy as np

from xlcalc.appraisal.core.findings import FACT, NOTE, Remark, listed
from xlcalc.appraisal.core.method import DECIMAL, PERCENT, Output, Result, Workings, money_text
from xlcalc.appraisal.core.verdict import CHANGED, Case, Topic
from xlcalc.appraisal.studies import risk, sensitivity
from xlcalc.appraisal.studies.sensitivity import Model
from xlcalc.arrays import FloatArray
from xlcalc.errors import NoAnswerError
from xlcalc.inputs.conditions import exceeds
from xlcalc.inputs.schema import Group, Values
from xlcalc.inputs.spec import Input, choice, flag, fraction, whole

_TYPICAL_SWING = 0.2
_RISKY = 0.1  # a chance of a loss that the reader should weigh
_VERY_RISKY = 0.25  # and one that the headline tells of
_MOST_TELLING = 6  # inputs from the top of the tornado that get an illustrative range
_FEW_DRAWS = 100
_NAMED = 3  # inputs in a note
SUNSHINE_VARIABILITY = fraction(
    "sunshine_variability", "Year-to-year sunshine", 0.05, "Standard deviation of one year's irradiation.", high=0.3
)


def study_inputs(groups: Sequence[Group], row: str, column: str, *more: Input) -> Group:
    """Return the settings of the studies, for a method with the given inputs."""
    names = [spec.name for group in groups for spec in group.inputs if spec.uncertain or spec.name == "collector_area"]
    return Group(
        "Sensitivity and risk",
        (
            flag("sensitivity", "Work out sensitivity and break-even", "yes"),
            fraction("sensitivity_swing", "Swing", 0.2, "Less and more, for inputs with no low or high.", above=True),
            choice("grid_row", "Two-way grid: down the side", row, names, "Any input that takes a low and a high."),
            choice("grid_column", "Two-way grid: across the top", column, names),
            whole("risk_draws", "Risk draws", 2000, "", "0 leaves the risk out.", 0, 1_000_000),
            whole("risk_seed", "Random seed", 1, "", "The same seed gives the same figures.", 0, 2**31),
            *more,
        ),
    )


def check_grid(values: Values) -> Iterator[tuple[str, str]]:
    if values["grid_row"] == values["grid_column"]:
        yield "grid_column", f"the two-way grid needs two different inputs, and both are {values['grid_row']}."


def sensitivity_output(name: str, label: str, unit: str, number_format: str = DECIMAL) -> Output:
    """Declare a result that comes with the sensitivity study."""
    return Output(name, label, unit, number_format, live=False, of_study=True, because=_not_run)


def _not_run(result: Result) -> str | None:
    return None if result.inputs["sensitivity"] == "yes" else "not run"


RISK_OUTPUTS = (
    Output("chance_of_loss", "Chance of a loss", "", PERCENT, live=False, of_study=True, missing="not run"),
    Output("risk_p10", "P10: one draw in ten is worse", "¤", live=False, of_study=True, missing="not run"),
    Output("risk_p50", "P50: half of the draws are worse", "¤", live=False, of_study=True, missing="not run"),
    Output("risk_p90", "P90: one draw in ten is better", "¤", live=False, of_study=True, missing="not run"),
    Output("risk_mean", "Mean of the draws", "¤", live=False, of_study=True, missing="not run"),
    Output(
        "risk_verdict",
        "Risk, in words",
        "",
        "General",
        live=False,
        of_study=True,
        missing="The risk was not worked out.",
    ),
)

_DRAWN = exceeds("risk_draws", 0)
RISK = Topic(
    "risk",
    (
        Case(FACT, _DRAWN & CHANGED, "Run the appraisal again for the risk."),
        Case(
            NOTE,
            _DRAWN & exceeds("chance_of_loss", _VERY_RISKY),
            "{risk_verdict}",
            "But on the ranges drawn, the chance of a loss is {chance_of_loss:%}.",
        ),
        Case(NOTE, _DRAWN & exceeds("chance_of_loss", _RISKY), "{risk_verdict}"),
        Case(FACT, _DRAWN, "{risk_verdict}"),
    ),
)


def add_sensitivity(found: Workings, model: Model) -> None:
    """Add the tornado and the two-way grid."""
    found.tables["tornado"] = sensitivity.tornado(model)
    axes = model.base["grid_row"], model.base["grid_column"]
    if blank := [name for name in axes if model.base[name] is None]:
        found.warnings.append(f"There is no two-way grid, because `{blank[0]}` is blank.")
        return
    found.tables["grid"] = sensitivity.two_way(model, *axes)
    found.warnings += [
        f"The two-way grid does not vary `{name}`. Give it a low and a high value."
        for name in axes
        if len(set(model.span(name))) == 1
    ]


def _odds(chance: float, draws: int) -> str:
    if chance in (0, 1):
        return f"all {draws:,} draws make a loss" if chance else f"none of {draws:,} draws makes a loss"
    share = "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"
    return f"the chance of a loss is {share}"


def scatter_of_mean(variability: float, weights: FloatArray) -> float:
    """Return the standard deviation of a weighted mean of independent years."""
    return float(variability * np.linalg.norm(weights) / weights.sum())


def _illustrative(
    tornado: Values, model: Model, typical: Sequence[str], standing: risk.Ranges
) -> dict[str, tuple[float, float]]:
    """Return a range for the inputs that matter most in this appraisal, and for those that usually do."""
    ranked = [name for name in tornado["input"] if name not in standing]
    return {name: model.swing(name, _TYPICAL_SWING) for name in ranked if name in (*ranked[:_MOST_TELLING], *typical)}


def _made_whole(found: Workings, results: FloatArray, ranges: risk.Ranges, *, are_own: bool) -> FloatArray:
    """Deal with the draws whose inputs contradict each other, such as a crop that comes in drier than it goes out.

    The user's own ranges are refused. Ours cannot be, and to leave such draws out would flatter the project.
    """
    impossible = np.isnan(results)
    if not impossible.any():
        return results
    among = f"In {impossible.sum():,} of {results.size:,} risk draws the inputs contradict each other"
    if are_own or impossible.all():
        raise NoAnswerError(f"{among}, so there is no result. Narrow the low and high values of {', '.join(ranges)}.")
    found.warnings.append(Remark(f"{among}. Those count as the worst of the rest. Type lows and highs of your own."))
    return np.where(impossible, np.nanmin(results), results)


def _left_certain(tornado: Values, model: Model, ranges: risk.Ranges, typical: Sequence[str]) -> Iterator[str]:
    """Name the prices and volumes that the user's ranges leave out, and say if one alone would bring a loss."""
    ends = zip(tornado["input"], tornado["result_at_low"], tornado["result_at_high"], strict=True)
    certain = {name: np.fmin(low, high) for name, low, high in ends if name in typical and name not in ranges}
    if not certain:
        return
    text = f"The risk takes as certain what has no low or high, such as {listed(list(certain)[:_NAMED])}."
    losing = [name for name, worst in certain.items() if worst < 0]
    if losing and model.at({}) > 0:
        swing = model.base["sensitivity_swing"]
        yield f"{text} A change of {swing:.0%} in `{losing[0]}` alone would bring a loss."
    else:
        yield Remark(text)


def _is_real(model: Model, name: str, span: tuple[float, float]) -> bool:
    """Tell whether a range has some width, and a result at each end."""
    return span[0] != span[1] and not np.isnan(model.at({name: np.array(span)})).any()


def _basis(model: Model, ranges: risk.Ranges, own: Set[str], standing: risk.Ranges) -> str:
    """Say whose ranges were drawn."""
    basis = "With your ranges" if own else f"With illustrative ranges of up to ±{_TYPICAL_SWING:.0%} (type your own)"
    if own and ranges.keys() - own - standing.keys():
        basis += f", and ±{_TYPICAL_SWING:.0%} where you can give none"
    for name in standing:
        if ranges[name][0] != ranges[name][1]:
            low, high = (model.schema.inputs[name].display(float(f"{end:.3g}")) for end in ranges[name])
            basis += f", and “{model.schema.label_of(name)}” from {low} to {high}"
    return basis


def add_risk(
    found: Workings,
    model: Model,
    typical: Sequence[str],
    scatter: Mapping[str, float] | None = None,
    standing: risk.Ranges | None = None,
    hourly: Model | None = None,
) -> None:
    """Add the risk figures. If the user gave no range at all, illustrative ones stand in, and the verdict says so.

    `standing` ranges are those of the model itself, and are always drawn.
    Where `model` is an upper bound, the draws go through `hourly`.
    """
    values = model.base
    found.figures |= dict.fromkeys(output.name for output in RISK_OUTPUTS)
    if not values["risk_draws"]:
        return
    standing = dict(standing or {})
    typed = {name: span for name in model.uncertain if name not in standing and (span := model.typed_range(name))}
    tornado = found.tables.get("tornado") or sensitivity.tornado(model)
    idle = [name for name, span in typed.items() if name not in tornado["input"] and _is_real(model, name, span)]
    own = typed if len(idle) < len(typed) else {}  # ranges that change nothing must not switch the others off
    illustrative = _illustrative(tornado, model, typical, standing)
    with_no_cells = {name: span for name, span in illustrative.items() if f"{name}_low" not in values}
    ranges = (own or illustrative) | typed | with_no_cells | standing
    results = risk.draw(hourly or model, ranges, scatter or {}, values["risk_draws"], values["risk_seed"])
    results = _made_whole(found, results, ranges, are_own=bool(own))
    if own:
        found.warnings += _left_certain(tornado, model, ranges, typical)
    if idle:
        found.warnings.append(f"At the likely values of the rest, your low and high change nothing for {listed(idle)}.")
    if results.size < _FEW_DRAWS:
        found.warnings.append(f"`risk_draws` is only {results.size}, which is too few to tell the chance of a loss.")
    chance = float(np.mean(results < 0))
    low, middle, high = risk.percentiles(results, 10, 50, 90)
    basis = _basis(model, ranges, own.keys(), standing)
    if hourly:
        basis = f"Hour by hour, {basis[0].lower()}{basis[1:]}"
    between = f"between {money_text(low, values)} and {money_text(high, values)}"
    found.figures |= {
        "chance_of_loss": chance,
        "risk_p10": low,
        "risk_p50": middle,
        "risk_p90": high,
        "risk_mean": results.mean(),
        "risk_verdict": f"{basis}, {_odds(chance, results.size)}; eight in ten lie {between}.",
    }
    found.tables["histogram"] = risk.histogram(results)
    found.tables["ranges"] = {
        "input": list(ranges),
        "low": [span[0] for span in ranges.values()],
        "likely": [values[name] for name in ranges],
        "high": [span[1] for span in ranges.values()],
    }
