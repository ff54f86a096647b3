"""The sheets' formulas against the engine: change a finished workbook at random, and let LibreOffice calculate it."""

import os
import random

import pandas as pd
import pytest

import xlcalc
from tests.support.workbooks import (
    QUICK,
    ROOT,
    all_values,
    assert_same_cells,
    cells,
    edited,
    named,
    stored,
    template,
    through_libreoffice,
)
from xlcalc.appraisal.core.method import EXAMPLE_INPUTS
from xlcalc.appraisal.methods import get_method
from xlcalc.templating.layouts import layout_of


def _rate(pick, high):
    return pick.choice([0, round(pick.uniform(0, high), 4), round(pick.uniform(0, high), 4)])


def lifecycle(pick):
    discount = _rate(pick, 0.25)
    inputs = {
        "years": pick.choice([1, 50, *range(2, 40, 5)]), "loan_years": pick.randint(1, 40), "discount_rate": discount,
        "depreciation_years": pick.randint(1, 40), "loan_rate": pick.choice([discount, _rate(pick, 0.2)]),
        "inflation": pick.choice([discount, _rate(pick, 0.2)]), "fuel_inflation": pick.choice([discount, -0.02, 0.2]),
        "down_payment": pick.choice([0, 1, pick.random(), pick.random()]), "income_tax": _rate(pick, 0.5),
        "state_tax": _rate(pick, 0.1), "commercial": pick.choice(["yes", "no"]), "upkeep": _rate(pick, 0.1),
        "property_tax": _rate(pick, 0.03), "salvage": _rate(pick, 0.4), "fuel_price": pick.uniform(200, 4000),
        "area_cost": pick.uniform(3000, 25000), "furnace_efficiency": pick.uniform(0.4, 1),
    }  # fmt: skip
    inputs |= {
        "grace_years": pick.choice([0, pick.randrange(inputs["loan_years"])]),
        "price_base": pick.choice(["today", "year 1"]),
        "depreciation_rate": pick.choice([None, 1, round(pick.uniform(0.05, 0.6), 2), 0.4]),
    }
    if pick.random() < 0.4:
        inputs |= {"fuel_type": "Kerosene", "fuel_unit": pick.choice(["litre", "kg", "gallon"]), "fuel_price": 60}
    if pick.random() < 0.5:
        inputs |= {
            "backup_fuel_price": pick.uniform(0, 3000),
            "backup_efficiency": 0.8,
            "backup_fuel_unit": pick.choice(["GJ", "GJ", "tonne"]),
            "backup_fuel_type": "Charcoal",
            "backup_fuel_inflation": discount + 1e-9,
        }
    if pick.random() < 0.5:
        inputs |= {
            "crop_price": 1.5, "spoilage_avoided": _rate(pick, 0.1), "price_premium": 0.02,
            "grant": pick.choice([1e5, 1e7]),
            "grant_share": 0.1, "fuel_type": "Diesel", "backup_fuel_type": pick.choice(["Diesel", "LPG"]),
            "carbon_price": 800,
            "emission_factor": pick.choice([None, 90]), "fan_power": 0.4, "electricity_price": 30,
            "grid_emission_factor": 0.4,
        }  # fmt: skip
    return inputs


def annualised(pick):
    return {
        "discount_rate": _rate(pick, 0.4), "years": pick.randint(1, 60), "replacement_every": pick.randint(1, 12),
        "clear_days": pick.randint(30, 360), "product_price": pick.choice([80, 95, 150]),
        "price_factor": pick.uniform(0.5, 2),
        "alternative_name": ["a", "b", "c", "d", None, "Own"],
        "alternative_annual_cost": [None, 900, None, None, None, 0],
        "alternative": pick.choice(["a", "b", "Own"]), "grid_rates": [0, 0.3, 0.05, -0.01], "currency": "KES",
        **{f"item_{column}": [*get_method("annualised").schema.inputs[f"item_{column}"].default, None, new]
           for column, new in {"name": "Cowl", "alternative": "Own", "quantity": 3,
                               "price": pick.uniform(1, 9000)}.items()},
    }  # fmt: skip


def budget(pick):
    own = {
        "name": "Mine", "kind": pick.choice(["solar", "fuel"]), "volume": pick.uniform(500, 9000),
        "initial_moisture": 0.3,
        "final_moisture": 0.14, "cost": pick.uniform(100, 9000), "life": pick.randint(1, 25), "fuel_heat": 2000,
    }  # fmt: skip
    schema = get_method("budget").schema
    return {
        "interest_rate": _rate(pick, 0.2), "wage": pick.uniform(0, 20), "fuel_escalation": _rate(pick, 0.1),
        "comparison_volume": pick.uniform(1000, 90_000), "escalation_years": pick.randint(1, 50),
        "tax_rate": _rate(pick, 0.1),
        "solar_system": pick.choice(["Mine", "Multiuse", "Suspended plate"]), "fuel_system": "Batch dryer",
        "working_capital_months": pick.randint(0, 12), "lpg_heat_price": pick.uniform(0, 9),
        **{f"system_{line}": [*schema.inputs[f"system_{line}"].default, None, new] for line, new in own.items()},
    }  # fmt: skip


