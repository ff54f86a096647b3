"""Storing in each chart the values that it plots, for previews that do not read the sheets."""

import copy
import functools
import re

from lxml import etree

from xlcalc.workbook.book import Area
from xlcalc.workbook.package import Element, Package

_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"


def _cache_of(package: Package, area: Area, kind: str, number_format: str) -> Element:
    """Return a block's values as a chart keeps them. `kind` is num or str."""
    cache = etree.Element(f"{_CHART}{kind}Cache")
    if kind == "num":
        etree.SubElement(cache, f"{_CHART}formatCode").text = number_format
    etree.SubElement(cache, f"{_CHART}ptCount", val=str(area.size))
    for index, value in enumerate(map(package.value, area.cells)):
        if isinstance(value, float) or (isinstance(value, str) and kind == "str"):
            point = etree.SubElement(cache, f"{_CHART}pt", idx=str(index))
            etree.SubElement(point, f"{_CHART}v").text = f"{value:.15g}" if isinstance(value, float) else value
    return cache


def refresh_charts(package: Package) -> None:
    cache_of = functools.cache(functools.partial(_cache_of, package))  # many series plot the same cells
    for part in [name for name in package.parts if re.fullmatch(r"xl/charts/chart[^/]*\.xml", name)]:
        for reference in list(package.tree(part).iter(f"{_CHART}numRef", f"{_CHART}strRef")):
            area = Area.parse(reference.findtext(f"{_CHART}f") or "")
            if area is None or area.sheet not in package.sheet_parts or package.is_large(area.sheet):
                continue
            kind = "num" if reference.tag == f"{_CHART}numRef" else "str"
            number_format = reference.findtext(f"{_CHART}{kind}Cache/{_CHART}formatCode") or "General"
            etree.strip_elements(reference, f"{_CHART}{kind}Cache")
            reference.insert(1, copy.deepcopy(cache_of(area, kind, number_format)))
