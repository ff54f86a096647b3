"""Timing and reporting."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable


def processor_time() -> float:
    """Return the seconds that this process and its finished children have computed for. Not on Windows."""
    import resource

    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


#: The wait that a user has. On a busy machine, `processor_time` is steadier.
clock: Callable[[], float] = time.perf_counter


def medians(*jobs: Callable[[], object], rounds: int = 7, warm: bool = True) -> list[float]:
    """Return each job's median time in seconds. The jobs take turns, so that a busy moment slows them alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds + warm):
        for job, record in zip(jobs, times, strict=True):
            start = clock()
            job()
            record.append(clock() - start)
    return [statistics.median(record[warm:]) for record in times]


def python(*arguments: object) -> str:
    return subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def peak_megabytes(*arguments: object) -> float:
    """Return the peak memory of the largest process that a Python command starts. Not on Windows."""
    watcher = (
        "import resource, subprocess, sys; subprocess.run([sys.executable, *sys.argv[1:]], check=True, "
        "capture_output=True); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(python("-c", watcher, *arguments)) / (1e6 if sys.platform == "darwin" else 1e3)


def report(what: str, ratio: float, detail: str, *, least: float | None = None, most: float | None = None) -> None:
    met = (least is None or ratio >= least) and (most is None or ratio <= most)
    goal = f"at least {least:,g}" if least else f"at most {most:,g}"
    print(f"{'met  ' if met else 'SHORT'} {what}: {ratio:,.2f} ({goal}). {detail}", flush=True)
