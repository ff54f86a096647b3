"""The comparison's Summary: the facts behind its verdict, its table of options, and its two charts."""

from typing import Any

from xlcalc.appraisal.core.method import MONEY, PERCENT
from xlcalc.appraisal.core.phrases import phrase_formula
from xlcalc.appraisal.methods.comparison.choice import DECIMALS
from xlcalc.appraisal.methods.comparison.inputs import MAX_OPTIONS, MONEY_LINES, NONE
from xlcalc.appraisal.methods.comparison.programme import MATERIAL
from xlcalc.appraisal.methods.comparison.verdict import MOST_WORDS, NOTHING, UNNAMED
from xlcalc.templating import charts
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts.comparison.lines import PLACES, by_pair
from xlcalc.templating.layouts.comparison.programme import YEARS, switching_words
from xlcalc.templating.page import Page
from xlcalc.templating.summary_sheet import summary_sheet
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area


def _listed(column: str) -> str:
    return f"MID(INDEX({column},{MAX_OPTIONS}),3,4000)"


def _in_words(name: str) -> str:
    return f'IF({name}="{NONE}","{NOTHING}",{name})'


_CHART_ROWS = 13
#: How many options have been drawn by a slot of the chart.
_REACHED = f"INT(([slot.number]{{}})*pair_count/{MAX_OPTIONS}+0.5)"
_LEADER = "INDEX(pair_slot,owners_leader)"
_EARNS = f'OR(INDEX(worth_sold,{_LEADER})>0,INDEX(option_template,{_LEADER})="lifecycle")'
_SPACES = 'LEN(leading_option)-LEN(SUBSTITUTE(leading_option," ",""))'
_WORST = "MATCH(MIN(ranked_npv),ranked_npv,0)+1"
_FACTS = {
    "set_against": _in_words("INDEX(result_without,1)"),
    "name_above": _in_words("choice_above"),
    "name_below": _in_words("choice_below"),
    "best_in_brief": f'IF({_SPACES}<{MOST_WORDS},leading_option,"{UNNAMED}")',
    "factors_given": "+".join(f"IF({line}_factor=1,0,1)" for line in MONEY_LINES),
    "outright_loss": f"IF(pair_count=0,0,IF({_EARNS},MAX(-INDEX(result_own_npv,owners_leader),0),0))",
    "highest_return": f"IF(ISNUMBER(irr),IF(MAX(rival_irr)>irr+1E-{DECIMALS},"
    'INDEX(result_name,MATCH(MAX(rival_irr),rival_irr,0)),""),"")',
    "options_on_examples": _listed("slot_examples"),
    "options_with_warnings": _listed("slot_warnings"),
    "options_without_co2": _listed("slot_uncounted"),
    "unlike_options": _listed("named_unlike"),
    "unwilling_options": _listed("named_unwilling"),
    "other_options": _listed("named_other"),
    "missigned_options": _listed("slot_missigned"),
    "saving_options": _listed("slot_saving"),
    "unpriced_options": _listed("named_unpriced"),
    "leader_unpriced": f"IF(pair_count=0,0,INDEX(slot_unpriced,{_LEADER}))",
    "best_proviso": f'IF(pair_count=0,"",INDEX(option_proviso,{_LEADER})&"")',
    "positive_irr": f"CHOOSE(owners_leader,{','.join(f'owners_{place}_positive' for place in PLACES)})",
    "positive_programme_irr": "tested_1_positive",
    "co2_added": "-N(programme_co2_avoided)",
    "benefits_move": "ABS(N(switching_benefits))",
    "costs_move": "ABS(N(switching_costs))",
    "strict_excess": f"not_displaced-{MATERIAL}*ABS(N(programme_npv))",
    "strict_tests_failed": 'IF(has_programme,COUNTIF(ranked_strict,"<=0"),0)',
    "tests_failed": 'IF(has_programme,COUNTIF(ranked_npv,"<=0"),0)',
    "worst_test": f"INDEX(test_name,{_WORST})",
    "worst_test_npv": f"INDEX(test_npv,{_WORST})",
}


