"""The committed LAMBDA workbook, calculated by IronCalc, on the same cases as Python."""

import pytest

from tests.support import cases
from tests.support.oracles import ironcalc
from tests.support.workbooks import ROOT
from xlcalc.functions import REGISTRY

PATH = ROOT / "workbooks" / "lambdas.xlsx"


@pytest.fixture
def model():
    return ironcalc.load_from_xlsx(str(PATH), "en", "UTC")


def typed(value):
    if isinstance(value, list):
        return "{" + ",".join(map(typed, value)) + "}"
    return f'"{value}"' if isinstance(value, str) else repr(value)


def shown(model, formula, rows=1, columns=1):
    model.set_user_input(0, 60, 1, f"={formula}")
    model.evaluate()
    values = [model.get_cell_value(0, 60 + row, 1 + column) for row in range(rows) for column in range(columns)]
    return values[0] if len(values) == 1 else values


@pytest.mark.parametrize(("name", "arguments", "expected", "tolerance"), cases.VALUES)
def test_values(model, name, arguments, expected, tolerance):
    assert shown(model, f"{name}({','.join(map(typed, arguments))})") == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(("name", "arguments", "code", "reason"), cases.ERRORS)
def test_errors(model, name, arguments, code, reason):
    assert shown(model, f"{name}({','.join(map(typed, arguments))})") == code


def test_every_closed_form_has_a_case_and_an_example(model):
    assert {case[0] for case in cases.VALUES} == {name for name, function in REGISTRY.items() if function.formula}
    assert shown(model, "example_state") == f"All {len({case[0] for case in cases.VALUES})} are right."


def test_ranges_and_blanks(model):
    assert shown(model, "PWF({1,2},0,{0;1})", 2, 2) == pytest.approx([1, 2, 0.5, 0.75])
    assert shown(model, "ENERGY_REQUIRED(100,0.5,0,Z1,Z1,Z1)") == pytest.approx(50 * 2.43, rel=1e-3)
    assert shown(model, "PWF(Z1,0,0)") == "#VALUE!"
    assert shown(model, "PRESENTWORTH({0.1,0.2},{1,2})") == "#VALUE!"
