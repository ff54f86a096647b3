"""The cost-budget workbook. Each system is a column."""

from collections.abc import Callable
from dataclasses import replace

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.budget.calculation import ESCALATION_STEPS, PAYOUT_SAVINGS, PAYOUT_VOLUMES
from xlcalc.appraisal.methods.budget.inputs import CREDIBLE_HEAT, HEAT_PER_BULK, HEAT_PER_KWH, SYSTEMS, UNITS
from xlcalc.appraisal.methods.budget.outputs import BREAK_EVEN_OUTPUTS, UNIT_COST
from xlcalc.inputs.spec import Input
from xlcalc.templating import charts
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import Check, agreement, checks_sheet
from xlcalc.templating.input_sheets import input_table_across, inputs_sheet, lists_sheet, number_format
from xlcalc.templating.layouts._studies import draw_studies
from xlcalc.templating.lines import line_of
from xlcalc.templating.page import Page
from xlcalc.templating.report_sheets import about_sheet
from xlcalc.templating.summary_sheet import summary_sheet
from xlcalc.templating.tables import Column, Table

_SLOTS = SYSTEMS.capacity
_PER_LOT = "¤ per {lot}"
_FIXED = {
    "dryer_depreciation": "Depreciation of collector or dryer",
    "equipment_depreciation": "Depreciation of equipment",
    "hookup_depreciation": "Depreciation of hookup",
    "insurance": "Insurance",
    "interest": "Interest on investment",
    "tax": "Property tax",
}
_FUELS = {"electric": "electricity", "lpg": "LPG", "gas": "natural gas"}


_PLACE = "[slot.compared]"
#: A slot's other figures are read only while it has a name, so they need no guard against deleted columns.
_NAME = line_of("system_name", "[slot.number]", across=True) + '&""'
#: What stands in for an input of a system that is left blank, where that is not 0.
_IF_BLANK = {
    "share": "1",
    "electricity_price": "electricity_price",
    "water": "[volume]*unit_mass*([initial_moisture]-[final_moisture])/(1-[final_moisture])",
    "compared_labour": "[labour]",
    "compared_repairs": "[repairs]",
    "units": "ROUNDUP(ROUND(comparison_volume/[volume],9),0)",
}


def _typed(name: str) -> str:
    return f"INDEX(system_{name},[slot.number])"


def _across(name: str, *columns: Column, source: str | None = None, label: str = _NAME) -> Table:
    heading = Column("name", "System", "", "General", label)
    return Table(name, _SLOTS, (heading, *columns), source=source, guard="[name]", across=True)


def _as_used(spec: Input) -> Column:
    name = spec.name.removeprefix("system_")
    formula = f'IF({_typed(name)}="",{_IF_BLANK.get(name, 0)},{_typed(name)})'
    if name in ("cost", "storage_cost"):
        formula += f'*IF({_typed("kind")}="solar",solar_cost_factor,1)'
    return Column(name, spec.name, spec.unit, number_format(spec), formula)


def _unit_costs(of: Callable[[str], str], per_lot: str, upkeep: str = "") -> list[Column]:
    """Return the lines of a budget. `of` finds a system's own figure, and `per_lot` is its units for a unit of crop."""

    def line(key: str, label: str, formula: str, bold: bool = False) -> Column:
        return Column(key, label, _PER_LOT, UNIT_COST, formula, bold=bold)

    running = "[labour]+[electricity]+[fuel]+[repairs]"
    return [
        *(line(key, label, f"{of(f'yearly.{key}')}*{of('used.share')}*{per_lot}") for key, label in _FIXED.items()),
        line("fixed_cost", "Fixed cost", "+".join(f"[{key}]" for key in _FIXED), bold=True),
        line("labour", "Labour", f"{of(f'used.{upkeep}labour')}*wage*{per_lot}"),
        line("electricity", "Electricity", f"{of('used.electricity')}*{of('used.electricity_price')}*{per_lot}"),
        line("fuel", "Fuel", f"{of('work.fuel_per_unit')}*fuel_price"),
        line("repairs", "Repairs", f"{of(f'used.{upkeep}repairs')}*{per_lot}"),
        line("working_capital_interest", "Interest on working capital", f"({running})*carrying_cost"),
        line("variable_cost", "Variable cost", f"{running}+[working_capital_interest]", bold=True),
        line("total_cost", "Total cost", "[fixed_cost]+[variable_cost]", bold=True),
    ]


