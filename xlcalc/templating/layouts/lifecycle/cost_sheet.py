"""The Cost analysis sheet: from the simulated heat to every economic result."""

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.lifecycle.inputs import BY_THE_HOUR, TODAYS_PRICES
from xlcalc.appraisal.methods.lifecycle.outputs import AIR_OUTPUTS
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._fuel import emission_formula, heat_formula
from xlcalc.templating.layouts._loan import LEVEL_PAYMENT
from xlcalc.templating.layouts._years import payback_formula, simple_payback_formula
from xlcalc.templating.layouts.lifecycle.tables import FACTOR_ROWS
from xlcalc.templating.page import Page

_RATE, _FACTOR = "0.00%", "#,##0.0000"


def _factor(series: str) -> str:
    return f"INDEX(factor_worth,{list(FACTOR_ROWS).index(series) + 1})"


def _if_blank(optional: str, otherwise: str) -> str:
    return f'IF({optional}="",{otherwise},{optional})'


def _array(page: Page) -> None:
    page.heading("The array")
    for name in ("area", "modules", *(output.name for output in AIR_OUTPUTS)):
        page.result(name)


def _capital(page: Page) -> None:
    page.heading("Investment and finance")
    page.result("investment", "area_cost*area+fixed_cost", bold=True)
    page.result("grant_amount", "MIN(grant+grant_share*investment,investment)")
    page.line("Investment less grant", "investment-grant_amount", "net_investment", "¤")
    page.line("Down payment", "net_investment*down_payment", "down_amount", "¤")
    page.result("own_funds", "down_amount")
    page.result("loan_amount", "net_investment-down_amount")
    page.line("Loan payment, after the grace", LEVEL_PAYMENT, "level_payment", "¤ a year")
    page.line("Salvage value", "salvage*investment*general_uplift^years", "salvage_amount", "¤")
    page.line("Income tax rate, combined", "income_tax+state_tax-income_tax*state_tax", "combined_tax", "", _RATE)
    page.line("Of which on business items", 'IF(commercial="yes",combined_tax,0)', "business_tax", "", _RATE)
    page.line(
        "Depreciation, if straight-line",
        'IF(commercial="yes",net_investment/depreciation_years,0)',
        "yearly_depreciation",
        "¤ a year",
    )


def _fuel_prices(page: Page) -> None:
    for label, name, rate in (
        ("in general", "general", "inflation"),
        ("of fuel", "fuel", "fuel_inflation"),
        ("of backup fuel", "backup", "backup_inflation_used"),
    ):
        uplift = f"IF({TODAYS_PRICES.formula},1+{rate},1)"
        page.line(f"Year 1's prices {label}, over those typed", uplift, f"{name}_uplift", "", _FACTOR)
    heat = heat_formula("fuel_energy", "fuel_type", "fuel_unit")
    page.line("Heat in the fuel", heat, "fuel_energy_used", "MJ per {fuel}", DECIMAL)
    page.line("Fuel price, by its heat", "fuel_price*1000/fuel_energy_used", "fuel_price_used", "¤ per GJ", DECIMAL)
    page.line("Backup fuel", _if_blank("backup_fuel_type", 'fuel_type&""'), "backup_type_used", "", "General")
    page.line("It is bought by the", _if_blank("backup_fuel_unit", "fuel_unit"), "backup_unit_used", "", "General")
    alike = 'AND(backup_fuel_energy="",backup_unit_used=fuel_unit,backup_type_used=fuel_type&"")'
    page.line("Its heat is that of the fuel", f'IF({alike},"yes","no")', "backup_is_alike", "", "General")
    own = heat_formula("backup_fuel_energy", "backup_type_used", "backup_unit_used")
    page.line(
        "Heat in the backup fuel",
        f'IF(backup_is_alike="yes",fuel_energy_used,{own})',
        "backup_energy_used",
        "MJ per {backup_fuel}",
        DECIMAL,
    )
    price = 'IF(backup_fuel_price="",fuel_price_used,backup_fuel_price*1000/backup_energy_used)'
    page.line("Backup fuel price, by its heat", price, "backup_price_used", "¤ per GJ", DECIMAL)


