"""The sheets of the comparison workbook."""

from collections.abc import Iterable

from openpyxl.styles import Alignment

from xlcalc.appraisal.core.method import PERCENT
from xlcalc.appraisal.methods.comparison.inputs import LINE_INPUTS, OPTIONS
from xlcalc.appraisal.methods.comparison.programme import TESTS
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.check_sheets import Check, agreement, checks_sheet
from xlcalc.templating.input_sheets import lists_sheet
from xlcalc.templating.layouts._irr import draw_irr_search
from xlcalc.templating.layouts.comparison import lines, programme, results
from xlcalc.templating.layouts.comparison.entry import draw_entry
from xlcalc.templating.layouts.comparison.summary import draw_summary
from xlcalc.templating.page import Page
from xlcalc.templating.report_sheets import about_sheet
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area, column_letters

TABLES = (lines.LINES, results.RESULTS, results.ECONOMIC_RESULTS, results.SHARES)
_RECORDED = {
    "option_warnings": "Warnings", "option_proviso": "Proviso", "option_examples": "Example figures",
    "option_notes": "Notes",
}  # fmt: skip
_ORIGINS_ROWS, _ORIGINS_SHOWN = 60, 5500  # and the characters that are sure to fit in them
_PRINTED_ROWS = 93  # of Lines, most of whose rows are empty


def _nameless(names: str, columns: Iterable[str]) -> str:
    """Return a formula that counts the entries that have figures but no name."""
    return f'SUMPRODUCT(({names}="")*({"&".join(columns)}<>""))'


# fmt: off
_CHECKS = (
    Check("What each party gains adds up to the economic net present value",
          agreement("SUM(country_economic_npv)", "SUM(share_economic_npv)", "MAX(worth_sales,worth_investment)")),
    Check("The programme's years add up to what its units are worth",
          "IF(has_programme,{},TRUE)".format(agreement(
              "programme_npv", f"SUM(plan_worth)-other_factor*{results.social_worth('tried_own_cost')}",
              "programme_budget"))),
    Check("Each option has a name, and one of its own",
          f"SUM(slot_misnamed)+{_nameless('option_name', LINE_INPUTS.values())}=0", True),
    Check("Each option is set against a known one, or none", "SUM(slot_unknown)=0", True),
    Check("At least one option is set against another, or none", "pair_count>0", True),
    Check("The term is that for which the options were brought in", "SUM(slot_stale)=0", True),
    Check("The currency is that in which the options were brought in", "SUM(slot_relabelled)=0", True),
    Check("Each year that differs has a known option, and is there once", "SUM(entry_fault)=0", True),
    Check("Each figure of a year that differs has its option beside it",
          _nameless("yearly_option", (f"yearly_{line}" for line in LINE_INPUTS)) + "=0", True),
    Check("Each row of units has a year, and an option that has a without",
          "AND(SUM(cohort_built)=SUM(units),COUNTA(units_option)=COUNT(units_year))", True),
)
# fmt: on
_NOTES = (
    "An option is a set of yearly lines in constant prices, before finance and tax. Its result is the change from its "
    "without. Options that share a without exclude each other, so the best has the greatest net present value, not the "
    "greatest rate of return. If none adds anything, the without is best.",
    "An option that was brought from an appraisal was run again over this term with its size held, and inflation "
    "was taken out. Its lines are values, and do not follow the appraisal. To change the term, bring it in again.",
    "The years that differ and the units name their option. To rename one, use Replace on the whole workbook.",
    "At economic prices each line is multiplied by its factor, and CO2 is charged at the price of carbon. The table of "
    "who gains names those who usually bear the gap between a price and its worth; your own factors may have other "
    "causes. The grant is a sum in year 0, and is no cost to the country.",
    "Each unit of a programme runs its whole term from the year in which it is built. All units are paid for, but only "
    "those adopted bring their gains. The budget is the full price of the dryers when first built, and the programme's "
    "own costs, whoever pays. Prices are taken not to move however many are built.",
    "A switching value is the share by which the benefits alone, or the costs alone, must move to bring the net "
    "present value to zero. Benefits that come late are all still had. A test never helps: costs or benefits that "
    "are worth less than nothing move the other way, and are not late.",
    "A programme's costs are net of the investment that each unit displaces, used or not. The figure “if non-users "
    "invest as before” gives no such credit to the unused. The programme is said to pay only if that gains too.",
)


