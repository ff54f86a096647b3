"""The annualised-cost workbook."""

from typing import Any

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.annualised import inputs
from xlcalc.appraisal.methods.annualised.inputs import ALTERNATIVES, BILL, GRID_DAYS, GRID_RATES, MAX_YEARS
from xlcalc.appraisal.methods.annualised.outputs import BREAK_EVEN_OUTPUTS
from xlcalc.templating import charts
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import Check, agreement, checks_sheet
from xlcalc.templating.input_sheets import input_table, inputs_sheet, lists_sheet
from xlcalc.templating.layouts._bill import bill_check, line_costs
from xlcalc.templating.layouts._irr import draw_irr_search
from xlcalc.templating.layouts._studies import draw_studies
from xlcalc.templating.layouts._years import DASHED, YEAR, present_worth_formula, simple_payback_formula
from xlcalc.templating.lines import line_of
from xlcalc.templating.report_sheets import about_sheet
from xlcalc.templating.summary_sheet import summary_sheet
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area

_SLOTS, _RATES, _DAYS = ALTERNATIVES.capacity, range(1, GRID_RATES + 1), range(1, GRID_DAYS + 1)
_YEARS_PRINTED = 50
_ITS_ITEMS = '(item_alternative="")+(item_alternative=[name])'


def _annuity(rate: str) -> str:
    return f"-PV({rate},years,1)"


def _replacements(rate: str) -> str:
    return f"IF(replacements=0,0,-PV((1+{rate})^replacement_every-1,replacements,replacement_cost))"


def _payback(cost: str, flow: str, rate: str, never: str = '"never"') -> str:
    return f"IF({cost}<=0,IF({flow}>=0,0,{never}),IF({flow}<=MAX({rate}*{cost},0),{never},NPER({rate},{flow},-{cost})))"


def _plotted_payback(cost: str, flow: str, rate: int) -> str:
    return f"IFERROR(MAX(MIN(NPER(INDEX(grid_rates,{rate}),MAX({flow},0),-{cost}),years),0),years)"


