"""The one look of every workbook."""

from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

NAVY, TEAL, AMBER, RED, GREY = "1F3A5F", "2A7F8E", "E09A2B", "B3392F", "66707A"
SERIES = (NAVY, AMBER, TEAL, RED, "7A5FA0", GREY)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def font(size: float = 10, colour: str = "1A1A1A", **more: Any) -> Font:
    return Font(name="Calibri", size=size, color=colour, **more)


_RULE, _EDGE = Side("hair", color="B8C0C8"), Side("thin", color="D9CFA3")
_GAP = Border(bottom=Side("medium", color="FFFFFF"))

#: Font, fill and border, by role.
STYLES: dict[str, tuple[Font, PatternFill | None, Border | None]] = {
    "title": (font(16, NAVY, bold=True), None, None),
    "heading": (font(11, NAVY, bold=True), None, Border(bottom=Side("thin", color=NAVY))),
    "header": (font(10, "FFFFFF", bold=True), fill(NAVY), None),
    "unit": (font(9, NAVY), fill("E3E9F0"), None),
    "text": (font(), None, None),
    "note": (font(9, GREY), None, None),
    "line": (font(), None, Border(bottom=_RULE)),
    "line note": (font(9, GREY), None, Border(bottom=_RULE)),
    "link": (font(10, "0033CC", underline="single"), None, Border(bottom=_RULE)),
    "strong": (font(bold=True), None, None),
    "strong line": (font(bold=True), None, Border(bottom=_RULE)),
    "total": (font(bold=True), fill("F1F4F7"), None),
    "input": (font(10, "0033CC"), fill("FFF9E0"), Border(left=_EDGE, right=_EDGE, top=_EDGE, bottom=_EDGE)),
    "source": (font(9, "0033CC"), fill("FFF9E0"), Border(left=_EDGE, right=_EDGE, top=_EDGE, bottom=_EDGE)),
    "simulated": (font(10, "1D6049", italic=True), None, None),
    "banner": (font(10, RED, bold=True), None, None),
    "verdict": (font(11, NAVY), fill("EAF1F7"), None),
    "headline": (font(14, NAVY, bold=True), fill("EAF1F7"), _GAP),
    "question": (font(10, bold=True), None, _GAP),
    "finding": (font(10), None, _GAP),
    "listed": (font(9), None, _GAP),
}
GOOD, BAD = (Font(color="1D6049", bold=True), fill("E2F2E8")), (Font(color=RED, bold=True), fill("FCE4E0"))
AT_THE_FOOT = Alignment(vertical="bottom", wrap_text=True)
BY_LEVEL = {
    "fail": (Font(color="8F2219"), fill("FCE4E0")),
    "warning": (Font(color="7A4200"), fill("FFE2B8")),
    "note": (None, fill("FFF8E3")),
    "pass": (Font(color="1D6049"), fill("E2F2E8")),
}
TYPED_OVER = Font(bold=True), None
STILL_EXAMPLE = Font(color="8A4B00", bold=True), fill("FFE2B8")
IGNORED, IGNORED_LABEL = (Font(color="9AA3AC"), fill("EEF0F2")), (Font(color="9AA3AC"), None)
UNUSED, UNSEEN = (None, fill("FFFFFF")), (Font(color="FFFFFF"), fill("FFFFFF"))


def dress(cell: Any, role: str, number_format: str = "General", align: str | None = None, wrap: bool = False) -> None:
    cell.font, background, border = STYLES[role]
    if background:
        cell.fill = background
    if border:
        cell.border = border
    cell.number_format = number_format
    top = wrap and role in ("text", "note", "simulated")
    cell.alignment = Alignment(
        horizontal="left" if role in ("verdict", "headline") else align,
        vertical="top" if top else "center",
        wrap_text=wrap,
        indent=int(align == "left" or role in ("verdict", "headline")),
        shrink_to_fit=not wrap and number_format != "General",  # so that a long number never shows as ####
    )
