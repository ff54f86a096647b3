"""The inputs of the comparison template."""

from collections.abc import Iterator
from typing import Any

from xlcalc.appraisal.core.method import HEADER
from xlcalc.errors import InputError
from xlcalc.inputs.conditions import ALWAYS, Condition
from xlcalc.inputs.schema import Group, Schema, Values, check_choice, table_rows
from xlcalc.inputs.spec import Input, choice, fraction, rate, text, whole
from xlcalc.inputs.text import known_name

MAX_YEARS = 30
MAX_OPTIONS = 8
#: Units can be built in programme years 0 up to this.
LAST_BUILDING_YEAR = 14
#: The without of an option that is set against nothing.
NONE = "none"
#: The source of a line that came from an appraisal.
BROUGHT = "its appraisal"
#: The lines that are money, and their labels.
MONEY_LINES = {
    "investment": "Investment", "sales": "Sales", "crop": "Crop", "labour": "Labour", "fuel": "Fuel",
    "other": "Other costs",
}  # fmt: skip
#: Each line's input. CO2 is a cell's address, and so cannot be a defined name.
LINE_INPUTS = {line: line for line in MONEY_LINES} | {"co2": "co2_emitted"}

_NEVER = Condition(lambda values: False, "FALSE", ())
HAS_PROGRAMME = Condition(lambda values: any(values["units"]), "SUM(units)>0", ("units",))


def _amount(name: str, label: str, default: Any, unit: str, help: str = "", **more: Any) -> Input:
    return Input(name, label, default, unit, help, low=-1e15, shape="column", optional=True, **more)


def _line(name: str, default: tuple[float, ...], help: str = "") -> Input:
    return _amount(name, MONEY_LINES[name], default, "¤ a year", help, priced=True)


def _record(name: str, label: str, help: str) -> Input:
    return text(name, label, None, help, shape="column")


def _factor(line: str, label: str, help: str) -> Input:
    return Input(f"{line}_factor", label, 1.0, "×", help, high=10)


# fmt: off
#: What is kept of an option that was brought from an appraisal.
RECORD = (
    _record("option_origin", "Brought from", "Blank if it was typed."),
    choice("option_template", "Its template", None, ("business", "lifecycle"), shape="column"),
    whole("option_years", "For a term of", None, "years", "Its lines hold for no other.", 1, MAX_YEARS, shape="column"),
    _record("option_currency", "In the currency", "Its lines hold for no other."),
    _record("option_proviso", "Its proviso", "The headline has it while this option is the best."),
    _record("option_examples", "Example figures in its appraisal", "While there are any, there is no verdict."),
    _record("option_warnings", "Its warnings", "While there are any, the verdict is in doubt."),
    _record("option_notes", "Its notes", ""),
)
OPTIONS = Group("Options", (
    text("option_name", "Options' names", ("Open sun", "Hybrid"), shape="column", needed=ALWAYS),
    text("without", "Set against", None, "Blank: the first option. Or another's name, or none.", shape="column"),
    _amount("investment", "Investment", (500, 9000), "¤", "In year 0, with working capital.", priced=True),
    whole("life", "Its life", None, "years", "It is then bought again. Blank: once, with nothing left at the end.",
          1, 100, shape="column"),
    _line("sales", (4500, 7200), "Each year from year 1, like the lines below."),
    _line("crop", (2000, 2000)),
    _line("labour", (900, 500)),
    _line("fuel", (0, 400)),
    _line("other", (100, 300)),
    _amount("co2_emitted", "CO2 emitted", (0, 1), "tonnes a year", number_format="#,##0.00"),
    _amount("work_days", "Days of work", None, "a year", "For a programme."),
    Input("households", "Households served", None, "by each", "For a programme.", shape="column",
          number_format="#,##0.0"),
    *RECORD,
), capacity=MAX_OPTIONS)
BY_YEAR = Group("Years that differ", (
    text("yearly_option", "Option", None, shape="column"),
    whole("yearly_year", "Year", None, "", "", 0, MAX_YEARS, shape="column"),
    *(_amount(f"yearly_{line}", label, None, "¤") for line, label in MONEY_LINES.items()),
    _amount("yearly_co2", "CO2 emitted", None, "tonnes", number_format="#,##0.00"),
), capacity=MAX_OPTIONS * (MAX_YEARS + 1), needed=_NEVER)
UNITS = Group("Units built", (
    text("units_option", "Option", None, shape="column"),
    whole("units_year", "Programme year", None, "from 0", "", 0, LAST_BUILDING_YEAR, shape="column"),
    whole("units", "Units built", None, "", "", 0, 1e9, shape="column"),
), capacity=MAX_OPTIONS * (LAST_BUILDING_YEAR + 1), needed=_NEVER)
OWN_COSTS = Group("The programme's own costs", (
    Input("programme_cost", "Programme's own cost", None, "¤", "From year 0: staff, training and the like.",
          shape="column"),
), capacity=MAX_YEARS + 1, needed=_NEVER, positional=True)
GROUPS = (
    Group("General", (
        *HEADER,
        text("currency", "Currency", "USD", "A label only: nothing is converted.", optional=True),
        whole("years", "Term of each option", 10, "years", "", 1, MAX_YEARS),
        rate("discount_rate", "Owners' discount rate", 0.12, "Real: without inflation, as all prices are constant.",
             priced=True),
    )),
    OPTIONS,
    BY_YEAR,
    Group("Economic prices", (
        rate("social_discount_rate", "Social discount rate", None, "Real. Blank: the owners'."),
        _factor("investment", "Factor on investment", "Worth to the country over price. Below 1 if there is duty."),
        _factor("sales", "Factor on sales", "Above 1 if exports earn scarce foreign exchange."),
        _factor("crop", "Factor on the crop", "Below 1 if it would otherwise have spoilt."),
        _factor("labour", "Factor on labour", "Below 1 where people lack work."),
        _factor("fuel", "Factor on fuel", "Above 1 if it is subsidised, and below if it is taxed."),
        _factor("other", "Factor on other costs", "Also on the programme's own."),
        Input("carbon_price", "Price of carbon", 0.0, "¤ per tonne", "Of CO2. It counts at economic prices only."),
    )),
    Group("Programme", (
        fraction("adoption_rate", "Adoption rate", 1.0, "The share of the units built that are used.",
                 applies=HAS_PROGRAMME),
    )),
    UNITS,
    OWN_COSTS,
)
# fmt: on
KEY_INPUTS = tuple(spec.name for group in GROUPS if not group.capacity for spec in group.inputs)


