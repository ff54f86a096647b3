"""What the buttons do. Each takes the calling xlwings Book, and returns what to tell the user."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from xlwings import XlwingsError

from xlcalc import files
from xlcalc.appraisal.core.findings import GRAVE, NOTE
from xlcalc.appraisal.core.method import Result
from xlcalc.climate.choosing.towns import NotFetchedError
from xlcalc.climate.unclear import UnclearFileError
from xlcalc.errors import InputError
from xlcalc.excel import one_run
from xlcalc.excel.links import ask_for_text, has_unsaved_changes, is_on_mac, saved_copy
from xlcalc.excel.live_book import LiveBook
from xlcalc.excel.vba_source import AREAS
from xlcalc.inputs.schema import Given
from xlcalc.workbook.edits import understand_edits
from xlcalc.workbook.formats import Format, format_of
from xlcalc.workbook.headless import open_workbook, save, suffix_of
from xlcalc.workbook.package import Package
from xlcalc.workbook.running import run_and_fill

_MOST_LINES = 20  # in one message box
_MOST_FINDINGS = 5  # of each kind
_INPUT_BOX = 255  # characters
_READ_AS = "Correct these words where they are wrong, and put your own in place of any in CAPITALS."

#: What a button changes in a workbook's inputs, once the workbook has been opened.
Changes = Callable[[LiveBook, Format], dict[str, Given]]


def _appraised(book: Any, changes_for: Changes) -> Result:
    live = LiveBook(book)
    with one_run.without_events(book.app, live.label), live.transaction():
        form = format_of(live)
        edits = understand_edits(live, form)
        if edits:
            live.recalculate()
        return run_and_fill(live, form, changes_for(live, form), live.recalculate, edits)


def _told(result: Result) -> list[str]:
    """Return the headline, the gravest findings, and the notes on what this run did. The rest is on Summary."""
    grave = [each.line for each in result.findings if each.level in GRAVE]
    notes = [each.line for each in result.findings if each.level == NOTE and each.topic is None]
    lines = [result.headline or result.verdict, *grave[:_MOST_FINDINGS], *notes[:_MOST_FINDINGS]]
    if more := sum(each.level in (*GRAVE, NOTE) for each in result.findings) - len(lines[1:]):
        lines.append(f"Summary has {more} more to check.")
    return lines


def _agrees(book: Any, question: str) -> bool:
    return bool(book.app.alert(question, "xlcalc", buttons="yes_no", mode="info") == "yes")


def _run(book: Any, changes_for: Changes) -> str:
    try:
        result = _appraised(book, changes_for)
    except NotFetchedError as town:
        if not _agrees(book, f"{town.offer}\n\nDownload its climate from NASA POWER, and keep it in your library?"):
            return "Nothing was downloaded or changed."
        fetch = {"site": Given(town.site, "Load site"), "fetch": Given("yes")}  # the very place that was offered
        result = _appraised(book, lambda live, form: changes_for(live, form) | fetch)
    return "\n\n".join([*_told(result), *one_run.cautions(book.app)])


def _run_with(book: Any, **changes: Given) -> str:
    return _run(book, lambda live, form: changes)


def run_appraisal(book: Any) -> str:
    """Run the simulation and fill the sheets."""
    return _run_with(book)


def find_best_area(book: Any) -> str:
    """Clear the area, so that the best one is found, and run."""

    def without_area(live: LiveBook, form: Format) -> dict[str, Given]:
        name = next((name for name in AREAS if name in form.method.schema.inputs), None)
        if name is None:
            raise InputError(
                f"Only a lifecycle or a business appraisal has a best area, and this is {form.method.name}."
            )
        return {name: Given(None, "Find best area")}

    return _run(book, without_area)


def load_site(book: Any, site: str) -> str:
    return _run_with(book, site=Given(site, "Load site"))


def load_weather(book: Any, path: str, site: str = "") -> str:
    """Take a weather file's climate, with its gaps filled from `site`, and run. Ask what is unclear in the file."""
    file = {"weather": Given(path, "Load weather file"), "site": Given(site, "Nearby town")}
    read_as = ""
    while True:
        try:
            return _run_with(book, **file, read_as=Given(read_as, "Read as"))
        except UnclearFileError as unclear:
            said = ""
            if _agrees(book, f"{unclear.cause}\n\nWould you like to say what the file means?"):
                offered = f"{read_as}; {unclear.words}".removeprefix("; ")
                if len(offered) <= _INPUT_BOX:
                    read_as = said = ask_for_text(book, _READ_AS, offered)
                else:  # later words win over earlier ones
                    said = ask_for_text(book, _READ_AS, unclear.words[:_INPUT_BOX])
                    read_as = f"{read_as}; {said}"
            if not said:
                return "The file was not loaded, and nothing was changed."


def _folder_of(book: Any) -> Path | None:
    """Return the workbook's folder, unless it is unsaved or only in the cloud."""
    try:
        path = Path(book.fullname)
    except XlwingsError:  # on OneDrive or SharePoint, with no copy on this computer
        return None
    return path.parent if path.is_absolute() else None


def _folder_for_new_files(book: Any) -> Path:
    from platformdirs import user_documents_path

    return _folder_of(book) or user_documents_path()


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
    elif has_unsaved_changes(book):
        raise InputError(f"Save {book.name} first, so that your latest changes are carried over.")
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


def _chosen(book: Any, lines: str) -> list[Path | Package]:
    """Return the chosen workbooks. One that is open with unsaved changes is taken as it stands."""
    changed = {each.name.casefold(): each for each in book.app.books if has_unsaved_changes(each)}
    chosen: list[Path | Package] = []
    path = Path()
    for line in filter(None, lines.split("\n")):
        path = path.parent / line
        twin = changed.get(path.name.casefold())
        is_open = twin is not None and _folder_of(twin) in (path.parent, None)
        chosen.append(_as_it_stands(twin, save_first=False) if is_open else path)
    return chosen


def _name_of(source: Path | Package) -> str:
    return (source if isinstance(source, Path) else Path(source.label)).name.casefold()


def compare_appraisals(book: Any, paths: str) -> str:
    """Add workbooks to the comparison that this is, or else open a new comparison of them and of this one."""
    from xlcalc import comparing
    from xlcalc.comparing.appraisals import TEMPLATES

    live, chosen = LiveBook(book), _chosen(book, paths)
    template = format_of(live).method.name if live.area("xlcalc_template") else None
    itself = (_folder_of(book) or Path()) / live.label
    others = [
        each for each in chosen if each != itself and (isinstance(each, Path) or _name_of(each) != _name_of(itself))
    ]
    if template == "comparison":
        return _run(book, lambda live, form: comparing.changes_for(live, others, {}))
    sources = [_as_it_stands(book), *others] if template in TEMPLATES else chosen
    result, package = comparing.compare(comparing.named(sources), {})
    assert package is not None
    path = files.unused_name(_folder_for_new_files(book) / f"comparison{suffix_of(package)}", _open_names(book))
    save(package, path)
    book.app.books.open(str(path))
    against = "“Set against”, on its Options sheet, says what each option is compared with. You may change it."
    return "\n\n".join([f"Made {path}. {against}", *_told(result)])


#: By the names that released VBA asks for.
ACTIONS: dict[str, Callable[..., str]] = {
    action.__name__: action
    for action in (
        run_appraisal,
        find_best_area,
        load_site,
        load_weather,
        compare_appraisals,
        new_appraisal,
        save_macro_free_copy,
        upgrade_workbook,
    )
}
