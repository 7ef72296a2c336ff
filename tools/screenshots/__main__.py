"""Takes them from the real programs."""
import os
import subprocess
import tempfile
from pathlib import Path

from selenium.webdriver import ActionChains

from bench.corpus import ROOT, SAMPLES, run
from clients.browsing import chromium, generalize_at, pick_when_drawn, text_of, viewer, wait_for

PICTURES = ROOT / "docs" / "pictures"
QGIS_SETTINGS = """
[PythonPlugins]
hyperline_qgis=true
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
"""


def qgis(scratch: Path) -> None:
    settings = scratch / "profiles/default/QGIS/QGIS3.ini"
    settings.parent.mkdir(parents=True)
    settings.write_text(QGIS_SETTINGS)
    run("gdalwarp", "-q", "-t_srs", "EPSG:32616", "-r", "cubic", "-ot", "Float32", "-dstnodata", -9999,
        SAMPLES / "jacksboro.tif", scratch / "jacksboro.tif")
    own = dict(QGIS_PLUGINPATH=str(ROOT / "plugin/qgis"), HYPERLINE_PICTURE=str(PICTURES / "qgis.png"),
               PATH="/usr/bin:" + os.environ["PATH"])
    subprocess.run(["xvfb-run", "-a", "-s", "-screen 0 1400x860x24", "timeout", "120", "qgis", "--nologo",
                    "--noversioncheck", "--profiles-path", scratch, "--code",
                    Path(__file__).with_name("in_qgis.py"), scratch / "jacksboro.tif"],
                   env={**os.environ, **own}, check=True)


def page(scratch: Path) -> None:
    packed, source = scratch / "counties.hpk", SAMPLES / "counties.fgb"
    run("ogr2ogr", packed, source, "-lco", "TOLERANCE=2km")
    with viewer(packed, source) as address, chromium(1200, 820) as browser:
        browser.get(address)
        pick_when_drawn(browser, 60, 20)
        browser.save_screenshot(str(PICTURES / "viewer.png"))


def live_page(scratch: Path) -> None:
    # The command on the page then has short paths.
    os.chdir(ROOT)
    with viewer("sample-data/europe.fgb") as address, chromium(1200, 720) as browser:
        browser.get(address)
        wait_for(browser, lambda: text_of(browser, "#notes"))
        for _ in range(3):
            ActionChains(browser).move_to_element_with_offset(browser.find_element("id", "map"), 30, -8) \
                .double_click().pause(1).perform()
        generalize_at(browser, 20_000_000)
        browser.save_screenshot(str(PICTURES / "viewer-live.png"))


for take in qgis, page, live_page:
    with tempfile.TemporaryDirectory() as folder:
        take(Path(folder))