def withouts(values: Values) -> dict[str, str]:
    """Return the without of each option that has one. An option that is its own is only there to be set against."""
    rows = table_rows(values, OPTIONS)
    names = values["option_name"]
    against = {names[row]: values["without"][row] or names[rows[0]] for row in rows}
    return {name: without for name, without in against.items() if without != name}


def _names(values: Values) -> Iterator[tuple[Any, ...]]:
    seen = []
    for row in table_rows(values, OPTIONS):
        name = values["option_name"][row]
        if name.casefold() == NONE:
            yield "option_name", row, f"'{name}' means no option at all. Give it another name."
        elif name.casefold() in seen:
            yield "option_name", row, f"'{name}' is there twice. Give each option its own name."
        seen.append(name.casefold())


def _withouts(values: Values) -> Iterator[tuple[Any, ...]]:
    names = [name for name in values["option_name"] if name]
    spelt, faults = list(values["without"]), []
    for row, typed in enumerate(spelt):
        try:
            if typed is not None:
                spelt[row] = known_name(typed, [*names, NONE], "option")
        except InputError as error:
            faults.append(("without", row, str(error)))
    values["without"] = spelt
    yield from faults
    if names and not faults and not withouts(values):
        yield "without", "no option is set against another. Add a second option, or set this one against none."


def _terms(values: Values) -> Iterator[tuple[str, str]]:
    """An appraisal's replacements and what is left of it at the end hold for one term only."""
    terms = zip(values["option_name"], values["option_years"], strict=True)
    if stale := {name: term for name, term in terms if term not in (None, values["years"])}:
        listed = ", ".join(f"{name} (for {term})" for name, term in stale.items())
        yield (
            "years",
            f"{values['years']} is not the term for which these options were brought in: {listed}. Bring them in "
            f"again, with Compare or `xlcalc compare --set years={values['years']}`.",
        )


def _currencies(values: Values) -> Iterator[tuple[str, str]]:
    """The currency is only a label, so another would put a false one on the lines that were brought in."""
    currency, recorded = values["currency"], zip(values["option_name"], values["option_currency"], strict=True)
    others = [f"{name} (in {own})" for name, own in recorded if own and own.casefold() != (currency or own).casefold()]
    if others:
        yield (
            "currency",
            f"{currency} is not the currency in which these options were brought in: {', '.join(others)}. Nothing is "
            f"converted. Put it back, or appraise them in {currency} and bring them in again.",
        )


def _entries(values: Values, option: str, year: str) -> Iterator[tuple[Any, ...]]:
    """Check a table that has a row for an option and a year."""
    columns = next(group for group in (BY_YEAR, UNITS) if group.inputs[0].name == option).inputs
    faults = list(check_choice(values, option, "option_name", "option"))
    seen = set()
    for row, entry in enumerate(zip(*(values[spec.name] for spec in columns), strict=True)):
        if all(item is None for item in entry):
            continue
        if entry[0] is None:
            faults.append((option, row, "it is empty in a row that has figures. Name the option in every row."))
        elif entry[1] is None:
            faults.append((year, row, f"it is empty in a row for {entry[0]}. Give the year."))
        elif entry[:2] in seen:
            faults.append((year, row, f"year {entry[1]} of {entry[0]} is there twice. Put it in one row."))
        seen.add(entry[:2])
    yield from faults


def _units_have_a_without(values: Values) -> Iterator[tuple[Any, ...]]:
    compared = withouts(values)
    for row, (name, count) in enumerate(zip(values["units_option"], values["units"], strict=True)):
        if count and name not in compared:
            yield "units_option", row, f"{name} is what the others are set against, so building it adds nothing."


SCHEMA = Schema(
    GROUPS,
    (
        _names,
        _withouts,
        _terms,
        _currencies,
        lambda values: _entries(values, "yearly_option", "yearly_year"),
        lambda values: _entries(values, "units_option", "units_year"),
        _units_have_a_without,
    ),
    aliases={"co2": "co2_emitted", "options": "option_name", "labor": "labour", "program_cost": "programme_cost"},
)
