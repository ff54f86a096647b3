"""The verdict of a life-cycle appraisal. It rests on the hour-by-hour model, whichever gave the workbook's figures."""

import numpy as np

from xlcalc.appraisal.core.findings import FACT, FAIL, NOTE, PASS, WARNING
from xlcalc.appraisal.core.verdict import CHANGED, OWNERS_GAIN, PAYS_ITS_WAY, WORTH_DOING, Case, Topic, Verdict
from xlcalc.appraisal.groups.loan import COVERED, DISCOUNT_SLIP, RUNAWAY, TINY_RATES, thin_cover
from xlcalc.appraisal.methods.lifecycle.economics import Heat, price_per_gj, project_worth, savings, terms_of
from xlcalc.appraisal.methods.lifecycle.inputs import BY_THE_HOUR, TODAYS_PRICES
from xlcalc.appraisal.studies.uncertainty import RISK
from xlcalc.finance.cash_flow import yearly_table
from xlcalc.finance.lending import debt_cover
from xlcalc.fuels import ELECTRICITY
from xlcalc.inputs.conditions import ALWAYS, exceeds, filled, is_number, one_of, positive
from xlcalc.inputs.schema import Values

HEAT_OF_A_SQUARE_METRE = 3.0  # GJ a year, roughly, to judge a price by
_CREDIBLE_YEARS = (0.05, 50.0)  # for that heat to be worth the collector's cost
_WORST_FURNACE = 0.1
_NO_CASH = -0.005  # cash that is short by less is rounding
_FUEL_RATES = ("fuel_inflation", "backup_fuel_inflation")
_MOST = 0.5
_MATTERS = 0.05  # a change in the savings, over the greater of them and the investment

#: The workbook's figures are the published monthly method's, which is an upper bound.
UPPER_BOUND = ~BY_THE_HOUR & ~filled("solar_fraction")
_WORTH_IT, _OWNERS_GAIN = exceeds("judged_npv", 0), exceeds("judged_savings", 0)
#: The search is in whole modules, so a smaller array than it tries may then pay.
_ONE_MODULE_IS_MUCH = exceeds(2, "modules") & exceeds("annual_solar_fraction", 0.25)
#: As it may be once a price has been changed in the workbook, whose sweep ends near the last run's best area.
_MAY_BE_LARGER = one_of("sweep_is_rising", "yes") & ~filled("collector_area") & CHANGED
_AMOUNT = "{judged_npv:amount} over {years:years}, at present worth"

