"""What the buttons do. Each takes the calling xlwings Book, and returns what to tell the user."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from xlwings import XlwingsError

from xlcalc import files
from xlcalc.appraisal.core.method import Result
from xlcalc.climate.choosing.towns import NotFetchedError
from xlcalc.errors import InputError
from xlcalc.excel.live_book import LiveBook, is_on_mac
from xlcalc.inputs.schema import Given
from xlcalc.workbook.formats import format_of
from xlcalc.workbook.headless import open_workbook, save, suffix_of
from xlcalc.workbook.package import Package
from xlcalc.workbook.running import run_and_fill

_MOST_LINES = 20  # in one message box
_AREAS = ("collector_area", "dryer_area")


def _appraised(book: Any, changes: dict[str, Given], best_area: bool) -> Result:
    live = LiveBook(book)
    with live.transaction():
        form = format_of(live)
        if best_area:
            name = next((name for name in _AREAS if name in form.method.schema.inputs), None)
            if name is None:
                raise InputError(
                    f"Only a lifecycle or a business appraisal has a best area, and this is {form.method.name}."
                )
            changes = changes | {name: Given(None, "Find best area")}
        return run_and_fill(live, form, changes, live.recalculate)


def _run(book: Any, *, best_area: bool = False, **changes: Given) -> str:
    try:
        result = _appraised(book, changes, best_area)
    except NotFetchedError as town:
        question = f"{town.offer}\n\nDownload its climate from NASA POWER, and keep it in your library?"
        if book.app.alert(question, "xlcalc", buttons="yes_no", mode="info") != "yes":
            return "Nothing was downloaded or changed."
        result = _appraised(book, changes | {"fetch": Given("yes")}, best_area)
    return "\n\n".join([result.verdict, *(each for each in result.warnings if each not in result.verdict)])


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
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder) / f"copy{Path(book.name).suffix or '.xlsx'}"
            book.api.SaveCopyAs(str(copy))
            return Package(files.read_bytes(copy), book.name)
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
    return (
        f"Made {path}. It has no example prices: fill in the empty cells at the top of Inputs, and press Run appraisal."
    )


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
    more = [f"And {len(report) - _MOST_LINES} more: xlcalc upgrade lists them all."] * (len(report) > _MOST_LINES)
    return "\n".join([f"Made {path}. This workbook is unchanged.", *report[:_MOST_LINES], *more])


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
