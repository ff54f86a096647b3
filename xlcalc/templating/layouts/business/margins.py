"""The Work worth doing sheet: each crop's margin by the month, and how much of what is on offer is taken up."""

from xlcalc.appraisal.core.method import DECIMAL
from xlcalc.appraisal.methods.business.capacity import Scope
from xlcalc.appraisal.methods.business.choices import CROP_PREFIXES, FUEL_FIRED, PRICED, crop_place
from xlcalc.appraisal.methods.business.prices import NO_MARGIN
from xlcalc.appraisal.methods.business.project import SAME_WORTH, SCOPES
from xlcalc.arrays import MONTHS
from xlcalc.templating.builder import Builder
from xlcalc.templating.layouts._years import DASHED
from xlcalc.templating.layouts.business.capacity import opening_month, season_opens
from xlcalc.templating.layouts.business.prices import tied_up_cost
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table

_PER_KG, _FLAG = "#,##0.000", '"yes";;"no"'
_MONTH = Column("month", "Month", number_format="General", values=MONTHS)
_SELLS = 'earns_by="sale"'


def _index(name: str) -> str:
    return f"IF(COUNT({name})=0,1,N(INDEX({name},[calendar.number])))"


def _draw_unit(page: Page, prefix: str) -> None:
    """Draw what a kg into the dryer gives and costs, whatever the month."""
    fresh, dried = f"{prefix}fresh_share", f"(1-{prefix}water_share)"
    priced = f'IF({_SELLS},{dried}*(1-{prefix}reject_loss),IF(earns_by="fee",{fresh},{dried}))'
    handling = f"{fresh}*(labour_cost+other_cost)+IF({_SELLS},{prefix}priced_share*packaging_cost,0)"
    own = f"IF(spent_worth=0,0,({fresh}*own_fresh_worth+{dried}*own_dried_worth)/spent_worth)"
    for label, formula, name, unit in (
        ("Fresh crop", f"1/(1-{prefix}peeling_loss)", "fresh_share", "kg"),
        ("Mass that earns", priced, "priced_share", "kg {priced}"),
        ("Labour, packaging, other", handling, "unit_handling", "¤"),
        ("Your costs by the kg, as typed", f"{fresh}*own_fresh_cost+{dried}*own_dried_cost", "unit_own_cost", "¤"),
        ("Your net lines by the kg, over the term", own, "unit_own_margin", "¤"),
    ):
        page.line(label, formula, prefix + name, unit, _PER_KG)


def _offer_table(prefix: str) -> Table:
    """Return what a crop would earn and take in each month, if every crop and the heater were taken up."""
    crop, fuel = f"{crop_place(prefix)}_months", f"{prefix}water_share*water_cost"
    held = f"MIN(N([{crop}.ready]),N([{crop}.tray_limit]))"
    # fmt: off
    return Table(f"{crop_place(prefix)}_offer", len(MONTHS), (
        _MONTH,
        Column("sales", "Income", "¤ per kg", _PER_KG,
               f"{prefix}priced_share*{prefix}price_used*sales_rate*{_index(f'{prefix}product_price_index')}"),
        Column("raw_cost", "Fresh crop", "¤ per kg", _PER_KG,
               f"IF({_SELLS},{prefix}fresh_share*N({prefix}raw_price)*{_index(f'{prefix}raw_price_index')},0)"),
        Column("margin", "Margin, before fuel", "¤ per kg", _PER_KG,
               f"[sales]*sales_weight+{prefix}unit_own_margin-[raw_cost]-{prefix}unit_handling", bold=True),
        Column("lit", "Worth its fuel", "", _FLAG,
               f"has_heater*IF(OR(is_priced=0,[margin]-{fuel}>={NO_MARGIN:.12f}),1,0)"),
        Column("accepted", "Worth taking", "", _FLAG,
               f"IF({FUEL_FIRED.formula},[lit],IF(OR(is_priced=0,[margin]>={NO_MARGIN:.12f}),1,0))"),
        Column("by_sun", "Dried with no fuel", "kg", DASHED, f"MIN({held},N([{crop}.sun_limit]))*[accepted]"),
        Column("by_heater", "Dried with fuel", "kg", DASHED, f"({held}-[by_sun])*[lit]"),
    ))
    # fmt: on


def _scope_name(scope: Scope) -> str:
    return f"{'lit' if scope.heater else 'unlit'}_{scope.crops}"


def _scope_label(scope: Scope) -> str:
    crops = "The main crop" if scope.crops == 1 else f"The first {scope.crops} crops"
    return f"{crops}, {'with' if scope.heater else 'without'} fuel"


