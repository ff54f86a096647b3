"""What each option adds, which is best, who gains the difference, and the rates at which the choice changes."""

from xlcalc.appraisal.core.method import DECIMAL, PERCENT
from xlcalc.appraisal.methods.comparison.choice import DECIMALS, HIGHEST_RATE
from xlcalc.appraisal.methods.comparison.inputs import MAX_OPTIONS, NONE
from xlcalc.templating.layouts._years import DASHED, payback_formula, present_worth_formula
from xlcalc.templating.layouts.comparison.lines import PLACES, by_pair, listing
from xlcalc.templating.page import Page
from xlcalc.templating.tables import Column, Table

_STEPS, _HALVINGS = 50, 34


def social_worth(flows: str) -> str:
    return f"NPV(social_rate,{flows})*(1+social_rate)"


def change_in(column: str) -> str:
    """Return a column that is by slot: the row's option less its without."""
    return f"(INDEX({column},[pair.slot])-IF([pair.without]=0,0,INDEX({column},[pair.without])))"


def _best(measure: str) -> str:
    return f"IF([rival.{measure}_top]>0,INDEX(result_name,[rival.{measure}_first]),[without])"


def _ranking(key: str, worth: str) -> tuple[Column, ...]:
    """Return, for each pair, the best among those that share its without."""
    ahead = f"(pair_without=[pair.without])*(rival_{key}>[{key}])"
    level = f"(pair_without=[pair.without])*(rival_{key}=[{key}])*(slot_number<[slot.number])"
    leads = f"(pair_without=[pair.without])*(rival_{key}_ahead=0)"
    return (
        Column(key, f"{key.capitalize()}: rounded", formula=f"ROUND({worth},{DECIMALS})"),
        Column(f"{key}_ahead", "Rivals ahead of it", formula=f"SUMPRODUCT({ahead}+{level})"),
        Column(f"{key}_first", "The leader's place", formula=f"SUMPRODUCT({leads},slot_number)"),
        Column(f"{key}_top", "What the leader adds", formula=f"INDEX(rival_{key},[{key}_first])"),
    )


def _others_gain(line: str, label: str) -> Column:
    factor = "(sales_factor-1)" if line == "sales" else f"(1-{line}_factor)"
    return Column(line, label, "¤", DASHED, f"{factor}*{change_in(f'worth_{line}')}")


# fmt: off
RESULTS = Table("result", MAX_OPTIONS, (
    Column("name", "Option", "", "General", "INDEX(slot_name,[pair.slot])"),
    Column("without", "Set against", "", "General", f'IF([pair.without]=0,"{NONE}",INDEX(slot_name,[pair.without]))'),
    Column("outlay", "Added outlay in year 0", "¤",
           formula="INDEX(line_investment,[pair.start])-IF([pair.without]=0,0,INDEX(line_investment,[pair.before]))"),
    Column("npv", "Added net present value", "¤", bold=True,
           values=by_pair(lambda place: present_worth_formula(f"added_net_{place}"))),
    Column("irr", "Rate of return", "", PERCENT, values=by_pair(lambda place: f"owners_{place}_found")),
    Column("payback_years", "Payback", "years", DECIMAL,
           values=by_pair(lambda place: payback_formula(f"repaid_sum_{place}", f"repaid_point_{place}"))),
    Column("grant_needed", "Grant to make it the owners' choice", "¤", DASHED,
           "MAX(INDEX(result_npv,[rival.owners_first]),0)-[npv]"),
    Column("own_npv", "Net present value, taken alone", "¤", formula="INDEX(worth_own,[pair.slot])"),
    Column("best", "Best for the owners", "", "General", _best("owners")),
), source="options", guard="[pair.slot]")
ECONOMIC_RESULTS = Table("country", MAX_OPTIONS, (
    Column("name", "Option", "", "General", "[result.name]"),
    Column("without", "Set against", "", "General", "[result.without]"),
    Column("co2_avoided", "CO2 avoided in the term", "tonnes", '#,##0.0;"emits "#,##0.0" more"',
           f"-{change_in('worth_emitted')}"),
    Column("economic_npv", "Economic net present value", "¤", bold=True,
           values=by_pair(lambda place: social_worth(f"economic_net_{place}"))),
    Column("economic_irr", "Economic rate of return", "", PERCENT,
           values=by_pair(lambda place: f"country_{place}_found")),
    Column("units", "Units in the programme", "", DASHED, "[plan.built]"),
    Column("economic_best", "Best at economic prices", "", "General", _best("country")),
), source="options", guard="[pair.slot]")
SHARES = Table("share", MAX_OPTIONS, (
    Column("name", "Option", "", "General", "[result.name]"),
    Column("owners", "The owners", "¤", DASHED, "[result.npv]"),
    Column("discounting", "Discounting at the social rate", "¤", DASHED,
           f"ROUND({change_in('worth_net')}-[owners],{DECIMALS})"),
    _others_gain("investment", "The state, on equipment"),
    _others_gain("sales", "Buyers and the state, on sales"),
    _others_gain("crop", "Growers"),
    _others_gain("labour", "Workers"),
    _others_gain("fuel", "The state, on fuel"),
    _others_gain("other", "The state, on other costs"),
    Column("carbon", "The world, by carbon", "¤", DASHED, f"-carbon_price*{change_in('worth_co2')}"),
    Column("economic_npv", "Economic net present value", "¤", DASHED, "SUM([owners]:[carbon])", bold=True),
), source="distribution", guard="[pair.slot]")
RIVALS = Table("rival", MAX_OPTIONS, (
    Column("main", "Shares the first pair's without", formula="IF([pair.without]=INDEX(pair_without,1),1,0)"),
    Column("irr", "Its rate of return, if so", "", PERCENT,
           'IF(AND([main]=1,ISNUMBER([result.irr])),[result.irr],"")'),
    *_ranking("owners", "[result.npv]"),
    *_ranking("country", "[country.economic_npv]"),
), guard="[pair.slot]")
NAMED = Table("named", MAX_OPTIONS, (
    listing("unlike", "A change against a whole",
            'OR([pair.kinds]="businesslifecycle",[pair.kinds]="lifecyclebusiness")', "[result.name]"),
    listing("unwilling", "Built, though its owners lose", "AND([plan.built]>0,[rival.owners]<0)", "[result.name]"),
    listing("unpriced", "Built, with no investment", "AND([plan.built]>0,INDEX(slot_unpriced,[pair.slot])=1)",
            "[result.name]"),
    listing("built", "Built", "[plan.built]>0", "[result.name]"),
    listing("other", "With another without", "[rival.main]=0", "[result.name]"),
))
# fmt: on


