"""Standard output and error that a command can always print to."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

_READER_GONE = (errno.EPIPE, errno.EINVAL)  # the second is Windows' way to say it


class _OutlivesItsReader:
    """A stream that falls silent when its pipe is closed, so that the work still ends with its own exit code."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except OSError as error:
            if error.errno not in _READER_GONE:
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())

    def write(self, text: str) -> int:
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)


def _prepared(stream: TextIO | None) -> Any:
    if stream is None:  # closed by the caller, or started with no console
        return io.StringIO()
    if isinstance(stream, io.TextIOWrapper):
        # Windows would write a file or a pipe in its code page, which may lack Ọ and ₦.
        redirected = not stream.isatty() and not os.environ.get("PYTHONIOENCODING")
        stream.reconfigure(encoding="utf-8" if redirected else None, errors="replace")
    return _OutlivesItsReader(stream)


@contextmanager
def dependable_streams() -> Iterator[None]:
    before = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = map(_prepared, before)
    try:
        yield
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
        sys.stdout, sys.stderr = before
