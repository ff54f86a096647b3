"""The facts about the options on which a comparison's verdict rests. The layout has a cell for each."""

from xlcalc.appraisal.methods.comparison.choice import DECIMALS, Rivals
from xlcalc.appraisal.methods.comparison.inputs import MONEY_LINES, NONE
from xlcalc.appraisal.methods.comparison.options import Change, Option, social_rate
from xlcalc.appraisal.methods.comparison.verdict import LEAST_GAIN, MOST_WORDS, NOTHING, UNNAMED
from xlcalc.inputs.schema import Values


def positive_rate(roots: list[float]) -> float | None:
    """Return, of several rates of return, the only one above zero."""
    above = [rate for rate in roots if rate > 0]
    return above[0] if len(roots) > 1 and len(above) == 1 else None


def _is_negative(option: Option) -> bool:
    totals = (option.lines[line].sum() for line in MONEY_LINES if line != "investment")
    return not option.stated("option_template") and min(totals) < 0


def _is_unpriced(option: Option) -> bool:
    return option.stated("investment") is None and not option.lines["investment"].sum()


def _slips(options: list[Option], changes: list[Change], rows: dict[str, Values]) -> Values:
    """An option that is set against none may be a change already, whose negative costs are savings."""
    alone = {each.name for each in changes if each.without.name == NONE}

    def is_missigned(option: Option) -> bool:
        is_paid_to_invest = not option.stated("option_template") and option.lines["investment"][0] < 0
        return is_paid_to_invest or (_is_negative(option) and option.name not in alone)

    built = [each.option for each in changes if rows[each.name]["units"]]
    return {
        "missigned_options": ", ".join(each.name for each in options if is_missigned(each)),
        "saving_options": ", ".join(each.name for each in options if _is_negative(each) and each.name in alone),
        "unpriced_options": ", ".join(each.name for each in built if _is_unpriced(each)),
    }


def _is_unlike(change: Change) -> bool:
    """Tell whether a change stands against a whole. Of a typed option, xlcalc cannot know which it is."""
    kinds = {change.option.stated("option_template"), change.without.stated("option_template")}
    return kinds == {"business", "lifecycle"}


def _lacks_co2(option: Option) -> bool:
    return option.stated("co2_emitted") is None and not option.lines["co2"].sum() and option.lines["fuel"].sum() != 0


def _outright_loss(leader: Change, own_npv: float) -> float:
    """An option that has only costs is expected to lose: it is the cheapest way to do what must be done."""
    earns = leader.option.lines["sales"].sum() > 0 or leader.option.stated("option_template") == "lifecycle"
    return max(-own_npv, 0.0) if earns else 0.0


def _in_words(name: str | None) -> str | None:
    return NOTHING if name == NONE else name


def facts_of(options: list[Option], changes: list[Change], figures: Values, rows: dict[str, Values]) -> Values:
    """`rows` has each option's results, by its name."""
    values, rivals = options[0].values, Rivals.of(changes[0], changes)
    leader, without = rivals.leader, changes[0].without.name
    returns = {each.name: rows[each.name]["irr"] for each in rivals.changes if rows[each.name]["irr"] is not None}
    highest = max(returns, key=returns.__getitem__, default="")
    is_outdone = leader.name in returns and returns[highest] > returns[leader.name] + 10**-DECIMALS
    return {
        **_slips(options, changes, rows),
        "leader_unpriced": int(_is_unpriced(leader.option)),
        "best_proviso": leader.option.stated("option_proviso") or "",
        "positive_irr": positive_rate(figures["irr_roots"]),
        "positive_programme_irr": positive_rate(figures["programme_irr_roots"]),
        "co2_added": -(figures["programme_co2_avoided"] or 0.0),
        "social_rate": social_rate(values),
        "set_against": _in_words(without),
        "name_above": _in_words(figures["choice_above"]),
        "name_below": _in_words(figures["choice_below"]),
        "best_in_brief": leader.name if leader.name.count(" ") < MOST_WORDS else UNNAMED,
        "factors_given": sum(values[f"{line}_factor"] != 1 for line in MONEY_LINES),
        "outright_loss": _outright_loss(leader, rows[leader.name]["own_npv"]),
        "highest_return": highest if is_outdone else "",
        "options_on_examples": ", ".join(each.name for each in options if each.stated("option_examples")),
        "options_with_warnings": ", ".join(each.name for each in options if each.stated("option_warnings")),
        "options_without_co2": ", ".join(each.name for each in options if _lacks_co2(each)),
        "unlike_options": ", ".join(each.name for each in changes if _is_unlike(each)),
        "unwilling_options": ", ".join(
            each.name for each in changes if rows[each.name]["units"] and each.npv < -LEAST_GAIN
        ),
        "other_options": ", ".join(each.name for each in changes if each.without.name != without),
    }
