"""An appraisal as the terminal shows it: the headline, the figures, then the findings, worst first."""

import textwrap

from xlcalc.appraisal.core.findings import FACT, FAIL, NOTE, PASS, WARNING, Finding
from xlcalc.appraisal.core.method import Result
from xlcalc.appraisal.methods import get_method
from xlcalc.cli.common import print_table

_WIDTH = 100
_MARKS = {FAIL: "Fails:", WARNING: "Warning:", NOTE: "Note:", PASS: "Passes:", FACT: "Fact:"}
_INDENT = 9


def _print_finding(finding: Finding) -> None:
    text = finding.line
    if finding.inputs and finding.level != PASS:
        text += f" (For --set: {', '.join(finding.inputs)}.)"
    mark = _MARKS[finding.level].ljust(_INDENT)
    print(textwrap.fill(text, _WIDTH, initial_indent=mark, subsequent_indent=" " * _INDENT, break_on_hyphens=False))


def _print_figures(result: Result) -> None:
    if result.template == "comparison":
        from xlcalc.cli.comparison_tables import print_comparison

        print_comparison(result)
        return
    method = get_method(result.template)
    outputs = [method.output[name] for name in method.printed]
    rows = [(f"  {each.label}", each.text(result), method.unit_text(each.unit, result.inputs)) for each in outputs]
    print_table(rows, "<><")


def print_report(result: Result) -> None:
    print(textwrap.fill(result.headline, _WIDTH), end="\n\n")
    _print_figures(result)
    print()
    for finding in result.findings:
        _print_finding(finding)
    if "site" in result.inputs:
        climate = "Climate: {climate_source}. The irradiation is {climate_basis}.".format(**result.inputs)
        _print_finding(Finding(FACT, climate))
