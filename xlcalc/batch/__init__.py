"""Many appraisals in one go."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcalc import files
from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.methods import DEFAULT
from xlcalc.batch import scenarios as reading
from xlcalc.batch.fetching import with_climates_fetched
from xlcalc.batch.scenarios import Scenario
from xlcalc.batch.worker import STATE_FOLDER, Job, digest, run_scenario
from xlcalc.errors import InputError, XlcalcError
from xlcalc.library import library_path
from xlcalc.workbook import headless
from xlcalc.workbook.formats import format_of

if TYPE_CHECKING:
    import pandas as pd

#: Called with each finished line of the summary, and the number of scenarios in all.
Progress = Callable[[dict[str, Any], int], None]

_MOST_WORKERS = 61  # the most processes that Windows can wait on
_IN_FLIGHT = 4  # scenarios handed out for each worker, so that memory does not grow with the table


def all_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_WORKERS)


def _start_worker() -> None:
    """Leave Ctrl+C to the parent, and do not outlive it."""

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


def _finished(job: Job, scenarios: list[Scenario], executor: Executor | None) -> Iterator[tuple[int, dict[str, Any]]]:
    if executor is None:
        yield from ((index, run_scenario(job, scenario)) for index, scenario in enumerate(scenarios))
        return
    limit = _IN_FLIGHT * max(getattr(executor, "_max_workers", 0), all_cores())
    pending: dict[Future[dict[str, Any]], int] = {}
    try:
        for index, scenario in enumerate(scenarios):
            pending[executor.submit(run_scenario, job, scenario)] = index
            while len(pending) >= (limit if index < len(scenarios) - 1 else 1):
                for future in wait(pending, return_when=FIRST_COMPLETED).done:
                    yield pending.pop(future), future.result()
    except BrokenExecutor:
        raise XlcalcError(
            "A worker process stopped. Run the batch again to do what is left. In a script, start it under "
            '`if __name__ == "__main__":`.'
        ) from None
    finally:
        for future in pending:
            future.cancel()


def _fingerprint(template: Path | None) -> str:
    package = Path(__file__).parents[1]
    sources = [*sorted(package.rglob("*.py")), *sorted(package.rglob("*.csv")), library_path(), template]
    return digest(*(path.read_bytes() for path in sources if path and path.is_file()))


def _load(
    source: Any, template: files.PathLike | None, folder: Path | None
) -> tuple[Iterator[Scenario], Path | None, Method | None]:
    """Return the scenarios, and unless they are a folder of workbooks, their template's file and method."""
    from xlcalc.batch.summary import NAMES

    path = None if hasattr(source, "columns") else Path(source)
    if path and folder and path.resolve() in (folder.resolve(), *((folder / name).resolve() for name in NAMES)):
        raise InputError(f"{path}: the batch would overwrite its own input. Choose another output folder.")
    if path and path.is_dir():
        if template:
            raise InputError(f"{path}: each workbook in a folder is its own template. Leave the template out.")
        return reading.from_folder(path), None, None
    file = headless.template_path(template or DEFAULT)
    method = format_of(headless.open_workbook(file)).method
    return reading.from_file(path, method) if path else reading.from_frame(source, method), file, method


def _prepare(folder: Path) -> None:
    try:
        (folder / STATE_FOLDER).mkdir(parents=True, exist_ok=True)
        for partial in (folder / STATE_FOLDER).glob(f"*{files.PARTIAL_SUFFIX}"):
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: it cannot be used as the output folder ({error.strerror}).") from None


def execute(
    source: "pd.DataFrame | files.PathLike",
    output: files.PathLike | None,
    template: files.PathLike | None,
    summary_only: bool,
    jobs: int,
    executor: Executor | None = None,
    progress: Progress = lambda line, total: None,
    *,
    fetch: bool = False,
) -> "pd.DataFrame":
    from xlcalc.batch.summary import compare, write_summary

    folder = None if output is None else Path(output)
    found, template_file, method = _load(source, template, folder)
    scenarios = with_climates_fetched(reading.with_safe_names(found), fetch=fetch)
    if folder:
        _prepare(folder)
    job = Job(str(template) if template else None, None if summary_only else folder, _fingerprint(template_file))
    lines: list[dict[str, Any]] = [{}] * len(scenarios)
    with ExitStack() as stack:
        if executor is None and (workers := min(jobs, len(scenarios), _MOST_WORKERS)) > 1:
            executor = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
            stack.callback(executor.shutdown, cancel_futures=True)
        for index, line in _finished(job, scenarios, executor):
            lines[index] = line
            progress(line, len(scenarios))
    frame = compare(lines, method)
    if folder:
        write_summary(frame, folder)
    return frame


def run_batch(
    scenarios: "pd.DataFrame | files.PathLike",
    output: files.PathLike | None = None,
    *,
    template: files.PathLike | None = None,
    summary_only: bool = False,
    jobs: int = 1,
    executor: Executor | None = None,
) -> "pd.DataFrame":
    """Appraise many scenarios, and return one row for each: `name`, `status`, the results and `rank`.

    `scenarios` is a DataFrame or a table file, with a `name` column and any inputs, or a folder of filled workbooks.
    With an `output` folder, each scenario's workbook and the summary are written there. A bad scenario gets a status
    that says why, and the others are still done. `jobs` above 1 starts that many processes; an `executor` is used in
    their place, and is left open.
    """
    return execute(scenarios, output, template, summary_only, jobs, executor)
