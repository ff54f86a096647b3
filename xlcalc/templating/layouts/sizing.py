"""The first-sizing workbook."""

from typing import Any

from xlcalc.appraisal.core.method import DECIMAL, PERCENT
from xlcalc.appraisal.methods.sizing.inputs import BILL, MAX_TRAYS, MAX_YEARS
from xlcalc.appraisal.methods.sizing.outputs import BREAK_EVEN_OUTPUTS, DAY_OUTPUTS
from xlcalc.solar.heat_transfer import AIR_HEAT_CAPACITY
from xlcalc.templating import charts, style
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import Check, agreement, checks_sheet
from xlcalc.templating.input_sheets import climate_sheet, input_table, inputs_sheet, lists_sheet
from xlcalc.templating.layouts._bill import bill_check, line_costs
from xlcalc.templating.layouts._studies import draw_studies
from xlcalc.templating.layouts._years import (
    DASHED,
    PLOTTED_YEAR,
    YEAR,
    payback_formula,
    payback_point,
    present_worth_formula,
)
from xlcalc.templating.report_sheets import about_sheet
from xlcalc.templating.summary_sheet import summary_sheet
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area

_BALANCE = 0.005
_HOUR = "Solar time (h)", "0"

# fmt: off
YEARLY = Table("year", MAX_YEARS + 1, (
    YEAR,
    Column("savings", "Savings", "¤", DASHED, "counted_savings*(1+inflation)^[year]", "0"),
    Column("operating_cost", "Operating cost", "¤", DASHED, "operating_cost*(1+inflation)^[year]", "0"),
    Column("cash_flow", "Cash flow", "¤", '#,##0.0;-#,##0.0;"–"', "[savings]-[operating_cost]", "-investment",
           bold=True),
    Column("cumulative", "Cumulative", "¤", DASHED, "[cumulative-1]+[cash_flow]", "[cash_flow]"),
    Column("present_worth", "Present worth", "¤", DASHED, "[cash_flow]/(1+discount_rate)^[year]"),
    payback_point("payback", "Repaid at", "cumulative"),
), source="yearly", guard="[year]")
PLOT = Table("plot", MAX_YEARS + 1, (
    PLOTTED_YEAR,
    Column("cumulative", "Cumulative cash flow", formula="INDEX(year_cumulative,[year]+1)"),
))
HOURLY = Table("hour", 25, (
    Column("hour", "Solar time", "h", "0"),
    Column("irradiance", "Sun on the slope", "W/m²"),
    *(Column(f"{name}_temperature", label, "°C", "0.0") for name, label in (
        ("ambient", "Outside air"), ("plate", "Plate"), ("cover", "Cover"), ("outlet", "Collector outlet"),
        ("exhaust", "Exhaust"))),
    Column("exhaust_humidity", "Exhaust humidity", "", "0%"),
    Column("air_flow", "Air flow", "kg/s", "0.0000"),
    Column("drying_rate", "Water in the hour", "kg", "0.000"),
    Column("water_removed", "Water so far", "kg", "0.000"),
), source="hourly")
TRAY_AIR = Table("air", 25, (
    Column("hour", "Solar time", "h", "0"),
    *(Column(f"tray_{tray}_temperature", f'=IF(trays<{tray},"","After tray {tray}")', "", "0.0")
      for tray in range(1, MAX_TRAYS + 1)),
), source="hourly")
TRAYS = Table("tray", MAX_TRAYS, (
    Column("number", "Tray, from the bottom", "", "0"),
    Column("water_removed", "Water removed", "kg", "0.000"),
    Column("final_moisture", "Moisture left", "", PERCENT),
    Column("peak_temperature", "Hottest air leaving", "°C", "0.0"),
    Column("peak_humidity", "Dampest air leaving", "", "0%"),
), source="tray")
_CHECKS = (
    Check("The final moisture is below the initial one", "final_moisture<initial_moisture", True),
    bill_check(),
    Check("The units cover the area needed", "units*unit_area>=area*(1-check_tolerance)"),
    Check("The yearly table agrees with NPV",
          agreement("net_present_value", present_worth_formula("year_cash_flow"), "investment")),
    Check(f"The design day's energy balance closes within {_BALANCE:.1%}", f"day_energy_error<={_BALANCE}"),
    Check(f"The design day's water balance closes within {_BALANCE:.1%}", f"day_water_error<={_BALANCE}"),
    Check("No air leaves a tray above saturation", "MAX(tray_peak_humidity)<=1+check_tolerance"),
)
# fmt: on
_NOTES = (
    "Sizing: the area is the heat to evaporate a day's water, over the design sunshine times an assumed overall "
    "efficiency. The day's wet mass is rounded up to the next 0.1 kg. The savings assume that all of it gets dry.",
    "Design day: one unit on the month's mean day, starting cold. The plate, cover and air have their own heat "
    "balances; the air rises by buoyancy or is blown; each tray gives up water until the air is saturated or the "
    "product is in equilibrium with it.",
    "Water is taken to reach the product's surface freely. That suits a thin layer of sand and is optimistic for "
    "crops. Leaks, wind suction and heat lost from the chamber's shaded walls are not counted. Nothing is fitted to a "
    "test.",
)


