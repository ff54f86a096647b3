"""The programme: units by year, what they bring in each programme year, and the standard tests."""

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Border, Side

from xlcalc.appraisal.core.method import PERCENT
from xlcalc.appraisal.methods.comparison.choice import DECIMALS
from xlcalc.appraisal.methods.comparison.inputs import LAST_BUILDING_YEAR, MAX_OPTIONS, MAX_YEARS
from xlcalc.appraisal.methods.comparison.outputs import NO_PROGRAMME, NOT_GIVEN
from xlcalc.appraisal.methods.comparison.programme import TESTS
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.layouts.comparison.lines import PLACES, added, by_pair
from xlcalc.templating.layouts.comparison.results import SHARES, change_in, social_worth
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area

YEARS = LAST_BUILDING_YEAR + MAX_YEARS + 1
_WITH_DELAY = YEARS + max(test.delay for test in TESTS)
_PER_UNIT = {"gain": "Economic gain", "outlay": "Economic outlay", "co2": "CO2"}
_UNITS = f"[units_1]:[units_{MAX_OPTIONS}]"
_RUNNING = "(cohort_year<[year])*(cohort_year>=[year]-years)"

# fmt: off
#: The latest first, so that each cohort stands beside the year of its own life that it has reached.
_COHORTS = Table("cohort", LAST_BUILDING_YEAR + 1, (
    Column("year", "Built in year", "", "0", values=tuple(range(LAST_BUILDING_YEAR, -1, -1))),
    *(Column(f"units_{place}", f"Pair {place}", "", DASHED,
             f"IF({place}>pair_count,0,SUMPRODUCT((units_option=INDEX(result_name,{place}))*(units_year=[year]),units))")
      for place in PLACES),
    Column("built", "All", "", DASHED, f"SUM({_UNITS})"),
    Column("investment", "Their price", "", DASHED, f"SUMPRODUCT({_UNITS},each_price)"),
    Column("work", "Their added work", "", DASHED, f"SUMPRODUCT({_UNITS},each_work)"),
    Column("discount", "Discount factor", "", "0.000", "1/(1+social_rate)^[year]"),
    Column("last", "Their last year", "", "0;;", "IF([built]>0,[year]+years,0)"),
))
_UNIT = Table("unit", YEARS, (
    Column("year", "A unit's own year", "", "0", values=tuple(range(-LAST_BUILDING_YEAR, MAX_YEARS + 1))),
    *(Column(f"{key}_{place}", f"{label}, pair {place}", "", DASHED,
             f"IF(OR([year]<0,[year]>years,{place}>pair_count),0,{added(key, place)})")
      for key, label in _PER_UNIT.items() for place in PLACES),
))
PLANS = Table("plan", MAX_OPTIONS, (
    Column("built", "Pair's units", values=by_pair(lambda place: f"SUM(cohort_units_{place})")),
    Column("discounted", "The same, discounted",
           values=by_pair(lambda place: f"SUMPRODUCT(cohort_units_{place},cohort_discount)")),
    Column("work", "Added days of work",
           formula='IF(OR(INDEX(work_days,[pair.slot])="",IF([pair.without]=0,FALSE,INDEX(work_days,[pair.without])="")'
                   f'),"",{change_in("work_days")})'),
    Column("no_work", "Its work is unknown", formula='IF(AND([built]>0,[work]=""),1,0)'),
    Column("households", "Households", formula="[built]*N(INDEX(households,[pair.slot]))"),
    Column("no_households", "They are unknown", formula='IF(AND([built]>0,INDEX(households,[pair.slot])=""),1,0)'),
    Column("outlay", "A unit's economic outlay", formula=f"investment_factor*{change_in('worth_investment')}"),
    Column("worth", "What its units are worth",
           formula="[discounted]*(adoption_rate*([country.economic_npv]+[outlay])-[outlay])"),
    Column("displaced", "The without's outlay, for all of them",
           formula="IF([pair.without]=0,0,[discounted]*investment_factor*INDEX(worth_investment,[pair.without]))"),
), guard="[pair.slot]")
TEST_FLOWS = Table("tried", _WITH_DELAY, (
    Column("year", "Programme year", "", "0", values=tuple(range(_WITH_DELAY))),
    Column("own_cost", "Its own cost", "", DASHED,
           "IF([year]<ROWS(programme_cost),N(INDEX(programme_cost,[year]+1)),0)"),
    Column("costed", "Year, if it has one", "", "0;;", "IF([own_cost]=0,0,[year])"),
    *(Column(key, key.capitalize(), "", DASHED, f"SUMIF(phase_year,[year],phase_{key})")
      for key in ("benefits", "costs")),
    *(Column(f"net_{place}", test.name, "", DASHED,
             f"SUMIF(tried_year,[year]-INDEX(applied_delay,{place}),tried_benefits)*INDEX(applied_benefits,{place})"
             f"-[costs]*INDEX(applied_costs,{place})")
      for place, test in enumerate(TESTS, 1)),
))
_TEST_PLACES = range(1, len(TESTS) + 1)
TEST_TABLE = Table("test", len(TESTS), (
    Column("name", "Test", "", "General", values=tuple(test.name for test in TESTS)),
    Column("cost_change", "Costs", "", '+0%;-0%;"–"', values=tuple(test.cost_change for test in TESTS)),
    Column("benefit_change", "Benefits", "", '+0%;-0%;"–"', values=tuple(test.benefit_change for test in TESTS)),
    Column("delay", "Benefits late by", "years", DASHED, values=tuple(test.delay for test in TESTS)),
    Column("npv", "Net present value", "¤", bold=True,
           values=tuple(f'=IF(has_programme,{social_worth(f"tried_net_{place}")},"")' for place in _TEST_PLACES)),
    Column("irr", "Rate of return", "", PERCENT,
           values=tuple(f'=IF(has_programme,tested_{place}_found,"")' for place in _TEST_PLACES)),
), source="tests")
#: A test never helps, even where the benefits or the costs are worth less than nothing.
APPLIED_TESTS = Table("applied", len(TESTS), (
    Column("benefits", "Each test's factor on benefits", "", "0.00",
           "1+IF(benefits_worth<0,-1,1)*[test.benefit_change]"),
    Column("costs", "On costs", "", "0.00", "1+IF(costs_worth<0,-1,1)*[test.cost_change]"),
    Column("delay", "Its delay", formula="IF(benefits_worth*social_rate<0,0,[test.delay])"),
))
RANKED_TESTS = Table("ranked", len(TESTS) - 1, (
    Column("npv", "Each test but the base case, rounded",
           values=tuple(f"=ROUND(N(INDEX(test_npv,{place})),{DECIMALS})" for place in _TEST_PLACES[1:])),
    Column("strict", "If non-users invest as before",
           values=tuple(f"=N(INDEX(test_npv,{place}))-not_displaced*(1+INDEX(test_cost_change,{place}))"
                        for place in _TEST_PLACES[1:])),
))
# fmt: on


