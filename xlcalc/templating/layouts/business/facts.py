"""What the verdict needs beyond the results, as formulas. `methods.business.facts` has the same in Python."""

from itertools import combinations

from xlcalc.appraisal.core.phrases import phrase_formula
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, DRYER_TYPES, FUEL_FIRED, WETTEST_GRAIN, crop_place
from xlcalc.appraisal.methods.business.facts import (
    AFTER_PEELING,
    HUMID,
    LOAN_EXTRAS,
    LONGEST_BATCH,
    PRICE_INDEXES,
    USUAL_INDEX,
    WITH_HEATER,
)
from xlcalc.appraisal.methods.business.slips import GRAIN_LEEWAY, PRODUCE_LEEWAY, WETTEST_KEPT
from xlcalc.arrays import MONTHS
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._years import present_worth_formula
from xlcalc.templating.tables import Column, Table

_PLACES = tuple(map(crop_place, CROP_PREFIXES))
#: By the name of a list of months: its label, and the test that puts a month in it.
_MONTH_LISTS = {
    **{
        f"{place}_declined_in": (f"The {place} crop is declined", f'[{place}_months.limit]="declined"')
        for place in _PLACES
    },
    "unlit_in": ("The heater is unlit", 'AND(has_heater=1,[month.limit]="sun")'),
    "slow_in": ("A load is slow", f"AND(is_solar=1,N([month.batch_days])>{LONGEST_BATCH:g})"),
    "humid_in": (
        "The air is humid",
        f"AND(N(INDEX(humidity,[calendar.number]))>{HUMID:g},[month.processed]>0,[month.backup_water]=0)",
    ),
}
_NAMED = Table(
    "named",
    len(MONTHS),
    tuple(
        Column(
            key, label, "", "General", f'[{key}-1]&IF({test},", "&[month.name],"")', f'IF({test},", "&[month.name],"")'
        )
        for key, (label, test) in _MONTH_LISTS.items()
    ),
)


def _crowded_out(earlier: str, later: str) -> str:
    first, second = (f"{crop_place(prefix)}_offer_margin" for prefix in (earlier, later))
    limit = f"{crop_place(later)}_months_limit"
    by_sun = f'({limit}="sun")*({second}/{later}water_share>{first}/{earlier}water_share)'
    by_room = f"({limit}=room_name)*({second}*{later}holding>{first}*{earlier}holding)"
    dried = f"({crop_place(earlier)}_offer_by_sun+{crop_place(earlier)}_offer_by_heater>0)"
    return f"SUMPRODUCT(({by_sun}+{by_room})*{dried})"


def _month_named(number: str) -> str:
    return f'IF(ISNUMBER({number}),INDEX(timeline_month,{number})&" of year "&INDEX(timeline_year,{number}),"")'


def _called() -> str:
    formula = 'dryer_type&" dryer"'
    for name, kind in DRYER_TYPES.items():
        if kind.called != f"{name} dryer":
            formula = f'IF(dryer_type="{name}","{kind.called}",{formula})'
    return formula + f'&IF(AND(is_solar=1,SUM(month_backup_water)>0),"{WITH_HEATER}","")'


def _is_odd(index: str) -> str:
    mean = f"SUM({index})/{len(MONTHS)}"
    return f"IF(AND(COUNT({index})>0,OR({mean}<{USUAL_INDEX[0]},{mean}>{USUAL_INDEX[1]})),1,0)"


def _moisture_facts(prefix: str) -> tuple[tuple[str, str, str], ...]:
    place = crop_place(prefix)
    wet, dry = f"{place}_wet", f"{place}_dry"
    listed_wet, listed_dry = f"listed_{prefix}initial_moisture", f"listed_{prefix}final_moisture"
    unused, unlisted = f"COUNT({prefix}wet_mass)=0", f"row_of_{prefix}crop=0"
    leeway = f"IF({listed_wet}<={WETTEST_GRAIN},{GRAIN_LEEWAY},{PRODUCE_LEEWAY})"
    return (
        (wet, f"The {place} crop's initial moisture", f"N({prefix}initial_moisture_in_use)"),
        (dry, "Its final moisture", f"N({prefix}final_moisture_in_use)"),
        (f"{place}_over_listed", "Its product, over that at the listed moistures",
         f"IF(OR({unused},{unlisted}),1,(1-{wet})/(1-{dry})*(1-{listed_dry})/(1-{listed_wet}))"),
        (f"{place}_too_wet_by", "By how much it is too wet to store",
         f"IF({unused},0,ROUND({dry}-IF({unlisted},{WETTEST_KEPT},{listed_dry}+{leeway}),9))"),
    )  # fmt: skip