# fmt: off
OPTIONS = Table("option", _SLOTS, (
    Column("name", "Alternative", "", "General", line_of("alternative_name", "[slot.number]") + '&""'),
    Column("investment", "Investment", "¤",
           formula=f'price_factor*IF(total_investment="",SUMPRODUCT({_ITS_ITEMS},item_quantity,item_price),'
                   "total_investment)"),
    Column("running_cost", "Running cost", "¤ a year",
           formula='IF(INDEX(alternative_annual_cost,[slot.number])="",annual_cost,'
                   "INDEX(alternative_annual_cost,[slot.number]))"),
    Column("salvage_value", "Salvage value", "¤",
           formula=f'IF(total_investment="",SUMPRODUCT({_ITS_ITEMS},item_salvage),total_salvage)'),
    Column("life_cycle_cost", "Life-cycle cost", "¤", bold=True,
           formula="[investment]+[running_cost]*annuity_factor+replacement_worth-[salvage_value]*salvage_factor"),
    Column("annualised_cost", "Annualised cost", "¤ a year", formula="[life_cycle_cost]/annuity_factor"),
    Column("drying_cost", "Cost of drying", "¤ per {mass}", DECIMAL, "[annualised_cost]/dried_output"),
    Column("payback_years", "Paper's payback",
           "years", DECIMAL, _payback("[life_cycle_cost]", "cash_flow", "discount_rate")),
    Column("net_present_value", "Net present value", "¤", formula="cash_flow*annuity_factor-[life_cycle_cost]"),
), source="alternatives", guard="[name]")
# Each slot's place, and for the charts the nearest slot that is in use.
SLOTS = Table("slot", _SLOTS, (
    Column("number", "Alternative's place", values=tuple(range(1, _SLOTS + 1))),
    Column("shown", "Place drawn", formula='IF([option.name]="",chosen,[number])'),
    *(Column(f"cost_{rate}", f"Life-cycle cost at rate {rate}",
             formula=f"INDEX(grid_life_cycle_cost,([shown]-1)*{GRID_RATES}+{rate})") for rate in _RATES),
    *(Column(f"payback_{rate}", f"Payback at rate {rate}", "", DECIMAL,
             _plotted_payback(f"[cost_{rate}]", "cash_flow", rate)) for rate in _RATES),
    Column("label", "Name on the chart", "", "General", '[option.name]&" "'),
    Column("namesakes", "With this name",
           formula='IF([option.name]="",0,SUMPRODUCT(--(alternative_name=[option.name])))'),
    Column("items", "Its own items", formula='IF([option.name]="",0,SUMPRODUCT(--(item_alternative=[option.name])))'),
))
BY_INVESTMENT = Table("rank", _SLOTS, (
    Column("investment", "Investment, in order",
           formula="SMALL(option_investment,MIN([slot.number],COUNT(option_investment)))"),
    *(Column(f"payback_{rate}", f"Payback at rate {rate}", "", DECIMAL,
             f"INDEX(slot_payback_{rate},MATCH([investment],option_investment,0))") for rate in _RATES),
))
BY_CASH_FLOW = Table("flow", GRID_DAYS, (
    Column("number", "Place", values=tuple(_DAYS)),
    Column("cash_flow", "Cash flow, in order", formula="SMALL(days_cash_flow,[number])"),
    *(Column(f"payback_{rate}", f"Payback at rate {rate}", "", DECIMAL,
             _plotted_payback(f"INDEX(slot_cost_{rate},chosen)", "[cash_flow]", rate)) for rate in _RATES),
))
RATE_NAMES = Table("legend", GRID_RATES, (
    Column("rate", "Rate", "", "General",
           values=tuple(f'=ROUND(100*INDEX(grid_rates,{rate}),2)&"%"' for rate in _RATES)),
))
DAYS = Table("days", GRID_DAYS, (
    Column("count", "Clear days", "a year", values=tuple(f"=INDEX(grid_days,{day})" for day in _DAYS)),
    Column("dried_output", "Dried output", "{mass} a year", "#,##0.0", "[count]/batch_days*batch_yield"),
    Column("cash_flow", "Sales less raw produce", "¤ a year", formula="[count]/batch_days*batch_margin"),
))
_PLACES = [(option, rate) for option in range(1, _SLOTS + 1) for rate in _RATES]
GRID = Table("grid", len(_PLACES), (
    Column("name", "Alternative", "", "General",
           values=tuple(f"=INDEX(option_name,{option})" for option, _ in _PLACES)),
    Column("rate", "Discount rate", "", "0.0%",
           values=tuple(f'=IF(INDEX(option_name,{option})="","",INDEX(grid_rates,{rate}))' for option,
                        rate in _PLACES)),
    Column("life_cycle_cost", "Life-cycle cost", "¤",
           formula="INDEX(option_investment,[place.option])+[place.running]+[place.replacements]-[place.salvage]"),
    Column("annualised_cost", "Annualised cost", "¤ a year", formula="[life_cycle_cost]/[place.annuity]"),
    *(Column(f"payback_{day}", f'="Payback, "&INDEX(grid_days,{day})&" days"', "years", DECIMAL,
             _payback("[life_cycle_cost]", f"INDEX(days_cash_flow,{day})", "[rate]")) for day in _DAYS),
    *(Column(f"drying_cost_{day}", f'="Cost, "&INDEX(grid_days,{day})&" days"', "¤ per {mass}", DECIMAL,
             f"[annualised_cost]/INDEX(days_dried_output,{day})") for day in _DAYS),
), guard="[name]")
GRID_PLACES = Table("place", len(_PLACES), (
    Column("option", "Alternative of each line of the grids", values=tuple(option for option, _ in _PLACES)),
    Column("rate", "Rate", "", "0.0%", values=tuple(f"=INDEX(grid_rates,{rate})" for _, rate in _PLACES)),
    Column("annuity", "Present value of 1 a year", "", "0.0000", _annuity("[rate]")),
    Column("running", "Running cost, at present value", formula="N(INDEX(option_running_cost,[option]))*[annuity]"),
    Column("replacements", "Replacements, at present value", formula=_replacements("[rate]")),
    Column("salvage", "Salvage, at present value", formula="N(INDEX(option_salvage_value,[option]))/(1+[rate])^years"),
))
YEARLY = Table("year", MAX_YEARS + 1, (
    YEAR,
    Column("margin", "Sales less raw produce", "¤", DASHED, "cash_flow", "0"),
    Column("running_cost", "Running cost", "¤", DASHED, "INDEX(option_running_cost,chosen)", "0"),
    Column("replacement", "Replacement", "¤", DASHED,
           "IF(AND(MOD([year],replacement_every)=0,[year]<years),replacement_cost,0)", "0"),
    Column("capital", "Investment and salvage", "¤", DASHED, "IF([year]=years,salvage_value,0)", "-investment"),
    Column("cash_flow", "Cash flow", "¤", DASHED, "[margin]-[running_cost]-[replacement]+[capital]", bold=True),
    Column("cash", "Cash since year 1", "¤", DASHED, "N([cash-1])+[cash_flow]", '""'),
), source="yearly", guard="[year]")
_CHECKS = (
    Check("The yearly table agrees with the net present value",
          agreement("net_present_value", present_worth_formula("year_cash_flow"), "life_cycle_cost")),
    Check("The alternative to appraise is in the table", "ISNUMBER(chosen)", True),
    Check("Each alternative has a name of its own, and a line in the comparison",
          "AND(MAX(slot_namesakes)=1,SUM(slot_namesakes)=COUNTA(alternative_name))", True),
    Check("Each line of the bill belongs to a known alternative", "SUM(slot_items)=COUNTA(item_alternative)", True),
    bill_check(unless='total_investment<>""'),
    Check("The dried produce weighs no more than the raw", "batch_yield<=batch_mass", True),
    Check("The grids have all their rates and days", f"COUNT(grid_rates)+COUNT(grid_days)={GRID_RATES + GRID_DAYS}",
          True),
    Check("The annualised cost, discounted over the life, is the life-cycle cost",
          agreement("life_cycle_cost", "-PV(discount_rate,years,annualised_cost)")),
)
# fmt: on
_NOTES = (
    "The life-cycle cost is the investment, plus the running cost and the replacements, less the salvage, all at "
    "present value. There is no replacement in the last year. The annualised cost spreads it evenly over the life.",
    "The simple payback is the investment over a year's sales less raw produce and running cost. The paper's own "
    "payback, which the grids and charts show, is the time for the yearly sales less raw produce to repay the whole "
    "life-cycle cost with interest. "
    "It is never, if that flow is no more than the interest. The charts draw any payback beyond the life at the life.",
    "Prices do not inflate, so use a real discount rate. Tax, labour and a part batch's waste are not counted.",
)