def _block(builder: Builder, prefix: str) -> Area:
    first, last = builder[f"{prefix}_1"], builder[f"{prefix}_{MAX_OPTIONS}"]
    return first._replace(right=last.right)


def phasing_sheet(builder: Builder) -> None:
    """Draw what one unit adds in each of its own years. The last windows reach into the empty rows beneath it."""
    page = builder.page("Phasing", (22, *[13] * len(_PER_UNIT) * MAX_OPTIONS), one_page=False)
    page.top("Phasing", "A programme year's total is the cohorts times a window of as many rows of a unit's years.")
    for name, label, formula in (
        ("each_price", "A unit's price", "IF({0}>pair_count,0,INDEX(line_investment,INDEX(pair_start,{0})))"),
        ("each_work", "Its added work", "N(INDEX(plan_work,{0}))"),
    ):
        page.put(1, label, "line")
        cells = [page.put(place + 1, f"={formula.format(place)}", "line", DASHED) for place in PLACES]
        builder.define(name, cells[0]._replace(right=cells[-1].right))
        page.row += 1
    page.table(_COHORTS)
    builder.define("cohort_units", _block(builder, "cohort_units"))
    page.row += 1
    page.line("Row of a unit's year 0", "MATCH(0,unit_year,0)", "unit_origin")
    page.table(_UNIT)
    for key in _PER_UNIT:
        builder.define(f"unit_{key}", _block(builder, f"unit_{key}"))
    page.hide()


def _phased(builder: Builder, key: str, formula: str) -> tuple[str, ...]:
    """Return a column's formulas, in which {} is the sum over all the cohorts."""
    block = builder[f"unit_{key}"]
    windows = (
        block._replace(top=block.top + year, bottom=block.top + year + LAST_BUILDING_YEAR) for year in range(YEARS)
    )
    totals = (f"SUMPRODUCT(cohort_units,{window.reference})" for window in windows)
    return tuple(
        f'=IF(INDEX(phase_year,{row})="","",{formula.format(total, row=row)})' for row, total in enumerate(totals, 1)
    )


