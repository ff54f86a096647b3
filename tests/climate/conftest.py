import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from xlcalc.climate.choosing import power_service


@pytest.fixture
def server(monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            service.requests.append(self.path)
            status, body = service.replies.pop(0)
            if status is None:
                done.wait(5)
                return
            self.send_response(status)
            self.send_header("Content-Length", str(len(body) + 50 * (body == "cut")))
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *arguments):
            pass

    service, done = ThreadingHTTPServer(("127.0.0.1", 0), Handler), threading.Event()
    service.requests, service.replies = [], []
    threading.Thread(target=service.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("XLCALC_POWER_URL", f"http://127.0.0.1:{service.server_port}/point")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(power_service, "PAUSES", (0, 0))
    yield service
    done.set()
    service.shutdown()
    service.server_close()
