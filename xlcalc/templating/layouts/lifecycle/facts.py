"""What the verdict needs beyond the results, as formulas. `methods.lifecycle.verdict` has the same in Python."""

from xlcalc.appraisal.methods.lifecycle.sweep import SHOWN_ROWS
from xlcalc.appraisal.methods.lifecycle.verdict import HEAT_OF_A_SQUARE_METRE, UPPER_BOUND
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts.lifecycle.tables import JUDGED

_BETTER = (
    "AND(ABS(sweep_best_area/area-1)>0.005,MAX(ranked_savings)>MAX(life_cycle_savings,0),"
    "INDEX(sweep_project_npv,MATCH(MAX(ranked_savings),ranked_savings,0))>0)"
)
_NONE_PAYS = f"AND(MAX(ranked_project_npv)<=0,MAX(ranked_project_npv)>INDEX(sweep_project_npv,{SHOWN_ROWS}))"
_IF_TODAYS = (
    "life_cycle_savings+p1_factor*first_conventional_fuel*fuel_inflation"
    "-backup_factor*first_backup_fuel*backup_inflation_used+general_factor*first_other_benefits*inflation"
    "-investment*(running_factor*inflation-salvage_factor*((1+inflation)^years-1))"
)
_AT_INFLATION = (
    "first_conventional_fuel*(general_factor*general_uplift/fuel_uplift-p1_factor)"
    "-judged_backup_fuel*(general_factor*general_uplift/backup_uplift-backup_factor)"
)
_SCALE = "MAX(ABS(life_cycle_savings),investment)"
_HEAT = f"{HEAT_OF_A_SQUARE_METRE:g}*fuel_price_used/furnace_efficiency"
_FACTS = (
    ("heat_overstated", "MJ a year by which the monthly method is high",
     f"IF({UPPER_BOUND.formula},annual_solar-hourly_solar_fraction*annual_load,0)"),
    ("judged_npv", "The project's gain, less that", "project_npv-heat_overstated*solar_heat_worth/(1-business_tax)"),
    ("judged_savings", "The owners' gain, less that", "life_cycle_savings-heat_overstated*solar_heat_worth"),
    ("judged_cover", "The least debt cover", 'IF(COUNT(judging_dscr)>0,MIN(judging_dscr),"no loan")'),
    ("first_uncovered_year", "The first year that is not covered", "MIN(judging_short)"),
    ("judged_cash", "The least cash", "MIN(judging_cash)"),
    ("another_area_pays", "Another area pays, and does better", f'IFERROR(IF({_BETTER},"yes","no"),"no")'),
    ("sweep_is_rising", "The largest area of the sweep is its best",
     f'IFERROR(IF(sweep_best_area=INDEX(sweep_area,{SHOWN_ROWS}),"yes","no"),"no")'),
    ("no_size_pays", "The project loses at every size", f'IF({_NONE_PAYS},"yes","no")'),
    ("gain_with_no_sun", "What the backup heat gains with no sun", "savings_with_no_sun/(1-business_tax)"),
    ("collector_npv", "What the collector adds to that",
     "judged_npv-gain_with_no_sun+project_owning_factor*fixed_cost"),
    ("backup_share", "The first, over the project's gain", "IF(judged_npv=0,0,gain_with_no_sun/ABS(judged_npv))"),
    ("fuel_over_inflation", "Fuel's yearly rise, over inflation's", "(1+fuel_inflation)/(1+inflation)"),
    ("judged_backup_fuel", "Year 1's backup fuel, hour by hour", "first_backup_fuel+heat_overstated*heat_fuel"),
    ("npv_at_inflation", "The project's gain, if fuel follows inflation",
     f"judged_npv+({_AT_INFLATION})/(1-business_tax)"),
    ("savings_at_todays_prices", "The savings, if year 1's prices are today's", _IF_TODAYS),
    ("price_base_effect", "How much that changes them",
     f"IF({_SCALE}>0,ABS(savings_at_todays_prices-life_cycle_savings)/{_SCALE},0)"),
    ("years_of_heat", "Years for a m² to yield its cost in heat, roughly",
     f'IF(fuel_price*area_cost>0,area_cost/({_HEAT}),"none")'),
)  # fmt: skip


def draw_facts(builder: Builder) -> None:
    for name, label, formula in _FACTS:
        builder.sentence(name, label, formula)
    builder.verdict_page.heading("Debt cover and cash, hour by hour")
    builder.verdict_page.table(JUDGED)
    builder.verdict_page.row += 1