def _choice_at(rate: str) -> tuple[Column, ...]:
    """Return the columns that find the best at a rate. Place 1 is the without's, and so is that of any other option."""
    worths = [
        Column(
            f"worth_{place}",
            f"Pair {place}",
            formula=f"IF(INDEX(rival_main,{place})=1,ROUND(NPV({rate},added_net_{place})*(1+{rate}),{DECIMALS}),0)",
        )
        for place in PLACES
    ]
    row = f"[worth_0]:[worth_{MAX_OPTIONS}]"
    return (
        Column("worth_0", "The without", formula="0"),
        *worths,
        Column(
            "other",
            "A better choice",
            "",
            "0;;",
            f"IF(MAX({row})>INDEX({row},chosen_place),MATCH(MAX({row}),{row},0),0)",
        ),
    )


def draw_switching(page: Page) -> None:
    """Draw the search for the nearest discount rates, either way, at which another option becomes the best."""
    page.heading("The owners' choice at each discount rate")
    page.line("Its place, the without being 1", "IF(N(INDEX(rival_owners_top,1))>0,owners_leader+1,1)", "chosen_place")
    rates = tuple(round(HIGHEST_RATE * step / _STEPS, 6) for step in range(_STEPS + 1))
    sides = [
        Column(side, f"Changed, {side}", "", "0%", f'IF(AND([other]>0,[rate]{sign}discount_rate),[rate],"")')
        for side, sign in (("above", ">"), ("below", "<"))
    ]
    page.table(
        Table("trial", len(rates), (Column("rate", "Rate", "", "0%", values=rates), *_choice_at("[rate]"), *sides))
    )
    for side, nearest in (("above", "MIN"), ("below", "MAX")):
        page.heading(f"Closing in on the nearest change {side} the owners' rate")
        start = f"{nearest}(trial_{side})"
        columns = (
            Column("kept", "The choice holds", "", "0.0000%", "IF([other-1]>0,[kept-1],[middle-1])", "discount_rate"),
            Column("lost", "It has changed", "", "0.0000%", "IF([other-1]>0,[middle-1],[lost-1])", start),
            Column("middle", "Middle", "", "0.0000%", "([kept]+[lost])/2"),
            *_choice_at("[middle]"),
            Column(
                "next",
                "To this place",
                "",
                "0",
                "IF([other]>0,[other],[next-1])",
                "IF([other]>0,[other],INDEX(trial_other,MATCH([lost],trial_rate,0)))",
            ),
        )
        page.table(Table(side, _HALVINGS, columns))


def _of_leader(leader: str, column: str) -> str:
    """With no options yet, a sum is 0, so that the sentences that quote it hold no error."""
    entry = f"INDEX({column},{leader})"
    return f"N({entry})" if column.endswith("npv") else entry


def draw_choice(page: Page) -> None:
    """Draw the results that are single figures: those of the options that share the first pair's without."""
    page.heading("The choice")
    page.result("best_option", "INDEX(result_best,1)", bold=True)
    for name, column in (
        ("leading_option", "name"),
        ("npv", "npv"),
        ("irr", "irr"),
        ("payback_years", "payback_years"),
    ):
        page.result(name, _of_leader("owners_leader", f"result_{column}"))
    page.result("irr_roots")
    for side in ("above", "below"):
        last, none = f"INDEX({side}_next,{_HALVINGS})", f"COUNT(trial_{side})=0"
        page.result(f"switching_rate_{side}", f'IF({none},"none",INDEX({side}_middle,{_HALVINGS}))')
        other = f"IF({last}=1,INDEX(result_without,1),INDEX(result_name,{last}-1))"
        page.result(f"choice_{side}", f'IF({none},"no change",{other})')
    page.result("economic_best_option", "INDEX(country_economic_best,1)", bold=True)
    page.result("economic_leading_option", _of_leader("country_leader", "country_name"))
    for name in ("economic_npv", "economic_irr"):
        page.result(name, _of_leader("country_leader", f"country_{name}"))
    page.result("economic_irr_roots")
    grant = "IF(N(INDEX(rival_country_top,1))>0,INDEX(result_grant_needed,country_leader),MAX(npv,0))"
    page.result("grant_needed", grant)
