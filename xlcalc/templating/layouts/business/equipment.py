"""The equipment: when each item is bought again, worn and valued."""

from xlcalc.appraisal.methods.business.choices import MAX_YEARS
from xlcalc.appraisal.methods.business.tables import BILL
from xlcalc.templating import style
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.lines import line_of
from xlcalc.templating.tables import Column, Table
from xlcalc.workbook.book import Area

_ITEMS = range(BILL.capacity + 1)
#: The year in which each item in use was bought, across one row.
_BOUGHT = f"[index.item_{_ITEMS[0]}]:[index.item_{_ITEMS[-1]}]"
_NAME, _QUANTITY, _BASIS, _PRICE, _LIFE = (line_of(spec.name, "[line]") for spec in BILL.inputs)
_YEAR = Column("year", "Year", "", "0", "[profit.year]")
_LEFT = f"(1-([year]-{_BOUGHT})/asset_life)"


def item_cost(quantity: str, basis: str, price: str) -> str:
    """Return the formula for a line of the bill, given those for its entries."""
    count = f'IF({basis}="m²",area,IF({basis}="unit",area/unit_area,1))'
    return f"N({quantity})*N({price})*{count}*price_factor"


def _at_cost(share: str, of_the_first: str = "1") -> str:
    """Return the sum of a share of what each item in use cost when it was bought."""
    index = f"({_BOUGHT}=0)*{of_the_first}+({_BOUGHT}>0)*(1+inflation)^({_BOUGHT}-price_lag)"
    return f"SUMPRODUCT(asset_cost*{share}*({index}))"


# fmt: off
ASSETS = Table("asset", BILL.capacity + 1, (
    Column("name", "Item", "", "General", f'{_NAME}&""', '"Dryer and buildings"'),
    Column("line", "Line of the bill", "", "0;;", values=tuple(_ITEMS)),
    Column("basis", "For each", "", "General", f'{_BASIS}&""', '"plant"'),
    Column("cost", "Cost", "¤", DASHED, item_cost(_QUANTITY, "[basis]", _PRICE),
           "(area_cost*area+fixed_cost+has_heater*heater_cost)*price_factor"),
    Column("life", "Life", "years", "0", f'IF({_LIFE}="",dryer_life,{_LIFE})', "dryer_life"),
), across=True)
INDEX = Table("index", MAX_YEARS + 1, (
    _YEAR,
    Column("prices", "Price index", "", "0.0000", "[factor.prices]"),
    *(Column(f"item_{line}", f"Line {line}" if line else "Costs on Inputs", "bought in year", "0",
             f"INT(MAX([year]-1,0)/INDEX(asset_life,{line + 1}))*INDEX(asset_life,{line + 1})") for line in _ITEMS),
), guard="[year]")
WEAR = Table("wear", MAX_YEARS + 1, (
    _YEAR,
    Column("straight_line", "Straight-line depreciation", "¤", DASHED, _at_cost("(1/asset_life)", "not_granted"), "0"),
    Column("worn_out", "Worn out, at that year's price", "¤", DASHED,
           f"[index.prices]*SUMPRODUCT(asset_cost*([year]-{_BOUGHT}=asset_life))"),
    Column("life_left", "Worth of the life left", "¤", DASHED,
           f"IF(price_lag=0,[index.prices]*SUMPRODUCT(asset_cost*{_LEFT}),{_at_cost(_LEFT)})"),
), guard="[year]")
# fmt: on


def draw_equipment(builder: Builder) -> None:
    page = builder.page("Equipment by year", (14, *[12.5] * (1 + ASSETS.rows)), landscape=True, one_page=False)
    page.top("Equipment by year", "Each item is bought again at the end of its life.").hide()
    page.table(ASSETS)
    page.row += 1
    page.table(INDEX)
    page.row += 1
    page.table(WEAR)
    for line, cost in enumerate(builder["asset_cost"].cells):
        unused = builder[f"index_item_{line}"]._replace(top=cost.row - 1)
        page.highlight(unused, f"{Area.spanning(cost, cost).address}=0", style.UNSEEN)
