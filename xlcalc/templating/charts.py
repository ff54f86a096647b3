"""Native Excel charts in the house style."""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.label import DataLabel, DataLabelList
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from xlcalc.templating.style import GREY, NAVY, SERIES
from xlcalc.workbook.book import Area

#: A series' or an axis's name: text, or a cell that holds it.
Name = str | Area
#: A title and a number format.
Axis = tuple[str, str]


def _paragraph(size: int, colour: str, bold: bool = False, words: str | None = None) -> Paragraph:
    look = CharacterProperties(sz=size * 100, b=bold, solidFill=colour)
    runs = [RegularTextRun(look, words)] if words else []
    paragraph = Paragraph(ParagraphProperties(defRPr=look), r=runs, endParaRPr=None if words else look)
    paragraph.r = runs
    return paragraph


def _small(turn: int | None = None) -> RichText:
    return RichText(RichTextProperties(rot=turn), p=[_paragraph(8, GREY)])


def _title(words: str, size: int, colour: str, bold: bool = False) -> Title:
    return Title(tx=Text(rich=RichText(p=[_paragraph(size, colour, bold, words)])), overlay=False)


def _line(colour: str, points: float = 0.75) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(solidFill=colour, w=int(points * 12700)))


def _label(name: Name) -> SeriesLabel:
    return SeriesLabel(v=name) if isinstance(name, str) else SeriesLabel(strRef=StrRef(name.reference))


def _finish(chart: Any, title: str, x: Axis, y: Axis, legend: bool) -> Any:
    chart.title, chart.roundedCorners, chart.varyColors = _title(title, 10, NAVY, bold=True), False, False
    chart.graphical_properties = _line("D5DAE0")
    chart.graphical_properties.solidFill = "FFFFFF"
    for axis, (words, number_format) in ((chart.x_axis, x), (chart.y_axis, y)):
        axis.title, axis.number_format, axis.txPr = _title(words, 9, GREY), number_format, _small()
        axis.delete, axis.tickLblPos, axis.majorTickMark, axis.spPr = False, "low", "none", _line("9AA3AC")
        axis.numFmt.sourceLinked = False
    chart.x_axis.majorGridlines = None
    chart.x_axis.axPos, chart.y_axis.axPos = ("l", "b") if getattr(chart, "barDir", "") == "bar" else ("b", "l")
    chart.y_axis.majorGridlines.spPr = _line("E6E9ED")
    if legend:
        chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, _small()
    else:
        chart.legend = None
    return chart


def lines(
    title: str,
    x: Axis,
    y: Axis,
    series: Sequence[tuple[Name, Area, Area]],
    *,
    dots: bool = False,
    named_ends: bool = False,
    from_zero: bool = False,
) -> Any:
    """Return lines through (name, x values, y values). A series of one point is a marker.

    With `named_ends` the lines share a colour and are named at their ends, so that unused ones leave no trace.
    """
    chart = ScatterChart(scatterStyle="lineMarker")
    for index, (name, xs, ys) in enumerate(series):
        colour = NAVY if named_ends else SERIES[index % len(SERIES)]
        line = XYSeries(idx=index, order=index, tx=_label(name), smooth=False, spPr=_line(colour, 1.75))
        line.xVal, line.yVal = AxDataSource(NumRef(xs.reference)), NumDataSource(NumRef(ys.reference))
        line.marker.symbol = "circle" if dots or xs.size == 1 else "none"
        line.marker.size, line.marker.spPr = 8 if xs.size == 1 else 4, GraphicalProperties(solidFill=colour)
        line.marker.spPr.ln = LineProperties(solidFill=colour)
        if xs.size == 1:
            line.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
        if named_ends:
            hidden = dict.fromkeys(("showLegendKey", "showVal", "showCatName", "showPercent", "showBubbleSize"), False)
            end = DataLabel(idx=xs.size - 1, showSerName=True, dLblPos="r", txPr=_small(), **hidden)
            line.dLbls = DataLabelList([end], showSerName=False, **hidden)
        chart.series.append(line)
    if from_zero:
        chart.y_axis.scaling.min = 0
    return _finish(chart, title, x, y, legend=len(series) > 1 and not named_ends)


def bars(
    title: str,
    x: Axis,
    y: Axis,
    categories: Area,
    series: Sequence[tuple[Name, Area]],
    *,
    stacked: bool = False,
    overlaid: bool = False,
    sideways: bool = False,
    numbered: bool = False,
    colours: Sequence[str] = SERIES,
    gap: int = 50,
) -> Any:
    """Return bars of (name, values). `x` is always the categories' axis, which `numbered` says are numbers."""
    chart = BarChart(barDir="bar" if sideways else "col", grouping="stacked" if stacked else "clustered", gapWidth=gap)
    chart.overlap = 100 if stacked or overlaid else 0
    for index, (name, values) in enumerate(series):
        bar = Series(idx=index, order=index, tx=_label(name), invertIfNegative=False)
        bar.spPr = GraphicalProperties(solidFill=colours[index % len(colours)], ln=LineProperties(noFill=True))
        bar.val, place = NumDataSource(NumRef(values.reference)), categories.reference
        bar.cat = AxDataSource(numRef=NumRef(place)) if numbered else AxDataSource(strRef=StrRef(place))
        chart.series.append(bar)
    _finish(chart, title, x, y, legend=len(series) > 1)
    if stacked:
        chart.y_axis.scaling.min = 0
    if sideways:
        chart.x_axis.scaling.orientation, chart.y_axis.crosses, chart.y_axis.tickLblPos = "maxMin", "max", "nextTo"
    if numbered:
        chart.x_axis.txPr = _small(turn=-45 * 60000)
    else:
        chart.x_axis.tickLblSkip = 1
    return chart