# fmt: off
_PROJECT = Topic("project", (
    Case(PASS, _WORTH_IT & UPPER_BOUND, f"Yes. Hour by hour, it gains {_AMOUNT}."),
    Case(PASS, _WORTH_IT, f"Yes. It gains {_AMOUNT}."),
    Case(FAIL, UPPER_BOUND & exceeds("project_npv", 0),
         f"No. Hour by hour, it loses {_AMOUNT}. Only the monthly method, an upper bound, shows a gain.",
         "It does not pay. Hour by hour, the project loses {judged_npv:amount}.", ("load_model",)),
    Case(FAIL, _OWNERS_GAIN, f"No. Before any grant, loan or tax it loses {_AMOUNT}.",
         "The project loses {judged_npv:amount}, though its grant, loan or tax lets the owners gain."),
    Case(FAIL, _MAY_BE_LARGER, f"No, not at this size. It loses {_AMOUNT}.",
         "It does not pay at this size. Run it again: a larger array would do better.", ("collector_area",)),
    Case(FAIL, one_of("no_size_pays", "yes") & ~filled("collector_area") & ~_ONE_MODULE_IS_MUCH,
         f"No, at any size. This one loses {_AMOUNT}.",
         "It does not pay at any size. The project loses {judged_npv:amount}."),
    Case(FAIL, ALWAYS, f"No. It loses {_AMOUNT}.", "It does not pay. The project loses {judged_npv:amount}."),
), WORTH_DOING)
_FINANCE = ("down_payment", "loan_rate", "grant_share", "income_tax")
_OWNERS = Topic("owners", (
    Case(PASS, _OWNERS_GAIN & UPPER_BOUND, "Yes. Hour by hour, they gain {judged_savings:amount}, at present worth."),
    Case(PASS, _OWNERS_GAIN,
         "Yes. They put in {own_funds:money}, and gain {judged_savings:amount} at present worth."),
    Case(FAIL, UPPER_BOUND, "No. Hour by hour, they lose {judged_savings:amount}, at present worth.",
         "It does not pay its owners: hour by hour, they lose {judged_savings:amount}.", _FINANCE),
    Case(FAIL, ALWAYS, "No. They lose {judged_savings:amount}, at present worth.",
         "It does not pay its owners: after loan and tax, they lose {judged_savings:amount}.", _FINANCE),
), OWNERS_GAIN)
_CASH = Topic("cash", (
    Case(FAIL, exceeds(COVERED, "judged_cover"),
         "No. The savings do not cover the loan in year {first_uncovered_year:0}, and the least cover is "
         "{judged_cover:short}. The rest must come from other income.",
         "It cannot pay its way: the savings do not cover the loan in year {first_uncovered_year:0}.",
         ("down_payment", "loan_years", "grace_years")),
    Case(FAIL, exceeds(_NO_CASH, "judged_cash"),
         "No. Its running costs outrun its savings, by {judged_cash:amount} in all at the worst.",
         "It cannot pay its way: its running costs outrun its savings.", ("upkeep",)),
    Case(PASS, is_number("judged_cover"), "Yes. The savings cover the loan at least {judged_cover:2} times."),
    Case(PASS, ALWAYS, "Yes. There is no loan, and the savings meet the running costs."),
), PAYS_ITS_WAY)
_SUPPLIES = "{annual_solar_fraction:%} of the heat, and costs {investment:money}."
_RESTS_ON_FUEL = _WORTH_IT & exceeds(0, "npv_at_inflation")
_OUTRUNS = (
    "Fuel is taken to rise by {fuel_inflation:%1} a year. If it only kept pace with inflation, at {inflation:%1}, the "
    "project would lose {npv_at_inflation:amount}."
)
_RATES = ("fuel_inflation", "inflation")
_BACKUP = ("backup_fuel_price", "backup_efficiency", "backup_fuel_inflation")
_BACKUP_GAINS = exceeds("backup_share", _MATTERS)
_HAS_OWN_BACKUP = filled("backup_fuel_price") | filled("backup_efficiency") | filled("backup_fuel_inflation")
_COLLECTOR_ADDS = "The collector adds {collector_npv:money} net of its own cost, before the fixed cost."
_WITH_NO_SUN = "With no sun at all, the backup heat would bring {gain_with_no_sun:money} before any investment."
_TOPICS = (
    Topic("price", (
        Case(WARNING, exceeds(_CREDIBLE_YEARS[0], "years_of_heat") | exceeds("years_of_heat", _CREDIBLE_YEARS[1]),
             "The fuel price, {fuel_price:money2} per {fuel_unit}, is far out of line with the collector's cost, "
             "{area_cost:money} per m². Check `fuel_unit`, and that both are in one currency.",
             "In doubt: the fuel price is far out of line with the collector's cost.", ("fuel_price", "area_cost")),
    )),
    Topic("backup", (
        Case(WARNING, _WORTH_IT & _BACKUP_GAINS & exceeds(0, "collector_npv"),
             f"{_WITH_NO_SUN} The collector loses {{collector_npv:amount}}: the project is better without it.",
             "In doubt: the gain comes from the backup heat, and the collector itself loses.", _BACKUP),
        Case(NOTE, _WORTH_IT & exceeds("backup_share", 1) & positive("fuel_price"),
             f"{_WITH_NO_SUN} {_COLLECTOR_ADDS} If that cost is the solar plant's, the project is better without it.",
             "But the backup heat alone would do better, if it needs none of the fixed cost.", _BACKUP),
        Case(NOTE, _WORTH_IT & exceeds("backup_share", _MOST), f"{_WITH_NO_SUN} {_COLLECTOR_ADDS}",
             "But the backup heat alone would bring most of the gain.", _BACKUP),
        Case(NOTE, _BACKUP_GAINS, f"{_WITH_NO_SUN} That is counted in every figure of gain.", inputs=_BACKUP),
        Case(NOTE, exceeds(-_MATTERS, "backup_share") & _HAS_OWN_BACKUP & positive("fuel_price"),
             "The backup heat is dearer than the old. With no sun at all, it would cost {gain_with_no_sun:amount} "
             "more, and the sun has to make that up.", inputs=_BACKUP),
    )),
    Topic("escalation", (
        Case(NOTE, _RESTS_ON_FUEL & filled("backup_fuel_inflation") & ~exceeds("fuel_over_inflation", RUNAWAY),
             "Fuel is taken to rise by {fuel_inflation:%1} a year, and backup fuel by {backup_fuel_inflation:%1}. If "
             "both kept pace with inflation, at {inflation:%1}, the project would lose {npv_at_inflation:amount}.",
             "But only if the fuels' prices move as you have assumed.", (*_RATES, "backup_fuel_inflation")),
        Case(WARNING, _RESTS_ON_FUEL & exceeds("fuel_over_inflation", RUNAWAY), _OUTRUNS,
             "In doubt: it gains only if fuel outruns inflation by far, year after year.", _RATES),
        Case(NOTE, _RESTS_ON_FUEL, _OUTRUNS, "But only if fuel keeps rising faster than other prices.", _RATES),
        Case(NOTE, exceeds("fuel_over_inflation", RUNAWAY) & positive("fuel_price"),
             "Fuel is taken to rise by {fuel_inflation:%1} a year for {years:years}, against {inflation:%1} for other "
             "prices. Few prices keep that up.", "But the gain is swollen by fuel outrunning inflation.", _RATES),
    )),
    Topic("furnace", (
        Case(WARNING, exceeds(_WORST_FURNACE, "furnace_efficiency"),
             "`furnace_efficiency` is {furnace_efficiency:%}, which is worse than an open fire, and multiplies the "
             "fuel saved.", "In doubt: the furnace is taken to be worse than an open fire."),
    )),
    thin_cover("judged_cover"),
    Topic("bound", (
        Case(NOTE, UPPER_BOUND,
             "The figures follow the published monthly method, which is an upper bound. Hour by hour, the same array "
             "supplies {hourly_solar_fraction:%} of the heat, and the three answers rest on that. To design on it, set "
             "`load_model` to dryer."),
    )),
    Topic("fan", (
        Case(NOTE, BY_THE_HOUR & ~positive("electricity_price"),
             "The fan is not costed, as there is no `electricity_price`. It takes {fan_energy:0} kWh a year."),
    )),
    *TINY_RATES,
    DISCOUNT_SLIP,
    Topic("price_base", (
        Case(NOTE, ~TODAYS_PRICES & exceeds("price_base_effect", _MATTERS),
             "Prices are taken to be year 1's. If you typed today's, set `price_base` to today: the life-cycle savings "
             "are then {savings_at_todays_prices:money}."),
    )),
    Topic("tax", (
        Case(NOTE, positive("income_tax", "state_tax") & one_of("commercial", "no"),
             "While `commercial` is no, an income tax only raises the savings, by deducting interest. A business sets "
             "it to yes."),
    )),
    Topic("heater", (
        Case(NOTE, one_of("fuel_type", ELECTRICITY) & exceeds(0.9, "furnace_efficiency"),
             "An electric heater is near 100% efficient, and `furnace_efficiency` is {furnace_efficiency:%}."),
    )),
    Topic("better", (
        Case(NOTE, _MAY_BE_LARGER, "The savings are still rising where the sweep ends. Run it again for the best area.",
             inputs=("collector_area",)),
        Case(NOTE, one_of("another_area_pays", "yes") & (BY_THE_HOUR | _OWNERS_GAIN) & ~filled("solar_fraction"),
             "About {sweep_best_area:area} would do better for the owners.", inputs=("collector_area",)),
    )),
    Topic("grant", (
        Case(FACT, exceeds("grant_amount", 0),
             "A grant pays {grant_amount:money}. The owners' figures, the paybacks and the risk count it; the "
             "project's do not.",
             inputs=("grant", "grant_share")),
    )),
    Topic("size", (
        Case(FACT, BY_THE_HOUR,
             f"At {{site}}, {{area:area}} of collector, its modules in {{layout}}, supplies {_SUPPLIES}"),
        Case(FACT, ALWAYS, f"At {{site}}, {{area:area}} of collector supplies {_SUPPLIES}"),
    )),
    RISK,
)
# fmt: on
VERDICT = Verdict((_PROJECT, _OWNERS, _CASH, *_TOPICS))


