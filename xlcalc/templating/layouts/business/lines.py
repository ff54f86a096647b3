"""The sheet of lines that a user adds: the bill of equipment, and their own lines of income and cost.

It prints a list of what is in use, since most plans leave both tables empty.
"""

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.core.phrases import phrase_formula
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, crop_place
from xlcalc.appraisal.methods.business.tables import BILL, LINES
from xlcalc.templating.builder import Builder
from xlcalc.templating.input_sheets import input_table
from xlcalc.templating.layouts._bill import cost_column
from xlcalc.templating.layouts.business.capacity import CROP_TABLES
from xlcalc.templating.layouts.business.equipment import item_cost
from xlcalc.templating.lines import line_of
from xlcalc.templating.page import Page


def _listed(page: Page, used: str, label: str, *figures: tuple[str, str]) -> None:
    """Draw a line that is shown only while `used` holds. A figure is a formula and its format."""
    page.put(1, f'=IF({used},{label},"")', align="left")
    for column, (formula, number_format) in enumerate(figures, 2):
        page.put(column, f'=IF({used},{formula},"")', "text", number_format, align="right")
    page.row += 1


def _titles(page: Page, *labels: str, used: str = "") -> None:
    role = "strong" if used else "heading"  # a heading's rule would print with no words above it
    for column, label in enumerate(labels, 1):
        words = f'=IF({used},"{label}","")' if used else label
        page.put(column, words, role, align="right" if column > 1 else "left")
    page.row += 1


def _crops(page: Page) -> None:
    _titles(page, "Crops, in a full year", "Taken, kg", "Dried, kg", "Income", "Fresh crop", "Handling")
    for prefix in CROP_PREFIXES:
        name = f'IF({prefix}crop="","{crop_place(prefix).capitalize()} crop",{prefix}crop)'
        totals = (
            f"SUM({CROP_TABLES[prefix]}_{key})" for key in ("taken", "dried", "sales", "raw_cost", "handling_cost")
        )
        _listed(page, f"COUNT({prefix}wet_mass)>0", name, *((total, "#,##0") for total in totals))


def _equipment(page: Page) -> None:
    _titles(page, "Equipment", "Quantity", "For each", "Unit price", "Cost", "Life, years")
    for line in range(BILL.capacity + 1):
        name, basis, cost, life = (f"INDEX(asset_{key},{line + 1})" for key in ("name", "basis", "cost", "life"))
        quantity = price = each = '""'  # the first line is the costs on Inputs
        if line:
            quantity, price = (line_of(f"item_{key}", str(line)) for key in ("quantity", "price"))
            each = f'IF({basis}="","plant",{basis})'
        figures = (quantity, "General"), (each, "General"), (price, DECIMAL), (cost, "#,##0"), (life, "0")
        _listed(page, f'{name}<>""', name, *figures)


def _own_lines(page: Page) -> None:
    _titles(page, LINES.title, "Is", "Amount", "Counted by", "Years", used="own_line_count>0")
    for place in range(1, LINES.capacity + 1):
        side, amount, basis, first, last = (
            f"INDEX(own_{key},{place})" for key in ("side", "amount", "basis", "first", "last")
        )
        shown = f'IF({basis}="sales",FIXED(100*{amount},1)&"%",{amount})'
        figures = (side, "General"), (shown, DECIMAL), (basis, "General"), (f'{first}&" to "&{last}', "General")
        _listed(page, f'{basis}<>"none"', line_of("line_name", str(place)), *figures)


def draw_lines(builder: Builder) -> None:
    page = builder.page("Bill and own lines", (32, 14, 16, 20, 14, 16, 15, 12))
    subtitle = (
        "Both are optional. List equipment with a life of its own, such as film or trays, and any other income or cost."
    )
    page.top("Bill of equipment, and your own lines", subtitle, "run_banner").heading(BILL.title)
    header = page.row
    input_table(page, BILL)
    entries = (builder[f"item_{key}"].cells for key in ("quantity", "basis", "price"))
    lines = ([cell.address for cell in line] for line in zip(*entries, strict=True))
    costs = (f'=IF({line[0]}="","",{item_cost(*line)})' for line in lines)
    cost_column(page, header, 7, costs, "SUM(asset_cost)-INDEX(asset_cost,1)")
    page.heading(LINES.title)
    input_table(page, LINES)
    page.row += 2
    first = page.row
    page.put(1, "What the plan dries and buys", "title")
    page.height(1.8)
    page.row += 1
    scaled = phrase_formula(" The equipment's cost includes a price factor of {price_factor:2}.")
    money = phrase_formula("In {currency}, at the prices typed.")
    page.put(1, f'={money}&IF(OR(N(price_factor)=0,price_factor=1),"",{scaled})', "note")
    page.row += 2
    _crops(page)
    page.row += 1
    _equipment(page)
    page.row += 1
    _own_lines(page)
    page.sheet.print_area = f"A{first}:H{page.row - 1}"
