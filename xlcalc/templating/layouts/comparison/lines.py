"""From the typed tables to each option's yearly lines, and to what each adds to its without.

A *slot* is a column of the Options sheet, which may be empty. A *pair* is an option that has a without.
"""

from collections.abc import Callable

from xlcalc.appraisal.methods.comparison.inputs import BY_YEAR, LINE_INPUTS, MAX_OPTIONS, MAX_YEARS, MONEY_LINES, NONE
from xlcalc.templating.layouts._years import DASHED, YEAR, payback_point
from xlcalc.templating.lines import line_of
from xlcalc.templating.tables import Column, Table

PLACES = range(1, MAX_OPTIONS + 1)
TONNES = '#,##0.00;-#,##0.00;"–"'
_RUNNING_COSTS = ("crop", "labour", "fuel", "other")
_TOTALS = ",".join(f"SUMIF(line_slot,[number],line_{line})" for line in ("sales", *_RUNNING_COSTS))
_KEY = 100  # an entry's key is its slot times this, and its year


def numbers(rows: int, label: str = "Place") -> Column:
    return Column("number", label, "", "0", values=tuple(range(1, rows + 1)))


def by_pair(formula: Callable[[int], str]) -> tuple[str, ...]:
    """Return a column's formulas where each pair reads a range of its own."""
    return tuple(f'=IF({place}>pair_count,"",{formula(place)})' for place in PLACES)


def listing(key: str, label: str, holds: str, name: str) -> Column:
    """Return a column that gathers the names of the rows for which a condition holds, each after a comma."""
    own = f'IF({name}="","",IF({holds},", "&{name},""))'
    return Column(key, label, "", "General", f"[{key}-1]&{own}", own)


def added(column: str, place: int) -> str:
    """Return a column of Lines in the row's year: a pair's option less its without."""
    own, before = (f"INDEX(line_{column},INDEX(pair_{key},{place})+[year])" for key in ("start", "before"))
    return f"{own}-IF(INDEX(pair_without,{place})=0,0,{before})"


def _typed(name: str) -> str:
    """Return an option's entry. It is asked for only where the slot has a name, so it lies within the table."""
    return f"INDEX({name},[number])"


def _text_of(name: str, *, across: bool) -> str:
    return f'{line_of(name, "[number]", across=across)}&""'


def _counted(key: str, label: str, holds: str) -> Column:
    return Column(key, label, "", "0", f"[{key}-1]+IF({holds},1,0)", f"IF({holds},1,0)")


def _line(line: str) -> Column:
    own, level = f"INDEX(yearly_{line},[entry])", f"N(INDEX({LINE_INPUTS[line]},[slot]))"
    usual = f"{level}*[bought]" if line == "investment" else f"IF([year]=0,0,{level})"
    formula = f"IF(ISNUMBER({own}),{own},{usual})"
    if line == "co2":
        return Column(line, "CO2 emitted", "tonnes", TONNES, formula)
    return Column(line, MONEY_LINES[line], "¤", DASHED, formula)


def _of_pair(place: int) -> str:
    return f"=INDEX(result_name,{place})"


