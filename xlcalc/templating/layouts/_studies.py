"""The Sensitivity and Risk sheets."""

from collections.abc import Sequence

from xlcalc.appraisal.core.method import Method, Output
from xlcalc.appraisal.studies.risk import BINS
from xlcalc.appraisal.studies.sensitivity import GRID_SIZE
from xlcalc.templating import charts, style
from xlcalc.templating.builder import Builder
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area
from xlcalc.workbook.simulated import TORNADO_BARS

_AS_TYPED = "[>=1000]#,##0;General"
_RANGES_PRINTED = 24

TORNADO = Table(
    "tornado",
    TORNADO_BARS,
    (
        Column("label", "Input", number_format="General"),
        Column("unit", "Unit", number_format="General"),
        Column("low", "Low", number_format=_AS_TYPED),
        Column("high", "High", number_format=_AS_TYPED),
        Column("result_at_low", "Result at the low", "¤"),
        Column("result_at_high", "Result at the high", "¤"),
        Column("low_change", "Change at the low", "¤", formula='IF([result_at_low]="","",[result_at_low]-study_base)'),
        Column(
            "high_change", "Change at the high", "¤", formula='IF([result_at_high]="","",[result_at_high]-study_base)'
        ),
    ),
)
HISTOGRAM = Table(
    "histogram",
    BINS,
    (
        Column("middle", "Middle of the class", "¤"),
        Column("loss_share", "Draws that lose", "", "0.0%;;"),
        Column("gain_share", "Draws that gain", "", "0.0%;;"),
    ),
    source="histogram",
)


def _ranges_table(method: Method) -> Table:
    numbers = (Column(key, key.title(), number_format=_AS_TYPED) for key in ("low", "likely", "high"))
    words = Column("label", "Input", number_format="General"), Column("unit", "Unit", number_format="General")
    return Table(
        "ranges", sum(spec.uncertain for spec in method.schema.declared.values()), (words[0], *numbers, words[1])
    )


def _two_way(page: Page) -> None:
    page.put(1, None, "simulated", name="grid_title")
    top = page.row = page.row + 1
    blocks = {
        "grid_column_values": Area(page.name, top, 2, top, 1 + GRID_SIZE),
        "grid_row_values": Area(page.name, top + 1, 1, top + GRID_SIZE, 1),
        "grid_results": Area(page.name, top + 1, 2, top + GRID_SIZE, 1 + GRID_SIZE),
    }
    for name, area in blocks.items():
        role, number_format = ("simulated", "#,##0") if name == "grid_results" else ("total", _AS_TYPED)
        for cell in page.canvas.define(name, area).cells:
            page.put(cell.column, None, role, number_format, row=cell.row, align="right")
    page.highlight(blocks["grid_results"], f"B{top + 1}<0", style.BAD)
    page.row += 1 + GRID_SIZE


def draw_studies(builder: Builder, break_even: Sequence[Output], held: str, scatter: str = "") -> None:
    """Draw both sheets. `held` says what stays fixed while inputs vary, and `scatter` what else varies."""
    measure = builder.method.output[builder.method.ranking[0]].label
    page = builder.page("Sensitivity", (44, *[15] * 7))
    page.top("Sensitivity and break-even", f"Values from the last run. {held}", "study_banner")
    page.heading("Break-even: the value at which each, alone, brings the result to zero")
    for output in break_even:
        page.result(output.name)
    page.heading("One input at a time, from its low to its high (or by the swing, where it has neither)")
    page.line(f"{measure}, likely", None, "study_base", "¤")
    page.row += 1
    page.table(TORNADO)
    page.row += 1
    ends = ("Input at its low", builder["tornado_low_change"]), ("Input at its high", builder["tornado_high_change"])
    axis = f"Change in {measure.lower()}", "#,##0"
    tornado = charts.bars("What matters most", ("Input", "General"), axis, builder["tornado_label"], ends,
                          overlaid=True, sideways=True)  # fmt: skip
    page.chart(tornado, 1, 8, 21)
    page.heading(f"Two inputs at a time: {measure.lower()}")
    _two_way(page)

    page = builder.page("Risk", (36, 16, 16, 16, 18))
    page.top(f"Risk in the {measure.lower()}", f"Values from the last run. {held}", "study_banner")
    page.paragraph(None, "verdict", lines=3, name="risk_verdict")
    page.row += 1
    for name in ("chance_of_loss", "risk_p10", "risk_p50", "risk_p90", "risk_mean"):
        page.result(name)
    page.row += 1
    page.paragraph(
        "P10 is the 10th percentile, the bad end. A lender who says P90 for the figure exceeded nine times in ten "
        "means this P10. Each input is drawn independently from a triangle through its low, likely and high values, "
        f"by seeded Latin hypercube. {scatter}"
    )
    builder.chart_data(HISTOGRAM)
    sides = ("Loss", builder["histogram_loss_share"]), ("Gain", builder["histogram_gain_share"])
    histogram = charts.bars("Spread of the draws", (measure, "#,##0"), ("Share of draws", "0%"),
                            builder["histogram_middle"], sides, stacked=True, numbered=True,
                            colours=(style.RED, style.TEAL), gap=10)  # fmt: skip
    page.chart(histogram, 1, 5, 19)
    page.heading("Ranges drawn from")
    page.table(_ranges_table(builder.method))
    page.row = min(page.row, builder["ranges_label"].top + _RANGES_PRINTED)
    page.print_to_here()
