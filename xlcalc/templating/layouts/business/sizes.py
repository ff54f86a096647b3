"""The Sizes sheet: the net present value of one size after another, closing in on the best.

Each size is a whole plan in brief, with every crop and the heater taken up where they have a margin. Nothing here may
read a cell that follows the area, save the last row.
"""

from typing import Any

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, OPEN_SUN, crop_place
from xlcalc.appraisal.methods.business.project import SAME_WORTH
from xlcalc.appraisal.methods.business.sizes import LARGEST_AREA
from xlcalc.appraisal.methods.business.studies import WEIGHED_EFFICIENCY
from xlcalc.appraisal.methods.business.tables import BILL
from xlcalc.arrays import MONTHS
from xlcalc.templating import charts
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.layouts.business.linking import link, without_formulas
from xlcalc.templating.layouts.business.prices import net_worth, tied_up_cost
from xlcalc.templating.lines import line_of
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area

_SPREAD, _HALVINGS, _YEAR = 8, 6, len(MONTHS)
#: Why each size is tried, and its number of units.
_TRIED = (
    ("The smallest", "1"),
    *(("Spread over the range", f"ROUND(fewest_units*size_ratio^{step},0)") for step in range(_SPREAD)),
    ("More than is of use", "ROUNDUP(1.4*most_units,0)"),
    *(
        each
        for share in (0.5**halving for halving in range(1, _HALVINGS + 1))
        for each in (
            ("Above the best so far", f"MIN(MAX(ROUND([best-1]*size_ratio^{share},0),[best-1]+1),most_units)"),
            ("Below it", f"MAX(MIN(ROUND([best-1]/size_ratio^{share},0),[best-1]-1),1)"),
        )
    ),
)
SIZES_TRIED = len(_TRIED)
_ROWS = (*_TRIED, ("As the weighed trials did", "area/size_step"))
_PLACES = tuple(map(crop_place, CROP_PREFIXES))
_PER_KG, _FACTOR = "#,##0.000", "0.0000"
_QUANTITY, _PRICE = (f"N({line_of(name, '[line]')})" for name in ("item_quantity", "item_price"))
_RISE = "(1+inflation)/(1+discount_rate)"


def _of_month(name: str) -> str:
    return f"INDEX({name},[place])"


def _of_crops(key: str, label: str, unit: str, number_format: str, formula: str) -> list[Column]:
    return [
        Column(f"{place}_{key}", f"{place.capitalize()} crop: {label}", unit, number_format,
               formula.format(place=place, prefix=prefix))
        for place, prefix in zip(_PLACES, CROP_PREFIXES, strict=True)
    ]  # fmt: skip


def _over_crops(formula: str, joined: str = "+", count: int = len(_PLACES)) -> str:
    pairs = zip(_PLACES[:count], CROP_PREFIXES, strict=False)
    return joined.join(formula.format(place=place, prefix=prefix) for place, prefix in pairs)


def _all(key: str) -> str:
    return f"{{month:basis_{_PLACES[0]}_{key}:basis_{_PLACES[-1]}_{key}}}"


def _mass(position: int) -> Column:
    place, prefix = _PLACES[position], CROP_PREFIXES[position]
    ready = f"{{month:basis_{place}_ready}}"
    room = "{group:tried_area}*{month:basis_room}" + _over_crops("-[{place}]/{prefix}holding", "", position)
    sun = "{group:tried_sunlit}*{month:basis_sun}" + _over_crops("-[{place}]*{prefix}water_share", "", position)
    by_sun = f"IF({{month:basis_{place}_free}}=1,{ready},({sun})/{prefix}water_share)"
    formula = f"IF({ready}=0,0,MAX(MIN({ready},({room})*{prefix}holding,{by_sun}),0))"
    return Column(place, f"{place.capitalize()} crop dried", "kg in", DASHED, formula)


def _so_far(key: str, label: str, formula: str) -> Column:
    return Column(key, label, "¤", DASHED, f"IF([month]=1,0,[{key}-1])+{formula}", formula)