def _bill_sheet(builder: Builder) -> None:
    page = builder.page("Bill of materials", (32, 22, 14, 10, 14, 16, 16, 18, 14), landscape=True)
    page.top(
        "Alternatives and bill of materials",
        "Add in the empty rows. For more items, insert rows inside the bill.",
        "run_banner",
    )
    page.heading(ALTERNATIVES.title)
    input_table(page, ALTERNATIVES)
    page.heading(BILL.title)
    header = page.row
    input_table(page, BILL, {"item_alternative": "alternative_name"})
    line_costs(page, header, 9)


def _cost_sheet(builder: Builder) -> None:
    page = builder.page("Cost analysis", (36, *[14] * 8), landscape=True).top(
        "Cost analysis", "Formulas throughout.", "run_banner"
    )
    page.heading("The alternatives side by side")
    page.table(OPTIONS)
    page.heading("The alternative appraised")
    page.line("Its place in the table", 'MATCH(alternative&"",option_name,0)', "chosen")
    for name in ("investment", "salvage_value", "life_cycle_cost", "annualised_cost", "drying_cost", "payback_years",
                 "net_present_value"):  # fmt: skip
        page.result(name, f"INDEX(option_{name},chosen)")
    page.result(
        "cheapest_alternative", "INDEX(option_name,MATCH(MIN(option_life_cycle_cost),option_life_cycle_cost,0))"
    )
    page.line(
        "Sales less raw produce and running cost",
        "cash_flow-INDEX(option_running_cost,chosen)",
        "yearly_surplus",
        "¤ a year",
    )
    page.result("simple_payback_years", simple_payback_formula("investment", "yearly_surplus"))
    page.result("project_irr", "project_irr_found")
    page.result("project_irr_roots")
    benefits = "dried_output*product_price*annuity_factor+salvage_value*salvage_factor"
    page.line("Present value of sales and salvage", benefits, "benefits_worth", "¤")
    page.line("That of all costs", "benefits_worth-net_present_value", "costs_worth", "¤")
    page.result("benefit_cost_ratio", 'IF(costs_worth=0,"none",benefits_worth/costs_worth)')
    page.heading("Common to all")
    page.line(
        "Sales less raw produce, one batch", "batch_yield*product_price-batch_mass*raw_price", "batch_margin", "¤"
    )
    page.result("dried_output", "clear_days/batch_days*batch_yield")
    page.result("cash_flow", "clear_days/batch_days*batch_margin")
    page.line("Present value of 1 a year", _annuity("discount_rate"), "annuity_factor", "", "0.0000")
    page.line("Present value of 1 at the end", "1/(1+discount_rate)^years", "salvage_factor", "", "0.0000")
    page.line("Replacements", "ROUNDUP(years/replacement_every,0)-1", "replacements")
    page.line("Their present value", _replacements("discount_rate"), "replacement_worth", "¤")