def _sizing_sheet(builder: Builder) -> None:
    page = builder.page("Sizing", (40, 14, 12, 42)).top("Sizing", "Formulas throughout.", "run_banner")
    page.heading("A day's load")
    washed = "throughput/(1-initial_moisture)*(1-wash_loss)/working_days"
    page.result("daily_mass", f'IF(wet_mass="",ROUNDUP(ROUND({washed},8),1),wet_mass)', "Rounded up to 0.1 kg.")
    page.result("daily_water", "daily_mass*(initial_moisture-final_moisture)/(1-final_moisture)")
    page.result("daily_energy", "daily_water*latent_heat")
    page.heading("Area and units")
    page.line("Design sunshine", "irradiance*sun_hours*3600/1000000", "design_sunshine", "MJ/m² a day", DECIMAL)
    page.result("area", "daily_energy/(design_sunshine*drying_efficiency)", bold=True)
    page.result("unit_area", "module_length*module_width+wall_area", "Collector and sunlit wall.")
    page.result("units", "MAX(ROUNDUP(ROUND(area/unit_area,7),0),1)", bold=True)
    page.heading("Dimensions")
    page.result("collector_width", "SQRT(units*module_length*module_width/aspect_ratio)")
    page.result("collector_length", "collector_width*aspect_ratio")
    page.result("chamber_length", "units*wall_area/collector_width", "As wide as the collector.")
    page.result("tray_count", "units*trays")
    page.result("bed_depth", "1000*daily_mass/bulk_density/(tray_count*tray_area)")
    page.line("Heat capacity of air", f"{AIR_HEAT_CAPACITY:g}", "air_heat_capacity", "J/kg K")
    page.result("air_flow_needed", "daily_energy*1000000/(air_heat_capacity*air_temperature_rise*sun_hours*3600)")


def _money_sheets(builder: Builder) -> None:
    page = builder.page("Bill of materials", (38, 14, 14, 18, 14))
    page.top(BILL.title, "Add in the empty rows. For more items, insert rows inside the bill.", "run_banner")
    header = page.row
    input_table(page, BILL)
    line_costs(page, header, 5)
    page = builder.page("Cash flow", (26, *[14] * 6)).top("Cash flow", "Formulas throughout.", "run_banner")
    page.result("unit_cost", "price_factor*SUMPRODUCT(item_quantity,item_price)")
    page.result("investment", "units*unit_cost")
    page.line("Heat, as electricity", "daily_energy/3.6", "daily_kwh", "kWh a day", DECIMAL)
    page.result("tariff_savings", "daily_kwh*tariff*working_days")
    page.result("counted_savings", 'IF(savings_basis="typed",annual_savings,tariff_savings)')
    page.result("payback_years", payback_formula("year_cumulative", "year_payback"), "Undiscounted.", bold=True)
    page.result("net_present_value", "SUM(year_present_worth)", bold=True)
    page.row += 1
    page.table(YEARLY)
    builder.chart_data(PLOT)