def _of_compared(column: str) -> str:
    return f"INDEX({column.replace('.', '_')},{_PLACE})"


def _escalated(total: str, energy: str, years: str) -> str:
    return f"{total}+{energy}*((1+fuel_escalation)^{years}-1)"


def _compared(column: str, which: str) -> str:
    return f"INDEX(compared_{column},{which}_place)"


def _solar_only(column: Column) -> Column:
    return replace(column, formula=f'IF({_typed("kind")}="solar",{column.formula},"")')


# fmt: off
SLOTS = Table("slot", _SLOTS, (
    Column("number", "Place", values=tuple(range(1, _SLOTS + 1))),
    Column("named", "Named on Inputs", formula="IF(OR([work.name]=solar_system,[work.name]=fuel_system),1,0)"),
    Column("wanted", "Compared", formula=f'IF([work.name]="",0,IF({_typed("compared")}="no",[named],1))'),
    Column("count", "Compared so far", formula="[count-1]+[wanted]", first="[wanted]"),
    Column("compared", "Place of the next compared", formula='IFERROR(MATCH([number],slot_count,0),"")'),
    Column("namesakes", "With this name", formula='IF([work.name]="",0,SUMPRODUCT(--(system_name=[work.name])))'),
))
USED = _across("used", *(_as_used(spec) for spec in SYSTEMS.inputs if spec.numeric))
PERFORMANCE = _across(
    "work",
    Column("water_removed", "Water removed", "{mass}", formula="[used.water]"),
    Column("dry_volume", "Dried crop", "{lot}", formula="[used.volume]-[water_removed]/unit_mass"),
    Column("fuel_per_unit", "Fuel, by crop", "{fuel} per {lot}", "0.000",
           "[water_removed]/[used.volume]*[used.fuel_heat]/fuel_heat"),
    Column("kwh_per_unit", "Electricity, by crop", "kWh per {lot}", DECIMAL, "[used.electricity]/[used.volume]"),
    Column("kwh_per_point", "The same, for each point of moisture", "kWh per {lot}", "0.000",
           "[kwh_per_unit]/(100*([used.initial_moisture]-[used.final_moisture]))"),
    Column("kwh_per_100_water", "Electricity, by water", "kWh per 100 {mass}", "#,##0.0",
           "100*[used.electricity]/[water_removed]"),
    Column("insured", "Collector or dryer, and equipment", "¤", formula="[used.cost]+[used.equipment_cost]"),
    Column("taxed", "The same, with the hookup", "¤", formula="[insured]+[used.hookup_cost]"),
    Column("investment", "Investment in one unit", "¤", formula="[taxed]+[used.fencing_cost]+[used.land_cost]",
           bold=True),
    Column("investment_per_area", "Collector cost, by surface", "¤ per {area}", DECIMAL,
           'IF([used.area]=0,"",([used.cost]-[used.storage_cost])/[used.area])'),
    Column("investment_per_area_year", "The same, for each year of life", "¤ per {area}", DECIMAL,
           'IF([used.area]=0,"",[investment_per_area]/[used.life])'),
    source="systems",
)
YEARLY = _across("yearly", *(Column(key, _FIXED[key], "¤ a year", DECIMAL, formula) for key, formula in {
    "dryer_depreciation": "[used.cost]*(1-[used.salvage])/[used.life]",
    "equipment_depreciation": "[used.equipment_cost]*(1-[used.equipment_salvage])/equipment_life",
    "hookup_depreciation": "[used.hookup_cost]/hookup_life",
    "insurance": "[work.insured]*insurance",
    "interest": "(([work.taxed]+[used.fencing_cost])/2+[used.land_cost])*interest_rate",
    "tax": "[work.taxed]*assessed_share*tax_rate",
}.items()))
OWN = _across("own", *_unit_costs("[{}]".format, "1/[used.volume]"), source="systems")
COMPARED = _across(
    "compared",
    Column("units", "Units needed", formula=_of_compared("used.units")),
    *_unit_costs(_of_compared, "[units]/comparison_volume", "compared_"),
    Column("energy_cost", "Of which energy, with its interest", _PER_LOT, UNIT_COST,
           "([electricity]+[fuel])*(1+carrying_cost)"),
    Column("escalated_cost", "Total at the end of the look-ahead", _PER_LOT, UNIT_COST,
           _escalated("[total_cost]", "[energy_cost]", "escalation_years")),
    source="comparison",
    label=f'IF({_PLACE}="","",{_of_compared("work.name")})',
)
SAVINGS = _across("saved", *map(_solar_only, (
    Column("heat_needed", "Heat that fuel would supply", "{bulk_heat}", DECIMAL,
           "[work.water_removed]*evaporation_heat/heat_per_bulk"),
    Column("electric_heat_used", "Less the electricity used", "{bulk_heat}", DECIMAL,
           "[used.electricity]*heat_per_kwh/heat_per_bulk"),
    Column("solar_heat", "Supplied by the sun", "{bulk_heat}", DECIMAL, "[heat_needed]-[electric_heat_used]",
           bold=True),
    *(Column(f"{fuel}_savings", f"Savings against {label}", "¤ a year", DECIMAL, f"[solar_heat]*{fuel}_heat_price")
      for fuel, label in _FUELS.items()),
    *(Column(f"{fuel}_payout_years", f"Payout against {label}", "years", "#,##0.0",
             f'IF([{fuel}_savings]>0,[work.investment]/[{fuel}_savings],"never")') for fuel, label in _FUELS.items()),
)), source="systems")
PAYOUT = Table("payout", PAYOUT_SAVINGS, (
    Column("saving", "Saving", _PER_LOT, UNIT_COST, "[saving-1]+payout_saving_step", "0"),
    *(Column(f"years_{step}", f'=FIXED({step}*payout_volume_step,0)&" "&lot_unit', "years", "#,##0.0",
             f'IF(payout_charge+[saving]>0,payout_investment/(payout_charge+[saving]*{step}*payout_volume_step),'
             f'"never")')
      for step in range(1, PAYOUT_VOLUMES + 1)),
))
ESCALATION = Table("ahead", ESCALATION_STEPS + 1, (
    Column("year", "Years ahead", "", "0.0", f"[year-1]+escalation_years/{ESCALATION_STEPS}", "0"),
    *(Column(key, f"={which}_system", _PER_LOT, UNIT_COST, _escalated(
        _compared("total_cost", which), _compared("energy_cost", which), "[year]"))
      for key, which in (("solar_cost", "solar"), ("conventional_cost", "fuel"))),
    Column("saving", "Saving", _PER_LOT, UNIT_COST, "[conventional_cost]-[solar_cost]", bold=True),
), source="escalation")
PAIR = Table("pair", 2, (
    Column("name", "System", "", "General", values=("=solar_system", "=fuel_system")),
    *(Column(key, key, "", UNIT_COST, values=tuple(f"={_compared(key, which)}" for which in ("solar", "fuel")))
      for key in ("fixed_cost", "variable_cost")),
))
_REQUIRED = [spec.name for spec in SYSTEMS.inputs if not spec.may_be_blank]
_CHECKS = (
    Check("Both systems named on Inputs are in the table", "AND(ISNUMBER(solar_place),ISNUMBER(fuel_place))", True),
    Check("Each system has a name of its own, and a column in the results",
          "AND(MAX(slot_namesakes)=1,SUM(slot_namesakes)=COUNTA(system_name))", True),
    *(Check(f"Each system has its {name[7:].replace('_', ' ')}",
            f'SUMPRODUCT(--((system_name="")<>({name}="")))=0', True)
      for name in _REQUIRED[1:]),
    Check("Each final moisture is below the initial one",
          'SUMPRODUCT((system_name<>"")*(system_final_moisture>=system_initial_moisture))=0', True),
    Check("The figures are credible in the units chosen",
          'IF(unit_system="SI",AND(unit_mass=1000,evaporation_heat<={}),evaporation_heat>={})'.format(
              CREDIBLE_HEAT["SI"][1], CREDIBLE_HEAT["US"][0]), True),
    Check("The look-ahead starts at today's costs", agreement("saving_per_unit", "INDEX(ahead_saving,1)")),
)
# fmt: on
_NOTES = (
    "Fixed cost: straight-line depreciation net of salvage; insurance; interest on half the cost of what wears out and "
    "on all the land; and property tax. Only the stated share of it is charged to drying. Variable cost is charged "
    "in full.",
    "The comparison dries one volume with as many duplicate units as each system needs. Each keeps its own moistures, "
    "so compare only systems that remove about the same water.",
    "This is one year's budget: nothing is discounted, and only fuel and electricity escalate.",
)