def sizing(pick):
    return {
        "throughput": pick.uniform(1e3, 1e6), "wet_mass": pick.choice([None, 333.33]),
        "initial_moisture": pick.uniform(0.1, 0.8),
        "drying_efficiency": pick.uniform(0.08, 0.3), "years": pick.randint(1, 30), "inflation": _rate(pick, 0.2),
        "discount_rate": _rate(pick, 0.2), "savings_basis": pick.choice(["typed", "from the tariff"]),
        "annual_savings": pick.uniform(0, 90_000), "tariff": pick.uniform(0.2, 3), "trays": pick.randint(1, 4),
    }  # fmt: skip


_PLANS = int(os.environ.get("XLCALC_RANDOM_PLANS", "3"))
CASES = [
    (make.__name__, make(random.Random(seed)))
    for make, count in ((lifecycle, 2 * _PLANS), (annualised, _PLANS), (budget, _PLANS), (sizing, _PLANS))
    for seed in range(count)
]
CASES += [
    ("lifecycle", {"fuel_inflation": 0, "fuel_price": 3000, "salvage": 0}),  # two IRRs
    ("lifecycle", {"area_cost": 0, "fixed_cost": 0}),
    *((name, {}) for name in ("business", "lifecycle", "annualised", "budget", "sizing")),
]