def _scope_table(scope: Scope) -> Table:
    """Return a full year at one scope: that of one crop fewer, and this crop's share."""
    prefix, name = CROP_PREFIXES[scope.crops - 1], _scope_name(scope)
    offer = f"{crop_place(prefix)}_offer"
    mass, fuel = f"[{offer}.by_sun]", "0"
    if scope.heater:
        mass, fuel = f"({mass}+[{offer}.by_heater])", f"[{offer}.by_heater]*{prefix}water_share*water_cost"

    def added(key: str, label: str, unit: str, formula: str) -> Column:
        before = f"[{_scope_name(scope._replace(crops=scope.crops - 1))}.{key}]+" if prefix else ""
        return Column(key, label, unit, DASHED, before + formula)

    place, outlay = "[position]", f"[{offer}.raw_cost]+{prefix}unit_handling+{prefix}unit_own_cost"
    paid = f"SUMPRODUCT(({name}_position<={place})*{name}_paid)"
    sold = f"SUMPRODUCT(({name}_position<{place}-payment_delay)*{name}_sales)/SUM({name}_sales)"
    return Table(name, len(MONTHS), (
        _MONTH,
        added("season", "Crops taken", "", f"IF(N([{crop_place(prefix)}_months.offered])>0,[{offer}.accepted],0)"),
        season_opens(name),
        Column("position", "Month of the business's year", "", "0",
               f"MOD([calendar.number]-{name}_start,{len(MONTHS)})+1"),
        added("mass", "Into the dryer", "kg", mass),
        added("sales", "Income", "¤", f"{mass}*[{offer}.sales]"),
        added("gain", "Margin, less fuel", "¤", f"{mass}*[{offer}.margin]-{fuel}"),
        added("cost", "Costs by the kg", "¤", f"{mass}*({outlay})+{fuel}"),
        Column("paid", "All costs", "¤", DASHED, "[cost]+IF([mass]>0,own_month_cost,0)+monthly_standing"),
        Column("tied_up", "Not yet returned by sales", "¤", DASHED,
               f"{paid}-IF(SUM({name}_sales)>0,SUM({name}_paid)*{sold},0)"),
    ))  # fmt: skip


def _of_each_scope(key: str, label: str, formula: str) -> Column:
    """Return a column whose formula reads, in each row, the table of that row's scope."""
    formulas = tuple("=" + formula.format(scope=_scope_name(scope)) for scope in SCOPES)
    return Column(key, label, "¤", DECIMAL, values=formulas)


# fmt: off
SCOPE = Table("scope", len(SCOPES), (
    Column("name", "Taking up", number_format="General", values=tuple(map(_scope_label, SCOPES))),
    Column("crops", "Crops", "", "0", values=tuple(scope.crops for scope in SCOPES)),
    Column("heater", "Fuel", "", _FLAG, values=tuple(int(scope.heater) for scope in SCOPES)),
    _of_each_scope("earned", "Present worth of the margins",
                   'SUM({scope}_gain)*spent_worth+COUNTIF({scope}_mass,">0")*own_month_worth'),
    _of_each_scope("capital", "Working capital", 'IF(working_capital="",MAX({scope}_tied_up),working_capital)'),
    _of_each_scope("owed", "Owed by buyers",
                   f"SUMPRODUCT(({{scope}}_position>{len(MONTHS)}-payment_delay)*{{scope}}_sales)"),
    Column("worth", "Worth, less the money tied up", "¤", DECIMAL,
           f'IF(AND({FUEL_FIRED.formula},[heater]=0),"",[earned]-{tied_up_cost("[capital]", "[owed]")})', bold=True),
    Column("best", "Best", "", "0;;", f'IF([worth]="",0,IF([worth]>=MAX(scope_worth)-{SAME_WORTH},1,0))'),
))
# fmt: on


def draw_margins(builder: Builder) -> None:
    page = builder.page("Work worth doing", (38, *[14] * 9), one_page=False)
    page.top("Work worth doing", "A crop is declined, and the heater left unlit, where it would lose money.").hide()
    page.line("The income follows the kg", f"IF({PRICED.formula},1,0)", "is_priced", "", _FLAG)
    page.line("Fuel for a kg of water", "fuel_per_water*N(fuel_price)", "water_cost", "¤", _PER_KG)
    weight = "IF(spent_worth=0,1,sold_worth/spent_worth)"
    page.line("Sales against costs, over the term", weight, "sales_weight", "×", _PER_KG)
    standing = f"(annual_overheads+own_year_cost)/{len(MONTHS)}"
    page.line("Costs that every month has", standing, "monthly_standing", "¤", DECIMAL)
    for prefix in CROP_PREFIXES:
        page.heading(f"{crop_place(prefix).capitalize()} crop: for each kg into the dryer")
        _draw_unit(page, prefix)
        page.row += 1
        page.table(_offer_table(prefix))
    page.heading("A margin may be too thin for the money that it ties up. So the best of these is taken")
    page.table(SCOPE)
    page.row += 1
    page.line("Row taken", "IF(is_priced=1,MATCH(1,scope_best,0),1)", "scope_taken")
    page.line("Crops taken up", "INDEX(scope_crops,scope_taken)", "crops_used")
    page.line("Fuel may be burnt", "INDEX(scope_heater,scope_taken)", "heater_used", "", _FLAG)
    for scope in reversed(SCOPES):
        page.heading(_scope_label(scope))
        page.line("First month of trading", opening_month(_scope_name(scope)), f"{_scope_name(scope)}_start")
        page.table(_scope_table(scope))
