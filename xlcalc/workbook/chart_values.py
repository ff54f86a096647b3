"""Storing in each chart the values that it plots, for previews that do not read the sheets."""

import re

from lxml import etree

from xlcalc.workbook.book import Area
from xlcalc.workbook.package import Package

_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"


def refresh_charts(package: Package) -> None:
    for part in [name for name in package.parts if re.fullmatch(r"xl/charts/chart[^/]*\.xml", name)]:
        for reference in package.tree(part).iter(f"{_CHART}numRef", f"{_CHART}strRef"):
            area = Area.parse(reference.findtext(f"{_CHART}f") or "")
            if area is None or area.sheet not in package.sheet_parts or package.is_large(area.sheet):
                continue
            numeric = reference.tag == f"{_CHART}numRef"
            tag = f"{_CHART}{'num' if numeric else 'str'}Cache"
            number_format = reference.findtext(f"{tag}/{_CHART}formatCode") or "General"
            etree.strip_elements(reference, tag)
            cache = etree.Element(tag)
            reference.insert(1, cache)
            if numeric:
                etree.SubElement(cache, f"{_CHART}formatCode").text = number_format
            etree.SubElement(cache, f"{_CHART}ptCount", val=str(area.size))
            for index, value in enumerate(map(package.value, area.cells)):
                if isinstance(value, float) or (isinstance(value, str) and not numeric):
                    point = etree.SubElement(cache, f"{_CHART}pt", idx=str(index))
                    etree.SubElement(point, f"{_CHART}v").text = f"{value:.15g}" if isinstance(value, float) else value
