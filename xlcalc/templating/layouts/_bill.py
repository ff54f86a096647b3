"""What the workbooks with a bill of materials share."""

from collections.abc import Iterable

from xlcalc.templating.check_sheets import Check
from xlcalc.templating.page import Page


def bill_check(unless: str = "FALSE") -> Check:
    filled = '(item_name<>"")*(item_quantity<>"")*(item_price<>"")'
    whole_lines = f"3*SUMPRODUCT({filled})=COUNTA(item_name)+COUNTA(item_quantity)+COUNTA(item_price)"
    return Check("Each line of the bill has a name, a quantity and a price", f"OR({unless},{whole_lines})", True)


def cost_column(page: Page, header: int, column: int, formulas: Iterable[str], total: str) -> None:
    """Draw a column beside the bill, with one formula for each of its lines. `total` is what the plan counts."""
    lines = page.canvas["item_name"]
    first = lines.top
    page.canvas.define("item_cost_shown", lines._replace(left=column, right=column), hidden=True)
    page.canvas.bill_total = total
    page.put(column, "Cost", "header", row=header, align="right")
    for row in range(header + 1, first):
        page.put(column, page.canvas.unit("¤") if row == header + 1 else None, "unit", row=row, align="right")
    for row, formula in enumerate(formulas, first):
        page.put(column, formula, "text", "#,##0", row=row)


def line_costs(page: Page, header: int, column: int) -> None:
    """Show each line's cost beside the bill. The totals do not use these, so an inserted row counts without one."""
    lines = zip(page.canvas["item_quantity"].cells, page.canvas["item_price"].cells, strict=True)
    costs = (f'=IF({quantity.address}="","",{quantity.address}*{price.address})' for quantity, price in lines)
    cost_column(page, header, column, costs, "SUMPRODUCT(item_quantity,item_price)")
