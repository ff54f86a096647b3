"""A comparison's figures as the terminal shows them."""

from xlcalc.appraisal.core.method import Result
from xlcalc.appraisal.methods import get_method
from xlcalc.cli.common import print_table

_OF_A_PROGRAMME = ("programme_", "switching_benefits", "switching_costs")


def _rate(rate: float | None, roots: list[float]) -> str:
    if rate is None:
        return " or ".join(f"{root:.1%}" for root in sorted(roots, reverse=True)) or "none"
    return f"{rate:.1%}"


def _print_options(result: Result) -> None:
    options, currency = result["options"], result.inputs["currency"]
    unit = f" ({currency})" if currency else ""
    rows = [("  Option", "Against", f"Added NPV{unit}", "IRR", "Payback", "Economic NPV", "Economic IRR")]
    for row in (dict(zip(options, entry, strict=True)) for entry in zip(*options.values(), strict=True)):
        payback = "never" if row["payback_years"] is None else f"{row['payback_years']:.1f} years"
        owners = f"{row['npv']:,.0f}", _rate(row["irr"], row["irr_roots"]), payback
        country = f"{row['economic_npv']:,.0f}", _rate(row["economic_irr"], row["economic_irr_roots"])
        rows.append((f"  {row['name']}", row["without"], *owners, *country))
    print_table(rows, "<<>>>>>")


def _print_programme(result: Result) -> None:
    method, tests = get_method(result.template), result["tests"]
    print()
    outputs = [each for each in method.outputs if each.live and each.name.startswith(_OF_A_PROGRAMME)]
    figures = [(f"  {each.label}", each.text(result), method.unit_text(each.unit, result.inputs)) for each in outputs]
    print_table(figures, "<><")
    print()
    tried = zip(tests["name"], tests["npv"], tests["irr"], tests["irr_roots"], strict=True)
    rows = [(f"  {name}", f"{npv:,.0f}", _rate(irr, roots)) for name, npv, irr, roots in tried]
    print_table([("  Test", "NPV", "IRR"), *rows], "<>>")


def print_comparison(result: Result) -> None:
    """Print every option's figures, and the programme's if there is one."""
    _print_options(result)
    if result["programme_dryers"] is not None:
        _print_programme(result)
