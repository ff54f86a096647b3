import io
import json
import os
import pathlib
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.workbooks import edited, named, stored
from xlcalc.cli import main


def test_the_readmes_main_job_finds_no_fault_with_its_inputs(cli, tmp_path):
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    command = next(line for line in readme.splitlines() if line.startswith("python3") and "xlcalc appraise" in line)
    code, output, _ = cli(*shlex.split(command.partition("&& xlcalc ")[2]))
    assert code == 0
    assert output.startswith("It pays.")
    assert not [line for line in output.splitlines() if line.startswith(("Fails:", "Warning:", "Note:"))]
    assert (tmp_path / "kano.xlsx").exists()


def test_the_examples_get_no_verdict(cli, tmp_path):
    code, output, errors = cli("appraise", "--site", "Ibadan", "--crop", "maize", "-o", "ibadan.xlsx")
    assert (code, errors) == (0, "")
    assert output.startswith("No verdict yet: it would pay on the example figures")
    assert "Pressure drop" in output
    assert "estimated" in output
    assert [path.name for path in tmp_path.iterdir()] == ["ibadan.xlsx"]


@pytest.mark.parametrize("template", ["lifecycle", "business", "annualised", "budget", "sizing"])
def test_new_then_appraise(cli, tmp_path, template):
    assert cli("new", template, "-o", "mine.xlsx")[0] == 0
    before = edited(tmp_path / "mine.xlsx", tmp_path / "mine.xlsx", currency="GHS").read_bytes()
    assert cli("new", template, "-o", "mine.xlsx")[0] == 2
    assert cli("appraise", "mine.xlsx")[0] == 0
    assert (tmp_path / "mine.xlsx").read_bytes() == before
    assert "GHS" in named(stored(tmp_path / "mine-appraised.xlsx"), "verdict")
    assert json.loads(cli("appraise", "mine.xlsx", "--json")[1])["template"] == template
    assert "currency" in cli("inputs", template)[1]


def test_json_and_set(cli):
    months = ",".join(["0"] * 6 + ["40000"] * 6)
    code, output, errors = cli(
        "appraise", "--json", "--set", "Discount Rate=10%", "--set", f"wet-mass={months}", "--set", "wet_mass[Jan]=1"
    )
    result = json.loads(output)
    assert (code, errors, result["inputs"]["discount_rate"]) == (0, "", 0.1)
    assert result["monthly"]["wet_mass"] == [1, *[0] * 5, *[40000] * 6]
    assert len(result["yearly"]["solar_savings"]) == 21


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "discount_rate=8"], "Type 8% or 0.08"),
        (["--set", "discount_rate"], "NAME=VALUE"),
        (["--set", "years="], "it is empty"),
        (["--site", "Ibdan"], "Did you mean Ibadan?"),
        (["--template", "lifecyle"], "Did you mean lifecycle?"),
        (["--weather", "none.epw"], "none.epw: there is no such file"),
        (["none.xlsx"], "none.xlsx: there is no such file"),
        (["."], "this is a folder"),
    ],
)
def test_bad_input_exits_2_and_harms_nothing(cli, tmp_path, arguments, words):
    (tmp_path / "out.xlsx").write_text("earlier work")
    code, output, errors = cli("appraise", *arguments, "-o", "out.xlsx")
    assert (code, output) == (2, "")
    assert words in errors
    assert (tmp_path / "out.xlsx").read_text() == "earlier work"


def test_a_locked_output(cli, tmp_path, monkeypatch):
    def locked(*arguments):
        raise PermissionError(13, "The process cannot access the file")

    (tmp_path / "out.xlsx").write_text("earlier work")
    (tmp_path / "~$out.xlsx").touch()
    assert "open in Excel" in cli("appraise", "-o", "out.xlsx")[2]
    (tmp_path / "~$out.xlsx").unlink()
    monkeypatch.setattr(pathlib.Path, "replace", locked)  # as Windows answers
    code, _, errors = cli("appraise", "-o", "out.xlsx")
    assert (code, "locked" in errors) == (2, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.xlsx", "earlier work")]


def test_sites(cli):
    listing = cli("sites")[1]
    assert listing.count("estimated\n") == 24
    assert "Climatic Research Unit" in listing
    assert "Topeka" in cli("sites", "united")[1]
    assert "Did you mean Nairobi" in cli("sites", "nairobbi")[2]


def test_a_console_that_lacks_our_symbols():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [sys.executable, "-m", "xlcalc", "appraise", "--set", "risk_draws=0"], capture_output=True, env=environment
    )
    assert (done.returncode, done.stderr) == (0, b"")


def _command(*arguments, **options):
    return subprocess.Popen([sys.executable, "-m", "xlcalc", *arguments], stdin=subprocess.PIPE, **options)


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows leaves wildcards to the program")
def test_brackets_in_a_name_are_no_wildcard(tmp_path):
    (tmp_path / "plan1.xlsx").write_text("earlier work")
    _command("appraise", "-o", "plan[1].xlsx", cwd=tmp_path, stdout=subprocess.PIPE).communicate()
    assert (tmp_path / "plan1.xlsx").read_text() == "earlier work"
    assert (tmp_path / "plan[1].xlsx").exists()


@pytest.mark.parametrize("arguments", [["sites"], ["appraise", "--json"]])
def test_a_closed_pipe(arguments):
    with _command(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_no_stderr(cli, tmp_path, monkeypatch):
    (tmp_path / "table.csv").write_text("name,years\nbad,500\n")
    monkeypatch.setattr(sys, "stderr", None)
    assert cli("batch", "table.csv", "-o", "out")[0] == 1


def test_redirected_output_is_utf_8(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", piped := io.TextIOWrapper(io.BytesIO(), "cp1252"))  # as Windows opens it
    with pytest.raises(SystemExit):
        main(["appraise", "--template", "annualised", "--set", "currency=Ọ₦"])
    assert "Ọ₦" in piped.buffer.getvalue().decode("utf-8")


def test_the_main_job_loads_no_slow_library(tmp_path):
    script = (
        "import sys, xlcalc; xlcalc.appraise(site='Kano', output='x.xlsx'); xlcalc.area_for_fraction(0.5, 2e4, 'Kano');"
        "print(*{'scipy', 'openpyxl', 'pandas', 'pvlib', 'xlcalc.templating'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, check=True).stdout.strip()
        == b""
    )


def test_a_command_sets_the_threads_before_numpy_starts_them():
    script = "import sys, xlcalc.cli; print('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b"False"


def test_a_blank_that_is_run_as_it_came_asks_for_a_town(cli):
    cli("new", "lifecycle", "--blank")
    code, _, errors = cli("appraise", "lifecycle.xlsx")
    assert code == 2
    assert errors.startswith("Inputs!B7 (site): it is empty. Pick a town")
