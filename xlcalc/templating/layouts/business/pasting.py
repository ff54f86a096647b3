"""A climate from NASA POWER with no run: the link to a place's table, where to paste it, and the formulas that read it.

The table's lines may be pasted whole into one column, or split at their commas. Its numbers have decimal points, which
a spreadsheet in another language would not read.
"""

from openpyxl.styles import Alignment

from xlcalc.arrays import MJ_PER_KWH, MONTHS
from xlcalc.climate.choosing.power_service import URL
from xlcalc.templating.lookup_sheets import figures_across
from xlcalc.templating.page import Page
from xlcalc.workbook.book import Area
from xlcalc.workbook.lookups.cells import PASTED

#: POWER's name for each input.
PARAMETERS = {"irradiation": "ALLSKY_SFC_SW_DWN", "temperature": "T2M", "humidity": "RH2M", "wind_speed": "WS10M"}
_LINES, _FIELDS = 30, len(MONTHS) + 2
_WIDE = 99  # spaces that stand for each separator, so that a field can be cut out by its number
_MISSING = -999
_MJ_IN_A_WATT_DAY = 0.0864


def _number(text: str) -> str:
    return f'VALUE(SUBSTITUTE({text},".",decimal_mark))'


def _field(text: str, separator: str, place: int) -> str:
    return f'TRIM(MID(SUBSTITUTE({text},"{separator}",REPT(" ",{_WIDE})),{place * _WIDE + 1},{_WIDE}))'


def draw_paste_area(page: Page) -> None:
    """Draw it on the Climate sheet, beneath what is printed."""
    page.heading("Or paste the table of NASA POWER, which has every place on Earth")
    link = 'IF(power_address="","1. Type the latitude and the longitude above, and a link appears here.",'
    link += 'HYPERLINK(power_address,"1. Click here to open the table for this latitude and longitude."))'
    page.put(1, f"={link}", "link", name="power_link", wrap=True, span=len(page.widths))
    page.row += 1
    page.paragraph(
        "2. Copy all of it, with its header, and paste it at the first yellow cell below. If your browser saves a "
        "file, open that and copy from it. Its kWh become MJ, and it fills every figure above that you have not typed.",
        "text",
    )
    area = page.canvas.define(PASTED, Area(page.name, page.row, 1, page.row + _LINES - 1, _FIELDS))
    page.canvas.define("pasted_lines", area._replace(right=1))
    for _ in range(_LINES):
        page.put(1, None, "input", "@")
        page.sheet.cell(page.row, 1).alignment = Alignment(vertical="center")
        page.row += 1


def _draw_address(page: Page) -> None:
    degrees = (
        f'"&{name}="&SUBSTITUTE(FIXED({name}_in_use,3,TRUE),decimal_mark,".")' for name in ("latitude", "longitude")
    )
    query = f'"{URL}?parameters={",".join(PARAMETERS.values())}&community=RE"'
    page.line("The service", query, "power_service", "", "General")
    address = f'IF(COUNT(latitude_in_use,longitude_in_use)=2,power_service&{"&".join(degrees)}&"&format=CSV","")'
    page.line("This place's table", address, "power_address", "", "General")


def _draw_parameter(page: Page, name: str, code: str) -> None:
    row, line = f"pasted_{name}_row", f"pasted_{name}_line"
    found = f'IFERROR(MATCH("{code},*",pasted_lines,0),IFERROR(MATCH("{code}",pasted_lines,0),0))'
    page.line(f"{code}: its row", found, row)
    page.line("Its first cell", f'IF({row}=0,"",INDEX(pasted_lines,{row}))', line, "", "General")
    months = range(1, len(MONTHS) + 1)
    texts = (f'IF({line}="{code}",INDEX({PASTED},{row},{at + 1})&"",{_field(line, ",", at)})' for at in months)
    figures_across(page, "As pasted", f"pasted_{name}_text", [f'IF({row}=0,"",{each})' for each in texts])
    factor = "*pasted_unit" if name == "irradiation" else ""
    numbers = (_number(f"INDEX(pasted_{name}_text,{at})") for at in months)
    read = [f'IF({row}=0,"",IFERROR(IF({each}={_MISSING},"",ROUND({each}{factor},6)),""))' for each in numbers]
    figures_across(page, "As read", f"pasted_{name}", read, "0.00")


def draw_pasted(page: Page) -> None:
    def header(start: str) -> str:
        return f'IFERROR(TRIM(INDEX(pasted_lines,MATCH("{start}*",pasted_lines,0))),"")'

    page.heading("The table from NASA POWER")
    page.line("This computer's decimal mark", 'MID(1/2&"",2,1)', "decimal_mark", "", "General")
    _draw_address(page)
    page.line("Something is pasted", f"COUNTA({PASTED})>0", "is_pasted", "", "General")
    page.line("Its line on the place", header("Location:"), "pasted_place", "", "General")
    for name in ("latitude", "longitude"):
        onward = f'MID(pasted_place,FIND("{name[1:]}",pasted_place),{_WIDE})'
        page.line(f"Its {name}", f'IFERROR({_number(_field(onward, " ", 1))},"")', f"pasted_{name}", "°", "0.000")
    page.line("Its line on the irradiation", header(PARAMETERS["irradiation"] + " "), "pasted_sun", "", "General")
    unit = (
        f'IF(ISNUMBER(FIND("(MJ",pasted_sun)),1,IF(ISNUMBER(FIND("(W",pasted_sun)),{_MJ_IN_A_WATT_DAY},{MJ_PER_KWH}))'
    )
    page.line("MJ in that unit. With no header it is the link's kWh", unit, "pasted_unit", "", "0.0000")
    for name, code in PARAMETERS.items():
        _draw_parameter(page, name, code)
