"""How long a formula or a button waits: for the first call, and for each after it."""

import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import medians, python, report
from tests.support import udf_host

# Seconds: what xlwings' maintainers report for a call from Excel. It cannot be measured without Excel.
_ROUND_TRIP = 0.004
_CALLS = 500


def _cold_starts() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = "-m", "xlcalc", "appraise", "--site", "Kano", "-o", Path(folder) / "x.xlsx"
        jobs = {
            "appraise -o": command,
            "appraise --crop -o": (*command, "--crop", "maize"),
            "appraise WORKBOOK -o": ("-m", "xlcalc", "appraise", command[-1], "-o", Path(folder) / "again.xlsx"),
            "first AREAFORFRACTION": ("-c", "import xlcalc; xlcalc.area_for_fraction(0.5, 2e4, 'Kano')"),
        }
        numpy, *times = medians(
            partial(python, "-c", "import numpy"), *(partial(python, *job) for job in jobs.values()), rounds=15
        )
    for what, seconds in zip(jobs, times, strict=True):
        report(
            f"a whole {what}, over import numpy",
            seconds / numpy,
            f"{seconds * 1e3:.0f} and {numpy * 1e3:.0f} ms",
            most=5,
        )


def main() -> None:
    _cold_starts()
    ours, numpy = medians(
        lambda: python("-c", "import xlcalc; xlcalc.pwf(20, 0.2, 0.08)"),
        lambda: python("-c", "import numpy"),
        rounds=11,
    )
    report(
        "import and first PWF, over import numpy", ours / numpy, f"{ours * 1e3:.0f} and {numpy * 1e3:.0f} ms", most=2
    )
    examples = {"PWF": (20, 0.2, 0.08), "LCC_NPV": (0.04, 30, 55100, 1250, 1000, 5, 27750), "PAYBACK": (100, 30, 0.04)}
    for name, arguments in examples.items():
        (total,) = medians(
            lambda name=name, arguments=arguments: [udf_host.call(name, *arguments) for _ in range(_CALLS)]
        )
        each = total / _CALLS
        report(f"warm {name} through call_udf, over 4 ms", each / _ROUND_TRIP, f"{each * 1e6:.0f} µs", most=0.1)