def _show_once(page: Page, best: Area) -> None:
    """Show the best in its own row only. A without has no row, so it stands in the first that is set against it."""
    row, name = best.top, f"{column_letters(best.left)}{best.top}"
    page.highlight(best, f"AND({name}<>A{row},OR({name}<>B{row},B{row}=B{row - 1}))", style.UNSEEN)


def _comparison_sheet(builder: Builder) -> None:
    page = builder.page("Comparison", (38, 18, 20, *[14] * 3, 18, 14, 18), landscape=True)
    page.top("The options compared", "What each adds to its without.", "run_banner")
    for heading, table in (
        ("For the owners, at market prices", results.RESULTS),
        ("For the country, at economic prices", results.ECONOMIC_RESULTS),
    ):
        page.heading(heading)
        page.table(table)
    page.print_to_here()
    _show_once(page, builder["result_best"])
    _show_once(page, builder["country_economic_best"])
    results.draw_choice(page)


def _flow_sheets(builder: Builder) -> None:
    page = builder.page("Lines", (30, 7, *[14] * 16))
    more = f'IF(option_count*(years+1)>{_PRINTED_ROWS}," Only the first {_PRINTED_ROWS} rows are set to print.","")'
    page.top("Each option's lines", f'="From Options and By year."&{more}', "run_banner")
    page.table(lines.LINES, freeze=True)
    last = builder["line_net"]
    page.sheet.print_area = f"A1:{column_letters(last.left)}{last.top + _PRINTED_ROWS - 1}"
    page = builder.page("Added", (8, *[15] * OPTIONS.capacity))
    page.top("What each option adds, year by year", "Its net flow less that of its without.", "run_banner")
    for heading, table in (("At market prices", lines.ADDED), ("At economic prices", lines.ECONOMIC)):
        page.heading(f'="{heading}"&IF(currency="","",", in "&currency)')
        header = Area(page.name, page.row, 2, page.row, len(page.widths))
        page.table(table)
        page.highlight(header, f'B{header.top}=""', style.UNUSED)


def _origins_table() -> Table:
    """Its last column adds each option's record to those before it."""
    origin = "INDEX(option_origin,[slot.number])"
    said = {"Origin": f'[slot.name]&" — "&IF({origin}="","Typed.",{origin})'}
    for name, label in _RECORDED.items():
        record = f"INDEX({name},[slot.number])"
        said[label] = f'IF({record}="","",line_break&"{label}: "&{record})'
    parts = [
        Column(label.split()[0].lower(), label, "", "General", f'IF([slot.name]="","",{formula})')
        for label, formula in said.items()
    ]
    joined = "&".join(f"[{part.key}]" for part in parts)
    own = f'IF([slot.name]="","",{joined}&line_break&line_break)'
    so_far = Column("words", "Origins so far", "", "General", f"[words-1]&{own}", own)
    return Table("told", OPTIONS.capacity, (*parts, so_far))


def _origins_sheet(builder: Builder) -> None:
    """The words are in one cell as large as the page, since no row's height can follow a formula."""
    page, words = builder.page("Origins", (55, 55)), f"INDEX(told_words,{OPTIONS.capacity})"
    more = f'IF(LEN({words})>{_ORIGINS_SHOWN}," Options has what does not fit here.","")'
    page.top("Where each option came from", f'="As recorded when it was brought in."&{more}', "run_banner")
    cell = page.put(1, f"={words}")
    page.sheet.cell(cell.top, 1).alignment = Alignment("left", "top", wrap_text=True)
    page.sheet.merge_cells(f"A{cell.top}:B{cell.top + _ORIGINS_ROWS}")
    page.row += _ORIGINS_ROWS + 1
    page.print_to_here()


