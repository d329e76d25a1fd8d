"""The page's server answers its own page on this machine, and nothing else."""

import socket
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

pytestmark = pytest.mark.slow
WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "c2ltc3lzIHRlc3Qga2V5IQ==",
}
SCRIPT = "/static/js/bokeh.min.js"


def answer(address, path, headers=()):
    connection = HTTPConnection(urlsplit(address).netloc, timeout=60)
    try:
        connection.request("GET", path, headers=dict(headers))
        return connection.getresponse()
    finally:
        connection.close()


def test_its_own_page_is_served_under_a_policy(address):
    assert urlsplit(address).hostname == "127.0.0.1"
    for host in ("127.0.0.1", "localhost"):
        own = f"{host}:{urlsplit(address).port}"
        reply = answer(address, SCRIPT, {"Host": own, "Origin": f"http://{own}"})
        assert reply.status == 200
        assert reply.headers["Content-Security-Policy"].startswith("default-src 'self'")


@pytest.mark.parametrize("path", ["/", "/ws", SCRIPT])
@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.test"},
        {"Host": "127.0.0.1.example.test:{port}"},
        {"Origin": "http://example.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "script"},
    ],
)
def test_another_host_or_origin_is_refused(address, path, headers):
    headers = {name: value.format(port=urlsplit(address).port) for name, value in headers.items()}
    assert answer(address, path, headers | (WEBSOCKET if path == "/ws" else {})).status == 403


@pytest.mark.parametrize(
    "path", ["/autoload.js", "/metadata", "/components/a/b/c/d", "/static/../../__init__.py"]
)
def test_nothing_else_is_served(address, path):
    assert answer(address, path).status in (403, 404)


def test_a_port_in_use_is_named(cli, serving):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port} cannot be used" in cli("explore", "--port", port, "--no-browser").refusal


def test_a_missing_extra_is_named(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "panel", None)
    assert 'pip install ".[explore]"' in cli("explore").refusal
