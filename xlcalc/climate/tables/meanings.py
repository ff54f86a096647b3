"""What each column holds: by the user's word, then by its file's format, then by its heading and the lines around."""

import re
from dataclasses import replace

from xlcalc.climate.read_as import COLUMNS, Said, is_none
from xlcalc.climate.tables.declared import Format
from xlcalc.climate.tables.headings import Heading, meaning_of, words_and_height
from xlcalc.climate.tables.layout import Layout
from xlcalc.climate.tables.units import unit_among, unit_named
from xlcalc.climate.unclear import unclear

#: The word by which a user speaks of each quantity's columns, and a unit to offer as an example.
SPOKEN = {
    "irradiation": ("irradiation", "MJ/m²/day"),
    "beam": ("irradiation", "W/m²"),
    "level_beam": ("irradiation", "W/m²"),
    "diffuse": ("irradiation", "W/m²"),
    "sunshine_hours": ("sunshine", "h/day"),
    "temperature": ("temperature", "°C"),
    "dew_point": ("temperature", "°C"),
    "humidity": ("humidity", "%"),
    "wind_speed": ("wind", "m/s"),
    "wind_east": ("wind", "m/s"),
    "wind_north": ("wind", "m/s"),
}
_PARTS_OF_LIGHT = ("beam", "level beam", "diffuse")
_NOT_ON_THE_LEVEL = ("tilt", "tilted", "inclined", "slope", "sloped", "vertical")
#: Saying that there is no humidity also leaves out what it could be worked out from.
_LEFT_OUT_WITH = {
    "irradiation": ("irradiation", "beam", "level_beam", "diffuse"),
    "temperature": ("temperature",),
    "humidity": ("humidity", "dew_point", "vapour_pressure"),
    "wind": ("wind_speed", "wind_east", "wind_north"),
}


def _with_own_unit(heading: Heading, text: str) -> Heading:
    words, height = words_and_height(text)
    unit = unit_among(heading.quantity or "", words)
    if unit and heading.unit and (unit.name, unit.period) == (heading.unit.name, None):
        unit = heading.unit  # which may also know its period
    return replace(heading, unit=unit or heading.unit, height=height or heading.height)


def _declared(text: str, code: str, form: Format, step: str) -> Heading:
    plain = form.meaning(code, step)
    if plain in _PARTS_OF_LIGHT:
        return Heading(text, plain.replace(" ", "_"), unit=unit_named("irradiation", "W/m²"))
    return _with_own_unit(replace(meaning_of(plain), text=text), text.removeprefix(code))


def _with_legend(heading: Heading, lines: list[str]) -> Heading:
    """Take a unit and a height from a line that explains the heading's code, as Solargis' and NASA POWER's do."""
    for line in lines:
        if heading.quantity and re.match(rf"{re.escape(heading.text)}( - | \S.*\)$)", line):
            details = re.findall(r"\[.*?\]|\([^()]*\)$|\bat \d+ ?m\b", line.removeprefix(heading.text))
            return _with_own_unit(heading, " ".join(details))
    return heading


def _with_remarks(heading: Heading, remarks: list[Heading]) -> Heading:
    """Take a unit, a height or a tilt that the heading lacks from a remark."""
    for remark in remarks:
        if heading.quantity and remark.quantity == heading.quantity:
            if remark.another_kind in _NOT_ON_THE_LEVEL and not re.search("(?i)horiz|ghi", heading.text):
                return replace(heading, another_kind=remark.another_kind)
            heading = replace(heading, unit=heading.unit or remark.unit, height=heading.height or remark.height)
    return heading