def _workings_sheet(builder: Builder) -> None:
    page = builder.page("Workings", (30, *[14] * 16), one_page=False).top("Workings", "Nothing here needs changing.")
    for label, formula, name in (
        ("Options", "MAX(slot_place)", "option_count"),
        ("The first", 'IF(option_count=0,"",INDEX(slot_name,MATCH(1,slot_place,0)))', "first_option"),
        ("Pairs: options that have a without", "MAX(slot_pairs)", "pair_count"),
        ("The owners' leading pair", "MAX(N(INDEX(rival_owners_first,1)),1)", "owners_leader"),
        ("The country's", "MAX(N(INDEX(rival_country_first,1)),1)", "country_leader"),
        ("There is a programme", "SUM(cohort_built)>0", "has_programme"),
        ("Its benefits' worth", results.social_worth("tried_benefits"), "benefits_worth"),
        ("Its costs' worth", results.social_worth("tried_costs"), "costs_worth"),
        ("Investment that unused units do not displace", "(1-adoption_rate)*SUM(plan_displaced)", "not_displaced"),
        ("Its last year", "MAX(cohort_last,tried_costed)", "programme_years"),
    ):
        page.line(label, formula, name)
    social = 'IF(social_discount_rate="",N(discount_rate),social_discount_rate)'
    page.line("Social discount rate", social, "social_rate", "", PERCENT)
    for table in (
        lines.SLOTS, lines.WORTHS, lines.PAIRS, results.RIVALS, results.NAMED, programme.PLANS, lines.PAYBACKS,
        programme.TEST_FLOWS, programme.APPLIED_TESTS, programme.RANKED_TESTS, _origins_table(),
    ):  # fmt: skip
        page.row += 1
        page.table(table)
    results.draw_switching(page)
    page.row += 1
    page.table(lines.ENTRIES)
    page.hide()


def _positive_rate(page: Page, name: str, flows: str) -> None:
    """Draw NAME_positive: of several rates of return, the only one above zero."""
    rates, crossings = f"{name}_scan_rate", f"{name}_scan_crossing"
    is_alone = f"AND({name}_count>1,SUMPRODUCT(({rates}>0)*{crossings})=1)"
    past = f"{name}_just_past"
    scanned = f'IF({is_alone},SUMPRODUCT(({rates}>0)*{crossings}*{rates}),"")'
    page.line("Scanned rate just past a lone root above zero", scanned, past, "", PERCENT)
    guess = f"({past}+INDEX({rates},MATCH({past},{rates},0)-1))/2"
    formula = f'IF({past}="","",IFERROR(IRR({flows},{guess}),""))'
    page.line("Of several, the only one above zero", formula, f"{name}_positive", "", PERCENT)


def _rates_sheet(builder: Builder) -> None:
    page = builder.page("Rates of return", (30, *[18] * 3), one_page=False)
    page.top("Rates of return", "One search for each option at each set of prices, and for each test.")
    for prefix, flows, count in (
        ("owners", "added_net", OPTIONS.capacity),
        ("country", "economic_net", OPTIONS.capacity),
        ("tested", "tried_net", len(TESTS)),
    ):
        for place in range(1, count + 1):
            name = f"{prefix}_{place}"
            draw_irr_search(page, name, f"{flows}_{place}", f"{name}_")
            page.line("Every root, at the last run", None, f"{name}_roots", "", "General")
            if prefix != "tested" or place == 1:
                _positive_rate(page, name, f"{flows}_{place}")
    page.hide()


def draw(builder: Builder) -> None:
    draw_entry(builder)
    _comparison_sheet(builder)
    page = builder.page("Programme", (36, *[13] * 10))
    _flow_sheets(builder)
    programme.phasing_sheet(builder)
    programme.draw_programme(builder, page)
    _origins_sheet(builder)
    checks_sheet(builder, _CHECKS)
    _workings_sheet(builder)
    _rates_sheet(builder)
    lists_sheet(builder)
    about_sheet(builder, _NOTES)
    draw_summary(builder)
