"""What is said of a comparison, and the facts that it rests on. The layout has a cell for each fact."""

from xlcalc.appraisal.core.findings import FACT, FAIL, NOTE, PASS, WARNING
from xlcalc.appraisal.core.verdict import EXAMPLES, ON_EXAMPLES, OWN_FIGURES, Case, Topic, Verdict
from xlcalc.appraisal.methods.comparison.choice import DECIMALS, Rivals
from xlcalc.appraisal.methods.comparison.inputs import HAS_PROGRAMME, MONEY_LINES, NONE
from xlcalc.appraisal.methods.comparison.options import Change, Option, social_rate
from xlcalc.inputs.conditions import ALWAYS, Condition, exceeds, is_number
from xlcalc.inputs.schema import Values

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
        Case(FAIL, HAS_PROGRAMME & ~exceeds("programme_npv", LEAST_GAIN),
             "The programme of {programme_dryers:0} dryers loses {programme_npv:amount} at economic prices.",
             "The programme does not pay: at economic prices, it costs more than it brings."),
        Case(PASS, HAS_PROGRAMME,
             "The programme of {programme_dryers:0} dryers gains {programme_npv:money} at economic prices, on a budget "
             "of {programme_budget:money}."),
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
             "In doubt: some options come from appraisals that had warnings."),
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
        Case(NOTE, exceeds("programme_npv", LEAST_GAIN) & exceeds("tests_failed", 0),
             "The programme loses in {tests_failed:0} of the standard tests. The worst is “{worst_test}”, at "
             "{worst_test_npv:money}."),
        Case(PASS, exceeds("programme_npv", LEAST_GAIN),
             "It gains in every standard test. The worst is “{worst_test}”, at {worst_test_npv:money}."),
    )),
    Topic("adoption", (
        Case(NOTE, HAS_PROGRAMME & ~exceeds(1, "adoption_rate"),
             "`adoption_rate` is 100%, as if every dryer that is built were used for its whole term."),
    )),
    Topic("groups", (
        Case(NOTE, _says("other_options"),
             "The answers above leave out {other_options}, which are not set against {set_against}. The table has "
             "them all.", inputs=("without",)),
    )),
    Topic("return", (
        Case(FACT, _OWNERS_GAIN & _says("highest_return"),
             "{highest_return} has the highest rate of return, but adds less. The options exclude each other, so net "
             "present value decides."),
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


def _is_unlike(change: Change) -> bool:
    """Tell whether a change stands against a whole. Of a typed option, xlcalc cannot know which it is."""
    kinds = {change.option.stated("option_template"), change.without.stated("option_template")}
    return kinds == {"business", "lifecycle"}


def _lacks_co2(option: Option) -> bool:
    return option.stated("co2_emitted") is None and not option.lines["co2"].sum() and option.lines["fuel"].sum() != 0


def _outright_loss(leader: Change, own_npv: float) -> float:
    """An option that has only costs is expected to lose: it is the cheapest way to do what must be done."""
    earns = leader.option.lines["sales"].sum() > 0 or leader.option.stated("option_template") == "lifecycle"
    return max(-own_npv, 0.0) if earns else 0.0


def _in_words(name: str | None) -> str | None:
    return NOTHING if name == NONE else name


def facts_of(options: list[Option], changes: list[Change], figures: Values, rows: dict[str, Values]) -> Values:
    """`rows` has each option's results, by its name."""
    values, rivals = options[0].values, Rivals.of(changes[0], changes)
    leader, without = rivals.leader, changes[0].without.name
    returns = {each.name: rows[each.name]["irr"] for each in rivals.changes if rows[each.name]["irr"] is not None}
    highest = max(returns, key=returns.__getitem__, default="")
    is_outdone = leader.name in returns and returns[highest] > returns[leader.name] + 10**-DECIMALS
    return {
        "social_rate": social_rate(values),
        "set_against": _in_words(without),
        "name_above": _in_words(figures["choice_above"]),
        "name_below": _in_words(figures["choice_below"]),
        "best_in_brief": leader.name if leader.name.count(" ") < MOST_WORDS else UNNAMED,
        "factors_given": sum(values[f"{line}_factor"] != 1 for line in MONEY_LINES),
        "outright_loss": _outright_loss(leader, rows[leader.name]["own_npv"]),
        "highest_return": highest if is_outdone else "",
        "options_on_examples": ", ".join(each.name for each in options if each.stated("option_examples")),
        "options_with_warnings": ", ".join(each.name for each in options if each.stated("option_warnings")),
        "options_without_co2": ", ".join(each.name for each in options if _lacks_co2(each)),
        "unlike_options": ", ".join(each.name for each in changes if _is_unlike(each)),
        "unwilling_options": ", ".join(
            each.name for each in changes if rows[each.name]["units"] and each.npv < -LEAST_GAIN
        ),
        "other_options": ", ".join(each.name for each in changes if each.without.name != without),
    }


def facts_of_tests(tests: list[Values]) -> Values:
    worst = min(tests[1:], key=lambda test: round(float(test["npv"]), DECIMALS), default={"name": "", "npv": None})
    failed = sum(test["npv"] <= 0 for test in tests[1:])
    return {"tests_failed": failed, "worst_test": worst["name"], "worst_test_npv": worst["npv"]}
