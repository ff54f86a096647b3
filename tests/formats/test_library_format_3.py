"""A library of format 3, whose sites may hold the spread of their days. The sample is never made again."""

import json
import shutil
from pathlib import Path

import xlcalc
from tests.support.workbooks import QUICK
from xlcalc.library import library_path

HERE = Path(__file__).parent


def test_it_opens_whole():
    library_path().parent.mkdir()
    shutil.copy(HERE / "library-3.json", library_path())
    saved = json.loads(library_path().read_text(encoding="utf-8"))["site"]["Farm"]
    inputs = xlcalc.appraise(site="Farm", crop="Own maize", **QUICK)["inputs"]
    assert len(saved["daily_spread"]) == 12
    assert {name: inputs[name] for name in saved} == saved


def test_an_older_library_loses_nothing_when_it_is_saved_again(cli):
    library_path().parent.mkdir()
    shutil.copy(HERE / "library-2.json", library_path())
    before = json.loads(library_path().read_text(encoding="utf-8"))
    assert cli("library", "add", "site", "Other", "--like", "Kano")[0] == 0
    after = json.loads(library_path().read_text(encoding="utf-8"))
    del after["site"]["Other"]
    assert after == before | {"format": 3}
