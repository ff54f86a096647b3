"""Against a server on this computer. The live service is never reached."""

import ssl
from urllib.parse import parse_qsl, urlsplit

import pytest
import trustme

import xlcalc
from tests.support.weather_files import IRRADIATION, power_climatology
from tests.support.workbooks import QUICK
from xlcalc.climate.choosing import power_service

GOOD = 200, power_climatology()


def fetch(**more):
    return xlcalc.appraise(lat=12.5, lon="-8.25", **more, **QUICK)["inputs"]


def test_the_request_and_the_cache(server):
    server.replies.append(GOOD)
    inputs = fetch()
    assert inputs["irradiation"] == pytest.approx(IRRADIATION, abs=1e-3)
    assert (inputs["site"], inputs["climate_basis"]) == ("12.5° N, 8.25° W", "estimated")
    assert dict(parse_qsl(urlsplit(server.requests[0]).query)) == {
        "parameters": "ALLSKY_SFC_SW_DWN,T2M,RH2M,WS10M", "community": "RE", "latitude": "12.500",
        "longitude": "-8.250", "format": "CSV",
    }  # fmt: skip
    assert fetch(site="Our farm") == inputs | {"site": "Our farm"}
    assert len(server.requests) == 1


def test_nothing_is_fetched_unless_asked(server):
    xlcalc.appraise(site="Kano", **QUICK)
    for position, words in (({"lat": 12}, "both lat and lon"), ({"lat": 95, "lon": 0}, "-90 to 90")):
        with pytest.raises(xlcalc.InputError, match=words):
            xlcalc.appraise(**position)
    assert server.requests == []


def test_passing_faults_are_retried(server):
    server.replies += [(503, ""), (200, "cut"), GOOD]
    assert fetch()["latitude"] == 12.5


@pytest.mark.parametrize(
    ("replies", "words"),
    [
        ([(500, "")] * 3, "could not be reached in 3 tries"),
        ([(None, "")] * 3, "timed out"),
        ([(422, "bad latitude")], "refused the request.*bad latitude"),
        ([(200, "<html>Sign in</html>")], "not a climate table"),
        ([(200, GOOD[1].replace("T2M,20", "T2M,-999"))], "no temperature for some months"),
    ],
)
def test_failures_are_bounded_and_not_cached(server, monkeypatch, replies, words):
    monkeypatch.setattr(power_service, "TIMEOUT", 0.3 if replies[0][0] is None else 20)
    server.replies += [*replies, GOOD]
    with pytest.raises(xlcalc.InputError, match=words):
        fetch()
    assert len(server.requests) == len(replies)
    monkeypatch.setattr(power_service, "TIMEOUT", 20)
    assert fetch()["temperature"][0] == 20


def test_offline(server, cli):
    server.shutdown()
    server.server_close()
    code, _, errors = cli("appraise", "--lat", 12.5, "--lon", -8.25)
    assert code == 2
    assert "Are you offline?" in errors


def test_a_damaged_cache_is_fetched_again(server, tmp_path):
    server.replies += [GOOD, GOOD]
    first = fetch()
    next((tmp_path / "xlcalc-home" / "power").iterdir()).write_text("junk")
    assert fetch() == first


def test_certificates_come_with_xlcalc(server, monkeypatch, tmp_path):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    accept = server.get_request
    monkeypatch.setattr(server, "get_request", lambda: (context.wrap_socket((pair := accept())[0], True), pair[1]))
    monkeypatch.setenv("XLCALC_POWER_URL", f"https://127.0.0.1:{server.server_port}/point")
    with pytest.raises(xlcalc.InputError, match="certificate is not trusted") as caught:
        fetch()
    assert "offline" not in str(caught.value)
    authority.cert_pem.write_to_path(tmp_path / "bundle.pem")
    monkeypatch.setattr("certifi.where", lambda: str(tmp_path / "bundle.pem"))  # the system still does not know it
    server.replies.append(GOOD)
    assert fetch()["latitude"] == 12.5
