"""The Figures sheet: the plan's totals and ratios, each a formula."""

from xlcalc.appraisal.methods.business.calculation import PRICE_STEPS
from xlcalc.appraisal.methods.business.choices import PRICE_NAME
from xlcalc.appraisal.methods.business.statements import NO_CASH
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._years import payback_formula, present_worth_formula, simple_payback_formula
from xlcalc.templating.layouts.business.capacity import crop_total
from xlcalc.templating.layouts.business.prices import tied_up_cost
from xlcalc.templating.layouts.business.timeline import first_month_where
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table

_OWED = "[multiple]*annual_owed"
# fmt: off
_PRICE_SEARCH = Table("even", PRICE_STEPS + 1, (
    Column("multiple", "Multiple of the price", "", "0.000000",
           "IF([slope-1]>0,[multiple-1]-[worth-1]/[slope-1],[multiple-1])", "1"),
    Column("waiting", "Cost of the money tied up", "¤", formula=tied_up_cost("working_capital_used", _OWED)),
    Column("worth", "Net present value", "¤",
           formula="project_npv+([multiple]-1)*sales_worth-[waiting]+tied_up_worth"),
    Column("slope", "Its slope", "¤", formula="sales_worth-SUMPRODUCT(factor_waiting*annual_owed*factor_sold*"
           f"({_OWED}*factor_sold>working_capital_used*factor_capital))"),
))
# fmt: on


def _full_year(page: Page) -> None:
    page.heading("A full year, at the prices typed")
    page.result("area", 'IF(dryer_area="",IF(is_exact,best_area,best_area_tried),dryer_area)')
    page.result("best_area", None, "At the last run. Otherwise the best on the sheet Sizes is taken.")
    page.line(
        "Nothing has changed since that run", "AND(ISNUMBER(best_area),input_changes=0)", "is_exact", "", "General"
    )
    page.result("processed_mass", "SUM(month_processed)")
    page.result("dried_mass", "SUM(month_dried)")
    page.result("turned_away_share", "IF(SUM(month_offered)=0,0,SUM(month_turned_away)/SUM(month_offered))")
    page.result("fuel_burnt", "SUM(month_backup_water)*fuel_per_water")
    co2 = 'IF(fuel_burnt=0,0,IF(ISNUMBER(fuel_emission),fuel_burnt*fuel_energy_used*fuel_emission/10^6,"not known"))'
    page.result("co2_emitted", co2, "From that fuel alone.")
    wages = "SUM(month_taken)*labour_cost+annual_labour+SUM(own_wages)"
    days = f'IF(daily_wage="",SUMIF(month_processed,">0",month_days),({wages})/daily_wage)'
    page.result("work_days", days, "Wages over a day's wage; or else one person, in each month of work.")
    page.line("Sales or fees", "SUM(month_sales)", "annual_crop_sales", "¤")
    page.line("Your own lines of income", 'SUMIF(own_side,"income",own_total)', "annual_own_income", "¤")
    page.result("annual_sales", "annual_crop_sales+annual_own_income", bold=True)
    page.line("Less: fresh crop", crop_total("raw_cost"), "annual_raw_cost", "¤")
    page.line("Less: labour, packaging, fuel", "SUM(month_variable_cost)-annual_raw_cost", "annual_handling", "¤")
    overheads = "annual_labour+annual_cost+upkeep*investment"
    page.line("Less: overheads", overheads, "annual_overheads", "¤", note="Salaries, upkeep and other yearly costs.")
    page.line("Less: your own lines of cost", 'SUMIF(own_side,"cost",own_total)', "annual_own_costs", "¤")
    surplus = "annual_sales-SUM(month_variable_cost)-annual_overheads-annual_own_costs"
    page.result("operating_surplus", surplus, bold=True)
    wear = "SUMPRODUCT(asset_cost/asset_life)"
    page.line("Less: depreciation", wear, "annual_wear", "¤", note="Each item's whole cost, over its life.")
    page.result("net_income", "operating_surplus-annual_wear", bold=True)
    page.result("total_annual_cost", "annual_sales-net_income")
    page.line("Interest in year 1", "INDEX(debt_interest,2)", "first_interest", "¤")
    mass = crop_total("priced_mass")
    cost = f'IF({mass}>0,(total_annual_cost+first_interest)/{mass},"none")'
    page.result("cost_per_kg", cost, "With depreciation and year 1's interest.")
    by_output = '(own_basis<>"year")*(own_basis<>"working month")'
    own = f'SUMPRODUCT(own_total*((own_side="income")-(own_side="cost"))*{by_output})'
    contribution = f"annual_crop_sales-SUM(month_variable_cost)+{own}"
    page.line("Contribution", contribution, "contribution", "¤", note="The income and costs that follow the kg.")
    mass = "MAX(contribution-net_income+first_interest,0)/contribution*processed_mass"
    even = f'IF(is_priced=0,"none",IF(contribution>0,{mass},"never"))'
    page.result("break_even_mass", even, "It covers overheads, depreciation and that interest.")


