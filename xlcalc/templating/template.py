"""Making a built-in template from its layout. It comes filled with the published case, so that it is live at once."""

from collections.abc import Callable, Mapping

from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.core.request import resolve
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts import layout_of
from xlcalc.workbook import headless
from xlcalc.workbook.filling import plan_fill
from xlcalc.workbook.formats import FORMAT_VERSION, Format
from xlcalc.workbook.package import Package


def build_template(
    method: Method,
    draw_more: Callable[[Builder], None] = lambda builder: None,
    table_rows: Mapping[str, int] | None = None,
) -> Package:
    builder = Builder(method.title)
    builder.method, builder.table_rows = method, dict(table_rows or {})
    layout_of(method).draw(builder)
    draw_more(builder)
    package = Package(builder.to_bytes(order=("Summary",)), method.name)
    form = Format(method, FORMAT_VERSION)
    plan_fill(package, form, method.run(resolve(method, {}, {}, []))).apply()
    headless.fill_template(package, {})
    return package