def _as_written(layout: Layout, form: Format, step: str) -> list[Heading]:
    lines = [line.strip("#, ") for line in layout.lines[:300]]
    remarks = [meaning_of(part) for line in lines for part in re.split(r"[;,]|\. | and ", line)]
    headings = []
    for text, written in zip(layout.table.header, layout.codes, strict=True):
        if code := form.code_in(written):
            headings.append(_with_legend(_declared(text, code, form, step), lines))
        elif form.only:
            headings.append(Heading(text))
        elif (explained := _with_legend(meaning_of(text), lines)) != meaning_of(text):
            headings.append(explained)
        else:
            headings.append(_with_remarks(meaning_of(text), remarks))
    if any(re.match(r"et[o0]\b", each, re.IGNORECASE) for each in layout.table.header):
        headings = [replace(each, height=each.height or 2.0) for each in headings]  # FAO's tables have the wind at 2 m
    if any(each.quantity == "wind_north" or re.match(r"v10\b", each.text, re.IGNORECASE) for each in headings):
        headings = [_as_component(each) for each in headings]
    return headings


def _as_component(heading: Heading) -> Heading:
    """Beside v10, u10 is not FAO's speed at 10 m."""
    if found := re.match(r"([uv])10\b", heading.text, re.IGNORECASE):
        quantity = "wind_east" if found[1].lower() == "u" else "wind_north"
        return _with_own_unit(Heading(heading.text, quantity, unit=heading.unit), heading.text[3:])
    return heading


def _is_taken_back(word: str, quantity: str, said: Said) -> bool:
    """Tell whether a column that was named, such as the maximum temperature, is left out by a later "none"."""
    later = list(said)[list(said).index(word) + 1 :]
    return any(is_none(said[each]) and quantity in _LEFT_OUT_WITH.get(each, ()) for each in later)


def _as_named(headings: list[Heading], layout: Layout, said: Said) -> list[Heading]:
    for word, role in COLUMNS.items():
        if is_none(said.get(word)):
            headings = [
                replace(each, quantity=None, is_declined=True)
                if (each.quantity, each.statistic) == role or each.quantity in _LEFT_OUT_WITH.get(word, ())
                else each
                for each in headings
            ]
    for word, (quantity, statistic) in COLUMNS.items():
        if word in said and not is_none(said[word]) and not _is_taken_back(word, quantity, said):
            place = layout.column_named(word, said[word])
            was = headings[place]
            named = Heading(was.text, quantity, statistic, is_named=True)
            if was.quantity == quantity:
                headings[place] = replace(named, unit=was.unit, height=was.height)
            else:
                headings[place] = _with_own_unit(named, was.text)
    return headings


def _in_units_said(heading: Heading, said: Said) -> Heading:
    word, example = SPOKEN.get(heading.quantity or "", ("", ""))
    if typed := said.get(f"{word} unit"):
        name, _, spans = typed.partition(" in ")
        unit = unit_named(heading.quantity or "", name)
        if unit is None:
            raise unclear("read_as", f"'{typed}' is not a unit of {word}.", f"{word} unit={example}")
        heading = replace(heading, exception=(unit, spans)) if spans else replace(heading, unit=unit)
    if word == "wind" and (typed := said.get("wind height")):
        height = words_and_height(typed.replace(",", ".") if re.search("[a-z]", typed) else f"{typed} m")[1]
        if not height or not 0.2 <= height <= 200:
            raise unclear("read_as", f"'{typed}' is not a height from 0.2 m to 200 m.", "wind height=2 m")
        heading = replace(heading, height=height)
    return heading


def headings_of(layout: Layout, form: Format, said: Said, step: str) -> list[Heading]:
    """Return the meaning of each column, for records of an "hour" or less, a "day" or a "month"."""
    headings = _as_named(_as_written(layout, form, step), layout, said)
    name, within, spans = said.get("temperature unit", "").partition(" in ")
    scale = unit_named("temperature", name)
    if form.wind_beside_fahrenheit and scale and scale.name == "°F":
        said = {"wind unit": f"{form.wind_beside_fahrenheit}{within}{spans}"} | said
    return [_in_units_said(each, said) for each in headings]