def _drawn_flow(key: str, of_unit: str) -> Column:
    alone = f"INDEX(unit_{of_unit},[year]+unit_origin,country_leader)"
    return Column(key, key.capitalize(), formula=f"IF(has_programme,INDEX(phase_{key},[year]+1),{alone})")


def _shown(formula: str) -> str:
    return f'IF(run_banner<>"","",{formula})'


def _rate(search: str) -> str:
    """Of several rates of return, the only one above zero is shown, with a star."""
    return f'IF(ISNUMBER({search}_positive),FIXED(100*{search}_positive,1)&"%*",{search}_found)'


def _owners_rate(place: int) -> str:
    found = f"owners_{place}_found"
    return f'IF(ISNUMBER({found}),FIXED(100*{found},1)&"%",{_rate(f"owners_{place}")})'


def _return_and_payback(place: int) -> str:
    years = f"INDEX(result_payback_years,{place})"
    payback = f'IF(ISNUMBER({years}),"; pays back in "&FIXED({years},1)&" years","; never pays back")'
    return _shown(f"owners_{place}_in_words&{payback}")


# fmt: off
#: The options in use are spread evenly over the chart.
_BARS = Table("bar", MAX_OPTIONS, (
    Column("place", "Pair drawn", formula=f"IF({_REACHED.format('')}>{_REACHED.format('-1')},{_REACHED.format('')},0)"),
    Column("name", "Option", "", "General", 'IF(OR([place]<1,[place]>pair_count)," ",INDEX(result_name,[place]))'),
    Column("npv", "For the owners", formula='IF([name]=" ",0,INDEX(result_npv,[place]))'),
    Column("economic_npv", "At economic prices", formula='IF([name]=" ",0,INDEX(country_economic_npv,[place]))'),
))
_FLOWS = Table("drawn", YEARS, (
    Column("year", "Year", "", "0", "MIN([year-1]+1,IF(has_programme,programme_years,years))", "0"),
    _drawn_flow("benefits", "gain"),
    _drawn_flow("costs", "outlay"),
))
_LEGEND = Table("legend", 2, (
    Column("name", "Series", "", "General", values=tuple(
        f'="{flow} of "&IF(has_programme,"the programme","one "&economic_leading_option)'
        for flow in ("Benefits", "Costs")
    )),
))
_OPTIONS = Table("shown", MAX_OPTIONS, (
    Column("name", "Option", "", "General",
           _shown('[result.name]&IF([rival.main]=1,"",", against "&[result.without])')),
    Column("npv", "Added net present value", "¤", MONEY, _shown("[result.npv]"), bold=True),
    Column("outlay", "Added outlay in year 0", "¤", MONEY, _shown("[result.outlay]")),
    Column("irr", "Rate of return; payback", "", PERCENT, values=by_pair(_return_and_payback)),
    Column("economic_npv", "Economic net present value", "¤", MONEY, _shown("[country.economic_npv]"), bold=True),
    Column("economic_irr", "Economic rate of return", "", PERCENT,
           values=by_pair(lambda place: _shown(_rate(f"country_{place}")))),
), guard="[pair.slot]")
_PROGRAMME = (
    ("programme_npv", "programme_npv_strict", "programme_irr", "switching_benefits", "switching_costs"),
    ("programme_budget", "programme_dryers_used", "programme_households", "programme_work_days",
     "programme_co2_avoided"),
)
#: The label and the figure of each result that reads better in words than with a sign.
_IN_WORDS = {
    "programme_irr": ('"Its economic rate of return"', _rate("tested_1")),
    **{f"switching_{flows}": (switching_words(flows), f'IF({flows}_worth>0,{flows}_move,"")')
       for flows in ("benefits", "costs")},
    "programme_co2_avoided": ('IF(co2_added>0,"CO2 emissions rise by","CO2 avoided")', "ABS(co2_added)"),
}
# fmt: on


