"""The verdict on a business plan: the three answers, and all that its reader should be told."""

from xlcalc.appraisal.core.findings import FACT, FAIL, NOTE, PASS, WARNING
from xlcalc.appraisal.core.verdict import CHANGED, OWNERS_GAIN, PAYS_ITS_WAY, WORTH_DOING, Case, Topic, Verdict
from xlcalc.appraisal.groups.loan import COVERED, DISCOUNT_SLIP, RUNAWAY, thin_cover
from xlcalc.appraisal.methods.business.asking import in_the_sheet
from xlcalc.appraisal.methods.business.choices import (
    BY_TRIAL,
    CROP_PREFIXES,
    EXPORTS,
    FUEL_FIRED,
    HEATED,
    OPEN_SUN,
    PRICED,
    SELLS,
    SOLAR,
    crop_place,
)
from xlcalc.appraisal.methods.business.facts import HUMID, LONGEST_BATCH
from xlcalc.appraisal.methods.business.inputs import SCHEMA
from xlcalc.appraisal.methods.business.slips import SLIPS
from xlcalc.appraisal.methods.business.studies import WEIGHED_EFFICIENCY
from xlcalc.appraisal.studies.uncertainty import RISK
from xlcalc.arrays import MONTHS
from xlcalc.inputs.conditions import ALWAYS, Condition, exceeds, filled, is_number, one_of, positive

_PEELED = ("Mango", "Pineapple", "Banana", "Cassava chips", "Onion", "Fish")
_BEST_TRIAL = 0.34  # drying efficiency
_TOO_GOOD = 1.0  # a rate of return
_BEYOND_BELIEF = 10.0  # a benefit-cost ratio
_MATTERS = 0.05  # a change in the net present value, as a share
_DEARER = 1.2  # an effective rate over the quoted one, that is more than compounding


def _said(fact: str) -> Condition:
    return ~one_of(fact, "")


def _as_in_example(name: str) -> Condition:
    example = SCHEMA.defaults[name]
    if isinstance(example, list):
        formula = f"COUNTIF({name},{example[0]:g})={len(MONTHS)}"
    else:
        formula = f"{name}_in_use={example:g}"
    return Condition(lambda known: known[name] == example, formula, (name,))


def _note(key: str, when: Condition, text: str, *inputs: str) -> Topic:
    return Topic(key, (Case(NOTE, when, text, inputs=inputs),))


def _of_crop(prefix: str) -> tuple[Topic, Topic]:
    place, crop, loss = crop_place(prefix), f"{prefix}crop", f"{prefix}peeling_loss"
    unpeeled = one_of(crop, *_PEELED) & filled(f"{prefix}wet_mass") & SELLS & ~positive(loss)
    peeling = Case(
        WARNING,
        unpeeled,
        f"{{{crop}}} loses weight in its preparation, but `{loss}` is 0.",
        f"In doubt: nothing is allowed for peeling the {place} crop.",
    )
    declined = (
        f"The {place} crop is declined in {{{place}_declined_in}}: it earns less than it costs to buy, handle and "
        "finance."
    )
    return (
        Topic(f"{place}_peeling", (peeling,)),
        _note(f"{place}_declined", _said(f"{place}_declined_in") & _WORKS, declined, f"{prefix}wet_mass"),
    )