def _grid_sheet(builder: Builder) -> None:
    page = builder.page("Grids", (16, 12, 13, 12, *[10] * 2 * GRID_DAYS), landscape=True)
    page.top("Payback and cost by rate and clear days", "The rates and the days are on Inputs.", "run_banner")
    page.table(DAYS)
    page.row += 1
    page.table(GRID)


def _charts(builder: Builder) -> list[Any]:
    for table in (SLOTS, BY_INVESTMENT, BY_CASH_FLOW, RATE_NAMES, GRID_PLACES):
        builder.chart_data(table)
    payback = "Paper's payback (years)", "0.0"
    legend = [Area.spanning(cell, cell) for cell in builder["legend_rate"].cells]

    def by_rate(table: str, x: str) -> list[tuple[Area, Area, Area]]:
        return [(legend[rate - 1], builder[f"{table}_{x}"], builder[f"{table}_payback_{rate}"]) for rate in _RATES]

    rows = zip(
        *(builder[name].cells for name in ("slot_label", "slot_payback_1", f"slot_payback_{GRID_RATES}")), strict=True
    )
    each = [
        (Area.spanning(name, name), builder["grid_rates"], Area.spanning(first, last)) for name, first, last in rows
    ]
    costs = [("Cost of drying", builder["option_drying_cost"])]
    return [
        charts.lines("Payback against cash flow", ("Sales less raw produce, a year", "#,##0"), payback,
                     by_rate("flow", "cash_flow"), dots=True),
        charts.lines("Payback against the rate, by alternative", ("Discount rate", "0%"), payback, each, dots=True,
                     named_ends=True),
        charts.lines("Payback against investment", ("Investment", "#,##0"), payback, by_rate("rank", "investment"),
                     dots=True),
        charts.bars("Cost of drying", ("Alternative", "General"), ("For each unit dried", "#,##0.00"),
                    builder["option_name"], costs),
    ]  # fmt: skip


def draw(builder: Builder) -> None:
    builder.unit_names["mass"] = "mass_unit"
    page = inputs_sheet(builder, {"alternative": "alternative_name"})
    for group in (inputs.RATES, inputs.DAYS):
        page.heading(group.title)
        input_table(page, group)
    _bill_sheet(builder)
    _cost_sheet(builder)
    flows = builder.page("Cash flow", (8, *[17] * 6))
    flows.top("Cash flow", f"Formulas throughout. Up to {_YEARS_PRINTED} years print.", "run_banner")
    flows.table(YEARLY, freeze=True)
    flows.row = builder["year_year"].top + _YEARS_PRINTED + 1
    flows.print_to_here()
    _grid_sheet(builder)
    draw_studies(builder, BREAK_EVEN_OUTPUTS, "For the alternative appraised.")
    checks_sheet(builder, _CHECKS)
    workings = builder.page("Workings", (30, *[18] * 3), one_page=False).top("Workings", "Nothing here needs changing.")
    draw_irr_search(workings, "project_irr", "year_cash_flow")
    workings.hide()
    builder.sentence("least_cash", "The least cash", "MIN(year_cash)")
    lists_sheet(builder)
    about_sheet(builder, _NOTES)
    summary_sheet(
        builder,
        'IF(total_investment="","Alternative "&alternative&IFERROR(": "&INDEX(alternative_note,chosen),""),"")',
        (
            (
                "net_present_value",
                "investment",
                "simple_payback_years",
                "project_irr",
                "benefit_cost_ratio",
                "payback_years",
            ),
            (
                "annualised_cost",
                "drying_cost",
                "dried_output",
                "cash_flow",
                "break_even_product_price",
                "chance_of_loss",
            ),
        ),
        _charts(builder),
        findings_shown=6,
    )


TABLES = (OPTIONS, YEARLY)