_PAIRS = {
    f"{crop_place(one)}_crowds_{crop_place(other)}": (one, other) for one, other in combinations(CROP_PREFIXES, 2)
}
_SURPLUS = f"{present_worth_formula('profit_operating_surplus')}-{present_worth_formula('cash_capital')}+investment"
_SCALE = "MAX(ABS(project_npv),investment)"
_WATER = "processed_mass-dried_mass"
_FACTS = (
    ("dryer_called", "The dryer", _called()),
    ("after_peeling", "If less is dried than is taken",
     f'IF(SUM(month_taken)-processed_mass>0.5,"{AFTER_PEELING}","")'),
    *(fact for prefix in CROP_PREFIXES for fact in _moisture_facts(prefix)),
    ("fuel_per", "What the fuel price is per", 'IF(fuel_unit="","unit",fuel_unit)'),
    ("metre_cost", "The cost of a m² of dryer", "IF(area_cost>0,area_cost,IF(area>0,investment/area,0))"),
    ("fuel_in_dryer", "The m² that cost as much as a GJ of fuel",
     'IF(has_heater*N(fuel_price)*metre_cost>0,fuel_price*1000/fuel_energy_used/metre_cost,"none")'),
    *((key, f"{label} in", f'IF(LEN(INDEX(named_{key},{len(MONTHS)}))={len(", ".join(("", *MONTHS)))},"every month",'
       f"MID(INDEX(named_{key},{len(MONTHS)}),3,99))") for key, (label, _) in _MONTH_LISTS.items()),
    ("slowest_batch", "The slowest load, in days", "MAX(month_batch_days)"),
    ("floor_efficiency", "The efficiency that a full floor needs",
     f"IF(SUM(month_tilted_irradiation)>0,holding*water_share*latent_heat/batch_at_least*{len(MONTHS)}"
     "/SUM(month_tilted_irradiation),0)"),
    ("heater_share", "The water that fuel removes", f"IF({_WATER}>0,SUM(month_backup_water)/({_WATER}),0)"),
    ("best_margin", "The main crop's best margin",
     f"MAX(main_offer_margin)-IF({FUEL_FIRED.formula},water_share*water_cost,0)"),
    *((name, "Months in which it keeps out a better crop", _crowded_out(*pair)) for name, pair in _PAIRS.items()),
    ("crowded_out", "A better crop is kept out", f"MIN({'+'.join(_PAIRS)},1)"),
    ("unit_count", "Units of dryer", 'IF(unit_area="",1,area/unit_area)'),
    ("part_unit", "How far from a whole number", "ABS(unit_count-ROUND(unit_count,0))"),
    ("sales_over_costs", "Selling prices' yearly rise, over costs'", "sales_growth/(1+inflation)"),
    ("sales_lead", "The same, as a rate", "sales_over_costs-1"),
    ("own_income_share", "Own lines' share of the income", "IF(annual_sales=0,0,annual_own_income/annual_sales)"),
    ("year_from_reserves", "The first year whose own cash does not meet the loan", "MIN(debt_from_reserves)"),
    ("loan_extras", "The loan's grace and fee",
     "&".join(f'IF({name}>0,{phrase_formula(phrase)},"")' for name, phrase in LOAN_EXTRAS.items())),
    ("owners_outlay", "What the owners put in", "own_funds+loan_fee_amount"),
    ("first_short_at", "Cash first runs out in", _month_named("first_short_month")),
    ("lowest_cash_at", "Cash is lowest in", _month_named("lowest_cash_month")),
    ("first_uncovered_year", "The first year that is not covered", "MIN(debt_short)"),
    ("year_not_cleared", "The first year in which the credit line is not paid off", "MIN(cash_stuck)"),
    ("months_past_term", "Months by which the loan outlasts the plan", f"loan_length-{len(MONTHS)}*years"),
    ("hidden_interest", "The effective rate over the quoted one", "N(effective_loan_rate)/MAX(loan_rate,0.01)"),
    ("gain_at_todays_prices", "A year's inflation on the surpluses", f"inflation*({_SURPLUS})"),
    ("price_base_effect", "How much that matters", f"IF({_SCALE}>0,ABS(gain_at_todays_prices)/{_SCALE},0)"),
    *((f"odd_{index}", "This price index is far from 1", _is_odd(index)) for index in PRICE_INDEXES),
    ("odd_indexes", "Price indexes that are", "+".join(f"odd_{index}" for index in PRICE_INDEXES)),
    ("lines_after_term", "Own lines that start too late", 'COUNTIF(line_first_year,">"&years)'),
    ("bill_lines", "Lines of the bill", "COUNTA(item_name)"),
    ("best_size_npv", "The best size's worth",
     'IF(is_exact,MAX(size_project_npv),IF(OR(is_priced=0,dryer_area=""),project_npv,MAX(best_worth_tried,project_npv)))'),
    ("gain_from_resizing", "What this size loses of that",
     "IF(best_size_npv=0,0,(best_size_npv-project_npv)/ABS(best_size_npv))"),
)  # fmt: skip


def draw_facts(builder: Builder) -> None:
    for name, label, formula in _FACTS:
        builder.sentence(name, label, formula)
    builder.verdict_page.heading("Months that the verdict names, so far")
    builder.verdict_page.table(_NAMED)
    builder.verdict_page.row += 1
