"""Serves the page to this machine alone."""

import asyncio
import logging
import re
import signal
import tempfile
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import panel as pn
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from panel.io.application import build_applications
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets
from tornado.web import ErrorHandler, OutputTransform

from simsys.building.building import Building
from simsys.errors import InputError, system_cause
from simsys.explore import jobs
from simsys.explore.drops import MAX_DROP_BYTES
from simsys.explore.page import page
from simsys.language import Language

LOOPBACK = "127.0.0.1"
_ROUTES = re.compile(r"/|/ws|/static/.+")  # Panel and Bokeh have others, which the page does not need
_HEADERS = {
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' blob: data:; "
    "frame-ancestors 'none'; form-action 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class _Policy(OutputTransform):
    """Has the browser itself refuse to fetch from elsewhere, or to show the page inside another."""

    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        headers.update(_HEADERS)
        headers.pop("Access-Control-Allow-Origin", None)
        return status_code, headers, chunk


class _Guarded(BokehTornado):
    hosts: tuple[str, ...] = ()

    def find_handler(self, request: HTTPServerRequest, **keys: Any) -> Any:
        if status := self._refusal(request):
            return self.get_handler_delegate(request, ErrorHandler, {"status_code": status})
        return super().find_handler(request, **keys)

    def _refusal(self, request: HTTPServerRequest) -> int | None:
        """Another site can make the browser call here, even under its own name by rebinding that."""
        said = request.headers
        host = said.get("Host", "").lower()
        is_foreign = said.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        if (
            host not in self.hosts
            or said.get("Origin", f"http://{host}") != f"http://{host}"
            or (is_foreign and said.get("Sec-Fetch-Dest") != "document")
        ):
            return 403
        return None if _ROUTES.fullmatch(request.path) else 404


def serve(building: Building | None, *, port: int, open_browser: bool, lang: Language) -> None:
    """Print the page's address, and serve it until the process is stopped."""
    for name in ("tornado.access", "bokeh"):
        logging.getLogger(name).setLevel(logging.ERROR)
    pn.extension("tabulator")
    with (
        tempfile.TemporaryDirectory(prefix="simsys-explore-") as folder,
        jobs.routing_warnings(),
        _ending_tidily(),
    ):
        asyncio.run(_serve(building, port, open_browser, lang, Path(folder).resolve()))


@contextmanager
def _ending_tidily() -> Iterator[None]:
    """So that the copies of dropped files are removed when the process is told to end."""
    earlier = signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, earlier)


async def _serve(
    building: Building | None, port: int, open_browser: bool, lang: Language, folder: Path
) -> None:
    try:
        sockets = bind_sockets(port, LOOPBACK)
    except OSError as error:
        cause = system_cause(error)
        raise InputError(
            f"port {port} cannot be used ({cause}). Give another, or leave out --port.",
            f"ポート {port} は使えない（{cause.ja}）。別の番号にするか、--port を外すこと。",
        ) from None
    port = sockets[0].getsockname()[1]
    hosts = tuple(name if port == 80 else f"{name}:{port}" for name in (LOOPBACK, "localhost"))

    def session() -> pn.Template:
        return page(building, lang, Path(tempfile.mkdtemp(dir=folder)))

    application = _Guarded(
        build_applications({"/": session}, title="simsys", location=False),
        extra_websocket_origins=list(hosts),
        websocket_max_message_size_bytes=2 * MAX_DROP_BYTES,  # files travel as Base64
        session_token_expiration=3600,
        transforms=[_Policy],
    )
    application.hosts = hosts
    listener = HTTPServer(application, max_body_size=1024)
    listener.add_sockets(sockets)
    BaseServer(IOLoop.current(), application, listener).start()
    address = f"http://{LOOPBACK}:{port}/"
    print(address, flush=True)
    if open_browser:  # a text browser would not return
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    await asyncio.Event().wait()