def _wide(builder: Builder, name: str, title: str, subtitle: str, label_width: int = 34) -> Page:
    return builder.page(name, (label_width, 15, *[11] * _SLOTS), landscape=True).top(title, subtitle, "run_banner")


def _system_sheets(builder: Builder) -> None:
    page = _wide(builder, "Systems", "Systems", "One column a system. Add your own in the first empty column.", 58)
    input_table_across(page, SYSTEMS)
    page = _wide(builder, "Budgets", "Each system at its own volume", "Formulas throughout.")
    for heading, table in (
        ("Cost for each unit of crop", OWN),
        ("Performance and investment", PERFORMANCE),
        ("Fixed cost of one unit, before its share is taken", YEARLY),
    ):
        page.heading(heading)
        page.table(table)
    page = _wide(
        builder, "Fuel savings", "Fuel savings", "A year's savings by one unit, and its payout from those alone."
    )
    page.table(SAVINGS)


def _comparison_sheet(builder: Builder) -> None:
    subtitle = '="Each system dries "&FIXED(comparison_volume,0)&" "&lot_unit&" a year."'
    page = _wide(builder, "Comparison", "Comparison at one volume", subtitle, 42)
    page.table(COMPARED)
    page.heading("The two systems named on Inputs")
    page.result("solar_cost", _compared("total_cost", "solar"))
    page.result("conventional_cost", _compared("total_cost", "fuel"))
    page.result("saving_per_unit", "conventional_cost-solar_cost")
    page.result("annual_saving", "saving_per_unit*comparison_volume", bold=True)
    page.result("escalated_saving", f"{_compared('escalated_cost', 'fuel')}-{_compared('escalated_cost', 'solar')}")
    page.result("investment", f"{_compared('units', 'solar')}*payout_investment")
    payout = "INDEX(saved_lpg_payout_years,solar_column)"
    page.result("lpg_payout_years", f'IF({payout}="","never",{payout})')
    page.result("cheapest_system", "INDEX(compared_name,MATCH(MIN(compared_total_cost),compared_total_cost,0))")


