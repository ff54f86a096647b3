"""Through xlwings' real call_udf, with arguments as Excel passes them."""

import io
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import xlcalc
from tests.support import cases, udf_host
from tests.support.udf_host import ERRORS, call
from xlcalc.functions import REGISTRY


def column(*values):
    return [[value] for value in values]


@pytest.mark.parametrize(("name", "arguments", "expected", "tolerance"), cases.VALUES + cases.SIMULATED)
def test_values(name, arguments, expected, tolerance):
    assert call(name, *arguments) == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(("name", "arguments", "code", "reason"), cases.ERRORS)
def test_errors(name, arguments, code, reason):
    shown = call(name, *arguments)
    assert shown.startswith(f"{code} ")
    assert reason in shown


@pytest.mark.parametrize("function", REGISTRY.values(), ids=REGISTRY)
def test_every_function_under_every_name(function):
    expected = function.call(*function.example)
    for name in function.names:
        shown = call(name, *function.example)
        if hasattr(expected, "columns"):
            assert shown == [list(expected.columns), *expected.to_numpy().tolist()]
        else:
            assert np.ravel(shown).tolist() == np.ravel(expected).tolist()
        for position in range(len(function.example)):
            arguments = [*function.example[:position], ERRORS["#REF!"], *function.example[position + 1 :]]
            assert call(name, *arguments).startswith("#REF! ")


def test_rates_down_and_years_across():
    np.testing.assert_allclose(call("PWF", [[1, 2]], 0, column(0, 1)), [[1, 2], [0.5, 0.75]])
    assert call("PWF", [[1, 2, 3]], [[0, 0]], 0).startswith("#VALUE! ")


def test_one_bad_cell_spoils_only_its_own_result():
    shown = call("PAYBACK", 100, 10, column(0, 0.2, ERRORS["#DIV/0!"], "x", None, ERRORS["#SPILL!"]))
    assert [row[0] if isinstance(row[0], float) else row[0].split()[0] for row in shown] == [
        10,
        "#N/A",
        "#DIV/0!",
        "#VALUE!",
        10,
        "#VALUE!",
    ]


def test_blank_cells():
    assert call("ENERGY_REQUIRED", 100, 0.5, 0, None, "", None) == pytest.approx(50 * 2.43, rel=1e-3)
    assert call("PWF", None, 0, 0) == "#VALUE! years: it is empty."
    assert call("PRESENTWORTH", 1, column(-1, None, 8, None, "")) == 1  # the gap is a year with no flow
    assert call("PAYBACK", 100, column(60, None, None)).startswith("#N/A ")  # one year's flow, not a level one
    assert call("PAYBACK", 100, [[1, 2], [3, 4]]).startswith("#VALUE! ")


def test_climate_and_design_ranges():
    expected = xlcalc.solar_fraction(50, 2e4, "Jos", design={"air_flow": 0.5, "covers": 2})
    for design in (
        [["Air flow", 0.5], [None, None], ["covers", 2]],
        [["air_flow", "covers", "module_width"], [0.5, 2, None]],
    ):
        assert call("SOLARFRACTION", 50, column(*[2e4] * 12), call("CLIMATE", "Jos"), None, design) == pytest.approx(
            expected
        )
    assert np.shape(call("SOLARFRACTION", column(10, 20), 2e4, "Jos", [list(range(1, 13))])) == (2, 12)
    assert call("CLIMATE", "Joss").startswith("#N/A site: there is no site 'Joss'. Did you mean Jos?")
    assert call("SOLARFRACTION", 50, 2e4, [[1, 2], [3, 4]]).startswith("#VALUE! ")


def test_import_functions_can_load_the_module():
    udfs, written = udf_host.load(), io.StringIO()
    module = sys.modules[udf_host.MODULE]
    udfs.generate_vba_wrapper(udf_host.MODULE, module, written, SimpleNamespace(Name="book.xlsm"))
    assert "Function PAYBACK(investment, cash_flow, Optional rate)" in written.getvalue()
    assert written.getvalue().count("End Function") == len(REGISTRY) + 2  # NPV and DRIEDMASS are second names
    about = module.NPV.__xlfunc__
    assert (about["category"], about["args"][0]["doc"]) == (
        "Solar drying (xlcalc)",
        "Yearly discount rate, such as 8%.",
    )
    assert "LCC_NPV" in about["ret"]["doc"]