_WORKS, _OWNERS_GAIN = exceeds("processed_mass", 0), exceeds("life_cycle_savings", 0)
_HAS_LOAN, _HAS_LINE = is_number("min_dscr"), filled("credit_line_rate")
_SHORT, _UNCOVERED = is_number("first_short_month"), exceeds(COVERED, "min_dscr")
_AMOUNT = "{project_npv:amount} over {years:years}, at present worth"
_RUNS_OUT = (
    "No. Cash runs out in month {first_short_month:0} ({first_short_at}), and is {lowest_cash:amount} short at the "
    "worst, in month {lowest_cash_month:0} ({lowest_cash_at})."
)
_CASH_HEADLINE = (
    "It cannot pay its way: cash runs out in month {first_short_month:0}, and falls {lowest_cash:amount} short."
)
_FOR_CASH = ("working_capital", "credit_line_rate", "down_payment", "sales_delay")
_DRAWN = (
    "The credit line meets each shortage, with {peak_credit:money} owed at the most, in month {lowest_cash_month:0}"
)
_TURNS = (
    "At {site}, {area:area} of {dryer_called} turns {processed_mass:0} kg a year{after_peeling} into {dried_mass:0} kg."
)
_TRIALS = (
    f"If the dryer does only as most weighed trials did, with an efficiency of {WEIGHED_EFFICIENCY:.0%} and not "
    "{efficiency:%},"
)
_CHECK_IT = "Check the prices, the labour and the overheads, and that there is a buyer for all of the output."
_FIRMER = "Your own trial or a supplier's figure would be firmer."
_TRIAL_INPUTS = ("drying_efficiency", "batch_mass", "batch_days", "batch_month")
_TRIALS_IN_THE_SHEET = CHANGED & SOLAR & ~BY_TRIAL & exceeds("efficiency", WEIGHED_EFFICIENCY)
_TOO_FAST = f"and few trials pass {_BEST_TRIAL:.0%}."
_LOAN = (
    "The loan of {loan_amount:money} runs for {loan_length:0} months, with {instalments} instalments of "
    "{instalment:money}{loan_extras}."
)

