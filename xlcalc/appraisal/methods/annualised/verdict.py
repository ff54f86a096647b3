"""The verdict of the annualised cost."""

from xlcalc.appraisal.core.findings import FACT
from xlcalc.appraisal.core.verdict import Case, Topic, Verdict
from xlcalc.appraisal.groups.unfinanced import SOUND, unfinanced_answers
from xlcalc.appraisal.studies.uncertainty import RISK
from xlcalc.inputs.conditions import ALWAYS, exceeds, filled, is_number

_COSTS = "costs {annualised_cost:money} a year, or {drying_cost:money2} per {mass_unit} dried."
_MEASURE = "By the paper's own measure, which repays the whole life-cycle cost with interest,"

# fmt: off
VERDICT = Verdict((
    *unfinanced_answers("net_present_value", "over {years:years}, at present worth", exceeds(-0.005, "least_cash"),
                        "running costs and replacements outrun its earnings by {least_cash:amount}"),
    Topic("cost", (
        Case(FACT, filled("total_investment"), f"The dryer {_COSTS}"),
        Case(FACT, ALWAYS,
             f"Alternative {{alternative}} {_COSTS} The cheapest alternative is {{cheapest_alternative}}."),
    )),
    Topic("simple", (
        Case(FACT, is_number("simple_payback_years"), "The simple payback is {simple_payback_years:2} years."),
        Case(FACT, ALWAYS, "There is no simple payback."),
    )),
    Topic("payback", (
        Case(FACT, is_number("payback_years"),
             f"{_MEASURE} it takes {{payback_years:2}} years, on a life of {{years:0}}."),
        Case(FACT, ALWAYS, f"{_MEASURE} it never pays back."),
    )),
    RISK,
), SOUND)
# fmt: on
