"""The verdict of the first sizing."""

from xlcalc.appraisal.core.findings import FACT, NOTE, WARNING
from xlcalc.appraisal.core.verdict import Case, Topic, Verdict
from xlcalc.appraisal.groups.unfinanced import SOUND, unfinanced_answers
from xlcalc.appraisal.studies.uncertainty import RISK
from xlcalc.inputs.conditions import ALWAYS, exceeds, is_number

#: The design day is said to fall short below this share of the water, and typed savings to differ beyond this.
_ENOUGH, _SAVINGS_GAP = 0.95, 0.05
_DAY = "On a mean {design_month} day at {site}, a unit removes {day_water_share:%} of the water that it should"
_NEEDS = "It needs {area:2} m², or {units:0} units, costs {investment:money} and"

# fmt: off
VERDICT = Verdict((
    *unfinanced_answers("net_present_value", "over {years:years}, at present worth, if all of the load gets dry",
                        exceeds("operating_cost", "counted_savings"), "it costs more to run than it saves"),
    Topic("day", (
        Case(WARNING, exceeds(_ENOUGH, "day_water_share"), f"{_DAY}, so this sizing is optimistic.",
             "In doubt: on the design day it removes only {day_water_share:%} of the water that it should.",
             ("drying_efficiency",)),
        Case(FACT, ALWAYS, f"{_DAY}."),
    )),
    Topic("tariff", (
        Case(NOTE, exceeds("savings_gap", _SAVINGS_GAP),
             "The typed savings of {counted_savings:money} a year are counted, but the heat is worth "
             "{tariff_savings:money} at the tariff.", inputs=("annual_savings", "savings_basis")),
    )),
    Topic("size", (
        Case(FACT, is_number("payback_years"), f"{_NEEDS} pays back in {{payback_years:2}} years."),
        Case(FACT, ALWAYS, f"{_NEEDS} does not pay back within {{years:years}}."),
    )),
    RISK,
), SOUND)
# fmt: on