def _payout_sheet(builder: Builder) -> None:
    page = builder.page("Payout", (34, *[13] * PAYOUT_VOLUMES))
    page.top('="Payout and escalation: "&solar_system', "Formulas throughout.", "run_banner")
    page.heading("Years to recover one unit, by saving and yearly volume")
    page.line("Investment", "INDEX(work_investment,solar_column)", "payout_investment", "¤")
    own = "+".join(f"INDEX(yearly_{key},solar_column)" for key in _FIXED if key not in ("insurance", "tax"))
    page.line("The budget's depreciation and interest", own, "budgeted_charge", "¤ a year")
    typed = "INDEX(system_payout_charge,solar_column)"
    page.line("The same, as used", f'IF({typed}="",budgeted_charge,{typed})', "payout_charge", "¤ a year")
    page.row += 1
    page.table(PAYOUT)
    page.heading("Cost as fuel and electricity escalate")
    page.table(ESCALATION)


def _workings(builder: Builder) -> None:
    page = builder.page("Workings", (44, 18, 14)).top("Workings", "Nothing here needs changing.")

    def by_system(values: dict[str, object]) -> str:
        return 'IF(unit_system="SI",{SI},{US})'.format(**values)

    for name in UNITS["US"]:
        words = {system: f'"{units[name]}"' for system, units in UNITS.items()}
        page.line(
            f"Unit of {name.replace('lot', 'crop').replace('_', ' ')}",
            by_system(dict(words)),
            f"{name}_unit",
            "",
            "General",
        )
    page.line("Heat in a kWh", by_system(dict(HEAT_PER_KWH)), "heat_per_kwh", "{heat}", "#,##0.0")
    page.line("Heat in the bulk unit", by_system(dict(HEAT_PER_BULK)), "heat_per_bulk", "{heat}")
    page.line(
        "Interest on each 1 of variable cost",
        "working_capital_rate*working_capital_months/12",
        "carrying_cost",
        "",
        "0.0000",
    )
    page.line("Solar system's place among the systems", 'MATCH(solar_system&"",work_name,0)', "solar_column")
    for which in ("solar", "fuel"):
        page.line(
            f"{which.title()} system's place in the comparison",
            f'MATCH({which}_system&"",compared_name,0)',
            f"{which}_place",
        )
    used = _wide(builder, "Systems as used", "The systems' inputs, with blanks filled in", "Formulas throughout.")
    used.table(USED)
    page.hide()
    used.hide()
    builder.chart_data(SLOTS)
    builder.chart_data(PAIR)


