"""One finished workbook, sensitivity and risk included, against openpyxl and LibreOffice."""

import itertools
import shutil
import tempfile
from pathlib import Path

import openpyxl

import xlcalc
from benchmarks.measure import medians, report
from tests.support.workbooks import template, through_libreoffice
from xlcalc.appraisal.methods import method_names


def _compare(name: str, folder: Path, crop: str | None = None) -> None:
    shift, label = itertools.count(), f"{name} workbook for {crop}" if crop else f"{name} workbook"

    def ours() -> None:
        # A new slope each time, so that no simulation is answered from a cache.
        physical = {"collector_slope": 10 + next(shift) / 10} if name in ("lifecycle", "business", "sizing") else {}
        physical |= {"crop": crop} if crop else {}
        xlcalc.appraise(template=name, output=folder / "ours.xlsx", **physical)

    def bare() -> None:
        openpyxl.load_workbook(template(name)).save(folder / "bare.xlsx")

    def office() -> None:
        bare()
        through_libreoffice(shutil.which("soffice"), [folder / "bare.xlsx"], folder)

    finished, plain = medians(ours, bare, rounds=5)
    # LibreOffice is slow, and far from the goal. Only its first start, which makes its profile, is left out.
    (recalculated,) = medians(office, rounds=1, warm=not (folder / "profile").exists())
    detail = f"{finished * 1e3:.0f}, {plain * 1e3:.0f} and {recalculated * 1e3:.0f} ms"
    report(f"{label}, over openpyxl's load and save", finished / plain, detail, most=1)
    report(f"{label}, times faster than openpyxl and LibreOffice", recalculated / finished, "", least=5)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _compare("lifecycle", Path(folder), "maize")
        for name in method_names():
            _compare(name, Path(folder))
