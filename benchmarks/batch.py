"""How the batch command scales with workers and with rows. Each run is a whole command, start-up included.

The runs are long, so each is made once. They are always timed by the clock.
"""

import tempfile
import time
from pathlib import Path

from benchmarks.measure import peak_megabytes, report
from xlcalc.climate.places.sites import built_in_sites

_FEW = 20


def _run(rows: int, jobs: int) -> tuple[float, float]:
    """Return the seconds and the peak megabytes of one batch."""
    sites = list(built_in_sites())
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "table.csv"
        lines = (f"s{row},{sites[row % len(sites)]},{900 + row}\n" for row in range(rows))
        table.write_text("name,site,fuel_price\n" + "".join(lines), encoding="utf-8")
        start = time.perf_counter()
        peak = peak_megabytes("-m", "xlcalc", "batch", table, "-o", Path(folder) / "out", "--jobs", jobs)
        return time.perf_counter() - start, peak


def main() -> None:
    (few, few_peak), (many, many_peak), (alone, _) = _run(_FEW, 2), _run(10 * _FEW, 2), _run(10 * _FEW, 1)
    report("two workers over one", alone / many, f"{10 * _FEW:,} workbooks in {many:.0f} and {alone:.0f} s", least=1.7)
    report("ten times the rows, time", many / few, f"{many:.0f} and {few:.1f} s", most=11)
    report("ten times the rows, peak memory", many_peak / few_peak, f"{many_peak:.0f} and {few_peak:.0f} MB", most=1.3)
