"""What the buttons do. Each takes the calling xlwings Book, and returns what to tell the user."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from xlwings import XlwingsError

from xlcalc import files
from xlcalc.appraisal.core.findings import FAIL, NOTE, WARNING
from xlcalc.appraisal.core.method import Result
from xlcalc.climate.choosing.towns import NotFetchedError
from xlcalc.errors import InputError
from xlcalc.excel import one_run
from xlcalc.excel.links import is_on_mac, saved_copy
from xlcalc.excel.live_book import LiveBook
from xlcalc.excel.vba_source import AREAS
from xlcalc.inputs.schema import Given
from xlcalc.workbook.formats import format_of
from xlcalc.workbook.headless import open_workbook, refuse_merged_inputs, save, suffix_of
from xlcalc.workbook.package import Package
from xlcalc.workbook.running import run_and_fill

_MOST_LINES = 20  # in one message box
_MOST_FINDINGS = 8


def _appraised(book: Any, changes: dict[str, Given], best_area: bool) -> Result:
    live = LiveBook(book)
    with one_run.without_events(book.app, live.label), live.transaction():
        form = format_of(live)
        refuse_merged_inputs(live, form)
        if best_area:
            name = next((name for name in AREAS if name in form.method.schema.inputs), None)
            if name is None:
                raise InputError(
                    f"Only a lifecycle or a business appraisal has a best area, and this is {form.method.name}."
                )
            changes = changes | {name: Given(None, "Find best area")}
        return run_and_fill(live, form, changes, live.recalculate)


def _told(result: Result) -> list[str]:
    """Return the headline, and what the user should not pass over. The rest is on Summary."""
    lines = [each.line for each in result.findings if each.level in (FAIL, WARNING, NOTE)]
    if len(lines) > _MOST_FINDINGS:
        lines[_MOST_FINDINGS:] = [f"And {len(lines) - _MOST_FINDINGS} more: see Summary."]
    return [result.headline or result.verdict, *lines]


def _run(book: Any, *, best_area: bool = False, **changes: Given) -> str:
    try:
        result = _appraised(book, changes, best_area)
    except NotFetchedError as town:
        question = f"{town.offer}\n\nDownload its climate from NASA POWER, and keep it in your library?"
        if book.app.alert(question, "xlcalc", buttons="yes_no", mode="info") != "yes":
            return "Nothing was downloaded or changed."
        result = _appraised(book, changes | {"fetch": Given("yes")}, best_area)
    return "\n\n".join([*_told(result), *one_run.cautions(book.app)])


def run_appraisal(book: Any) -> str:
    """Run the simulation and fill the sheets."""
    return _run(book)


def find_best_area(book: Any) -> str:
    """Clear the area, so that the best one is found, and run."""
    return _run(book, best_area=True)


def load_site(book: Any, site: str) -> str:
    return _run(book, site=Given(site, "Load site"))


def load_weather(book: Any, path: str, site: str = "") -> str:
    """Take a weather file's climate, with its gaps filled from `site`, and run."""
    return _run(book, weather=Given(path, "Load weather file"), site=Given(site, "Nearby town"))


def _folder_for_new_files(book: Any) -> Path:
    """Return the workbook's folder, or Documents if it is unsaved or only in the cloud."""
    from platformdirs import user_documents_path

    try:
        path = Path(book.fullname)
    except XlwingsError:  # on OneDrive or SharePoint, with no copy on this computer
        return user_documents_path()
    return path.parent if path.is_absolute() else user_documents_path()


def _open_names(book: Any) -> list[str]:
    """Excel opens no two workbooks of one name, even from different folders."""
    return [each.name for each in book.app.books]


def _as_it_stands(book: Any, *, save_first: bool = True) -> Package:
    """Return the open workbook as a file. A synced copy of one in the cloud may lag behind, so that is never read."""
    if save_first:
        book.app.calculate()
    if not is_on_mac(book):
        return saved_copy(book)
    path = Path(book.api.full_name.get())
    if not path.is_absolute():
        raise InputError(
            "Save this workbook in a folder on this Mac first, outside OneDrive and SharePoint (File > Save As, or "
            "Save a Copy), and press the button there."
        )
    if save_first:
        book.save()
    elif not book.api.saved.get():
        raise InputError("Save this workbook first, so that your latest changes are carried over.")
    return open_workbook(path)


def new_appraisal(book: Any, template: str = "lifecycle") -> str:
    """Open a new macro-enabled appraisal, saved beside the calling workbook or else in Documents."""
    from xlcalc.excel.build import write_workbook

    path = write_workbook(_folder_for_new_files(book), template, _open_names(book), blank=True)
    book.app.books.open(str(path))
    return f"Made {path}. It has no examples: fill in the empty cells at the top of Inputs, and press Run appraisal."


def save_macro_free_copy(book: Any) -> str:
    """Save a copy with no macros, buttons, add-in functions or links to the add-in."""
    from xlcalc.excel.macro_free import strip_macros

    package = _as_it_stands(book)
    frozen = strip_macros(package)
    copy = files.unused_name(_folder_for_new_files(book) / f"{Path(book.name).stem}-no-macros.xlsx")
    save(package, copy)
    values = f" In it, {frozen} of your formulas that call xlcalc's functions are now values." if frozen else ""
    return f"Saved the copy {copy}.{values}"


def upgrade_workbook(book: Any) -> str:
    """Open a copy of the workbook on today's template."""
    from xlcalc.excel.build import renew_macros
    from xlcalc.upgrade import upgrade

    package = _as_it_stands(book, save_first=False)
    report = upgrade(package, renew_macros).report()
    name = f"{Path(book.name).stem}-upgraded{suffix_of(package)}"
    save(package, path := files.unused_name(_folder_for_new_files(book) / name, _open_names(book)))
    book.app.books.open(str(path))
    if len(report) > _MOST_LINES:
        report[_MOST_LINES:] = [f"And {len(report) - _MOST_LINES} more: xlcalc upgrade lists them all."]
    return "\n".join([f"Made {path}. This workbook is unchanged.", *report])


#: By the names that released VBA asks for.
ACTIONS: dict[str, Callable[..., str]] = {
    action.__name__: action
    for action in (
        run_appraisal,
        find_best_area,
        load_site,
        load_weather,
        new_appraisal,
        save_macro_free_copy,
        upgrade_workbook,
    )
}