def _first_year(page: Page) -> None:
    page.heading("Year 1")
    page.result("annual_load", "SUM(month_load)")
    page.result("annual_solar", "SUM(month_solar)")
    page.result("annual_solar_fraction", "annual_solar/annual_load")
    _fuel_prices(page)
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
    saved = '(conventional_burnt-IF(backup_type_used=fuel_type&"",backup_burnt,0))*1000/fuel_energy_used'
    page.result("fuel_saved", saved)
    page.line("Fuel bill, fuel alone", "conventional_burnt*fuel_price_used*fuel_uplift", "first_conventional_fuel", "¤")
    page.line("Fuel bill, solar with backup", "backup_burnt*backup_price_used*backup_uplift", "first_backup_fuel", "¤")
    page.line("Upkeep and insurance", "upkeep*investment*general_uplift", "first_upkeep", "¤")
    page.line("Property tax", "property_tax*investment*general_uplift", "first_property_tax", "¤")


def _benefits(page: Page) -> None:
    page.heading("Other benefits and costs in year 1")
    page.line("Dried crop", "SUM(month_wet_mass)-SUM(month_water)", "dried_crop", "kg")
    gain = "dried_crop*crop_price*(spoilage_avoided+price_premium)*general_uplift"
    page.line("Gain over open-sun drying, on the whole crop", gain, "whole_crop_gain", "¤")
    share = "IF(N(backup_fuel_price)>0,1,annual_solar_fraction)"
    page.line(
        "Share of the crop that is dried", share, "dried_share", "", "0.0%", "The sun's, unless backup heat is priced."
    )
    page.line("Gain over open-sun drying", "whole_crop_gain*dried_share", "crop_benefit", "¤")
    page.line("Simulated hour by hour", f'IF({BY_THE_HOUR.formula},"yes","no")', "by_the_hour", "", "General")
    counted = 'IF(by_the_hour="yes",fan_energy,0)'
    page.line(
        "Array's fan energy counted", counted, "fan_energy_counted", "kWh", note="The published method counts none."
    )
    page.line("Electricity for fans", "fan_energy_counted+fan_power*fan_hours", "electricity_used", "kWh")
    factor = _if_blank("emission_factor", emission_formula("fuel_type", "0"))
    page.line("Emission factor, fuel", factor, "fuel_emission", "kg per GJ", "0.0")
    page.line(
        "Emission factor, backup",
        emission_formula("backup_fuel_type", "fuel_emission"),
        "backup_emission",
        "kg per GJ",
        "0.0",
    )
    emitted = "conventional_burnt*fuel_emission-backup_burnt*backup_emission-electricity_used*grid_emission_factor"
    page.result("co2_avoided", f'IF(AND(fuel_type="",emission_factor=""),"no fuel chosen",({emitted})/1000)')
    page.line("Carbon income", "N(co2_avoided)*carbon_price*general_uplift", "carbon_income", "¤")
    page.line("Fan electricity", "electricity_used*electricity_price*general_uplift", "fan_cost", "¤")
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
    whole = payback_formula("detail_recovered", "detail_whole_payback")
    page.result("payback_years", whole, "Solar savings from year 1 reach the investment.", bold=True)
    page.line("Year 1's savings before loan and tax",
              "first_conventional_fuel-first_backup_fuel+first_other_benefits-first_upkeep-first_property_tax",
              "first_net_savings", "¤")  # fmt: skip
    simple = simple_payback_formula("net_investment", "first_net_savings")
    page.result("simple_payback_years", simple, "The investment over those savings.")
    equity = payback_formula("year_cumulative_cash_flow", "detail_equity_payback")
    page.result("equity_payback_years", equity, "The cumulative cash flow reaches zero.")
    discounted = payback_formula("year_cumulative_present_worth", "detail_discounted_payback")
    page.result("discounted_payback_years", discounted, "The cumulative present worth reaches zero.")


