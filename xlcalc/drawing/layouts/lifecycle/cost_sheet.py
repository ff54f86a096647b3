"""The Cost analysis sheet: from the simulated heat to every economic result."""

from xlcalc.appraisal.method import DECIMAL
from xlcalc.drawing.builder import Builder
from xlcalc.drawing.layouts._years import lasting_payback
from xlcalc.drawing.layouts.lifecycle.tables import FACTOR_ROWS
from xlcalc.drawing.page import Page

_RATE, _FACTOR = "0.00%", "#,##0.0000"


def _factor(series: str) -> str:
    return f"INDEX(factor_worth,{list(FACTOR_ROWS).index(series) + 1})"


def _if_blank(optional: str, otherwise: str) -> str:
    return f'IF({optional}="",{otherwise},{optional})'


def _emission(fuel: str, otherwise: str) -> str:
    return f'IF({fuel}="",{otherwise},INDEX(fuel_emission_factors,MATCH({fuel},list_fuel_type,0)))'


def _capital(page: Page) -> None:
    page.heading("Investment and finance")
    page.result("area")
    page.result("modules")
    page.result("investment", "area_cost*area+fixed_cost", bold=True)
    page.result("grant_amount", "MIN(grant+grant_share*investment,investment)")
    page.line("Investment less grant", "investment-grant_amount", "net_investment", "¤")
    page.line("Down payment", "net_investment*down_payment", "down_amount", "¤")
    page.line("Loan", "net_investment-down_amount", "loan_amount", "¤")
    page.line("Loan payment", "-PMT(loan_rate,loan_years,loan_amount)", "level_payment", "¤ a year")
    page.line("Salvage value", "salvage*investment", "salvage_amount", "¤")
    page.line("Income tax rate, combined", "income_tax+state_tax-income_tax*state_tax", "combined_tax", "", _RATE)
    page.line("Of which on business items", 'IF(commercial="yes",combined_tax,0)', "business_tax", "", _RATE)
    page.line(
        "Depreciation", 'IF(commercial="yes",net_investment/depreciation_years,0)', "yearly_depreciation", "¤ a year"
    )


def _first_year(page: Page) -> None:
    page.heading("Year 1")
    page.result("annual_load", "SUM(month_load)")
    page.result("annual_solar", "SUM(month_solar)")
    page.result("annual_solar_fraction", "annual_solar/annual_load")
    page.line(
        "Backup fuel price", _if_blank("backup_fuel_price", "fuel_price"), "backup_price_used", "¤ per GJ", DECIMAL
    )
    page.line(
        "Backup efficiency", _if_blank("backup_efficiency", "furnace_efficiency"), "backup_efficiency_used", "", _RATE
    )
    page.line(
        "Backup inflation",
        _if_blank("backup_fuel_inflation", "fuel_inflation"),
        "backup_inflation_used",
        "a year",
        _RATE,
    )
    page.line("Fuel burnt, fuel alone", "annual_load/1000/furnace_efficiency", "conventional_burnt", "GJ", DECIMAL)
    backup = "(annual_load-annual_solar)/1000/backup_efficiency_used"
    page.line("Fuel burnt, solar with backup", backup, "backup_burnt", "GJ", DECIMAL)
    page.line("Fuel bill, fuel alone", "conventional_burnt*fuel_price", "first_conventional_fuel", "¤")
    page.line("Fuel bill, solar with backup", "backup_burnt*backup_price_used", "first_backup_fuel", "¤")
    page.line("Upkeep and insurance", "upkeep*investment", "first_upkeep", "¤")
    page.line("Property tax", "property_tax*investment", "first_property_tax", "¤")


def _benefits(page: Page) -> None:
    page.heading("Other benefits and costs in year 1")
    page.line("Dried crop", "SUM(month_wet_mass)-SUM(month_water)", "dried_crop", "kg")
    page.line(
        "Gain over open-sun drying", "dried_crop*crop_price*(spoilage_avoided+price_premium)", "crop_benefit", "¤"
    )
    factor = _if_blank("emission_factor", _emission("fuel_type", "0"))
    page.line("Emission factor, fuel", factor, "fuel_emission", "kg per GJ", "0.0")
    page.line(
        "Emission factor, backup", _emission("backup_fuel_type", "fuel_emission"), "backup_emission", "kg per GJ", "0.0"
    )
    emitted = "conventional_burnt*fuel_emission-backup_burnt*backup_emission-fan_power*fan_hours*grid_emission_factor"
    page.result("co2_avoided", f'IF(AND(fuel_type="",emission_factor=""),"no fuel chosen",({emitted})/1000)')
    page.line("Carbon income", "N(co2_avoided)*carbon_price", "carbon_income", "¤")
    page.line("Fan electricity", "fan_power*fan_hours*electricity_price", "fan_cost", "¤")
    page.line("Other benefits, net", "crop_benefit+carbon_income-fan_cost", "first_other_benefits", "¤")


