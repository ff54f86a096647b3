"""Files against the Office Open XML schema."""

import re

from openxml_audit import FileFormat, OpenXmlValidator

#: Workings that a bare openpyxl workbook has too, by name: the part, and the validator's words.
HARMLESS = {
    "inline strings, which the standard allows and Excel moves to a shared table when it saves": (
        r"/xl/worksheets/sheet\d+\.xml",
        r"Worksheet \S+ has \d+ inline-string cell",
    ),
    "the order of a font's properties, which the standard leaves free": (
        r"/xl/styles\.xml",
        r"Unexpected element '(b|i|u|color)' found",
    ),
}


def schema_faults(path):
    findings = OpenXmlValidator(FileFormat.MICROSOFT_365, max_errors=0).validate(path).errors
    return [
        f"{each.part_uri} {each.path}: {each.description}"
        for each in findings
        if not any(
            re.fullmatch(part, each.part_uri) and re.match(words, each.description) for part, words in HARMLESS.values()
        )
    ]
