"""The web server. No part of a request becomes a path: each address that it answers is listed here."""
import json
import math
import os
import re
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Container, Iterator
from urllib.parse import parse_qsl

from .generalizing import Generalizer
from .source import Box, Source, record

LOOPBACK = "127.0.0.1"
PAGE = Path(__file__).resolve().parent.parent / "page"
PAGE_FILES = {
    "GET /": ("index.html", "text/html; charset=utf-8"),
    "GET /viewer.js": ("viewer.js", "text/javascript"),
    "GET /viewer.css": ("viewer.css", "text/css"),
}
BINARY = "application/octet-stream"
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data: blob:; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
PIECE_BYTES = 1 << 18  # Large enough that writing is not the cost, and small enough to hold for each request.
LONGEST_SETTING = 1 << 20  # In bytes: room for thousands of layers.


def window_of(query: dict[str, str], layers: Container[int]) -> tuple[int, Box]:
    with suppress(KeyError, ValueError):
        layer = int(query["layer"])
        west, south, east, north = map(float, query["box"].split(","))
        if layer in layers and math.isfinite(west + south + east + north):
            return layer, (west, south, east, north)
    raise ValueError("give a layer's number, and a box of four numbers")


def job_of(query: dict[str, str]) -> int:
    if not query.get("job", "").isdecimal():
        raise ValueError("give a job's number")
    return int(query["job"])


class Server(ThreadingHTTPServer):

    def __init__(self, port: int, packed: Path | None, source: Source | None,
                 generalizer: Generalizer | None) -> None:
        self.packed, self.source, self.generalizer = packed, source, generalizer
        super().__init__((LOOPBACK, port), Handler)
        self.address = f"http://{LOOPBACK}:{self.server_port}/"

    def server_close(self) -> None:
        super().server_close()
        if self.generalizer:
            self.generalizer.close()


class Handler(BaseHTTPRequestHandler):
    server: Server
    wbufsize = PIECE_BYTES

    def handle(self) -> None:
        # The page drops a request whenever the view moves on.
        with suppress(ConnectionError):
            super().handle()

    def finish(self) -> None:
        with suppress(ConnectionError):
            super().finish()

    def is_from_own_page(self) -> bool:
        """Browsers set these headers themselves, and no page can change them."""
        host = self.headers.get("Host", "")
        # Another site could point a name of its own at this address.
        if host.rsplit(":", 1)[0] not in (LOOPBACK, "localhost"):
            return False
        # A link from anywhere may lead to the page itself.
        if (self.command, self.path) == ("GET", "/"):
            return True
        if self.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none"):
            return False
        origin = self.headers.get("Origin")
        return origin == f"http://{host}" or (origin is None and self.command == "GET")

    def do_GET(self) -> None:
        path, _, query = self.path.partition("?")
        if not self.is_from_own_page():
            return self.refuse(HTTPStatus.FORBIDDEN, f"use {self.server.address}")
        try:
            self.answer(f"{self.command} {path}", dict(parse_qsl(query)))
        except ValueError as failure:
            self.refuse(HTTPStatus.BAD_REQUEST, str(failure))

    do_POST = do_GET

    def answer(self, request: str, query: dict[str, str]) -> None:
        packed, source, generalizer = self.server.packed, self.server.source, self.server.generalizer
        if request in PAGE_FILES:
            name, kind = PAGE_FILES[request]
            self.send_file(PAGE / name, kind)
        elif request == "GET /files.json":
            self.send_json({"packed": packed and packed.name, "source": source and source.description(),
                            "live": generalizer and generalizer.description()})
        elif request == "GET /packed.hpk" and packed:
            self.send_file(packed, BINARY)
        elif request == "GET /source" and source:
            self.send_features(source.features(*window_of(query, source.pairs)))
        elif request == "GET /source" and generalizer:
            self.send_features(generalizer.source_features(*window_of(query, range(len(generalizer.layers)))))
        elif request == "POST /jobs" and generalizer:
            self.send_json(generalizer.start(json.loads(self.read_setting())))
        elif request == "GET /outcome" and generalizer:
            self.send_json(generalizer.wait(job_of(query)))
        elif request == "GET /result" and generalizer:
            layer, box = window_of(query, range(len(generalizer.layers)))
            self.send_features(generalizer.result_features(job_of(query), layer, box))
        else:
            self.refuse(HTTPStatus.NOT_FOUND, "there is nothing here")

    def read_setting(self) -> bytes:
        length = int(self.headers.get("Content-Length", 0))
        if not 0 < length <= LONGEST_SETTING:
            raise ValueError(f"give a setting of at most {LONGEST_SETTING} bytes")
        return self.rfile.read(length)

    def begin(self, status: HTTPStatus, kind: str, more: dict[str, str] | None = None) -> None:
        self.send_response(status)
        for key, value in {"Content-Type": kind, **HEADERS, **(more or {})}.items():
            self.send_header(key, value)
        self.end_headers()

    def refuse(self, status: HTTPStatus, reason: str) -> None:
        self.begin(status, "text/plain; charset=utf-8")
        self.wfile.write(reason.encode())

    def send_file(self, path: Path, kind: str) -> None:
        try:
            file = open(path, "rb")
        except OSError as failure:
            return self.refuse(HTTPStatus.NOT_FOUND, f"cannot read {path.name}: {failure.strerror}")
        with file:
            size = os.fstat(file.fileno()).st_size
            wanted = re.fullmatch(r"bytes=([0-9]{1,18})-([0-9]{1,18})", self.headers.get("Range", ""))
            first, end = (int(wanted[1]), min(int(wanted[2]) + 1, size)) if wanted else (0, size)
            if wanted and first >= end:
                return self.refuse(HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE, f"the file has {size} bytes")
            part = {"Content-Range": f"bytes {first}-{end - 1}/{size}"} if wanted else {}
            self.begin(HTTPStatus.PARTIAL_CONTENT if wanted else HTTPStatus.OK, kind,
                       {"Content-Length": str(end - first), **part})
            file.seek(first)
            for start in range(first, end, PIECE_BYTES):
                self.wfile.write(file.read(min(PIECE_BYTES, end - start)))

    def send_json(self, content: object) -> None:
        self.begin(HTTPStatus.OK, "application/json")
        self.wfile.write(json.dumps(content).encode())

    def send_features(self, features: Iterator[bytes]) -> None:
        """The last frame says that they are all there, or why not."""
        self.begin(HTTPStatus.OK, BINARY)
        try:
            self.wfile.writelines(features)
            self.wfile.write(record(end=True))
        except RuntimeError as failure:
            self.wfile.write(record(error=str(failure)))

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Only failures are logged."""