def _judged(values: Values, heat: Heat) -> Values:
    yearly = yearly_table(terms_of(values, heat))
    cover = debt_cover(yearly["solar_savings"] + yearly["loan_payment"], yearly["loan_payment"])
    uncovered = np.flatnonzero(cover[1:] < COVERED) + 1
    return {
        "judged_npv": project_worth(values, heat),
        "judged_savings": savings(values, heat),
        "judged_cover": np.fmin.reduce(cover),
        "first_uncovered_year": uncovered[0] if uncovered.size else 0,
        "judged_cash": np.cumsum(yearly["cash_flow"][1:]).min(),
    }


def _of_other_areas(values: Values, heat: Heat, sweep: Values) -> Values:
    within = sweep["buildable"] == "yes"
    if not within.any():
        return {"another_area_pays": "no", "no_size_pays": "no", "sweep_is_rising": "no"}
    areas, saved, worth = (sweep[key][within] for key in ("area", "life_cycle_savings", "project_npv"))
    best = int(np.argmax(saved))
    is_another = abs(areas[best] / heat.area - 1) > 0.005
    is_better = is_another and saved[best] > max(float(savings(values, heat)), 0) and worth[best] > 0
    has_peaked = worth.max() > sweep["project_npv"][-1]
    return {
        "sweep_best_area": areas[best],
        "sweep_is_rising": "yes" if areas[best] == sweep["area"][-1] else "no",
        "another_area_pays": "yes" if is_better else "no",
        "no_size_pays": "yes" if worth.max() <= 0 and has_peaked else "no",
    }


