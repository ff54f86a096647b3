"""The tables of the life-cycle workbook, with their formulas."""

from xlcalc.appraisal.core.method import DECIMAL, PERCENT
from xlcalc.appraisal.methods.lifecycle.inputs import MAX_YEARS
from xlcalc.appraisal.methods.lifecycle.sweep import SHOWN_ROWS
from xlcalc.arrays import MONTHS
from xlcalc.templating.layouts._loan import cover_columns, payment_formula
from xlcalc.templating.layouts._years import DASHED, PLOTTED_YEAR, YEAR, payback_point
from xlcalc.templating.tables import Column, Table

# fmt: off
MONTHLY = Table("month", len(MONTHS), (
    Column("name", "Month", number_format="General", values=MONTHS),
    Column("wet_mass", "Wet crop", "kg", total="sum"),
    Column("water", "Water removed", "kg", total="sum"),
    Column("load", "Heat load", "MJ", total="sum"),
    Column("air_flow", "Dryer's air flow", "kg/s", "#,##0.000"),
    Column("irradiation", "Radiation, horizontal", "MJ/m²/day", "0.0"),
    Column("tilted_irradiation", "Radiation on the collector", "MJ/m²/day", "0.0"),
    Column("loss_coefficient", "Loss coefficient", "W/m²K", "0.00"),
    Column("efficiency", "Array efficiency", "", PERCENT),
    Column("solar", "Solar heat used", "MJ", total="sum"),
    Column("spilled", "Heat spilled", "MJ", total="sum"),
    Column("backup", "Backup heat", "MJ", formula="[load]-[solar]", total="sum"),
    Column("solar_fraction", "Solar fraction", "", PERCENT, 'IF([load]>0,[solar]/[load],"no load")',
           total="annual_solar_fraction", bold=True),
    Column("outlet_temperature", "Hottest outlet air", "°C", "0"),
    Column("flag", "Above the safe temperature", "", "0",
           'IF(AND([load]>0,[outlet_temperature]>safe_temperature),'
           'IF(by_the_hour="yes","tempered","temper the air"),"")'),
), source="monthly")


def _inflating(first_year: str, rate: str = "inflation", year: str = "[year]") -> str:
    return f"{first_year}*(1+{rate})^({year}-1)"


YEARLY = Table("year", MAX_YEARS + 1, (
    YEAR,
    Column("fuel_savings", "Fuel savings", "¤", DASHED, "[detail.conventional_fuel]-[detail.backup_fuel]", "0",
           total="sum"),
    Column("other_benefits", "Other benefits, net", "¤", DASHED, _inflating("first_other_benefits"), "0", total="sum"),
    Column("loan_payment", "Less: loan payment", "¤", DASHED,
           payment_formula("[detail.opening_balance]", "[detail.interest]"), "0",
           total="sum"),
    Column("upkeep", "Less: upkeep", "¤", DASHED, _inflating("first_upkeep"), "0", total="sum"),
    Column("property_tax", "Less: property tax", "¤", DASHED, _inflating("first_property_tax"), "0", total="sum"),
    Column("tax_savings", "Income tax savings", "¤", DASHED,
           "combined_tax*([detail.interest]+[property_tax])"
           "+business_tax*([upkeep]+[detail.depreciation]-[fuel_savings]-[other_benefits])", "0", total="sum"),
    Column("solar_savings", "Solar savings", "¤", DASHED,
           "[fuel_savings]+[other_benefits]-[loan_payment]-[upkeep]-[property_tax]+[tax_savings]", "-down_amount",
           total="sum", bold=True),
    Column("salvage", "Salvage, after tax", "¤", DASHED, "IF([year]=years,salvage_amount*(1-business_tax),0)", "0",
           total="sum"),
    Column("cash_flow", "Cash flow", "¤", DASHED, "[solar_savings]+[salvage]", total="sum"),
    Column("present_worth", "Present worth", "¤", DASHED, "[cash_flow]/(1+discount_rate)^[year]", total="sum",
           bold=True),
    Column("cumulative_cash_flow", "Cumulative cash flow", "¤", DASHED, "[cumulative_cash_flow-1]+[cash_flow]",
           "[cash_flow]"),
    Column("cumulative_present_worth", "Cumulative present worth", "¤", DASHED,
           "[cumulative_present_worth-1]+[present_worth]", "[present_worth]"),
), source="yearly", guard="[year]")

