"""The JavaScript reader in Chromium, which hides from a page what another origin does not expose."""
import gzip
import re
import subprocess
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from support import ROOT

FILE = (ROOT / "tests/golden/version-1.hpk").read_bytes()
READ = """
const { open } = await import("/reader.js");
const file = await open(arguments[0]);
const layers = await Promise.all(file.layers.map((layer) => layer.collection()));
return [file.size, layers.map(({ features }) => features.length), file.layers.map(({ count }) => count)];
"""


class StaticHost(BaseHTTPRequestHandler):
    """The name of the file says how the host behaves. It refuses preflight requests, as such hosts do."""

    def send(self, status, content, **headers):
        self.send_response(status)
        headers.update(Content_Length=len(content), Access_Control_Allow_Origin="*")
        for key, value in headers.items():
            self.send_header(key.replace("_", "-"), value)
        self.end_headers()
        if self.command == "GET":
            with suppress(ConnectionError):
                self.wfile.write(content)

    def do_HEAD(self):
        self.server.asked.append("HEAD")
        if self.path == "/refuses.hpk":
            self.send_error(405)
        elif self.path == "/compresses.hpk":
            self.send(200, gzip.compress(FILE), Content_Encoding="gzip")
        else:
            self.send(200, FILE)

    def do_GET(self):
        if self.path == "/reader.js":
            return self.send(200, self.server.reader, Content_Type="text/javascript")
        if not self.path.endswith(".hpk"):
            return self.send(200, b"<!doctype html>", Content_Type="text/html")
        self.server.asked.append(self.headers["Range"])
        first, last = re.fullmatch(r"bytes=(\d+)-(\d*)", self.headers["Range"]).groups()
        part = FILE[int(first):int(last or len(FILE)) + 1]
        exposed = {"Access_Control_Expose_Headers": "Content-Range"} if self.path == "/exposes.hpk" else {}
        span = f"bytes {first}-{int(first) + len(part) - 1}/{len(FILE)}"
        self.send(206, part, Content_Range=span, **exposed)

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def hosts():
    """One for the page and one for the file: two ports are two origins."""
    reader = subprocess.check_output(["node_modules/.bin/esbuild", "src/index.ts", "--bundle",
                                      "--format=esm"], cwd=ROOT / "plugin/web")
    servers = [ThreadingHTTPServer(("127.0.0.1", 0), StaticHost) for _ in range(2)]
    for server in servers:
        server.reader = reader
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    yield servers
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.mark.parametrize("host,extra", [("exposes", []), ("hides", ["HEAD"]),
                                        ("refuses", ["HEAD", "bytes=0-"]),
                                        ("compresses", ["HEAD", "bytes=0-"])])
def test_a_file_on_another_origin_is_read(browser, hosts, host, extra):
    page, files = hosts
    files.asked = []
    browser.get(f"http://127.0.0.1:{page.server_port}/")
    size, read, stated = browser.execute_script(READ, f"http://127.0.0.1:{files.server_port}/{host}.hpk")
    assert size == len(FILE) and read == stated and sum(read) > 0
    assert [asked for asked in files.asked if asked in ("HEAD", "bytes=0-")] == extra
    # The browser logs a refused request, which is no fault here.
    browser.get_log("browser")