@pytest.fixture(scope="module")
def recalculated(soffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("formulas")
    paths = [edited(template(name), folder / f"{index}.xlsx", **inputs) for index, (name, inputs) in enumerate(CASES)]
    return through_libreoffice(soffice, paths, folder)


def assert_equal(sheet, engine, scale, where):
    if engine is None or isinstance(engine, str):
        assert sheet == engine or (engine is None and sheet in ("never", "no load", "")), where
    else:
        assert sheet == pytest.approx(engine, rel=1e-9, abs=1e-12 * scale), where


def assert_same_answers(book, result):
    """The size is held for the engine and the studies are left out, so what is said of those may differ."""
    said = {finding.topic: finding for finding in result.findings}
    for topic in get_method(result.template).verdict.topics:
        if topic.key not in ("risk", "better"):
            sheet, engine = named(book, f"verdict_{topic.key}") or "", said[topic.key].text if topic.key in said else ""
            assert sheet == engine or "at any size" in sheet, topic.key
    if any(finding.level == "fail" for finding in result.findings):
        assert not named(book, "headline").startswith(("It pays", "No verdict yet"))


@pytest.mark.xdist_group("formulas")
@pytest.mark.parametrize("index", range(len(CASES)), ids=[f"{name}-{index}" for index, (name, _) in enumerate(CASES)])
def test_formulas_equal_the_engine(recalculated, index):
    (name, inputs), book = CASES[index], stored(recalculated[index])
    method = get_method(name)
    held = {"collector_area": named(book, "area")} if name == "lifecycle" else {}
    result = xlcalc.appraise(template=name, **inputs, **held, **QUICK)
    is_stale = named(book, "simulation_changes") > 0
    scale = max(abs(value) for value in result.figures.values() if isinstance(value, float))
    # A figure that is given is the user's own, but in a cell it is an example for as long as it equals one.
    as_typed = xlcalc.appraise(recalculated[index], **QUICK)
    assert named(book, "example_inputs") == EXAMPLE_INPUTS.shown(as_typed)
    for output in (each for each in method.outputs if each.live and each is not EXAMPLE_INPUTS):
        assert_equal(named(book, output.name), output.shown(result), 1, output.name)
    for table in (each for each in layout_of(method).TABLES if each.source in result.tables and each.source != "sweep"):
        guard = cells(book, f"{table.name}_{table.columns[0].key}")
        for column in (each for each in table.columns if each.formula and each.key in result.tables[table.source]):
            shown = [
                cell.value
                for cell, key in zip(cells(book, f"{table.name}_{column.key}"), guard, strict=True)
                if key.value not in (None, "")
            ]
            for sheet, engine in zip(shown, result.tables[table.source][column.key], strict=True):
                assert_equal(sheet, engine, 1e3 * scale, f"{table.name}_{column.key}")
    assert not [place for place, value in all_values(book).items() if str(value).startswith(("#", "Err:"))]
    assert "FAILS" not in named(book, "check_states")
    if name == "lifecycle":
        for row in (0, 20, 49):
            other = xlcalc.appraise(**inputs, collector_area=named(book, "sweep_area")[row], **QUICK)
            assert_equal(named(book, "sweep_life_cycle_savings")[row], other["life_cycle_savings"], scale, "sweep")
            assert_equal(named(book, "sweep_project_npv")[row], other["project_npv"], 1e3 * scale, "sweep")
    if name == "budget":
        assert [
            cell.value
            for row in zip(*(cells(book, f"payout_years_{step}") for step in range(1, 8)), strict=True)
            for cell in row
        ] == pytest.approx(result["payout"]["years"], rel=1e-9)
    if name == "annualised":
        for sheet, engine in zip(_grid(book, "payback"), result["grids"]["payback_years"], strict=True):
            assert_equal(sheet, engine, 1, "grid")
    if not is_stale:
        assert_same_answers(book, result)


def _grid(book, column):
    rows = zip(*(named(book, f"grid_{column}_{day}") for day in range(1, 6)), strict=True)
    return [value for row in rows for value in row if value not in (None, "")]


@pytest.mark.xdist_group("formulas")
def test_all_80_published_rows_from_the_sheets_formulas(recalculated):
    book, published = stored(recalculated[-3]), pd.read_csv(ROOT / "tests" / "data" / "annualised_cost.csv")
    assert [round(value, 2) for value in _grid(book, "payback")] == published["payback_years"].tolist()
    assert [round(value, 2) for value in _grid(book, "drying_cost")] == published["cost_per_kg"].tolist()
    assert [round(value) for value in named(book, "grid_life_cycle_cost")[:16]] == published["life_cycle_cost"][
        ::5
    ].tolist()
    assert [round(value) for value in named(book, "grid_annualised_cost")[:16]] == published["unacost"][::5].tolist()


@pytest.mark.xdist_group("formulas")
@pytest.mark.parametrize("index", range(-5, 0))
def test_every_stored_value_is_what_libreoffice_calculates(recalculated, index):
    ours = all_values(stored(template(CASES[index][0])))
    assert_same_cells(all_values(stored(recalculated[index])), ours)


@pytest.mark.xdist_group("formulas")
@pytest.mark.parametrize("index", [1, 2 * _PLANS, 3 * _PLANS, 4 * _PLANS, -5])
def test_a_workbook_saved_by_libreoffice_is_read_and_completed(recalculated, index, tmp_path):
    name, inputs = CASES[index]
    result = xlcalc.appraise(recalculated[index], output=tmp_path / "out.xlsx")
    direct = xlcalc.appraise(template=name, **inputs)
    numbers = {key: value for key, value in direct.figures.items() if isinstance(value, float)}
    assert {key: result[key] for key in numbers} == pytest.approx(numbers)
    assert result["warnings"] == direct["warnings"]
    assert named(stored(tmp_path / "out.xlsx"), "check_state") == "All checks pass."


def test_banners(soffice, tmp_path):
    changes = {
        "Out of date: “Air flow” has changed": ("lifecycle", {"air_flow": 0.5}),
        "Out of date: “Mean temperature” has changed": ("lifecycle", {"temperature": [25] * 12}),
        "The value of “Discount rate” is not allowed": ("lifecycle", {"discount_rate": 8}),
        "The value of “Fuel price” is not allowed": ("lifecycle", {"fuel_price": "dear"}),
        "The inputs do not fit together": ("annualised", {"item_alternative": ["z"]}),
    }
    paths = [
        edited(template(name), tmp_path / f"{index}.xlsx", **inputs)
        for index, (name, inputs) in enumerate(changes.values())
    ]
    paths.append(edited(template("lifecycle"), tmp_path / "money.xlsx", fuel_price=640))
    *books, money = map(stored, through_libreoffice(soffice, paths, tmp_path))
    for words, book in zip(changes, books, strict=True):
        assert book["Summary"]["A3"].value.startswith(words)
        assert named(book, "verdict").startswith("No verdict")
    assert named(money, "check_state") == "All checks pass."
    assert named(money, "verdict").endswith("Run the appraisal again for the risk.")
    assert named(money, "verdict_better").endswith("m² would do better for the owners.")
    assert money["Risk"]["A3"].value.startswith("Out of date: “Fuel price”")


def test_a_designed_dryer_with_random_deals(soffice, tmp_path):
    """The fan is costed, and each area of the sweep has its own rows and flow."""
    design = {"crop": "maize", "electricity_price": 60, "grid_emission_factor": 0.4}
    xlcalc.appraise(output=tmp_path / "dryer.xlsx", **design)
    deals = [lifecycle(random.Random(100 + seed)) for seed in range(_PLANS)]
    paths = [edited(tmp_path / "dryer.xlsx", tmp_path / f"{seed}.xlsx", **deal) for seed, deal in enumerate(deals)]
    for deal, book in zip(deals, map(stored, through_libreoffice(soffice, paths, tmp_path)), strict=True):
        arrays = list(zip(*(named(book, f"sweep_{key}") for key in ("area", "rows", "collector_flow")), strict=True))
        built = [named(book, name) for name in ("area", "array_rows", "array_flow")]
        whole, *others = (
            xlcalc.appraise(**design | deal | QUICK, collector_area=area, parallel_rows=rows, collector_flow=flow)
            for area, rows, flow in (built, *arrays[::16])
        )
        for output in (each for each in get_method("lifecycle").outputs if each.live and each is not EXAMPLE_INPUTS):
            assert_equal(named(book, output.name), output.shown(whole), 1, output.name)
        swept = named(book, "sweep_life_cycle_savings")[::16]
        assert swept == pytest.approx([each["life_cycle_savings"] for each in others], rel=1e-8)
        assert "FAILS" not in named(book, "check_states")