def _of_the_backup(values: Values, judged: Heat) -> Values:
    """Tell apart what the collector earns from what a cheaper fuel or a better furnace would earn without it."""
    no_collector, npv = judged.with_no_collector(), project_worth(values, judged)
    gain = project_worth(values | {"fixed_cost": 0.0}, no_collector)
    return {
        "gain_with_no_sun": gain,
        "collector_npv": npv - project_worth(values, no_collector),
        "backup_share": gain / abs(npv) if npv else 0.0,
    }


def facts_of(values: Values, heat: Heat, hourly_solar: float, sweep: Values) -> Values:
    """Return what the verdict needs beyond the results. `hourly_solar` is the year's MJ, hour by hour."""
    judged = heat._replace(solar=hourly_solar) if UPPER_BOUND.holds(values) else heat
    now, at_todays = float(savings(values, heat)), savings(values | {"price_base": "today"}, heat)
    scale = max(abs(now), terms_of(values, heat).investment)
    worth = HEAT_OF_A_SQUARE_METRE * price_per_gj(values) / values["furnace_efficiency"]
    return {
        **_judged(values, judged),
        **_of_other_areas(values, heat, sweep),
        **_of_the_backup(values, judged),
        "fuel_over_inflation": (1 + values["fuel_inflation"]) / (1 + values["inflation"]),
        "npv_at_inflation": project_worth(values | dict.fromkeys(_FUEL_RATES, values["inflation"]), judged),
        "savings_at_todays_prices": at_todays,
        "price_base_effect": abs(at_todays - now) / scale if scale else 0.0,
        "years_of_heat": values["area_cost"] / worth if worth and values["area_cost"] else None,
    }
