"""The business plan's formulas, calculated by LibreOffice, against the engine."""

import os

import pytest

import xlcalc
from tests.support.plans import PLAIN, random_plan
from tests.support.workbooks import QUICK, all_values, edited, named, stored, template, through_libreoffice
from xlcalc.appraisal.methods import get_method
from xlcalc.templating.layouts.business import TABLES
from xlcalc.workbook.formats import released_names

_PRICES = {name: value for name, value in PLAIN.items() if name not in ("latitude", "irradiation")}
_THIN_CROP = {"wet_mass": [0] * 11 + [900], "initial_moisture": 0.82, "final_moisture": 0.1, "raw_price": 0.49}
#: What only a run can tell.
_OF_A_RUN = ("trials", "better", "risk")
PLANS = [random_plan(seed) for seed in range(int(os.environ.get("XLCALC_RANDOM_PLANS", "4")))] + [
    _PRICES | {"wet_mass": [1000] * 12, "product_price": 1},  # nothing is worth drying
    _PRICES | {"wet_mass": [1000] * 12, "second_product_price": 3} | {f"second_{k}": v for k, v in _THIN_CROP.items()},
]


@pytest.fixture(scope="module")
def recalculated(soffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")
    paths = [edited(template("business"), folder / f"{index}.xlsx", **plan) for index, plan in enumerate(PLANS)]
    return through_libreoffice(soffice, paths, folder)


def _close(value, near):
    return pytest.approx(value, rel=1e-8, abs=near) if isinstance(value, int | float) else value


@pytest.mark.xdist_group("business formulas")
@pytest.mark.parametrize("index", range(len(PLANS)))
def test_every_result_and_statement_equals_the_engines(recalculated, index):
    book, result = stored(recalculated[index]), xlcalc.appraise(template="business", **PLANS[index], **QUICK)
    for output in get_method("business").outputs:
        if output.live and output.name != "example_inputs":
            assert named(book, output.name) == _close(output.shown(result), 1e-7), output.name
    for table in TABLES:
        engine = result[table.source]
        for key in (column.key for column in table.columns if column.formula and column.key in engine):
            shown = named(book, f"{table.name}_{key}")[: len(engine[key])]
            assert shown == [_close(each, 1e-5) for each in engine[key]], f"{table.name}_{key}"
    for topic in get_method("business").verdict.topics:
        if topic.key not in _OF_A_RUN:
            said = [finding.text for finding in result.findings if finding.topic == topic.key]
            assert named(book, f"verdict_{topic.key}") == (said[0] if said else None), topic.key
    assert not [place for place, value in all_values(book).items() if str(value).startswith(("#", "Err:"))]
    assert "FAILS" not in named(book, "check_states")
    assert max(gap for gap in named(book, "sheet_gap") if gap is not None) == 0


def test_every_released_name_is_still_defined():
    assert released_names("business") - {"_xlnm.print_titles"} <= set(stored(template("business")).defined_names)
