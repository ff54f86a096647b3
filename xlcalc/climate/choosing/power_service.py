"""Fetching NASA POWER's climatology for a point, with a cache on disk."""

import http.client
import os
import ssl
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

import certifi

from xlcalc import files
from xlcalc.climate.formats.weather import parse_weather
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values

URL = "https://power.larc.nasa.gov/api/temporal/climatology/point"
TIMEOUT = 20.0  # seconds
PAUSES = (1.0, 3.0)  # before the second try and the third
_MAX_REPLY = 1_000_000
_WORTH_RETRYING = (408, 429, 500, 502, 503, 504)


class _CutShortError(ConnectionError):
    pass


def _trusted() -> ssl.SSLContext:
    """Return the computer's own certificates and certifi's. python.org's Python for the Mac comes with none."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def _get(url: str) -> bytes:
    deadline = time.monotonic() + TIMEOUT
    reply = b""
    with urllib.request.urlopen(url, timeout=TIMEOUT, context=_trusted()) as response:
        while len(reply) <= _MAX_REPLY and (chunk := response.read1(65536)):
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
            reply += chunk
        if response.length and len(reply) <= _MAX_REPLY:
            raise _CutShortError
    return reply


class UnreachableError(InputError):
    """No connection could be made, so another request would fare no better."""


_given_up: ContextVar[list[str] | None] = ContextVar("given_up", default=None)


@contextmanager
def one_failure_is_enough() -> Iterator[None]:
    """Within this, once the service could not be reached, no more requests are made. Kept replies are still used."""
    token = _given_up.set([])
    try:
        yield
    finally:
        _given_up.reset(token)


def _cause(reason: object) -> str:
    if isinstance(reason, ssl.SSLCertVerificationError):
        return (
            "NASA POWER answered, but its certificate is not trusted. Check this computer's date. If your network "
            "inspects secure traffic, name its certificate in SSL_CERT_FILE."
        )
    causes = {TimeoutError: "it timed out", _CutShortError: "the reply was cut short"}
    cause = next((words for kind, words in causes.items() if isinstance(reason, kind)), "no connection")
    return f"NASA POWER could not be reached in {len(PAUSES) + 1} tries ({cause}). Are you offline?"


def _download(url: str) -> bytes:
    earlier = _given_up.get()
    for pause in () if earlier else (*PAUSES, None):
        try:
            return _get(url)
        except urllib.error.HTTPError as error:
            with error:
                if error.code not in _WORTH_RETRYING:
                    detail = " ".join(error.read(300).decode("utf-8", "replace").split())
                    raise InputError(f"NASA POWER refused the request: it answered {error.code}. {detail}") from None
            cause = f"NASA POWER could not be reached in {len(PAUSES) + 1} tries (it answered {error.code})."
        except (OSError, http.client.HTTPException) as error:
            cause = _cause(reason := getattr(error, "reason", error))
            if isinstance(reason, ssl.SSLCertVerificationError):
                break
        if pause is not None:
            time.sleep(pause)
    if earlier == []:
        earlier.append(cause)
    raise UnreachableError(earlier[0] if earlier else cause)


def _complete(reply: bytes) -> Values:
    try:
        climate = parse_weather(reply, "NASA POWER's reply")
    except InputError:
        raise InputError("NASA POWER's reply is not a climate table. Does this network need you to sign in?") from None
    for name in ("irradiation", "temperature"):
        if None in (climate.get(name) or [None]):
            raise InputError(f"NASA POWER's reply has no {name} for some months at this point.")
    return climate


def fetch_climatology(latitude: float, longitude: float, name: str | None = None) -> Values:
    """Return the long-term monthly means at a point. XLCALC_POWER_URL names a mirror of the service."""
    point = {"latitude": f"{latitude:.3f}", "longitude": f"{longitude:.3f}"}
    cached = files.data_folder() / "power" / "climatology_{latitude}_{longitude}.csv".format(**point)
    try:
        climate = _complete(files.read_bytes(cached))
    except InputError:
        query = {"parameters": "ALLSKY_SFC_SW_DWN,T2M,RH2M,WS10M", "community": "RE", **point, "format": "CSV"}
        url = f"{os.environ.get('XLCALC_POWER_URL') or URL}?{urllib.parse.urlencode(query, safe=',')}"
        try:
            reply = _download(url)
        except UnreachableError as error:
            use = f'run: xlcalc library add site "{name}" --weather FILE' if name else "give it to --weather"
            raise UnreachableError(
                f"{error} To do it by hand, save the page at this address in any browser, and {use}\n{url}"
            ) from None
        climate = _complete(reply)
        with suppress(InputError):  # a cache that cannot be written costs only another download
            files.write_atomic(cached, reply)
    return climate | {
        "climate_source": "NASA POWER climatology, derived from satellites",
    }