# fmt: off
_PROJECT = Topic("project", (
    Case(PASS, exceeds("project_npv", 0), f"Yes. It gains {_AMOUNT}."),
    Case(FAIL, ~_WORKS & _said("main_declined_in"), f"No. Nothing is worth drying, so it loses {_AMOUNT}.",
         "It does not pay. Each kg would cost more than it earns."),
    Case(FAIL, _OWNERS_GAIN, f"No. Before any grant, loan or tax it loses {_AMOUNT}.",
         "The project loses {project_npv:amount}, though its grant or loan lets the owners gain."),
    Case(FAIL, PRICED & exceeds(0, "best_size_npv"), f"No, at any size. This one loses {_AMOUNT}.",
         "It does not pay at any size. The project loses {project_npv:amount}."),
    Case(FAIL, ALWAYS, f"No. It loses {_AMOUNT}.", "It does not pay. The project loses {project_npv:amount}."),
), WORTH_DOING)
_OWNERS = Topic("owners", (
    Case(PASS, _OWNERS_GAIN,
         "Yes. They put in {owners_outlay:money}, and gain {life_cycle_savings:amount} at present worth."),
    Case(FAIL, ALWAYS, "No. They lose {life_cycle_savings:amount}, at present worth.",
         "It does not pay its owners: after loan and tax, they lose {life_cycle_savings:amount}.",
         ("down_payment", "loan_rate", "grant_share", "income_tax")),
), OWNERS_GAIN)
_CASH = Topic("cash", (
    Case(FAIL, _SHORT & ~_HAS_LINE & _UNCOVERED,
         _RUNS_OUT + " The loan is not covered in year {first_uncovered_year:0}, and the least cover is "
         "{min_dscr:short}.", _CASH_HEADLINE, _FOR_CASH),
    Case(FAIL, _SHORT & ~_HAS_LINE, _RUNS_OUT, _CASH_HEADLINE, _FOR_CASH),
    Case(FAIL, positive("year_not_cleared"),
         "No. The credit line is first drawn in month {first_short_month:0}, and is not paid off in year "
         "{year_not_cleared:0}. The most owed is {peak_credit:money}, in month {lowest_cash_month:0}.",
         "It cannot pay its way: the credit line is not paid off in year {year_not_cleared:0}.", _FOR_CASH),
    Case(FAIL, _UNCOVERED,
         "No. What comes in does not cover the loan in year {first_uncovered_year:0}, and the least cover is "
         "{min_dscr:short}.", "It cannot pay its way: the loan is not covered in year {first_uncovered_year:0}.",
         ("down_payment", "loan_years", "grace_years", "sales_delay")),
    Case(PASS, _SHORT & _HAS_LINE & _HAS_LOAN,
         f"Yes. {_DRAWN}, and the loan is covered at least {{min_dscr:2}} times."),
    Case(PASS, _SHORT & _HAS_LINE, f"Yes. {_DRAWN}."),
    Case(PASS, _HAS_LOAN, "Yes. Cash never runs out, and the loan is covered at least {min_dscr:2} times."),
    Case(PASS, ALWAYS, "Yes. Cash never runs out, and there is no loan."),
), PAYS_ITS_WAY)
_OF_THE_DRYER = (
    Topic("idle", (
        Case(WARNING, ~_WORKS & _said("main_declined_in") & positive("annual_sales"),
             "Nothing is dried, since each kg loses money, and yet your own lines of income are counted. If they are "
             "paid for the drying, choose a known income under `earns_by`.",
             "In doubt: it counts an income, but dries nothing."),
        Case(NOTE, ~_WORKS & _said("main_declined_in"),
             "Every month is declined. At best, a kg of the main crop put into the dryer has a margin of "
             "{best_margin:money3}, before any overheads.", inputs=("earns_by", "labour_cost")),
    )),
    Topic("efficiency", (
        Case(WARNING, exceeds("efficiency", _BEST_TRIAL) & BY_TRIAL,
             f"The supplier's figure implies a drying efficiency of {{efficiency:%}}, {_TOO_FAST}",
             "In doubt: the supplier's figure is better than nearly any trial.", ("batch_mass", "batch_days")),
        Case(WARNING, exceeds("efficiency", _BEST_TRIAL),
             f"This plan assumes a drying efficiency of {{efficiency:%}}, {_TOO_FAST}",
             "In doubt: the drying efficiency is better than nearly any trial's.", ("drying_efficiency",)),
        Case(WARNING, OPEN_SUN & exceeds("floor_efficiency", _BEST_TRIAL),
             "To dry {holding:1} kg/m² in {batch_at_least:1} days, open sun would need an efficiency of "
             f"{{floor_efficiency:%}}, {_TOO_FAST}", "In doubt: open sun cannot dry so much so fast.",
             ("shortest_batch", "tray_load")),
        Case(NOTE, OPEN_SUN,
             "Open sun is taken to dry {holding:1} kg/m² in {batch_at_least:1} days, whatever the weather. Check "
             "`tray_load`, `shortest_batch` and `working_days` against what is done locally."),
    )),
    Topic("trials", (
        Case(NOTE, PRICED & ~CHANGED & exceeds("npv_as_trials", 0),
             f"{_TRIALS} the project still gains {{npv_as_trials:amount}}. {_FIRMER}", inputs=_TRIAL_INPUTS),
        Case(NOTE, ~CHANGED & is_number("npv_as_trials") & ~exceeds("npv_as_trials", 0) & _WORKS,
             f"{_TRIALS} the project loses {{npv_as_trials:amount}}. {_FIRMER}",
             "But it loses {npv_as_trials:amount} if the dryer does only as the weighed trials did.", _TRIAL_INPUTS),
        Case(NOTE, PRICED & _TRIALS_IN_THE_SHEET & exceeds("worth_as_trials", 0),
             f"{_TRIALS} the project still gains about {{worth_as_trials:amount}}. {_FIRMER}", inputs=_TRIAL_INPUTS),
        Case(NOTE, _TRIALS_IN_THE_SHEET & ~exceeds("worth_as_trials", 0) & _WORKS,
             f"{_TRIALS} the project loses about {{worth_as_trials:amount}}. {_FIRMER}",
             "But it loses about {worth_as_trials:amount} if the dryer does only as the weighed trials did.",
             _TRIAL_INPUTS),
        Case(NOTE, SOLAR & ~BY_TRIAL & _WORKS,
             "The output rests on a drying efficiency of {efficiency:%}. Most trials that weighed their output imply "
             f"7% to 9%. {_FIRMER}", inputs=_TRIAL_INPUTS),
    )),
    *(topic for prefix in CROP_PREFIXES for topic in _of_crop(prefix)),
    _note("unlit", _said("unlit_in"),
          "The heater is left unlit in {unlit_in}: what it would dry does not earn its fuel.", "fuel_price"),
    _note("order", positive("crowded_out"),
          "A later crop is turned away for an earlier one that earns less from the dryer. Try them in the other order.",
          "second_crop"),
    _note("losses", OPEN_SUN & SELLS & ~positive("reject_loss"),
          "Rain, dust and pests spoil some of a crop in the open, but `reject_loss` is 0. Give your own loss, and the "
          "price that open-sun produce fetches.", "product_price"),
    _note("slow", _said("slow_in"),
          f"In {{slow_in}} a full load takes over {LONGEST_BATCH:g} days (up to {{slowest_batch:0}}), in which it "
          "may go mouldy. Load the trays more thinly, or add a backup heater.", "tray_load"),
    _note("humid", _said("humid_in"),
          f"In {{humid_in}} the air is over {HUMID:g}% humid, so the sun alone may not reach the final moisture.",
          "final_moisture"),
    _note("heater_cost", HEATED & ~FUEL_FIRED & ~positive("heater_cost"),
          "The backup heater has no cost of its own. Give `heater_cost`, unless the bill has it."),
    _note("heater_share", SOLAR & exceeds("heater_share", 0.5),
          "The heater removes {heater_share:%} of the water, so this is more a fuel dryer than a solar one.",
          "dryer_type"),
    _note("co2", ~is_number("co2_emitted"),
          "The fuel's CO2 is not known. Give `fuel_type` or `emission_factor`; "
          "for electricity, `grid_emission_factor`."),
    _note("units", exceeds("part_unit", 1e-6), "`dryer_area` is {unit_count:2} units, which is not a whole number."),
    _note("moisture", ~filled("crop") & _as_in_example("initial_moisture") & _as_in_example("final_moisture"),
          f"No crop is named, and the moistures are {SCHEMA.defaults['initial_moisture']:.0%} and "
          f"{SCHEMA.defaults['final_moisture']:.0%}, as in the example. Check that they are yours.",
          "crop"),
    _note("volume", _as_in_example("wet_mass"),
          f"`wet_mass` is {SCHEMA.defaults['wet_mass'][0]:,.0f} kg in every month, as in the example. Check that it is "
          "yours."),
)
_OF_THE_MONEY = (
    Topic("indexes", (
        Case(WARNING, positive("odd_indexes"),
             "A price index by the month averages far from 1. It multiplies the usual price, so type 1.2 for a fifth "
             "more, and not the price itself.", "In doubt: a price index by the month is far from 1.",
             ("raw_price_index", "product_price_index")),
    )),
    Topic("better", (
        Case(NOTE, ~CHANGED & exceeds("best_size_npv", 0) & exceeds("gain_from_resizing", _MATTERS),
             "The project would be worth most at {best_area:area}: {best_size_npv:money}.", inputs=("dryer_area",)),
        Case(NOTE, CHANGED & exceeds("best_size_npv", 0) & exceeds("gain_from_resizing", _MATTERS),
             "The project would be worth most at about {best_area_tried:area}: {best_size_npv:money}.",
             inputs=("dryer_area",)),
        Case(FACT, CHANGED & ~filled("dryer_area"),
             "The area is the best of a table of sizes, and so is close to the best. A run finds the exact one."),
    )),
    Topic("climate", (
        Case(NOTE, CHANGED & in_the_sheet("AND(row_of_site>0,OR(sun_is_typed,is_pasted))"),
             "The sun is that typed or pasted on the Climate sheet, and not the one listed for {site}."),
        Case(NOTE, CHANGED & in_the_sheet("IF(row_of_site>0,ABS(latitude_in_use-listed_latitude)>1,FALSE)"),
             "The latitude was changed, but the irradiation is still that of {site}."),
    )),
    Topic("too_good", (
        Case(WARNING, exceeds("benefit_cost_ratio", _BEYOND_BELIEF),
             "It earns {benefit_cost_ratio:0} times all that it costs. Check that each price is in its own currency "
             "and unit, and that no cost is missing.", "In doubt: it earns far more than it costs, beyond belief.",
             ("product_price", "currency")),
        Case(NOTE, exceeds("project_irr", _TOO_GOOD), f"A return of {{project_irr:%}} a year is rare. {_CHECK_IT}"),
        Case(NOTE, ~is_number("project_irr") & exceeds(1 / _TOO_GOOD, "simple_payback_years"),
             f"A payback within the year is rare. {_CHECK_IT}"),
    )),
    Topic("drift", (
        Case(WARNING, exceeds("sales_over_costs", RUNAWAY),
             "Selling prices are taken to outrun costs by {sales_lead:%1} every year. A currency seldom falls so much "
             "faster than prices at home rise: check `exchange_drift` against `inflation`.",
             "In doubt: selling prices are taken to outrun costs by far, year after year."),
    )),
    Topic("own_income", (
        Case(NOTE, PRICED & _WORKS & exceeds("own_income_share", 0.5),
             "Your own lines bring {own_income_share:%} of the income. Count only what would not come in without the "
             "dryer.", "But most of its income is from your own lines, and not from the crop.", ("line_amount",)),
    )),
    thin_cover("min_dscr"),
    _note("reserves", positive("year_from_reserves") & ~_UNCOVERED,
          "In year {year_from_reserves:0} the cash that comes in, less any equipment bought, does not meet the loan "
          "payments. The rest comes from the working capital or earlier years' cash.", "sales_delay", "dryer_life"),
    _note("within_year", _SHORT & _HAS_LINE & exceeds("project_npv", 0),
          "The project's net present value charges for money tied up at each year's end, and not for what the credit "
          "line carries within the year. The owners' figure bears that interest.", "working_capital"),
    _note("price_base", one_of("price_base", "year 1") & exceeds("price_base_effect", _MATTERS),
          "Prices are taken to be year 1's. If you typed today's, set `price_base` to today: a year's inflation "
          "changes the present worth of the surpluses by about {gain_at_todays_prices:money}."),
    DISCOUNT_SLIP,
    Topic("loan", (
        Case(NOTE, exceeds("hidden_interest", _DEARER),
             _LOAN + " It is quoted at {loan_rate:%1}, but truly costs {effective_loan_rate:%1} a year.",
             inputs=("loan_method", "loan_fee")),
        Case(FACT, _HAS_LOAN, _LOAN + " Its effective rate is {effective_loan_rate:%1} a year."),
    )),
    _note("credit", _SHORT & _HAS_LINE & _UNCOVERED & ~positive("year_not_cleared"),
          f"{_DRAWN}. It is first drawn in month {{first_short_month:0}}.", "credit_line_rate"),
    _note("outlasts", _HAS_LOAN & positive("months_past_term"),
          "The loan outlasts the plan, so what is left of it is repaid at the end of year {years:0}.", "loan_years"),
    _note("bill", positive("bill_lines") & positive("area_cost"),
          "The bill is counted on top of `area_cost`. Set that to 0 if the bill has the whole dryer."),
    _note("late_lines", positive("lines_after_term"),
          "One of your own lines starts after the plan has ended, and so counts for nothing.", "line_first_year"),
    _note("tax", ~positive("income_tax"), "No income tax is counted. A lender will ask why.", "income_tax"),
    Topic("export", (
        Case(FACT, EXPORTS & filled("exchange_drift"),
             "Sales are in {sales_currency}, each worth {exchange_rate:money2}. That rate rises by {exchange_drift:%1} "
             "a year, and the price in {sales_currency} by {foreign_inflation:%1}."),
        Case(FACT, EXPORTS, "Sales are in {sales_currency}, each worth {exchange_rate:money2}, and are taken to keep "
             "pace with inflation here."),
    )),
    Topic("size", (Case(FACT, ALWAYS, _TURNS + " It costs {project_cost:money} with its working capital."),)),
    Topic("payback", (
        Case(FACT, is_number("simple_payback_years") & is_number("payback_years"),
             "The simple payback is {simple_payback_years:1} years. With working capital and ramp-up, it is "
             "{payback_years:1}."),
        Case(FACT, is_number("simple_payback_years"),
             "The simple payback is {simple_payback_years:1} years. With working capital and ramp-up, it is not repaid "
             "in the term."),
    )),
)
# fmt: on
_BEFORE_A_RUN = Case(FACT, CHANGED & exceeds("risk_draws", 0), "A run adds the sensitivity and the risk.")
_RISK = Topic(RISK.key, (_BEFORE_A_RUN, *RISK.cases))
VERDICT = Verdict((_PROJECT, _OWNERS, _CASH, *SLIPS, *_OF_THE_DRYER, *_OF_THE_MONEY, _RISK))
