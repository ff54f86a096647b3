"""Edits that people make to a workbook, drawn at random, each with the inputs that it is meant to give."""

import json
import os
import random
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import xlcalc
from tests.support.workbooks import QUICK, ROOT
from xlcalc.appraisal.methods import get_method
from xlcalc.workbook.headless import open_workbook

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
FRENCH = "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.".split()  # noqa: SIM905


def edit_in_libreoffice(soffice, folder, cases):
    """Carry out each (source, steps, target) in one start of LibreOffice."""
    scripts = folder / "profile" / "user" / "Scripts" / "python"
    scripts.mkdir(parents=True, exist_ok=True)
    shutil.copy(ROOT / "tests" / "support" / "libreoffice_editor.py", scripts / "editor.py")
    listed = []
    for source, steps, target in cases:
        copy = Path(shutil.copy(source, target.with_stem(f"before-{target.stem}")))  # LibreOffice locks what it opens
        listed.append({"source": copy.as_uri(), "steps": steps, "target": target.as_uri()})
    (folder / "job.json").write_text(json.dumps({"cases": listed, "report": str(folder / "report.json")}), "utf-8")
    command = [soffice, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--norestore"]
    script = "vnd.sun.star.script:editor.py$main?language=Python&location=user"
    # LibreOffice finds its Python's library by the first python3 on the PATH, which must not be ours.
    environment = os.environ | {"XLCALC_TEST_JOB": str(folder / "job.json"), "PATH": os.defpath}
    subprocess.run([*command, script], env=environment, check=True, capture_output=True, timeout=60 + 60 * len(cases))
    assert json.loads((folder / "report.json").read_text("utf-8")) == {}


def quick_options(book):
    return {name: value for name, value in QUICK.items() if book.area(name)}


def lines_of(inputs, names):
    """Return a table's filled lines. A Source counts only where there is a price."""
    lines = []
    for row in range(len(inputs[names[0]])):
        line = {name: inputs[name][row] for name in names if inputs[name][row] is not None}
        line |= {
            f"{name}_source": inputs[f"{name}_source"][row]
            for name in line
            if f"{name}_source" in inputs and line[name]
        }
        if line:
            lines.append(line)
    return lines


@dataclass
class Editor:
    """Plans edits to one workbook, and keeps what a person who looked at the result would take its inputs to be."""

    source: Path
    seed: object
    steps: list = field(default_factory=list)
    done: list = field(default_factory=list)
    #: An edit was made that the workbook's formulas do not follow, so a banner is due.
    needs_banner: bool = False

    def __post_init__(self):
        self.random, self.book = random.Random(self.seed), open_workbook(self.source)
        self.method = get_method(self.book.value(self.book.area("xlcalc_template").first))
        self.inputs = dict(xlcalc.appraise(self.source, **quick_options(self.book))["inputs"])
        self.tables = {}
        for group in self.method.schema.groups:
            names = [spec.name for spec in group.inputs if self.book.area(spec.name)]
            if group.capacity and names:
                self.tables[names[0]] = names, lines_of(self.inputs, names)

    def do(self, *step):
        self.steps.append(step)

    def _in_column_a(self, name, down=0, rows=1, columns=1):
        return name, down, 1 - self.book.area(name).left, rows, columns

    # Single inputs

    def _runs_of_inputs(self):
        """Return the single inputs of the Inputs sheet, in runs of rows that follow each other."""
        specs = (spec for spec in self.method.schema.declared.values() if spec.shape == "single")
        areas = {spec.name: area for spec in specs if (area := self.book.area(spec.name)) and area.sheet == "Inputs"}
        runs = []
        for name in sorted(areas, key=areas.get):
            if not runs or areas[runs[-1][-1]].top != areas[name].top - 1:
                runs.append([])
            runs[-1].append(name)
        return [run for run in runs if len(run) > 3]

    def sort_inputs(self):
        run = self.random.choice(self._runs_of_inputs())
        labels = [self.book.value(self.book.area(name).first._replace(column=1)).casefold() for name in run]
        ascending = self.random.random() < 0.5
        if labels == sorted(labels, reverse=not ascending):
            ascending = not ascending
        self.do("sort", self._in_column_a(run[0], rows=len(run), columns=8), 0, ascending)
        self.needs_banner = True

    def move_an_inputs_row(self):
        first, second = self.random.sample(self.random.choice(self._runs_of_inputs()), 2)
        self.do("insert", (second,), "ROWS")
        self.do("cut_and_paste", self._in_column_a(first, columns=8), self._in_column_a(second, -1))

    def swap_two_values_by_cutting(self):
        pairs = [("discount_rate", "loan_rate"), ("insurance", "tax_rate"), ("annual_cost", "replacement_cost"),
                 ("module_length", "module_width"), ("sales_factor", "discount_rate")]  # fmt: skip
        one, other = next(pair for pair in pairs if all(name in self.inputs and self.book.area(name) for name in pair))
        apart = self.book.area(other).top - self.book.area(one).top
        self.do("cut_and_paste", (one,), (one, 0, 11))
        self.do("cut_and_paste", (other,), (other, -apart))
        self.do("cut_and_paste", (one,), (other, apart))
        for name in (one, other):
            for end in ("low", "high"):
                if self.book.area(f"{name}_{end}"):
                    self.do("type_in", (f"{name}_{end}",), None)
                    self.inputs[f"{name}_{end}"] = None
        self.inputs[one], self.inputs[other] = self.inputs[other], self.inputs[one]
        self.needs_banner = True

    def translate_labels(self):
        for name in (name for run in self._runs_of_inputs() for name in run):
            self.do("type_in", self._in_column_a(name), f"Libellé {self.random.randrange(10**6)}")
        for key, (names, _) in self.tables.items():
            area = self.book.area(key)
            for name in names if area.top < area.bottom else ():
                label = self.method.schema.inputs[name].label.split()
                cell = self.book.area(name).first
                for down in (-3, -2):
                    if str(self.book.value(cell._replace(row=cell.row + down))).split() == label:
                        self.do("type_in", (name, down), f"Colonne {self.random.randrange(10**6)}")

    # Months

    def _monthly(self):
        specs = (spec for spec in self.method.schema.declared.values() if spec.shape == "monthly")
        tables = {}
        for name, area in ((spec.name, self.book.area(spec.name)) for spec in specs):
            if area and self.inputs[name] is not None:
                tables.setdefault((area.sheet, area.top), []).append(name)
        return list(tables.values())

    def _seasonal(self, names):
        """Type a season over a table's first column, so that the months' order matters."""
        values = [round(value * self.random.uniform(0.9, 1), 2) for value in self.inputs[names[0]]]
        for row, value in enumerate(values):
            self.do("type_in", (names[0], row), value)
        self.inputs[names[0]] = values

    def retype_months(self, names):
        """The figures stay, so each is now another month's."""
        self._seasonal(names)
        start = self.random.randrange(1, 12)
        words = self.random.choice([MONTHS, FRENCH, [f"{each} 2026" for each in MONTHS], list(range(1, 13))])
        for row in range(12):
            self.do("type_in", self._in_column_a(names[0], row), words[(start + row) % 12])
        for name in names:
            self.inputs[name] = [self.inputs[name][(month - start) % 12] for month in range(12)]
        self.needs_banner = True

    def sort_months(self, names):
        self._seasonal(names)
        self.do("sort", self._in_column_a(names[0], rows=12, columns=8), 0, self.random.random() < 0.5)
        self.needs_banner = True

    def translate_months(self, names):
        self._seasonal(names)
        for row, word in enumerate(FRENCH):
            self.do("type_in", self._in_column_a(names[0], row), word)

    def insert_among_months(self, names):
        self._seasonal(names)
        self.do("insert", (names[0], self.random.randrange(1, 12)), "ROWS")
        self.needs_banner = True

    # Tables of lines

    def _is_across(self, key):
        return self.book.area(key).top == self.book.area(key).bottom

    def _place(self, name, line):
        return (name, 0, line) if self._is_across(name) else (name, line, 0)

    def _whole(self, key):
        return "COLUMNS" if self._is_across(key) else "ROWS"

    def _type_line(self, key, place):
        lines, number = self.tables[key][1], len(self.steps)
        money = float(self.random.randrange(11, 999)) + 0.5
        line = {
            "item_name": {"item_quantity": 2.0, "item_price": money},
            "line_name": {"line_kind": "cost", "line_basis": "year", "line_amount": money},
            "alternative_name": {"alternative_annual_cost": money},
            "option_name": {"investment": money, "sales": 5000 + money},
            "system_name": {name: value for name, value in (lines or [{}])[0].items() if not name.endswith("_source")},
            "units_option": {key: "Hybrid", "units_year": len(lines), "units": 5},
            "yearly_option": {key: "Hybrid", "yearly_year": 1 + len(lines), "yearly_sales": money},
        }[key]
        if key.endswith("_name"):
            line[key] = f"{self.random.choice('AMZ')} new {number}"
        for name, value in line.items():
            self.do("type_in", self._place(name, place), value)
        priced = (name for name in line if f"{name}_source" in self.inputs and line[name])
        lines.append(line | {f"{name}_source": "your own" for name in priced})

    def insert_above_the_first(self, key):
        self.do("insert", (key,), self._whole(key))
        self._type_line(key, -1)
        self.needs_banner = True

    def type_under_the_last(self, key):
        self._type_line(key, self.book.area(key).size)
        self.needs_banner = True

    def insert_inside(self, key):
        place = self.random.randint(1, len(self.tables[key][1]))
        self.do("insert", self._place(key, place), self._whole(key))
        self._type_line(key, place)

    def delete_a_line(self, key):
        lines = self.tables[key][1]
        place = self.random.randrange(len(lines)) if key == "item_name" else len(lines) - 1
        self.do("delete", self._place(key, place), self._whole(key))
        del lines[place]

    def sort_lines(self, key):
        names, lines = self.tables[key]
        areas = [area for name in names for each in (name, f"{name}_source") if (area := self.book.area(each))]
        if self._is_across(key):
            self.do("sort", (key, 0, 0, max(area.top for area in areas) - areas[0].top + 1, len(lines)), 0, False, True)
        else:
            self.do("sort", (key, 0, 0, len(lines), max(area.left for area in areas) - areas[0].left + 1), 0, False)

    def cut_a_line_to_an_empty_one(self, key):
        names, lines = self.tables[key]
        first, last = self.book.area(key), self.book.area(names[-1])
        size = last.top - first.top + 1, last.left - first.left + 1
        place = self.random.randrange(1, len(lines))
        self.do("cut_and_paste", (*self._place(key, place), *size), self._place(key, len(lines)))

    def insert_a_column(self):
        name = self.random.choice([self._runs_of_inputs()[0][0], *(names[-1] for names, _ in self.tables.values())])
        if not self._is_across(name) or self.book.area(name).size == 1:
            self.do("insert", (name, 0, self.random.choice([0, 1])), "COLUMNS")

    def _choose(self, edits, *arguments):
        edit = self.random.choice(edits)
        self.done.append(" ".join([edit.__name__, *(str(each) for each in arguments)]))
        edit(*arguments)

    def edit_everywhere(self):
        """Make one edit to each table and one to the single inputs, after perhaps translating the labels."""
        if self.random.random() < 0.25:
            self._choose([self.translate_labels])
        self._choose([self.sort_inputs, self.sort_inputs, self.move_an_inputs_row, self.swap_two_values_by_cutting])
        for names in self._monthly():
            self._choose([self.retype_months, self.sort_months, self.translate_months, self.insert_among_months], names)
        for key, (_, lines) in self.tables.items():
            if key in ("grid_rates", "grid_days", "programme_cost"):
                continue
            for _ in range(1 if lines else 3):
                self._type_line(key, len(lines))
            edits = [self.insert_above_the_first, self.type_under_the_last, self.insert_inside, self.delete_a_line,
                     self.sort_lines, self.cut_a_line_to_an_empty_one]  # fmt: skip
            self._choose(edits, key)
        if self.random.random() < 0.5:
            self._choose([self.insert_a_column])
        return self
