"""The copy to send to others, made from a workbook as Excel saves one that uses the add-in."""

import openpyxl
import pytest
from lxml import etree
from pyopenvba import check_file

import xlcalc
from tests.support.buttons import SYSTEMS, Session
from tests.support.schema import schema_faults
from tests.support.workbooks import template
from xlcalc import files
from xlcalc.excel.build import build_workbook
from xlcalc.workbook.book import Cell
from xlcalc.workbook.package import CONTENT_TYPES, MAIN, RELATIONSHIP, Package

LINKS = ("file:///C:\\Users\\sender\\AppData\\Roaming\\Microsoft\\Excel\\XLSTART\\xlcalc.xlam", "prices.xlsx")
FORMULAS = ("PWF(years,0,discount_rate)", "[1]!NPV(0.1,5,100)", "2*my_factor", '[2]Sheet1!A1&"[2] PWF("')


def _add_links(package):
    workbook = package.tree(package.main)
    references = etree.Element(f"{MAIN}externalReferences")
    workbook.find(f"{MAIN}sheets").addnext(references)
    links, types = package.tree(package.relations_part(package.main)), package.tree(CONTENT_TYPES)
    for number, target in enumerate(LINKS, 1):
        part = f"xl/externalLinks/externalLink{number}.xml"
        package.parts[part] = (
            f'<externalLink xmlns="{MAIN[1:-1]}"><externalBook xmlns:r="{RELATIONSHIP}" r:id="rId1"/></externalLink>'
        ).encode()
        package.parts[package.relations_part(part)] = (
            f'<Relationships xmlns="{links.nsmap[None]}"><Relationship Id="rId1" Target="{target}" '
            f'Type="{RELATIONSHIP}/externalLinkPath" TargetMode="External"/></Relationships>'
        ).encode()
        etree.SubElement(references, f"{MAIN}externalReference", {f"{{{RELATIONSHIP}}}id": f"link{number}"})
        etree.SubElement(links, links[0].tag, Id=f"link{number}", Type=f"{RELATIONSHIP}/externalLink", Target=part[3:])
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
        etree.SubElement(types, types[-1].tag, PartName=f"/{part}", ContentType=kind)


@pytest.fixture(scope="module")
def as_excel_saves_it():
    package = Package(build_workbook("annualised", self_test=True), "mine")
    _add_links(package)
    workbook = package.tree(package.main)
    etree.SubElement(workbook.find(f"{MAIN}definedNames"), f"{MAIN}definedName", name="my_factor").text = "[1]!CRF(0,4)"
    workbook.insert(1, etree.fromstring(
        '<AlternateContent xmlns="http://schemas.openxmlformats.org/markup-compatibility/2006"><Choice Requires="x">'
        '<x:absPath xmlns:x="http://schemas.microsoft.com/office/spreadsheetml/2010/11/ac" url="C:/Users/sender/"/>'
        "</Choice></AlternateContent>"
    ))  # fmt: skip
    for row, formula in enumerate(FORMULAS, 90):
        package.write({Cell("Summary", row, 1): 17.29})
        element = package.element(Cell("Summary", row, 1))
        element.insert(0, element.makeelement(f"{MAIN}f"))
        element[0].text = formula
    return package.to_bytes()


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_copy_needs_no_add_in_and_names_no_path(as_excel_saves_it, tmp_path, system, monkeypatch):
    (tmp_path / "mine.xlsm").write_bytes(as_excel_saves_it)
    session, copy = Session(system, tmp_path / "mine.xlsm"), tmp_path / "mine-no-macros.xlsx"
    monkeypatch.setattr(session.book, "calculate", list)  # only Excel could calculate these formulas
    assert "3 of your formulas" in session.press("save_macro_free_copy")[1]
    assert not check_file(copy).issues
    assert schema_faults(copy) == []
    content = b"".join(files.unzip(copy.read_bytes(), "").values())
    for trace in (b'macro="[0]', b"macroEnabled", b"vbaProject", b"sender", b"xlcalc.xlam", b"INTERPRETER"):
        assert trace not in content
    plain = openpyxl.load_workbook(copy)
    assert plain.sheetnames == openpyxl.load_workbook(template("annualised")).sheetnames
    assert [plain["Summary"].cell(row, 1).value for row in range(90, 94)] == [*[17.29] * 3, '=[1]Sheet1!A1&"[2] PWF("']
    assert [link.file_link.Target for link in plain._external_links] == ["prices.xlsx"]
    assert xlcalc.appraise(copy)["life_cycle_cost"] == pytest.approx(71043, abs=0.5)
