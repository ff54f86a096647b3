"""The Figures sheet: the plan's totals and ratios, each a formula."""

from xlcalc.appraisal.methods.business.inputs import INSTALMENTS, PRICE_NAME
from xlcalc.arrays import MONTHS
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._loan import LEVEL_PAYMENT, draw_cover
from xlcalc.templating.layouts._years import payback_formula, present_worth_formula, simple_payback_formula
from xlcalc.templating.layouts.business.capacity import crop_total
from xlcalc.templating.page import Page


def _full_year(page: Page) -> None:
    page.heading("A full year, at year 1's prices")
    page.result("area", 'IF(dryer_area="",best_area,dryer_area)')
    page.result("best_area", None, "At the last run.")
    page.result("processed_mass", "SUM(month_processed)")
    page.result("dried_mass", "SUM(month_dried)")
    page.result("turned_away_share", "SUM(month_turned_away)/SUM(month_offered)")
    page.result("fuel_burnt", "SUM(month_backup_water)*fuel_per_water")
    page.result("annual_sales", "SUM(month_sales)", bold=True)
    page.line("Less: fresh crop", crop_total("raw_cost"), "annual_raw_cost", "¤")
    page.line("Less: labour, packaging, fuel", "SUM(month_variable_cost)-annual_raw_cost", "annual_handling", "¤")
    page.line("Contribution", "annual_sales-SUM(month_variable_cost)", "contribution", "¤")
    overheads = "annual_labour+annual_cost+upkeep*investment"
    page.line("Less: overheads", overheads, "annual_overheads", "¤", note="Salaries, upkeep and other yearly costs.")
    page.result("operating_surplus", "contribution-annual_overheads", bold=True)
    wear = "SUMPRODUCT(asset_cost/asset_life)"
    page.line("Less: depreciation", wear, "annual_wear", "¤", note="Each item's whole cost, over its life.")
    page.result("net_income", "operating_surplus-annual_wear", bold=True)
    page.result("total_annual_cost", "annual_sales-net_income")
    page.line("Interest in year 1", "INDEX(debt_interest,2)", "first_interest", "¤")
    mass = crop_total("priced_mass")
    cost = f'IF({mass}>0,(total_annual_cost+first_interest)/{mass},"none")'
    page.result("cost_per_kg", cost, "With depreciation and year 1's interest.")
    even = 'IF(contribution>0,(annual_overheads+annual_wear+first_interest)/contribution*processed_mass,"never")'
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
    page.line("Loan payment, after the grace", LEVEL_PAYMENT, "level_payment", "¤ a year")
    draw_cover(page, "debt", "debt_available", "debt_loan_payment")
    page.result("lowest_cash", "MIN(first_cash)")


def _returns(page: Page) -> None:
    page.heading("The project, before any grant, loan or income tax")
    salvage = 'IF(salvage="",INDEX(wear_life_left,years+1),salvage*investment)'
    page.line("Salvage at the end", salvage, "salvage_amount", "¤")
    page.result("project_npv", "SUM(return_present_worth)", bold=True)
    page.result("project_irr", "project_irr_found")
    page.result("project_irr_roots", None, "At the last run.")
    page.line("Present worth of the costs", present_worth_formula("return_costs"), "costs_worth", "¤")
    page.result(
        "benefit_cost_ratio", f'IF(costs_worth=0,"none",{present_worth_formula("return_benefits")}/costs_worth)'
    )
    simple = simple_payback_formula("investment", "operating_surplus")
    page.result("simple_payback_years", simple, "The investment over a full year's surplus.")
    whole = payback_formula("return_so_far", "return_repaid")
    page.result("payback_years", whole, "Income less all costs so far reaches zero.")
    page.line("Present worth of the income", present_worth_formula("profit_sales"), "sales_worth", "¤")
    price = 'IF(earns_by="sale",{sale},IF(earns_by="fee",{fee},{gain}))'.format(**PRICE_NAME)
    even = f'IF(sales_worth>0,(1-project_npv/sales_worth)*{price},"none")'
    page.result("break_even_price", even, "It brings the net present value to zero.")
    page.heading("For the owners, after grant, loan and tax")
    page.result("life_cycle_savings", present_worth_formula("return_own_cash_flow"))
    page.result("irr", "irr_found")
    page.result("irr_roots", None, "At the last run.")


def draw_timing(page: Page) -> None:
    """Draw the small figures that the statements need."""
    opens = 'IF(start_month="",IFERROR(MATCH(1,calendar_opens,0),1),MATCH(start_month,month_name,0))'
    page.line("First month of trading", opens, "opening_month")
    page.line("Buyers pay after", 'IF(earns_by="sale",sales_delay,0)', "payment_delay", "months")
    unpaid = f"IF(annual_sales>0,1-INDEX(cycle_sold,{len(MONTHS)}-payment_delay)/MAX(cycle_sold),0)"
    page.line("Income unpaid at a year's end", unpaid, "unpaid_share", "", "0.0%")
    count = "+".join(f'{number}*(instalments="{word}")' for word, number in INSTALMENTS.items())
    page.line("Instalments in a year", count, "instalment_count")
    page.line("Investment not granted", "IF(investment>0,1-grant_amount/investment,1)", "not_granted", "", "0.0%")
    gain = "salvage_amount-INDEX(sheet_fixed_assets,years+1)-INDEX(profit_losses_carried,years+1)"
    page.line("Tax on the salvage", f"income_tax*MAX({gain},0)", "tax_on_salvage", "¤")


def draw_figures(builder: Builder) -> None:
    page = builder.page("Figures", (40, 17, 19, 44)).top("The plan in figures", "Formulas throughout.", "run_banner")
    for section in (_full_year, _finance, _returns):
        section(page)