# fmt: off
SLOTS = Table("slot", MAX_OPTIONS, (
    numbers(MAX_OPTIONS, "Slot"),
    Column("name", "Option", "", "General", _text_of("option_name", across=True)),
    _counted("place", "Options so far", '[name]<>""'),
    Column("against", "Set against", "", "General",
           f'IF([name]="","",IF({_typed("without")}="",first_option,{_typed("without")}&""))'),
    Column("without", "Its without's slot", "", "0", 'IF([name]="",0,SUMPRODUCT(--(slot_name=[against]),slot_number))'),
    _counted("pairs", "Pairs so far", 'AND([name]<>"",[without]<>[number])'),
    Column("misnamed", "Its name is taken", "", "0",
           f'IF([name]="",0,IF(OR([name]="{NONE}",SUMPRODUCT(--(slot_name=[name]))>1),1,0))'),
    Column("unknown", "Its without is unknown", "", "0", f'IF(OR([name]="",[without]>0,[against]="{NONE}"),0,1)'),
    Column("stale", "Brought for another term", "", "0",
           f'IF([name]="",0,IF(OR({_typed("option_years")}="",{_typed("option_years")}=years),0,1))'),
    Column("relabelled", "Brought in another currency", "", "0",
           f'IF([name]="",0,IF(OR(currency="",{_typed("option_currency")}="",{_typed("option_currency")}=currency),0,1))'),
    Column("negative", "Typed, with a line below zero", "", "0",
           f'IF([name]="",0,IF(AND({_typed("option_template")}="",MIN({_TOTALS})<0),1,0))'),
    listing("missigned", "Below zero, and no change",
            f'AND({_typed("option_template")}="",OR(INDEX(line_investment,([place]-1)*(years+1)+1)<0,'
            "AND([negative]=1,[without]>0)))", "[name]"),
    listing("saving", "Below zero, against none", "AND([negative]=1,[without]=0)", "[name]"),
    Column("unpriced", "Its investment is empty", "", "0",
           f'IF([name]="",0,IF(AND({_typed("investment")}="",SUMIF(line_slot,[number],line_investment)=0),1,0))'),
    listing("examples", "On examples", f'{_typed("option_examples")}<>""', "[name]"),
    listing("uncounted", "Burns fuel, with no CO2",
            f'AND({_typed("co2_emitted")}="",[worth.emitted]=0,SUMIF(line_slot,[number],line_fuel)<>0)', "[name]"),
    listing("warnings", "With warnings", f'{_typed("option_warnings")}<>""', "[name]"),
))
WORTHS = Table("worth", MAX_OPTIONS, (
    numbers(MAX_OPTIONS, "Slot"),
    *(Column(line, f"{MONEY_LINES.get(line, 'CO2')}, at the social rate",
             formula=f"SUMPRODUCT(--(line_slot=[number]),line_social,line_{line})") for line in (*LINE_INPUTS, "net")),
    Column("own", "Net, at the owners' rate", formula="SUMPRODUCT(--(line_slot=[number]),line_private,line_net)"),
    Column("emitted", "CO2 in all", formula="SUMIF(line_slot,[number],line_co2)"),
    Column("sold", "Sales in all", formula="SUMIF(line_slot,[number],line_sales)"),
))
ENTRIES = Table("entry", BY_YEAR.capacity, (
    numbers(BY_YEAR.capacity, "Row of the years that differ"),
    Column("option", "Option", "", "General", _text_of("yearly_option", across=False)),
    Column("key", "Slot and year", "", "0",
           f'IF([option]="","",{_KEY}*SUMPRODUCT(--(slot_name=[option]),slot_number)+INDEX(yearly_year,[number]))'),
    Column("fault", "Unknown, unfinished or repeated", "", "0",
           f'IF([key]="",0,IF(OR([key]<{_KEY},INDEX(yearly_year,[number])="",COUNTIF(entry_key,[key])>1),1,0))'),
))
PAIRS = Table("pair", MAX_OPTIONS, (
    Column("slot", "Pair's slot", "", "0", 'IF([slot.number]>pair_count,"",MATCH([slot.number],slot_pairs,0))'),
    Column("without", "Its without's slot", "", "0", "INDEX(slot_without,[slot])"),
    Column("start", "Its first row of Lines", "", "0", "(INDEX(slot_place,[slot])-1)*(years+1)+1"),
    Column("before", "Its without's", "", "0", "IF([without]=0,0,(INDEX(slot_place,[without])-1)*(years+1)+1)"),
    Column("kinds", "Their templates", "", "General",
           'INDEX(option_template,[slot])&IF([without]=0,"",INDEX(option_template,[without]))'),
), guard="[slot]")
_LIFE = "INDEX(life,[slot])"
LINES = Table("line", MAX_OPTIONS * (MAX_YEARS + 1), (
    Column("name", "Option", "", "General", "INDEX(slot_name,[slot])"),
    Column("year", "Year", "", "0", "IF([year-1]<years,[year-1]+1,0)", 'IF([place]="","",0)'),
    *map(_line, LINE_INPUTS),
    Column("net", "Net", "¤", DASHED, f"[sales]-{'-'.join(f'[{line}]' for line in _RUNNING_COSTS)}-[investment]",
           bold=True),
    Column("gain", "Economic gain", "¤", DASHED,
           f"[sales]*sales_factor-{'-'.join(f'[{line}]*{line}_factor' for line in _RUNNING_COSTS)}-[co2]*carbon_price"),
    Column("outlay", "Economic outlay", "¤", DASHED, "[investment]*investment_factor"),
    Column("private", "Owners' discount factor", "", "0.000", "1/(1+discount_rate)^[year]"),
    Column("social", "Social discount factor", "", "0.000", "1/(1+social_rate)^[year]"),
    Column("bought", "Share of the investment", "", "0.00;-0.00;",
           f"IF([year]=0,1,IF(N({_LIFE})=0,0,IF([year]=years,-MOD(-years,{_LIFE})/{_LIFE},"
           f"IF(MOD([year],{_LIFE})=0,1,0))))"),
    Column("entry", "Row of the years that differ", "", "0", f'IFERROR(MATCH({_KEY}*[slot]+[year],entry_key,0),"–")'),
    Column("slot", "Column of Options", "", "0", "MATCH([place],slot_place,0)"),
    Column("place", "Option's place", "", "0",
           'IF([place-1]="","",IF([year-1]<years,[place-1],IF([place-1]<option_count,[place-1]+1,"")))',
           'IF(option_count=0,"",1)'),
), source="lines", guard="[place]")
ADDED = Table("added", MAX_YEARS + 1, (
    YEAR,
    *(Column(f"net_{place}", _of_pair(place), "", DASHED, f'IF({place}>pair_count,"",{added("net", place)})')
      for place in PLACES),
), guard="[year]")
ECONOMIC = Table("economic", MAX_YEARS + 1, (
    YEAR,
    *(Column(f"net_{place}", _of_pair(place), "", DASHED,
             f'IF({place}>pair_count,"",INDEX(unit_gain_{place},[year]+unit_origin)'
             f"-INDEX(unit_outlay_{place},[year]+unit_origin))")
      for place in PLACES),
), guard="[year]")
PAYBACKS = Table("repaid", MAX_YEARS + 1, (
    YEAR,
    *(Column(f"sum_{place}", f"Pair {place}, cumulative", "¤", DASHED, f"[sum_{place}-1]+N([added.net_{place}])",
             f"N([added.net_{place}])") for place in PLACES),
    *(payback_point(f"point_{place}", f"Pair {place} turns positive", f"sum_{place}") for place in PLACES),
), guard="[year]")
# fmt: on