def _facts(builder: Builder) -> None:
    builder.sentence("fuel_column", "The other system's place", 'MATCH(fuel_system&"",work_name,0)')
    solar, other = (f"INDEX(used_water,{at})/INDEX(used_volume,{at})" for at in ("solar_column", "fuel_column"))
    builder.sentence("water_ratio", "Water removed, solar over the other", f"({solar})/({other})")
    capacity = f"{_compared('units', 'solar')}*INDEX(used_volume,solar_column)/comparison_volume"
    builder.sentence("capacity_share", "What the solar units dry, over the volume", capacity)
    excess = f"{_compared('variable_cost', 'solar')}-conventional_cost"
    builder.sentence("running_excess", "Solar's running cost, less all of the other's", excess)


def draw(builder: Builder) -> None:
    builder.unit_names = {name: f"{name}_unit" for name in UNITS["US"]}
    inputs_sheet(builder, dict.fromkeys(("solar_system", "fuel_system"), "system_name"))
    _system_sheets(builder)
    _comparison_sheet(builder)
    _payout_sheet(builder)
    draw_studies(builder, BREAK_EVEN_OUTPUTS, "For the two systems named on Inputs.")
    checks_sheet(builder, _CHECKS)
    _workings(builder)
    _facts(builder)
    lists_sheet(builder)
    about_sheet(builder, _NOTES)
    system, cost = ("System", "General"), ("Cost for each unit of crop", "#,##0.00")

    def split(title: str, table: str) -> object:
        series = [(label, builder[f"{table}_{label.lower()}_cost"]) for label in ("Fixed", "Variable")]
        return charts.bars(title, system, cost, builder[f"{table}_name"], series, stacked=True)

    ahead = [
        (builder["pair_name"]._replace(top=cell.row, bottom=cell.row), builder["ahead_year"], builder[f"ahead_{key}"])
        for cell, key in zip(builder["pair_name"].cells, ("solar_cost", "conventional_cost"), strict=True)
    ]
    summary_sheet(
        builder,
        'solar_system&" against "&fuel_system&", in "&unit_system&" units."',
        (
            ("annual_saving", "solar_cost", "conventional_cost", "saving_per_unit", "chance_of_loss"),
            ("investment", "escalated_saving", "lpg_payout_years", "cheapest_system", "break_even_fuel_price"),
        ),
        (
            split("The two, at the same volume", "pair"),
            charts.lines("As fuel and electricity escalate", ("Years ahead", "0"), cost, ahead, from_zero=True),
            split("Every system, each at its own volume and moisture", "own"),
        ),
        findings_shown=5,
    )


TABLES = (OWN, PERFORMANCE, SAVINGS, COMPARED, ESCALATION)