DETAIL = Table("detail", MAX_YEARS + 1, (
    Column("year", "Year", "", "0", "[year.year]"),
    Column("conventional_fuel", "Fuel bill, fuel alone", "¤", DASHED,
           _inflating("first_conventional_fuel", "fuel_inflation"), "0"),
    Column("backup_fuel", "Fuel bill, solar with backup", "¤", DASHED,
           _inflating("first_backup_fuel", "backup_inflation_used"), "0"),
    Column("opening_balance", "Loan, opening", "¤", DASHED, "[loan_balance-1]", "0"),
    Column("interest", "Interest", "¤", DASHED, "[opening_balance]*loan_rate", "0"),
    Column("loan_balance", "Loan, closing", "¤", DASHED,
           "IF([year]<loan_years,[opening_balance]+[interest]-[year.loan_payment],0)", "loan_amount"),
    Column("depreciation", "Depreciation", "¤", DASHED,
           'IF(commercial="no",0,IF(depreciation_rate="",IF([year]<=depreciation_years,yearly_depreciation,0),'
           "[book_value-1]*IF([year]<years,depreciation_rate,1)))", "0"),
    Column("book_value", "Not yet written off", "¤", DASHED, "[book_value-1]-[depreciation]", "net_investment"),
    Column("recovered", "Solar savings less investment, cumulative", "¤", DASHED, "[recovered-1]+[year.solar_savings]",
           "-net_investment"),
    payback_point("whole_payback", "Whole investment repaid at", "recovered"),
    payback_point("equity_payback", "Down payment repaid at", "year.cumulative_cash_flow"),
    payback_point("discounted_payback", "The same, discounted", "year.cumulative_present_worth"),
), source="yearly", guard="[year]")

SWEEP = Table("sweep", SHOWN_ROWS, (
    Column("modules", "Modules"),
    Column("area", "Area", "m²", DECIMAL),
    Column("rows", "Rows"),
    Column("collector_flow", "Air flow", "kg/s", "#,##0.000"),
    Column("fan_energy", "Fan energy counted", "kWh a year"),
    Column("buildable", "Within the limits", number_format="@"),
    Column("solar", "Solar heat used", "MJ a year"),
    Column("solar_fraction", "Solar fraction", "", PERCENT, "[solar]/annual_load"),
    Column("investment", "Investment", "¤", formula="area_cost*[area]+fixed_cost"),
    Column("net_investment", "Investment less grant", "¤", formula="MAX([investment]*(1-grant_share)-grant,0)"),
    Column("life_cycle_savings", "Life-cycle savings", "¤", bold=True,
           formula="savings_with_no_sun+solar_heat_worth*[solar]-fan_energy_worth*[fan_energy]"
                   "-capital_factor*[net_investment]-holding_factor*[investment]"),
    Column("project_npv", "Project's net present value", "¤",
           formula="project_npv+(solar_heat_worth*([solar]-annual_solar)-fan_energy_worth*([fan_energy]"
                   "-fan_energy_counted))/(1-business_tax)-project_owning_factor*([investment]-investment)"),
), source="sweep")
SWEEP_RANKED = Table("ranked", SHOWN_ROWS, (
    Column("savings", "Savings, if within the limits", "¤",
           formula='IF([sweep.buildable]="no","",[sweep.life_cycle_savings])'),
    Column("project_npv", "The same for the project", "¤", formula='IF([sweep.buildable]="no","",[sweep.project_npv])'),
))

WORKING_DAY = Table("day", 24, (
    Column("hour", "Hour", "", "0", values=tuple(range(24))),
    Column("load", "Load", "kW", DECIMAL),
    Column("solar", "Solar heat used", "kW", DECIMAL),
    Column("backup", "Backup heat", "kW", DECIMAL, "[load]-[solar]"),
    Column("spilled", "Heat spilled", "kW", DECIMAL),
), source="working_day")