def _cross_check(page: Page) -> None:
    after_tax, general = "(1-business_tax)", _factor("General inflation")
    paid, whole = _factor("Loan payments made"), _factor("Whole loan")
    page.heading("Cross-check by P1 and P2, from the factors on Workings")
    page.result("p1_factor", f"{after_tax}*{_factor('Conventional fuel')}")
    page.line("The same for the backup fuel", f"{after_tax}*{_factor('Backup fuel')}", "backup_factor", "", _FACTOR)
    page.line("The same for other benefits", f"{after_tax}*{general}", "general_factor", "", _FACTOR)
    page.line("Level payments made in the term", "MIN(loan_years,years)-MIN(grace_years,years)", "payments_made")
    page.line("Level payment on a loan of 1", f"1/{whole}", "payment_factor", "", _FACTOR)
    page.line(
        "Present worth of 1 after the grace", "1/(1+discount_rate)^MIN(grace_years,years)", "grace_factor", "", _FACTOR
    )
    payments = f"loan_rate*{_factor('Years of grace')}+payment_factor*{paid}*grace_factor"
    page.line("Payments on a loan of 1", payments, "payments_factor", "", _FACTOR)
    repaid = f"payments_factor+payment_factor*{_factor('Loan left at the end')}/(1+discount_rate)^years"
    page.line("Cost of repaying a loan of 1", repaid, "repayment_factor", "", _FACTOR)
    interest = f"payments_factor-(payment_factor-loan_rate)*{_factor('Principal repaid')}*grace_factor"
    page.line("Of which interest", interest, "interest_factor", "", _FACTOR)
    declining = f"depreciation_rate*{_factor('Declining balance')}+((1-depreciation_rate)/(1+discount_rate))^years"
    written_off = f'IF(depreciation_rate="",{_factor("Depreciation")}/depreciation_years,{declining})'
    page.line("Depreciation of 1", written_off, "depreciation_factor", "", _FACTOR)
    capital = (
        "down_payment+(1-down_payment)*(repayment_factor-combined_tax*interest_factor)-business_tax*depreciation_factor"
    )
    page.line("Cost of financing and depreciating 1", capital, "capital_factor", "", _FACTOR)
    running = f"({after_tax}*upkeep+(1-combined_tax)*property_tax)*{general}"
    page.line("Upkeep and property tax on 1, as typed", running, "running_factor", "", _FACTOR)
    page.line("Salvage on 1, as typed", f"{after_tax}*salvage/(1+discount_rate)^years", "salvage_factor", "", _FACTOR)
    holding = "running_factor*general_uplift-salvage_factor*general_uplift^years"
    page.line("Upkeep and property tax less salvage, on 1", holding, "holding_factor", "", _FACTOR)
    page.line(
        "Life-cycle cost of owning", "capital_factor*net_investment+holding_factor*investment", "ownership_cost", "¤"
    )
    page.result("p2_factor", 'IF(investment>0,ownership_cost/investment,"none")')
    gross = "p1_factor*first_conventional_fuel-backup_factor*first_backup_fuel+general_factor*first_other_benefits"
    page.line("Life-cycle savings by the factors", f"{gross}-ownership_cost", "savings_by_factors", "¤", bold=True)


def _for_other_arrays(page: Page) -> None:
    page.heading("The savings of any other array, for the area sweep")
    electricity = "electricity_price+grid_emission_factor/1000*carbon_price"
    for label, formula, name in (
        ("Fuel that 1 MJ saves in year 1", "backup_price_used*backup_uplift/backup_efficiency_used/1000", "heat_fuel"),
        ("Its CO2", "backup_emission/1000*carbon_price*general_uplift/backup_efficiency_used/1000", "heat_carbon"),
        ("Its gain in the crop", "IF(N(backup_fuel_price)>0,0,whole_crop_gain/annual_load)", "heat_crop"),
        ("Fuel and CO2 of 1 MJ a year", "backup_factor*heat_fuel+general_factor*heat_carbon", "solar_fuel_worth"),
        ("Worth of 1 MJ a year of solar heat", "solar_fuel_worth+general_factor*heat_crop", "solar_heat_worth"),
        ("Cost of 1 kWh a year for the fan", f"general_factor*general_uplift*({electricity})", "fan_energy_worth"),
    ):
        page.line(label, formula, name, "¤", _FACTOR)
    rest = "savings_by_factors+ownership_cost-solar_heat_worth*annual_solar+fan_energy_worth*fan_energy_counted"
    page.line("Savings that do not depend on the array", rest, "savings_with_no_sun", "¤")
    general = _factor("General inflation")
    owning = f"1+(upkeep+property_tax)*general_uplift*{general}-salvage*(general_uplift/(1+discount_rate))^years"
    page.line("Cost of owning 1, before grant, loan and tax", owning, "project_owning_factor", "", _FACTOR)
    hourly = "life_cycle_savings+solar_heat_worth*(hourly_solar_fraction*annual_load-annual_solar)"
    page.result("hourly_savings", f'IF(ISNUMBER(hourly_solar_fraction),{hourly},"none")')


def draw_cost_sheet(builder: Builder) -> None:
    page = builder.page("Cost analysis", (46, 17, 14, 38))
    page.top("Cost analysis", "Formulas throughout. Green italics are simulated values.", "run_banner")
    for section in (_results, _array, _capital, _first_year, _benefits, _cross_check, _for_other_arrays):
        if section is _first_year:
            page.print_to_here()
        section(page)
