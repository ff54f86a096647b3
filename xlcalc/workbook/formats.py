"""What a workbook of each format holds. `format_N/` keeps that release's templates, as the record of it."""

from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from xlcalc import files
from xlcalc.appraisal.core.method import Method
from xlcalc.appraisal.methods import get_method, is_built_in
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Group, Values
from xlcalc.workbook import sheet_formulas
from xlcalc.workbook.book import Book
from xlcalc.workbook.package import Package

FORMAT_VERSION = 3
# Format 1 gave any collector, however small, the whole crop's gain over open-sun drying.
_GAIN = "dried_crop*crop_price*(spoilage_avoided+price_premium)"
_MENDS = {
    ("lifecycle", 1): {
        "crop_benefit": f"{_GAIN}*IF(N(backup_fuel_price)>0,1,annual_solar_fraction)",
        "solar_heat_worth": "(backup_factor*backup_price_used+general_factor*backup_emission/1000*carbon_price)"
        f"/backup_efficiency_used/1000+IF(N(backup_fuel_price)>0,0,general_factor*{_GAIN}/annual_load)",
    }
}
#: The templates whose bills took any number of lines before format 3.
_SUMMED_BILLS = ("annualised", "sizing")


def template_path(template: files.PathLike) -> Path:
    """Return the file of a built-in template given by name, or of the user's own given by path."""
    if not is_built_in(template):
        return Path(template)
    package = Path(__file__).resolve().parents[1]
    folder = package / "templates" if (package / "templates").is_dir() else package.parent / "templates"  # a checkout
    return folder / f"{get_method(str(template)).name}.xlsx"


def _kept(name: str, version: int) -> Path:
    return Path(__file__).parent / f"format_{version}" / f"{name}.xlsx"


@cache
def released_template(name: str, version: int) -> Package:
    """Return a template as it was handed out in a format. It is shared, so it must not be changed."""
    return Package(files.read_bytes(template_path(name) if version == FORMAT_VERSION else _kept(name, version)), name)


def released_names(name: str) -> set[str]:
    """Return every name that a template defined in an earlier format."""
    versions = (each for each in range(1, FORMAT_VERSION) if _kept(name, each).exists())
    return {defined for version in versions for defined in released_template(name, version).name_formulas()}


@lru_cache(maxsize=16)
def known_formulas(template: Package) -> frozenset[str]:
    parts = template.saved_parts()
    sheets = (parts[part] for part in template.sheet_parts.values())
    return frozenset(formula for sheet in sheets for formula in sheet_formulas.all_text(sheet).split("\n"))


def _entries(value: object) -> object:
    """A table's column that is empty is the same whatever its length."""
    return None if isinstance(value, list) and all(item is None for item in value) else value


@dataclass(frozen=True)
class Format:
    """One template in one format."""

    method: Method
    version: int
    #: Names whose cells the user has deleted. An upgrade reads the workbook without them.
    deleted: frozenset[str] = frozenset()

    @property
    def is_current(self) -> bool:
        return self.version == FORMAT_VERSION

    @property
    def template(self) -> Package:
        return released_template(self.method.name, self.version)

    @property
    def mends(self) -> dict[str, str]:
        """The right formula for each name whose released one was wrong."""
        return _MENDS.get((self.method.name, self.version), {})

    def holds(self, name: str) -> bool:
        """Tell whether a defined name is xlcalc's in this format. In an older one, a newer name is the user's own."""
        return name not in self.deleted and (self.is_current or self.template.area(name) is not None)

    def lines_read(self, table: Group, drawn: int) -> int | None:
        """Return how many lines of a table the formulas count, or None for any number. The template has `drawn`."""
        if self.is_current:
            return None if table.growable else table.capacity
        return None if table.growable and self.method.name in _SUMMED_BILLS else drawn

    def _knows_choice(self, name: str, value: object) -> bool:
        spec, listed = self.method.schema.inputs[name], self.template.area(f"list_{name}")
        fixed = spec.kind == "choice" and spec.shape == "single" and not callable(spec.choices)
        return value is None or not fixed or listed is None or value in map(self.template.value, listed.cells)

    def require_room_for(self, values: Values, label: str) -> None:
        """Refuse inputs that an older workbook has no cell for, or whose formulas know nothing of."""
        if self.is_current:
            return
        schema = self.method.schema
        beyond = [
            name if not self.holds(name) else f"{name} = {values[name]}"
            for name, spec in schema.inputs.items()
            if not spec.bookkeeping
            and (
                not self._knows_choice(name, values[name])
                if self.holds(name)
                else _entries(values[name]) != _entries(schema.defaults[name])
            )
        ]
        if beyond:
            raise InputError(
                f"{label} is of format {self.version}, and cannot hold {', '.join(beyond)}. Upgrade it first: press "
                "Upgrade, or run: xlcalc upgrade OLD.xlsx -o NEW.xlsx"
            )


def format_of(book: Book) -> Format:
    """Return the method that a workbook is a template of, and its format."""
    for name in ("xlcalc_template", "xlcalc_format"):
        if book.area(name) is None:
            raise InputError(
                f"{book.label}: this is not an xlcalc appraisal, as the defined name '{name}' is missing. "
                "Start one with `xlcalc new lifecycle`."
            )
    cells = [area.cells[0] for name in ("xlcalc_template", "xlcalc_format") if (area := book.area(name))]
    template, version = map(book.value, cells)
    if not isinstance(version, float | int) or version < 1:
        raise InputError(f"{cells[1]} (xlcalc_format): '{version}' is not a format version, such as {FORMAT_VERSION}.")
    if version > FORMAT_VERSION:
        raise InputError(f"{book.label}: a newer xlcalc wrote this workbook (format {version:g}). Upgrade xlcalc.")
    try:
        return Format(get_method(template), int(version))
    except InputError as error:
        raise InputError(f"{cells[0]} (xlcalc_template): {error}") from None
