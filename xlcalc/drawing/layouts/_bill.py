"""What the workbooks with a bill of materials share."""

from xlcalc.drawing.check_sheets import Check
from xlcalc.drawing.page import Page


def bill_check(unless: str = "FALSE") -> Check:
    filled = '(item_name<>"")*(item_quantity<>"")*(item_price<>"")'
    whole_lines = f"3*SUMPRODUCT({filled})=COUNTA(item_name)+COUNTA(item_quantity)+COUNTA(item_price)"
    return Check("Each line of the bill has a name, a quantity and a price", f"OR({unless},{whole_lines})", True)


def line_costs(page: Page, header: int, column: int) -> None:
    """Show each line's cost beside the bill. The totals do not use these, so an inserted row counts without one."""
    quantities, prices = page.canvas["item_quantity"], page.canvas["item_price"]
    page.put(column, "Cost", "header", row=header, align="right")
    for row in range(header + 1, quantities.top):
        page.put(column, page.canvas.unit("¤") if row == header + 1 else None, "unit", row=row, align="right")
    for quantity, price in zip(quantities.cells, prices.cells, strict=True):
        cost = f'=IF({quantity.address}="","",{quantity.address}*{price.address})'
        page.put(column, cost, "text", "#,##0", row=quantity.row)
