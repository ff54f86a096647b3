"""Options side by side: what each adds to its without, what that is worth to the country, and a programme of them."""

from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.methods.comparison.calculation import calculate
from xlcalc.appraisal.methods.comparison.inputs import KEY_INPUTS, OPTIONS, SCHEMA
from xlcalc.appraisal.methods.comparison.outputs import OUTPUTS, searched_rates
from xlcalc.appraisal.methods.comparison.typed import restate
from xlcalc.appraisal.methods.comparison.verdict import VERDICT

METHOD = Method(
    "comparison",
    "Ways of drying, compared",
    SCHEMA,
    OUTPUTS,
    calculate,
    ranking=("npv", True),
    printed=("best_option", "npv", "irr", "payback_years", "economic_best_option", "economic_npv", "economic_irr"),
    key_inputs=KEY_INPUTS,
    verdict=VERDICT,
    restate=restate,
    blank={spec.name: None for spec in OPTIONS.inputs},
    simulated_cells=searched_rates,
    sources=(
        "The method is that commonly practised by development lenders. No conformity with any lender's guidelines is "
        "claimed: check it against those that bind you.",
        "That alternatives are ranked by net present value, and the rate that makes two equal: Asian Development Bank "
        "(1997), Guidelines for the Economic Analysis of Projects, section X.",
    ),
)
