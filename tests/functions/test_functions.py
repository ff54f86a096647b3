import inspect
import subprocess
import sys

import numpy as np
import pytest

import xlcalc
from tests.support import cases
from tests.support.workbooks import QUICK
from xlcalc.functions import REGISTRY

LOAD = 21405.88


@pytest.mark.parametrize(("name", "arguments", "expected", "tolerance"), cases.VALUES + cases.SIMULATED)
def test_values(name, arguments, expected, tolerance):
    result = REGISTRY[name].call(*arguments)
    assert type(result) is float
    assert result == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize(("name", "arguments", "code", "reason"), cases.ERRORS)
def test_errors(name, arguments, code, reason):
    with pytest.raises(xlcalc.NoAnswerError if code == "#N/A" else xlcalc.InputError, match=reason):
        REGISTRY[name].call(*arguments)


def test_the_public_functions_are_the_registry():
    for function in REGISTRY.values():
        assert getattr(xlcalc, function.call.__name__) is function.call
        assert function.call.__name__ in xlcalc.__all__
        declared = [
            (each.spec.name, each.spec.default if not each.required else inspect.Parameter.empty)
            for each in function.arguments
        ]
        assert [(each.name, each.default) for each in inspect.signature(function.call).parameters.values()] == declared
        assert all(
            0 < len(words) <= 255 for words in (function.summary, *(each.description for each in function.arguments))
        )


def test_importing_loads_nothing_slow():
    code = (
        "import sys, xlcalc; xlcalc.pwf(20, .2, .08); print({'pandas', 'scipy', 'openpyxl', 'xlwings'} & "
        "set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_every_public_name_is_offered_before_it_is_loaded():
    code = (
        "import xlcalc; assert set(xlcalc.__all__) <= set(dir(xlcalc)); assert not hasattr(xlcalc, 'pfw');"
        "from xlcalc import *; print(round(crf(0.1, 2), 3), callable(run_batch))"
    )
    # 0.1 × 1.21 / 0.21
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "0.576 True\n"


def test_arrays_and_keywords():
    np.testing.assert_allclose(xlcalc.pwf([1, 2], 0, discount_rate=np.array([[0], [1]])), [[1, 2], [0.5, 0.75]])
    with pytest.raises(xlcalc.InputError, match="nan"):
        xlcalc.pwf(np.array([1, np.nan]), 0, 0)
    with pytest.raises(xlcalc.InputError, match="differ in size"):
        xlcalc.pwf([1, 2, 3], [0, 0], 0)
    with pytest.raises(xlcalc.InputError, match="too large"):
        xlcalc.pwf(1000, "900%", 0)


def test_several_irrs_and_none():
    assert xlcalc.irrs([-50, -100, 600, 300, -100]) == pytest.approx([-0.7689, 1.8544], abs=5e-5)
    with pytest.raises(xlcalc.NoAnswerError, match=r"several IRRs: -76\.89%, 185\.44%"):
        xlcalc.irr([-50, -100, 600, 300, -100])
    with pytest.raises(xlcalc.NoAnswerError, match="no IRR"):
        xlcalc.irr([-100, 250, -200])


def test_simulating_functions_agree_with_the_appraisal():
    design = {"air_flow": 0.5, "Collector slope": 25}
    whole = xlcalc.appraise(site="Kano", monthly_load=LOAD, air_flow=0.5, collector_slope=25, **QUICK)
    area = xlcalc.optimal_area(LOAD, "kano", design)
    assert area == whole["area"]
    assert xlcalc.solar_fraction(area, [LOAD] * 12, "Kano", design=design) == pytest.approx(
        whole["annual_solar_fraction"]
    )
    assert xlcalc.solar_fraction(area, LOAD, "Kano", range(1, 13), design) == pytest.approx(
        whole["monthly"]["solar_fraction"]
    )
    assert xlcalc.solar_savings(area, LOAD, "Kano", design)["present_worth"].sum() == pytest.approx(
        whole["life_cycle_savings"]
    )


def test_a_climate_table_stands_for_its_site():
    table = xlcalc.site_climate("Lusaka")
    assert xlcalc.solar_fraction(50, LOAD, table) == pytest.approx(xlcalc.solar_fraction(50, LOAD, "Lusaka"))


def test_area_for_a_fraction():
    assert xlcalc.solar_fraction(xlcalc.area_for_fraction(0.6, LOAD, "Ibadan"), LOAD, "Ibadan") == pytest.approx(0.6)
    with pytest.raises(xlcalc.NoAnswerError, match="No area reaches"):
        xlcalc.area_for_fraction(0.9, 10 * LOAD, "Ibadan")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: xlcalc.solar_fraction(50, LOAD, "Ibdan"), "Did you mean Ibadan"),
        (lambda: xlcalc.solar_fraction(50, [LOAD] * 11, "Kano"), "11 values"),
        (lambda: xlcalc.solar_fraction(50, [0, *[LOAD] * 11], "Kano", 1), "no load"),
        (lambda: xlcalc.solar_fraction(50, LOAD, "Kano", 13), "month"),
        (lambda: xlcalc.solar_fraction(50, LOAD, "Kano", design={"airflw": 1}), "Did you mean air_flow"),
        (lambda: xlcalc.solar_fraction(50, LOAD, "Kano", design={"monthly_load": 1}), "an argument of the function"),
        (lambda: xlcalc.optimal_area(LOAD, "Kano", {"fuel_price": 1}), "No area pays"),
    ],
)
def test_simulating_functions_say_what_is_wrong(call, words):
    with pytest.raises(xlcalc.XlcalcError, match=words):
        call()
