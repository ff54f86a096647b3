"""The results of the comparison template."""

from dataclasses import replace

from xlcalc.appraisal.core.method import COUNT, DECIMAL, EXAMPLE_INPUTS, MONEY, PERCENT, Output, Result
from xlcalc.appraisal.groups.loan import irr_outputs
from xlcalc.appraisal.methods.comparison.inputs import MAX_OPTIONS
from xlcalc.appraisal.methods.comparison.programme import TESTS

NO_PROGRAMME, NOT_GIVEN = "no programme", "not given"


def _of_programme(output: Output) -> Output:
    def why(result: Result) -> str | None:
        return NO_PROGRAMME if result["programme_dryers"] is None else output.because(result)

    return replace(output, because=why)


_PROGRAMME_IRR, _PROGRAMME_ROOTS = irr_outputs("programme_irr", "Programme's economic rate of return", "")
PROGRAMME_OUTPUTS = tuple(
    map(
        _of_programme,
        (
            Output("programme_npv", "Programme's economic net present value", "¤"),
            Output("programme_npv_strict", "The same, if non-users invest as before", "¤"),
            _PROGRAMME_IRR,
            Output("switching_benefits", "Switching value of the benefits", "", PERCENT),
            Output("switching_costs", "Switching value of the costs", "", PERCENT),
            Output("programme_budget", "Budget, at market prices", "¤"),
            Output("programme_dryers", "Dryers built", "", COUNT),
            Output("programme_dryers_used", "Dryers used", "", COUNT),
            Output("programme_households", "Households served", "", COUNT, missing=NOT_GIVEN),
            Output("programme_work_days", "Days of work added", "in all", COUNT, missing=NOT_GIVEN),
            Output("programme_co2_avoided", "CO2 avoided", "tonnes in all", COUNT),
        ),
    )
)
OUTPUTS = (
    Output("best_option", "Best for the owners", "", "General"),
    Output("leading_option", "Option that adds most for the owners", "", "General"),
    Output("npv", "Most that an option adds, for the owners", "¤", MONEY),
    *irr_outputs("irr", "Its rate of return", "on what it adds"),
    Output("payback_years", "Its payback", "years", DECIMAL, missing="never"),
    Output("switching_rate_above", "Higher rate at which the choice changes", "", PERCENT),
    Output("choice_above", "Best above that rate", "", "General", missing="no change"),
    Output("switching_rate_below", "Lower rate at which the choice changes", "", PERCENT),
    Output("choice_below", "Best below that rate", "", "General", missing="no change"),
    Output("economic_best_option", "Best at economic prices", "", "General"),
    Output("economic_leading_option", "Option that adds most at economic prices", "", "General"),
    Output("economic_npv", "Most that one adds, at economic prices", "¤", MONEY),
    *irr_outputs("economic_irr", "Its economic rate of return", "on what it adds"),
    Output("grant_needed", "Grant that brings the owners' choice in line", "¤ each"),
    *PROGRAMME_OUTPUTS,
    _PROGRAMME_ROOTS,
    EXAMPLE_INPUTS,
)


def searched_rates(result: Result) -> dict[str, str | None]:
    """Return every root of each rate of return in the tables, since a sheet's search can miss two that lie close."""
    cells = {}
    for prefix, roots, slots in (
        ("owners", result["options"]["irr_roots"], MAX_OPTIONS),
        ("country", result["options"]["economic_irr_roots"], MAX_OPTIONS),
        ("tested", result["tests"]["irr_roots"], len(TESTS)),
    ):
        for place in range(slots):
            rates = roots[place] if place < len(roots) else []
            cells[f"{prefix}_{place + 1}_roots"] = _PROGRAMME_ROOTS.wording(rates) or None
    return cells