def _results(page: Page) -> None:
    level = _factor("Level, over the term")
    page.heading("Results, at present worth and after tax")
    page.result("life_cycle_savings", "SUM(year_present_worth)", "The sum of the yearly table.", bold=True)
    page.result("conventional_life_cycle_cost", "p1_factor*first_conventional_fuel")
    page.result("solar_life_cycle_cost", "conventional_life_cycle_cost-life_cycle_savings", "Net of other benefits.")
    page.result("annualised_cost", f"solar_life_cycle_cost/{level}")
    page.result("annualised_savings", f"life_cycle_savings/{level}")
    heat_cost = f'IF(annual_solar>0,(ownership_cost+general_factor*fan_cost)/{level}/(annual_solar/1000),"none")'
    page.result("levelised_heat_cost", heat_cost, "Owning and the fan, over the solar heat used.")
    page.result("levelised_fuel_cost", f"conventional_life_cycle_cost/{level}/(annual_load/1000)")
    page.result("irr", "irr_found", "Of the cash flow, after the loan and tax.")
    page.result("irr_roots", None, "At the last run.")
    page.heading("Paybacks: each is the last time that its running total turns positive")
    whole = lasting_payback("detail_recovered", "detail_whole_payback")
    page.result("payback_years", whole, "Solar savings from year 1 reach the investment.", bold=True)
    page.line("Year 1's savings before loan and tax",
              "first_conventional_fuel-first_backup_fuel+first_other_benefits-first_upkeep-first_property_tax",
              "first_net_savings", "¤")  # fmt: skip
    simple = (
        "IF(first_net_savings>0,net_investment/first_net_savings,IF(AND(net_investment=0,first_net_savings=0),"
        '0,"never"))'
    )
    page.result("simple_payback_years", simple, "The investment over those savings.")
    equity = lasting_payback("year_cumulative_cash_flow", "detail_equity_payback")
    page.result("equity_payback_years", equity, "The cumulative cash flow reaches zero.")
    discounted = lasting_payback("year_cumulative_present_worth", "detail_discounted_payback")
    page.result("discounted_payback_years", discounted, "The cumulative present worth reaches zero.")


def _cross_check(page: Page) -> None:
    after_tax, general = "(1-business_tax)", _factor("General inflation")
    paid, whole = _factor("Loan payments made"), _factor("Whole loan")
    page.heading("Cross-check by P1 and P2, from the factors on Workings")
    page.result("p1_factor", f"{after_tax}*{_factor('Conventional fuel')}")
    page.line("The same for the backup fuel", f"{after_tax}*{_factor('Backup fuel')}", "backup_factor", "", _FACTOR)
    page.line("The same for other benefits", f"{after_tax}*{general}", "general_factor", "", _FACTOR)
    repaid = f"({paid}+{_factor('Loan left at the end')}/(1+discount_rate)^years)/{whole}"
    page.line("Cost of repaying a loan of 1", repaid, "repayment_factor", "", _FACTOR)
    interest = f"{paid}/{whole}-(1/{whole}-loan_rate)*{_factor('Principal repaid')}"
    page.line("Of which interest", interest, "interest_factor", "", _FACTOR)
    capital = (
        "down_payment+(1-down_payment)*(repayment_factor-combined_tax*interest_factor)"
        f"-business_tax*{_factor('Depreciation')}/depreciation_years"
    )
    page.line("Cost of financing and depreciating 1", capital, "capital_factor", "", _FACTOR)
    holding = (
        f"({after_tax}*upkeep+(1-combined_tax)*property_tax)*{general}-{after_tax}*salvage/(1+discount_rate)^years"
    )
    page.line("Upkeep and property tax less salvage, on 1", holding, "holding_factor", "", _FACTOR)
    page.line(
        "Life-cycle cost of owning", "capital_factor*net_investment+holding_factor*investment", "ownership_cost", "¤"
    )
    page.result("p2_factor", 'IF(investment>0,ownership_cost/investment,"none")')
    gross = "p1_factor*first_conventional_fuel-backup_factor*first_backup_fuel+general_factor*first_other_benefits"
    page.line("Life-cycle savings by the factors", f"{gross}-ownership_cost", "savings_by_factors", "¤", bold=True)
    worth = "(backup_factor*backup_price_used+general_factor*backup_emission/1000*carbon_price)"
    page.line("Worth of 1 MJ a year of solar heat", f"{worth}/backup_efficiency_used/1000", "solar_heat_worth", "¤",
              _FACTOR, "For the area sweep.")  # fmt: skip
    page.line("Savings that do not depend on the area",
              "savings_by_factors+ownership_cost-solar_heat_worth*annual_solar",
              "savings_with_no_sun", "¤", note="For the area sweep.")  # fmt: skip


def draw_cost_sheet(builder: Builder) -> None:
    page = builder.page("Cost analysis", (46, 17, 14, 38))
    page.top("Cost analysis", "Formulas throughout. Green italics are simulated values.", "run_banner")
    for section in (_results, _capital, _first_year, _benefits, _cross_check):
        section(page)
