"""Inputs and results travel in dictionaries, so mypy cannot see a misspelt name. This reads every branch for one."""

import ast
import re

import pytest

from tests.support.workbooks import ROOT
from xlcalc.appraisal.methods import get_method, method_names

INPUT_HOLDERS = re.compile(r"(^|\.)(values|inputs|base|changed|climate|declared|defaults)$")
RESULT_HOLDERS = re.compile(r"(^|\.)(figures|output)$")
FOLDERS = (
    "appraisal",
    "batch",
    "cli",
    "templating",
    "functions",
    "upgrade",
    "workbook",
    "climate/inputs.py",
    "climate/origin.py",
)


def _keys(node):
    """Yield each holder and key in `holder[key]`, `holder.get(key)` and `holder | {key: ...}`."""
    if isinstance(node, ast.Subscript):
        yield node.value, node.slice
    elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "get" and node.args:
        yield node.func.value, node.args[0]
    elif isinstance(node, ast.BinOp) and isinstance(node.right, ast.Dict):
        yield from ((node.left, key) for key in node.right.keys)


def _pattern(key):
    if isinstance(key, ast.JoinedStr):
        return "".join(re.escape(part.value) if isinstance(part, ast.Constant) else r"\w+" for part in key.values)
    return re.escape(key.value) if isinstance(key, ast.Constant) and isinstance(key.value, str) else None


def unknown_names(source, methods):
    known = {
        INPUT_HOLDERS: {name for method in methods for name in method.schema.inputs},
        RESULT_HOLDERS: {name for method in methods for name in method.output},
    }
    return [
        f"line {key.lineno}: {ast.unparse(key)}"
        for node in ast.walk(ast.parse(source))
        for holder, key in _keys(node)
        for holders, names in known.items()
        if holders.search(ast.unparse(holder)) and (pattern := _pattern(key))
        if not any(re.fullmatch(pattern, name) for name in names)
    ]


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_name_in_the_source_is_declared(folder):
    place, found = ROOT / "xlcalc" / folder, {}
    for path in [place] if place.is_file() else place.rglob("*.py"):
        own = [name for name in method_names() if name in (path.stem, path.parent.name)] or method_names()
        if unknown := unknown_names(path.read_text(encoding="utf-8"), list(map(get_method, own))):
            found[path.name] = unknown
    assert found == {}


def test_a_slip_is_found():
    source = 'if never:\n    f(values["fuel_prize"], self.values | {"area": 1}, values[f"rated_{x}"], figures["ir"])'
    assert len(unknown_names(source, [get_method("lifecycle")])) == 3


@pytest.mark.parametrize("name", method_names())
def test_the_names_that_a_method_declares_are_its_results(name):
    method = get_method(name)
    result = method.run(method.schema.validate({}))
    assert {method.ranking[0], *method.printed} <= set(method.output)
    for table, keys in method.simulated_columns.values():
        assert {key for key in keys if not re.match(r"tray_\d", key)} <= set(result.tables[table])
