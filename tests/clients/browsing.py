"""Running the viewer's server, and a headless Chromium."""
import base64
import http.client
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import WebDriverWait

from support import ROOT

VIEW = [sys.executable, "-m", "hyperline_viewer", "--no-browser"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT / "plugin" / "web")}
DROP = """
const transfer = new DataTransfer();
for (const [name, data] of arguments[0])
  transfer.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], name));
const event = new DragEvent("drop", {dataTransfer: transfer, bubbles: true, cancelable: true});
document.querySelector("#map").dispatchEvent(event);
"""


@contextmanager
def viewer(*files, **variables):
    """Gives its address."""
    with subprocess.Popen([*VIEW, *map(str, files)], stdout=subprocess.PIPE, text=True,
                          env={**ENVIRONMENT, **variables}) as server:
        try:
            yield re.search(r"http://\S+", server.stdout.readline())[0]
        finally:
            server.terminate()


def request(address, path, body=None, **headers):
    """The status and the content of the answer. With a body, it is a POST."""
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=30)
    connection.request("POST" if body else "GET", path, body, headers)
    response = connection.getresponse()
    return response.status, response.read()


def chromium(width=1100, height=760):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage",
                 f"window-size={width},{height}", "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument("--" + flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def wait_for(browser, condition):
    return WebDriverWait(browser, 30, 0.05).until(lambda _: condition())


def text_of(browser, selector):
    return browser.find_element("css selector", selector).text


def resize(browser, width, height):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                            dict(width=width, height=height, deviceScaleFactor=1, mobile=False))


def drop(browser, *names):
    browser.execute_script(DROP, [[name, base64.b64encode(Path(name).read_bytes()).decode()]
                                  for name in names])


def click_at(browser, x, y):
    """In pixels from the middle of the map."""
    the_map = browser.find_element("id", "map")
    webdriver.ActionChains(browser).move_to_element_with_offset(the_map, x, y).click().perform()


def pick_when_drawn(browser, x, y):
    """Clicks until it hits a feature, too slowly to make a double click."""
    WebDriverWait(browser, 30, 0.6).until(lambda _: text_of(browser, "#picked") or click_at(browser, x, y))


def type_scale(browser, scale):
    wait_for(browser, lambda: text_of(browser, "#command"))
    browser.find_element("id", "scale").send_keys(Keys.CONTROL, "a", Keys.NULL, str(scale))


def generalize_at(browser, scale):
    """Waits until the result is drawn."""
    type_scale(browser, scale)
    wait_for(browser, lambda: text_of(browser, "#map .caption") == f"1:{scale:,}")
    wait_for(browser, lambda: not text_of(browser, "#status"))
