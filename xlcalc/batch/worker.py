"""Doing one scenario, unless an earlier run already has.

Each finished scenario has a record in the output's hidden folder: what went in, the results, and the digest of the
workbook. The record is written first and also keeps the digest of the workbook before, so wherever a run is killed,
the next can tell its own files from one that somebody has edited.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlcalc import api, files
from xlcalc.appraisal.core.examples import in_brief
from xlcalc.appraisal.core.method import Result
from xlcalc.appraisal.methods import DEFAULT, get_method, is_built_in
from xlcalc.batch.scenarios import Scenario
from xlcalc.errors import InputError, XlcalcError
from xlcalc.workbook import headless

STATE_FOLDER = ".xlcalc"
OK = "ok"


@dataclass(frozen=True)
class Job:
    """What every scenario of a batch shares."""

    template: str | None
    folder: Path | None  # None: write no workbooks
    fingerprint: str  # of the template, the user's library and xlcalc itself


def digest(*pieces: bytes) -> str:
    return hashlib.sha256(b"\0".join(pieces)).hexdigest()


def _line(result: Result) -> dict[str, Any]:
    figures = {name: value for name, value in result.figures.items() if not isinstance(value, list)}
    figures.pop("risk_verdict", None)  # the verdict holds it
    figures["example_inputs"] = in_brief(result["example_inputs"]) or None
    about = {"template": result.template, "currency": result.inputs["currency"], "headline": result.headline}
    method = get_method(result.template)
    about["ranked_on"] = result[method.judged_by(result.inputs) or method.ranking[0]]
    about["verdict"] = " ".join(result.verdict.splitlines())
    about["notes"] = " ".join(result.warnings)
    return {"status": OK} | figures | about


def _inputs_digest(job: Job, scenario: Scenario) -> str:
    given = {
        name: (repr(each.value), type(each.value).__name__, each.decimal, each.unit)
        for name, each in scenario.changes.items()
    }
    sources = [scenario.workbook, "weather" in scenario.changes and scenario.changes["weather"].value]
    content = [files.read_bytes(source) for source in sources if source]
    return digest(job.fingerprint.encode(), json.dumps(given, sort_keys=True).encode(), *content)


def _existing(path: Path, record: dict[str, Any]) -> tuple[str | None, bool]:
    """Return the digest of a workbook that is already there, and whether it holds somebody's own work."""
    if not path.is_file():
        return None, False
    data = files.read_bytes(path) if path.stat().st_size else b""
    found = digest(data)
    if found in (record.get("file"), record.get("before")):
        return found, False
    try:
        files.unzip(data, path.name)
    except InputError:
        return None, not record  # ours, but damaged since
    return found, True


def _with_workbook(job: Job, scenario: Scenario, folder: Path) -> dict[str, Any]:
    state, inputs = folder / STATE_FOLDER, _inputs_digest(job, scenario)
    record_path, record = state / f"{scenario.name}.json", {}
    with suppress(OSError, ValueError):
        record = json.loads(record_path.read_bytes())
    source = scenario.workbook or headless.template_path(job.template or DEFAULT)
    target = folder / f"{scenario.name}{source.suffix.lower()}"
    present, theirs = _existing(target, record)
    if record.get("inputs") == inputs and present and (theirs or present == record["file"]):
        edited = f" {target.name} has been edited since, and is left as it is." if theirs else ""
        return dict(record["line"]) | {"reused": True, "notes": (record["line"]["notes"] + edited).strip()}
    if theirs:
        raise InputError(
            f"{target} was edited, or is not from this batch, so it is not overwritten. Move or delete it."
        )
    package = headless.open_workbook(source)
    is_ours = scenario.workbook is None and is_built_in(job.template)
    fill = headless.fill_template if is_ours else headless.appraise_package
    line = _line(fill(package, scenario.changes)) | {"workbook": target.name}
    data = package.to_bytes()
    record = {"inputs": inputs, "file": digest(data), "before": present, "line": line}
    files.write_atomic(record_path, json.dumps(record).encode())
    files.write_atomic(target, data, staging=state)
    return line


def failure(scenario: Scenario, *problems: str) -> dict[str, Any]:
    row = scenario.place.split(", column")[0]
    placed = [problem if row in problem else f"{row}: {problem}" for problem in problems]
    return {"name": scenario.name, "status": f"error: {' '.join(placed)}"}


def run_scenario(job: Job, scenario: Scenario) -> dict[str, Any]:
    """Return a scenario's line of the summary. A bad one is reported there, not raised."""
    if scenario.fault:
        return failure(scenario, scenario.fault)
    try:
        if job.folder is None:
            line = _line(api.run(scenario.workbook, job.template, scenario.changes, None))
        else:
            line = _with_workbook(job, scenario, job.folder)
    except XlcalcError as error:
        left = job.folder and (job.folder / STATE_FOLDER / f"{scenario.name}.json").exists()
        return failure(scenario, *error.problems) | ({"notes": "Its workbook is from an earlier run."} if left else {})
    except Exception as error:  # one scenario's surprise must not cost the other thousand
        return failure(scenario, f"xlcalc failed unexpectedly ({error!r}).")
    return {"name": scenario.name} | line
