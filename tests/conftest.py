import gc
import os
import shutil

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")
gc.set_threshold(100_000, 10, 10)  # openpyxl makes cells by the million, and each collection walks them all


@pytest.fixture(autouse=True)
def empty_library(tmp_path, monkeypatch):
    """No test sees the real user's library, and none can reach the real NASA POWER."""
    monkeypatch.setenv("XLCALC_HOME", str(tmp_path / "xlcalc-home"))
    monkeypatch.setenv("XLCALC_POWER_URL", "file:///no-network-in-tests")


@pytest.fixture(scope="session")
def soffice():
    found = shutil.which("soffice") or shutil.which("libreoffice")
    if not found:
        stop = pytest.fail if os.environ.get("XLCALC_REQUIRE_LIBREOFFICE") else pytest.skip
        stop("LibreOffice (soffice) is not on the PATH")
    return found


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command line in a scratch folder, and return its exit code, output and errors."""
    from xlcalc.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(each) for each in arguments])
        return (stopped.value.code or 0, *capsys.readouterr())

    return run
