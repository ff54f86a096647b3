"""When an input matters, or a sentence is said. Each is declared once, and answered by Python and a formula alike."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, eq=False)
class Condition:
    holds: Callable[[Mapping[str, Any]], Any]  # true or false; or for a table, one of these a line
    formula: str
    #: The inputs that decide it.
    names: tuple[str, ...]

    def __and__(self, other: "Condition") -> "Condition":
        return Condition(
            lambda values: self.holds(values) and other.holds(values),
            f"AND({self.formula},{other.formula})",
            self.names + other.names,
        )

    def __or__(self, other: "Condition") -> "Condition":
        return Condition(
            lambda values: self.holds(values) or other.holds(values),
            f"OR({self.formula},{other.formula})",
            self.names + other.names,
        )

    def __invert__(self) -> "Condition":
        return Condition(lambda values: not self.holds(values), f"NOT({self.formula})", self.names)


def one_of(name: str, *options: str) -> Condition:
    tests = ",".join(f'{name}="{option}"' for option in options)
    return Condition(lambda values: values[name] in options, f"OR({tests})" if len(options) > 1 else tests, (name,))


def filled(*names: str) -> Condition:
    """Any of them has a value."""

    def holds(values: Mapping[str, Any]) -> bool:
        return any(values[name] is not None for name in names)

    return Condition(holds, f"COUNTA({','.join(names)})>0", names)


def positive(*names: str) -> Condition:
    """Any of them is above zero."""
    return Condition(lambda values: any((values[name] or 0) > 0 for name in names), f"MAX({','.join(names)})>0", names)


def below(name: str, limit: float) -> Condition:
    return Condition(lambda values: values[name] < limit, f"{name}<{limit:g}", (name,))


ALWAYS = Condition(lambda values: True, "TRUE", ())


def is_number(name: str) -> Condition:
    """It is neither blank nor a word such as "never"."""
    return Condition(lambda values: isinstance(values[name], int | float), f"ISNUMBER({name})", (name,))


def exceeds(first: str | float, second: str | float) -> Condition:
    """Both are numbers, and the first is the greater. Each is a name or a constant."""
    names = tuple(each for each in (first, second) if isinstance(each, str))

    def holds(values: Mapping[str, Any]) -> bool:
        greater, lesser = (values[each] if isinstance(each, str) else each for each in (first, second))
        return greater is not None and lesser is not None and bool(greater > lesser)

    spelt = (each if isinstance(each, str) else f"{each:.15g}".upper() for each in (first, second))
    return Condition(holds, "AND({},{}>{})".format(",".join(f"ISNUMBER({name})" for name in names), *spelt), names)
