"""What is said of a comparison."""

from xlcalc.appraisal.core.findings import FACT, FAIL, NOTE, PASS, WARNING
from xlcalc.appraisal.core.verdict import EXAMPLES, ON_EXAMPLES, OWN_FIGURES, Case, Topic, Verdict
from xlcalc.appraisal.methods.comparison.choice import DECIMALS
from xlcalc.appraisal.methods.comparison.inputs import HAS_PROGRAMME, MONEY_LINES
from xlcalc.inputs.conditions import ALWAYS, Condition, exceeds, is_number

#: An option with a name of more words than this goes unnamed in the headline.
MOST_WORDS = 6
UNNAMED, NOTHING = "The leading option", "doing nothing"
#: A net present value must be above this to count as a gain.
LEAST_GAIN = 0.5 * 10**-DECIMALS


def _says(name: str) -> Condition:
    return Condition(lambda known: bool(known[name]), f'{name}<>""', ())


_OWNERS_GAIN, _COUNTRY_GAINS = exceeds("npv", LEAST_GAIN), exceeds("economic_npv", LEAST_GAIN)
_CHOICES_DIFFER = exceeds("grant_needed", LEAST_GAIN)
_ANY_EXAMPLES, _BROUGHT_EXAMPLES = EXAMPLES.cases[0].when, _says("options_on_examples")
_PROGRAMME_GAINS, _STRICTLY_GAINS = exceeds("programme_npv", LEAST_GAIN), exceeds("programme_npv_strict", LEAST_GAIN)
_BOTH_ABOVE_ZERO = exceeds("benefits_worth", 0) & exceeds("costs_worth", 0)
_IF_STRICT = "those who leave a dryer unused still buy what they would have had"
_WORST = "The worst is “{worst_test}”, at {worst_test_npv:money}."
_NO_FACTORS = ~exceeds("factors_given", 0)