def _by_hour(builder: Builder, title: str, axis: tuple[str, str], *series: tuple[str, str]) -> Any:
    return charts.lines(title, _HOUR, axis, [(label, builder["hour_hour"], builder[name]) for label, name in series])


def _temperatures(builder: Builder) -> Any:
    names = {
        "Plate": "plate",
        "Collector outlet": "outlet",
        "Cover": "cover",
        "Exhaust": "exhaust",
        "Outside": "ambient",
    }
    series = ((label, f"hour_{name}_temperature") for label, name in names.items())
    return _by_hour(builder, "Temperatures on the design day", ("°C", "0"), *series)


def _water(builder: Builder) -> Any:
    return _by_hour(builder, "Water removed by one unit", ("kg so far", "0.0"), ("Water", "hour_water_removed"))


def _by_tray(builder: Builder) -> Any:
    series = [("Water removed", builder["tray_water_removed"])]
    return charts.bars("Water removed, tray by tray", ("Tray, from the bottom", "0"), ("kg", "0.00"),
                       builder["tray_number"], series)  # fmt: skip


def _day_sheets(builder: Builder) -> None:
    page = builder.page("Design day", (42, 13, 13, 16, 16, 16))
    page.top(
        '="Design day: "&design_month&" at "&site', "Simulated values for one unit, from the last run.", "run_banner"
    )
    for output in DAY_OUTPUTS:
        page.result(output.name)
    page.row += 1
    charts_row, page.row = page.row, page.row + 35
    page.table(TRAYS)
    hours = builder.page("By the hour", [11] * 11)
    hours.top("The design day by the hour", "Simulated values, from the last run.", "run_banner")
    hours.table(HOURLY, freeze=True)
    trays = builder.page("Tray air", [11] * 11)
    trays.top("Air leaving each tray (°C)", "Simulated values, from the last run.", "run_banner")
    headings = Area(trays.name, trays.row, 2, trays.row, 1 + MAX_TRAYS)
    trays.highlight(headings, f'B{trays.row}=""', style.UNUSED)
    trays.table(TRAY_AIR, freeze=True)
    hours.hide()
    trays.hide()
    page.row = charts_row
    ends = ("Collector outlet", "hour_outlet_temperature"), ("First tray", "air_tray_1_temperature")
    through = _by_hour(builder, "Air through the trays", ("°C", "0"), *ends, ("Last tray", "hour_exhaust_temperature"))
    flow = _by_hour(builder, "Air flow", ("kg/s", "0.000"), ("Air flow", "hour_air_flow"))
    rate = _by_hour(builder, "Drying rate", ("kg in the hour", "0.00"), ("Water", "hour_drying_rate"))
    for left, right in ((_temperatures(builder), through), (flow, rate)):
        page.chart(left, 1, 2, 17, advance=False)
        page.chart(right, 3, 6, 17)


def draw(builder: Builder) -> None:
    inputs_sheet(builder)
    climate_sheet(builder)
    _sizing_sheet(builder)
    _money_sheets(builder)
    _day_sheets(builder)
    draw_studies(builder, BREAK_EVEN_OUTPUTS, "The number of units follows the inputs.")
    checks_sheet(builder, _CHECKS)
    gap = "IF(counted_savings*tariff>0,ABS(tariff_savings/counted_savings-1),0)"
    builder.sentence("savings_gap", "How far the savings counted are from the tariff's", gap)
    lists_sheet(builder)
    about_sheet(builder, _NOTES)
    cumulative = [("Cumulative", builder["plot_year"], builder["plot_cumulative"])]
    summary_sheet(
        builder,
        'site&". Irradiation for the design day: "&climate_basis&"; the Climate sheet gives its source."',
        (
            ("net_present_value", "investment", "payback_years", "counted_savings", "tariff_savings", "chance_of_loss"),
            ("daily_water", "daily_energy", "area", "units", "day_water_share", "day_efficiency"),
        ),
        (
            charts.lines("Cumulative cash flow", ("Year", "0"), ("Undiscounted", "#,##0"), cumulative),
            _temperatures(builder),
            _water(builder),
            _by_tray(builder),
        ),
        findings_shown=6,
    )


TABLES = (YEARLY,)