def _yearly_table(builder: Builder) -> Table:
    # fmt: off
    return Table("phase", YEARS, (
        Column("year", "Programme year", "", "0", 'IF([year-1]="","",IF([year-1]<programme_years,[year-1]+1,""))',
               'IF(has_programme,0,"")'),
        Column("built", "Dryers built", "", DASHED, "SUMIF(cohort_year,[year],cohort_built)", total="sum"),
        Column("in_use", "Dryers in use", "", DASHED, f"adoption_rate*SUMPRODUCT({_RUNNING},cohort_built)"),
        Column("investment", "Dryers, at market prices", "¤", DASHED, "SUMIF(cohort_year,[year],cohort_investment)",
               total="sum"),
        Column("programme_cost", "Its own costs", "¤", DASHED, "[tried.own_cost]", total="sum"),
        Column("budget", "Budget", "¤", DASHED, "[investment]+[programme_cost]", total="sum", bold=True),
        Column("benefits", "Economic benefits", "¤", DASHED, values=_phased(builder, "gain", "adoption_rate*{}"),
               total="sum"),
        Column("costs", "Economic costs", "¤", DASHED, total="sum",
               values=_phased(builder, "outlay", "{}+INDEX(phase_programme_cost,{row})*other_factor")),
        Column("net", "Net", "¤", DASHED, "[benefits]-[costs]", total="sum", bold=True),
        Column("work_days", "Work added", "days", DASHED,
               f'IF(SUM(plan_no_work)>0,"{NOT_GIVEN}",adoption_rate*SUMPRODUCT({_RUNNING},cohort_work))', total="sum"),
        Column("co2_avoided", "CO2 avoided", "tonnes", DASHED, values=_phased(builder, "co2", "-adoption_rate*{}"),
               total="sum"),
    ), source="programme", guard="[year]")
    # fmt: on


def _switching(sign: str, worth: str) -> str:
    return f'IF({worth}=0,"none",{sign}programme_npv/{worth})'


def switching_words(flows: str) -> str:
    """Return a formula that says which way the benefits, or the costs, must move."""
    way = f'IF(N(switching_{flows})>0,"rise","fall")'
    return f'IF({flows}_worth>0,"To break even, {flows} must "&{way}&" by","Its {flows} are not above zero")'


_RESULTS = {
    "programme_npv": social_worth("phase_net"),
    "programme_npv_strict": "programme_npv-not_displaced",
    "programme_irr": "tested_1_found",
    "switching_benefits": _switching("-", "benefits_worth"),
    "switching_costs": _switching("", "costs_worth"),
    "programme_budget": "SUM(phase_budget)",
    "programme_dryers": "SUM(phase_built)",
    "programme_dryers_used": "programme_dryers*adoption_rate",
    "programme_households": f'IF(SUM(plan_no_households)>0,"{NOT_GIVEN}",adoption_rate*SUM(plan_households))',
    "programme_work_days": f'IF(SUM(plan_no_work)>0,"{NOT_GIVEN}",SUM(phase_work_days))',
    "programme_co2_avoided": "SUM(phase_co2_avoided)",
}


def _beside(name: str) -> str:
    """Return the words beside a result whose sign could be misread."""
    if name.startswith("switching_"):
        flows = name.removeprefix("switching_")
        return f'={switching_words(flows)}&IF({flows}_worth>0," "&FIXED(100*{flows}_move,1)&"%","")&"."'
    return '=IF(N(programme_co2_avoided)<0,"Emissions rise.","")' if name == "programme_co2_avoided" else ""


def draw_programme(builder: Builder, page: Page) -> None:
    """It shares its page with the table of who gains, so that no empty page is printed while there is none."""
    about = '="At economic prices"&IF(has_programme,", but for the budget.",". With no units, there is no programme.")'
    page.top('=IF(has_programme,"Who gains, and the programme","Who gains")', about, "run_banner")
    page.heading("Who gains from one unit, and who pays (negative), at present worth")
    page.table(SHARES)
    first = page.row
    page.heading("The programme's results")
    for name, formula in _RESULTS.items():
        page.result(name, f'IF(has_programme,{formula},"{NO_PROGRAMME}")', _beside(name), bold=name == "programme_npv")
    page.line("Every rate, at the last run", None, "programme_irr_roots", "", PERCENT)
    page.heading("Standard tests")
    page.table(TEST_TABLE)
    page.heading("Year by year")
    page.table(_yearly_table(builder), totals_first=True)
    font, fill = style.UNSEEN
    unseen = FormulaRule(["NOT(has_programme)"], font=font, fill=fill, border=Border(bottom=Side("thin", "FFFFFF")))
    page.sheet.conditional_formatting.add(f"A{first}:{page.here(len(page.widths)).address}", unseen)