LENDER = Table("lender", MAX_YEARS + 1, (
    Column("year", "Year", "", "0", "[year.year]"),
    Column("benefits", "Benefits", "¤", DASHED,
           f"MAX([year.fuel_savings],0)+{_inflating('(crop_benefit+carbon_income)')}", "0"),
    Column("costs", "Less: running costs", "¤", DASHED,
           f"MAX(-[year.fuel_savings],0)+[year.upkeep]+[year.property_tax]+{_inflating('fan_cost')}", "0"),
    Column("operating_surplus", "Operating surplus", "¤", DASHED, "[benefits]-[costs]", bold=True),
    Column("capital", "Investment and salvage", "¤", DASHED, "IF([year]=years,salvage_amount,0)", "-investment"),
    Column("project_cash_flow", "Project's cash flow", "¤", DASHED, "[operating_surplus]+[capital]", bold=True),
    Column("income_tax", "Income tax", "¤", DASHED, "-[year.tax_savings]"),
    Column("available", "Surplus after tax", "¤", DASHED, "[operating_surplus]-[income_tax]"),
    Column("loan_payment", "Interest and principal", "¤", DASHED, "[year.loan_payment]"),
    *cover_columns("[available]", "[loan_payment]"),
), source="yearly", guard="[year]")

JUDGED = Table("judging", MAX_YEARS + 1, (
    Column("year", "Year", "", "0", "[year.year]"),
    Column("lost", "Less after tax, hour by hour", "¤", DASHED,
           f"heat_overstated*(1-business_tax)*({_inflating('heat_fuel', 'backup_inflation_used')}"
           f"+{_inflating('(heat_carbon+heat_crop)')})", "0"),
    *cover_columns("([lender.available]-[lost])", "[lender.loan_payment]"),
    Column("cash", "Cash since year 1", "¤", DASHED, "N([cash-1])+[year.cash_flow]-[lost]", '""'),
), guard="[year]")

#: Years, growth and discount rate of each present-worth factor.
FACTOR_ROWS = {
    "Conventional fuel": ("years", "fuel_inflation", "discount_rate"),
    "Backup fuel": ("years", "backup_inflation_used", "discount_rate"),
    "General inflation": ("years", "inflation", "discount_rate"),
    "Level, over the term": ("years", "0", "discount_rate"),
    "Years of grace": ("MIN(grace_years,years)", "0", "discount_rate"),
    "Loan payments made": ("payments_made", "0", "discount_rate"),
    "Principal repaid": ("payments_made", "loan_rate", "discount_rate"),
    "Whole loan": ("MAX(loan_years-grace_years,1)", "0", "loan_rate"),
    "Loan left at the end": ("loan_years-grace_years-payments_made", "0", "loan_rate"),
    "Depreciation": ("MIN(depreciation_years,years)", "0", "discount_rate"),
    "Declining balance": ("years", "-N(depreciation_rate)", "discount_rate"),
}
_YEARS, _GROWTH, _DISCOUNT = (tuple(f"={each}" for each in column) for column in zip(*FACTOR_ROWS.values(),
    strict=True))
FACTORS = Table("factor", len(FACTOR_ROWS), (
    Column("name", "Series", number_format="General", values=tuple(FACTOR_ROWS)),
    Column("years", "Years", "", "0", values=_YEARS),
    Column("growth", "Growth", "", "0.00%", values=_GROWTH),
    Column("discount", "Discount rate", "", "0.00%", values=_DISCOUNT),
    Column("drift", "Real growth", "", "0.00%", "([growth]-[discount])/(1+[discount])"),
    # Near equal rates the closed form loses its digits, so the start of its series stands in.
    Column("worth", "Present-worth factor", "", "0.0000",
           "IF(ABS([drift])<0.00001,[years]*(1+([years]-1)*[drift]/2*(1+([years]-2)*[drift]/3)),"
           "((1+[drift])^[years]-1)/[drift])/(1+[discount])", bold=True),
))

PLOT = Table("plot", MAX_YEARS + 1, (
    PLOTTED_YEAR,
    Column("cash_flow", "Cumulative cash flow", "¤", formula="INDEX(year_cumulative_cash_flow,[year]+1)"),
    Column("present_worth", "Cumulative present worth", "¤", formula="INDEX(year_cumulative_present_worth,[year]+1)"),
    Column("available", "Surplus after tax", "¤", formula="INDEX(lender_available,[year]+1)"),
    Column("loan_payment", "Interest and principal", "¤", formula="INDEX(lender_loan_payment,[year]+1)"),
))
# fmt: on
