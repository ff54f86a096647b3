"""The comparison's formulas against the engine: type a case into the template, and let LibreOffice calculate it."""

import os
import random

import openpyxl
import pytest

import xlcalc
from tests.support.comparisons import (
    DISPLACING,
    MONEY_LINES,
    TWO_RATES,
    WORKED_INPUTS,
    WORKED_OPTIONS,
    random_comparison,
)
from tests.support.workbooks import (
    all_values,
    assert_same_cells,
    cells,
    named,
    put,
    stored,
    template,
    through_libreoffice,
)
from xlcalc.appraisal.core.method import EXAMPLE_INPUTS
from xlcalc.appraisal.methods.comparison import METHOD

pytestmark = pytest.mark.xdist_group("comparison")

BROUGHT = {
    "option_template": {"Open sun": "business", "Hybrid": "lifecycle"},
    "option_examples": {"Hybrid": "Fuel price"},
    "discount_rate": 0.1,
    "option_warnings": {"Open sun": "Cash runs out."},
    "option_proviso": {"Hybrid": "But it is untried."},
}
CASES = [
    (WORKED_OPTIONS, WORKED_INPUTS),
    (WORKED_OPTIONS | {"Twin": WORKED_OPTIONS["Hybrid"], "Same": WORKED_OPTIONS["Open sun"]}, BROUGHT),
    *(random_comparison(random.Random(seed)) for seed in range(int(os.environ.get("XLCALC_RANDOM_PLANS", "3")))),
    (DISPLACING, {"discount_rate": 0.1, "units": {"solar": [100]}, "adoption_rate": 0.2}),
    (
        TWO_RATES | {"slip": {"investment": -5, "crop": -1}, "free": {"sales": 1}},
        {"discount_rate": 0.1, "units": {"late": [100], "free": [1]}},
    ),
]
#: Each is typed over the template, and the engine would refuse it.
FAULTS = [
    {"option_name": ["Open sun", "open sun"], "without": ["none", "Tunel"]},
    {"yearly_option": ["Hybird", None], "yearly_year": [1, 2], "yearly_sales": [5, 6], "option_years": [None, 12],
     "units_option": ["Open sun"], "units_year": [0], "units": [5], "option_currency": ["KES"]},
]  # fmt: skip
#: The sheet's tables, by the result's table that they mirror.
MIRRORS = {
    "options": ("result", "country"),
    "distribution": ("share",),
    "lines": ("line",),
    "programme": ("phase",),
    "tests": ("test",),
}


def typed_in(result):
    """Return a run's inputs as a user would type them, with each price marked as their own."""
    values = {name: result.inputs[name] for name in METHOD.schema.declared}
    return values | {"discount_rate_source": "mine"} | {f"{line}_source": ["mine"] * 8 for line in MONEY_LINES}


def recalculate(soffice, folder, typed):
    book, paths = openpyxl.load_workbook(template("comparison")), []
    untouched = {name: named(book, name) for name in METHOD.schema.inputs}
    for index, values in enumerate(typed):
        put(book, **untouched | values)
        for cell in (cell for name in values for cell in cells(book, name)):
            if cell.value == "=Fresh":
                cell.data_type = "s"
        paths.append(folder / f"{index}.xlsx")
        book.save(paths[-1])
    return through_libreoffice(soffice, paths, folder)


@pytest.fixture(scope="module")
def runs(soffice, tmp_path_factory):
    results = [xlcalc.compare(options, **inputs) for options, inputs in CASES]
    paths = recalculate(soffice, tmp_path_factory.mktemp("comparison"), [*map(typed_in, results), *FAULTS, {}])
    return results, paths


def assert_alike(sheet, engine, scale, where):
    if isinstance(engine, int | float):
        assert sheet == pytest.approx(engine, rel=1e-8, abs=1e-6 + 1e-12 * scale), where
    else:
        assert sheet == engine or (engine is None and sheet in ("none", "several", "never", "not given")), where


def assert_agrees(book, result):
    scale = max(abs(amount) for line in MONEY_LINES for amount in result["lines"][line]) * 1000
    for output in (each for each in METHOD.outputs if each.live and each is not EXAMPLE_INPUTS):
        assert_alike(named(book, output.name), output.shown(result), 0 if "rate" in output.name else scale, output.name)
    for table, prefixes in MIRRORS.items():
        for key, column in result[table].items():
            if key.endswith("_roots"):
                continue
            name = next(name for prefix in prefixes if (name := f"{prefix}_{key}") in book.defined_names)
            shown = named(book, name)
            for sheet, engine in zip(shown, column, strict=False):
                assert_alike(sheet, engine, 0 if key.endswith("irr") else scale, name)
            assert table == "tests" or not any(shown[len(column) :]), name
    assert "FAILS" not in named(book, "check_states")
    assert not [place for place, value in all_values(book).items() if str(value).startswith(("#", "Err:"))]
    said = [result.headline, *(finding.line for finding in result.findings if finding.topic)]
    assert sorted(named(book, "verdict").split("\n")) == sorted(said)


@pytest.mark.parametrize("index", range(len(CASES)))
def test_formulas_equal_the_engine(runs, index):
    results, paths = runs
    assert_agrees(stored(paths[index]), results[index])


def test_inputs_that_do_not_fit_together_withhold_the_verdict(runs):
    for path, failing in zip(runs[1][len(CASES) :], (2, 5), strict=False):
        book = stored(path)
        assert named(book, "headline").startswith("No verdict:")
        assert named(book, "check_states")[2:].count("FAILS") == failing


def test_every_stored_value_is_what_libreoffice_calculates(runs):
    assert_same_cells(all_values(stored(runs[1][-1])), all_values(stored(template("comparison"))))


def test_a_workbook_saved_by_libreoffice_is_read_and_completed(runs, tmp_path):
    results, paths = runs
    again = xlcalc.appraise(paths[4], output=tmp_path / "out.xlsx")
    assert again["verdict"] == results[4]["verdict"]
    assert again["warnings"] == results[4]["warnings"]
    assert_agrees(stored(tmp_path / "out.xlsx"), results[4])
