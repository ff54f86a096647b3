"""One appraisal, or a comparison of several, from Python or the command line."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcalc.appraisal.core.method import Result
from xlcalc.appraisal.core.request import resolve
from xlcalc.appraisal.methods import DEFAULT, get_method, is_built_in
from xlcalc.errors import InputError
from xlcalc.files import PathLike
from xlcalc.inputs.schema import Given

if TYPE_CHECKING:
    from xlcalc.comparing import Source, Sources


def appraise(
    workbook: PathLike | None = None,
    *,
    template: PathLike | None = None,
    output: PathLike | None = None,
    **inputs: Any,
) -> Result:
    """Appraise a dryer, and return the results as a read-only dictionary.

    The inputs start as those of a filled `workbook`, or of a `template` (a name or a file; "lifecycle" if neither is
    given). Any of them can be changed by keyword, and `site`, `weather`, or `lat` and `lon` choose the climate.
    `fetch=True` downloads that of a town that is not in the library. With `output`, the finished workbook is written
    there. Bad input raises `InputError`, and nothing is written.

    >>> round(appraise(template="annualised", discount_rate="8%")["drying_cost"], 2)
    10.82
    """
    return run(workbook, template, {name: Given(value) for name, value in inputs.items()}, output)


def run(
    workbook: PathLike | None, template: PathLike | None, changes: Mapping[str, Given], output: PathLike | None
) -> Result:
    built_in = is_built_in(template)
    if workbook is None and output is None and built_in:
        method = get_method(str(template or DEFAULT))
        notes: list[str] = []
        return method.run(resolve(method, {}, changes, notes), notes)

    from xlcalc.workbook import headless
    from xlcalc.workbook.formats import format_of

    package = headless.open_workbook(workbook or headless.template_path(template or DEFAULT))
    if workbook and template and not (built_in and get_method(str(template)) is format_of(package).method):
        raise InputError(
            f"{workbook} is its own template, a {format_of(package).method.name} one. Leave the template out."
        )
    if workbook is None and built_in:
        result = headless.fill_template(package, changes)
    else:
        result = headless.appraise_package(package, changes, complete=output is not None)
    if output is not None:
        headless.save(package, output)
    return result


def compare(options: "Sources", output: PathLike | None = None, **inputs: Any) -> Result:
    """Set options side by side, and return what each adds to the first, as a read-only dictionary.

    `options` gives each by name: a business or lifecycle workbook, a result of `appraise`, or a dictionary of typed
    lines. Keywords are the inputs of the comparison template, and those that are by option take a dictionary, such as
    `units={"tunnel": [50, 150]}`. With `output`, the finished workbook is written there.

    >>> sun, tunnel = {"investment": 500, "sales": 1500}, {"investment": 4000, "sales": 2500}
    >>> round(compare({"sun": sun, "tunnel": tunnel}, years=10, discount_rate="10%")["npv"])
    2645
    """
    from xlcalc.comparing import named

    return run_comparison(named(options), {name: Given(value) for name, value in inputs.items()}, output)


def _refuse_to_overwrite(output: Path, options: Iterable[tuple[str, "Source"]]) -> None:
    for name, source in options:
        if isinstance(source, str | os.PathLike) and output.exists() and output.samefile(source):
            raise InputError(f"{output}: this is the appraisal of option '{name}'. Write to another file.")


def run_comparison(
    options: Iterable[tuple[str, "Source"]], changes: Mapping[str, Given], output: PathLike | None
) -> Result:
    from xlcalc import comparing
    from xlcalc.workbook import headless

    options = list(options)
    result, package = comparing.compare(options, changes, fill=output is not None)
    if output is not None and package is not None:
        others = [(name, source) for name, source in options if str(source) != package.label]
        _refuse_to_overwrite(Path(output), others)
        headless.save(package, output)
    return result