# fmt: off
_OWNERS = Topic("owners", (
    Case(FAIL, ~_OWNERS_GAIN & _COUNTRY_GAINS,
         "None adds to {set_against}. {leading_option} comes nearest, and loses {npv:amount} at {discount_rate:%1}.",
         "It does not pay the owners, though it gains at economic prices: they need a grant."),
    Case(FAIL, ~_OWNERS_GAIN,
         "None adds to {set_against}. {leading_option} comes nearest, and loses {npv:amount} at {discount_rate:%1}.",
         "It does not pay: no option adds anything to what it is set against."),
    Case(PASS, ALWAYS,
         "{best_option}. It adds {npv:money} to {set_against} over {years:years}, at {discount_rate:%1}, before "
         "finance and tax."),
), "Which option is best for the owners?")
_COUNTRY = Topic("country", (
    Case(FAIL, ~_COUNTRY_GAINS,
         "None adds to {set_against}. {economic_leading_option} comes nearest, and loses {economic_npv:amount} at "
         "{social_rate:%1}.",
         "The owners gain but the country does not: at economic prices, no option adds anything."),
    Case(WARNING, _CHOICES_DIFFER,
         "{economic_best_option}, which adds {economic_npv:money} at {social_rate:%1}. The owners would choose it only "
         "with a grant of {grant_needed:money}.",
         "The best option at economic prices is not the owners' choice: it needs a grant."),
    Case(PASS, ALWAYS, "{economic_best_option} too. It adds {economic_npv:money} at {social_rate:%1}."),
), "Which is best at economic prices?")
_EXAMPLES = Topic("examples", (
    Case(WARNING, _ANY_EXAMPLES & _BROUGHT_EXAMPLES,
         "No. Examples bear on the appraisals of {options_on_examples}. These are examples too: {example_labels}.",
         ON_EXAMPLES),
    Case(WARNING, _BROUGHT_EXAMPLES, "No. Examples bear on the appraisals of {options_on_examples}.", ON_EXAMPLES),
    *EXAMPLES.cases,
), OWN_FIGURES)
_TOPICS = (
    _OWNERS,
    _COUNTRY,
    Topic("programme", (
        Case(FAIL, _PROGRAMME_GAINS & ~_STRICTLY_GAINS,
             f"The programme of {{programme_dryers:0}} dryers loses {{programme_npv_strict:amount}} if {_IF_STRICT}. "
             "Its gain of {programme_npv:money} counts that as saved.",
             "The programme does not pay: it gains only by counting savings from dryers that nobody uses.",
             ("adoption_rate",)),
        Case(FAIL, HAS_PROGRAMME & ~_PROGRAMME_GAINS,
             "The programme of {programme_dryers:0} dryers loses {programme_npv:amount} at economic prices.",
             "The programme does not pay: at economic prices, it costs more than it brings."),
        Case(PASS, HAS_PROGRAMME,
             "The programme of {programme_dryers:0} dryers gains {programme_npv:money} at economic prices, on a budget "
             "of {programme_budget:money}."),
    )),
    Topic("signs", (
        Case(WARNING, _says("missigned_options"),
             "There are costs or sales below zero in {missigned_options}. Type costs as positive figures: a negative "
             "one counts as income. If an option is a change already, set it against none.",
             "In doubt: some costs or sales are typed below zero. Costs should be positive."),
        Case(NOTE, _says("saving_options"),
             "There are lines below zero in {saving_options}. A negative cost counts as a saving: check that."),
    )),
    Topic("unpriced", (
        Case(WARNING, _says("unpriced_options"),
             "The programme builds {unpriced_options}, but `investment` is empty there. Give it, or type 0.",
             "In doubt: the programme builds dryers that have no price."),
        Case(NOTE, _OWNERS_GAIN & exceeds("leader_unpriced", 0),
             "`investment` is empty for {best_option}. Give it, or type 0.",
             "But {best_in_brief}, the best, has no investment: check that it costs nothing."),
    )),
    Topic("proviso", (
        Case(NOTE, _OWNERS_GAIN & _says("best_proviso"),
             "Taken alone, {best_option} has a proviso: “{best_proviso}” The Origins sheet says more.",
             "{best_proviso} {best_in_brief} is best."),
    )),
    Topic("strict", (
        Case(NOTE, exceeds("strict_excess", LEAST_GAIN) & (_STRICTLY_GAINS | ~_PROGRAMME_GAINS),
             f"If {_IF_STRICT}, the programme is worth {{programme_npv_strict:money}}.", inputs=("adoption_rate",)),
    )),
    Topic("unlike", (
        Case(WARNING, _says("unlike_options"),
             "Like is not set against like in {unlike_options}: a lifecycle appraisal is a change already, and a "
             "business is a whole. Set it against none.",
             "In doubt: an option that is a change already is compared with a whole business.", ("without",)),
    )),
    Topic("outright", (
        Case(WARNING, _OWNERS_GAIN & exceeds("outright_loss", LEAST_GAIN),
             "{best_option} only loses less than {set_against}. Taken alone, it loses {outright_loss:amount}.",
             "The best option only loses less than what it is set against. Alone, it does not pay."),
    )),
    Topic("unwilling", (
        Case(WARNING, _says("unwilling_options"),
             "The programme builds {unwilling_options}, whose owners would lose by the change. Without a grant, they "
             "may not take it up.",
             "In doubt: the programme builds dryers whose owners would lose by them.", ("units",)),
    )),
    Topic("warned", (
        Case(WARNING, _says("options_with_warnings"),
             "There were warnings in the appraisals of {options_with_warnings}. The Origins sheet keeps them.",
             "In doubt: {best_in_brief} is best, on figures that had warnings."),
    )),
    Topic("carbon", (
        Case(WARNING, _says("options_without_co2") & exceeds("carbon_price", 0),
             "Carbon has a price, but `co2_emitted` is empty for {options_without_co2}, where fuel is burnt or saved.",
             "In doubt: carbon has a price, but the CO2 of some fuel is not counted."),
        Case(NOTE, _says("options_without_co2") & HAS_PROGRAMME,
             "`co2_emitted` is empty for {options_without_co2}, where fuel is burnt or saved. It counts as nothing."),
    )),
    Topic("factors", (
        Case(NOTE, _NO_FACTORS,
             "Every conversion factor is 1, so the economic prices are only the market's. xlcalc has no country's "
             "factors: give your own.", inputs=tuple(f"{line}_factor" for line in MONEY_LINES)),
    )),
    Topic("tests", (
        Case(NOTE, _PROGRAMME_GAINS & _STRICTLY_GAINS & exceeds("tests_failed", 0),
             f"The programme loses in {{tests_failed:0}} of the standard tests. {_WORST}"),
        Case(NOTE, _PROGRAMME_GAINS & _STRICTLY_GAINS & exceeds("strict_tests_failed", 0),
             f"The programme loses in {{strict_tests_failed:0}} of the standard tests if {_IF_STRICT}."),
        Case(PASS, _PROGRAMME_GAINS & _STRICTLY_GAINS & _BOTH_ABOVE_ZERO, f"It gains in every standard test. {_WORST}"),
    )),
    Topic("margin", (
        Case(NOTE, exceeds(0, "costs_worth"),
             "The programme's costs are below zero, as it displaces more investment than it makes. So the standard "
             "tests and switching values mean little. Where a test raises costs, that saving is cut instead."),
        Case(NOTE, exceeds(0, "benefits_worth"),
             "The programme's benefits are below zero, so the standard tests and switching values mean little. Where a "
             "test cuts benefits, that loss is raised instead, and it is never late."),
        Case(FACT, _BOTH_ABOVE_ZERO & _PROGRAMME_GAINS & _STRICTLY_GAINS,
             "The programme breaks even if benefits fall {benefits_move:%1}, or costs rise {costs_move:%1}."),
        Case(FACT, _BOTH_ABOVE_ZERO & ~_PROGRAMME_GAINS,
             "For the programme to break even, benefits must rise {benefits_move:%1}, or costs fall {costs_move:%1}."),
    )),
    Topic("emissions", (
        Case(NOTE, exceeds(-0.5, "programme_co2_avoided"),
             "The programme raises emissions, by {co2_added:0} tonnes of CO2 in all."),
    )),
    Topic("adoption", (
        Case(NOTE, HAS_PROGRAMME & ~exceeds(1, "adoption_rate"),
             "`adoption_rate` is 100%, as if every dryer that is built were used for its whole term."),
    )),
    Topic("groups", (
        Case(NOTE, _says("other_options"),
             "The answers above cover only what is set against {set_against}, and so leave out {other_options}. The "
             "table has every option.", inputs=("without",)),
    )),
    Topic("return", (
        Case(FACT, _OWNERS_GAIN & _says("highest_return"),
             "{highest_return} has the highest rate of return, but adds less. The options exclude each other, so net "
             "present value decides."),
    )),
    Topic("roots", (
        Case(FACT, is_number("positive_irr"),
             "{leading_option} has several rates of return, as a later year costs more than it brings. The only one "
             "above zero is {positive_irr:%1}."),
    )),
    Topic("programme_roots", (
        Case(FACT, is_number("positive_programme_irr"),
             "The programme has several rates of return. The only one above zero is {positive_programme_irr:%1}."),
    )),
    Topic("switching", (
        Case(FACT, is_number("switching_rate_above") & is_number("switching_rate_below"),
             "The owners' choice holds at discount rates from {switching_rate_below:%1} to {switching_rate_above:%1}. "
             "Below, it is {name_below}; above, {name_above}."),
        Case(FACT, is_number("switching_rate_above"),
             "Above a discount rate of {switching_rate_above:%1}, the owners' choice changes to {name_above}."),
        Case(FACT, is_number("switching_rate_below"),
             "Below a discount rate of {switching_rate_below:%1}, the owners' choice changes to {name_below}."),
        Case(FACT, ALWAYS, "The owners' choice is the same at any discount rate from 0 to 100%."),
    )),
)
# fmt: on
VERDICT = Verdict(
    _TOPICS,
    sound="It pays. {best_in_brief} is best, and adds {npv:money}, on your own figures.",
    on_examples="No verdict yet: {best_in_brief} would be best on the example figures, but they are not yours.",
    examples=_EXAMPLES,
)