_MASSES = f"[{_PLACES[0]}]:[{_PLACES[-1]}]"
_YEAR_OF_MASSES = f"{{members:try_{_PLACES[0]}:try_{_PLACES[-1]}}}"
_IS_BETTER = (
    f"AND([units]<=most_units,OR([worth]>[most-1]+{SAME_WORTH},AND([worth]>=[most-1]-{SAME_WORTH},[units]<[best-1])))"
)
# fmt: off
_EQUIPMENT = Table("kit", BILL.capacity + 1, (
    Column("line", "Line of the bill", "", "0;;", values=tuple(range(BILL.capacity + 1))),
    Column("price", "Price", "¤", DASHED, f"{_QUANTITY}*{_PRICE}*price_factor", "area_cost*price_factor"),
    Column("per_area", "For each m²", "¤", DASHED,
           'IF([asset.basis]="m²",[price],IF([asset.basis]="unit",[price]/size_step,0))', "[price]"),
    Column("fixed", "Whatever the area", "¤", DASHED, "IF([per_area]=0,[price],0)",
           "(fixed_cost+has_heater*heater_cost)*price_factor"),
    Column("last", "Last bought in year", "", "0", "INT((years-1)/[asset.life])*[asset.life]"),
    Column("again", "Present cost of buying 1 again", "", _FACTOR,
           "IF(ABS(real_discount-1)<0.000000001,[last]/[asset.life],"
           "(1-real_discount^[last])/(real_discount^-[asset.life]-1))/(1+inflation)^price_lag"),
    Column("left", "Salvage of 1", "", _FACTOR,
           'IF(salvage="",(1-(years-[last])/[asset.life])*INDEX(factor_prices,IF(price_lag=0,years,[last])+1),'
           "salvage*INDEX(factor_capital,years+1))"),
    Column("weight", "Present cost of owning 1", "", _FACTOR,
           "1+[again]-[left]*INDEX(factor_discount,years+1)+upkeep*level_worth", bold=True),
))
_BASIS = Table("basis", _YEAR, (
    Column("name", "Month", "", "General", _of_month("month_name")),
    Column("place", "Month of the calendar", "", "0", f"MOD(lit_{len(_PLACES)}_start+[calendar.number]-2,{_YEAR})+1"),
    Column("sun", "The sun evaporates", "kg/m²", DECIMAL,
           f"{_of_month('calendar_evaporation')}*{_of_month('month_days')}"),
    Column("room", "Batches", "", DECIMAL, f"{_of_month('month_days')}/batch_at_least"),
    *_of_crops("ready", "worth taking", "kg", DASHED,
               f"N({_of_month('{place}_months_ready')})*{_of_month('{place}_offer_accepted')}"),
    *_of_crops("free", "the sun is no limit", "", '"yes";;"no"',
               f"IF({OPEN_SUN.formula},1,{_of_month('{place}_offer_lit')})"),
    *_of_crops("sales", "income", "¤ per kg", _PER_KG, _of_month("{place}_offer_sales")),
    *_of_crops("cost", "costs", "¤ per kg", _PER_KG,
               _of_month("{place}_offer_raw_cost") + "+{prefix}unit_handling+{prefix}unit_own_cost"),
    *_of_crops("margin", "margin", "¤ per kg", _PER_KG, _of_month("{place}_offer_margin")),
    Column("least", "The least crop fills", "m²", DECIMAL,
           'IF([room]=0,"",MIN({})/[room])'.format(
               _over_crops("IF([{place}_ready]=0,10^99,[{place}_ready]/{prefix}holding)", ","))),
    Column("most", "All of them need", "m²", DECIMAL,
           "IF([room]=0,0,MAX(({})/[room],IF([sun]=0,0,({})/[sun])))".format(
               _over_crops("[{place}_ready]/{prefix}holding"), _over_crops("[{place}_ready]*{prefix}water_share"))),
))
_SIZES = Table("tried", len(_ROWS), (
    Column("why", "Size tried", "", "General", values=tuple(why for why, _ in _ROWS)),
    Column("units", "Units, or m²", "", "#,##0"),
    Column("area", "Area", "m²", DECIMAL, "[units]*size_step"),
    Column("sunlit", "The same, for the sun", "m²", DECIMAL, "[area]"),
    Column("standing", "Costs that every month has", "¤", DASHED,
           f"(annual_labour+annual_cost+own_year_cost+upkeep*(cost_of_any_size+cost_per_area*[area]))/{_YEAR}"),
    Column("mass", "Into the dryer", "kg a year", DASHED, f"SUM({_YEAR_OF_MASSES})"),
    Column("months", "Months of work", "", "0",
           "SUMPRODUCT(--({}>0))".format(_over_crops("{{members:try_{place}}}"))),
    Column("margin", "Margin, less fuel", "¤ a year", DASHED,
           f"SUMPRODUCT({_YEAR_OF_MASSES}*basis_margins)-SUM({{members:try_fuel}})"),
    Column("capital", "Working capital", "¤", DASHED,
           'IF(working_capital="",MAX({members:try_tied_up}),working_capital)'),
    Column("owed", "Owed by buyers", "¤", DASHED,
           f"INDEX({{members:try_sold}},{_YEAR})-INDEX({{members:try_sold}},{_YEAR}-payment_delay)"),
    Column("waiting", "Present cost of the money tied up", "¤", DASHED, tied_up_cost("[capital]", "[owed]")),
    Column("worth", "Net present value", "¤", DASHED,
           "[margin]*spent_worth+[months]*own_month_worth+worth_of_any_size-[area]*worth_per_area-[waiting]",
           bold=True),
    Column("best", "Best so far", "units", "#,##0", f"IF({_IS_BETTER},[units],[best-1])", "[units]"),
    Column("most", "Its net present value", "¤", DASHED, "IF([best]=[units],[worth],[most-1])", "[worth]"),
))
_MONTHS = Table("try", len(_ROWS) * _YEAR, (
    Column("size", "Size", "", "0", values=tuple(at // _YEAR + 1 for at in range(len(_ROWS) * _YEAR))),
    Column("month", "Month of the business's year", "", "0", values=tuple(range(1, _YEAR + 1)) * len(_ROWS)),
    *map(_mass, range(len(_PLACES))),
    Column("fuel", "Fuel", "¤", DASHED,
           f"IF(has_heater=0,0,water_cost*MAX({_over_crops('[{place}]*{prefix}water_share')}"
           "-{group:tried_sunlit}*{month:basis_sun},0))"),
    _so_far("paid", "Costs so far",
            f"SUMPRODUCT({_MASSES}*{_all('cost')})+[fuel]+IF(SUM({_MASSES})>0,own_month_cost,0)+{{group:tried_standing}}"),
    _so_far("sold", "Income so far", f"IF(is_priced=1,SUMPRODUCT({_MASSES}*{_all('sales')}),1)"),
    Column("tied_up", "Not yet returned by sales", "¤", DASHED,
           "[paid]-IF(AND([month]>payment_delay+1,{last:try_sold}>0),"
           "{last:try_paid}*INDEX({fellows:try_sold},MAX([month]-payment_delay-1,1))/{last:try_sold},0)"),
))
_PLOTTED = Table("sorted", SIZES_TRIED, (
    Column("place", "Place", "", "0", values=tuple(range(1, SIZES_TRIED + 1))),
    Column("area", "Area", "m²", DECIMAL, "IF(is_priced=1,SMALL(areas_tried,[place]),area)"),
    Column("worth", "Net present value", "¤", DECIMAL,
           "IF(is_priced=1,INDEX(tried_worth,MATCH([area],areas_tried,0)),project_npv)"),
))
# fmt: on


def size_chart(builder: Builder) -> Any:
    builder.chart_data(_PLOTTED)
    sizes = ("Each size tried", builder["sorted_area"], builder["sorted_worth"])
    return charts.lines(
        "Net present value by size",
        ("Area of the dryer (m²)", "#,##0"),
        ("Net present value", "#,##0"),
        [sizes, ("Appraised", builder["area"], builder["project_npv"])],
    )


def _draw_range(page: Page) -> None:
    page.heading("What any size costs, and the range of sizes")
    standing = f"{net_worth('year')}-(annual_labour+annual_cost)*level_worth-SUMPRODUCT(kit_fixed*kit_weight)"
    gain = "spent_worth*SUMPRODUCT(basis_readies*basis_margins)"
    level = "SUMPRODUCT(factor_discount*factor_prices*factor_runs)"
    useful = f"MIN(MAX(basis_most),{LARGEST_AREA:.0f})"
    for label, formula, name, unit in (
        ("A year's inflation and discount together", _RISE, "real_discount", "×"),
        ("Present worth of 1 a year, inflating", level, "level_worth", ""),
        ("Investment, whatever the area", "SUM(kit_fixed)", "cost_of_any_size", "¤"),
        ("Investment for each m²", "SUM(kit_per_area)", "cost_per_area", "¤"),
        ("Present worth of all that the area does not change", standing, "worth_of_any_size", "¤"),
        ("Present cost of each m²", "SUMPRODUCT(kit_per_area*kit_weight)", "worth_per_area", "¤"),
        ("One unit", 'IF(unit_area="",1,unit_area)', "size_step", "m²"),
        ("Beyond this, no more is dried", useful, "useful_area", "m²"),
        ("Beyond this, it costs more than every margin", f"IF(worth_per_area>0,{gain}/worth_per_area,useful_area)",
         "dearest_area", "m²"),
        ("Most units", "MAX(ROUNDUP(MIN(useful_area,dearest_area)/size_step,0),1)", "most_units", ""),
        ("Fewest units that any month's crop fills", "MAX(MIN(INT(MIN(basis_least)/size_step),most_units),1)",
         "fewest_units", ""),
        ("Each size of the spread, over the one before", f"(most_units/fewest_units)^(1/{_SPREAD - 1})",
         "size_ratio", "×"),
    ):  # fmt: skip
        page.line(label, formula, name, unit, DECIMAL)


def _write_sizes(builder: Builder) -> None:
    """Write the cells that differ from row to row, and name those that the plan reads."""
    for index, (cell, (_, formula)) in enumerate(zip(builder["tried_units"].cells, _ROWS, strict=True)):
        builder.defer(cell, formula, _SIZES, index)
    weighed = f"IF(N(efficiency)>0,[area]*{WEIGHED_EFFICIENCY}/efficiency,0)"
    builder.defer(builder["tried_sunlit"].cells[-1], weighed, _SIZES, SIZES_TRIED)
    for name, column, index in (
        ("best_units_tried", "best", SIZES_TRIED - 1),
        ("best_worth_tried", "most", SIZES_TRIED - 1),
        ("worth_as_trials", "worth", SIZES_TRIED),
    ):
        cell = builder[f"tried_{column}"].cells[index]
        builder.define(name, Area.spanning(cell, cell))
    builder.define("areas_tried", builder["tried_area"]._replace(bottom=builder["tried_area"].bottom - 1))
    for name, key in (("basis_readies", "ready"), ("basis_margins", "margin")):
        first, last = (builder[f"basis_{place}_{key}"] for place in (_PLACES[0], _PLACES[-1]))
        builder.define(name, first._replace(right=last.right))


def draw_sizes(builder: Builder) -> None:
    page = builder.page("Sizes", (44, *[13] * (len(_BASIS.columns) - 1)), landscape=True, one_page=False)
    subtitle = (
        "With the area blank, the plan takes the best of these. It is close to the best of all, which a run finds."
    )
    page.top("Sizes", subtitle).hide()
    page.table(without_formulas(_SIZES))
    page.row += 1
    page.line("Best of these sizes", "best_units_tried*size_step", "best_area_tried", "m²", DECIMAL, bold=True)
    _draw_range(page)
    page.heading("Equipment. The first line is the costs on Inputs")
    page.table(_EQUIPMENT)
    page.heading("Each month of the business's year, whatever the size")
    page.table(_BASIS)
    page.heading("A full year at each size")
    page.table(without_formulas(_MONTHS))
    link(builder, _SIZES)
    link(builder, _MONTHS)
    _write_sizes(builder)
