"""Reading and writing users' files: size limits, clear errors, and writes that are whole or not at all."""

import io
import itertools
import os
import zipfile
from collections.abc import Collection
from functools import cache
from pathlib import Path

from xlcalc.errors import InputError

MAX_FILE_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 500_000_000
PARTIAL_SUFFIX = ".xlcalc-part"
_COMPRESSION = 2  # of 9: much quicker than the usual 6, for a file an eighth larger

PathLike = str | os.PathLike[str]


def read_bytes(path: PathLike) -> bytes:
    """Return a file's content, or say why it cannot be had."""
    file = Path(path)
    try:
        if file.is_dir():
            raise InputError(f"{file}: this is a folder, and a file is needed.")
        size = file.stat().st_size
        if size > MAX_FILE_BYTES:
            raise InputError(f"{file}: {size / 1e6:,.0f} MB is over the limit of {MAX_FILE_BYTES / 1e6:.0f} MB.")
        if size == 0:
            raise InputError(f"{file}: the file is empty.")
        return file.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{file}: there is no such file.") from None
    except PermissionError:
        raise InputError(f"{file}: the file is locked or may not be read. Close it in any other program.") from None
    except OSError as error:
        raise InputError(f"{file}: cannot be read ({error.strerror}).") from None


def is_workbook(data: bytes) -> bool:
    """Tell a workbook of any age (a zip or a compound file) from text."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def unzip(data: bytes, label: str) -> dict[str, bytes]:
    """Return the parts of a workbook by name."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{label}: this is an old .xls file, or has a password. Save it as .xlsx with no password.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if sum(member.file_size for member in members) <= MAX_UNPACKED_BYTES:
                return {member.filename: archive.read(member) for member in members}
    except Exception:  # zipfile and zlib raise half a dozen kinds, and all mean the same
        raise InputError(f"{label}: the file is damaged or is not an Excel workbook.") from None
    raise InputError(f"{label}: it unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:.0f} MB.")


def zip_parts(parts: dict[str, bytes], *, compress: bool = True) -> bytes:
    """Return parts as a zip file. The same parts give the same bytes."""
    buffer, method = io.BytesIO(), zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, method, _COMPRESSION)
    return buffer.getvalue()


def _refuse_if_in_use(file: Path) -> None:
    # macOS and Linux would let us replace an open workbook, and its next save would then undo ours.
    for owner in (f"~${file.name}", f".~lock.{file.name}#"):
        if file.with_name(owner).exists():
            raise InputError(
                f"{file}: the file is locked, as it is open in Excel or LibreOffice. Close it and try again. "
                f"If it is not open, delete {owner} beside it."
            )
    if not file.stat().st_mode & 0o222:
        raise InputError(f"{file}: the file is read-only. Choose another name, or allow changes to it.")


def write_atomic(path: PathLike, data: bytes, staging: Path | None = None) -> None:
    """Write a file whole or not at all, making its folder if need be. It is put together in `staging`, or beside it."""
    file = Path(path)
    partial = (staging or file.parent) / f".{os.urandom(6).hex()}{PARTIAL_SUFFIX}"
    try:
        if file.is_dir():
            raise InputError(f"{file}: this is a folder. Give a file name.")
        if file.exists():
            _refuse_if_in_use(file)
        file.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            partial.replace(file)
        finally:
            partial.unlink(missing_ok=True)
    except PermissionError:
        raise InputError(f"{file}: the file or its folder is locked. Close it in Excel and try again.") from None
    except OSError as error:
        raise InputError(f"{file}: cannot be written ({error.strerror}).") from None


def unused_name(path: Path, taken: Collection[str] = ()) -> Path:
    """Return `path`, or the same with a number if it exists or its name is among those `taken`."""
    folded = {name.casefold() for name in taken}
    names = itertools.chain([path], (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2)))
    return next(name for name in names if not name.exists() and name.name.casefold() not in folded)


@cache
def _usual_data_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("xlcalc", appauthor=False)


def data_folder() -> Path:
    """Return the folder for the user's library and downloads. XLCALC_HOME moves it."""
    chosen = os.environ.get("XLCALC_HOME")
    return Path(chosen) if chosen else _usual_data_folder()