def _finance(page: Page) -> None:
    page.heading("Cost and means of finance")
    page.result("investment", "SUM(asset_cost)")
    needed = 'IF(working_capital="",MAX(cycle_tied_up),working_capital)'
    page.result("working_capital_used", needed, "Unless given: the most that is laid out ahead of sales.")
    page.result("project_cost", "investment+working_capital_used", bold=True)
    page.result("grant_amount", "MIN(grant+grant_share*investment,investment)")
    page.result("own_funds", "(project_cost-grant_amount)*down_payment")
    page.result("loan_amount", "project_cost-grant_amount-own_funds")
    page.result("loan_fee_amount", "loan_amount*loan_fee", "The owners pay it, on top of their own funds.")
    page.result("instalment", 'IF(loan_amount>0,loan_amount*unit_instalment,"no loan")')
    page.result("effective_loan_rate", 'IF(loan_amount>0,search_found,"no loan")', "What the borrower truly pays.")
    note = "What is available for the loan, over its payments."
    page.result("min_dscr", 'IF(COUNT(debt_dscr)>0,MIN(debt_dscr),"no loan")', note, bold=True)
    average = 'SUMIF(debt_loan_payment,">0",debt_for_loan)/SUM(debt_loan_payment)'
    page.result("average_dscr", f'IF(COUNT(debt_dscr)>0,{average},"no loan")')
    page.result(
        "lowest_cash", "IF(has_credit_line=1,MAX(lowest_balance,0),lowest_balance)", "In any month of the term."
    )
    page.result("lowest_cash_month", first_month_where(f"<=lowest_balance+{-NO_CASH}"))
    page.result("first_short_month", f'IF(lowest_balance<{NO_CASH},{first_month_where(f"<{NO_CASH}")},"none")')
    page.result("peak_credit", 'IF(has_credit_line=1,MAX(-lowest_balance,0),"no line")')


def _returns(page: Page) -> None:
    page.heading("The project, before any grant, loan or income tax")
    salvage = 'IF(salvage="",INDEX(wear_life_left,years+1),salvage*investment*INDEX(factor_capital,years+1))'
    page.line("Salvage at the end", salvage, "salvage_amount", "¤")
    page.result("project_npv", "SUM(return_present_worth)", bold=True)
    page.result("project_irr", "project_irr_found")
    page.result("project_irr_roots", None, "At the last run.")
    page.result(
        "benefit_cost_ratio", f'IF(costs_worth=0,"none",{present_worth_formula("return_benefits")}/costs_worth)'
    )
    simple = simple_payback_formula("investment", "operating_surplus")
    page.result("simple_payback_years", simple, "The investment over a full year's surplus.")
    whole = payback_formula("return_so_far", "return_repaid")
    page.result("payback_years", whole, "Income less all costs so far reaches zero.")
    price = 'IF(earns_by="sale",{sale},IF(earns_by="fee",{fee},{gain}))'.format(**PRICE_NAME)
    even = f'IF(MIN(even_slope)>0,INDEX(even_multiple,{_PRICE_SEARCH.rows})*{price},"none")'
    page.result("break_even_price", even, "It brings the same work's net present value to zero.")
    page.result("npv_as_trials", None, "At the last run, with a drying efficiency of 8%.")
    page.heading("For the owners, after grant, loan and tax")
    page.result("life_cycle_savings", present_worth_formula("return_own_cash_flow"))
    page.result("irr", "irr_found")
    page.result("irr_roots", None, "At the last run.")


def draw_money_workings(page: Page) -> None:
    """Draw the small figures that the statements and the results need."""
    page.heading("Grant, salvage and present worths")
    page.line("Investment not granted", "IF(investment>0,1-grant_amount/investment,1)", "not_granted", "", "0.0%")
    gain = "salvage_amount-INDEX(sheet_fixed_assets,years+1)-INDEX(profit_losses_carried,years+1)"
    page.line("Tax on the salvage", f"income_tax*MAX({gain},0)", "tax_on_salvage", "¤")
    page.line("Present worth of the costs", present_worth_formula("return_costs"), "costs_worth", "¤")
    page.line("Present worth of the sales", "annual_crop_sales*sold_worth", "sales_worth", "¤")
    page.line(
        "Present cost of the money tied up", tied_up_cost("working_capital_used", "annual_owed"), "tied_up_worth", "¤"
    )
    page.heading("Search for the break-even price, since buyers owe more as it rises")
    page.table(_PRICE_SEARCH)


def draw_figures(builder: Builder) -> None:
    page = builder.page("Figures", (44, 17, 24, 50))
    page.top("The plan in figures", "Formulas throughout.", "run_banner").hide()
    for section in (_full_year, _finance, _returns):
        section(page)
