"""Check that the README's commands need no compiler: they resolve to wheels on every Python and system that we claim.

uv evaluates environment markers for the target, which `pip download --platform` does not.
"""

import itertools
import os
import re
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SYSTEMS = ("x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin")
OLDEST_MACOS = "13.0"


def claimed_pythons() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return re.findall(r"Python :: (3\.\d+)", " ".join(project["classifiers"]))


def readme_extras() -> list[str]:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    return sorted(set(re.findall(r'(?m)^python3 .*pip install (?:-e )?"\.\[([\w,]+)\]"', readme)))


def failure(target: tuple[str, str, str]) -> str | None:
    system, python, extras = target
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--native-tls", "--only-binary", ":all:"]
    command += ["--python-platform", system, "--python-version", python, "--python", sys.executable]
    command += [*(f"--extra={extra}" for extra in extras.split(",")), str(ROOT / "pyproject.toml")]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    resolved = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=300)
    return f"[{extras}] on Python {python}, {system}:\n{resolved.stderr}" if resolved.returncode else None


def main() -> None:
    pythons, extras = claimed_pythons(), readme_extras()
    if not pythons or len(extras) < 2:
        sys.exit("The README's two commands, or the Pythons among pyproject.toml's classifiers, were not found.")
    targets = list(itertools.product(SYSTEMS, pythons, extras))
    with ThreadPoolExecutor(len(targets)) as pool:
        failures = [each for each in pool.map(failure, targets) if each]
    if failures:
        sys.exit("\n".join(failures))
    print(f"Wheels alone serve {' and '.join(extras)} on Python {', '.join(pythons)}, for {', '.join(SYSTEMS)}.")


if __name__ == "__main__":
    main()