def _charts(builder: Builder) -> list[Any]:
    for table in (_BARS, _FLOWS, _LEGEND):
        builder.chart_data(table)
    worths = [("For the owners", builder["bar_npv"]), ("At economic prices", builder["bar_economic_npv"])]
    legend = [Area.spanning(cell, cell) for cell in builder["legend_name"].cells]
    flows = [
        (name, builder["drawn_year"], builder[f"drawn_{key}"])
        for name, key in zip(legend, ("benefits", "costs"), strict=True)
    ]
    return [
        charts.bars(
            "What each option adds",
            ("Option", "General"),
            ("Net present value", MONEY),
            builder["bar_name"],
            worths,
            gap=10,
        ),
        charts.lines("Benefits and costs by year", ("Year", "0"), ("At economic prices", MONEY), flows, dots=True),
    ]


def _programme_figures(page: Page) -> None:
    """These leave no trace while there is no programme."""
    absent = 'OR(run_banner<>"",NOT(has_programme))'
    page.row += 1
    title = f'"The programme builds "&FIXED(programme_dryers,0)&" dryers: "&{_listed("named_built")}'
    page.put(1, f'=IF({absent},"",{title})', "strong")
    first = page.row + 1
    for column, names in zip((1, 4), _PROGRAMME, strict=True):
        for row, output in enumerate((page.canvas.method.output[name] for name in names), first):
            unit = page.canvas.unit(output.unit)
            unit = unit[1:] if unit.startswith("=") else f'"{unit}"'
            role = "strong" if output.name == "programme_npv" else "text"
            label, figure = _IN_WORDS.get(output.name, (f'"{output.label}"', output.name))
            page.put(column, f'=IF({absent},"",{label})', role, row=row)
            page.put(column + 1, f'=IF({absent},"",{figure})', role, output.number_format, row=row, align="right")
            page.put(column + 2, f'=IF({absent},"",{unit})', "note", row=row, align="left")
    page.row = first + len(_PROGRAMME[0])
    worst = phrase_formula("The worst of the standard tests is “{worst_test}”, at {worst_test_npv:money}.")
    page.put(1, f'=IF({absent},"",{worst})', "text")
    page.row += 1


def _basis() -> str:
    """Say what the table's figures rest on."""
    factors = ", ".join(f"{line} {{{line}_factor:2}}" for line in MONEY_LINES)
    basis = phrase_formula(
        "All rates are real. Discounted at {discount_rate:%1} for the owners and {social_rate:%1} for the country. "
        f"Conversion factors: {factors}. Carbon: {{carbon_price:money}} a tonne."
    )
    searches = [*(f"{side}_{place}" for side in ("owners", "country") for place in PLACES), "tested_1"]
    starred = f"COUNT({','.join(f'{search}_positive' for search in searches)})>0"
    return f'{basis}&IF({starred}," * Of several rates of return, the only one above zero.","")'


def _middle(page: Page, options: Any, flows: Any) -> None:
    """The charts part the table from the programme, so that the rows that each leaves empty make no one gap."""
    page.heading('="Each option"&IF(set_against="","",", set against "&set_against)')
    page.paragraph(f"={_shown('basis_in_words')}", "listed", lines=1.9)
    page.table(_OPTIONS)
    page.chart(options, 1, 3, _CHART_ROWS, advance=False)
    page.chart(flows, 4, 6, _CHART_ROWS)
    _programme_figures(page)


def draw_summary(builder: Builder) -> None:
    for name, formula in _FACTS.items():
        builder.sentence(name, name.replace("_", " ").capitalize(), formula)
    builder.sentence("basis_in_words", "What the figures rest on", _basis())
    for place in PLACES:
        builder.sentence(f"owners_{place}_in_words", f"Rate of return of pair {place}", _owners_rate(place))
    drawn = _charts(builder)
    summary_sheet(
        builder,
        'option_count&IF(option_count=1," option"," options")&" over "&years&IF(years=1," year"," years")'
        '&", in constant prices and at real rates, before finance and tax"',
        (("npv", "switching_rate_above", "switching_rate_below"), ("economic_npv", "grant_needed")),
        (),
        findings_shown=7,
        draw_more=lambda page: _middle(page, *drawn),
    )
